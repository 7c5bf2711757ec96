//! Between the rows of a panel, one for each pair of rings, and modes, which have rings in lanes.

use super::panel::{LINE, Line, PLANES, Panel};
use crate::simd::{MAX_LANES, Vector};
use crate::transform::Plan;
use crate::transform::arrays::columns::GROUP;
use crate::transform::lanes::layout::TILE;
use crate::transform::lanes::modes::ColumnGroup;
use crate::transform::legendre::{to_mode, to_parities};
use std::ops::Range;

/// How many vectors ahead the modes are asked for.
const AHEAD: usize = 3;

/// The modes of one field of a task.
pub(super) struct Rings<'a, 'b, V> {
    pub plan: &'a Plan,
    pub is_scalar: bool,
    pub field: usize,
    /// Those of the panel that hold the rings, from the block's first on.
    pub rows: Range<usize>,
    pub sines: &'a [V],
    pub group: &'a mut ColumnGroup<'b>,
}

impl<V: Vector> Rings<'_, '_, V> {
    #[inline(always)]
    pub fn store(self, panel: &mut Panel) {
        let lacking = self.group.positions().start % GROUP;
        for (vector, row) in self.vectors() {
            let factors = self.factors(vector);
            self.group.prefetch::<V>(vector + AHEAD, self.field);
            let modes = self.group.modes::<V>(vector, self.field);
            for plane in 0..PLANES {
                let sums = to_lanes::<V>(&panel.plane(plane)[row..][..V::LANES]);
                for (parity, (even, odd)) in factors.into_iter().enumerate() {
                    if let Some(mode) = modes.get_mut((2 * plane + parity).wrapping_sub(lacking)) {
                        *mode = to_mode(&sums[parity], even, odd);
                    }
                }
            }
        }
    }

    /// The transpose of [`store`](Self::store).
    #[inline(always)]
    pub fn load(self, panel: &mut Panel) {
        let lacking = self.group.positions().start % GROUP;
        for (vector, row) in self.vectors() {
            let factors = self.factors(vector);
            self.group.prefetch::<V>(vector + AHEAD, self.field);
            let modes = self.group.modes::<V>(vector, self.field);
            for plane in 0..PLANES {
                let mut sums = [[V::zero(); 4]; 2];
                for (parity, (even, odd)) in factors.into_iter().enumerate() {
                    if let Some(mode) = modes.get((2 * plane + parity).wrapping_sub(lacking)) {
                        sums[parity] = to_parities(mode, even, odd);
                    }
                }
                to_lines(sums, &mut panel.plane(plane)[row..][..V::LANES]);
            }
        }
    }

    /// Each vector of rings, with its first row.
    #[inline(always)]
    fn vectors(&self) -> impl Iterator<Item = (usize, usize)> + use<V> {
        (TILE * self.group.tiles().start..).zip(self.rows.clone().step_by(V::LANES))
    }

    /// The factors of the even and the odd sum, by the parity of the order.
    #[inline(always)]
    fn factors(&self, vector: usize) -> [(V, V); 2] {
        let polar = self.plan.route.sums.first_polar_tile;
        let (even, odd) = self.plan.legendre.parity_factors::<V>(vector, self.is_scalar, polar);
        [(even, odd), (even * self.sines[vector], odd * self.sines[vector])]
    }
}

/// Each real of a line, as a vector over `LANES` lines.
#[inline(always)]
fn to_lanes<V: Vector>(lines: &[Line]) -> [[V; 4]; 2] {
    let mut sums = [[V::zero(); 4]; 2];
    for part in 0..LINE / V::LANES {
        let mut square = [V::zero(); MAX_LANES];
        for lane in 0..V::LANES {
            square[lane] = V::load(&lines[lane].as_flattened()[part * V::LANES..]);
        }
        V::transpose(&mut square);
        sums.as_flattened_mut()[part * V::LANES..][..V::LANES].copy_from_slice(&square[..V::LANES]);
    }
    sums
}

/// The inverse of [`to_lanes`].
#[inline(always)]
fn to_lines<V: Vector>(sums: [[V; 4]; 2], lines: &mut [Line]) {
    for part in 0..LINE / V::LANES {
        let mut square = [V::zero(); MAX_LANES];
        square[..V::LANES].copy_from_slice(&sums.as_flattened()[part * V::LANES..][..V::LANES]);
        V::transpose(&mut square);
        for lane in 0..V::LANES {
            square[lane].store(&mut lines[lane].as_flattened_mut()[part * V::LANES..]);
        }
    }
}
