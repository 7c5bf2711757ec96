//! The solvers behind an analysis: HEALPix's, values of any size, and what they say on failure.

use super::support::*;
use glesp::{
    Analysis, Complex64, Fields, Grid, GridKind, HealpixOrder, Method, Order, Plan, notes,
};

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

#[test]
fn vector_healpix_comes_back_in_two_passes() {
    for (nside, lmax) in [(96, 0), (96, 2), (96, 30), (96, 192), (98, 150), (97, 194)] {
        let (plan, sky) = (plan(&healpix(nside), lmax), random_sky(lmax, Order::Glesp, 1));
        let (back, report) =
            try_analyze(&plan, &synthesize(&plan, &sky), Analysis::default()).unwrap();
        let error = error(&back, &sky);
        assert!(error < 5e-15, "nside {nside}, lmax {lmax}: {error:e}");
        assert!(report.steps <= 2 && report.residual.unwrap() <= 1e-16, "{nside}: {report:?}");
    }
}

/// Sources on the poles and on the edges of the caps lie where quadrature is worst.
#[test]
fn healpix_maps_of_any_band_give_the_least_squares_solution() {
    let (grid, lmax) = (healpix(128), 256);
    let mut sources = Fields::all((), (), ()).map(|()| vec![0.0; grid.npix()]);
    for (map, ring) in sources.iter_mut().zip([0, 127, 510]) {
        map[grid.rings()[ring].offset] = 1.0;
    }
    for maps in [random_maps(&grid, 2), sources] {
        let [alone, shared] = [1, 3].map(|n| Plan::new(&grid, lmax, Order::Glesp, n).unwrap());
        let fit = analyze(&shared, &maps);
        assert!(fit == analyze(&alone, &maps));
        let seen = |maps: &Maps| analyze_in_steps(&shared, maps, 0);
        let error = error(&seen(&synthesize(&shared, &fit)), &seen(&maps));
        assert!(error < 2e-14, "{error:e}");
    }
}

#[test]
fn tiny_and_huge_skies_come_back() {
    let lmax = 16;
    let sky = random_sky(lmax, Order::Glesp, 3);
    for grid in [healpix(8), healpix(96), default_grid(GridKind::A, lmax)] {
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
