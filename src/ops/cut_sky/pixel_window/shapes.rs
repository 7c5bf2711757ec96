//! The shapes of a grid's pixels, and Gauss rules over the pairs of points in one.

use crate::geometry::pixels::ring_borders;
use crate::ops::cut_sky::sphere::{Point, point_at};
use crate::{Grid, GridKind, Result, memory};
use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// Up to this ring from the pole, every HEALPix pixel is taken. Beyond, shapes change slowly.
const POLAR_RINGS: usize = 32;
/// The groups of pixels in an eighth of a later ring of the cap, and of rings in half the belt.
const GROUPS: usize = 6;

#[derive(Clone, Copy)]
pub(super) enum Shape {
    /// A GLESP pixel, between two colatitudes and `width` wide in φ.
    Box { north: f64, centre: f64, south: f64, width: f64 },
    /// A HEALPix pixel, at `ring` rings from the pole and `offset` pixels from the middle of its
    /// base pixel. In those coordinates it is a rhombus two high and one wide, of even density.
    Rhombus { nside: f64, ring: f64, offset: f64 },
}

/// Shapes that stand for all pixels, each with a number in proportion to the area that it covers.
pub(super) fn of(grid: &Grid) -> Result<Vec<(Shape, f64)>> {
    if let Some((nside, _)) = grid.healpix_layout() {
        return Ok(of_healpix(nside));
    }
    let mut shapes = memory::with_capacity(grid.nx(), "the rings")?;
    for (j, ring) in grid.rings().iter().enumerate().filter(|(_, ring)| ring.count > 0) {
        let (low, high) = ring_borders(grid, j);
        let width = TAU / ring.count as f64;
        shapes.push((
            Shape::Box { north: high.acos(), centre: ring.theta(), south: low.acos(), width },
            high - low,
        ));
    }
    Ok(shapes)
}

/// The northern half of one quadrant.
fn of_healpix(nside: usize) -> Vec<(Shape, f64)> {
    let side = nside as f64;
    let rhombus = |ring: f64, offset: f64| Shape::Rhombus { nside: side, ring, offset };
    let mut shapes = Vec::new();
    let mut first = 1;
    while first <= nside {
        // Ring nside is half in the belt, and so stands alone.
        let length = if first <= POLAR_RINGS { 1 } else { (first / 4).min(nside - first).max(1) };
        for (ring, rings) in two_of(first as f64, length as f64) {
            if first <= POLAR_RINGS {
                let pixel = |k: usize| (rhombus(ring, (ring - 1.0) / 2.0 - k as f64), k);
                let share = |k: usize| if 2 * k + 1 == first { 1.0 } else { 2.0 };
                shapes
                    .extend((0..first.div_ceil(2)).map(pixel).map(|(shape, k)| (shape, share(k))));
                continue;
            }
            let size = ring / (2 * GROUPS) as f64;
            let offsets = (0..GROUPS).flat_map(|group| two_of(0.5 + group as f64 * size, size));
            shapes.extend(offsets.map(|(offset, n)| (rhombus(ring, offset), 2.0 * n * rings)));
        }
        first += length;
    }
    let length = nside.div_ceil(GROUPS);
    for first in (nside + 1..2 * nside).step_by(length) {
        let rings = two_of(first as f64, length.min(2 * nside - first) as f64);
        shapes.extend(rings.map(|(ring, rings)| (rhombus(ring, 0.0), rings * side)));
    }
    shapes.push((rhombus(2.0 * side, 0.0), side / 2.0));
    shapes
}

/// Places and weights that sum any cubic exactly over `first`, `first + 1`, ... (`count` terms).
fn two_of(first: f64, count: f64) -> impl Iterator<Item = (f64, f64)> {
    let (middle, spread) = (first + (count - 1.0) / 2.0, ((count * count - 1.0) / 12.0).sqrt());
    let places = if spread == 0.0 { 1 } else { 2 };
    [middle - spread, middle + spread]
        .into_iter()
        .take(places)
        .map(move |x| (x, count / places as f64))
}

/// Gauss rules on (0, 1), by their number of nodes.
#[derive(Default)]
pub(super) struct Rules(BTreeMap<usize, Grid>);

impl Rules {
    fn get(&mut self, count: usize) -> Result<Vec<(f64, f64)>> {
        let grid = match self.0.entry(count) {
            std::collections::btree_map::Entry::Occupied(known) => known.into_mut(),
            absent => absent.or_insert(Grid::gauss(GridKind::N, count, 1, 0)?),
        };
        let nodes =
            grid.rings().iter().map(|node| ((node.cos_theta + 1.0) / 2.0, node.weight / 2.0));
        memory::collect(nodes, "a quadrature")
    }
}

impl Shape {
    /// Bounds on the angles that the rules down and across the pixel span.
    fn extents(self) -> [f64; 2] {
        match self {
            Self::Box { north, south, width, .. } => {
                [south - north, width * FRAC_PI_2.clamp(north, south).sin()]
            }
            Self::Rhombus { nside, .. } => [1.3 / nside, 1.6 / nside],
        }
    }

    pub fn centre(self) -> Point {
        match self {
            Self::Box { centre, .. } => point_at(centre, 0.0),
            Self::Rhombus { nside, ring, offset } => on_healpix(nside, ring, offset),
        }
    }

    /// A bound on the angle between two points of the pixel.
    pub fn diameter(self) -> f64 {
        self.extents().iter().sum::<f64>().min(PI)
    }

    /// The numbers of nodes down and across. A pixel at a pole spans a wide angle in φ.
    fn node_counts(self, lmax: usize) -> [usize; 2] {
        let [down, across] = self.extents().map(|extent| extent * (lmax + 1) as f64);
        let turn = match self {
            Self::Box { width, .. } => width,
            Self::Rhombus { ring, .. } => FRAC_PI_2 / ring,
        };
        [down, across + turn].map(|phase| (phase / 3.0).ceil() as usize + 4)
    }

    pub fn pair_count(self, lmax: usize) -> f64 {
        let [down, across] = self.node_counts(lmax).map(|count| count as f64);
        match self {
            Self::Box { width, .. } => down * down * across * shift_count(width) as f64 / 2.0,
            Self::Rhombus { .. } => 2.0 * (down * across).powi(2),
        }
    }

    /// Calls `visit` with pairs of points and their weights, which sum to 1.
    pub fn for_each_pair(
        self,
        lmax: usize,
        rules: &mut Rules,
        mut visit: impl FnMut(&Point, &Point, f64),
    ) -> Result<()> {
        let [down, across] = self.node_counts(lmax);
        let (down, across) = (rules.get(down)?, rules.get(across)?);
        let mut pair_up = |these: &[(Point, f64)], those: &[(Point, f64)], scale: f64| {
            for (i, &(a, first)) in these.iter().enumerate() {
                visit(&a, &those[i].0, scale * first * those[i].1);
                for &(b, second) in &those[..i] {
                    visit(&a, &b, 2.0 * scale * first * second);
                }
            }
        };
        match self {
            Self::Box { north, south, width, .. } => {
                let theta = |t: f64| north + t * (south - north);
                let area: f64 = down.iter().map(|&(t, weight)| weight * theta(t).sin()).sum();
                let meridian = |phi: f64| {
                    let point = |&(t, weight): &(f64, f64)| {
                        (point_at(theta(t), phi), weight * theta(t).sin() / area)
                    };
                    memory::collect(down.iter().map(point), "a quadrature")
                };
                // The difference in φ is distributed as a triangle. A ring too thin for its borders
                // to differ has no area.
                let shifts = rules.get(shift_count(width))?;
                for &(t, weight) in across.iter().filter(|_| area > 0.0) {
                    for &(shift, share) in &shifts {
                        let west = width * (shift * (1.0 - t) - 0.5);
                        let scale = 2.0 * (1.0 - t) * weight * share;
                        pair_up(&meridian(west)?, &meridian(west + t * width)?, scale);
                    }
                }
            }
            Self::Rhombus { nside, ring, offset } => {
                let mut points = memory::with_capacity(2 * down.len() * across.len(), "a pixel")?;
                for (side, &(t, height)) in down.iter().flat_map(|node| [(-1.0, node), (1.0, node)])
                {
                    points.extend(across.iter().map(|&(u, width)| {
                        let point =
                            on_healpix(nside, ring + side * t, offset + (u - 0.5) * (1.0 - t));
                        (point, height * width * (1.0 - t))
                    }));
                }
                pair_up(&points, &points, 1.0);
            }
        }
        Ok(())
    }
}

/// The nodes for the mean longitude of two points in a box. Their distance does not depend on it.
fn shift_count(width: f64) -> usize {
    2 + (3.0 * width) as usize
}

fn on_healpix(nside: f64, ring: f64, offset: f64) -> Point {
    let theta = if ring < nside {
        2.0 * (ring / (nside * 6_f64.sqrt())).asin()
    } else {
        ((2.0 - ring / nside) * 2.0 / 3.0).acos()
    };
    point_at(theta, FRAC_PI_2 * offset / ring.min(nside))
}
