//! HEALPix maps in and out of one command, against healpy.

use crate::common::program::Folder;

/// `hp.fits` holds T, Q and U up to l = 12 at nside 8, NESTED and with the IAU's sign.
fn with_a_sky() -> Option<Folder> {
    let folder = Folder::new();
    folder.python(
        "import healpy as hp, numpy as np
np.random.seed(2)
alm = hp.synalm(np.outer([4, 1, 1, 0], np.arange(13) >= 2), new=True)
hp.write_alm('alm.fits', list(alm), out_dtype=float)
maps = hp.reorder(hp.alm2map(alm, 8), r2n=True) * [[1], [1], [-1]]
hp.write_map('hp.fits', maps, nest=True, dtype=float, coord='C', column_units='K',
             extra_header=[('POLCCONV', 'IAU')])
t = np.random.normal(size=768)
t[100:110] = hp.UNSEEN
hp.write_map('holed.fits', t, dtype=float)",
    )?;
    Some(folder)
}

const COMPARE: &str = "import healpy as hp, numpy as np
alm = np.array(hp.read_alm('alm.fits', (1, 2, 3)))
found, header = hp.read_map('out.fits', None, h=True)
def same(expected): assert np.abs(found - expected).max() < 1e-9, found - expected
";

#[test]
fn polmap_makes_healpix_maps() {
    let Some(folder) = with_a_sky() else { return };
    folder.run("polmap -a alm.fits -nside 6 -o out.fits -double");
    folder.python(&format!("{COMPARE}same(hp.alm2map(alm, 6))"));
    folder.run("polmap -Cl lcdm -seed 1 -nside 4 -ao drawn.fits -o out.fits");
    assert_eq!(folder.alm("drawn.fits").t.unwrap().lmax(), 8);
    folder
        .refuses("polmap -a alm.fits -nside 8 -nx 9 -o out.fits", "-nx cannot be used with -nside");
}

#[test]
fn smooth_keeps_the_grid_the_frame_the_unit_and_the_sign() {
    let Some(folder) = with_a_sky() else { return };
    folder.run("smooth hp.fits -fw 30d -o out.fits -double");
    folder.python(&format!(
        "{COMPARE}same(hp.alm2map(alm, 8, fwhm=np.radians(30)) * [[1], [1], [-1]])
assert [dict(header)[key] for key in ('COORDSYS', 'TUNIT1', 'POLCCONV')] == ['C', 'K', 'IAU']"
    ));
    folder.refuses("smooth hp.fits -o out.fits", "no beam is given");
    assert!(folder.run("smooth hp.fits -fw 60 -o out.fits").stderr.contains("the beam is still"));
}

#[test]
fn smooth_with_three_steps_is_healpys() {
    let Some(folder) = with_a_sky() else { return };
    folder.run("smooth holed.fits -fw 300 -iter 3 -o out.fits -double");
    folder
        .python(&format!("{COMPARE}same(hp.smoothing(hp.read_map('holed.fits'), np.radians(5)))"));
}

#[test]
fn the_sizes_that_are_named_work() {
    let Some(folder) = with_a_sky() else { return };
    assert!(
        folder
            .run("info hp.fits")
            .stdout
            .contains("16 for an exact analysis, and up to 23 with -iter")
    );
    folder.run("polalm hp.fits -lmax 16 -o out.fits");
    folder.run("polalm hp.fits -lmax 23 -iter 3 -o out.fits");
    folder.refuses("polalm hp.fits -lmax 24 -o out.fits", "nside >= 12");
    folder.run("polmap -a alm.fits -nside 12 -o finer.fits");
    folder.run("polalm finer.fits -lmax 24 -o out.fits");
}
