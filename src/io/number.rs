//! Numbers as C and Fortran print them.

/// Reads a number, also in Fortran's forms `1.0D-3` and `0.123-101`. `NaN` and `Inf` are numbers.
pub fn parse_number(text: &str) -> Option<f64> {
    if let Ok(value) = text.parse() {
        return Some(value);
    }
    let at = text.get(1..)?.find(['D', 'd', 'Q', 'q', '+', '-'])? + 1;
    let (mantissa, rest) = text.split_at(at);
    let exponent = match rest.strip_prefix(['+', '-']) {
        // Fortran drops the letter only for a third digit. `1-2` and `1.5-2` are something else.
        Some(digits) if digits.len() == 3 && mantissa.contains('.') => rest,
        Some(_) => return None,
        None => &rest[1..],
    };
    format!("{mantissa}e{exponent}").parse().ok()
}

/// Reads a number with a decimal comma.
pub(super) fn parse_with_comma(text: &str) -> Option<f64> {
    if text.contains('.') { None } else { parse_number(&text.replacen(',', ".", 1)) }
}

/// Whether a comma might as well group thousands, as in `1,234`.
pub(super) fn may_group_thousands(text: &str) -> bool {
    let Some((before, after)) = text.trim_start_matches(['+', '-']).split_once(',') else {
        return false;
    };
    (1..=3).contains(&before.len()) && !before.starts_with('0') && after.len() == 3
}

/// Whether a field was meant as a number or an angle, even if it is mistyped.
pub(super) fn looks_numeric(text: &str) -> bool {
    let digits = text.trim_start_matches(['+', '-', '.']);
    let is_numbered_name =
        text.split_once(':').is_some_and(|(_, name)| name.starts_with(char::is_alphabetic));
    digits.starts_with(|character: char| character.is_ascii_digit()) && !is_numbered_name
        || text.starts_with("**") && text.bytes().all(|byte| byte == b'*')
        || text.parse::<f64>().is_ok()
}
