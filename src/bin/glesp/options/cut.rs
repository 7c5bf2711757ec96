//! The flags that taper a mask, and that fit low multipoles to what it keeps.

use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Context, Flag};
use glesp::geometry::angle::AngleUnit;
use glesp::ops::cut_sky::{Taper, apodize, remove_multipoles};
use glesp::{Error, Grid, Real, Result};
use std::f64::consts::{PI, SQRT_2};

pub const FLAGS: &[Flag] = &[
    Flag::text(
        "-apodize",
        "ANGLE",
        Ours,
        "Let the mask rise smoothly from 0 over this distance from its edges. A bare angle is in \
         degrees.",
    ),
    Flag::text(
        "-taper",
        "C1|C2",
        Ours,
        "The shape of that rise: C1 is x - sin(2 pi x) / (2 pi), and C2, the default, is \
         (1 - cos(pi x)) / 2.",
    ),
    Flag::count(
        "-rmlow",
        "L",
        Ours,
        "Fit the multipoles up to L to the kept pixels of T, and take them off. With 1 the \
         monopole and the dipole go.",
    ),
];

/// What `-apodize` and `-taper` ask for.
#[derive(Clone, Copy)]
pub struct Apodization {
    taper: Taper,
    radius: f64,
}

impl Apodization {
    pub fn parse(line: &CommandLine) -> Result<Option<Self>> {
        line.only_with(&["-taper"], &["-apodize"])?;
        let taper = line.choice("-taper", &[("C1", Taper::C1), ("C2", Taper::C2)])?;
        let radius = line.angle("-apodize", AngleUnit::Degrees)?;
        Ok(radius.map(|radius| Self { taper: taper.unwrap_or(Taper::C2), radius }))
    }

    pub fn apply<R: Real>(self, grid: &Grid, mask: &mut [R], context: &Context) -> Result<()> {
        apodize(grid, self.taper, self.radius, &context.threads(), mask)
            .map_err(|error| error.about("-apodize"))
    }
}

/// The multipoles of `-rmlow`.
#[derive(Clone, Copy)]
pub struct LowMultipoles {
    lmax: usize,
}

impl LowMultipoles {
    pub fn parse(line: &CommandLine) -> Option<Self> {
        line.count("-rmlow").map(|lmax| Self { lmax })
    }

    /// Takes them off T, which must be there, and says what the monopole and the dipole were.
    pub fn remove<R: Real>(
        self,
        grid: &Grid,
        t: Option<&mut [R]>,
        mask: Option<&[R]>,
        context: &Context,
    ) -> Result<()> {
        let t = t.ok_or_else(|| Error::argument("-rmlow needs a map of T, and there is none"))?;
        let fit = remove_multipoles(grid, self.lmax, t, mask, context.threads().count())
            .map_err(|error| error.about("-rmlow"))?;
        let mean = context.digits(fit[(0, 0)].re / (4.0 * PI).sqrt());
        let mut found = format!("their mean is {mean}");
        if self.lmax > 0 {
            let across = -fit[(1, 1)].conj() * SQRT_2;
            let size = across.norm().hypot(fit[(1, 0)].re) * (0.75 / PI).sqrt();
            found += &format!(
                ", and their dipole {} towards longitude {:.3}, latitude {:.3} degrees",
                context.digits(size),
                across.arg().to_degrees().rem_euclid(360.0),
                fit[(1, 0)].re.atan2(across.norm()).to_degrees()
            );
        }
        context.note(format_args!("the multipoles up to l = {} are removed; {found}", self.lmax));
        Ok(())
    }
}
