//! Comparisons with ducc0, healpy and mpmath.

use super::support::*;
use crate::common::{kept, python};
use glesp::{Complex64, Fields, Grid, GridKind, HealpixOrder, Order, Plan};
use std::fs;
use std::io::Write;
use std::process::Stdio;

/// Runs a function of references.py on doubles, and returns its doubles.
pub fn reference(function: &str, input: &[f64]) -> Option<Vec<f64>> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/transform/references.py");
    let mut child = python()?
        .args([script, function])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(bytemuck::cast_slice(input)).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "references.py {function} failed");
    Some(bytemuck::pod_collect_to_vec(&output.stdout))
}

/// The same for mpmath, which is slow, and which each instruction set asks the same.
fn kept_reference(function: &str, input: &[f64]) -> Option<Vec<f64>> {
    python()?;
    let key = (include_str!("references.py"), function, bytemuck::cast_slice::<_, u8>(input));
    let folder = kept("mpmath", key, |folder| {
        let values = reference(function, input).unwrap();
        fs::write(folder.join("values"), bytemuck::cast_slice(&values)).unwrap();
    });
    Some(bytemuck::pod_collect_to_vec(&fs::read(folder.join("values")).unwrap()))
}

pub fn flattened(sky: &Sky) -> impl Iterator<Item = f64> {
    sky.iter().flatten().flat_map(|value| [value.re, value.im])
}

#[test]
fn synthesis_agrees_with_ducc0() {
    for (kind, lmax) in KINDS.into_iter().flat_map(|kind| [(kind, 33), (kind, 700)]) {
        let (grid, sky) = (default_grid(kind, lmax), random_sky(lmax, Order::Healpix, 1));
        let mut input = vec![lmax as f64, grid.nx() as f64];
        input.extend(grid.rings().iter().map(|ring| ring.count as f64).chain(flattened(&sky)));
        let Some(expected) = reference("ducc0_synthesis", &input) else { return };
        let plan = Plan::new(&grid, lmax, Order::Healpix, 2).unwrap();
        let error = error(&synthesize(&plan, &sky), &in_thirds(&expected));
        assert!(error < 2e-12, "{grid}: {error:e}");
    }
}

#[test]
fn healpix_agrees_with_healpy_in_both_numberings() {
    let (nside, lmax) = (16, 47);
    let sky = random_sky(lmax, Order::Healpix, 2);
    for (order, nested) in [(HealpixOrder::Ring, 0.0), (HealpixOrder::Nested, 1.0)] {
        let input: Vec<f64> =
            [lmax as f64, nside as f64, nested].into_iter().chain(flattened(&sky)).collect();
        let Some(expected) = reference("healpy_round_trip", &input) else { return };
        let plan =
            Plan::new(&Grid::healpix(nside, order).unwrap(), lmax, Order::Healpix, 2).unwrap();
        let (maps, back) = expected.split_at(3 * plan.grid().npix());
        assert!(error(&synthesize(&plan, &sky), &in_thirds(maps)) < 1e-13);
        let back = in_thirds(bytemuck::cast_slice::<f64, Complex64>(back));
        assert!(error(&analyze_in_steps(&plan, &in_thirds(maps), 3), &back) < 1e-13);
    }
}

#[test]
fn gauss_nodes_agree_with_mpmath() {
    for n in [5, 17, 18, 101, 1033, 16385] {
        let grid = Grid::gauss(GridKind::N, n, 1, 0).unwrap();
        let rings = [0, 1, 7, 8, 9, n / 5, n / 2 - 1].map(|j| grid.rings()[j % n]);
        let input: Vec<f64> =
            [n as f64].into_iter().chain(rings.map(|ring| ring.cos_theta)).collect();
        let Some(expected) = kept_reference("gauss_nodes", &input) else { return };
        for (ring, expected) in rings.iter().zip(expected.chunks(3)) {
            for (found, expected) in
                [ring.cos_theta, ring.sin_theta, ring.weight].iter().zip(expected)
            {
                assert!(
                    (found - expected).abs() <= 5e-16 * expected.abs() + 1e-40,
                    "n = {n}: {found} for {expected}"
                );
            }
        }
    }
}

/// Their first values, sin^m θ, are far below the smallest double.
#[test]
fn vector_single_high_modes_agree_with_mpmath() {
    for (l, m) in [(3000, 1100), (8000, 3000), (16384, 6000), (16384, 2), (40000, 39000)] {
        // Before, at and after the turning point, and far from it.
        let turning = (m as f64 / l as f64).asin();
        let mut x =
            [0.995, 0.999, 1.0, 1.001, 1.01, 1.1].map(|factor| (factor * turning).cos()).to_vec();
        x.extend([0.1, -0.2, -x[3]]);
        x.sort_by(f64::total_cmp);
        let input: Vec<f64> = [l as f64, m as f64].into_iter().chain(x.iter().copied()).collect();
        let Some(expected) = kept_reference("harmonics", &input) else { return };
        let plan = plan(&Grid::from_rings(&x, &vec![1; x.len()]).unwrap(), l);
        let zeros = vec![Complex64::ZERO; l + 1 - m];
        let mut unit = zeros.clone();
        unit[l - m] = Complex64::ONE;
        let mut modes = Fields::all((), (), ()).map(|()| vec![Complex64::ZERO; x.len()]);
        let rings: Vec<usize> = (0..x.len()).collect();
        plan.coefficients_to_modes(
            &[m],
            &rings,
            Fields::all(&unit[..], &unit, &zeros),
            slices_mut(&mut modes),
        )
        .unwrap();
        // T = f, Q = -F and U = iΦ.
        let mut expected = in_thirds(&expected)
            .map(|values| values.into_iter().map(Complex64::from).collect::<Vec<_>>());
        for (values, factor) in
            expected.iter_mut().zip([Complex64::ONE, -Complex64::ONE, Complex64::I])
        {
            values.iter_mut().for_each(|value| *value *= factor);
        }
        let peak = expected.iter().flatten().map(|value| value.norm()).fold(0.0, f64::max);
        let pairs = modes.iter().flatten().zip(expected.iter().flatten());
        let worst =
            pairs.map(|(found, expected)| (found - expected).norm() / peak).fold(0.0, f64::max);
        // Near a pole, rounding at each of l steps is magnified by 1 / θ.
        let tolerance = if m == 2 { 1e-9 } else { 2e-16 * l as f64 };
        assert!(
            worst < tolerance && modes.iter().flatten().all(|mode| mode.is_finite()),
            "({l}, {m}): {worst:e}"
        );
    }
}
