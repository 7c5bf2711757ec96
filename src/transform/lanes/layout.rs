//! How rings sit in the lanes of vectors.
//!
//! A ring and its mirror image share their Legendre functions, and so a lane. Two vectors of such
//! pairs are a tile. Tiles run from the equator to the pole, so that those which an order m
//! reaches always come first.

use crate::{Grid, Result, Ring, memory};
use std::f64::consts::TAU;
use std::ops::Range;

/// Vectors in a tile: two give eight independent sums, which hide the latency of an FMA.
pub(in crate::transform) const TILE: usize = 2;

/// The lanes of a tile share one exponent while their functions are negligible. They differ by at
/// most exp(lmax Δθ), and this bound on lmax Δθ keeps that within a double.
const WIDEST_TILE: f64 = 400.0;

/// A function that has decayed by exp(-37) is below rounding.
const NEGLIGIBLE_DECAY: f64 = 37.0;

/// Each block reads all the coefficients again, which costs the direct sums a few percent at this size.
pub(in crate::transform) const BLOCK_PAIRS: usize = 1024;

/// Rings are mirror images if their θ agree to this, which is a few roundings of π.
const MIRROR_ROUNDING: f64 = 2e-15;

/// One lane.
#[derive(Clone, Copy, Debug)]
pub(in crate::transform) struct Pair {
    /// The numbers of the northern and the southern ring. A lane that fills up a tile has neither.
    pub rings: [Option<usize>; 2],
    /// Either ring: only the sign of cos θ differs.
    pub ring: Ring,
    /// The two weights, with 0 for no ring.
    pub weights: [f64; 2],
}

/// The weights of a quadrature.
#[derive(Clone, Copy)]
pub(in crate::transform) enum Weights<'a> {
    Own,
    /// One for each ring of the grid.
    Given(&'a [f64]),
    /// For each ring, that of one pixel.
    OfPixels(&'a [f64]),
}

impl Weights<'_> {
    /// `part` is 0 for the north and 1 for the south.
    #[inline(always)]
    pub fn of(self, pair: &Pair, part: usize) -> f64 {
        match self {
            Self::Own => pair.weights[part],
            Self::Given(weights) => pair.rings[part].map_or(0.0, |ring| weights[ring]),
            Self::OfPixels(weights) => {
                pair.rings[part].map_or(0.0, |ring| weights[ring] * pair.ring.count as f64 / TAU)
            }
        }
    }
}

#[derive(Debug)]
pub(in crate::transform) struct Layout {
    pub lanes: usize,
    /// The spin of the pair of fields, with which the reach of the orders grows.
    pub spin: usize,
    /// Tile after tile.
    pub pairs: Vec<Pair>,
    /// For each tile, how many orders m have functions above rounding there.
    pub reach: Vec<usize>,
    /// For each tile, how many orders take part. That is its reach, unless the route has bounded it.
    pub orders: Vec<usize>,
    /// About how many pairs a block has.
    pub block_pairs: usize,
}

impl Layout {
    pub fn new(grid: &Grid, lmax: usize, spin: usize, lanes: usize) -> Result<Self> {
        let sorted = mirror_pairs(grid)?;
        let width = TILE * lanes;
        let latitude = |pair: &Pair| pair.ring.cos_theta.abs().atan2(pair.ring.sin_theta);
        let mut tiles = memory::with_capacity(sorted.len(), "the plan")?;
        let mut rest = &sorted[..];
        while let Some(first) = rest.first() {
            let end = latitude(first) + WIDEST_TILE / (lmax + 1) as f64;
            let taken = rest.iter().take(width).take_while(|pair| latitude(pair) <= end).count();
            tiles.push(rest.split_off(..taken).unwrap_or_default());
        }
        let mut pairs = memory::with_capacity(tiles.len() * width, "the plan")?;
        for tile in &tiles {
            let filler = Pair { rings: [None; 2], weights: [0.0; 2], ..tile[tile.len() - 1] };
            pairs.extend(tile.iter().copied().chain(std::iter::repeat(filler)).take(width));
        }
        let reach =
            tiles.iter().map(|tile| orders_within(&tile[0].ring, lmax, spin, NEGLIGIBLE_DECAY));
        let reach = memory::collect(reach, "the plan")?;
        let orders = memory::collect(reach.iter().copied(), "the plan")?;
        Ok(Self { lanes, spin, pairs, reach, orders, block_pairs: BLOCK_PAIRS })
    }

    pub fn tile_count(&self) -> usize {
        self.orders.len()
    }

    pub fn tile(&self, tile: usize) -> &[Pair] {
        &self.pairs[tile * TILE * self.lanes..][..TILE * self.lanes]
    }

    pub fn vector(&self, vector: usize) -> &[Pair] {
        &self.pairs[vector * self.lanes..][..self.lanes]
    }

    /// How many tiles the order m reaches.
    pub fn tiles_reached(&self, m: usize) -> usize {
        self.orders.partition_point(|&orders| orders > m)
    }

    /// The first tile that has a ring with this property, or the number of tiles.
    pub fn first_tile_with(&self, property: impl Fn(&Ring) -> bool) -> usize {
        let lane = self.pairs.iter().position(|pair| property(&pair.ring));
        lane.map_or(self.tile_count(), |lane| lane / (TILE * self.lanes))
    }

    /// The first tile with a ring too short for its modes. Such a ring couples m to n - m by the
    /// product of two functions, which is largest at m = n/2: each needs only half the decay.
    pub fn first_aliased_tile(&self, lmax: usize) -> usize {
        let orders = |ring: &Ring| orders_within(ring, lmax, self.spin, NEGLIGIBLE_DECAY / 2.0);
        self.first_tile_with(|ring| {
            ring.count < 2 * self.orders[0] - 1 && ring.count < 2 * orders(ring) - 1
        })
    }

    /// The memory of one field's modes in a block of about so many pairs.
    pub fn block_bytes(&self, pairs: usize) -> usize {
        let block = self.blocks_of(pairs, 0..self.tile_count()).next().unwrap_or_default();
        self.orders[block].iter().sum::<usize>() * TILE * self.lanes * 4 * size_of::<f64>()
    }

    /// Splits tiles into blocks whose modes take about equal memory.
    pub fn blocks(&self, tiles: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        self.blocks_of(self.block_pairs, tiles)
    }

    fn blocks_of(&self, pairs: usize, tiles: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let count = ((tiles.len() * TILE * self.lanes + pairs / 4) / pairs).max(1);
        let share = self.orders[tiles.clone()].iter().sum::<usize>().div_ceil(count);
        let mut start = tiles.start;
        std::iter::from_fn(move || {
            let (mut end, mut size) = (start, 0);
            while end < tiles.end && size < share {
                size += self.orders[end];
                end += 1;
            }
            (start < end).then(|| std::mem::replace(&mut start, end)..end)
        })
    }
}

/// The rings, paired where they can be, from the equator to the poles.
fn mirror_pairs(grid: &Grid) -> Result<Vec<Pair>> {
    let rings = grid.rings();
    let from_pole = |j: usize| rings[j].sin_theta.atan2(rings[j].cos_theta.abs());
    let form = |j: usize| (rings[j].count, rings[j].first_phi);
    let equator = rings.partition_point(|ring| ring.cos_theta < 0.0);
    let (mut north, mut south) = ((equator..rings.len()).peekable(), (0..equator).rev().peekable());
    let mut pairs = memory::with_capacity(rings.len(), "the plan")?;
    loop {
        let both = match (north.peek(), south.peek()) {
            (Some(&n), Some(&s)) => match from_pole(n) - from_pole(s) {
                ahead if ahead.abs() <= MIRROR_ROUNDING && form(n) == form(s) => {
                    [north.next(), south.next()]
                }
                0.0.. => [north.next(), None],
                _ => [None, south.next()],
            },
            _ => [north.next(), south.next()],
        };
        let Some(first) = both[0].or(both[1]) else { return Ok(pairs) };
        let weights = both.map(|ring| ring.map_or(0.0, |ring| rings[ring].weight));
        pairs.push(Pair { rings: both, ring: rings[first], weights });
    }
}

/// How many orders have a function, of spin 0 or `spin`, that has not decayed by exp(-decay) at a ring.
///
/// Past the turning point m = ν sin θ, with ν = l + ½, WKB gives the exponent
/// m artanh(R / mx) - ν artanh(R / νx), where R² = m² - ν² sin²θ.
fn orders_within(ring: &Ring, lmax: usize, spin: usize, decay: f64) -> usize {
    let (x, nu) = (ring.cos_theta.abs(), lmax as f64 + 2.5);
    let has_decayed = |m: f64| {
        let root = (m * m - (nu * ring.sin_theta).powi(2)).max(0.0).sqrt();
        // The first artanh, in a form that keeps its digits beside a pole.
        let first = ((m * x + root) / (ring.sin_theta * (nu * nu - m * m).sqrt())).ln();
        root > 0.0 && m * first - nu * (root / (nu * x)).atanh() > decay
    };
    let (mut alive, mut dead) = (0, lmax + 1);
    while dead - alive > 1 {
        let middle = (alive + dead) / 2;
        *(if has_decayed(middle as f64) { &mut dead } else { &mut alive }) = middle;
    }
    // Near a pole, spin s behaves as the order m - s of spin 0.
    (dead + spin).min(lmax + 1)
}
