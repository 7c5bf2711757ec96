//! The transforms, on the host's arrays where they lie.

use crate::geometry::{Geometry, Ring};
use crate::host::{announce, array, count, handle, is_null, serve};
use crate::layout::{Layout, REAL_HARMONICS, Stretch};
use crate::plans::plan;
use glesp::transform::arrays::{Access, Input, Meaning, Numbers, Output, Places, Run};
use glesp::{Error, Fields, Real, Result, memory, threads};
use std::ffi::{c_int, c_void};
use std::time::Instant;

const WHAT: &str = "the places of a transform";

const ANALYSIS: c_int = 0;
const TRANSPOSE: c_int = 2;
const WEIGHTED_SYNTHESIS: c_int = 3;
const GRADIENT: c_int = 4;

const DOUBLE: c_int = 16;
const ADD: c_int = 32;
/// A ring holds its modes m = 0..=mmax, counted from longitude 0.
const NO_FFT: c_int = 128;

/// The host's list of arrays.
type Arrays = *const *mut c_void;

/// One side of a transform.
struct Side {
    name: &'static str,
    arrays: Arrays,
    is_pair: bool,
    /// The lowest place, which may lie before the host's pointer. The `places` count from it.
    lowest: isize,
    places: Places,
}

impl Side {
    fn new(
        (name, arrays, is_pair): (&'static str, Arrays, bool),
        stretches: &[Stretch],
        numbers: Numbers,
    ) -> Result<Self> {
        let first = |&Stretch { start, stride, count }| {
            start.min(start.saturating_add(stride.saturating_mul(count.max(1) as isize - 1)))
        };
        let lowest = stretches.iter().map(first).min().unwrap_or(0);
        let run = |&Stretch { start, stride, count }| Run {
            start: start.abs_diff(lowest),
            stride,
            count,
        };
        let places = Places::new(memory::collect(stretches.iter().map(run), WHAT)?, numbers)?;
        Ok(Self { name, arrays, is_pair, lowest, places })
    }

    /// The address of each array's lowest place.
    unsafe fn starts<R>(&self) -> Result<Fields<*mut R>> {
        let Self { name, lowest, .. } = *self;
        if self.places.length() > isize::MAX as usize / size_of::<R>() {
            return Err(Error::argument(format!("the places of {name} fit no array")));
        }
        // SAFETY: the crate's contract.
        let arrays = unsafe { array(name, self.arrays, 1 + usize::from(self.is_pair)) }?;
        let start = |number: usize| match arrays[number].cast::<R>() {
            _ if self.places.length() == 0 => Ok(std::ptr::dangling_mut()),
            start if start.is_null() => Err(is_null(format_args!("{name}[{number}]"))),
            start if start.is_aligned() => Ok(start.wrapping_offset(lowest)),
            _ => Err(Error::argument(format!("{name}[{number}] is not aligned for its numbers"))),
        };
        Ok(match self.is_pair {
            true => Fields { t: None, pol: Some([start(0)?, start(1)?]) },
            false => Fields::temperature(start(0)?),
        })
    }

    unsafe fn read<R: Real>(&self) -> Result<[Fields<Input<'_>>; 1]> {
        // SAFETY: by the crate's contract each array holds the places, and only those are read.
        unsafe {
            let values = |start: *mut R| std::slice::from_raw_parts(start, self.places.length());
            Ok([self.starts()?.map(values).map(Input::new::<R>)])
        }
    }

    unsafe fn written<R: Real>(&self) -> Result<[Fields<Output<'_>>; 1]> {
        // SAFETY: the crate's contract.
        let (starts, length) = (unsafe { self.starts::<R>() }?, self.places.length());
        if length > 0 && starts.pol.is_some_and(|[first, second]| first == second) {
            return Err(Error::argument(format!("{0}[0] and {0}[1] are one array", self.name)));
        }
        // SAFETY: by the crate's contract each array holds the places, and the call has them alone.
        Ok([starts.map(|start| unsafe { Output::from_raw(start, length) })])
    }
}

/// The arguments of `sharp_execute`.
struct Request<'a> {
    job: c_int,
    spin: c_int,
    alm: Arrays,
    maps: Arrays,
    rings: &'a [Ring],
    layout: &'a Layout,
    flags: c_int,
}

impl Request<'_> {
    fn has(&self, flag: c_int) -> bool {
        self.flags & flag != 0
    }

    /// The spin of the maps.
    fn checked_spin(&self) -> Result<usize> {
        let Self { job, spin, flags, .. } = *self;
        if flags & !(DOUBLE | ADD | REAL_HARMONICS | NO_FFT) != 0 {
            return Err(Error::argument(format!(
                "the flags are {flags}, but a job has 16, 32, 64 and 128. \
                 Was the program built for the first libsharp, which takes one argument more?"
            )));
        }
        match job {
            ANALYSIS..GRADIENT => count("spin", spin, 0),
            GRADIENT => Ok(1),
            _ => Err(Error::argument(format!("the job is {job}, but must be from 0 to 4"))),
        }
    }

    fn map_side(&self, is_pair: bool, modes: usize) -> Result<Side> {
        let numbers = if self.has(NO_FFT) { Numbers::Complex } else { Numbers::Real };
        let mut lengths = self.rings.iter().map(|ring| ring.pixels as usize);
        if let Some(length) = lengths.find(|&length| self.has(NO_FFT) && length != modes) {
            return Err(Error::argument(format!(
                "a ring has the length {length}, but without FFT each holds mmax + 1 = {modes} modes"
            )));
        }
        let width = numbers.width(0) as isize;
        let stretches = self.rings.iter().map(|ring| Stretch {
            start: ring.offset.saturating_mul(width),
            stride: ring.stride as isize * width,
            count: ring.pixels as usize,
        });
        let mut stretches = memory::collect(stretches, WHAT)?;
        stretches.resize(self.rings_of_plan().len(), Stretch::default());
        Side::new(("map", self.maps, is_pair), &stretches, numbers)
    }

    /// A plan needs a ring. For an empty geometry it gets one that the maps leave out.
    fn rings_of_plan(&self) -> &[Ring] {
        if self.rings.is_empty() { &[Ring::SPARE] } else { self.rings }
    }

    unsafe fn run<R: Real>(&self) -> Result<()> {
        let (spin, lmax, layout) = (self.checked_spin()?, self.layout.lmax as usize, self.layout);
        let (orders, is_gradient) = (layout.stretches()?, self.job == GRADIENT);
        let alm =
            Side::new(("alm", self.alm, spin > 0 && !is_gradient), &orders, layout.numbers())?;
        let maps = self.map_side(spin > 0, orders.len())?;
        let weights = self.rings_of_plan().iter().map(|ring| match self.has(NO_FFT) {
            true => ring.weight * f64::from(ring.pixels),
            false => ring.weight,
        });
        let weights = memory::collect(weights, WHAT)?;
        let are_real = (self.flags | layout.flags) & REAL_HARMONICS != 0;
        let access = Access {
            coefficients: Some(&alm.places),
            rings: Some(&maps.places),
            weights: matches!(self.job, ANALYSIS | WEIGHTED_SYNTHESIS).then_some(&weights),
            meaning: Meaning { are_real, is_gradient },
            adds: self.has(ADD),
            is_unchecked: true,
        };
        let threads = threads::count_as_openmp();
        announce(threads)?;
        let plan = plan(self.rings_of_plan(), lmax, orders.len() - 1, threads)?;
        // Every plan has the scalars beside its spin 2, and all spins above lmax give zeros alike.
        let spin = if spin == 0 { 2 } else { spin.min(lmax + 1) };
        // SAFETY: the crate's contract.
        plan.with_spin(spin, |plan| unsafe {
            match self.job {
                ANALYSIS | TRANSPOSE => plan
                    .analyze_in(access, &maps.read::<R>()?, &mut alm.written::<R>()?, None)
                    .map(drop),
                _ => plan.synthesize_in(access, &alm.read::<R>()?, &mut maps.written::<R>()?),
            }
        })
    }
}

/// The engine counts no operations, so their number is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sharp_execute(
    job: c_int,
    spin: c_int,
    alm: Arrays,
    maps: Arrays,
    geometry: *const Geometry,
    layout: *const Layout,
    flags: c_int,
    seconds: *mut f64,
    operations: *mut u64,
) {
    let start = Instant::now();
    // SAFETY: the crate's contract.
    serve("execute", || unsafe {
        let (geometry, layout) = (handle("the geometry", geometry)?, handle("the layout", layout)?);
        let request = Request { job, spin, alm, maps, rings: &geometry.rings, layout, flags };
        if request.has(DOUBLE) { request.run::<f64>() } else { request.run::<f32>() }?;
        if let Some(seconds) = seconds.as_mut() {
            *seconds = start.elapsed().as_secs_f64();
        }
        if let Some(operations) = operations.as_mut() {
            *operations = 0;
        }
        Ok(())
    });
}

/// 1 tells the host that there is no MPI, and that nothing was done.
#[unsafe(no_mangle)]
pub extern "C" fn sharp_execute_mpi_maybe(
    _communicator: *mut c_void,
    _job: c_int,
    _spin: c_int,
    _alm: Arrays,
    _maps: Arrays,
    _geometry: *const Geometry,
    _layout: *const Layout,
    _flags: c_int,
    _seconds: *mut f64,
    _operations: *mut u64,
) -> c_int {
    1
}
