//! Regridding by averaging.

use super::skies::*;
use crate::common::program::Folder;
use glesp::geometry::pixels::{pixel_area, pixel_at};
use glesp::ops::pixel::average::average;
use glesp::sky::UNSEEN;
use glesp::threads::Threads;
use glesp::{Fields, Grid, GridKind, HealpixOrder, Map};
use std::f64::consts::{PI, TAU};

fn healpix(nside: usize) -> Grid {
    Grid::healpix(nside, HealpixOrder::Ring).unwrap()
}

fn small_grids() -> Vec<Grid> {
    let nested = Grid::healpix(4, HealpixOrder::Nested).unwrap();
    let glesp = [(GridKind::N, 1), (GridKind::N, 8), (GridKind::A, 21), (GridKind::S, 13)];
    let glesp = glesp.into_iter().map(|(kind, nx)| gauss(kind, nx));
    glesp.chain([1, 3, 8].map(healpix)).chain([nested, evenly_spaced(9)]).collect()
}

fn averaged(map: &Map, target: &Grid) -> Map {
    average(&Fields::temperature(map.clone()), target, &Threads::new(1)).unwrap().t.unwrap()
}

fn flux(map: &Map) -> f64 {
    let values = map.values().iter().enumerate();
    values.map(|(pixel, value)| value * pixel_area(map.grid(), pixel).unwrap()).sum()
}

fn noise(grid: &Grid) -> Map {
    map_of(grid, |theta, phi| (1e4 * theta + 1e3 * phi).sin().powi(8))
}

#[test]
fn flux_and_constants_are_kept_between_any_two_grids() {
    for source in small_grids() {
        let (map, constant) = (noise(&source), map_of(&source, |_, _| 2.5));
        for target in small_grids() {
            assert_near(flux(&averaged(&map, &target)), flux(&map), 1e-11);
            averaged(&constant, &target).values().iter().for_each(|&v| assert_near(v, 2.5, 1e-13));
        }
        let same = Fields::temperature(averaged(&map, &source));
        assert_same_maps(&same, &Fields::temperature(map), 1e-14);
    }
}

/// Each point stands for an equal area, and looks up its pixel in both grids.
#[test]
fn the_weights_are_the_shared_areas() {
    let pairs = [
        (healpix(8), gauss(GridKind::A, 7)),
        (gauss(GridKind::S, 21), healpix(2)),
        (healpix(5), healpix(3)),
    ];
    for (source, target) in pairs {
        let (map, points) = (noise(&source), 200_000);
        let mut sums = vec![[0.0; 2]; target.npix()];
        for point in 0..points {
            let theta = (1.0 - (2 * point + 1) as f64 / points as f64).acos();
            let phi = (PI * (3.0 - 5_f64.sqrt()) * point as f64) % TAU;
            let [sum, count] = &mut sums[pixel_at(&target, theta, phi).unwrap()];
            *sum += map.values()[pixel_at(&source, theta, phi).unwrap()];
            *count += 1.0;
        }
        for (&found, [sum, count]) in averaged(&map, &target).values().iter().zip(sums) {
            assert_near(found, sum / count, 0.015);
        }
    }
}

#[test]
fn between_healpix_grids_it_is_healpys_ud_grade() {
    let folder = Folder::new();
    folder.save("fine", &Fields::temperature(noise(&healpix(16))));
    assert_eq!(folder.run("f2map fine -by average -nside 4 -double -o coarse").stderr, "");
    folder.run("f2map coarse -by average -nside 8 -double -o finer");
    folder.python(
        "import healpy as hp
fine, coarse, finer = (hp.read_map(name) for name in ('fine', 'coarse', 'finer'))
assert abs(hp.ud_grade(fine, 4) - coarse).max() < 1e-12
assert abs(hp.ud_grade(coarse, 8) - finer).max() < 1e-12",
    );
}

/// Plain means of Q and U would be off by a tenth and more in the pixels about the poles.
#[test]
fn polarization_is_averaged_as_a_tensor_on_any_number_of_threads() {
    for (source, target) in
        [(healpix(64), gauss(GridKind::N, 101)), (gauss(GridKind::A, 120), healpix(16))]
    {
        let [one, two] =
            [1, 2].map(|n| average(&SKY.on(&source), &target, &Threads::new(n)).unwrap());
        assert_same_maps(&one, &SKY.on(&target), 0.02);
        assert_same_maps(&one, &two, 0.0);
    }
}

#[test]
fn a_pixel_is_missing_where_most_of_it_is() {
    let [fine, coarse] = [2, 1].map(|nside| Grid::healpix(nside, HealpixOrder::Nested).unwrap());
    let mut values = vec![1.0; 48];
    values[..8].copy_from_slice(&[UNSEEN, 1.0, 2.0, 6.0, UNSEEN, UNSEEN, UNSEEN, 5.0]);
    let found = averaged(&Map::new(&fine, values).unwrap(), &coarse);
    assert_near(found.values()[0], 3.0, 1e-12);
    assert_eq!(found.values()[1], UNSEEN);
}

#[test]
fn sampling_onto_a_coarser_grid_offers_averaging() {
    let folder = Folder::new();
    let mut map = Map::zeros(&gauss(GridKind::N, 65)).unwrap();
    map.values_mut().iter_mut().step_by(401).for_each(|value| *value = 1.0);
    folder.save_one("sources", &map);
    for line in ["f2map -rp -nside 4", "cmap -sp -nx 21", "cmap -by nearest -nx 65 -np 30"] {
        let said = folder.run(&format!("{line} sources -o out")).stderr;
        assert!(said.contains("coarser") && said.contains("averaging"), "{line}: {said}");
    }
    for line in ["f2map -rp", "cmap -sp -nx 101", "cmap -by average -nx 21 -gr a"] {
        assert_eq!(folder.run(&format!("{line} sources -o out")).stderr, "", "{line}");
    }
    assert_near(flux(&folder.load_one("out")) / flux(&map), 1.0, 1e-6);
}
