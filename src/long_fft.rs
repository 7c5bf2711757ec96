//! FFTs along one sequence of any length: RustFFT, with its memory under our control.

use crate::{Complex64, Result, memory};
use rustfft::{FftDirection, FftPlanner};
use std::sync::Arc;

pub(crate) struct Fft(Arc<dyn rustfft::Fft<f64>>);

impl Fft {
    /// The planner aborts if it gets no memory. So room for its tables, which are about as long as
    /// the data, is claimed and given back first. No other thread of ours may allocate meanwhile.
    pub fn new(length: usize, direction: FftDirection) -> Result<Self> {
        let room = memory::with_capacity::<Complex64>(4 * length + 4096, "the tables of an FFT")?;
        drop(std::hint::black_box(room));
        Ok(Self(FftPlanner::new().plan_fft(length, direction)))
    }

    pub fn length(&self) -> usize {
        self.0.len()
    }

    /// The length of the scratch space that [`run`](Self::run) needs.
    pub fn scratch_length(&self) -> usize {
        self.0.get_inplace_scratch_len()
    }

    /// Transforms the start of `data` in place, and allocates nothing.
    pub fn run(&self, data: &mut [Complex64], scratch: &mut [Complex64]) {
        self.0.process_with_scratch(&mut data[..self.length()], scratch);
    }
}
