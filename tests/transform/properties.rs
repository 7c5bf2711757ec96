//! What holds for any sky: linearity, adjointness, and the same bits however the work is shared.

use super::support::*;
use glesp::sky::conventions::Signs;
use glesp::{Analysis, Complex, Fields, Grid, GridKind, HealpixOrder, Order, Plan};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::f64::consts::TAU;

fn any_grid() -> impl Strategy<Value = Grid> {
    let gauss = (0..3usize, 1..90usize, 1..150usize, 0..12usize)
        .prop_map(|(kind, nx, np, nmin)| Grid::gauss(KINDS[kind], nx, np, nmin).unwrap());
    let healpix = (1..14usize).prop_map(|nside| Grid::healpix(nside, HealpixOrder::Ring).unwrap());
    let given = prop::collection::btree_map(-500..=500, 1..70usize, 1..40).prop_map(|rings| {
        let x: Vec<f64> = rings.keys().map(|&x| f64::from(x) / 500.0).collect();
        Grid::from_rings(&x, &rings.into_values().collect::<Vec<_>>()).unwrap()
    });
    prop_oneof![gauss, healpix, given]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn vector_one_pass_is_the_adjoint_of_synthesis(grid in any_grid(), lmax in 0..70usize, seed: u64) {
        let plan = Plan::new(&grid, lmax, Order::Healpix, 1).unwrap();
        let (sky, maps) = (random_sky(lmax, Order::Healpix, seed), random_maps(&grid, seed));
        let (mut in_pixels, mut in_harmonics, mut size) = (0.0, 0.0, 0.0);
        for (image, map) in synthesize(&plan, &sky).iter().zip(maps.iter()) {
            for (ring, pixel) in grid.rings().iter().flat_map(|r| r.pixels().map(move |p| (r, p))) {
                let term = ring.weight * TAU / ring.count as f64 * image[pixel] * map[pixel];
                (in_pixels, size) = (in_pixels + term, size + term.abs());
            }
        }
        for (a, b) in analyze_in_steps(&plan, &maps, 0).iter().zip(sky.iter()) {
            let terms = a.iter().zip(b).enumerate();
            in_harmonics += terms.map(|(i, (a, b))| (a * b.conj()).re * if i > lmax { 2.0 } else { 1.0 }).sum::<f64>();
        }
        prop_assert!((in_pixels - in_harmonics).abs() <= 1e-13 * size);
    }

    /// From its third pass on, a small plan fuses the two stages.
    #[test]
    fn vector_later_calls_have_the_bits_of_the_first(grid in any_grid(), lmax in 0..70usize, is_iau: bool, has_t: bool) {
        let (mut signs, mut sky) = (Signs::default(), random_sky(lmax, Order::Glesp, 3));
        (signs.is_iau, sky.t) = (is_iau, sky.t.take().filter(|_| has_t));
        let plan = plan(&grid, lmax).with_signs(signs);
        let [first, later] = [(); 2].map(|()| {
            let maps = synthesize(&plan, &sky);
            (analyze_in_steps(&plan, &maps, 0), maps)
        });
        prop_assert!(first == later);
    }

    #[test]
    fn synthesis_is_linear(grid in any_grid(), lmax in 0..70usize, factor in -3.0..3.0f64) {
        let plan = plan(&grid, lmax);
        let [first, mut second] = [1, 2].map(|seed| random_sky(lmax, Order::Glesp, seed));
        let mut expected = synthesize(&plan, &second);
        for (sum, map) in expected.iter_mut().zip(synthesize(&plan, &first)) {
            sum.iter_mut().zip(map).for_each(|(sum, value)| *sum += factor * value);
        }
        for (sum, values) in second.iter_mut().zip(first) {
            sum.iter_mut().zip(values).for_each(|(sum, value)| *sum += factor * value);
        }
        prop_assert!(error(&synthesize(&plan, &second), &expected) < 1e-13);
    }
}

#[test]
fn vector_bits_do_not_depend_on_threads_or_alignment() {
    let lmax = 150;
    for grid in KINDS.map(|kind| default_grid(kind, lmax)) {
        let sky = random_sky(lmax, Order::Glesp, 11);
        let alone = Plan::new(&grid, lmax, Order::Glesp, 1).unwrap();
        let maps = synthesize(&alone, &sky);
        let back = analyze(&alone, &maps);
        for threads in [2, 7] {
            let plan = Plan::new(&grid, lmax, Order::Glesp, threads).unwrap();
            let mut shifted = maps.shape().map(|()| vec![0.0; threads + grid.npix()]);
            plan.synthesize(slices(&sky), shifted.as_mut().map(|map| &mut map[threads..])).unwrap();
            let shifted = shifted.as_ref().map(|map| &map[threads..]);
            assert!(shifted == slices(&maps), "{grid}, {threads} threads");
            let mut found = blank_sky(&plan, sky.shape());
            plan.analyze(shifted, slices_mut(&mut found)).unwrap();
            assert!(found == back, "{grid}, {threads} threads");
        }
    }
}

#[test]
fn vector_skies_of_a_batch_come_out_as_they_would_alone() {
    let (lmax, grid) = (70, default_grid(GridKind::A, 70));
    let plan = plan(&grid, lmax);
    for (t, pol) in [(true, true), (true, false), (false, true)] {
        let part = |sky: Sky| Fields { t: sky.t.filter(|_| t), pol: sky.pol.filter(|_| pol) };
        let skies: Vec<Sky> =
            (0..7).map(|seed| part(random_sky(lmax, Order::Glesp, seed))).collect();
        let mut maps = vec![blank_maps(&plan, skies[0].shape()); 7];
        let mut back = vec![blank_sky(&plan, skies[0].shape()); 7];
        let sources: Vec<_> = skies.iter().map(slices).collect();
        plan.synthesize_batch(&sources, &mut maps.iter_mut().map(slices_mut).collect::<Vec<_>>())
            .unwrap();
        let mut targets: Vec<_> = back.iter_mut().map(slices_mut).collect();
        plan.analyze_batch(
            &maps.iter().map(slices).collect::<Vec<_>>(),
            &mut targets,
            Analysis::default(),
        )
        .unwrap();
        for ((sky, maps), back) in skies.iter().zip(&maps).zip(&back) {
            assert!(*maps == synthesize(&plan, sky) && *back == analyze(&plan, maps));
            assert!(error(back, sky) < 5e-14);
        }
    }
}

#[test]
fn vector_single_precision_only_rounds_what_it_stores() {
    let lmax = 90;
    for order in [Order::Glesp, Order::Healpix] {
        let plan = Plan::new(&default_grid(GridKind::S, lmax), lmax, order, 2).unwrap();
        let narrow = |sky: Sky| {
            sky.map(|a| {
                a.iter().map(|c| Complex::new(c.re as f32, c.im as f32)).collect::<Vec<_>>()
            })
        };
        let sky = narrow(random_sky(lmax, order, 12));
        let wide = sky
            .as_ref()
            .map(|a| a.iter().map(|c| Complex::new(c.re.into(), c.im.into())).collect());
        let mut maps = sky.shape().map(|()| vec![f32::NAN; plan.grid().npix()]);
        plan.synthesize(slices(&sky), slices_mut(&mut maps)).unwrap();
        assert!(
            maps == synthesize(&plan, &wide).map(|map| map.iter().map(|&v| v as f32).collect())
        );
        let mut back = sky.clone();
        plan.analyze(slices(&maps), slices_mut(&mut back)).unwrap();
        assert!(
            back == narrow(analyze(
                &plan,
                &maps.map(|map| map.iter().map(|&v| v.into()).collect())
            ))
        );
    }
}

#[test]
fn plans_do_not_disturb_each_other() {
    let sizes = [(GridKind::N, 33), (GridKind::A, 64), (GridKind::S, 20)];
    let mut plans: Vec<Plan> =
        sizes.map(|(kind, lmax)| plan(&default_grid(kind, lmax), lmax)).into();
    let run =
        |plan: &Plan| analyze(plan, &synthesize(plan, &random_sky(plan.lmax(), Order::Glesp, 13)));
    let mut first: Vec<Sky> = plans.iter().map(run).collect();
    drop((plans.remove(1), first.remove(1)));
    std::thread::scope(|scope| {
        for (plan, first) in plans.iter().zip(&first).cycle().take(8) {
            scope.spawn(move || assert!(run(plan) == *first));
        }
    });
}
