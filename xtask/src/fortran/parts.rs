//! The procedures of the module `glesp`, as fortran/parts writes them.
//!
//! Those whose names start with `glesp_` are public. One with `_wp` in its name is written out for
//! each precision, and is generic under the name before `_wp`.

use super::statement;
use crate::{Result, files_in, read};

pub struct Procedure {
    pub name: String,
    /// With the comments before it.
    pub text: String,
}

impl Procedure {
    pub fn public_name(&self) -> Option<&str> {
        self.name.split("_wp").next().filter(|name| name.starts_with("glesp_"))
    }

    /// The comments before it, and the rest.
    fn split(&self) -> (&str, &str) {
        let is_before = |line: &&str| line.trim().is_empty() || line.trim().starts_with('!');
        self.text
            .split_at(self.text.split_inclusive('\n').take_while(is_before).map(str::len).sum())
    }

    /// Fortran 2003 has no procedure that is both elemental and recursive.
    fn recursive(&self) -> String {
        match self.split() {
            (_, code) if code.trim_start().starts_with("elemental") => self.text.clone(),
            (comments, code) => format!("{comments}  recursive {}", code.trim_start()),
        }
    }

    /// Its heading under its public name, and the declarations of its arguments and its result.
    pub fn interface(&self) -> String {
        let code = self.split().1.split('&').map(|piece| piece.trim_start()).collect::<String>();
        let mut lines = code.lines().map(str::trim);
        let public = self.public_name().unwrap_or(&self.name);
        let heading = lines.next().unwrap_or_default().replace(&self.name, public);
        let result = heading
            .split_once("result(")
            .map(|(_, rest)| format!(":: {}", rest.trim_end_matches(')')));
        let is_shown = |line: &&str| {
            line.contains("intent(") || result.as_ref().is_some_and(|end| line.ends_with(end))
        };
        let declarations: String = lines.filter(is_shown).map(|line| statement(2, line)).collect();
        let text = statement(0, &heading) + &declarations;
        let kind = if self.name.contains("_wp") { "(wp)" } else { "(glesp_dp)" };
        text.replace("(dp)", "(glesp_dp)")
            .replace("(wp)", kind)
            .replace("(i4)", "(int32)")
            .replace("(i8)", "(int64)")
    }

    pub fn instances(&self) -> Vec<Self> {
        let precisions: &[_] = if self.name.contains("_wp") {
            &[("sp", "_f32"), ("dp", "_f64")]
        } else {
            &[("dp", "_f64")]
        };
        let instance = |&(kind, suffix): &(&str, &str)| {
            let is_end = |c: char| !c.is_ascii_alphanumeric() && c != '_';
            let word = |piece: &str| match piece.trim_end_matches(is_end) {
                "wp" => piece.replace("wp", kind),
                // A literal such as 0.5_wp.
                word if word.starts_with(|c: char| c.is_ascii_digit()) => piece.replace("wp", kind),
                _ => piece.replace("_wp", suffix),
            };
            let text = self.recursive().split_inclusive(is_end).map(word).collect();
            Self { name: self.name.replace("_wp", suffix), text }
        };
        precisions.iter().map(instance).collect()
    }
}

pub fn written_by_hand() -> Result<Vec<Procedure>> {
    let sources = files_in("fortran/parts", ".f90")?.into_iter().map(|path| read(&path));
    let (mut all, mut text) = (Vec::new(), String::new());
    for line in sources.collect::<Result<String>>()?.lines() {
        text += &if line.is_empty() { "\n".into() } else { format!("  {line}\n") };
        if let Some(name) =
            line.strip_prefix("end subroutine ").or(line.strip_prefix("end function "))
        {
            all.push(Procedure { name: name.into(), text: text.trim_start_matches('\n').into() });
            text.clear();
        }
    }
    Ok(all)
}
