use super::support::{assert_close, with_sky};
use crate::common::program::Folder;
use std::f64::consts::LN_2;

/// The factor that each field got at one l.
fn factors(folder: &Folder, input: &str, flags: &str, l: usize) -> Vec<f64> {
    folder.run(&format!("rsalm {input} -o out -double {flags}"));
    let (after, before) = (folder.alm("out"), folder.alm(input));
    after
        .iter()
        .zip(before.iter())
        .map(|(after, before)| after[(l, 1)].im / before[(l, 1)].im)
        .collect()
}

#[test]
fn polarization_gets_the_factor_of_spin_two() {
    let folder = with_sky(20);
    let variance = 5f64.to_radians().powi(2) / (8.0 * LN_2);
    let (t, p) = ((-210.0 * variance).exp(), (-208.0 * variance).exp());
    assert_close(&factors(&folder, "teb", "-fw 300 -lmax 3 -nx 7", 20), &[t, p, p], 1e-14);
    assert_close(&factors(&folder, "t", "-fw 300", 20), &[t], 1e-14);
    assert_close(&factors(&folder, "t", "-fw 300 -pol", 20), &[p], 1e-14);
    folder.run("alm2dl teb -e -o e");
    assert_close(&factors(&folder, "e", "-fw 300", 20), &[p], 1e-14);
    assert_close(
        &factors(&folder, "teb", "-fw 300 -deconv", 20),
        &[1.0 / t, 1.0 / p, 1.0 / p],
        1e-14,
    );
    assert_close(&factors(&folder, "t", "-fw 300 -alpha 0.5", 20), &[1.0 / (t + 0.5)], 1e-14);
}

#[test]
fn tables_apply_field_by_field() {
    let folder = with_sky(3);
    folder.write("one", "0 1\n1 1\n2 0.5\n3 0\n");
    folder.write("three", "# l T E B\n2 0.5 0.25 2\n3 1 1 1\n4 1 1 1\n");
    assert_eq!(factors(&folder, "teb", "-bl one", 2), [0.5; 3]);
    assert_eq!(factors(&folder, "teb", "-bl three", 2), [0.5, 0.25, 2.0]);
    assert_eq!(factors(&folder, "teb", "-bl three -deconv", 2), [2.0, 4.0, 0.5]);
    folder.run("alm2dl teb -b -o b");
    assert_eq!(factors(&folder, "b", "-bl three", 2), [2.0]);
    let gaussian = factors(&folder, "t", "-fw 900", 2)[0];
    assert_close(
        &factors(&folder, "t", "-fw 900 -bl one -alpha 1", 2),
        &[1.0 / (gaussian / 2.0 + 1.0)],
        1e-15,
    );
    folder.refuses("rsalm teb -bl one -deconv -o teb", "l = 3");
    folder.write("short", "0 1\n1 1\n2 1\n");
    folder.refuses("rsalm teb -bl short -o teb", "short ends at l = 2");
}

#[test]
fn healpix_windows_are_read() {
    let names = ["healpix/gaussbeam_10arcmin_lmax512_pol.fits", "healpix/pixel_window_n0128.fits"];
    let Some(folder) = Folder::with_data(&names) else { return };
    folder.put_alm("teb", &super::support::sky(256, 1));
    let tabulated = factors(&folder, "teb", "-bl gaussbeam_10arcmin_lmax512_pol.fits", 256);
    assert_close(&factors(&folder, "teb", "-fw 10", 256), &tabulated, 1e-8);
    let script = "
from astropy.io import fits
print(*map(float, fits.getdata('pixel_window_n0128.fits')[256]))";
    let Some(row) = folder.python(script).map(|outcome| outcome.rows().concat()) else { return };
    let found = factors(&folder, "teb", "-bl pixel_window_n0128.fits", 256);
    assert_close(&found, &[row[0], row[1], row[1]], 1e-14);
}
