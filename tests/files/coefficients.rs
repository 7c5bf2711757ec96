//! Coefficient files.

use super::support::*;
use crate::common::program::Folder;
use glesp::io::*;
use glesp::{Complex32, Complex64, Fields, Order};

#[test]
fn the_originals_file_is_written_back_byte_for_byte() {
    let (original, folder) = (real!("glesp/alm.fit"), Folder::new());
    let (fields, found) = read_coefficients(&original).unwrap();
    assert_eq!((fields.t.as_ref().unwrap().lmax(), &found), (785, &Metadata::default()));
    write_coefficients(folder.path("copy"), &fields, &found).unwrap();
    assert!(folder.bytes("copy") == std::fs::read(original).unwrap());
}

#[test]
fn healpixs_file_has_its_known_values() {
    let (fields, found) = read_coefficients(real!("healpix/alm.fits")).unwrap();
    let (t, [e, b]) = (fields.t.unwrap(), fields.pol.unwrap());
    assert_eq!((t.lmax(), found.unit.as_deref()), (256, Some("uK")));
    assert!((t[(2, 0)] + 70.333_549_5).norm() < 1e-7);
    assert!((e[(2, 2)] - Complex64::new(-0.274_143_73, -0.532_379_39)).norm() < 1e-8);
    assert!(b.values().iter().all(|&value| value == Complex64::ZERO));
}

#[test]
fn order_types_names_and_keywords_do_not_matter() {
    assert_eq!(read_coefficients(foreign!("alm_healpy.fits")).unwrap().0, sample_coefficients(6));
    let forms = "IEE JDD KED DDD errors reversed ascii l_m wrong_lmax".split(' ');
    for name in forms.map(|form| format!("alm_{form}.fits")).chain(["alm_renamed.fits.gz".into()]) {
        let (fields, _) = read_coefficients(foreign!(&name)).unwrap();
        assert_eq!(fields, temperature(sample_coefficients(6)), "{name}");
    }
}

#[test]
fn missing_rows_are_zero() {
    let read = |path| read_coefficients(path).unwrap().0.t.unwrap();
    let (low_m, even_l) = (read(foreign!("alm_mmax2.fits")), read(foreign!("alm_missing.fits")));
    for (l, m) in (0..=6).flat_map(|l| (0..=l).map(move |m| (l, m))) {
        let expected = |is_there| if is_there { coefficient(0, l, m) } else { Complex64::ZERO };
        assert_eq!([low_m[(l, m)], even_l[(l, m)]], [m <= 2, l % 2 == 0].map(expected));
    }
}

#[test]
fn rows_that_would_be_lost_are_refused() {
    for (form, cause) in [
        ("twice", "row 3: the coefficient l = 3, m = 0 is given twice"),
        ("negative_m", "row 2: the index 2 is not"),
        ("two", "has 2 extensions"),
        ("stray", "l is 9, but the header gives lmax = 6"),
    ] {
        refusal(read_coefficients(foreign!(format!("alm_{form}.fits"))), cause);
    }
}

#[test]
fn the_callers_array_is_cut_or_padded_in_its_own_order() {
    let folder = Folder::new();
    write_coefficients(folder.path("alm"), &sample_coefficients(2), &double()).unwrap();
    let content = probe(folder.path("alm")).unwrap();
    assert!(
        matches!(content, Content::Coefficients { lmax: 2, fields, .. } if fields.pol.is_some())
    );

    let mut file = CoefficientFile::open(folder.path("alm")).unwrap();
    let mut real_parts = |lmax, count| {
        let mut values = vec![Complex32::new(f32::NAN, 0.0); count];
        file.read_into(lmax, Order::Healpix, Fields::temperature(&mut values[..]))?;
        Ok(values.iter().map(|value| value.re).collect::<Vec<_>>())
    };
    assert_eq!(real_parts(1, 3).unwrap(), [0.5, 1.5, 1.5]);
    assert_eq!(real_parts(3, 10).unwrap(), [0.5, 1.5, 2.5, 0.0, 1.5, 2.5, 0.0, 2.5, 0.0, 0.0]);
    refusal(real_parts(3, 9), "9 values, but 10");
}

#[test]
fn an_lmax_beyond_the_32_bit_index_is_refused() {
    let (folder, none) = (Folder::new(), Fields::temperature(&[Complex32::ZERO; 0][..]));
    let write =
        |lmax| write_coefficient_slices(folder.path("alm"), lmax, Order::Glesp, none, &double());
    refusal(write(46_339), "but 1073720970 are needed");
    refusal(write(46_340), "32-bit index");
    refusal(write(65_537), "lmax is 65537");
}
