//! Small skies and comparisons.

use crate::common::program::Folder;
use glesp::io::{self, Metadata, Precision};
use glesp::ops::harmonic::simulate::GaussianSky;
use glesp::threads::Threads;
use glesp::{Alm, Fields, Map, Spectra, SpectrumKind};

pub const ALL: Fields<()> = Fields { t: Some(()), pol: Some([(), ()]) };

/// TT, EE, BB, TE, TB, EB: all different, and possible together.
pub const SIX: [f64; 6] = [4.0, 2.0, 1.0, 1.5, -0.8, 0.4];

/// The same C_l at every l, for as many spectra as there are values.
pub fn flat(lmax: usize, values: &[f64]) -> Spectra {
    let mut spectra = Spectra::new(lmax).unwrap();
    for (kind, &value) in SpectrumKind::ALL.into_iter().zip(values) {
        spectra.get_or_insert(kind).unwrap().fill(value);
    }
    spectra
}

pub fn sky(lmax: usize, seed: u64) -> Fields<Alm> {
    let sky = GaussianSky::new(&flat(lmax, &SIX), lmax, ALL).unwrap();
    sky.draw(seed, &Threads::new(1)).unwrap()
}

/// Asserts that no difference exceeds `tolerance` times the peak of `expected`.
#[track_caller]
pub fn assert_close(actual: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(actual.len(), expected.len());
    assert!(!expected.is_empty());
    let peak = expected.iter().fold(0.0, |peak: f64, value| peak.max(value.abs()));
    for (at, (actual, expected)) in actual.iter().zip(expected).enumerate() {
        let error = (actual - expected).abs();
        assert!(error <= tolerance * peak, "at {at}: {actual} for {expected}; the peak is {peak}");
    }
}

/// Real and imaginary parts in turn, of every field.
pub fn parts(alm: &Fields<Alm>) -> Vec<f64> {
    alm.iter().flat_map(Alm::values).flat_map(|value| [value.re, value.im]).collect()
}

/// The pixels of every field.
pub fn pixels(maps: &Fields<Map>) -> Vec<f64> {
    maps.iter().flat_map(Map::values).copied().collect()
}

/// A function of θ and φ at the pixels of a GLESP map.
pub fn tabulate(map: &Map, value: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    let rings = map.grid().rings().iter();
    let places = rings.flat_map(|ring| (0..ring.count).map(|k| (ring.theta(), ring.phi(k))));
    places.map(|(theta, phi)| value(theta, phi)).collect()
}

/// The multipoles at which any coefficient is above rounding.
pub fn multipoles(alm: &Alm) -> Vec<usize> {
    (0..=alm.lmax()).filter(|&l| alm.multipole(l).iter().any(|a| a.norm() > 1e-5)).collect()
}

/// A folder with `sky(lmax, 1)` as `teb`, and its temperature as `t`.
pub fn with_sky(lmax: usize) -> Folder {
    let folder = Folder::new();
    folder.put_alm("teb", &sky(lmax, 1));
    folder.put_alm("t", &Fields { pol: None, ..sky(lmax, 1) });
    folder
}

fn in_double() -> Metadata {
    let mut metadata = Metadata::default();
    metadata.precision = Precision::Double;
    metadata
}

impl Folder {
    #[track_caller]
    pub fn metadata(&self, name: &str) -> Metadata {
        match io::probe(self.path(name)).unwrap() {
            io::Content::Maps { metadata, .. } | io::Content::Coefficients { metadata, .. } => {
                metadata
            }
            other => panic!("{name} is {other:?}"),
        }
    }

    #[track_caller]
    pub fn spectra(&self, name: &str) -> Spectra {
        io::read_spectra(self.path(name), &io::SpectrumOptions::default()).unwrap().0
    }

    pub fn put_alm(&self, name: &str, alm: &Fields<Alm>) {
        io::write_coefficients(self.path(name), alm, &in_double()).unwrap();
    }

    pub fn put_maps(&self, name: &str, maps: &Fields<Map>) {
        io::write_maps(self.path(name), maps, &in_double()).unwrap();
    }

    /// Asserts that two files hold the same fields, as [`assert_close`] does for each.
    #[track_caller]
    pub fn assert_same_maps(&self, actual: &str, expected: &str, tolerance: f64) {
        let (actual, expected) = (self.maps(actual), self.maps(expected));
        assert_eq!(actual.as_ref().map(Map::grid), expected.as_ref().map(Map::grid));
        for (actual, expected) in actual.iter().zip(expected.iter()) {
            assert_close(actual.values(), expected.values(), tolerance);
        }
    }

    #[track_caller]
    pub fn assert_same_alm(&self, actual: &str, expected: &str, tolerance: f64) {
        assert_close(&parts(&self.alm(actual)), &parts(&self.alm(expected)), tolerance);
    }
}
