//! Grids from the rings that a caller or a file gives, and which rule of quadrature they follow.

use super::{Equiangular, Grid, Latitudes, Ring, gauss};
use crate::double_double::DoubleDouble;
use crate::limits::{MAX_RING_PIXELS, MAX_RINGS, check_range};
use crate::{Error, Result, memory};
use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::sync::Arc;

const WHAT: &str = "the rings";

/// Rings reach a pole that is no further than this many of their steps away. Rings that are evenly
/// spaced in cos θ have 1.37, and Fejér's without the last have 1.5.
const STEPS_TO_POLE: f64 = 1.4;

/// With steps wider than this, rings are too few to mean a band unless a further one would fit.
const COARSE_STEP: f64 = 0.3;

impl Grid {
    /// Rings at x = cos θ, from south to north, with `counts` pixels. Gauss nodes, and
    /// [equiangular](Equiangular) ones, are recognised and made exact. Other rings have their share
    /// of the sky for a weight, which for a band ends with the band.
    pub fn from_rings(x: &[f64], counts: &[usize]) -> Result<Self> {
        check_rings(x.len(), counts, |j| check_within("x", x[j], -1.0..=1.0, "-1 to 1"))?;
        // GLESP's files have Gauss nodes as float32, and programs pass those on in any precision.
        let rounding = rounding_of(x);
        let slack = |rule| if rule == Latitudes::Gauss { f32::EPSILON.into() } else { rounding };
        let is_node = |rule, j: usize, node: &Ring| (node.cos_theta - x[j]).abs() <= slack(rule);
        let (mut rings, latitudes) = match recognised(x.len(), is_node)? {
            Some(found) => found,
            None => {
                check_increasing(x)?;
                with_shares(x.iter().map(|&x| Ring::at(x.into(), 0.0, 0)))?
            }
        };
        rings.iter_mut().zip(counts).for_each(|(ring, &count)| ring.count = count);
        Ok(Self::stored_in_order(rings, latitudes))
    }

    /// Rings at the colatitudes `theta`, in any order. A map holds them one after another in that
    /// order, while [`rings`](Self::rings) lists them from the south.
    ///
    /// Pixel k of ring j is at the longitude `first_phi[j]` + 2πk / `counts[j]`, or from 0 without
    /// `first_phi`, and has the quadrature weight `area[j]`. Without `area` the weights are those
    /// of [`from_rings`](Self::from_rings).
    pub fn from_colatitudes(
        theta: &[f64],
        counts: &[usize],
        first_phi: Option<&[f64]>,
        area: Option<&[f64]>,
    ) -> Result<Self> {
        let (nx, slack) = (theta.len(), PI * rounding_of(theta));
        for (name, values) in [("phi0", first_phi), ("area", area)] {
            if let Some(given) = values.map(<[f64]>::len).filter(|&given| given != nx) {
                return Err(Error::argument(format!("{nx} rings have {given} values of {name}")));
            }
        }
        check_rings(nx, counts, |j| {
            check_direction(theta[j], slack, first_phi.map_or(0.0, |phi| phi[j]))?;
            area.map_or(Ok(()), |area| check_within("area", area[j], 0.0..=1e100, "0 to 1e100"))
        })?;
        let mut from_south = memory::collect(0..nx, WHAT)?;
        from_south.sort_unstable_by(|&a, &b| theta[b].total_cmp(&theta[a]).then(a.cmp(&b)));
        // Nodes often come by way of their cosines, which lose digits of θ near a pole.
        let is_node = |_, j: usize, node: &Ring| {
            let apart = (node.theta() - theta[from_south[j]]).abs();
            apart <= slack || node.sin_theta > 0.0 && apart * node.sin_theta <= 4.0 * f64::EPSILON
        };
        let (mut rings, mut latitudes) = match recognised(nx, is_node)? {
            Some(found) => found,
            None => with_shares(from_south.iter().map(|&given| at_colatitude(theta[given])))?,
        };
        let mut stored: Vec<usize> = memory::zeroed(nx, WHAT)?;
        for (j, (ring, &given)) in rings.iter_mut().zip(&from_south).enumerate() {
            (ring.count, stored[given]) = (counts[given], j);
            ring.first_phi = first_phi.map_or(0.0, |phi| phi[given] + 0.0);
        }
        if let Some(area) = area {
            let weight = |j: usize| area[from_south[j]] * counts[from_south[j]] as f64 / TAU;
            let slack = PI * rounding_of(area) / nx as f64;
            let is_own = |(j, ring): (usize, &Ring)| {
                ring.count == 0 || (ring.weight - weight(j)).abs() <= slack
            };
            if latitudes == Latitudes::Given || !rings.iter().enumerate().all(is_own) {
                rings.iter_mut().enumerate().for_each(|(j, ring)| ring.weight = weight(j));
                latitudes = Latitudes::Given;
            }
        }
        let mut npix = 0;
        for &j in &stored {
            (rings[j].offset, npix) = (npix, npix + rings[j].count);
        }
        let is_glesp = latitudes == Latitudes::Gauss
            && stored.is_sorted()
            && rings.iter().all(|ring| ring.first_phi == 0.0);
        let stored = (!is_glesp).then(|| Arc::new(stored));
        Ok(Self { rings: Arc::new(rings), latitudes, stored, npix })
    }

    /// Rings from the south that keep their very colatitudes. They have no weights, and suit only
    /// calls that bring an [`Access`](crate::transform::arrays::Access).
    #[doc(hidden)]
    pub fn as_given(theta: &[f64], counts: &[usize], first_phi: &[f64]) -> Result<Self> {
        check_rings(theta.len(), counts, |j| check_direction(theta[j], 1e-14, first_phi[j]))?;
        let ring =
            |j| Ring { count: counts[j], first_phi: first_phi[j], ..at_colatitude(theta[j]) };
        let rings = memory::collect((0..theta.len()).map(ring), WHAT)?;
        Ok(Self::stored_in_order(rings, Latitudes::Given))
    }

    /// cos θ at the southern and the northern edge of the rings: -1 and 1, but for a band.
    pub(crate) fn extent(&self) -> [f64; 2] {
        if self.latitudes == Latitudes::Given { extent(&self.rings) } else { [-1.0, 1.0] }
    }
}

/// The rings of the first rule that has a node at each of `nx` places.
fn recognised(
    nx: usize,
    is_node: impl Fn(Latitudes, usize, &Ring) -> bool,
) -> Result<Option<(Vec<Ring>, Latitudes)>> {
    let rings = gauss::rings(nx)?;
    if rings.iter().enumerate().all(|(j, node)| is_node(Latitudes::Gauss, j, node)) {
        return Ok(Some((rings, Latitudes::Gauss)));
    }
    let fits = |&rule: &Equiangular| {
        nx > 1 && (0..nx).all(|j| is_node(Latitudes::Equiangular(rule), j, &rule.node(nx, j)))
    };
    let rule = [Equiangular::Fejer, Equiangular::ClenshawCurtis].into_iter().find(fits);
    rule.map(|rule| Ok((rule.rings(nx)?, Latitudes::Equiangular(rule)))).transpose()
}

/// How far numbers of order 1 may be from what they stand for. If all fit a float, they were floats.
fn rounding_of(values: &[f64]) -> f64 {
    let were_single = values.iter().all(|&value| f64::from(value as f32) == value);
    if were_single { f32::EPSILON.into() } else { 3e-14 }
}

fn at_colatitude(theta: f64) -> Ring {
    match theta {
        ..=FRAC_PI_2 => Ring::off_pole(theta.max(0.0).into(), true),
        PI.. => Ring::off_pole(0.0.into(), false),
        _ => Ring::off_pole(DoubleDouble::PI - theta, false),
    }
}

/// Each ring reaches halfway to its neighbours in cos θ.
fn with_shares(rings: impl ExactSizeIterator<Item = Ring>) -> Result<(Vec<Ring>, Latitudes)> {
    let mut rings = memory::collect(rings, WHAT)?;
    let [mut south, end] = extent(&rings);
    for j in 0..rings.len() {
        let north =
            rings.get(j + 1).map_or(end, |next| (rings[j].cos_theta + next.cos_theta) / 2.0);
        (rings[j].weight, south) = (north - south, north);
    }
    Ok((rings, Latitudes::Given))
}

/// A band ends half a step in θ beyond its last ring.
fn extent(rings: &[Ring]) -> [f64; 2] {
    let edge = |pole: f64, inwards: &mut dyn Iterator<Item = &Ring>| {
        let mut distances = inwards.map(|ring| ring.sin_theta.atan2(pole * ring.cos_theta));
        let last = distances.next().unwrap_or(0.0);
        let step = distances.find(|&next| next > last).map_or(PI, |next| next - last);
        let steps = STEPS_TO_POLE + f64::from(step > COARSE_STEP);
        if last <= steps * step { pole } else { pole * (last - step / 2.0).cos() }
    };
    [edge(-1.0, &mut rings.iter()), edge(1.0, &mut rings.iter().rev())]
}

fn check_rings(nx: usize, counts: &[usize], check: impl Fn(usize) -> Result<()>) -> Result<()> {
    check_range("nx", nx, 1, MAX_RINGS)?;
    if counts.len() != nx {
        return Err(Error::argument(format!("{nx} rings have {} pixel counts", counts.len())));
    }
    for (j, &count) in counts.iter().enumerate() {
        let checked = check(j).and_then(|()| check_range("nphi", count, 0, MAX_RING_PIXELS));
        checked.map_err(|error| error.about(format_args!("ring {} of {nx}", j + 1)))?;
    }
    if counts.iter().all(|&count| count == 0) {
        return Err(Error::argument("nphi is 0 for every ring"));
    }
    Ok(())
}

fn check_direction(theta: f64, slack: f64, first_phi: f64) -> Result<()> {
    check_within("theta", theta, -slack..=PI + slack, "0 to pi, in radians")?;
    check_within("phi0", first_phi, -1e4..=1e4, "-1e4 to 1e4")
}

fn check_within(
    name: &str,
    value: f64,
    range: std::ops::RangeInclusive<f64>,
    words: &str,
) -> Result<()> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(Error::argument(format!("{name} is {value:?}, but must be from {words}")))
}

fn check_increasing(x: &[f64]) -> Result<()> {
    let Some(j) = (1..x.len()).find(|&j| x[j] <= x[j - 1]) else { return Ok(()) };
    Err(Error::argument(format!(
        "x must increase from south to north, but ring {j} has {:?} and ring {} has {:?}",
        x[j - 1],
        j + 1,
        x[j]
    )))
}
