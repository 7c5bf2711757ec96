//! Pictures beside each other, and under a title.

use super::palette::BLACK;
use super::picture::Picture;
use super::stencil::Stencil;
use super::text::Text;
use crate::Result;

/// The panels side by side, `columns` in a row, each at the foot of its cell.
pub(super) fn tiled(mut panels: Vec<Picture>, columns: usize) -> Result<Picture> {
    if panels.len() == 1 {
        return Ok(panels.remove(0));
    }
    let cell_width = panels.iter().map(Picture::width).max().unwrap_or(0);
    let row_height = |row: &[Picture]| row.iter().map(Picture::height).max().unwrap_or(0);
    let height = panels.chunks(columns).map(row_height).sum();
    let mut whole = Picture::new(cell_width * columns.min(panels.len()), height)?;
    let mut foot = 0;
    for row in panels.chunks(columns) {
        foot += row_height(row);
        for (column, panel) in row.iter().enumerate() {
            whole.paste(panel, column * cell_width, foot - panel.height());
        }
    }
    Ok(whole)
}

/// The picture under a band that holds a title, in letters of at most `size`.
pub(super) fn under_title(picture: Picture, title: &str, size: f64) -> Result<Picture> {
    let band = (1.9 * size) as usize;
    let mut whole = Picture::new(picture.width(), picture.height() + band)?;
    whole.paste(&picture, 0, band);
    let mut ink = Stencil::new(picture.width(), band)?;
    let title = Text::fitted(title, size, picture.width() as f64 - size);
    title.centred(&mut ink, [picture.width() as f64 / 2.0, 0.55 * band as f64]);
    ink.paint(&mut whole, BLACK);
    Ok(whole)
}
