//! Pictures of maps and charts of spectra, as GIF and PNG files.
//!
//! [`save_map_picture`] draws maps into a file in one call. The `draw_` functions return a
//! [`Picture`] instead. Nothing is needed from the system: the font is embedded.

mod axis;
mod bands;
mod chart;
mod encode;
mod graticule;
mod grids;
mod image;
mod layout;
mod map;
mod marks;
mod options;
mod overlay;
mod palette;
mod picture;
mod projection;
mod scale;
mod sheet;
mod spectra;
mod stencil;
mod sticks;
mod study;
mod text;

pub use bands::{BandModel, draw_band_powers};
pub use graticule::Graticule;
#[doc(hidden)]
pub use grids::draw_grids;
pub use image::draw_images;
pub use map::{draw_maps, save_map_picture};
pub use marks::Mark;
pub use options::{MapOptions, Quantity};
#[doc(hidden)]
pub use overlay::read_overlay;
pub use palette::{Colour, Palette};
pub use picture::Picture;
pub use projection::View;
pub use scale::Limits;
pub use spectra::{SpectraOptions, draw_spectra};
#[doc(hidden)]
pub use study::{
    draw_error_maps, draw_error_profiles, draw_errors_by_amplitude, draw_errors_of_spectra,
};
