//! The solvers behind an analysis: HEALPix's, values of any size, and what they say on failure.

use super::support::*;
use glesp::transform::Progress;
use glesp::{
    Analysis, Complex64, Fields, Grid, GridKind, HealpixOrder, Method, Order, Plan, PlanOptions,
    notes,
};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

fn healpix(nside: usize) -> Grid {
    Grid::healpix(nside, HealpixOrder::Ring).unwrap()
}

fn times(sky: &Sky, factors: [f64; 3]) -> Sky {
    let mut factors = factors.into_iter();
    sky.as_ref().map(|values| {
        let factor = factors.next().unwrap();
        values.iter().map(|value| value * factor).collect()
    })
}

/// The passes of a white sky, whose error must be below `tolerance`.
fn passes_of(nside: usize, lmax: usize, [tolerance, residual]: [f64; 2]) -> usize {
    let (plan, sky) = (plan(&healpix(nside), lmax), random_sky(lmax, Order::Glesp, 1));
    let (back, report) = try_analyze(&plan, &synthesize(&plan, &sky), Analysis::default()).unwrap();
    let error = error(&back, &sky);
    assert!(error < tolerance, "nside {nside}, lmax {lmax}: {error:e}");
    assert!(report.residual.unwrap() <= residual, "nside {nside}, lmax {lmax}: {report:?}");
    report.steps
}

#[test]
fn vector_small_healpix_maps_come_back_in_two_passes() {
    let small = (1..=9).flat_map(|nside| (0..=2 * nside).map(move |lmax| (nside, lmax)));
    for (nside, lmax) in small.chain([(16, 32), (96, 0), (96, 2), (96, 30), (98, 150), (97, 194)]) {
        assert!(passes_of(nside, lmax, [5e-15, 1e-16]) <= 2, "nside {nside}, lmax {lmax}");
    }
}

/// Their passes take a few rings, and the sky comes back as well as on Gauss rings.
#[test]
fn large_healpix_maps_come_back_in_four_passes_of_the_model() {
    for (nside, lmax) in [(128, 0), (128, 3), (128, 40), (129, 258), (200, 330), (256, 512)] {
        let tolerance = 4e-17 * (lmax + 50) as f64;
        assert!(passes_of(nside, lmax, [tolerance, 1e-15]) <= 4, "nside {nside}, lmax {lmax}");
    }
}

#[test]
fn healpix_is_exact_with_a_cut_off_too() {
    let options = PlanOptions { cutoff: 1e-4, ..Default::default() };
    let plan = Plan::with_options(&healpix(128), 100, options).unwrap();
    let sky = random_sky(100, Order::Glesp, 8);
    assert!(error(&analyze(&plan, &synthesize(&plan, &sky)), &sky) < 5e-15);
}

#[test]
fn every_analysis_of_a_healpix_plan_has_the_bits_of_the_first() {
    let grid = healpix(12);
    let (maps, plans) =
        (random_maps(&grid, 5), [1, 3].map(|n| Plan::new(&grid, 24, Order::Glesp, n).unwrap()));
    let first = analyze(&plans[0], &maps);
    assert!(plans.iter().cycle().take(6).all(|plan| analyze(plan, &maps) == first));
}

#[test]
fn an_lmax_that_healpix_cannot_give_is_refused_at_once_with_one_that_works() {
    let refusal = |nside: usize, lmax: usize| {
        let passes = Arc::new(AtomicUsize::new(0));
        let counter = passes.clone();
        let progress: Progress = Arc::new(move |_| _ = counter.fetch_add(1, Ordering::Relaxed));
        let options = PlanOptions { progress: Some(progress), ..Default::default() };
        let plan = Plan::with_options(&healpix(nside), lmax, options).unwrap();
        let maps = Fields { pol: None, ..random_maps(plan.grid(), 6) };
        [(); 2].map(|()| {
            let message = try_analyze(&plan, &maps, Analysis::default()).unwrap_err().to_string();
            (message, passes.swap(0, Ordering::Relaxed))
        })
    };
    for (nside, largest) in [(32, 93), (64, 177)] {
        let [(message, work), _] = refusal(nside, 3 * nside - 1);
        assert!(work == 0 && message.contains("pass 3 iterations"), "{message}");
        assert!(message.contains(&format!("works up to lmax {largest},")), "{message}");
        let (plan, sky) = (plan(&healpix(nside), largest), random_sky(largest, Order::Glesp, 7));
        assert!(error(&analyze(&plan, &synthesize(&plan, &sky)), &sky) < 1e-9);
    }
    assert!(!refusal(8, 24)[0].0.contains("iterations"));
    // Only a trial can tell here, and it is made once.
    let [(_, first), (_, second)] = refusal(30, 89);
    assert!(first > 0 && second == 0);
}

/// Sources on the poles and on the edges of the caps lie where quadrature is worst.
#[test]
fn healpix_maps_of_any_band_give_the_least_squares_solution() {
    // The largest sums its lowest orders on fewer rings.
    for (nside, tolerance) in [(16, 2e-14), (128, 2e-14), (300, 4e-14)] {
        assert_least_squares(nside, tolerance);
    }
}

fn assert_least_squares(nside: usize, tolerance: f64) {
    let (grid, lmax) = (healpix(nside), 2 * nside);
    let mut sources = Fields::all((), (), ()).map(|()| vec![0.0; grid.npix()]);
    for (map, ring) in sources.iter_mut().zip([0, nside - 1, 4 * nside - 2]) {
        map[grid.rings()[ring].offset] = 1.0;
    }
    for maps in [random_maps(&grid, 2), sources] {
        let [alone, shared] = [1, 3].map(|n| Plan::new(&grid, lmax, Order::Glesp, n).unwrap());
        let fit = analyze(&shared, &maps);
        assert!(fit == analyze(&alone, &maps));
        let seen = |maps: &Maps| analyze_in_steps(&shared, maps, 0);
        let error = error(&seen(&synthesize(&shared, &fit)), &seen(&maps));
        assert!(error < tolerance, "nside {nside}: {error:e}");
    }
}

#[test]
fn tiny_and_huge_skies_come_back() {
    let lmax = 16;
    let sky = random_sky(lmax, Order::Glesp, 3);
    for grid in [healpix(8), healpix(96), healpix(128), default_grid(GridKind::A, lmax)] {
        let plan = plan(&grid, lmax);
        for [t, pol] in [[1e-170, 1e200], [1e290, 1e-280], [1.0, 1e-160]] {
            let maps = synthesize(&plan, &times(&sky, [t, pol, pol]));
            let back = times(&analyze(&plan, &maps), [t, pol, pol].map(f64::recip));
            assert!(error(&back, &sky) < 1e-14, "{grid}, {t:e}, {pol:e}");
        }
        let zeros = analyze(&plan, &synthesize(&plan, &times(&sky, [0.0; 3])));
        assert!(zeros.iter().flatten().all(|&value| value == Complex64::ZERO));
    }
}

#[test]
fn steps_that_diverge_say_so() {
    let grid = healpix(8);
    let run = |lmax: usize, steps: usize, size: f64| {
        let maps =
            synthesize(&plan(&grid, 16), &times(&random_sky(16, Order::Glesp, 4), [size; 3]));
        let analysis = Analysis { method: Method::Steps(steps), nyquist: None };
        notes::collect(|| try_analyze(&plan(&grid, lmax), &maps, analysis))
    };
    for size in [1.0, 1e-200, 1e200] {
        let (outcome, said) = run(40, 10, size);
        assert!(outcome.is_ok() && said.len() == 1, "{said:?}");
        assert!(said[0].contains("diverge") && said[0].contains("at most 23"), "{said:?}");
    }
    assert!(run(40, 2000, 1.0).0.unwrap_err().to_string().contains("diverge"));
    for (lmax, steps) in [(16, 1), (16, 100), (23, 3), (23, 50), (40, 0)] {
        assert_eq!(run(lmax, steps, 1.0).1, [""; 0], "lmax {lmax}, {steps} steps");
    }
}

/// A red sky has little in the weak directions, so its residual rests for long before it falls.
#[test]
fn an_analysis_near_the_limit_is_right_or_says_how_wrong() {
    let mut warned = 0;
    let without_caps = |end: f64| {
        let x: Vec<_> = (0..41).map(|j| end * f64::from(j - 20) / 20.0).collect();
        Grid::from_rings(&x, &[41; 41]).unwrap()
    };
    let grids = [(healpix(8), 23), (healpix(16), 47), (healpix(32), 94)];
    for (grid, lmax) in grids.into_iter().chain([0.9, 0.85, 0.8].map(|end| (without_caps(end), 10)))
    {
        let mut sky = Fields { pol: None, ..random_sky(lmax, Order::Glesp, 2) };
        let degrees = (0..=lmax).flat_map(|l| std::iter::repeat_n(l as f64 + 1.0, l + 1));
        sky.iter_mut().flatten().zip(degrees).for_each(|(value, l)| *value /= l);
        let plan = plan(&grid, lmax);
        let (back, said) = notes::collect(|| analyze(&plan, &synthesize(&plan, &sky)));
        let stated: f64 = said.first().map_or(1e-12, |note| {
            warned += 1;
            note.split("wrong by ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap()
        });
        let error = error(&back, &sky);
        assert!(error < stated.min(1e-8), "{grid}, lmax {lmax}: {error:e}, {said:?}");
    }
    assert!((1..=3).contains(&warned), "{warned}");
}
