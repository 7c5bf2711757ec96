//! Where a caller's arrays have their rings and their orders.

use crate::{Error, Result, memory};
use std::ops::Range;

/// How a call reads and writes the caller's arrays. The default is the plan's own way.
#[derive(Clone, Copy, Debug, Default)]
pub struct Access<'a> {
    /// A run of l = m..=lmax for each m of the plan, counted in complex numbers.
    pub coefficients: Option<&'a Places>,
    /// A run for each ring of the grid, from the south. A ring with an empty one is left out.
    pub rings: Option<&'a Places>,
    /// Whether results are added to what the output holds.
    pub adds: bool,
    /// Whether one pass computes with NaN and the mark of a missing value as with any number.
    pub is_unchecked: bool,
}

/// Evenly spaced places in an array.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Run {
    pub start: usize,
    pub stride: isize,
    pub count: usize,
}

impl Run {
    #[inline(always)]
    pub fn dense(range: Range<usize>) -> Self {
        Self { start: range.start, stride: 1, count: range.len() }
    }

    #[inline(always)]
    pub(in crate::transform) fn place(self, index: usize) -> usize {
        self.start.wrapping_add_signed(self.stride.wrapping_mul(index as isize))
    }

    /// From the lowest place to beyond the highest, unless the run leaves every array.
    fn span(self) -> Option<Range<usize>> {
        let distance = self.stride.checked_mul(isize::try_from(self.count - 1).ok()?)?;
        let last = self.start.checked_add_signed(distance)?;
        Some(self.start.min(last)..self.start.max(last).checked_add(1)?)
    }
}

/// Runs that share no place, so that threads can write them side by side.
#[derive(Debug)]
pub struct Places {
    runs: Vec<Run>,
    /// The shortest array that holds them.
    length: usize,
}

impl Places {
    pub fn new(runs: Vec<Run>) -> Result<Self> {
        const WHAT: &str = "the layout of an array";
        let mut spans = memory::with_capacity(runs.len(), WHAT)?;
        for (number, run) in runs.iter().enumerate().filter(|(_, run)| run.count > 0) {
            let outside = || Error::argument(format!("run {number} fits no array: {run:?}"));
            spans.push(run.span().filter(|span| span.len() >= run.count).ok_or_else(outside)?);
        }
        spans.sort_unstable_by_key(|span| span.start);
        let places = Self { runs, length: spans.iter().map(|span| span.end).max().unwrap_or(0) };
        if spans.windows(2).any(|pair| pair[0].end > pair[1].start) {
            let mut taken: Vec<u64> = memory::zeroed(places.length.div_ceil(64), WHAT)?;
            for place in places.each() {
                if taken[place / 64] >> (place % 64) & 1 == 1 {
                    return Err(Error::argument(format!("two runs share the place {place}")));
                }
                taken[place / 64] |= 1 << (place % 64);
            }
        }
        Ok(places)
    }

    #[inline(always)]
    pub(in crate::transform) fn runs(&self) -> &[Run] {
        &self.runs
    }

    pub(in crate::transform) fn length(&self) -> usize {
        self.length
    }

    pub(super) fn each(&self) -> impl Iterator<Item = usize> {
        self.runs.iter().flat_map(|run| (0..run.count).map(|index| run.place(index)))
    }
}
