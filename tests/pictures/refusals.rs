//! What f2fig and the drawing functions refuse.

use super::support::with_map;
use glesp::Fields;
use glesp::io::{Image, Precision, write_image};
use glesp::plot::{MapOptions, draw_images, draw_maps};

#[test]
fn bad_flags_and_files_name_their_cause_and_leave_the_old_picture() {
    let folder = with_map(|latitude, _| latitude);
    folder.write("old.gif", "precious");
    folder.write("cut.fit", &folder.bytes("map.fit")[..9000]);
    folder.write("short", "C 0\nl 1 2 3\n");
    folder.write("colour", "C 103\n");
    folder.write("north", "l 0 0 95 0\n");
    let image = Image { width: 3, height: 2, values: vec![1.0; 6], cards: Vec::new() };
    write_image(folder.path("plain.fts"), &image, Precision::Single).unwrap();
    for (arguments, cause) in [
        ("absent.fit", "absent.fit"),
        ("cut.fit", "cut.fit"),
        ("short", "not a FITS file"),
        ("map.fit -Cs 1", "LO,HI"),
        ("map.fit -Cs 2,1", "the lower first"),
        ("map.fit -xs 0", "width"),
        ("map.fit -ys 1e9", "height"),
        ("map.fit -cut 10,20", "zone '10,20'"),
        ("map.fit -cut 10,20,10,30", "no area"),
        ("map.fit -cut 0,0,5 -poles", "cannot be used together"),
        ("map.fit -poles 200", "radius"),
        ("map.fit -gr x", "-gr"),
        ("map.fit -gr g -d1 0", "step"),
        ("map.fit -pal jet", "viridis"),
        ("map.fit -sticks", "Q and U"),
        ("map.fit -field P", "Q and U"),
        ("map.fit -pf short", "short: line 2"),
        ("map.fit -pf colour", "103"),
        ("map.fit -pf north", "north: line 1"),
        ("map.fit -zd 5d", "-fzq1"),
        ("map.fit -notilte", "did you mean -notitle"),
        ("plain.fts -gr g", "place on the sky"),
        ("plain.fts -keep 0,0,5", "holds an image"),
    ] {
        folder.refuses(&format!("f2fig -o old.gif {arguments}"), cause);
    }
    folder.refuses("f2fig map.fit", "-o");
    folder.refuses("f2fig map.fit -o map.pdf", ".gif or .png");
    folder.refuses("f2fig map.fit -o nowhere/map.gif", "nowhere/map.gif");
}

#[test]
fn arrays_of_the_wrong_length_are_errors() {
    let (values, options) = (Fields::temperature(&[0.0_f32; 6][..]), MapOptions::default());
    assert!(draw_maps(&super::support::grid(), values, &options).is_err());
    assert!(draw_images([usize::MAX, 2], values, &options).is_err());
    assert!(draw_images([3, 2], Fields::<&[f32]> { t: None, pol: None }, &options).is_err());
    assert_eq!(draw_images([3, 2], values, &options).unwrap().width(), 600);
}
