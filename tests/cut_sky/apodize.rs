use super::support::*;
use glesp::ops::cut_sky::{Taper, apodize};
use glesp::sky::UNSEEN;
use glesp::threads::Threads;
use glesp::{Grid, GridKind, HealpixOrder};
use std::f64::consts::{PI, TAU};

/// Compares every `stride`th pixel with the definition, by trying all masked pixels.
fn check(grid: &Grid, mask: &[f64], taper: Taper, radius: f64, stride: usize) {
    let mut found = mask.to_vec();
    apodize(grid, taper, radius, &Threads::new(2), &mut found).unwrap();
    let centres = centres(grid);
    let masked: Vec<_> =
        centres.iter().zip(mask).filter(|(_, w)| **w == 0.0).map(|c| *c.0).collect();
    for pixel in (0..mask.len()).step_by(stride) {
        let n = centres[pixel];
        let cosine = |m: &[f64; 3]| n[0] * m[0] + n[1] * m[1] + n[2] * m[2];
        let nearest = masked.iter().map(cosine).fold(f64::NEG_INFINITY, f64::max);
        let x = ((1.0 - nearest).max(0.0) / (1.0 - radius.cos())).sqrt().min(1.0);
        let factor = match taper {
            Taper::C1 => x - (TAU * x).sin() / TAU,
            Taper::C2 => (1.0 - (PI * x).cos()) / 2.0,
        };
        let error = (found[pixel] - mask[pixel] * factor).abs();
        assert!(error < 1e-11, "{grid}, radius {radius}, pixel {pixel}: {error}");
    }
}

#[test]
fn follows_the_definition_on_every_grid() {
    let narrow = Grid::gauss(GridKind::N, 150, 7, 0).unwrap();
    let flat = Grid::gauss(GridKind::N, 3, 700, 0).unwrap();
    let tiny = Grid::healpix(1, HealpixOrder::Ring).unwrap();
    for grid in every_grid(16).into_iter().chain([narrow, flat, tiny]) {
        let mut random = uniform(3);
        let mut speckled = |share: f64| -> Vec<f64> {
            (0..grid.npix()).map(|_| if random() < share { 0.0 } else { 0.5 + random() }).collect()
        };
        let mut one_hole = vec![1.0; grid.npix()];
        one_hole[0] = 0.0;
        let galaxy = galaxy(&grid, 12, 1);
        let inverse = galaxy.iter().map(|weight| 1.0 - weight).collect();
        for mask in [galaxy, inverse, one_hole, speckled(0.01), speckled(0.5), speckled(0.98)] {
            check(&grid, &mask, Taper::C1, 0.3, 1);
            check(&grid, &mask, Taper::C2, PI, 1);
        }
    }
}

#[test]
fn follows_it_across_many_tiles() {
    let grids = [Grid::healpix(128, HealpixOrder::Nested), Grid::gauss(GridKind::A, 385, 1100, 0)];
    for grid in grids.map(Result::unwrap) {
        let mask = galaxy(&grid, 30, 2);
        check(&grid, &mask, Taper::C2, 0.1, 401);
        check(&grid, &mask, Taper::C1, 1.0, 397);
    }
}

#[test]
fn missing_pixels_count_as_masked_and_a_full_mask_stays() {
    let grid = Grid::healpix(8, HealpixOrder::Ring).unwrap();
    let run = |mut mask: Vec<f32>, radius: f64| {
        apodize(&grid, Taper::C2, radius, &Threads::new(1), &mut mask).map(|()| mask)
    };
    let with = |value: f32| (0..768).map(|pixel| if pixel == 99 { value } else { 1.0 }).collect();
    for missing in [f32::NAN, UNSEEN as f32] {
        assert_eq!(run(with(missing), 0.5), run(with(0.0), 0.5));
    }
    assert_eq!(run(with(1.0), 0.5), Ok(with(1.0)));
    assert_eq!(run(with(0.0), 0.0), Ok(with(0.0)));
    assert_eq!(run(vec![0.0; 768], 0.5), Ok(vec![0.0; 768]));
    for radius in [-0.1, 5.0, f64::NAN] {
        assert_refused(run(with(0.0), radius), "must be from 0 to pi");
    }
    assert_refused(run(vec![1.0; 5], 0.1), "the mask has 5 pixels");
}
