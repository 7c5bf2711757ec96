//! The Fourier modes of a block of tiles, between the two stages of a transform.
//!
//! They are stored by vector, field and order. The Legendre stage works on a column (one m), the
//! Fourier stage on the rows of one vector. Both get their parts from iterators that borrow the
//! whole and give each part once, which is what makes the accesses here sound.

use super::layout::{Layout, TILE};
use crate::simd::{Aligned, Vector, prefetch};
use crate::transform::arrays::Shared;
use crate::transform::arrays::columns::{Orders, groups};
use crate::{Result, memory};
use std::ops::Range;

/// One mode in each lane: real and imaginary part of the northern ring, then of the southern.
pub(in crate::transform) type Mode<V> = [V; 4];

#[derive(Clone, Copy)]
struct Place {
    /// In doubles.
    start: usize,
    /// Doubles from one field to the next.
    stride: usize,
    /// The number of orders that are stored.
    length: usize,
}

pub(in crate::transform) struct Modes<'a> {
    values: Shared<'a, f64>,
    places: Vec<Place>,
    tiles: Range<usize>,
    fields: usize,
    lanes: usize,
}

impl<'a> Modes<'a> {
    /// Room in `storage` for those of `orders` that reach each tile. The content is arbitrary.
    pub fn new(
        storage: &'a mut Aligned,
        layout: &Layout,
        tiles: Range<usize>,
        orders: &Orders,
        fields: usize,
    ) -> Result<Self> {
        let mut size = 0;
        let places = (TILE * tiles.start..TILE * tiles.end).map(|vector| {
            let length = orders.count_below(layout.orders[vector / TILE]);
            // With an odd stride, a column's modes fall in different sets of the cache.
            let place = Place { start: size, stride: (length | 1) * 4 * layout.lanes, length };
            size += fields * place.stride;
            place
        });
        let places = memory::collect(places, "the ring modes")?;
        storage.ensure(size, "the ring modes")?;
        Ok(Self { values: Shared::new(storage), places, tiles, fields, lanes: layout.lanes })
    }

    pub fn tiles(&self) -> Range<usize> {
        self.tiles.clone()
    }

    /// The modes of some of the tiles.
    pub fn part(&mut self, tiles: Range<usize>) -> Result<Modes<'_>> {
        let places = (TILE * tiles.start..TILE * tiles.end).map(|vector| self.place(vector));
        let places = memory::collect(places, "the ring modes")?;
        // SAFETY: `self` is borrowed for as long as the part lives.
        let values = unsafe { self.values.alias() };
        Ok(Modes { values, places, tiles, fields: self.fields, lanes: self.lanes })
    }

    /// The columns at these positions among the orders, in groups that end at multiples of `size`.
    pub fn column_groups(
        &mut self,
        positions: Range<usize>,
        size: usize,
    ) -> impl Iterator<Item = ColumnGroup<'_>> + Send {
        let modes = &*self;
        groups(positions, size).map(move |positions| ColumnGroup { modes, positions })
    }

    /// The rows of each vector.
    pub fn rows(&mut self) -> impl Iterator<Item = Rows<'_>> + Send {
        let modes = &*self;
        (TILE * modes.tiles.start..TILE * modes.tiles.end).map(move |vector| Rows { modes, vector })
    }

    /// The same, tile by tile.
    pub fn tile_rows(&mut self) -> impl Iterator<Item = [Rows<'_>; TILE]> + Send {
        let modes = &*self;
        modes.tiles().map(move |tile| [0, 1].map(|half| Rows { modes, vector: TILE * tile + half }))
    }

    #[inline(always)]
    fn place(&self, vector: usize) -> Place {
        self.places[vector - TILE * self.tiles.start]
    }
}

/// Some neighbouring columns, held alone.
pub(in crate::transform) struct ColumnGroup<'a> {
    modes: &'a Modes<'a>,
    positions: Range<usize>,
}

impl ColumnGroup<'_> {
    pub fn positions(&self) -> Range<usize> {
        self.positions.clone()
    }

    pub fn tiles(&self) -> Range<usize> {
        self.modes.tiles()
    }

    /// Those of the group's modes that reach a vector of rings.
    #[inline(always)]
    pub fn modes<V: Vector>(&mut self, vector: usize, field: usize) -> &mut [Mode<V>] {
        assert!(field < self.modes.fields && V::LANES == self.modes.lanes);
        let place = self.modes.place(vector);
        let at = |position: usize| {
            place.start + field * place.stride + position.min(place.length) * 4 * V::LANES
        };
        // SAFETY: these are modes of this group, which is borrowed for as long.
        let values =
            unsafe { self.modes.values.part(at(self.positions.start)..at(self.positions.end)) };
        bytemuck::cast_slice_mut(values)
    }

    /// Asks for what [`modes`](Self::modes) would give, if the block has that vector.
    #[inline(always)]
    pub fn prefetch<V: Vector>(&mut self, vector: usize, field: usize) {
        if vector < TILE * self.modes.tiles.end {
            let values: &[[f64; 8]] = bytemuck::cast_slice(self.modes::<V>(vector, field));
            values.iter().for_each(|line| prefetch(line));
        }
    }

    #[inline(always)]
    pub fn column(&mut self, position: usize) -> Column<'_> {
        assert!(self.positions.contains(&position));
        Column { modes: self.modes, position }
    }
}

/// The modes of one order, held alone.
pub(in crate::transform) struct Column<'a> {
    modes: &'a Modes<'a>,
    position: usize,
}

impl Column<'_> {
    #[inline(always)]
    pub fn mode<V: Vector>(&mut self, vector: usize, field: usize) -> &mut Mode<V> {
        let place = self.modes.place(vector);
        assert!(self.position < place.length && field < self.modes.fields);
        assert!(V::LANES == self.modes.lanes);
        let start = place.start + field * place.stride + self.position * 4 * V::LANES;
        // SAFETY: by the assertions this is a mode of this column, which is borrowed for as long.
        // `Modes::new` made room for it, at a multiple of a vector's size from a cache line.
        unsafe { &mut *self.modes.values.address(start).cast() }
    }

    /// Asks for the mode of the next order.
    #[inline(always)]
    pub fn prefetch_next<V: Vector>(mode: &Mode<V>) {
        let next = std::ptr::from_ref(mode).wrapping_add(1).cast::<[f64; 8]>();
        (0..V::LANES / 2).for_each(|line| prefetch(next.wrapping_add(line)));
    }
}

/// The modes of one vector of rings, held alone.
pub(in crate::transform) struct Rows<'a> {
    modes: &'a Modes<'a>,
    vector: usize,
}

impl Rows<'_> {
    pub fn vector(&self) -> usize {
        self.vector
    }

    /// The modes of one field: for each order, the doubles of a [`Mode`].
    #[inline(always)]
    pub fn field(&mut self, field: usize) -> &mut [f64] {
        assert!(field < self.modes.fields);
        let place = self.modes.place(self.vector);
        let start = place.start + field * place.stride;
        // SAFETY: this is a row of this vector, which is borrowed for as long.
        unsafe { self.modes.values.part(start..start + place.length * 4 * self.modes.lanes) }
    }
}
