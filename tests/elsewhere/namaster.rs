//! polcl against NaMaster, on the WMAP maps.

use crate::common::compare::{assert_close, read_doubles};
use crate::common::program::{Folder, Outcome, column, rows};
use crate::common::{conda, root};
use std::process::Command;

#[test]
fn namaster_agrees_on_the_wmap_maps() {
    let Some(folder) = Folder::with_data(&["wmap/w_iqu.fits", "wmap/mask.fits"]) else { return };
    let Some(namaster) = conda("namaster") else { return };
    let mut python = Command::new(namaster.join("bin/python"));
    python.arg(root("tests/elsewhere/namaster.py")).env("OMP_NUM_THREADS", "1");
    Outcome::of(python.current_dir(folder.root())).succeeded();
    let cross = "other.fits -mf mask.fits -mf2 north.fits -lmax 60 -edges 2,9,20,38,61 \
        -bl first.beam -bl2 second.beam -noise noise.cl -Cl";
    // For pure B, NaMaster needs the maps and the mask to end at one multipole.
    for (case, flags) in [
        ("plain", "-mf mask.fits -bin 8 -lmax 64 -windows ours.txt"),
        ("narrow", "-mf mask.fits -bin 1 -lmax 40 -dl"),
        ("cross", cross),
        ("pure", "-mf band.fits -apodize 20 -taper C1 -pure -bin 10 -lmax 95"),
        ("beyond", "-mf band.fits -apodize 20 -taper C1 -pure -beyond -bin 10 -lmax 95"),
        ("two", "-mf mask.fits -mfp north.fits -bin 8 -lmax 64"),
    ] {
        let ours = folder.run(&format!("polcl w_iqu.fits {flags} -double")).rows();
        let theirs = rows(&folder.text(&format!("{case}.txt")));
        for place in 0..6 {
            assert_close(&column(&ours, 2 + place), &column(&theirs, place), 1e-10, (case, place));
        }
    }
    let [ours, theirs] = ["ours.txt", "windows.txt"].map(|name| rows(&folder.text(name)));
    for (place, our_place) in [3, 4, 9].into_iter().enumerate() {
        assert_close(&column(&ours, our_place), &column(&theirs, place), 1e-9, place);
    }
    folder.run(
        "polcl w_iqu.fits -nopol -mf mask.fits -bin 9 -lmax 64 -model model.cl -Cl -cov ours.txt",
    );
    let [ours, theirs] = ["ours.txt", "covariance.txt"].map(|name| rows(&folder.text(name)));
    for (i, j) in (0..7).flat_map(|i| (0..7).map(move |j| (i, j))) {
        let difference = (ours[i][j] - theirs[i][j]) / (theirs[i][i] * theirs[j][j]).sqrt();
        assert!(difference.abs() < 0.02, "the covariance at {i}, {j}: {difference}");
    }
    folder.run("difmap band.fits -apodize 20 -taper C1 -o smooth.fits -double");
    let smooth = glesp::io::read_maps::<f64>(folder.path("smooth.fits")).unwrap().0.t.unwrap();
    assert_close(smooth.values(), &read_doubles(&folder, "smooth.bin"), 1e-9, "the taper");
}
