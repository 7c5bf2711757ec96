//! The recursions over l for one order m, and where each tile joins them.
//!
//! Each family of functions obeys  z q_k = e_k q_{k+1} + d_k q_k + e_{k-1} q_{k-1}.  Put
//! q_k = √a_k p_k with a_k a_{k+1} = 1 / e_k², and a step is two FMA:
//!
//! ```text
//! p_{k+1} = (a_k y + b_k) p_k - p_{k-1}        y = z or z - 1,  b_k = -a_k d_k or a_k (1 - d_k)
//! ```
//!
//! With ε_l² = (l² - m²) / (4l² - 1), the families are:
//!
//! | | q_k | l | z | e_k | d_k |
//! |---|---|---|---|---|---|
//! | Scalar (Ishioka 2018) | Y_lm / x | m + 2k + 1 | x² | ε_{l+1} ε_{l+2} | ε_l² + ε_{l+1}² |
//! | Spin s | W± | max(m, s) + k | x | ε_{l+1} √(1 - s²/(l+1)²) | ∓sm / l(l+1) |

use super::latitudes::Latitudes;
use super::powers::{Scaled, VANISHED};
use crate::simd::{Aligned, Vector};
use crate::transform::lanes::layout::{Layout, TILE};
use crate::{Result, memory};
use std::ops::Range;

/// Analysis holds four sums for each of these steps in registers. Tiles join at multiples of it,
/// and tables have a multiple of it.
pub(super) const fn steps_at_once<V: Vector>() -> usize {
    V::REGISTERS / 8
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Family {
    Scalar,
    /// W+ or W-, as in [`polar`](super::polar).
    Spin {
        spin: usize,
        sign: f64,
    },
}

impl Family {
    /// The steps that cover l up to `last`.
    #[inline(always)]
    pub fn steps(self, m: usize, last: usize) -> usize {
        match self {
            Self::Scalar => (last - m) / 2 + 1,
            Self::Spin { spin, .. } => last + 1 - m.max(spin),
        }
    }

    /// 1 / e_k²
    #[inline(always)]
    fn inverse_coupling_square(self, m: f64, k: f64) -> f64 {
        let (above, below) = (|l: f64| 4.0 * l * l - 1.0, |l: f64| l * l - m * m);
        match self {
            Self::Scalar => {
                let l = m + 2.0 * k + 2.0;
                above(l) * above(l + 1.0) / (below(l) * below(l + 1.0))
            }
            Self::Spin { spin, .. } => {
                let (l, spin) = (m.max(spin as f64) + k + 1.0, spin as f64);
                above(l) * (l * l) / (below(l) * (l * l - spin * spin))
            }
        }
    }

    /// The slopes are whole vectors.
    #[inline(always)]
    pub fn fill_constants<V: Vector>(self, m: usize, slopes: &[f64], constants: &mut Constants) {
        let [low, high, scales] = constants;
        for (scale, slope) in scales.iter_mut().zip(slopes) {
            *scale = slope.sqrt();
        }
        let (m, count) = (m as f64, slopes.len());
        let (low, high) = (&mut low[..count], &mut high[..count]);
        match self {
            Self::Scalar => {
                let (number, square) = (V::splat, V::splat(2.0 * m * m));
                let mut l = V::load(&[1.0, 3.0, 5.0, 7.0, 9.0, 11.0, 13.0, 15.0]) + number(m);
                let offsets = low.chunks_exact_mut(V::LANES).zip(high.chunks_exact_mut(V::LANES));
                for (slopes, (low, high)) in slopes.chunks_exact(V::LANES).zip(offsets) {
                    // 2l(l+1), and (2l-1)(2l+3)
                    let (twice, slope) = ((l + l) * (l + number(1.0)), V::load(slopes));
                    let divisor = twice + twice - number(3.0);
                    // The rounding of b_k is the transform's largest error, so there is only one.
                    let inverse = number(1.0) / divisor;
                    let share = slope * inverse;
                    let rest = share.neg_mul_add(divisor, slope) * inverse;
                    let (below, above) =
                        (square - twice + number(1.0), square + twice - number(2.0));
                    share.mul_add(below, rest * below).store(low);
                    share.mul_add(above, rest * above).store(high);
                    l = l + number(2.0 * V::LANES as f64);
                }
            }
            Self::Spin { spin, sign } => {
                let spin = spin as f64;
                for k in 0..count {
                    let l = m.max(spin) + f64::from(k as i32);
                    low[k] = slopes[k] * (spin * sign * m / (l * (l + 1.0)));
                    high[k] = slopes[k] + low[k];
                }
            }
        }
    }

    /// y for each tile, and the first tile where it is z - 1.
    #[inline(always)]
    pub fn variable<V: Vector>(self, latitudes: &Latitudes) -> (&[[V; TILE]], usize) {
        match self {
            Self::Scalar => (latitudes.squares.view(), latitudes.first_high_tile),
            Self::Spin { .. } => (latitudes.depths.view(), 0),
        }
    }

    /// The constant in q_0, as a number and a power of two. `norms` holds Y_mm / sin^m θ.
    ///
    /// With l = max(m, s) and n = min(m, s), the first W± is sin^(l-n) θ (1 ∓ x)^n times
    /// |norms[l]| √(l! l! / (l+n)! (l-n)!). The sign of W+ is (-1)^m, and that of W- is (-1)^(l-s).
    pub fn first_factor(self, m: usize, norms: &[f64]) -> (f64, i64) {
        let Self::Spin { spin, sign } = self else {
            return (norms[m] * (2.0 * m as f64 + 3.0).sqrt(), 0);
        };
        let (l, mut square, mut exponent) = (m.max(spin), 1.0, 0);
        for j in 1..=m.min(spin) {
            square *= (l + 1 - j) as f64 / (l + j) as f64;
            if square < power_of_two(-512) {
                (square, exponent) = (square * power_of_two(512), exponent - 256);
            }
        }
        let (size, shift) = libm::frexp(norms[l].abs() * square.sqrt());
        let flips = if sign > 0.0 { m } else { l - spin };
        (if flips.is_multiple_of(2) { size } else { -size }, exponent + i64::from(shift))
    }

    /// The tile where q_0 is largest: the first, but for W-, which peaks at x = n / l.
    pub fn turn(self, m: usize, layout: &Layout) -> usize {
        match self {
            Self::Spin { spin, sign } if sign < 0.0 => {
                let peak = m.min(spin) as f64 / m.max(spin) as f64;
                layout.pairs.partition_point(|pair| pair.ring.cos_theta.abs() < peak)
                    / (TILE * layout.lanes)
            }
            _ => 0,
        }
    }

    /// q_0 in a tile, without its constant.
    #[inline(always)]
    fn first_value<V: Vector>(self, m: usize, tile: usize, at: &Latitudes) -> Scaled<V> {
        let one = ([V::splat(1.0); TILE], 0);
        let Self::Spin { spin, sign } = self else { return at.sines.times(tile, m, one) };
        let sines = at.polar_sines.times(tile, m.abs_diff(spin), one);
        at.brackets[usize::from(sign < 0.0)].times(tile, m.min(spin), sines)
    }
}

/// p_{k-1} and p_k in each vector of a tile.
pub(super) type State<V> = [[V; 2]; TILE];

/// What follows from the slopes: b_k for y = z and for y = z - 1, and the scales √a_k.
pub(super) type Constants = [Vec<f64>; 3];

/// What is kept of one family for one order.
#[derive(Debug)]
pub(super) struct Recursion {
    /// a_k
    pub slopes: Vec<f64>,
    /// In a plan that keeps them.
    pub constants: Option<Constants>,
    /// The tile that the next two start with.
    pub first_tile: usize,
    /// The tile that joins first.
    pub turn: usize,
    /// The step at which each tile joins; before it, its functions are negligible. It never falls
    /// with the distance from `turn`.
    pub entries: Vec<u32>,
    /// The [`State`] of each tile at its entry.
    pub states: Aligned,
}

/// What a [`Recursion`] is made from.
pub(super) struct Recipe<'a> {
    pub family: Family,
    pub m: usize,
    pub steps: usize,
    pub tiles: Range<usize>,
    /// As from [`Family::first_factor`] and [`Family::turn`].
    pub norm: (f64, i64),
    pub turn: usize,
    /// Functions below this are left out.
    pub threshold: f64,
    pub keeps_constants: bool,
    pub latitudes: &'a Latitudes,
}

impl Recursion {
    /// `room` is work space.
    #[inline(always)]
    pub fn new<V: Vector>(recipe: &Recipe, room: &mut Constants) -> Result<Self> {
        const WHAT: &str = "the recursion's tables";
        let Recipe { family, m, .. } = *recipe;
        let steps = recipe.steps.next_multiple_of(steps_at_once::<V>());
        let mut slopes: Vec<f64> = memory::zeroed(steps.next_multiple_of(V::LANES), WHAT)?;
        let low = &mut room[0];
        for (k, product) in low[..steps].iter_mut().enumerate() {
            *product = family.inverse_coupling_square(m as f64, f64::from(k as i32));
        }
        let mut slope = low[0].sqrt();
        for (kept, product) in slopes[..steps].iter_mut().zip(&*low) {
            (*kept, slope) = (slope, product / slope);
        }
        family.fill_constants::<V>(m, &slopes, room);

        let [low, high, scales] = &*room;
        let keep = |values: &[f64]| memory::collect(values[..steps].iter().copied(), WHAT);
        let constants = match recipe.keeps_constants {
            true => Some([keep(low)?, keep(high)?, keep(scales)?]),
            false => None,
        };

        let tiles = recipe.tiles.clone();
        let mut recursion = Self {
            slopes,
            constants,
            first_tile: tiles.start,
            turn: recipe.turn.clamp(tiles.start, tiles.end.max(tiles.start)),
            entries: memory::zeroed(tiles.len(), WHAT)?,
            states: Aligned::zeroed(tiles.len() * 2 * TILE * V::LANES, WHAT)?,
        };
        let (turn, first_high_tile) = (recursion.turn, family.variable::<V>(recipe.latitudes).1);
        let mut latest = steps;
        // From each end to the turn, so that no tile joins later than the one beyond it.
        for tile in (turn..tiles.end).rev().chain(tiles.start..turn) {
            if tile == tiles.start && tile < turn {
                latest = steps;
            }
            let offsets = if tile < first_high_tile { low } else { high };
            let state;
            (latest, state) = recursion.approach::<V>(recipe, tile, &offsets[..latest], scales);
            recursion.entries[tile - tiles.start] = latest as u32;
            recursion.states.view_mut()[tile - tiles.start] = state;
        }
        Ok(recursion)
    }

    /// Runs the bare recursion, with an exponent of its own, while a tile's functions are
    /// negligible and there are `offsets`. They only grow then.
    #[inline(always)]
    fn approach<V: Vector>(
        &self,
        recipe: &Recipe,
        tile: usize,
        offsets: &[f64],
        scales: &[f64],
    ) -> (usize, State<V>) {
        const RESCALE: i32 = 256;
        let y = recipe.family.variable::<V>(recipe.latitudes).0[tile];
        let (values, mut exponent) =
            recipe.family.first_value::<V>(recipe.m, tile, recipe.latitudes);
        exponent += recipe.norm.1;
        let mut state = [[V::zero(); 2]; TILE];
        for (state, &value) in state.iter_mut().zip(&values) {
            state[1] = value * V::splat(recipe.norm.0 / scales[0]);
        }
        let limit_at = |exponent: i64| recipe.threshold * power_of_two(-exponent);
        let (mut entry, mut limit) = (0, limit_at(exponent));
        let stride = steps_at_once::<V>();
        for (slopes, offsets) in self.slopes.chunks_exact(stride).zip(offsets.chunks_exact(stride))
        {
            let mut next = state;
            for k in 0..stride {
                for (next, &y) in next.iter_mut().zip(&y) {
                    let factor = V::splat(slopes[k]).mul_add(y, V::splat(offsets[k]));
                    *next = [next[1], factor.mul_sub(next[1], next[0])];
                }
            }
            // Two values in a row, since one alone could be a zero of the function.
            let size = |[before, now]: &[V; 2], lane: usize| {
                before.lanes()[lane].abs() + now.lanes()[lane].abs()
            };
            let size = match recipe.family {
                // Its functions fall from the equator.
                Family::Scalar => size(&next[0], 0),
                Family::Spin { .. } => (0..V::LANES).fold(0.0, |most: f64, lane| {
                    most.max(size(&next[0], lane)).max(size(&next[1], lane))
                }),
            };
            if size * scales[entry + stride - 1] > limit {
                break;
            }
            (state, entry) = (next, entry + stride);
            if size > power_of_two(RESCALE.into()) {
                for value in state.as_flattened_mut() {
                    *value = *value * V::splat(power_of_two((-RESCALE).into()));
                }
                exponent += i64::from(RESCALE);
                limit = limit_at(exponent);
            }
        }
        let scale = if exponent < -900 { 0.0 } else { power_of_two(exponent) };
        for [before, now] in &mut state {
            (*before, *now) = (*before * V::splat(scale), *now * V::splat(scale));
            for (before, now) in before.lanes_mut().iter_mut().zip(now.lanes_mut()) {
                let vanished = before.abs() + now.abs() < VANISHED;
                (*before, *now) = if vanished { (0.0, 0.0) } else { (*before, *now) };
            }
        }
        (entry, state)
    }
}

/// 2^n, for n cut to the range of a double.
#[inline(always)]
fn power_of_two(n: i64) -> f64 {
    f64::from_bits(((n.clamp(-1022, 1023) + 1023) as u64) << 52)
}
