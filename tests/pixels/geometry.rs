use super::skies::*;
use crate::common::program::Folder;
use glesp::geometry::pixels::{check_same_grid, pixel_area, pixel_at, pixel_centre};
use glesp::ops::pixel::sample::{Sampler, Sampling};
use glesp::{Fields, Grid, GridKind, HealpixOrder};
use std::f64::consts::{PI, TAU};

#[test]
fn each_centre_lies_in_its_own_pixel_and_areas_sum_to_the_sphere() {
    let tiny = [gauss(GridKind::N, 1), Grid::healpix(1, HealpixOrder::Nested).unwrap()];
    for grid in all_grids().into_iter().chain(tiny) {
        for (pixel, (theta, phi)) in centres(&grid).enumerate() {
            for turns in [-2.0, 0.0, 1.0] {
                assert_eq!(pixel_at(&grid, theta, phi + turns * TAU).unwrap(), pixel, "{grid}");
            }
        }
        let areas = (0..grid.npix()).map(|pixel| pixel_area(&grid, pixel).unwrap());
        assert_near(areas.sum(), 4.0 * PI, 1e-11);
    }
}

#[test]
fn borders_lie_halfway_in_x_and_skip_empty_rings() {
    let grid = Grid::from_rings(&[-0.9, -0.5, 0.0, 0.7, 0.9], &[0, 4, 0, 2, 0]).unwrap();
    let at = |x: f64, degrees: f64| pixel_at(&grid, x.acos(), degrees.to_radians()).unwrap();
    assert_eq!([at(-1.0, 44.0), at(0.099, 46.0), at(0.0, -44.0), at(0.0, -46.0)], [0, 1, 0, 3]);
    assert_eq!([at(0.101, 89.0), at(1.0, 91.0), at(0.5, -1e-17)], [4, 5, 4]);
    assert_near(pixel_area(&grid, 3).unwrap(), TAU * 1.1 / 4.0, 1e-15);
    assert_near(pixel_area(&grid, 4).unwrap(), TAU * 0.9 / 2.0, 1e-15);
}

#[test]
fn healpix_look_up_and_interpolation_agree_with_healpy() {
    let script = "
import healpy, numpy as np
rng = np.random.default_rng(1)
theta = np.r_[np.arccos(rng.uniform(-1, 1, 1500)), rng.uniform(0, 0.05, 50), np.pi - rng.uniform(0, 0.05, 50), 0, np.pi]
phi = rng.uniform(0, 2 * np.pi, theta.size)
for nside, nest in (1, 0), (6, 0), (16, 1), (16, 0), (8192, 1):
    pixel = healpy.ang2pix(nside, theta, phi, nest)
    near, weights = healpy.get_interp_weights(nside, theta, phi, nest=nest)
    for row in zip(theta, phi, pixel, *healpy.pix2ang(nside, pixel, nest), (np.sin(near) * weights).sum(0)):
        print(nside, nest, *row)";
    let Some(outcome) = Folder::new().python(script) else { return };
    for rows in outcome.rows().chunk_by(|a, b| a[..2] == b[..2]) {
        let order = if rows[0][1] == 1.0 { HealpixOrder::Nested } else { HealpixOrder::Ring };
        let grid = Grid::healpix(rows[0][0] as usize, order).unwrap();
        for row in rows {
            assert_eq!(pixel_at(&grid, row[2], row[3]).unwrap(), row[4] as usize, "{row:?}");
            let (theta, phi) = pixel_centre(&grid, row[4] as usize).unwrap();
            assert_near(theta, row[5], 1e-12);
            assert_near(phi, row[6], 1e-12);
        }
        if grid.npix() < 10_000 {
            let values: Vec<f64> = (0..grid.npix()).map(|pixel| (pixel as f64).sin()).collect();
            let sampler =
                Sampler::new(&grid, Fields::temperature(&values), Sampling::Bilinear).unwrap();
            for row in rows {
                assert_near(sampler.at(row[2], row[3]).unwrap().t.unwrap(), row[7], 1e-11);
            }
        }
    }
}

#[test]
fn bad_directions_pixels_and_grids_are_named() {
    let grid = gauss(GridKind::N, 4);
    assert_refused(pixel_at(&grid, 45.0, 0.0), "theta is 45");
    assert_refused(pixel_at(&grid, f64::NAN, 0.0), "theta is NaN");
    assert_refused(pixel_at(&grid, 1.0, f64::INFINITY), "phi is inf");
    assert_refused(pixel_centre(&grid, 32), "from 0 to 31");
    assert_eq!(pixel_at(&grid, std::f32::consts::PI.into(), 0.0), Ok(0));
    assert_refused(check_same_grid(&grid, &gauss(GridKind::N, 5)), "nx = 5");
    let given = |x: f64| Grid::from_rings(&[-0.3, x], &[4, 4]).unwrap();
    assert_refused(check_same_grid(&given(0.1), &given(0.2)), "ring 2 has 4 pixels at x = 0.1");
    assert_eq!(check_same_grid(&given(0.1), &given(0.1_f32.into())), Ok(()));
}
