//! polmap, and cl2map when it makes maps.

use super::support::{assert_close, multipoles, parts, pixels, sky, tabulate, with_sky};
use crate::common::program::{Folder, Outcome};
use glesp::io::{Convention, Field, Precision};
use glesp::{Fields, GridKind};
use std::f64::consts::{PI, SQRT_2, TAU};

/// Q of E_20 = 1.
fn quadrupole(theta: f64, _: f64) -> f64 {
    -(15.0 / (32.0 * PI)).sqrt() * theta.sin().powi(2)
}

#[test]
fn single_harmonics_are_analytic() {
    let folder = Folder::new();
    for grid in ["n", "A", "s"] {
        folder.run(&format!(
            "polmap -as 1,1,2,-3 -es 2,0,1,0 -bs 2,0,-2,0 -o m -nx 9 -gr {grid} -double"
        ));
        let Fields { t: Some(t), pol: Some([q, u]) } = folder.maps("m") else { panic!() };
        let dipole = |theta: f64, phi: f64| {
            -(3.0 / TAU).sqrt() * theta.sin() * (2.0 * phi.cos() + 3.0 * phi.sin())
        };
        assert_close(t.values(), &tabulate(&t, dipole), 1e-14);
        assert_close(q.values(), &tabulate(&q, quadrupole), 1e-14);
        assert_close(u.values(), &tabulate(&u, |theta, phi| -2.0 * quadrupole(theta, phi)), 1e-14);
    }
    let quoted = ["-alm", " 2, 0, 1.0D0, 0 "];
    Outcome::of(folder.command("cl2map -o m -double").args(quoted)).succeeded();
    let t = folder.maps("m").t.unwrap();
    let expected = |theta: f64, _| (5.0 / (16.0 * PI)).sqrt() * (3.0 * theta.cos().powi(2) - 1.0);
    assert_close(t.values(), &tabulate(&t, expected), 1e-14);
    assert!(folder.run("cl2map -alm 1,0,1,0 -lmax 4 -o m").stderr.contains("l = 1 is left out"));
}

#[test]
fn each_sign_option_does_what_it_says() {
    let folder = Folder::new();
    for (flags, environment, factor) in [
        ("", "", 1.0),
        ("", "appendix", -1.0),
        ("-ebsign standard", "appendix", 1.0),
        ("-ebsign appendix", "", -1.0),
        ("-gc", "", SQRT_2),
        ("-gc -ebsign appendix", "", -SQRT_2),
    ] {
        let run = |line: &str| {
            let mut command = folder.command(&format!("{line} -double {flags}"));
            Outcome::of(command.env("GLESP_EB_SIGN", environment)).succeeded()
        };
        run("polmap -es 2,0,1,0 -o m -ao given");
        let [q, _] = folder.maps("m").pol.unwrap();
        assert_close(
            q.values(),
            &tabulate(&q, |theta, phi| factor * quadrupole(theta, phi)),
            1e-14,
        );
        assert_eq!(folder.alm("given").pol.unwrap()[0][(2, 0)].re, 1.0);
        run("polalm -map m -ao back");
        folder.assert_same_alm("back", "given", 1e-14);
    }
    let outcome =
        Outcome::of(folder.command("polmap -es 2,0,1,0 -o m").env("GLESP_EB_SIGN", "minus"));
    assert!(outcome.code == Some(1) && outcome.stderr.contains("GLESP_EB_SIGN"), "{outcome:?}");
}

#[test]
fn a_theory_spectrum_gives_the_same_maps_in_any_convention() {
    let folder = Folder::new();
    folder.run("polmap -Cl lcdm -lmax 8 -seed 2 -double -o plain -ao plain_alm");
    folder
        .run("polmap -Cl lcdm -lmax 8 -seed 2 -double -o other -ao other_alm -ebsign appendix -gc");
    folder.assert_same_maps("other", "plain", 1e-14);
    let e = |name| folder.alm(name).pol.unwrap()[0][(3, 1)].re;
    assert_close(&[e("other_alm")], &[-e("plain_alm") / SQRT_2], 1e-15);
    assert_eq!(folder.metadata("plain").unit.as_deref(), Some("uK"));
}

#[test]
fn iau_files_hold_the_other_u() {
    let folder = Folder::new();
    folder.run("polmap -bs 2,0,1,0 -nx 3 -np 1 -o both -u u -iau");
    assert_eq!(folder.metadata("u").convention, Some(Convention::Iau));
    let script = "
from astropy.io import fits
for name, extension in ('both', 2), ('u', 1): print(fits.getdata(name, extension)[0][2][1])";
    let Some(equator) = folder.python(script) else { return };
    assert_close(&equator.rows().concat(), &[-quadrupole(PI / 2.0, 0.0); 2], 1e-7);
}

#[test]
fn separate_files_hold_what_one_file_does() {
    let folder = with_sky(12);
    folder.run("polmap -a teb -o all -t mt -q mq -u mu");
    let lone = ["mt", "mq", "mu"].map(|name| pixels(&folder.maps(name)));
    assert_eq!(lone.concat(), pixels(&folder.maps("all")));
    let labels = ["mt", "mq", "mu"].map(|name| folder.metadata(name).field);
    assert_eq!(labels, [None, Some(Field::Q), Some(Field::U)]);
    assert_eq!(folder.metadata("all").precision, Precision::Single);

    folder.run("alm2dl teb -e -o e -double");
    folder.run("alm2dl teb -b -o b -double");
    for line in ["polmap -a t -e e -b b", "polmap -a t -e teb -b teb", "cl2map -fa teb -lmin 0"] {
        folder.run(&format!("{line} -o again"));
        assert!(folder.bytes("again") == folder.bytes("all"), "{line}");
    }
    folder.run("polmap -a teb -nopol -o again");
    folder.assert_same_maps("again", "mt", 1e-7);
    folder.run("polmap -a teb -bs 2,0,0,0 -ao no_b -t again -double");
    let (found, given) = (folder.alm("no_b"), sky(12, 1));
    assert_eq!((&found.t, &found.pol.as_ref().unwrap()[0]), (&given.t, &given.pol.unwrap()[0]));
    assert!(multipoles(&found.pol.unwrap()[1]).is_empty());
}

#[test]
fn each_tool_sums_its_own_multipoles() {
    let folder = with_sky(5);
    for (line, expected) in [
        ("polmap -a t", &[0, 1, 2, 3, 4, 5][..]),
        ("polmap -a t -lmin 2 -lmax 3", &[2, 3]),
        ("polmap -a t -lmax 9", &[0, 1, 2, 3, 4, 5]),
        ("polmap -a t -L 4 -lmin 1", &[4]),
        ("cl2map -falm t", &[2, 3, 4, 5]),
        ("cl2map -falm t -lmin 0", &[0, 1, 2, 3, 4, 5]),
        ("cl2map -falm t -lmin 1", &[1, 2, 3, 4, 5]),
        ("cl2map -falm t -di+", &[1, 2, 3, 4, 5]),
        ("cl2map -falm t -di+ -lmin 4", &[1, 4, 5]),
        ("cl2map -falm t -di+ -lmax 1", &[1]),
        ("cl2map -falm t -dipole -lmin 2", &[1]),
    ] {
        folder.run(&format!("{line} -o m -nx 13"));
        folder.run("polalm -map m -ao found");
        assert_eq!(multipoles(&folder.alm("found").t.unwrap()), expected, "{line}");
        folder.run(&format!("{line} -ao summed"));
        assert_eq!(multipoles(&folder.alm("summed").t.unwrap()), expected, "{line}");
    }
}

#[test]
fn grids_follow_the_flags() {
    let folder = with_sky(10);
    for (flags, kind, size) in [
        ("", GridKind::N, [21, 42, 42]),
        ("-lmax 617.14 -lmax 12.9", GridKind::N, [25, 50, 50]),
        ("-nx 145.0 -np 7.2e1", GridKind::N, [145, 72, 72]),
        ("-gr a", GridKind::A, [21, 42, 9]),
        ("-gr n -pin -1 -nmin 12", GridKind::A, [21, 42, 12]),
        ("-pin 1", GridKind::S, [21, 42, 10]),
        ("-pin 1 -gr n", GridKind::N, [21, 42, 42]),
        ("-gr a -pin 0", GridKind::N, [21, 42, 42]),
    ] {
        folder.run(&format!("cl2map -falm t -o m {flags}"));
        let map = folder.maps("m").t.unwrap();
        let grid = map.grid();
        let found = [grid.nx(), grid.np(), grid.rings()[0].count];
        assert_eq!((grid.kind(), found), (Some(kind), size), "{flags}");
    }
}

#[test]
fn every_run_is_a_new_sky_that_its_seed_repeats() {
    let folder = Folder::new();
    folder.write("cl", (2..=20).map(|l| format!("{l} 4.0D0\r\n")).collect::<String>());
    let seeds = ["first", "second"].map(|name| {
        let outcome =
            folder.run(&format!("cl2map -Cl cl -lmax 20 -nx 41 -np 82 -ao {name} -quiet"));
        outcome.stderr.trim().strip_prefix("cl2map: seed ").unwrap().to_owned()
    });
    assert_ne!(folder.alm("first"), folder.alm("second"));
    folder.run(&format!("cl2map -Cl cl -seed {} -ao again -o map -nomap -threads 3", seeds[0]));
    assert!(folder.bytes("again") == folder.bytes("first"));
    assert!(!folder.path("map").exists());

    folder.write(
        "dl",
        (2..=20).map(|l| format!("{l} {}\n", f64::from(4 * l * (l + 1)) / TAU)).collect::<String>(),
    );
    folder.run(&format!("polmap -Dl dl -seed {} -ao from_dl", seeds[0]));
    folder.assert_same_alm("from_dl", "first", 1e-7);
    assert!(folder.run("polmap -Cl cl -seed -5 -ao a").stderr.contains("seed -5"));
}

#[test]
fn six_named_spectra_give_the_librarys_sky() {
    let folder = Folder::new();
    folder.write("cl", (0..=9).map(|l| format!("{l} 0.4 -0.8 9 1.5 1 2 4\n")).collect::<String>());
    folder.refuses("polmap -Cl cl -ao a", "-cols");
    folder.run("polmap -Cl cl -cols l,EB,TB,-,TE,BB,EE,TT -seed 1 -ao a -double");
    assert_eq!(parts(&folder.alm("a")), parts(&sky(9, 1)));
}

#[test]
fn smoothing_is_that_of_rsalm() {
    let folder = with_sky(16);
    folder.run("rsalm teb -fw 600 -o smooth -double");
    folder.run("polmap -a smooth -o expected -double");
    folder.run("polmap -a teb -fw 10d -o found -double");
    folder.assert_same_maps("found", "expected", 1e-14);
}

#[test]
fn the_papers_cutoff_drops_only_small_terms() {
    let folder = with_sky(200);
    folder.run("polmap -a teb -o exact -double");
    folder.run("polmap -a teb -o cut -double -eps 1e-4");
    folder.assert_same_maps("cut", "exact", 1e-4);
    assert_ne!(folder.maps("cut"), folder.maps("exact"));
}
