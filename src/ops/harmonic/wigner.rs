//! Wigner's functions d^l_ab(cos θ) at many angles, by their recursion in l.
//!
//! x d^l = above_l d^(l+1) + level_l d^l + below_l d^(l-1). An angle is held as its distance
//! t = 1 - |x| from a pole, since the recursion would magnify the rounding of x by l².

use crate::simd::{Aligned, InstructionSet, Kernel, MAX_LANES, Vector};
use crate::{Result, memory};

/// Vectors that recur side by side, so that none waits for its own last step.
const TILE: usize = 4;

/// Above this spin, a function may start below the smallest number and still grow to count.
const MOST_UNSCALED: usize = 32;

/// The indices a, b of d^l_ab.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::ops) struct Spins(pub i32, pub i32);

impl Spins {
    /// The first l at which the function exists.
    pub fn lowest(self) -> usize {
        self.0.abs().max(self.1.abs()) as usize
    }

    /// p and q of the lowest function, ± sqrt((p + q)! / p! q!) sin^p(θ/2) cos^q(θ/2).
    fn powers(self) -> [i32; 2] {
        [(self.0 - self.1).abs(), (self.0 + self.1).abs()]
    }

    fn sign(self) -> f64 {
        if self.0 > self.1 && (self.0 - self.1) % 2 == 1 { -1.0 } else { 1.0 }
    }

    /// The factors of (p + q)! / p! q!.
    fn binomial(self) -> impl Iterator<Item = f64> {
        let [p, q] = self.powers();
        (1..=p).map(move |k| f64::from(q + k) / f64::from(k))
    }

    /// The function of the lowest l, from 1 - x and 1 + x.
    fn start(self, from_north: f64, from_south: f64) -> f64 {
        let ([p, q], [sines, cosines]) = (self.powers(), [from_north / 2.0, from_south / 2.0]);
        let odd = if p % 2 == 1 { (sines * cosines).sqrt() } else { 1.0 };
        self.sign()
            * self.binomial().product::<f64>().sqrt()
            * odd
            * sines.powi(p / 2)
            * cosines.powi(q / 2)
    }
}

/// The coefficients of one family's recursion, indexed by l. They are 0 below its lowest l.
pub(in crate::ops) struct Recursion {
    pub spins: Spins,
    pub above: Vec<f64>,
    pub level: Vec<f64>,
    pub below: Vec<f64>,
    /// 1, level and below, each divided by above.
    steps: Vec<[f64; 3]>,
}

impl Recursion {
    /// For l below `length`.
    pub fn new(spins: Spins, length: usize) -> Result<Self> {
        let (a, b) = (f64::from(spins.0), f64::from(spins.1));
        let root =
            |l: f64| if l == 0.0 { 0.0 } else { ((l * l - a * a) * (l * l - b * b)).sqrt() / l };
        let table = |value: &dyn Fn(f64) -> f64| {
            let at = |l: usize| if l < spins.lowest() { 0.0 } else { value(l as f64) };
            memory::collect((0..length).map(at), "a recursion")
        };
        let above = table(&|l| root(l + 1.0) / (2.0 * l + 1.0))?;
        let level = table(&|l| a * b / (l * (l + 1.0)).max(1.0))?;
        let below = table(&|l| root(l) / (2.0 * l + 1.0))?;
        let step = |l: usize| match l < spins.lowest() {
            true => [0.0; 3],
            false => [1.0, level[l], below[l]].map(|value| value / above[l]),
        };
        let steps = memory::collect((0..length).map(step), "a recursion")?;
        Ok(Self { spins, above, level, below, steps })
    }
}

/// Angles at x = pole · (1 - t), padded to whole tiles.
pub(in crate::ops) struct Angles {
    set: InstructionSet,
    pole: f64,
    distances: Aligned,
}

impl Angles {
    /// `pole` is 1 for the north and -1 for the south.
    pub fn new(pole: f64, distances: impl ExactSizeIterator<Item = f64>) -> Result<Self> {
        let length = distances.len().max(1).next_multiple_of(TILE * MAX_LANES);
        let mut padded = Aligned::zeroed(length, "the angles of a quadrature")?;
        padded.iter_mut().zip(distances).for_each(|(to, t)| *to = t);
        Ok(Self { set: InstructionSet::select()?, pole, distances: padded })
    }

    /// A zero for each angle.
    pub fn zeros(&self) -> Result<Aligned> {
        Aligned::zeroed(self.distances.len(), "the values of a quadrature")
    }

    /// Σ_l coefficients_l d^l at each angle.
    pub fn series(&self, recursion: &Recursion, coefficients: &[f64]) -> Result<Aligned> {
        let mut values = self.zeros()?;
        if recursion.spins.lowest() > MOST_UNSCALED {
            self.walk_scaled(recursion, coefficients.len(), |at, l, d| {
                values[at] += coefficients[l] * d
            });
            return Ok(values);
        }
        self.set.run(Series { angles: self, recursion, coefficients, values: &mut values });
        Ok(values)
    }

    /// Adds Σ weights · d^l over the angles to element l of both `sums`. With a `factor` k, the
    /// terms of the first are multiplied by d^(k-1), and those of the second by d^k.
    pub fn project(
        &self,
        recursion: &Recursion,
        weights: &Aligned,
        factor: Option<usize>,
        mut sums: [&mut [f64]; 2],
    ) -> Result<()> {
        if recursion.spins.lowest() > MOST_UNSCALED && factor.is_none() {
            self.walk_scaled(recursion, sums[0].len(), |at, l, d| {
                sums.iter_mut().for_each(|sums| sums[l] += weights[at] * d);
            });
            return Ok(());
        }
        let lanes = Aligned::zeroed(2 * sums[0].len() * self.set.lanes(), "a quadrature's sums")?;
        self.set.run(Projection { angles: self, recursion, weights, factor, lanes, sums });
        Ok(())
    }

    /// Visits the place of each angle, each l below `end` and d^l, which recurs beside its logarithm.
    fn walk_scaled(
        &self,
        recursion: &Recursion,
        end: usize,
        mut visit: impl FnMut(usize, usize, f64),
    ) {
        const LARGE: f64 = 1e100;
        let spins = recursion.spins;
        let norm = spins.binomial().map(f64::ln).sum::<f64>() / 2.0;
        for (at, &t) in self.distances.iter().enumerate() {
            let halves = if self.pole > 0.0 { [t, 2.0 - t] } else { [2.0 - t, t] }.map(|t| t / 2.0);
            let powers = spins.powers().into_iter().zip(halves).filter(|&(power, _)| power > 0);
            let mut logarithm =
                norm + powers.map(|(power, half)| f64::from(power) * half.ln() / 2.0).sum::<f64>();
            let (mut previous, mut current, mut factor) = (0.0, spins.sign(), logarithm.exp());
            for (l, &[scale, level, below]) in
                recursion.steps[..end].iter().enumerate().skip(spins.lowest())
            {
                visit(at, l, factor * current);
                let slope = self.pole * scale;
                (previous, current) =
                    (current, (slope - level - slope * t) * current - below * previous);
                if current.abs() > LARGE {
                    (previous, current, logarithm) =
                        (previous / LARGE, current / LARGE, logarithm + LARGE.ln());
                    factor = logarithm.exp();
                }
            }
        }
    }
}

/// Two successive functions at a tile of angles.
#[derive(Clone, Copy)]
struct Walk<V> {
    pole: f64,
    distances: [V; TILE],
    previous: [V; TILE],
    current: [V; TILE],
}

impl<V: Vector> Walk<V> {
    #[inline(always)]
    fn new(spins: Spins, pole: f64, tile: &[V]) -> Self {
        let distances = [tile[0], tile[1], tile[2], tile[3]];
        let mut current = distances;
        for t in bytemuck::cast_slice_mut::<V, f64>(&mut current) {
            *t = if pole > 0.0 { spins.start(*t, 2.0 - *t) } else { spins.start(2.0 - *t, *t) };
        }
        Self { pole, distances, previous: [V::zero(); TILE], current }
    }

    #[inline(always)]
    fn advance(&mut self, &[scale, level, below]: &[f64; 3]) {
        let slope = self.pole * scale;
        let (at_pole, slope, below) = (V::splat(slope - level), V::splat(slope), V::splat(below));
        for k in 0..TILE {
            let factor = slope.neg_mul_add(self.distances[k], at_pole);
            let next = factor.mul_sub(self.current[k], below * self.previous[k]);
            (self.previous[k], self.current[k]) = (self.current[k], next);
        }
    }
}

struct Series<'a> {
    angles: &'a Angles,
    recursion: &'a Recursion,
    coefficients: &'a [f64],
    values: &'a mut Aligned,
}

impl Kernel for Series<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Recursion { spins, steps, .. } = self.recursion;
        let tiles = self.angles.distances.view::<V>().chunks_exact(TILE);
        for (tile, values) in tiles.zip(self.values.view_mut::<V>().chunks_exact_mut(TILE)) {
            let mut walk = Walk::new(*spins, self.angles.pole, tile);
            let mut sums = [V::zero(); TILE];
            for (&coefficient, step) in self.coefficients.iter().zip(steps).skip(spins.lowest()) {
                for (k, sum) in sums.iter_mut().enumerate() {
                    *sum = V::splat(coefficient).mul_add(walk.current[k], *sum);
                }
                walk.advance(step);
            }
            values.copy_from_slice(&sums);
        }
    }
}

struct Projection<'a> {
    angles: &'a Angles,
    recursion: &'a Recursion,
    weights: &'a Aligned,
    factor: Option<usize>,
    /// Both sums of each l, before their lanes are added.
    lanes: Aligned,
    sums: [&'a mut [f64]; 2],
}

impl Kernel for Projection<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(mut self) {
        let (spins, length) = (self.recursion.spins, self.sums[0].len());
        let lowest = spins.lowest().min(length);
        let lanes = &mut self.lanes.view_mut::<[V; 2]>()[..length];
        for (index, tile) in self.angles.distances.view::<V>().chunks_exact(TILE).enumerate() {
            let mut walk = Walk::new(spins, self.angles.pole, tile);
            let mut first = self.weights.view::<[V; TILE]>()[index];
            let mut second = first;
            if let Some(l) = self.factor {
                let mut ahead = walk;
                for step in &self.recursion.steps[lowest..l] {
                    ahead.advance(step);
                }
                for k in 0..TILE {
                    first[k] = first[k] * ahead.previous[k];
                    second[k] = second[k] * ahead.current[k];
                }
            }
            for (sums, step) in lanes[lowest..].iter_mut().zip(&self.recursion.steps[lowest..]) {
                let [mut one, mut other] = *sums;
                for k in 0..TILE {
                    one = first[k].mul_add(walk.current[k], one);
                    other = second[k].mul_add(walk.current[k], other);
                }
                *sums = [one, other];
                walk.advance(step);
            }
        }
        for (which, sums) in self.sums.into_iter().enumerate() {
            for (sum, lanes) in sums.iter_mut().zip(&*lanes) {
                *sum += lanes[which].lanes().iter().sum::<f64>();
            }
        }
    }
}
