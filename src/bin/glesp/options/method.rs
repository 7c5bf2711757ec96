//! The flags that choose how a transform is done.

use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Context, Flag};
use glesp::{Analysis, Error, Grid, Method, PlanOptions, Result};

pub const ANALYSIS: &[Flag] = &[
    Flag::count(
        "-iter",
        "N",
        Ours,
        "Take exactly N correction steps after the first pass, as HEALPix's anafast does. 0 is the \
         paper's single pass. The default is the exact solution.",
    ),
    Flag::optional(
        "-ny",
        "[NY]",
        Ours,
        "The paper's Nyquist cut: a ring of n pixels counts only for m <= NY n, by default 0.5 n. \
         Without -iter it means one pass.",
    ),
];

pub const CUTOFF: &[Flag] = &[Flag::number(
    "-eps",
    "E",
    Ours,
    "The paper's cut-off: leave out terms whose Legendre function is below E. The default leaves \
     out only what is below rounding.",
)];

/// What the flags of [`ANALYSIS`] ask for.
pub fn analysis(line: &CommandLine) -> Result<Analysis> {
    let nyquist = line.has("-ny").then(|| line.number("-ny").unwrap_or(0.5));
    if let Some(nyquist) = nyquist.filter(|&nyquist| nyquist <= 0.0) {
        return Err(Error::argument(format!("-ny is {nyquist}, but must be above 0")));
    }
    let steps = line.count("-iter").or(nyquist.map(|_| 0));
    Ok(Analysis { method: steps.map_or(Method::Exact, Method::Steps), nyquist })
}

/// About how many passes over the sphere an analysis takes.
pub fn passes(analysis: Analysis, grid: &Grid) -> usize {
    match analysis.method {
        Method::Steps(steps) => steps.saturating_mul(2).saturating_add(1).min(1 << 20),
        Method::Exact if grid.is_gauss() || grid.equiangular().is_some() => 1,
        Method::Exact => 13,
    }
}

/// The flag of [`CUTOFF`].
#[derive(Clone, Copy)]
pub struct Cutoff(f64);

impl Cutoff {
    pub fn parse(line: &CommandLine) -> Result<Self> {
        let cutoff = line.number("-eps").unwrap_or(0.0);
        if !(0.0..1.0).contains(&cutoff) {
            return Err(Error::argument(format!("-eps is {cutoff}, but must be from 0 up to 1")));
        }
        Ok(Self(cutoff))
    }

    /// Options with this cut-off, the user's threads and a progress bar for so many passes.
    pub fn plan_options(self, context: &Context, label: &str, passes: usize) -> PlanOptions {
        PlanOptions { cutoff: self.0, ..context.plan_options(label, passes) }
    }
}
