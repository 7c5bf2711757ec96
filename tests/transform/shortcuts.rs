//! The faster ways that a plan takes by itself: interpolation in θ, and the tables of small plans.

use super::direct_sum;
use super::support::*;
use glesp::{
    Analysis, Complex, Complex64, ErrorKind, Fields, Grid, GridKind, HealpixOrder, Method, Order,
    Plan, PlanOptions,
};

/// The stages sum on the ring itself.
fn in_two_stages(plan: &Plan, packed: &Sky, ring: usize) -> Maps {
    let ms: Vec<usize> = (0..=plan.lmax()).collect();
    let mut modes = packed.shape().map(|()| vec![Complex64::ZERO; ms.len()]);
    let mut pixels = packed.shape().map(|()| vec![0.0; plan.grid().rings()[ring].count]);
    plan.coefficients_to_modes(&ms, &[ring], slices(packed), slices_mut(&mut modes)).unwrap();
    plan.modes_to_pixels(&[ring], slices(&modes), slices_mut(&mut pixels)).unwrap();
    pixels
}

#[test]
fn vector_many_rings_agree_with_the_direct_sum_and_come_back() {
    // One block and two, with a ring on the equator and without.
    for (kind, lmax, nx) in [(GridKind::N, 199, 1501), (GridKind::S, 256, 4000)] {
        let grid = Grid::gauss(kind, nx, 540, 0).unwrap();
        let (plan, sky) = (plan(&grid, lmax), random_sky(lmax, Order::Glesp, 1));
        let maps = synthesize(&plan, &sky);
        for ring in [nx / 5, nx / 2, 3 * nx / 4].map(|ring| &grid.rings()[ring]) {
            let expected = direct_sum::synthesize([ring], &sky, lmax);
            let error = error(&maps.as_ref().map(|map| map[ring.pixels()].to_vec()), &expected);
            assert!(error < 3e-13, "{grid}, x = {}: {error:e}", ring.cos_theta);
        }
        // Near a pole the direct sum loses digits, since it divides by sin²θ.
        for ring in [0, 1, 2, 7, nx - 4, nx - 1] {
            let found = maps.as_ref().map(|map| map[grid.rings()[ring].pixels()].to_vec());
            let error =
                error(&found, &in_two_stages(&plan, &random_sky(lmax, Order::Healpix, 1), ring));
            assert!(error < 5e-13, "{grid}, ring {ring}: {error:e}");
        }
        let back = analyze(&plan, &maps);
        assert!(error(&back, &sky) < 2e-14, "{grid}: {:e}", error(&back, &sky));
        let alone = Plan::new(&grid, lmax, Order::Glesp, 1).unwrap();
        assert!(synthesize(&alone, &sky) == maps && analyze(&alone, &maps) == back);
    }
}

#[test]
fn many_rings_serve_odd_spins_too() {
    let (lmax, grid) = (200, Grid::gauss(GridKind::N, 1500, 405, 0).unwrap());
    let sky = Fields { t: None, ..random_sky(lmax, Order::Glesp, 2) };
    for spin in [1, 3, 8] {
        // A plan with a cut-off sums on the rings themselves.
        let [found, expected] = [0.0, 2e-16].map(|cutoff| {
            let plan =
                Plan::with_options(&grid, lmax, PlanOptions { cutoff, ..Default::default() })
                    .unwrap();
            assert_eq!(plan.route().to_string().contains("interpolated"), cutoff == 0.0);
            let mut maps = blank_maps(&plan, sky.shape());
            let (alm, pixels) = (slices(&sky).pol.unwrap(), slices_mut(&mut maps).pol.unwrap());
            plan.synthesize_spin(spin, alm, pixels).unwrap();
            maps
        });
        assert!(error(&found, &expected) < 1e-12, "spin {spin}: {:e}", error(&found, &expected));
    }
}

#[test]
fn a_fine_healpix_map_comes_back() {
    let (lmax, grid) = (260, Grid::healpix(300, HealpixOrder::Ring).unwrap());
    let (plan, sky) = (plan(&grid, lmax), random_sky(lmax, Order::Glesp, 3));
    let error = error(&analyze(&plan, &synthesize(&plan, &sky)), &sky);
    assert!(error < 1e-14, "{error:e}");
}

fn temperature(lmax: usize, order: Order, seed: u64) -> Sky {
    Fields { pol: None, ..random_sky(lmax, order, seed) }
}

/// A small plan makes its tables after its first transforms.
#[test]
fn vector_later_transforms_have_the_bits_of_the_first() {
    for lmax in (0..20).chain([63, 64, 127, 150, 257]) {
        let order = [Order::Glesp, Order::Healpix][lmax / 2 % 2];
        let grid = match lmax % 3 {
            0 => Grid::gauss(GridKind::N, lmax + 1, 2 * lmax + 2, 0).unwrap(),
            1 => default_grid(GridKind::N, lmax),
            _ => Grid::from_rings(&[-0.99, 0.9, 0.95], &[5, 2 * lmax + 1, 8]).unwrap(),
        };
        let (plan, sky) = (Plan::new(&grid, lmax, order, 2).unwrap(), temperature(lmax, order, 4));
        let maps = synthesize(&plan, &sky);
        let back = analyze_in_steps(&plan, &maps, 0);
        for _ in 0..2 {
            assert!(synthesize(&plan, &sky) == maps, "{grid}, lmax {lmax}");
            assert!(analyze_in_steps(&plan, &maps, 0) == back, "{grid}, lmax {lmax}");
        }
    }
}

#[test]
fn later_transforms_take_single_precision_and_name_missing_values() {
    let (lmax, order) = (40, Order::Glesp);
    let plan = plan(&default_grid(GridKind::N, lmax), lmax);
    let mut sky = temperature(lmax, order, 5);
    let narrow = sky
        .as_ref()
        .map(|alm| alm.iter().map(|a| Complex::new(a.re as f32, a.im as f32)).collect::<Vec<_>>());
    let run = || {
        let (mut maps, mut back) =
            (Fields::temperature(vec![0.0; plan.grid().npix()]), narrow.clone());
        plan.synthesize(slices(&narrow), slices_mut(&mut maps)).unwrap();
        plan.analyze(slices(&maps), slices_mut(&mut back)).unwrap();
        (maps, back)
    };
    assert!(run() == run());

    let mut maps = synthesize(&plan, &sky);
    for unused in [7.0, f64::NAN] {
        sky.t.as_mut().unwrap()[order.position(lmax, 9, 0)].im = unused;
        assert!(synthesize(&plan, &sky) == maps);
    }
    sky.t.as_mut().unwrap()[order.position(lmax, 9, 0)].im = 0.0;
    for bad in [f64::INFINITY, -1.6375e30] {
        sky.t.as_mut().unwrap()[860] = Complex64::new(0.0, bad);
        let error = plan.synthesize(slices(&sky), slices_mut(&mut maps)).unwrap_err();
        assert!(
            error.kind() == ErrorKind::BadValue && error.to_string().contains("coefficient 860")
        );
    }
}

/// The first call of a plan has no tables, and the other tests check it against direct sums.
#[test]
fn vector_a_tiny_plan_gives_each_sky_of_a_batch_as_a_new_plan_does() {
    let lmax = 21;
    for (index, grid) in [
        Grid::gauss(GridKind::N, 22, 48, 0),
        Grid::gauss(GridKind::N, 23, 45, 0),
        Grid::gauss(GridKind::N, 35, 160, 0),
        Grid::gauss(GridKind::N, 22, 56, 0),
        Grid::gauss(GridKind::N, 22, 131, 0),
        Grid::gauss(GridKind::N, 22, 30, 0),
        Grid::gauss(GridKind::A, 43, 90, 0),
        Grid::healpix(8, HealpixOrder::Nested),
    ]
    .into_iter()
    .enumerate()
    {
        let (grid, order) = (grid.unwrap(), [Order::Glesp, Order::Healpix][index % 2]);
        let new_plan = || Plan::new(&grid, lmax, order, 1 + index % 3).unwrap();
        let skies = [1, 2].map(|seed| temperature(lmax, order, seed));
        let maps = skies.each_ref().map(|sky| synthesize(&new_plan(), sky));
        let back = maps.each_ref().map(|maps| analyze_in_steps(&new_plan(), maps, 0));
        let (plan, one_pass) = (new_plan(), Analysis { method: Method::Steps(0), nyquist: None });
        for _ in 0..2 {
            let mut found = maps.each_ref().map(|maps| blank_maps(&plan, maps.shape()));
            let given = skies.each_ref().map(slices);
            plan.synthesize_batch(&given, &mut found.each_mut().map(slices_mut)).unwrap();
            assert!(found == maps, "{grid}");
            let mut found = skies.each_ref().map(|sky| blank_sky(&plan, sky.shape()));
            let given = maps.each_ref().map(slices);
            plan.analyze_batch(&given, &mut found.each_mut().map(slices_mut), one_pass).unwrap();
            assert!(found == back, "{grid}");
        }
    }
}

#[test]
fn a_tiny_plan_names_a_missing_pixel_and_takes_a_huge_one() {
    let lmax = 15;
    for np in [32, 131] {
        let grid = Grid::gauss(GridKind::N, 16, np, 0).unwrap();
        let (tiny, sky) = (plan(&grid, lmax), temperature(lmax, Order::Glesp, 6));
        let mut maps = synthesize(&tiny, &sky);
        let back = analyze(&tiny, &maps);
        for (pixel, bad) in [(0, f64::NAN), (grid.npix() - 1, -1.6375e30), (300, f64::INFINITY)] {
            let (mut spoilt, mut kept) = (maps.clone(), back.clone());
            spoilt.t.as_mut().unwrap()[pixel] = bad;
            let error = tiny.analyze(slices(&spoilt), slices_mut(&mut kept)).unwrap_err();
            assert!(error.to_string().contains(&format!("pixel {pixel} of T")), "{error}");
            assert!(kept == back);
        }
        maps.t.as_mut().unwrap()[77] = 1e100;
        let huge = analyze(&tiny, &maps);
        assert!(huge == analyze(&plan(&grid, lmax), &maps));
        assert!(synthesize(&tiny, &huge) == synthesize(&plan(&grid, lmax), &huge));
    }
}
