//! The examples, against an installed copy. Each does the same job: it simulates a polarized sky,
//! writes its maps to sky.fit, analyses them, and prints l and TT, EE and BB at l = 10.

use super::prefix::Prefix;
use crate::common::callers::succeed;
use crate::common::fortran::Module;
use crate::common::program::{Folder, rows};
use crate::common::root;
use glesp::ops::{simulate::GaussianSky, spectra::lcdm};
use glesp::threads::Threads;
use glesp::{Fields, Grid, GridKind, Order, Plan};
use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

/// The three C_10 straight from the coefficients that were drawn, and the maps.
static EXPECTED: LazyLock<(Vec<f64>, Fields<glesp::Map<f64>>)> = LazyLock::new(|| {
    let sky = GaussianSky::new(&lcdm().unwrap(), 32, Fields::all((), (), ())).unwrap();
    let alm = sky.draw(42, &Threads::new(1)).unwrap();
    let power = |a: &glesp::Alm| {
        (-10..=10i32).map(|m| a[(10, m.unsigned_abs() as usize)].norm_sqr()).sum::<f64>() / 21.0
    };
    let grid = Grid::gauss(GridKind::N, 65, 130, 0).unwrap();
    let maps = Plan::new(&grid, 32, Order::Glesp, 1).unwrap().to_maps(&alm).unwrap();
    (alm.iter().map(power).collect(), maps)
});

/// Runs a script of [`Prefix::shell`] in a new folder, and checks what it prints and writes.
pub fn assert_does_the_job(prefix: &Prefix, tools: &[&str], script: &str) {
    let folder = Folder::new();
    let Some(mut shell) = prefix.shell(&folder, tools, script) else { return };
    let (printed, remarks) = succeed(&mut shell);
    let (powers, maps) = &*EXPECTED;
    let numbers = rows(&printed).concat();
    assert!(numbers.len() == 4 && numbers[0] == 10.0, "{script}: {printed}{remarks}");
    // Six digits are printed, and the Fortran 77 example works in single precision.
    for (found, expected) in numbers[1..].iter().zip(powers) {
        assert!((found / expected - 1.0).abs() < 2e-5, "{script}: {printed}, not {powers:?}");
    }
    let (written, _) = glesp::io::read_maps::<f64>(folder.path("sky.fit")).unwrap();
    assert_eq!(written.shape(), maps.shape(), "{script}");
    for (found, expected) in written.iter().zip(maps.iter()) {
        assert!(found.grid() == expected.grid(), "{script}: {}", found.grid());
        let peak = expected.values().iter().fold(0.0, |peak, value| value.abs().max(peak));
        let mut pixels = found.values().iter().zip(expected.values());
        assert!(pixels.all(|(a, b)| (a - b).abs() < 1e-6 * peak), "{script}: sky.fit");
    }
}

pub const SHELL: &str = r#"sh "$EXAMPLES/sky.sh""#;
pub const C: &str = r#"cc -std=c99 -pedantic $STRICT "$EXAMPLES/sky.c" $(pkg-config --cflags --libs glesp)
    LD_LIBRARY_PATH=$LIB ./a.out"#;
pub const IDL: &str = r#"GDL_PATH=$PREFIX/share/glesp/idl:$EXAMPLES gdl -quiet -e sky"#;

#[test]
fn in_the_shell() {
    assert_does_the_job(&Prefix::installed(), &[], SHELL);
}

#[test]
fn in_c() {
    assert_does_the_job(&Prefix::installed(), &["pkg-config"], C);
}

#[test]
fn in_fortran() {
    let (prefix, Some(module)) = (Prefix::installed(), Module::checked()) else { return };
    let source = |path: PathBuf| fs::read(path).unwrap();
    assert!(source(prefix.join("include/glesp.f90")) == source(root("fortran/glesp.f90")));
    let with_module = format!("-std=f2003 $STRICT -I{0:?} {0:?}/glesp.o", module.folder());
    for (compiler, options, source, library) in [
        ("gfortran", "$STRICT", "sky.f", "-lglesp"),
        ("gfortran", "$STRICT", "sky.f", "-l:libglesp.a"),
        ("fort77", "", "sky.f", "-lglesp"),
        ("gfortran", &with_module, "sky.f90", "-lglesp"),
    ] {
        let script = format!(
            r#"{compiler} {options} "$EXAMPLES/{source}" -I"$PREFIX/include" -L"$LIB" {library} >&2
            LD_LIBRARY_PATH=$LIB ./a.out"#
        );
        assert_does_the_job(&prefix, &[compiler], &script);
    }
}

#[test]
fn in_idl() {
    let mut prefix = Prefix::empty("prefix");
    prefix.lib = "lib/x86_64-linux-gnu";
    succeed(&mut prefix.make("install"));
    assert_does_the_job(&prefix, &["gdl"], IDL);
    assert_does_the_job(&prefix, &["gdl"], &IDL.replace("share/glesp/idl", "idl"));
}

#[test]
fn in_julia() {
    let Some(julia) = crate::common::julias().into_iter().next() else { return };
    let assign =
        |(name, value): (&OsStr, Option<&OsStr>)| Some(format!("{}={:?} ", name.display(), value?));
    let settings: String = julia.get_envs().filter_map(assign).collect();
    let arguments = r#"--project="$PREFIX/share/glesp/julia" "$EXAMPLES/sky.jl""#;
    let script = format!("{settings}{:?} {arguments}", julia.get_program());
    assert_does_the_job(&Prefix::installed(), &[], &script);
}

#[test]
fn the_docs_show_each_example_whole() {
    let page = fs::read_to_string(root("docs/examples.md")).unwrap();
    for extension in ["sh", "c", "f", "f90", "rs", "pro", "jl", "py"] {
        let example = fs::read_to_string(root(&format!("examples/sky.{extension}"))).unwrap();
        assert!(
            page.contains(&format!("\n{example}```\n")),
            "docs/examples.md lacks sky.{extension}"
        );
    }
}
