//! A part of the coefficients that HEALPix's round trip R keeps to itself, as a vector of rows.
//!
//! Rings of 4i pixels couple m only to ±m + 4t, and neither the parity of l - m nor real and
//! imaginary parts mix. So two neighbouring coefficients are a row whose four lanes never meet. E
//! meets i B of the other parity, which is the row of B in reverse.

use super::basis::{Basis, WHAT};
use super::space::{Packed, length_of};
use crate::simd::Vector;
use crate::transform::arrays::Shared;
use crate::transform::arrays::columns::Orders;
use crate::{Complex64, Fields, Result, memory};
use bytemuck::{cast_slice, cast_slice_mut};
use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};
use std::ops::Range;

/// Some orders of T, or of E and B.
pub(super) struct Class {
    is_polarized: bool,
    members: Vec<Member>,
}

/// One order.
struct Member {
    /// In a packed field.
    places: Range<usize>,
    /// In the class's vector. They hold its shares in `basis`, or without one its own rows.
    rows: Range<usize>,
    /// The few directions in which R - 1 acts.
    basis: Option<Basis>,
}

impl Class {
    /// Its vector is empty until it has [widened](Self::widen) and been [laid out](Self::lay_out).
    pub fn new(
        all: &Orders,
        ms: impl ExactSizeIterator<Item = usize>,
        is_polarized: bool,
    ) -> Result<Self> {
        let members = ms.map(|m| all.packed(m..m + 1)).map(|places| {
            let basis = Some(Basis::new(own_height(&places, is_polarized)));
            Member { places, rows: 0..0, basis }
        });
        Ok(Self { is_polarized, members: memory::collect(members, WHAT)? })
    }

    /// Takes (1 - R) times a random sky into the bases. Tells whether any has grown.
    #[inline(always)]
    pub fn widen<Row: Vector>(
        &mut self,
        image: &Packed,
        tolerance: f64,
        room: &mut [Row],
    ) -> Result<bool> {
        let mut has_grown = false;
        for Member { places, basis, .. } in &mut self.members {
            let (Some(basis), own) = (basis, &mut room[..own_height(places, self.is_polarized)])
            else {
                continue;
            };
            read_rows(own_fields(image, self.is_polarized), places, cast_slice_mut(own));
            has_grown |= basis.rank() < basis.take_in(own, tolerance)?.len();
        }
        Ok(has_grown)
    }

    /// Gives each order its rows. A basis must halve them to be worth its own time.
    pub fn lay_out(&mut self) {
        let mut end = 0;
        for Member { places, rows, basis } in &mut self.members {
            let height = own_height(places, self.is_polarized);
            basis.take_if(|basis| 2 * basis.rank() > height);
            *rows = end..end + basis.as_ref().map_or(height, Basis::rank);
            end = rows.end;
        }
    }

    /// The rows of each order that a packed field of this length has.
    pub fn rows_within(&self, length: usize) -> impl ExactSizeIterator<Item = Range<usize>> {
        self.members_within(length).iter().map(|member| member.rows.clone())
    }

    #[inline(always)]
    fn members_within(&self, length: usize) -> &[Member] {
        &self.members[..self.members.partition_point(|member| member.places.end <= length)]
    }

    pub fn height(&self) -> usize {
        self.members.last().map_or(0, |member| member.rows.end)
    }

    /// The rows of work space that any method needs.
    pub fn room(&self) -> usize {
        self.members.first().map_or(0, |member| own_height(&member.places, self.is_polarized))
    }

    pub fn bytes(&self) -> usize {
        self.members.iter().flat_map(|member| &member.basis).map(Basis::bytes).sum()
    }

    /// Fills the rows of those orders that `values` have.
    #[inline(always)]
    pub fn read<Row: Vector>(&self, values: &Packed, vector: &mut [Row], room: &mut [Row]) {
        for Member { places, rows, basis } in self.members_within(length_of(values)) {
            let (fields, rows) = (own_fields(values, self.is_polarized), &mut vector[rows.clone()]);
            match basis {
                None => read_rows(fields, places, cast_slice_mut(rows)),
                Some(basis) => {
                    let own = &mut room[..own_height(places, self.is_polarized)];
                    read_rows(fields, places, cast_slice_mut(own));
                    basis.project(own, rows);
                }
            }
        }
    }

    /// The transpose of [`read`](Self::read), for fields of this length.
    ///
    /// # Safety
    /// No other thread may use the class's orders of its fields.
    #[inline(always)]
    pub unsafe fn write<Row: Vector>(
        &self,
        vector: &[Row],
        (values, length): (&Fields<Shared<Complex64>>, usize),
        room: &mut [Row],
    ) {
        for Member { places, rows, basis } in self.members_within(length) {
            let own = &mut room[..own_height(places, self.is_polarized)];
            match basis {
                None => own.copy_from_slice(&vector[rows.clone()]),
                Some(basis) => {
                    own.fill(Row::zero());
                    basis.add(&vector[rows.clone()], own);
                }
            }
            let own = cast_slice_mut(own).chunks_exact_mut(places.len().div_ceil(2));
            for ((field, values), own) in own_fields(values, self.is_polarized).enumerate().zip(own)
            {
                adjust(own, field, places, SQRT_2);
                // SAFETY: the caller's promise.
                unsafe { values.part(places.clone()) }
                    .copy_from_slice(&cast_slice(own)[..places.len()]);
            }
        }
    }
}

/// The rows of an order, field after field.
#[inline(always)]
fn own_height(places: &Range<usize>, is_polarized: bool) -> usize {
    places.len().div_ceil(2) * (1 + usize::from(is_polarized))
}

#[inline(always)]
fn own_fields<T>(all: &Fields<T>, is_polarized: bool) -> std::slice::Iter<'_, T> {
    if is_polarized { all.pol.as_slice().as_flattened() } else { all.t.as_slice() }.iter()
}

#[inline(always)]
fn read_rows(
    fields: std::slice::Iter<Vec<Complex64>>,
    places: &Range<usize>,
    rows: &mut [[f64; 4]],
) {
    for ((field, values), own) in
        fields.enumerate().zip(rows.chunks_exact_mut(places.len().div_ceil(2)))
    {
        own[own.len() - 1] = [0.0; 4];
        cast_slice_mut(own)[..places.len()].copy_from_slice(&values[places.clone()]);
        adjust(own, field, places, FRAC_1_SQRT_2);
    }
}

/// Reverses the rows of B. m = 0 counts half in the scalar product, so a factor makes R symmetric.
#[inline(always)]
fn adjust(rows: &mut [[f64; 4]], field: usize, places: &Range<usize>, zonal_factor: f64) {
    if field == 1 {
        rows.iter_mut().for_each(|row| row.reverse());
    }
    if places.start == 0 {
        rows.as_flattened_mut().iter_mut().for_each(|value| *value *= zonal_factor);
    }
}
