//! The tool extrema.

use super::skies::*;
use crate::common::program::{Folder, rows};
use glesp::geometry::pixels::pixel_at;
use glesp::{GridKind, Map};

#[test]
fn spots_are_listed_by_height_unless_masked() {
    let (folder, grid) = (Folder::new(), gauss(GridKind::N, 61));
    let mut map = Map::<f64>::zeros(&grid).unwrap();
    let spots = [[0.0, 40.0, 5.0, 1.0], [200.0, 0.0, 2.0, 1.0], [90.0, -30.0, -3.0, -1.0]];
    for [lon, lat, value, _] in spots {
        let pixel = pixel_at(&grid, (90.0_f64 - lat).to_radians(), f64::to_radians(lon)).unwrap();
        map.values_mut()[pixel] = value;
    }
    folder.save_one("sky", &map);
    map.values_mut().iter_mut().for_each(|value| *value = f64::from(*value != 5.0));
    folder.save_one("mask", &map);
    folder.run("extrema sky -o all");
    for (found, expected) in [
        (rows(&folder.text("all")), &spots[..]),
        (folder.run("extrema sky -min").rows(), &spots[2..]),
        (folder.run("extrema sky -max -mf mask").rows(), &spots[1..2]),
    ] {
        assert_eq!(found.len(), expected.len());
        for (found, expected) in found.iter().zip(expected) {
            assert_eq!(found[2..], expected[2..]);
            (0..2).for_each(|axis| assert_near(found[axis], expected[axis], 1.5));
        }
    }
    folder.refuses("extrema sky -max -min", "-max");
}
