//! One tile on its way through the [fused flow](super::fused).

use super::Pass;
use super::block::scale_polarization;
use crate::Result;
use crate::simd::Vector;
use crate::transform::Plan;
use crate::transform::arrays::columns::{Coefficients, GROUP};
use crate::transform::arrays::{Input, Shared};
use crate::transform::fourier::{Direction, Pixels, RingPlaces};
use crate::transform::lanes::folding::Folding;
use crate::transform::lanes::modes::{Mode, Modes, Rows};
use crate::transform::legendre::{Parities, Table};
use crate::transform::plan::Scratch;
use crate::transform::route::Flow;
use bytemuck::{cast_slice, cast_slice_mut};

/// What is done to the modes of a tile.
#[derive(Clone, Copy)]
pub(in crate::transform) enum Middle<'a> {
    /// With the factors of the modes of Q and of U.
    Fourier(RingPlaces<'a>, &'a Direction<'a>, [f64; 2]),
    Fold(&'a Folding<'a>),
}

pub(super) struct Tile<'a> {
    pub pass: Pass<'a>,
    pub index: usize,
    /// Where the modes come from. The thread has made their terms.
    pub source: Option<(&'a Coefficients<'a, Input<'a>>, &'a Table)>,
    /// Where they go: as [`Parities`], and if the tile is a polar one, also as they are.
    pub data: Option<&'a Shared<'a, f64>>,
    pub polar: Option<[Rows<'a>; 2]>,
}

impl Tile<'_> {
    /// Tells whether a pixel that was read may be missing.
    #[inline(always)]
    pub fn run<V: Vector>(mut self, middle: Middle, scratch: &mut Scratch) -> Result<bool> {
        let Pass { plan: Plan { layout, fourier, route, .. }, shape, orders, .. } = self.pass;
        if let Middle::Fourier(rings, direction, factors) = middle
            && route.repeated_flow == (Flow::Fused { is_straight: true })
            && (shape.spins == 0 || (factors == [1.0; 2] && self.polar_orders() == 0))
        {
            let mut suspect = false;
            for field in 0..shape.fields() {
                suspect |= match field < shape.scalars {
                    true => self.run_straight::<V, true>(field, rings, direction, scratch)?,
                    false => self.run_straight::<V, false>(field, rings, direction, scratch)?,
                };
            }
            return Ok(suspect);
        }
        let (mut room, tiles) = (std::mem::take(&mut scratch.modes), self.index..self.index + 1);
        let (mut modes, mut suspect) =
            (Modes::new(&mut room, layout, tiles, orders, shape.fields())?, false);
        self.synthesize::<V>(&mut modes, scratch)?;
        for mut rows in modes.rows() {
            match middle {
                Middle::Fold(folding) => {
                    folding.apply::<V>(layout, &mut rows, shape.fields(), &mut scratch.bins)?
                }
                Middle::Fourier(rings, direction, factors) => {
                    if self.source.is_some() {
                        scale_polarization(shape, &mut rows, factors);
                    }
                    // SAFETY: the pass has the maps alone, and gives each tile to one task.
                    suspect |= unsafe {
                        fourier.transform::<V>(
                            layout,
                            &mut rows,
                            rings,
                            direction,
                            &mut scratch.fourier,
                        )
                    }?;
                    if self.data.is_some() {
                        scale_polarization(shape, &mut rows, factors);
                    }
                }
            }
        }
        self.keep::<V>(&mut modes);
        scratch.modes = room;
        Ok(suspect)
    }

    /// How many orders take the recursion of the spin here.
    #[inline(always)]
    fn polar_orders(&self) -> usize {
        let (Plan { layout, route, .. }, tile) = (self.pass.plan, self.index);
        match tile.checked_sub(route.sums.first_polar_tile).filter(|_| self.pass.shape.spins > 0) {
            None => 0,
            Some(0) => layout.orders[tile].min(route.sums.polar_orders),
            Some(_) => layout.orders[tile],
        }
    }

    /// The sums write straight into the FFT, or read straight from it.
    #[inline(always)]
    fn run_straight<V: Vector, const IS_SCALAR: bool>(
        &self,
        field: usize,
        rings: RingPlaces,
        direction: &Direction,
        scratch: &mut Scratch,
    ) -> Result<bool> {
        let (Plan { layout, legendre, fourier, .. }, tile) = (self.pass.plan, self.index);
        let (orders, factors) = (layout.orders[tile], legendre.factors::<V>(tile, IS_SCALAR, 0));
        let mut spectra = fourier.spectra::<V>(layout, tile, &mut scratch.fourier)?;
        match (direction, self.source) {
            (&Direction::ToPixels(Pixels { maps, adds }), Some((_, table))) => {
                let mut sums = table.tile::<V>(tile, field, scratch.terms.view());
                for m in 0..orders {
                    spectra.put(m, sums.next_modes(factors));
                }
                // SAFETY: the pass has the maps alone, and gives each tile to one task.
                unsafe { spectra.store(orders, rings, (&maps[field], adds)) };
                Ok(false)
            }
            (&Direction::ToModes { maps, weights }, _) => {
                let suspect = spectra.load(rings, &maps[field], weights);
                // SAFETY: no other places are in use.
                for (m, place) in unsafe { self.places(field) }.enumerate() {
                    *place = Parities::of(spectra.take(m), factors);
                }
                Ok(suspect)
            }
            _ => unreachable!("a synthesis has coefficients"),
        }
    }

    /// Fills `modes`, if the pass has a source.
    #[inline(always)]
    fn synthesize<V: Vector>(&self, modes: &mut Modes, scratch: &mut Scratch) -> Result<()> {
        let Some((source, table)) = self.source else { return Ok(()) };
        let (pass @ Pass { plan, shape, .. }, tile, polar) =
            (self.pass, self.index, self.polar_orders());
        for [mut first, mut second] in modes.tile_rows() {
            for field in 0..shape.fields() {
                let mut sums = table.tile::<V>(tile, field, scratch.terms.view());
                let factors = self.factors::<V>(field);
                let first: &mut [Mode<V>] = cast_slice_mut(first.field(field));
                for (m, (first, second)) in
                    first.iter_mut().zip(cast_slice_mut(second.field(field))).enumerate()
                {
                    [*first, *second] = sums.next_modes(factors[usize::from(m >= polar)]);
                }
            }
        }
        for mut group in modes.column_groups(0..polar, GROUP) {
            pass.gather::<V>(source, group.positions(), &mut scratch.columns)?;
            for (member, m) in group.positions().enumerate() {
                let job = &mut pass.job(m, scratch.columns.of_member(member), &mut group);
                plan.legendre.finish_synthesis::<V>(job, &mut scratch.legendre)?;
            }
        }
        Ok(())
    }

    /// Hands `modes` on, if the pass has targets.
    #[inline(always)]
    fn keep<V: Vector>(&mut self, modes: &mut Modes) {
        let (shape, polar) = (self.pass.shape, self.polar_orders());
        for mut rows in modes.tile_rows().filter(|_| self.data.is_some()) {
            for field in 0..shape.fields() {
                let (factors, [first, second]) = (self.factors::<V>(field), &mut rows);
                let both: [&[Mode<V>]; 2] =
                    [cast_slice(first.field(field)), cast_slice(second.field(field))];
                // SAFETY: no other places are in use.
                for (m, place) in unsafe { self.places(field) }.enumerate() {
                    *place =
                        Parities::of([both[0][m], both[1][m]], factors[usize::from(m >= polar)]);
                }
                for (to, from) in
                    self.polar.iter_mut().flatten().zip(both).filter(|_| field >= shape.scalars)
                {
                    cast_slice_mut(to.field(field))[..polar].copy_from_slice(&from[..polar]);
                }
            }
        }
    }

    /// Those of a field for the polar orders, and for the others.
    #[inline(always)]
    fn factors<V: Vector>(&self, field: usize) -> [[(V, V); 2]; 2] {
        let (legendre, is_scalar) = (&self.pass.plan.legendre, field < self.pass.shape.scalars);
        [
            legendre.factors(self.index, is_scalar, 0),
            legendre.factors(self.index, is_scalar, self.polar_orders()),
        ]
    }

    /// The tile's place among the data of a field, for each order. The pass must have targets.
    ///
    /// # Safety
    /// No earlier result of this for the field may be in use.
    #[inline(always)]
    unsafe fn places<V: Vector>(&self, field: usize) -> impl Iterator<Item = &mut Parities<V>> {
        let (Pass { plan, shape, .. }, distance) = (self.pass, self.pass.distance());
        let (first, count) = (field * distance + self.index, plan.layout.orders[self.index]);
        // SAFETY: the pass borrows the data alone, and gives each tile to one task. They start on a
        // cache line, and any bits are valid vectors.
        unsafe {
            self.data.expect("an analysis has data").every(first, shape.fields() * distance, count)
        }
    }
}
