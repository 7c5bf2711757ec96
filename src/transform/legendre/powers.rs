//! High powers of a number for each ring, which no double could hold.

use crate::double_double::DoubleDouble;
use crate::simd::{Aligned, Vector};
use crate::transform::lanes::layout::TILE;
use crate::{Result, memory};
use std::ops::Range;

/// Below this, a lane of a tile can no longer grow to matter, and would only turn subnormal.
pub(super) const VANISHED: f64 = 1e-280;

/// The vectors of a tile, times two to the power of the second member.
pub(super) type Scaled<V> = ([V; TILE], i64);

#[derive(Debug)]
pub(super) struct Powers {
    /// The base to the power 2^b, for each tile and bit b, divided by 2^exponent.
    values: Aligned,
    exponents: Vec<i64>,
    first_tile: usize,
    bits: usize,
}

impl Powers {
    /// Powers up to `most` of `base(lane)`, in tiles of `width` lanes. In a tile, the base must
    /// either rise or fall.
    pub fn new(
        tiles: Range<usize>,
        width: usize,
        most: usize,
        base: impl Fn(usize) -> DoubleDouble,
    ) -> Result<Self> {
        let bits = most.max(1).ilog2() as usize + 1;
        let mut powers = Self {
            values: Aligned::zeroed(tiles.len() * bits * width, "the plan")?,
            exponents: memory::zeroed(tiles.len() * bits, "the plan")?,
            first_tile: tiles.start,
            bits,
        };
        for (index, tile) in tiles.enumerate() {
            let rises = base((tile + 1) * width - 1).high > base(tile * width).high;
            for turn in 0..width {
                let lane = if rises { width - 1 - turn } else { turn };
                let (mut power, mut exponent) = (base(tile * width + lane), 0);
                for at in index * bits..(index + 1) * bits {
                    // The largest lane comes first, and sets the exponent for all.
                    if turn == 0 {
                        powers.exponents[at] = exponent + i64::from(libm::frexp(power.high).1);
                    }
                    power = power * libm::ldexp(1.0, (exponent - powers.exponents[at]) as i32);
                    powers.values[at * width + lane] = power.high;
                    power = if power.high < VANISHED.sqrt() { 0.0.into() } else { power * power };
                    exponent = 2 * powers.exponents[at];
                }
            }
        }
        Ok(powers)
    }

    /// A value in a tile, times the base to the power `n`.
    #[inline(always)]
    pub fn times<V: Vector>(&self, tile: usize, n: usize, value: Scaled<V>) -> Scaled<V> {
        let start = (tile - self.first_tile) * self.bits;
        let powers = &self.values.view::<[V; TILE]>()[start..][..self.bits];
        let ((mut product, mut exponent), mut rest) = (value, n);
        while rest > 0 {
            let bit = rest.trailing_zeros() as usize;
            for (product, &power) in product.iter_mut().zip(&powers[bit]) {
                *product = *product * power;
            }
            exponent += self.exponents[start + bit];
            rest &= rest - 1;
        }
        (product, exponent)
    }
}
