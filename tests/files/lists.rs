//! Lists of sources and positions, as archives publish them.

use super::support::*;
use crate::common::program::Folder;
use glesp::Result;
use glesp::geometry::frames::Frame;
use glesp::io::*;
use std::path::Path;

fn rounded(radians: f64) -> f64 {
    (radians.to_degrees() * 1e6).round() / 1e6
}

/// The right ascension, declination and amplitude of each source.
fn sources(path: &Path) -> Result<Vec<[f64; 3]>> {
    let list = read_sources(path, ListFormat::new(Frame::Equatorial), SourceColumns::Points)?;
    Ok(list.iter().map(|s| [rounded(s.phi), 90.0 - rounded(s.theta), s.amplitude]).collect())
}

const SOURCES: [[f64; 3]; 2] = [[10.5, 41.25, 5.0], [5.5, -22.0, 7.0]];

#[test]
fn what_astropy_writes_is_read_in_its_units() {
    for form in ["ecsv", "commas", "ipac", "mrt", "printed"] {
        let path = foreign!(format!("list.{form}"));
        assert_eq!(noted("", || sources(&path)), SOURCES, "{form}");
        let format = ListFormat::new(Frame::Equatorial);
        assert_eq!(read_targets(&path, format).unwrap()[0].name, "NGC 224", "{form}");
        let (_, metadata) = read_source_list(&path, format, SourceColumns::Points).unwrap();
        assert_eq!(metadata.unit.as_deref(), Some("Jy"), "{form}");
    }
}

#[test]
fn units_are_found_wherever_they_stand() {
    let folder = Folder::new();
    for (text, note) in [
        ("ra,dec,flux\ndeg,deg,Jy\n10.5,41.25,5\n5.5,-22,7\n", ""),
        ("id,ra,dec,flux\n,deg,deg,\na,10.5,41.25,5\nb,5.5,-22,7\n", ""),
        ("# id  ra    dec    flux\n#     [deg] [deg]  [Jy]\na 10.5 41.25 5\nb 5.5 -22 7\n", ""),
        ("| ra (deg) | dec | flux |\n|---|---|---|\n| 10.5 | 41.25 | 5 |\n| 5.5 | -22 | 7 |\n", ""),
        (
            "#Column\tRAJ2000\t(A11)\tRight ascension\n\nRAJ2000\tDEJ2000\tn\tS1.4\te_S1.4\n\
             \"h:m:s\"\t\"d:m:s\"\t \tmJy\tmJy\n--------\t---------\t-\t---\t---\n\
             00 42 00\t+41 15 00\t \t  5\t0.1\n00 22 00\t-22 00 00\t*\t  7\t\n\n#END#\n",
            "",
        ),
        (
            "_RAJ2000;_DEJ2000;Name;Flux;DETFLUX\ndeg;deg; ;mJy;mJy\n-----;-----;----;--;--\n\
             010.5;+41.25;a, b;5;1\n005.5;-22.00;    ;7;1\n",
            "and not 5 (DETFLUX)",
        ),
        ("ra,dec,flux,v,d\ndeg,deg,W/m2,km/s,pc\n10.5,41.25,5,1,1\n5.5,-22,7,1,1\n", ""),
        ("|  ra|  dec|flux|\n| deg|  deg|  Jy|\n 10.5 41.25    5\n  5.5   -22    7\n", ""),
        ("```\nid,ra [deg],dec,flux\na,10.5,41.25,5\nb&amp;c,5.5,-22,7\n```\n", ""),
        ("RAJ2000,DEJ2000,flux\n10.5,41.25,5\n5.5,-22,7\n", "read as degrees"),
        ("# RA and Dec in degrees\n10.5 41.25 5\n5.5 -22 7\n", "a remark says so"),
        ("ra,dec,flux\n0.7,41.25,5\n0.36666666667,-22,7\n", "read as hours"),
        ("0.7 41.25 5\n0.36666666667 -22 7\n", ""),
        ("RA1950 DE1950 flux\n10.5d 41.25 5\n5.5d -22 7\n", "equinox of 1950"),
    ] {
        folder.write("list", text);
        assert_eq!(noted(note, || sources(&folder.path("list"))), SOURCES, "{text}");
    }
    folder.write("list", "ra,dec,flux\nmas,deg,Jy\n10.5,41.25,5\n");
    refusal(sources(&folder.path("list")), "column 1 is in 'mas'");
}

#[test]
fn a_galactic_list_is_read_in_the_order_that_fits() {
    let folder = Folder::new();
    for (text, first, note) in [
        ("a 35d 170d\nb 10d 20d\n", [170.0, 35.0], "fit only as `name b l`"),
        ("a 170d 35d\nb 10d 20d\n", [170.0, 35.0], ""),
        ("a 70d 35d\n", [70.0, 35.0], "would also fit"),
        ("# name b l\na 35d 70d\n", [70.0, 35.0], ""),
    ] {
        folder.write("list", text);
        let list =
            noted(note, || read_targets(folder.path("list"), ListFormat::new(Frame::Galactic)));
        assert_eq!([list[0].longitude, list[0].latitude].map(rounded), first, "{text}");
    }
}

#[test]
fn positions_need_no_name() {
    let folder = Folder::new();
    for (text, name) in [
        ("70 30\n", "1"),
        ("spot 70 30\n", "spot"),
        ("flux,GLAT,GLON\n1,30,70\n", "1"),
        ("# phi theta\n1.22173047640 1.04719755120\n", "1"),
    ] {
        folder.write("list", text);
        let list =
            noted("", || read_positions(folder.path("list"), ListFormat::new(Frame::Galactic)));
        let Target { longitude, latitude, .. } = list[0];
        assert_eq!((&*list[0].name, rounded(longitude), rounded(latitude)), (name, 70.0, 30.0));
    }
}
