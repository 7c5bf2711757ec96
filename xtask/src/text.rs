//! Laying out generated text.

/// A statement, continued after commas where it is long. `mark` ends each line but the last.
pub fn wrapped(indent: usize, text: &str, mark: &str) -> String {
    let (mut out, mut line) = (String::new(), " ".repeat(indent));
    for piece in text.split_inclusive(", ") {
        if line.len() + piece.len() > 96 && !line.trim().is_empty() {
            out += &format!("{}{mark}\n", line.trim_end());
            line = " ".repeat(indent + 4);
        }
        line += piece;
    }
    out + &line + "\n"
}

/// "a, b and c".
pub fn listed(names: &[impl AsRef<str>]) -> String {
    let names: Vec<_> = names.iter().map(AsRef::as_ref).collect();
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}

/// Gathers the names of each type, in the order in which the types first come.
pub fn by_type(items: impl IntoIterator<Item = (String, String)>) -> Vec<(String, String)> {
    let mut groups: Vec<(String, String)> = Vec::new();
    for (kind, name) in items {
        match groups.iter_mut().find(|(known, _)| *known == kind) {
            Some((_, names)) => *names += &format!(", {name}"),
            None => groups.push((kind, name)),
        }
    }
    groups
}
