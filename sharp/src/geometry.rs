//! The handle of a geometry: rings, and where a map has their pixels.

use crate::host::{array, count, create, destroy, handle, optional, serve};
use glesp::{Result, memory};
use std::ffi::c_int;

const WHAT: &str = "a geometry";

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Ring {
    pub theta: f64,
    pub first_phi: f64,
    /// Of one pixel.
    pub weight: f64,
    pub cos_theta: f64,
    pub sin_theta: f64,
    pub offset: isize,
    pub pixels: c_int,
    pub stride: c_int,
}

impl Ring {
    /// One pixel without weight, which stands for no ring.
    pub const SPARE: Self = Self {
        theta: 0.0,
        first_phi: 0.0,
        weight: 0.0,
        cos_theta: 1.0,
        sin_theta: 0.0,
        offset: 0,
        pixels: 1,
        stride: 1,
    };
}

/// Hosts read the first three fields.
#[repr(C)]
pub struct Geometry {
    first_pair: *const [Ring; 2],
    pair_count: c_int,
    longest_ring: c_int,
    pairs: Vec<[Ring; 2]>,
    /// Those that have pixels, from the south.
    pub rings: Vec<Ring>,
}

impl Geometry {
    /// Fills in the cosines and sines.
    pub fn new(rings: impl ExactSizeIterator<Item = Ring>) -> Result<Self> {
        let completed = rings.map(|ring| {
            let (sin_theta, cos_theta) = ring.theta.sin_cos();
            Ring { sin_theta, cos_theta, first_phi: ring.first_phi + 0.0, ..ring }
        });
        let mut rings = memory::collect(completed, WHAT)?;
        rings.sort_by(|a, b| b.theta.total_cmp(&a.theta));
        let pairs = paired(&rings)?;
        rings.retain(|ring| ring.pixels > 0);
        Ok(Self {
            first_pair: pairs.as_ptr(),
            pair_count: pairs.len() as c_int,
            longest_ring: rings.iter().map(|ring| ring.pixels).max().unwrap_or(0),
            pairs,
            rings,
        })
    }
}

/// The list that hosts read: each ring with its mirror image to the south, or with a ring of -1
/// pixels. It is sorted by length, first longitude and colatitude.
fn paired(mut from_south: &[Ring]) -> Result<Vec<[Ring; 2]>> {
    let absent = Ring { pixels: -1, ..Ring::default() };
    let mut pairs = memory::with_capacity(from_south.len(), WHAT)?;
    while let (Some(&south), Some(&north)) = (from_south.first(), from_south.last()) {
        let (excess, last) = (north.cos_theta + south.cos_theta, from_south.len() - 1);
        let (pair, rest) = match excess {
            _ if last > 0 && excess.abs() < 1e-12 * north.cos_theta => ([north, south], 1..last),
            0.0.. => ([north, absent], 0..last),
            _ => ([south, absent], 1..last + 1),
        };
        pairs.push(pair);
        from_south = &from_south[rest];
    }
    pairs.sort_by(|[a, _], [b, _]| {
        let by_form = a.pixels.cmp(&b.pixels).then(a.first_phi.total_cmp(&b.first_phi));
        by_form.then(a.theta.total_cmp(&b.theta))
    });
    Ok(pairs)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sharp_make_geom_info(
    ring_count: c_int,
    pixels: *const c_int,
    offset: *const isize,
    stride: *const c_int,
    first_phi: *const f64,
    theta: *const f64,
    weight: *const f64,
    out: *mut *mut Geometry,
) {
    // SAFETY: the crate's contract.
    unsafe {
        create("make_geom_info", out, || {
            let n = count("the number of rings", ring_count, 0)?;
            let (pixels, offset) = (array("nph", pixels, n)?, array("ofs", offset, n)?);
            let (stride, first_phi) = (array("stride", stride, n)?, array("phi0", first_phi, n)?);
            let (theta, weight) = (array("theta", theta, n)?, optional(weight, n));
            pixels.iter().try_for_each(|&pixels| count("a ring's length", pixels, 0).map(drop))?;
            Geometry::new((0..n).map(|j| Ring {
                theta: theta[j],
                first_phi: first_phi[j],
                weight: weight.map_or(1.0, |weight| weight[j]),
                offset: offset[j],
                pixels: pixels[j],
                stride: stride[j],
                ..Ring::default()
            }))
        });
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sharp_map_size(geometry: *const Geometry) -> isize {
    // SAFETY: the crate's contract.
    let geometry = serve("map_size", || unsafe { handle("the geometry", geometry) });
    geometry.rings.iter().map(|ring| ring.pixels as isize).sum()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sharp_destroy_geom_info(geometry: *mut Geometry) {
    // SAFETY: the crate's contract.
    unsafe { destroy(geometry) };
}
