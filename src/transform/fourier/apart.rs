//! The rings of one vector through RustFFT, one pair at a time.
//!
//! Its vector code runs along one sequence, so the modes have to leave their lanes. That pays on
//! lengths for which it has butterflies and our own FFT has none.

use super::Direction;
use super::butterflies::Point;
use super::pixels::Hemisphere;
use super::rings::{pack, unpack};
use crate::simd::{Aligned, Vector};
use crate::transform::arrays::{Input, Output, in_its_precision, is_suspect, sum_of_squares};
use crate::transform::modes::{Mode, Rows};
use crate::{Complex64, Real, Result, memory};
use std::sync::Arc;

/// The forward transform. Going back, the modes m and -m trade places.
pub(super) struct RustFft(Arc<dyn rustfft::Fft<f64>>);

impl RustFft {
    /// Whether it measures fastest in a whole transform, for a length that our own FFT does not
    /// support. The rival is gridding with an FFT of `gridded` points, or else Bluestein's method.
    pub fn is_fastest(length: usize, gridded: Option<usize>) -> bool {
        let primes: &[usize] = match gridded {
            None => &[2, 3, 5, 7, 11, 13],
            Some(points) if 10 * points > 11 * length => &[2, 3, 5, 7, 11],
            Some(_) => return false,
        };
        let without = |mut rest: usize, prime: usize| {
            while rest > 1 && rest.is_multiple_of(prime) {
                rest /= prime;
            }
            rest
        };
        primes.iter().copied().fold(length, without) == 1
    }

    /// The planner aborts if it gets no memory. So room for its tables, which are about as long as
    /// the data, is claimed and given back first. Transforms allocate nothing.
    pub fn new(length: usize) -> Result<Self> {
        let room = memory::with_capacity::<Complex64>(4 * length + 4096, "the tables of an FFT")?;
        drop(std::hint::black_box(room));
        Ok(Self(rustfft::FftPlanner::new().plan_fft_forward(length)))
    }

    pub fn length(&self) -> usize {
        self.0.len()
    }
}

impl std::fmt::Debug for RustFft {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "RustFft({})", self.length())
    }
}

/// Rings of one length, which is enough for their modes. They are stored in one piece each.
pub(super) struct RingsApart<'a, V> {
    pub fft: &'a RustFft,
    pub hemispheres: &'a [Hemisphere<'a>; 2],
    pub weights: V,
    pub shifts: &'a [Point<V>],
}

impl<V: Vector> RingsApart<'_, V> {
    /// Tells whether a pixel that was read may be missing.
    ///
    /// # Safety
    /// No other thread may write these rings.
    #[inline(always)]
    pub unsafe fn transform(
        &self,
        rows: &mut Rows,
        direction: &Direction,
        storage: &mut Aligned,
    ) -> Result<bool> {
        let (fft, n) = (&self.fft.0, self.fft.length());
        // An odd number of cache lines keeps the sequences in different sets.
        let stride = (n.div_ceil(4) | 1) * 4;
        storage.ensure(
            2 * (V::LANES * stride + fft.get_inplace_scratch_len()),
            "the FFT of the rings",
        )?;
        let (sequences, scratch) = storage.view_mut::<Complex64>().split_at_mut(V::LANES * stride);
        let (scratch, mut squares) = (&mut scratch[..fft.get_inplace_scratch_len()], 0.0);
        match direction {
            Direction::ToPixels(maps) => {
                for (field, map) in maps.iter().enumerate() {
                    self.place_modes(bytemuck::cast_slice(rows.field(field)), sequences, stride);
                    for (lane, sequence) in sequences.chunks_exact_mut(stride).enumerate() {
                        fft.process_with_scratch(&mut sequence[..n], scratch);
                        let [north, south] =
                            self.hemispheres.each_ref().map(|side| side.range(lane));
                        // SAFETY: these are two different rings, which the caller holds alone.
                        in_its_precision!(Output, map, |map| unsafe {
                            split(sequence, map.part(north), map.part(south))
                        });
                    }
                }
            }
            Direction::ToModes { maps, .. } => {
                for (field, map) in maps.iter().enumerate() {
                    for (lane, sequence) in sequences.chunks_exact_mut(stride).enumerate() {
                        let [north, south] =
                            self.hemispheres.each_ref().map(|side| side.range(lane));
                        in_its_precision!(Input, map, |map| join(
                            &map[north],
                            &map[south],
                            &mut sequence[..n]
                        ));
                        squares += sum_of_squares::<V, f64>(bytemuck::cast_slice(&sequence[..n]));
                        fft.process_with_scratch(&mut sequence[..n], scratch);
                    }
                    self.take_modes(sequences, stride, bytemuck::cast_slice_mut(rows.field(field)));
                }
            }
        }
        Ok(is_suspect(squares))
    }

    #[inline(always)]
    fn place_modes(&self, modes: &[Mode<V>], sequences: &mut [Complex64], stride: usize) {
        let n = self.fft.length();
        let mut put = |bin: usize, [re, im]: Point<V>| {
            for lane in 0..V::LANES {
                sequences[lane * stride + bin] = Complex64::new(re.lanes()[lane], im.lanes()[lane]);
            }
        };
        put(0, [modes[0][0], modes[0][2]]);
        for (m, mode) in modes.iter().enumerate().skip(1) {
            let (positive, negative) = pack(mode, self.shifts.get(m));
            put(n - m, positive);
            put(m, negative);
        }
        for sequence in sequences.chunks_exact_mut(stride) {
            sequence[modes.len()..n + 1 - modes.len()].fill(Complex64::ZERO);
        }
    }

    #[inline(always)]
    fn take_modes(&self, sequences: &[Complex64], stride: usize, modes: &mut [Mode<V>]) {
        for (m, mode) in modes.iter_mut().enumerate() {
            let mut points = [[V::zero(); 2]; 2];
            for ([re, im], bin) in
                points.iter_mut().zip([m, if m == 0 { 0 } else { self.fft.length() - m }])
            {
                for lane in 0..V::LANES {
                    let value = sequences[lane * stride + bin];
                    (re.lanes_mut()[lane], im.lanes_mut()[lane]) = (value.re, value.im);
                }
            }
            *mode = unpack(points[0], points[1], self.weights, self.shifts.get(m));
        }
    }
}

/// A ring that is absent is empty.
#[inline(always)]
fn split<R: Real>(sequence: &[Complex64], north: &mut [R], south: &mut [R]) {
    north.iter_mut().zip(sequence).for_each(|(to, from)| *to = R::from_f64(from.re));
    south.iter_mut().zip(sequence).for_each(|(to, from)| *to = R::from_f64(from.im));
}

#[inline(always)]
fn join<R: Real>(north: &[R], south: &[R], sequence: &mut [Complex64]) {
    if north.is_empty() || south.is_empty() {
        let pixel = |ring: &[R], k: usize| ring.get(k).map_or(0.0, |&pixel| pixel.into());
        for (k, to) in sequence.iter_mut().enumerate() {
            *to = Complex64::new(pixel(north, k), pixel(south, k));
        }
        return;
    }
    for ((to, &re), &im) in sequence.iter_mut().zip(north).zip(south) {
        *to = Complex64::new(re.into(), im.into());
    }
}
