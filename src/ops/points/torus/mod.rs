//! Many directions, by a non-uniform FFT (Reinecke, Belkner and Carron, arXiv:2304.10431).
//!
//! Continued over the poles, a field is a Fourier series on a torus. The stages are:
//!
//! ```text
//! coefficients ↔ modes of evenly spaced rings ↔ modes of the rows ↔ samples of the rows ↔ values
//!           orders.rs                   meridians.rs        parallels.rs            stencil.rs
//! ```
//!
//! The first two take a group of orders at a time, and the last two a band of rows. Only the modes
//! of the rows are ever stored whole. No task depends on the number of threads.

mod bands;
mod meridians;
mod parallels;
mod sizes;
mod sorting;
mod stencil;
#[cfg(test)]
mod tests;
mod window;

use super::directions::Directions;
use super::orders::{Coefficients, GROUP, Group, Rings};
use crate::double_double::DoubleDouble;
use crate::simd::{Aligned, InstructionSet};
use crate::threads::Threads;
use crate::transform::arrays::{Input, Output};
use crate::{Complex64, Result};
use bands::{Bands, Interpolation, Spreading};
use meridians::{Circles, Meridians};
use parallels::Parallels;
use sorting::{BAND, Sorted, Task};
use std::ops::Range;
use window::Taps;

/// The modes of one group of orders, for one field and row.
type Cell = [Complex64; GROUP];

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Forward,
    Adjoint,
}

/// The modes of some rows, by group, field and row.
struct Sheet<C> {
    rows: Range<usize>,
    fields: usize,
    cells: C,
}

impl<C> Sheet<C> {
    /// From one group to the next.
    fn stride(&self) -> usize {
        self.fields * self.rows.len()
    }

    fn place(&self, group: usize, field: usize, row: usize) -> usize {
        group * self.stride() + field * self.rows.len() + row - self.rows.start
    }
}

struct Torus<'a> {
    set: InstructionSet,
    ring_count: usize,
    rings: Rings,
    meridians: Meridians,
    bands: Bands<'a>,
    tasks: Vec<Task>,
}

impl<'a> Torus<'a> {
    fn new<A>(
        alm: &Coefficients<A>,
        directions: &'a Directions,
        tolerance: f64,
        way: Way,
        threads: &Threads,
    ) -> Result<Self> {
        let (set, lmax) = (InstructionSet::select()?, alm.layout.lmax());
        let windows @ [theta, phi] =
            sizes::windows(lmax, directions.count(), tolerance, set.lanes())?;
        let (taps, ring_count) = (windows.map(Taps::new), sizes::ring_count(lmax));
        let cosine = |ring: usize| {
            let steps = (ring_count as f64 - 1.0) / 2.0 - ring as f64;
            (DoubleDouble::PI * steps.abs() / ring_count as f64).sin() * steps.signum()
        };
        let sorted = Sorted::new(directions, &taps, threads)?;
        // Each part of a crowded band transforms the rows anew, which this many directions outweigh.
        let tasks = sorted.tasks((2 * BAND * phi.samples).max(1 << 15))?;
        let (parallels, fields) = (Parallels::new(phi, way)?, alm.fields());
        Ok(Self {
            set,
            ring_count,
            rings: Rings::new(lmax, ring_count, cosine)?,
            meridians: Meridians::new(theta, ring_count, way)?,
            bands: Bands { directions, taps, parallels, sorted, fields },
            tasks,
        })
    }

    /// The rows that a task's windows may reach.
    fn rows_of(&self, task: &Task) -> Range<usize> {
        let (window, first) = (self.bands.taps[0].window, task.band * BAND);
        first..(first + BAND).min(window.samples / 2 + 1) + window.width - 1
    }

    fn group_scratch<A>(&self, alm: &Coefficients<A>) -> Result<(Group, Circles)> {
        Ok((Group::new(alm, self.ring_count)?, self.meridians.circles()?))
    }
}

fn room_for(cells: usize) -> Result<Aligned> {
    Aligned::zeroed(cells * 2 * GROUP, "the modes of the torus")
}

/// There is at least one direction and one field.
pub(super) fn evaluate(
    alm: &Coefficients<Input>,
    directions: &Directions,
    tolerance: f64,
    values: &mut [Output],
    threads: &Threads,
) -> Result<()> {
    let torus = Torus::new(alm, directions, tolerance, Way::Forward, threads)?;
    let Torus { rings, meridians, bands, tasks, .. } = &torus;
    let rows = torus.rows_of(&tasks[0]).start..torus.rows_of(&tasks[tasks.len() - 1]).end;
    let mut storage = room_for(alm.groups() * bands.fields * rows.len())?;

    let groups = storage.view_mut::<Cell>().chunks_exact_mut(bands.fields * rows.len()).enumerate();
    let prepare = || torus.group_scratch(alm);
    threads.for_each_with(groups, prepare, |(group, circles), (number, cells)| {
        group.gather(number, alm);
        group.synthesize(rings)?;
        for (modes, cells) in group.modes(rings).zip(cells.chunks_exact_mut(rows.len())) {
            meridians.load_rings(modes, circles);
            meridians.resample(circles);
            meridians.store_rows(circles, rows.start, cells);
        }
        Ok(())
    })?;

    let (sheet, values) = (Sheet { rows, fields: bands.fields, cells: storage.view() }, &*values);
    let prepare = || bands.scratch();
    threads.for_each_with(tasks.iter(), prepare, |scratch, task| {
        // SAFETY: `values` is borrowed alone, and each direction is in one task.
        torus.set.run(unsafe { Interpolation::new((bands, task), &sheet, values, scratch) })
    })
}

/// Each task fills a sheet of its own. They are added in their order, whichever thread made them.
pub(super) fn adjoint(
    values: &[Input],
    directions: &Directions,
    tolerance: f64,
    alm: &mut Coefficients<Output>,
    threads: &Threads,
) -> Result<()> {
    let (alm, torus) = (&*alm, Torus::new(alm, directions, tolerance, Way::Adjoint, threads)?);
    let Torus { rings, meridians, bands, tasks, .. } = &torus;
    let (fields, size) =
        (bands.fields, alm.groups() * bands.fields * (BAND + bands.taps[0].window.width));
    let mut storage = room_for(tasks.len() * size)?;

    let parts = tasks.iter().zip(storage.view_mut::<Cell>().chunks_exact_mut(size));
    let prepare = || bands.scratch();
    threads.for_each_with(parts, prepare, |scratch, (task, cells)| {
        let sheet = Sheet { rows: torus.rows_of(task), fields, cells };
        torus.set.run(Spreading { bands, task, values, sheet, scratch })
    })?;

    let prepare = || torus.group_scratch(alm);
    threads.for_each_with(0..alm.groups(), prepare, |(group, circles), number| {
        group.clear(number);
        for (field, modes) in group.modes(rings).enumerate() {
            circles.clear();
            for (task, cells) in tasks.iter().zip(storage.view::<Cell>().chunks_exact(size)) {
                let sheet @ Sheet { rows, .. } =
                    &Sheet { rows: torus.rows_of(task), fields, cells };
                let cells = &cells[sheet.place(number, field, rows.start)..][..rows.len()];
                meridians.add_rows(rows.start, cells, circles);
            }
            meridians.resample(circles);
            meridians.store_rings(circles, modes);
        }
        group.accumulate(rings)?;
        // SAFETY: `alm` is borrowed alone, and each group goes to one task.
        unsafe { group.scatter(alm) };
        Ok(())
    })
}
