//! A whole pass: from coefficients to the modes of each block, or back, or both.

use super::arrays::{Input, Output};
use super::columns::Coefficients;
use super::interpolation::Interpolation;
use super::pass::{Block, Pass};
use crate::Result;
use std::ops::Range;

/// Where some orders of a pass go.
pub(super) struct Target<'a> {
    pub positions: Range<usize>,
    pub coefficients: Coefficients<Output<'a>>,
    /// Whether to add to what is there.
    pub add: bool,
}

impl Pass<'_> {
    /// For each block of `tiles`: loads its modes from `source` if there is one, runs `work`, and
    /// sums the modes into the `targets`.
    pub fn run(
        self,
        tiles: Range<usize>,
        source: Option<&Coefficients<Input>>,
        targets: &mut [Target],
        mut work: impl FnMut(&mut Block) -> Result<()>,
    ) -> Result<()> {
        let (plan, all) = (self.plan, self.orders.all());
        let is_whole = tiles.len() == plan.layout.tile_count() && all.len() == plan.lmax + 1;
        let interpolation = if is_whole { plan.interpolation()? } else { None };
        let own = interpolation.map_or(0, Interpolation::count)..all.end;

        let with_room = |is_needed: bool| {
            interpolation.filter(|_| is_needed).map(|way| (way, way.plan.modes.lease()))
        };
        let (mut there, mut back) = (with_room(source.is_some()), with_room(!targets.is_empty()));
        let [mut there, mut back] = [&mut there, &mut back].map(|room| {
            room.as_mut().map(|(way, storage)| way.block(self, storage).map(|few| (*way, few)))
        });
        let (mut there, mut back) = (there.take().transpose()?, back.take().transpose()?);

        if let (Some(source), Some((_, few))) = (source, &mut there) {
            few.load_coefficients(0..own.start, source)?;
        }
        self.for_each_block(tiles, |block| {
            if interpolation.is_some() {
                // Most of the work is on the few rings, and those report it.
                block.share = None;
            }
            source.map_or(Ok(()), |source| block.load_coefficients(own.clone(), source))?;
            there.as_mut().map_or(Ok(()), |(way, few)| way.interpolate(few, block))?;
            work(block)?;
            back.as_mut().map_or(Ok(()), |(way, few)| way.collect(few, block))?;
            store(block, own.clone(), targets)
        })?;
        back.map_or(Ok(()), |(_, mut few)| store(&mut few, 0..own.start, targets))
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

#[cfg(test)]
mod tests {
    use crate::simd::InstructionSet;
    use crate::{Alm, Complex64, Fields, Grid, GridKind, Plan, PlanOptions};

    /// Interpolation, gridding and the tables of a small plan, in the loops of AVX-512.
    #[test]
    fn eight_lanes_take_the_shortcuts_as_this_cpu_does() {
        for (lmax, nx, np) in [(199, 1501, 401), (40, 41, 81), (200, 201, 402)] {
            let grid = Grid::gauss(GridKind::N, nx, np, 0).unwrap();
            let mut sky = Fields::temperature(Alm::zeros(lmax).unwrap());
            for (k, value) in sky.iter_mut().flat_map(Alm::values_mut).enumerate() {
                *value = Complex64::cis((k * k) as f64);
            }
            let [wide, own] =
                [InstructionSet::WIDE, InstructionSet::select().unwrap()].map(|set| {
                    let plan = Plan::on(set, &grid, lmax, PlanOptions::default()).unwrap();
                    assert_eq!(plan.interpolation().unwrap().is_some(), nx > 1000);
                    let run = || {
                        let maps = plan.to_maps::<f64>(&sky).unwrap();
                        let back = plan.to_coefficients(&maps).unwrap().t.unwrap();
                        [maps.t.unwrap().values(), bytemuck::cast_slice(back.values())].concat()
                    };
                    let first = run();
                    assert!(run() == first);
                    first
                });
            assert!(wide.iter().zip(own).all(|(a, b)| (a - b).abs() < 1e-10), "{grid}");
        }
    }
}
