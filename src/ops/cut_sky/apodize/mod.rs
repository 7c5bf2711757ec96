//! Tapering the edges of a mask, by each pixel's exact distance to the nearest masked pixel.
//!
//! [`edge`] finds the masked pixels that can be the nearest to a kept one. [`search`] halves the
//! sphere again and again, and hands each part only those that can be the nearest within it.

mod edge;
mod search;

use crate::geometry::pixels::check_length;
use crate::ops::pixel::mask::{clear_rounding, replace_missing};
use crate::threads::Threads;
use crate::{Error, Grid, Real, Result, notes};
use edge::Edge;
use search::Search;
use std::f64::consts::{PI, TAU};
use std::sync::{Mutex, PoisonError};

/// The two tapers of Grain et al. (arXiv:0903.2350), under NaMaster's names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Taper {
    /// f = x - sin(2πx) / 2π
    C1,
    /// f = (1 - cos πx) / 2
    C2,
}

impl Taper {
    fn at(self, x: f64) -> f64 {
        match self {
            Self::C1 => x - (TAU * x).sin() / TAU,
            Self::C2 => (PI * x / 2.0).sin().powi(2),
        }
    }
}

/// Multiplies a mask by f(x) where x = sqrt((1 - cos d) / (1 - cos radius)) is below 1. d is the
/// angle to the nearest pixel centre where the mask is 0 or missing; missing pixels become 0, and
/// so do weights that are [only rounding](clear_rounding). The radius is in radians.
pub fn apodize<R: Real>(
    grid: &Grid,
    taper: Taper,
    radius: f64,
    threads: &Threads,
    mask: &mut [R],
) -> Result<()> {
    check_length(grid, mask, "the mask")?;
    if !(0.0..=PI).contains(&radius) {
        return Err(Error::argument(format!(
            "the radius of the taper is {radius} radians ({:.6} degrees), but must be from 0 to pi",
            radius.to_degrees()
        )));
    }
    clear_rounding(mask);
    // The search cuts the sphere along the meridian of longitude 0.
    let shifted = || {
        grid.rings()
            .iter()
            .map(|ring| (ring.pixels(), ring.first_from_meridian().0))
            .filter(|ring| ring.1 > 0)
    };
    shifted().for_each(|(pixels, first)| mask[pixels].rotate_left(first));
    let outcome = grid
        .started_at_meridian()
        .and_then(|grid| taper_edges(&grid, taper, radius, threads, mask));
    shifted().for_each(|(pixels, first)| mask[pixels].rotate_right(first));
    outcome
}

fn taper_edges<R: Real>(
    grid: &Grid,
    taper: Taper,
    radius: f64,
    threads: &Threads,
    mask: &mut [R],
) -> Result<()> {
    let edge = Edge::of(grid, mask, threads)?;
    replace_missing(mask, 0.0);
    let [south, north] = grid.extent();
    let pixel = (TAU * (north - south) / grid.npix() as f64).sqrt();
    if radius > 0.0 && radius < pixel && edge.places.iter().any(|places| !places.is_empty()) {
        notes::record(format_args!(
            "the taper of {:.3} degrees is narrower than a pixel, which is {:.3} degrees wide, so \
             the mask stays sharp: widen it to several pixels",
            radius.to_degrees(),
            pixel.to_degrees()
        ));
    }
    // x is a ratio of chords.
    let chord = 2.0 * (radius / 2.0).sin();
    let mask = Mutex::new(mask);
    let prepare = || Ok(Search::new(grid, &edge, chord));
    threads.for_each_with(search::tiles(grid)?.into_iter(), prepare, |search, tile| {
        let found = search.near_pixels(tile)?;
        found.iter_mut().for_each(|(_, value)| *value = taper.at(*value / chord));
        let mut mask = mask.lock().unwrap_or_else(PoisonError::into_inner);
        for &(pixel, factor) in &*found {
            mask[pixel] = R::from_f64(mask[pixel].into() * factor);
        }
        Ok(())
    })
}
