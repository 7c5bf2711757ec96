//! Tables give the results of the direct sums.

use super::{ONE_PASS, SMALL_LMAX, crowded_grid, tuned};
use crate::transform::support::*;
use glesp::{Fields, Grid, GridKind, HealpixOrder, Order, Plan};

/// Equal to rounding, but not to the bit, as they would be if the tables lay idle.
fn assert_close(error: f64, what: &str, plan: &Plan) {
    assert!(error > 0.0 && error < 1e-13, "{what} on {plan:?}: {error:e}");
}

#[test]
fn lmax_1300_agrees_to_1e_13_and_comes_back_no_worse() {
    let plain = plan(&Grid::gauss(GridKind::N, 1301, 2700, 0).unwrap(), 1300);
    let (tuned, sky) = (tuned(&plain), random_sky(1300, Order::Glesp, 1));
    let maps = synthesize(&plain, &sky);
    let (own_maps, back) = (synthesize(&tuned, &sky), analyze(&plain, &maps));
    assert_close(error(&own_maps, &maps), "synthesis", &tuned);
    assert_close(error(&analyze(&tuned, &maps), &back), "analysis", &tuned);
    assert!(error(&analyze(&tuned, &own_maps), &sky) < error(&back, &sky));
}

#[test]
fn every_kind_of_grid_agrees_and_is_analyzed_exactly() {
    const LMAX: usize = 700;
    let healpix = Grid::healpix(384, HealpixOrder::Ring).unwrap();
    let sky = Fields { pol: None, ..random_sky(LMAX, Order::Healpix, 2) };
    for grid in KINDS.map(|kind| default_grid(kind, LMAX)).into_iter().chain([healpix]) {
        let plain = Plan::new(&grid, LMAX, Order::Healpix, 2).unwrap();
        let (tuned, maps) = (tuned(&plain), synthesize(&plain, &sky));
        assert_close(error(&synthesize(&tuned, &sky), &maps), "synthesis", &tuned);
        assert_close(error(&analyze(&tuned, &maps), &sky), "analysis", &tuned);
    }
}

#[test]
fn vector_kernels_agree_for_each_set_of_fields() {
    let plain = plan(&crowded_grid(), SMALL_LMAX);
    let (tuned, all) = (tuned(&plain), random_sky(SMALL_LMAX, Order::Glesp, 3));
    for sky in [Fields { t: None, ..all.clone() }, Fields { pol: None, ..all.clone() }, all] {
        let maps = synthesize(&plain, &sky);
        assert_close(error(&synthesize(&tuned, &sky), &maps), "synthesis", &tuned);
        let [found, expected] = [&tuned, &plain].map(|plan| analyze_in_steps(plan, &maps, 0));
        assert_close(error(&found, &expected), "analysis", &tuned);
    }
}

#[test]
fn the_number_of_threads_changes_no_bit() {
    let (grid, sky) = (crowded_grid(), random_sky(SMALL_LMAX, Order::Glesp, 4));
    let results = [1, 2, 7].map(|threads| {
        // So small a budget leaves a choice among the tables.
        let plan = Plan::new(&grid, SMALL_LMAX, Order::Glesp, threads).unwrap();
        let plan = plan.tune(300_000).unwrap();
        let maps = synthesize(&plan, &sky);
        (plan.table_bytes(), analyze_in_steps(&plan, &maps, 1), maps)
    });
    assert!(results[0].0 > 0 && results[0] == results[1] && results[0] == results[2]);
}

#[test]
fn a_batch_gives_each_sky_as_it_would_be_alone() {
    let plan = tuned(&plan(&crowded_grid(), SMALL_LMAX));
    let skies = [5, 6, 7].map(|seed| random_sky(SMALL_LMAX, Order::Glesp, seed));
    let mut maps = skies.each_ref().map(|sky| blank_maps(&plan, sky.shape()));
    let mut back = skies.each_ref().map(|sky| blank_sky(&plan, sky.shape()));
    plan.synthesize_batch(&skies.each_ref().map(slices), &mut maps.each_mut().map(slices_mut))
        .unwrap();
    plan.analyze_batch(
        &maps.each_ref().map(slices),
        &mut back.each_mut().map(slices_mut),
        ONE_PASS,
    )
    .unwrap();
    for ((sky, maps), back) in skies.iter().zip(&maps).zip(&back) {
        assert!(synthesize(&plan, sky) == *maps && analyze_in_steps(&plan, maps, 0) == *back);
    }
}

#[test]
fn single_precision_is_double_precision_rounded() {
    let plan = tuned(&plan(&crowded_grid(), SMALL_LMAX));
    let sky = widened(&narrowed(&random_sky(SMALL_LMAX, Order::Glesp, 8)));
    let maps = synthesize_single(&plan, &sky);
    assert!(error(&maps, &synthesize(&plan, &sky)) < 1e-7);
    assert!(
        error(&analyze_single(&plan, &maps, ONE_PASS), &analyze_in_steps(&plan, &maps, 0)) < 1e-7
    );
}

#[test]
fn huge_and_tiny_values_leave_no_trace_in_later_calls() {
    let plain = plan(&crowded_grid(), SMALL_LMAX);
    let (tuned, sky) = (tuned(&plain), random_sky(SMALL_LMAX, Order::Glesp, 9));
    let maps = synthesize(&tuned, &sky);
    let back = analyze_in_steps(&tuned, &maps, 0);
    for factor in [2f64.powi(300), 2f64.powi(-300)] {
        let scaled = sky.as_ref().map(|alm| alm.iter().map(|a| a * factor).collect());
        let scaled_maps = synthesize(&tuned, &scaled);
        let scaled_back = analyze_in_steps(&tuned, &scaled_maps, 0);
        let undone = scaled_back.map(|alm| alm.iter().map(|a| a / factor).collect());
        assert!(error(&undone, &back) < 1e-15);
    }
    assert!(analyze_in_steps(&tuned, &maps, 0) == back && synthesize(&tuned, &sky) == maps);
}
