//! Gauss nodes and the counts of grids N, A and S.

use super::support::KINDS;
use glesp::{Grid, GridKind};

#[test]
fn gauss_rules_are_symmetric_increasing_and_integrate_exp() {
    for n in (1..=40).chain([1033, 4097, 16385, 65536]) {
        let grid = Grid::gauss(GridKind::N, n, 1, 0).unwrap();
        let rings = grid.rings();
        assert!(rings.windows(2).all(|pair| pair[0].cos_theta < pair[1].cos_theta));
        for (ring, mirror) in rings.iter().zip(rings.iter().rev()) {
            assert_eq!((ring.cos_theta, ring.weight), (-mirror.cos_theta, mirror.weight));
        }
        let integral = |function: fn(f64) -> f64| {
            let part = |rings: &[glesp::Ring]| {
                rings.iter().map(|r| r.weight * function(r.cos_theta)).sum::<f64>()
            };
            rings.chunks(256).map(part).sum::<f64>()
        };
        assert!((integral(|_| 1.0) - 2.0).abs() < 3e-15, "n = {n}");
        assert!(n < 8 || (integral(f64::exp) - 2.0 * 1f64.sinh()).abs() < 3e-15, "n = {n}");
    }
}

#[test]
fn counts_follow_their_formulas() {
    let counts = |kind, nmin| {
        Grid::gauss(kind, 13, 26, nmin)
            .unwrap()
            .rings()
            .iter()
            .map(|ring| ring.count)
            .collect::<Vec<_>>()
    };
    assert_eq!(counts(GridKind::N, 0), [26; 13]);
    assert_eq!(counts(GridKind::A, 1), [5, 10, 16, 20, 23, 25, 26, 25, 23, 20, 16, 10, 5]);
    assert_eq!(counts(GridKind::A, 0)[..2], [9, 10]);
    assert_eq!(counts(GridKind::S, 0), [10, 14, 18, 22, 26, 26, 26, 26, 26, 22, 18, 14, 10]);
}

#[test]
fn rings_rounded_to_float32_go_back_to_the_nodes() {
    for (kind, nx) in KINDS.into_iter().zip([101, 2000, 20001]) {
        let grid = Grid::gauss(kind, nx, 2 * nx, 0).unwrap();
        let (x, counts): (Vec<f64>, Vec<usize>) =
            grid.rings().iter().map(|ring| (f64::from(ring.cos_theta as f32), ring.count)).unzip();
        let read = Grid::from_rings(&x, &counts).unwrap();
        assert!(read == grid && read.kind() == Some(kind), "{grid}");
    }
}

#[test]
fn bad_rings_are_named() {
    let message =
        |x: &[f64], counts: &[usize]| Grid::from_rings(x, counts).unwrap_err().to_string();
    assert!(message(&[], &[]).contains("nx is 0"));
    assert!(message(&[0.5, -0.5], &[4, 4]).contains("increase"));
    assert!(message(&[0.0, f64::NAN], &[4, 4]).contains("ring 2 of 2: x is NaN"));
    assert!(message(&[0.0], &[0]).contains("nphi is 0"));
    assert!(message(&[0.0], &[4, 4]).contains("2 pixel counts"));
}
