//! Pictures of the pixels of grids.

use super::layout::{tiled, under_title};
use super::map::sheet_of;
use super::palette::{Colour, from_hex};
use super::picture::Picture;
use super::projection::View;
use super::stencil::Stencil;
use crate::geometry::pixels::ring_and_place;
use crate::{Grid, Result};
use std::f64::consts::FRAC_PI_2;

const SIZE: [usize; 2] = [440, 220];
/// Borders are found in a picture this many times finer, which makes them smooth.
const FINER: usize = 3;
const RING_COLOURS: [Colour; 2] = [from_hex(0xd6e7f5), from_hex(0xfbf3e0)];
const BORDER: Colour = from_hex(0x24476b);

/// The borders of each grid's pixels: over the whole sky, and seen from the poles.
pub fn draw_grids(grids: &[Grid]) -> Result<Picture> {
    let row = |grid: &Grid| {
        let views = [View::Mollweide, View::Poles(FRAC_PI_2)].map(|view| borders(grid, view));
        let pair = tiled(views.into_iter().collect::<Result<_>>()?, 2)?;
        under_title(pair, &format!("{grid}: {} pixels", grid.npix()), 15.0)
    };
    tiled(grids.iter().map(row).collect::<Result<_>>()?, 1)
}

fn borders(grid: &Grid, view: View) -> Result<Picture> {
    let [width, height] = SIZE;
    let fine = SIZE.map(|side| FINER * side);
    let sheet = sheet_of(grid, &view.projections(fine)?, fine)?;
    let mut picture = Picture::new(width, height)?;
    for row in 0..height {
        for (column, colour) in picture.row_mut(row).iter_mut().enumerate() {
            if let Some(pixel) = sheet.place(FINER * column + 1, FINER * row + 1) {
                *colour = RING_COLOURS[ring_and_place(grid, pixel).0 % 2];
            }
        }
    }
    let on_border = |&(x, y): &(usize, usize)| {
        let neighbours = [(x + 1, y), (x, y + 1), (x.wrapping_sub(1), y), (x, y.wrapping_sub(1))];
        neighbours.into_iter().any(|(column, row)| sheet.place(column, row) != sheet.place(x, y))
    };
    let mut stencil = Stencil::over(&picture)?;
    stencil.shade([[0.0; 2], SIZE.map(|side| side as f64)], |point| {
        let [x, y] = point.map(|at| FINER * at as usize);
        let parts = (0..FINER * FINER).map(|at| (x + at % FINER, y + at / FINER));
        parts.filter(on_border).count() as f64 / (FINER * FINER) as f64
    });
    stencil.paint(&mut picture, BORDER);
    Ok(picture)
}
