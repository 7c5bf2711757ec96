//! The names of the columns of beams and pixel windows.

use super::words::{has_word, is_among, is_uncertainty, plain_name, squeezed};

/// What a column of factors is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BeamColumn {
    T,
    /// E, and B too if that has no column.
    E,
    B,
    /// A beam that does not name its field, such as Planck's `NOMINAL`.
    Any,
}

pub fn beam_named(name: &str) -> Option<BeamColumn> {
    const GENERAL: &str = "bl bell beam beamtf beamwf wl well window nominal transfer tf fl pixwin";
    if is_beam_error(name) {
        return None;
    }
    // The B of B_l is no field.
    let name = plain_name(name).replace("ell", "l").replace("b_l", "bl").replace("w_l", "wl");
    // Planck's `TT_2_EE` is what leaks from one spectrum into another.
    if name.split_once("_2_").is_some_and(|(from, to)| from != to) {
        return None;
    }
    let name = name.replace("e_l", "e").replace("^2", "");
    let lists = [
        (BeamColumn::T, "t tt i int intensity temp temperature blt"),
        (BeamColumn::E, "e ee p pol polarization polarisation grad gradient ble blp"),
        (BeamColumn::B, "b bb curl blb"),
        (BeamColumn::Any, GENERAL),
    ];
    let is_named = |list| has_word(&name, list) || is_among(&squeezed(&name), list);
    lists.into_iter().find(|(_, list)| is_named(list)).map(|(column, _)| column)
}

pub fn is_beam_error(name: &str) -> bool {
    is_uncertainty(name) || has_word(name, "delta") || plain_name(name).starts_with("mode")
}

/// Whether a column holds B_l², by which a spectrum is multiplied.
pub fn is_squared_beam(name: &str) -> bool {
    let name = plain_name(name);
    ["^2", "**2", "²", "squared"].iter().any(|mark| name.contains(mark))
        || name.split_once("_2_").is_some_and(|(from, to)| from == to)
}

/// Whether the name of an extension is that of a beam or a window.
pub fn is_window_title(title: &str) -> bool {
    let title = squeezed(title);
    title.contains("window") || title.starts_with("beam") && !title.contains("spectrum")
}
