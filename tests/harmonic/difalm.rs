use super::support::{assert_close, multipoles, parts, sky, with_sky};
use crate::common::program::Folder;
use glesp::ops::{frames::Rotation, rotation::rotate_with_progress};
use glesp::{threads::Threads, transform::Progress};
use std::sync::{Arc, Mutex};

#[test]
fn arithmetic_is_that_of_difmap() {
    let folder = with_sky(6);
    folder.put_alm("short", &sky(4, 2));
    let (a, b) = (parts(&sky(6, 1)), parts(&sky(4, 2).map(|alm| alm.with_lmax(6).unwrap())));
    for (arguments, x, y) in [
        ("teb short", 1.0, -1.0),
        ("short teb", -1.0, 1.0),
        ("-c1 2 teb -c2 -3 short", 2.0, 3.0),
        ("-sum teb short", 1.0, 1.0),
        ("-sum teb short -c2 3 -cf -0.5", -0.5, -1.5),
        ("teb -c1 2 -cf 3", 6.0, 0.0),
    ] {
        folder.run(&format!("difalm {arguments} -o out -double"));
        let expected: Vec<f64> = a.iter().zip(&b).map(|(a, b)| x * a + y * b).collect();
        assert_close(&parts(&folder.alm("out")), &expected, 1e-15);
    }
    folder.refuses("difalm teb t -o out", "teb holds T, E and B, but t holds one field");
}

#[test]
fn the_output_may_be_the_input_cut_or_padded() {
    let folder = with_sky(6);
    folder.run("difalm t -o t -lmin 3 -lmax 4");
    folder.run("difalm t -o t -lmax 9");
    let alm = folder.alm("t").t.unwrap();
    assert_eq!((alm.lmax(), multipoles(&alm)), (9, vec![3, 4]));
}

#[test]
fn the_galactic_pole_lands_at_its_ra_and_dec() {
    let folder = Folder::new();
    folder.write("pole", "1 0 1 0\n");
    let direction = |name: &str| {
        let alm = folder.alm(name).t.unwrap();
        let longitude = (-alm[(1, 1)].conj()).arg().to_degrees().rem_euclid(360.0);
        [longitude, alm[(1, 0)].re.asin().to_degrees()]
    };
    folder.run("difalm -eq pole -o eq -double");
    assert_close(&direction("eq"), &[192.859, 27.128], 3e-6);
    assert_eq!(folder.metadata("eq").frame.as_deref(), Some("C"));
    for arguments in ["eq -to ecliptic", "pole -to E", "eq -from equatorial -to e"] {
        folder.run(&format!("difalm {arguments} -o ecliptic -double"));
        assert_close(&direction("ecliptic"), &[180.023, 29.811], 3e-6);
    }
    assert_eq!(folder.run("difalm eq -q2g -o back -double").stderr, "");
    folder.assert_same_alm("back", "pole", 1e-14);
    assert!(folder.run("difalm eq -eq -o twice").stderr.contains("says that it is equatorial"));
    folder.run("difalm eq -dt 1 -o turned");
    assert_eq!(folder.metadata("turned").frame, None);
}

#[test]
fn euler_angles_are_healpys() {
    let folder = with_sky(24);
    let script = "
import healpy, numpy
alm = list(healpy.read_alm('teb', hdu=(1, 2, 3)))
healpy.rotate_alm(alm, -0.4, numpy.radians(30), 2.5)
healpy.write_alm('healpy', alm, out_dtype=float)";
    let Some(_) = folder.python(script) else { return };
    for angles in ["-dpsi -0.4 -dtheta 30d -dphi 2.5", "-dp 2.5 -dt 30:00:00 -dpsi -4e-1"] {
        folder.run(&format!("difalm teb {angles} -o ours -double"));
        folder.assert_same_alm("ours", "healpy", 1e-12);
    }
    folder.run("difalm ours -eq -o in_turn -double");
    folder.run("difalm teb -eq -dpsi -0.4 -dt 30d -dp 2.5 -o at_once -double");
    folder.assert_same_alm("at_once", "in_turn", 1e-13);
}

#[test]
fn a_rotation_reports_its_progress() {
    let told = Arc::new(Mutex::new(Vec::new()));
    let record = told.clone();
    let progress: Progress = Arc::new(move |fraction| record.lock().unwrap().push(fraction));
    let rotation = Rotation::from_euler(0.0, 1.0, 0.0).unwrap();
    rotate_with_progress(&mut sky(20, 1), &rotation, &Threads::new(1), Some(&progress)).unwrap();
    let told = told.lock().unwrap();
    assert!(told.is_sorted() && told[0] < 0.2 && told.last() == Some(&1.0), "{told:?}");
}
