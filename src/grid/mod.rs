//! Grids: lists of rings of constant latitude, from south to north.

mod equiangular;
mod gauss;
mod given;
mod healpix;
mod squares;

pub use equiangular::Equiangular;
pub use healpix::HealpixOrder;
pub(crate) use squares::Square;

use crate::double_double::DoubleDouble;
use crate::limits::{MAX_NSIDE, MAX_RING_PIXELS, MAX_RINGS, check_range};
use crate::{Error, Result, memory};
use std::f64::consts::TAU;
use std::fmt;
use std::sync::Arc;

/// How many pixels each Gauss-Legendre ring has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GridKind {
    /// `np` in every ring.
    N,
    /// Near-equal area: `np sin θ`, rounded, and at least `nmin` (9 by default).
    A,
    /// `nmin` (10 by default) at each pole, and four more in each next ring, up to `np`.
    S,
}

impl GridKind {
    fn count(self, np: usize, nmin: usize, from_pole: usize, sin_theta: f64) -> usize {
        let least = |default| if nmin == 0 { default } else { nmin };
        match self {
            Self::N => np,
            Self::A => ((np as f64 * sin_theta + 0.5) as usize).max(least(9)).min(np),
            Self::S => (least(10) + 4 * from_pole).min(np),
        }
    }
}

/// Evenly spaced pixels at one latitude.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ring {
    /// x = cos θ.
    pub cos_theta: f64,
    /// sin θ, to full precision near the poles too.
    pub sin_theta: f64,
    /// The quadrature weight in x. Over the whole sky they sum to 2.
    pub weight: f64,
    /// The number of pixels. It may be 0 in a grid from given rings.
    pub count: usize,
    /// The longitude of the first pixel's centre: 0 in GLESP grids.
    pub first_phi: f64,
    /// Where the ring starts in a map. A NESTED map is not stored by rings: see [`Grid::index`].
    pub offset: usize,
    cos_theta_remainder: f64,
}

impl Ring {
    pub(crate) fn at(cos_theta: DoubleDouble, weight: f64, count: usize) -> Self {
        Self {
            cos_theta: cos_theta.high,
            sin_theta: ((DoubleDouble::ONE - cos_theta) * (cos_theta + 1.0)).sqrt().high,
            weight,
            count,
            first_phi: 0.0,
            offset: 0,
            cos_theta_remainder: cos_theta.low,
        }
    }

    /// A ring without weight or pixels, at an angle of up to π/2 from a pole.
    fn off_pole(angle: DoubleDouble, is_north: bool) -> Self {
        let sine = (angle * 0.5).sin();
        let height = DoubleDouble::ONE - sine * sine * 2.0;
        Self::at(if is_north { height } else { -height }, 0.0, 0)
    }

    /// The colatitude θ in radians.
    pub fn theta(&self) -> f64 {
        self.sin_theta.atan2(self.cos_theta)
    }

    /// The longitude of the centre of pixel `k`, in radians.
    pub fn phi(&self, k: usize) -> f64 {
        self.first_phi + TAU * k as f64 / self.count as f64
    }

    /// The place of the first pixel from longitude 0 eastwards, and its longitude. That is 0 if
    /// it is so to rounding.
    pub(crate) fn first_from_meridian(&self) -> (usize, f64) {
        const ROUNDING: f64 = 1e-13;
        let (count, step) = (self.count.max(1) as f64, TAU / self.count.max(1) as f64);
        let steps = ((self.first_phi + ROUNDING) / step).floor();
        let phi = self.first_phi - steps * step;
        ((-steps).rem_euclid(count) as usize, if phi < ROUNDING { 0.0 } else { phi })
    }

    /// The ring's place in a map that is stored by rings.
    pub fn pixels(&self) -> std::ops::Range<usize> {
        self.offset..self.offset + self.count
    }

    pub(crate) fn precise_cos_theta(&self) -> DoubleDouble {
        DoubleDouble { high: self.cos_theta, low: self.cos_theta_remainder }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Latitudes {
    Gauss,
    Equiangular(Equiangular),
    Given,
    Healpix(usize, HealpixOrder),
}

/// The pixels of a map. Clones share their rings.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    rings: Arc<Vec<Ring>>,
    latitudes: Latitudes,
    /// Of a grid from colatitudes, the numbers of the rings in the order of a map.
    stored: Option<Arc<Vec<usize>>>,
    npix: usize,
}

impl Grid {
    /// `nx` Gauss-Legendre rings of at most `np` pixels. `nmin` is the count at the poles of grids
    /// A and S; 0 is the default.
    pub fn gauss(kind: GridKind, nx: usize, np: usize, nmin: usize) -> Result<Self> {
        check_range("nx", nx, 1, MAX_RINGS)?;
        check_range("np", np, 1, MAX_RING_PIXELS)?;
        check_range("nmin", nmin, 0, MAX_RING_PIXELS)?;
        let mut rings = gauss::rings(nx)?;
        for (j, ring) in rings.iter_mut().enumerate() {
            ring.count = kind.count(np, nmin, j.min(nx - 1 - j), ring.sin_theta);
        }
        Ok(Self::stored_in_order(rings, Latitudes::Gauss))
    }

    /// The size that GLESP's users pass for a band limit: nx = 2 lmax + 1, np = 2 nx.
    pub fn default_size(lmax: usize) -> (usize, usize) {
        let nx = lmax.saturating_mul(2).saturating_add(1);
        (nx, nx.saturating_mul(2))
    }

    /// The HEALPix grid. Its rings too are listed from the south, and their offsets point into a
    /// map in HEALPix's own order.
    pub fn healpix(nside: usize, order: HealpixOrder) -> Result<Self> {
        check_range("nside", nside, 1, MAX_NSIDE)?;
        if order == HealpixOrder::Nested && !nside.is_power_of_two() {
            return Err(Error::argument(format!(
                "nside is {nside}, but NESTED needs a power of 2"
            )));
        }
        let rings = (1..4 * nside).rev().map(|i| healpix::ring(nside, i));
        Ok(Self {
            rings: Arc::new(memory::collect(rings, "the rings")?),
            latitudes: Latitudes::Healpix(nside, order),
            stored: None,
            npix: 12 * nside * nside,
        })
    }

    /// Rings of one pixel at exact values of cos θ, from south to north: for work on ring modes.
    pub(crate) fn at_cosines(cosines: impl ExactSizeIterator<Item = DoubleDouble>) -> Result<Self> {
        let rings = memory::collect(cosines.map(|x| Ring::at(x, 0.0, 1)), "the rings")?;
        Ok(Self::stored_in_order(rings, Latitudes::Given))
    }

    /// The rings of an equiangular rule, with one pixel each: for work on ring modes.
    pub(crate) fn of_rule(rule: Equiangular, nx: usize) -> Result<Self> {
        Self::at_cosines((0..nx).map(|j| rule.node(nx, j).precise_cos_theta()))
    }

    fn stored_in_order(mut rings: Vec<Ring>, latitudes: Latitudes) -> Self {
        let mut npix = 0;
        for ring in &mut rings {
            ring.offset = npix;
            npix += ring.count;
        }
        Self { rings: Arc::new(rings), latitudes, stored: None, npix }
    }

    /// The rings, from south to north.
    pub fn rings(&self) -> &[Ring] {
        &self.rings
    }

    /// The number of rings.
    pub fn nx(&self) -> usize {
        self.rings.len()
    }

    /// The number of pixels in the longest ring.
    pub fn np(&self) -> usize {
        self.rings.iter().map(|ring| ring.count).max().unwrap_or(0)
    }

    /// The number of pixels in a map.
    pub fn npix(&self) -> usize {
        self.npix
    }

    /// Whether the rings have the Gauss-Legendre nodes and weights.
    pub fn is_gauss(&self) -> bool {
        self.latitudes == Latitudes::Gauss
    }

    /// The rule whose nodes and weights the rings have, if they are evenly spaced in θ.
    pub fn equiangular(&self) -> Option<Equiangular> {
        match self.latitudes {
            Latitudes::Equiangular(rule) => Some(rule),
            _ => None,
        }
    }

    /// Whether the grid was made from colatitudes or read from a CAR file, and is not one of
    /// GLESP's. Any other that is not HEALPix is all in its x and its counts.
    pub fn is_from_colatitudes(&self) -> bool {
        self.stored.is_some()
    }

    /// Whether the weights integrate the product of any two multipoles up to `lmax`.
    pub(crate) fn integrates(&self, lmax: usize) -> bool {
        self.is_gauss() && self.nx() > lmax || self.equiangular().is_some() && self.nx() > 2 * lmax
    }

    /// The number of the ring that comes at a place among those of a map that is stored by rings.
    pub(crate) fn stored_ring(&self, place: usize) -> usize {
        match (&self.stored, self.latitudes) {
            (Some(stored), _) => stored[place],
            (_, Latitudes::Healpix(..)) => self.nx() - 1 - place,
            _ => place,
        }
    }

    /// The same pixels, with each ring starting at its first one from longitude 0 eastwards.
    pub(crate) fn started_at_meridian(&self) -> Result<Self> {
        let started = |ring: &Ring| Ring { first_phi: ring.first_from_meridian().1, ..*ring };
        let rings = memory::collect(self.rings.iter().map(started), "the rings")?;
        Ok(Self { rings: Arc::new(rings), ..self.clone() })
    }

    /// nside and the numbering, if this is a HEALPix grid.
    pub fn healpix_layout(&self) -> Option<(usize, HealpixOrder)> {
        match self.latitudes {
            Latitudes::Healpix(nside, order) => Some((nside, order)),
            _ => None,
        }
    }

    /// Which of N, A and S the rings' counts follow, if any.
    pub fn kind(&self) -> Option<GridKind> {
        let (nx, np, nmin) = (self.nx(), self.np(), self.rings[0].count);
        let follows = |kind: GridKind, np: usize| {
            let count =
                |j: usize, ring: &Ring| kind.count(np, nmin, j.min(nx - 1 - j), ring.sin_theta);
            self.rings.iter().enumerate().all(|(j, ring)| ring.count == count(j, ring))
        };
        // With an even nx no ring lies on the equator, so grid A's longest may be short of np.
        let equator = (np as f64 / self.rings[nx / 2].sin_theta).round() as usize;
        [(GridKind::N, np), (GridKind::A, np), (GridKind::A, equator), (GridKind::S, np)]
            .into_iter()
            .find(|&(kind, np)| self.is_gauss() && follows(kind, np))
            .map(|(kind, _)| kind)
    }

    /// The place in a map of pixel `k` of ring `ring`.
    pub fn index(&self, ring: usize, k: usize) -> usize {
        match self.latitudes {
            Latitudes::Healpix(nside, HealpixOrder::Nested) => {
                Square::in_ring(nside, self.nx() - ring, k).nested(nside)
            }
            _ => self.rings[ring].offset + k,
        }
    }

    /// The largest lmax that the grid's size allows an analysis: nx - 1 and (np - 1) / 2, with
    /// one ring less if two are the poles, and 3 nside - 1 for HEALPix.
    pub fn band_limit(&self) -> usize {
        if let Some((nside, _)) = self.healpix_layout() {
            return 3 * nside - 1;
        }
        let filled = self.rings.iter().filter(|ring| ring.count > 0).count();
        let has_poles = self.equiangular() == Some(Equiangular::ClenshawCurtis);
        filled.saturating_sub(1 + usize::from(has_poles)).min((self.np() - 1) / 2)
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = format!("nx = {}, np = {}", self.nx(), self.np());
        match (self.latitudes, self.kind()) {
            (Latitudes::Healpix(nside, order), _) => {
                let order = format!("{order:?}").to_uppercase();
                write!(formatter, "HEALPix {order}, nside = {nside}")
            }
            (_, Some(kind)) => write!(formatter, "grid {kind:?}, {size}"),
            (Latitudes::Gauss, None) => write!(formatter, "Gauss rings, {size}"),
            (Latitudes::Equiangular(rule), None) => {
                let name = if rule == Equiangular::Fejer { "Fejer" } else { "Clenshaw-Curtis" };
                write!(formatter, "{name} rings, {size}")
            }
            (Latitudes::Given, None) => write!(formatter, "non-Gauss rings, {size}"),
        }
    }
}
