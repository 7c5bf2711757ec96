//! Pictures of flat images, such as patches.

use super::map::draw_panels;
use super::options::MapOptions;
use super::picture::Picture;
use super::projection::View;
use super::sheet::{Sheet, chosen_size};
use super::stencil::Point;
use crate::sky::is_missing;
use crate::{Complex64, Error, Fields, Real, Result};

/// Draws images of `width` x `height` pixels, which are stored row after row from the bottom.
///
/// A graticule and marks need [`View::Patch`], which says where on the sky the images lie. Q and U
/// refer to the image's axes, as those of [`Patch::cut`](crate::ops::pixel::patch::Patch::cut) do.
pub fn draw_images<R: Real>(
    [width, height]: [usize; 2],
    images: Fields<&[R]>,
    options: &MapOptions,
) -> Result<Picture> {
    let misfits =
        |image: &&&[R]| image.is_empty() || width.checked_mul(height) != Some(image.len());
    if let Some(image) = images.iter().find(misfits) {
        let message = format!("{} values for an image of {width} x {height}", image.len());
        return Err(Error::argument(message));
    }
    let aspect = (width.max(1) as f64 / height.max(1) as f64).clamp(0.5, 8.0);
    let across = (400.0 * aspect).clamp(300.0, 800.0);
    let size = chosen_size(options, [across, across / aspect])?;
    let projections = match options.view {
        View::Patch(..) => options.view.projections(size)?,
        View::Mollweide if options.graticule.is_none() && options.marks.is_empty() => Vec::new(),
        View::Mollweide => {
            let message = "a graticule or marks need the image's place on the sky";
            return Err(Error::argument(message));
        }
        _ => return Err(Error::argument("an image can only be drawn whole, as it is")),
    };
    let place = |[x, y]: Point| {
        let [right, down] = [(x + 0.5) / size[0] as f64, (y + 0.5) / size[1] as f64];
        let [column, row] = [right * width as f64, down * height as f64].map(|at| at as usize);
        (column < width && row < height).then(|| (height - 1 - row) * width + column)
    };
    let polarization = |point| {
        let pixel = place(point)?;
        let [q, u]: [f64; 2] = images.pol?.map(|image| image[pixel].into());
        // The angle runs from down through left: the picture's own, less a quarter turn.
        (!is_missing(q) && !is_missing(u)).then(|| -Complex64::new(q, u))
    };
    draw_panels(&Sheet::new(size, place)?, &projections, images, &polarization, options)
}
