//! A convex polygon on the sphere, as the hemispheres on the inner side of its edges.

use crate::geometry::angle::{ROUNDING, checked_colatitude};
use crate::geometry::cap::{Cap, rings_between};
use crate::geometry::frames::{Vector, direction_of, dot, local_axes};
use crate::{Error, Grid, Result, memory};
use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::Range;

/// A vertex that is meant to lie on an edge may lie beyond it by this share of the polygon's size.
const SLACK: f64 = 1e-5;

pub(super) struct Polygon {
    /// The two ends of each edge, and the unit normal that points inwards.
    edges: Vec<[Vector; 3]>,
}

impl Polygon {
    pub fn new(vertices: &[(f64, f64)]) -> Result<Self> {
        let mut points: Vec<Vector> = memory::with_capacity(vertices.len(), "a polygon")?;
        for (&(theta, phi), number) in vertices.iter().zip(1..) {
            let about =
                |error: Error| error.about(format_args!("vertex {number} of {}", vertices.len()));
            points.push(local_axes(checked_colatitude(theta, phi).map_err(about)?, phi)[0]);
        }
        // A closed list repeats its first vertex, and two vertices at a pole are one.
        let ends = points.iter().zip(points.iter().cycle().skip(1));
        let mut edges = memory::with_capacity(points.len(), "a polygon")?;
        for (&a, &b) in ends {
            // With the difference, a short edge keeps its digits.
            let normal = cross(a, [0, 1, 2].map(|axis| b[axis] - a[axis]));
            match dot(normal, normal).sqrt() {
                length if length > ROUNDING => edges.push([a, b, normal.map(|part| part / length)]),
                _ if dot(a, b) > 0.0 => {}
                _ => {
                    return Err(Error::argument(
                        "two vertices of the polygon are opposite, so their edge has no direction",
                    ));
                }
            }
        }
        let heights = |edge: &[Vector; 3]| {
            let heights = points.iter().map(|&point| dot(point, edge[2]));
            heights.fold((0.0, 0.0), |(low, high), height: f64| (height.min(low), height.max(high)))
        };
        let (low, high) = edges
            .iter()
            .map(heights)
            .fold((0.0, 0.0), |(a, b), (low, high): (f64, f64)| (low.min(a), high.max(b)));
        if edges.len() < 3 || high.max(-low) <= ROUNDING {
            return Err(Error::argument(
                "a polygon needs three vertices that are not on one great circle",
            ));
        }
        if high.min(-low) > SLACK * high.max(-low) {
            return Err(Error::argument(
                "the polygon is not convex: list its vertices in their order round it, or split it into convex parts",
            ));
        }
        if -low > high {
            edges
                .iter_mut()
                .for_each(|[a, b, normal]| (*a, *b, *normal) = (*b, *a, normal.map(|part| -part)));
        }
        Ok(Self { edges })
    }

    pub fn hemispheres(&self) -> Result<Vec<Cap>> {
        let inner = |&[.., normal]: &[Vector; 3]| {
            let (theta, phi) = direction_of(normal);
            Cap::new(theta, phi, FRAC_PI_2)
        };
        memory::collect(self.edges.iter().map(inner), "a polygon")
    }

    /// The rings that it reaches: with a vertex, with the top of an edge, or round a pole.
    pub fn rings(&self, grid: &Grid) -> Range<usize> {
        let from_pole = |pole: f64| {
            if self.edges.iter().all(|[.., normal]| pole * normal[2] >= 0.0) {
                return 0.0;
            }
            let nearest = |&[a, b, normal]: &[Vector; 3]| {
                let passes_top =
                    pole * cross(normal, a)[2] > 0.0 && pole * cross(normal, b)[2] < 0.0;
                let of_vertex = direction_of([a[0], a[1], pole * a[2]]).0;
                if passes_top { (FRAC_PI_2 - direction_of(normal).0).abs() } else { of_vertex }
            };
            self.edges.iter().map(nearest).fold(PI, f64::min)
        };
        rings_between(grid, from_pole(1.0) - ROUNDING, PI - from_pole(-1.0) + ROUNDING)
    }
}

fn cross(a: Vector, b: Vector) -> Vector {
    [[1, 2], [2, 0], [0, 1]].map(|[i, j]| a[i] * b[j] - a[j] * b[i])
}
