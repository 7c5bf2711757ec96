//! The operations on pixels, on rings in any order and on bands.

use crate::common::compare::assert_close;
use glesp::geometry::pixels::{check_same_grid, pixel_area, pixel_at, pixel_centre};
use glesp::ops::cut_sky::{Taper, apodize};
use glesp::ops::pixel::average::average;
use glesp::ops::pixel::sample::{Sampler, Sampling};
use glesp::sky::is_missing;
use glesp::threads::Threads;
use glesp::{Fields, Grid, HealpixOrder, Map};
use std::f64::consts::{PI, TAU};

const NP: usize = 72;

fn map_of(grid: &Grid, value: impl Fn(f64, f64) -> f64) -> Fields<Map> {
    let centres = (0..grid.npix()).map(|pixel| pixel_centre(grid, pixel).unwrap());
    Fields::temperature(
        Map::new(grid, centres.map(|(theta, phi)| value(theta, phi)).collect()).unwrap(),
    )
}

fn values(maps: Fields<Map>) -> Vec<f64> {
    maps.t.unwrap().into_values()
}

/// The same pixels twice: from the south and from one meridian, and then shuffled and shifted.
fn twins() -> [Grid; 2] {
    let theta = |j: usize| PI * (35.5 - j as f64) / 36.0;
    let shifted = |j: usize| 0.01 + TAU * (17.0 * j as f64 - 300.0) / NP as f64;
    let rings: [Vec<_>; 2] = [
        (0..36).map(|j| (theta(j), 0.01)).collect(),
        (0..36).map(|j| (theta(j * 7 % 36), shifted(j))).collect(),
    ];
    rings.map(|rings| {
        let (theta, phi): (Vec<_>, Vec<_>) = rings.into_iter().unzip();
        Grid::from_colatitudes(&theta, &[NP; 36], Some(&phi), None).unwrap()
    })
}

#[test]
fn the_order_of_the_rings_and_their_first_pixels_change_nothing() {
    let ([plain, mixed], threads) = (twins(), Threads::new(2));
    assert!(check_same_grid(&plain, &mixed).unwrap_err().to_string().contains("first, at phi"));
    let twin_of = |pixel| {
        pixel_centre(&plain, pixel).and_then(|(theta, phi)| pixel_at(&mixed, theta, phi)).unwrap()
    };
    let reordered =
        |map: Vec<f64>| (0..plain.npix()).map(|pixel| map[twin_of(pixel)]).collect::<Vec<_>>();
    let sky = |theta: f64, phi: f64| theta.cos() + theta.sin() * (phi - 1.0).sin();
    assert_close(
        &reordered(values(map_of(&mixed, sky))),
        &values(map_of(&plain, sky)),
        1e-13,
        "centres",
    );

    let [tapered, expected] = [&mixed, &plain].map(|grid| {
        let mut mask = values(map_of(grid, |theta, phi| f64::from(sky(theta, phi).abs() > 0.3)));
        apodize(grid, Taper::C2, 0.4, &threads, &mut mask).unwrap();
        mask
    });
    assert_close(&reordered(tapered), &expected, 1e-12, "the taper");

    let healpix = Grid::healpix(4, HealpixOrder::Ring).unwrap();
    let [found, expected] = [&mixed, &plain].map(|grid| {
        let maps = map_of(grid, sky);
        let sampled = Sampler::of(&maps, Sampling::Bilinear).unwrap().resample(&healpix, &threads);
        [values(average(&maps, &healpix, &threads).unwrap()), values(sampled.unwrap())].concat()
    });
    assert_close(&found, &expected, 1e-12, "on HEALPix");
    let [found, expected] = [&mixed, &plain]
        .map(|grid| values(average(&map_of(&healpix, sky), grid, &threads).unwrap()));
    assert_close(&reordered(found), &expected, 1e-12, "from HEALPix");
}

#[test]
fn what_lies_outside_a_band_is_missing() {
    let theta: Vec<f64> = (0..20).map(|j| 1.01 + 0.02 * f64::from(j)).collect();
    let (band, threads) =
        (Grid::from_colatitudes(&theta, &[NP; 20], None, None).unwrap(), Threads::new(1));
    let area: f64 = (0..band.npix()).map(|pixel| pixel_area(&band, pixel).unwrap()).sum();
    assert!((area / (TAU * (1f64.cos() - 1.4f64.cos())) - 1.0).abs() < 1e-12);

    let maps = map_of(&band, |theta, phi| theta + phi.cos());
    for way in [Sampling::Nearest, Sampling::Bilinear] {
        let at = |theta| Sampler::of(&maps, way).unwrap().at(theta, 0.0).unwrap().t.unwrap();
        assert!([0.0, 0.99, 1.41, PI].into_iter().all(|theta| is_missing(at(theta))));
        assert_close(&[at(1.001), at(1.399)], &[2.01, 2.39], 1e-12, way);
    }
    let sphere = Grid::healpix(16, HealpixOrder::Ring).unwrap();
    let averaged = values(average(&map_of(&band, |_, _| 3.0), &sphere, &threads).unwrap());
    for (pixel, value) in averaged.into_iter().enumerate() {
        let apart = (pixel_centre(&sphere, pixel).unwrap().0 - 1.2).abs();
        assert!(if is_missing(value) {
            apart > 0.19
        } else {
            apart < 0.21 && (value - 3.0).abs() < 1e-12
        });
    }
    let from_sphere = values(average(&map_of(&sphere, |theta, _| theta), &band, &threads).unwrap());
    assert_close(&from_sphere, &values(map_of(&band, |theta, _| theta)), 0.02, "onto the band");
}
