//! Moves a group of orders between ring modes, which have a ring in each lane, and sequences along
//! a meridian, which have an even and an odd order in each lane.

use super::butterflies::{Point, add, scaled};
use crate::simd::{MAX_LANES, Vector};
use crate::transform::lanes::layout::{Layout, TILE};
use crate::transform::lanes::modes::{ColumnGroup, Mode};

/// The sequences at θ, -θ, π - θ and π + θ, for each ring of a vector.
pub(super) type Arcs<V> = [[Point<V>; MAX_LANES]; 4];

/// One field of twice as many orders as there are lanes, from an even one on.
pub(in crate::transform) struct Strip<'a, 'b> {
    pub layout: &'a Layout,
    /// Its positions are the orders themselves.
    pub group: &'a mut ColumnGroup<'b>,
    pub field: usize,
    /// (-1)^s, by which an even order changes past a pole.
    pub sign: f64,
}

impl Strip<'_, '_> {
    /// The vectors that the first order reaches.
    #[inline(always)]
    pub(super) fn vectors(&self) -> std::ops::Range<usize> {
        let (tiles, first) = (self.group.tiles(), self.group.positions().start);
        TILE * tiles.start..TILE * tiles.end.min(self.layout.tiles_reached(first))
    }

    /// Orders that do not reach the rings count as zero.
    #[inline(always)]
    pub(super) fn read<V: Vector>(&mut self, vector: usize, arcs: &mut Arcs<V>) {
        self.group.prefetch::<V>(vector + 2, self.field);
        let (modes, sign) = (self.group.modes::<V>(vector, self.field), V::splat(self.sign));
        if let Some(modes) = modes.get(..2 * V::LANES) {
            return to_arcs(modes, sign, arcs);
        }
        let mut padded = [[V::zero(); 4]; 2 * MAX_LANES];
        padded[..modes.len()].copy_from_slice(modes);
        to_arcs(&padded, sign, arcs);
    }

    /// The transpose of [`read`](Self::read). It overwrites the modes, or adds to them.
    #[inline(always)]
    pub(super) fn write<V: Vector>(&mut self, vector: usize, arcs: &Arcs<V>, add: bool) {
        self.group.prefetch::<V>(vector + 2, self.field);
        let (modes, sign) = (self.group.modes::<V>(vector, self.field), V::splat(self.sign));
        if let Some(modes) = modes.get_mut(..2 * V::LANES).filter(|_| !add) {
            return to_modes(arcs, sign, modes);
        }
        let mut padded = [[V::zero(); 4]; 2 * MAX_LANES];
        to_modes(arcs, sign, &mut padded);
        for (value, &new) in modes.as_flattened_mut().iter_mut().zip(padded.as_flattened()) {
            *value = if add { *value + new } else { new };
        }
    }
}

/// A whole meridian through evenly spaced rings has twice their steps, from the north pole on.
impl Strip<'_, '_> {
    /// Where one of `nx` rings lies on the near and on the far side. A pole lies on both at once.
    #[inline(always)]
    fn places(ring: usize, nx: usize, points: usize) -> [usize; 2] {
        let near = nx - 1 - ring;
        let far = points - near - usize::from(points == 2 * nx);
        [near, if far == points { 0 } else { far }]
    }

    #[inline(always)]
    pub(super) fn read_circle<V: Vector>(&mut self, nx: usize, circle: &mut [Point<V>]) {
        let mut arcs: Arcs<V> = bytemuck::Zeroable::zeroed();
        for vector in 0..TILE * self.layout.tile_count() {
            self.read(vector, &mut arcs);
            for (lane, pair) in self.layout.vector(vector).iter().enumerate() {
                for (ring, [nears, fars]) in pair.rings.iter().zip(arcs.as_chunks().0) {
                    match ring.map(|ring| Self::places(ring, nx, circle.len())) {
                        Some([near, far]) if near != far => {
                            (circle[near], circle[far]) = (nears[lane], fars[lane])
                        }
                        Some([pole, _]) => circle[pole] = scaled(add(nears[lane], fars[lane]), 0.5),
                        None => {}
                    }
                }
            }
        }
    }

    /// The transpose of [`read_circle`](Self::read_circle). It overwrites the modes, or adds to them.
    #[inline(always)]
    pub(super) fn write_circle<V: Vector>(&mut self, nx: usize, circle: &[Point<V>], add: bool) {
        let mut arcs: Arcs<V> = bytemuck::Zeroable::zeroed();
        for vector in 0..TILE * self.layout.tile_count() {
            for (lane, pair) in self.layout.vector(vector).iter().enumerate() {
                for (ring, [nears, fars]) in pair.rings.iter().zip(arcs.as_chunks_mut().0) {
                    [nears[lane], fars[lane]] =
                        match ring.map(|ring| Self::places(ring, nx, circle.len())) {
                            Some([near, far]) if near != far => [circle[near], circle[far]],
                            Some([pole, _]) => [scaled(circle[pole], 0.5); 2],
                            None => [[V::zero(); 2]; 2],
                        };
                }
            }
            self.write(vector, &arcs, add);
        }
    }
}

#[inline(always)]
fn to_arcs<V: Vector>(modes: &[Mode<V>], sign: V, arcs: &mut Arcs<V>) {
    for part in 0..4 {
        let (mut near, mut far) = ([V::zero(); MAX_LANES], [V::zero(); MAX_LANES]);
        for lane in 0..V::LANES {
            let (even, odd) = (modes[2 * lane][part], modes[2 * lane + 1][part]);
            (near[lane], far[lane]) = (even + odd, (even - odd) * sign);
        }
        V::transpose(&mut near);
        V::transpose(&mut far);
        for lane in 0..V::LANES {
            arcs[part & 2][lane][part % 2] = near[lane];
            arcs[part | 1][lane][part % 2] = far[lane];
        }
    }
}

#[inline(always)]
fn to_modes<V: Vector>(arcs: &Arcs<V>, sign: V, modes: &mut [Mode<V>]) {
    for part in 0..4 {
        let (mut even, mut odd) = ([V::zero(); MAX_LANES], [V::zero(); MAX_LANES]);
        for lane in 0..V::LANES {
            let (near, far) = (arcs[part & 2][lane][part % 2], arcs[part | 1][lane][part % 2]);
            (even[lane], odd[lane]) = (far.mul_add(sign, near), far.neg_mul_add(sign, near));
        }
        V::transpose(&mut even);
        V::transpose(&mut odd);
        for lane in 0..V::LANES {
            (modes[2 * lane][part], modes[2 * lane + 1][part]) = (even[lane], odd[lane]);
        }
    }
}
