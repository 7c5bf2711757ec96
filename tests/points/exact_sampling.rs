//! Moved maps, patches and new grids from the multipoles of a map.

use super::support::*;
use glesp::geometry::frames::{Frame, Rotation};
use glesp::ops::harmonic::rotation::rotate;
use glesp::ops::pixel::patch::Patch;
use glesp::ops::pixel::reorient::Motion;
use glesp::ops::pixel::sample::{Sampler, Sampling};
use glesp::threads::Threads;
use glesp::{Alm, Fields, Grid, GridKind, HealpixOrder, Map, Order, notes};

const LMAX: usize = 24;

fn sky() -> Sky {
    random_sky(LMAX, Order::Glesp, 1)
}

fn on(grid: &Grid, sky: &Sky) -> Maps {
    synthesize(&plan(grid, LMAX), sky)
}

#[test]
fn a_rotated_map_is_the_map_of_the_rotated_coefficients() {
    let (rotation, threads) = (Rotation::from_euler(0.3, 1.1, -2.0).unwrap(), Threads::new(2));
    let mut alm = sky().map(|values| Alm::new(LMAX, values).unwrap());
    rotate(&mut alm, &rotation, &threads).unwrap();
    let smallest = Grid::gauss(GridKind::N, LMAX + 1, 2 * LMAX + 1, 0).unwrap();
    let healpix = Grid::healpix(16, HealpixOrder::Nested).unwrap();
    for grid in [smallest, default_grid(GridKind::A, LMAX), healpix] {
        let maps = on(&grid, &sky());
        let sampler = Sampler::new(&grid, slices(&maps), Sampling::Exact).unwrap();
        let (moved, notes) = notes::collect(|| Motion::Rotate(rotation).apply(&sampler, &threads));
        let expected = on(&grid, &alm.as_ref().map(|alm| alm.values().to_vec()));
        assert!(error(&moved.unwrap().map(Map::into_values), &expected) < 1e-11, "{grid}");
        assert!(notes.is_empty(), "{notes:?}");
    }
}

#[test]
fn mirrors_new_grids_and_single_values_are_exact() {
    let (grid, threads) = (default_grid(GridKind::N, LMAX), Threads::new(2));
    let maps = on(&grid, &sky());
    let [exact, nearest] = [Sampling::Exact, Sampling::Nearest]
        .map(|how| Sampler::new(&grid, slices(&maps), how).unwrap());
    for motion in [Motion::MirrorEastWest, Motion::MirrorNorthSouth, Motion::MirrorInCentre] {
        let moved = |sampler| motion.apply(sampler, &threads).unwrap().map(Map::into_values);
        assert!(error(&moved(&exact), &moved(&nearest)) < 1e-11, "{motion:?}");
    }
    let other = Grid::healpix(13, HealpixOrder::Ring).unwrap();
    let resampled = exact.resample(&other, &threads).unwrap().map(Map::into_values);
    assert!(error(&resampled, &on(&other, &sky())) < 1e-11);
    let call = Call { order: Order::Glesp, ..Call::new(LMAX, 1e-12) };
    let expected = call.direct_sum(&sky(), &[vec![0.0], vec![-1.0]]);
    assert!(error(&exact.at(0.0, -1.0).unwrap().map(|value| vec![value]), &expected) < 1e-12);
}

/// The axes of Q and U are those of an interpolated patch, here from a far finer map.
#[test]
fn a_patch_over_the_pole_has_the_sums() {
    let (threads, patch) =
        (Threads::new(2), Patch::new(Frame::Ecliptic, 3.1, 0.5, 0.6, 21).unwrap());
    let cut = |grid: Grid, sampling| {
        let maps = on(&grid, &sky());
        patch.cut(&Sampler::new(&grid, slices(&maps), sampling).unwrap(), Frame::Galactic, &threads)
    };
    let exact = cut(default_grid(GridKind::S, LMAX), Sampling::Exact).unwrap();
    let fine = cut(default_grid(GridKind::N, 10 * LMAX), Sampling::Bilinear).unwrap();
    assert!(error(&exact, &fine) < 3e-3);
    let place =
        |pixel: usize| patch.direction(Frame::Galactic, (pixel % 21) as f64, (pixel / 21) as f64);
    let (theta, phi) = (0..21 * 21).map(|pixel| place(pixel).unwrap()).unzip();
    let call = Call { order: Order::Glesp, ..Call::new(LMAX, 1e-12) };
    let expected = Fields { pol: None, ..call.direct_sum(&sky(), &[theta, phi]) };
    assert!(error(&Fields { pol: None, ..exact }, &expected) < 1e-11);
}

#[test]
fn a_map_that_is_not_band_limited_gets_a_note_and_a_gap_an_error() {
    let grid = default_grid(GridKind::A, LMAX);
    let mut noise = random_values(grid.npix(), 1).t.unwrap();
    let value =
        |map: &[f64]| Sampler::new(&grid, Fields::temperature(map), Sampling::Exact)?.at(1.0, 1.0);
    let (found, notes) = notes::collect(|| value(&noise));
    assert!(found.is_ok() && notes.iter().any(|note| note.contains("up to 24, which leave out")));
    noise[5] = f64::NAN;
    assert!(value(&noise).unwrap_err().to_string().contains("exact sampling: pixel 5"));
}
