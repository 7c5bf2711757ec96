//! The Legendre stage: for one order m, coefficients ↔ the modes of some tiles.

mod latitudes;
mod lowering;
mod mixing;
mod polar;
mod powers;
mod recursion;
mod scalar;
mod sums;
mod tabulated;
mod terms;

pub(super) use scalar::{to_mode, to_parities};
pub(super) use tabulated::{Parities, Table};

use super::arrays::Shape;
use super::arrays::columns::{LEAD, TRAIL};
use super::lanes::layout::{Layout, TILE};
use super::lanes::modes::Column;
use crate::double_double::DoubleDouble;
use crate::fork::{OnceBox, get_or_make};
use crate::simd::{Aligned, Vector};
use crate::{Complex64, Result, memory};
use latitudes::Latitudes;
use lowering::Lowering;
use mixing::{Degrees, Mixer};
use recursion::{Constants, Family, Recipe, Recursion, steps_at_once};
use std::ops::Range;
use sums::{CHUNK, KEPT, Sweep};

/// Legendre functions are of order 1, so smaller ones than this change no digit.
pub(super) const ROUNDING: f64 = 1e-16;

/// How the sums of a plan's pair of fields are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SpinSums {
    /// Spin 2 as scalar sums, in one sweep over the coefficients: see [`mixing`].
    Mixed,
    /// As scalar sums, in a sweep for each unit of spin: see [`lowering`].
    Lowered,
    /// By the spin's own recursion on every ring.
    Own,
}

/// The methods of this stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sums {
    pub spin: SpinSums,
    /// From this tile on, the pair of fields takes its own recursion in any case.
    pub first_polar_tile: usize,
    /// That holds on the first of them only for the orders below this.
    pub polar_orders: usize,
    /// Whether each order keeps the constants that are otherwise made anew for each block.
    pub keeps_constants: bool,
}

impl Sums {
    #[inline(always)]
    pub fn first_polar_tile_of(self, m: usize) -> usize {
        self.first_polar_tile + usize::from(m >= self.polar_orders)
    }
}

/// The tables of a plan. Those of an order are made when it is first used, by the thread that
/// uses it: an MPI rank keeps only its own.
#[derive(Debug)]
pub(super) struct Legendre {
    lmax: usize,
    sums: Sums,
    threshold: f64,
    latitudes: Latitudes,
    degrees: Degrees,
    lowering: Option<Lowering>,
    /// Y_mm / sin^m θ
    norms: Vec<f64>,
    /// For each m: the scalar family and the two of the spin.
    recursions: Vec<[OnceBox<Recursion>; 3]>,
    /// For each m of a plan that keeps its constants: those of scalars alone, and with a pair.
    mixers: Vec<[OnceBox<Mixer>; 2]>,
}

/// The work of one order.
pub(super) struct Job<'a> {
    pub layout: &'a Layout,
    pub m: usize,
    pub shape: Shape,
    /// Those of the block that the order reaches.
    pub tiles: Range<usize>,
    pub first_polar_tile: usize,
    /// The coefficients of each field, `stride` apart.
    pub columns: &'a mut [Complex64],
    pub stride: usize,
    pub modes: Column<'a>,
}

/// One thread's work space.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    fields: usize,
    constants: Constants,
    pub mixer: Mixer,
    /// The scalar coefficients of one Q and U.
    pub scalars: [Vec<Complex64>; 2],
    /// Four numbers for each field and step.
    terms: Aligned,
    /// Four vectors for each field and each vector of a chunk.
    sums: Aligned,
    kept: Aligned,
}

impl Scratch {
    pub fn ensure(&mut self, lmax: usize, lanes: usize, fields: usize) -> Result<()> {
        const WHAT: &str = "the sums over l";
        let length = LEAD + lmax + 1 + TRAIL;
        if self.fields < fields {
            let reals = || memory::zeroed(length, WHAT);
            *self = Self {
                fields,
                constants: [reals()?, reals()?, reals()?],
                mixer: Mixer::new(lmax, true)?,
                scalars: [memory::zeroed(length, WHAT)?, memory::zeroed(length, WHAT)?],
                terms: Aligned::zeroed(fields * length * 2, WHAT)?,
                sums: Aligned::zeroed(fields * CHUNK * TILE * 4 * lanes, WHAT)?,
                kept: Aligned::zeroed(KEPT * lanes, WHAT)?,
            };
        }
        Ok(())
    }
}

impl Legendre {
    pub fn new(layout: &Layout, lmax: usize, cutoff: f64, sums: Sums) -> Result<Self> {
        // (-1)^m √((2m + 1)!! / (2m)!! / 4π)
        let mut square = DoubleDouble::from(0.25) / DoubleDouble::PI;
        let norms = (0..lmax + 1).map(|m| {
            let norm = square.sqrt().high;
            square = square * (m as f64 + 1.5) / (m as f64 + 1.0);
            if m.is_multiple_of(2) { norm } else { -norm }
        });
        let is_lowered = sums.spin == SpinSums::Lowered;
        Ok(Self {
            lmax,
            sums,
            threshold: cutoff.max(ROUNDING),
            latitudes: Latitudes::new(layout, lmax, sums.first_polar_tile)?,
            degrees: Degrees::new(lmax)?,
            lowering: is_lowered.then(|| Lowering::new(lmax, layout.spin)).transpose()?,
            norms: memory::collect(norms, "the plan")?,
            mixers: memory::collect((0..lmax + 1).map(|_| Default::default()), "the plan")?,
            recursions: memory::collect((0..lmax + 1).map(|_| Default::default()), "the plan")?,
        })
    }

    /// About how many bytes the tables take once every order has been used.
    pub fn memory_bytes(&self, layout: &Layout) -> usize {
        let states = layout.orders.iter().sum::<usize>() * 2 * TILE * layout.lanes;
        let tables = if self.sums.keeps_constants { 32 } else { 1 };
        size_of::<f64>() * (states + tables * (self.lmax + 8).pow(2) / 4)
            + size_of_val(&self.recursions[..])
    }

    /// Overwrites the job's modes.
    #[inline(always)]
    pub fn synthesize<V: Vector>(&self, job: &mut Job, scratch: &mut Scratch) -> Result<()> {
        if self.sums.spin == SpinSums::Own {
            for vector in TILE * job.tiles.start..TILE * job.tiles.end {
                for field in 0..job.shape.fields() {
                    *job.modes.mode(vector, field) = [V::zero(); 4];
                }
            }
        } else if !job.tiles.is_empty() {
            self.synthesize_scalar::<V>(job, scratch)?;
        }
        self.finish_synthesis::<V>(job, scratch)
    }

    /// What follows the scalar sums.
    #[inline(always)]
    pub fn finish_synthesis<V: Vector>(&self, job: &mut Job, scratch: &mut Scratch) -> Result<()> {
        if !self.polar_tiles(job).is_empty() {
            self.synthesize_polar::<V>(job, scratch)?;
        }
        Ok(())
    }

    /// Overwrites the job's columns from l = m on.
    #[inline(always)]
    pub fn analyze<V: Vector>(&self, job: &mut Job, scratch: &mut Scratch) -> Result<()> {
        if self.sums.spin == SpinSums::Own {
            job.columns.fill(Complex64::ZERO);
        } else {
            self.analyze_scalar::<V>(job, scratch)?;
        }
        self.finish_analysis::<V>(job, scratch)
    }

    /// What follows the scalar sums.
    #[inline(always)]
    pub fn finish_analysis<V: Vector>(&self, job: &mut Job, scratch: &mut Scratch) -> Result<()> {
        if !self.polar_tiles(job).is_empty() {
            self.analyze_polar::<V>(job, scratch)?;
        }
        if job.m == 0 {
            job.columns.iter_mut().for_each(|value| value.im = 0.0);
        }
        Ok(())
    }

    /// The job's tiles that need the recursion of the spin.
    fn polar_tiles(&self, job: &Job) -> Range<usize> {
        let has_spin = job.shape.spins > 0 && self.lmax >= job.layout.spin;
        job.tiles.start.max(job.first_polar_tile)..if has_spin { job.tiles.end } else { 0 }
    }

    /// A family's recursion up to l = `last`.
    #[inline(always)]
    fn sweep<'a, V: Vector>(
        &'a self,
        family: Family,
        layout: &Layout,
        m: usize,
        last: usize,
        room: &'a mut Constants,
    ) -> Result<Sweep<'a, V>> {
        let recursion = self.recursion::<V>(family, layout, m, room)?;
        let steps = family.steps(m, last).next_multiple_of(steps_at_once::<V>());
        let [low, high, scales] = match &recursion.constants {
            Some(kept) => kept,
            None => {
                let slopes = &recursion.slopes[..steps.next_multiple_of(V::LANES)];
                family.fill_constants::<V>(m, slopes, room);
                room
            }
        };
        let (variable, first_high_tile) = family.variable(&self.latitudes);
        let (offsets, scales) = ([&low[..], high], &scales[..steps]);
        Ok(Sweep { recursion, variable, offsets, first_high_tile, scales, steps })
    }

    fn recursion<V: Vector>(
        &self,
        family: Family,
        layout: &Layout,
        m: usize,
        room: &mut Constants,
    ) -> Result<&Recursion> {
        let (slot, first_tile, last) = match family {
            Family::Scalar => (0, 0, self.lmax + layout.spin),
            Family::Spin { sign, .. } => {
                (1 + usize::from(sign < 0.0), self.sums.first_polar_tile, self.lmax)
            }
        };
        get_or_make(&self.recursions[m][slot], || {
            let recipe = Recipe {
                family,
                m,
                steps: family.steps(m, last),
                tiles: first_tile..layout.tiles_reached(m),
                norm: family.first_factor(m, &self.norms),
                turn: family.turn(m, layout),
                threshold: self.threshold,
                keeps_constants: self.sums.keeps_constants,
                latitudes: &self.latitudes,
            };
            V::outline(
                #[inline(always)]
                || Recursion::new::<V>(&recipe, room),
            )
        })
    }
}
