//! `glesp spectrum`.

use super::support::Decoded;
use crate::common::program::Folder;
use std::f64::consts::TAU;

#[test]
fn real_files_give_their_first_peak_in_the_same_columns() {
    for (path, peak) in [
        ("spectra/pixell_test_scalCls.dat", 5584.41),
        ("spectra/axiecamb_test_lensedCls.dat", 6086.8),
        ("spectra/FFP10_wdipole_lenspotentialCls.dat", 5713.9),
        ("spectra/explanatory00_cl_lensed.dat", 5726.2),
        ("spectra/base_plikHM_TTTEEE_lowl_lowE.minimum.theory_cl", 5730.42),
        ("healpix/cl.fits", 5590.75),
        ("healpix/planck2018_lcdm_cl_v3.fits", 5729.24),
    ] {
        let Some(folder) = Folder::with_data(&[path]) else { return };
        let rows = folder.run(&format!("spectrum {}", path.split_once('/').unwrap().1)).rows();
        assert!(rows.iter().enumerate().all(|(l, row)| row.len() == 7 && row[0] == l as f64));
        let dl = |l: usize, column: usize| rows[l][column] * (l * (l + 1)) as f64 / TAU;
        assert!((dl(220, 1) - peak).abs() < 0.06, "{path}: {}", dl(220, 1));
        // In every model EE is near 1, BB far below it, and TE near -45 at l = 150.
        let [ee, bb, te] = [2, 3, 4].map(|column| dl(150, column));
        assert!((0.7..1.5).contains(&ee) && bb < 0.1 && (-60.0..-30.0).contains(&te), "{path}");
    }
}

#[test]
fn columns_are_placed_by_name_and_converted_without_loss() {
    let folder = Folder::new();
    folder.write("table", "2 6 5 4 3 2 0.1\n3 60 50 40 30 20 10\n4 1 1 1 1 1 1\n");
    let given = "table -Cl -cols l,EB,TB,TE,BB,EE,TT";
    let rows = folder.run(&format!("spectrum {given} -lmin 2 -lmax 3")).rows();
    assert_eq!(
        rows,
        [[2.0, 0.1, 2.0, 3.0, 4.0, 5.0, 6.0], [3.0, 10.0, 20.0, 30.0, 40.0, 50.0, 60.0]]
    );

    let exact = folder.run("spectrum lcdm -lmax 300 -double").stdout;
    for name in ["cl.txt", "cl.fits"] {
        assert_eq!(folder.run(&format!("spectrum lcdm -lmax 300 -o {name}")).stdout, "");
        assert_eq!(folder.run(&format!("spectrum {name} -double")).stdout, exact);
        assert!(folder.run(&format!("info {name}")).stdout.contains("unit: uK^2"));
    }
}

#[test]
fn an_ambiguous_file_needs_its_flag() {
    let folder = Folder::new();
    folder.write("two", "2 3\n3 6\n");
    folder.refuses("spectrum two", "-Dl");
    assert_eq!(folder.run("spectrum -Cl two").rows()[2][1], 3.0);
    assert!((folder.run("spectrum -Dl two").rows()[2][1] - TAU / 2.0).abs() < 1e-8);
    folder.refuses("spectrum two -Cl -Dl", "together");
    folder.refuses("spectrum two -Cl -lmin 9", "end at l = 3");
    folder.refuses("spectrum lcdm lcdm", "-plot");
    folder.refuses("spectrum lcdm -plot cl.png -o nowhere/cl.txt", "nowhere");
    folder.refuses("spectrum lcdm -plot cl.eps -o cl.txt", ".png");
}

#[test]
fn a_plot_has_its_peak_where_the_spectrum_has() {
    let folder = Folder::new();
    let row = |l: i32| format!("{l} {}\n", 1000 - (l - 250).abs());
    folder.write("dl", (2..=1000).map(row).collect::<String>());
    assert_eq!(folder.run("spectrum -Dl dl -plot dl.png").stdout, "");
    let picture = Decoded::read(&folder, "dl.png");
    let curve: Vec<_> =
        picture.points().filter(|&at| picture.colour(at) == [0x00, 0x72, 0xb2]).collect();
    let columns = || curve.iter().map(|point| point[0] as f64);
    let (left, right) = (columns().fold(f64::MAX, f64::min), columns().fold(0.0, f64::max));
    assert!(right - left > 600.0);
    assert!(((curve[0][0] as f64 - left) / (right - left) - 0.25).abs() < 0.01);
}

#[test]
fn odd_spectra_can_be_plotted() {
    let folder = Folder::new();
    for text in ["0 1\n", "2 0\n3 0\n", "2 -1\n3 -2\n", "2 1e-300\n3 1e300\n", "2 5\n"] {
        folder.write("odd", text);
        for flags in ["", "-log", "lcdm"] {
            folder.run(&format!("spectrum -Cl odd {flags} -plot odd.png"));
            assert_eq!(Decoded::read(&folder, "odd.png").size[0], 800);
        }
    }
}
