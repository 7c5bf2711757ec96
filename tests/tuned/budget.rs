//! What a budget buys, and what keeps the direct sums.

use super::{SMALL_LMAX, crowded_grid, tuned};
use crate::transform::support::*;
use glesp::{GridKind, Order, Plan, PlanOptions};

#[test]
fn any_budget_is_kept_and_gives_the_same_results() {
    let plain = plan(&crowded_grid(), SMALL_LMAX);
    let sky = random_sky(SMALL_LMAX, Order::Glesp, 1);
    let (maps, whole) = (synthesize(&plain, &sky), tuned(&plain).table_bytes());
    let mut sizes = Vec::new();
    for budget in [1, 5000, whole / 8, whole / 3, whole / 2, whole - 1, usize::MAX] {
        let plan = plain.tune(budget).unwrap();
        assert!(plan.table_bytes() <= budget, "{} bytes of {budget}", plan.table_bytes());
        assert!(error(&synthesize(&plan, &sky), &maps) < 1e-13, "{budget} bytes");
        sizes.push(plan.table_bytes());
    }
    assert!(sizes[1] == 0 && 0 < sizes[3] && sizes[3] < whole && sizes[6] == whole, "{sizes:?}");
}

#[test]
fn the_first_plan_is_unchanged_and_not_needed() {
    let plain = plan(&crowded_grid(), SMALL_LMAX);
    let sky = random_sky(SMALL_LMAX, Order::Glesp, 2);
    let maps = synthesize(&plain, &sky);
    let tuned = tuned(&plain);
    assert!(plain.table_bytes() == 0 && synthesize(&plain, &sky) == maps);
    assert_eq!(tuned.memory_bytes(), plain.memory_bytes() + tuned.table_bytes());
    drop(plain);
    assert!(error(&synthesize(&tuned, &sky), &maps) < 1e-13);
    assert_eq!(tuned.tune(1).unwrap().table_bytes(), 0);
}

#[test]
fn small_plans_keep_the_direct_sums() {
    for lmax in [0, 1, 2, 17, 63] {
        let plain = plan(&default_grid(GridKind::N, lmax), lmax);
        let (tuned, sky) = (plain.tune(0).unwrap(), random_sky(lmax, Order::Glesp, 3));
        assert!(tuned.table_bytes() == 0 && synthesize(&tuned, &sky) == synthesize(&plain, &sky));
    }
}

#[test]
fn a_cut_off_is_kept() {
    let options = PlanOptions { cutoff: 1e-5, ..Default::default() };
    let plain = Plan::with_options(&crowded_grid(), SMALL_LMAX, options).unwrap();
    let sky = random_sky(SMALL_LMAX, Order::Glesp, 4);
    assert!(synthesize(&plain.tune(0).unwrap(), &sky) == synthesize(&plain, &sky));
}
