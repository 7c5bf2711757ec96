//! Lists and text maps as people save them.

use super::skies::*;
use crate::common::program::Folder;
use glesp::geometry::angle::AngleUnit;
use glesp::geometry::frames::Frame;
use glesp::io::{ListFormat, SourceColumns, TextMap, read_sources, read_targets};
use glesp::ops::pixel::sources::Source;
use glesp::{Fields, GridKind, Result};

fn with_file<T>(content: impl AsRef<[u8]>, read: impl FnOnce(std::path::PathBuf) -> T) -> T {
    let folder = Folder::new();
    folder.write("list", content);
    read(folder.path("list"))
}

fn sources(content: impl AsRef<[u8]>, columns: SourceColumns) -> Result<Vec<Source>> {
    with_file(content, |path| read_sources(path, ListFormat::new(Frame::Equatorial), columns))
}

fn utf16(text: &str) -> Vec<u8> {
    [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
}

#[test]
fn every_form_of_a_source_list_gives_the_same_sources() {
    let forms = [
        "1.5 -0.5 2.5\n12.25 30 -40\n",
        "22.5d -0.5d 2.5\n183.75d +30d -40",
        "01:30:00 -00:30:00 2.5 0.11\r\n12:15:00.0 +30:00:00 -40 0.12\r\n",
        "1h30m -0d30m 2.5\r12h15m00s 30°00'00\" -40\r",
        "  1.5D0  -5.0D-01  0.25D+01\n  1.225D+01  3.0D1  -4.0D+01\n",
        "\u{feff}Sources of 2009\n\nRA,Dec,flux\n1.5,-0.5,2.5\n\n12.25,30,-40\n",
        "RA;Dec;Amplitude\n1,5;-0,5;2,5\n12,25;30;-40\n",
        "\"\",\"ra\",\"dec\",\"s\"\n\"1\",1.5,-0.5,2.5\n\"2\",12.25,30,-40\n",
        "\"ra\" \"dec\" \"flux\"\n\"1\" 1.5 -0.5 2.5\n\"2\" 12.25 30 -40\n",
        "# flux z DEdeg RAdeg\n2.5 0.1 -0.5 22.5\n-40 0.2 30 183.75\n",
        "name\tRA [deg]\tDec [deg]\tS\nM 1\t22.5\t-0.5\t2.5\nM 2\t183.75\t30\t-40\n",
        "RAJ2000|DEJ2000|flux\n01 30 00|-00 30 00|2.5\n12 15 00|+30 00 00|-40\n",
        "crab 1.5 -0.5 2.5 # bright\n3C273 12.25 30 -40\n",
    ];
    let contents = forms.iter().map(|form| form.as_bytes().to_vec()).chain([utf16(forms[10])]);
    for content in contents {
        let shown = String::from_utf8_lossy(&content).into_owned();
        let found = sources(content, SourceColumns::Points).expect(&shown);
        let found: Vec<f64> = found
            .iter()
            .flat_map(|s| [s.phi.to_degrees(), s.theta.to_degrees(), s.amplitude])
            .collect();
        let expected = [22.5, 90.5, 2.5, 183.75, 60.0, -40.0];
        assert!(
            found.len() == 6 && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12),
            "{shown}: {found:?}"
        );
    }
}

#[test]
fn the_sizes_of_ellipses_are_in_arcminutes_unless_stated() {
    for text in ["1 2 3 30 120 45\n", "ra dec pa major[deg] minor[arcsec] flux\n1 2 45 2 1800 3\n"]
    {
        let ellipse = sources(text, SourceColumns::Ellipses).unwrap()[0].ellipse;
        for (found, degrees) in [(ellipse.minor, 0.5), (ellipse.major, 2.0), (ellipse.angle, 45.0)]
        {
            assert_near(found.to_degrees(), degrees, 1e-13);
        }
    }
    assert_near(
        sources("1 2 0 30 0\n", SourceColumns::Marks).unwrap()[0].ellipse.major.to_degrees(),
        0.5,
        1e-15,
    );
}

#[test]
fn a_list_that_could_be_misread_is_refused_with_its_line() {
    for (text, cause) in [
        ("12 29 07 +02 03 09 1.0\n", "line 1: 7 field(s)"),
        ("1 12.5 30 4\n2 13.5 31 5\n", "line 1: 4 field(s)"),
        ("1 2 3\n4 5\n", "line 2: 2 field(s)"),
        ("1 2 3\n\n4 5 x\n", "line 3: field 3, 'x', is not a number"),
        ("1 2 NaN\n", "field 3 is NaN"),
        ("1:75:00 2 3\n", "go up to 60"),
        ("187.3 2 3\n", "over 24 hours"),
        ("400d 2 3\n", "more than a full turn"),
        ("1 -91 3\n", "latitude is -91"),
        ("glon glat flux\n1 2 3\n", "names galactic coordinates"),
        ("ra dec z s\n1 2 3 4\n", "no column is headed 'amplitude'"),
        ("", "is empty"),
    ] {
        assert_refused(sources(text, SourceColumns::Points), cause);
    }
    assert_refused(sources("1 2 3 -4 5 6\n", SourceColumns::Ellipses), "line 1: the axes");
}

#[test]
fn targets_keep_their_names() {
    let read =
        |text: &str| with_file(text, |path| read_targets(path, ListFormat::new(Frame::Equatorial)));
    for (text, name) in [
        ("q1_030_0_20.0 30d -5d\n", "q1_030_0_20.0"),
        ("1.5_G12.3+4_1 2:0:0 -5:0:0\n", "1.5_G12.3+4_1"),
        ("007 2 -5\n", "007"),
        ("My list\nname,ra,dec\nM 1,2,-5\n", "M 1"),
        ("dec;ra;object\n-5;2;M 1\n", "M 1"),
        ("\"\",\"ra\",\"dec\"\n\"M 1\",2,-5\n", "M 1"),
    ] {
        let targets = read(text).expect(text);
        assert_eq!((targets.len(), &*targets[0].name), (1, name));
        assert_near(targets[0].longitude.to_degrees(), 30.0, 1e-13);
        assert_near(targets[0].latitude.to_degrees(), -5.0, 1e-13);
    }
    assert_refused(read("M 1 05:34:32 22:00:52\n"), "Quote a name with blanks");
    assert_refused(read("name,ra,dec\n\"M\n1\",2,-5\n"), "line 3");
}

#[test]
fn every_form_of_a_text_map_gives_the_same_pixels() {
    let grid = gauss(GridKind::N, 1);
    let read = |content: &[u8]| {
        let text = with_file(content, |path| TextMap::read(path, AngleUnit::Radians))?;
        let mut maps = text.fields().map(|()| [0.0; 2]);
        text.put_on(&grid, maps.as_mut().map(|map| &mut map[..])).map(|_| maps)
    };
    for form in [
        "1.5 0 0.25\n1.5 3.1 -7\n".as_bytes(),
        b" 0.15D+01 0.0D+00 0.25D+00\r\n 0.15D+01 0.31D+01 -0.7D+01\r\n",
        b"A map\nphi [deg];theta [deg];T\n180;90;-7\n0;90;0,25\n",
        b"\"\",\"theta\",\"phi\",\"value\"\n\"1\",1.5,0,0.25\n\"2\",1.5,3.1,-7\n",
        b"pixel,theta,phi,T,error\n0,1.5,0,0.25,9\n1,1.5,3.1,-7,9\n",
        b"\"\",\"x\"\n\"1\",0.25\n\"2\",-7\n",
        &utf16("90d\t0d\t0.25\r\n90d\t180d\t-7\r\n"),
    ] {
        assert_eq!(
            read(form),
            Ok(Fields::temperature([0.25, -7.0])),
            "{}",
            String::from_utf8_lossy(form)
        );
    }
    assert_eq!(read(b"1 0 2 3\n"), Ok(Fields::polarization([2.0, 0.0], [3.0, 0.0])));
    assert_eq!(
        read(b"theta phi U Q I\n1 0 3 2 1\n"),
        Ok(Fields::all([1.0, 0.0], [2.0, 0.0], [3.0, 0.0]))
    );
    assert_refused(read(b"lon lat T\n1 0 2\n"), "names a latitude");
    assert_refused(read(b"1 2\n"), "line 1: 2 fields");
    assert_refused(read(b"1 90 2\n"), "for degrees give -deg");
}
