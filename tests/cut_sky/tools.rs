//! polcl, and the flags of the other tools, as a user runs them.

use super::support::*;
use crate::common::program::{Folder, rows};
use glesp::io::{Metadata, read_coefficients, read_maps, write_maps};
use glesp::ops::cut_sky::{Taper, apodize, pixel_window, remove_multipoles};
use glesp::threads::Threads;
use glesp::{Fields, Grid, Map};

fn first_map(folder: &Folder, name: &str) -> Map {
    read_maps(folder.path(name)).unwrap().0.t.unwrap()
}

fn put(folder: &Folder, name: &str, grid: &Grid, values: Vec<f64>) {
    let map = Fields::temperature(Map::new(grid, values).unwrap());
    write_maps(folder.path(name), &map, &Metadata::default()).unwrap();
}

/// A sky to l = 41 in tqu.fits, its T in a.fits, another's in b.fits, and mask.fits.
fn with_sky() -> (Folder, Grid) {
    let folder = Folder::new();
    folder.run("polmap -Cl lcdm -lmax 41 -seed 1 -o tqu.fits");
    folder.run("difmap tqu.fits -field T -o a.fits");
    folder.run("cl2map -Cl lcdm -lmax 41 -seed 2 -o b.fits");
    let grid = first_map(&folder, "a.fits").grid().clone();
    put(&folder, "mask.fits", &grid, galaxy(&grid, 3, 1));
    (folder, grid)
}

#[test]
fn the_examples_of_the_help_and_the_manual_run() {
    let (folder, _) = with_sky();
    let help = folder.run("polcl -h").stdout;
    let examples = help.split_once("Examples:\n").unwrap().1.lines();
    let blocks = include_str!("../../docs/cut-sky.md").split("```sh\n").skip(1);
    let manual = blocks.flat_map(|block| block.split("```").next().unwrap().lines());
    let commands: Vec<&str> = examples.chain(manual).filter(|line| !line.contains('#')).collect();
    assert!(commands.len() > 8);
    commands.iter().for_each(|line| drop(folder.run(line.trim().trim_start_matches("glesp "))));
}

#[test]
fn a_row_has_the_ends_of_a_whole_bin_and_six_spectra() {
    let (folder, _) = with_sky();
    let whole = folder.run("polcl tqu.fits -bin 12 -lmax 41").rows();
    let cl = folder.run("polalm tqu.fits").rows();
    assert_eq!(
        whole.iter().map(|row| &row[..2]).collect::<Vec<_>>(),
        [[2., 13.], [14., 25.], [26., 37.]]
    );
    for row in &whole {
        let bin = &cl[row[0] as usize..=row[1] as usize];
        for place in 0..6 {
            let mean = bin.iter().map(|row| row[1 + place]).sum::<f64>() / 12.0;
            assert_close(&[row[2 + place]], &[mean], 1e-4, place);
        }
    }
    let all = folder.run("polcl tqu.fits -mf mask.fits -bin 12 -errors").rows();
    folder.run("polcl a.fits -mf mask.fits -bin 12 -errors -o cl.txt");
    assert!(folder.text("cl.txt").contains("\n# l_low l_high TT EE BB TE TB EB sigma_TT sigma_EE"));
    for (alone, all) in rows(&folder.text("cl.txt")).iter().zip(&all) {
        assert_eq!((alone.len(), alone[2], alone[8]), (14, all[2], all[8]));
        assert!(alone[3..8] == [0.0; 5] && all[8..].iter().all(|&error| error > 0.0));
    }
}

#[test]
fn missing_pixels_count_as_masked() {
    let names = ["wmap/w_iqu.fits", "wmap/w_iqu_unseen.fits", "wmap/mask.fits"];
    let Some(folder) = Folder::with_data(&names) else { return };
    let flags = "-bin 8 -lmax 64 -rmlow 1 -apodize 3";
    let masked = folder.run(&format!("polcl w_iqu.fits -mf mask.fits {flags}"));
    let unseen = folder.run(&format!("polcl w_iqu_unseen.fits {flags}"));
    assert_eq!(masked.stdout, unseen.stdout);
    assert!(unseen.stderr.contains("4686 pixel(s) without data"), "{}", unseen.stderr);
}

#[test]
fn lists_of_edges_come_in_many_forms() {
    let (folder, _) = with_sky();
    let expected = folder.run("polcl a.fits -edges 2,10,20,35 -o own.txt");
    assert_eq!(expected.stdout, "");
    let expected = rows(&folder.text("own.txt"));
    assert_eq!(expected[2][..2], [20.0, 34.0]);
    for text in [
        "2\n10\n20\n35\n",
        "0, 10, 20, 35\n",
        "# edges\r\n2.0e0\r\n1.0D1\r\n20\r\n35\r\n",
        "2 9\n10 19\n20 34\n",
        "2 10\n10 20\n20 35\n",
        "l_eff,l_max,l_min\n5.5,9,2\n14.5,19,10\n27,34,20\n",
        &folder.text("own.txt"),
    ] {
        folder.write("edges", text);
        assert_eq!(folder.run("polcl a.fits -edges edges").rows(), expected, "{text}");
    }
    for (text, cause) in [
        ("2\n10.5\n20\n", "line 2: 10.5 is not a multipole"),
        ("2\n20\n10\n", "10 follows 20"),
        ("2 9\n12 19\n", "without gaps"),
        ("7\n", "two edges"),
        ("2\n1e300\n", "must lie from 2"),
    ] {
        folder.write("edges", text);
        folder.refuses("polcl a.fits -edges edges", cause);
    }
}

#[test]
fn errors_name_the_cause_and_what_to_change() {
    let (folder, grid) = with_sky();
    put(&folder, "none.fits", &grid, vec![0.0; grid.npix()]);
    put(&folder, "blank.fits", &grid, vec![f64::NAN; grid.npix()]);
    put(
        &folder,
        "spot.fits",
        &grid,
        centres(&grid).iter().map(|n| f64::from(n[1] > 0.9)).collect(),
    );
    folder.run("cl2map -Cl lcdm -lmax 20 -seed 2 -o small.fits");
    for (line, cause) in [
        ("a.fits -mf none.fits -bin 5", "keeps no pixel"),
        ("blank.fits -mf mask.fits -bin 5", "must not be missing"),
        ("a.fits -mf spot.fits -bin 1 -o cl.txt", "make the bins at least"),
        ("a.fits small.fits -mf mask.fits -bin 5", "on the grid of the other"),
        ("a.fits -mf small.fits -bin 5", "on the grid of the other"),
        ("a.fits -bin 50", "no whole bin"),
        ("a.fits -bin 5 -lmax 500", "lower lmax"),
        ("a.fits -bin 5 -pure", "needs maps of Q and U"),
        ("tqu.fits -mf mask.fits -bin 5 -pure", "apodize it"),
        ("a.fits -mf2 mask.fits", "needs a second map"),
        ("a.fits -model lcdm", "needs -plot"),
        ("a.fits -unit mK", "the maps are in uK"),
    ] {
        folder.refuses(&format!("polcl {line}"), cause);
    }
}

#[test]
fn beams_and_noise_come_off_in_the_unit_of_the_map() {
    let (folder, grid) = with_sky();
    let tt = |line: &str| -> Vec<f64> {
        folder.run(&format!("polcl {line} -bin 1")).rows().iter().map(|row| row[2]).collect()
    };
    folder.run("polalm a.fits -ao alm.fits");
    folder.run("rsalm alm.fits -fw 200 -pixwin a.fits -o smooth.fits");
    folder.run("cl2map -falm smooth.fits -o seen.fits");
    let truth = tt("a.fits");
    for line in ["seen.fits -fw 200 -pixwin", "seen.fits seen.fits -fw 200 -pixwin"] {
        assert!(tt(line).iter().zip(&truth).all(|(a, b)| (a / b - 1.0).abs() < 1e-4), "{line}");
    }
    folder.run("rsalm alm.fits -pixwin a.fits -o pixels.fits");
    let [before, after] = ["alm.fits", "pixels.fits"]
        .map(|name| read_coefficients(folder.path(name)).unwrap().0.t.unwrap());
    let window = pixel_window(&grid, 41).unwrap().temperature()[41];
    assert!(window < 0.95 && (after[(41, 3)] / before[(41, 3)] - window).norm() < 1e-6);

    let in_millikelvin = first_map(&folder, "a.fits").values().iter().map(|t| t / 1e3).collect();
    put(&folder, "mk.fits", &grid, in_millikelvin);
    let scaled: Vec<f64> = tt("mk.fits -unit mK -noise lcdm").iter().map(|cl| cl * 1e6).collect();
    assert_close(&scaled, &tt("a.fits -noise lcdm"), 1e-5, "the noise");
}

#[test]
fn the_plot_shows_the_bins_and_the_model() {
    let (folder, _) = with_sky();
    let colours = |flags: &str| {
        folder.run(&format!("polcl tqu.fits -mf mask.fits -bin 10 -plot cl.png {flags}"));
        let bytes = std::io::Cursor::new(folder.bytes("cl.png"));
        let mut decoder = png::Decoder::new(bytes);
        decoder.set_transformations(png::Transformations::EXPAND);
        let mut reader = decoder.read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut pixels).unwrap();
        // Blue is the measurement, and orange the model.
        let tinted = |strong: usize| {
            pixels.chunks(3).filter(|rgb| rgb[strong].saturating_sub(rgb[2 - strong]) > 80).count()
        };
        [tinted(2), tinted(0)]
    };
    let ([blue, orange], with_model) = (colours(""), colours("-model lcdm -log -dl"));
    assert!(blue > 1000 && orange == 0, "{blue} {orange}");
    assert!(with_model.iter().all(|&count| count > 1000), "{with_model:?}");
}

#[test]
fn difmap_and_polalm_taper_and_fit_as_the_library_does() {
    let (folder, grid) = with_sky();
    let (mut mask, mut map) = (galaxy(&grid, 3, 1), first_map(&folder, "a.fits").into_values());
    apodize(&grid, Taper::C1, 0.2, &Threads::new(1), &mut mask).unwrap();
    remove_multipoles(&grid, 2, &mut map, Some(&mask), 1).unwrap();
    map.iter_mut().zip(&mask).for_each(|(value, weight)| *value *= weight);
    folder.run("difmap mask.fits -apodize 0.2rad -taper c1 -o soft.fits");
    assert_close(first_map(&folder, "soft.fits").values(), &mask, 1e-6, "the mask");
    let flags = "-mf mask.fits -apodize 0.2rad -taper C1 -rmlow 2";
    folder.run(&format!("difmap a.fits {flags} -o cut.fits"));
    assert_close(first_map(&folder, "cut.fits").values(), &map, 1e-6, "the map");
    let [direct, by_steps] =
        [format!("a.fits {flags} -lmax 41"), "cut.fits -lmax 41".into()].map(|line| {
            folder
                .run(&format!("polalm {line}"))
                .rows()
                .iter()
                .map(|row| row[1])
                .collect::<Vec<_>>()
        });
    assert_close(&direct, &by_steps, 1e-5, "the spectrum");

    let towards = direction(60f64.to_radians(), 250f64.to_radians());
    let dipole = |n: &[f64; 3]| 7.0 + 3.0 * (0..3).map(|i| n[i] * towards[i]).sum::<f64>();
    put(&folder, "dipole.fits", &grid, centres(&grid).iter().map(dipole).collect());
    let said = folder.run("difmap dipole.fits -rmlow 1 -o rest.fits").stderr;
    assert!(said.contains("longitude 250.000, latitude 30.000"), "{said}");
    folder.refuses("polalm a.fits -apodize 3", "needs -mf");
}
