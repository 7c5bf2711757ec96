//! libglesp_sharp and `glesp run`: against libsharp, under its clients, and as a host sees them.

mod clients;
mod host;
mod run;

use crate::common::callers::{sharp_folder, succeed};
use crate::common::{python, root, system_files};
use std::process::Command;

#[test]
fn seeded_calls_of_every_kind_agree_with_libsharp() {
    let (Some(mut python), Some(theirs)) = (python(), system_files("/usr/lib/*/libsharp.so.0"))
    else {
        return;
    };
    python.arg(root("tests/sharp/black_box.py")).arg(sharp_folder().join("libglesp_sharp.so"));
    let (tally, _) = succeed(python.arg(theirs).arg("2000").env("OMP_NUM_THREADS", "1"));
    let kinds = |part: &str| tally.lines().filter(|line| line.contains(part)).count();
    assert_eq!(["geom ", "alm ", "job_", "flags_"].map(kinds), [8, 5, 5, 16], "{tally}");
}

#[test]
fn the_library_exports_libsharps_names_and_no_others() {
    let library = sharp_folder().join("libsharp.so");
    let (listing, _) = succeed(Command::new("nm").args(["-D", "--defined-only"]).arg(&library));
    let mut exported: Vec<_> = listing.lines().filter_map(|line| line.split(' ').nth(2)).collect();
    let named = |names: &'static str, before: &'static str, after: &'static str| {
        names.split_whitespace().map(move |name| format!("{before}{name}{after}"))
    };
    let calls =
        "execute execute_mpi_maybe make_geom_info make_alm_info alm_index alm_count map_size
        destroy_alm_info destroy_geom_info set_chunksize_min set_nchunks_max veclen architecture";
    let grids = "weighted_healpix subset_healpix gauss fejer1 fejer2 cc mw";
    let layouts = "triangular rectangular general mmajor_real_packed";
    let mut expected: Vec<_> = named(calls, "sharp_", "")
        .chain(named(grids, "sharp_make_", "_geom_info"))
        .chain(named(layouts, "sharp_make_", "_alm_info"))
        .chain(named("malloc free fail", "util_", "_"))
        .collect();
    exported.sort_unstable();
    expected.sort_unstable();
    assert_eq!(exported, expected);

    let (dynamic, _) = succeed(Command::new("readelf").arg("-d").arg(&library));
    assert!(dynamic.contains("soname: [libglesp_sharp.so]"), "{dynamic}");
    assert!(dynamic.contains("NODELETE"), "its threads would outlive its code: {dynamic}");
}
