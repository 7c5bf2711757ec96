//! Which extensions of a file are the three fields.

use super::choice::listed;
use super::fits::Hdu;
use super::input::FitsFile;
use super::stokes::in_order;
use super::vocabulary::fields::Field;
use crate::{Error, Fields, Result, notes};

/// What it means if a file has three extensions that do not say what they are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unlabelled {
    /// They are the three fields, as is the rule for this kind of file.
    AreFields,
    /// They are taken for the three fields, with a note.
    MayBeFields,
    /// They are several skies, of which the first is read.
    AreSkies,
}

/// The place in `file.parts` of each field. `labels` says what each part calls itself.
pub(super) fn sort_into_fields(
    file: &FitsFile,
    labels: &[Option<Field>],
    names: [Field; 3],
    unlabelled: Unlabelled,
) -> Result<Fields<usize>> {
    let count = labels.len();
    if file.chosen > 1 {
        return in_order(&(0..count).collect::<Vec<_>>()).ok_or_else(|| {
            Error::argument(format!("{count} extensions are chosen, for the fields {names:?}"))
        });
    }
    let find = |field| labels.iter().position(|&label| label == Some(field));
    let contradicts =
        labels.iter().zip(names).any(|(label, name)| label.is_some_and(|l| l != name));
    let fields = if let Some(pol) = find(names[1]).zip(find(names[2])) {
        let unlabelled = labels.iter().position(Option::is_none).filter(|_| count == 3);
        Fields { t: find(names[0]).or(unlabelled), pol: Some(pol.into()) }
    } else if count == 1 || contradicts || unlabelled == Unlabelled::AreSkies {
        Fields::temperature(0)
    } else if count == 2 {
        return Err(Error::format(format!(
            "has 2 extensions, but needs one, or three for {names:?}: it may be truncated. To read \
             one alone, choose that extension"
        )));
    } else {
        let three = &file.parts[..3];
        if unlabelled == Unlabelled::MayBeFields || three[0].name() != three[1].name() {
            let taken = listed(three.iter().map(Hdu::label));
            notes::record(format_args!("the extensions {taken} are taken for {names:?}"));
        }
        Fields::all(0, 1, 2)
    };
    file.note_others(&fields.into_iter().collect::<Vec<_>>());
    Ok(fields)
}

/// Tells of a lone field whose header says that it was written as the first of several.
pub(super) fn note_if_cut_short(file: &FitsFile) {
    let header = &file.first().header;
    let is_first_of_ours =
        header.get("FIELD").is_some() && header.number("EXTVER") == Ok(Some(1.0));
    let is_said_polar = header.flag("POLAR") == Some(true) && file.first().columns.len() <= 4;
    if file.chosen == 0 && file.parts.len() == 1 && (is_first_of_ours || is_said_polar) {
        notes::record(
            "its header says that it is polarized, but it holds one field only: it may be truncated",
        );
    }
}
