//! Charts of lines and dots.

use super::axis::{Axis, Span, Tick};
use super::layout::tiled;
use super::palette::{Colour, from_hex};
use super::picture::Picture;
use super::stencil::{Point, Stencil};
use super::text::{Text, typeset_unit};
use crate::Result;

/// Colours that colour-blind readers can tell apart too (Okabe and Ito).
pub(super) const SERIES_COLOURS: [Colour; 7] = [
    from_hex(0x0072b2),
    from_hex(0xd55e00),
    from_hex(0x009e73),
    from_hex(0xcc79a7),
    from_hex(0xe69f00),
    from_hex(0x56b4e9),
    from_hex(0x333333),
];
const INK: Colour = from_hex(0x222222);
const RULING: Colour = from_hex(0xe6e6e6);
const LETTERS: f64 = 13.0;
/// The room to the left of, above, to the right of and below the frame.
const MARGINS: [f64; 4] = [78.0, 32.0, 20.0, 50.0];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Line,
    Dots,
}

/// Values that belong together. Those that an axis cannot show leave a gap.
pub(super) struct Series {
    pub name: String,
    pub colour: Colour,
    pub style: Style,
    pub points: Vec<[f64; 2]>,
}

pub(super) struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

/// The rectangle that holds the data, and the ranges that it stands for.
struct Frame {
    left: f64,
    top: f64,
    right: f64,
    bottom: f64,
    spans: [Span; 2],
}

impl Frame {
    fn column(&self, share: f64) -> f64 {
        self.left + share * (self.right - self.left)
    }

    fn row(&self, share: f64) -> f64 {
        self.bottom - share * (self.bottom - self.top)
    }

    fn place(&self, [x, y]: [f64; 2]) -> Option<Point> {
        Some([self.column(self.spans[0].share(x)?), self.row(self.spans[1].share(y)?)])
    }

    /// The numbered ticks get a line across the frame, and all a stroke outside it.
    fn rule(&self, ruling: &mut Stencil, ink: &mut Stencil) {
        let length = |tick: &Tick| if tick.number.is_some() { 5.0 } else { 2.0 };
        for tick in self.spans[0].ticks((self.right - self.left) / 62.0) {
            let x = self.column(tick.share).round();
            ink.line([x, self.bottom], [x, self.bottom + length(&tick)], 1.0);
            if let Some(number) = tick.number {
                ruling.line([x, self.top], [x, self.bottom], 1.0);
                Text::new(&number, LETTERS).centred(ink, [x, self.bottom + 16.0]);
            }
        }
        for tick in self.spans[1].ticks((self.bottom - self.top) / 30.0) {
            let y = self.row(tick.share).round();
            ink.line([self.left - length(&tick), y], [self.left, y], 1.0);
            if let Some(number) = tick.number {
                ruling.line([self.left, y], [self.right, y], 1.0);
                Text::fitted(&number, LETTERS, 50.0).ending_at(ink, [self.left - 7.0, y]);
            }
        }
        ink.line([self.left, self.top], [self.left, self.bottom], 1.0);
        ink.line([self.left, self.bottom], [self.right, self.bottom], 1.0);
    }

    fn trace(&self, series: &Series, stencil: &mut Stencil) {
        let dot = if series.points.len() > 2000 { 1.4 } else { 2.8 };
        let mut before = None;
        for point in series.points.iter().map(|&point| self.place(point)) {
            match (series.style, before, point) {
                (_, _, None) => {}
                (Style::Dots, _, Some(point)) => stencil.line(point, point, dot),
                (Style::Line, before, Some(point)) => {
                    stencil.line(before.unwrap_or(point), point, 1.5);
                }
            }
            before = point;
        }
    }
}

impl Chart {
    pub fn draw(&self, width: usize, height: usize) -> Result<Picture> {
        let mut picture = Picture::new(width, height)?;
        let values = |axis: usize| {
            self.series.iter().flat_map(|series| &series.points).map(move |point| point[axis])
        };
        let frame = Frame {
            left: MARGINS[0],
            top: MARGINS[1],
            right: width as f64 - MARGINS[2],
            bottom: height as f64 - MARGINS[3],
            spans: [self.x.span(values(0), 0.01), self.y.span(values(1), 0.04)],
        };
        let (mut ruling, mut ink) = (Stencil::over(&picture)?, Stencil::over(&picture)?);
        frame.rule(&mut ruling, &mut ink);
        ruling.paint(&mut picture, RULING);
        let mut inside = ruling.clipped([
            frame.left as usize..frame.right as usize + 1,
            frame.top as usize..frame.bottom as usize + 1,
        ]);
        for series in &self.series {
            frame.trace(series, &mut inside);
            inside.paint(&mut picture, series.colour);
        }
        let (middle_x, middle_y) = (frame.column(0.5), frame.row(0.5));
        let title = Text::fitted(&self.title, LETTERS + 1.0, frame.right - frame.left);
        title.centred(&mut ink, [middle_x, frame.top - 15.0]);
        Text::new(&self.x.label, LETTERS).centred(&mut ink, [middle_x, frame.bottom + 36.0]);
        Text::new(&self.y.label, LETTERS).upwards(&mut ink, [11.0, middle_y]);
        ink.paint(&mut picture, INK);
        Ok(picture)
    }
}

/// The charts as panels of one size, `columns` in a row, above one legend of the named series.
pub(super) fn panels(
    charts: &[Chart],
    columns: usize,
    [width, height]: [usize; 2],
) -> Result<Picture> {
    let drawn = charts.iter().map(|chart| chart.draw(width, height)).collect::<Result<_>>()?;
    let picture = tiled(drawn, columns)?;
    let mut named: Vec<&Series> = Vec::new();
    for series in charts.iter().flat_map(|chart| &chart.series) {
        if !series.name.is_empty() && named.iter().all(|known| known.name != series.name) {
            named.push(series);
        }
    }
    if named.is_empty() {
        return Ok(picture);
    }
    let legend = legend(&named, picture.width())?;
    tiled(vec![picture, legend], 1)
}

/// Centred rows of a sample and a name for each series.
fn legend(series: &[&Series], width: usize) -> Result<Picture> {
    const ROW: usize = 24;
    let entry_width = |series: &Series| Text::new(&series.name, LETTERS).width() + 48.0;
    let row_width = |row: &[&Series]| row.iter().map(|series| entry_width(series)).sum::<f64>();
    let fits = |&count: &usize| series.chunks(count).all(|row| row_width(row) <= width as f64);
    let in_a_row =
        (1..=series.len()).map(|rows| series.len().div_ceil(rows)).find(fits).unwrap_or(1);
    let mut picture = Picture::new(width, ROW * series.len().div_ceil(in_a_row) + 6)?;
    let mut stencil = Stencil::over(&picture)?;
    for (number, row) in series.chunks(in_a_row).enumerate() {
        let (mut x, y) = ((width as f64 - row_width(row)) / 2.0 + 10.0, (number * ROW + 13) as f64);
        for series in row {
            match series.style {
                Style::Line => stencil.line([x, y], [x + 20.0, y], 3.0),
                Style::Dots => stencil.line([x + 16.0, y], [x + 16.0, y], 8.0),
            }
            stencil.paint(&mut picture, series.colour);
            Text::new(&series.name, LETTERS).starting_at(&mut stencil, [x + 28.0, y]);
            stencil.paint(&mut picture, INK);
            x += entry_width(series);
        }
    }
    Ok(picture)
}

/// A unit to put after a label, or nothing if it is not known.
pub(super) fn bracketed(unit: &str) -> String {
    if unit.is_empty() { String::new() } else { format!(" [{}]", typeset_unit(unit)) }
}
