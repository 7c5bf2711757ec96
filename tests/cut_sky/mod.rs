//! Masks, mode coupling, and the spectra of a cut sky.

mod apodize;
mod calls;
mod coupling;
mod estimator;
mod inputs;
mod multipoles;
mod pixel_window;
mod refusals;
mod support;
mod tools;
