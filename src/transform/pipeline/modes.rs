//! Moves modes between a block and the caller's arrays, which have a run of them for each ring.

use super::{Block, Pass};
use crate::transform::arrays::{Input, Output, Places, Run, in_its_precision};
use crate::transform::fourier::Pixels;
use crate::transform::lanes::layout::Pair;
use crate::{Real, Result};

impl Block<'_> {
    /// Rings with an empty run get zeros.
    pub fn load_modes(&mut self, places: &Places, arrays: &[Input]) -> Result<()> {
        let Pass { plan, .. } = self.pass;
        self.for_each_vector(|mut rows, _| {
            let (pairs, lanes) = (plan.layout.vector(rows.vector()), plan.layout.lanes);
            for (field, array) in arrays.iter().enumerate() {
                for (first, row) in stretches(rows.field(field), lanes) {
                    row.fill(0.0);
                    for (re, run) in in_lanes(pairs, places) {
                        let modes = (first..).zip(row.chunks_exact_mut(4 * lanes));
                        in_its_precision!(Input, array, |values| for (m, mode) in modes {
                            let from = &values[run.place(m)..][..2];
                            (mode[re], mode[re + lanes]) = (widen(from[0]), widen(from[1]));
                        });
                    }
                }
            }
            Ok(())
        })
    }

    /// The arrays must be the stage's alone. Orders that do not reach a ring are 0 there.
    pub fn store_modes(&mut self, places: &Places, Pixels { maps, adds }: Pixels) -> Result<()> {
        let Pass { plan, .. } = self.pass;
        self.for_each_vector(|mut rows, _| {
            let (pairs, lanes) = (plan.layout.vector(rows.vector()), plan.layout.lanes);
            for (field, array) in maps.iter().enumerate() {
                let stored = rows.field(field).len() / (4 * lanes);
                in_its_precision!(Output, array, |values| {
                    let write = |at: usize, mode| {
                        // SAFETY: this is a mode of a ring that is in this task's vector only.
                        put(unsafe { values.part(at..at + 2) }, mode, adds);
                    };
                    for (_, run) in in_lanes(pairs, places) {
                        (stored..run.count).for_each(|m| write(run.place(m), [0.0; 2]));
                    }
                    for (first, row) in stretches(rows.field(field), lanes) {
                        for (re, run) in in_lanes(pairs, places) {
                            for (m, mode) in (first..).zip(row.chunks_exact(4 * lanes)) {
                                write(run.place(m), [mode[re], mode[re + lanes]]);
                            }
                        }
                    }
                });
            }
            Ok(())
        })
    }
}

fn widen(value: impl Real) -> f64 {
    value.into()
}

fn put<R: Real>(place: &mut [R], mode: [f64; 2], adds: bool) {
    for (to, part) in place.iter_mut().zip(mode) {
        *to = R::from_f64(if adds { part + widen(*to) } else { part });
    }
}

/// Parts of a row that stay in the first-level cache for all lanes, each with its first position.
fn stretches(row: &mut [f64], lanes: usize) -> impl Iterator<Item = (usize, &mut [f64])> {
    const ORDERS: usize = 64;
    (0..).step_by(ORDERS).zip(row.chunks_mut(ORDERS * 4 * lanes))
}

/// For each ring of a vector that has a run: where a mode has its real part, and the run.
fn in_lanes(pairs: &[Pair], places: &Places) -> impl Iterator<Item = (usize, Run)> {
    let lanes = pairs.len();
    (0..2 * lanes).filter_map(move |index| {
        let (part, lane) = (index / lanes, index % lanes);
        let run = places.runs()[pairs[lane].rings[part]?];
        (run.count > 0).then_some((2 * part * lanes + lane, run))
    })
}
