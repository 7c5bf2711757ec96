//! Vectors of doubles: one kernel source, compiled for each instruction set and chosen at run time.
//!
//! Code meets a vector type only through [`with_vectors`], and an [`InstructionSet`] exists only if
//! the CPU has it, so a vector's methods are safe to call.
//!
//! Every function that is generic over [`Vector`] must be `#[inline(always)]`, or be entered
//! through [`Vector::outline`]. Otherwise it is compiled without the instruction set, and is slow.

mod aligned;
#[cfg(target_arch = "x86_64")]
pub(crate) mod avx2;
#[cfg(target_arch = "x86_64")]
pub(crate) mod avx512;
#[cfg(target_arch = "aarch64")]
pub(crate) mod neon;
pub(crate) mod portable;
#[cfg(test)]
mod tests;

pub(crate) use aligned::Aligned;

use crate::{Error, Result};
use std::ops::{Add, Div, Mul, Sub};

/// The most lanes that any vector has.
pub(crate) const MAX_LANES: usize = 8;

/// For a quicker edit-and-test cycle, which otherwise compiles each kernel three times.
pub(crate) const AVX2_ONLY: bool = option_env!("GLESP_BUILD_AVX2_ONLY").is_some();

/// `LANES` doubles.
pub(crate) trait Vector:
    bytemuck::Pod
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    /// The set's vector of four lanes, for data that come in fours.
    type Four: Vector;
    /// 2, 4 or 8.
    const LANES: usize;
    /// 16 or 32.
    const REGISTERS: usize;

    /// Runs `work`, an `#[inline(always)]` closure, as a function of its own: for recursion, and
    /// to give a loop all the registers.
    fn outline<T>(work: impl FnOnce() -> T) -> T;

    fn splat(value: f64) -> Self;
    /// The first `LANES` values, widened.
    fn load_single(values: &[f32]) -> Self;
    /// Rounds into the first `LANES` values.
    fn store_single(self, values: &mut [f32]);
    /// The first `LANES / 2` values, each twice: real factors for complex numbers.
    fn load_doubled(values: &[f64]) -> Self;
    /// Exchanges the real and imaginary part of each complex number.
    fn swap_pairs(self) -> Self;
    /// self · factor + term
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// self · factor - term
    fn mul_sub(self, factor: Self, term: Self) -> Self;
    /// term - self · factor
    fn neg_mul_add(self, factor: Self, term: Self) -> Self;
    /// Transposes the square made of the first `LANES` rows.
    fn transpose(rows: &mut [Self; MAX_LANES]);
    /// Adds the sum of the lanes of each vector to its total.
    fn add_sums(vectors: [Self; 4], totals: &mut [f64; 4]);

    /// A vector whose bits are `2 LANES` copies of a number in single precision.
    fn splat_singles(value: f32) -> Self;
    /// [`mul_add_in_order`](Self::mul_add_in_order) on such vectors.
    fn mul_add_singles(self, factor: Self, term: Self) -> Self;

    /// [`mul_add`](Self::mul_add) for an inner loop. On AVX2 such calls keep the order written. A
    /// compiler may put two steps of one sum side by side, and the second then waits for the first.
    #[inline(always)]
    fn mul_add_in_order(self, factor: Self, term: Self) -> Self {
        self.mul_add(factor, term)
    }

    /// The same for [`mul_sub`](Self::mul_sub).
    #[inline(always)]
    fn mul_sub_in_order(self, factor: Self, term: Self) -> Self {
        self.mul_sub(factor, term)
    }

    #[inline(always)]
    fn zero() -> Self {
        Self::zeroed()
    }

    /// The first `LANES` values, at any alignment.
    #[inline(always)]
    fn load(values: &[f64]) -> Self {
        let values = &values[..Self::LANES];
        // SAFETY: the slice has the vector's size, and any bits are a valid vector.
        unsafe { values.as_ptr().cast::<Self>().read_unaligned() }
    }

    /// Overwrites the first `LANES` values, at any alignment.
    #[inline(always)]
    fn store(self, values: &mut [f64]) {
        let values = &mut values[..Self::LANES];
        // SAFETY: the slice has the vector's size, and any bits are valid doubles.
        unsafe { values.as_mut_ptr().cast::<Self>().write_unaligned(self) }
    }

    /// Reads a constant anew at each use if registers are few, so that it takes none.
    #[inline(always)]
    fn reload(constant: &Self) -> Self {
        // SAFETY: a reference is valid to read.
        if Self::REGISTERS <= 16 { unsafe { std::ptr::read_volatile(constant) } } else { *constant }
    }

    #[inline(always)]
    fn lanes(&self) -> &[f64] {
        bytemuck::cast_slice(std::slice::from_ref(self))
    }

    #[inline(always)]
    fn lanes_mut(&mut self) -> &mut [f64] {
        bytemuck::cast_slice_mut(std::slice::from_mut(self))
    }

    /// The nearest integers, for values below 2⁵¹.
    #[inline(always)]
    fn round(self) -> Self {
        let shift = Self::splat(1.5 * (1u64 << 52) as f64);
        (self + shift) - shift
    }
}

/// `with_vectors!(set, |V| work)` evaluates `work` with `V` as the vector type of an instruction set.
macro_rules! with_vectors {
    ($set:expr, |$vector:ident| $work:expr) => {{
        use $crate::simd::{self, Choice};
        match $set.choice() {
            #[cfg(target_arch = "x86_64")]
            Choice::Avx512 if !simd::AVX2_ONLY => with_vectors!(@$vector = simd::avx512::Avx512, $work),
            #[cfg(target_arch = "x86_64")]
            Choice::Avx2 => with_vectors!(@$vector = simd::avx2::Avx2, $work),
            #[cfg(target_arch = "aarch64")]
            Choice::Neon => with_vectors!(@$vector = simd::neon::Neon, $work),
            Choice::Portable if !simd::AVX2_ONLY => {
                with_vectors!(@$vector = simd::portable::Portable<2>, $work)
            }
            #[cfg(test)]
            Choice::Wide => with_vectors!(@$vector = simd::portable::Portable<8>, $work),
            _ => unreachable!("only the sets that are built are available"),
        }
    }};
    (@$vector:ident = $type:ty, $work:expr) => {{
        type $vector = $type;
        <$vector as $crate::simd::Vector>::outline(
            #[inline(always)]
            || $work,
        )
    }};
}
pub(crate) use with_vectors;

/// Work for all vectors that has a type of its own. Mark `run` `#[inline(always)]`.
pub(crate) trait Kernel {
    type Output;
    fn run<V: Vector>(self) -> Self::Output;
}

/// An instruction set that this CPU has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct InstructionSet(Choice);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "aarch64")]
    Neon,
    Portable,
    #[cfg(test)]
    Wide,
}

impl InstructionSet {
    /// The lanes and registers of AVX-512 in plain Rust, to test its loops on any CPU.
    #[cfg(test)]
    pub const WIDE: Self = Self(Choice::Wide);

    /// Those of this CPU, the fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let special = {
            let avx2 = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
            let avx512 = avx2
                && is_x86_feature_detected!("avx512f")
                && is_x86_feature_detected!("avx512vl")
                && is_x86_feature_detected!("avx512dq");
            [avx512.then_some(Choice::Avx512), avx2.then_some(Choice::Avx2)]
        };
        #[cfg(target_arch = "aarch64")]
        let special = [cfg!(target_feature = "neon").then_some(Choice::Neon)];
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        let special: [Option<Choice>; 0] = [];
        let all = special.into_iter().flatten().chain([Choice::Portable]).map(Self);
        all.filter(|set| !AVX2_ONLY || set.name() == "avx2")
    }

    /// The one that `GLESP_SIMD` names, else the fastest.
    pub fn select() -> Result<Self> {
        let wanted = std::env::var_os("GLESP_SIMD").unwrap_or_default();
        let wanted = wanted.to_string_lossy().trim().to_lowercase();
        let wanted = if wanted == "scalar" { "portable" } else { &wanted };
        Self::available().find(|set| ["", "auto", set.name()].contains(&wanted)).ok_or_else(|| {
            let names = Self::available().map(Self::name).collect::<Vec<_>>().join(", ");
            Error::argument(format!("GLESP_SIMD is '{wanted}', but this CPU offers {names}"))
        })
    }

    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }

    pub fn c_name(self) -> &'static std::ffi::CStr {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Choice::Avx512 => c"avx512",
            #[cfg(target_arch = "x86_64")]
            Choice::Avx2 => c"avx2",
            #[cfg(target_arch = "aarch64")]
            Choice::Neon => c"neon",
            Choice::Portable => c"portable",
            #[cfg(test)]
            Choice::Wide => c"wide",
        }
    }

    pub fn lanes(self) -> usize {
        with_vectors!(self, |V| V::LANES)
    }

    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        with_vectors!(self, |V| kernel.run::<V>())
    }

    #[inline(always)]
    pub fn choice(self) -> Choice {
        self.0
    }
}

/// The sum of all lanes of four vectors.
#[inline(always)]
pub(crate) fn total<V: Vector>([a, b, c, d]: [V; 4]) -> f64 {
    ((a + b) + (c + d)).lanes().iter().sum()
}

/// Adds the squares of `values`.
#[inline(always)]
pub(crate) fn add_squares<V: Vector>(values: &[f64], sums: &mut [V; 4]) {
    let (rows, rest) = values.as_chunks::<16>();
    if !rest.is_empty() {
        sums[0].lanes_mut()[0] += rest.iter().map(|value| value * value).sum::<f64>();
    }
    for row in rows {
        for (index, values) in row.chunks_exact(V::LANES).enumerate() {
            sums[index % 4] = V::load(values).mul_add(V::load(values), sums[index % 4]);
        }
    }
}

/// Asks for the cache line of an address that is soon needed. Any address will do.
#[inline(always)]
pub(crate) fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has SSE, and a prefetch never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults, and changes nothing.
    unsafe {
        std::arch::asm!("prfm pldl2keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let _ = address;
}

/// Implements the four arithmetic operators with one intrinsic each.
#[cfg(target_arch = "x86_64")]
macro_rules! operators {
    ($vector:ident: $($operator:ident $method:ident $intrinsic:ident),*) => {$(
        impl std::ops::$operator for $vector {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                // SAFETY: this type is only used on a CPU that has its instructions.
                Self(unsafe { $intrinsic(self.0, other.0) })
            }
        }
    )*};
}
#[cfg(target_arch = "x86_64")]
use operators;

/// Implements the three fused operations of [`Vector`] with one intrinsic each.
#[cfg(target_arch = "x86_64")]
macro_rules! fused {
    ($($method:ident $intrinsic:ident),*) => {$(
        #[inline(always)]
        fn $method(self, factor: Self, term: Self) -> Self {
            // SAFETY: this type is only used on a CPU that has its instructions.
            Self(unsafe { $intrinsic(self.0, factor.0, term.0) })
        }
    )*};
}
#[cfg(target_arch = "x86_64")]
use fused;
