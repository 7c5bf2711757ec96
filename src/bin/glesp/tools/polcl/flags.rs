//! polcl's flags.

use crate::cli::Evidence::Ours;
use crate::cli::Flag;

pub const BINS: &[Flag] = &[
    Flag::count(
        "-bin",
        "N",
        Ours,
        "Whole bins of N multipoles, from l = 2. By default there are about 50 bins.",
    ),
    Flag::file(
        "-edges",
        "FILE",
        Ours,
        "Bins from a list: the first l of each bin and the l after the last, or a row `l_low \
         l_high` for each. A list such as 2,10,30,100 may stand for the file.",
    ),
    Flag::count("-lmax", "L", Ours, "The last multipole. The default is (nx - 1) / 2, or 2 nside."),
    Flag::switch("-dl", Ours, "Average l(l+1) C_l / 2 pi over each bin, and not C_l."),
];

pub const MAPS: &[Flag] = &[
    Flag::file("-q", "FILE", Ours, "Q of the first map, from a file of its own."),
    Flag::file("-u", "FILE", Ours, "U of the first map, likewise."),
    Flag::switch("-nopol", Ours, "Leave out the polarization."),
    Flag::text("-unit", "UNIT", Ours, "The unit of maps that do not state theirs, such as mK."),
];

pub const MASK: &[Flag] = &[Flag::file(
    "-mf",
    "MASK",
    Ours,
    "The weight of each pixel, and 0 to leave it out. Missing pixels are always left out.",
)];

pub const SECOND_MASK: &[Flag] = &[
    Flag::file("-mf2", "MASK", Ours, "The mask of the second map. The default is that of -mf."),
    Flag::text("-mext2", "NAME|N", Ours, "Its extension."),
    Flag::text("-mcol2", "NAME|N", Ours, "Its column."),
];

pub const BEAM: &[Flag] =
    &[Flag::text("-fw", "ARCMIN", Ours, "Take off a Gaussian beam of this FWHM.")];

pub const CORRECTIONS: &[Flag] = &[
    Flag::text(
        "-fw2",
        "ARCMIN",
        Ours,
        "The FWHM of the second map. Without -fw2 and -bl2 it has the beam of the first.",
    ),
    Flag::file("-bl2", "FILE", Ours, "The table of B_l of the second map."),
    Flag::text("-bext2", "NAME|N", Ours, "Its extension."),
    Flag::text("-bcol2", "LIST", Ours, "Its columns."),
    Flag::switch("-pixwin", Ours, "Take off the pixel window: the maps hold averages over pixels."),
    Flag::file(
        "-noise",
        "FILE",
        Ours,
        "Take off noise of these spectra, as it is in the maps: not divided by the beam.",
    ),
    Flag::switch("-pure", Ours, "Estimate B free of leakage from E. The mask must be apodized."),
    Flag::count(
        "-iter",
        "N",
        Ours,
        "The correction steps of each analysis. The default is 3, as in healpy and NaMaster, or 0 \
         on a grid where they would not converge.",
    ),
];

pub const RESULTS: &[Flag] = &[
    Flag::file("-o", "FILE", Ours, "Write the rows to this file, under a header."),
    Flag::switch("-errors", Ours, "Add six columns of approximate standard deviations."),
    Flag::file(
        "-windows",
        "FILE",
        Ours,
        "Write the band-power windows: what C_l of each multipole adds to each bin.",
    ),
    Flag::file("-plot", "FILE", Ours, "Draw the result: as PNG if FILE ends in .png, else as GIF."),
    Flag::file(
        "-model",
        "FILE",
        Ours,
        "Draw these spectra beside it. The name lcdm is the built-in model.",
    ),
    Flag::switch("-log", Ours, "Give the plot logarithmic axes."),
    Flag::text("-title", "TEXT", Ours, "The plot's title. The default is the maps' names."),
];

pub const SPECTRUM_FORMS: &[Flag] = &[
    Flag::switch("-Cl", Ours, "A noise or model file that does not say what it holds has C_l."),
    Flag::switch("-Dl", Ours, "Such a file has l(l+1) C_l / 2 pi."),
];
