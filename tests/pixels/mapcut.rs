use super::files::*;
use super::skies::*;
use crate::common::program::Folder;
use glesp::io::{Convention, read_image};
use glesp::{Fields, GridKind};

#[test]
fn zones_are_removed_from_every_field_on_every_grid() {
    for grid in glesp_grids() {
        let folder = Folder::new();
        folder.save("map", &changed(&SKY.on(&grid), |_| 1.0));
        folder.run("mapcut map -rm -90.0d,0d,-5.0d,360.0d -d 0.0 -o map");
        let found = folder.result("mapcut map -rm 90.0d,0.0d,20.0d -d -7");
        let left = in_degrees(&grid, |lat, _| {
            if lat < -5.0 {
                0.0
            } else if lat > 70.0 {
                -7.0
            } else {
                1.0
            }
        });
        let left = left.t.unwrap();
        assert_same_maps(&found, &Fields::all(left.clone(), left.clone(), left), 0.0);

        let found = folder.result("mapcut map -keep 30,5,12 -d nan -field T").t.unwrap();
        for (value, centre) in found.values().iter().zip(centres(&grid)) {
            let apart = distance(centre, (60_f64.to_radians(), 5_f64.to_radians()));
            assert_eq!(value.is_nan(), apart > 12_f64.to_radians());
        }
    }
}

#[test]
fn the_fifth_field_of_the_last_line_is_the_maximum() {
    let folder = Folder::new();
    folder.write("sources", "83.633d 22.014d 5.5\n187.278d 2.052d 2.25\n");
    folder.write("squares", "crab 05:34:32 +22:00:52\n\"3C 273\" 12.4852 2.052\n");
    for kind in ["n", "a", "s"] {
        folder.run(&format!("mappat -fp sources -nx 181 -np 362 -gr {kind} -o map"));
        let script =
            "mapcut map -fzq1 squares -zd .5e1d -stat > found; set -- $(tail -1 found); echo $5";
        assert_eq!(folder.shell(script).parse(), Ok(2.25));
        assert!(folder.text("found").lines().next().unwrap().ends_with(" 5.50000000e+00 T crab"));
        let image = read_image(folder.path("crab.fts")).unwrap();
        assert_eq!(image.values[image.values.len() / 2], 5.5);
        assert!(folder.path("3C 273.fts").exists());
        assert_eq!(folder.shell("set -- $(mapcut map -stat); echo $5").parse(), Ok(5.5));
    }
}

/// For each pixel, astropy says where it lies. The sky's vector, projected on the image's own axes
/// there, gives T, Q and U with no formula of ours.
const COMPARE_WITH_ASTROPY: &str = "
import glob, numpy as np
from astropy.io import fits
from astropy.wcs import WCS
v = np.array([0.48, -0.64, 0.6])
for name in sorted(glob.glob('squares/*')):
    image, header = fits.getdata(name, header=True)
    wcs = WCS(header).celestial
    def at(x, y):
        return np.moveaxis(wcs.pixel_to_world(x, y).galactic.cartesian.xyz.value, 0, -1)
    y, x = np.indices(image.shape[1:])
    middle = (image.shape[1] - 1) / 2
    n, centre = at(x, y), at(middle, middle)
    def carried(axis):
        axis = axis / np.linalg.norm(axis)
        return axis - (n @ axis / (1 + n @ centre))[..., None] * (n + centre)
    south = carried(at(middle, middle - 1) - at(middle, middle + 1)) @ v
    east = carried(at(middle - 1, middle) - at(middle + 1, middle)) @ v
    sign = {'COSMO': 1, 'IAU': -1}[header['POLCCONV']]
    expected = n @ v, south**2 - east**2, 2 * sign * south * east
    where = wcs.pixel_to_world(middle, middle).spherical
    print(where.lon.deg, where.lat.deg, header['CDELT2'] * image.shape[1], np.abs(image - expected).max())";

#[test]
fn astropy_finds_each_pixel_where_its_values_belong() {
    for kind in [GridKind::N, GridKind::A, GridKind::S] {
        let (folder, sky) = (Folder::new(), SKY.on(&gauss(kind, 181)));
        folder.save("sky", &sky);
        folder.save_as("iau", &sky, &labels(None, Some(Convention::Iau)));
        folder.write("equatorial", "a 12:51:26.28 27:07:41.7\nb 359.5d -0:30:00\nc 3 90\n");
        folder.write("galactic", "d 120 -89\ne 10 0\n");
        let flags = "-di squares -sample bilinear";
        folder.run(&format!("mapcut sky -fzq1 equatorial -zd 20d {flags}"));
        folder.run(&format!("mapcut iau -fzg1 galactic -zd 20d -size 16 {flags}"));
        folder.run(&format!("mapcut sky -saq 05:00:00,-60d,20d -o f {flags}"));
        folder.run(&format!("mapcut sky -sag 200,45,20 -o g {flags}"));
        let Some(outcome) = folder.python(COMPARE_WITH_ASTROPY) else { return };
        assert_eq!(outcome.stderr, "", "astropy warns");
        let places = [
            [192.8595, 27.12825],
            [359.5, -0.5],
            [45.0, 90.0],
            [120.0, -89.0],
            [10.0, 0.0],
            [75.0, -60.0],
            [200.0, 45.0],
        ];
        assert_eq!(outcome.rows().len(), places.len());
        for (row, [longitude, latitude]) in outcome.rows().iter().zip(places) {
            assert_near((row[0] - longitude) * f64::to_radians(latitude).cos(), 0.0, 1e-8);
            assert_near(row[1], latitude, 1e-8);
            assert_near(row[2], 20.0, 1e-10);
            assert_near(row[3], 0.0, 4e-3);
        }
        if let Some(mut fitsverify) = crate::common::tool("fitsverify") {
            crate::common::callers::succeed(
                fitsverify.arg("-q").args(["a.fts", "d.fts"]).current_dir(folder.path("squares")),
            );
        }
    }
}

#[test]
fn the_maps_own_frame_is_honoured() {
    let (folder, grid) = (Folder::new(), gauss(GridKind::N, 91));
    let mut equatorial = labels(None, None);
    equatorial.frame = Some("C".into());
    let latitude = in_degrees(&grid, |lat, _| lat);
    folder.save("plain", &latitude);
    folder.save_as("labelled", &latitude, &equatorial);
    for (map, expected) in [("plain", -5.784), ("plain -frame C", 22.014), ("labelled", 22.014)] {
        let line = format!("mapcut {map} -saq 83.633,22.014,1 -deg -size 1 -sample bilinear -stat");
        let mean = folder.run(&line).stdout.split(' ').nth(1).unwrap().parse().unwrap();
        assert_near(mean, expected, 2e-3);
    }
}

#[test]
fn bad_command_lines_name_the_cause_and_change_nothing() {
    let folder = Folder::new();
    folder.save("map", &in_degrees(&gauss(GridKind::N, 11), |lat, _| lat));
    folder.write("list", "a 10d 10d\n");
    folder.write("late", "a 10d 10d\nb 10d 95d\n");
    folder.write("escapes", "a 10d 10d\n../b 10d 10d\n");
    folder.write("a.fts", "an earlier square");
    for (line, cause) in [
        ("map -rm 10d,20d,x -o map", "-rm: zone '10d,20d,x'"),
        ("map -rm 0d,0d,-5d -o map", "radius is negative"),
        ("map -rm 0d,0d,5d -d much -o map", "not a number"),
        ("map -rm 0d,0d,5d -d 1e99 -o map", "overflows"),
        ("map -rm 0d,0d,5d", "nothing is asked for"),
        ("absent -rm 0d,0d,5d -o map", "absent"),
        ("map -fzq1 list", "needs -zd"),
        ("map -fzq1 list -zd 0d -di new", "the side is 0"),
        ("map -fzq1 list -zd 5d -size 99999", "along the side"),
        ("map -fzq1 late -zd 5d -di new", "late: line 2: the latitude is 95"),
        ("map -fzq1 escapes -zd 5d", "leads out of the folder"),
        ("map -fzq1 absent -zd 5d", "absent"),
        ("map -fzq1 list -fzg1 list -zd 5d", "cannot be used together"),
        ("map -saq 10d,10d -o map", "longitude,latitude,side"),
        ("map -saq 83.6,22,5 -o map", "over 24 hours"),
        ("map -zd 5d -o map", "-zd needs"),
    ] {
        folder.refuses(&format!("mapcut {line}"), cause);
    }
}
