//! A mask as the weights of an analysis.

use super::pure::Derivatives;
use crate::geometry::pixels::check_length;
use crate::ops::harmonic::coefficients::Layout;
use crate::ops::harmonic::spectra::cross_spectrum;
use crate::ops::pixel::mask::{clear_rounding, keeps};
use crate::sky::is_missing;
use crate::{Alm, Error, ErrorKind, Fields, Grid, Real, Result, memory};

/// Sets a mask to 0 wherever one of the maps has a missing pixel. Returns how many it had kept.
pub fn mask_missing<R: Real>(maps: Fields<&[R]>, mask: &mut [R]) -> Result<usize> {
    if let Some(map) = maps.iter().find(|map| map.len() != mask.len()) {
        let (theirs, ours) = (mask.len(), map.len());
        return Err(Error::argument(format!("the mask has {theirs} pixels, but the map {ours}")));
    }
    let mut dropped = 0;
    for map in maps {
        for (weight, _) in mask.iter_mut().zip(map).filter(|(_, v)| is_missing((**v).into())) {
            dropped += usize::from(keeps(*weight));
            *weight = R::from_f64(0.0);
        }
    }
    Ok(dropped)
}

pub(super) fn spectrum(first: &Alm, second: &Alm) -> Result<Vec<f64>> {
    cross_spectrum(Layout::of(first), first.values(), second.values())
}

/// One mask.
pub(super) struct Weighting {
    /// For messages.
    pub name: &'static str,
    /// 0 where the mask is missing.
    pub weights: Vec<f64>,
    /// Present for pure B.
    pub derivatives: Option<Derivatives>,
}

impl Weighting {
    pub fn new<R: Real>(grid: &Grid, mask: &[R], name: &'static str) -> Result<Self> {
        check_length(grid, mask, name)?;
        if !mask.iter().any(|&weight| keeps(weight)) {
            return Err(Error::argument(format!(
                "{name} keeps no pixel: it must be non-zero where the map is to be used, and the \
                 map must not be missing there"
            )));
        }
        let weights = mask.iter().map(|&weight| if keeps(weight) { weight.into() } else { 0.0 });
        let mut weights = memory::collect(weights, "a mask")?;
        clear_rounding(&mut weights);
        Ok(Self { name, weights, derivatives: None })
    }

    /// The map of this `name` times the mask. What it holds under the mask has no effect.
    pub fn times<R: Real>(&self, grid: &Grid, name: &str, map: &[R]) -> Result<Vec<f64>> {
        check_length(grid, map, name)?;
        let is_bad = |(&w, &value): (&f64, &R)| w != 0.0 && is_missing(value.into());
        if let Some(pixel) = self.weights.iter().zip(map).position(is_bad) {
            let message = format!(
                "pixel {pixel} of {name} is missing, but the coupling is for a mask that keeps it: \
                 mask the missing pixels before making the estimator"
            );
            return Err(Error::new(ErrorKind::BadValue, message));
        }
        let product = |(&w, &value): (&f64, &R)| if w == 0.0 { 0.0 } else { w * value.into() };
        memory::collect(self.weights.iter().zip(map).map(product), "a masked map")
    }
}
