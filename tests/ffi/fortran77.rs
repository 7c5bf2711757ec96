//! The Fortran 77 callers, with gfortran, in both precisions.

use crate::common::callers::{Program, passes};
use crate::common::fortran::{CALLERS, each_caller};
use crate::common::program::{Folder, Outcome};

#[test]
fn gfortran() {
    each_caller(|sources, wide| {
        let width = if wide { "-fdefault-real-8" } else { "-O1" };
        let Some(program) = Program::fortran(sources, &["-fimplicit-none", width]) else { return };
        program.passes();
        passes(program.command(&[]).env("GLESP_EB_SIGN", "appendix"));
    });
}

#[test]
fn clean_under_valgrind() {
    for source in CALLERS {
        let Some(program) = Program::fortran(&[source, "checks.f"], &[]) else { return };
        program.passes_valgrind();
    }
}

#[test]
fn openmp_threads() {
    let Some(program) = Program::fortran(&["openmp.f", "checks.f"], &["-fopenmp"]) else { return };
    passes(program.command(&[]).env("OMP_WAIT_POLICY", "passive"));
}

#[test]
fn a_caller_that_traps() {
    let flags = ["-ffpe-trap=invalid,zero,overflow,underflow"];
    let Some(program) = Program::fortran(&["traps.f", "checks.f"], &flags) else { return };
    program.passes();
}

#[test]
fn as_its_users_write_it() {
    let Some(program) = Program::fortran(&["habits.f", "checks.f"], &["-std=legacy", "-w"]) else {
        return;
    };
    program.passes();
}

/// healpy's map has flat spectra of 4, 1 and 0.25 under a dipole, and the mask is in NESTED order.
#[test]
fn the_pipeline_of_the_examples_finds_the_spectra() {
    let folder = Folder::new();
    let made = folder.python(
        "import healpy as hp, numpy as np
np.random.seed(1)
cl = np.outer([4, 1, 0.25, 0], np.arange(62) >= 2)
maps = hp.synfast(cl, 32, new=True)
z = hp.pix2vec(32, np.arange(12288))[2]
maps[0] += 1e4 * z
maps[:, abs(z) < 0.1] = 1e6
hp.write_map('map.fits', maps, dtype=float)
hp.write_map('mask.fits', hp.reorder(1.0 * (abs(z) > 0.15), r2n=True), nest=True, dtype=float)",
    );
    let (Some(_), Some(program)) = (made, Program::fortran(&["../examples/spectra.f"], &[])) else {
        return;
    };
    let input = format!("{0}/map.fits\n{0}/mask.fits\n61 20 10\n", folder.root().display());
    std::fs::write(program.file("input"), input).unwrap();
    let rows = Outcome::of(&mut program.command(&["sh", "-c", "$0 <input"])).succeeded().rows();
    assert_eq!(rows.iter().map(|row| row[0]).collect::<Vec<_>>(), [11.5, 31.5, 51.5]);
    for row in rows {
        // The relative error is about the same for all three.
        let allowed = 3.5 * row[2] / row[1];
        let is_near = |found: f64, input: f64| (found / input - 1.0).abs() < allowed;
        assert!(
            allowed < 0.4 && is_near(row[1], 4.0) && is_near(row[3], 1.0) && is_near(row[4], 0.25),
            "{row:?}"
        );
    }
}
