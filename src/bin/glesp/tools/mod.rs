//! The tools, a file each: flags and messages, no mathematics.

mod accuracy;
mod alm2dl;
mod cl2map;
mod cmap;
mod difalm;
mod difmap;
mod evaluate;
mod extrema;
mod f2fig;
mod f2map;
mod gradient;
mod info;
mod lens;
mod mapcut;
mod mappat;
mod polalm;
mod polcl;
mod polmap;
mod rsalm;
mod smooth;
mod spectrum;
mod spinalm;
mod spinmap;

use crate::cli::Tool;

/// Every tool, in the order of the help.
#[rustfmt::skip]
pub const ALL: &[&Tool] = &[
    // Between coefficients, spectra and maps.
    &polmap::TOOL,
    &polalm::TOOL,
    &polcl::TOOL,
    &cl2map::TOOL,
    &alm2dl::TOOL,
    &rsalm::TOOL,
    &difalm::TOOL,
    &cmap::TOOL,
    &f2map::TOOL,

    // Other spins, other directions, and lensing.
    &gradient::TOOL,
    &spinmap::TOOL,
    &spinalm::TOOL,
    &evaluate::TOOL,
    &lens::TOOL,

    // On maps.
    &smooth::TOOL,
    &difmap::TOOL,
    &mapcut::TOOL,
    &mappat::TOOL,
    &extrema::TOOL,

    // Pictures and reports.
    &f2fig::TOOL,
    &info::TOOL,
    &spectrum::TOOL,
    &accuracy::TOOL,
];
