//! The plans of recent calls. HEALPix makes new handles for each call, so they are found by content.

use crate::geometry::Ring;
use glesp::layers::Cache;
use glesp::{Grid, Order, Plan, PlanOptions, Result, memory};
use std::sync::Arc;

static PLANS: Cache<Key, Plan> = Cache::new();

/// Weights and places are no part of a plan, so calls that differ only in those share one.
#[derive(PartialEq)]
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
    let key = || {
        let counts = memory::collect(rings.iter().map(|ring| ring.pixels as usize), WHAT)?;
        let theta = memory::collect(rings.iter().map(|ring| ring.theta), WHAT)?;
        let first_phi = memory::collect(rings.iter().map(|ring| ring.first_phi), WHAT)?;
        Result::Ok(Key { lmax, mmax, threads, counts, theta, first_phi })
    };
    let wanted = key()?;
    let make = || {
        let grid = Grid::as_given(&wanted.theta, &wanted.counts, &wanted.first_phi)?;
        let options = PlanOptions { order: Order::Healpix, threads, ..Default::default() };
        PLANS.entry_of(key()?, Plan::with_mmax(&grid, lmax, mmax, options)?, |plan| plan)
    };
    PLANS.get(|entry| entry.key == wanted, make)
}
