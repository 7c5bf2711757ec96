//! The innermost loops at every width of window and vector, eight lanes included on any CPU.

use super::stencil::{BATCH, Batch, Coming, Rows};
use super::window::{MOST_TAPS, Taps, Window};
use crate::Complex64;
use crate::simd::{InstructionSet, Kernel, Vector};
use std::f64::consts::TAU;

const SAMPLES: usize = 64;
const DEGREE: usize = 9;

/// Interpolates cos(9θ + 9φ + field), and spreads the result again.
struct Wave(Window);

impl Kernel for Wave {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let (taps, coming) = ([self.0; 2].map(Taps::new), Coming { indices: &[], arrays: &[] });
        let [mut rows, mut spread] = [0; 2].map(|_| Rows::new(&taps, 3).unwrap());
        let places: Vec<_> =
            (0..rows.count()).flat_map(|row| [0, 1, 2].map(|f| (row, f))).collect();
        for &(row, field) in &places {
            for (column, sample) in rows.field(row, field).iter_mut().enumerate() {
                let angle = TAU * (DEGREE * (row + column) % SAMPLES) as f64 / SAMPLES as f64;
                *sample =
                    (self.0.correction(DEGREE).powi(2) * Complex64::cis(angle + field as f64)).re;
            }
        }
        let mut batch: Batch = bytemuck::Zeroable::zeroed();
        batch.theta = std::array::from_fn(|point| point as f64 * 0.047);
        batch.phi = std::array::from_fn(|point| point as f64 * 0.41 - 6.0);
        batch.weigh::<V>(&taps);
        rows.move_to(0);
        batch.apply::<V, false>(BATCH, &taps, &mut rows, &coming);
        let mut squares = 0.0;
        for (point, field) in (0..BATCH).flat_map(|point| [0, 1, 2].map(|field| (point, field))) {
            let angle = DEGREE as f64 * (batch.theta[point] + batch.phi[point]) + field as f64;
            let (found, expected) = (batch.values[point][field], angle.cos());
            let allowed = 3.0 * self.0.error() + 2e-14;
            assert!((found - expected).abs() < allowed, "{:?}: {found} for {expected}", self.0);
            squares += found * found;
        }

        spread.move_to(0);
        batch.apply::<V, true>(BATCH, &taps, &mut spread, &coming);
        let product = |&(row, field): &(usize, usize)| -> f64 {
            rows.field(row, field).iter().zip(spread.field(row, field)).map(|(a, b)| a * *b).sum()
        };
        assert!((places.iter().map(product).sum::<f64>() / squares - 1.0).abs() < 1e-13);
    }
}

#[test]
fn a_wave_is_interpolated_and_spreading_is_the_transpose() {
    for set in InstructionSet::available().chain([InstructionSet::WIDE]) {
        for width in 3..=MOST_TAPS {
            set.run(Wave(Window { lmax: DEGREE, samples: SAMPLES, width }));
        }
    }
}
