//! difmap's flags, and which of them go together.

use crate::cli::Evidence::{Inferred, Ours, Seen};
use crate::cli::{CommandLine, Flag};
use crate::options::mask::fill_flag;
use crate::options::{cut, sky};
use glesp::{Error, Result};

pub const ARITHMETIC: &[Flag] = &[
    Flag::file("-o", "FILE", Seen, "Write the resulting map."),
    Flag::number("-c1", "X", Inferred, "The factor of the first map. The default is 1."),
    Flag::number("-c2", "Y", Inferred, "The factor of the second: the result is X A - Y B."),
    Flag::switch("-sum", Seen, "Add the maps, two or more, instead."),
    Flag::number("-cf", "X", Seen, "Multiply the result by X."),
    Flag::switch("-pa", Ours, "The polarization angle atan2(U, Q) / 2, in radians."),
    Flag::switch("-pi", Ours, "The polarized intensity sqrt(Q^2 + U^2)."),
];

pub const MOTION: &[Flag] = &[
    Flag::switch("-mirC", Inferred, "Reflect through the centre: each direction to its opposite."),
    Flag::switch("-mirH", Inferred, "Reflect in the horizontal axis: north for south."),
    Flag::switch("-mirV", Inferred, "Reflect in the vertical axis: east for west."),
    Flag::switch("-mirP", Inferred, "Reflect through the polar axis: longitude + 180 degrees."),
    Flag::text("-dpsi", "ANGLE", Ours, "First rotate about z. A bare angle is in radians."),
    Flag::text("-dt", "ANGLE", Inferred, "Then rotate about y.").or(&["-dtheta"]),
    Flag::text("-dp", "ANGLE", Inferred, "Then rotate about z: add ANGLE to longitudes.")
        .or(&["-dphi"]),
    Flag::text(
        "-sample",
        "HOW",
        Ours,
        "Move by bilinear (the default), nearest or exact values. Exact ones are the sum of the map's multipoles.",
    ),
];

pub const SELECTION: &[Flag] = &[
    Flag::file(
        "-mf",
        "MASK",
        Seen,
        "Remove the pixels where MASK is 0, and multiply the rest by it.",
    ),
    Flag::text(
        "-keep",
        "ZONE",
        Seen,
        "Remove all but a box lat1,lon1,lat2,lon2 or a circle lat,lon,radius.",
    ),
    fill_flag(Ours),
];

pub const CORRELATION: &[Flag] = &[
    Flag::text("-cw", "ARCMIN", Seen, "Map the correlation of two maps in windows of this side."),
    Flag::optional(
        "-cr",
        "[ARCMIN]",
        Inferred,
        "The same. Without a window, print the coefficient of the whole sky.",
    ),
    Flag::switch("-tiles", Ours, "Write a pixel for each window, and not the maps' own grid."),
];

pub const STATISTICS: &[Flag] = &[
    Flag::switch("-st", Seen, "Print the size, extremes and moments, weighted by pixel area."),
    Flag::count(
        "-hn",
        "N",
        Seen,
        "A histogram of N rows, by default 100. With -st and -hf, as in the original, a row is \
         `centre count`; otherwise it is `centre count share`.",
    ),
    Flag::file("-hf", "FILE", Seen, "Its file. Without one it is printed, in place of -st."),
    Flag::switch("-hshare", Ours, "Always write the third column, the bin's share of the area."),
    Flag::text("-hr", "LOW,HIGH", Ours, "Its range. The default is that of the map."),
    Flag::number(
        "-lev",
        "C",
        Seen,
        "Count the pixels from C - E to C + E: the last number printed.",
    ),
    Flag::number("-eps", "E", Seen, "The half width for -lev. The default is 0."),
];

pub const CORRELATES: [&str; 2] = ["-cw", "-cr"];
pub const DERIVES: [&str; 2] = ["-pa", "-pi"];
pub const HISTOGRAM: [&str; 2] = ["-hn", "-hf"];

/// Refuses flags that contradict each other or would have no effect.
pub fn check(line: &CommandLine) -> Result<()> {
    line.at_most_one_of(&DERIVES)?;
    line.at_most_one_of(&["-pa", "-apodize"])?;
    line.only_with(&["-eps"], &["-lev"])?;
    line.only_with(&["-hr", "-hshare"], &HISTOGRAM)?;
    line.only_with(&["-tiles"], &CORRELATES)?;
    if let Some(correlation) = line.last_of(&CORRELATES) {
        let mut others = ARITHMETIC[1..].iter().chain(MOTION).chain(cut::FLAGS);
        others.try_for_each(|flag| line.at_most_one_of(&[correlation, flag.name]))?;
    }
    if line.has("-cr") && line.number("-cr").is_none() && !line.has("-cw") {
        let of_a_map = ["-o", "-qo", "-uo", "-field", "-tiles", "-st", "-hn", "-hf", "-lev"];
        if let Some(flag) = line.last_of(&of_a_map) {
            return Err(Error::argument(format!(
                "-cr with {flag} needs a window: give -cw ARCMIN"
            )));
        }
    }
    let reports = ["-st", "-hn", "-hf", "-lev", "-cr"];
    if !line.has_any(&sky::OUTPUTS) && !line.has_any(&reports) {
        return Err(Error::argument("nothing is asked for: give -o FILE, or -st for statistics"));
    }
    Ok(())
}
