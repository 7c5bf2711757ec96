use super::skies::{assert_near, assert_refused};
use glesp::geometry::angle::AngleUnit::{Arcminutes, Degrees, Hours, Radians};
use glesp::geometry::angle::{parse_angle, parse_latitude};
use glesp::geometry::zone::Zone;
use proptest::prelude::*;

#[test]
fn every_spelling_gives_its_degrees() {
    for (text, bare, degrees) in [
        ("30d", Hours, 30.0),
        ("-5.0d", Radians, -5.0),
        ("+.5D", Degrees, 0.5),
        ("20.d", Degrees, 20.0),
        (" 12 deg ", Radians, 12.0),
        ("1e-05d", Degrees, 1e-5),
        ("1.5D+01", Degrees, 15.0),
        ("1.5D+01d", Hours, 15.0),
        ("2", Hours, 30.0),
        ("2", Degrees, 2.0),
        ("90", Arcminutes, 1.5),
        ("1", Radians, 57.29577951308232),
        ("1rad", Degrees, 57.29577951308232),
        ("2h", Degrees, 30.0),
        ("30'", Degrees, 0.5),
        ("36arcsec", Degrees, 0.01),
        ("12:30:36", Hours, 187.65),
        ("12:30:36", Degrees, 12.51),
        ("12:30:36", Radians, 12.51),
        ("12:30:36d", Hours, 12.51),
        ("12:30:36h", Degrees, 187.65),
        ("-00:30:00", Degrees, -0.5),
        ("\u{2212}0:30", Degrees, -0.5),
        ("1:59:60.0", Degrees, 2.0),
        ("12h30m36s", Degrees, 187.65),
        ("-12d30m", Hours, -12.5),
        ("12°30'36\"", Hours, 12.51),
    ] {
        assert_near(parse_angle(text, bare).expect(text).to_degrees(), degrees, 1e-12);
    }
}

#[test]
fn a_malformed_angle_is_named() {
    for text in ["", "d", "abc", "10x", "nan", "inf", "--5", "1:-2:3", "1:2:3:4", "1::3", "30d15"] {
        assert_refused(parse_angle(text, Degrees), &format!("'{text}' is not an angle"));
    }
    assert_refused(parse_angle("1:61:00", Degrees), "up to 60");
    assert_refused(parse_angle("1e999d", Degrees), "too large");
    assert_refused(parse_latitude("91d"), "from -90 to 90");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(3000)
    })]

    #[test]
    fn any_text_gives_a_finite_angle_or_an_error(text in "[-+0-9.:,edhmsrİ°'\" \u{2212}]{0,12}") {
        if let Ok(angle) = parse_angle(&text, Hours) {
            prop_assert!(angle.is_finite());
        }
        if let Err(error) = text.parse::<Zone>() {
            prop_assert!(error.to_string().contains(&text));
        }
    }
}
