use super::skies::*;
use glesp::geometry::frames::{Frame, Rotation};
use glesp::ops::pixel::patch::Patch;
use glesp::ops::pixel::reorient::Motion;
use glesp::ops::pixel::sample::{Sampler, Sampling};
use glesp::ops::pixel::sources::{Ellipse, Profile, Source};
use glesp::ops::pixel::statistics::statistics;
use glesp::sky::UNSEEN;
use glesp::threads::Threads;
use glesp::{Fields, Grid, GridKind, Map};
use std::f64::consts::{FRAC_PI_2, LN_2, PI};

/// Linear interpolation over h errs by h²/8 times the second derivative along each axis: up to 3e-3
/// for these grids and this sky. A polar ring of few pixels adds the sag of its chords.
fn interpolation_error(grid: &Grid) -> f64 {
    let polar = grid.rings()[0];
    3e-3 + polar.sin_theta * (1.0 - (PI / polar.count as f64).cos())
}

fn moved(maps: &Fields<Map>, motion: Motion) -> Fields<Map> {
    motion.apply(&Sampler::of(maps, Sampling::Bilinear).unwrap(), &Threads::new(2)).unwrap()
}

#[test]
fn interpolation_follows_the_tensor_over_the_poles() {
    for grid in regular_grids() {
        let maps = SKY.on(&grid);
        let sampler = Sampler::of(&maps, Sampling::Bilinear).unwrap();
        for theta in [0.0, 1e-9, 0.01, 0.045, 0.08, 1.0, FRAC_PI_2, PI - 0.05, PI - 0.02, PI] {
            for phi in [-1.0, 0.0, 0.3, 2.5, 6.25] {
                let found = sampler.at(theta, phi).unwrap();
                for (found, expected) in found.into_iter().zip(SKY.at(theta, phi)) {
                    assert_near(found, expected, interpolation_error(&grid));
                }
            }
        }
    }
}

#[test]
fn maps_are_sampled_onto_every_other_grid() {
    let sample = |from: &Grid, to: &Grid, sampling, threads| {
        Sampler::of(&SKY.on(from), sampling).unwrap().resample(to, &Threads::new(threads)).unwrap()
    };
    for (from, to) in regular_grids().iter().zip(all_grids().iter().rev()) {
        assert_same_maps(
            &sample(from, to, Sampling::Bilinear, 2),
            &SKY.on(to),
            interpolation_error(from),
        );
        assert_same_maps(&sample(from, to, Sampling::Nearest, 2), &SKY.on(to), 0.08);
    }
    for grid in all_grids() {
        assert_same_maps(&sample(&grid, &grid, Sampling::Bilinear, 1), &SKY.on(&grid), 0.0);
    }
    let (coarse, fine) = (evenly_spaced(201), gauss(GridKind::A, 150));
    let on_three_threads = sample(&coarse, &fine, Sampling::Bilinear, 3);
    assert_same_maps(&on_three_threads, &SKY.on(&fine), 0.02);
    assert!(on_three_threads == sample(&coarse, &fine, Sampling::Bilinear, 1));
}

#[test]
fn missing_pixels_neither_spread_nor_leak() {
    let grid = Grid::gauss(GridKind::N, 1, 4, 0).unwrap();
    let values = [1.0, UNSEEN, 3.0, f64::NAN];
    let sampler = Sampler::new(&grid, Fields::temperature(&values), Sampling::Bilinear).unwrap();
    let at = |degrees: f64| sampler.at(FRAC_PI_2, degrees.to_radians()).unwrap().t.unwrap();
    assert_eq!([at(0.0), at(40.0), at(50.0), at(180.0)], [1.0, 1.0, UNSEEN, 3.0]);
    assert!(at(260.0).is_nan());
}

#[test]
fn reflections_mirror_the_vector() {
    let [x, y, z] = SKY.0;
    for grid in all_grids() {
        for (motion, vector) in [
            (Motion::MirrorEastWest, [x, -y, z]),
            (Motion::MirrorNorthSouth, [x, y, -z]),
            (Motion::MirrorInCentre, [-x, -y, -z]),
            (Motion::MirrorInAxis, [-x, -y, z]),
        ] {
            // Half a turn takes the pixels of a ring of an odd number between its pixels.
            let between = grid.kind() == Some(GridKind::A) && vector[0] != x;
            let tolerance = if between { interpolation_error(&grid) } else { 1e-14 };
            assert_same_maps(
                &moved(&SKY.on(&grid), motion),
                &VectorSky(vector).on(&grid),
                tolerance,
            );
        }
    }
}

#[test]
fn rotations_turn_the_vector() {
    let [x, y, z] = SKY.0;
    let quarter_about_y = Rotation::from_euler(0.0, FRAC_PI_2, 0.0).unwrap();
    let any = Rotation::from_euler(0.3, 1.1, -2.0).unwrap();
    for grid in regular_grids() {
        for (rotation, vector) in [(quarter_about_y, [z, y, -x]), (any, any.apply_to_vector(SKY.0))]
        {
            let found = moved(&SKY.on(&grid), Motion::Rotate(rotation));
            assert_same_maps(&found, &VectorSky(vector).on(&grid), interpolation_error(&grid));
        }
    }
}

/// Near a patch's centre c, sticks along a vector at right angles to c all lie the same way in the
/// image, however the map's own axes turn there.
#[test]
fn a_patch_has_q_and_u_in_its_own_axes() {
    let grid = gauss(GridKind::A, 120);
    let to_galactic = Rotation::between(Frame::Equatorial, Frame::Galactic);
    for (ra, dec) in [(192.9_f64, 27.0_f64), (10.0, -40.0), (70.0, 90.0)] {
        let (theta, phi) = ((90.0 - dec).to_radians(), ra.to_radians());
        let (south, east) = (unit(theta + FRAC_PI_2, phi), [-phi.sin(), phi.cos(), 0.0]);
        let angle = 0.4_f64;
        let vector = [0, 1, 2].map(|i| angle.cos() * south[i] + angle.sin() * east[i]);
        let maps = VectorSky(to_galactic.apply_to_vector(vector)).on(&grid);
        let patch = Patch::new(Frame::Equatorial, phi, dec.to_radians(), 0.1, 9).unwrap();
        let sampler = Sampler::of(&maps, Sampling::Bilinear).unwrap();
        let [q, u] = patch.cut(&sampler, Frame::Galactic, &Threads::new(1)).unwrap().pol.unwrap();
        q.iter().zip(u).for_each(|(&q, u)| assert_near(u.atan2(q) / 2.0, angle, 2e-3));
    }
}

#[test]
fn ellipses_have_their_area_flux_and_direction() {
    let grid = gauss(GridKind::A, 400);
    let draw = |source: Source| {
        let mut values = vec![0.0; grid.npix()];
        source.add_to(&grid, &mut values).unwrap();
        Fields::temperature(Map::new(&grid, values).unwrap())
    };
    for (theta, profile, flux) in [
        (1.2, Profile::Flat, 1.0),
        (0.03, Profile::Flat, 1.0),
        (1.2, Profile::Gaussian, 1.0 / LN_2),
    ] {
        let ellipse = Ellipse { minor: 0.1, major: 0.3, angle: 0.5, profile };
        let map = draw(Source { theta, phi: 0.01, amplitude: 2.0, ellipse }).t.unwrap();
        let found = statistics(&grid, map.values(), None).unwrap();
        assert_near(found.mean * found.area / (2.0 * PI * 0.05 * 0.15), flux, 0.02);
    }
    let ellipse = Ellipse { minor: 0.05, major: 0.3, angle: PI / 4.0, profile: Profile::Flat };
    let maps = draw(Source { theta: FRAC_PI_2, phi: 0.0, amplitude: 1.0, ellipse });
    let sampler = Sampler::of(&maps, Sampling::Nearest).unwrap();
    let at = |north: f64, east: f64| sampler.at(FRAC_PI_2 - north, east).unwrap().t.unwrap();
    assert_eq!(
        [at(0.09, 0.09), at(-0.09, -0.09), at(0.09, -0.09), at(0.12, 0.12)],
        [1., 1., 0., 0.]
    );

    let ellipse = Ellipse { minor: 1e-5, major: 2e-5, ..ellipse };
    let tiny = draw(Source { theta: 1.0, phi: 1.0, amplitude: 3.0, ellipse });
    assert!(tiny == draw(Source::point(1.0, 1.0, 3.0)));
    assert_eq!(tiny.t.unwrap().values().iter().sum::<f64>(), 3.0);
}
