use super::support::*;
use crate::common::data;
use glesp::geometry::pixels::{pixel_area, pixel_at};
use glesp::ops::cut_sky::pixel_window;
use glesp::ops::harmonic::beam::Beam;
use glesp::{Grid, GridKind, HealpixOrder};
use std::f64::consts::TAU;

#[test]
fn matches_the_published_window_of_healpix() {
    let Some(path) = data("healpix/pixel_window_n0128.fits") else { return };
    let published = glesp::io::read_window(&path).unwrap();
    let published = Beam::of_fields(published.as_ref().map(Vec::as_slice)).unwrap();
    let found = pixel_window(&Grid::healpix(128, HealpixOrder::Ring).unwrap(), 512).unwrap();
    assert_close(found.temperature(), published.temperature(), 1e-6, "T");
    assert_close(found.polarization(), published.polarization(), 1e-6, "P");
}

/// By L'Huilier's formula.
fn area([a, b, c]: [[f64; 3]; 3]) -> f64 {
    let sides = [(a, b), (b, c), (c, a)].map(|(p, q)| 2.0 * (chord(p, q) / 2.0).min(1.0).asin());
    let half = sides.iter().sum::<f64>() / 2.0;
    let product: f64 = sides.iter().map(|side| ((half - side) / 2.0).tan()).product();
    4.0 * (product * (half / 2.0).tan()).abs().sqrt().atan()
}

/// Even points on a spiral are sorted into pixels, and P_l and d^l_22 cos 2A are averaged over the pairs
/// that share one. At l = 2 and 3 they are short polynomials.
#[test]
fn is_the_mean_over_pairs_of_points_in_a_pixel() {
    const POINTS: usize = 12_000;
    let one_pixel = Grid::gauss(GridKind::N, 1, 1, 0).unwrap();
    let whole = pixel_window(&one_pixel, 6).unwrap();
    assert!(whole.temperature()[1..].iter().all(|w| w * w < 1e-6), "{whole:?}");
    for grid in every_grid(2) {
        let mut pixels = vec![Vec::new(); grid.npix()];
        for i in 0..POINTS {
            let theta = (1.0 - (2 * i + 1) as f64 / POINTS as f64).acos();
            let phi = TAU * (i as f64 * (5f64.sqrt() - 1.0) / 2.0).fract();
            pixels[pixel_at(&grid, theta, phi).unwrap()].push(direction(theta, phi));
        }
        let (mut squares, centres) = ([0.0; 4], centres(&grid));
        for (pixel, points) in pixels.iter().enumerate() {
            let weight =
                pixel_area(&grid, pixel).unwrap() / (2.0 * TAU * points.len().pow(2) as f64);
            for (&a, &b) in points.iter().flat_map(|a| points.iter().map(move |b| (a, b))) {
                let x = 1.0 - chord(a, b).powi(2) / 2.0;
                let d22 = (1.0 + x).powi(2) / 4.0 * (2.0 * area([a, b, centres[pixel]])).cos();
                let values =
                    [1.5 * x * x - 0.5, (2.5 * x * x - 1.5) * x, d22, d22 * (3.0 * x - 2.0)];
                (0..4).for_each(|i| squares[i] += weight * values[i]);
            }
        }
        let window = pixel_window(&grid, 3).unwrap();
        let found = [&window.temperature()[2..], &window.polarization()[2..]].concat();
        assert_close(&found, &squares.map(f64::sqrt), 1e-3, grid.to_string());
    }
}

#[test]
fn does_not_depend_on_how_far_it_is_asked_for() {
    for grid in every_grid(16) {
        let [short, long] = [40, 130].map(|lmax| pixel_window(&grid, lmax).unwrap());
        assert_close(short.temperature(), &long.temperature()[..=40], 1e-6, grid.to_string());
        assert_close(short.polarization(), &long.polarization()[..=40], 1e-6, grid.to_string());
    }
    let coarse = Grid::healpix(2, HealpixOrder::Ring).unwrap();
    assert_eq!(pixel_window(&coarse, 0).unwrap().temperature(), [1.0]);
    assert_refused(pixel_window(&coarse, 60_000), "too far beyond what the pixels");
}
