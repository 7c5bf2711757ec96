//! An angle that is accepted is finite, and is read back from its own digits.
#![no_main]

use glesp::geometry::angle::AngleUnit::{Arcminutes, Degrees, Hours, Radians};
use glesp::geometry::angle::{parse_angle, parse_latitude};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for unit in [Degrees, Hours, Radians, Arcminutes] {
        if let Ok(angle) = parse_angle(text, unit) {
            assert!(angle.is_finite());
            assert_eq!(parse_angle(&format!("{angle:e}rad"), unit), Ok(angle));
        }
    }
    if let Ok(latitude) = parse_latitude(text) {
        assert!(latitude.abs() <= std::f64::consts::FRAC_PI_2);
    }
});
