//! Every subroutine that the library exports, generated or written by hand.

use crate::routines::{Routine, defined_by, exported, texts};
use crate::{File, Result};
use std::collections::BTreeSet;

pub struct Export {
    /// Its name has no D and no underscore. IERR and the hidden lengths are among its parameters.
    pub routine: Routine,
    /// Whether it exists with a D too, and for `INTEGER*8`.
    pub is_typed: bool,
}

fn with_hidden_parameters(mut routine: Routine) -> Routine {
    let is_text = |kind: &str| kind == "Characters" || kind.ends_with("c_char");
    let texts = routine.parameters.iter().filter(|(_, kind)| is_text(kind)).count();
    routine.parameters.push(("ierr".into(), "*mut Integer".into()));
    routine.parameters.extend(vec![("length".into(), "HiddenLength".into()); texts]);
    routine
}

/// `fresh` has the generated subroutines, or is empty to leave those out.
pub fn all(fresh: &[File]) -> Result<Vec<Export>> {
    let mut all = Vec::new();
    for (folder, is_typed) in [("src/ffi/f77/typed", true), ("src/ffi/f77", false)] {
        for text in texts(folder, fresh)? {
            let usual = defined_by("subroutines", &text).into_iter().map(with_hidden_parameters);
            for mut routine in usual.chain(exported(&text)) {
                routine.name = routine.name.trim_end_matches('_').into();
                all.push(Export { routine, is_typed });
            }
        }
    }
    all.sort_by(|a, b| a.routine.name.cmp(&b.routine.name));
    let mut seen = BTreeSet::new();
    match all.iter().flat_map(Export::names).find(|(name, _)| !seen.insert(name.clone())) {
        Some((name, _)) => {
            Err(format!("two Fortran 77 subroutines are named {}", name.to_uppercase()))
        }
        None => Ok(all),
    }
}

impl Export {
    /// Each of its names, and whether that is the one with a D.
    pub fn names(&self) -> Vec<(String, bool)> {
        let name = &self.routine.name;
        let double = self.is_typed.then(|| (format!("d{name}"), true));
        [(name.clone(), false)].into_iter().chain(double).collect()
    }
}
