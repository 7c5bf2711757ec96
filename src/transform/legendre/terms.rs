//! Between the columns of an order and the terms of its scalar sums, for the direct sums and for
//! those that come from tables. Terms lie field after field, and each is multiplied by its scale.

use super::mixing::Mixer;
use super::{Job, Legendre, Scratch};
use crate::Complex64;
use crate::double_double::DoubleDouble;
use crate::simd::Vector;
use crate::transform::layout::{Layout, TILE};

/// The weights of an order, and room for the scalar coefficients of one Q and U.
type Mixing<'a> = (&'a mut Mixer, &'a mut [Vec<Complex64>; 2]);

impl Legendre {
    /// The x² in which a lane's functions recur.
    pub fn square(&self, layout: &Layout, lane: usize) -> DoubleDouble {
        let is_high = lane / (TILE * layout.lanes) >= self.latitudes.first_high_tile;
        DoubleDouble::from(if is_high { 1.0 } else { 0.0 }) + self.latitudes.squares[lane]
    }

    /// The first step of a synthesis.
    #[inline(always)]
    pub fn write_terms<V: Vector>(
        &self,
        job: &Job,
        scratch: &mut Scratch,
        scales: &[f64],
        terms: &mut [[f64; 4]],
    ) {
        self.mix::<V>(job, (&mut scratch.mixer, &mut scratch.scalars), scales, terms);
    }

    /// The transpose of [`write_terms`](Self::write_terms).
    #[inline(always)]
    pub fn read_totals<V: Vector>(
        &self,
        job: &mut Job,
        scratch: &mut Scratch,
        scales: &[f64],
        totals: &[[f64; 4]],
    ) {
        self.unmix::<V>(job, (&mut scratch.mixer, &mut scratch.scalars), scales, totals);
    }

    #[inline(always)]
    fn prepare_mixer(&self, job: &Job, mixer: &mut Mixer) {
        let is_mixed = job.shape.spins > 0 && self.lowering.is_none();
        mixer.prepare(&self.degrees, job.m, self.lmax, is_mixed);
    }

    #[inline(always)]
    pub(super) fn mix<V: Vector>(
        &self,
        job: &Job,
        (mixer, [q, u]): Mixing,
        scales: &[f64],
        terms: &mut [[f64; 4]],
    ) {
        self.prepare_mixer(job, mixer);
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
            mixer.to_terms(source, scales, terms);
        }
    }

    #[inline(always)]
    pub(super) fn unmix<V: Vector>(
        &self,
        job: &mut Job,
        (mixer, [q, u]): Mixing,
        scales: &[f64],
        totals: &[[f64; 4]],
    ) {
        self.prepare_mixer(job, mixer);
        let steps = totals.len() / job.shape.fields();
        for (field, totals) in totals.chunks_exact(steps).enumerate() {
            match field.checked_sub(job.shape.scalars) {
                None => mixer.to_column(totals, scales, &mut job.columns[field * job.stride..]),
                Some(spin_field) if spin_field.is_multiple_of(2) => {
                    mixer.to_column(totals, scales, q);
                }
                Some(_) => {
                    mixer.to_column(totals, scales, u);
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
