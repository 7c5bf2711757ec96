//! Spectra and fits of a sky that is seen through a mask.
//!
//! ```
//! use glesp::ops::cut_sky::{Bins, Estimator, Settings};
//! use glesp::ops::harmonic::{simulate::GaussianSky, spectra::lcdm};
//! use glesp::{Fields, Grid, GridKind, Map, Order, Plan, SpectrumKind};
//!
//! let grid = Grid::gauss(GridKind::N, 129, 258, 0)?;
//! let plan = Plan::new(&grid, 64, Order::Glesp, 0)?;
//! let model = GaussianSky::new(&lcdm()?, 64, Fields::all((), (), ()))?;
//! let sky = plan.to_maps::<f64>(&model.draw(1, plan.threads())?)?;
//! let mut mask = vec![1.0; grid.npix()];
//! mask[50 * 258..79 * 258].fill(0.0);
//!
//! let estimator = Estimator::new(&grid, &mask, None, Settings::new(64, Bins::of_width(9, 64)?))?;
//! let powers = estimator.estimate(sky.as_ref().map(Map::values), None)?;
//! assert_eq!(powers.get(SpectrumKind::TE).unwrap().len(), 7);
//! # Ok::<(), glesp::Error>(())
//! ```

mod analyser;
mod apodize;
mod bins;
mod checks;
mod coupling;
mod covariance;
mod coverage;
mod engine;
mod equations;
mod estimator;
mod linear;
mod marks;
mod masked;
mod multipoles;
mod noise;
mod pixel_window;
mod pseudo;
mod pure;
mod resolution;
mod rows;
mod settings;
mod sphere;
mod terms;
mod weighting;

pub use apodize::{Taper, apodize};
pub use bins::{BandPowers, Bins};
pub use coupling::{Matrices, binned_coupling, coupling};
pub use covariance::{Covariance, Model, Skies};
pub use coverage::Masks;
pub use estimator::{Estimator, Measurement};
pub use marks::{Bias, Mark};
pub use multipoles::{MAX_FITTED_L, remove_multipoles};
pub use pixel_window::pixel_window;
pub use settings::Settings;
pub use weighting::mask_missing;
