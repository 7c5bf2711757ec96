//! The table of one family in one block: products in double precision, and maybe some in single.
//!
//! The even sum has a factor 1 / x in its functions, and Q and U are divided by sin²θ. Both magnify
//! rounding, so a band at the equator and the polar cap keep double precision in any plan.

use super::matrix::Latitude;
use super::panel::Panel;
use super::products::Products;
use super::tree::{Accuracy, Builder};
use crate::Result;
use crate::simd::Vector;
use std::ops::Range;

/// The x² of the rings that bear single precision: from 2.3° off the equator to 11.5° off the pole.
const SINGLE_SQUARES: Range<f64> = 0.0016..0.96;

/// Below this x² the functions are so large that their rounding would exceed the tolerance of
/// double precision. Such rings are not compressed then.
const EQUATORIAL: f64 = 4e-4;

#[derive(Debug)]
pub(super) struct Zones {
    pub double: Products,
    /// With the rows of its rings, which the other leaves alone.
    single: Option<(Products<f32>, Range<usize>)>,
}

/// One thread's work space.
#[derive(Debug, Default)]
pub(super) struct Panels {
    pub double: Panel,
    pub single: Panel<f32>,
}

impl Zones {
    /// For the functions that `builder` holds, on these rings. `is_whole` tells that they are most
    /// of those which the order reaches.
    #[inline(always)]
    pub fn new<V: Vector>(
        builder: &mut Builder,
        rings: &[Latitude],
        is_whole: bool,
        is_single: bool,
    ) -> Result<Self> {
        let from = |square: f64| rings.partition_point(|ring| ring.square.high < square);
        if !is_single {
            let (band, rest) = (0..from(EQUATORIAL), from(EQUATORIAL)..rings.len());
            builder.start(Accuracy::DOUBLE);
            builder.add_dense(band)?;
            builder.add_last::<V>(rest, is_whole)?;
            return Ok(Self { double: builder.products.compact()?, single: None });
        }
        let (start, end) = (from(SINGLE_SQUARES.start), from(SINGLE_SQUARES.end));
        builder.start(Accuracy::SINGLE);
        builder.add_last::<V>(start..end, is_whole && 4 * (end - start) > 3 * rings.len())?;
        let first = builder.products.ring_rows().start;
        let single = (builder.products.compact()?, first + start..first + end);
        builder.start(Accuracy::SINGLE);
        builder.add::<V>(0..start)?;
        builder.add_last::<V>(end..rings.len(), false)?;
        Ok(Self { double: builder.products.compact()?, single: (start < end).then_some(single) })
    }

    fn sum_of(&self, double: fn(&Products) -> usize, single: fn(&Products<f32>) -> usize) -> usize {
        double(&self.double) + self.single.as_ref().map_or(0, |(products, _)| single(products))
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.sum_of(Products::bytes, Products::bytes)
    }

    pub fn weight_count(&self) -> usize {
        self.sum_of(Products::weight_count, Products::weight_count)
    }

    /// The rows that each of the [`Panels`] needs.
    pub fn heights(&self) -> [usize; 2] {
        [self.double.height(), self.single.as_ref().map_or(0, |(products, _)| products.height())]
    }

    /// As [`Products::synthesize`], in the panel of doubles.
    #[inline(always)]
    pub fn synthesize<V: Vector>(&self, Panels { double, single }: &mut Panels) {
        if let Some((products, rings)) = &self.single {
            let unit = V::outline(
                #[inline(always)]
                || single.narrow::<V, false>(double, products.term_rows()),
            );
            products.synthesize::<V>(single);
            V::outline(
                #[inline(always)]
                || single.widen::<V, false>(double, rings.clone(), unit),
            );
        }
        self.double.synthesize::<V>(double);
    }

    /// As [`Products::analyze`].
    #[inline(always)]
    pub fn analyze<V: Vector>(&self, Panels { double, single }: &mut Panels) {
        self.double.analyze::<V>(double);
        if let Some((products, rings)) = &self.single {
            single.clear();
            let unit = V::outline(
                #[inline(always)]
                || single.narrow::<V, true>(double, rings.clone()),
            );
            products.analyze::<V>(single);
            V::outline(
                #[inline(always)]
                || single.widen::<V, true>(double, products.term_rows(), unit),
            );
            single.declare_clear();
        }
    }
}
