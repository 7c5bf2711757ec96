use super::support::*;
use crate::common::program::Folder;
use glesp::ops::cut_sky::{Bins, Matrices, binned_coupling, coupling};
use glesp::threads::Threads;
use std::f64::consts::{PI, TAU};

fn all_of([m00, m02, mpp, mmm]: &mut [Vec<f64>; 4]) -> Matrices<'_> {
    Matrices { m00: Some(m00), m02: Some(m02), mpp: Some(mpp), mmm: Some(mmm) }
}

fn matrices(lmax: usize, mask_cl: &[f64], threads: usize) -> [Vec<f64>; 4] {
    let mut all = [(); 4].map(|()| vec![f64::NAN; (lmax + 1).pow(2)]);
    coupling(lmax, mask_cl, &Threads::new(threads), all_of(&mut all)).unwrap();
    all
}

/// A sharp mask's spectrum has the slope -3.
fn mask_spectrum(length: usize, slope: i32) -> Vec<f64> {
    let mut random = uniform(1);
    (0..length).map(|l| random() * (1.0 + l as f64).powi(slope)).collect()
}

#[test]
fn agrees_with_the_3j_sums_of_ducc0() {
    let folder = Folder::new();
    // Spectra that are white, that end early and that go on too long.
    let cases =
        [(700, 1401, -3), (600, 1201, 0), (300, 40, -1), (33, 200, -2), (3, 7, 0), (2, 1, 0)];
    for (lmax, length, slope) in cases {
        write_doubles(&folder, &format!("{lmax}.cl"), &mask_spectrum(length, slope));
    }
    let script = "
import ducc0, glob, numpy as np
for name in glob.glob('*.cl'):
    lmax = int(name[:-3])
    cl = np.zeros(2 * lmax + 1)
    given = np.fromfile(name)[: len(cl)]
    cl[: len(given)] = given
    out = np.zeros((4, lmax + 1, lmax + 1))
    ducc0.misc.experimental.coupling_matrix_rect(np.array([cl] * 3), (0, 1, 4), out, nthreads=2)
    (out * (2 * np.arange(lmax + 1) + 1)).tofile(f'{lmax}.out')
";
    let Some(_) = folder.python(script) else { return };
    for (lmax, length, slope) in cases {
        let found = matrices(lmax, &mask_spectrum(length, slope), 2);
        let expected = read_doubles(&folder, &format!("{lmax}.out"));
        assert_close(&found.concat(), &expected, 1e-10, lmax);
        for (which, expected) in expected.chunks(found[0].len()).enumerate().filter(|_| length > 1)
        {
            assert_close(&found[which], expected, 1e-9, (lmax, which));
        }
    }
}

#[test]
fn the_whole_sky_couples_nothing() {
    for lmax in (0..20).chain([530]) {
        let unit = |lowest: usize| -> Vec<f64> {
            let element = |i: usize| i.is_multiple_of(lmax + 2) && i / (lmax + 1) >= lowest;
            (0..(lmax + 1).pow(2)).map(|i| element(i).into()).collect()
        };
        let expected = [unit(0), unit(2), unit(2), unit(lmax + 1)].concat();
        assert_close(&matrices(lmax, &[4.0 * PI], 1).concat(), &expected, 1e-11, lmax);
    }
}

#[test]
fn no_bit_depends_on_the_threads_or_on_which_matrices_are_asked_for() {
    let cl = mask_spectrum(1200, -3);
    let all = matrices(600, &cl, 1);
    assert!(all == matrices(600, &cl, 7));
    let mut alone = vec![0.0; all[3].len()];
    let out = Matrices { mmm: Some(&mut alone), ..Default::default() };
    coupling(600, &cl, &Threads::new(2), out).unwrap();
    assert!(alone == all[3]);
}

#[test]
fn binned_rows_are_means_of_the_whole_matrix() {
    let (lmax, cl) = (900, mask_spectrum(1801, -2));
    let whole = matrices(lmax, &cl, 2);
    let edges = |edges: &[usize]| Bins::from_edges(edges).unwrap();
    let of_width = |width| Bins::of_width(width, lmax).unwrap();
    for bins in [of_width(37), of_width(7).of_dl(), edges(&[2, 901]), edges(&[100, 101, 290, 850])]
    {
        let mut found = [(); 4].map(|()| vec![f64::NAN; bins.count() * (lmax + 1)]);
        binned_coupling(lmax, &cl, &bins, &Threads::new(2), all_of(&mut found)).unwrap();
        for (found, whole) in found.iter().zip(&whole) {
            let scale = |l: usize| if bins.holds_dl() { (l * (l + 1)) as f64 / TAU } else { 1.0 };
            let mean = |rows: std::ops::Range<usize>, column: usize| {
                rows.clone().map(|l| scale(l) * whole[l * (lmax + 1) + column]).sum::<f64>()
                    / rows.len() as f64
            };
            let expected =
                bins.ranges().flat_map(|rows| (0..=lmax).map(move |c| mean(rows.clone(), c)));
            assert_close(found, &expected.collect::<Vec<_>>(), 1e-9, bins.count());
        }
    }
}
