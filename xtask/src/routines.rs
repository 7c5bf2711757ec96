//! The Fortran 77 subroutines and IDL entry points, as their Rust source declares them.

use crate::tree::sources;
use crate::{File, Result};

pub struct Routine {
    pub name: String,
    /// The name and the Rust type of each.
    pub parameters: Vec<(String, String)>,
    pub comment: String,
}

/// The text of the Rust files in a folder. Those that are generated come from `fresh`.
pub fn texts(folder: &str, fresh: &[File]) -> Result<Vec<String>> {
    let is_there = |file: &&File| file.path.rsplit_once('/').is_some_and(|(own, _)| own == folder);
    let generated = fresh.iter().filter(is_there).map(|file| file.text.clone());
    Ok(sources(folder)?.into_iter().map(|file| file.text).chain(generated).collect())
}

/// The function whose `fn` stands between `before` and `after`.
fn routine(before: &str, after: &str) -> Option<Routine> {
    let (name, rest) = after.split_once('(')?;
    let pairs = rest.split_once(')')?.0.split(',').filter_map(|each| each.split_once(':'));
    let parameters = pairs.map(|(name, kind)| (name.trim().into(), kind.trim().into())).collect();
    let above = before.lines().rev().map(str::trim).skip_while(|line| line.starts_with("#["));
    let mut comment: Vec<_> = above.map_while(|line| line.strip_prefix("/// ")).collect();
    comment.reverse();
    Some(Routine { name: name.into(), parameters, comment: comment.join(" ") })
}

fn each_after(start: &str, text: &str) -> Vec<Routine> {
    let one = |(at, _)| routine(&text[..at], &text[at + start.len()..]);
    text.match_indices(start).filter_map(one).collect()
}

/// The functions in the blocks `name! { ... }` of a file.
pub fn defined_by(name: &str, source: &str) -> Vec<Routine> {
    let opening = format!("\n{name}! {{");
    let blocks = source.split(&opening).skip(1).filter_map(|rest| rest.split("\n}").next());
    blocks.flat_map(|block| each_after("\n    fn ", block)).collect()
}

/// The functions that a file exports without such a block.
pub fn exported(source: &str) -> Vec<Routine> {
    ["\nunsafe extern \"C\" fn ", "\nextern \"C\" fn "]
        .iter()
        .flat_map(|start| each_after(start, source))
        .collect()
}
