//! What averaging over pixels does to a spectrum.
//!
//! By the addition theorem, the squared window of one pixel is the mean of P_l(cos γ) over all
//! pairs of points in it, γ apart. Q and U are carried in parallel to the pixel's centre, as in
//! HEALPix's windows, and for them it is the mean of d^l_22(cos γ) cos 2A, where A is the area of
//! the triangle of both points and the centre. So the pairs of all pixels are counted by γ, and
//! only then is any function of l evaluated.

mod shapes;

use super::sphere::{cos_of_twice_the_area, squared_chord};
use crate::limits::check_lmax;
use crate::ops::harmonic::beam::Beam;
use crate::ops::harmonic::wigner::{Angles, Recursion, Spins};
use crate::{Error, Grid, Result, memory};
use shapes::Rules;

/// The step of the table in γ, times lmax. Cubic interpolation is then good to 1e-8.
const PHASE_STEP: f64 = 0.025;
/// The most pairs of points and steps of the recursion: some tens of seconds of work.
const MOST_WORK: f64 = 1e9;

/// The rms over the sphere of each pixel's own window, for a map that holds averages over its
/// pixels. The window of E and B is 0 below l = 2.
pub fn pixel_window(grid: &Grid, lmax: usize) -> Result<Beam> {
    check_lmax(lmax)?;
    let shapes = shapes::of(grid)?;
    let widest = shapes.iter().map(|(shape, _)| shape.diameter()).fold(0.0, f64::max);
    let work = |lmax: usize| {
        let pairs: f64 = shapes.iter().map(|(shape, _)| shape.pair_count(lmax)).sum();
        pairs + (lmax as f64).powi(2) * widest / PHASE_STEP / 50.0
    };
    if work(lmax) > MOST_WORK {
        let most = (0..).map(|halvings| lmax >> halvings).find(|&l| l == 0 || work(l) <= MOST_WORK);
        return Err(Error::argument(format!(
            "l = {lmax} is too far beyond what the pixels of {grid} resolve: ask for their window \
             up to l = {} or less",
            most.unwrap_or(0)
        )));
    }
    let mut separations = Separations::new(widest, lmax)?;
    let mut rules = Rules::default();
    for (shape, share) in shapes {
        let centre = shape.centre();
        shape.for_each_pair(lmax, &mut rules, |a, b, weight| {
            let turned = cos_of_twice_the_area(a, b, &centre);
            separations.add(squared_chord(a, b).sqrt(), [1.0, turned].map(|x| share * weight * x));
        })?;
    }
    let [temperature, polarization] = separations.windows(lmax)?;
    Beam::tabulated(&temperature, Some(&polarization))
}

/// The weights of pairs at γ = (i - 1) step, for T and for polarization.
struct Separations {
    step: f64,
    weights: Vec<[f64; 2]>,
}

impl Separations {
    fn new(widest: f64, lmax: usize) -> Result<Self> {
        let step = PHASE_STEP / lmax.max(2) as f64;
        Ok(Self { step, weights: memory::zeroed((widest / step) as usize + 5, "a pixel window")? })
    }

    fn add(&mut self, chord: f64, weights: [f64; 2]) {
        let place = 2.0 * (chord / 2.0).min(1.0).asin() / self.step;
        let first = (place as usize).min(self.weights.len() - 4);
        let t = place - first as f64;
        let lagrange = [
            -t * (t - 1.0) * (t - 2.0) / 6.0,
            (t + 1.0) * (t - 1.0) * (t - 2.0) / 2.0,
            -(t + 1.0) * t * (t - 2.0) / 2.0,
            (t + 1.0) * t * (t - 1.0) / 6.0,
        ];
        for (sums, share) in self.weights[first..].iter_mut().zip(lagrange) {
            sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += weight * share);
        }
    }

    fn windows(&self, lmax: usize) -> Result<[Vec<f64>; 2]> {
        let distance = |i: usize| 2.0 * ((i as f64 - 1.0) * self.step / 2.0).sin().powi(2);
        let angles = Angles::new(1.0, (0..self.weights.len()).map(distance))?;
        let total: f64 = self.weights.iter().map(|sums| sums[0]).sum();
        let window = |field: usize, spins: Spins| -> Result<Vec<f64>> {
            let mut weights = angles.zeros()?;
            weights.iter_mut().zip(&self.weights).for_each(|(to, sums)| *to = sums[field] / total);
            let mut squares: Vec<f64> = memory::zeroed(2 * (lmax + 1), "a pixel window")?;
            let sums = squares.split_at_mut(lmax + 1).into();
            angles.project(&Recursion::new(spins, lmax + 1)?, &weights, None, sums)?;
            let roots = squares[..=lmax].iter().map(|square| square.clamp(0.0, 1.0).sqrt());
            memory::collect(roots, "a pixel window")
        };
        let mut temperature = window(0, Spins(0, 0))?;
        temperature[0] = 1.0;
        Ok([temperature, window(1, Spins(2, 2))?])
    }
}
