use super::support::{ALL, SIX, assert_close, flat, parts, sky};
use crate::common::program::Folder;
use glesp::SpectrumKind::{BB, EE, TE, TT};
use glesp::ops::harmonic::simulate::GaussianSky;
use glesp::ops::harmonic::spectra::{LCDM_LMAX, dl_factor, lcdm, power_spectra};
use glesp::sky::coefficient_count;
use glesp::threads::Threads;
use glesp::{Alm, Complex32, Complex64, Fields, Order, Spectra};

fn draw(spectra: &Spectra, fields: Fields<()>, seed: u64) -> Fields<Alm> {
    let sky = GaussianSky::new(spectra, spectra.lmax(), fields).unwrap();
    sky.draw(seed, &Threads::new(2)).unwrap()
}

/// The mean of each C_l over l >= 2, weighted by the number of modes, and that number.
fn mean_spectra(alm: &Fields<Alm>) -> (Vec<f64>, f64) {
    let spectra = power_spectra(alm).unwrap();
    let modes = ((spectra.lmax() + 1).pow(2) - 4) as f64;
    let mean = |cl: &[f64]| (2..cl.len()).map(|l| (2 * l + 1) as f64 * cl[l]).sum::<f64>() / modes;
    (spectra.iter().map(|(_, cl)| mean(cl)).collect(), modes)
}

#[test]
fn a_sky_has_all_six_spectra() {
    let (means, modes) = mean_spectra(&sky(500, 1));
    // No variance of a product exceeds 2 TT².
    assert_close(&means, &SIX, 4.0 * (2.0 / modes).sqrt());
}

#[test]
fn coefficients_are_gaussian() {
    let alm = draw(&flat(500, &[2.0]), Fields::temperature(()), 9).t.unwrap();
    let complex = (1..=500).flat_map(|l| &alm.multipole(l)[1..]);
    let values: Vec<f64> = complex.flat_map(|value| [value.re, value.im]).collect();
    let count = values.len() as f64;
    for (power, expected, variance) in
        [(1, 0.0, 1.0), (2, 1.0, 2.0), (3, 0.0, 15.0), (4, 3.0, 96.0)]
    {
        let moment = values.iter().map(|value| value.powi(power)).sum::<f64>() / count;
        assert!((moment - expected).abs() < 4.0 * (variance / count).sqrt(), "{power}: {moment}");
    }
}

#[test]
fn m_zero_is_real_with_variance_cl() {
    let lmax = 20_000;
    let sky = GaussianSky::new(&flat(lmax, &SIX), lmax, ALL).unwrap();
    let mut columns = ALL.map(|()| vec![Complex64::I; lmax + 1]);
    sky.draw_column(3, 0, columns.as_mut().map(|column| &mut column[..])).unwrap();
    for (column, expected) in columns.iter().zip(SIX) {
        assert!(column.iter().all(|value| value.im == 0.0));
        let variance = column.iter().map(|value| value.re * value.re).sum::<f64>() / lmax as f64;
        assert!((variance / expected - 1.0).abs() < 4.0 * (2.0 / lmax as f64).sqrt(), "{variance}");
    }
}

#[test]
fn neighbouring_seeds_are_uncorrelated() {
    for seed in [0, 41, u64::from(u32::MAX)] {
        let [first, second] = [seed, seed + 1].map(|seed| sky(300, seed).t.unwrap());
        let (means, modes) = mean_spectra(&Fields::polarization(first, second));
        assert!((means[2] / SIX[0]).abs() < 4.0 / modes.sqrt(), "{seed}: {means:?}");
    }
}

#[test]
fn a_seed_fixes_each_mode_whatever_else_changes() {
    let lmax = 100;
    let reference = sky(lmax, 5);
    assert_eq!(sky(170, 5).map(|alm| alm.with_lmax(lmax).unwrap()), reference);
    assert_eq!(draw(&flat(lmax, &SIX[..1]), Fields::temperature(()), 5).t, reference.t);
    assert_eq!(draw(&flat(lmax, &SIX), Fields::polarization((), ()), 5).pol, reference.pol);

    let sky = GaussianSky::new(&flat(lmax, &SIX), lmax, ALL).unwrap();
    assert_eq!(sky.draw(5, &Threads::new(7)).unwrap(), reference);
    let mut single = ALL.map(|()| vec![Complex32::ONE; coefficient_count(lmax)]);
    let arrays = single.as_mut().map(|field| &mut field[..]);
    sky.draw_into(5, Order::Healpix, arrays, &Threads::new(2)).unwrap();
    for m in 0..=lmax {
        let mut columns = ALL.map(|()| vec![Complex64::ONE; lmax + 1 - m]);
        sky.draw_column(5, m, columns.as_mut().map(|column| &mut column[..])).unwrap();
        for ((alm, column), single) in reference.iter().zip(columns).zip(single.iter()) {
            for l in m..=lmax {
                assert_eq!(column[l - m], alm[(l, m)]);
                let rounded = Complex32::new(alm[(l, m)].re as f32, alm[(l, m)].im as f32);
                assert_eq!(single[Order::Healpix.position(lmax, l, m)], rounded);
            }
        }
    }
}

/// This also holds every later release to the same skies.
#[test]
fn numpy_draws_the_same_sky() {
    let script = "
import numpy as np
def unit(seed, field, l, m):
    for block in range(99):
        counter = l + (m << 64) + (field << 128) + (block << 192)
        # NumPy steps the counter before it draws.
        words = np.random.Philox(counter=(counter - 1) % 2**256, key=seed).random_raw(4)
        for x, y in ((words.view(np.int64) >> 11) / 2.0**52).reshape(2, 2):
            s = x * x + y * y
            if 0 < s < 1:
                return (x + 1j * y if m else x * 2**0.5 + 0j) * np.sqrt(-np.log(s) / s)
mixing = np.linalg.cholesky([[4, 1.5, -0.8], [1.5, 2, 0.4], [-0.8, 0.4, 1]])
for field in range(3):
    for l in range(13):
        for m in range(l + 1):
            value = mixing[field] @ [unit(2**40 + 7, source, l, m) for source in range(3)]
            value *= field == 0 or l >= 2
            print(value.real, value.imag)
";
    let Some(numpy) = Folder::new().python(script) else { return };
    assert_close(&parts(&sky(12, (1 << 40) + 7)), &numpy.rows().concat(), 1e-14);
}

#[test]
fn degenerate_spectra_give_exact_skies() {
    let [e, b] = draw(&flat(20, &[4.0, 2.0, 0.0, 1.0]), ALL, 1).pol.unwrap();
    assert!(b.values().iter().all(|&value| value == Complex64::ZERO));
    assert!(e[(7, 3)].norm() > 0.0);

    let locked = draw(&flat(20, &[4.0, 1.0, 0.0, -2.0]), ALL, 1);
    assert_eq!(locked.pol.unwrap()[0][(7, 3)], locked.t.unwrap()[(7, 3)] * -0.5);

    let cold = draw(&flat(20, &[0.0, 1.0]), ALL, 1);
    assert!(parts(&cold).iter().all(|part| part.is_finite()));
    assert_eq!(cold.t.unwrap(), Alm::zeros(20).unwrap());
}

#[test]
fn impossible_spectra_are_refused_with_their_place() {
    let refusal =
        |spectra: &Spectra, lmax| GaussianSky::new(spectra, lmax, ALL).unwrap_err().to_string();
    assert!(refusal(&flat(10, &SIX), 11).contains("ends at l = 10"));
    assert!(refusal(&flat(10, &SIX[..1]), 10).contains("EE or BB"));
    assert!(refusal(&flat(10, &[]), 10).contains("TT"));
    assert!(refusal(&flat(10, &[1.0, 1.0, 1.0, 0.9, 0.9, -0.9]), 10).contains("not possible"));
    assert!(refusal(&flat(10, &[1.0, 1.0, 1.0, 1.0, 0.0, 0.5]), 10).contains("not possible"));
    for (kind, value) in [(TT, -1.0), (EE, f64::INFINITY), (BB, -1e-30), (TE, f64::NAN), (TE, -2.9)]
    {
        let mut spectra = flat(10, &SIX[..4]);
        spectra.get_or_insert(kind).unwrap()[7] = value;
        let message = refusal(&spectra, 10);
        assert!(message.contains(&format!("l = 7: {kind:?} is")), "{message}");
        GaussianSky::new(&spectra, 6, ALL).unwrap();
    }
}

#[test]
fn the_embedded_spectrum_is_plancks_model() {
    let ours = lcdm().unwrap();
    GaussianSky::new(&ours, LCDM_LMAX, ALL).unwrap();
    assert!(ours.iter().all(|(_, cl)| cl[1] == 0.0 && cl[2] != 0.0 && cl[LCDM_LMAX] != 0.0));

    let name = "spectra/base_plikHM_TTTEEE_lowl_lowE.minimum.theory_cl";
    let Some(path) = crate::common::data(name) else { return };
    let mut planck = crate::common::program::rows(&std::fs::read_to_string(path).unwrap());
    // The file pads BB with zeros above this.
    planck.retain(|row| row[0] <= 2500.0);
    // That fit has no lensing data, so its parameters differ a little, and BB most.
    for (kind, column, tolerance) in [(TT, 1, 0.01), (TE, 2, 0.01), (EE, 3, 0.01), (BB, 4, 0.04)] {
        let dl =
            |row: &Vec<f64>| ours.get(kind).unwrap()[row[0] as usize] * dl_factor(row[0] as usize);
        let expected: Vec<f64> = planck.iter().map(|row| row[column]).collect();
        assert_close(&planck.iter().map(dl).collect::<Vec<_>>(), &expected, tolerance);
    }
}
