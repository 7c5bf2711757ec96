//! The exact analysis on evenly spaced rings.

use super::peers::reference;
use super::support::*;
use glesp::{Analysis, Complex64, ErrorKind, Grid, Order, Plan, Report};

fn assert_comes_back(plan: &Plan, spin: usize, tolerance: f64) {
    let sky = random_sky_of_spin(plan.lmax(), spin, 1);
    let maps = synthesize_with_spin(plan, spin, &sky);
    let (back, report) = analyze_with_spin(plan, spin, &maps, Analysis::default());
    let error = error(&back, &sky);
    assert!(error < tolerance && report == Report::default(), "{plan:?}, spin {spin}: {error:e}");
}

/// Among the circles are those of 2 · 37 and of 2 · 131 points, which take a longer FFT.
#[test]
fn vector_a_sky_comes_back_in_one_pass_from_the_fewest_rings_on() {
    for (lmax, has_poles) in [2, 3, 8, 36, 130].into_iter().flat_map(|l| [(l, true), (l, false)]) {
        let fewest = lmax + 1 + usize::from(has_poles);
        for nx in [fewest, fewest + 1, 2 * lmax, 2 * lmax + 1] {
            let plan =
                Plan::new(&equiangular(has_poles, nx, 2 * lmax + 1), lmax, Order::Healpix, 2);
            [1, 2]
                .into_iter()
                .for_each(|spin| assert_comes_back(plan.as_ref().unwrap(), spin, 3e-14));
        }
        let plan = plan(&equiangular(has_poles, fewest - 1, 2 * lmax + 1), lmax);
        let refusal =
            try_analyze(&plan, &random_maps(plan.grid(), 1), Analysis::default()).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::Undetermined);
        assert!(refusal.to_string().contains(&format!("nx >= {fewest}")), "{refusal}");
    }
}

#[test]
fn high_spins_and_rings_in_any_order_with_any_longitudes_come_back() {
    let (lmax, mut theta) = (200, even_colatitudes(true, 202));
    theta.rotate_left(50);
    let phi: Vec<f64> = (0..202).map(|j| f64::from(j % 7) - 3.0).collect();
    let counts: Vec<usize> = (0..202).map(|j| 401 + j % 3).collect();
    let grid = Grid::from_colatitudes(&theta, &counts, Some(&phi), None).unwrap();
    let plan = Plan::new(&grid, lmax, Order::Healpix, 2).unwrap();
    [3, 4, 31, 150].into_iter().for_each(|spin| assert_comes_back(&plan, spin, 5e-14));
}

#[test]
fn reweighing_goes_with_blocks_interpolation_and_tables() {
    // Rings that start at different longitudes do not pair, so these fill two blocks.
    let (lmax, phi) = (900, (0..1800).map(|j| 1e-3 * f64::from(j)).collect::<Vec<_>>());
    let grid =
        Grid::from_colatitudes(&even_colatitudes(false, 1800), &[1875; 1800], Some(&phi), None)
            .unwrap();
    let plan = Plan::new(&grid, lmax, Order::Healpix, 2).unwrap();
    let route = plan.route().to_string();
    assert!(
        ["2 block", "interpolated", "reweighed"].iter().all(|part| route.contains(part)),
        "{route}"
    );
    assert_comes_back(&plan, 2, 1e-13);
    let tuned = Plan::new(&equiangular(true, 1025, 2048), 1023, Order::Healpix, 2)
        .unwrap()
        .tune(0)
        .unwrap();
    assert!(tuned.route().to_string().contains("butterfly"));
    assert_comes_back(&tuned, 2, 1e-13);
}

/// Noise has no band limit, so this shows that the whole integral is right, and at every order.
#[test]
fn vector_the_analysis_of_noise_agrees_with_ducc0() {
    for (has_poles, nx, lmax, spin) in
        [(true, 257, 255, 2), (false, 256, 255, 2), (false, 64, 63, 1), (true, 130, 60, 3)]
    {
        let plan =
            Plan::new(&equiangular(has_poles, nx, 2 * lmax + 2), lmax, Order::Healpix, 2).unwrap();
        let mut maps = random_maps(plan.grid(), 4);
        // A field has one value at a pole, and libraries differ in what they make of many.
        for map in maps.iter_mut().filter(|_| has_poles) {
            map[..2 * lmax + 2].fill(0.0);
            map[(nx - 1) * (2 * lmax + 2)..].fill(0.0);
        }
        let mut input = [lmax, spin, has_poles.into(), nx].map(|number| number as f64).to_vec();
        input.extend(maps.iter().flatten());
        let Some(expected) = reference("ducc0_equiangular_analysis", &input) else { return };
        let expected = in_thirds(bytemuck::cast_slice::<f64, Complex64>(&expected));
        let error = error(&analyze_with_spin(&plan, spin, &maps, Analysis::default()).0, &expected);
        assert!(error < 2e-13, "{plan:?}: {error:e}");
    }
}

#[test]
fn threads_change_no_bit_and_short_rings_are_corrected() {
    let (lmax, grid) = (100, equiangular(true, 102, 216));
    let maps = random_maps(&grid, 1);
    let [one, three] = [1, 3]
        .map(|threads| analyze(&Plan::new(&grid, lmax, Order::Glesp, threads).unwrap(), &maps));
    assert!(one == three);

    let theta = even_colatitudes(false, 2 * lmax + 1);
    let counts: Vec<_> = theta.iter().map(|theta| 9 + (400.0 * theta.sin()) as usize).collect();
    let plan = plan(&Grid::from_colatitudes(&theta, &counts, None, None).unwrap(), lmax);
    let sky = random_sky(lmax, Order::Glesp, 2);
    assert!(plan.route().to_string().contains("short rings"));
    assert!(error(&analyze(&plan, &synthesize(&plan, &sky)), &sky) < 2e-14);
}
