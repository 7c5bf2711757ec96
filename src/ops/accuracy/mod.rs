//! The accuracy study of the GLESP-pol paper (Doroshkevich et al., arXiv:0904.2517, sections 3 and
//! 4): one sky goes to maps and back, on each grid, and what returns is compared with it.

mod errors;

pub use errors::{FieldErrors, MapErrors, POLAR_CAPS, PartErrors};

use crate::limits::{MAX_NSIDE, check_range};
use crate::ops::harmonic::coefficients::{Layout, combine};
use crate::ops::harmonic::simulate::GaussianSky;
use crate::ops::harmonic::spectra::lcdm;
use crate::ops::pixel::sample::{Sampler, Sampling};
use crate::threads::Threads;
use crate::{Alm, Analysis, Complex64, Error, Fields, Grid, GridKind, HealpixOrder, Map, Method};
use crate::{Order, Plan, PlanOptions, Result, SpectrumKind};
use std::fmt;

/// The paper's C_BB, here in µK². It is there only so that B is not zero.
pub const PAPER_BB: f64 = 1e-11;
/// The paper's Nyquist parameter.
const PAPER_NYQUIST: f64 = 0.5;
/// The band limits of the paper's two runs.
pub const PAPER_LMAX: [usize; 2] = [32, 1500];

/// The rings that a map of errors keeps: enough for a picture.
const PICTURE_RINGS: usize = 256;
/// A transform is timed again until the runs have taken this many seconds.
const LEAST_TIMING: f64 = 0.05;

/// The paper's sky: Gaussian, with the ΛCDM spectra but for C_BB = [`PAPER_BB`], in µK.
pub fn paper_sky(lmax: usize, seed: u64, threads: &Threads) -> Result<Fields<Alm>> {
    let mut spectra = lcdm()?;
    spectra.get_or_insert(SpectrumKind::BB)?.fill(PAPER_BB);
    GaussianSky::new(&spectra, lmax, Fields::all((), (), ()))?.draw(seed, threads)
}

/// One of the grids that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pixelization {
    /// A GLESP grid with np = 2 nx.
    Glesp(GridKind),
    /// HEALPix, with equal weights.
    Healpix,
}

impl Pixelization {
    /// All four, in the order of the tables.
    pub const ALL: [Self; 4] = [
        Self::Glesp(GridKind::N),
        Self::Glesp(GridKind::S),
        Self::Glesp(GridKind::A),
        Self::Healpix,
    ];

    /// The smallest grid of this kind that has as many pixels as HEALPix at `nside`.
    pub fn grid(self, nside: usize) -> Result<Grid> {
        check_range("nside", nside, 1, MAX_NSIDE)?;
        let Self::Glesp(kind) = self else { return Grid::healpix(nside, HealpixOrder::Ring) };
        let with = |nx: usize| Grid::gauss(kind, nx, 2 * nx, 0);
        let (mut too_few, mut enough) = (2 * nside, 4 * nside);
        while enough - too_few > 1 {
            match too_few.midpoint(enough) {
                nx if with(nx)?.npix() >= 12 * nside * nside => enough = nx,
                nx => too_few = nx,
            }
        }
        with(enough)
    }

    /// The paper's analyses of this grid, and the exact one where that is another.
    fn analyses(self, nyquist: Option<f64>) -> Vec<Analysis> {
        let steps = |count, nyquist| Analysis { method: Method::Steps(count), nyquist };
        match self {
            Self::Glesp(GridKind::N) => vec![steps(0, None)],
            Self::Glesp(_) => vec![steps(0, nyquist), Analysis::default()],
            Self::Healpix => vec![steps(0, None), steps(4, None)],
        }
    }
}

impl fmt::Display for Pixelization {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Glesp(kind) => formatter.pad(&format!("{kind:?}")),
            Self::Healpix => formatter.pad("HEALPix"),
        }
    }
}

/// One way to maps and back, and how it went.
#[derive(Debug)]
#[non_exhaustive]
pub struct Trial {
    /// The kind of grid.
    pub pixelization: Pixelization,
    /// The grid itself.
    pub grid: Grid,
    /// How the maps were analysed.
    pub method: Method,
    /// The CPU seconds of the whole process during the synthesis.
    pub synthesis_seconds: f64,
    /// The same during the analysis.
    pub analysis_seconds: f64,
    /// The coefficients that came back, minus the sky's.
    pub difference: Fields<Alm>,
    /// The errors of T, E and B.
    pub errors: Fields<FieldErrors>,
    /// Where the errors lie in T, Q and U.
    pub map_errors: Fields<MapErrors>,
    /// The maps of the difference. Those of a fine grid are sampled on a coarser one.
    pub error_maps: Fields<Map>,
}

/// The choices of a study. The default is the paper's, but in double precision.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct StudyOptions {
    /// Each grid gets about 12 nside² pixels. Without it, nside is the least power of two from
    /// lmax / 1.5 on, which gives the paper's 32 and 1024.
    pub nside: Option<usize>,
    /// The Nyquist cut of the single pass on grids S and A.
    pub nyquist: Option<f64>,
    /// Whether the maps are rounded to float32 before the analysis, as they are in a file.
    pub single: bool,
}

impl Default for StudyOptions {
    fn default() -> Self {
        Self { nside: None, nyquist: Some(PAPER_NYQUIST), single: false }
    }
}

/// A sky, and its trials on grids N, S, A and HEALPix.
#[derive(Debug)]
#[non_exhaustive]
pub struct Study {
    /// The coefficients that went in.
    pub sky: Fields<Alm>,
    /// Their band limit.
    pub lmax: usize,
    /// Each grid has about 12 nside² pixels.
    pub nside: usize,
    /// N in one pass; S and A in one pass and exactly; HEALPix with 0 and 4 iterations.
    pub trials: Vec<Trial>,
}

impl Study {
    /// Runs every trial. What no map can hold (imaginary parts at m = 0, and E and B below l = 2)
    /// is first taken out of the sky.
    pub fn run(mut sky: Fields<Alm>, options: StudyOptions, plans: &PlanOptions) -> Result<Self> {
        let lmax = Layout::of_fields(&sky)?.lmax();
        let nside = options.nside.unwrap_or((lmax - lmax / 3).max(2).next_power_of_two());
        let coarsest = Pixelization::Glesp(GridKind::N).grid(nside)?;
        if lmax < 2 || lmax > coarsest.band_limit() {
            return Err(Error::argument(format!(
                "lmax is {lmax}, but with nside {nside} the study needs one from 2 to {}",
                coarsest.band_limit()
            )));
        }
        for (first_multipole, alm) in sky.as_mut().named([0, 2, 2]) {
            (0..first_multipole).for_each(|l| alm.multipole_mut(l).fill(Complex64::ZERO));
            (0..=lmax).for_each(|l| alm[(l, 0)].im = 0.0);
        }
        let mut trials = Vec::new();
        for pixelization in Pixelization::ALL {
            let plans = PlanOptions { order: Order::Glesp, ..plans.clone() };
            let plan = Plan::with_options(&pixelization.grid(nside)?, lmax, plans)?;
            for analysis in pixelization.analyses(options.nyquist) {
                trials.push(try_once(&sky, pixelization, &plan, analysis, options.single)?);
            }
        }
        Ok(Self { sky, lmax, nside, trials })
    }
}

fn try_once(
    sky: &Fields<Alm>,
    pixelization: Pixelization,
    plan: &Plan,
    analysis: Analysis,
    single: bool,
) -> Result<Trial> {
    // Filled first, so that the times hold no page faults.
    let mut maps = plan.to_maps::<f64>(sky)?;
    let mut difference = sky.as_ref().try_map(|alm| alm.with_lmax(plan.lmax()))?;
    let synthesize = |alm: &Fields<Alm>, maps: &mut Fields<Map>| {
        plan.synthesize(alm.as_ref().map(Alm::values), maps.as_mut().map(Map::values_mut))
    };
    let synthesis_seconds = least_seconds(|| synthesize(sky, &mut maps))?;
    if single {
        let pixels = maps.iter_mut().flat_map(Map::values_mut);
        pixels.for_each(|value| *value = f64::from(*value as f32));
    }
    let analysis_seconds = least_seconds(|| {
        let returned = difference.as_mut().map(Alm::values_mut);
        plan.analyze_with(maps.as_ref().map(Map::values), returned, analysis).map(drop)
    })?;
    for (returned, sent) in difference.iter_mut().zip(sky.iter()) {
        combine(1.0, returned.values_mut(), -1.0, sent.values())?;
    }
    synthesize(&difference, &mut maps)?;
    let errors = paired(sky, &difference).try_map(|(sent, wrong)| FieldErrors::new(sent, wrong))?;
    let map_errors = maps.as_ref().try_map(MapErrors::new)?;
    if plan.grid().nx() > PICTURE_RINGS {
        let coarse = Grid::gauss(GridKind::N, PICTURE_RINGS, 2 * PICTURE_RINGS, 0)?;
        // A picture wants samples, so the note on a coarser grid is dropped.
        let sampler = Sampler::of(&maps, Sampling::Nearest)?;
        maps = crate::notes::collect(|| sampler.resample(&coarse, plan.threads())).0?;
    }
    Ok(Trial {
        pixelization,
        grid: plan.grid().clone(),
        method: analysis.method,
        synthesis_seconds,
        analysis_seconds,
        difference,
        errors,
        map_errors,
        error_maps: maps,
    })
}

fn paired<'a>(first: &'a Fields<Alm>, second: &'a Fields<Alm>) -> Fields<(&'a Alm, &'a Alm)> {
    let (first, second) = (first.as_ref(), second.as_ref());
    let pol = first.pol.zip(second.pol).map(|([e1, b1], [e2, b2])| [(e1, e2), (b1, b2)]);
    Fields { t: first.t.zip(second.t), pol }
}

fn least_seconds(mut work: impl FnMut() -> Result<()>) -> Result<f64> {
    let mut least = f64::INFINITY;
    let first_start = cpu_seconds();
    for _ in 0..100 {
        let start = cpu_seconds();
        work()?;
        let end = cpu_seconds();
        least = least.min(end - start);
        if end - first_start >= LEAST_TIMING {
            break;
        }
    }
    Ok(least)
}

fn cpu_seconds() -> f64 {
    let mut time = libc::timespec::default();
    // SAFETY: `time` is a valid place for the one structure that the call writes.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    time.tv_sec as f64 + 1e-9 * time.tv_nsec as f64
}
