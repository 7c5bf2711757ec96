//! The spectra between T, E and the lensing potential, in each program's scaling.

use super::support::*;
use crate::common::program::Folder;
use glesp::io::{SpectrumOptions, read_lensing_matrix};
use glesp::notes;
use glesp::ops::harmonic::fields::GaussianFields;
use std::f64::consts::TAU;

/// The temperature of CAMB and CLASS, in µK.
const T: f64 = 2.7255e6;

/// C_l of φφ, Tφ and Eφ at l = 3.
fn of_potential(folder: &Folder, name: &str) -> [f64; 3] {
    let read = || read_lensing_matrix(folder.path(name), &SpectrumOptions::default());
    let (matrix, _) = notes::collect(read).0.unwrap();
    let nl = matrix.len() / 16;
    // It is symmetric and positive.
    GaussianFields::new(&matrix, 4, nl - 1).unwrap();
    [3, 0, 1].map(|field| matrix[(4 * field + 3) * nl + 3])
}

#[track_caller]
fn assert_agree(found: [f64; 3], expected: [f64; 3], tolerance: f64) {
    let agree = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance * b.abs());
    assert!(agree, "{found:?}, not {expected:?}");
}

#[test]
fn each_scaling_is_undone() {
    let folder = Folder::new();
    for (header, row) in [
        ("# L TT EE BB TE PP TP EP", "1e3 1 0 2 dd td ed"),
        ("#  L TxT TxE TxP ExT ExE ExP PxT PxE PxP", "1e3 2 td 2 1 ed td ed dd"),
        ("# L TT EE TE PP TP EP", "1e3 1 2 l4 t3 e3"),
        ("# C_l\n# l EP TT EE PP TP", "ep 1e3 1 pp tp"),
        (
            "# dimensionless total [l(l+1)/2pi] C_l's\n# 1:l 2:TT 3:EE 4:TE 5:BB 6:phiphi 7:TPhi 8:Ephi",
            "1e-10 1e-13 2e-13 0 pl tl el",
        ),
    ] {
        let truth = |l: f64| [2e-7 / l.powi(4), 1e-3 / l.powi(3), -1e-5 / l.powi(3)];
        let line = |l: f64| {
            let ([pp, tp, ep], rising) = (truth(l), l * (l + 1.0));
            let (dl, root) = (rising / TAU, rising.sqrt());
            let values = [
                ("pp tp ep", [pp, tp, ep]),
                ("dd td ed", [pp * dl * rising, tp * dl * root, ep * dl * root]),
                ("l4 t3 e3", [pp * l.powi(4) * T * T, tp * l.powi(3) * T, ep * l.powi(3) * T]),
                ("pl tl el", [pp * dl, tp * dl / T, ep * dl / T]),
            ];
            let pairs = values.iter().flat_map(|(words, values)| words.split(' ').zip(values));
            pairs.fold(format!("{l} {row} \n"), |line, (word, value)| {
                line.replace(&format!(" {word} "), &format!(" {value:e} "))
            })
        };
        let rows: String = (2..=40).map(|l| line(l.into())).collect();
        folder.write("sky", format!("{header}\n{rows}"));
        assert_agree(of_potential(&folder, "sky"), truth(3.0), 1e-12);
    }
}

#[test]
fn a_cross_spectrum_that_is_not_there_is_noted() {
    let folder = Folder::new();
    folder.write("sky", "# C_l\n# l TT PP TP\n2 1 1e-8 1e-5\n");
    let read = || read_lensing_matrix(folder.path("sky"), &SpectrumOptions::default());
    assert_eq!(noted("between E and the potential", read).0[3 * 3 + 2], 1e-5);
}

/// Their cosmologies differ by some percent, and their scalings by orders of magnitude.
#[test]
fn real_files_of_camb_and_class_agree() {
    let paths = [
        "spectra/FFP10_wdipole_lenspotentialCls.dat",
        "spectra/explanatory00_cl_lensed.dat",
        "spectra/pixell_test_scalCls.dat",
    ];
    let Some(folder) = Folder::with_data(&paths) else { return };
    let [camb, class, scalar] = paths.map(|path| of_potential(&folder, &path[8..]));
    assert_agree(class, camb, 0.1);
    assert_agree(scalar, [camb[0], camb[1], 0.0], 0.2);
}
