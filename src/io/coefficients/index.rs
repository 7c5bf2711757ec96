//! Which coefficient a row holds, and that none comes twice.

use crate::io::checked::whole;
use crate::limits::MAX_LMAX;
use crate::sky::coefficient_count;
use crate::{Error, Order, Result, memory};

/// A bit for each coefficient, to catch one that is given twice.
pub(super) struct Seen(Vec<u64>);

impl Seen {
    pub(super) fn new(lmax: usize) -> Result<Self> {
        memory::zeroed(coefficient_count(lmax).div_ceil(64), "coefficients").map(Self)
    }

    #[inline]
    pub(super) fn insert(&mut self, l: usize, m: usize) -> Result<()> {
        let position = Order::Glesp.position(l, l, m);
        let (word, bit) = (&mut self.0[position / 64], 1 << (position % 64));
        if *word & bit != 0 {
            return Err(given_twice(l, m));
        }
        *word |= bit;
        Ok(())
    }
}

#[cold]
fn given_twice(l: usize, m: usize) -> Error {
    Error::format(format!("the coefficient l = {l}, m = {m} is given twice"))
}

#[cold]
pub(super) fn above_claim(l: usize, lmax: usize) -> Error {
    Error::format(format!("l is {l}, but the header gives lmax = {lmax}"))
}

/// Checks l and m as a file gives them.
pub(super) fn degree_and_order(l: f64, m: f64) -> Result<(usize, usize)> {
    let l = whole("l", l, MAX_LMAX)?;
    Ok((l, whole("m", m, l)?))
}

#[inline]
pub(super) fn from_index(index: f64) -> Result<(usize, usize)> {
    const LAST: f64 = ((MAX_LMAX + 1) * (MAX_LMAX + 1)) as f64;
    if (1.0..=LAST).contains(&index) {
        // The square root of so small an integer cannot round up to the next one.
        let (number, l) = (index as i64, (index - 1.0).sqrt() as i64);
        let m = number - 1 - l * l - l;
        if m >= 0 && number as f64 == index {
            return Ok((l as usize, m as usize));
        }
    }
    Err(bad_index(index))
}

#[cold]
fn bad_index(index: f64) -> Error {
    Error::format(format!(
        "the index {index} is not l*l + l + m + 1 for any 0 <= m <= l <= {MAX_LMAX}"
    ))
}
