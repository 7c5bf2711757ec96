//! Maps in the plate carrée projection, against pixell.

use super::support::*;
use crate::common::compare::read_doubles;
use crate::common::program::{Folder, Outcome};
use glesp::geometry::pixels::{pixel_at, pixel_centre};
use glesp::io::{Choice, Convention, Field, MapFile, read_maps, write_maps};
use glesp::sky::is_missing;
use glesp::{Equiangular, Fields, Grid, GridKind, Map};

const WHOLE: [&str; 6] = ["fejer", "cc", "fine", "flipped", "eastwards", "shifted"];
const PARTS: [&str; 4] = ["band", "patch", "seam", "offset"];

fn pixell(folder: &Folder, function: &str) -> Option<()> {
    let mut python = crate::common::python()?;
    Outcome::of(python.arg("-B").arg(script("car.py")).arg(function).current_dir(folder.root()))
        .succeeded();
    Some(())
}

fn with_files() -> Option<Folder> {
    let folder = Folder::new();
    pixell(&folder, "make").map(|()| folder)
}

#[test]
fn each_pixel_is_read_at_its_place_and_written_there_again() {
    let Some(folder) = with_files() else { return };
    for name in WHOLE.into_iter().chain(PARTS) {
        let (maps, mut metadata) =
            noted("", || read_maps::<f64>(folder.path(&format!("{name}.fits"))));
        let (grid, rows) =
            (maps.t.as_ref().unwrap().grid(), read_doubles(&folder, &format!("{name}.bin")));
        for row in rows.chunks(5) {
            let pixel = pixel_at(grid, row[0], row[1]).unwrap();
            let (theta, phi) = pixel_centre(grid, pixel).unwrap();
            assert!((theta - row[0]).abs() + ((phi - row[1]) / 2.0).sin().abs() < 1e-12, "{name}");
            assert!(
                maps.iter().map(|map| map.values()[pixel]).eq(row[2..].iter().copied()),
                "{name}"
            );
        }
        let known = maps.iter().flat_map(Map::values).filter(|&&value| !is_missing(value)).count();
        assert_eq!((known, metadata.frame.as_deref()), (rows.len() / 5 * 3, Some("C")), "{name}");
        assert_eq!(grid.equiangular().is_some(), name != "offset", "{name}");
        for (convention, word) in [(Convention::Cosmo, "cosmo"), (Convention::Iau, "iau")] {
            metadata.convention = Some(convention);
            let path = folder.path(&format!("{name}-{word}.fits"));
            noted("", || write_maps(&path, &maps, &metadata));
            let (again, _) = noted("", || read_maps::<f64>(&path));
            let is_same = |(a, b): (&f64, &f64)| a == b || is_missing(*a) && is_missing(*b);
            assert!(
                again
                    .iter()
                    .flat_map(Map::values)
                    .zip(maps.iter().flat_map(Map::values))
                    .all(is_same),
                "{name}"
            );
        }
    }
    pixell(&folder, "check_written");
}

#[test]
fn planes_signs_and_other_projections() {
    let Some(folder) = with_files() else { return };
    let read = |name: &str, note| noted(note, || read_maps::<f64>(folder.path(name)));
    let (all, _) = read("fejer.fits", "");
    assert_eq!(all.t.as_ref().unwrap().grid().equiangular(), Some(Equiangular::Fejer));
    for (name, note) in [
        ("iau.fits", ""),
        ("stokes.fits", "IAU's sign"),
        ("packed.fits", ""),
        ("splits.fits", "of 6 planes"),
    ] {
        assert!(read(name, note).0 == all, "{name}");
    }
    let (t, metadata) = read("t.fits", "");
    assert!(t == temperature(all.clone()) && metadata.unit.as_deref() == Some("uK"));
    assert!(read("qu.fits", "plane 1 as Q").0.pol == all.pol);
    let mut u = MapFile::open_with(folder.path("iau.fits"), &Choice::new(None, Some("U"))).unwrap();
    assert!(
        u.metadata().field == Some(Field::U)
            && u.read::<f64>().unwrap().t.as_ref() == all.pol.as_ref().map(|[_, u]| u)
    );
    for (name, cause) in [
        ("cea", "in the CEA projection"),
        ("oblique", "CRVAL2 is 30"),
        ("uneven", "97.297 of its pixels"),
        ("beyond", "beyond a pole"),
        ("swapped", "longitude first"),
    ] {
        folder.refuses(&format!("polalm -map {name}.fits -ao out.fits"), cause);
    }
}

#[test]
fn the_tools_take_them() {
    let Some(folder) = with_files() else { return };
    for name in WHOLE.into_iter().chain(["iau", "packed", "band", "patch"]) {
        let said = folder
            .run(&format!("polalm -map {name}.fits -lmax 40 -ao {name}-alm.fits -double"))
            .stderr;
        assert_eq!(said.contains("have no data"), PARTS.contains(&name), "{name}: {said}");
    }
    folder.run("f2map flipped.fits -lmax 40 -nside 16 -o healpix.fits -double");
    folder.run("cmap shifted.fits -lmax 40 -o gauss.fits -double");
    folder.run("polalm -map gauss.fits -ao gauss-alm.fits -double");
    folder.write("cl.txt", folder.run("polcl fine.fits -lmax 40 -bin 1 -double").stdout);
    folder
        .write("masked.txt", folder.run("polcl fejer.fits -mf mask.fits -lmax 40 -bin 13").stdout);
    pixell(&folder, "check_tools");

    let facts = folder.run("info band.fits").stdout;
    assert!(
        facts.contains("kind: CAR map\ngrid: Clenshaw-Curtis rings, nx = 91, np = 180"),
        "{facts}"
    );
    for name in ["fejer", "flipped"] {
        folder.run(&format!("f2fig {name}.fits -notitle -o {name}.png"));
    }
    assert!(folder.bytes("fejer.png") == folder.bytes("flipped.png"));
    folder.run("f2fig patch.fits -o patch.png");
}

#[test]
fn other_grids_from_colatitudes_become_glesp_files_or_are_refused() {
    let (folder, gauss) = (Folder::new(), Grid::gauss(GridKind::N, 3, 4, 0).unwrap());
    let theta: Vec<f64> = gauss.rings().iter().rev().map(|ring| ring.theta()).collect();
    let from_north = |phi: f64| {
        let grid = Grid::from_colatitudes(&theta, &[4; 3], Some(&[phi; 3]), None).unwrap();
        Fields::temperature(Map::new(&grid, (0..12).map(f64::from).collect()).unwrap())
    };
    noted("from the south", || {
        write_maps(folder.path("map"), &from_north(std::f64::consts::FRAC_PI_2), &double())
    });
    let map = folder.maps("map").t.unwrap();
    assert!(
        *map.grid() == gauss
            && map.values() == [11, 8, 9, 10, 7, 4, 5, 6, 3, 0, 1, 2].map(f64::from)
    );
    refusal(write_maps(folder.path("other"), &from_north(0.1), &double()), "no kind of file holds");
}
