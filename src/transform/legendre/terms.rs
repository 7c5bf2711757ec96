//! Between the columns of an order and the terms of its scalar sums, for the direct sums and for
//! those that come from tables. Each term is multiplied by its scale.

use super::Legendre;
use super::mixing::{Mixer, to_column, to_terms};
use crate::double_double::DoubleDouble;
use crate::fork::get_or_make;
use crate::simd::Vector;
use crate::transform::arrays::Shape;
use crate::transform::lanes::layout::{Layout, TILE};
use crate::{Complex64, Result};

type Pair = [Vec<Complex64>; 2];

impl Legendre {
    /// The x² in which a lane's functions recur.
    pub fn square(&self, layout: &Layout, lane: usize) -> DoubleDouble {
        let is_high = lane / (TILE * layout.lanes) >= self.latitudes.first_high_tile;
        DoubleDouble::from(if is_high { 1.0 } else { 0.0 }) + self.latitudes.squares[lane]
    }

    /// The weights of an order's terms. A small plan keeps those for its recursion's own `scales`,
    /// and any others are made in `room`.
    #[inline(always)]
    pub fn mixer<'a, V: Vector>(
        &'a self,
        m: usize,
        shape: Shape,
        room: &'a mut Mixer,
        scales: &[f64],
        are_own: bool,
    ) -> Result<&'a Mixer> {
        let has_pair = shape.spins > 0;
        let is_mixed = has_pair && self.lowering.is_none();
        if !(are_own && self.sums.keeps_constants) {
            room.prepare::<V>(&self.degrees, m, scales, is_mixed);
            return Ok(room);
        }
        get_or_make(&self.mixers[m][usize::from(has_pair)], || {
            Mixer::of_order::<V>(&self.degrees, m, scales, is_mixed)
        })
    }

    /// The first step of a synthesis, into the terms of each field. `pair` is room for the scalar
    /// coefficients of one Q and U.
    #[inline(always)]
    pub fn mix<'a, V: Vector>(
        &self,
        shape: Shape,
        (columns, stride): (&[Complex64], usize),
        mixer: &Mixer,
        pair: &mut Pair,
        terms: impl Iterator<Item = &'a mut [[f64; 4]]>,
    ) {
        let [q, u] = pair;
        for (field, terms) in terms.enumerate() {
            let column = &columns[field * stride..];
            let source = match field.checked_sub(shape.scalars) {
                None => column,
                Some(spin_field) if spin_field.is_multiple_of(2) => {
                    let pair = [column, &column[stride..]];
                    match &self.lowering {
                        None => mixer.to_scalars::<V>(pair, [q, u]),
                        Some(lowering) => {
                            lowering.to_scalars(mixer.m, &mixer.epsilon, pair, [q, u])
                        }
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
    pub fn unmix<'a, V: Vector>(
        &self,
        shape: Shape,
        (columns, stride): (&mut [Complex64], usize),
        mixer: &Mixer,
        pair: &mut Pair,
        totals: impl Iterator<Item = &'a [[f64; 4]]>,
    ) {
        let ([q, u], weights) = (pair, mixer.weights());
        for (field, totals) in totals.enumerate() {
            match field.checked_sub(shape.scalars) {
                None => to_column::<V>(totals, weights, &mut columns[field * stride..]),
                Some(spin_field) if spin_field.is_multiple_of(2) => {
                    to_column::<V>(totals, weights, q)
                }
                Some(_) => {
                    to_column::<V>(totals, weights, u);
                    let (e, b) = columns[(field - 1) * stride..].split_at_mut(stride);
                    match &self.lowering {
                        None => mixer.to_spin::<V>([q, u], [e, b]),
                        Some(lowering) => lowering.to_spin(mixer.m, &mixer.epsilon, [q, u], [e, b]),
                    }
                }
            }
        }
    }
}
