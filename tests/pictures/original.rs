//! f2fig against pictures that the original drew.

use super::support::{Decoded, WHITE, draw};
use crate::common::program::Folder;

/// The share of the pixels, of those that either picture colours above its bar, that are equal.
fn agreement(name: &str, flags: &str) -> Option<f64> {
    let folder = Folder::with_data(&["glesp/map.fit", &format!("glesp/{name}")])?;
    let ours = draw(&folder, &format!("map.fit -Cs native {flags}"));
    let theirs = Decoded::read(&folder, name);
    assert_eq!(folder.bytes("drawn.gif")[..10], folder.bytes(name)[..10], "version and size");
    assert_eq!(ours.table[..103], theirs.table[..103]);
    let in_map = |&point: &[usize; 2]| {
        point[1] < 400 && (ours.colour(point) != WHITE || theirs.colour(point) != WHITE)
    };
    let count = ours.points().filter(in_map).count();
    let wrong = ours.changes(&theirs).into_iter().filter(in_map).count();
    println!("{name}: {wrong} of {count} pixels differ");
    Some(1.0 - wrong as f64 / count as f64)
}

#[test]
fn the_whole_sky_is_the_originals_picture() {
    let Some(share) = agreement("map.gif", "") else { return };
    assert_eq!(share, 1.0);
}

#[test]
fn a_kept_zone_is_the_originals_picture() {
    let Some(share) = agreement("map_keep.gif", "-keep 10d,10d,20d,20d") else { return };
    assert_eq!(share, 1.0);
}

#[test]
fn a_cut_zone_is_the_originals_picture() {
    let Some(share) = agreement("map_cut.gif", "-cut 10d,10d,20d,20d") else { return };
    assert_eq!(share, 1.0);
}

#[test]
fn the_bar_is_the_originals_and_has_its_limits_beside_it() {
    let Some(folder) = Folder::with_data(&["glesp/map.fit", "glesp/map.gif"]) else { return };
    let (ours, theirs) = (draw(&folder, "map.fit"), Decoded::read(&folder, "map.gif"));
    let changes = ours.changes(&theirs);
    assert!(changes.iter().all(|&[x, y]| (410..430).contains(&y) && !(120..680).contains(&x)));
    for side in [60..120, 680..740] {
        let ink = |&point: &[usize; 2]| {
            point[1] > 400 && side.contains(&point[0]) && ours.colour(point)[0] < 100
        };
        assert!(ours.points().filter(ink).count() > 40);
    }
}

#[test]
fn command_lines_of_old_scripts_give_the_same_picture() {
    let Some(folder) = Folder::with_data(&["glesp/map.fit"]) else { return };
    let plain = draw(&folder, "map.fit");
    let line = "f2fig -o first -Cs 0,1 -nx 145.0 -b -xs 800.0 map.fit -K -Cs nat -notitle -o old";
    let outcome = folder.run(line);
    assert!(outcome.stderr.contains("-b is ignored") && outcome.stdout.is_empty());
    assert!(Decoded::read(&folder, "old") == plain && !folder.path("first").exists());
}

#[test]
fn png_and_gif_hold_the_same_pixels_for_pillow_too() {
    let Some(folder) = Folder::with_data(&["wmap/w_iqu.fits"]) else { return };
    for name in ["sky.gif", "sky.png"] {
        folder.run(&format!("f2fig w_iqu.fits -gr q -Cs -0.1,0.1 -o {name}"));
    }
    let [gif, png] = ["sky.gif", "sky.png"].map(|name| Decoded::read(&folder, name));
    assert!(gif.size == [800, 3 * 440] && gif.changes(&png).is_empty());
    folder.python(
        "from PIL import Image
gif, png = Image.open('sky.gif'), Image.open('sky.png')
assert (gif.format, png.format) == ('GIF', 'PNG')
assert gif.convert('RGB').tobytes() == png.convert('RGB').tobytes()",
    );
}
