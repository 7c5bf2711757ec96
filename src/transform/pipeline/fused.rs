//! The flow of T on a small plan, which keeps its Legendre functions. It has the bits of the stages.
//!
//! Synthesis takes one tile at a time from the coefficients to the pixels, so that its modes never
//! leave a core. Analysis goes from the pixels of each tile to the data of each order, and from those
//! to the coefficients.

use super::{Quadrature, Target};
use crate::fork::get_or_make;
use crate::simd::{Vector, with_vectors};
use crate::transform::Plan;
use crate::transform::arrays::columns::{Coefficients, GROUP, LEAD};
use crate::transform::arrays::{Input, Shared};
use crate::transform::fourier::{Direction, Pixels, RingPlaces};
use crate::transform::lanes::layout::TILE;
use crate::transform::lanes::modes::Modes;
use crate::transform::legendre::{Parities, Table};
use crate::transform::plan::Scratch;
use crate::{Order, Result};
use std::sync::atomic::{AtomicBool, Ordering};

/// What the tasks of one transform share.
#[derive(Clone, Copy)]
pub(super) struct Fused<'a> {
    plan: &'a Plan,
    table: &'a Table,
    is_straight: bool,
}

impl<'a> Fused<'a> {
    pub fn new(plan: &'a Plan, is_straight: bool, is_analysis: bool) -> Result<Self> {
        let table = get_or_make(&plan.fused[usize::from(is_analysis)], || {
            let (Plan { legendre, layout, .. }, room) = (plan, &mut plan.scratch.lease().legendre);
            room.ensure(plan.lmax(), layout.lanes, 1)?;
            with_vectors!(plan.instruction_set, |V| Table::new::<V>(
                legendre,
                layout,
                plan.request.mmax,
                is_analysis,
                room
            ))
        })?;
        Ok(Self { plan, table, is_straight })
    }

    pub fn synthesize(
        self,
        source: &Coefficients<Input>,
        rings: RingPlaces,
        pixels: Pixels,
    ) -> Result<()> {
        let set = self.plan.instruction_set;
        // Each thread makes all the terms, which is quicker than fetching half from another core.
        self.plan.share_out_after(
            0..self.plan.layout.tile_count(),
            |scratch| with_vectors!(set, |V| self.write_terms::<V>(source, scratch)),
            |scratch, tile| {
                with_vectors!(set, |V| self.write_tile::<V>(tile, rings, pixels, scratch))
            },
        )
    }

    #[inline(always)]
    fn write_terms<V: Vector>(
        self,
        source: &Coefficients<Input>,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let (orders, Scratch { columns, terms, .. }) = (&self.plan.all_orders, scratch);
        terms.ensure(self.table.term_count(), "the sums over l")?;
        columns.ensure(self.plan.lmax(), 1)?;
        let (plain, terms) = (source.plain::<V>().unwrap_or_default(), terms.view_mut());
        for first in orders.all().step_by(GROUP) {
            let group = first..orders.all().end.min(first + GROUP);
            // A plain, packed array serves as the columns, but for m = 0 and near its end.
            let is_inside = first > 0 && orders.packed(group.clone()).end + 4 < plain.len();
            let is_in_place = is_inside && source.order == Order::Healpix;
            if plain.is_empty() {
                columns.gather_checked::<V>(source, orders, group.clone())?;
            } else if !is_in_place {
                columns.gather(source, orders, group.clone());
            }
            for m in group {
                let column = match is_in_place {
                    true => &plain[orders.packed(m..m).start - LEAD..],
                    false => columns.of_member(m - first).0,
                };
                self.table.write_terms::<V>(m, column, terms);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn write_tile<V: Vector>(
        self,
        tile: usize,
        rings: RingPlaces,
        pixels: Pixels,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let (Plan { layout, legendre, fourier, .. }, room) = (self.plan, &mut scratch.fourier);
        let (mut sums, orders) =
            (self.table.tile::<V>(legendre, tile, scratch.terms.view()), layout.orders[tile]);
        if self.is_straight {
            let mut spectra = fourier.spectra::<V>(layout, tile, room)?;
            for m in 0..orders {
                spectra.put(m, sums.next_modes());
            }
            // SAFETY: the synthesis has the map alone, and gives each tile to one task.
            unsafe { spectra.store(orders, rings, pixels) };
            return Ok(());
        }
        let mut modes =
            Modes::new(&mut scratch.modes, layout, tile..tile + 1, &self.plan.all_orders, 1)?;
        for mut group in modes.column_groups(0..orders, orders) {
            for m in 0..orders {
                let (mut column, [first, second]) = (group.column(m), sums.next_modes());
                *column.mode(TILE * tile, 0) = first;
                *column.mode(TILE * tile + 1, 0) = second;
            }
        }
        for mut rows in modes.rows() {
            // SAFETY: as above.
            unsafe {
                fourier.transform::<V>(layout, &mut rows, rings, &Direction::ToPixels(pixels), room)
            }?;
        }
        Ok(())
    }

    pub fn analyze(self, from: Quadrature, targets: &mut [Target]) -> Result<()> {
        let (Self { plan, table, .. }, suspect) = (self, AtomicBool::new(false));
        let (set, mut room) = (plan.instruction_set, plan.modes[0].lease());
        let size = plan.all_orders.all().len() * self.stride() * TILE * 4 * plan.layout.lanes;
        room.ensure(size, "the ring modes")?;
        let data = &Shared::new(&mut room[..size]);
        plan.share_out(0..plan.layout.tile_count(), |scratch, tile| {
            if with_vectors!(set, |V| self.read_tile::<V>(tile, from, data, scratch))? {
                suspect.store(true, Ordering::Relaxed);
            }
            Ok(())
        })?;
        if suspect.into_inner() {
            (from.check)()?;
        }
        targets.iter().try_for_each(|Target { positions, coefficients, add }| {
            plan.share_out(
                positions.clone().step_by(GROUP),
                |Scratch { columns, terms, .. }, first| {
                    terms.ensure(table.term_count(), "the sums over the rings")?;
                    columns.ensure(plan.lmax(), 1)?;
                    with_vectors!(set, |V| {
                        let (data, totals) =
                            (bytemuck::cast_slice(&room[..size]), terms.view_mut());
                        let group = first..positions.end.min(first + GROUP);
                        for m in group.clone() {
                            let column = columns.of_member(m - first).0;
                            table.project::<V>(m, &data[m * self.stride()..], totals, column);
                        }
                        // SAFETY: the analysis borrows the targets alone, and gives each order to one task.
                        unsafe { columns.scatter(coefficients, &plan.all_orders, group, *add) };
                        Ok(())
                    })
                },
            )
        })
    }

    /// The [`Parities`] from one order to the next. It is odd, so that those of a tile fall in
    /// different sets of the cache.
    fn stride(self) -> usize {
        self.plan.layout.tile_count() | 1
    }

    /// Writes a tile's [`Parities`] into `data`, and tells whether a pixel may be missing.
    #[inline(always)]
    fn read_tile<V: Vector>(
        self,
        tile: usize,
        from: Quadrature,
        data: &Shared<f64>,
        scratch: &mut Scratch,
    ) -> Result<bool> {
        let (Plan { layout, legendre, fourier, .. }, room) = (self.plan, &mut scratch.fourier);
        let Quadrature { maps, rings, weights, .. } = from;
        let (orders, cosines) = (layout.orders[tile], legendre.cosines::<V>(tile));
        // SAFETY: the analysis borrows the data alone, and gives each tile to one task. They start
        // on a cache line, and any bits are valid vectors.
        let mut places = unsafe { data.every::<Parities<V>>(tile, self.stride(), orders) };
        if self.is_straight {
            let mut spectra = fourier.spectra::<V>(layout, tile, room)?;
            let suspect = spectra.load(rings, &maps[0], weights);
            for (m, place) in places.enumerate() {
                *place = Parities::of(spectra.take(m), cosines);
            }
            return Ok(suspect);
        }
        let mut modes =
            Modes::new(&mut scratch.modes, layout, tile..tile + 1, &self.plan.all_orders, 1)?;
        let (direction, mut suspect) = (Direction::ToModes { maps, weights }, false);
        for mut rows in modes.rows() {
            // SAFETY: the map is only read.
            suspect |=
                unsafe { fourier.transform::<V>(layout, &mut rows, rings, &direction, room) }?;
        }
        for mut group in modes.column_groups(0..orders, orders) {
            for (m, place) in places.by_ref().enumerate() {
                let mut column = group.column(m);
                let found = [*column.mode(TILE * tile, 0), *column.mode(TILE * tile + 1, 0)];
                *place = Parities::of(found, cosines);
            }
        }
        Ok(suspect)
    }
}
