//! What is committed is current, a new call reaches every interface, and a description that is not
//! whole is refused.

use xtask::{File, Result, describe, files, read};

const NEW_CALL: &str = r#"//! Trials.

/// Tilts a map.
///
/// - slope (in radians, default 0.5): The slope.
/// - map (in-out): The map.
/// - profile (out, values[nbin]): The mean of each band.
/// - nbin (default nx(grid)): The number of bands.
///
/// For: everyone, under maps.
/// Fortran 77: GLTILT
#[unsafe(export_name = symbol!(glesp_tilt))]
pub unsafe extern "C" fn glesp_tilt(
    grid: *const glesp_grid, slope: f64, map: *mut Float, mask: *const Float, npix: i64,
    profile: *mut Float, nbin: i32,
) -> i32 {}
"#;

fn files_with(source: String) -> Result<Vec<File>> {
    files(&describe::library_with(vec![File::new("src/ffi/c/typed/trials.rs", source)])?)
}

#[test]
fn the_committed_files_are_current() {
    xtask::check().unwrap_or_else(|message| panic!("{message}"));
}

#[test]
fn a_new_call_reaches_every_interface() {
    let files = files_with(NEW_CALL.into()).unwrap();
    let expected = [
        (
            "src/ffi/f77/typed/",
            "fn gltilt(nx: i32, x: In, nphi: *const Integer, slope: Float, map: Out, imask: i32",
        ),
        ("fortran/adapters/", "WITH_NUMBERS(gltilt,"),
        ("fortran/glesp.f90", "subroutine glesp_tilt_f32(grid, map, profile, mask, slope, status)"),
        ("packaging/symbols.txt", "c glesp_tilt_f32(const glesp_grid *, double, float *"),
        (
            "packaging/symbols.txt",
            "f77 dgltilt_(INTEGER, DOUBLE[in], INTEGER[in], DOUBLE, DOUBLE[out]",
        ),
        (
            "docs/reference/maps.md",
            "| `slope` | double | 1 | in | radians | The slope. The default is `0.5`. |",
        ),
        ("bindings/julia/", "glesp_tilt"),
        ("bindings/idl/maps/", "glesp_tilt"),
        ("bindings/python/", "def tilt("),
        ("ctests/host/", "EACH(glesp_tilt_f32, 7,"),
    ];
    for (place, words) in expected {
        let has_it = |file: &File| file.path.starts_with(place) && file.text.contains(words);
        assert!(files.iter().any(has_it), "{place} lacks {words}");
    }
}

#[test]
fn plumbing_stays_in_c_and_fortran() {
    let files = files_with(NEW_CALL.replace("everyone, under maps", "C and Fortran")).unwrap();
    let has = |place: &str, words: &str| {
        files.iter().any(|file| file.path.starts_with(place) && file.text.contains(words))
    };
    assert!(has("fortran/glesp.f90", "glesp_tilt") && has("docs/reference/plumbing", "glesp_tilt"));
    for place in [
        "docs/reference/README",
        "bindings/idl",
        "bindings/julia/src/calls",
        "bindings/python/glesp/_calls",
    ] {
        assert!(!has(place, "tilt"), "{place}");
    }
}

#[test]
fn the_reference_names_fortran_77s_arguments_by_implicit_typing() {
    let pages = xtask::files_in("docs/reference", ".md").unwrap();
    let text: String =
        pages.iter().map(|page| read(page).unwrap().replace(",\n      ", ", ")).collect();
    let mut count = 0;
    for (kind, list) in text.lines().filter_map(|line| line.strip_prefix("  ")?.split_once(' ')) {
        let is_number = ["INTEGER", "REAL", "COMPLEX"].iter().any(|start| kind.starts_with(start));
        for name in list.split(", ").filter(|_| is_number) {
            assert_eq!(
                kind.starts_with('I'),
                name.starts_with(|c| ('I'..='N').contains(&c)),
                "{kind} {list}"
            );
            count += 1;
        }
    }
    assert!(count > 1000, "{count}");
}

#[test]
fn a_description_that_is_not_whole_is_refused() {
    let faults = [
        ("/// Tilts a map.\n", "", "must start by saying what it does"),
        ("/// - slope (in radians, default 0.5): The slope.\n", "", "needs a line `- slope"),
        ("map (in-out)", "map", "map: it needs a line that says `out` or `in-out`"),
        ("- slope", "- slop", "has no argument slop"),
        ("values[nbin]", "values[nband]", "names nband, which is no input number"),
        ("values[nbin]", "numbers[nbin]", "and not `numbers`"),
        ("in radians", "radians", "`radians` is not a known trait"),
        ("default 0.5", "default GLESP_STEEP", "there is no constant GLESP_STEEP"),
        ("nx(grid)", "depth(grid)", "needs a call glesp_grid_depth"),
        ("nx(grid)", "nbin + 1", "in a circle"),
        ("nx(grid)", "nx of glesp_map_file_sizes", "needs an argument path"),
        ("/// Fortran 77: GLTILT\n", "", "needs a line `Fortran 77: NAME`"),
        ("under maps", "under mops", "needs a line `For: C and Fortran.`"),
        ("GLTILT", "GLTILTS", "at most 6 letters"),
        ("GLTILT", "GLTILT(grid, map, nbin)", "its list must have profile"),
        ("GLTILT", "POLMAP", "two Fortran 77 subroutines are named POLMAP"),
        ("GLTILT", "GLTILT\n/// Fortran: glesp_tilt(grid, map)", "its list must have profile"),
    ];
    for (right, wrong, cause) in faults {
        let message = files_with(NEW_CALL.replace(right, wrong)).err().unwrap_or_default();
        assert!(message.contains(cause), "with {wrong:?} for {right:?}: {message:?}");
    }
}

/// The order of a procedure's arguments follows from rules, and must not change with them.
#[test]
fn the_module_keeps_its_released_argument_lists() {
    let text = read("fortran/glesp.f90").unwrap();
    let joined: String = text.split('&').map(str::trim_start).collect();
    let released = include_str!("released_procedures.txt").lines();
    // Optional arguments may follow those that were released.
    let is_kept = |heading: &str| {
        [heading.to_owned(), heading.replace("status)", "status,")]
            .iter()
            .any(|start| joined.contains(&format!(" {start}")))
    };
    let changed: Vec<_> = released.filter(|heading| !is_kept(heading)).collect();
    assert!(changed.is_empty(), "{changed:#?}");
}
