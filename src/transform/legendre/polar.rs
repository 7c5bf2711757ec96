//! Fields of spin s by their own recursions: near the poles, and for high spins everywhere.
//!
//! With W+ = sY_lm and W- = (-1)^s -sY_lm on φ = 0,  Q ± iU = -Σ W± (E ± iB), and
//! W±(-x) = (-1)^(l+m+s) W∓(x). So one sweep of W± gives Q ± iU in the north and Q ∓ iU in the south.

use super::mixing::times_i;
use super::recursion::Family;
use super::sums::{CHUNK, chunks};
use super::{Job, Legendre, Scratch};
use crate::simd::Vector;
use crate::transform::arrays::columns::LEAD;
use crate::transform::lanes::layout::TILE;
use crate::{Complex64, Result};

/// Where the columns of one sky's E and B reach l = max(m, s).
#[inline(always)]
fn columns_of<'a>(job: &'a mut Job, sky: usize) -> [&'a mut [Complex64]; 2] {
    let start =
        (job.shape.scalars + 2 * sky) * job.stride + LEAD + job.m.max(job.layout.spin) - job.m;
    let (e, b) = job.columns[start..].split_at_mut(job.stride);
    [e, b]
}

/// The factors of step k in the north and in the south. They hold the ½ of Q = ½ Σ± (Q ± iU).
#[inline(always)]
fn factors(m: usize, spin: usize, k: usize, scale: f64) -> (f64, f64) {
    let north = -0.5 * scale;
    (north, if (m.max(spin) + k + m + spin).is_multiple_of(2) { north } else { -north })
}

impl Legendre {
    /// Adds to the modes of Q and U.
    #[inline(always)]
    pub(super) fn synthesize_polar<V: Vector>(
        &self,
        job: &mut Job,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let (m, spin, skies) = (job.m, job.layout.spin, job.shape.spins);
        for sign in [1.0, -1.0] {
            let sweep = self.sweep::<V>(
                Family::Spin { spin, sign },
                job.layout,
                job.m,
                self.lmax,
                &mut scratch.constants,
            )?;
            let terms = &mut scratch.terms.view_mut::<[f64; 4]>()[..skies * sweep.steps];
            for (sky, terms) in terms.chunks_exact_mut(sweep.steps).enumerate() {
                let [e, b] = columns_of(job, sky);
                for (k, (term, &scale)) in terms.iter_mut().zip(sweep.scales).enumerate() {
                    let ((north, south), ib) = (factors(m, spin, k, scale), times_i(b[k]) * sign);
                    *term = bytemuck::cast([(e[k] + ib) * north, (e[k] - ib) * south]);
                }
            }
            let (sums, sign) = (&mut scratch.sums.view_mut()[..skies], V::splat(sign));
            for tile in self.polar_tiles(job) {
                sweep.sum_over_degrees(tile, terms, sums, scratch.kept.view_mut());
                for (field, sums) in (job.shape.scalars..).step_by(2).zip(&*sums) {
                    for (vector, sums) in (TILE * tile..).zip(sums) {
                        let q = job.modes.mode::<V>(vector, field);
                        *q = [q[0] + sums[0], q[1] + sums[1], q[2] + sums[2], q[3] + sums[3]];
                        let u = job.modes.mode::<V>(vector, field + 1);
                        *u = add_turned(*u, sums, sign);
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds to the columns of E and B.
    #[inline(always)]
    pub(super) fn analyze_polar<V: Vector>(
        &self,
        job: &mut Job,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let (m, spin, skies) = (job.m, job.layout.spin, job.shape.spins);
        for sign in [1.0, -1.0] {
            let sweep = self.sweep::<V>(
                Family::Spin { spin, sign },
                job.layout,
                job.m,
                self.lmax,
                &mut scratch.constants,
            )?;
            let totals = &mut scratch.terms.view_mut::<[f64; 4]>()[..skies * sweep.steps];
            totals.fill([0.0; 4]);
            let data = &mut scratch.sums.view_mut::<[[V; 4]; CHUNK * TILE]>()[..skies];
            let polar = self.polar_tiles(job);
            let turn = sweep.recursion.turn.clamp(polar.start, polar.end);
            for tiles in
                chunks(V::LANES, polar.start..turn).chain(chunks(V::LANES, turn..polar.end))
            {
                for (field, data) in (job.shape.scalars..).step_by(2).zip(&mut *data) {
                    for (slot, data) in data[..TILE * tiles.len()].iter_mut().enumerate() {
                        let vector = TILE * sweep.joining(&tiles, slot / TILE) + slot % TILE;
                        let q = *job.modes.mode::<V>(vector, field);
                        *data = add_turned(q, job.modes.mode(vector, field + 1), V::splat(-sign));
                    }
                }
                sweep.sum_over_rings(tiles, data, totals, scratch.kept.view_mut());
            }
            for (sky, totals) in totals.chunks_exact(sweep.steps).enumerate() {
                let [e, b] = columns_of(job, sky);
                for (k, (&total, &scale)) in totals.iter().zip(sweep.scales).enumerate() {
                    let [north, south]: [Complex64; 2] = bytemuck::cast(total);
                    let factors = factors(m, spin, k, scale);
                    let (north, south) = (north * factors.0, south * factors.1);
                    e[k] += north + south;
                    b[k] -= times_i(north - south) * sign;
                }
            }
        }
        Ok(())
    }
}

/// `base` ∓ i `mode` in the north, and `base` ± i `mode` in the south.
#[inline(always)]
fn add_turned<V: Vector>(base: [V; 4], mode: &[V; 4], sign: V) -> [V; 4] {
    [
        mode[1].mul_add(sign, base[0]),
        mode[0].neg_mul_add(sign, base[1]),
        mode[3].neg_mul_add(sign, base[2]),
        mode[2].mul_add(sign, base[3]),
    ]
}
