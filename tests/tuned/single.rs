//! Plans that are tuned for single precision, against the direct sums in double.

use super::{ONE_PASS, SMALL_LMAX, crowded_grid};
use crate::transform::support::*;
use glesp::{Analysis, Complex64, Fields, Grid, GridKind, HealpixOrder, Order, Plan, notes};

fn single(plain: &Plan) -> Plan {
    let tuned = plain.tune_single(0).unwrap();
    assert!(
        tuned.route().to_string().contains("in single precision"),
        "{plain:?}: {}",
        tuned.route()
    );
    tuned
}

/// With C_l ∝ l^(-2 slope), and values that single precision holds exactly.
fn sky_with(lmax: usize, slope: i32, size: f64) -> Sky {
    let mut sky = random_sky(lmax, Order::Glesp, 1);
    for alm in sky.iter_mut() {
        let degrees = (0..=lmax).flat_map(|l| std::iter::repeat_n(l as f64 + 1.0, l + 1));
        alm.iter_mut().zip(degrees).for_each(|(value, l)| *value *= size / l.powi(slope));
    }
    widened(&narrowed(&sky))
}

fn rms<'a>(values: impl Iterator<Item = &'a f64>) -> f64 {
    let (sum, count) =
        values.fold((0.0, 0.0), |(sum, count), value| (sum + value * value, count + 1.0));
    f64::sqrt(sum / count)
}

#[test]
fn white_and_red_skies_are_good_to_1e_6_on_every_grid_and_to_1e_5_on_every_ring() {
    const LMAX: usize = 700;
    let others = [
        Grid::gauss(GridKind::N, LMAX + 1, 1440, 0).unwrap(),
        Grid::healpix(384, HealpixOrder::Ring).unwrap(),
        equiangular(true, 721, 1440),
    ];
    for grid in [default_grid(GridKind::A, LMAX)].into_iter().chain(others) {
        let plain = plan(&grid, LMAX);
        let tuned = single(&plain);
        for sky in [0, 1].map(|slope| sky_with(LMAX, slope, 1.0)) {
            let (found, maps) = (synthesize_single(&tuned, &sky), synthesize(&plain, &sky));
            let (back, said) =
                notes::collect(|| analyze_single(&tuned, &maps, Analysis::default()));
            // To round the result alone would give 2.5e-8.
            for error in [error(&found, &maps), error(&back, &sky)] {
                assert!(
                    (4e-8..1e-6).contains(&error) && said.is_empty(),
                    "{grid}: {error:e}, {said:?}"
                );
            }
            for (found, map) in found.iter().zip(maps.iter()) {
                let wrong: Vec<f64> = found.iter().zip(map).map(|(a, b)| a - b).collect();
                let worst = grid
                    .rings()
                    .iter()
                    .map(|ring| rms(wrong[ring.pixels()].iter()))
                    .fold(0.0, f64::max);
                assert!(worst < 1e-5 * rms(map.iter()), "{grid}: {worst:e}");
            }
        }
    }
}

#[test]
fn under_a_millionth_of_e_leaks_into_b() {
    let tuned = single(&plan(&Grid::gauss(GridKind::N, 701, 1440, 0).unwrap(), 700));
    let mut sky = Fields { t: None, ..sky_with(700, 0, 1.0) };
    sky.pol.as_mut().unwrap()[1].fill(Complex64::ZERO);
    let back = analyze_single(&tuned, &synthesize_single(&tuned, &sky), Analysis::default());
    let [e, b] = back.pol.unwrap().map(|alm| rms(bytemuck::cast_slice(&alm).iter()));
    assert!(b < 5e-7 * e, "{:e}", b / e);
}

#[test]
fn double_precision_keeps_the_bits_of_the_direct_sums() {
    let (plain, sky) = (plan(&crowded_grid(), SMALL_LMAX), random_sky(SMALL_LMAX, Order::Glesp, 2));
    let (tuned, maps) = (single(&plain), synthesize(&plain, &sky));
    assert!(synthesize(&tuned, &sky) == maps);
    assert!(analyze_in_steps(&tuned, &maps, 1) == analyze_in_steps(&plain, &maps, 1));
    assert!(tuned.tune(0).unwrap().table_bytes() == plain.tune(0).unwrap().table_bytes());
}

#[test]
fn vector_values_of_any_size_and_any_threads_give_the_same_bits() {
    let results = [(1, 0), (3, 0), (2, 70), (2, -90)].map(|(threads, exponent)| {
        let plan = single(&Plan::new(&crowded_grid(), SMALL_LMAX, Order::Glesp, threads).unwrap());
        let size = 2f64.powi(exponent);
        let maps = synthesize_single(&plan, &sky_with(SMALL_LMAX, 0, size));
        let back = analyze_single(&plan, &maps, ONE_PASS);
        back.map(|alm| alm.iter().map(|value| value / size).collect::<Vec<_>>())
    });
    assert!(results.iter().all(|result| *result == results[0]));
    let (plain, sky) = (plan(&crowded_grid(), SMALL_LMAX), sky_with(SMALL_LMAX, 0, 1.0));
    assert!(error(&results[0], &analyze_in_steps(&plain, &synthesize(&plain, &sky), 0)) < 1e-6);
}
