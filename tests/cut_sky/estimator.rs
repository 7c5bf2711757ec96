//! Means and scatters over seeded skies.

use super::support::*;
use glesp::SpectrumKind::{self, BB, EB, EE, TB, TE, TT};
use glesp::ops::cut_sky::{BandPowers, Bins, Estimator, Settings, mask_missing};
use glesp::ops::harmonic::{beam::Beam, simulate::GaussianSky, spectra};
use glesp::{Fields, Grid, GridKind, HealpixOrder, Order, Plan, Spectra};

type Maps = Fields<Vec<f64>>;

fn slices(maps: &Maps) -> Fields<&[f64]> {
    maps.as_ref().map(Vec::as_slice)
}

fn draw(plan: &Plan, model: &Spectra, beam: Option<&Beam>, seed: u64) -> Maps {
    let sky = GaussianSky::new(model, plan.lmax(), Fields::all((), (), ())).unwrap();
    let mut alm = sky.draw(seed, plan.threads()).unwrap();
    beam.inspect(|beam| beam.apply_to(&mut alm).unwrap());
    plan.to_maps(&alm).unwrap().map(|map| map.into_values())
}

/// Six different spectra that are flat in each bin, and their band powers.
fn steps(bins: &Bins) -> (Spectra, [Vec<f64>; 6]) {
    let levels = [(5.0, -1.0), (1.0, -0.5), (0.3, 0.0), (1.2, -0.75), (-0.5, -0.5), (0.15, -0.25)];
    let powers = levels.map(|(level, slope): (f64, f64)| {
        (0..bins.count()).map(|bin| level * (1.0 + bin as f64).powf(slope)).collect::<Vec<_>>()
    });
    let mut model = Spectra::new(bins.lmax()).unwrap();
    for (kind, powers) in SpectrumKind::ALL.into_iter().zip(&powers) {
        let cl = model.get_or_insert(kind).unwrap();
        bins.ranges().zip(powers).for_each(|(range, power)| cl[range].fill(*power));
    }
    (model, powers)
}

/// The mean and the standard deviation of each bin.
fn moments(trials: &[BandPowers], kind: SpectrumKind) -> Vec<(f64, f64)> {
    let (n, bins) = (trials.len() as f64, trials[0].get(kind).unwrap().len());
    let of_bin = |bin: usize| {
        let values = || trials.iter().map(|trial| trial.get(kind).unwrap()[bin]);
        let mean = values().sum::<f64>() / n;
        (mean, (values().map(|value| (value - mean).powi(2)).sum::<f64>() / (n - 1.0)).sqrt())
    };
    (0..bins).map(of_bin).collect()
}

/// Each bin within 4σ of the mean's error, and each spectrum as a whole too.
#[track_caller]
fn assert_unbiased(trials: &[BandPowers], expected: &[Vec<f64>; 6]) {
    for (kind, expected) in SpectrumKind::ALL.into_iter().zip(expected) {
        let sigmas = |((mean, scatter), power): ((f64, f64), &f64)| {
            (mean - power) / scatter * (trials.len() as f64).sqrt()
        };
        let sigmas: Vec<f64> =
            moments(trials, kind).into_iter().zip(expected).map(sigmas).collect();
        let overall = sigmas.iter().sum::<f64>() / (sigmas.len() as f64).sqrt();
        assert!(sigmas.iter().chain([&overall]).all(|s| s.abs() < 4.0), "{kind:?}: {sigmas:.1?}");
    }
}

fn settings(lmax: usize, width: usize) -> Settings {
    let mut settings = Settings::new(lmax, Bins::of_width(width, lmax).unwrap());
    settings.threads = 1;
    settings
}

#[test]
fn the_mean_returns_all_six_spectra_and_the_error_bars_the_scatter() {
    for grid in [Grid::gauss(GridKind::A, 99, 198, 0), Grid::healpix(32, HealpixOrder::Nested)] {
        let (grid, mut settings) = (grid.unwrap(), settings(49, 8));
        settings.steps = Some(0);
        let (model, powers) = steps(&settings.bins);
        let plan = Plan::new(&grid, 49, Order::Glesp, 1).unwrap();
        let estimator = Estimator::new(&grid, &galaxy(&grid, 20, 1), None, settings).unwrap();
        let trial = |seed| {
            estimator.estimate_with_errors(slices(&draw(&plan, &model, None, seed)), None).unwrap()
        };
        let (trials, errors): (Vec<_>, Vec<_>) = (0..200).map(trial).unzip();
        assert_unbiased(&trials, &powers);
        for kind in SpectrumKind::ALL {
            let pairs = moments(&errors, kind).into_iter().zip(moments(&trials, kind));
            let ratios: Vec<f64> = pairs.map(|((bar, _), (_, scatter))| bar / scatter).collect();
            // The bars leave out how E and B covary, which matters at the lowest l.
            let limits = |bin: usize| if bin == 0 { 0.8..1.5 } else { 0.8..1.2 };
            let holds = ratios.iter().enumerate().all(|(bin, ratio)| limits(bin).contains(ratio));
            assert!(holds, "{kind:?}: {ratios:.2?}");
        }
    }
}

/// The noise of the two maps is the same, so that the cross-spectra hold it.
#[test]
fn two_masks_two_beams_and_noise_are_undone() {
    let grid = Grid::gauss(GridKind::N, 99, 200, 0).unwrap();
    let masks = [1, 2].map(|seed| tapered(&grid, galaxy(&grid, 6, seed), 15.0));
    let falling = |rate: f64| (0..50).map(|l| (-rate * f64::from(l)).exp()).collect::<Vec<_>>();
    let [t, e, b] = [0.004, 0.01, 0.02].map(falling);
    let beams =
        [Beam::gaussian(150.0, 49), Beam::of_fields(Fields::all(&t, &e, &b))].map(Result::unwrap);
    let mut noise = Spectra::new(70).unwrap();
    for kind in [TT, EE, BB] {
        noise.get_or_insert(kind).unwrap()[2..].fill(0.1);
    }
    let [plan, wider] = [49, 70].map(|lmax| Plan::new(&grid, lmax, Order::Glesp, 1).unwrap());
    for pure_b in [false, true] {
        let mut settings = settings(49, 8);
        let (model, powers) = steps(&settings.bins);
        [settings.beam, settings.second_beam] = beams.clone().map(Some);
        (settings.noise, settings.pure_b) = (Some(noise.clone()), pure_b);
        let estimator = Estimator::new(&grid, &masks[0], Some(&masks[1]), settings).unwrap();
        let trial = |seed: u64| {
            let noise = draw(&wider, &noise, None, 1000 + seed);
            let [first, second] = beams.each_ref().map(|beam| {
                let mut maps = draw(&plan, &model, Some(beam), seed);
                for (map, noise) in maps.iter_mut().zip(noise.iter()) {
                    map.iter_mut().zip(noise).for_each(|(value, noise)| *value += noise);
                }
                maps
            });
            estimator.estimate(slices(&first), Some(slices(&second))).unwrap()
        };
        assert_unbiased(&(0..100).map(trial).collect::<Vec<_>>(), &powers);
    }
}

#[test]
fn pure_b_scatters_ten_times_less_where_the_sky_has_no_b() {
    let (grid, lmax) = (Grid::gauss(GridKind::N, 321, 648, 0).unwrap(), 160);
    let mask = tapered(&grid, galaxy(&grid, 10, 1), 8.0);
    let mut model = spectra::lcdm().unwrap();
    model.get_or_insert(BB).unwrap().fill(0.0);
    let plan = Plan::new(&grid, lmax, Order::Glesp, 2).unwrap();
    let skies: Vec<Maps> =
        (0..12).map(|seed| Fields { t: None, ..draw(&plan, &model, None, seed) }).collect();
    let [plain, pure] = [false, true].map(|pure_b| {
        let mut settings = settings(lmax, 14);
        settings.pure_b = pure_b;
        let (estimator, notes) =
            glesp::notes::collect(|| Estimator::new(&grid, &mask, None, settings));
        assert_eq!(notes, [""; 0]);
        let estimator = estimator.unwrap();
        let trials = skies.iter().map(|sky| estimator.estimate(slices(sky), None).unwrap());
        moments(&trials.collect::<Vec<_>>(), BB)
    });
    // Seven bins reach l = 99.
    for (bin, ((_, plain), (bias, pure))) in plain.into_iter().zip(pure).enumerate().take(7) {
        assert!(pure.hypot(bias) < plain / 10.0, "bin {bin}: {bias:e} ± {pure:e}, plain {plain:e}");
    }
}

#[test]
fn windows_give_the_expected_powers_and_flat_bins_come_back() {
    let grid = Grid::healpix(16, HealpixOrder::Ring).unwrap();
    let mask = tapered(&grid, galaxy(&grid, 5, 1), 20.0);
    for pure_b in [false, true] {
        let mut settings = Settings::new(31, Bins::from_edges(&[2, 6, 13, 20, 32]).unwrap());
        (settings.pure_b, settings.pixel_window) = (pure_b, true);
        settings.beam = Beam::gaussian(200.0, 31).ok();
        let (model, powers) = steps(&settings.bins);
        let estimator = Estimator::new(&grid, &mask, None, settings).unwrap();
        let expected = estimator.expected(&model).unwrap();
        for (to, powers) in SpectrumKind::ALL.into_iter().zip(&powers) {
            assert_close(expected.get(to).unwrap(), powers, 1e-12, to);
            let mut sums = [0.0; 4];
            for (from, cl) in model.iter() {
                let windows = estimator.windows(to, from).unwrap();
                let mixes =
                    to == from || (to, from) == (EE, BB) || (to, from, pure_b) == (BB, EE, false);
                assert_eq!(windows.iter().any(|&window| window != 0.0), mixes, "{to:?} {from:?}");
                windows.iter().enumerate().for_each(|(i, w)| sums[i / 32] += w * cl[i % 32]);
            }
            assert_close(&sums, powers, 1e-12, to);
        }
    }
}

#[test]
fn without_a_cut_the_bins_are_plain_means() {
    let grid = Grid::gauss(GridKind::N, 31, 64, 0).unwrap();
    let plan = Plan::new(&grid, 30, Order::Glesp, 1).unwrap();
    let sky = GaussianSky::new(&spectra::lcdm().unwrap(), 30, Fields::all((), (), ())).unwrap();
    let alm = sky.draw(3, plan.threads()).unwrap();
    let maps = plan.to_maps(&alm).unwrap().map(|map| map.into_values());
    let bins = Bins::of_width(4, 30).unwrap().of_dl();
    assert_eq!(bins.edges(), [2, 6, 10, 14, 18, 22, 26, 30]);
    let (mask, settings) = (vec![0.5; grid.npix()], Settings::new(30, bins.clone()));
    let found = Estimator::new(&grid, &mask, None, settings).unwrap().estimate(slices(&maps), None);
    for (kind, cl) in spectra::power_spectra(&alm).unwrap().iter() {
        let means = bins.ranges().map(|r| r.map(|l| spectra::dl_factor(l) * cl[l] / 4.0).sum());
        assert_close(
            found.as_ref().unwrap().get(kind).unwrap(),
            &means.collect::<Vec<_>>(),
            1e-10,
            kind,
        );
    }
}

#[test]
fn what_lies_under_the_mask_and_the_thread_count_change_no_bit() {
    let grid = Grid::healpix(16, HealpixOrder::Ring).unwrap();
    let plan = Plan::new(&grid, 32, Order::Glesp, 1).unwrap();
    let whole = draw(&plan, &spectra::lcdm().unwrap(), None, 1);
    let (mut holed, cut) = (whole.clone(), galaxy(&grid, 3, 1));
    for map in holed.iter_mut() {
        map.iter_mut()
            .zip(&cut)
            .filter(|(_, w)| **w == 0.0)
            .for_each(|(value, _)| *value = f64::NAN);
    }
    let mut mask = vec![1.0; grid.npix()];
    let dropped = mask_missing(slices(&holed), &mut mask).unwrap();
    assert_eq!((dropped, &mask), (cut.iter().filter(|w| **w == 0.0).count(), &cut));
    let mask = tapered(&grid, mask, 20.0);
    let estimator = |threads: usize| {
        let mut settings = settings(32, 6);
        (settings.pure_b, settings.threads) = (true, threads);
        Estimator::new(&grid, &mask, None, settings).unwrap()
    };
    let all = estimator(1).estimate(slices(&whole), None).unwrap();
    assert_eq!(estimator(3).estimate(slices(&holed), Some(slices(&whole))).unwrap(), all);
    let temperature = Fields { pol: None, ..slices(&whole) };
    let some = estimator(2).estimate(temperature, Some(slices(&whole))).unwrap();
    assert_eq!(some.iter().map(|(kind, _)| kind).collect::<Vec<_>>(), [TT, TE, TB]);
    assert_close(some.get(TB).unwrap(), all.get(TB).unwrap(), 1e-12, EB);
}
