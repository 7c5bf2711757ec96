//! The values of maps between their pixels, and on other grids.

use super::mean::{Neighbour, WeightedMean};
use crate::fork::{OnceBox, get_or_make};
use crate::geometry::angle::checked_colatitude;
use crate::geometry::pixels::{Edges, check_length, locate, resolution, ring_and_place, turns};
use crate::ops::points::{Origin, coefficients_of_maps, fill_exactly};
use crate::sky::{UNSEEN, is_missing};
use crate::threads::Threads;
use crate::{Alm, Complex64, Error, Fields, Grid, Map, PlanOptions, Real, Result, memory, notes};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// A point this near a pixel's centre, in pixels, is on it: a map sampled there keeps its bits.
const ON_CENTRE: f64 = 1e-9;
const PIXELS_IN_TASK: usize = 1 << 14;
/// Pixels larger than the old ones by this factor in area pass over most of them.
const COARSER: f64 = 2.5;

/// How a value is taken from a map.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampling {
    /// From the pixel that holds the direction.
    Nearest,
    /// Linear in φ along the two rings beside the direction, and in θ between them. A pole has the
    /// mean of its ring at four longitudes. Missing pixels are left out, unless they hold more
    /// than half of the weight: then the result is missing too, as it is outside a band.
    #[default]
    Bilinear,
    /// The sum of the map's multipoles, as far as its grid determines them well. This is exact for
    /// a band-limited map, and any other gets a [note](crate::notes). A missing pixel is an error.
    /// A call costs about as much as a transform, however few values it gives.
    Exact,
}

/// Gives T, Q and U in any direction. Q and U, in the COSMO convention, are carried there from each
/// pixel by parallel transport, so they are right at the poles too, where the axes turn quickly.
#[derive(Debug)]
pub struct Sampler<'a, R> {
    grid: &'a Grid,
    maps: Fields<&'a [R]>,
    sampling: Sampling,
    /// θ and the number of each ring with pixels, from the north.
    filled: Vec<(f64, usize)>,
    /// Beyond them, values are missing.
    edges: Edges,
    /// For exact values. They are found at the first use, on that call's threads.
    coefficients: OnceBox<Fields<Alm>>,
}

impl<'a, R: Real> Sampler<'a, R> {
    /// For maps on `grid`.
    pub fn new(grid: &'a Grid, maps: Fields<&'a [R]>, sampling: Sampling) -> Result<Self> {
        for (name, values) in maps.named(["T", "Q", "U"]) {
            check_length(grid, values, name)?;
        }
        let mut filled = memory::with_capacity(grid.nx(), "the rings")?;
        let rings = grid.rings().iter().enumerate().rev();
        filled.extend(rings.filter(|(_, ring)| ring.count > 0).map(|(j, ring)| (ring.theta(), j)));
        Ok(Self {
            grid,
            maps,
            sampling,
            filled,
            edges: Edges::of(grid),
            coefficients: OnceBox::new(),
        })
    }

    /// For maps that carry their grid.
    pub fn of(maps: &'a Fields<Map<R>>, sampling: Sampling) -> Result<Self> {
        Self::new(common_grid(maps)?, maps.as_ref().map(Map::values), sampling)
    }

    /// The grid of the maps.
    pub fn grid(&self) -> &Grid {
        self.grid
    }

    /// Which fields there are.
    pub fn shape(&self) -> Fields<()> {
        self.maps.shape()
    }

    /// The values at colatitude `theta` and longitude `phi`, in radians.
    pub fn at(&self, theta: f64, phi: f64) -> Result<Fields<f64>> {
        let origin = Origin { theta: checked_colatitude(theta, phi)?, phi, turn: 0.0 };
        if self.sampling != Sampling::Exact {
            return Ok(self.at_valid(origin.theta, phi));
        }
        let mut values = self.shape().map(|()| [0.0]);
        let out = values.as_mut().map(|value| &mut value[..]);
        self.fill_list(out, 1, &Threads::new(0), |_| origin)?;
        Ok(values.map(|[value]| value))
    }

    /// Fills the caller's arrays with the values at the directions `[theta, phi]`.
    pub fn at_each(
        &self,
        [theta, phi]: [&[R]; 2],
        out: Fields<&mut [R]>,
        threads: &Threads,
    ) -> Result<()> {
        self.check_same_fields(&out)?;
        let count = theta.len();
        if phi.len() != count || out.iter().any(|values| values.len() != count) {
            return Err(Error::argument("the directions and the values must have one length"));
        }
        let colatitude = |i: usize| checked_colatitude(theta[i].into(), phi[i].into());
        for i in 0..count {
            colatitude(i)
                .map_err(|error| error.about(format_args!("direction {} of {count}", i + 1)))?;
        }
        let origin =
            |i| Origin { theta: colatitude(i).unwrap_or(0.0), phi: phi[i].into(), turn: 0.0 };
        self.fill_list(out, count, threads, origin)
    }

    /// New maps on another grid.
    pub fn resample(&self, grid: &Grid, threads: &Threads) -> Result<Fields<Map<R>>> {
        new_maps(grid, self.shape(), |out| self.resample_into(grid, out, threads))
    }

    /// Fills the caller's maps on another grid. A much coarser one gets a [note](crate::notes).
    pub fn resample_into(
        &self,
        grid: &Grid,
        out: Fields<&mut [R]>,
        threads: &Threads,
    ) -> Result<()> {
        self.fill(grid, out, threads, |theta, phi| Origin { theta, phi, turn: 0.0 })?;
        let ratio = typical_area(grid) / typical_area(self.grid);
        if ratio > COARSER {
            notes::record(format_args!(
                "the new grid is coarser, with pixels of {ratio:.0} times the area, so sampling \
                 misses sources and aliases small scales; averaging keeps their flux"
            ));
        }
        Ok(())
    }

    /// Sets each pixel of `out`, which must have this sampler's fields, from `origin(θ, φ)`.
    pub(crate) fn fill(
        &self,
        grid: &Grid,
        out: Fields<&mut [R]>,
        threads: &Threads,
        origin: impl Fn(f64, f64) -> Origin + Sync,
    ) -> Result<()> {
        self.check_same_fields(&out)?;
        for (name, values) in out.as_ref().named(["the output T", "the output Q", "the output U"]) {
            check_length(grid, values, name)?;
        }
        let thetas = memory::collect(grid.rings().iter().map(|ring| ring.theta()), "the rings")?;
        self.fill_list(out, grid.npix(), threads, |pixel| {
            let (ring, k) = ring_and_place(grid, pixel);
            origin(thetas[ring], grid.rings()[ring].phi(k))
        })
    }

    /// Sets item i of arrays of `length` items from `origin(i)`.
    pub(crate) fn fill_list<S: Real>(
        &self,
        out: Fields<&mut [S]>,
        length: usize,
        threads: &Threads,
        origin: impl Fn(usize) -> Origin + Sync,
    ) -> Result<()> {
        if self.sampling == Sampling::Exact {
            return fill_exactly(self.coefficients(threads)?, (out, length), threads, origin);
        }
        fill_in_parallel(out, length, threads, |item| {
            let Origin { theta, phi, turn } = origin(item);
            let mut values = self.at_valid(theta, phi);
            if let Some([q, u]) = values.pol.filter(|&[q, _]| turn != 0.0 && !is_missing(q)) {
                let turned = Complex64::new(q, u) * Complex64::cis(2.0 * turn);
                values.pol = Some([turned.re, turned.im]);
            }
            values
        })
    }

    fn coefficients(&self, threads: &Threads) -> Result<&Fields<Alm>> {
        get_or_make(&self.coefficients, || {
            let copy =
                |map: &[R]| Map::new(self.grid, memory::collect(map.iter().copied(), "a map")?);
            let options = PlanOptions { threads: threads.count(), ..PlanOptions::default() };
            coefficients_of_maps(&self.maps.try_map(copy)?, None, options)
                .map_err(|error| error.about("exact sampling"))
        })
    }

    pub(crate) fn check_same_fields<S>(&self, out: &Fields<S>) -> Result<()> {
        if out.shape() == self.shape() {
            return Ok(());
        }
        Err(Error::argument("the input and the output must have the same fields"))
    }

    pub(crate) fn at_valid(&self, theta: f64, phi: f64) -> Fields<f64> {
        if !self.edges.contains(theta) {
            return self.shape().map(|()| UNSEEN);
        }
        let mut mean = WeightedMean::new(self.maps, theta);
        self.for_each_neighbour(theta, phi, |neighbour| mean.add(neighbour));
        mean.value()
    }

    fn for_each_neighbour(&self, theta: f64, phi: f64, mut visit: impl FnMut(Neighbour)) {
        if self.sampling == Sampling::Nearest {
            let (j, k) = locate(self.grid, theta, phi);
            let ring = &self.grid.rings()[j];
            let (pixel, delta_phi) = (self.grid.index(j, k), phi - ring.phi(k));
            return visit(Neighbour { pixel, weight: 1.0, theta: ring.theta(), delta_phi });
        }
        let split = self.filled.partition_point(|&(ring_theta, _)| ring_theta <= theta);
        let (north, south) = (self.filled[..split].last(), self.filled.get(split));
        let (start, end) = (north.map_or(0.0, |ring| ring.0), south.map_or(PI, |ring| ring.0));
        let share = if end > start { snapped((theta - start) / (end - start)) } else { 0.0 };
        let ends_as_band =
            if north.is_none() { self.edges.north > 0.0 } else { self.edges.south < PI };
        for (side, other, weight) in [(north, south, 1.0 - share), (south, north, share)] {
            match (side, other) {
                _ if weight == 0.0 => {}
                (Some(&ring), _) => self.along_ring(ring, phi, 0.0, weight, &mut visit),
                (None, Some(&ring)) if ends_as_band => {
                    self.along_ring(ring, phi, 0.0, weight, &mut visit);
                }
                (None, Some(&ring)) => {
                    for longitude in [0.0, FRAC_PI_2, PI, PI + FRAC_PI_2] {
                        self.along_ring(ring, longitude, phi - longitude, weight / 4.0, &mut visit);
                    }
                }
                (None, None) => {}
            }
        }
    }

    /// The two pixels beside the longitude `phi`, for a point that lies `beyond` further east.
    fn along_ring(
        &self,
        (theta, j): (f64, usize),
        phi: f64,
        beyond: f64,
        weight: f64,
        visit: &mut impl FnMut(Neighbour),
    ) {
        let ring = &self.grid.rings()[j];
        let position = turns(phi - ring.first_phi) * ring.count as f64;
        let before = position as usize;
        let share = snapped(position - before as f64);
        for (k, part, apart) in [(before, 1.0 - share, share), (before + 1, share, share - 1.0)] {
            if part > 0.0 {
                let pixel = self.grid.index(j, if k < ring.count { k } else { k % ring.count });
                let delta_phi = beyond + apart * TAU / ring.count as f64;
                visit(Neighbour { pixel, weight: weight * part, theta, delta_phi });
            }
        }
    }
}

/// The area of a pixel near the equator.
fn typical_area(grid: &Grid) -> f64 {
    match grid.healpix_layout() {
        Some(_) => 4.0 * PI / grid.npix() as f64,
        None => resolution(grid) * TAU / grid.np() as f64,
    }
}

fn snapped(share: f64) -> f64 {
    match share {
        ..ON_CENTRE => 0.0,
        _ if share > 1.0 - ON_CENTRE => 1.0,
        _ => share,
    }
}

/// The grid that all the maps share.
pub fn common_grid<R: Real>(maps: &Fields<Map<R>>) -> Result<&Grid> {
    let mut grids = maps.iter().map(Map::grid);
    let first = grids.next().ok_or_else(|| Error::argument("there is no map"))?;
    grids.try_for_each(|grid| crate::geometry::pixels::check_same_grid(first, grid))?;
    Ok(first)
}

/// New maps of a shape, as `fill` leaves them.
pub(crate) fn new_maps<R: Real>(
    grid: &Grid,
    shape: Fields<()>,
    fill: impl FnOnce(Fields<&mut [R]>) -> Result<()>,
) -> Result<Fields<Map<R>>> {
    let mut maps = shape.try_map(|()| Map::zeros(grid))?;
    fill(maps.as_mut().map(Map::values_mut))?;
    Ok(maps)
}

/// Sets item i of arrays of `length` items to `value(i)`.
pub(crate) fn fill_in_parallel<R: Real>(
    out: Fields<&mut [R]>,
    length: usize,
    threads: &Threads,
    value: impl Fn(usize) -> Fields<f64> + Sync,
) -> Result<()> {
    let mut chunks = out.map(|values| values.chunks_mut(PIXELS_IN_TASK));
    let tasks = (0..length)
        .step_by(PIXELS_IN_TASK)
        .map(|start| (start, chunks.as_mut().map(|chunks| chunks.next().unwrap_or_default())));
    threads.for_each(tasks, |(start, mut chunk)| {
        for i in 0..PIXELS_IN_TASK.min(length - start) {
            let found = value(start + i);
            if let (Some(t), Some(found)) = (&mut chunk.t, found.t) {
                t[i] = R::from_f64(found);
            }
            if let (Some([q, u]), Some(found)) = (&mut chunk.pol, found.pol) {
                [q[i], u[i]] = found.map(R::from_f64);
            }
        }
        Ok(())
    })
}
