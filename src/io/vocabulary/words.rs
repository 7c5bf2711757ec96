//! Names as words, whatever their case and punctuation.

/// The letters and digits alone, in lower case: `coordsys` for `COORD_SYS`.
pub fn squeezed(text: &str) -> String {
    text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

/// The runs of letters and digits, in lower case.
pub fn words(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

/// Whether `word` is in a list that has blanks between its words.
pub fn is_among(word: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known == word)
}

/// HEALPix and others write a word such as `unknown` where they could leave a card out.
pub fn is_stated(text: &str) -> bool {
    !text.trim_matches([' ', '-', '?']).is_empty()
        && !is_among(&squeezed(text), "unknown none na null undefined unspecified")
}

/// Whether any word of `text` is in the list. A number at a word's end, as in `EIGEN2`, is ignored.
pub fn has_word(text: &str, list: &str) -> bool {
    let is_listed = |word: &String| {
        is_among(word, list) || is_among(word.trim_end_matches(|c: char| c.is_ascii_digit()), list)
    };
    words(text).iter().any(is_listed)
}

/// A column's name in lower case, without a number before it (`2:TT`) or a unit (`TT [uK^2]`).
pub fn plain_name(name: &str) -> String {
    let name = without_number(name).split(['[', '(']).next().unwrap_or("");
    name.trim_matches([' ', '#', '$', '\\']).to_lowercase().replace(' ', "_").replace('ℓ', "l")
}

/// `TT` for CLASS's `2:TT`.
pub fn without_number(name: &str) -> &str {
    let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    name.split_once(':').filter(|(number, _)| is_number(number)).map_or(name, |(_, rest)| rest)
}

/// Whether a name only counts the columns, as those do that programs make up.
pub fn is_placeholder(name: &str) -> bool {
    let name = squeezed(name);
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_counted = name.len() - stem.len() <= 2;
    let stems = "col column c f v x field map signal unknown unnamed data value var";
    is_counted && (stem.is_empty() || is_among(stem, stems))
}

/// Whether a name is that of an error, a variance or the like of another column.
pub fn is_uncertainty(name: &str) -> bool {
    const PARTS: [&str; 8] = ["err", "sigma", "cov", "rms", "std", "uncert", "eigen", "variance"];
    let whole = squeezed(name);
    PARTS.iter().any(|part| whole.contains(part))
        || has_word(name, "var ivar unc sig sd ddl dcl dbl")
        || name.starts_with("e_")
}

/// Whether a name is that of a column that only counts the rows.
pub fn is_row_number(name: &str) -> bool {
    is_among(&squeezed(name), "index idx ind row rownum rownumber recno no nr num number n i id")
}
