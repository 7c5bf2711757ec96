//! Lanes in plain Rust. The compiler maps two of them to whatever vectors the target has.

use super::{MAX_LANES, Vector};

#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub(crate) struct Portable<const N: usize>([f64; N]);

// SAFETY: with the even N in use, the type is doubles without padding, and any bits are valid.
unsafe impl<const N: usize> bytemuck::Zeroable for Portable<N> {}
// SAFETY: as above.
unsafe impl<const N: usize> bytemuck::Pod for Portable<N> {}

/// Elsewhere a fused operation may be a slow library call.
const HAS_FMA: bool = cfg!(any(target_arch = "aarch64", target_arch = "powerpc64"));

impl<const N: usize> Portable<N> {
    #[inline(always)]
    fn from_lanes(value: impl Fn(usize) -> f64) -> Self {
        let mut lanes = [0.0; N];
        let mut lane = 0;
        while lane < N {
            (lanes[lane], lane) = (value(lane), lane + 1);
        }
        Self(lanes)
    }
}

macro_rules! lanewise {
    ($($operator:ident $method:ident),*) => {$(
        impl<const N: usize> std::ops::$operator for Portable<N> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::from_lanes(|lane| self.0[lane].$method(other.0[lane]))
            }
        }
    )*};
}
lanewise!(Add add, Sub sub, Mul mul, Div div);

impl<const N: usize> Vector for Portable<N> {
    type Four = Portable<4>;
    const LANES: usize = N;
    const REGISTERS: usize = if HAS_FMA || N == MAX_LANES { 32 } else { 16 };

    #[inline(never)]
    fn outline<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([value; N])
    }

    #[inline(always)]
    fn load_single(values: &[f32]) -> Self {
        Self::from_lanes(|lane| values[lane].into())
    }

    #[inline(always)]
    fn store_single(self, values: &mut [f32]) {
        values[..N].iter_mut().zip(self.0).for_each(|(value, lane)| *value = lane as f32);
    }

    #[inline(always)]
    fn load_doubled(values: &[f64]) -> Self {
        Self::from_lanes(|lane| values[lane / 2])
    }

    #[inline(always)]
    fn swap_pairs(self) -> Self {
        Self::from_lanes(|lane| self.0[lane ^ 1])
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        if HAS_FMA {
            Self::from_lanes(|lane| self.0[lane].mul_add(factor.0[lane], term.0[lane]))
        } else {
            self * factor + term
        }
    }

    #[inline(always)]
    fn mul_sub(self, factor: Self, term: Self) -> Self {
        self.mul_add(factor, Self::from_lanes(|lane| -term.0[lane]))
    }

    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        Self::from_lanes(|lane| -self.0[lane]).mul_add(factor, term)
    }

    #[inline(always)]
    fn splat_singles(value: f32) -> Self {
        bytemuck::cast([[value; 2]; N])
    }

    #[inline(always)]
    fn mul_add_singles(self, factor: Self, term: Self) -> Self {
        let (a, b): ([[f32; 2]; N], [[f32; 2]; N]) = (bytemuck::cast(self), bytemuck::cast(factor));
        let mut sums: [[f32; 2]; N] = bytemuck::cast(term);
        for at in 0..2 * N {
            let (a, b, sum) = (a[at / 2][at % 2], b[at / 2][at % 2], &mut sums[at / 2][at % 2]);
            *sum = if HAS_FMA { a.mul_add(b, *sum) } else { a * b + *sum };
        }
        bytemuck::cast(sums)
    }

    #[inline(always)]
    fn transpose(rows: &mut [Self; MAX_LANES]) {
        let before = *rows;
        for (index, row) in rows[..N].iter_mut().enumerate() {
            *row = Self::from_lanes(|lane| before[lane].0[index]);
        }
    }

    #[inline(always)]
    fn add_sums(vectors: [Self; 4], totals: &mut [f64; 4]) {
        for (total, vector) in totals.iter_mut().zip(vectors) {
            *total += vector.0.iter().sum::<f64>();
        }
    }
}
