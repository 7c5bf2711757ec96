//! <Ax, y> = <x, A'y>, on any grid.

use super::pairs::*;
use crate::transform::support::*;
use glesp::{Complex64, Fields, Grid, HealpixOrder, Order, Plan};
use proptest::prelude::*;

fn of_maps(first: &Maps, second: &Maps) -> f64 {
    first.iter().flatten().zip(second.iter().flatten()).map(|(a, b)| a * b).sum()
}

/// In HEALPix's order, where m = 0 comes first. The others count twice.
fn of_skies(lmax: usize, first: &Sky, second: &Sky) -> f64 {
    let terms = first.iter().zip(second.iter()).flat_map(|(a, b)| a.iter().zip(b).enumerate());
    terms.map(|(at, (a, b))| (a * b.conj()).re * if at > lmax { 2.0 } else { 1.0 }).sum()
}

fn grids() -> impl Strategy<Value = Grid> {
    let gauss = (0..3usize, 1..60usize, 12..90usize)
        .prop_map(|(kind, nx, np)| Grid::gauss(KINDS[kind], nx, np, 0).unwrap());
    let healpix =
        (0..4u32).prop_map(|power| Grid::healpix(1 << power, HealpixOrder::Nested).unwrap());
    let given =
        proptest::collection::btree_map(-100..=100i32, 1..40usize, 1..30).prop_map(|rings| {
            let x: Vec<f64> = rings.keys().map(|&x| f64::from(x) / 100.0).collect();
            Grid::from_rings(&x, &rings.into_values().collect::<Vec<_>>()).unwrap()
        });
    prop_oneof![gauss, healpix, given]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, failure_persistence: None, ..Default::default() })]

    #[test]
    fn each_synthesis_has_its_transpose(grid in grids(), lmax in 1..50usize, pick in 0..50usize) {
        let (plan, spin) = (Plan::new(&grid, lmax, Order::Healpix, 2).unwrap(), 1 + pick % lmax);
        let check = |x: &Sky, image: &Maps, y: &Maps, back: &Sky| {
            let scale = (of_maps(image, image) * of_maps(y, y)).sqrt() + 1.0;
            let difference = (of_maps(image, y) - of_skies(lmax, x, back)).abs();
            assert!(difference < 1e-13 * scale, "{difference:e} of {scale:e}");
        };
        let (x, y) = (random_sky(lmax, Order::Healpix, 3), random_maps(&grid, 4));
        let mut back = blank_sky(&plan, x.shape());
        plan.synthesize_adjoint(slices(&y), slices_mut(&mut back)).unwrap();
        check(&x, &synthesize(&plan, &x), &y, &back);

        let (x, y) = (random_pair(lmax, Order::Healpix, 0), Fields { t: None, ..y });
        let mut back = blank_sky(&plan, PAIR);
        plan.synthesize_spin_adjoint(spin, both(&y), both_mut(&mut back)).unwrap();
        check(&x, &spin_maps(&plan, spin, &x), &y, &back);

        let x = Fields::temperature(both(&x)[0].to_vec());
        let mut back = blank_sky(&plan, x.shape());
        plan.gradient_adjoint(both(&y), back.t.as_mut().unwrap()).unwrap();
        check(&x, &gradient(&plan, x.t.as_ref().unwrap()), &y, &back);
    }
}

#[test]
fn the_adjoint_of_one_pixel_is_the_conjugate_harmonic() {
    let grid = default_grid(glesp::GridKind::A, 1);
    let (ring, mut map) = (grid.rings()[0], vec![0.0; grid.npix()]);
    map[ring.offset + 1] = 1.0;
    let mut alm = [Complex64::ZERO; 3];
    plan(&grid, 1)
        .synthesize_adjoint(Fields::temperature(&map[..]), Fields::temperature(&mut alm[..]))
        .unwrap();
    let (norm, phi) =
        (0.5 / std::f64::consts::PI.sqrt(), std::f64::consts::TAU / ring.count as f64);
    let dipole = Complex64::from_polar(-(1.5f64).sqrt() * ring.sin_theta, -phi);
    let expected = [Complex64::ONE, (3f64.sqrt() * ring.cos_theta).into(), dipole];
    assert!(
        alm.iter().zip(expected).all(|(found, expected)| (found - expected * norm).norm() < 1e-15)
    );
}

#[test]
fn a_batch_gives_what_each_sky_gives_alone() {
    let plan = plan(&default_grid(glesp::GridKind::S, 12), 12);
    let maps = [1, 2, 3].map(|seed| random_maps(plan.grid(), seed));
    let mut skies = maps.each_ref().map(|maps| blank_sky(&plan, maps.shape()));
    plan.synthesize_batch_adjoint(
        &maps.each_ref().map(slices),
        &mut skies.each_mut().map(slices_mut),
    )
    .unwrap();
    for (maps, sky) in maps.iter().zip(skies) {
        let mut alone = blank_sky(&plan, maps.shape());
        plan.synthesize_adjoint(slices(maps), slices_mut(&mut alone)).unwrap();
        assert!(alone == sky);
    }
}
