//! A plan: its route, and the tables and work space that the route needs.

mod companions;
mod options;
mod pool;

pub(super) use companions::{Interpolation, Seams};
pub use options::{Analysis, Method, PlanOptions, Progress, Report};
pub(super) use pool::Pool;

use super::arrays::Shape;
use super::arrays::columns::{Columns, GROUP, Orders};
use super::fourier::{Fourier, Reweighing};
use super::lanes::folding::Both;
use super::lanes::layout::Layout;
use super::legendre::{Legendre, Table};
use super::route::{Exact, Flow, Request, Route};
use super::{butterfly, fourier, legendre};
use crate::fork::{OnceBox, get_or_make};
use crate::limits::{check_lmax, check_range};
use crate::simd::{Aligned, InstructionSet};
use crate::sky::conventions::Signs;
use crate::threads::Threads;
use crate::{Error, Grid, Order, Result};
use std::ffi::{CStr, CString};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Transforms between one grid and coefficients up to one lmax.
///
/// Any number of threads may use a plan at once. It keeps tables and work space, so that later
/// calls are faster than the first.
pub struct Plan {
    pub(super) request: Request,
    pub(super) route: Route,
    pub(super) layout: Layout,
    /// 0 to mmax.
    pub(super) all_orders: Orders,

    pub(super) order: Order,
    pub(super) signs: Signs,
    pub(super) threads: Threads,
    pub(super) progress: Option<Progress>,
    pub(super) instruction_set: InstructionSet,

    pub(super) legendre: Legendre,
    pub(super) fourier: Fourier,
    /// Empty, but in a tuned plan.
    pub(super) tables: butterfly::Tables,
    /// The tables of the fused flow, for one to three fields, and for synthesis and for analysis.
    pub(super) fused: [[OnceBox<Table>; 2]; 3],
    /// The passes that could have taken that flow.
    pub(super) calls: AtomicUsize,
    reweighing: OnceBox<Reweighing>,
    pub(super) companions: companions::Companions,
    /// What a trial has found of T, and of polarization. `None` if the grid does not determine it.
    pub(super) determined: [OnceBox<Option<Conditioning>>; 2],
    route_in_words: OnceBox<CString>,

    /// Room for the modes of a block, and for those that wait: to be reweighed, or for polar sums.
    pub(super) modes: Arc<[Pool<Aligned>; 2]>,
    pub(super) scratch: Pool<Scratch>,
}

/// How well a grid determines T, or polarization.
#[derive(Clone, Copy, Debug)]
pub(super) struct Conditioning {
    /// About the least eigenvalue of the round trip. Errors of the equations grow by its inverse.
    pub weakest: f64,
    /// The steps that a random sky took.
    pub steps: usize,
}

/// One thread's work space.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    pub columns: Columns,
    pub legendre: legendre::Scratch,
    pub meridians: Aligned,
    pub butterfly: butterfly::Scratch,
    pub fourier: fourier::Scratch,
    /// For the fused flow: the terms or totals of all orders, and the modes of one tile.
    pub terms: Aligned,
    pub modes: Aligned,
    pub bins: Vec<Both>,
}

impl Plan {
    /// A plan with the default options. `threads` is as for [`Threads::new`].
    pub fn new(grid: &Grid, lmax: usize, order: Order, threads: usize) -> Result<Self> {
        Self::with_options(grid, lmax, PlanOptions { order, threads, ..Default::default() })
    }

    /// A plan on the fastest instruction set of this CPU, or on the one that `GLESP_SIMD` names.
    pub fn with_options(grid: &Grid, lmax: usize, options: PlanOptions) -> Result<Self> {
        Self::with_mmax(grid, lmax, lmax, options)
    }

    /// A plan whose coefficients end at m = `mmax`, for the calls that take an
    /// [`Access`](super::arrays::Access).
    #[doc(hidden)]
    pub fn with_mmax(grid: &Grid, lmax: usize, mmax: usize, options: PlanOptions) -> Result<Self> {
        Self::on(InstructionSet::select()?, grid, [lmax, mmax], options)
    }

    pub(crate) fn on(
        set: InstructionSet,
        grid: &Grid,
        [lmax, mmax]: [usize; 2],
        options: PlanOptions,
    ) -> Result<Self> {
        let PlanOptions { order, threads, cutoff, progress } = options;
        check_lmax(lmax)?;
        check_range("mmax", mmax, 0, lmax)?;
        if !(0.0..1.0).contains(&cutoff) {
            let message = format!("the cut-off is {cutoff}, but must be from 0 to below 1");
            return Err(Error::argument(message));
        }
        let (grid, lanes, reports_progress) = (grid.clone(), set.lanes(), progress.is_some());
        let request = Request {
            grid,
            lmax,
            mmax,
            spin: 2,
            lanes,
            cutoff,
            block_pairs: None,
            reports_progress,
        };
        Self::made(request, set, order, Threads::new(threads), progress)
    }

    /// A plan for another request, with this one's order, workers and report of progress.
    pub(super) fn relative(&self, request: Request) -> Result<Self> {
        let progress = self.progress.clone().filter(|_| request.reports_progress);
        Self::made(request, self.instruction_set, self.order, self.threads.clone(), progress)
    }

    fn made(
        request: Request,
        instruction_set: InstructionSet,
        order: Order,
        threads: Threads,
        progress: Option<Progress>,
    ) -> Result<Self> {
        let (route, layout) = Route::choose(&request)?;
        Ok(Self {
            all_orders: Orders::new(request.lmax, 0..request.mmax + 1)?,
            legendre: Legendre::new(&layout, request.lmax, request.cutoff, route.sums)?,
            fourier: Fourier::new(&route.ring_ffts, route.keeps_phases)?,
            request,
            route,
            layout,
            order,
            signs: Signs::default(),
            threads,
            progress,
            instruction_set,
            tables: Default::default(),
            fused: Default::default(),
            calls: AtomicUsize::new(0),
            reweighing: OnceBox::new(),
            companions: Default::default(),
            determined: Default::default(),
            route_in_words: OnceBox::new(),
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
        &self.request.grid
    }

    /// The largest multipole.
    pub fn lmax(&self) -> usize {
        self.request.lmax
    }

    /// The layout of the coefficients.
    pub fn order(&self) -> Order {
        self.order
    }

    /// The threads that share the work.
    pub fn threads(&self) -> &Threads {
        &self.threads
    }

    /// The methods that the plan's transforms take, to print.
    pub fn route(&self) -> &Route {
        &self.route
    }

    pub(crate) fn route_for_c(&self) -> &CStr {
        let words = || Box::new(CString::new(self.route.to_string()).unwrap_or_default());
        self.route_in_words.get_or_init(words)
    }

    /// About how many bytes the plan holds after a transform of T, Q and U.
    pub fn memory_bytes(&self) -> usize {
        let (layout, lmax) = (&self.layout, self.lmax());
        let scratch = 3 * GROUP * 2 * lmax + 4 * (self.grid().np() + 2 * lmax) * layout.lanes;
        let fused = Table::bytes(layout, lmax).filter(|_| self.route.repeated_flow != Flow::Staged);
        let held = self.reweighing().ok().flatten().map_or(0, |tables| {
            3 * tables.orders * layout.pairs.len() * 4 * size_of::<f64>() + tables.memory_bytes()
        });
        3 * layout.block_bytes(layout.block_pairs)
            + size_of::<f64>() * self.threads.count() * scratch
            + size_of_val(&layout.pairs[..])
            + self.legendre.memory_bytes(layout)
            + self.tables.bytes()
            + 2 * fused.unwrap_or(0)
            + self.fourier.memory_bytes()
            + usize::from(self.route.keeps_phases)
                * Fourier::phase_bytes(layout, &self.route.ring_ffts)
            + held
            + self.companion_bytes()
    }

    /// The flow of the next pass of one sky, which is plain as for [`Route::flow`].
    pub(super) fn flow(&self, shape: Shape, is_plain: bool) -> Flow {
        self.route.flow(shape, is_plain, || self.calls.fetch_add(1, Ordering::Relaxed))
    }

    /// The tables with which an exact analysis reweighs, if it does.
    pub(super) fn reweighing(&self) -> Result<Option<&Reweighing>> {
        let Exact::Reweighed { rule, orders, length } = self.route.exact else { return Ok(None) };
        get_or_make(&self.reweighing, || Reweighing::new(self.grid(), rule, orders, length))
            .map(Some)
    }

    /// "avx512", "avx2", "neon" or "portable".
    pub fn instruction_set(&self) -> &'static str {
        self.instruction_set.name()
    }

    pub(crate) fn instruction_set_for_c(&self) -> &'static CStr {
        self.instruction_set.c_name()
    }
}

impl std::fmt::Debug for Plan {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Plan({}, lmax = {}, {:?})", self.grid(), self.lmax(), self.order)
    }
}
