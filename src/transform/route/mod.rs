//! Which methods the transforms of a plan take.
//!
//! [`Route::choose`] decides them all, from sizes alone and never from a clock. So the same request
//! gives the same route, and the same last digits.

mod choose;
mod costs;
#[cfg(test)]
mod tests;

use super::arrays::Shape;
use super::fourier::{RingFft, Way};
use super::legendre::{SpinSums, Sums};
use crate::{Equiangular, Grid};
use std::fmt;

/// All that a route depends on.
#[derive(Clone, Debug)]
pub(super) struct Request {
    pub grid: Grid,
    pub lmax: usize,
    pub mmax: usize,
    /// That of the pair of fields: 2, but in a plan's siblings.
    pub spin: usize,
    pub lanes: usize,
    pub cutoff: f64,
    /// Unless the route is to choose.
    pub block_pairs: Option<usize>,
    pub reports_progress: bool,
}

/// The methods of a plan's transforms. It prints as one line, whose words are for
/// people and may change in any release.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    pub(super) sums: Sums,
    pub(super) blocks: usize,
    /// That of T, Q and U, once the plan has been used twice.
    pub(super) repeated_flow: Flow,
    /// The lowest orders are summed on so many evenly spaced rings, and interpolated in θ.
    pub(super) interpolated: Option<Interpolated>,
    /// How many orders have got the tables of a butterfly.
    pub(super) tuned_orders: usize,
    /// Whether those serve calls in single precision, and no others.
    pub(super) is_single: bool,
    /// For each vector of rings.
    pub(super) ring_ffts: Vec<RingFft>,
    /// Whether each vector keeps its chirps, and the phases for its first longitudes.
    pub(super) keeps_phases: bool,
    pub(super) exact: Exact,
    /// Whether only a trial can tell that the grid determines the coefficients.
    pub(super) needs_trial: bool,
}

/// How the two stages follow each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flow {
    /// Each takes a whole block of rings.
    Staged,
    /// One tile goes through both, with its Legendre functions from a table. Its modes may go
    /// straight into an FFT.
    Fused { is_straight: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Interpolated {
    pub orders: usize,
    pub rings: usize,
}

/// What makes an analysis exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exact {
    OnePass,
    /// One pass, with the lowest orders weighed along the meridians by an FFT of this length.
    Reweighed {
        rule: Equiangular,
        orders: usize,
        length: usize,
    },
    /// Conjugate gradients on the aliases of the short rings, from this tile on.
    Aliases {
        first_tile: usize,
        orders: usize,
    },
    /// Steps with an approximate inverse, whose passes may take a model of the seams for the rings.
    Healpix {
        is_modelled: bool,
    },
    /// Conjugate gradients on all rings.
    Gradients,
}

impl Route {
    /// The flow of a whole transform. It is plain if nothing is done to the modes between the
    /// stages. A plan that is used only once or twice makes no table.
    pub(super) fn flow(
        &self,
        shape: Shape,
        is_plain: bool,
        calls_before: impl FnOnce() -> usize,
    ) -> Flow {
        let has_table = shape.spins == 0 || self.sums.spin == SpinSums::Mixed;
        let may_fuse = is_plain && has_table && self.repeated_flow != Flow::Staged;
        if may_fuse && calls_before() >= 2 { self.repeated_flow } else { Flow::Staged }
    }
}

impl fmt::Display for Route {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "sums: recursion")?;
        if self.blocks > 1 {
            write!(out, " in {} blocks", self.blocks)?;
        }
        if self.sums.keeps_constants {
            write!(out, ", constants kept")?;
        }
        if let Some(Interpolated { orders, rings }) = self.interpolated {
            write!(out, ", m < {orders} interpolated from {rings} rings")?;
        }
        if self.tuned_orders > 0 {
            let precision = if self.is_single { " in single precision" } else { "" };
            write!(out, ", butterfly for {} values of m{precision}", self.tuned_orders)?;
        }
        if let Flow::Fused { is_straight } = self.repeated_flow {
            write!(
                out,
                ", from a table{}",
                if is_straight { " straight into the FFT" } else { "" }
            )?;
        }
        let spin = match self.sums.spin {
            SpinSums::Mixed | SpinSums::Lowered => "scalar sums off the poles",
            SpinSums::Own => "own recursion",
        };
        let ways = [
            (Way::Direct, "FFT"),
            (Way::Gridded, "gridding"),
            (Way::SharedChirp, "Bluestein"),
            (Way::ChirpInEachLane, "Bluestein in each lane"),
        ];
        let taken = ways.iter().filter(|(way, _)| self.ring_ffts.iter().any(|fft| fft.way == *way));
        let kept = self.keeps_phases.then_some("phases kept");
        let rings: Vec<_> = taken.map(|&(_, name)| name).chain(kept).collect();
        write!(out, "; spin: {spin}; rings: {}; exact analysis: ", rings.join(", "))?;
        match self.exact {
            Exact::OnePass => write!(out, "one pass"),
            Exact::Reweighed { orders, .. } => {
                write!(out, "one pass, m < {orders} reweighed in theta")
            }
            Exact::Aliases { orders, .. } => write!(out, "gradients on short rings, m < {orders}"),
            Exact::Healpix { is_modelled: false } => write!(out, "learnt inverse on all rings"),
            Exact::Healpix { is_modelled: true } => write!(out, "learnt inverse on the seams"),
            Exact::Gradients => write!(out, "gradients on all rings"),
        }?;
        write!(out, "{}", if self.needs_trial { ", after a trial" } else { "" })
    }
}
