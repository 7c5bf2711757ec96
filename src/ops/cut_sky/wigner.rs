//! Wigner's functions d^l_ab(cos θ) at many angles, by their recursion in l.
//!
//! x d^l = above_l d^(l+1) + level_l d^l + below_l d^(l-1). An angle is held as its distance
//! t = 1 - |x| from a pole, since the recursion would magnify the rounding of x by l².

use crate::simd::{Aligned, InstructionSet, Kernel, MAX_LANES, Vector};
use crate::{Result, memory};

/// Vectors that recur side by side, so that none waits for its own last step.
const TILE: usize = 4;

/// The indices a, b of d^l_ab.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spins {
    ZeroZero,
    TwoZero,
    TwoTwo,
    TwoMinusTwo,
}

impl Spins {
    /// The first l at which the function exists.
    pub fn lowest(self) -> usize {
        if self == Self::ZeroZero { 0 } else { 2 }
    }

    fn indices(self) -> (f64, f64) {
        match self {
            Self::ZeroZero => (0.0, 0.0),
            Self::TwoZero => (2.0, 0.0),
            Self::TwoTwo => (2.0, 2.0),
            Self::TwoMinusTwo => (2.0, -2.0),
        }
    }

    /// The function of the lowest l, from 1 - x and 1 + x.
    fn start(self, from_north: f64, from_south: f64) -> f64 {
        match self {
            Self::ZeroZero => 1.0,
            Self::TwoZero => 0.375_f64.sqrt() * from_north * from_south,
            Self::TwoTwo => 0.25 * from_south * from_south,
            Self::TwoMinusTwo => 0.25 * from_north * from_north,
        }
    }
}

/// The coefficients of one family's recursion, indexed by l. They are 0 below its lowest l.
pub(super) struct Recursion {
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
        let (a, b) = spins.indices();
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
pub(super) struct Angles {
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
        sums: [&mut [f64]; 2],
    ) -> Result<()> {
        let lanes = Aligned::zeroed(2 * sums[0].len() * self.set.lanes(), "a quadrature's sums")?;
        self.set.run(Projection { angles: self, recursion, weights, factor, lanes, sums });
        Ok(())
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
