//! The flags that choose a range of multipoles.

use crate::cli::Evidence::Inferred;
use crate::cli::{CommandLine, Flag};
use glesp::{Error, Result};
use std::ops::RangeInclusive;

/// Goes with a tool's own rows of `-lmin` and `-lmax`.
pub const SINGLE: Flag =
    Flag::count("-l", "L", Inferred, "Stands for -lmin L -lmax L, where those are not given.");

/// The values of `-lmin` and `-lmax`.
#[derive(Clone, Copy)]
pub struct Multipoles {
    pub lmin: Option<usize>,
    pub lmax: Option<usize>,
}

impl Multipoles {
    pub fn parse(line: &CommandLine) -> Self {
        let [lmin, lmax] = ["-lmin", "-lmax"].map(|flag| line.count(flag).or(line.count("-l")));
        Self { lmin, lmax }
    }

    /// From `-lmin`, or else 0, to `lmax`.
    pub fn up_to(self, lmax: usize) -> Result<RangeInclusive<usize>> {
        match self.lmin.unwrap_or(0) {
            lmin if lmin > lmax => {
                Err(Error::argument(format!("-lmin is {lmin}, but lmax is {lmax}")))
            }
            lmin => Ok(lmin..=lmax),
        }
    }
}
