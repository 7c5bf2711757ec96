//! The choices that a plan and an analysis take, and what an analysis reports.

use crate::{Error, Order, Result};
use std::sync::Arc;

/// Is told, from any thread, which fraction of a pass over the sphere is done.
pub type Progress = Arc<dyn Fn(f64) + Send + Sync>;

/// Everything about a plan but its grid and lmax.
#[derive(Clone, Default)]
pub struct PlanOptions {
    /// The layout of the coefficients.
    pub order: Order,
    /// The number of threads, as for [`Threads::new`](crate::threads::Threads::new).
    pub threads: usize,
    /// The paper's ε: a sum over l may leave out its first terms, while the Legendre function is
    /// below this. 0 leaves out only what is below rounding.
    pub cutoff: f64,
    /// Follows long transforms.
    pub progress: Option<Progress>,
}

/// How an analysis goes beyond one pass of quadrature.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// The weighted least-squares solution, to rounding: the coefficients of a band-limited map
    /// come back. A grid that cannot determine them is an error.
    #[default]
    Exact,
    /// Exactly this many steps of `a += analysis(map - synthesis(a))`, as in HEALPix's anafast.
    /// 0 is the paper's single pass. Any grid is accepted.
    Steps(usize),
}

/// The choices of one analysis.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Analysis {
    /// Exact, or a fixed number of steps.
    pub method: Method,
    /// The paper's Nyquist parameter: a ring of n pixels counts only for m <= nyquist · n. The
    /// paper has 0.5. Needs [`Method::Steps`].
    pub nyquist: Option<f64>,
}

impl Analysis {
    pub(in crate::transform) fn check(self) -> Result<()> {
        match (self.nyquist, self.method) {
            (Some(nyquist), _) if !(nyquist > 0.0 && nyquist.is_finite()) => Err(Error::argument(
                format!("the Nyquist parameter is {nyquist}, but must be positive"),
            )),
            (Some(_), Method::Exact) => Err(Error::argument(
                "the Nyquist cut needs a fixed number of steps, not an exact analysis",
            )),
            _ => Ok(()),
        }
    }
}

/// How an analysis went.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The number of steps after the first pass.
    pub steps: usize,
    /// What is left of the normal equations, relative to the coefficients. `None` where one pass
    /// is exact, and for [`Method::Steps`].
    pub residual: Option<f64>,
}
