use super::support::*;
use crate::common::program::Folder;
use glesp::geometry::pixels::pixel_area;
use glesp::ops::cut_sky::remove_multipoles;
use glesp::sky::UNSEEN;
use glesp::{Alm, Complex64, Fields, Grid, HealpixOrder, Order, Plan};

fn synthesis(grid: &Grid, alm: Alm) -> Vec<f64> {
    let plan = Plan::new(grid, alm.lmax(), Order::Glesp, 1).unwrap();
    plan.to_maps(&Fields::temperature(alm)).unwrap().t.unwrap().into_values()
}

/// The harmonics up to l = 3 span the polynomials of that degree in x, y and z.
#[test]
fn the_residual_is_orthogonal_to_the_multipoles_on_every_grid() {
    for grid in every_grid(12) {
        let mut random = uniform(7);
        let mask: Vec<f64> = galaxy(&grid, 10, 1).iter().map(|w| w * (0.2 + random())).collect();
        let mut given: Vec<f64> = mask.iter().map(|_| 3.0 + random()).collect();
        (given[5], given[9]) = (UNSEEN, f64::INFINITY);
        let mut map = given.clone();
        let fit = synthesis(&grid, remove_multipoles(&grid, 3, &mut map, Some(&mask), 2).unwrap());
        assert_eq!((map[5], map[9]), (UNSEEN, f64::INFINITY));
        let present = || (0..map.len()).filter(|pixel| ![5, 9].contains(pixel));
        assert!(present().all(|p| (map[p] + fit[p] - given[p]).abs() < 1e-13), "{grid}");
        let centres = centres(&grid);
        for powers in (0..64).map(|i| [i % 4, i / 4 % 4, i / 16]).filter(|p| p[0] + p[1] + p[2] < 4)
        {
            let term = |p: usize| {
                let monomial: f64 = (0..3).map(|i| centres[p][i].powi(powers[i])).product();
                pixel_area(&grid, p).unwrap() * mask[p] * map[p] * monomial
            };
            let product: f64 = present().map(term).sum();
            assert!(product.abs() < 1e-13, "{grid}, {powers:?}: {product}");
        }
    }
}

#[test]
fn known_multipoles_come_back_from_a_cut_sky() {
    let grid = Grid::healpix(16, HealpixOrder::Nested).unwrap();
    let cap: Vec<f64> = centres(&grid).iter().map(|n| f64::from(n[0] > 0.8)).collect();
    for (lmax, mask) in [(0, &cap), (2, &cap), (16, &galaxy(&grid, 10, 1))] {
        let (mut alm, mut random) = (Alm::zeros(lmax).unwrap(), uniform(2));
        for (l, m) in (0..=lmax).flat_map(|l| (0..=l).map(move |m| (l, m))) {
            alm[(l, m)] = Complex64::new(random(), if m == 0 { 0.0 } else { random() });
        }
        let mut map = synthesis(&grid, alm.clone());
        let fit = remove_multipoles(&grid, lmax, &mut map, Some(mask), 1).unwrap();
        let error = fit.values().iter().zip(alm.values()).map(|(a, b)| (a - b).norm());
        assert!(error.fold(0.0, f64::max) < 1e-10, "{lmax}");
        assert!(map.iter().all(|value| value.abs() < 1e-9), "{lmax}");
    }
}

#[test]
fn the_dipole_is_that_of_healpy() {
    let (grid, folder) = (Grid::healpix(8, HealpixOrder::Ring).unwrap(), Folder::new());
    let mut random = uniform(4);
    let value = |&weight: &f64| if weight == 0.0 { UNSEEN } else { random() };
    let mut map: Vec<f64> = galaxy(&grid, 10, 1).iter().map(value).collect();
    write_doubles(&folder, "map", &map);
    let script = "import healpy, numpy as np
np.ma.filled(healpy.remove_dipole(np.fromfile('map')), healpy.UNSEEN).tofile('out')";
    let Some(_) = folder.python(script) else { return };
    remove_multipoles(&grid, 1, &mut map, None, 1).unwrap();
    assert!(map.iter().zip(read_doubles(&folder, "out")).all(|(a, b)| (a - b).abs() < 1e-13));
}

#[test]
fn a_fit_that_the_pixels_cannot_determine_is_refused_and_changes_nothing() {
    let grid = Grid::healpix(4, HealpixOrder::Ring).unwrap();
    let mut map = vec![1.0f32; 192];
    let only = |kept: std::ops::Range<usize>| -> Vec<f32> {
        (0..192).map(|pixel| kept.contains(&pixel).into()).collect()
    };
    let mut refuses = |lmax: usize, mask: &[f32], cause: &str| {
        assert_refused(remove_multipoles(&grid, lmax, &mut map, Some(mask), 1), cause);
    };
    refuses(1, &only(0..0), "no pixel is left");
    refuses(1, &only(0..3), "fit fewer multipoles");
    // On one ring, z is as constant as the monopole is. On the equator it is 0.
    refuses(1, &only(4..12), "fit fewer multipoles");
    refuses(1, &only(88..104), "fit fewer multipoles");
    refuses(14, &only(0..192), "fit fewer multipoles");
    refuses(65, &only(0..192), "from 0 to 64");
    refuses(1, &[1.0], "the mask has 1 pixels");
    assert_eq!(map, [1.0; 192]);
}
