//! How the pixels of a grid divide a parallel, a circle of constant z = cos θ.

use super::pixels::nearest_ring;
use crate::Grid;
use std::f64::consts::TAU;

/// HEALPix's polar caps begin at this |z|.
pub(crate) const CAP_EDGE: f64 = 2.0 / 3.0;

/// An overlap of less than this share of a pixel's width is rounding.
const SLIVER: f64 = 1e-9;

/// The circle is `sectors` equal arcs, each `length` cells long. In every cell a pixel of
/// `rings[0]` takes the share `split`, and one of `rings[1]` the rest.
///
/// A GLESP parallel lies in one ring. A HEALPix parallel crosses the diamonds of two, and in a polar
/// cap each quarter of it ends with a part of a cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parallel {
    pub rings: [usize; 2],
    /// The pixels of each ring in one sector.
    per_sector: [usize; 2],
    sectors: usize,
    length: f64,
    split: f64,
    /// The longitude at which the first cell starts.
    origin: f64,
}

impl Parallel {
    pub fn at(grid: &Grid, z: f64) -> Self {
        let Some((nside, _)) = grid.healpix_layout() else {
            return Self::whole(grid, [nearest_ring(grid, z); 2], 1.0);
        };
        if z.abs() <= CAP_EDGE {
            // Ring j, counted from 0 in the south, is at the height j + 1.
            let height = nside as f64 * (2.0 + 1.5 * z);
            let below = (height as usize).clamp(nside, 3 * nside - 1);
            let (south, north, share_of_north) = (below - 1, below, height - below as f64);
            return match grid.rings()[north].first_phi < grid.rings()[south].first_phi {
                true => Self::whole(grid, [north, south], share_of_north),
                false => Self::whole(grid, [south, north], 1.0 - share_of_north),
            };
        }
        // The i-th ring from the pole is at the depth i, and has i pixels in a quarter.
        let depth = nside as f64 * (3.0 * (1.0 - z.abs())).sqrt();
        let inner = (depth as usize).min(nside - 1);
        let ring = |i: usize| if z > 0.0 { grid.nx() - i } else { i - 1 };
        Self {
            rings: [ring(inner + 1), ring(inner.max(1))],
            per_sector: [inner + 1, inner],
            sectors: 4,
            length: depth,
            split: depth - inner as f64,
            origin: 0.0,
        }
    }

    /// For two rings of one length.
    fn whole(grid: &Grid, rings: [usize; 2], split: f64) -> Self {
        let first = &grid.rings()[rings[0]];
        let length = first.count as f64;
        let origin = first.first_phi - split / 2.0 * TAU / length;
        Self { rings, per_sector: [first.count; 2], sectors: 1, length, split, origin }
    }

    /// The part of a cell that belongs to the first or the second ring.
    fn part(&self, side: usize) -> [f64; 2] {
        [[0.0, self.split], [self.split, 1.0]][side]
    }

    /// The western and eastern longitude of pixel `k` of `ring`, which must be one of the two.
    pub fn span(&self, ring: usize, k: usize) -> [f64; 2] {
        let side = usize::from(ring != self.rings[0]);
        let (sector, cell) = (k / self.per_sector[side], k % self.per_sector[side]);
        self.part(side).map(|within| {
            let arcs = sector as f64 + (cell as f64 + within) / self.length;
            self.origin + arcs * TAU / self.sectors as f64
        })
    }

    /// Gives `visit` the ring and the place of each pixel between two longitudes, and the angle
    /// that it takes there.
    pub fn for_each_pixel(&self, span: [f64; 2], mut visit: impl FnMut(usize, usize, f64)) {
        let arc = TAU / self.sectors as f64;
        let [west, east] = span.map(|phi| (phi - self.origin) / arc);
        let least = SLIVER * ((east - west) * self.length).min(1.0);
        for sector in west.floor() as i64..east.ceil() as i64 {
            let [from, to] =
                [west, east].map(|end| (end - sector as f64).clamp(0.0, 1.0) * self.length);
            let sector = sector.rem_euclid(self.sectors as i64) as usize;
            for (cell, side) in (from as usize..to.ceil() as usize).flat_map(|c| [(c, 0), (c, 1)]) {
                let [start, end] = self.part(side).map(|within| cell as f64 + within);
                let overlap = end.min(to) - start.max(from);
                if overlap > least && cell < self.per_sector[side] {
                    let k = sector * self.per_sector[side] + cell;
                    visit(self.rings[side], k, overlap / self.length * arc);
                }
            }
        }
    }
}
