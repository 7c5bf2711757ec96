//! Text as people save it.

use super::support::*;
use crate::common::program::Folder;
use glesp::io::*;
use glesp::{Alm, Complex64, Result};

fn read(bytes: impl AsRef<[u8]>) -> Result<Alm> {
    let folder = Folder::new();
    folder.write("alm", bytes);
    Ok(read_coefficients(folder.path("alm"))?.0.t.unwrap())
}

fn expected() -> Alm {
    let mut alm = Alm::zeros(3).unwrap();
    alm[(2, 1)] = Complex64::new(1.5e-3, -2.0);
    alm[(3, 0)] = Complex64::new(0.123e-101, 0.0);
    alm
}

#[test]
fn every_layout_gives_the_same_values() {
    for text in [
        "2 1 1.5e-3 -2\n3 0 0.123e-101 0\n",
        "3 0 0.123e-101 0\n2 1 1.5e-3 -2",
        "   2   1  1.5D-03 -0.2d+01\n   3   0  0.123-101  0.\n",
        " 2 1 (1.5E-03,-2.0)\n 3 0 (0.123E-101,0.0)\n",
        "2.0e+00 1.0e+00 +.0015 \u{2212}2\n3.0e+00 0.0e+00 0.123e-101 0\n",
        "\u{feff}2 1 1.5e-3 -2\r\n\r\n3 0 0.123e-101 0\r\n\u{1a}",
        "2 1 1.5e-3 -2\r3 0 0.123e-101 0\r",
        "2\t1\t1.5e-3\t-2\t\n\t\t\t\n3\t0\t0.123e-101\t0\t\n",
        "l,m,re,im\n2,1,1.5e-3,-2\n,,,\n3, 0, 0.123e-101, 0,\n",
        "sep=;\nl;m;Re;Im\n2;1;0,0015;-2\n3;0;0,123e-101;0\n",
        "\"l\",\"m\",\"re\",\"im\"\n\"2\",\"1\",\"1.5e-3\",\"-2\"\n\"3\",\"0\",\"0.123e-101\",\"0\"\n",
        "\"l\" \"m\" \"re\" \"im\"\n\"1\" 2 1 0.0015 -2\n\"2\" 3 0 1.23e-102 0\n",
        "\"1\" 2 1 0.0015 -2\n\"2\" 3 0 1.23e-102 0\n",
        "\"\",\"l\",\"m\",\"re\",\"im\"\n\"1\",2,1,0.0015,-2\n\"2\",3,0,1.23e-102,0\n",
        ",l,m,re,im\n0,2,1,0.0015,-2\n1,3,0,1.23e-102,0\n",
        "l,m,re,im,remark\n2,1,0.0015,-2,\n3,0,1.23e-102,0,doubtful\n",
        "Run 7 of the dipole study\n\nim re m l\n-2 1.5e-3 1 2\n0 0.123e-101 0 3\n",
        "# l m re [uK] im [uK]\n2 1 1.5e-3 -2 # first\n! more\n3 0 0.123e-101 0\n",
    ] {
        assert_eq!(read(text).unwrap_or_else(|error| panic!("{text}: {error}")), expected());
    }
}

#[test]
fn every_encoding_gives_the_same_values() {
    let text = "# in µK\r\n2 1 1.5e-3 -2\r\n3 0 0.123e-101 0\r\n";
    assert_eq!(read(text.chars().map(|c| c as u8).collect::<Vec<_>>()).unwrap(), expected());
    for text in [text.to_owned(), format!("\u{feff}{text}")] {
        let encodings: [Vec<u8>; 4] = [
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
        ];
        encodings.iter().for_each(|bytes| assert_eq!(read(bytes).unwrap(), expected()));
    }
}

#[test]
fn a_fault_is_reported_with_its_line_and_cause() {
    for (text, cause) in [
        ("", "is empty"),
        ("l m re im\n", "no line of numbers"),
        ("2 1 1 1\n\n3 0 1\n", "line 3: 3 field(s), but the table has 4"),
        ("2 1 1 1 1\n", "line 1: 5 columns"),
        ("2 x y z\n3 0 1 0\n", "line 1: field 2, 'x', is not a number"),
        ("2 1 1 1\n3 0 1O 0\n", "line 2: field 3, '1O', is not a number"),
        ("2 1 ****** 1\n", "line 1: field 3, '******', is a number that overflowed"),
        ("2,1,,1\n", "line 1: field 3 is missing"),
        ("l,m,re,im\n2,1,1,\n", "line 2: field 4 is missing"),
        ("l\tm\terror\tre\tim\n2\t1\t9\t\t1\n", "line 2: 4 field(s), but the header has 5"),
        ("2,1,1,(2.75)\n", "line 1: field 4, '(2.75)', is not a number"),
        ("2,1,1,1\n#N/A,0,1,1\n", "line 2: field 1, '#N/A', is not a number"),
        ("2\t1\t1\t#DIV/0!\n", "line 1: field 4, '#DIV/0!', is not a number"),
        ("l,m,re,im\nx;,1,1,1\n3,0,1,1\n", "line 2: field 1, 'x;', is not a number"),
        ("2;1;1,234;1\n", "line 1: field 3, '1,234', may have a decimal comma"),
        ("2 1 NaN 1\n", "line 1: field 3 is NaN"),
        ("2 3 1 1\n", "line 1: m is 3"),
        ("2 -1 1 1\n", "line 1: m is -1"),
        ("2 1 1 1\n# again\n2 1 1 1\n", "line 3: the coefficient l = 2, m = 1 is given twice"),
        ("PK\x03\x04", "spreadsheet"),
        ("GIF87a \x03\0\0", "neither FITS nor text"),
    ] {
        refusal(read(text), cause);
    }
}

#[test]
fn names_and_angles_stay_text() {
    for text in [
        "M31 00:42:44 +41:16:09\nCrab 05:34:32 -22:00:52\n",
        "Bright sources\nname,RA,Dec\nM31,00:42:44,+41:16:09\n\"Crab\",05:34:32,-22:00:52\n",
    ] {
        let table = TextTable::parse(text.as_bytes()).unwrap();
        let rows: Vec<_> = table.rows().map(|row| row.unwrap().fields().join("|")).collect();
        assert_eq!(rows, ["M31|00:42:44|+41:16:09", "Crab|05:34:32|-22:00:52"]);
    }
}

#[test]
fn a_name_that_becomes_a_file_is_not_guessed_from_a_code_page() {
    let folder = Folder::new();
    let names = |bytes: &[u8]| {
        folder.write("list", bytes);
        let format = ListFormat::new(glesp::geometry::frames::Frame::Equatorial);
        read_targets(folder.path("list"), format).map(|targets| targets[0].name.clone())
    };
    assert_eq!(names("Boötes 14 30\n".as_bytes()).unwrap(), "Boötes");
    assert_eq!(names(b"# in \xb0\nCrab 5 22\n").unwrap(), "Crab");
    refusal(names(b"Bo\xf6tes 14 30\n"), "line 1: a name is in an unknown code page");
}

#[test]
fn only_fortrans_own_forms_pass_for_exponents() {
    for text in ["1-2", "1.5-2", "1-101", "1d", "d3", "1.0D", "2024-01-02", "1e3d2", ""] {
        assert_eq!(parse_number(text), None, "{text}");
    }
}
