//! The local correlation of two maps, by the mosaic method of Verkhodanov, Khabibullina and
//! Majorova (2009, arXiv:0912.3073).

use super::mask::keeps;
use crate::geometry::pixels::{
    area_in_ring, check_length, nearest_in_ring, nearest_ring, resolution,
};
use crate::sky::is_missing;
use crate::threads::Threads;
use crate::{Error, Grid, GridKind, Map, Real, Result, Ring, memory};
use std::f64::consts::PI;

/// The sky in tiles of nearly equal area, each with the correlation of two maps inside it.
#[derive(Clone, Debug, PartialEq)]
pub struct Mosaic {
    tiles: Map,
    undefined: usize,
}

impl Mosaic {
    /// Pearson's coefficient of `a` and `b`, weighted by pixel area, in tiles about `window` radians
    /// on a side. A pixel belongs to the tile that holds its centre, unless it is missing in either
    /// map or the mask removes it. The time is that of one pass over the maps, for any window.
    pub fn correlate<R: Real>(
        grid: &Grid,
        [a, b]: [&[R]; 2],
        mask: Option<&[R]>,
        window: f64,
        threads: &Threads,
    ) -> Result<Self> {
        check_length(grid, a, "the first map")?;
        check_length(grid, b, "the second map")?;
        mask.map_or(Ok(()), |mask| check_length(grid, mask, "the mask"))?;
        let tiling = tiling(grid, window)?;
        let mut tiles = Map::zeros(&tiling)?;
        let mut rest = tiles.values_mut();
        let bands = tiling.rings().iter().enumerate().map(|(number, band)| {
            (number, band, rest.split_off_mut(..band.count).unwrap_or_default())
        });
        threads.for_each(bands, |(number, band, out)| {
            let mut sums = memory::collect(out.iter().map(|_| Sums::default()), "the tiles")?;
            let start =
                |n| grid.rings().partition_point(|r| nearest_ring(&tiling, r.cos_theta) < n);
            for j in start(number)..start(number + 1) {
                let area = area_in_ring(grid, j);
                for (pixel, tile) in pixels_and_tiles(grid, j, band) {
                    if mask.is_none_or(|mask| keeps(mask[pixel])) {
                        sums[tile].add([a[pixel].into(), b[pixel].into()], area);
                    }
                }
            }
            out.iter_mut().zip(sums).for_each(|(out, sums)| *out = sums.coefficient());
            Ok(())
        })?;
        let undefined = super::mask::replace_missing(tiles.values_mut(), 0.0);
        Ok(Self { tiles, undefined })
    }

    /// The coefficients, a pixel a tile, on a grid A.
    pub fn tiles(&self) -> &Map {
        &self.tiles
    }

    /// How many tiles hold 0 because either map is constant there, or has fewer than two pixels.
    pub fn undefined(&self) -> usize {
        self.undefined
    }

    /// Gives each pixel of a map the coefficient of its tile.
    pub fn spread<R: Real>(&self, grid: &Grid, out: &mut [R]) -> Result<()> {
        check_length(grid, out, "the output")?;
        let tiling = self.tiles.grid();
        for (j, ring) in grid.rings().iter().enumerate() {
            let band = &tiling.rings()[nearest_ring(tiling, ring.cos_theta)];
            let coefficients = &self.tiles.values()[band.pixels()];
            for (pixel, tile) in pixels_and_tiles(grid, j, band) {
                out[pixel] = R::from_f64(coefficients[tile]);
            }
        }
        Ok(())
    }
}

fn tiling(grid: &Grid, window: f64) -> Result<Grid> {
    let pixel = resolution(grid);
    if !(window.is_finite() && window > pixel) {
        let [window, pixel] = [window, pixel].map(|angle| (angle.to_degrees() * 60.0) as f32);
        return Err(Error::argument(format!(
            "the window of {window} arcminutes must be larger than a pixel of {pixel:.2}"
        )));
    }
    let bands = (PI / window).round().max(1.0) as usize;
    Grid::gauss(GridKind::A, bands, (2.0 * PI / window).round().max(1.0) as usize, 1)
}

/// Each pixel of ring `j`, with the place in `band` of its tile.
fn pixels_and_tiles(grid: &Grid, j: usize, band: &Ring) -> impl Iterator<Item = (usize, usize)> {
    let ring = &grid.rings()[j];
    (0..ring.count).map(move |k| (grid.index(j, k), nearest_in_ring(band, ring.phi(k))))
}

/// Moments about a tile's first pixel. So a large mean costs no digits, and the variance of a
/// constant is exactly zero.
#[derive(Default)]
struct Sums {
    origin: Option<[f64; 2]>,
    area: f64,
    a: f64,
    b: f64,
    aa: f64,
    bb: f64,
    ab: f64,
}

impl Sums {
    fn add(&mut self, pair: [f64; 2], area: f64) {
        if is_missing(pair[0]) || is_missing(pair[1]) {
            return;
        }
        let origin = *self.origin.get_or_insert(pair);
        let (a, b) = (pair[0] - origin[0], pair[1] - origin[1]);
        self.area += area;
        self.a += area * a;
        self.b += area * b;
        self.aa += area * a * a;
        self.bb += area * b * b;
        self.ab += area * a * b;
    }

    /// NaN where it is undefined.
    fn coefficient(&self) -> f64 {
        let central = |product: f64, x: f64, y: f64| product - x * y / self.area;
        let spread =
            central(self.aa, self.a, self.a).sqrt() * central(self.bb, self.b, self.b).sqrt();
        if spread > 0.0 {
            (central(self.ab, self.a, self.b) / spread).clamp(-1.0, 1.0)
        } else {
            f64::NAN
        }
    }
}
