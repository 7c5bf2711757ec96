//! Spherical harmonic transforms of any spin.
//!
//! A transform has two stages, coefficients ↔ ring modes ↔ pixels, and takes the rings in blocks.
//! No sum is ever split between threads, so the result does not depend on their number.

mod adjoint;
pub(crate) mod arrays;
mod butterfly;
mod checks;
mod columns;
mod correction;
mod flow;
mod folding;
mod fourier;
mod interpolation;
mod layout;
mod legendre;
mod modes;
mod options;
mod owned;
mod pass;
mod pool;
mod small;
mod spin;
mod stages;
mod tiny;
mod whole;

pub use options::{Analysis, Method, PlanOptions, Progress, Report};
pub use stages::Aliasing;

use crate::fork::OnceBox;
use crate::simd::{Aligned, InstructionSet};
use crate::sky::conventions::Signs;
use crate::threads::Threads;
use crate::{Error, Grid, Order, Result};
use fourier::Fourier;
use layout::Layout;
use legendre::Legendre;
use pool::Pool;
use std::sync::Arc;

/// Transforms between one grid and coefficients up to one lmax.
///
/// Any number of threads may use a plan at once. It keeps tables and work space, so that later
/// calls are faster than the first.
pub struct Plan {
    grid: Grid,
    lmax: usize,
    /// That of the pair of fields: 2, but in the `siblings`.
    spin: usize,
    siblings: spin::Siblings,
    order: Order,
    signs: Signs,
    threads: Threads,
    progress: Option<Progress>,
    instruction_set: InstructionSet,
    /// 0 to lmax.
    all_orders: columns::Orders,
    layout: Layout,
    legendre: Legendre,
    /// Empty, but in a tuned plan.
    tables: butterfly::Tables,
    tiny: tiny::Tiny,
    fourier: Fourier,
    first_aliased_tile: usize,
    /// Set once the grid is known to determine T, and polarization.
    determined: [OnceBox<correction::Conditioning>; 2],
    interpolation: OnceBox<Option<interpolation::Interpolation>>,
    healpix_model: OnceBox<correction::HealpixModel>,
    modes: Arc<Pool<Aligned>>,
    scratch: Pool<pass::Scratch>,
}

impl Plan {
    /// A plan with the default options. `threads` is as for [`Threads::new`].
    pub fn new(grid: &Grid, lmax: usize, order: Order, threads: usize) -> Result<Self> {
        Self::with_options(grid, lmax, PlanOptions { order, threads, ..Default::default() })
    }

    /// A plan on the fastest instruction set of this CPU, or on the one that `GLESP_SIMD` names.
    pub fn with_options(grid: &Grid, lmax: usize, options: PlanOptions) -> Result<Self> {
        Self::on(InstructionSet::select()?, grid, lmax, options)
    }

    pub(crate) fn on(
        set: InstructionSet,
        grid: &Grid,
        lmax: usize,
        options: PlanOptions,
    ) -> Result<Self> {
        Self::of_spin(2, set, grid, lmax, options)
    }

    fn of_spin(
        spin: usize,
        set: InstructionSet,
        grid: &Grid,
        lmax: usize,
        options: PlanOptions,
    ) -> Result<Self> {
        crate::limits::check_lmax(lmax)?;
        if !(0.0..1.0).contains(&options.cutoff) {
            let message =
                format!("the cut-off is {}, but must be from 0 to below 1", options.cutoff);
            return Err(Error::argument(message));
        }
        let layout = Layout::new(grid, lmax, spin, set.lanes())?;
        Ok(Self {
            grid: grid.clone(),
            lmax,
            spin,
            siblings: Default::default(),
            order: options.order,
            signs: Signs::default(),
            threads: Threads::new(options.threads),
            progress: options.progress,
            instruction_set: set,
            all_orders: columns::Orders::new(lmax, 0..lmax + 1)?,
            legendre: Legendre::new(&layout, lmax, options.cutoff)?,
            tables: Default::default(),
            tiny: Default::default(),
            fourier: Fourier::new(&layout)?,
            first_aliased_tile: layout.first_aliased_tile(lmax),
            layout,
            determined: Default::default(),
            interpolation: OnceBox::new(),
            healpix_model: OnceBox::new(),
            modes: Arc::default(),
            scratch: Pool::default(),
        })
    }

    /// The same plan, for E and B or U in another convention. All its transforms then follow that.
    #[must_use]
    pub fn with_signs(self, signs: impl Into<Signs>) -> Self {
        Self { signs: signs.into(), ..self }
    }

    /// The convention of the caller's polarization.
    pub fn signs(&self) -> Signs {
        self.signs
    }

    /// The grid of the maps.
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// The largest multipole.
    pub fn lmax(&self) -> usize {
        self.lmax
    }

    /// The layout of the coefficients.
    pub fn order(&self) -> Order {
        self.order
    }

    /// The threads that share the work.
    pub fn threads(&self) -> &Threads {
        &self.threads
    }

    /// About how many bytes the plan holds after a transform of T, Q and U.
    pub fn memory_bytes(&self) -> usize {
        let layout = &self.layout;
        let longest = self.grid.np() + 2 * self.lmax;
        let scratch = 3 * columns::GROUP * 2 * self.lmax + 4 * longest * layout.lanes;
        3 * layout.block_bytes()
            + size_of::<f64>() * self.threads.count() * scratch
            + size_of_val(&layout.pairs[..])
            + self.legendre.memory_bytes(layout)
            + self.tables.bytes()
            + self.tiny_bytes()
            + self.fourier.memory_bytes()
            + self.interpolation().ok().flatten().map_or(0, |way| way.memory_bytes())
            + self.healpix_model.get().map_or(0, correction::HealpixModel::memory_bytes)
            + self.siblings.memory_bytes()
    }

    /// "avx512", "avx2", "neon" or "portable".
    pub fn instruction_set(&self) -> &'static str {
        self.instruction_set.name()
    }

    pub(crate) fn instruction_set_for_c(&self) -> &'static std::ffi::CStr {
        self.instruction_set.c_name()
    }
}

impl std::fmt::Debug for Plan {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Plan({}, lmax = {}, {:?})", self.grid, self.lmax, self.order)
    }
}
