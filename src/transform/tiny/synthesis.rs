//! One tile at a time from the coefficients to the pixels, so that its modes never leave a core.

use super::Tables;
use crate::simd::{Kernel, Vector};
use crate::transform::Plan;
use crate::transform::arrays::{Input, Output, in_its_precision, is_suspect, sum_of_squares};
use crate::transform::fourier::{Direction, RingPlaces};
use crate::transform::modes::Modes;
use crate::transform::pass::Scratch;
use crate::{Error, ErrorKind, Result};

impl Tables {
    /// Tells whether it has done the synthesis. If not, `map` is as it was.
    pub fn synthesize(&self, plan: &Plan, alm: Input, map: &mut Output) -> Result<bool> {
        let (set, map) = (plan.instruction_set, &*map);
        // Each thread makes all the terms, which is quicker than fetching half from another core.
        let outcome = plan.share_out_after(
            0..plan.layout.tile_count(),
            |scratch| set.run(Terms { tables: self, alm, scratch }),
            |scratch, tile| set.run(ToPixels { plan, tables: self, tile, map, scratch }),
        );
        match outcome {
            Err(error) if error.kind() == ErrorKind::BadValue => Ok(false),
            outcome => outcome.map(|()| true),
        }
    }
}

struct Terms<'a> {
    tables: &'a Tables,
    alm: Input<'a>,
    scratch: &'a mut Scratch,
}

impl Kernel for Terms<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run<V: Vector>(self) -> Result<()> {
        let (table, terms) = (&self.tables.legendre, &mut self.scratch.terms);
        terms.ensure(table.term_count(), "the sums over l")?;
        in_its_precision!(Input, self.alm, |values| {
            if is_suspect(sum_of_squares::<V, _>(values)) {
                return Err(Error::new(ErrorKind::BadValue, "a coefficient may be missing"));
            }
            table.to_terms(values, terms.view_mut())
        });
        Ok(())
    }
}

struct ToPixels<'a> {
    plan: &'a Plan,
    tables: &'a Tables,
    tile: usize,
    map: &'a Output<'a>,
    scratch: &'a mut Scratch,
}

impl Kernel for ToPixels<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run<V: Vector>(self) -> Result<()> {
        let Self { plan, tables, tile, map, scratch: Scratch { terms, modes, fourier, .. } } = self;
        let (layout, orders) = (&plan.layout, plan.layout.orders[tile]);
        let mut sums = tables.legendre.tile::<V>(&plan.legendre, tile, terms.view());
        if let Some(rings) = &tables.straight {
            let mut spectra = rings.spectra::<V>(&plan.fourier, tile, fourier)?;
            for m in 0..orders {
                spectra.put(m, sums.next_modes());
            }
            // SAFETY: the synthesis borrows the map alone, and gives each tile to one task.
            unsafe { spectra.store(orders, map) };
            return Ok(());
        }
        let mut modes = Modes::new(modes, layout, tile..tile + 1, &plan.all_orders, 1)?;
        for mut group in modes.column_groups(0..orders, orders) {
            for m in 0..orders {
                let (mut column, found) = (group.column(m), sums.next_modes());
                column.each::<V>(0).zip(found).for_each(|(place, mode)| *place = mode);
            }
        }
        let (places, direction) =
            (RingPlaces::Map(&plan.grid), Direction::ToPixels(std::slice::from_ref(map)));
        for mut rows in modes.rows() {
            // SAFETY: as above.
            unsafe { plan.fourier.transform::<V>(layout, &mut rows, places, &direction, fourier) }?;
        }
        Ok(())
    }
}
