//! All fields of an order through the one scalar recursion. On polar tiles Q and U come out as 0.

use super::recursion::{Constants, Family};
use super::sums::{CHUNK, Sweep, chunks};
use super::{Job, Legendre, Scratch};
use crate::Result;
use crate::simd::Vector;
use crate::transform::arrays::Shape;
use crate::transform::lanes::layout::{Layout, TILE};
use crate::transform::lanes::modes::{Column, Mode};
use std::ops::Range;

impl Legendre {
    #[inline(always)]
    pub(super) fn scalar_sweep<'a, V: Vector>(
        &'a self,
        layout: &Layout,
        m: usize,
        shape: Shape,
        room: &'a mut Constants,
    ) -> Result<Sweep<'a, V>> {
        let last = if shape.spins > 0 { self.lmax + layout.spin } else { self.lmax };
        self.sweep(Family::Scalar, layout, m, last, room)
    }

    /// The factors of a field's even and odd sum in one vector of rings.
    #[inline(always)]
    pub fn parity_factors<V: Vector>(
        &self,
        vector: usize,
        is_scalar: bool,
        first_polar_tile: usize,
    ) -> (V, V) {
        let even = if is_scalar {
            V::splat(1.0)
        } else if vector < TILE * first_polar_tile {
            self.latitudes.inverse_sine_powers.view()[vector]
        } else {
            V::zero()
        };
        (even, even * self.latitudes.cosines.view()[vector])
    }

    #[inline(always)]
    fn store_sums<V: Vector>(
        &self,
        job: &mut Job,
        tile: usize,
        field: usize,
        sums: [[V; 4]; TILE],
    ) {
        for (half, sums) in sums.iter().enumerate() {
            let (even, odd) = self.parity_factors::<V>(
                TILE * tile + half,
                field < job.shape.scalars,
                job.first_polar_tile,
            );
            let mode = job.modes.mode(TILE * tile + half, field);
            Column::prefetch_next(mode);
            *mode = to_mode(sums, even, odd);
        }
    }

    /// The transpose of [`store_sums`](Self::store_sums), for some tiles.
    #[inline(always)]
    fn load_data<V: Vector>(
        &self,
        job: &mut Job,
        tiles: Range<usize>,
        field: usize,
        data: &mut [[V; 4]],
    ) {
        for (vector, data) in (TILE * tiles.start..TILE * tiles.end).zip(data) {
            let (even, odd) =
                self.parity_factors::<V>(vector, field < job.shape.scalars, job.first_polar_tile);
            let mode = job.modes.mode::<V>(vector, field);
            Column::prefetch_next(mode);
            *data = to_parities(mode, even, odd);
        }
    }

    #[inline(always)]
    pub(super) fn synthesize_scalar<V: Vector>(
        &self,
        job: &mut Job,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let Scratch { constants, mixer, scalars, terms, sums, kept, .. } = scratch;
        let (m, shape, fields) = (job.m, job.shape, job.shape.fields());
        let sweep = self.scalar_sweep::<V>(job.layout, m, shape, constants)?;
        let terms = &mut terms.view_mut::<[f64; 4]>()[..fields * sweep.steps];

        let mixer = self.mixer::<V>(m, shape, mixer, sweep.scales, true)?;
        let columns = (&*job.columns, job.stride);
        self.mix::<V>(shape, columns, mixer, scalars, terms.chunks_exact_mut(sweep.steps));

        if fields == 1 {
            V::outline(
                #[inline(always)]
                || {
                    for tile in job.tiles.clone() {
                        self.store_sums(job, tile, 0, sweep.sum_one_field(tile, terms));
                    }
                },
            );
            return Ok(());
        }
        let (sums, kept) = (&mut sums.view_mut()[..fields], kept.view_mut());
        for tile in job.tiles.clone() {
            sweep.sum_over_degrees(tile, terms, sums, kept);
            for (field, &sums) in sums.iter().enumerate() {
                self.store_sums(job, tile, field, sums);
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn analyze_scalar<V: Vector>(
        &self,
        job: &mut Job,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let Scratch { constants, mixer, scalars, terms, sums, kept, .. } = scratch;
        let (m, shape, fields) = (job.m, job.shape, job.shape.fields());
        let sweep = self.scalar_sweep::<V>(job.layout, m, shape, constants)?;
        let totals = &mut terms.view_mut::<[f64; 4]>()[..fields * sweep.steps];
        totals.fill([0.0; 4]);

        let data = &mut sums.view_mut::<[[V; 4]; CHUNK * TILE]>()[..fields];
        for tiles in chunks(V::LANES, job.tiles.clone()) {
            for (field, data) in data.iter_mut().enumerate() {
                self.load_data(job, tiles.clone(), field, data);
            }
            sweep.sum_over_rings(tiles, data, totals, kept.view_mut());
        }

        let mixer = self.mixer::<V>(m, shape, mixer, sweep.scales, true)?;
        let columns = (&mut *job.columns, job.stride);
        self.unmix::<V>(shape, columns, mixer, scalars, totals.chunks_exact(sweep.steps));
        Ok(())
    }
}

/// From the sums that are even and odd in x, and their factors, to north and south.
#[inline(always)]
pub fn to_mode<V: Vector>(sums: &[V; 4], even: V, odd: V) -> Mode<V> {
    let (re, im) = (sums[0] * even, sums[1] * even);
    [
        sums[2].mul_add(odd, re),
        sums[3].mul_add(odd, im),
        sums[2].neg_mul_add(odd, re),
        sums[3].neg_mul_add(odd, im),
    ]
}

/// The transpose of [`to_mode`].
#[inline(always)]
pub fn to_parities<V: Vector>(mode: &Mode<V>, even: V, odd: V) -> [V; 4] {
    let [north_re, north_im, south_re, south_im] = *mode;
    [
        (north_re + south_re) * even,
        (north_im + south_im) * even,
        (north_re - south_re) * odd,
        (north_im - south_im) * odd,
    ]
}
