//! The rules of the choice, and the sizes at which one method gives way to another.

use super::costs::{convolution_length, is_direct_fastest, orders_that_gain};
use super::{Exact, Flow, Interpolated, Request, Route};
use crate::simd::MAX_LANES;
use crate::transform::fourier::{Fft, Fourier, Gridding, Meridians, RingFft, Way};
use crate::transform::lanes::layout::{BLOCK_PAIRS, Layout, TILE};
use crate::transform::legendre::{ROUNDING, SpinSums, Sums, Table};
use crate::{Equiangular, Grid, Result, Ring, memory};

/// Above this spin, dividing by sin^s θ loses too many digits on most rings.
const HIGHEST_LOWERED: usize = 4;

/// Beyond this, making an order's constants is a small part of its work, and they leave the caches.
const LARGEST_KEPT_LMAX: usize = 400;

/// Reading the Legendre functions saves a third of the sums, as long as they come from a cache.
const MOST_TABLE_BYTES: usize = 4_500_000;

/// If one field's modes take more than this, blocks are halved, for about 4% of the time.
const LARGE_BLOCK_BYTES: usize = 64 << 20;

/// Interpolation and gridding round about three times as much as what they replace. From this many
/// multipoles on, the sums over l round far more.
const LEAST_FOR_KERNELS: usize = 192;

/// The tables of gridding pay once this many pairs of rings have the same length.
const LEAST_GRIDDED_PAIRS: usize = 96;

/// On smaller HEALPix grids the seams are too close for a model to save time.
const LEAST_MODELLED_NSIDE: usize = 128;

impl Route {
    /// The route of a request, and the layout of its rings.
    pub(in crate::transform) fn choose(request: &Request) -> Result<(Self, Layout)> {
        let Request { ref grid, lmax, mmax, spin, lanes, .. } = *request;
        let mut layout = Layout::new(grid, lmax, spin, lanes)?;
        layout.orders.iter_mut().for_each(|orders| *orders = (mmax + 1).min(*orders));

        let exact = exact(request, &layout);
        if let Exact::Reweighed { orders: least, .. } = exact {
            // Along a meridian, a mode counts even on rings where its functions vanish.
            layout.orders.iter_mut().for_each(|orders| *orders = least.max(*orders));
        }
        let (ring_ffts, interpolated) = (ring_ffts(&layout)?, interpolated(request, &layout)?);
        // With interpolation a block costs far more, and the few rings take most of the memory.
        let is_large =
            interpolated.is_none() && layout.block_bytes(BLOCK_PAIRS) > LARGE_BLOCK_BYTES;
        layout.block_pairs =
            request.block_pairs.unwrap_or(BLOCK_PAIRS / if is_large { 2 } else { 1 });
        let is_fused = Table::bytes(&layout, lmax).is_some_and(|bytes| bytes <= MOST_TABLE_BYTES)
            && interpolated.is_none()
            && !request.reports_progress;
        let is_straight = ring_ffts[0].way == Way::Direct
            && 2 * layout.orders[0] <= ring_ffts[0].length + 1
            && grid
                .rings()
                .iter()
                .all(|ring| (ring.count, ring.first_phi) == (ring_ffts[0].length, 0.0));
        let route = Self {
            sums: sums(request, &layout),
            blocks: layout.blocks(0..layout.tile_count()).count(),
            repeated_flow: if is_fused { Flow::Fused { is_straight } } else { Flow::Staged },
            interpolated,
            tuned_orders: 0,
            is_single: false,
            keeps_phases: (1..=MOST_TABLE_BYTES)
                .contains(&Fourier::phase_bytes(&layout, &ring_ffts)),
            ring_ffts,
            exact,
            needs_trial: needs_trial(request, exact),
        };
        Ok((route, layout))
    }

    /// Records what tuning has made. The fused flow would not have the bits of a butterfly.
    pub(in crate::transform) fn take_tables(&mut self, orders: usize, is_single: bool) {
        (self.tuned_orders, self.is_single) = (orders, is_single && orders > 0);
        self.repeated_flow = if orders > 0 { Flow::Staged } else { self.repeated_flow };
    }
}

fn sums(&Request { lmax, spin, .. }: &Request, layout: &Layout) -> Sums {
    // Scalar sums divide by sin^s θ. Outside these rings that costs less than the recursion's own error.
    let power = spin.max(2) as i32;
    let is_polar = |ring: &Ring| {
        ring.sin_theta.powi(power) * (lmax as f64) < 3.0 * f64::from(power - 1).powi(2)
    };
    let (spin, first_polar_tile) = match spin {
        2 => (SpinSums::Mixed, layout.first_tile_with(is_polar)),
        ..=HIGHEST_LOWERED => (SpinSums::Lowered, layout.first_tile_with(is_polar)),
        _ => (SpinSums::Own, 0),
    };
    // Past its turning point m = l sin θ, an order falls faster than sin²θ. So the division does
    // no harm to those that turn near the edge of the polar rings, or outside.
    let is_partly_polar = spin == SpinSums::Mixed
        && first_polar_tile < layout.tile_count()
        && !is_polar(&layout.tile(first_polar_tile)[0].ring);
    let polar_orders = if is_partly_polar { (3 * lmax / 2).isqrt().max(3) + 1 } else { usize::MAX };
    Sums { spin, first_polar_tile, polar_orders, keeps_constants: lmax <= LARGEST_KEPT_LMAX }
}

fn interpolated(request: &Request, layout: &Layout) -> Result<Option<Interpolated>> {
    let Request { lmax, spin, lanes, cutoff, .. } = *request;
    // A cut-off is meant for each ring.
    if lmax < LEAST_FOR_KERNELS || 8 * layout.pairs.len() < 5 * lmax || cutoff > ROUNDING {
        return Ok(None);
    }
    let rings = Meridians::ring_count(lmax);
    let few = Layout::new(&Grid::of_rule(Equiangular::Fejer, rings)?, lmax, spin, lanes)?;
    let orders = orders_that_gain(layout, &few, lmax);
    Ok((orders > 0).then_some(Interpolated { orders, rings }))
}

fn ring_ffts(layout: &Layout) -> Result<Vec<RingFft>> {
    // Only the length at the equator is ever shared by many rings.
    let (common, orders) = (layout.pairs[0].ring.count, layout.orders[0]);
    let sharing = layout.pairs.iter().filter(|pair| pair.ring.count == common).count();
    let gridded = |reach: usize| {
        Gridding::length_for(common.max(1), reach, orders - 1)
            .filter(|_| orders >= LEAST_FOR_KERNELS && sharing >= LEAST_GRIDDED_PAIRS)
    };
    let is_common_direct = is_direct_fastest(common, orders - 1, gridded(orders - 1));
    let method = |vector: usize| {
        let counts = || layout.vector(vector).iter().map(|pair| pair.ring.count);
        let longest = counts().max().unwrap_or(0).max(1);
        let reach = layout.orders[vector / TILE] - 1;
        let (length, way) = if counts().any(|count| count != longest && count != 0) {
            (convolution_length(longest, reach), Way::ChirpInEachLane)
        } else if Fft::is_smooth(longest) || (longest == common && is_common_direct) {
            (longest, Way::Direct)
        } else if let Some(length) = gridded(reach).filter(|_| longest == common) {
            (length, Way::Gridded)
        } else {
            (convolution_length(longest, reach), Way::SharedChirp)
        };
        RingFft { way, longest, length }
    };
    memory::collect((0..TILE * layout.tile_count()).map(method), "the plan")
}

fn exact(&Request { ref grid, lmax, mmax, spin, cutoff, .. }: &Request, layout: &Layout) -> Exact {
    let nside = grid.healpix_layout().map_or(0, |(nside, _)| nside);
    let is_long = grid.rings().iter().all(|ring| ring.count > 2 * mmax);
    if grid.integrates(lmax) {
        let first_tile = layout.first_aliased_tile(lmax);
        layout
            .orders
            .get(first_tile)
            .map_or(Exact::OnePass, |&orders| Exact::Aliases { first_tile, orders })
    } else if let Some(rule) =
        grid.equiangular().filter(|rule| is_long && rule.steps(grid.nx()) > lmax)
    {
        let steps = rule.steps(grid.nx());
        // The highest frequency in θ of the order m has the size exp(-m² / 2 lmax).
        let orders =
            (spin + (74.0 * lmax as f64).sqrt() as usize + 1).next_multiple_of(2 * MAX_LANES);
        // Each point of the longer FFT costs about 24 FMA, and a prime factor its own size.
        let is_own_fastest = Fft::prime_cost(2 * steps).is_some_and(|primes| primes <= 30);
        let length = if is_own_fastest { 2 * steps } else { Fft::fast_length(4 * steps - 1) };
        Exact::Reweighed { rule, orders: orders.min(mmax + 1), length }
    } else if nside > 0 && lmax <= 2 * nside && spin <= 2 && cutoff <= ROUNDING {
        // A cut-off would spoil both the low rank of R - 1 and the model.
        Exact::Healpix { is_modelled: nside >= LEAST_MODELLED_NSIDE }
    } else {
        Exact::Gradients
    }
}

fn needs_trial(&Request { ref grid, lmax, mmax, spin, .. }: &Request, exact: Exact) -> bool {
    // Such a ring confuses only orders that are past their turning point m = l sin θ + s.
    let reach = |ring: &Ring| (lmax as f64 * ring.sin_theta + spin as f64).min(mmax as f64);
    match (exact, grid.healpix_layout()) {
        (Exact::OnePass | Exact::Reweighed { .. }, _) => false,
        (Exact::Aliases { .. }, _) => {
            grid.rings().iter().any(|ring| (ring.count as f64) < 2.0 * reach(ring) + 1.0)
        }
        (_, Some((nside, _))) => lmax > 2 * nside || spin > 2,
        _ => true,
    }
}
