//! Fields at any directions, and lensing.
//!
//! ```
//! use glesp::ops::{harmonic::coefficients::Layout, points};
//! use glesp::{Alm, Fields, threads::Threads};
//!
//! let mut alm = Alm::zeros(1)?;
//! alm[(1, 0)] = 1.0.into();
//! let (theta, phi, mut t) = ([0.3], [2.0], [0.0]);
//! points::evaluate(
//!     Layout::of(&alm),
//!     Fields::temperature(alm.values()),
//!     [&theta, &phi],
//!     1e-10,
//!     Fields::temperature(&mut t),
//!     &Threads::new(0),
//! )?;
//! assert!((t[0] - (0.75 / std::f64::consts::PI).sqrt() * 0.3f64.cos()).abs() < 1e-10);
//! # Ok::<(), glesp::Error>(())
//! ```

mod band_limited;
mod checks;
mod deflection;
mod direct;
mod directions;
mod evaluate;
mod lens;
mod orders;
mod potential;
mod torus;

pub use band_limited::coefficients_of_maps;
pub(crate) use band_limited::{Origin, fill_exactly};
pub use checks::{LEAST_TOLERANCE, check_tolerance};
pub use evaluate::{evaluate, evaluate_adjoint};
pub use lens::{lens, lensed_coefficients, lensed_maps};
pub use potential::draw_potential;
