//! Graticules, sources, lines and sticks.

use super::support::*;
use crate::common::program::Folder;
use glesp::Fields;

/// The points of the picture that `flags` change.
fn drawn_by(folder: &Folder, plain: &str, flags: &str) -> Vec<[usize; 2]> {
    draw(folder, &format!("{plain} {flags}")).changes(&draw(folder, plain))
}

fn gap(points: &[[usize; 2]], to: [usize; 2]) -> f64 {
    points.iter().map(|&point| distance(point, to)).fold(f64::INFINITY, f64::min)
}

#[test]
fn a_graticule_has_its_steps_and_its_frame() {
    let folder = with_map(|_, _| 1.0);
    let lines = drawn_by(&folder, "map.fit", "-gr g -d1 40 -d2 50d");
    for (latitude, longitude) in [(40.0, 25.0), (-40.0, -140.0), (20.0, 100.0), (-20.0, -60.0)] {
        assert!(gap(&lines, mollweide(latitude, longitude)) <= 1.0, "{latitude}, {longitude}");
    }
    assert!(gap(&lines, mollweide(20.0, 75.0)) > 20.0);

    // All meridians meet at the celestial pole.
    let pole = mollweide(27.128, 122.932);
    let near_pole = |flags| {
        let lines = drawn_by(&folder, "map.fit", flags);
        lines.into_iter().filter(|&point| distance(point, pole) <= 2.0).count()
    };
    assert_eq!(near_pole("-gr q"), 13);
    assert_eq!(near_pole("-gr q -frame C -d1 45 -d2 45"), 0);
}

#[test]
fn sources_are_circled_in_either_frame() {
    let folder = with_map(|_, _| 1.0);
    folder.write("crab", "05:34:31.9 +22:00:52 0 1 0\n");
    let circle = drawn_by(&folder, "map.fit", "-fs crab -feq");
    let centre = mollweide(-5.784, 184.557 - 360.0);
    assert!(
        circle.len() > 20
            && circle.iter().all(|&point| (1.0..6.0).contains(&distance(point, centre)))
    );

    folder.write("wide", "30 0 0 1200 0\n");
    let circle = drawn_by(&folder, "map.fit", "-fs wide");
    for (latitude, longitude) in [(10.0, 30.0), (-10.0, 30.0), (0.0, 20.0), (0.0, 40.0)] {
        assert!(gap(&circle, mollweide(latitude, longitude)) <= 1.0);
    }
}

#[test]
fn lines_take_their_colours_and_do_not_cross_the_map_at_its_edge() {
    let folder = with_map(|_, _| 1.0);
    folder.write(
        "lines",
        "l 0 -30 0 30\r\n# white from here\r\nC 1\r\nl 40 0 60 0\r\nC 102\r\nl -30 170 -30 190\r\n",
    );
    let picture = draw(&folder, "map.fit -pf lines");
    assert_eq!(picture.colour(mollweide(0.0, 10.0)), BLACK);
    assert_eq!(picture.colour(mollweide(50.0, 0.0)), WHITE);
    let changes = drawn_by(&folder, "map.fit", "-pf lines");
    assert!(
        [175.0, -175.0].iter().all(|&longitude| gap(&changes, mollweide(-30.0, longitude)) <= 1.0)
    );
    assert!(gap(&changes, mollweide(-30.0, 0.0)) > 50.0);
}

/// The direction of the sticks in degrees, anticlockwise from the picture's horizontal.
fn slant(picture: &Decoded) -> f64 {
    let is_dark = |[x, y]: [isize; 2]| picture.colour([x as usize, y as usize])[1] < 100;
    let dark =
        || (170..230).flat_map(|x| (170..230).map(move |y| [x, y])).filter(|&at| is_dark(at));
    let steps = [(0.0, [3, 0]), (45.0, [2, -2]), (90.0, [0, -3]), (135.0, [-2, -2])];
    let pairs =
        |[right, down]: [isize; 2]| dark().filter(|[x, y]| is_dark([x + right, y + down])).count();
    assert!(dark().count() > 100);
    steps.into_iter().max_by_key(|&(_, step)| pairs(step)).unwrap().0
}

#[test]
fn sticks_follow_the_cosmo_convention_on_maps_and_on_images() {
    // Q > 0 is north-south. U > 0 is north-west to south-east, and west is to the right.
    for (q, u, expected) in
        [(1.0, 0.0, 90.0), (-1.0, 0.0, 0.0), (0.0, 1.0, 45.0), (0.0, -1.0, 135.0)]
    {
        let folder = Folder::new();
        let [t, q, u] = [0.0, q, u].map(|value| map_of(&grid(), |_, _| value));
        write(&folder, "tqu", Fields::all(t, q, u));
        assert_eq!(slant(&draw(&folder, "tqu -sticks -cut 0,40,10")), expected);
        folder.write("list", "square 40 0\n");
        folder.run("mapcut tqu -fzg1 list -zd 10d");
        assert_eq!(slant(&draw(&folder, "square.fts -sticks")), expected);
    }
}

#[test]
fn an_equatorial_graticule_has_its_step_in_hours_first() {
    let folder = with_map(|_, _| 1.0);
    let expected = draw(&folder, "map.fit -gr g -d1 40 -d2 45");
    for steps in ["-d1 3 -d2 40", "-d1 45d -d2 40d", "-d1 45 -d2 40"] {
        assert!(draw(&folder, &format!("map.fit -frame C -gr q {steps}")) == expected, "{steps}");
    }
}

#[test]
fn a_colour_may_have_further_numbers() {
    let folder = with_map(|_, _| 1.0);
    for (name, row) in [("plain", "C 1"), ("tail", "C 1 -60 130 0"), ("joined", "C 1 l 0 0 9 9")] {
        folder.write(name, format!("{row}\nl -50d 120d -50d 140d\n"));
    }
    assert!(!drawn_by(&folder, "map.fit", "-pf tail").is_empty());
    assert!(draw(&folder, "map.fit -pf tail") == draw(&folder, "map.fit -pf plain"));
    folder.refuses("f2fig map.fit -pf joined -o out", "line 1");
}
