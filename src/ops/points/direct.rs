//! The direct sum, for a few directions: each is a ring of its own, with one pixel.

use super::directions::{Directions, read};
use super::orders::{Coefficients, Group, Rings};
use crate::double_double::DoubleDouble;
use crate::threads::Threads;
use crate::transform::arrays::{Input, Output};
use crate::{Complex64, Result, memory};
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

/// Up to this many directions the direct sum costs less than the torus, whose sums over l alone
/// take lmax / 2 pairs of rings.
pub(super) fn most_directions(lmax: usize) -> usize {
    32 + lmax / 2
}

#[derive(Clone, Copy)]
struct Point {
    index: usize,
    theta: f64,
    phi: f64,
}

impl Point {
    fn cosine(&self) -> DoubleDouble {
        let from_pole = |theta: DoubleDouble| {
            let sine = (theta * 0.5).sin();
            DoubleDouble::ONE - sine * sine * 2.0
        };
        if self.theta <= FRAC_PI_2 {
            from_pole(self.theta.into())
        } else {
            -from_pole(DoubleDouble::PI - self.theta)
        }
    }

    /// exp(imφ) from m = `first` on.
    fn phases(&self, first: usize) -> impl Iterator<Item = Complex64> {
        let (angle, step) = (DoubleDouble::from(self.phi) * first as f64, Complex64::cis(self.phi));
        let start = Complex64::cis(angle.high) * Complex64::new(1.0, angle.low);
        std::iter::successors(Some(start), move |phase| Some(phase * step))
    }
}

/// The directions near the equator, or those near the poles. Each kind keeps its digits only in its
/// own form of the recursion, so the two must not share a vector.
struct Zone {
    points: Vec<Point>,
    rings: Rings,
}

fn zones(lmax: usize, directions: &Directions) -> Result<Vec<Zone>> {
    let mut zones = Vec::new();
    for polar in [false, true] {
        let mut points = memory::with_capacity(directions.count(), "the directions")?;
        points.extend((0..directions.count()).filter_map(|index| {
            let (theta, phi) = directions.get(index);
            (((theta - FRAC_PI_2).abs() > FRAC_PI_4) == polar).then_some(Point {
                index,
                theta,
                phi,
            })
        }));
        points.sort_unstable_by(|a, b| a.theta.total_cmp(&b.theta));
        if !points.is_empty() {
            let rings = Rings::new(lmax, points.len(), |ring| points[ring].cosine())?;
            zones.push(Zone { points, rings });
        }
    }
    Ok(zones)
}

pub(super) fn evaluate(
    alm: &Coefficients<Input>,
    directions: &Directions,
    values: &mut [Output],
    threads: &Threads,
) -> Result<()> {
    let (count, zones) = (directions.count(), zones(alm.layout.lmax(), directions)?);
    // What each group of orders adds to each direction.
    let mut shares: Vec<[f64; 3]> = memory::zeroed(alm.groups() * count, "the direct sums")?;
    let tasks = shares.chunks_exact_mut(count).enumerate();
    let prepare = || Group::new(alm, count);
    threads.for_each_with(tasks, prepare, |group, (number, shares)| {
        group.gather(number, alm);
        let orders = group.orders();
        for Zone { points, rings } in &zones {
            group.synthesize(rings)?;
            for (field, modes) in group.modes(rings).enumerate() {
                for (point, modes) in points.iter().zip(modes.chunks_exact(orders.len())) {
                    let terms = orders.clone().zip(modes).zip(point.phases(orders.start));
                    let both_signs = |m| if m == 0 { 1.0 } else { 2.0 };
                    shares[point.index][field] =
                        terms.map(|((m, mode), phase)| both_signs(m) * (mode * phase).re).sum();
                }
            }
        }
        Ok(())
    })?;
    for index in 0..count {
        let sum = |field: usize| shares[index..].iter().step_by(count).map(|s| s[field]).sum();
        // SAFETY: `values` is borrowed alone, and only this thread is at work.
        unsafe { directions.write(index, &mut [0, 1, 2].map(sum)[..values.len()], values) };
    }
    Ok(())
}

pub(super) fn adjoint(
    values: &[Input],
    directions: &Directions,
    alm: &mut Coefficients<Output>,
    threads: &Threads,
) -> Result<()> {
    let (alm, zones) = (&*alm, zones(alm.layout.lmax(), directions)?);
    let prepare = || Group::new(alm, directions.count());
    threads.for_each_with(0..alm.groups(), prepare, |group, number| {
        group.clear(number);
        let orders = group.orders();
        for Zone { points, rings } in &zones {
            for (&values, modes) in values.iter().zip(group.modes(rings)) {
                for (point, modes) in points.iter().zip(modes.chunks_exact_mut(orders.len())) {
                    let value = read(values, point.index);
                    for (mode, phase) in modes.iter_mut().zip(point.phases(orders.start)) {
                        *mode = phase.conj() * value;
                    }
                }
            }
            group.accumulate(rings)?;
        }
        // SAFETY: `alm` is borrowed alone, and each group goes to one task.
        unsafe { group.scatter(alm) };
        Ok(())
    })
}
