//! Between the columns of an order and the terms of its scalar sums, for the direct sums and for
//! those that come from tables. Terms lie field after field, and each is multiplied by its scale.

use super::mixing::{Mixer, to_column, to_terms};
use super::{Job, Legendre};
use crate::double_double::DoubleDouble;
use crate::fork::get_or_make;
use crate::simd::Vector;
use crate::transform::lanes::layout::{Layout, TILE};
use crate::{Complex64, Result};

type Pair = [Vec<Complex64>; 2];

impl Legendre {
    /// The x² in which a lane's functions recur.
    pub fn square(&self, layout: &Layout, lane: usize) -> DoubleDouble {
        let is_high = lane / (TILE * layout.lanes) >= self.latitudes.first_high_tile;
        DoubleDouble::from(if is_high { 1.0 } else { 0.0 }) + self.latitudes.squares[lane]
    }

    /// The weights of the job's terms. A small plan keeps those for its recursion's own `scales`,
    /// and any others are made in `room`.
    #[inline(always)]
    pub fn mixer<'a>(
        &'a self,
        job: &Job,
        room: &'a mut Mixer,
        scales: &[f64],
        are_own: bool,
    ) -> Result<&'a Mixer> {
        let has_pair = job.shape.spins > 0;
        let is_mixed = has_pair && self.lowering.is_none();
        if !(are_own && self.sums.keeps_constants) {
            room.prepare(&self.degrees, job.m, scales, is_mixed);
            return Ok(room);
        }
        get_or_make(&self.mixers[job.m][usize::from(has_pair)], || {
            let mut mixer = Mixer::new(self.lmax - job.m, is_mixed)?;
            mixer.prepare(&self.degrees, job.m, scales, is_mixed);
            Ok(mixer)
        })
    }

    /// The first step of a synthesis. `pair` is room for the scalar coefficients of one Q and U.
    #[inline(always)]
    pub fn mix<V: Vector>(
        &self,
        job: &Job,
        mixer: &Mixer,
        pair: &mut Pair,
        terms: &mut [[f64; 4]],
    ) {
        let [q, u] = pair;
        let steps = terms.len() / job.shape.fields();
        for (field, terms) in terms.chunks_exact_mut(steps).enumerate() {
            let column = &job.columns[field * job.stride..];
            let source = match field.checked_sub(job.shape.scalars) {
                None => column,
                Some(spin_field) if spin_field.is_multiple_of(2) => {
                    let pair = [column, &column[job.stride..]];
                    match &self.lowering {
                        None => mixer.to_scalars::<V>(pair, [q, u]),
                        Some(lowering) => lowering.to_scalars(job.m, &mixer.epsilon, pair, [q, u]),
                    }
                    &*q
                }
                Some(_) => &*u,
            };
            to_terms::<V>(source, mixer.weights(), terms);
        }
    }

    /// The transpose of [`mix`](Self::mix).
    #[inline(always)]
    pub fn unmix<V: Vector>(
        &self,
        job: &mut Job,
        mixer: &Mixer,
        pair: &mut Pair,
        totals: &[[f64; 4]],
    ) {
        let ([q, u], weights) = (pair, mixer.weights());
        let steps = totals.len() / job.shape.fields();
        for (field, totals) in totals.chunks_exact(steps).enumerate() {
            match field.checked_sub(job.shape.scalars) {
                None => to_column::<V>(totals, weights, &mut job.columns[field * job.stride..]),
                Some(spin_field) if spin_field.is_multiple_of(2) => {
                    to_column::<V>(totals, weights, q)
                }
                Some(_) => {
                    to_column::<V>(totals, weights, u);
                    let (e, b) = job.columns[(field - 1) * job.stride..].split_at_mut(job.stride);
                    match &self.lowering {
                        None => mixer.to_spin::<V>([q, u], [e, b]),
                        Some(lowering) => lowering.to_spin(job.m, &mixer.epsilon, [q, u], [e, b]),
                    }
                }
            }
        }
    }
}
