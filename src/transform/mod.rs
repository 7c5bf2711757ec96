//! Spherical harmonic transforms of any spin.
//!
//! A transform has two stages, coefficients ↔ ring modes ↔ pixels, and takes the rings in blocks.
//! No sum is ever split between threads, so the result does not depend on their number.

// The caller's arrays, and rings in the lanes of vectors.
#[doc(hidden)]
pub mod arrays;
mod lanes;

// The two stages.
mod butterfly;
mod fourier;
mod legendre;

// Which methods a plan takes, what it keeps, and the one pipeline that runs them.
mod pipeline;
mod plan;
mod route;

// Analysis beyond one pass, and the methods of `Plan` that callers see.
mod calls;
pub(crate) mod exact;

pub use calls::Aliasing;
pub use plan::{Analysis, Method, Plan, PlanOptions, Progress, Report};
pub use route::Route;
