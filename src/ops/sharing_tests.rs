//! Each way in which threads write parts of one array. The unit tests have debug assertions, so
//! here the standard library checks every pointer that `Shared` and `Board` hand out.

use super::harmonic::coefficients::Layout;
use super::points::{evaluate_adjoint, lensed_maps};
use crate::simd::InstructionSet;
use crate::threads::Threads;
use crate::{Alm, Complex64, Fields, Grid, GridKind, HealpixOrder, Order, Plan, PlanOptions};

fn sky(lmax: usize) -> Fields<Alm> {
    Fields::all(0, 1, 2).map(|field| {
        let mut alm = Alm::zeros(lmax).unwrap();
        let values = alm.values_mut().iter_mut().enumerate();
        values.for_each(|(k, value)| *value = Complex64::cis((k * k + field) as f64));
        alm
    })
}

#[track_caller]
fn assert_threads_change_nothing<T: PartialEq>(work: impl Fn(usize) -> T) {
    assert!(work(3) == work(1));
}

#[test]
#[should_panic = "debug assertions are on"]
fn the_unit_tests_have_debug_assertions() {
    debug_assert!(std::hint::black_box(false), "debug assertions are on");
}

#[test]
fn whole_transforms() {
    let gauss = |kind, nx, np| Grid::gauss(kind, nx, np, 0).unwrap();
    // From its third transform of T on, the first two plans are tiny and the next is small.
    for (lmax, grid) in [
        (63, gauss(GridKind::N, 64, 128)),
        (40, gauss(GridKind::A, 81, 162)),
        (200, gauss(GridKind::N, 201, 402)),
        (32, Grid::healpix(16, HealpixOrder::Nested).unwrap()),
    ] {
        let all = sky(lmax);
        let t = Fields { pol: None, ..all.clone() };
        for set in InstructionSet::available() {
            assert_threads_change_nothing(|threads| {
                let options = PlanOptions { threads, ..Default::default() };
                let plan = Plan::on(set, &grid, [lmax; 2], options).unwrap();
                [&t, &t, &t, &all].map(|alm| {
                    let maps = plan.to_maps::<f32>(alm).unwrap();
                    (plan.to_coefficients(&maps).unwrap(), maps)
                })
            });
        }
    }
}

#[test]
fn stages() {
    let (lmax, grid) = (40, Grid::gauss(GridKind::N, 81, 162, 0).unwrap());
    let (ms, rings): (Vec<_>, Vec<_>) = ((0..=lmax).collect(), (0..grid.nx()).collect());
    let alm = sky(lmax);
    assert_threads_change_nothing(|threads| {
        let plan = Plan::new(&grid, lmax, Order::Glesp, threads).unwrap();
        let blank = || alm.shape().map(|()| vec![Complex64::ZERO; ms.len() * rings.len()]);
        let (mut modes, mut back) = (blank(), blank());
        let target = modes.as_mut().map(Vec::as_mut_slice);
        plan.coefficients_to_modes(&ms, &rings, alm.as_ref().map(Alm::values), target).unwrap();
        let maps = plan.to_maps::<f64>(&alm).unwrap();
        let pixels = maps.as_ref().map(|map| map.values());
        plan.pixels_to_modes(&rings, pixels, back.as_mut().map(Vec::as_mut_slice)).unwrap();
        (modes, back)
    });
}

#[test]
fn lensing_and_sums_over_directions() {
    let (lmax, grid) = (24, Grid::gauss(GridKind::N, 25, 50, 0).unwrap());
    let alm = sky(lmax);
    let angles: Vec<f64> = (0..300).map(|k| 0.01 * f64::from(k)).collect();
    assert_threads_change_nothing(|threads| {
        let plan = Plan::new(&grid, lmax, Order::Glesp, threads).unwrap();
        let lensed = lensed_maps::<f64>(&plan, &alm, alm.t.as_ref().unwrap(), 1e-8).unwrap();
        let (values, mut sums) = (alm.shape().map(|()| &angles[..]), alm.clone());
        let (layout, target) =
            (Layout::of_fields(&alm).unwrap(), sums.as_mut().map(Alm::values_mut));
        evaluate_adjoint(layout, values, [&angles; 2], 1e-8, target, &Threads::new(threads))
            .unwrap();
        (lensed, sums)
    });
}
