use glesp::geometry::frames::{Frame, Rotation};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

fn convert(from: Frame, to: Frame, longitude: f64, latitude: f64) -> (f64, f64) {
    let (theta, phi) =
        Rotation::between(from, to).apply((90.0 - latitude).to_radians(), longitude.to_radians());
    (phi.to_degrees(), 90.0 - theta.to_degrees())
}

fn distance(a: &Rotation, b: &Rotation) -> f64 {
    let (a, b) = (a.matrix(), b.matrix());
    a.as_flattened().iter().zip(b.as_flattened()).map(|(a, b)| (a - b).abs()).sum()
}

#[test]
fn known_directions_land_where_the_catalogues_have_them() {
    use Frame::{Ecliptic, Equatorial, Galactic};
    for (found, expected) in [
        (convert(Galactic, Equatorial, 0.0, 90.0), (192.85948, 27.12825)),
        (convert(Galactic, Equatorial, 0.0, 0.0), (266.40499, -28.93617)),
        (convert(Ecliptic, Equatorial, 0.0, 90.0), (270.0, 66.56071)),
        (convert(Ecliptic, Galactic, 0.0, 90.0), (96.38398, 29.81144)),
    ] {
        let error = (found.0 - expected.0).hypot(found.1 - expected.1);
        assert!(error < 3e-5, "{found:?}, not {expected:?}");
    }
}

#[test]
fn euler_angles_give_the_rotation_back_also_at_the_poles() {
    let there = Rotation::from_euler(0.4, 1.0, 2.0).unwrap();
    for theta in [0.0, 1e-15, 1e-9, 0.7, -0.7, FRAC_PI_2, PI - 1e-9, PI, 4.0] {
        let exact = Rotation::from_euler(-2.5, theta, 0.9).unwrap();
        for rotation in [exact, exact.then(&there).then(&there.inverse())] {
            let [psi, theta, phi] = rotation.euler();
            assert!((0.0..=PI).contains(&theta));
            assert!(distance(&rotation, &Rotation::from_euler(psi, theta, phi).unwrap()) < 4e-15);
        }
    }
}

#[test]
fn longitudes_stay_below_a_full_turn() {
    assert!((0.0..TAU).contains(&Rotation::IDENTITY.apply(1.0, -1e-17).1));
}

#[test]
fn bad_angles_and_frames_are_named() {
    assert!(Rotation::from_euler(0.0, f64::NAN, 0.0).unwrap_err().to_string().contains("theta"));
    assert!("fk4".parse::<Frame>().unwrap_err().to_string().contains("fk4"));
    for frame in [Frame::Galactic, Frame::Equatorial, Frame::Ecliptic] {
        assert_eq!(frame.letter().to_string().parse(), Ok(frame));
        assert_eq!(frame.to_string().parse(), Ok(frame));
    }
}
