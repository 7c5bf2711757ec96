//! The two stages on subsets of orders and of rings, for transforms across machines.
//!
//! Orders `ms` increase; ring numbers `rings` come in any order. Coefficients are packed order after order, each
//! with l = m..=lmax. Modes are stored ring after ring. Pixels are stored ring after ring, from
//! each ring's first longitude. A call is efficient if its rings are a band and its mirror image.

use crate::limits::check_range;
use crate::transform::Plan;
use crate::transform::arrays::checks::Side;
use crate::transform::arrays::columns::{Coefficients, Orders};
use crate::transform::arrays::{Input, Numbers, Output, Places, Run, Shape};
use crate::transform::fourier::{Direction, Pixels, RingPlaces};
use crate::transform::lanes::layout::Weights;
use crate::transform::pipeline::{Block, Pass};
use crate::{Complex64, Error, Fields, Result, memory};

/// Where analysis after synthesis is not the identity.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Aliasing {
    /// The rings that are too short for their modes, and their neighbours. None if one pass is
    /// exact.
    pub rings: Vec<usize>,
    /// The largest order that they affect.
    pub mmax: usize,
}

/// Some rings of a plan's grid.
struct Subset {
    /// For each ring of the grid, its position among these.
    positions: Vec<Option<usize>>,
    pixels: Places,
}

impl Plan {
    /// The modes g_m of `rings` for the orders `ms`: a ring is Σ g_m exp(imφ) over ±m.
    pub fn coefficients_to_modes(
        &self,
        ms: &[usize],
        rings: &[usize],
        alm: Fields<&[Complex64]>,
        modes: Fields<&mut [Complex64]>,
    ) -> Result<()> {
        let (orders, subset) = (self.orders_of(ms)?, self.subset_of(rings)?);
        let side = Side::coefficients(orders.packed(orders.all()).len());
        side.check_sides(lengths(&alm), Side::modes(rings.len() * ms.len()), lengths(&modes))?;
        let alm = alm.map(Input::new::<f64>);
        let source = Coefficients::packed(alm.into_iter().collect());
        let modes: Vec<_> = modes.into_iter().map(Output::new::<f64>).collect();
        let places = subset.modes(orders.all().len())?;
        self.for_each_block_of(&subset, alm.shape(), &orders, |block| {
            block
                .load_coefficients(orders.all(), &source)
                .or_else(|error| side.check_values(alm).and(Err(error)))?;
            block.scale_polarization(self.signs.map_factors())?;
            block.store_modes(&places, Pixels { maps: &modes, adds: false })
        })
    }

    /// The pixels of `rings`, from their modes m = 0..=lmax.
    pub fn modes_to_pixels(
        &self,
        rings: &[usize],
        modes: Fields<&[Complex64]>,
        pixels: Fields<&mut [f64]>,
    ) -> Result<()> {
        let (orders, subset) = (&self.all_orders, self.subset_of(rings)?);
        let side = Side::modes(rings.len() * orders.all().len());
        side.check_sides(lengths(&modes), Side::pixels(subset.pixels.length()), lengths(&pixels))?;
        let maps: Vec<_> = pixels.into_iter().map(Output::new::<f64>).collect();
        let direction = Direction::ToPixels(Pixels { maps: &maps, adds: false });
        let arrays: Vec<_> = modes.into_iter().map(Input::new::<f64>).collect();
        let places = subset.modes(orders.all().len())?;
        self.for_each_block_of(&subset, modes.shape(), orders, |block| {
            block.load_modes(&places, &arrays)?;
            block.fourier(RingPlaces::Listed(&subset.pixels), &direction).map(drop)
        })
    }

    /// The modes m = 0..=lmax of `rings`, times their quadrature weights 2πw. A mode that no
    /// multipole up to lmax has on a ring is 0.
    pub fn pixels_to_modes(
        &self,
        rings: &[usize],
        pixels: Fields<&[f64]>,
        modes: Fields<&mut [Complex64]>,
    ) -> Result<()> {
        let (orders, subset) = (&self.all_orders, self.subset_of(rings)?);
        let side = Side::pixels(subset.pixels.length());
        side.check_sides(
            lengths(&pixels),
            Side::modes(rings.len() * orders.all().len()),
            lengths(&modes),
        )?;
        let pixels = pixels.map(Input::new::<f64>);
        let maps: Vec<_> = pixels.into_iter().collect();
        let direction = Direction::ToModes { maps: &maps, weights: Some(Weights::Own) };
        let modes: Vec<_> = modes.into_iter().map(Output::new::<f64>).collect();
        let places = subset.modes(orders.all().len())?;
        self.for_each_block_of(&subset, pixels.shape(), orders, |block| {
            if block.fourier(RingPlaces::Listed(&subset.pixels), &direction)? {
                side.check_values(pixels)?;
            }
            block.store_modes(&places, Pixels { maps: &modes, adds: false })
        })
    }

    /// Adds to the coefficients of the orders `ms` what the weighted modes of `rings` give.
    pub fn modes_to_coefficients(
        &self,
        ms: &[usize],
        rings: &[usize],
        modes: Fields<&[Complex64]>,
        alm: Fields<&mut [Complex64]>,
    ) -> Result<()> {
        let (orders, subset) = (self.orders_of(ms)?, self.subset_of(rings)?);
        let side = Side::coefficients(orders.packed(orders.all()).len());
        Side::modes(rings.len() * ms.len()).check_sides(lengths(&modes), side, lengths(&alm))?;
        let mut target = Coefficients::packed(alm.into_iter().map(Output::new::<f64>).collect());
        let arrays: Vec<_> = modes.into_iter().map(Input::new::<f64>).collect();
        let places = subset.modes(orders.all().len())?;
        self.for_each_block_of(&subset, modes.shape(), &orders, |block| {
            block.load_modes(&places, &arrays)?;
            block.scale_polarization(self.signs.map_factors().map(f64::recip))?;
            block.store_coefficients(orders.all(), &mut target, true)
        })
    }

    /// What an exact analysis has to correct. An error unless the grid determines the coefficients,
    /// and has Gauss rings or 2 lmax + 1 equiangular ones.
    pub fn aliased_rings(&self) -> Result<Aliasing> {
        let (grid, lmax) = (self.grid(), self.lmax());
        if !grid.is_gauss() && !grid.integrates(lmax) {
            let needed = format!("Gauss rings, or {} equiangular ones", 2 * lmax + 1);
            return Err(Error::argument(format!("this needs {needed}, not {grid}")));
        }
        let Some(normal) = self.exact_system(Fields::all((), (), ()))? else {
            return Ok(Aliasing::default());
        };
        let pairs = normal.tiles().flat_map(|tile| self.layout.tile(tile));
        let mut rings = memory::with_capacity(self.grid().nx(), "a list of rings")?;
        rings.extend(pairs.flat_map(|pair| pair.rings).flatten());
        rings.sort_unstable();
        Ok(Aliasing { rings, mmax: normal.orders.all().len() - 1 })
    }

    fn orders_of(&self, ms: &[usize]) -> Result<Orders> {
        if let Some([before, m]) = ms.windows(2).find(|pair| pair[0] >= pair[1]) {
            return Err(Error::argument(format!("ms must increase, but {m} follows {before}")));
        }
        check_range("the last of ms", ms.last().copied().unwrap_or(0), 0, self.lmax())?;
        Orders::new(self.lmax(), ms.iter().copied())
    }

    fn subset_of(&self, rings: &[usize]) -> Result<Subset> {
        const WHAT: &str = "a list of rings";
        let mut positions = memory::collect(self.grid().rings().iter().map(|_| None), WHAT)?;
        let (mut runs, mut npix) =
            (memory::collect(positions.iter().map(|_| Run::default()), WHAT)?, 0);
        for (position, &ring) in rings.iter().enumerate() {
            check_range("a ring's number", ring, 0, self.grid().nx() - 1)?;
            if positions[ring].replace(position).is_some() {
                return Err(Error::argument(format!("rings has {ring} twice")));
            }
            runs[ring] = Run::dense(npix..npix + self.grid().rings()[ring].count);
            npix += runs[ring].count;
        }
        Ok(Subset { positions, pixels: Places::new(runs, Numbers::Real)? })
    }

    /// Goes through each run of tiles that hold a ring of the subset.
    fn for_each_block_of(
        &self,
        subset: &Subset,
        fields: Fields<()>,
        orders: &Orders,
        mut work: impl FnMut(&mut Block) -> Result<()>,
    ) -> Result<()> {
        let pass = Pass { plan: self, shape: Shape::of(fields, 1), orders, is_single: false };
        let is_wanted = |&tile: &usize| {
            let mut rings = self.layout.tile(tile).iter().flat_map(|pair| pair.rings).flatten();
            pass.shape.fields() > 0 && rings.any(|ring| subset.positions[ring].is_some())
        };
        let (mut end, count) = (0, self.layout.tile_count());
        while let Some(start) = (end..count).find(is_wanted) {
            end = (start..count).find(|tile| !is_wanted(tile)).unwrap_or(count);
            pass.for_each_block(start..end, &mut work)?;
        }
        Ok(())
    }
}

fn lengths<T>(fields: &Fields<impl AsRef<[T]>>) -> Fields<usize> {
    fields.as_ref().map(|values| values.as_ref().len())
}

impl Subset {
    /// The places of `width` modes for each ring.
    fn modes(&self, width: usize) -> Result<Places> {
        let run = |position: usize| Run { start: 2 * position * width, stride: 2, count: width };
        let runs = self.positions.iter().map(|position| position.map(run).unwrap_or_default());
        Places::new(memory::collect(runs, "a list of rings")?, Numbers::Complex)
    }
}
