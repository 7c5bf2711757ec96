//! polcl on the files that experiments have, and its covariance.

use super::support::*;
use crate::common::program::{Folder, column, rows};

const FILES: &str = r#"
import healpy as hp, numpy as np
z = hp.pix2vec(16, np.arange(3072))[2]
narrow, wide = 1.0 * (abs(z) > 0.2), 1.0 * (abs(z) > 0.5)
def save(name, names, maps, unit=None):
    hp.write_map(name, maps, column_names=names.split(), column_units=unit, dtype=float)
np.random.seed(1)
sky = hp.synfast(list(np.outer([4, 1, 0.3, 1], np.arange(32) >= 2)), 16, lmax=31, new=True)
stokes, variances = "I_STOKES Q_STOKES U_STOKES", np.outer([400, 100, 300], 1 + z**2)
save("sky.fits", stokes, sky)
for name in "ab":
    save(f"{name}.fits", stokes, sky + np.random.normal(size=sky.shape) * variances**0.5, "uK")
save("dipole.fits", "T", [sky[0] + 500 * z])
save("narrow.fits", "MASK", [narrow])
save("wide.fits", "MASK", [wide])
save("rounded.fits", "MASK", [narrow - 3e-16])
save("stokes.fits", stokes, [narrow, wide, narrow])
save("blank.fits", stokes, [narrow, 0 * z, 0 * z])
save("planck.fits", stokes + " TMASK PMASK", [*sky, narrow, wide])
save("turned.fits", "MASK_POL MASK_INT", [wide, narrow])
save("var.fits", "A B C", variances)
ii, qq, uu = variances * 1e-12
save("cov.fits", stokes + " II_COV IQ_COV QQ_COV UU_COV", [*sky, ii, -ii, qq, uu], "K^2")
"#;

fn with_files() -> Option<Folder> {
    let folder = Folder::new();
    folder.python(FILES).map(|_| folder)
}

#[test]
fn a_file_may_have_a_mask_for_each_field() {
    let Some(folder) = with_files() else { return };
    let run = |masks: &str| folder.run(&format!("polcl sky.fits -bin 10 {masks}")).rows();
    let (both, narrow) = (run("-mf narrow.fits -mfp wide.fits"), run("-mf narrow.fits"));
    assert_eq!(column(&both, 2), column(&narrow, 2));
    assert_eq!(column(&both, 3), column(&run("-mf wide.fits"), 3));
    for masks in ["stokes.fits", "planck.fits", "turned.fits", "narrow.fits -mfp planck.fits"] {
        assert_eq!(run(&format!("-mf {masks}")), both, "{masks}");
    }
    assert_eq!(run("sky.fits -mf wide.fits -mf2 narrow.fits -mfp2 wide.fits")[0][3], both[0][3]);
    for masks in ["blank.fits", "rounded.fits", "stokes.fits -mcol 1"] {
        assert_eq!(run(&format!("-mf {masks}")), narrow, "{masks}");
    }
}

#[test]
fn variances_come_off_in_the_unit_of_the_map() {
    let Some(folder) = with_files() else { return };
    let run = |flags: &str| folder.run(&format!("polcl a.fits -bin 10 -double {flags}")).rows();
    // On the whole sky, N_l is the mean variance times a pixel's area.
    let unit = 4.0 / 3.0 * 4.0 * std::f64::consts::PI / 3072.0;
    for flags in ["-var cov.fits", "-var var.fits -vcol 1,2,3"] {
        let taken: Vec<f64> = run("")[0].iter().zip(&run(flags)[0]).map(|(a, b)| a - b).collect();
        assert_close(&taken[2..6], &[400.0 * unit, 200.0 * unit, 200.0 * unit, 0.0], 1e-3, flags);
    }
    folder.refuses("polcl a.fits -bin 10 -var sky.fits", "the variance of T is");
}

#[test]
fn noise_is_read_under_its_usual_names() {
    let Some(folder) = with_files() else { return };
    let run = |flags: &str| folder.run(&format!("polcl sky.fits -bin 10 -double {flags}")).rows();
    for (header, values) in [
        ("l,nltt,nlee", "0.5,0.25"),
        ("ell,N_l^EE,N_l^TT", "0.25,0.5"),
        ("# L noise_TT EE_noise", "0.5 0.25"),
        ("l Cl_TT NTT Cl_EE NEE", "9 0.5 9 0.25"),
        ("ell N_ell_TT Nl_ee", "0.5 0.25"),
    ] {
        let mark = if header.contains(',') { ',' } else { ' ' };
        let lines: String = (0..40).map(|l| format!("{l}{mark}{values}\n")).collect();
        folder.write("noise.txt", format!("{header}\n{lines}"));
        let (whole, less) = (&run("")[1], &run("-noise noise.txt")[1]);
        assert_close(&[whole[2] - less[2], whole[3] - less[3]], &[0.5, 0.25], 1e-3, header);
    }
}

#[test]
fn bins_beyond_lmax_are_left_out_and_a_model_gives_no_unit() {
    let Some(folder) = with_files() else { return };
    folder.write("bins", (0..300).map(|bin| format!("{}\n", 2 + 10 * bin)).collect::<String>());
    for (flags, ends) in [("", &[11.0, 21.0, 31.0][..]), ("-lmax 30", &[11.0, 21.0])] {
        assert_eq!(
            column(&folder.run(&format!("polcl sky.fits -edges bins {flags}")).rows(), 1),
            ends
        );
    }
    folder.refuses("polcl sky.fits -edges bins -lmax 9", "the first bin ends at l = 11");
    folder.run("polcl sky.fits -bin 10 -o plain.txt");
    let said = folder.run("polcl sky.fits -bin 10 -model lcdm -plot a.png -panels te -o cl.txt");
    assert_eq!(folder.text("cl.txt"), folder.text("plain.txt"));
    assert!(said.stderr.contains("-unit"), "{}", said.stderr);
    folder.refuses("polcl dipole.fits -bin 10 -plot a.png -panels EE", "no EE to draw");
}

#[test]
fn biased_bins_are_marked_in_the_table() {
    let Some(folder) = with_files() else { return };
    assert_eq!(folder.run("polcl sky.fits -mf narrow.fits -bin 10 -errors").stderr, "");
    let said = folder.run("polcl dipole.fits -mf narrow.fits -bin 10 -o cl.txt").stderr;
    assert!(
        said.contains("-rmlow 1")
            && folder.text("cl.txt").contains("\n# TT is biased at l = 2 to 31")
    );
    folder.run("polcl dipole.fits -mf narrow.fits -bin 10 -o cl.txt -rmlow 1");
    assert!(!folder.text("cl.txt").contains("biased"));
}

/// Without a model the sky, and the noise of each of two maps, come from the maps themselves.
#[test]
fn the_covariance_has_the_error_bars_on_its_diagonal() {
    let Some(folder) = with_files() else { return };
    for maps in ["sky.fits", "a.fits -var cov.fits", "a.fits b.fits"] {
        let line = format!("polcl {maps} -mf narrow.fits -bin 10 -iter 0 -errors -double");
        let own = folder.run(&line).rows();
        for flags in ["", "-sims 400"] {
            let table = folder.run(&format!("{line} -cov cov.txt {flags}")).rows();
            let covariance = rows(&folder.text("cov.txt"));
            assert_eq!((covariance.len(), covariance[0].len()), (18, 18));
            for (place, row) in covariance.iter().enumerate() {
                let [bar, usual] = [&table, &own].map(|rows| rows[place % 3][8 + place / 3]);
                assert_close(&[row[place].sqrt()], &[bar], 1e-12, place);
                assert!(
                    (0.7..1.4).contains(&(bar / usual)),
                    "{maps} {flags} {place}: {bar} {usual}"
                );
            }
        }
    }
    let said = folder.run("polcl a.fits -bin 10 -model lcdm -cov cov.txt").stderr;
    assert!(said.contains("check its unit"), "{said}");
    folder.refuses("polcl sky.fits -bin 10 -sims 1", "at least 2 skies");
}
