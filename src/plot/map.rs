//! Pictures of maps.

use super::layout::{tiled, under_title};
use super::marks::draw_marks;
use super::options::{MapOptions, Quantity};
use super::palette::BLACK;
use super::picture::Picture;
use super::projection::{Projection, View};
use super::scale::{Bar, Scale};
use super::sheet::{NO_DATA, Sheet, chosen_size};
use super::stencil::Stencil;
use super::sticks::{Polarization, draw_sticks, projected};
use super::text::Text;
use crate::geometry::pixels::{Edges, locate};
use crate::ops::pixel::sample::{Sampler, Sampling};
use crate::sky::is_missing;
use crate::{Error, Fields, Grid, Real, Result};
use std::f64::consts::FRAC_PI_2;
use std::path::Path;

/// Draws maps into a file: PNG if its name ends in `.png`, and otherwise GIF.
///
/// ```no_run
/// use glesp::plot::{MapOptions, save_map_picture};
/// use glesp::{Fields, Grid, GridKind};
///
/// let grid = Grid::gauss(GridKind::N, 101, 202, 0)?;
/// let values = vec![0.0_f32; grid.npix()];
/// let mut options = MapOptions::default();
/// options.title = "Nothing yet".into();
/// save_map_picture("sky.png".as_ref(), &grid, Fields::temperature(&values[..]), &options)?;
/// # Ok::<(), glesp::Error>(())
/// ```
pub fn save_map_picture<R: Real>(
    path: &Path,
    grid: &Grid,
    maps: Fields<&[R]>,
    options: &MapOptions,
) -> Result<()> {
    draw_maps(grid, maps, options)?.save(path)
}

/// Draws T, or Q and U, or all three, one below the other. Pixels without data are grey.
pub fn draw_maps<R: Real>(
    grid: &Grid,
    maps: Fields<&[R]>,
    options: &MapOptions,
) -> Result<Picture> {
    let sampler = Sampler::new(grid, maps, Sampling::Nearest)?;
    let is_whole_square =
        options.view.is_whole_square() && options.width.or(options.height).is_none();
    // The last row of a box stays empty.
    let size = if is_whole_square {
        [400, 401]
    } else {
        chosen_size(options, options.view.default_size())?
    };
    let projections = options.view.projections(size)?;
    let mut sheet = sheet_of(grid, &projections, size)?;
    if is_whole_square {
        sheet.bar = Bar::UNDER_WHOLE_SQUARE;
    }
    let polarization = |point| projections.iter().find_map(|part| projected(part, &sampler, point));
    draw_panels(&sheet, &projections, maps, &polarization, options)
}

/// A panel for each quantity, with all that the options lay over it.
pub(super) fn draw_panels<R: Real>(
    sheet: &Sheet,
    projections: &[Projection],
    maps: Fields<&[R]>,
    polarization: Polarization,
    options: &MapOptions,
) -> Result<Picture> {
    let quantities = quantities(maps.shape(), options)?;
    let ellipse = projections.first().filter(|_| options.view == View::Mollweide);
    let panel = |&quantity: &Quantity| {
        let value = |pixel| value_of(quantity, maps, pixel);
        let (limits, palette) = (options.limits, options.palette);
        let scale = match maps.iter().next() {
            Some(map) if options.view == View::Mollweide => {
                Scale::new(limits, palette, (0..map.len()).map(value))
            }
            _ => Scale::new(limits, palette, sheet.shown().map(value)),
        }?;
        let mut picture = sheet.paint(&scale, &options.unit, value)?;
        if options.sticks {
            draw_sticks(&mut picture, polarization)?;
        }
        for projection in projections {
            if let Some(graticule) = &options.graticule {
                graticule.draw(&mut picture, projection)?;
            }
            draw_marks(&mut picture, projection, &options.marks)?;
        }
        let mut title = options.title.clone();
        if quantities.len() > 1 || (!title.is_empty() && quantity != Quantity::T) {
            title += &format!("{}{quantity:?}", if title.is_empty() { "" } else { ": " });
        }
        entitle(picture, &title, ellipse)
    };
    tiled(quantities.iter().map(panel).collect::<Result<_>>()?, 1)
}

/// Which pixel of a map each pixel of a picture shows.
pub(super) fn sheet_of(grid: &Grid, projections: &[Projection], size: [usize; 2]) -> Result<Sheet> {
    let edges = Edges::of(grid);
    Sheet::new(size, |point| {
        let [latitude, longitude] = projections.iter().find_map(|part| part.direction(point))?;
        if !edges.contains(FRAC_PI_2 - latitude) {
            return Some(NO_DATA);
        }
        let (ring, place) = locate(grid, FRAC_PI_2 - latitude, longitude);
        Some(grid.index(ring, place))
    })
}

fn quantities(present: Fields<()>, options: &MapOptions) -> Result<Vec<Quantity>> {
    use Quantity::{P, Q, T, U};
    match options.quantity {
        _ if options.sticks && present.pol.is_none() => {
            Err(Error::argument("polarization sticks need Q and U"))
        }
        Some(T) if present.t.is_none() => Err(Error::argument("there is no T to draw")),
        Some(asked @ (Q | U | P)) if present.pol.is_none() => {
            Err(Error::argument(format!("drawing {asked:?} needs Q and U")))
        }
        Some(asked) => Ok(vec![asked]),
        None if options.sticks => Ok(vec![present.t.map_or(P, |()| T)]),
        None if present.iter().next().is_none() => Err(Error::argument("there is no map to draw")),
        None => Ok(present.named([T, Q, U]).map(|(name, ())| name).collect()),
    }
}

fn value_of<R: Real>(quantity: Quantity, maps: Fields<&[R]>, pixel: usize) -> f64 {
    let of = |map: &[R]| -> f64 { map[pixel].into() };
    match (quantity, maps.t, maps.pol) {
        (Quantity::T, Some(t), _) => of(t),
        (Quantity::Q, _, Some([q, _])) => of(q),
        (Quantity::U, _, Some([_, u])) => of(u),
        (Quantity::P, _, Some([q, u])) if !is_missing(of(q)) && !is_missing(of(u)) => {
            of(q).hypot(of(u))
        }
        _ => f64::NAN,
    }
}

/// A title goes into the free corner beside an ellipse if it fits, because callers of the original
/// count on the picture's size. Otherwise it gets a band above.
fn entitle(mut picture: Picture, title: &str, ellipse: Option<&Projection>) -> Result<Picture> {
    if title.is_empty() {
        return Ok(picture);
    }
    let size = 15.0 * picture.magnification();
    for text_size in [size, 0.8 * size] {
        let (text, margin) = (Text::new(title, text_size), 0.4 * size);
        let corner = [2.0 * margin + text.width(), 0.3 * size + 1.1 * text_size];
        let beside = |ellipse: &Projection| ellipse.direction(corner).is_none();
        if corner[0] < picture.width() as f64 / 2.0
            && corner[1] < picture.height() as f64 / 4.0
            && ellipse.is_some_and(beside)
        {
            let mut ink = Stencil::over(&picture)?;
            text.starting_at(&mut ink, [margin, 0.3 * size + text_size / 2.0]);
            ink.paint(&mut picture, BLACK);
            return Ok(picture);
        }
    }
    under_title(picture, title, size)
}
