//! One task: the rows of a band ↔ the values at its directions.
//!
//! Only the rows of one strip exist as samples at a time, so the torus never leaves the caches.

use super::parallels::Parallels;
use super::sorting::{Queue, Sorted, Task};
use super::stencil::{BATCH, Batch, Coming, Rows};
use super::window::Taps;
use super::{Cell, Sheet};
use crate::Result;
use crate::ops::points::directions::{Directions, read};
use crate::simd::{Aligned, Kernel, Vector};
use crate::transform::arrays::{Input, Output, in_its_precision};
use std::ops::Range;

/// What all tasks of a call share.
pub(super) struct Bands<'a> {
    pub directions: &'a Directions<'a>,
    pub taps: [Taps; 2],
    pub parallels: Parallels,
    pub sorted: Sorted,
    pub fields: usize,
}

/// One thread's work space.
pub(super) struct Scratch {
    queue: Queue,
    rows: Rows,
    fft: Aligned,
}

impl Bands<'_> {
    pub fn scratch(&self) -> Result<Scratch> {
        let rows = Rows::new(&self.taps, self.fields)?;
        Ok(Scratch { queue: Queue::default(), rows, fft: self.parallels.scratch()? })
    }

    /// The arrays of the directions, and those of the values.
    fn arrays(&self, values: impl Iterator<Item = (usize, usize)>) -> Vec<(usize, usize)> {
        let Directions { theta, phi, turns } = *self.directions;
        [theta, phi]
            .into_iter()
            .chain(turns.map(Input::Double))
            .map(address)
            .chain(values)
            .collect()
    }

    /// Places a batch, and tells what follows it. The rest of a short batch keeps earlier angles.
    #[inline(always)]
    fn load<'a, V: Vector>(&self, indices: &'a [usize], batch: &mut Batch) -> [&'a [usize]; 2] {
        let (now, later) = indices.split_at(indices.len().min(BATCH));
        for ((&index, theta), phi) in now.iter().zip(&mut batch.theta).zip(&mut batch.phi) {
            (*theta, *phi) = self.directions.get(index);
        }
        batch.weigh::<V>(&self.taps);
        [now, later]
    }
}

fn address(array: Input) -> (usize, usize) {
    in_its_precision!(Input, array, |array| of_items(array.as_ptr()))
}

fn of_items<T>(first: *const T) -> (usize, usize) {
    (first as usize, size_of::<T>())
}

/// Writes the values of a task's directions.
pub(super) struct Interpolation<'a> {
    bands: &'a Bands<'a>,
    task: &'a Task,
    sheet: &'a Sheet<&'a [Cell]>,
    values: &'a [Output<'a>],
    scratch: &'a mut Scratch,
}

impl<'a> Interpolation<'a> {
    /// # Safety
    /// While this runs, no other thread may use the task's directions in `values`.
    pub unsafe fn new(
        (bands, task): (&'a Bands, &'a Task),
        sheet: &'a Sheet<&'a [Cell]>,
        values: &'a [Output<'a>],
        scratch: &'a mut Scratch,
    ) -> Self {
        Self { bands, task, sheet, values, scratch }
    }
}

impl Kernel for Interpolation<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run<V: Vector>(self) -> Result<()> {
        let Self { bands, task, sheet, values, scratch: Scratch { queue, rows, fft } } = self;
        let output = |array: &Output| in_its_precision!(Output, array, |a| of_items(a.address(0)));
        let arrays = &bands.arrays(values.iter().map(output));
        let (mut batch, mut ready): (Batch, _) = (bytemuck::Zeroable::zeroed(), 0);
        for (first, mut indices) in bands.sorted.strips(task, queue)? {
            let end = sheet.rows.end.min(first + rows.count());
            for row in std::mem::replace(&mut ready, end).max(first)..end {
                for field in 0..bands.fields {
                    let cells = &sheet.cells[sheet.place(0, field, row)..];
                    bands.parallels.synthesize(cells, sheet.stride(), rows.field(row, field), fft);
                }
            }
            rows.move_to(first);
            while !indices.is_empty() {
                let now;
                [now, indices] = bands.load::<V>(indices, &mut batch);
                batch.apply::<V, false>(now.len(), &bands.taps, rows, &Coming { indices, arrays });
                for (&index, found) in now.iter().zip(&mut batch.values) {
                    // SAFETY: this is one of the task's directions, which `new` was promised.
                    unsafe { bands.directions.write(index, &mut found[..bands.fields], values) };
                }
            }
        }
        Ok(())
    }
}

/// Fills a sheet of zeros with the modes of the values at a task's directions.
pub(super) struct Spreading<'a> {
    pub bands: &'a Bands<'a>,
    pub task: &'a Task,
    pub values: &'a [Input<'a>],
    pub sheet: Sheet<&'a mut [Cell]>,
    pub scratch: &'a mut Scratch,
}

impl Kernel for Spreading<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run<V: Vector>(self) -> Result<()> {
        let Self { bands, task, values, mut sheet, scratch: Scratch { queue, rows, fft } } = self;
        let arrays = &bands.arrays(values.iter().copied().map(address));
        let (mut batch, mut open): (Batch, _) = (bytemuck::Zeroable::zeroed(), 0..0);
        for (first, mut indices) in bands.sorted.strips(task, queue)? {
            close(bands, open.start..open.end.min(first), rows, &mut sheet, fft);
            open = first..sheet.rows.end.min(first + rows.count());
            rows.move_to(first);
            while !indices.is_empty() {
                let now;
                [now, indices] = bands.load::<V>(indices, &mut batch);
                for (field, &array) in values.iter().enumerate() {
                    for (&index, given) in now.iter().zip(&mut batch.values) {
                        given[field] = read(array, index);
                    }
                }
                batch.apply::<V, true>(now.len(), &bands.taps, rows, &Coming { indices, arrays });
            }
        }
        close(bands, open, rows, &mut sheet, fft);
        Ok(())
    }
}

/// Turns rows that get no more values into modes, which frees their places.
#[inline(always)]
fn close(
    bands: &Bands,
    done: Range<usize>,
    rows: &mut Rows,
    sheet: &mut Sheet<&mut [Cell]>,
    fft: &mut Aligned,
) {
    for row in done {
        for field in 0..bands.fields {
            let (start, stride) = (sheet.place(0, field, row), sheet.stride());
            bands.parallels.analyze(rows.field(row, field), &mut sheet.cells[start..], stride, fft);
        }
    }
}
