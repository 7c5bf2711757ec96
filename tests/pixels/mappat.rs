use super::files::*;
use super::skies::*;
use crate::common::program::{Folder, rows};
use glesp::geometry::pixels::pixel_at;
use glesp::io::Convention;
use glesp::{Fields, GridKind, Map};
use std::f64::consts::PI;

/// The Galactic latitude and longitude of the Crab nebula, at RA 05:34:31.97, Dec +22:00:52.1.
const CRAB: (f64, f64) = (-5.7843, 184.5575);

fn value_at(map: &Map, (latitude, longitude): (f64, f64)) -> f64 {
    map.values()
        [pixel_at(map.grid(), (90.0 - latitude).to_radians(), longitude.to_radians()).unwrap()]
}

#[test]
fn text_has_each_pixels_place_and_brings_back_every_bit() {
    for (grid, kind) in glesp_grids().into_iter().zip(["n", "a", "s"]) {
        let (folder, sky) = (Folder::new(), SKY.on(&grid));
        let size = format!("-nx {}.0 -np {} -gr {kind} -lmin 2", grid.nx(), 2 * grid.nx());
        folder.save("sky", &sky);
        folder.run("mappat -pr sky -o text");
        let table = rows(&folder.text("text"));
        assert!(table.len() == grid.npix() && table[0][0] > 3.0);
        for row in table {
            SKY.at(row[0], row[1])
                .iter()
                .zip(&row[2..])
                .for_each(|(a, b)| assert_near(*a, *b, 1e-7));
        }
        folder.write("text", folder.run("mappat -pr sky -double -deg").stdout);
        assert_eq!(folder.result(&format!("mappat -fm text {size} -double -deg")), sky);

        folder.save_one("single", &sky.t.unwrap());
        folder.shell("mappat -pr single -o text; cut -d' ' -f3 text > column; sort text > sorted");
        for text in ["text", "column", "sorted"] {
            folder.run(&format!("mappat -fm {text} {size} -o back"));
            assert!(folder.bytes("back") == folder.bytes("single"), "{text}");
        }
    }
}

#[test]
fn missing_pixels_uneven_rings_and_the_iau_sign_survive_text() {
    let (folder, grid) = (Folder::new(), evenly_spaced(9));
    let mut sky = SKY.on(&grid);
    sky.t.as_mut().unwrap().values_mut()[20] = glesp::sky::UNSEEN;
    folder.save_as("iau", &sky, &labels(None, Some(Convention::Iau)));
    folder.save("zeros", &changed(&sky, |_| 0.0));
    assert!(folder.run("mappat -pr iau -o text -double").stderr.contains("give -iau"));
    let row = &rows(&folder.text("text"))[40];
    assert_near(row[4], -SKY.at(row[0], row[1])[2], 1e-14);
    assert_eq!(folder.result("mappat zeros -fm text -iau -double"), sky);
}

#[test]
fn rows_in_one_pixel_are_averaged_and_empty_pixels_reported() {
    let folder = Folder::new();
    folder.write("text", "0.1 0 NaN\n0.2 0.1 1\n0.3 6.2832 2\n0 0 6\n0 0 NaN\n3.1416 3.14 NaN\n");
    assert!(folder.run("mappat -fm text -nx 2 -np 2 -o map").stderr.contains("2 of 4 pixels"));
    assert_eq!(format!("{:?}", folder.load_one("map").values()), "[0.0, NaN, 3.0, 0.0]");
}

#[test]
fn points_land_on_the_galactic_map_and_add_up() {
    let folder = Folder::new();
    folder.write(
        "equatorial",
        "05:34:31.97 22:00:52.1 1.0\n83.6332d 22.0145d 2\n5.57555 22.0145 4\n",
    );
    folder.write("galactic", format!("{1} {0} 8\n{1}d {0}d 16\n", CRAB.0, CRAB.1));
    for kind in ["n", "a", "s"] {
        let size = format!("-nx 401 -np 802 -gr {kind}");
        for (flags, place, sum) in [
            (format!("-fp equatorial {size}"), CRAB, 7.0),
            ("-fp galactic -gal out".into(), CRAB, 31.0),
            (format!("-fp equatorial -frame C {size}"), (22.0145, 83.6332), 7.0),
            ("-fp galactic -gal out".into(), (22.0145, 83.6332), 31.0),
        ] {
            let map = folder.result(&format!("mappat {flags}")).t.unwrap();
            assert_eq!([value_at(&map, place), map.values().iter().sum()], [sum; 2], "{flags}");
        }
    }
}

#[test]
fn ellipses_have_their_area_and_position_angle() {
    let folder = Folder::new();
    folder.write("galactic", "40 0 2 240 1200 45\n");
    // At the Galactic centre, equatorial north lies 58.6° from Galactic north, towards larger l.
    folder.write("equatorial", "17:45:37.2 -28:56:10 2 120 1200 0\n");
    let size = "-nx 721 -np 1442 -gr a";
    let flux = |map: &Map| {
        glesp::ops::pixel::statistics::statistics(map.grid(), map.values(), None).unwrap().mean
            * 4.0
            * PI
    };
    let area = PI * 2_f64.to_radians() * 10_f64.to_radians();
    let flat = folder.result(&format!("mappat -fe galactic -gal {size}")).t.unwrap();
    assert_eq!(
        [(6.0, 46.0), (-6.0, 34.0), (6.0, 34.0), (8.0, 48.0)].map(|at| value_at(&flat, at)),
        [2.0, 2.0, 0.0, 0.0]
    );
    assert_near(flux(&flat) / (2.0 * area), 1.0, 0.01);
    let gaussian = folder.result(&format!("mappat -fe galactic -gal -gauss {size}")).t.unwrap();
    assert_near(flux(&gaussian) / (2.0 * area / 2_f64.ln()), 1.0, 0.01);
    let turned = folder.result(&format!("mappat -fe equatorial {size}")).t.unwrap();
    assert_eq!(
        [(4.2, 6.8), (4.2, -6.8), (8.0, 0.0)].map(|at| value_at(&turned, at)),
        [2.0, 0.0, 0.0]
    );
}

#[test]
fn sources_leave_polarization_alone() {
    let (folder, sky) = (Folder::new(), SKY.on(&gauss(GridKind::S, 21)));
    folder.save("sky", &sky);
    folder.write("list", "30 40 100\n");
    let found = folder.result("mappat sky -fp list -gal -double");
    assert_eq!(found.pol, sky.pol);
    assert_near(value_at(&found.t.unwrap(), (40.0, 30.0)), 100.0, 1.0);
    folder.save("pair", &Fields { t: None, ..sky });
    folder.refuses("mappat pair -fp list -gal -o out", "only Q and U");
}

#[test]
fn bad_command_lines_name_the_cause_and_change_nothing() {
    let folder = Folder::new();
    folder.save("map", &SKY.on(&gauss(GridKind::N, 3)));
    folder.write("points", "1 2 3\n");
    folder.write("degrees", "1 2 3\n45 90 1\n");
    folder.write("column", "1\n2\n3\n");
    folder.write("huge", "1 2 1e60\n");
    for (line, cause) in [
        ("-fp points -o map", "give -nx"),
        ("-fp points -nx 0 -o map", "nx is 0"),
        ("-fp points -nx 5", "-o FILE is missing"),
        ("-fp absent -nx 5 -o map", "absent"),
        ("-fp map -nx 5 -o map", "is a FITS file"),
        ("-fp degrees -nx 5 -o map", "degrees: line 2: the right ascension 45 is over 24 hours"),
        ("-fe points -nx 5 -o map", "minor major angle"),
        ("-fm degrees -nx 5 -o map", "line 2: phi is 90"),
        ("-fm column -nx 5 -o map", "has 3 values, but grid N, nx = 5, np = 10 has 50"),
        ("-fm huge -nx 5 -o map", "float32"),
        ("-fp huge -nx 5 -o map", "float32"),
        ("map -fm points -o map", "same fields"),
        ("-fm points -gal -nx 5 -o map", "-gal needs"),
        ("-pr points -o column", "not a FITS file"),
        ("-pr map -fp points -o column", "cannot be used together"),
        ("-nx 5 -o map", "nothing is asked for"),
    ] {
        folder.refuses(&format!("mappat {line}"), cause);
    }
}
