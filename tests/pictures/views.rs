//! Which part of the sky appears where.

use super::support::*;
use crate::common::program::Folder;
use glesp::{Fields, Grid, GridKind, HealpixOrder};

/// A smooth function without any symmetry, from 0 to 1.
fn slope(latitude: f64, longitude: f64) -> f64 {
    let (latitude, longitude) = (latitude.to_radians(), longitude.to_radians());
    0.5 + 0.3 * latitude.sin() + latitude.cos() * (0.32 * longitude.sin() + 0.24 * longitude.cos())
}

#[track_caller]
fn assert_shows(picture: &Decoded, point: [usize; 2], [latitude, longitude]: [f64; 2]) {
    let (shown, true_value) = (picture.share(point), slope(latitude, longitude));
    assert!((shown - true_value).abs() < 0.02, "{point:?} shows {shown}, not {true_value}");
}

#[test]
fn every_grid_shows_the_same_sky() {
    let gauss = [GridKind::N, GridKind::A, GridKind::S].map(|kind| Grid::gauss(kind, 200, 400, 0));
    for grid in gauss.into_iter().chain([Grid::healpix(64, HealpixOrder::Nested)]) {
        let folder = Folder::new();
        write(&folder, "map.fit", Fields::temperature(map_of(&grid.unwrap(), slope)));
        let picture = draw(&folder, "map.fit -Cs 0,1");
        for direction in [[0.0, 0.0], [40.0, 100.0], [-60.0, -30.0], [10.0, -170.0]] {
            assert_shows(&picture, mollweide(direction[0], direction[1]), direction);
        }
    }
}

#[test]
fn caps_and_circles_are_seen_from_inside() {
    let folder = with_map(slope);
    // A disc of 400 pixels has half its angle 98 pixels from the centre.
    let caps = draw(&folder, "map.fit -Cs 0,1 -poles 60");
    assert_shows(&caps, [200, 298], [60.0, 0.0]);
    assert_shows(&caps, [102, 200], [60.0, 90.0]);
    assert_shows(&caps, [600, 102], [-60.0, 0.0]);
    assert_shows(&caps, [502, 200], [-60.0, 90.0]);
    let circle = draw(&folder, "map.fit -Cs 0,1 -cut 0,340,60");
    assert_shows(&circle, [200, 102], [30.0, 340.0]);
    assert_shows(&circle, [102, 200], [0.0, 10.0]);
    let across_zero = draw(&folder, "map.fit -Cs 0,1 -cut -30,330,30,30");
    assert_shows(&across_zero, [100, 300], [15.0, 345.0]);
}

#[test]
fn each_field_has_its_panel_from_one_file_or_three() {
    let folder = Folder::new();
    let maps = [0.1, 0.3, 0.4].map(|value| map_of(&grid(), |_, _| value));
    for (name, map) in ["t", "q", "u"].into_iter().zip(maps.clone()) {
        write(&folder, name, Fields::temperature(map));
    }
    let [t, q, u] = maps;
    write(&folder, "tqu", Fields::all(t, q, u));
    let panels = draw(&folder, "tqu -Cs 0,1");
    assert_eq!([200, 640, 1080].map(|row| panels.index([400, row])), [12, 32, 42]);
    assert!(draw(&folder, "t -q q -u u -Cs 0,1") == panels);
    let chosen =
        ["T", "q", "U", "P"].map(|name| draw(&folder, &format!("tqu -Cs 0,1 -field {name}")));
    assert_eq!(chosen.map(|picture| picture.index([400, 200])), [12, 32, 42, 52]);
}

#[test]
fn squares_lie_about_their_sources_and_equal_mapcuts() {
    let folder = with_map(slope);
    // The Galactic centre, in equatorial coordinates.
    folder.write("equatorial", "centre 17:45:37.2 -28:56:10\n");
    folder.write("galactic", "first 0 0\nsecond 100 40\n");
    let flags = "-Cs 0,1 -notitle -zd 60d -di out";
    folder.run(&format!("f2fig map.fit -fzg1 galactic {flags}"));
    let first = Decoded::read(&folder, "out/first.gif");
    let quarter = 15_f64.to_radians().atan().to_degrees();
    assert_shows(&first, [200, 100], [quarter, 0.0]);
    assert_shows(&first, [100, 200], [0.0, quarter]);
    assert_shows(&Decoded::read(&folder, "out/second.gif"), [200, 200], [40.0, 100.0]);

    folder.run(&format!("f2fig map.fit -fzq1 equatorial -gr g {flags}"));
    folder.run("mapcut map.fit -fzq1 equatorial -zd 60d");
    assert!(draw(&folder, "centre.fts -Cs 0,1 -gr g") == Decoded::read(&folder, "out/centre.gif"));
    assert_shows(&draw(&folder, "centre.fts -Cs 0,1"), [200, 200], [0.0, 0.0]);
}

#[test]
fn a_square_box_has_the_size_that_clients_of_the_original_expect() {
    let folder = with_map(slope);
    let square = draw(&folder, "map.fit -Cs 0,1 -cut 1d,1d,10d,10d");
    assert_eq!(square.size, [400, 440]);
    assert_shows(&square, [200, 399], [10.0, 5.5]);
    assert_eq!(draw(&folder, "map.fit -cut 10d,10d,20d,20d").size, [400, 438]);
}
