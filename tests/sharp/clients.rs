//! Real clients of libsharp give the same results with us as without.

use crate::common::callers::{WARNINGS, succeed};
use crate::common::program::{Folder, PROGRAM, rows};
use crate::common::{python, root, system_files, tool};
use std::process::Command;

/// The program prints `count` results, each as a row of numbers after a `=`.
fn assert_same_results(mut plain: Command, count: usize, tolerance: f64) {
    let mut ours = Command::new(PROGRAM);
    ours.arg("run").arg(plain.get_program()).args(plain.get_args());
    let (expected, silence) =
        succeed(plain.env("GLESP_REPORT", "print").env("OMP_NUM_THREADS", "1"));
    let (found, report) = succeed(ours.env("GLESP_REPORT", "print").env("OMP_NUM_THREADS", "2"));
    let told = |text: &str| text.matches("stands in for libsharp").count();
    assert_eq!((told(&silence), told(&report)), (0, 1), "{silence}{report}");

    // HEALPix prints lines of its own.
    let [found, expected] = [found, expected].map(|printed| {
        rows(
            &printed
                .lines()
                .filter_map(|line| line.strip_prefix('='))
                .collect::<Vec<_>>()
                .join("\n"),
        )
    });
    assert_eq!((found.len(), expected.len()), (count, count));
    for (number, (found, expected)) in found.iter().zip(&expected).enumerate() {
        let apart: f64 = found.iter().zip(expected).map(|(a, b)| (a - b).powi(2)).sum();
        let error = (apart / expected.iter().map(|value| value * value).sum::<f64>()).sqrt();
        assert!(found.len() == expected.len() && error < tolerance, "row {number}: {error:e}");
    }
}

/// `precisions` are the flags for double and for single.
fn assert_same_when_compiled(
    compiler: &Command,
    source: &str,
    precisions: [&str; 2],
    count: usize,
) {
    for (precision, tolerance) in precisions.into_iter().zip([1e-12, 2e-6]) {
        let (folder, mut command) = (Folder::new(), Command::new(compiler.get_program()));
        command.current_dir(folder.root()).args(WARNINGS).arg(precision);
        succeed(command.arg(root("ctests/sharp").join(source)).args(compiler.get_args()));
        assert_same_results(Command::new(folder.path("a.out")), count, tolerance);
    }
}

#[test]
fn healpix_in_fortran() {
    let modules = system_files("/usr/lib/*/fortran/*/healpix");
    let (Some(mut compiler), Some(modules)) = (tool("gfortran"), modules) else { return };
    compiler.arg("-I").arg(modules).arg("-lhealpix");
    assert_same_when_compiled(&compiler, "healpix.F90", ["-DWP=8", "-DWP=4"], 8);
}

#[test]
fn healpix_in_cxx() {
    let headers = system_files("/usr/include/healpix_cxx");
    let (Some(mut compiler), Some(headers)) = (tool("c++"), headers) else { return };
    compiler.arg("-isystem").arg(headers).arg("-lhealpix_cxx");
    assert_same_when_compiled(&compiler, "healpix.cpp", ["-DREAL=double", "-DREAL=float"], 13);
}

#[test]
fn healpy() {
    let Some(mut python) = python() else { return };
    python.arg(root("tests/sharp/healpy_caller.py"));
    assert_same_results(python, 13, 1e-12);
}
