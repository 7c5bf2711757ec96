//! What every step of a tool may need: threads, precision, and ways to speak.

use super::flags::Arguments;
use super::number::Number;
use super::progress;
use glesp::io::one_line;
use glesp::threads::Threads;
use glesp::transform::Progress;
use glesp::{Error, ErrorKind, PlanOptions, Result, notes};
use indicatif::WeakProgressBar;
use std::cell::RefCell;
use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};

/// The values of the flags that every tool has, and standard error.
pub struct Context {
    tool: &'static str,
    /// 0 is the default.
    thread_count: usize,
    is_double: bool,
    is_quiet: bool,
    bar: RefCell<WeakProgressBar>,
    /// The library's notes that were shown, since a file that is opened twice repeats its own.
    shown: RefCell<HashSet<String>>,
}

impl Context {
    pub fn new(tool: &'static str, arguments: &Arguments) -> Self {
        Self {
            tool,
            thread_count: arguments.count("-threads").unwrap_or(0),
            is_double: arguments.has("-double"),
            is_quiet: arguments.has("-quiet"),
            bar: RefCell::default(),
            shown: RefCell::default(),
        }
    }

    /// Whether `-double` was given.
    pub fn double(&self) -> bool {
        self.is_double
    }

    /// A value to print.
    pub fn digits(&self, value: f64) -> Number {
        Number { value, double: self.double() }
    }

    /// The threads that `-threads` asks for.
    pub fn threads(&self) -> Threads {
        Threads::new(self.thread_count)
    }

    /// One progress bar, if one may be shown, for work that goes from 0 to 1 about `passes` times.
    /// It goes when its last clone is dropped.
    pub fn progress(&self, label: &str, passes: usize) -> Option<Progress> {
        // What was assumed about the inputs is worth knowing before a long wait.
        self.show_library_notes();
        let (bar, advance) = progress::bar(label, passes).filter(|_| !self.is_quiet)?;
        self.bar.replace(bar.downgrade());
        Some(advance)
    }

    /// Options with the user's threads and a progress bar for about so many transforms.
    pub fn plan_options(&self, label: &str, passes: usize) -> PlanOptions {
        let (threads, progress) = (self.thread_count, self.progress(label, passes));
        PlanOptions { threads, progress, ..Default::default() }
    }

    /// Prints, as warnings, the notes that the library has recorded since the last time.
    pub fn show_library_notes(&self) {
        for note in notes::take() {
            if !self.is_quiet && self.shown.borrow_mut().insert(note.clone()) {
                // A note may quote a file, whose text must not steer the terminal.
                self.say(format_args!("warning: {}", one_line(&note)));
            }
        }
    }

    fn say(&self, message: impl Display) {
        let say = || complain(format_args!("{}: {message}", self.tool));
        match self.bar.borrow().upgrade() {
            Some(bar) => bar.suspend(say),
            None => say(),
        }
    }

    /// Says something on standard error, even under `-quiet`.
    pub fn report(&self, message: impl Display) {
        self.show_library_notes();
        self.say(message);
    }

    /// Says something on standard error, unless `-quiet` was given.
    pub fn note(&self, message: impl Display) {
        if !self.is_quiet {
            self.report(message);
        }
    }

    /// A note that the result may not be what was meant.
    pub fn warn(&self, message: impl Display) {
        self.note(format_args!("warning: {message}"));
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn complain(message: impl Display) {
    // One write, so that lines of tools that run side by side stay whole.
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

/// Writes data to standard output. A reader that stops early, as `head` does, is no error.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut output = BufWriter::new(io::stdout().lock());
    match write(&mut output).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(ErrorKind::File, format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}
