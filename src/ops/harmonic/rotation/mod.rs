//! Rotation of coefficients, in O(lmax³) time and O(lmax) memory.
//!
//! A rotation about z multiplies a_lm by a phase. One about y is a rotation about z between two
//! exchanges X of the axes x and z, which do not depend on the angle:
//!
//! ```text
//! D(ψ, θ, φ) = exp(-im(φ + π/2)) X exp(-imθ) X exp(-im(ψ - π/2))
//! ```

mod exchange;
mod kernel;

use crate::geometry::frames::Rotation;
use crate::ops::harmonic::coefficients::Layout;
use crate::simd::InstructionSet;
use crate::sky::is_missing;
use crate::threads::Threads;
use crate::transform::Progress;
use crate::{Alm, Complex64, Error, ErrorKind, Fields, Result, memory};
use exchange::{Exchange, Tables};

/// Rotates the sky that the coefficients describe: what lay in the direction n lies at R n
/// afterwards, as with HEALPix's `rotate_alm`.
///
/// E and B rotate as T does, which turns Q and U as the tensor that they are. The fields must have
/// one lmax, and share most of the work. The result does not depend on the number of threads.
///
/// ```
/// use glesp::{geometry::frames::Rotation, ops::harmonic::rotation::rotate};
/// use glesp::{Alm, Fields, threads::Threads};
///
/// // A dipole along z, tipped over to x.
/// let mut alm = Alm::zeros(1)?;
/// alm[(1, 0)].re = 1.0;
/// let mut sky = Fields::temperature(alm);
/// rotate(&mut sky, &Rotation::from_euler(0.0, 90f64.to_radians(), 0.0)?, &Threads::new(1))?;
/// assert!((sky.t.unwrap()[(1, 1)] + 0.5f64.sqrt()).norm() < 1e-15);
/// # Ok::<(), glesp::Error>(())
/// ```
pub fn rotate(alm: &mut Fields<Alm>, rotation: &Rotation, threads: &Threads) -> Result<()> {
    rotate_with_progress(alm, rotation, threads, None)
}

/// Like [`rotate`], and tells `progress` which fraction of the work is done.
pub fn rotate_with_progress(
    alm: &mut Fields<Alm>,
    rotation: &Rotation,
    threads: &Threads,
    progress: Option<&Progress>,
) -> Result<()> {
    check(alm)?;
    let euler = rotation.euler();
    match alm.as_mut() {
        Fields { t: None, pol: None } => Ok(()),
        Fields { t: Some(t), pol: None } => rotate_together([t], euler, threads, progress),
        Fields { t: None, pol: Some(pair) } => rotate_together(pair, euler, threads, progress),
        Fields { t: Some(t), pol: Some([e, b]) } => {
            rotate_together([t, e, b], euler, threads, progress)
        }
    }
}

fn check(alm: &Fields<Alm>) -> Result<()> {
    let lmax = Layout::of_fields(alm)?.lmax();
    for (name, field) in alm.as_ref().named(["T", "E", "B"]) {
        for l in 0..=lmax {
            let is_bad = |value: &Complex64| is_missing(value.re) || is_missing(value.im);
            if let Some(m) = field.multipole(l).iter().position(is_bad) {
                let message = format!("{name}({l}, {m}) is {:e}", field[(l, m)]);
                return Err(Error::new(ErrorKind::BadValue, message));
            }
        }
    }
    Ok(())
}

fn rotate_together<const FIELDS: usize>(
    fields: [&mut Alm; FIELDS],
    [psi, theta, phi]: [f64; 3],
    threads: &Threads,
    progress: Option<&Progress>,
) -> Result<()> {
    let lmax = fields[0].lmax();
    // The longest multipoles go first, so that the threads end together.
    let mut rest = fields.map(Alm::values_mut);
    let multipoles = (1..lmax + 1).rev().map(move |l| {
        rest.each_mut()
            .map(|values| values.split_off_mut(l * (l + 1) / 2..).expect("each field reaches lmax"))
    });
    if theta == 0.0 {
        let only = phases(lmax, psi + phi, 0)?;
        multipoles.for_each(|mut multipole| shift(&mut multipole, &only));
        return Ok(());
    }
    let (first, middle, last) =
        (phases(lmax, psi, -1)?, phases(lmax, theta, 0)?, phases(lmax, phi, 1)?);
    let tables = Tables::new(lmax, InstructionSet::select()?)?;
    threads.for_each_with(
        multipoles,
        || Exchange::<FIELDS>::new(&tables),
        |exchange, mut multipole| {
            exchange.prepare(multipole[0].len() - 1);
            shift(&mut multipole, &first);
            exchange.apply(&mut multipole);
            shift(&mut multipole, &middle);
            exchange.apply(&mut multipole);
            shift(&mut multipole, &last);
            if let Some(progress) = progress {
                // A multipole costs l², so those below it are left with l³ of lmax³.
                progress(1.0 - ((multipole[0].len() - 2) as f64 / lmax as f64).powi(3));
            }
            Ok(())
        },
    )
}

/// exp(-im(angle + quarter_turns π/2)) for m = 0..=lmax.
fn phases(lmax: usize, angle: f64, quarter_turns: i32) -> Result<Vec<Complex64>> {
    let phase = |m: usize| {
        let product = m as f64 * angle;
        let rounding = (m as f64).mul_add(angle, -product);
        let exact = Complex64::I.powi((-quarter_turns * m as i32).rem_euclid(4));
        Complex64::cis(-product) * Complex64::new(1.0, -rounding) * exact
    };
    memory::collect((0..lmax + 1).map(phase), "the phases of a rotation")
}

fn shift(multipole: &mut [&mut [Complex64]], phases: &[Complex64]) {
    for values in multipole {
        values.iter_mut().zip(phases).for_each(|(value, phase)| *value *= phase);
    }
}
