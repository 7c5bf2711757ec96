//! Four lanes in two NEON registers.
//!
//! ARM's cores have up to four FMA units with a latency of four, so they need twice the independent
//! sums that two lanes would give. The 32 registers then hold 16 vectors, as AVX2 has.

use super::{MAX_LANES, Vector};
use std::arch::aarch64::*;

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Neon([float64x2_t; 2]);

// SAFETY: the type is four doubles without padding, and any bits are valid.
unsafe impl bytemuck::Zeroable for Neon {}
// SAFETY: as above.
unsafe impl bytemuck::Pod for Neon {}

/// Applies an intrinsic to the lower halves of some vectors, and to the upper ones.
macro_rules! on_halves {
    ($intrinsic:ident($($vector:expr),*)) => {
        // SAFETY: this type is only used where the target has NEON.
        Neon(unsafe { [$intrinsic($($vector.0[0]),*), $intrinsic($($vector.0[1]),*)] })
    };
}

macro_rules! operators {
    ($($operator:ident $method:ident $intrinsic:ident),*) => {$(
        impl std::ops::$operator for Neon {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                on_halves!($intrinsic(self, other))
            }
        }
    )*};
}
operators!(Add add vaddq_f64, Sub sub vsubq_f64, Mul mul vmulq_f64, Div div vdivq_f64);

impl Neon {
    /// The lower halves of both vectors, and the upper ones.
    #[inline(always)]
    fn split_halves(self, other: Self) -> (Self, Self) {
        (Self([self.0[0], other.0[0]]), Self([self.0[1], other.0[1]]))
    }
}

impl Vector for Neon {
    type Four = Self;
    const LANES: usize = 4;
    const REGISTERS: usize = 16;

    #[inline(never)]
    fn outline<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        bytemuck::cast([value; 4])
    }

    #[inline(always)]
    fn load_single(values: &[f32]) -> Self {
        let values = &values[..4];
        // SAFETY: the target has NEON, and the slice has four values.
        unsafe {
            let narrow = vld1q_f32(values.as_ptr());
            Self([vcvt_f64_f32(vget_low_f32(narrow)), vcvt_high_f64_f32(narrow)])
        }
    }

    #[inline(always)]
    fn store_single(self, values: &mut [f32]) {
        let (values, [low, high]) = (&mut values[..4], self.0);
        // SAFETY: the target has NEON, and the slice has four values.
        unsafe { vst1q_f32(values.as_mut_ptr(), vcvt_high_f32_f64(vcvt_f32_f64(low), high)) }
    }

    #[inline(always)]
    fn load_doubled(values: &[f64]) -> Self {
        bytemuck::cast([values[0], values[0], values[1], values[1]])
    }

    #[inline(always)]
    fn swap_pairs(self) -> Self {
        let [low, high] = self.0;
        // SAFETY: the target has NEON.
        Self(unsafe { [vextq_f64::<1>(low, low), vextq_f64::<1>(high, high)] })
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        on_halves!(vfmaq_f64(term, self, factor))
    }

    #[inline(always)]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        self.mul_add(factor, on_halves!(vnegq_f64(term)))
    }

    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        on_halves!(vfmsq_f64(term, self, factor))
    }

    #[inline(always)]
    fn splat_singles(value: f32) -> Self {
        bytemuck::cast([value; 8])
    }

    #[inline(always)]
    fn mul_add_singles(self, factor: Self, term: Self) -> Self {
        #[inline(always)]
        unsafe fn fused(term: float64x2_t, a: float64x2_t, b: float64x2_t) -> float64x2_t {
            // SAFETY: the target has NEON.
            unsafe {
                let (a, b) = (vreinterpretq_f32_f64(a), vreinterpretq_f32_f64(b));
                vreinterpretq_f64_f32(vfmaq_f32(vreinterpretq_f32_f64(term), a, b))
            }
        }
        on_halves!(fused(term, self, factor))
    }

    #[inline(always)]
    fn transpose(rows: &mut [Self; MAX_LANES]) {
        let [a, b, c, d, ..] = *rows;
        let even = [on_halves!(vzip1q_f64(a, b)), on_halves!(vzip1q_f64(c, d))];
        let odd = [on_halves!(vzip2q_f64(a, b)), on_halves!(vzip2q_f64(c, d))];
        (rows[0], rows[2]) = even[0].split_halves(even[1]);
        (rows[1], rows[3]) = odd[0].split_halves(odd[1]);
    }

    #[inline(always)]
    fn add_sums([a, b, c, d]: [Self; 4], totals: &mut [f64; 4]) {
        let (low, high) = on_halves!(vpaddq_f64(a, b)).split_halves(on_halves!(vpaddq_f64(c, d)));
        (Self::load(totals) + (low + high)).store(totals);
    }
}
