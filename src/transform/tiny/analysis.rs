//! From the pixels of each tile to the data of each order, and from those to the coefficients.

use super::Tables;
use crate::Result;
use crate::simd::{Kernel, Vector};
use crate::transform::Plan;
use crate::transform::arrays::{Input, Output, Shared, in_its_precision};
use crate::transform::columns::GROUP;
use crate::transform::fourier::{Direction, RingPlaces};
use crate::transform::layout::{Layout, TILE};
use crate::transform::legendre::Parities;
use crate::transform::modes::{Mode, Modes};
use crate::transform::pass::Scratch;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

impl Tables {
    /// Tells whether it has done the quadrature. If not, `alm` is as it was.
    pub fn analyze(&self, plan: &Plan, map: Input, alm: &mut Output) -> Result<bool> {
        let (layout, set, suspect) = (&plan.layout, plan.instruction_set, AtomicBool::new(false));
        let (mut storage, orders) = (plan.modes.lease(), plan.lmax + 1);
        let size = orders * stride(layout) * TILE * 4 * layout.lanes;
        storage.ensure(size, "the ring modes")?;
        let data = &Shared::new(&mut storage[..size]);
        plan.share_out(0..layout.tile_count(), |scratch, tile| {
            if set.run(FromPixels { plan, tables: self, tile, map, data, scratch })? {
                suspect.store(true, Ordering::Relaxed);
            }
            Ok(())
        })?;
        if suspect.into_inner() {
            return Ok(false);
        }
        let (data, alm) = (&storage[..size], &*alm);
        plan.share_out((0..orders).step_by(GROUP), |scratch, first| {
            let orders = first..orders.min(first + GROUP);
            set.run(ToCoefficients { layout, tables: self, orders, data, alm, scratch })
        })?;
        Ok(true)
    }
}

/// The [`Parities`] from one order to the next. It is odd, so that those of a tile fall in
/// different sets of the cache.
fn stride(layout: &Layout) -> usize {
    layout.tile_count() | 1
}

struct FromPixels<'a> {
    plan: &'a Plan,
    tables: &'a Tables,
    tile: usize,
    map: Input<'a>,
    /// The [`Parities`] of each order and tile.
    data: &'a Shared<'a, f64>,
    scratch: &'a mut Scratch,
}

impl Kernel for FromPixels<'_> {
    /// Whether a pixel may be missing.
    type Output = Result<bool>;

    #[inline(always)]
    fn run<V: Vector>(self) -> Result<bool> {
        let Self { plan, tables, tile, map, data, scratch: Scratch { modes, fourier, .. } } = self;
        let (layout, legendre) = (&plan.layout, &plan.legendre);
        let (stride, cosines) = (stride(layout), legendre.cosines::<V>(tile));
        // SAFETY: the analysis borrows the data alone, and gives each tile to one task. They start
        // on a cache line, and any bits are valid vectors.
        let mut places = unsafe { data.every::<Parities<V>>(tile, stride, layout.orders[tile]) };
        if let Some(rings) = &tables.straight {
            let mut spectra = rings.spectra::<V>(&plan.fourier, tile, fourier)?;
            let suspect = spectra.load(&map);
            for (m, place) in places.enumerate() {
                *place = Parities::of(spectra.take(m), cosines);
            }
            return Ok(suspect);
        }
        let mut modes = Modes::new(modes, layout, tile..tile + 1, &plan.all_orders, 1)?;
        let (rings, direction) =
            (RingPlaces::Map(&plan.grid), Direction::ToModes { maps: &[map], weighted: true });
        let mut suspect = false;
        for mut rows in modes.rows() {
            // SAFETY: the map is only read.
            suspect |= unsafe {
                plan.fourier.transform::<V>(layout, &mut rows, rings, &direction, fourier)
            }?;
        }
        for mut group in modes.column_groups(0..layout.orders[tile], layout.orders[tile]) {
            for (m, place) in places.by_ref().enumerate() {
                let mut column = group.column(m);
                let found: [Mode<V>; TILE] =
                    std::array::from_fn(|half| *column.mode(TILE * tile + half, 0));
                *place = Parities::of(found, cosines);
            }
        }
        Ok(suspect)
    }
}

struct ToCoefficients<'a> {
    layout: &'a Layout,
    tables: &'a Tables,
    orders: Range<usize>,
    data: &'a [f64],
    alm: &'a Output<'a>,
    scratch: &'a mut Scratch,
}

impl Kernel for ToCoefficients<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run<V: Vector>(self) -> Result<()> {
        let Self { layout, tables: Tables { legendre: table, .. }, orders, data, alm, scratch } =
            self;
        scratch.terms.ensure(table.term_count(), "the sums over the rings")?;
        let (data, totals) = (bytemuck::cast_slice(data), scratch.terms.view_mut());
        table.project::<V>(orders.clone(), data, stride(layout), totals);
        // SAFETY: the analysis borrows the array alone, and gives each order to one task.
        in_its_precision!(Output, alm, |values| unsafe { table.to_values(orders, totals, values) });
        Ok(())
    }
}
