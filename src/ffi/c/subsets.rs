//! The arguments of the calls that work on some values of m, or on some rings.

use super::plan::glesp_plan;
use crate::ffi::pointers::{self, Arguments, count, handle};
use crate::limits::check_range;
use crate::{Complex64, Error, Fields, Plan, Result, memory};

pub(super) const ALM: [&str; 3] = ["alm_t", "alm_e", "alm_b"];
pub(super) const PIXELS: [&str; 3] = ["t", "q", "u"];

/// A plan, and the arrays of a call that works on subsets of it.
pub(super) struct Subsets<'a> {
    pub(super) plan: &'a Plan,
    arguments: &'a Arguments,
}

impl<'a> Subsets<'a> {
    pub(super) unsafe fn of(plan: *const glesp_plan, arguments: &'a Arguments) -> Result<Self> {
        let plan: &glesp_plan = handle("plan", plan)?;
        if plan.engine.signs().is_iau {
            let message = "plan has GLESP_CONVENTION_IAU, but this call needs U as in GLESP_CONVENTION_STANDARD";
            return Err(Error::argument(message));
        }
        Ok(Self { plan: &plan.engine, arguments })
    }

    /// A list of distinct numbers below `limit`.
    unsafe fn list(
        &self,
        [length_name, name]: [&'static str; 2],
        (length, start): (i32, *const i32),
        limit: usize,
    ) -> Result<Vec<usize>> {
        let length = count(length_name, length)?;
        check_range(length_name, length, 0, limit)?;
        let mut list = memory::with_capacity(length, name)?;
        let mut is_listed: Vec<bool> = memory::zeroed(limit, name)?;
        for &item in self.arguments.input(name, start, length)? {
            let Some(seen) = usize::try_from(item).ok().and_then(|at| is_listed.get_mut(at)) else {
                let last = limit - 1;
                return Err(Error::argument(format!("{name} holds {item}, outside 0 to {last}")));
            };
            if std::mem::replace(seen, true) {
                return Err(Error::argument(format!("{name} holds {item} twice")));
            }
            list.push(item as usize);
        }
        Ok(list)
    }

    /// The values of m, and the length `nalm` of their coefficients.
    pub(super) unsafe fn ms(
        &self,
        nm: i32,
        ms: *const i32,
        nalm: i64,
    ) -> Result<(Vec<usize>, usize)> {
        let width = self.plan.lmax() + 1;
        let ms = self.list(["nm", "ms"], (nm, ms), width)?;
        if !ms.is_sorted() {
            return Err(Error::argument("ms must increase"));
        }
        let needed = ms.iter().map(|m| width - m).sum();
        Ok((
            ms,
            pointers::length("nalm", nalm, format_args!("this set of m, with nm = {nm},"), needed)?,
        ))
    }

    pub(super) unsafe fn rings(&self, nrings: i32, rings: *const i32) -> Result<Vec<usize>> {
        self.list(["nrings", "rings"], (nrings, rings), self.plan.grid().nx())
    }

    pub(super) fn npix(&self, rings: &[usize], npix: i64) -> Result<usize> {
        let needed = rings.iter().map(|&ring| self.plan.grid().rings()[ring].count).sum();
        let nrings = rings.len();
        let owner = format_args!("this set of rings, with nrings = {nrings},");
        pointers::length("npix", npix, owner, needed)
    }

    pub(super) unsafe fn inputs(
        &self,
        names: [&'static str; 3],
        starts: [*const f64; 3],
        length: usize,
    ) -> Result<Fields<&'a [Complex64]>> {
        self.arguments.inputs(names, starts.map(<*const f64>::cast), length)
    }

    pub(super) unsafe fn outputs(
        &self,
        names: [&'static str; 3],
        starts: [*mut f64; 3],
        length: usize,
    ) -> Result<Fields<&'a mut [Complex64]>> {
        self.arguments.outputs(names, starts.map(<*mut f64>::cast), length)
    }
}
