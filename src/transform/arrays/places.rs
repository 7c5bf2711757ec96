//! Where a caller's arrays have their rings and their orders.

use crate::{Error, Result, memory};
use std::ops::Range;

/// How a call reads and writes the caller's arrays. The default is the plan's own way.
#[derive(Clone, Copy, Debug, Default)]
pub struct Access<'a> {
    /// A run of l = m..=lmax for each m of the plan.
    pub coefficients: Option<&'a Places>,
    /// A run for each ring of the grid, from the south. A ring with an empty one is left out. Runs
    /// of complex numbers hold a ring's modes m = 0..=mmax in place of its pixels.
    pub rings: Option<&'a Places>,
    /// For each ring, the factor of a pixel in a synthesis or its transpose.
    pub weights: Option<&'a [f64]>,
    pub meaning: Meaning,
    /// Whether results are added to what the output holds.
    pub adds: bool,
    /// Whether one pass computes with NaN and the mark of a missing value as with any number.
    pub is_unchecked: bool,
}

/// What the caller's coefficients stand for, in a synthesis, its transpose or one pass.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Meaning {
    /// They belong to real harmonics, and so are √2 times as large for m > 0.
    pub are_real: bool,
    /// They are those of one scalar f, and the maps are the pair with G = √(l(l+1)) f and no C.
    pub is_gradient: bool,
}

/// What the places of some runs hold. A complex number takes the next place too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbers {
    Real,
    Complex,
    /// The first run is real, as m = 0 is.
    ComplexButFirst,
}

impl Numbers {
    /// The real numbers in one item of a run.
    #[inline(always)]
    pub fn width(self, run: usize) -> usize {
        1 + usize::from(self == Self::Complex || self == Self::ComplexButFirst && run > 0)
    }
}

/// Evenly spaced places in an array, which count real numbers.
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

    /// From the lowest place to beyond the highest item, unless the run leaves every array.
    fn span(self, width: usize) -> Option<Range<usize>> {
        let distance = self.stride.checked_mul(isize::try_from(self.count - 1).ok()?)?;
        let last = self.start.checked_add_signed(distance)?;
        Some(self.start.min(last)..self.start.max(last).checked_add(width)?)
    }
}

const WHAT: &str = "the layout of an array";

/// The runs of one array.
#[derive(Debug)]
pub struct Places {
    runs: Vec<Run>,
    numbers: Numbers,
    length: usize,
    /// If not, no two items can share a place.
    may_overlap: bool,
}

impl Places {
    pub fn new(runs: Vec<Run>, numbers: Numbers) -> Result<Self> {
        let (mut spans, mut may_overlap) = (memory::with_capacity(runs.len(), WHAT)?, false);
        for (number, run) in runs.iter().enumerate().filter(|(_, run)| run.count > 0) {
            let outside = || Error::argument(format!("run {number} fits no array: {run:?}"));
            let span = run.span(numbers.width(number)).ok_or_else(outside)?;
            may_overlap |= span.len() / numbers.width(number) < run.count;
            spans.push(span);
        }
        spans.sort_unstable_by_key(|span| span.start);
        may_overlap |= spans.windows(2).any(|pair| pair[0].end > pair[1].start);
        let length = spans.iter().map(|span| span.end).max().unwrap_or(0);
        Ok(Self { runs, numbers, length, may_overlap })
    }

    /// The shortest array that holds the runs.
    pub fn length(&self) -> usize {
        self.length
    }

    #[inline(always)]
    pub(in crate::transform) fn runs(&self) -> &[Run] {
        &self.runs
    }

    #[inline(always)]
    pub(in crate::transform) fn numbers(&self) -> Numbers {
        self.numbers
    }

    /// Threads write runs side by side, so those of an output must share no place.
    pub(super) fn check_writable(&self, item: &str) -> Result<()> {
        if !self.may_overlap {
            return Ok(());
        }
        let mut taken: Vec<u64> = memory::zeroed(self.length.div_ceil(64), WHAT)?;
        self.each().try_for_each(|place| {
            if taken[place / 64] >> (place % 64) & 1 == 1 {
                return Err(Error::argument(format!("two {item}s share the place {place}")));
            }
            taken[place / 64] |= 1 << (place % 64);
            Ok(())
        })
    }

    pub(super) fn each(&self) -> impl Iterator<Item = usize> {
        self.runs.iter().enumerate().flat_map(|(number, run)| {
            let width = self.numbers.width(number);
            (0..run.count).flat_map(move |index| run.place(index)..run.place(index) + width)
        })
    }
}
