//! The one pipeline that runs a route: coefficients ↔ the modes of each block ↔ pixels.

mod block;
mod fused;
mod meridians;
mod modes;
mod tile;

pub(super) use block::Block;

use super::Plan;
use super::arrays::columns::{Coefficients, GROUP, Orders, groups};
use super::arrays::{Input, Output, Shape};
use super::fourier::{Direction, Pixels, Reweighing, RingPlaces};
use super::lanes::folding::Folding;
use super::lanes::layout::Weights;
use super::lanes::modes::Modes;
use super::plan::Scratch;
use super::route::Flow;
use crate::Result;
use crate::simd::Aligned;
use std::ops::Range;
use tile::Middle;

/// Some fields and orders on their way through a plan.
#[derive(Clone, Copy)]
pub(super) struct Pass<'a> {
    pub plan: &'a Plan,
    pub shape: Shape,
    pub orders: &'a Orders,
    /// Whether single precision is enough.
    pub is_single: bool,
}

/// Where some orders of a pass go.
pub(super) struct Target<'a> {
    pub positions: Range<usize>,
    pub coefficients: Coefficients<'a, Output<'a>>,
    /// Whether to add to what is there.
    pub add: bool,
}

/// The maps that a pass sums, and how.
#[derive(Clone, Copy)]
pub(super) struct Quadrature<'a> {
    pub maps: &'a [Input<'a>],
    pub rings: RingPlaces<'a>,
    /// Without them, the pass is the transpose of synthesis.
    pub weights: Option<Weights<'a>>,
    /// If there is one, the `weights` are its own.
    pub reweighing: Option<&'a Reweighing>,
    pub nyquist: Option<f64>,
    /// Looks for a missing pixel, once there may be one.
    pub check: &'a (dyn Fn() -> Result<()> + Sync),
}

impl Pass<'_> {
    /// From all coefficients to all pixels. The pass must have the maps to itself.
    pub fn synthesize(
        self,
        flow: Flow,
        source: &Coefficients<Input>,
        (rings, weights): (RingPlaces, Option<&[f64]>),
        pixels: Pixels,
    ) -> Result<()> {
        let (direction, signs) = (&Direction::ToPixels(pixels), self.plan.signs.map_factors());
        if flow != Flow::Staged {
            let middle = Middle::Fourier(rings, direction, signs);
            return self.run_fused(Some(source), middle, &|| Ok(()), &mut []);
        }
        self.run(0..self.plan.layout.tile_count(), Some(source), None, &mut [], |block| {
            block.scale_polarization(signs)?;
            weights.map_or(Ok(()), |weights| block.weigh(weights))?;
            match rings.of_modes() {
                Some(places) => block.store_modes(places, pixels),
                None => block.fourier(rings, direction).map(drop),
            }
        })
    }

    /// One pass from all pixels to all coefficients.
    pub fn analyze(self, flow: Flow, from: Quadrature, targets: &mut [Target]) -> Result<()> {
        let Quadrature { maps, rings, weights, reweighing, nyquist, check } = from;
        let (direction, signs) =
            (&Direction::ToModes { maps, weights }, self.plan.signs.map_factors());
        let is_transpose = matches!(weights, None | Some(Weights::OfPixels(_)));
        let signs = if is_transpose { signs } else { signs.map(f64::recip) };
        if flow != Flow::Staged {
            return self.run_fused(None, Middle::Fourier(rings, direction, signs), check, targets);
        }
        self.run(0..self.plan.layout.tile_count(), None, reweighing, targets, |block| {
            if let Some(places) = rings.of_modes() {
                block.load_modes(places, maps)?;
                if let Some(Weights::OfPixels(weights)) = weights {
                    block.weigh(weights)?;
                }
            } else if block.fourier(rings, direction)? {
                check()?;
            }
            block.scale_polarization(signs)?;
            nyquist.map_or(Ok(()), |nyquist| block.cut_at_nyquist(nyquist))
        })
    }

    /// Analysis after synthesis on some tiles, by way of their modes alone.
    pub fn round_trip(
        self,
        tiles: Range<usize>,
        source: &Coefficients<Input>,
        folding: Folding,
        targets: &mut [Target],
    ) -> Result<()> {
        let is_whole = tiles.len() == self.plan.layout.tile_count()
            && self.orders.all() == self.plan.all_orders.all();
        match self.plan.flow(self.shape, is_whole) {
            Flow::Staged => {
                self.run(tiles, Some(source), None, targets, |block| block.fold(folding))
            }
            _ => self.run_fused(Some(source), Middle::Fold(&folding), &|| Ok(()), targets),
        }
    }

    /// For each block of `tiles`: loads its modes from `source` if there is one, runs `work`, and
    /// sums the modes into the `targets`. Orders that are to be reweighed wait for the last block.
    /// The orders must be the lowest, without a gap.
    fn run(
        self,
        tiles: Range<usize>,
        source: Option<&Coefficients<Input>>,
        reweighing: Option<&Reweighing>,
        targets: &mut [Target],
        mut work: impl FnMut(&mut Block) -> Result<()>,
    ) -> Result<()> {
        let (plan, all) = (self.plan, self.orders.all());
        let interpolation =
            if tiles.len() == plan.layout.tile_count() { plan.interpolation()? } else { None };
        let own =
            interpolation.map_or(0, |few| few.plan.all_orders.all().end.min(all.end))..all.end;
        let waiting = reweighing.map_or(0, |tables| tables.orders);

        // The modes on the few rings, on their way there and back, and those that wait.
        let mut rooms = [source.is_some(), !targets.is_empty()].map(|is_needed| {
            interpolation.filter(|_| is_needed).map(|few| (few, few.plan.modes[0].lease()))
        });
        let [there, back] = rooms.each_mut().map(|room| {
            room.as_mut().map(|(few, room)| few.block(self, room).map(|block| (*few, block)))
        });
        let (mut there, mut back) = (there.transpose()?, back.transpose()?);
        let mut room = reweighing.map(|_| plan.modes[1].lease());
        let mut held = room.as_mut().map(|room| self.whole_modes(waiting, room)).transpose()?;

        if let (Some(source), Some((_, few))) = (source, &mut there) {
            few.load_coefficients(0..own.start, source)?;
        }
        let mut sum = |block: &mut Block, orders: Range<usize>| {
            if let Some((tables, few)) = &mut back {
                tables.run::<true>(few, block, orders.start..orders.end.min(own.start))?;
            }
            store(block, orders.start.max(own.start)..orders.end, targets)
        };
        self.for_each_block(tiles, |block| {
            // Most of the work is on the few rings if there are any, and then those report it.
            block.share.take_if(|_| interpolation.is_some());
            source.map_or(Ok(()), |source| block.load_coefficients(own.clone(), source))?;
            there
                .as_mut()
                .map_or(Ok(()), |(tables, few)| tables.run::<false>(few, block, 0..own.start))?;
            work(block)?;
            held.as_mut().map_or(Ok(()), |held| block.copy_to(held))?;
            sum(block, waiting..all.end)
        })?;
        if let Some((tables, held)) = reweighing.zip(held.as_mut()) {
            self.reweigh(tables, held)?;
            for tiles in plan.layout.blocks(0..plan.layout.tile_count()) {
                let (is_first, modes) = (tiles.start == 0, held.part(tiles)?);
                // The others have reported all progress, if there are any.
                let share = (waiting == all.end).then_some(0.0..1.0);
                sum(&mut Block { pass: self, modes, is_first, share }, 0..waiting)?;
            }
        }
        back.map_or(Ok(()), |(_, mut few)| store(&mut few, 0..own.start, targets))
    }

    /// Runs `work` on one block after another, so that modes never take a large map's memory.
    pub fn for_each_block(
        self,
        tiles: Range<usize>,
        mut work: impl FnMut(&mut Block) -> Result<()>,
    ) -> Result<()> {
        let (layout, mut room) = (&self.plan.layout, self.plan.modes[0].lease());
        let (is_whole, count) = (tiles.len() == layout.tile_count(), self.plan.route.blocks as f64);
        for (index, tiles) in layout.blocks(tiles).enumerate() {
            let modes = Modes::new(&mut room, layout, tiles, self.orders, self.shape.fields())?;
            let share = is_whole.then(|| index as f64 / count..(index + 1) as f64 / count);
            work(&mut Block { pass: self, modes, is_first: index == 0, share })?;
        }
        Ok(())
    }

    /// Room for the lowest orders on all rings.
    fn whole_modes<'a>(self, orders: usize, room: &'a mut Aligned) -> Result<Modes<'a>> {
        let (layout, orders) = (&self.plan.layout, Orders::new(self.plan.lmax(), 0..orders)?);
        Modes::new(room, layout, 0..layout.tile_count(), &orders, self.shape.fields())
    }

    /// Moves the orders of `target` there from `source`.
    pub fn copy(self, source: &Coefficients<Input>, target: &mut Target) -> Result<()> {
        let (Target { positions, coefficients, add }, orders) = (&*target, self.orders);
        self.plan.share_out(groups(positions.clone(), GROUP), |Scratch { columns, .. }, group| {
            columns.ensure(self.plan.lmax(), self.shape.fields())?;
            columns.gather(source, orders, group.clone());
            // SAFETY: the copy borrows `target` alone, and gives each group to one task.
            unsafe { columns.scatter(coefficients, orders, group, *add) };
            Ok(())
        })
    }
}

/// Stores those of a block's orders that are among `positions`.
fn store(block: &mut Block, positions: Range<usize>, targets: &mut [Target]) -> Result<()> {
    for Target { positions: wanted, coefficients, add } in targets {
        let both = wanted.start.max(positions.start)..wanted.end.min(positions.end);
        if !both.is_empty() {
            block.store_coefficients(both, coefficients, *add || !block.is_first)?;
        }
    }
    Ok(())
}
