//! difmap's correlation of two maps.

use crate::cli::{CommandLine, Context, print};
use crate::steps::sky::Sky;
use glesp::geometry::angle::AngleUnit;
use glesp::ops::pixel::correlation::Mosaic;
use glesp::{Real, Result};
use std::f64::consts::TAU;

/// The windows in which two maps are correlated.
#[derive(Clone, Copy)]
pub struct Windows {
    /// In radians.
    side: f64,
    /// Whether the result has a pixel for each window.
    pub as_tiles: bool,
}

impl Windows {
    pub fn parse(line: &CommandLine) -> Result<Option<Self>> {
        let of_cr = line.number("-cr").map(|arcminutes| (arcminutes / 60.0).to_radians());
        let side = line.angle("-cw", AngleUnit::Arcminutes)?.or(of_cr);
        Ok(side.map(|side| Self { side, as_tiles: line.has("-tiles") }))
    }

    /// Puts the coefficients in the place of the first maps.
    pub fn correlate<R: Real>(
        self,
        sky: &mut Sky<R>,
        other: &Sky<R>,
        mask: Option<&[R]>,
        context: &Context,
    ) -> Result<()> {
        let mut tiling = None;
        for (map, partner) in sky.maps.iter_mut().zip(other.slices()) {
            let mosaic =
                Mosaic::correlate(&sky.grid, [map, partner], mask, self.side, &context.threads())?;
            let (undefined, tiles) = (mosaic.undefined(), mosaic.tiles());
            if undefined > 0 {
                let all = tiles.grid().npix();
                context.note(format_args!(
                    "{undefined} of {all} windows get 0: a map is constant or absent there"
                ));
            }
            if self.as_tiles {
                (*map, tiling) = (tiles.convert()?.into_values(), Some(tiles.grid().clone()));
            } else {
                mosaic.spread(&sky.grid, map)?;
            }
        }
        sky.grid = tiling.unwrap_or_else(|| sky.grid.clone());
        (sky.metadata.unit, sky.metadata.field, sky.metadata.convention) = (None, None, None);
        Ok(())
    }
}

/// Prints the coefficient of the whole sky for each field.
pub fn print_whole<R: Real>(
    sky: &Sky<R>,
    other: &Sky<R>,
    mask: Option<&[R]>,
    context: &Context,
) -> Result<()> {
    let mut coefficients = Vec::new();
    for (a, b) in sky.slices().into_iter().zip(other.slices()) {
        let whole = Mosaic::correlate(&sky.grid, [a, b], mask, TAU, &context.threads())?;
        let value = if whole.undefined() > 0 { f64::NAN } else { whole.tiles().values()[0] };
        coefficients.push(context.digits(value).to_string());
    }
    print(|output| writeln!(output, "{}", coefficients.join(" ")))
}
