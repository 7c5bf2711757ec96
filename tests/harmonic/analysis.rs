//! polalm, and cl2map with -map.

use super::support::{assert_close, multipoles, parts, pixels, sky, with_sky};
use crate::common::program::{Folder, rows};
use glesp::io::Field;
use glesp::ops::harmonic::spectra::power_spectra;
use glesp::sky::UNSEEN;
use glesp::{Fields, Grid, Map, Order, Plan};

fn error(folder: &Folder, flags: &str) -> f64 {
    folder.run(&format!("polalm -map m -ao back -double {flags}"));
    let [found, given] = ["back", "teb"].map(|name| parts(&folder.alm(name)));
    found.iter().zip(given).fold(0.0, |worst, (found, given)| (found - given).abs().max(worst))
}

#[test]
fn the_default_is_exact_and_the_papers_method_is_not() {
    let folder = with_sky(48);
    folder.run("polmap -a teb -o m -gr a -double");
    let [exact, one_pass, one_step] = ["", "-iter 0", "-iter 1"].map(|flags| error(&folder, flags));
    assert!(
        exact < 1e-12 && one_pass > 1e-7 && one_step < one_pass / 100.0,
        "{exact} {one_pass} {one_step}"
    );
    let [cut, same, narrow] =
        ["-ny", "-iter 0 -ny 0.5", "-ny 0.2"].map(|flags| error(&folder, flags));
    assert!(cut == same && cut != one_pass && narrow > 10.0 * cut, "{cut} {same} {narrow}");
}

#[test]
fn iterations_on_healpix_are_healpys() {
    let folder = Folder::new();
    let script = "
import healpy, numpy
maps = numpy.random.default_rng(1).normal(size=(3, 768))
healpy.write_map('nested', healpy.reorder(maps, r2n=True), nest=True, dtype=float)
for steps in 0, 2:
    healpy.write_alm(f'healpy{steps}', list(healpy.map2alm(maps, 16, iter=steps)), out_dtype=float)";
    let Some(_) = folder.python(script) else { return };
    for steps in [0, 2] {
        folder.run(&format!("polalm nested -iter {steps} -ao ours -double"));
        folder.assert_same_alm("ours", &format!("healpy{steps}"), 1e-12);
    }
}

#[test]
fn separate_files_give_what_one_file_does() {
    let folder = with_sky(10);
    folder.run("polmap -a teb -o all -t mt -q mq -u mu -double");
    for inputs in ["-map all", "all", "-map mt -q mq -u mu", "-map all -q all -u all"] {
        folder.run(&format!("polalm {inputs} -ao back -to bt -eo be -bo bb -double"));
        folder.assert_same_alm("back", "teb", 1e-13);
        assert_eq!(
            ["bt", "be", "bb"].map(|name| parts(&folder.alm(name))).concat(),
            parts(&folder.alm("back"))
        );
    }
    assert_eq!(folder.metadata("bb").field, Some(Field::B));
    folder.run("polalm -q mq -u mu -ao back -double");
    assert_close(&parts(&folder.alm("back")), &parts(&Fields { t: None, ..sky(10, 1) }), 1e-13);
    folder.run("polalm -map all -nopol -ao back -double");
    folder.assert_same_alm("back", "t", 1e-13);
    assert!(folder.run("polalm -map mq -ao back").stderr.contains("as a scalar"));
}

#[test]
fn the_iau_sign_comes_from_the_card_or_else_from_the_flag() {
    let folder = with_sky(10);
    folder.run("polmap -a teb -o iau -q q -u u -iau -double");
    folder.run("polmap -a teb -o cosmo -double");
    let [_, mut u] = folder.maps("cosmo").pol.unwrap();
    u.values_mut().iter_mut().for_each(|value| *value = -*value);
    folder.put_maps("bare_u", &Fields::temperature(u));
    for inputs in ["iau", "iau -cosmo", "cosmo -iau", "iau -q q -u u", "iau -q q -u bare_u -iau"] {
        folder.run(&format!("polalm -map {inputs} -ao back -double"));
        folder.assert_same_alm("back", "teb", 1e-13);
    }
}

#[test]
fn missing_pixels_are_zero_and_counted() {
    let folder = with_sky(8);
    folder.run("polmap -a teb -o m -double");
    let marks = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, UNSEEN, f64::from(UNSEEN as f32)];
    let (mut holed, mut zeroed) = (folder.maps("m"), folder.maps("m"));
    for ((holed, zeroed), count) in holed.iter_mut().zip(zeroed.iter_mut()).zip([5, 1, 4]) {
        holed.values_mut()[100..][..count].copy_from_slice(&marks[..count]);
        zeroed.values_mut()[100..][..count].fill(0.0);
    }
    folder.put_maps("holed", &holed);
    folder.put_maps("zeroed", &zeroed);
    for tool in ["polalm -ao out -map", "cl2map -ao out -map", "f2map -o out", "cmap -o out"] {
        folder.run(&format!("{tool} zeroed"));
        let expected = folder.bytes("out");
        let said = folder.run(&format!("{tool} holed")).stderr;
        assert!(
            ["5 pixels of T", "1 pixel of Q", "4 pixels of U"].iter().all(|n| said.contains(n)),
            "{said}"
        );
        assert!(folder.bytes("out") == expected, "{tool}");
        assert_eq!(folder.run(&format!("{tool} holed -quiet")).stderr, "");
    }

    let mut mask = zeroed.t.clone().unwrap();
    mask.values_mut().iter_mut().for_each(|value| *value = f64::from(*value != 0.0));
    folder.put_maps("mask", &Fields::temperature(mask));
    assert!(!folder.run("polalm holed -mf mask -rmmono -ao a -double").stderr.contains("no data"));
    folder.run("polalm m -mf mask -rmmono -ao b -double");
    assert_eq!(folder.alm("a"), folder.alm("b"));
    assert!(folder.alm("a").t.unwrap()[(0, 0)].norm() < 1e-14);
}

#[test]
fn rmmono_takes_the_monopole_alone() {
    let folder = with_sky(4);
    folder.run("polmap -a t -o m");
    folder.run("polalm m -rmmono -ao back");
    assert_eq!(multipoles(&folder.alm("back").t.unwrap()), [1, 2, 3, 4]);
}

#[test]
fn spectra_go_to_the_screen_to_text_and_to_fits() {
    let folder = with_sky(7);
    folder.run("polmap -a teb -o m -t mt -double");
    let spectra = power_spectra(&sky(7, 1)).unwrap();
    let row = |l: usize| [l as f64].into_iter().chain(spectra.iter().map(move |(_, cl)| cl[l]));
    let expected: Vec<f64> = (0..=7).flat_map(row).collect();
    assert_close(&folder.run("polalm -map m").rows().concat(), &expected, 1e-8);
    for (line, name) in
        [("polalm -o cl", "cl"), ("polalm -o cl.fits", "cl.fits"), ("cl2map", "cl2map.dat")]
    {
        assert_eq!(folder.run(&format!("{line} -map m -double")).stdout, "");
        for (kind, cl) in spectra.iter() {
            assert_close(folder.spectra(name).get(kind).unwrap(), cl, 1e-13);
        }
    }

    folder.run("cl2map -map mt -lmin 2 -lmax 7.5 -nx 3 -np 3 -ao back -o two");
    assert!(!folder.text("two").contains('#'));
    let two_columns: Vec<f64> = (0..=7).flat_map(|l| row(l).take(2)).collect();
    assert_close(&rows(&folder.text("two")).concat(), &two_columns, 1e-8);
    folder.assert_same_alm("back", "t", 1e-7);
    folder.run("cl2map -Cl two -o again");

    std::fs::remove_file(folder.path("cl2map.dat")).unwrap();
    std::fs::create_dir(folder.path("cl2map.dat")).unwrap();
    assert!(folder.run("cl2map -map mt -ao back").stderr.contains("warning: cl2map.dat"));
    folder.refuses("cl2map -map mt", "cl2map.dat");
}

/// iSAP writes pictures with evenly spaced x, from the south pole on, and analyses them.
#[test]
fn evenly_spaced_rings_are_solved_for() {
    let folder = with_sky(6);
    let x: Vec<f64> = (0..40).map(|j| f64::from(j) / 20.0 - 1.0).collect();
    let grid = Grid::from_rings(&x, &[80; 40]).unwrap();
    let plan = Plan::new(&grid, 6, Order::Glesp, 1).unwrap();
    let maps: Fields<Map> = plan.to_maps(&folder.alm("t")).unwrap();
    folder.put_maps("m", &maps);
    let said = folder.run("cl2map -map m -lmax 6 -ao back -double").stderr;
    assert!(said.contains("residual") && !said.contains("warning"), "{said}");
    folder.assert_same_alm("back", "t", 1e-11);

    folder.run("cl2map -map m -lmax 20 -ao back -double");
    let plan = Plan::new(&grid, 20, Order::Glesp, 1).unwrap();
    assert_close(&pixels(&plan.to_maps(&folder.alm("back")).unwrap()), &pixels(&maps), 1e-6);
}

#[test]
fn no_map_is_held_twice() {
    let folder = with_sky(32);
    let maps_bytes = 3.0 * 4.0 * 2000.0 * 4096.0;
    for line in ["polmap -a teb -nx 2000 -np 4096 -o m -q q", "polalm -map m -lmax 32 -ao back"] {
        let script = format!(
            "
import resource, subprocess, sys
subprocess.run([{:?}] + '{line} -threads 2'.split(), check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == 'darwin' else 1024))",
            crate::common::program::PROGRAM
        );
        let Some(outcome) = folder.python(&script) else { return };
        // A copy of one map in three would make it 1.33.
        let share = outcome.rows()[0][0] / maps_bytes;
        assert!((1.0..1.3).contains(&share), "{line}: {share}");
    }
}
