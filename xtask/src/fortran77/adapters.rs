//! fortran/adapters/subroutines.inc: the list that adapter.c makes its subroutines of.

use super::exports::Export;
use crate::text::wrapped;
use crate::{File, MARK};

pub fn file(exports: &[Export]) -> File {
    let line = |export: &Export| {
        let hidden = |(_, kind): &&(String, String)| kind == "HiddenLength";
        let lengths = export.routine.parameters.iter().filter(hidden).count();
        let addresses = export.routine.parameters.len() - lengths;
        let addresses = (1..=addresses).map(|n| ("ADDRESS", format!("a{n}")));
        let all: Vec<_> =
            addresses.chain((1..=lengths).map(|n| ("size_t", format!("n{n}")))).collect();
        let declared: Vec<_> = all.iter().map(|(kind, name)| format!("{kind} {name}")).collect();
        let declared = if all.is_empty() { "void".into() } else { declared.join(", ") };
        let passed: Vec<_> = all.into_iter().map(|(_, name)| name).collect();
        let kind = if export.is_typed { "WITH_NUMBERS" } else { "WITHOUT_NUMBERS" };
        let name = &export.routine.name;
        wrapped(0, &format!("{kind}({name}, ({declared}), ({}))", passed.join(", ")), "")
    };
    let lines: String = exports.iter().map(line).collect();
    File::new("fortran/adapters/subroutines.inc", format!("/* {MARK} */\n{lines}"))
}
