//! Writes the sums of the orders m₀ + 1, m₀ + 2, ... as sums over the functions of m₀.
//!
//! With l = m + 2k + 1, an odd step takes m + 1 to m, and leaves a factor sin θ for the rings:
//!
//! ```text
//! sin θ q_k = B_k q'_{k-1} - A_k q'_k      A² = (l+m+1)(l+m+2) / (2l+1)(2l+3)
//!                                          B² = (l-m)(l-m-1) / (2l-1)(2l+1)
//! ```
//!
//! A sweep of Givens rotations takes m + 2 to m (Slevinsky, arXiv:1705.05448). From the highest k:
//!
//! ```text
//! out_{k+1} = c carry - s in_k,   carry ← s carry + c in_k      s² = (2k+2)(2k+3) / (2k+2m+4)(2k+2m+5)
//! ```
//!
//! Each term is held divided by a scale of its own, which makes a rotation two FMA and not four.
//! The terms of the pair of orders m₀ + 2j, m₀ + 2j + 1 lie in the rows from j on.

use super::panel::{LINE, Line};
use crate::simd::Vector;
use crate::{Result, memory};

const WHAT: &str = "the tables of a tuned plan";

/// Sweeps that go through the rows together, each a row's time behind the one before.
const FUSED: usize = 4;

/// out = in + turn[0] carry, and carry ← in + turn[1] carry.
type Turn = [f64; 2];

/// Each table has a part of `rows` entries for each pair of orders.
#[derive(Debug)]
pub(super) struct Ladder {
    rows: usize,
    /// The sweep from a pair to the one below, by row. It is the identity where it holds zeros.
    turns: Vec<Turn>,
    /// The factors of the even order's terms, and of the odd order's, by step.
    scales: [Vec<f64>; 2],
    /// By step: how much of the next term the odd step adds.
    links: Vec<f64>,
}

impl Ladder {
    pub fn bytes(pairs: usize, rows: usize) -> usize {
        pairs * rows * 5 * size_of::<f64>()
    }

    /// `rows` is the number of terms of the order `first`, and at least `pairs`.
    pub fn new(first: usize, pairs: usize, rows: usize) -> Result<Self> {
        let table = || memory::zeroed(pairs * rows, WHAT);
        let turns = memory::zeroed(pairs * rows, WHAT)?;
        let mut ladder = Self { rows, turns, scales: [table()?, table()?], links: table()? };
        // By row: the true term over the one that is held.
        let mut units = memory::collect((0..rows).map(|_| 1.0), WHAT)?;
        for pair in 0..pairs {
            let m = (first + 2 * pair) as f64;
            if pair > 0 {
                fill_sweep(
                    m - 2.0,
                    &mut units[pair - 1..],
                    &mut ladder.turns[pair * rows + pair - 1..],
                );
            }
            let units = &units[pair..];
            for (k, &unit) in units.iter().enumerate() {
                let (l, at) = (m + (2 * k + 1) as f64, pair * rows + k);
                let own =
                    ((l + m + 1.0) * (l + m + 2.0) / ((2.0 * l + 1.0) * (2.0 * l + 3.0))).sqrt();
                let next =
                    ((l - m + 2.0) * (l - m + 1.0) / ((2.0 * l + 3.0) * (2.0 * l + 5.0))).sqrt();
                ladder.scales[0][at] = 1.0 / unit;
                ladder.scales[1][at] = -1.0 / (own * unit);
                ladder.links[at] =
                    units.get(k + 1).map_or(0.0, |above| next * above / (own * unit));
            }
        }
        Ok(ladder)
    }

    /// The factors of the terms of the order m₀ + `above`. It has as many terms.
    #[inline(always)]
    pub fn scales(&self, above: usize) -> &[f64] {
        &self.scales[above % 2][above / 2 * self.rows..][..self.rows - above / 2]
    }

    /// From the terms of a pair's two orders to all `rows` of the order m₀.
    #[inline(always)]
    pub fn lower<V: Vector>(&self, pair: usize, [even, odd]: [&[[f64; 4]]; 2], rows: &mut [Line]) {
        let (below, own) = rows.split_at_mut(pair);
        below.fill(Line::default());
        let (mut sum, links) = (V::Four::zero(), &self.links[pair * self.rows..][..own.len()]);
        for (((row, &even), odd), link) in own.iter_mut().zip(even).zip(odd).zip(links).rev() {
            sum = sum.mul_add(V::Four::splat(*link), V::Four::load(odd));
            *row = [even, bytemuck::cast(sum)];
        }
        for lowest in (1..pair + 1).step_by(FUSED).rev() {
            self.sweeps::<V, false>(lowest, pair, rows);
        }
    }

    /// The transpose of [`lower`](Self::lower). It leaves zeros in `rows`.
    #[inline(always)]
    pub fn raise<V: Vector>(
        &self,
        pair: usize,
        rows: &mut [Line],
        [even, odd]: [&mut [[f64; 4]]; 2],
    ) {
        for lowest in (1..pair + 1).step_by(FUSED) {
            self.sweeps::<V, true>(lowest, pair, rows);
        }
        let (below, own) = rows.split_at_mut(pair);
        below.fill(Line::default());
        let (mut passed, links) = (V::Four::zero(), &self.links[pair * self.rows..][..own.len()]);
        for (((row, even), odd), link) in own.iter_mut().zip(even).zip(odd).zip(links) {
            let row = std::mem::take(row);
            let total = V::Four::load(&row[1]) + passed;
            (*even, *odd, passed) = (row[0], bytemuck::cast(total), total * V::Four::splat(*link));
        }
    }

    /// Up to [`FUSED`] of a pair's sweeps.
    #[inline(always)]
    fn sweeps<V: Vector, const RAISE: bool>(&self, lowest: usize, pair: usize, rows: &mut [Line]) {
        let turns = &self.turns[lowest * self.rows..];
        V::outline(
            #[inline(always)]
            || match pair + 1 - lowest {
                1 => sweep::<V, 1, RAISE>(turns, rows),
                2 => sweep::<V, 2, RAISE>(turns, rows),
                3 => sweep::<V, 3, RAISE>(turns, rows),
                _ => sweep::<V, FUSED, RAISE>(turns, rows),
            },
        );
    }
}

/// The sweep down to the order m, whose `units` become those of m + 2 from the second on.
fn fill_sweep(m: f64, units: &mut [f64], turns: &mut [Turn]) {
    let mut carried = 0.0;
    for row in (1..units.len()).rev() {
        let n = (2 * row - 1) as f64;
        let below = (n + 2.0 * m + 3.0) * (n + 2.0 * m + 4.0);
        let sine = ((n + 1.0) * (n + 2.0) / below).sqrt();
        let cosine = ((2.0 * m + 2.0) * (2.0 * n + 2.0 * m + 5.0) / below).sqrt();
        let unit = -units[row] / sine;
        turns[row] = [cosine * carried / units[row], sine * carried / (cosine * unit)];
        (units[row], carried) = (unit, cosine * unit);
    }
    turns[0] = [carried / units[0], 0.0];
}

/// `turns` start with those of the lowest of `COUNT` sweeps.
#[inline(always)]
fn sweep<V: Vector, const COUNT: usize, const RAISE: bool>(turns: &[Turn], rows: &mut [Line]) {
    let count = rows.len();
    let turns: [&[Turn]; COUNT] = std::array::from_fn(|sweep| &turns[sweep * count..][..count]);
    let mut carries = [[V::zero(); LINE / 2]; COUNT];
    for index in 0..count {
        let at = if RAISE { index } else { count - 1 - index };
        let row = rows[at].as_flattened_mut();
        let mut values = [V::zero(); LINE / 2];
        for part in 0..LINE / V::LANES {
            values[part] = V::load(&row[part * V::LANES..]);
        }
        for turn in 0..COUNT {
            let sweep = if RAISE { turn } else { COUNT - 1 - turn };
            let (out, on) = (V::splat(turns[sweep][at][0]), V::splat(turns[sweep][at][1]));
            for (value, carry) in values.iter_mut().zip(&mut carries[sweep]).take(LINE / V::LANES) {
                (*value, *carry) = match RAISE {
                    false => (carry.mul_add(out, *value), carry.mul_add(on, *value)),
                    true => (*value + *carry, carry.mul_add(on, *value * out)),
                };
            }
        }
        for part in 0..LINE / V::LANES {
            values[part].store(&mut row[part * V::LANES..]);
        }
    }
}
