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
         l_high` for each. A list such as 2,10,30,100 may stand for the file. Bins beyond \
         lmax are left out.",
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
    "The weight of each pixel, and 0 to leave it out. Missing pixels are always left out. If \
     the file has a mask for each field, each is used.",
)];

pub const POLARIZATION_MASK: &[Flag] = &[
    Flag::file("-mfp", "MASK", Ours, "The mask of Q and U. The default is that of -mf."),
    Flag::text("-mextp", "NAME|N", Ours, "Its extension."),
    Flag::text("-mcolp", "NAME|N", Ours, "Its column."),
];

pub const SECOND_MASK: &[Flag] = &[
    Flag::file("-mf2", "MASK", Ours, "The mask of the second map. The default is that of -mf."),
    Flag::text("-mext2", "NAME|N", Ours, "Its extension."),
    Flag::text("-mcol2", "NAME|N", Ours, "Its column."),
    Flag::file(
        "-mfp2",
        "MASK",
        Ours,
        "The mask of its Q and U. The default is that of -mf2, or else of -mfp.",
    ),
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
        "Take off noise of these spectra, as it is in the maps: not divided by the beam. It goes \
         on at its last level beyond its end.",
    ),
    Flag::file(
        "-var",
        "FILE",
        Ours,
        "Take off noise that is independent between pixels, with these variances of T, or of T, Q and U.",
    ),
    Flag::text("-vext", "NAME|N", Ours, "Their extension."),
    Flag::text(
        "-vcol",
        "LIST",
        Ours,
        "Their columns. The default is II_COV, QQ_COV and UU_COV, if the file has them.",
    ),
    Flag::switch("-pure", Ours, "Estimate B free of leakage from E. The mask must be apodized."),
    Flag::switch(
        "-beyond",
        Ours,
        "Let pure B use Q and U under the mask too. It leaks far less, if they are good.",
    ),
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
    Flag::switch(
        "-errors",
        Ours,
        "Add six columns of standard deviations. Without -sims they are approximate.",
    ),
    Flag::file("-cov", "FILE", Ours, "Write the covariance of all bins of the six spectra."),
    Flag::count(
        "-sims",
        "N",
        Ours,
        "Take the covariance and the error bars from N simulated skies, and not from a formula.",
    ),
    Flag::integer("-seed", "N", Ours, "The seed of those skies. The default is 1."),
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
        "The sky's spectra, to draw beside the result and for -cov and -sims, which else take \
         the measured ones. The name lcdm is the built-in model.",
    ),
    Flag::text("-panels", "LIST", Ours, "The spectra to draw, such as TT,EE. The default is all."),
    Flag::switch("-log", Ours, "Give the plot logarithmic axes."),
    Flag::text("-title", "TEXT", Ours, "The plot's title. The default is the maps' names."),
];

pub const SPECTRUM_FORMS: &[Flag] = &[
    Flag::switch("-Cl", Ours, "A noise or model file that does not say what it holds has C_l."),
    Flag::switch("-Dl", Ours, "Such a file has l(l+1) C_l / 2 pi."),
];
