//! An approximate inverse P of HEALPix's round trip R, on the lowest orders. It is learnt from passes
//! of R, each of which serves all [classes](super::class) and orders at once.
//!
//! 1. In each order, R - 1 acts in few directions. Its images of random skies span them.
//! 2. Without aliases, R keeps each order to itself. Each gets a term of low rank.
//! 3. The aliases of the polar rings add one such term for each class.

use super::Normal;
use super::basis::WHAT;
use super::class::Class;
use super::low_rank::{Learner, LowRank};
use super::space::{Packed, length_of};
use crate::simd::{Aligned, Vector, with_vectors};
use crate::transform::Plan;
use crate::transform::arrays::Shared;
use crate::{Complex64, Fields, Result, memory};

/// For T, or for E and B.
pub(in crate::transform) struct Inverse {
    /// For odd m, for m = 0, 4, 8, ... and for m = 2, 6, 10, ...
    parts: [Part; 3],
}

/// P - 1 on one class.
struct Part {
    class: Class,
    terms: Vec<LowRank>,
}

/// Work space: three vectors of a class, and room for its methods and for a term.
type Room<'a, Row> = [&'a mut [Row]; 4];

impl Inverse {
    /// `whole` is R on all orders that are to have terms, `own` the same without aliases, and `polar`
    /// R on the orders whose aliases count. What is left of 1 - P R is about `tolerance`.
    pub(super) fn new(
        fields: Fields<()>,
        [whole, own, polar]: [&Normal; 3],
        tolerance: f64,
    ) -> Result<Self> {
        let part = |first, step| -> Result<Part> {
            let ms = (first..whole.orders.all().end).step_by(step);
            Ok(Part {
                class: Class::new(&whole.orders, ms, fields.pol.is_some())?,
                terms: Vec::new(),
            })
        };
        let mut inverse = Self { parts: [part(1, 2)?, part(0, 4)?, part(2, 4)?] };
        inverse.find_directions(whole, fields, tolerance / 2.0)?;
        let each_order =
            |class: &Class| memory::collect(class.rows_within(usize::MAX).map(Learner::new), WHAT);
        // What the orders leave adds up in the last step, which must not try to learn it.
        inverse.learn(own, fields, each_order, tolerance / 5.0)?;
        let together = |class: &Class| {
            let last = class.rows_within(polar.space().length).last();
            Ok(last.map(|rows| Learner::new(0..rows.end)).into_iter().collect())
        };
        inverse.learn(polar, fields, together, tolerance)?;
        Ok(inverse)
    }

    fn find_directions(
        &mut self,
        operator: &Normal,
        fields: Fields<()>,
        tolerance: f64,
    ) -> Result<()> {
        let (mut image, mut room, mut seed) = (operator.zeros(fields)?, Aligned::default(), 1);
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            operator.apply_complement(&operator.random_sky(fields, &mut seed)?, &mut image)?;
            for part in &mut self.parts {
                has_grown |= with_vectors!(operator.plan.instruction_set, |V| {
                    let [.., room] = part.room::<V>(&mut room)?;
                    part.class.widen(&image, tolerance, room)
                })?;
            }
        }
        self.parts.iter_mut().for_each(|part| part.class.lay_out());
        Ok(())
    }

    fn learn(
        &mut self,
        operator: &Normal,
        fields: Fields<()>,
        learners_of: impl Fn(&Class) -> Result<Vec<Learner>>,
        tolerance: f64,
    ) -> Result<()> {
        let states =
            self.parts.iter().map(|part| Ok((learners_of(&part.class)?, Aligned::default())));
        let mut states = states.collect::<Result<Vec<_>>>()?;
        let (set, mut complement, mut seed) =
            (operator.plan.instruction_set, operator.zeros(fields)?, 2);
        while states.iter().flat_map(|(learners, _)| learners).any(|learner| !learner.is_done) {
            let mut sky = operator.random_sky(fields, &mut seed)?;
            for (part, (learners, room)) in self.parts.iter().zip(&mut states) {
                with_vectors!(set, |V| part.ask::<V>(learners, &mut sky, room))?;
            }
            operator.apply_complement(&sky, &mut complement)?;
            let tasks = self.parts.iter().zip(&mut states);
            operator.plan.threads.for_each(tasks, |(part, (learners, room))| {
                with_vectors!(set, |V| part.answer::<V>(learners, &complement, tolerance, room))
            })?;
        }
        for (part, (learners, _)) in self.parts.iter_mut().zip(states) {
            memory::reserve(&mut part.terms, learners.len(), WHAT)?;
            for learner in learners {
                part.terms.push(learner.finish()?);
            }
        }
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        let bytes =
            |part: &Part| part.class.bytes() + part.terms.iter().map(LowRank::bytes).sum::<usize>();
        self.parts.iter().map(bytes).sum()
    }
}

/// Overwrites `correction`, which has the orders of the inverses, with (P - 1) `values`.
pub(super) fn correct(
    plan: &Plan,
    inverses: [Option<&Inverse>; 2],
    values: &Packed,
    correction: &mut Packed,
) -> Result<()> {
    let (correction, length) = shared(correction);
    let parts = inverses.into_iter().rev().flatten().flat_map(|inverse| &inverse.parts);
    plan.share_out(parts, |scratch, part| {
        with_vectors!(plan.instruction_set, |V| {
            let [from, to, _, room] = part.room::<V>(&mut scratch.terms)?;
            part.class.read(values, from, room);
            part.sum_terms(from, to, room);
            // SAFETY: `correction` is borrowed, and no two classes have an order of a field in common.
            unsafe { part.class.write(to, (&correction, length), room) };
            Ok(())
        })
    })
}

fn shared(values: &mut Packed) -> (Fields<Shared<'_, Complex64>>, usize) {
    let length = length_of(values);
    (values.as_mut().map(|values| Shared::new(values)), length)
}

impl Part {
    #[inline(always)]
    fn room<'a, V: Vector>(&self, storage: &'a mut Aligned) -> Result<Room<'a, V::Four>> {
        let height = self.class.height();
        storage.ensure(4 * (3 * height + self.class.room().max(2 * height)), WHAT)?;
        let (first, rest) = storage.view_mut().split_at_mut(height);
        let (second, rest) = rest.split_at_mut(height);
        let (third, rest) = rest.split_at_mut(height);
        Ok([first, second, third, rest])
    }

    /// to = (P - 1) from
    #[inline(always)]
    fn sum_terms<Row: Vector>(&self, from: &[Row], to: &mut [Row], room: &mut [Row]) {
        to.fill(Row::zero());
        for term in &self.terms {
            term.add(from, to, room);
        }
    }

    /// Turns the class's part of a random sky into the probe that the learners want. `storage` keeps it.
    #[inline(always)]
    fn ask<V: Vector>(
        &self,
        learners: &[Learner],
        sky: &mut Packed,
        storage: &mut Aligned,
    ) -> Result<()> {
        let [probe, .., room] = self.room::<V>(storage)?;
        self.class.read(sky, probe, room);
        learners.iter().for_each(|learner| learner.ask(bytemuck::cast_slice_mut(probe)));
        let (sky, length) = shared(sky);
        // SAFETY: `sky` is borrowed.
        unsafe { self.class.write(probe, (&sky, length), room) };
        Ok(())
    }

    /// Tells the learners what came of the probe, from (1 - R) times it.
    #[inline(always)]
    fn answer<V: Vector>(
        &self,
        learners: &mut [Learner],
        complement: &Packed,
        tolerance: f64,
        storage: &mut Aligned,
    ) -> Result<()> {
        let [image, error, correction, room] = self.room::<V>(storage)?;
        error.fill(Vector::zero());
        self.class.read(complement, error, room);
        subtract(image, error);
        self.sum_terms(image, correction, room);
        subtract(error, correction);
        for learner in learners.iter_mut().filter(|learner| !learner.is_done) {
            learner.learn(image, error, tolerance)?;
        }
        Ok(())
    }
}

#[inline(always)]
fn subtract<Row: Vector>(rows: &mut [Row], other: &[Row]) {
    for (row, &other) in rows.iter_mut().zip(other) {
        *row = *row - other;
    }
}
