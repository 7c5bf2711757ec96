//! `GLESP_REPORT`: shows the notes and errors of a program that does not ask for them.

use std::fmt::{Display, Write as _};
use std::io::Write as _;
use std::sync::atomic::{AtomicBool, Ordering};

/// What the user asked for.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Quiet,
    Print,
    Stop,
}

fn mode() -> Mode {
    static IS_TOLD: AtomicBool = AtomicBool::new(false);
    let word = std::env::var_os("GLESP_REPORT").unwrap_or_default();
    if word.is_empty() {
        return Mode::Quiet;
    } else if word.eq_ignore_ascii_case("stop") {
        return Mode::Stop;
    }
    if !word.eq_ignore_ascii_case("print") && !IS_TOLD.swap(true, Ordering::Relaxed) {
        say(format_args!(
            "GLESP_REPORT is {word:?}, but must be print or stop: it counts as print"
        ));
    }
    Mode::Print
}

/// Whether the user asked to be told of notes.
pub fn is_reporting() -> bool {
    mode() != Mode::Quiet
}

/// Prints a line on standard error. It allocates nothing, since it also tells that memory is out.
pub fn say(message: impl Display) {
    let mut line = [0; 4096];
    let mut room = &mut line[..4095];
    let _ = write!(room, "glesp: {message}");
    let length = 4095 - room.len();
    line[length] = b'\n';
    // One write, so that the lines of several threads stay whole. A closed stream is no error.
    let _ = std::io::stderr().write_all(&line[..=length]);
}

/// Reports a call's notes, and its error with its code, if the user asked for that.
pub(super) fn outcome(call: Option<Call>, notes: &[String], error: Option<(i32, &dyn Display)>) {
    let mode = if notes.is_empty() && error.is_none() { Mode::Quiet } else { mode() };
    if mode == Mode::Quiet {
        return;
    }
    let tell = |kind: &str, text: &dyn Display| match call {
        Some(call) => say(format_args!("{kind} in {call}: {text}")),
        None => say(format_args!("{kind}: {text}")),
    };
    notes.iter().for_each(|note| tell("note", note));
    if let Some((code, message)) = error {
        tell("error", message);
        if mode == Mode::Stop {
            // Unlike an abort, this flushes the program's own output.
            std::process::exit(code);
        }
    }
}

/// An entry point, known by the type name of its body, such as `…::glesp_smooth::{{closure}}`.
#[derive(Clone, Copy)]
pub(super) struct Call(&'static str);

impl Call {
    pub fn with_body<Body>() -> Self {
        Self(std::any::type_name::<Body>())
    }
}

impl Display for Call {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let name = self.0.rsplit("::").find(|part| !part.starts_with('{')).unwrap_or(self.0);
        if !self.0.contains("::f77::") {
            return out.write_str(name);
        }
        let prefix = if self.0.contains("double::") { "d" } else { "" };
        let mut letters = prefix.chars().chain(name.chars());
        letters.try_for_each(|letter| out.write_char(letter.to_ascii_uppercase()))
    }
}
