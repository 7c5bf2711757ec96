//! The stages on one block of tiles, each shared between threads.

use super::Pass;
use crate::simd::{Vector, with_vectors};
use crate::sky::conventions;
use crate::transform::arrays::columns::{Coefficients, Columns, GROUP};
use crate::transform::arrays::{Input, Output, Shape};
use crate::transform::butterfly;
use crate::transform::fourier::{Direction, RingPlaces};
use crate::transform::lanes::folding::{Folding, cut_at_nyquist};
use crate::transform::lanes::modes::{ColumnGroup, Modes, Rows};
use crate::transform::legendre::Job;
use crate::transform::plan::Scratch;
use crate::{Complex64, Result};
use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// A block of tiles, with room for its modes.
pub(in crate::transform) struct Block<'a> {
    pub pass: Pass<'a>,
    pub modes: Modes<'a>,
    pub is_first: bool,
    /// The part of the pass that this block is, if progress is reported.
    pub share: Option<Range<f64>>,
}

#[derive(Clone, Copy)]
enum Way<'a> {
    FromCoefficients(&'a Coefficients<'a, Input<'a>>),
    /// With whether to add.
    ToCoefficients(&'a Coefficients<'a, Output<'a>>, bool),
}

impl Block<'_> {
    /// Overwrites the modes of the orders at `positions`.
    pub fn load_coefficients(
        &mut self,
        positions: Range<usize>,
        source: &Coefficients<Input>,
    ) -> Result<()> {
        self.legendre(positions, Way::FromCoefficients(source))
    }

    /// Writes the orders at `positions`, or adds to them.
    pub fn store_coefficients(
        &mut self,
        positions: Range<usize>,
        target: &mut Coefficients<Output>,
        add: bool,
    ) -> Result<()> {
        self.legendre(positions, Way::ToCoefficients(target, add))
    }

    fn legendre(&mut self, mut positions: Range<usize>, way: Way) -> Result<()> {
        let (pass @ Pass { plan, orders, .. }, tiles) = (self.pass, self.modes.tiles());
        let reached = orders.count_below(plan.layout.orders[tiles.start]);
        if !matches!(way, Way::ToCoefficients(_, false)) {
            positions.end = positions.end.min(reached).max(positions.start);
        }
        let progress = plan.progress.as_ref().zip(self.share.clone());
        let (done, total) = (AtomicUsize::new(0), orders.packed(0..positions.end).len());
        done.store(orders.packed(0..positions.start).len(), Ordering::Relaxed);
        plan.share_out(self.modes.column_groups(positions, GROUP), |scratch, group| {
            let size = orders.packed(group.positions()).len();
            with_vectors!(plan.instruction_set, |V| sum_group::<V>(pass, way, group, scratch))?;
            if let Some((report, share)) = &progress {
                let part = (done.fetch_add(size, Ordering::Relaxed) + size) as f64 / total as f64;
                report(share.start + (share.end - share.start) * part);
            }
            Ok(())
        })
    }

    /// Tells whether a pixel that was read may be missing. Maps that are written must be the
    /// stage's alone.
    pub fn fourier(&mut self, places: RingPlaces, direction: &Direction) -> Result<bool> {
        let (plan, suspect) = (self.pass.plan, AtomicBool::new(false));
        self.for_each_vector(|mut rows, Scratch { fourier, .. }| {
            // SAFETY: the stage has the maps alone and gives each vector to one task, and a ring is
            // in one vector only.
            let is_suspect = with_vectors!(plan.instruction_set, |V| unsafe {
                plan.fourier.transform::<V>(&plan.layout, &mut rows, places, direction, fourier)
            })?;
            if is_suspect {
                suspect.store(true, Ordering::Relaxed);
            }
            Ok(())
        })?;
        Ok(suspect.into_inner())
    }

    /// Copies those orders that `whole` has.
    pub fn copy_to(&mut self, whole: &mut Modes) -> Result<()> {
        let (Pass { plan, shape, .. }, mut part) = (self.pass, whole.part(self.modes.tiles())?);
        plan.share_out(self.modes.rows().zip(part.rows()), |_, (mut from, mut to)| {
            for field in 0..shape.fields() {
                let to = to.field(field);
                to.copy_from_slice(&from.field(field)[..to.len()]);
            }
            Ok(())
        })
    }

    /// Multiplies the modes of Q and of U, for the plan's signs.
    pub fn scale_polarization(&mut self, factors: [f64; 2]) -> Result<()> {
        let shape = self.pass.shape;
        if shape.spins == 0 || factors == [1.0; 2] {
            return Ok(());
        }
        self.for_each_vector(|mut rows, _| {
            scale_polarization(shape, &mut rows, factors);
            Ok(())
        })
    }

    /// Multiplies the modes of each ring by its factor.
    pub fn weigh(&mut self, factors: &[f64]) -> Result<()> {
        let Pass { plan, shape, .. } = self.pass;
        self.for_each_vector(|mut rows, _| {
            let pairs = plan.layout.vector(rows.vector());
            let of_parts = [0, 0, 1, 1].into_iter().flat_map(|part| {
                pairs.iter().map(move |pair| pair.rings[part].map_or(0.0, |ring| factors[ring]))
            });
            let of_mode: Vec<f64> = of_parts.collect();
            for field in 0..shape.fields() {
                for mode in rows.field(field).chunks_exact_mut(of_mode.len()) {
                    mode.iter_mut().zip(&of_mode).for_each(|(value, factor)| *value *= factor);
                }
            }
            Ok(())
        })
    }

    pub fn fold(&mut self, folding: Folding) -> Result<()> {
        let Pass { plan, shape, .. } = self.pass;
        self.for_each_vector(|mut rows, scratch| {
            with_vectors!(plan.instruction_set, |V| folding.apply::<V>(
                &plan.layout,
                &mut rows,
                shape.fields(),
                &mut scratch.bins
            ))
        })
    }

    pub fn cut_at_nyquist(&mut self, nyquist: f64) -> Result<()> {
        let Pass { plan, shape, .. } = self.pass;
        self.for_each_vector(|mut rows, _| {
            let pairs = plan.layout.vector(rows.vector());
            (0..shape.fields()).for_each(|field| cut_at_nyquist(pairs, rows.field(field), nyquist));
            Ok(())
        })
    }

    pub fn for_each_vector(
        &mut self,
        work: impl Fn(Rows, &mut Scratch) -> Result<()> + Sync,
    ) -> Result<()> {
        self.pass.plan.share_out(self.modes.rows(), |scratch, rows| work(rows, scratch))
    }
}

impl<'a> Pass<'a> {
    /// Reads the columns of some orders, as the sums take them.
    #[inline(always)]
    pub(super) fn gather<V: Vector>(
        self,
        source: &Coefficients<Input>,
        positions: Range<usize>,
        columns: &mut Columns,
    ) -> Result<()> {
        columns.gather_checked::<V>(source, self.orders, positions.clone())?;
        columns.convert::<true>(
            source.meaning,
            (self.shape, self.plan.layout.spin),
            self.orders,
            positions,
        );
        Ok(())
    }

    /// The direct sums of one order of a group.
    #[inline(always)]
    pub(super) fn job(
        self,
        position: usize,
        (columns, stride): (&'a mut [Complex64], usize),
        group: &'a mut ColumnGroup,
    ) -> Job<'a> {
        let (layout, shape, m) = (&self.plan.layout, self.shape, self.orders.m(position));
        let tiles = group.tiles().start..group.tiles().end.min(layout.tiles_reached(m));
        let first_polar_tile = self.plan.route.sums.first_polar_tile_of(m);
        Job {
            layout,
            m,
            shape,
            tiles,
            first_polar_tile,
            columns,
            stride,
            modes: group.column(position),
        }
    }
}

pub(super) fn scale_polarization(shape: Shape, rows: &mut Rows, factors: [f64; 2]) {
    let fields = (shape.scalars..shape.fields()).zip(factors.into_iter().cycle());
    fields.for_each(|(field, factor)| conventions::scale(rows.field(field), factor));
}

/// The Legendre stage of one task's orders.
#[inline(always)]
fn sum_group<V: Vector>(
    pass: Pass,
    way: Way,
    mut group: ColumnGroup,
    scratch: &mut Scratch,
) -> Result<()> {
    let (Pass { plan, shape, orders, is_single }, Scratch { columns, legendre, butterfly, .. }) =
        (pass, scratch);
    let (layout, positions, tiles) = (&plan.layout, group.positions(), group.tiles());
    columns.ensure(plan.lmax(), shape.fields())?;
    legendre.ensure(plan.lmax(), V::LANES, shape.fields())?;
    if let Way::FromCoefficients(source) = way {
        pass.gather::<V>(source, positions.clone(), columns)?;
    }
    if let Some(table) = plan.tables.find(&tiles, orders, &positions, is_single) {
        let task = butterfly::Task { plan, shape, table, group, columns, legendre };
        match way {
            Way::FromCoefficients(_) => task.synthesize::<V>(butterfly)?,
            Way::ToCoefficients(..) => task.analyze::<V>(butterfly)?,
        }
    } else {
        for (member, position) in positions.clone().enumerate() {
            let job = &mut pass.job(position, columns.of_member(member), &mut group);
            match way {
                Way::FromCoefficients(_) => plan.legendre.synthesize::<V>(job, legendre)?,
                Way::ToCoefficients(..) => plan.legendre.analyze::<V>(job, legendre)?,
            }
        }
    }
    if let Way::ToCoefficients(target, add) = way {
        columns.convert::<false>(target.meaning, (shape, layout.spin), orders, positions.clone());
        // SAFETY: the stage borrows `target` alone, and gives each group to one task.
        unsafe { columns.scatter(target, orders, positions, add) };
    }
    Ok(())
}
