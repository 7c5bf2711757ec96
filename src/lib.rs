//! Gauss-Legendre Sky Pixelization for the cosmic microwave background.
//!
//! A [`Grid`] is a list of rings. A [`Plan`] transforms coefficients T, E, B to maps T, Q, U on
//! that grid, and back.
//!
//! ```
//! use glesp::{Alm, Complex64, Fields, Grid, GridKind, Order, Plan};
//!
//! let lmax = 16;
//! let grid = Grid::gauss(GridKind::N, 2 * lmax + 1, 4 * lmax + 2, 0)?;
//! let plan = Plan::new(&grid, lmax, Order::Glesp, 0)?;
//!
//! let mut alm = Alm::zeros(lmax)?;
//! alm[(3, 2)] = Complex64::new(1.0, -0.5);
//! let maps = plan.to_maps::<f64>(&Fields::temperature(alm))?;
//! let back = plan.to_coefficients(&maps)?.t.unwrap();
//! assert!((back[(3, 2)] - Complex64::new(1.0, -0.5)).norm() < 1e-14);
//! # Ok::<(), glesp::Error>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | Read and write files | [`io::read_maps`], [`io::write_maps`], [`io::read_coefficients`] and [`io::read_spectra`] |
//! | Make a grid, and find its pixels | [`Grid`] and [`geometry::pixels`] |
//! | Go from coefficients to maps, and back | [`Plan`], and [`ops::points`] for any directions |
//! | Measure spectra | [`ops::harmonic::spectra`], and [`ops::cut_sky`] under a mask |
//! | Simulate a sky | [`ops::harmonic::simulate`], and [`ops::points`] for lensing |
//! | Smooth, filter and rotate coefficients | [`ops::harmonic`] |
//! | Mask and clean a map | [`ops::pixel::mask`], [`geometry::zone`] and [`ops::cut_sky`] |
//! | Move, sample and measure a map | [`ops::pixel`] and [`ops::harmonic::regrid`] |
//! | Draw pictures | [`plot`] |
//!
//! What a call assumed is in [`notes`]. Items that only the `glesp` program needs are public, and stay
//! so, but are not shown here.

#![cfg_attr(
    test,
    allow(dead_code, unused_imports, reason = "unit tests leave out the entry points")
)]

mod double_double;
mod error;
mod ffi;
mod fork;
pub mod geometry;
#[doc(hidden)]
pub mod grid;
pub mod io;
#[doc(hidden)]
pub mod limits;
mod long_fft;
#[doc(hidden)]
pub mod memory;
pub mod notes;
pub mod ops;
mod overflow;
pub mod plot;
mod signals;
mod simd;
#[doc(hidden)]
pub mod sky;
pub mod threads;
#[doc(hidden)]
pub mod transform;

pub use error::{Error, ErrorKind, Result};
#[doc(hidden)]
pub use ffi::layers;
#[doc(inline)]
pub use grid::{Equiangular, Grid, GridKind, HealpixOrder, Ring};
pub use num_complex::{Complex, Complex32, Complex64};
#[doc(inline)]
pub use sky::{Alm, Fields, Map, Order, Real, Spectra, SpectrumKind};
#[doc(inline)]
pub use transform::{Analysis, Method, Plan, PlanOptions, Report};
