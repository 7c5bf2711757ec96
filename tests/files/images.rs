//! FITS images, and beams and windows.

use super::support::*;
use crate::common::program::Folder;
use glesp::Fields;
use glesp::io::*;

#[test]
fn an_image_is_scaled_and_keeps_its_other_cards() {
    let image = read_image(foreign!("image_scaled.fits")).unwrap();
    assert_eq!((image.width, image.height), (3, 2));
    assert_eq!(format!("{:?}", image.values), "[10.5, 11.0, 11.5, 12.0, NaN, 13.0]");
    assert_eq!(image.cards, [Card::new("CTYPE1", "GLON-TAN"), Card::new("CDELT1", -0.25)]);
}

#[test]
fn a_card_that_would_spoil_the_header_is_refused() {
    let folder = Folder::new();
    for card in [
        Card::new("END", true),
        Card::new("NAXIS1", 5),
        Card::new("lower", true),
        Card::new("TOOLONGKEY", true),
        Card::new("CRVAL1", f64::NAN),
    ] {
        let image = Image { width: 1, height: 1, values: vec![0.0], cards: vec![card.clone()] };
        refusal(write_image(folder.path("image"), &image, Precision::Single), &card.key);
        assert!(!folder.path("image").exists());
    }
}

#[test]
fn the_real_beam_is_a_gaussian_with_the_spin_factor() {
    let beam = read_window(real!("healpix/gaussbeam_10arcmin_lmax512_pol.fits")).unwrap();
    let variance = (10.0f64 / 60.0).to_radians().powi(2) / (8.0 * 2f64.ln());
    for (factors, spin) in beam.into_iter().zip([0.0, 2.0, 2.0]) {
        assert_eq!(factors.len(), 513);
        let expected = (variance * (spin - 500.0 * 501.0 / 2.0)).exp();
        // The file is 3e-9 off the formula in every field. The spin factor is 3e-6.
        assert!((factors[500] / expected - 1.0).abs() < 1e-8);
    }
}

#[test]
fn a_pixel_window_serves_both_e_and_b() {
    let window = read_window(real!("healpix/pixel_window_n0128.fits")).unwrap();
    let (t, [e, b]) = (window.t.unwrap(), window.pol.unwrap());
    assert!((t[0] - 1.0).abs() < 1e-9 && e[0] == 0.0 && (e[2] - 1.0).abs() < 1e-4);
    assert_eq!((t.len(), e), (513, b));
}

#[test]
fn beams_as_text() {
    let folder = Folder::new();
    let read = |text: &str| {
        folder.write("beam", text);
        read_window(folder.path("beam"))
    };
    let t = vec![1.0, 1.0, 0.5, 0.25];
    for text in ["1\n1\n.5\n.25", "3 .25\n2 .5", "# l B_l error\n2 .5 9\n3 .25 9"] {
        assert_eq!(read(text).unwrap(), Fields::temperature(t.clone()), "{text}");
    }
    let all = Fields::all(t, vec![1.0, 1.0, 0.4, 0.2], vec![1.0, 1.0, 0.3, 0.1]);
    assert_eq!(read("l,B,T,E\n2,.3,.5,.4\n3,.1,.25,.2").unwrap(), all);
    refusal(read("2 .5 .4\n3 .25 .2"), "a header such as");
    refusal(read("l,B_l\n2,\n3,"), "line 2: field 2 is missing");
    refusal(read("l\n2\n3"), "line 2: 1 column(s)");
    refusal(read("2 .5\n4 .25"), "needs every l");
}
