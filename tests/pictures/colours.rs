//! Limits, palettes, blanks, titles and sizes.

use super::support::*;
use crate::common::program::Folder;
use glesp::sky::UNSEEN;
use glesp::{Fields, Grid};

#[test]
fn limits_set_the_ends_of_the_palette() {
    let folder = with_map(|latitude, _| latitude.clamp(-20.0, 60.0));
    let shares = |flags: &str| {
        let picture = draw(&folder, &format!("map.fit {flags}"));
        [-50.0, 20.0, 70.0].map(|latitude| picture.share(mollweide(latitude, 0.0)))
    };
    for (flags, expected) in [
        ("", [0.0, 0.5, 1.0]),
        ("-Cs sym", [1.0 / 3.0, 2.0 / 3.0, 1.0]),
        ("-Cs -100,100", [0.4, 0.6, 0.8]),
        ("-Cs native -C 0,4D1", [0.0, 0.5, 1.0]),
    ] {
        let found = shares(flags);
        assert!((0..3).all(|at| (found[at] - expected[at]).abs() < 0.025), "{flags}: {found:?}");
    }
}

#[test]
fn palettes_differ_and_none_can_be_taken_for_a_blank() {
    let folder = with_map(|latitude, _| latitude);
    let names = ["rainbow", "grey", "planck", "bluered", "viridis"];
    let tables =
        names.map(|name| draw(&folder, &format!("map.fit -pal {name}")).table[3..103].to_vec());
    for (at, table) in tables.iter().enumerate() {
        assert!(!table.contains(&GREY) && !table.contains(&WHITE) && !tables[..at].contains(table));
    }
    let grey = &draw(&folder, "map.fit -c 0").table[3..103];
    assert!(grey == tables[1] && grey.is_sorted() && grey.iter().all(|[r, g, b]| r == g && g == b));
}

#[test]
fn a_constant_map_has_the_middle_colour() {
    for value in [0.0, 2.725, -3e38] {
        let picture = draw(&with_map(|_, _| value), "map.fit");
        let in_map = |&point: &[usize; 2]| point[1] < 400 && picture.colour(point) != WHITE;
        assert!(picture.points().filter(in_map).all(|point| picture.index(point) == 52));
        assert_eq!([picture.index([400, 200]), picture.index([150, 420])], [52; 2]);
    }
}

#[test]
fn blank_pixels_are_grey_and_leave_the_limits_alone() {
    let whole = draw(&with_map(|latitude, _| latitude), "map.fit");
    for blank in [f64::NAN, f64::INFINITY, UNSEEN] {
        let folder = with_map(|latitude, _| if latitude.abs() < 20.0 { blank } else { latitude });
        let picture = draw(&folder, "map.fit");
        assert_eq!(picture.colour([400, 200]), GREY);
        assert!(picture.changes(&whole).iter().all(|&point| picture.colour(point) == GREY));
    }
    let empty = draw(&with_map(|_, _| f64::NAN), "map.fit");
    assert_eq!([empty.colour([400, 200]), empty.colour([150, 420])], [GREY, WHITE]);
}

#[test]
fn evenly_spaced_rings_draw_although_one_is_empty() {
    let folder = Folder::new();
    let grid = Grid::from_rings(&[-1.0, -0.5, 0.0, 0.5, 1.0], &[0, 7, 8, 7, 1]).unwrap();
    write(&folder, "map.fit", Fields::temperature(map_of(&grid, |latitude, _| latitude)));
    let picture = draw(&folder, "map.fit");
    let shares = [-80.0, 0.0, 80.0].map(|latitude| picture.index(mollweide(latitude, 30.0)));
    assert_eq!(shares, [3, 27, 102]);
}

#[test]
fn a_title_never_covers_the_map() {
    let folder = with_map(|latitude, _| latitude);
    let plain = draw(&folder, "map.fit");
    folder.run("f2fig map.fit -o named.gif");
    let changes = Decoded::read(&folder, "named.gif").changes(&plain);
    assert!(changes.len() > 100 && changes.iter().all(|&point| plain.colour(point) == WHITE));

    let long = draw(&folder, &format!("map.fit -title {}", "Überlang_λ_星".repeat(40)));
    let band = long.size[1] - 440;
    assert!(
        band > 15
            && plain
                .points()
                .all(|[x, y]| long.index([x, y + band]) == plain.index([x, y]) || y > 400)
    );
    assert!((0..band).all(|y| long.colour([0, y]) == WHITE && long.colour([799, y]) == WHITE));
    assert!(long.indices[..800 * band].iter().filter(|&&index| index != 1).count() > 2000);
}

#[test]
fn one_side_keeps_the_shape_and_two_set_it() {
    let folder = with_map(|latitude, _| latitude);
    for (flags, size) in
        [("-xs 400", [400, 238]), ("-ys 800", [1600, 880]), ("-xs 16 -ys 16", [16, 54])]
    {
        assert_eq!(draw(&folder, &format!("map.fit {flags}")).size, size);
    }
}
