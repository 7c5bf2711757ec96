//! The masks of both maps, the noise's variances, and the means of their products.

use super::pseudo::{B, Leg, T};
use super::pure::{spin_one_norm, spin_two_norm};
use super::weighting::Weighting;
use crate::geometry::pixels::check_length;
use crate::sky::is_missing;
use crate::{Error, ErrorKind, Grid, Real, Result};
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// The masks of one map. A mask is the weight of each pixel; 0 or a missing value leaves it out.
#[derive(Clone, Copy, Debug)]
pub struct Masks<'a, R> {
    /// The mask of T.
    pub t: &'a [R],
    /// The mask of Q and U, if it is not that of T.
    pub p: Option<&'a [R]>,
}

/// The weight u with which two legs see one pixel's signal or noise together.
pub(super) struct Product {
    /// u is the product of these two masks,
    pub masks: [usize; 2],
    /// and of the pixel's area and its variance of T (0) or of Q and U (1), if that is given.
    variance: Option<usize>,
    /// The mean of u over the sphere.
    pub mean: f64,
    /// The same with the masks' first and second derivatives, for pure B.
    slopes: [f64; 2],
    /// The mean of u².
    pub mean_square: f64,
    /// The variance that white noise of C_l = 1 has in the masked maps, at all l together.
    pub total: f64,
}

pub(super) struct Coverage {
    pub grid: Grid,
    /// Each different mask once.
    pub masks: Vec<Weighting>,
    /// Where those of T and of Q and U are, for each map.
    places: [[usize; 2]; 2],
    pub variances: [Option<Vec<f64>>; 2],
    pub products: Vec<Product>,
}

impl Coverage {
    /// It has no products until [`multiply`](Self::multiply).
    pub fn new<R: Real>(grid: &Grid, given: [Masks<R>; 2], polarization: bool) -> Result<Self> {
        let names = [
            ["the mask", "the mask of Q and U"],
            ["the second mask", "the second mask of Q and U"],
        ];
        let (mut masks, mut places) = (Vec::<Weighting>::new(), [[0; 2]; 2]);
        let mut seen: Vec<&[R]> = Vec::new();
        for (side, Masks { t, p }) in given.into_iter().enumerate() {
            for (group, mask) in
                [t, p.filter(|_| polarization).unwrap_or(t)].into_iter().enumerate()
            {
                let known = seen.iter().position(|&old| std::ptr::eq(old, mask) || old == mask);
                places[side][group] = known.unwrap_or(masks.len());
                if known.is_none() {
                    masks.push(Weighting::new(grid, mask, names[side][group])?);
                    seen.push(mask);
                }
            }
        }
        Ok(Self { grid: grid.clone(), masks, places, variances: [None, None], products: vec![] })
    }

    /// Takes the variances, and finds every product that two legs have.
    pub fn multiply(&mut self, variances: [Option<Vec<f64>>; 2]) -> Result<()> {
        self.variances = variances;
        (0..2).try_for_each(|group| self.check_variance(group))?;
        for (a, b) in (0..6).flat_map(|b| (0..=b).map(move |a| (a, b))) {
            for variance in [None, self.variance_between(a, b)] {
                if self.find([a, b], variance).is_none() {
                    self.products.push(self.measure(self.masks_of([a, b]), variance));
                }
            }
        }
        Ok(())
    }

    /// What no mask keeps may be anything, and counts as 0 if it is no variance.
    fn check_variance(&mut self, group: usize) -> Result<()> {
        let Some(variance) = &mut self.variances[group] else { return Ok(()) };
        let name = ["the variance of T", "the variance of Q and U"][group];
        check_length(&self.grid, variance, name)?;
        let masks = self.places.map(|places| &self.masks[places[group]].weights);
        for (pixel, value) in variance.iter_mut().enumerate() {
            if *value >= 0.0 && !is_missing(*value) {
                continue;
            } else if masks.iter().any(|mask| mask[pixel] != 0.0) {
                let message = format!("{name} is {value:e} in pixel {pixel}, which the mask keeps");
                return Err(Error::new(ErrorKind::BadValue, message));
            }
            *value = 0.0;
        }
        Ok(())
    }

    /// Whether both maps have the same masks.
    pub fn is_shared(&self) -> bool {
        self.places[0] == self.places[1]
    }

    /// The place of a leg's mask.
    pub fn place(&self, leg: Leg) -> usize {
        self.places[leg / 3][usize::from(leg % 3 != T)]
    }

    pub fn mask(&self, leg: Leg) -> &Weighting {
        &self.masks[self.place(leg)]
    }

    fn masks_of(&self, legs: [Leg; 2]) -> [usize; 2] {
        let [a, b] = legs.map(|leg| self.place(leg));
        [a.min(b), a.max(b)]
    }

    fn variance_between(&self, a: Leg, b: Leg) -> Option<usize> {
        let group = usize::from(a % 3 != T);
        (a % 3 == b % 3 && self.variances[group].is_some()).then_some(group)
    }

    fn find(&self, legs: [Leg; 2], variance: Option<usize>) -> Option<usize> {
        let masks = self.masks_of(legs);
        self.products.iter().position(|own| own.masks == masks && own.variance == variance)
    }

    /// The place of the product of two legs' masks.
    pub fn even(&self, legs: [Leg; 2]) -> usize {
        self.find(legs, None).expect("any two legs have a product")
    }

    /// The place of that product with the noise's variance, if the legs share such noise.
    pub fn uneven(&self, legs: [Leg; 2]) -> Option<usize> {
        self.find(legs, Some(self.variance_between(legs[0], legs[1])?))
    }

    /// The mean over the sphere of two legs' masks times one another.
    pub fn overlap(&self, legs: [Leg; 2]) -> f64 {
        self.products[self.even(legs)].mean
    }

    /// The mean pseudo-C_l of noise that is independent between pixels, with a product's weights.
    ///
    /// Pure B sums Q + iU times ð²(W Y_lm) / N_l, whose three terms are orthogonal in a sum over m.
    pub fn white(&self, product: usize, legs: [Leg; 2], l: usize) -> f64 {
        let Product { mean, slopes: [first, second], .. } = self.products[product];
        match legs.map(|leg| leg % 3) {
            [B, B] if l >= 2 => {
                mean + (4.0 * spin_one_norm(l).powi(2) * first + second) / spin_two_norm(l).powi(2)
            }
            _ => mean,
        }
    }

    /// The factor of the masks' product in u.
    fn factor(&self, variance: Option<usize>) -> impl Fn(usize, f64) -> f64 {
        let variance = variance.and_then(|group| self.variances[group].as_deref());
        move |pixel, area| variance.map_or(1.0, |variance| area * variance[pixel])
    }

    /// Writes a product's u.
    pub fn fill(&self, product: &Product, map: &mut [f64]) {
        let [a, b] = product.masks.map(|place| &self.masks[place].weights);
        let factor = self.factor(product.variance);
        for (pixels, area) in areas(&self.grid) {
            pixels.for_each(|pixel| map[pixel] = a[pixel] * b[pixel] * factor(pixel, area));
        }
    }

    fn measure(&self, masks: [usize; 2], variance: Option<usize>) -> Product {
        let ([a, b], factor) = (masks.map(|place| &self.masks[place]), self.factor(variance));
        let [mean, mean_square, total] = means(&self.grid, |pixel, area| {
            let u = a.weights[pixel] * b.weights[pixel] * factor(pixel, area);
            [u, u * u, u * area.recip()]
        });
        let slopes = a.derivatives.as_ref().zip(b.derivatives.as_ref()).map(|(a, b)| {
            means(&self.grid, |pixel, area| a.dot(b, pixel).map(|dot| dot * factor(pixel, area)))
        });
        Product { masks, variance, mean, slopes: slopes.unwrap_or_default(), mean_square, total }
    }
}

/// Runs of pixels that count in an analysis, and the weight that each has there.
pub(super) fn areas(grid: &Grid) -> impl Iterator<Item = (Range<usize>, f64)> {
    let rings = grid.rings().iter().filter(|ring| ring.count > 0 && ring.weight != 0.0);
    rings.map(|ring| (ring.pixels(), TAU * ring.weight / ring.count as f64))
}

/// The means over the sphere of some functions of a pixel and its area.
pub(super) fn means<const N: usize>(
    grid: &Grid,
    values: impl Fn(usize, f64) -> [f64; N],
) -> [f64; N] {
    let mut means = [0.0; N];
    for (pixels, area) in areas(grid) {
        let mut sums = [0.0; N];
        for pixel in pixels {
            sums.iter_mut().zip(values(pixel, area)).for_each(|(sum, value)| *sum += value);
        }
        means.iter_mut().zip(sums).for_each(|(mean, sum)| *mean += sum * area / (4.0 * PI));
    }
    means
}
