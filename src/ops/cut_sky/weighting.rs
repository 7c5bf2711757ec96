//! A mask as the weights of an analysis, and the coefficients of maps seen through it.

use super::analyser::Analyser;
use super::pure::Derivatives;
use crate::geometry::pixels::check_length;
use crate::ops::harmonic::coefficients::Layout;
use crate::ops::harmonic::spectra::cross_spectrum;
use crate::ops::pixel::mask::keeps;
use crate::sky::is_missing;
use crate::{Alm, Error, ErrorKind, Fields, Grid, Real, Result, memory};
use std::f64::consts::TAU;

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

/// One map's mask.
pub(super) struct Weighting {
    /// 0 where the mask is missing.
    pub weights: Vec<f64>,
    /// Present for pure B.
    pub derivatives: Option<Derivatives>,
}

impl Weighting {
    /// `name` is the mask's, for errors.
    pub fn new<R: Real>(grid: &Grid, mask: &[R], name: &str) -> Result<Self> {
        check_length(grid, mask, name)?;
        if !mask.iter().any(|&weight| keeps(weight)) {
            return Err(Error::argument(format!(
                "{name} keeps no pixel: it must be non-zero where the map is to be used, and the \
                 map must not be missing there"
            )));
        }
        let weights = mask.iter().map(|&weight| if keeps(weight) { weight.into() } else { 0.0 });
        Ok(Self { weights: memory::collect(weights, "a mask")?, derivatives: None })
    }

    /// The mean over the sphere of this mask times another.
    pub fn overlap(&self, other: &Self, grid: &Grid) -> f64 {
        let of_ring = |(j, ring): (usize, &crate::Ring)| {
            let pixels = (0..ring.count).map(|k| grid.index(j, k));
            let sum: f64 = pixels.map(|pixel| self.weights[pixel] * other.weights[pixel]).sum();
            sum * TAU * ring.weight / ring.count.max(1) as f64
        };
        grid.rings().iter().enumerate().map(of_ring).sum::<f64>() / (2.0 * TAU)
    }

    /// The coefficients of the masked maps. What the maps hold under the mask has no effect.
    pub fn pseudo_coefficients<R: Real>(
        &self,
        analyser: &Analyser,
        maps: Fields<&[R]>,
    ) -> Result<Fields<Alm>> {
        let plan = &analyser.plan;
        maps.named(["T", "Q", "U"])
            .try_for_each(|(name, map)| self.check(plan.grid(), name, map))?;
        let weighted = maps.try_map(|map| {
            let product = |(&w, &value): (&f64, &R)| if w == 0.0 { 0.0 } else { w * value.into() };
            memory::collect(self.weights.iter().zip(map).map(product), "a masked map")
        })?;
        let mut alm = maps.try_map(|_| Alm::zeros(plan.lmax()))?;
        let out = alm.as_mut().map(Alm::values_mut);
        plan.analyze_with(weighted.as_ref().map(Vec::as_slice), out, analyser.analysis)?;
        if let (Some(derivatives), Some(given), Some(work), Some([_, b])) =
            (&self.derivatives, maps.pol, weighted.pol, &mut alm.pol)
        {
            derivatives.purify(analyser, given, work, b)?;
        }
        Ok(alm)
    }

    fn check<R: Real>(&self, grid: &Grid, name: &str, map: &[R]) -> Result<()> {
        check_length(grid, map, name)?;
        let is_bad = |(&w, &value): (&f64, &R)| w != 0.0 && is_missing(value.into());
        let Some(pixel) = self.weights.iter().zip(map).position(is_bad) else { return Ok(()) };
        let message = format!(
            "pixel {pixel} of {name} is missing, but the coupling is for a mask that keeps it: \
             mask the missing pixels before making the estimator"
        );
        Err(Error::new(ErrorKind::BadValue, message))
    }
}
