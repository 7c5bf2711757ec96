use crate::common;
use glesp::geometry::frames::{Frame, Rotation};
use glesp::ops::harmonic::rotation::rotate;
use glesp::threads::Threads;
use glesp::{Alm, Complex64, ErrorKind, Fields, Grid, Order, Plan};
use std::f64::consts::PI;

const EULER: [f64; 3] = [0.3, 1.1, -2.2];

fn general() -> Rotation {
    Rotation::from_euler(EULER[0], EULER[1], EULER[2]).unwrap()
}

fn noise(lmax: usize, seed: u64) -> Alm {
    let mut state = seed;
    let mut next = || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 11) as f64 / (1u64 << 52) as f64 - 1.0
    };
    let mut alm = Alm::zeros(lmax).unwrap();
    alm.values_mut().fill_with(|| Complex64::new(next(), next()));
    (0..=lmax).for_each(|l| alm[(l, 0)].im = 0.0);
    alm
}

fn sky(lmax: usize) -> Fields<Alm> {
    Fields::all(1, 2, 3).map(|seed| noise(lmax, seed))
}

fn rotated(sky: &Fields<Alm>, rotation: &Rotation, threads: usize) -> Fields<Alm> {
    let mut sky = sky.clone();
    rotate(&mut sky, rotation, &Threads::new(threads)).unwrap();
    sky
}

fn values(sky: &Fields<Alm>) -> Vec<Complex64> {
    sky.iter().flat_map(Alm::values).copied().collect()
}

fn assert_close(found: &[Complex64], expected: &[Complex64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    for (at, (found, expected)) in found.iter().zip(expected).enumerate() {
        assert!((found - expected).norm() < tolerance, "{found}, not {expected}, at {at}");
    }
}

/// The fields in one direction: the sky is turned about z, and summed on a ring of one pixel.
fn value_at(sky: &Fields<Alm>, (theta, phi): (f64, f64)) -> Vec<f64> {
    let (mut sky, lmax) = (sky.clone(), sky.iter().next().unwrap().lmax());
    for alm in sky.iter_mut() {
        for l in 0..=lmax {
            (0..=l).for_each(|m| alm[(l, m)] *= Complex64::cis(m as f64 * phi));
        }
    }
    let grid = Grid::from_rings(&[theta.cos()], &[1]).unwrap();
    let plan = Plan::new(&grid, lmax, Order::Glesp, 1).unwrap();
    let mut pixels = sky.shape().map(|()| [0.0]);
    plan.synthesize(sky.as_ref().map(Alm::values), pixels.as_mut().map(|p| &mut p[..])).unwrap();
    pixels.into_iter().flatten().collect()
}

#[test]
fn t_moves_with_the_directions_and_q_and_u_turn() {
    let sky = sky(24);
    for [psi, theta, phi] in [EULER, [0.5, 0.0, 0.2], [0.5, PI, 0.2], [0.0, 1e-9, 0.0]] {
        let rotation = Rotation::from_euler(psi, theta, phi).unwrap();
        let turned = rotated(&sky, &rotation, 1);
        for (theta, phi) in [(0.4, 0.1), (1.3, 4.0), (2.6, 2.2)] {
            let before = value_at(&sky, (theta, phi));
            let after = value_at(&turned, rotation.apply(theta, phi));
            let turn = Complex64::cis(2.0 * rotation.polarization_turn(theta, phi));
            assert_close(
                &[after[0].into(), Complex64::new(after[1], after[2])],
                &[before[0].into(), Complex64::new(before[1], before[2]) * turn],
                2e-12,
            );
        }
    }
}

#[test]
fn a_spot_at_the_galactic_pole_lands_in_coma_berenices() {
    let lmax = 60;
    let mut spot = Alm::zeros(lmax).unwrap();
    (0..=lmax).for_each(|l| spot[(l, 0)].re = (2.0 * l as f64 + 1.0).sqrt());
    let rotation = Rotation::between(Frame::Galactic, Frame::Equatorial);
    let spot = rotated(&Fields::temperature(spot), &rotation, 1);
    let found = value_at(&spot, ((90.0 - 27.128f64).to_radians(), 192.859f64.to_radians()))[0];
    let peak = ((lmax + 1) * (lmax + 1)) as f64 / (4.0 * PI).sqrt();
    assert!((found / peak - 1.0).abs() < 1e-7, "{found} of {peak}");
}

#[test]
fn pure_e_stays_pure_e() {
    let sky = Fields::polarization(noise(40, 1), Alm::zeros(40).unwrap());
    let [e, b] = rotated(&sky, &general(), 1).pol.unwrap();
    assert_eq!(b, Alm::zeros(40).unwrap());
    let alone = rotated(&Fields::temperature(noise(40, 1)), &general(), 1);
    assert_close(e.values(), &values(&alone), 1e-14);
}

#[test]
fn healpy_agrees_at_lmax_256() {
    const SCRIPT: &str = "
import sys, healpy, numpy
l, m = numpy.tril_indices(257)
order = healpy.Alm.getidx(256, l, m)
alm = numpy.empty((3, l.size), complex)
alm[:, order] = numpy.fromfile(sys.argv[1], complex).reshape(3, -1)
healpy.rotate_alm(alm, *map(float, sys.argv[2:]))
alm[:, order].tofile(sys.argv[1])";
    let Some(mut python) = common::python() else { return };
    let (sky, file) = (sky(256), tempfile::NamedTempFile::new().unwrap());
    std::fs::write(&file, bytemuck::cast_slice(&values(&sky))).unwrap();
    python.args(["-c", SCRIPT]).arg(file.path()).args(EULER.map(|angle| angle.to_string()));
    assert!(python.status().unwrap().success());
    let expected: Vec<Complex64> = bytemuck::pod_collect_to_vec(&std::fs::read(&file).unwrap());
    assert_close(&values(&rotated(&sky, &general(), 2)), &expected, 1e-12);
}

#[test]
fn the_thread_count_changes_no_bit() {
    let sky = sky(150);
    let alone = rotated(&sky, &general(), 1);
    assert!([2, 7].iter().all(|&threads| rotated(&sky, &general(), threads) == alone));
}

#[test]
fn every_small_size_comes_back() {
    for lmax in 0..6 {
        let back = rotated(&rotated(&sky(lmax), &general(), 2), &general().inverse(), 2);
        assert_close(&values(&back), &values(&sky(lmax)), 1e-14);
    }
    assert_eq!(rotated(&sky(9), &Rotation::IDENTITY, 1), sky(9));
}

#[test]
fn bad_input_is_named_and_left_alone() {
    let mut uneven = Fields::all(noise(4, 1), noise(4, 2), noise(5, 3));
    let error = rotate(&mut uneven, &general(), &Threads::new(1)).unwrap_err();
    assert_eq!(error.to_string(), "one field has lmax 4, and another 5");

    let mut spoiled = sky(4);
    spoiled.pol.as_mut().unwrap()[0][(3, 2)].im = f64::INFINITY;
    let before = spoiled.clone();
    let error = rotate(&mut spoiled, &general(), &Threads::new(1)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::BadValue);
    assert!(error.to_string().contains("E(3, 2)"), "{error}");
    assert_eq!(spoiled, before);
}
