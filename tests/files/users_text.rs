//! A user's text stays text: a name is no path, and a unit is no remark.

use crate::common::program::Folder;
use glesp::geometry::frames::Frame;
use glesp::io::*;
use glesp::{Spectra, SpectrumKind};
use std::path::Path;

#[test]
fn a_name_stays_in_its_folder() {
    let within = |folder: Option<&str>, name| output_within(folder.map(Path::new), name).ok();
    for folder in [None, Some("out"), Some("!"), Some("../up")] {
        for name in ["../x", "/x", "a/../../x", "./../x", ".. "] {
            assert_eq!(within(folder, name), None, "{folder:?} {name}");
        }
    }
    for (folder, name, path) in [
        (None, "./a", "a"),
        (None, "!../x", "./!../x"),
        (None, "!/x", "./!/x"),
        (Some("!"), "x", "./!/x"),
        (Some("../up"), "!x", "../up/!x"),
    ] {
        assert_eq!(within(folder, name).unwrap().to_str(), Some(path));
    }

    let folder = Folder::new();
    folder.run("polmap -Cl lcdm -lmax 8 -nopol -o sky");
    for tool in ["mapcut sky -fzg1 list -zd 5d", "f2fig sky -fzg1 list -zd 5d"] {
        folder.write("list", format!("l,b,name\n10,20,\"!{}/kept\"\n", folder.root().display()));
        folder.refuses(tool, "No such file");
    }
}

#[test]
fn any_unit_comes_back_and_changes_nothing() {
    let (folder, mut spectra) = (Folder::new(), Spectra::new(3).unwrap());
    spectra.get_or_insert(SpectrumKind::TT).unwrap().copy_from_slice(&[0.5, 1.0, 2e-7, 30.0]);
    let units = [
        "l(l+1)C_l/2pi",
        "D_l / T0^2 with T0 = 2",
        "dimensionless [l(l+1)/2pi] C_l's",
        "K^2\n2 5\n",
        "l EE",
        "lmin = 2",
        "%ECSV 1.0",
        "a \"b\" 'c' \\",
    ];
    for (unit, name) in units.into_iter().zip(["cl.txt", "run_totCls.dat"].into_iter().cycle()) {
        write_spectra(folder.path(name), &spectra, Some(unit)).unwrap();
        let (back, info) = read_spectra(folder.path(name), &SpectrumOptions::default()).unwrap();
        assert_eq!((&back, info.unit.as_deref()), (&spectra, Some(one_line(unit).trim())));
    }
}

#[test]
fn evaluate_reads_the_names_that_it_writes() {
    let folder = Folder::new();
    let names = ["M 31", "a,b", "#1", "!x", "Barnard's star", "a;b|c", "(x)", "1 2", "'q", "Cas_A"];
    let rows: String = names.iter().map(|name| format!("10,20,\"{name}\"\n")).collect();
    folder.write("list", format!("lon,lat,name\n{rows}"));
    folder.run("polmap -Cl lcdm -lmax 8 -o sky -ao alm");
    folder.run("evaluate alm -pos list -o first");
    folder.run("evaluate alm -pos first -o second");
    assert_eq!(folder.text("first"), folder.text("second"));
    let read = read_positions(folder.path("second"), ListFormat::new(Frame::Galactic)).unwrap();
    assert_eq!(read.iter().map(|target| &target.name).collect::<Vec<_>>(), names);
}
