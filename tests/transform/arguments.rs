//! Bad input gets an error that names it, and the next call works.

use super::support::*;
use glesp::sky::{UNSEEN, coefficient_count};
use glesp::{Analysis, ErrorKind, Fields, Grid, GridKind, HealpixOrder, Method, Order, Plan};

#[test]
fn vector_missing_pixels_are_named() {
    let lmax = 20;
    let nested = Grid::healpix(16, HealpixOrder::Nested).unwrap();
    for grid in [default_grid(GridKind::N, lmax), default_grid(GridKind::A, lmax), nested] {
        let (plan, clean) = (plan(&grid, lmax), random_maps(&grid, 1));
        for value in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, UNSEEN, (UNSEEN as f32).into()] {
            for (field, (name, pixel)) in
                [("T", 0), ("Q", 1234), ("U", grid.npix() - 1)].into_iter().enumerate()
            {
                let mut maps = clean.clone();
                maps.iter_mut().nth(field).unwrap()[pixel] = value;
                let error = try_analyze(&plan, &maps, Analysis::default()).unwrap_err();
                assert_eq!(error.kind(), ErrorKind::BadValue);
                assert!(
                    error.to_string().starts_with(&format!("pixel {pixel} of {name} is")),
                    "{error}"
                );
            }
        }
        let huge =
            clean.as_ref().map(|map| map.iter().map(|value| value * 2f64.powi(120)).collect());
        let scaled = analyze(&plan, &huge).map(|a| a.iter().map(|a| a / 2f64.powi(120)).collect());
        assert!(error(&scaled, &analyze(&plan, &clean)) < 1e-15);
    }
}

#[test]
fn vector_missing_coefficients_are_named() {
    for order in [Order::Glesp, Order::Healpix] {
        let plan = Plan::new(&default_grid(GridKind::N, 20), 20, order, 1).unwrap();
        for at in [3, 100, coefficient_count(20) - 1] {
            let mut sky = random_sky(20, order, 2);
            sky.pol.as_mut().unwrap()[1][at].re = f64::NAN;
            let mut maps = blank_maps(&plan, sky.shape());
            let error = plan.synthesize(slices(&sky), slices_mut(&mut maps)).unwrap_err();
            assert!(error.to_string().starts_with(&format!("coefficient {at} of B is")), "{error}");
            let sky = random_sky(20, order, 2);
            assert!(super::support::error(&analyze(&plan, &synthesize(&plan, &sky)), &sky) < 1e-14);
        }
    }
}

#[test]
fn arrays_that_do_not_fit_are_named() {
    let plan = plan(&default_grid(GridKind::N, 4), 4);
    let (sky, maps) = (random_sky(4, Order::Glesp, 3), random_maps(plan.grid(), 3));
    let message = |sky: &Sky, mut maps: Maps| {
        plan.synthesize(slices(sky), slices_mut(&mut maps)).unwrap_err().to_string()
    };
    assert_eq!(
        message(&random_sky(3, Order::Glesp, 3), maps.clone()),
        "T has 10 coefficients, but the plan needs 15"
    );
    assert!(message(&sky, Fields { t: None, ..maps.clone() }).contains("different fields"));
    let mut short = maps.clone();
    short.pol.as_mut().unwrap()[0].pop();
    assert_eq!(message(&sky, short), "Q has 161 pixels, but the plan needs 162");
    for (method, nyquist) in
        [(Method::Exact, 0.5), (Method::Steps(0), -1.0), (Method::Steps(1), f64::NAN)]
    {
        let error =
            try_analyze(&plan, &maps, Analysis { method, nyquist: Some(nyquist) }).unwrap_err();
        assert!(error.to_string().contains("Nyquist"), "{error}");
    }
}

#[test]
fn sizes_do_not_overflow() {
    let counts = [
        (24575, 302_002_176),
        (32768, 536_920_065),
        (46340, 1_073_767_311),
        (65536, 2_147_581_953),
    ];
    for (lmax, count) in counts {
        assert_eq!(coefficient_count(lmax), count);
        for order in [Order::Glesp, Order::Healpix] {
            assert_eq!(order.position(lmax, lmax, lmax), count - 1);
        }
        assert_eq!(default_grid(GridKind::N, lmax).npix(), 2 * (2 * lmax + 1).pow(2));
    }
    assert!(
        Plan::new(&default_grid(GridKind::N, 1), 65537, Order::Glesp, 1)
            .unwrap_err()
            .to_string()
            .contains("lmax")
    );
}
