//! The rings of HEALPix, and its two numberings of pixels (Górski et al. 2005).

use super::Ring;
use crate::double_double::DoubleDouble;
use std::f64::consts::PI;

/// How a HEALPix map numbers its pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HealpixOrder {
    /// Ring after ring, from the north.
    Ring,
    /// Along a Z-shaped curve within each of the twelve base pixels.
    Nested,
}

/// Ring `i`, counted from 1 in the north. Its offset is that of the RING numbering.
pub(super) fn ring(nside: usize, i: usize) -> Ring {
    let from_pole = i.min(4 * nside - i);
    let side = nside as f64;
    let (height, count, before, shifted) = if from_pole < nside {
        let depth = DoubleDouble::from((from_pole * from_pole) as f64) / (3.0 * side * side);
        (DoubleDouble::ONE - depth, 4 * from_pole, 2 * from_pole * (from_pole - 1), true)
    } else {
        let height = DoubleDouble::from(2.0 * (2 * nside - from_pole) as f64) / (3.0 * side);
        let before = 2 * nside * (nside - 1) + 4 * nside * (from_pole - nside);
        (height, 4 * nside, before, (from_pole - nside).is_multiple_of(2))
    };
    let northern = i <= 2 * nside;
    let weight = count as f64 / (6.0 * side * side);
    let mut ring = Ring::at(if northern { height } else { -height }, weight, count);
    ring.first_phi = if shifted { PI / count as f64 } else { 0.0 };
    ring.offset = if northern { before } else { 12 * nside * nside - before - count };
    ring
}
