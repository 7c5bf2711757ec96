//! The maps and the coefficients themselves.

use super::pairs::*;
use crate::common::program::Folder;
use crate::transform::support::*;
use glesp::{Complex64, Fields, Grid, GridKind, HealpixOrder, Order, Plan};
use std::f64::consts::PI;

const DUCC0: &str = "
import ducc0, numpy as np
lmax, *spins = map(int, open('sizes').read().split())
theta, counts, phi0, starts = np.fromfile('rings').reshape(-1, 4).T.copy()
rings = dict(theta=theta, nphi=counts.astype(np.uint64), phi0=phi0, ringstart=starts.astype(np.uint64))
alm = np.fromfile('alm', complex).reshape(2, -1)
maps = [ducc0.sht.synthesis(alm=alm, lmax=lmax, spin=spin, **rings) for spin in spins]
maps.append(ducc0.sht.synthesis_deriv1(alm=alm[:1], lmax=lmax, **rings))
np.array(maps).tofile('maps')
";

/// Compares each spin, and the gradient, with ducc0. Coefficients below l = spin must not count.
fn agrees_with_ducc0(grid: &Grid, lmax: usize, spins: &[usize], tolerance: f64) {
    let (folder, sky) = (Folder::new(), random_pair(lmax, Order::Healpix, 0));
    let sizes: Vec<String> = [lmax].iter().chain(spins).map(usize::to_string).collect();
    let rings = grid.rings().iter().flat_map(|ring| {
        let theta = ring.sin_theta.atan2(ring.cos_theta);
        [theta, ring.count as f64, ring.first_phi, ring.offset as f64]
    });
    folder.write("sizes", sizes.join(" "));
    folder.write("rings", bytemuck::cast_slice(&rings.collect::<Vec<_>>()));
    folder.write("alm", bytemuck::cast_slice(&both(&sky).concat()));
    let Some(_) = folder.python(DUCC0) else { return };
    let expected: Vec<f64> = bytemuck::pod_collect_to_vec(&folder.bytes("maps"));
    let plan = Plan::new(grid, lmax, Order::Healpix, 2).unwrap();
    for (index, expected) in expected.chunks(2 * grid.npix()).enumerate() {
        let found = match spins.get(index) {
            Some(&spin) => spin_maps(&plan, spin, &sky),
            None => gradient(&plan, both(&sky)[0]),
        };
        let (re, im) = expected.split_at(grid.npix());
        let error = error(&found, &Fields { t: None, pol: Some([re.to_vec(), im.to_vec()]) });
        assert!(error < tolerance, "{grid}, spin {:?}: {error:e}", spins.get(index));
    }
}

#[test]
fn every_grid_agrees_with_ducc0() {
    let spins = [1, 2, 3, 4, 5, 6, 37, 100, 199, 200];
    for kind in KINDS {
        agrees_with_ducc0(&Grid::gauss(kind, 201, 402, 0).unwrap(), 200, &spins, 1e-12);
    }
    agrees_with_ducc0(&Grid::healpix(32, HealpixOrder::Ring).unwrap(), 200, &spins, 1e-12);
}

/// The first values of these functions are far outside the range of a double.
#[test]
fn high_multipoles_and_spins_agree_with_ducc0() {
    let x = [-0.999_999, -0.93, -0.5, 0.0, 0.01, 0.05, 0.3, 0.35, 0.7, 0.9, 0.99, 0.995, 0.9999];
    let grid = Grid::from_rings(&x, &[5; 13]).unwrap();
    agrees_with_ducc0(&grid, 4096, &[1, 3, 4, 5, 700, 4000], 1e-9);
}

#[test]
fn every_spin_comes_back_on_every_grid() {
    for (lmax, spins) in [(1, 1..2), (2, 1..3), (9, 1..10), (24, 1..25), (150, 1..6)] {
        for kind in KINDS {
            let plan = plan(&default_grid(kind, lmax), lmax);
            for spin in spins.clone().chain([lmax.div_ceil(2), lmax]) {
                let sky = random_pair(lmax, Order::Glesp, spin);
                let error =
                    error(&spin_coefficients(&plan, spin, &spin_maps(&plan, spin, &sky)), &sky);
                assert!(error < 1e-13, "{}, spin {spin}: {error:e}", plan.grid());
            }
        }
    }
}

/// Tiles join the recursion in an order that depends on m, and there is more than one chunk.
#[test]
fn high_spins_come_back_on_the_smallest_grid() {
    let lmax = 767;
    let plan = plan(&Grid::gauss(GridKind::N, lmax + 1, 2 * lmax + 2, 0).unwrap(), lmax);
    for spin in [1, 3, 4, 5, 400, 760] {
        let sky = random_pair(lmax, Order::Glesp, spin);
        let error = error(&spin_coefficients(&plan, spin, &spin_maps(&plan, spin, &sky)), &sky);
        assert!(error < 2e-13, "spin {spin}: {error:e}");
    }
}

#[test]
fn the_gradient_of_a_dipole_has_its_closed_form() {
    // f = z + 2x + 3y, on rings that include both poles.
    let grid = Grid::from_rings(&[-1.0, -0.6, 0.0, 0.3, 1.0], &[7; 5]).unwrap();
    let alm = [
        0.0.into(),
        (4.0 * PI / 3.0).sqrt().into(),
        Complex64::new(-2.0, 3.0) * (2.0 * PI / 3.0).sqrt(),
    ];
    let maps = gradient(&plan(&grid, 1), &alm);
    for ring in grid.rings() {
        for k in 0..ring.count {
            let (sin, cos) = (2.0 * PI * k as f64 / 7.0).sin_cos();
            let expected =
                [ring.cos_theta * (2.0 * cos + 3.0 * sin) - ring.sin_theta, 3.0 * cos - 2.0 * sin];
            for (map, expected) in both(&maps).iter().zip(expected) {
                assert!((map[ring.offset + k] - expected).abs() < 1e-14, "x = {}", ring.cos_theta);
            }
        }
    }
    assert!(gradient(&plan(&grid, 0), &[1.0.into()]).iter().flatten().all(|&value| value == 0.0));
}

#[test]
fn results_do_not_depend_on_threads_order_or_earlier_spins() {
    let (lmax, grid) = (70, default_grid(GridKind::A, 70));
    let shared = Plan::new(&grid, lmax, Order::Glesp, 3).unwrap();
    for spin in [1, 3, 9, 4, 30, 1, 2, 9] {
        let fresh = Plan::new(&grid, lmax, Order::Healpix, 1).unwrap();
        let [by_l, by_m] = [Order::Glesp, Order::Healpix].map(|order| random_pair(lmax, order, 0));
        assert!(spin_maps(&shared, spin, &by_l) == spin_maps(&fresh, spin, &by_m));
        assert!(gradient(&shared, both(&by_l)[0]) == gradient(&fresh, both(&by_m)[0]));
    }
}

#[test]
fn single_precision_is_the_double_result_rounded() {
    let plan = plan(&default_grid(GridKind::N, 20), 20);
    let narrow = |values: Vec<Complex64>| -> Vec<glesp::Complex32> {
        values.iter().map(|value| glesp::Complex32::new(value.re as f32, value.im as f32)).collect()
    };
    let sky = random_pair(20, Order::Glesp, 0).map(narrow);
    let wide: Sky = sky.as_ref().map(|values| {
        values.iter().map(|value| Complex64::new(value.re.into(), value.im.into())).collect()
    });
    let rounded =
        |maps: Maps| maps.map(|map| map.iter().map(|&value| value as f32).collect::<Vec<_>>());
    let mut maps = PAIR.map(|()| vec![f32::NAN; plan.grid().npix()]);
    plan.synthesize_spin(3, both(&sky), both_mut(&mut maps)).unwrap();
    assert!(maps == rounded(spin_maps(&plan, 3, &wide)));
    plan.gradient(both(&sky)[0], both_mut(&mut maps)).unwrap();
    assert!(maps == rounded(gradient(&plan, both(&wide)[0])));
}
