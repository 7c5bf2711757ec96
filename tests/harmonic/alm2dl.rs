use super::support::{assert_close, multipoles, parts, with_sky};
use crate::common::program::{Folder, rows};
use glesp::SpectrumKind::{EB, TB};
use glesp::io::Field;
use std::f64::consts::PI;

/// At l = 2, five times TT EE BB TE TB EB is 11, 41, 8, -5, 4, -14.
fn small_sky() -> Folder {
    let folder = Folder::new();
    folder
        .write("teb", "# l m T_re T_im E_re E_im B_re B_im\n2 1 2 1 0 -4 1 1\n2 0 1 0 3 0 -2 0\n");
    folder.write("t", "2 1 2 1\n2 0 1 0\n");
    folder
}

#[test]
fn the_default_is_the_originals_dl_and_nothing_else() {
    let folder = small_sky();
    for line in ["alm2dl t", "alm2dl -a t", "alm2dl t -a -nx 5 -np 10 -lmax 100", "alm2dl teb"] {
        let outcome = folder.run(line);
        assert_eq!(outcome.stdout, "0 0.00000000e+00\n1 0.00000000e+00\n2 2.82710774e-01\n");
        assert_eq!(outcome.stderr, "");
    }
    let value = |flags: &str| folder.run(&format!("alm2dl t -lmin 2 -double {flags}")).rows()[0][1];
    assert_close(
        &[value(""), value("-t0 1"), value("-cl")],
        &[6.6 / PI / 7.431076, 6.6 / PI, 2.2],
        1e-15,
    );
    assert_eq!(folder.run("alm2dl t -o dl").stdout, "");
    assert_eq!(folder.text("dl"), folder.run("alm2dl t").stdout);
    assert_eq!(folder.run("alm2dl t -lmin 1 -lmax 1").rows(), [[1.0, 0.0]]);
}

#[test]
fn each_flag_names_its_own_spectrum() {
    let folder = small_sky();
    folder.run("alm2dl teb -e -o e");
    folder.run("alm2dl teb -b -o b");
    folder.write("bare_e", folder.run("alm2dl teb -e").stdout);
    for (arguments, expected) in [
        ("teb -all", &[11.0, 41.0, 8.0, -5.0, 4.0, -14.0][..]),
        ("teb -ebl -ttl -bbl", &[11.0, 8.0, -14.0]),
        ("teb -eel", &[41.0]),
        ("teb -e", &[41.0]),
        ("e", &[41.0]),
        ("teb -tel", &[-5.0]),
        ("teb -tbl", &[4.0]),
        ("-tel t e", &[-5.0]),
        ("-tel t bare_e", &[-5.0]),
        ("t -tbl b", &[4.0]),
        ("t -tbl teb", &[4.0]),
        ("e b -ebl", &[-14.0]),
        ("t teb", &[11.0]),
    ] {
        let found = folder.run(&format!("alm2dl {arguments} -cl -lmin 2")).rows().concat();
        assert_close(&found[1..].iter().map(|cl| 5.0 * cl).collect::<Vec<_>>(), expected, 1e-8);
    }
    for form in ["-cl", "-t0 1", "-t0 2", ""] {
        folder.run(&format!("alm2dl teb -all -o six {form}"));
        let read = folder.spectra("six");
        assert_close(&[TB, EB].map(|kind| read.get(kind).unwrap()[2]), &[0.8, -2.8], 1e-8);
    }
    folder.refuses("alm2dl t b -tel", "b: holds B, not E");
    folder.refuses("alm2dl t -tel", "holds one field");
    folder.refuses("alm2dl t bare_e -all", "holds one field");
}

#[test]
fn amplitudes_and_phases() {
    let folder = small_sky();
    let found = |flags: &str| folder.run(&format!("alm2dl teb -lmin 2 {flags}")).rows().concat();
    assert_close(&found("-amp"), &[2., 0., 1., 2., 1., 5f64.sqrt(), 2., 2., 0.], 1e-8);
    assert_close(&found("-ph -e"), &[2., 0., 0., 2., 1., 1.5 * PI, 2., 2., 0.], 1e-8);
    assert_close(&found("-ph -amp -b")[..8], &[2., 0., 2., PI, 2., 1., 2f64.sqrt(), PI / 4.], 1e-8);
    folder.run("alm2dl teb -e -amp -o text");
    assert_eq!(rows(&folder.text("text"))[4], [2.0, 1.0, 4.0]);
}

#[test]
fn listings_and_extracts_lose_nothing() {
    let folder = with_sky(9);
    folder.run("alm2dl t -list -double -o text");
    assert_eq!(folder.alm("text"), folder.alm("t"));
    folder.run("difalm t -o single");
    folder.run("alm2dl single -list -o text");
    folder.run("difalm text -o again");
    assert!(folder.bytes("again") == folder.bytes("single"));

    folder.run("alm2dl teb -b -o b -double");
    assert_eq!(parts(&folder.alm("b")), parts(&folder.alm("teb"))[220..]);
    assert_eq!(folder.metadata("b").field, Some(Field::B));
    folder.run("alm2dl teb -t -lmin 3 -lmax 4 -o cut");
    assert_eq!(multipoles(&folder.alm("cut").t.unwrap()), [3, 4]);
}
