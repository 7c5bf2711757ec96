//! Eight lanes with AVX-512.

use super::{MAX_LANES, Vector, fused, operators};
use std::arch::x86_64::*;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Avx512(__m512d);

// SAFETY: the type is eight doubles without padding, and any bits are valid.
unsafe impl bytemuck::Zeroable for Avx512 {}
// SAFETY: as above.
unsafe impl bytemuck::Pod for Avx512 {}

operators!(Avx512: Add add _mm512_add_pd, Sub sub _mm512_sub_pd);
operators!(Avx512: Mul mul _mm512_mul_pd, Div div _mm512_div_pd);

impl Avx512 {
    /// The even lanes of both vectors in turn, and the odd ones.
    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        let (a, b) = (self.0, other.0);
        // SAFETY: this type is only used on a CPU that has AVX-512.
        unsafe { (Self(_mm512_unpacklo_pd(a, b)), Self(_mm512_unpackhi_pd(a, b))) }
    }

    /// The even quarters of one vector and then of the other, and the odd ones.
    #[inline(always)]
    fn split_quarters(self, other: Self) -> (Self, Self) {
        let (a, b) = (self.0, other.0);
        // SAFETY: this type is only used on a CPU that has AVX-512.
        unsafe {
            (Self(_mm512_shuffle_f64x2::<0x88>(a, b)), Self(_mm512_shuffle_f64x2::<0xdd>(a, b)))
        }
    }
}

impl Vector for Avx512 {
    type Four = super::avx2::Avx2;
    const LANES: usize = 8;
    const REGISTERS: usize = 32;

    #[inline(always)]
    fn outline<T>(work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx512vl,avx512dq,avx2,fma")]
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
        // SAFETY: this type is only used on a CPU that has AVX-512.
        Self(unsafe { _mm512_set1_pd(value) })
    }

    #[inline(always)]
    fn load_single(values: &[f32]) -> Self {
        // SAFETY: the CPU has AVX-512, and the slice has the eight values that are read.
        Self(unsafe { _mm512_cvtps_pd(_mm256_loadu_ps(values[..8].as_ptr())) })
    }

    #[inline(always)]
    fn store_single(self, values: &mut [f32]) {
        // SAFETY: the CPU has AVX-512, and the slice has the eight values that are written.
        unsafe { _mm256_storeu_ps(values[..8].as_mut_ptr(), _mm512_cvtpd_ps(self.0)) }
    }

    #[inline(always)]
    fn load_doubled(values: &[f64]) -> Self {
        // SAFETY: the CPU has AVX-512, and the slice has the four values that are read.
        unsafe {
            let four = _mm512_zextpd256_pd512(_mm256_loadu_pd(values[..4].as_ptr()));
            Self(_mm512_permutexvar_pd(_mm512_setr_epi64(0, 0, 1, 1, 2, 2, 3, 3), four))
        }
    }

    #[inline(always)]
    fn swap_pairs(self) -> Self {
        // SAFETY: this type is only used on a CPU that has AVX-512.
        Self(unsafe { _mm512_permute_pd::<0b0101_0101>(self.0) })
    }

    fused!(mul_add _mm512_fmadd_pd, mul_sub _mm512_fmsub_pd, neg_mul_add _mm512_fnmadd_pd);

    #[inline(always)]
    fn splat_singles(value: f32) -> Self {
        // SAFETY: this type is only used on a CPU that has AVX-512.
        Self(unsafe { _mm512_castps_pd(_mm512_set1_ps(value)) })
    }

    #[inline(always)]
    fn mul_add_singles(self, factor: Self, term: Self) -> Self {
        // SAFETY: this type is only used on a CPU that has AVX-512.
        unsafe {
            let (a, b) = (_mm512_castpd_ps(self.0), _mm512_castpd_ps(factor.0));
            Self(_mm512_castps_pd(_mm512_fmadd_ps(a, b, _mm512_castpd_ps(term.0))))
        }
    }

    #[inline(always)]
    fn transpose(rows: &mut [Self; MAX_LANES]) {
        for i in [0, 2, 4, 6] {
            (rows[i], rows[i + 1]) = rows[i].interleave(rows[i + 1]);
        }
        for i in [0, 1, 4, 5] {
            (rows[i], rows[i + 2]) = rows[i].split_quarters(rows[i + 2]);
        }
        for i in 0..4 {
            (rows[i], rows[i + 4]) = rows[i].split_quarters(rows[i + 4]);
        }
    }

    #[inline(always)]
    fn add_sums([a, b, c, d]: [Self; 4], totals: &mut [f64; 4]) {
        let (ab, cd) = (a.interleave(b), c.interleave(d));
        let (even, odd) = (ab.0 + ab.1).split_quarters(cd.0 + cd.1);
        let (even, odd) = (even + odd).split_quarters(even + odd);
        // SAFETY: the CPU has AVX-512, and `totals` has the four values read and written.
        unsafe {
            let sums = _mm256_add_pd(_mm512_castpd512_pd256(even.0), _mm512_castpd512_pd256(odd.0));
            let before = _mm256_loadu_pd(totals.as_ptr());
            _mm256_storeu_pd(totals.as_mut_ptr(), _mm256_add_pd(before, sums));
        }
    }
}
