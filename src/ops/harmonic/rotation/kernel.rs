//! The inner loop of a rotation: several rows of the exchange matrix, one in each lane.

use crate::simd::Vector;

/// What the recursion needs at one m.
#[derive(Clone, Copy)]
pub(super) struct Step<const FIELDS: usize> {
    pub factor: f64,
    /// The real parts of the fields' coefficients, then the imaginary ones.
    pub parts: [[f64; FIELDS]; 2],
}

impl<const FIELDS: usize> Step<FIELDS> {
    pub const ZERO: Self = Self { factor: 0.0, parts: [[0.0; FIELDS]; 2] };
}

/// Unscaled rows, and their products with the coefficients. Index 0 belongs to the even steps and
/// 1 to the odd ones.
pub(super) struct Rows<V, const FIELDS: usize, const VECTORS: usize> {
    /// The latest value of each row.
    pub latest: [[V; VECTORS]; 2],
    pub sums: [[[V; VECTORS]; FIELDS]; 2],
}

impl<V: Vector, const FIELDS: usize, const VECTORS: usize> Rows<V, FIELDS, VECTORS> {
    /// Runs u_j = factor_j k u_{j-1} - u_{j-2} from u_0 = 1 for rows `k` that share their `parity`.
    /// Step j meets the real parts if k + j is even, else the imaginary ones.
    #[inline(always)]
    pub fn sum(steps: &[Step<FIELDS>], k: [V; VECTORS], parity: usize) -> Self {
        // Keeping k in memory makes the compiler align the stack. Otherwise a spilled sum can
        // straddle two pages, which triples the time.
        let k = std::hint::black_box(&k);
        let mut rows = Self {
            latest: [[V::splat(-1.0); VECTORS], [V::zero(); VECTORS]],
            sums: [[[V::zero(); VECTORS]; FIELDS]; 2],
        };
        for [even, odd] in steps.as_chunks().0 {
            rows.advance::<0>(k, even.factor, &even.parts[parity % 2]);
            rows.advance::<1>(k, odd.factor, &odd.parts[1 - parity % 2]);
        }
        rows
    }

    #[inline(always)]
    fn advance<const NOW: usize>(&mut self, k: &[V; VECTORS], factor: f64, parts: &[f64; FIELDS]) {
        for (i, k) in k.iter().enumerate() {
            let (last, before) = (self.latest[1 - NOW][i], self.latest[NOW][i]);
            self.latest[NOW][i] = (V::splat(factor) * V::reload(k)).mul_sub_in_order(last, before);
        }
        for (sums, &part) in self.sums[NOW].iter_mut().zip(parts) {
            for (sum, value) in sums.iter_mut().zip(self.latest[NOW]) {
                *sum = value.mul_add_in_order(V::splat(part), *sum);
            }
        }
    }
}
