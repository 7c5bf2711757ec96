//! A monopole or a dipole that was left in T.
//!
//! Both are fitted to the masked map's coefficients and taken off them. A fit also catches some of
//! the other multipoles, so it counts only if it is far more than those can have given.

use super::exceed;
use crate::ops::cut_sky::engine::Engine;
use crate::ops::cut_sky::linear::Factors;
use crate::ops::cut_sky::masked::Masked;
use crate::ops::cut_sky::pseudo::{Leg, Pseudo, T};
use crate::ops::cut_sky::weighting::spectrum;
use crate::ops::harmonic::coefficients::combine;
use crate::threads::Threads;
use crate::{Alm, Complex64, Result, memory};
use std::f64::consts::PI;

/// The power at l = 0 or 1 counts from this many times its mean in a sky that has none.
const SIGNIFICANT: f64 = 12.0;
/// Keeps the fit to a small patch finite.
const RIDGE: f64 = 1e-6;

pub(super) fn biased(engine: &Engine, masked: &Masked, pseudo: &Pseudo) -> Result<Vec<bool>> {
    let mut cleaned = Vec::new();
    for side in 0..pseudo.sides {
        let Some(alm) = masked.get(3 * side) else { return Ok(Vec::new()) };
        cleaned.push(without_fit(alm, &engine.t_masks[side % engine.t_masks.len()])?);
    }
    let between = |a: Leg, b: Leg| {
        (a % 3 == T && b % 3 == T).then(|| spectrum(&cleaned[a / 3], &cleaned[b / 3]))
    };
    let clean = Pseudo::new(pseudo.sides, |a, b| between(a, b).transpose())?;
    let both = |legs| [pseudo, &clean].map(|spectra| spectra.get(legs).unwrap_or_default());
    if ![T, 3 + T].into_iter().any(|leg| stands_out(engine, leg, both([leg; 2]))) {
        return Ok(Vec::new());
    }
    let [before, after] = both([T, 3 + T]);
    exceed(engine, &clean, [T, 3 + T], &engine.bins().average(|l| before[l] - after[l])?)
}

/// On a patch the fit takes the lowest l with it, so there the sky counts as scale-invariant.
fn stands_out(engine: &Engine, leg: Leg, [before, after]: [&[f64]; 2]) -> bool {
    let (mask_cl, overlap) = (engine.mask_cl([leg; 2]), engine.coverage.overlap([leg; 2]));
    let sky_fraction = mask_cl[0] / (4.0 * PI * overlap);
    let resolved = (4.0 + 4.0 / sky_fraction.sqrt()) as usize;
    let steepness = |l: usize| (l * (l + 1)) as f64;
    let lowest =
        (2..after.len()).take(resolved).map(|l| steepness(l) * after[l]).fold(0.0, f64::max);
    let sky = |l: usize| after[l].max(lowest / steepness(l)) / overlap;
    let w = |l: usize| mask_cl.get(l).map_or(0.0, |w| w / (4.0 * PI));
    // Rows 0 and 1 of m00.
    let rows =
        |l: usize| [(2 * l + 1) as f64 * w(l), (l + 1) as f64 * w(l + 1) + l as f64 * w(l - 1)];
    let chance = |low: usize| (2..after.len()).map(|l| rows(l)[low] * sky(l)).sum::<f64>();
    (0..2).any(|low| before[low] > SIGNIFICANT * chance(low))
}

fn without_fit(alm: &Alm, mask: &Alm) -> Result<Alm> {
    let lowest = |alm: &Alm| [alm[(0, 0)].re, -alm[(1, 1)].re, alm[(1, 1)].im, alm[(1, 0)].re];
    let mut matrix = vec![0.0; 16];
    for column in 0..4 {
        let unit = std::array::from_fn(|at| f64::from(at == column));
        let seen = lowest(&times_dipole(mask, unit, 1)?);
        (0..4).for_each(|row| matrix[4 * row + column] = seen[row]);
        matrix[5 * column] += RIDGE * mask[(0, 0)].re;
    }
    let mut fit = lowest(alm);
    Factors::new(4, matrix, &Threads::new(1))?.solve(&mut fit);
    let mut rest = times_dipole(mask, fit, alm.lmax())?;
    combine(-1.0, rest.values_mut(), 1.0, alm.values())?;
    Ok(rest)
}

/// The coefficients up to `lmax` of a map times c + d·n, from its own up to lmax + 1. Multiplying by
/// cos θ or by sin θ exp(±iφ) mixes only neighbouring l.
fn times_dipole(map: &Alm, [c, x, y, z]: [f64; 4], lmax: usize) -> Result<Alm> {
    let roots = memory::collect((0..2 * lmax + 4).map(|n| (n as f64).sqrt()), "a table")?;
    let (raising, mut product) = (Complex64::new(x, -y) / 2.0, Alm::zeros(lmax)?);
    let at = |row: &[Complex64], m: usize| row.get(m).copied().unwrap_or_default();
    let before =
        |row: &[Complex64], m: usize| if m == 0 { -at(row, 1).conj() } else { at(row, m - 1) };
    let pair = |a: usize, b: usize| roots[a] * roots[b];
    for l in 0..=lmax {
        let (below, above) =
            (if l == 0 { &[] } else { map.multipole(l - 1) }, map.multipole(l + 1));
        let (down, up) =
            (pair((2 * l).max(2) - 1, 2 * l + 1).recip(), pair(2 * l + 1, 2 * l + 3).recip());
        for (m, value) in product.multipole_mut(l).iter_mut().enumerate() {
            let (sum, gap) = (l + m, l - m);
            let from_below = z * pair(gap, sum) * at(below, m)
                - raising * pair(sum.max(1) - 1, sum) * before(below, m)
                + raising.conj() * pair(gap.max(1) - 1, gap) * at(below, m + 1);
            let from_above = z * pair(gap + 1, sum + 1) * above[m]
                + raising * pair(gap + 1, gap + 2) * before(above, m)
                - raising.conj() * pair(sum + 1, sum + 2) * above[m + 1];
            *value = c * map[(l, m)] + down * from_below + up * from_above;
        }
    }
    Ok(product)
}

#[test]
fn the_ladder_gives_the_product_of_the_maps() {
    use crate::geometry::pixels::pixel_centre;
    use crate::{Analysis, Fields, Grid, GridKind, Order, Plan};
    let grid = Grid::gauss(GridKind::N, 9, 18, 0).unwrap();
    let plan = Plan::new(&grid, 6, Order::Glesp, 1).unwrap();
    let analysed = |factor: [f64; 4]| {
        let value = |pixel| {
            let (theta, phi) = pixel_centre(&grid, pixel).unwrap();
            let [x, y, z] = [theta.sin() * phi.cos(), theta.sin() * phi.sin(), theta.cos()];
            (0.3 + x - 2.0 * y + 0.7 * z).powi(5)
                * (factor[0] + factor[1] * x + factor[2] * y + factor[3] * z)
        };
        let (map, mut alm) = (Vec::from_iter((0..grid.npix()).map(value)), Alm::zeros(6).unwrap());
        let out = Fields::temperature(alm.values_mut());
        plan.analyze_with(Fields::temperature(&map[..]), out, Analysis::default()).unwrap();
        alm
    };
    let factor = [0.5, -1.0, 2.0, 3.0];
    let found = times_dipole(&analysed([1.0, 0.0, 0.0, 0.0]), factor, 5).unwrap();
    assert!(
        found.values().iter().zip(analysed(factor).values()).all(|(a, b)| (a - b).norm() < 1e-11)
    );
}
