//! HEALPix's twelve base pixels as squares, in which x runs to the north-east and y to the north-west.

use super::{Grid, HealpixOrder};

/// A pixel by its base pixel and its place there. Faces 0 to 3 are northern, and 8 to 11 southern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Square {
    pub face: usize,
    pub x: usize,
    pub y: usize,
}

impl Square {
    /// Pixel `k` of ring `i`, which is counted from 1 in the north.
    #[inline]
    pub fn in_ring(nside: usize, i: usize, k: usize) -> Self {
        let (face, x, y) = if i < nside {
            (k / i, nside - i + k % i, nside - 1 - k % i)
        } else if i > 3 * nside {
            let from_pole = 4 * nside - i;
            (8 + k / from_pole, k % from_pole, from_pole - 1 - k % from_pole)
        } else {
            // The belt is a square lattice turned by 45°: count its lines that rise and that fall.
            let below_cap = i - nside;
            let falling = k + below_cap / 2;
            let rising = falling + nside - below_cap + 4 * nside;
            let (falling_face, rising_face) = (falling / nside % 4, rising / nside % 4);
            let face = match (rising_face + 4 - falling_face) % 4 {
                0 => 4 + rising_face,
                1 => falling_face,
                _ => 8 + rising_face,
            };
            (face, rising % nside, nside - 1 - falling % nside)
        };
        Self { face, x, y }
    }

    /// The pixel of a NESTED number.
    #[inline]
    pub fn of_nested(nside: usize, number: usize) -> Self {
        let within = number & (nside * nside - 1);
        Self {
            face: number >> (2 * nside.ilog2()),
            x: even_bits(within),
            y: even_bits(within >> 1),
        }
    }

    #[inline]
    pub fn nested(self, nside: usize) -> usize {
        self.face * nside * nside + spread_bits(self.x) + 2 * spread_bits(self.y)
    }

    /// The ring, counted from 0 in the south: x + y counts rings northwards.
    #[inline]
    pub fn ring(self, nside: usize) -> usize {
        (2 - self.face / 4) * nside + self.x + self.y
    }

    /// The place in that ring, which has `count` pixels: x - y counts half pixels eastwards from
    /// the face's central meridian.
    #[inline]
    pub fn place(self, count: usize) -> usize {
        let meridian = (2 * (self.face % 4) + usize::from(self.face / 4 != 1)) * (count / 4);
        let turn = if meridian + self.x < self.y { 2 * count } else { 0 };
        (turn + meridian + self.x - self.y) / 2
    }

    /// The number in a map of a grid with this nside and numbering.
    #[inline]
    pub fn number(self, grid: &Grid, (nside, order): (usize, HealpixOrder)) -> usize {
        if order == HealpixOrder::Nested {
            return self.nested(nside);
        }
        let ring = &grid.rings()[self.ring(nside)];
        ring.offset + self.place(ring.count)
    }

    /// The pixel some steps away, in this face or just outside it, unless only three faces meet there.
    #[inline]
    pub fn stepped(self, nside: usize, [dx, dy]: [isize; 2]) -> Option<Self> {
        let (x, y) = (self.x.wrapping_add_signed(dx), self.y.wrapping_add_signed(dy));
        if x < nside && y < nside {
            return Some(Self { x, y, ..self });
        }
        let wrapped = |at: usize, step: isize| match step {
            _ if at < nside => (at, 0),
            1.. => (0, 1),
            _ => (nside - 1, -1),
        };
        let ((x, beyond_x), (y, beyond_y), last) = (wrapped(x, dx), wrapped(y, dy), nside - 1);
        // The new row of faces, and how many faces further east. Those at a pole meet turned.
        let (row, east, x, y) = match (self.face / 4, beyond_x, beyond_y) {
            (0, 1, 0) => (0, 1, y, last),
            (0, 0, 1) => (0, 3, last, x),
            (0, 1, 1) => (0, 2, last, last),
            (2, -1, 0) => (2, 3, y, 0),
            (2, 0, -1) => (2, 1, 0, x),
            (2, -1, -1) => (2, 2, 0, 0),
            (0, -1, 0) | (2, 0, 1) => (1, 0, x, y),
            (0, 0, -1) | (2, 1, 0) | (1, 1, -1) => (1, 1, x, y),
            (1, -1, 1) => (1, 3, x, y),
            (1, 1, 0) | (2, 1, 1) => (0, 0, x, y),
            (1, 0, 1) => (0, 3, x, y),
            (1, 0, -1) | (0, -1, -1) => (2, 0, x, y),
            (1, -1, 0) => (2, 3, x, y),
            _ => return None,
        };
        Some(Self { face: 4 * row + (self.face + east) % 4, x, y })
    }
}

/// Moves bit b of a 16-bit number to bit 2b.
#[inline]
fn spread_bits(value: usize) -> usize {
    [(8, 0x00ff_00ff), (4, 0x0f0f_0f0f), (2, 0x3333_3333), (1, 0x5555_5555)]
        .into_iter()
        .fold(value, |bits, (shift, mask)| (bits | bits << shift) & mask)
}

/// The reverse, which leaves out the odd bits.
#[inline]
fn even_bits(value: usize) -> usize {
    [(1, 0x3333_3333), (2, 0x0f0f_0f0f), (4, 0x00ff_00ff), (8, 0xffff)]
        .into_iter()
        .fold(value & 0x5555_5555, |bits, (shift, mask)| (bits | bits >> shift) & mask)
}
