//! Maps on another grid by averaging, which keeps the flux of sources.
//!
//! Each new pixel gets the mean of the old ones, weighted by the area that they share with it. The
//! sphere is cut into bands so thin that neither grid changes its rings within one, and the shared
//! areas are summed along one parallel of each band. That gives every pixel of both grids its exact
//! [area](crate::geometry::pixels::pixel_area), so a constant stays that constant and the sum of
//! area times value is kept.

use super::mean::{Neighbour, WeightedMean};
use super::sample::{common_grid, fill_in_parallel, new_maps};
use crate::geometry::parallel::{CAP_EDGE, Parallel};
use crate::geometry::pixels::{check_length, ring_and_place, ring_borders};
use crate::threads::Threads;
use crate::{Error, Fields, Grid, Map, Real, Result, Ring, memory};
use std::ops::Range;

/// Two borders nearer than this in z are one.
const SAME_BORDER: f64 = 1e-14;

/// Where slanting borders cross others, each band is halved to follow them more closely.
const PARTS_WHERE_BORDERS_CROSS: usize = 2;

/// New maps on `target`. See [`average_into`].
///
/// ```
/// use glesp::ops::pixel::average::average;
/// use glesp::threads::Threads;
/// use glesp::{Fields, Grid, HealpixOrder, Map};
///
/// let mut map = Map::<f64>::zeros(&Grid::healpix(8, HealpixOrder::Ring)?)?;
/// map.values_mut()[100] = 16.0;
/// let coarse = Grid::healpix(2, HealpixOrder::Ring)?;
/// let averaged = average(&Fields::temperature(map), &coarse, &Threads::new(1))?;
/// assert!((averaged.t.unwrap().values().iter().sum::<f64>() - 1.0).abs() < 1e-12);
/// # Ok::<(), glesp::Error>(())
/// ```
pub fn average<R: Real>(
    maps: &Fields<Map<R>>,
    target: &Grid,
    threads: &Threads,
) -> Result<Fields<Map<R>>> {
    let (source, values) = (common_grid(maps)?, maps.as_ref().map(Map::values));
    new_maps(target, maps.shape(), |out| average_into(source, values, target, out, threads))
}

/// Fills `out`, on `target`, with the means of `maps`, on `source`, over its pixels.
///
/// Q and U, in the COSMO convention, are carried to the new pixel's centre by parallel transport.
/// Missing pixels are left out, unless they cover more than half of the new one: then that is
/// missing too.
pub fn average_into<R: Real>(
    source: &Grid,
    maps: Fields<&[R]>,
    target: &Grid,
    out: Fields<&mut [R]>,
    threads: &Threads,
) -> Result<()> {
    if maps.shape() != out.shape() {
        return Err(Error::argument("the input and the output must have the same fields"));
    }
    maps.try_map(|values| check_length(source, values, "a map"))?;
    out.as_ref().try_map(|values| check_length(target, values, "an output"))?;
    let bands = bands(source, target)?;
    let crossing = bands_of_rings(&bands, target)?;
    let thetas = |grid: &Grid| memory::collect(grid.rings().iter().map(Ring::theta), "the rings");
    let (old_thetas, new_thetas) = (thetas(source)?, thetas(target)?);
    fill_in_parallel(out, target.npix(), threads, |pixel| {
        let (ring, k) = ring_and_place(target, pixel);
        let phi = target.rings()[ring].phi(k);
        let mut mean = WeightedMean::new(maps, new_thetas[ring]);
        for band in &bands[crossing[ring].clone()] {
            let span @ [west, east] = band.target.span(ring, k);
            let Some(parallel) = band.source else {
                mean.add_gap(band.height * (east - west));
                continue;
            };
            parallel.for_each_pixel(span, |j, place, angle| {
                mean.add(Neighbour {
                    pixel: source.index(j, place),
                    weight: band.height * angle,
                    theta: old_thetas[j],
                    delta_phi: phi - source.rings()[j].phi(place),
                });
            });
        }
        mean.value()
    })
}

struct Band {
    /// In z = cos θ.
    height: f64,
    /// `None` beyond the rings of the source.
    source: Option<Parallel>,
    target: Parallel,
}

/// From the south.
fn bands(source: &Grid, target: &Grid) -> Result<Vec<Band>> {
    let mut borders = memory::with_capacity(source.nx() + target.nx() + 4, "the rings")?;
    let (old @ [old_south, old_north], new @ [south, north]) = (source.extent(), target.extent());
    let all = old.into_iter().chain(new).chain(inner_borders(source)).chain(inner_borders(target));
    borders.extend(all.filter(|z| (south..=north).contains(z)));
    borders.sort_unstable_by(f64::total_cmp);
    borders.dedup_by(|north, south| *north - *south < SAME_BORDER);
    let parts = match [source, target].map(|grid| Some(grid.healpix_layout()?.0)) {
        [None, None] => 1,
        [Some(a), Some(b)] if a % b == 0 || b % a == 0 => 1,
        _ => PARTS_WHERE_BORDERS_CROSS,
    };
    let mut bands = memory::with_capacity(parts * borders.len(), "the rings")?;
    for pair in borders.windows(2) {
        let height = (pair[1] - pair[0]) / parts as f64;
        bands.extend((0..parts).map(|part| {
            let z = middle(pair[0] + part as f64 * height, height);
            let source = (old_south..=old_north).contains(&z).then(|| Parallel::at(source, z));
            Band { height, source, target: Parallel::at(target, z) }
        }));
    }
    Ok(bands)
}

/// The z at which a parallel enters other rings: GLESP's borders, or the corners of HEALPix pixels.
fn inner_borders(grid: &Grid) -> impl Iterator<Item = f64> {
    let filled = grid.rings().iter().enumerate().filter(|(_, ring)| ring.count > 0);
    filled.map(|(j, ring)| {
        grid.healpix_layout().map_or_else(|| ring_borders(grid, j).1, |_| ring.cos_theta)
    })
}

/// The parallel on which a HEALPix pixel has its mean width in a band. In the caps the area per
/// step of sqrt(1 - |z|) is linear in that root, and elsewhere the width is linear in z.
fn middle(south: f64, height: f64) -> f64 {
    let z = south + height / 2.0;
    if z.abs() <= CAP_EDGE {
        return z;
    }
    let [a, b] = [south, south + height].map(|border| (1.0 - border.abs()).max(0.0).sqrt());
    (1.0 - ((a + b) / 2.0).powi(2)).copysign(z)
}

/// For each ring of the target, the bands that cross it.
fn bands_of_rings(bands: &[Band], target: &Grid) -> Result<Vec<Range<usize>>> {
    let mut crossing = memory::collect(std::iter::repeat_n(0..0, target.nx()), "the rings")?;
    for (place, band) in bands.iter().enumerate() {
        for ring in band.target.rings {
            let first = if crossing[ring].is_empty() { place } else { crossing[ring].start };
            crossing[ring] = first..place + 1;
        }
    }
    Ok(crossing)
}
