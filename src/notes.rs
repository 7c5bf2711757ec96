//! What a call assumed, chose or dropped, kept for the thread that made the call.
//!
//! The library never prints. It records a note, and the caller shows it. A call that had nothing
//! to assume records none.
//!
//! ```
//! let ((), notes) = glesp::notes::collect(|| glesp::notes::record("the unit is assumed"));
//! assert_eq!(notes, ["the unit is assumed"]);
//! ```

use std::cell::RefCell;
use std::fmt::Display;

/// A thread that never takes its notes keeps only this many of the latest.
const MOST_KEPT: usize = 64;

thread_local! {
    static NOTES: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// In the host's `atexit` handlers the list is already gone, and `work` is not run.
fn with_notes<T: Default>(work: impl FnOnce(&mut Vec<String>) -> T) -> T {
    NOTES.try_with(|notes| work(&mut notes.borrow_mut())).unwrap_or_default()
}

/// Adds a note for this thread, unless the same one is already there.
pub fn record(note: impl Display) {
    let note = note.to_string();
    with_notes(|notes| {
        if !notes.contains(&note) {
            notes.drain(..(notes.len() + 1).saturating_sub(MOST_KEPT));
            notes.push(note);
        }
    });
}

/// Removes this thread's notes and returns them, oldest first.
pub fn take() -> Vec<String> {
    with_notes(std::mem::take)
}

/// Shows this thread's notes to `work`. They stay.
pub(crate) fn view<T>(work: impl FnOnce(&[String]) -> T) -> T {
    let kept = take();
    let result = work(&kept);
    with_notes(|notes| *notes = kept);
    result
}

/// Runs `work`, and returns its result with the notes that it recorded. Earlier notes stay.
pub fn collect<T>(work: impl FnOnce() -> T) -> (T, Vec<String>) {
    let earlier = take();
    let result = work();
    (result, with_notes(|notes| std::mem::replace(notes, earlier)))
}

/// Runs `work`, and puts `subject: ` before each note that it records, to name a file or a flag.
pub fn about<T>(subject: impl Display, work: impl FnOnce() -> T) -> T {
    let (result, notes) = collect(work);
    notes.iter().for_each(|note| record(format_args!("{subject}: {note}")));
    result
}
