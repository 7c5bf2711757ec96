use super::skies::*;
use glesp::geometry::pixels::{pixel_area, pixel_at};
use glesp::ops::pixel::correlation::Mosaic;
use glesp::ops::pixel::map_arithmetic::{combine, polarization_angle, polarized_intensity, scale};
use glesp::ops::pixel::mask::{apply_mask, count_missing, remove_mean, replace_missing};
use glesp::ops::pixel::statistics::{count_near_level, histogram, statistics};
use glesp::sky::UNSEEN;
use glesp::threads::Threads;
use glesp::{Grid, GridKind};
use std::f64::consts::PI;

const NAN: f32 = f32::NAN;
const MARK: f32 = UNSEEN as f32;

#[test]
fn a_mask_selects_and_missing_pixels_are_counted() {
    let mut values = [NAN, f32::INFINITY, MARK, 4.0, 4.0, 4.0, MARK];
    assert_eq!(count_missing(&values), 4);
    assert_eq!(apply_mask(&mut values, &[0.0, 0.0, 0.5, 0.5, NAN, 1.0, 0.0], -1.0), Ok(3));
    assert_eq!(values, [-1.0, -1.0, MARK, 2.0, -1.0, 4.0, -1.0]);
    assert_eq!(replace_missing(&mut values, 0.0), 1);
    assert_eq!(values[2], 0.0);
    assert_refused(apply_mask(&mut values, &[1.0], 0.0), "the mask has 1 pixels, but the map 7");
}

#[test]
fn the_mean_of_the_kept_pixels_is_removed() {
    for grid in all_grids() {
        let mut values = map_of(&grid, |theta, _| theta.cos().powi(2)).into_values();
        let tolerance = if grid.is_gauss() { 1e-14 } else { 1e-3 };
        assert_near(remove_mean(&grid, &mut values, None).unwrap(), 1.0 / 3.0, tolerance);

        let mask = map_of(&grid, |theta, _| f64::from(theta < 1.0)).into_values();
        let mut values: Vec<f64> = mask.iter().map(|kept| 9.0 - 4.0 * kept).collect();
        let hole = pixel_at(&grid, 0.5, 0.0).unwrap();
        values[hole] = UNSEEN;
        assert_near(remove_mean(&grid, &mut values, Some(&mask)).unwrap(), 5.0, 1e-13);
        assert_eq!(std::mem::take(&mut values[hole]), UNSEEN);
        values.iter().zip(&mask).for_each(|(&v, kept)| assert_near(v, 9.0 - 9.0 * kept, 1e-13));
    }
}

#[test]
fn arithmetic_hands_on_missing_pixels() {
    let mut a = [1.0, MARK, 3.0];
    scale(&mut a, 2.0).unwrap();
    combine(0.5, &mut a, -3.0, &[1.0, 1.0, MARK]).unwrap();
    assert_eq!(a, [-2.0, MARK, MARK]);
    assert_refused(scale(&mut a, f64::NAN), "NaN");

    let (q, u) = ([1.0, 0.0, -1.0, -1.0, -0.0, UNSEEN], [0.0, 2.0, 0.0, -1.0, 0.0, 1.0]);
    let (mut angle, mut intensity) = (q, q);
    polarization_angle(&mut angle, &u).unwrap();
    polarized_intensity(&mut intensity, &u).unwrap();
    assert_eq!(angle, [0.0, PI / 4.0, PI / 2.0, -3.0 * PI / 8.0, 0.0, UNSEEN]);
    assert_eq!(intensity, [1.0, 2.0, 1.0, 2_f64.sqrt(), 0.0, UNSEEN]);
}

/// x = cos θ is uniform over the sphere, so x² has the moments 1 / (2n + 1).
#[test]
fn moments_are_weighted_by_area_at_any_offset_and_scale() {
    for grid in all_grids() {
        for (offset, unit) in [(0.0, 1.0), (1e9, 1.0), (0.0, 1e-100)] {
            let map = map_of(&grid, |theta, _| offset + unit * theta.cos().powi(2));
            let found = statistics(&grid, map.values(), None).unwrap();
            assert_eq!((found.count, found.missing), (grid.npix(), 0));
            assert_eq!(map.values()[found.max_pixel], found.max);
            assert_near(found.area, 4.0 * PI, 1e-11);
            assert_near((found.mean - offset) / unit, 1.0 / 3.0, 1e-3);
            assert_near(found.sigma / unit, (4.0_f64 / 45.0).sqrt(), 1e-3);
            assert_near(found.skewness, 2.0 * 5_f64.sqrt() / 7.0, 1e-2);
            assert_near(found.kurtosis, -6.0 / 7.0, 2e-2);
            assert_near(found.rms / unit, (offset + 1.0 / 3.0).hypot(0.298142), 1e-3);
        }
    }
}

#[test]
fn histograms_and_levels_count_pixels_and_area() {
    let grid = Grid::from_rings(&[-0.5, 0.3], &[2, 4]).unwrap();
    let (values, large, small) = ([0.1, 0.5, 0.1, 0.9, MARK, NAN], 0.9 * PI, 0.55 * PI);
    let bins = histogram(&grid, &values, None, 2, Some((0.0, 1.0))).unwrap();
    assert_eq!(
        [(bins[0].centre, bins[0].count), (bins[1].centre, bins[1].count)],
        [(0.25, 2), (0.75, 2)]
    );
    assert_near(bins[0].area, large + small, 1e-14);
    let counts = |values: &[f32]| {
        histogram(&grid, values, None, 3, None).unwrap().iter().map(|b| b.count).collect::<Vec<_>>()
    };
    assert_eq!(
        [counts(&values), counts(&[7.0; 6]), counts(&[NAN; 6])],
        [[2, 1, 1], [0, 6, 0], [0; 3]]
    );
    assert_eq!(count_near_level(&grid, &values, None, 0.1, 0.0).unwrap().0, 2);
    assert_eq!(count_near_level(&grid, &values, None, 0.0, f64::INFINITY).unwrap().0, 4);
    let mask = [0.0, 1.0, 1.0, 1.0, 1.0, 0.0];
    let (count, area) = count_near_level(&grid, &values, Some(&mask), 0.0, 0.2).unwrap();
    assert_eq!(count, 1);
    assert_near(area, small, 1e-14);
    let found = statistics(&grid, &values, Some(&mask)).unwrap();
    assert_eq!((found.count, found.missing, found.min_pixel, found.max_pixel), (3, 1, 2, 3));
    assert!(statistics(&grid, &[NAN; 6], None).unwrap().mean.is_nan());
    assert_refused(histogram(&grid, &values, None, 0, None), "the number of bins is 0");
    assert_refused(histogram(&grid, &values, None, 2, Some((1.0, 0.0))), "from 1 to 0");
    assert_refused(count_near_level(&grid, &values, None, 0.0, -1.0), "not negative");
}

#[test]
fn each_tile_has_pearsons_coefficient_of_its_pixels() {
    for grid in all_grids() {
        let a = map_of(&grid, |theta, phi| 1e6 + (40.0 * theta + 17.0 * phi).sin()).into_values();
        let mut b = map_of(&grid, |theta, phi| (41.0 * theta + 19.0 * phi).sin()).into_values();
        b.iter_mut().step_by(7).for_each(|value| *value = f64::NAN);
        let mosaic = Mosaic::correlate(&grid, [&a, &b], None, 0.37, &Threads::new(2)).unwrap();
        let tiling = mosaic.tiles().grid();
        assert_near(4.0 * PI / tiling.npix() as f64, 0.37 * 0.37, 0.01);
        let mut spread = vec![0.0; grid.npix()];
        mosaic.spread(&grid, &mut spread).unwrap();

        let mut members = vec![Vec::new(); tiling.npix()];
        for (j, ring) in grid.rings().iter().enumerate() {
            // A ring on the border of two bands belongs to the northern one.
            let tile = |k| pixel_at(tiling, (ring.theta() - 1e-12).max(0.0), ring.phi(k)).unwrap();
            (0..ring.count).for_each(|k| members[tile(k)].push(grid.index(j, k)));
        }
        for (pixels, &found) in members.iter().zip(mosaic.tiles().values()) {
            assert!(pixels.iter().all(|&pixel| spread[pixel] == found));
            let sum = |term: &dyn Fn(usize) -> f64| -> f64 {
                let present = pixels.iter().filter(|&&p| !b[p].is_nan());
                present.map(|&p| pixel_area(&grid, p).unwrap() * term(p)).sum()
            };
            let [mean_a, mean_b] = [&a, &b].map(|map| sum(&|p| map[p]) / sum(&|_| 1.0));
            let (da, db) = (|p: usize| a[p] - mean_a, |p: usize| b[p] - mean_b);
            let spread = (sum(&|p| da(p).powi(2)) * sum(&|p| db(p).powi(2))).sqrt();
            assert_near(found, sum(&|p| da(p) * db(p)) / spread, 1e-12);
        }
    }
}

#[test]
fn a_constant_tile_is_zero_and_a_window_must_exceed_a_pixel() {
    let (grid, threads) = (gauss(GridKind::N, 60), Threads::new(1));
    let a = map_of(&grid, |theta, phi| theta + phi).into_values();
    let b = map_of(&grid, |t, phi| if t < PI / 2.0 { 0.1 } else { -3.0 * (t + phi) }).into_values();
    let mosaic = Mosaic::correlate(&grid, [&a, &b], None, PI / 10.0, &threads).unwrap();
    let (south, north) = mosaic.tiles().values().split_at(mosaic.undefined());
    assert_eq!(south.len(), north.len());
    south.iter().for_each(|&value| assert_near(value, -1.0, 1e-12));
    assert!(north.iter().all(|&value| value == 0.0));
    assert_refused(Mosaic::correlate(&grid, [&a, &b], None, 0.01, &threads), "a pixel of 180.00");
}
