//! Sticks that show the direction and the strength of polarization.

use super::palette::{BLACK, WHITE};
use super::picture::Picture;
use super::projection::{Projection, local_axes, travel};
use super::stencil::{Point, Stencil, distance};
use crate::ops::pixel::sample::Sampler;
use crate::sky::is_missing;
use crate::{Complex64, Real, Result, memory};
use std::f64::consts::{FRAC_PI_2, PI};

/// The distance between sticks in a picture of the default width, in pixels.
const SPACING: f64 = 14.0;
/// A stick stands for the mean of its cell, over this many points squared.
const SAMPLES: usize = 7;
/// This share of the sticks is shorter than a cell. A few strong sources must not shrink the rest.
const UNCLIPPED: f64 = 0.95;

/// Gives P exp(2iα) at a point, where α is the direction of polarization in the picture.
pub(super) type Polarization<'a> = &'a dyn Fn(Point) -> Option<Complex64>;

pub(super) fn draw_sticks(picture: &mut Picture, polarization: Polarization) -> Result<()> {
    let zoom = picture.magnification();
    let spacing = SPACING * zoom;
    let [columns, rows] =
        [picture.width(), picture.height()].map(|side| (side as f64 / spacing) as usize);
    let mut sticks = memory::with_capacity(columns * rows, "polarization sticks")?;
    sticks.extend((0..columns * rows).filter_map(|cell| {
        let centre = [cell % columns, cell / columns].map(|count| (count as f64 + 0.5) * spacing);
        Some((centre, cell_mean(polarization, centre, spacing)?.to_polar()))
    }));
    sticks.retain(|(_, (strength, _))| strength.is_normal());
    sticks.sort_unstable_by(|a, b| a.1.0.total_cmp(&b.1.0));
    let Some(&(_, (full, _))) = sticks.get((UNCLIPPED * sticks.len() as f64) as usize) else {
        return Ok(());
    };
    let (mut halo, mut ink) = (Stencil::over(picture)?, Stencil::over(picture)?);
    for ([x, y], (strength, twice_angle)) in sticks {
        let half =
            Complex64::from_polar(0.45 * spacing * (strength / full).min(1.0), twice_angle / 2.0);
        let (from, to) = ([x - half.re, y - half.im], [x + half.re, y + half.im]);
        halo.line(from, to, 3.0 * zoom);
        ink.line(from, to, 1.3 * zoom);
    }
    halo.tint(picture, WHITE, 0.35);
    ink.paint(picture, BLACK);
    Ok(())
}

/// `None` unless most of the cell has data.
fn cell_mean(polarization: Polarization, centre: Point, side: f64) -> Option<Complex64> {
    let offset = |count: usize| ((count as f64 + 0.5) / SAMPLES as f64 - 0.5) * side;
    let (count, sum) = (0..SAMPLES * SAMPLES)
        .map(|at| [centre[0] + offset(at % SAMPLES), centre[1] + offset(at / SAMPLES)])
        .filter_map(polarization)
        .fold((0, Complex64::ZERO), |(count, sum), value| (count + 1, sum + value));
    (4 * count > 3 * SAMPLES * SAMPLES).then(|| sum / count as f64)
}

/// The [`Polarization`] of maps.
pub(super) fn projected<R: Real>(
    projection: &Projection,
    sampler: &Sampler<R>,
    point: Point,
) -> Option<Complex64> {
    let direction = projection.direction(point)?;
    let [q, u] = sampler.at_valid(FRAC_PI_2 - direction[0], direction[1]).pol?;
    if is_missing(q) || is_missing(u) {
        return None;
    }
    // The angle runs from south through east.
    let bearing = PI - u.atan2(q) / 2.0;
    let ahead = projection.place(travel(
        &local_axes(direction),
        0.01 * projection.resolution(),
        bearing,
    ))?;
    let slope = (ahead[1] - point[1]).atan2(ahead[0] - point[0]);
    (distance(ahead, point) < 1.0).then(|| Complex64::from_polar(q.hypot(u), 2.0 * slope))
}
