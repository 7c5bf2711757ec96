//! Catalogues, potentials and extensions as other programs leave them.

use super::support::*;
use crate::common::program::Folder;
use glesp::geometry::frames::Frame;
use glesp::io::*;
use glesp::{SpectrumKind, notes};
use std::f64::consts::TAU;

#[test]
fn a_catalogue_may_be_a_fits_table() {
    let folder = Folder::new();
    let script = r##"
import numpy as np
from astropy.io import fits
def save(name, kind, *columns):
    other = fits.BinTableHDU.from_columns([fits.Column("BAND", "J", array=[30])])
    table = kind.from_columns([fits.Column(n, f, u, array=a) for n, f, u, a in columns])
    fits.HDUList([fits.PrimaryHDU(), other, table]).writeto(name)
save("planck.fits.gz", fits.BinTableHDU, ("NAME", "23A", None, ["#1 Cas A", "Barnard's, 'x"]),
     ("SPECTRUM", "3E", None, np.ones((2, 3))), ("GLON", "D", "degrees", [10, 200]),
     ("GLAT", "E", "degrees", [-20, 45]), ("DETFLUX", "E", "mJy", [2.5, 4]))
save("bare.fits", fits.BinTableHDU, ("SOURCE_ID", "K", None, [2**62 + 1, 7]),
     ("RA", "D", None, [10, 20]), ("DEC", "D", None, [-20, 45]))
save("ascii.fits", fits.TableHDU, ("RAJ2000", "A11", None, ["00 40 00.0", "01:20:00"]),
     ("DEJ2000", "F8.3", "deg", [-20, 45]))
save("hole.fits", fits.BinTableHDU, ("GLON", "D", "rad", [1, np.nan]), ("GLAT", "D", "rad", [1, 1]))
"##;
    let Some(_) = folder.python(script) else { return };
    let read = |name, frame| read_positions(folder.path(name), ListFormat::new(frame));
    for (name, frame, first, longitudes) in [
        ("planck.fits.gz", Frame::Galactic, "#1 Cas A", [10.0, 200.0]),
        ("bare.fits", Frame::Equatorial, "4611686018427387905", [10.0, 20.0]),
        ("ascii.fits", Frame::Equatorial, "1", [10.0, 20.0]),
    ] {
        let targets = read(name, frame).unwrap();
        assert_eq!((&*targets[0].name, targets.len()), (first, 2));
        for ((target, lon), lat) in targets.iter().zip(longitudes).zip([-20.0, 45.0]) {
            let [x, y] = [target.longitude, target.latitude].map(f64::to_degrees);
            assert!((x - lon).hypot(y - lat) < 1e-12, "{name}: {target:?}");
        }
    }
    let (galactic, path) = (ListFormat::new(Frame::Galactic), folder.path("planck.fits.gz"));
    assert_eq!(read_targets(&path, galactic).unwrap()[1].name, "Barnard's, 'x");
    let (sources, metadata) = read_source_list(&path, galactic, SourceColumns::Points).unwrap();
    assert_eq!((sources[0].amplitude, metadata.unit.as_deref()), (2.5, Some("mJy")));
    refusal(read("hole.fits", Frame::Galactic), "row 2");
    refusal(read("bare.fits", Frame::Galactic), "equatorial");
}

#[test]
fn a_longitude_is_never_hours_in_silence() {
    let folder = Folder::new();
    for (text, degrees, note) in [
        ("M31 10 41\n", 150.0, "as hours"),
        ("10 41\n", 150.0, "as hours"),
        ("lon lat\n10 41\n", 10.0, "as degrees"),
        ("name,Longitude,Latitude\nx,10,41\n", 10.0, "as degrees"),
    ] {
        folder.write("list", text);
        let read =
            noted(note, || read_positions(folder.path("list"), ListFormat::new(Frame::Equatorial)));
        assert!((read[0].longitude.to_degrees() - degrees).abs() < 1e-12, "{text}");
    }
}

#[test]
fn only_an_extension_that_may_be_wanted_must_be_readable() {
    let folder = Folder::new();
    let script = r#"
import numpy as np
from astropy.io import fits
def table(name, count=48):
    hdu = fits.BinTableHDU.from_columns([fits.Column(name, "D", array=np.arange(count))], name=name)
    return hdu.header.update(PIXTYPE="HEALPIX", ORDERING="RING") or hdu
def save(name, *hdus, damage=lambda data: data):
    fits.HDUList([fits.PrimaryHDU(), *hdus]).writeto(name)
    data = damage(open(name, "rb").read())
    open(name, "wb").write(data)
def bad_form(data):
    at = data.rindex(b"TFORM1  = 'D")
    return data[:at + 11] + b"?" + data[at + 12:]
packed = lambda: fits.CompImageHDU(np.ones((48, 6), np.float32))
unknown = lambda data: data.replace(b"'RICE_1  '", b"'BZIP2_1 '")
save("before", packed(), table("T"), damage=unknown)
save("after", table("T"), packed(), damage=unknown)
save("bad_log", table("T"), table("LOG", 5), damage=bad_form)
save("cut_image", table("T"), fits.ImageHDU(np.ones((40, 40))), damage=lambda data: data[:-3000])
save("bad_u", table("T"), table("Q"), table("U"), damage=bad_form)
save("cut_u", table("T"), table("Q"), table("U"), damage=lambda data: data[:-4000])
save("alone", packed(), damage=unknown)
"#;
    let Some(_) = folder.python(script) else { return };
    for name in ["before", "after", "bad_log", "cut_image"] {
        let (maps, _) = noted("is passed over", || read_maps::<f64>(folder.path(name)));
        assert_eq!(maps.t.unwrap().values()[47], 47.0, "{name}");
    }
    for name in ["bad_u", "cut_u"] {
        refusal(read_maps::<f64>(folder.path(name)), "extension 3");
        folder.run(&format!("difmap {name} -ext 1 -st"));
        folder.refuses(&format!("difmap {name} -ext 3 -st"), "extension 3");
    }
    refusal(read_maps::<f64>(folder.path("alone")), "funpack");
}

fn potential(l: f64) -> f64 {
    6e-7 * (l / (l + 3.0)) / (l * (l + 1.0)).powi(2)
}

/// CAMB 2 weights PxP as in its other files, and earlier ones as TxT.
#[test]
fn cambs_table_of_pairs_is_read_in_either_scaling() {
    let folder = Folder::new();
    let header = "#  L TxT TxE TxP ExT ExE ExP PxT PxE PxP\n";
    for (name, header, power, lmax) in [
        ("a", header, 1, 100),
        ("a", header, 2, 100),
        ("a", header, 1, 4),
        ("x_scalCovCls.dat", "", 1, 40),
        ("x_scalarCovCls.dat", "", 2, 4),
    ] {
        let row = |l: i32| {
            let pp = potential(l.into()) * f64::from(l * (l + 1)).powi(power) / TAU;
            format!("{l} 1000 3 0 3 2 0 0 0 {pp:e}\n")
        };
        folder.write(name, header.to_owned() + &(2..=lmax).map(row).collect::<String>());
        let options = SpectrumOptions::default();
        let cl = noted("by its slope", || read_lensing_potential(folder.path(name), &options));
        assert!((2..cl.len()).all(|l| (cl[l] / potential(l as f64) - 1.0).abs() < 1e-14), "{name}");
        let (spectra, _) = notes::collect(|| read_spectra(folder.path(name), &options)).0.unwrap();
        let at_2 = |kind| (spectra.get(kind).unwrap()[2] * 6.0 / TAU).round();
        assert_eq!(
            [SpectrumKind::TT, SpectrumKind::EE, SpectrumKind::TE].map(at_2),
            [1000.0, 2.0, 3.0]
        );
    }
}

#[test]
fn a_table_of_ones_own_gives_the_potential_too() {
    let folder = Folder::new();
    let table = |weight: fn(f64) -> f64| {
        let row = |l: f64| format!("{l} {:e} {:e}\n", weight(l), weight(l) * potential(l));
        (2..=40).map(|l| row(l.into())).collect::<String>()
    };
    folder.write("headed", "# l TT PP\n".to_owned() + &table(|_| 1.0));
    folder.write("bare", table(|_| 1.0));
    folder.write("weighted", "# l TT Dl_phiphi\n".to_owned() + &table(|l| l * (l + 1.0) / TAU));
    folder.write(
        "phi",
        (2..=40).map(|l| format!("{l} {:e}\n", potential(l.into()))).collect::<String>(),
    );
    let drawn = |flags: &str| {
        folder.run(&format!("polmap {flags} -lmax 10 -lunl 40 -seed 1 -double -phio drawn -o out"));
        folder.alm("drawn").t.unwrap()[(30, 7)]
    };
    let expected = drawn("-Cl headed -Clphi phi");
    for flags in ["-Cl headed", "-Cl bare -cols l,TT,PP", "-Dl weighted"] {
        assert!((drawn(&format!("{flags} -lens")) / expected - 1.0).norm() < 1e-13, "{flags}");
    }
    folder.refuses(
        "polmap -Cl phi -lens -lmax 10 -lunl 40 -o out",
        "no column of the lensing potential",
    );
}

#[test]
fn a_convergence_in_place_of_the_potential_is_noted() {
    let folder = Folder::new();
    folder.write("kappa", (2..=64).map(|l| format!("{l} 2e-7\n")).collect::<String>());
    folder.run("polmap -Cl kappa -lmax 64 -seed 2 -ao klm");
    let said =
        folder.run("polmap -Cl lcdm -Clphi lcdm -lmax 64 -lunl 64 -seed 1 -phio phi -ao alm");
    assert!(!said.stderr.contains("convergence"), "{said:?}");
    for line in ["lens alm -phi klm -o out", "polmap -a alm -phi klm -o out"] {
        assert!(folder.run(line).stderr.contains("convergence"), "{line}");
    }
}
