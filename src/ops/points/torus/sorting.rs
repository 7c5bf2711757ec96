//! The directions in the order of the torus, so that neighbours share their samples in the cache.
//!
//! Each run of the caller's directions is sorted by band, into four bytes a direction. A task later
//! collects its band from the runs, and sorts that by strip and by longitude.

use super::window::Taps;
use crate::ops::points::directions::Directions;
use crate::threads::Threads;
use crate::{Result, memory};
use std::f64::consts::TAU;
use std::ops::Range;

/// The directions whose windows start in this many rows are taken together, from west to east.
pub(super) const STRIP: usize = 16;
/// The strips of one band.
const STRIPS: usize = 4;
pub(super) const BAND: usize = STRIP * STRIPS;

const RUN: usize = 1 << 15;
const WHAT: &str = "the order of the directions";

/// A direction's place in its run, and its box in its band.
type Entry = [u16; 2];

/// A band, or its share of some runs if it is crowded.
pub(super) struct Task {
    pub band: usize,
    runs: Range<usize>,
    count: usize,
}

pub(super) struct Sorted {
    bands: usize,
    /// The boxes of a strip: a power of two.
    boxes: usize,
    entries: Vec<Entry>,
    /// For each run, where each band starts in it, and where the last ends.
    borders: Vec<usize>,
}

/// One thread's work space.
#[derive(Default)]
pub(super) struct Queue {
    indices: Vec<usize>,
    ends: Vec<usize>,
}

impl Sorted {
    pub fn new(
        directions: &Directions,
        [theta, phi]: &[Taps; 2],
        threads: &Threads,
    ) -> Result<Self> {
        let (count, bands) = (directions.count(), theta.window.samples / 2 / BAND + 1);
        let boxes = (phi.window.samples / 16).next_power_of_two().min((1 << 16) / STRIPS);
        let mut entries: Vec<Entry> = memory::zeroed(count, WHAT)?;
        let mut borders: Vec<usize> = memory::zeroed(count.div_ceil(RUN) * (bands + 1), WHAT)?;
        let runs = entries.chunks_mut(RUN).zip(borders.chunks_mut(bands + 1)).enumerate();
        let prepare = || memory::zeroed::<[u16; 2]>(RUN.min(count), WHAT);
        threads.for_each_with(runs, prepare, |keys, (run, (entries, borders))| {
            let (keys, scales) = (&mut keys[..entries.len()], [theta.scale, boxes as f64 / TAU]);
            for (index, key) in (run * RUN..).zip(&mut *keys) {
                let (theta, phi) = directions.get(index);
                let (row, column) = (nearest(theta * scales[0]), nearest(phi * scales[1]));
                let in_band = row % BAND / STRIP * boxes + (column & (boxes - 1));
                *key = [(row / BAND) as u16, in_band as u16];
                borders[row / BAND + 1] += 1;
            }
            to_starts(&mut borders[1..]);
            for (place, &[band, in_band]) in keys.iter().enumerate() {
                let next = &mut borders[usize::from(band) + 1];
                entries[*next] = [place as u16, in_band];
                *next += 1;
            }
            Ok(())
        })?;
        Ok(Self { bands, boxes, entries, borders })
    }

    /// The bands that have directions, from the north, in parts of about `most` directions or fewer.
    pub fn tasks(&self, most: usize) -> Result<Vec<Task>> {
        let (count, runs) = (self.entries.len(), self.entries.len().div_ceil(RUN));
        let mut tasks = memory::with_capacity(self.bands + count / most, WHAT)?;
        for band in 0..self.bands {
            let (mut first, mut count) = (0, 0);
            for run in 0..runs {
                count += self.entries_of(run, band).len();
                if count >= most || (count > 0 && run + 1 == runs) {
                    tasks.push(Task { band, runs: first..run + 1, count });
                    (first, count) = (run + 1, 0);
                }
            }
        }
        Ok(tasks)
    }

    /// The first row and the directions of each of a task's strips that has any.
    pub fn strips<'a>(
        &self,
        task: &Task,
        Queue { indices, ends }: &'a mut Queue,
    ) -> Result<impl Iterator<Item = (usize, &'a [usize])> + use<'a>> {
        if indices.len() < task.count {
            *indices = memory::zeroed(task.count + task.count / 4, WHAT)?;
        }
        *ends = memory::zeroed(STRIPS * self.boxes, WHAT)?;
        for run in task.runs.clone() {
            self.entries_of(run, task.band)
                .iter()
                .for_each(|&[_, key]| ends[usize::from(key)] += 1);
        }
        to_starts(ends);
        for run in task.runs.clone() {
            for &[place, key] in self.entries_of(run, task.band) {
                let next = &mut ends[usize::from(key)];
                indices[*next] = run * RUN + usize::from(place);
                *next += 1;
            }
        }
        let (mut start, first_row, indices) = (0, task.band * BAND, &*indices);
        let strips = ends.chunks_exact(self.boxes).enumerate().map(move |(strip, ends)| {
            let end = ends[ends.len() - 1];
            (first_row + strip * STRIP, &indices[std::mem::replace(&mut start, end)..end])
        });
        Ok(strips.filter(|(_, indices)| !indices.is_empty()))
    }

    fn entries_of(&self, run: usize, band: usize) -> &[Entry] {
        let borders = &self.borders[run * (self.bands + 1) + band..];
        &self.entries[run * RUN..][borders[0]..borders[1]]
    }
}

/// The nearest integer modulo 2³², rounded as a vector rounds it.
#[inline(always)]
pub(super) fn nearest(value: f64) -> usize {
    (value + 1.5 * (1u64 << 52) as f64).to_bits() as u32 as usize
}

/// Turns counts into the sum of those before each.
fn to_starts(counts: &mut [usize]) {
    let mut sum = 0;
    for count in counts {
        sum += std::mem::replace(count, sum);
    }
}
