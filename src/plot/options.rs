//! The choices of how a map is drawn.

use super::graticule::Graticule;
use super::marks::Mark;
use super::palette::Palette;
use super::projection::View;
use super::scale::Limits;

/// What the colours of a picture stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// Temperature.
    T,
    /// The Stokes parameter Q.
    Q,
    /// The Stokes parameter U.
    U,
    /// The polarized intensity, sqrt(Q² + U²).
    P,
}

/// How a map is drawn. The default is the original's picture, 800 x 440, without a title.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MapOptions {
    /// The width of the map in pixels. Without it, it follows from the height and the view.
    pub width: Option<usize>,
    /// The height of the map, without the colour bar. Without it, it follows from the width.
    pub height: Option<usize>,
    /// The part of the sky and its projection.
    pub view: View,
    /// Which one quantity to show. Without it, each field has a panel; but under sticks there is
    /// one panel, of T or else of P.
    pub quantity: Option<Quantity>,
    /// The values at the ends of the palette. Each panel finds its own, unless they are fixed.
    pub limits: Limits,
    /// The colours.
    pub palette: Palette,
    /// Written above the map, unless it is empty.
    pub title: String,
    /// Written after the upper limit.
    pub unit: String,
    /// Parallels and meridians.
    pub graticule: Option<Graticule>,
    /// Lines and circles over the map.
    pub marks: Vec<Mark>,
    /// Whether to show the direction and strength of polarization (COSMO convention) by sticks.
    pub sticks: bool,
}
