//! Square images of a part of the sky, in the gnomonic projection.

use super::reorient::origin;
use super::sample::Sampler;
use super::statistics::Statistics;
use crate::geometry::angle::checked_latitude;
use crate::geometry::frames::{Frame, Rotation};
use crate::geometry::pixels::resolution;
use crate::limits::check_range;
use crate::threads::Threads;
use crate::{Error, Fields, Grid, Real, Result, memory};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// The most pixels along a patch's side.
pub const MAX_PATCH_SIZE: usize = 1 << 15;

/// A square in the plane that touches the sky at its centre, as seen from inside: north is up and
/// east is left. Its pixels are stored as in a FITS image, row after row from the bottom.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Patch {
    frame: Frame,
    longitude: f64,
    latitude: f64,
    side: f64,
    size: usize,
}

impl Patch {
    /// `size` x `size` pixels about a direction in `frame`. Angles are in radians, and `side` is
    /// `size` times the width of the central pixel.
    pub fn new(
        frame: Frame,
        longitude: f64,
        latitude: f64,
        side: f64,
        size: usize,
    ) -> Result<Self> {
        if !(side > 0.0 && side <= PI) {
            let degrees = side.to_degrees() as f32;
            let message =
                format!("the side is {degrees} degrees, but must be above 0 and up to 180");
            return Err(Error::argument(message));
        }
        if !longitude.is_finite() {
            return Err(Error::argument(format!("the longitude is {longitude}")));
        }
        check_range("the number of pixels along the side", size, 1, MAX_PATCH_SIZE)?;
        let (longitude, latitude) = (longitude.rem_euclid(TAU), checked_latitude(latitude)?);
        Ok(Self { frame, longitude, latitude, side, size })
    }

    /// A size with two pixels to each of a map's. It is odd, so that one lies at the centre.
    pub fn size_for(grid: &Grid, side: f64) -> usize {
        ((2.0 * side / resolution(grid)).ceil() as usize | 1).clamp(15, MAX_PATCH_SIZE - 1)
    }

    /// The frame of the centre, whose north is up.
    pub fn frame(&self) -> Frame {
        self.frame
    }

    /// The longitude and latitude of the centre.
    pub fn centre(&self) -> (f64, f64) {
        (self.longitude, self.latitude)
    }

    /// The number of pixels along a side.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The width of the central pixel, in radians.
    pub fn step(&self) -> f64 {
        self.side / self.size as f64
    }

    /// (θ, φ) in `frame` of a place in the image. The bottom left pixel's centre is (0, 0).
    pub fn direction(&self, frame: Frame, column: f64, row: f64) -> Result<(f64, f64)> {
        let (distance, bearing) = self.polar(column, row);
        Ok(self.pole_to_centre(frame)?.apply(distance, bearing))
    }

    /// Images of maps whose coordinates are in `map_frame`. Q and U refer to the image's axes: those
    /// of the centre, carried to each pixel by parallel transport.
    pub fn cut<R: Real>(
        &self,
        maps: &Sampler<R>,
        map_frame: Frame,
        threads: &Threads,
    ) -> Result<Fields<Vec<R>>> {
        let mut images = maps.shape().try_map(|()| memory::zeroed(self.size.pow(2), "a patch"))?;
        self.cut_into(maps, map_frame, images.as_mut().map(Vec::as_mut_slice), threads)?;
        Ok(images)
    }

    /// Like [`cut`](Self::cut), into the caller's images.
    pub fn cut_into<R: Real>(
        &self,
        maps: &Sampler<R>,
        map_frame: Frame,
        out: Fields<&mut [R]>,
        threads: &Threads,
    ) -> Result<()> {
        maps.check_same_fields(&out)?;
        out.iter().try_for_each(|image| self.check_image(image))?;
        let to_map = self.pole_to_centre(map_frame)?;
        maps.fill_list(out, self.size.pow(2), threads, |pixel| {
            let (distance, bearing) = self.polar_of_pixel(pixel);
            origin(&to_map, distance, bearing, bearing)
        })
    }

    /// The statistics of one image, weighted by the area that each pixel has on the sky.
    pub fn statistics<R: Real>(&self, image: &[R]) -> Result<Statistics> {
        self.check_image(image)?;
        Ok(Statistics::of(image.iter().enumerate().map(|(pixel, &value)| {
            let (distance, _) = self.polar_of_pixel(pixel);
            (pixel, value.into(), self.step().powi(2) * distance.cos().powi(3))
        })))
    }

    fn check_image<R>(&self, image: &[R]) -> Result<()> {
        let (given, size) = (image.len(), self.size);
        if given == size * size {
            return Ok(());
        }
        Err(Error::argument(format!("an image has {given} pixels, but the patch {size} x {size}")))
    }

    /// Takes the north pole to the centre, with the longitude 0 to the south and π/2 to the east.
    fn pole_to_centre(&self, frame: Frame) -> Result<Rotation> {
        let within_frame = Rotation::from_euler(0.0, FRAC_PI_2 - self.latitude, self.longitude)?;
        Ok(within_frame.then(&Rotation::between(self.frame, frame)))
    }

    /// The distance from the centre, and the bearing from south through east.
    fn polar(&self, column: f64, row: f64) -> (f64, f64) {
        let middle = (self.size - 1) as f64 / 2.0;
        let (east, south) = ((middle - column) * self.step(), (middle - row) * self.step());
        (east.hypot(south).atan(), east.atan2(south))
    }

    fn polar_of_pixel(&self, pixel: usize) -> (f64, f64) {
        self.polar((pixel % self.size) as f64, (pixel / self.size) as f64)
    }
}
