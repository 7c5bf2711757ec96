//! What the tools say when a result may not be what was meant, and that they are otherwise silent.

use super::support::{assert_close, multipoles, with_sky};
use crate::common::program::Folder;
use glesp::io::write_maps;
use glesp::ops::harmonic::regrid::regrid;
use glesp::{Analysis, Complex64, Fields, Grid, GridKind, HealpixOrder, Order, Plan, PlanOptions};

impl Folder {
    /// Runs `line`, which must succeed with a warning that has `words`, and without it under -quiet.
    #[track_caller]
    pub fn warns(&self, line: &str, words: &str) {
        let said = self.run(line).stderr;
        assert!(
            said.lines().any(|row| row.contains("warning") && row.contains(words)),
            "{line}: {said}"
        );
        assert!(!self.run(&format!("{line} -quiet")).stderr.contains("warning"), "{line}");
    }

    #[track_caller]
    pub fn does_not_warn(&self, line: &str) {
        let said = self.run(line).stderr;
        assert!(!said.contains("warning"), "{line}: {said}");
    }

    /// A copy of a file of maps that states a frame and a unit.
    fn label(&self, from: &str, to: &str, frame: &str, unit: &str) {
        let mut metadata = self.metadata(from);
        (metadata.frame, metadata.unit) = (Some(frame.into()), Some(unit.into()));
        write_maps(self.path(to), &self.maps(from), &metadata).unwrap();
    }
}

#[test]
fn a_clean_chain_gives_no_warning() {
    let folder = Folder::new();
    for line in [
        "polmap -Cl lcdm -lmax 16 -ao alm.fits -o tqu.fits",
        "polmap -Cl lcdm -nx 21 -gr a -o a.fits",
        "polalm a.fits -o cl.txt",
        "polmap -Cl cl.txt -nx 41 -o b.fits",
        "f2map tqu.fits -o hp.fits",
        "cmap hp.fits -o back.fits -gr s",
        "polalm hp.fits -o cl.fits",
        "cl2map -map tqu.fits -ao again.fits",
        "rsalm alm.fits -fw 300 -deconv -o sharp.fits",
        "difalm alm.fits again.fits -dt 1.5 -dp 30d -eq -o eq.fits",
        "alm2dl alm.fits -o dl.txt",
        "difmap tqu.fits tqu.fits -keep 0,0,30 -o zero.fits",
    ] {
        folder.does_not_warn(line);
    }
}

#[test]
fn frames_and_units_that_differ_are_named_wherever_inputs_meet() {
    let folder = with_sky(4);
    folder.run("polmap -a teb -t map -q q -u u");
    folder.run("difmap map map -sum -c1 0 -c2 0 -o zero");
    folder.run("polmap -as 0,0,3,0 -lmax 4 -o mask");
    for (name, frame, unit) in
        [("map", "G", "K"), ("q", "G", "K"), ("u", "E", "uK"), ("mask", "C", "1")]
    {
        folder.label(name, name, frame, unit);
    }
    folder.label("map", "other", "C", "mK");
    folder.label("map", "alike", "GALACTIC", "K");
    for name in ["map", "other"] {
        folder.run(&format!("polalm {name} -ao {name}_alm"));
    }
    for line in [
        "difmap map other -o out",
        "difmap map other -cr",
        "difmap -pi q u -o out",
        "polalm -q q -u u",
        "mapcut map -q q -u u -stat",
        "f2fig -q q -u u -xs 40 -o out",
        "difalm map_alm other_alm -o out",
        "alm2dl map_alm other_alm",
        "polmap -a map_alm -e other_alm -o out",
    ] {
        folder.warns(line, "frames differ");
        folder.warns(line, "units differ");
    }
    for line in ["polalm map", "cl2map -map map", "difmap -st map"] {
        folder.warns(&format!("{line} -mf mask"), "equatorial");
        assert!(!folder.run(&format!("{line} -mf mask")).stderr.contains("unit"));
        folder.warns(&format!("{line} -mf alike"), "not 0 to 1");
        folder.refuses(&format!("{line} -mf zero"), "keeps no");
    }
    folder.does_not_warn("difmap map alike -o out");
    assert!(
        folder
            .refuses("polalm map -mf mask -lmax 4 -o /dev/full", "/dev/full")
            .stderr
            .contains("frames differ")
    );
}

#[test]
fn a_frame_that_is_assumed_or_overruled_is_named() {
    let folder = with_sky(4);
    folder.run("polmap -a t -o map");
    folder.run("f2map map -o hp");
    folder.label("hp", "stated", "C", "K");
    folder.write("list", "30d 40d 1\n");
    folder.warns("difalm t -to ecliptic -o out", "taken as galactic");
    folder.warns("mappat hp -fp list -o out", "taken as galactic");
    folder.warns("mappat stated -frame E -fp list -o out", "equatorial");
    for line in [
        "mappat map -fp list",
        "mappat stated -fp list",
        "mappat hp -frame G -fp list",
        "difalm t -from G -to E",
    ] {
        folder.does_not_warn(&format!("{line} -o out"));
    }
}

#[test]
fn unlikely_angles_and_misleading_names() {
    let folder = with_sky(4);
    folder.run("polmap -a t -o map");
    for (line, words) in [
        ("difalm t -dphi -45 -o out", "write -45d"),
        ("difalm t -dpsi 5 -o out", "radians"),
        ("difmap map -dp 12.5 -o out", "radians"),
        ("rsalm t -fw 0.0087 -o out", "0.0087rad"),
        ("mapcut map -rm 0.2,0.2,0.05 -o out", "holds no pixel"),
        ("difmap map -keep 10,20,300 -o out", "whole sky"),
        ("mapcut map -rm 0,0,30,1230 -o out", "more than a turn"),
        ("alm2dl t -o dl.FIT", "as text"),
        ("cl2map -map map -o cl.fits.gz", "as text"),
        ("mappat -pr map -o map.fts", "as text"),
        ("difmap map -hf histogram.png", "as text"),
        ("difalm t -o alm.txt", "as FITS"),
        ("polmap -a t -o map.npy", "as FITS"),
        ("f2fig map -xs 40 -o picture.fits", "GIF"),
        ("polalm map -l 3", "-l is ignored"),
    ] {
        folder.warns(line, words);
    }
    folder.does_not_warn("difalm t -dpsi 6.2832 -dt 3 -dp 400d -o alm.dat");
}

/// Two multipoles of equal power, of which the default lmax of each grid leaves out one.
#[test]
fn the_share_that_is_left_out_is_told() {
    let folder = Folder::new();
    folder.write("two", "0 0 1e3 0\n2 0 1 0\n10 0 1 0\n");
    folder.warns("polmap -a two -nx 9 -o map", "only to 8");
    folder.does_not_warn("polmap -a two -nx 15 -o map");
    folder.warns("polalm map", "leaves out 50%");
    folder.warns("cl2map -map map", "-lmax up to 14");
    folder.does_not_warn("polalm map -lmax 7");
    folder.warns("f2map map -nside 16 -lmax 6 -o out", "50%");
    folder.run("polmap -a two -nx 19 -gr a -o map");
    folder.warns("polalm map", "leaves out 50%");

    folder.write("cl", "2 1\n3 0\n4 0\n5 0\n6 0\n7 1\n");
    folder.warns("polmap -Cl cl -nx 9 -o out", "leaves out 75%");
    folder.warns("cl2map -Cl cl -nx 9 -o out", "default lmax is 4");
    folder.does_not_warn("polmap -Cl cl -nx 9 -lmax 4 -o out");
}

#[test]
fn the_library_notes_lost_polarization_at_any_scale() {
    let grid = Grid::gauss(GridKind::N, 21, 42, 0).unwrap();
    let target = Grid::healpix(4, HealpixOrder::Ring).unwrap();
    for scale in [1.0, 1e-200, 1e20] {
        let mut alm = Fields::all((), (), ()).try_map(|()| glesp::Alm::zeros(8)).unwrap();
        for (field, l) in alm.iter_mut().zip([2, 3, 8]) {
            field[(l, 1)] = Complex64::new(scale * l as f64, 0.0);
        }
        let maps = Plan::new(&grid, 8, Order::Glesp, 1).unwrap().to_maps::<f64>(&alm).unwrap();
        let notes_at = |lmax| {
            let convert = || {
                regrid::<f64, f64>(
                    maps.clone(),
                    &target,
                    lmax,
                    Analysis::default(),
                    PlanOptions::default(),
                )
            };
            glesp::notes::collect(|| convert().unwrap()).1
        };
        assert!(notes_at(5)[0].contains("88%"), "64 of 73");
        assert!(notes_at(8).is_empty());
    }
}

#[test]
fn deconvolution_near_a_zero_of_the_beam() {
    let folder = with_sky(4);
    folder.write("lobes", "0 1\n1 0.8\n2 0.3\n3 -0.09\n4 0.1\n");
    folder.write("late", "0 1\n1 0.9\n2 0.8\n3 0.6\n4 0.3\n5 -0.1\n");
    folder.warns("rsalm t -bl lobes -alpha 0.1 -o out", "multiplies l = 3 by 1.000e2");
    folder.warns("rsalm teb -bl lobes -deconv -o out", "negative at l = 3");
    folder.warns("rsalm t -fw 150d -deconv -o out", "nearly zero");
    for flags in ["-bl lobes", "-bl late -deconv", "-fw 150d -alpha 0.01"] {
        folder.does_not_warn(&format!("rsalm t {flags} -o out"));
    }
}

#[test]
fn the_originals_dl_comes_back() {
    let folder = with_sky(6);
    folder.run("alm2dl teb -o bare");
    folder.run("alm2dl teb -all -o headed");
    folder.run("alm2dl teb -t0 1 -o usual");
    let expected: Vec<f64> =
        folder.run("alm2dl teb -cl -lmin 2").rows().iter().map(|row| row[1]).collect();
    for flags in ["bare -Dl -t0 2.726", "bare -t0 2.726", "headed", "headed -Dl", "usual -Dl -t0 1"]
    {
        let outcome = folder.run(&format!("spectrum -lmin 2 {flags}"));
        assert_close(&outcome.rows().iter().map(|row| row[1]).collect::<Vec<_>>(), &expected, 1e-7);
        assert_eq!(outcome.stderr, "", "{flags}");
    }
    folder.warns("polmap -Dl bare -o out", "7.43");
    folder.run("cl2map -Dl bare -t0 2.726 -seed 1 -ao a");
    folder.run("cl2map -Dl usual -t0 1 -seed 1 -ao b");
    folder.assert_same_alm("a", "b", 1e-6);
    folder.refuses("polmap -Cl bare -t0 2.726 -o out", "-t0");
}

#[test]
fn cl2map_continues_a_spectrum_with_zeros() {
    let folder = Folder::new();
    folder.write("cl", "2 1\n3 1\n4 1\n");
    folder.warns("cl2map -Cl cl -lmax 9 -ao alm -o map", "are zero");
    let alm = folder.alm("alm").t.unwrap();
    assert_eq!((alm.lmax(), multipoles(&alm)), (9, vec![2, 3, 4]));
}
