//! Tables for every order, whether they pay or not, on each instruction set.

use super::choice;
use super::zones::Zones;
use crate::simd::InstructionSet;
use crate::sky::coefficient_count;
use crate::{Complex, Fields, Grid, GridKind, Plan, PlanOptions, Real};

fn forced(plain: &Plan, size: usize) -> Plan {
    plain.with_tables(usize::MAX, false, |parts, _| choice::all(parts, size), |_, _| true).unwrap()
}

fn noise<R: Real>(length: usize, seed: usize) -> Vec<R> {
    (0..length).map(|at| R::from_f64(((at * at % 100_003 + seed) as f64).sin())).collect()
}

/// A synthesis and its adjoint, of the same numbers for any plan.
fn both_ways<R: Real>(plan: &Plan) -> Vec<Vec<f64>> {
    let (nalm, npix) = (coefficient_count(plan.lmax()), plan.grid().npix());
    let alm = Fields::all(1, 2, 3).map(|seed| noise::<R>(2 * nalm, seed));
    let pixels = Fields::all(4, 5, 6).map(|seed| noise::<R>(npix, seed));
    let mut maps = alm.shape().map(|()| vec![R::from_f64(f64::NAN); npix]);
    let mut sums = alm.shape().map(|()| vec![R::from_f64(f64::NAN); 2 * nalm]);
    let source = alm.as_ref().map(|alm| bytemuck::cast_slice::<_, Complex<R>>(alm));
    plan.synthesize(source, maps.as_mut().map(Vec::as_mut_slice)).unwrap();
    let target = sums.as_mut().map(|sums| bytemuck::cast_slice_mut::<_, Complex<R>>(sums));
    plan.synthesize_adjoint(pixels.as_ref().map(Vec::as_slice), target).unwrap();
    maps.iter()
        .chain(sums.iter())
        .map(|values| values.iter().map(|&value| value.into()).collect())
        .collect()
}

/// The largest relative rms difference of any array.
fn difference<R: Real>(plain: &Plan, tuned: &Plan) -> f64 {
    let errors =
        both_ways::<R>(tuned).into_iter().zip(both_ways::<R>(plain)).map(|(found, expected)| {
            let wrong: f64 = found.iter().zip(&expected).map(|(a, b)| (a - b).powi(2)).sum();
            let size: f64 = expected.iter().map(|value| value * value).sum();
            (wrong / size.max(f64::MIN_POSITIVE)).sqrt().abs()
        });
    errors.max_by(f64::total_cmp).unwrap()
}

fn assert_agreement(plain: &Plan, tuned: &Plan) {
    let error = difference::<f64>(plain, tuned);
    assert!(error <= 1e-13, "{tuned:?} on {} is off by {error:e}", tuned.instruction_set());
}

fn plans(grid: &Grid, lmax: usize) -> impl Iterator<Item = Plan> {
    let options = || PlanOptions { threads: 2, ..Default::default() };
    let sets = InstructionSet::available().chain([InstructionSet::WIDE]);
    sets.map(move |set| Plan::on(set, grid, [lmax; 2], options()).unwrap())
}

#[test]
fn the_shortest_sums_and_ladders_agree_with_the_direct_sums() {
    for lmax in (0..12).chain([31, 32, 33, 70, 135]) {
        let grid = Grid::gauss(GridKind::N, lmax + 1, 2 * lmax + 2, 0).unwrap();
        for plain in plans(&grid, lmax) {
            for size in [8, 24, 128] {
                assert_agreement(&plain, &forced(&plain, size));
            }
        }
    }
}

#[test]
fn tables_in_single_precision_agree_on_each_instruction_set() {
    for lmax in [8, 17, 70, 200] {
        let grid = Grid::gauss(GridKind::N, lmax + 1, 2 * lmax + 2, 0).unwrap();
        for plain in plans(&grid, lmax) {
            let tuned =
                plain.with_tables(usize::MAX, true, |parts, _| choice::all(parts, 8), |_, _| true);
            let error = difference::<f32>(&plain, &tuned.unwrap());
            assert!(
                error > 0.0 && error < 1e-6,
                "{plain:?} on {}: {error:e}",
                plain.instruction_set()
            );
        }
    }
}

#[test]
fn compressed_tables_agree_with_the_direct_sums_in_several_blocks() {
    // No ring has a mirror image, and the first and the last lie next to the poles.
    let (lmax, count) = (200, 3700);
    let theta = |ring: usize| std::f64::consts::PI * (ring as f64 + 0.3) / count as f64;
    let x: Vec<f64> = (0..count).rev().map(|ring| theta(ring).cos()).collect();
    let grid = Grid::from_rings(&x, &vec![5; count]).unwrap();
    for plain in plans(&grid, lmax) {
        let tuned = forced(&plain, 40);
        let trees = &tuned.tables.families[0].trees;
        let weights: usize = trees.iter().map(Zones::weight_count).sum();
        assert!(trees.len() > 1 && weights < count * lmax / 2 * 2 / 3, "{weights} weights");
        assert_agreement(&plain, &tuned);
    }
}
