use super::files::*;
use super::skies::*;
use crate::common::program::{Folder, Outcome, rows};
use glesp::io::{Convention, Field};
use glesp::sky::UNSEEN;
use glesp::{Fields, GridKind};
use std::f64::consts::PI;

/// The values of one key of `-st`, a field each.
fn printed(outcome: &Outcome, key: &str) -> Vec<f64> {
    let pairs = outcome.stdout.lines().filter_map(|line| line.split_once('='));
    pairs.filter(|(name, _)| name.trim() == key).map(|(_, v)| v.trim().parse().unwrap()).collect()
}

#[test]
fn maps_are_subtracted_added_and_scaled_on_every_grid() {
    for grid in all_grids().into_iter().filter(|grid| grid.healpix_layout().is_none()) {
        let (folder, sky) = (Folder::new(), SKY.on(&grid));
        folder.save("a", &sky);
        folder.save("b", &changed(&sky, |v| v * v));
        let check = |line: &str, expected: fn(f64) -> f64| {
            assert_same_maps(
                &folder.result(&format!("difmap {line} -double")),
                &changed(&sky, expected),
                1e-14,
            );
        };
        check("a b", |v| v - v * v);
        check("-c1 1.0 -c2 -1.0 a b -lmin 2 -lmax 617.14", |v| v + v * v);
        check("-c1 9 -c1 2 a -c2 3 b -nx 145.0", |v| 2.0 * v - 3.0 * v * v);
        check("-sum a b a -cf 0.5", |v| v + 0.5 * v * v);
        check("-cf -1 a", |v| -v);
        check("out -c1 2", |v| -2.0 * v);
    }
}

#[test]
fn the_originals_file_is_copied_to_the_byte() {
    let Some(folder) = Folder::with_data(&["glesp/map.fit"]) else { return };
    folder.shell("difmap -cf -1 -o inverse map.fit ''; difmap inverse -cf -1 -o inverse");
    let (ours, theirs) = (folder.bytes("inverse"), folder.bytes("map.fit"));
    // The original's equator has x of the order of 1e-17.
    let differing = ours.iter().zip(&theirs).filter(|(a, b)| a != b).count();
    assert!(ours.len() == theirs.len() && differing <= 4, "{differing}");
    assert_eq!(folder.maps("inverse"), folder.maps("map.fit"));
}

#[test]
fn a_mask_and_a_zone_select_pixels() {
    for grid in glesp_grids() {
        let folder = Folder::new();
        folder.save("map", &in_degrees(&grid, |lat, _| if lat < -60.0 { f64::NAN } else { 4.0 }));
        let weight = |lat: f64| (lat / 20.0).floor().clamp(0.0, 2.0) / 2.0;
        folder.save("mask", &in_degrees(&grid, |lat, _| weight(lat)));
        let masked = in_degrees(&grid, |lat, _| 4.0 * weight(lat));
        assert_same_maps(&folder.result("difmap map -mf mask"), &masked, 0.0);
        let inside =
            |lat: f64, lon: f64| (10.0..50.0).contains(&lat) && !(20.1..349.9).contains(&lon);
        let kept = in_degrees(&grid, |lat, lon| if inside(lat, lon) { 4.0 } else { -1.0 });
        assert_same_maps(&folder.result("difmap map -keep 10d,-10.1d,50d,20.1d -d -1"), &kept, 0.0);
        let outcome = folder.run("difmap -st map -keep 90d,0d,60d");
        assert_eq!([printed(&outcome, "min"), printed(&outcome, "missing")], [[4.0], [0.0]]);
        assert_near(printed(&outcome, "area")[0], PI, 0.15);
    }
}

#[test]
fn reflections_and_rotations_move_the_tensor() {
    let [x, y, z] = SKY.0;
    let (sin, cos) = 30_f64.to_radians().sin_cos();
    let tipped = [cos * x + sin * z, y, cos * z - sin * x];
    for grid in glesp_grids() {
        let folder = Folder::new();
        folder.save("sky", &SKY.on(&grid));
        // Half a turn lands between the pixels of a ring with an odd count.
        let half_turn = if grid.kind() == Some(GridKind::A) { 0.02 } else { 1e-12 };
        for (flags, vector, tolerance) in [
            ("-mirV", [x, -y, z], 1e-12),
            ("-mirH", [x, y, -z], 1e-12),
            ("-mirC", [-x, -y, -z], half_turn),
            ("-mirP", [-x, -y, z], half_turn),
            ("-dt 30d", tipped, 0.02),
            ("-dt 0.5235987756 -dp 90:00:00", [-tipped[1], tipped[0], tipped[2]], 0.02),
            ("-dt 90d -dpsi 90d", [z, x, y], 0.02),
            ("-dt 30d -sample nearest", tipped, 0.15),
        ] {
            let moved = folder.result(&format!("difmap sky {flags} -double"));
            assert_same_maps(&moved, &VectorSky(vector).on(&grid), tolerance);
        }
    }
}

#[test]
fn q_and_u_may_have_files_of_their_own() {
    let (folder, grid) = (Folder::new(), gauss(GridKind::N, 31));
    let [x, y, z] = SKY.0;
    folder.save("sky", &SKY.on(&grid));
    folder.run("difmap sky -o t -qo q -uo u -double");
    assert_eq!(folder.result("difmap t -q q -u u -dt 40d"), folder.result("difmap sky -dt 40d"));
    let [q, u] = VectorSky([x, -y, z]).on(&grid).pol.unwrap().map(Fields::temperature);
    assert_same_maps(&folder.result("difmap q -mirV"), &q, 1e-7);
    assert_same_maps(&folder.result("difmap u -mirV"), &u, 1e-7);
    assert_same_maps(&folder.result("difmap sky -mirV -field u"), &u, 1e-7);
    folder.run("difmap u -dp 20d -o out");
    folder.refuses("difmap u -dt 20d -o out", "mixes Q and U");
    folder.refuses("difmap -q u -u q -pi -o out", "u: holds U, not Q");
    folder.refuses("difmap sky -o t -qo q -uo nowhere/u -cf 2", "nowhere/u");
}

#[test]
fn angle_and_intensity_keep_the_quadrant_and_the_files_convention() {
    let (folder, grid) = (Folder::new(), gauss(GridKind::S, 9));
    let constant = |value: f64| map_of(&grid, |_, _| value);
    let sky = Fields::all(constant(9.0), constant(-3.0), constant(3.0));
    folder.save("sky", &sky);
    folder.save_as("iau", &sky, &labels(None, Some(Convention::Iau)));
    folder.save_as(
        "iau_u",
        &Fields::temperature(constant(3.0)),
        &labels(Some(Field::U), Some(Convention::Iau)),
    );
    folder.save_one("q", &constant(-3.0));
    folder.save_one("u", &constant(3.0));
    let angle = 3.0 * PI / 8.0;
    for (line, expected) in [
        ("-pa sky", angle),
        ("-pa q u", angle),
        ("-pi -q q -u u", 18_f64.sqrt()),
        ("-pa iau", -angle),
        ("-pa q iau_u", -angle),
        ("-pa iau -cosmo", angle),
        ("-pa q u -iau", angle),
        ("-pi sky iau", 0.0),
    ] {
        let expected = Fields::temperature(constant(expected));
        assert_same_maps(&folder.result(&format!("difmap {line}")), &expected, 3e-7);
    }
    assert_eq!(printed(&folder.run("difmap -st iau"), "mean"), [9.0, -3.0, -3.0]);
    // A file without POLCCONV that -iau describes: in COSMO its U is -3.
    assert_eq!(folder.result("difmap -q q -u u -iau").pol.unwrap()[1], constant(-3.0));
    folder.refuses("difmap -pa q -o out", "needs Q and U");
}

#[test]
fn statistics_are_weighted_by_area() {
    for grid in glesp_grids() {
        let folder = Folder::new();
        folder.save("x", &in_degrees(&grid, |lat, _| 2.0 + lat.to_radians().sin()));
        let outcome = folder.run("difmap -st x");
        // x is uniform on the sphere. The plain mean over grid N would give sigma = 0.707.
        let sigma = (1.0_f64 / 3.0).sqrt();
        let moments = [
            ("mean", 2.0),
            ("sigma", sigma),
            ("rms", sigma.hypot(2.0)),
            ("skewness", 0.0),
            ("kurtosis", -1.2),
        ];
        for (key, expected) in moments.into_iter().chain([("area", 4.0 * PI), ("max", 3.0)]) {
            assert_near(printed(&outcome, key)[0], expected, 2e-3);
        }
        assert_near(printed(&outcome, "min_lat")[0], -87.75, 0.05);
        assert_eq!(printed(&outcome, "pixels"), [grid.npix() as f64]);
    }
}

#[test]
fn callers_find_the_size_and_the_count_where_they_look() {
    let (folder, grid) = (Folder::new(), gauss(GridKind::N, 61));
    let steps = in_degrees(&grid, |lat, _| {
        if lat > 1.0 {
            -0.5
        } else if lat < -1.0 {
            0.1
        } else {
            UNSEEN
        }
    });
    folder.save_one("map", &steps.t.unwrap());
    let outcome = folder.run("difmap -st map");
    let words: Vec<&str> = outcome.stdout.split_whitespace().collect();
    let after = |key| words[words.iter().position(|&word| word == key).unwrap() + 2];
    assert_eq!([after("nx"), after("np"), after("missing")], ["61,", "122", "122"]);
    for (flags, count) in
        [("-.5 -eps 0.05", "3660"), ("0.1", "3660"), ("0 -eps .5", "7320"), ("0.3 -eps 0.1", "0")]
    {
        let script =
            format!("echo $(difmap -st -lev {flags} map) | grep -o '[^=][^=]*$' | cut -d' ' -f1");
        assert_eq!(folder.shell(&script), count, "{flags}");
    }
}

#[test]
fn a_histogram_has_its_rows_counts_and_shares() {
    let (folder, grid) = (Folder::new(), gauss(GridKind::N, 201));
    folder.save("sky", &VectorSky([0.0, 0.0, 1.0]).on(&grid));
    folder.run("difmap sky -field T -o t");
    assert!(
        folder
            .run("difmap t -st -hn 20.0 -hf histogram -hshare")
            .stdout
            .contains("nx = 201, np = 402")
    );
    let table = rows(&folder.text("histogram"));
    assert_eq!(table.len(), 20);
    assert_eq!(table.iter().map(|row| row[1]).sum::<f64>(), grid.npix() as f64);
    for (bin, row) in table.iter().enumerate() {
        assert_near(row[0], -0.95 + 0.1 * bin as f64, 1e-3);
        assert_near(row[2], 0.05, 0.008);
    }
    let table = folder.run("difmap sky -st -hn 2 -hr 0.5,2.5").rows();
    assert_eq!(table[0], [1.0, 67.0 * 402.0, 1.0, 1.0, 101.0 * 402.0, 1.0, 1.0, 0.0, 0.0]);
}

#[test]
fn the_local_correlation_follows_the_sign_of_each_hemisphere() {
    for grid in glesp_grids() {
        let folder = Folder::new();
        let wave = |lat: f64, lon: f64| (0.7 * lat).sin() + (0.3 * lon).cos();
        folder.save("a", &in_degrees(&grid, wave));
        folder.save(
            "b",
            &in_degrees(&grid, |lat, lon| {
                5.0 + if lat > -1e-9 { 2.0 } else { -3.0 } * wave(lat, lon)
            }),
        );
        let expected = in_degrees(&grid, |lat, _| if lat > -1e-9 { 1.0 } else { -1.0 });
        for flags in ["-cw 900", "-cr -cw 15d", "-cr 900.0"] {
            assert_same_maps(&folder.result(&format!("difmap {flags} a b")), &expected, 1e-6);
        }
        assert_eq!(folder.result("difmap -cw 900 a b -tiles").t.unwrap().grid().nx(), 12);
        assert_near(folder.run("difmap -cr a b -keep -90d,0d,80d").rows()[0][0], -1.0, 1e-8);
        folder.run("difmap a -cf 0 -o flat");
        assert!(folder.run("difmap -cw 900 a flat -o out").stderr.contains("windows get 0"));
        assert!(folder.load_one("out").values().iter().all(|&value| value == 0.0));
    }
}

#[test]
fn wmap_statistics_agree_with_numpy() {
    let names = ["wmap/w_iqu.fits", "wmap/w_iqu_unseen.fits", "wmap/mask.fits"];
    let Some(folder) = Folder::with_data(&names) else { return };
    let script = "
from astropy.io import fits
keep = fits.getdata('mask.fits').field(0).ravel() != 0
for field in range(3):
    v = fits.getdata('w_iqu.fits').field(field).ravel().astype(float)[keep]
    print(v.size, v.mean(), v.std(), v.max(), ((v - v.mean())**3).mean() / v.std()**3)";
    let Some(expected) = folder.python(script) else { return };
    for line in ["difmap -st w_iqu.fits -mf mask.fits", "difmap -st w_iqu_unseen.fits"] {
        let outcome = folder.run(line);
        for (column, key) in ["pixels", "mean", "sigma", "max", "skewness"].into_iter().enumerate()
        {
            assert_eq!(printed(&outcome, key).len(), 3);
            for (found, row) in printed(&outcome, key).into_iter().zip(expected.rows()) {
                assert_near(found, row[column], 1e-8 * row[column].abs());
            }
        }
    }
}

#[test]
fn bad_command_lines_name_the_cause_and_change_nothing() {
    let folder = Folder::new();
    let sky = SKY.on(&gauss(GridKind::N, 11));
    folder.save("tqu", &sky);
    folder.save_one("a", &sky.t.unwrap());
    folder.save_one("other", &map_of(&gauss(GridKind::A, 11), |_, _| 1.0));
    folder.write("cut", &folder.bytes("a")[..6000]);
    folder.write("out", "an earlier result");
    for (line, cause) in [
        ("a other -o a", "a and other: the maps are on different grids"),
        ("a -mf other -o a", "different grids"),
        ("-cw 3000 a other -o out", "different grids"),
        ("a tqu -o out", "a holds T, but tqu holds T, Q, U"),
        ("a absent -o out", "absent"),
        ("cut -o out", "cut"),
        ("a -keep 10d,20d -o a", "3 or 4 angles"),
        ("a -keep 100d,0d,5d -o a", "latitude"),
        ("a -dt tall -o a", "-dt: 'tall' is not an angle"),
        ("a -cf 1e60 -o a", "overflows float32"),
        ("tqu -cf 1e60 -o tqu", "float32"),
        ("-sum a -o a", "needs two maps"),
        ("a a a -o a", "only -sum"),
        ("-cw 10 a a -o a", "larger than a pixel"),
        ("-cr a a -o a", "needs a window"),
        ("-cw 3000 -sum a a -o a", "cannot be used together"),
        ("a -st -hn 0 -hf out -o a", "number of bins"),
        ("a -cf 2 -o a -hn 5 -hf nowhere/out", "nowhere/out"),
        ("a -st -eps 1", "-eps needs -lev"),
        ("a -st -lev 0 -eps -1", "not negative"),
        ("a -field Q -o a", "holds only T"),
        ("a -q a -o out", "together"),
        ("a -mirX -o a", "did you mean -mir"),
        ("a", "nothing is asked for"),
        ("-o out", "input map is missing"),
    ] {
        folder.refuses(&format!("difmap {line}"), cause);
    }
}
