//! HEALPix map files.

use super::support::*;
use glesp::io::*;
use glesp::sky::{UNSEEN, is_missing};
use glesp::{Fields, Grid, HealpixOrder, Map};

fn sky(nside: usize) -> Fields<Map> {
    sample_maps(&Grid::healpix(nside, HealpixOrder::Ring).unwrap())
}

#[test]
fn polarized_maps_read_as_cosmo_in_ring_order() {
    for (form, nside) in [
        ("ring.fits", 4),
        ("packed.fits.gz", 4),
        ("integers.fits", 4),
        ("iau.fits", 4),
        ("shuffled.fits", 4),
        ("nested1.fits", 1),
        ("nested2.fits", 2),
        ("nested64.fits", 64),
        ("long_rows.fits.gz", 64),
        ("short_rows.fits.gz", 64),
    ] {
        assert!(read_maps(foreign!(format!("healpix_{form}"))).unwrap().0 == sky(nside), "{form}");
    }
}

#[test]
fn temperature_maps_read_in_every_form() {
    let forms = "no_nside one_row hits other_types unsigned16 unsigned32 unsigned64";
    for (form, nside) in forms.split(' ').map(|form| (form, 4)).chain([("nside6", 6)]) {
        let (maps, _) = read_maps(foreign!(format!("healpix_{form}.fits"))).unwrap();
        assert_eq!(maps, temperature(sky(nside)), "{form}");
    }
}

#[test]
fn a_partial_sky_is_unseen_elsewhere() {
    let mut expected = sky(4);
    for map in expected.iter_mut() {
        map.values_mut().chunks_mut(3).for_each(|three| three[1..].fill(UNSEEN));
    }
    for form in ["partial", "partial_nested", "cut_sky"] {
        let (maps, _) = read_maps(foreign!(format!("healpix_{form}.fits"))).unwrap();
        assert_eq!(maps, expected, "{form}");
    }
    refusal(read_maps::<f64>(foreign!("healpix_outside.fits")), "a pixel number is 192");
}

#[test]
fn scaling_applies_and_null_values_become_nan() {
    for form in ["scaled", "bad_data"] {
        let (maps, _) = read_maps::<f64>(foreign!(format!("healpix_{form}.fits"))).unwrap();
        let mut values = maps.t.unwrap().into_values();
        assert!(std::mem::replace(&mut values[4], 5.0).is_nan(), "{form}");
        assert_eq!(values, sky(4).t.unwrap().values(), "{form}");
    }
}

#[test]
fn an_unknown_sign_convention_is_refused() {
    refusal(read_maps::<f64>(foreign!("healpix_other_sign.fits")), "POLCCONV is 'WMAP'");
}

#[test]
fn the_probe_gives_the_files_own_order() {
    let Content::Maps { grid, .. } = probe(foreign!("healpix_nested2.fits")).unwrap() else {
        panic!("not a map");
    };
    assert_eq!(grid.healpix_layout(), Some((2, HealpixOrder::Nested)));
}

#[test]
fn real_maps_have_their_known_content() {
    let (maps, found) = read_maps::<f32>(real!("healpix/map.fits")).unwrap();
    assert_eq!(maps.pol.unwrap()[1].grid().healpix_layout(), Some((128, HealpixOrder::Ring)));
    assert_eq!((found.unit.as_deref(), found.convention), (Some("uK"), Some(Convention::Cosmo)));

    let mask = read_maps::<f64>(real!("wmap/mask.fits")).unwrap().0.t.unwrap();
    assert_eq!(mask.values().iter().filter(|&&value| value != 0.0).count(), 7602);
    let masked = read_maps::<f64>(real!("wmap/w_iqu_unseen.fits")).unwrap().0.t.unwrap();
    assert!(masked.values().iter().zip(mask.values()).all(|(&t, &m)| is_missing(t) == (m == 0.0)));
}

#[test]
fn a_wrong_kind_of_file_is_named() {
    let (alm, cl) = (real!("healpix/alm.fits"), real!("healpix/cl_out.fits"));
    refusal(read_maps::<f64>(&alm), "alm.fits: holds coefficients, not a map");
    refusal(read_maps::<f64>(&cl), "holds a spectrum");
    refusal(read_maps::<f64>(real!("glesp/map.gif")), "not a FITS file");
    refusal(read_coefficients(real!("healpix/map.fits")), "holds a HEALPix map, not coefficients");
    refusal(read_coefficients(real!("glesp/map.fit")), "holds a GLESP map");
    refusal(read_image(&alm), "not an image");
    let options = SpectrumOptions::default();
    refusal(read_spectra(&alm, &options), "holds coefficients, not a spectrum");
    refusal(read_spectra(real!("healpix/pixel_window_n0128.fits"), &options), "window");
}
