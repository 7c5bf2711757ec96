//! The tools for gradients, spins, positions and lensing.

use super::support::*;
use crate::common::program::{Folder, rows};
use glesp::io::read_maps;
use glesp::ops::harmonic::spectra::lcdm_potential;
use glesp::ops::points::lensed_maps;
use glesp::{Fields, Map, Order};
use std::f64::consts::PI;

impl Folder {
    fn sky(&self, name: &str) -> Sky {
        self.alm(name).map(|alm| alm.values().to_vec())
    }

    fn pixels(&self, name: &str) -> Maps {
        self.maps(name).map(Map::into_values)
    }

    fn assert_same_pixels(&self, found: &str, expected: &str, tolerance: f64) {
        let error = error(&self.pixels(found), &self.pixels(expected));
        assert!(error < tolerance, "{found} and {expected} differ by {error:e}");
    }

    fn with_sky() -> Self {
        let folder = Self::new();
        folder.run("polmap -Cl lcdm -lmax 20 -seed 1 -double -ao alm.fits -o tqu.fits -t t.fits -q q.fits -u u.fits");
        folder.run(
            "polmap alm.fits -Clphi lcdm -lunl 20 -seed 2 -double -phio phi.fits -o some.fits",
        );
        folder.write("positions.txt", "north 30 90\nequator -100 0\nsouth 200 -41.5\n");
        folder
    }
}

#[test]
fn the_examples_of_the_help_and_of_the_manual_run() {
    let folder = Folder::with_sky();
    for tool in ["gradient", "spinmap", "spinalm", "evaluate", "lens"] {
        let help = folder.run(&format!("{tool} -h")).stdout;
        let lines = help.split_once("Examples:\n").unwrap().1.lines();
        let examples: Vec<_> =
            lines.filter_map(|line| line.trim().strip_prefix("glesp ")).collect();
        assert!(!examples.is_empty());
        examples.into_iter().for_each(|example| drop(folder.run(example)));
    }
    let blocks = include_str!("../../docs/points.md").split("```sh\n").skip(1);
    let lines = blocks.flat_map(|block| block.split("```").next().unwrap().lines());
    let commands = lines.filter_map(|line| line.split('#').next().unwrap().strip_prefix("glesp "));
    // Lensing goes far beyond lmax unless it is told not to.
    let quick =
        |line: &str| format!("{line} {}", if line.contains(" -lens") { "-lunl 100" } else { "" });
    let commands: Vec<_> = commands.map(quick).collect();
    assert!(commands.len() > 8);
    commands.iter().for_each(|command| drop(folder.run(command)));
}

/// a_11 = 1 is f = -√(3/2π) sin θ cos φ.
#[test]
fn the_gradient_of_a_dipole_is_the_closed_form() {
    let folder = Folder::new();
    folder.run("polmap -as 1,1,1,0 -lmax 4 -double -ao alm -o map");
    let [theta, phi] = pixel_centres(&default_grid(KINDS[0], 4));
    let size = (1.5 / PI).sqrt();
    let south: Vec<f64> = theta.iter().zip(&phi).map(|(t, p)| -size * t.cos() * p.cos()).collect();
    let east: Vec<f64> = phi.iter().map(|phi| size * phi.sin()).collect();
    let length = south.iter().zip(&east).map(|(a, b)| a.hypot(*b)).collect();
    let expected = [("south", south), ("east", east), ("length", length)];
    for input in ["alm", "map"] {
        folder.run(&format!("gradient {input} -double -dtheta south -dphi east -o length"));
        for (name, values) in expected.clone() {
            assert!(
                error(&folder.pixels(name), &Fields::temperature(values)) < 1e-13,
                "{input}: {name}"
            );
        }
    }
    folder.refuses("gradient alm", "no output");
}

#[test]
fn spin_2_is_polarization_and_other_spins_come_back() {
    let folder = Folder::with_sky();
    folder.run("spinmap -spin 2 -g alm.fits -c alm.fits -double -re re -im im");
    folder.assert_same_pixels("re", "q.fits", 1e-13);
    folder.assert_same_pixels("im", "u.fits", 1e-13);
    folder.run("polmap alm.fits -lmin 5 -double -ao high");
    folder.run("spinmap -spin 5 -g high -c high -gr a -double -re re -im im");
    folder.run("spinalm -spin 5 -re re -im im -double -g g -c c");
    let back = Fields::polarization(folder.sky("g").t.unwrap(), folder.sky("c").t.unwrap());
    assert!(error(&back, &Fields { t: None, ..folder.sky("high") }) < 1e-11);
    folder.refuses("spinmap -spin 21 -g alm.fits -re x", "spin is 21");
    folder.refuses("spinalm -spin 1 -re tqu.fits -im u.fits -g x", "several maps");
}

#[test]
fn values_at_positions_are_the_sums() {
    let folder = Folder::with_sky();
    let directions = [vec![0.0, 90.0, 131.5], vec![30.0, -100.0, 200.0]];
    let directions = directions.map(|degrees| degrees.into_iter().map(f64::to_radians).collect());
    let call = Call { order: Order::Glesp, ..Call::new(20, 1e-12) };
    let expected = call.direct_sum(&folder.sky("alm.fits"), &directions);
    for (input, sign) in [("alm.fits", 1.0), ("tqu.fits", 1.0), ("alm.fits -iau", -1.0)] {
        let text = folder.run(&format!("evaluate {input} -pos positions.txt -double")).stdout;
        assert!(text.starts_with("# lon_deg lat_deg T Q U name\n") && text.ends_with(" south\n"));
        let numbers: Vec<_> = text.lines().map(|line| line.rsplit_once(' ').unwrap().0).collect();
        let table = rows(&numbers.join("\n"));
        let column = |(at, sign): (usize, f64)| table.iter().map(|row| sign * row[at]).collect();
        let found = Fields::all((2, 1.0), (3, 1.0), (4, sign)).map(column);
        assert!(error(&found, &expected) < 1e-11, "{input}");
    }
    folder.refuses("evaluate alm.fits -pos positions.txt -tol 1e-20", "-tol");
    folder.refuses("evaluate q.fits -pos positions.txt", "Q alone");
}

#[test]
fn lens_gives_the_library_s_maps_and_polmap_their_multipoles() {
    let folder = Folder::with_sky();
    folder.run("lens alm.fits -phi phi.fits -nx 101 -double -o lensed");
    let grid = read_maps::<f64>(folder.path("lensed")).unwrap().0.t.unwrap().grid().clone();
    let (alm, potential) = (folder.alm("alm.fits"), folder.alm("phi.fits").t.unwrap());
    let expected = lensed_maps(&plan(&grid, 20), &alm, &potential, 1e-12).unwrap();
    assert!(error(&folder.pixels("lensed"), &expected.map(Map::into_values)) < 1e-14);

    folder.run("polalm lensed -lmax 30 -double -ao analysed");
    folder.run("polmap analysed -fw 300 -double -o expected");
    folder.run("polmap alm.fits -phi phi.fits -lmax 30 -fw 300 -double -o found");
    folder.assert_same_pixels("found", "expected", 1e-8);
    folder.refuses("lens alm.fits -phi alm.fits -o x", "a potential is one field");
}

#[test]
fn one_command_lenses_the_sky_of_its_seed() {
    let folder = Folder::new();
    let told =
        folder.run("polmap -Cl lcdm -lens -lmax 40 -lunl 90 -seed 3 -double -phio phi -ao once");
    assert_eq!(told.stderr.matches("seed 3").count(), 1);
    let table = include_str!("../../src/ops/harmonic/lcdm_unlensed.txt").lines().skip(3).take(89);
    let rows: String = table.map(|row| format!("{row} 0 0\n")).collect();
    folder.write("camb.dat", format!("#    L    TT    EE    BB    TE    PP    TP    EP\n{rows}"));
    let told = folder.run("polmap -Cl camb.dat -lens -lmax 40 -seed 3 -double -ao from_file");
    assert!(told.stderr.contains("ends at l = 90"), "{}", told.stderr);
    folder.run("polmap -Cl camb.dat -seed 3 -double -ao unlensed");
    folder.run("polmap unlensed -phi phi -lmax 40 -double -ao in_steps");
    for name in ["from_file", "in_steps"] {
        assert!(error(&folder.sky(name), &folder.sky("once")) < 1e-9, "{name}");
    }
    let (potential, cl) = (folder.alm("phi").t.unwrap(), lcdm_potential().unwrap());
    let power: f64 = (1..=90).map(|m| potential[(90, m)].norm_sqr() / 90.0).sum();
    assert!((power / cl[90] - 1.0).abs() < 0.4);

    folder.refuses("polmap unlensed -lens -o x", "-lens needs a potential");
    folder.refuses("polmap unlensed -phio x -o y", "-phio");
    folder.refuses("polmap -Cl camb.dat -lens -lmax 91 -o x", "ends at l = 90");
    folder.write("plain.txt", "2 1\n3 1\n");
    folder.refuses("polmap -Cl plain.txt -lens -o x", "-Clphi");
}

#[test]
fn difmap_and_mapcut_sample_exactly() {
    let folder = Folder::with_sky();
    folder.run("difmap tqu.fits -dt 0.7 -sample exact -double -o moved");
    folder.run("difalm alm.fits -dtheta 0.7 -double -o turned");
    folder.run("polmap turned -double -o expected");
    folder.assert_same_pixels("moved", "expected", 1e-11);
    let mean = |how: &str| {
        let line = format!("mapcut t.fits -sag 200d,-41.5d,1d -size 1 -sample {how} -stat -double");
        folder.run(&line).stdout.split_whitespace().nth(1).unwrap().parse::<f64>().unwrap()
    };
    let values = folder.run("evaluate t.fits -pos positions.txt -double").stdout;
    let expected: f64 = values.split_whitespace().nth_back(1).unwrap().parse().unwrap();
    assert!((mean("exact") - expected).abs() < 1e-9 && (mean("bilinear") - expected).abs() > 1e-3);
}
