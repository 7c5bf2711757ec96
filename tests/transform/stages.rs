//! The two stages on subsets add up to the whole transform.

use super::support::*;
use glesp::{Complex64, Fields, Grid, GridKind, Order};

#[test]
fn vector_stages_on_subsets_give_the_whole_transform() {
    let (lmax, grid) = (50, default_grid(GridKind::A, 50));
    let (plan, sky) = (plan(&grid, lmax), random_sky(lmax, Order::Glesp, 1));
    let maps = synthesize(&plan, &sky);
    let one_pass = analyze_in_steps(&plan, &maps, 0);
    let orders = |first: usize| (first..=lmax).step_by(3).collect::<Vec<_>>();
    let packed = |sky: &Sky, ms: &[usize]| {
        let places =
            || ms.iter().flat_map(|&m| (m..=lmax).map(move |l| Order::Glesp.position(lmax, l, m)));
        sky.as_ref().map(|values| places().map(|at| values[at]).collect::<Vec<_>>())
    };
    let blank = |length| sky.shape().map(|()| vec![Complex64::new(f64::NAN, 0.0); length]);
    let mut sums =
        [0, 1, 2].map(|first| packed(&sky, &orders(first)).map(|a| vec![Complex64::ZERO; a.len()]));

    let (polar, rest): (Vec<usize>, Vec<usize>) =
        (0..grid.nx()).rev().partition(|j| *j < 13 || j % 40 == 9);
    for rings in [polar, rest] {
        let mut modes = blank(rings.len() * (lmax + 1));
        let places = |ms: Vec<usize>| {
            (0..rings.len())
                .flat_map(move |j| ms.clone().into_iter().map(move |m| j * (lmax + 1) + m))
        };
        for ms in [0, 1, 2].map(orders) {
            let mut part = blank(rings.len() * ms.len());
            plan.coefficients_to_modes(
                &ms,
                &rings,
                slices(&packed(&sky, &ms)),
                slices_mut(&mut part),
            )
            .unwrap();
            for (modes, part) in modes.iter_mut().zip(part) {
                places(ms.clone()).zip(part).for_each(|(at, mode)| modes[at] = mode);
            }
        }
        let expected: Maps = maps.as_ref().map(|map| {
            rings.iter().flat_map(|&j| map[grid.rings()[j].pixels()].to_vec()).collect()
        });
        let mut pixels = expected.as_ref().map(|map| vec![f64::NAN; map.len()]);
        plan.modes_to_pixels(&rings, slices(&modes), slices_mut(&mut pixels)).unwrap();
        assert!(error(&pixels, &expected) < 1e-14);

        plan.pixels_to_modes(&rings, slices(&pixels), slices_mut(&mut modes)).unwrap();
        for (ms, sums) in [0, 1, 2].map(orders).into_iter().zip(&mut sums) {
            let part = modes
                .as_ref()
                .map(|modes| places(ms.clone()).map(|at| modes[at]).collect::<Vec<_>>());
            plan.modes_to_coefficients(&ms, &rings, slices(&part), slices_mut(sums)).unwrap();
        }
    }
    for (first, sums) in sums.iter().enumerate() {
        assert!(error(sums, &packed(&one_pass, &orders(first))) < 1e-14);
    }
}

#[test]
fn only_polar_rings_and_low_orders_are_aliased() {
    let aliasing = |kind| plan(&default_grid(kind, 500), 500).aliased_rings().unwrap();
    assert!(aliasing(GridKind::N).rings.is_empty());
    for found in [GridKind::A, GridKind::S].map(aliasing) {
        assert!(found.rings.starts_with(&[0, 1]) && found.rings.ends_with(&[999, 1000]));
        assert!(found.rings.len() < 250 && found.mmax < 250, "{found:?}");
    }
    let uneven = Grid::from_rings(&[-0.5, 0.1], &[9, 9]).unwrap();
    assert!(plan(&uneven, 1).aliased_rings().unwrap_err().to_string().contains("Gauss"));
}

#[test]
fn bad_subsets_are_named() {
    let plan = plan(&default_grid(GridKind::N, 4), 4);
    let message = |ms: &[usize], rings: &[usize]| {
        let (alm, modes) = (Fields::temperature(&[][..]), Fields::temperature(&mut [][..]));
        plan.coefficients_to_modes(ms, rings, alm, modes).unwrap_err().to_string()
    };
    assert!(message(&[2, 1], &[0]).contains("1 follows 2"));
    assert!(message(&[5], &[0]).contains("ms is 5"));
    assert!(message(&[1], &[9]).contains("number is 9"));
    assert!(message(&[1], &[3, 3]).contains("3 twice"));
    assert!(message(&[1], &[3]).contains("needs 4"));
}
