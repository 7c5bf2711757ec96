//! The plans of recent calls. HEALPix makes new handles for each call, so they are found by content.

use crate::geometry::Ring;
use glesp::layers::Cache;
use glesp::{Grid, Order, Plan, PlanOptions, Result, memory};
use std::sync::Arc;

static PLANS: Cache<Key, Plan> = Cache::new();

/// Weights and places are no part of a plan, so calls that differ only in those share one.
struct Key {
    lmax: usize,
    mmax: usize,
    threads: usize,
    counts: Vec<usize>,
    theta: Vec<f64>,
    first_phi: Vec<f64>,
}

/// `rings` go from the south.
pub fn plan(rings: &[Ring], lmax: usize, mmax: usize, threads: usize) -> Result<Arc<Plan>> {
    const WHAT: &str = "the rings of a plan";
    let counts = || rings.iter().map(|ring| ring.pixels as usize);
    let theta = || rings.iter().map(|ring| ring.theta);
    let first_phi = || rings.iter().map(|ring| ring.first_phi);
    let fits = |key: &Key| {
        (key.lmax, key.mmax, key.threads) == (lmax, mmax, threads)
            && counts().eq(key.counts.iter().copied())
            && theta().eq(key.theta.iter().copied())
            && first_phi().eq(key.first_phi.iter().copied())
    };
    let make = || {
        let (counts, theta) = (memory::collect(counts(), WHAT)?, memory::collect(theta(), WHAT)?);
        let first_phi = memory::collect(first_phi(), WHAT)?;
        let grid = Grid::as_given(&theta, &counts, &first_phi)?;
        let options = PlanOptions { order: Order::Healpix, threads, ..Default::default() };
        let plan = Plan::with_mmax(&grid, lmax, mmax, options)?;
        PLANS.entry_of(Key { lmax, mmax, threads, counts, theta, first_phi }, plan, |plan| plan)
    };
    PLANS.get(|entry| fits(&entry.key), make)
}
