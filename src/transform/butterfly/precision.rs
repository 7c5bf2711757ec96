//! The two precisions of the products. A vector or a line holds twice as many singles in its bits.

use super::panel::PLANES;
use crate::Real;
use crate::simd::Vector;

pub(super) trait Precision: Real {
    /// The lines that a row of a panel fills.
    const PLANES: usize = PLANES * size_of::<Self>() / size_of::<f64>();
    /// A smaller weight counts as 0, so that no product is subnormal: those are slow.
    const LEAST_WEIGHT: f64;

    fn splat<V: Vector>(self) -> V;
    fn mul_add<V: Vector>(a: V, b: V, term: V) -> V;
    fn add<V: Vector>(a: V, b: V) -> V;
}

impl Precision for f64 {
    const LEAST_WEIGHT: f64 = 0.0;

    #[inline(always)]
    fn splat<V: Vector>(self) -> V {
        V::splat(self)
    }

    #[inline(always)]
    fn mul_add<V: Vector>(a: V, b: V, term: V) -> V {
        a.mul_add_in_order(b, term)
    }

    #[inline(always)]
    fn add<V: Vector>(a: V, b: V) -> V {
        a + b
    }
}

impl Precision for f32 {
    const LEAST_WEIGHT: f64 = 1e-12;

    #[inline(always)]
    fn splat<V: Vector>(self) -> V {
        V::splat_singles(self)
    }

    #[inline(always)]
    fn mul_add<V: Vector>(a: V, b: V, term: V) -> V {
        a.mul_add_singles(b, term)
    }

    #[inline(always)]
    fn add<V: Vector>(a: V, b: V) -> V {
        a.mul_add_singles(V::splat_singles(1.0), b)
    }
}
