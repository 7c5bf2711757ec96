//! Four lanes with AVX2 and FMA.

use super::{MAX_LANES, Vector, fused, operators};
use std::arch::asm;
use std::arch::x86_64::*;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Avx2(__m256d);

// SAFETY: the type is four doubles without padding, and any bits are valid.
unsafe impl bytemuck::Zeroable for Avx2 {}
// SAFETY: as above.
unsafe impl bytemuck::Pod for Avx2 {}

operators!(Avx2: Add add _mm256_add_pd, Sub sub _mm256_sub_pd);
operators!(Avx2: Mul mul _mm256_mul_pd, Div div _mm256_div_pd);

impl Avx2 {
    /// The even lanes of both vectors in turn, and the odd ones.
    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        let (a, b) = (self.0, other.0);
        // SAFETY: this type is only used on a CPU that has AVX2.
        unsafe { (Self(_mm256_unpacklo_pd(a, b)), Self(_mm256_unpackhi_pd(a, b))) }
    }

    /// The lower halves of both vectors, and the upper ones.
    #[inline(always)]
    fn split_halves(self, other: Self) -> (Self, Self) {
        let (a, b) = (self.0, other.0);
        // SAFETY: this type is only used on a CPU that has AVX2.
        unsafe {
            (Self(_mm256_permute2f128_pd::<0x20>(a, b)), Self(_mm256_permute2f128_pd::<0x31>(a, b)))
        }
    }
}

/// Implements fused operations as assembly that is not `pure`, which a compiler does not reorder.
macro_rules! in_order {
    ($($method:ident $instruction:literal),*) => {$(
        #[inline(always)]
        fn $method(self, factor: Self, term: Self) -> Self {
            #[inline]
            #[target_feature(enable = "avx2,fma")]
            fn enabled(a: __m256d, b: __m256d, mut term: __m256d) -> __m256d {
                // SAFETY: the instruction is enabled, and touches only its three registers.
                unsafe {
                    asm!(
                        concat!($instruction, " {}, {}, {}"),
                        inout(ymm_reg) term,
                        in(ymm_reg) a,
                        in(ymm_reg) b,
                        options(nomem, nostack),
                    );
                }
                term
            }
            // SAFETY: this type is only used on a CPU that has AVX2 and FMA.
            Self(unsafe { enabled(self.0, factor.0, term.0) })
        }
    )*};
}

/// The same vector, of which the compiler knows nothing. It would turn a blend, a shuffle and an
/// addition into the slower `vhaddpd`.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn hidden(mut vector: __m256d) -> __m256d {
    // SAFETY: this is no instruction at all.
    unsafe {
        asm!("/* {} */", inout(ymm_reg) vector, options(pure, nomem, nostack, preserves_flags))
    };
    vector
}

impl Vector for Avx2 {
    type Four = Self;
    const LANES: usize = 4;
    const REGISTERS: usize = 16;

    #[inline(always)]
    fn outline<T>(work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,fma")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // `inline(never)` has no hold on a function with target features.
        let opaque = std::hint::black_box(enabled as unsafe fn(_) -> T);
        // SAFETY: this type is only used on a CPU that has these features.
        unsafe { opaque(work) }
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        // SAFETY: this type is only used on a CPU that has AVX2.
        Self(unsafe { _mm256_set1_pd(value) })
    }

    #[inline(always)]
    fn load_single(values: &[f32]) -> Self {
        // SAFETY: the CPU has AVX2, and the slice has the four values that are read.
        Self(unsafe { _mm256_cvtps_pd(_mm_loadu_ps(values[..4].as_ptr())) })
    }

    #[inline(always)]
    fn store_single(self, values: &mut [f32]) {
        // SAFETY: the CPU has AVX2, and the slice has the four values that are written.
        unsafe { _mm_storeu_ps(values[..4].as_mut_ptr(), _mm256_cvtpd_ps(self.0)) }
    }

    #[inline(always)]
    fn load_doubled(values: &[f64]) -> Self {
        // SAFETY: the CPU has AVX2, and the slice has the two values that are read.
        unsafe {
            let pair = _mm_loadu_pd(values[..2].as_ptr());
            Self(_mm256_permute_pd::<0b1100>(_mm256_set_m128d(pair, pair)))
        }
    }

    #[inline(always)]
    fn swap_pairs(self) -> Self {
        // SAFETY: this type is only used on a CPU that has AVX2.
        Self(unsafe { _mm256_permute_pd::<0b0101>(self.0) })
    }

    fused!(mul_add _mm256_fmadd_pd, mul_sub _mm256_fmsub_pd, neg_mul_add _mm256_fnmadd_pd);
    in_order!(mul_add_in_order "vfmadd231pd", mul_sub_in_order "vfmsub231pd");
    in_order!(mul_add_singles "vfmadd231ps");

    #[inline(always)]
    fn splat_singles(value: f32) -> Self {
        // SAFETY: this type is only used on a CPU that has AVX2.
        Self(unsafe { _mm256_castps_pd(_mm256_set1_ps(value)) })
    }

    #[inline(always)]
    fn transpose(rows: &mut [Self; MAX_LANES]) {
        let (ab, cd) = (rows[0].interleave(rows[1]), rows[2].interleave(rows[3]));
        (rows[0], rows[2]) = ab.0.split_halves(cd.0);
        (rows[1], rows[3]) = ab.1.split_halves(cd.1);
    }

    #[inline(always)]
    fn add_sums([a, b, c, d]: [Self; 4], totals: &mut [f64; 4]) {
        // A blend in place of every other shuffle: more units can do it.
        // SAFETY: this type is only used on a CPU that has AVX2.
        let (kept, crossed) = unsafe {
            let ab = _mm256_add_pd(
                _mm256_blend_pd::<10>(a.0, b.0),
                hidden(_mm256_shuffle_pd::<5>(a.0, b.0)),
            );
            let cd = _mm256_add_pd(
                _mm256_blend_pd::<10>(c.0, d.0),
                hidden(_mm256_shuffle_pd::<5>(c.0, d.0)),
            );
            (_mm256_blend_pd::<12>(ab, cd), _mm256_permute2f128_pd::<0x21>(ab, cd))
        };
        (Self::load(totals) + (Self(kept) + Self(crossed))).store(totals);
    }
}
