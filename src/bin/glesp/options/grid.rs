//! The flags that choose a GLESP grid.

use crate::cli::Evidence::{self, Ours, Seen};
use crate::cli::{CommandLine, Flag};
use glesp::{Grid, GridKind, Result};

/// `-nx` and `-np`, for a tool that works to a band limit.
pub const fn size(evidence: Evidence) -> [Flag; 2] {
    [
        Flag::count("-nx", "N", evidence, "The number of rings. The default is 2 lmax + 1."),
        Flag::count("-np", "N", evidence, "The pixels in the longest ring. The default is 2 nx."),
    ]
}

/// `-gr` and `-nmin`, with what is known of `-gr` in the tool.
pub const fn shape(evidence: Evidence) -> [Flag; 2] {
    [
        Flag::text(
            "-gr",
            "n|a|s",
            evidence,
            "The grid: n has np pixels in every ring (the default), a has near-equal areas, and s, \
             which is ours, gains four pixels a ring.",
        ),
        Flag::count(
            "-nmin",
            "N",
            Ours,
            "The pixels in a polar ring. The default is 9 on grid a and 10 on grid s.",
        ),
    ]
}

/// [`shape`] for a tool that has `-gr` in the original.
pub const ORIGINAL_KIND: &[Flag] = &shape(Seen);

/// [`shape`] for any other tool.
pub const KIND: &[Flag] = &shape(Ours);

/// The flags of [`size`] and [`shape`].
#[derive(Clone, Copy)]
pub struct GridOptions {
    pub kind: GridKind,
    pub nx: Option<usize>,
    np: Option<usize>,
    /// 0 is the default.
    nmin: usize,
}

impl GridOptions {
    pub fn parse(line: &CommandLine) -> Result<Self> {
        let kinds = [("n", GridKind::N), ("a", GridKind::A), ("s", GridKind::S)];
        Ok(Self {
            kind: line.choice("-gr", &kinds)?.unwrap_or(GridKind::N),
            nx: line.count("-nx"),
            np: line.count("-np"),
            nmin: line.count("-nmin").unwrap_or(0),
        })
    }

    /// The grid. Sizes that are not given suit `lmax`.
    pub fn for_lmax(self, lmax: usize) -> Result<Grid> {
        let nx = self.nx.unwrap_or(Grid::default_size(lmax).0);
        Grid::gauss(self.kind, nx, self.np.unwrap_or(nx.saturating_mul(2)), self.nmin)
    }
}
