//! The parts of a call's doc comment.

use crate::Result;
use crate::model::{Audience, Form, JOBS};

#[derive(Default)]
pub struct Comment {
    pub purpose: Vec<String>,
    pub lines: Vec<Line>,
    pub returns: Option<String>,
    pub audience: Option<Audience>,
    pub fortran77: Vec<Form>,
    pub fortran: Option<Form>,
}

/// `- names (traits): text`
#[derive(Clone)]
pub struct Line {
    pub names: Vec<String>,
    pub traits: Vec<String>,
    pub text: String,
}

const LABELS: [&str; 5] = ["- ", "Returns:", "For:", "Fortran 77:", "Fortran:"];

/// Joins the lines of each paragraph, and of each item that starts with a label.
fn items<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut items = vec![String::new()];
    for line in lines {
        let is_new = line.is_empty() || LABELS.iter().any(|label| line.starts_with(label));
        match items.last_mut() {
            Some(item) if !is_new => *item = format!("{item} {}", line.trim()).trim().into(),
            _ => items.push(line.into()),
        }
    }
    items.retain(|item| !item.is_empty());
    items
}

/// Splits at the commas that are outside all brackets.
fn split(list: &str) -> Vec<String> {
    let mut depth = 0;
    let is_between = |character| {
        depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        character == ',' && depth == 0
    };
    list.split(is_between).map(str::trim).filter(|part| !part.is_empty()).map(Into::into).collect()
}

pub fn usual_lines(text: &str) -> Result<Vec<Line>> {
    let items = items(text.lines());
    items.iter().filter_map(|item| item.strip_prefix("- ")).map(Line::parse).collect()
}

impl Line {
    fn parse(item: &str) -> Result<Self> {
        let malformed = || format!("`- {item}` must read `- names (traits): A sentence.`");
        let (head, text) = item.split_once(": ").ok_or_else(malformed)?;
        let (names, traits) = head.split_once('(').unwrap_or((head, ")"));
        let traits = traits.strip_suffix(')').ok_or_else(malformed)?;
        Ok(Self { names: split(names), traits: split(traits), text: text.trim().into() })
    }
}

/// `NAME`, `NAME(list)`, `NAME(list) with a = b, c = d` or `see ...`.
fn form(text: &str) -> Result<Form> {
    let text = text.trim();
    if let Some(others) = text.strip_prefix("see ") {
        return Ok(Form::See(others.trim_end_matches('.').into()));
    }
    let malformed = || format!("`{text}` must read `NAME`, `NAME(arguments)` or `see ...`");
    let (head, settings) = text.split_once(" with ").unwrap_or((text, ""));
    let (name, list) = match head.split_once('(') {
        Some((name, list)) => (name, Some(split(list.strip_suffix(')').ok_or_else(malformed)?))),
        None => (head, None),
    };
    if name.is_empty() || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
        return Err(malformed());
    }
    let setting = |text: &String| text.split_once(" = ").map(|(a, b)| (a.into(), b.into()));
    let settings = split(settings).iter().map(setting).collect::<Option<_>>();
    Ok(Form::Generated { name: name.into(), list, settings: settings.ok_or_else(malformed)? })
}

fn audience(text: &str) -> Option<Audience> {
    match text.trim().trim_end_matches('.') {
        "C and Fortran" => Some(Audience::Plumbing),
        "C and Fortran, and older programs" => Some(Audience::Released),
        text => {
            let job = text.strip_prefix("everyone, under ")?;
            JOBS.iter().find(|(key, _)| *key == job).map(|(key, _)| Audience::Everyone(key))
        }
    }
}

impl Comment {
    pub fn parse(lines: &[String]) -> Result<Self> {
        if lines.iter().any(|line| !line.is_ascii() || line.contains("*/") || line.contains("/*")) {
            return Err("its comment goes into C89, so it is ASCII and has no /* or */".into());
        }
        let mut comment = Self::default();
        for item in items(lines.iter().map(String::as_str)) {
            if let Some(line) = item.strip_prefix("- ") {
                comment.lines.push(Line::parse(line)?);
            } else if let Some(text) = item.strip_prefix("Returns:") {
                comment.returns = Some(text.trim().into());
            } else if let Some(text) = item.strip_prefix("For:") {
                comment.audience = audience(text);
            } else if let Some(text) = item.strip_prefix("Fortran 77:") {
                comment.fortran77.push(form(text)?);
            } else if let Some(text) = item.strip_prefix("Fortran:") {
                comment.fortran = Some(form(text)?);
            } else {
                comment.purpose.push(item);
            }
        }
        if comment.purpose.is_empty() {
            return Err("its comment must start by saying what it does".into());
        }
        if comment.fortran77.is_empty() {
            return Err("it needs a line `Fortran 77: NAME`, with a name of up to 6 letters".into());
        }
        Ok(comment)
    }
}
