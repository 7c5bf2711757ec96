//! From values to colours, and the bar that shows how.

use super::palette::{BLACK, Colour, FIRST_LEVEL, GREY, LEVELS, Palette};
use super::picture::{Picture, magnification};
use super::stencil::Stencil;
use super::text::{Text, typeset_unit};
use crate::sky::is_missing;
use crate::{Error, Result};

/// The values at the two ends of the palette. Values beyond take the colour of the nearer end.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Limits {
    /// The least and the greatest value.
    #[default]
    Native,
    /// Minus and plus the greatest magnitude, so that zero lies in the middle.
    Symmetric,
    /// These two, the lower first.
    Fixed(f64, f64),
}

pub(super) struct Scale {
    /// `None` where there is no value to take them from.
    limits: Option<[f64; 2]>,
    pub table: Vec<Colour>,
}

impl Scale {
    pub fn new(
        limits: Limits,
        palette: Palette,
        values: impl Iterator<Item = f64>,
    ) -> Result<Self> {
        let native = || extent(values.filter(|&value| !is_missing(value)));
        let limits = match limits {
            Limits::Native => native(),
            Limits::Symmetric => native().map(|[low, high]| high.max(-low)).map(|end| [-end, end]),
            Limits::Fixed(low, high) if low < high && low.is_finite() && high.is_finite() => {
                Some([low, high])
            }
            Limits::Fixed(low, high) => {
                return Err(Error::argument(format!(
                    "the colour limits are {low} and {high}, but must be finite, the lower first"
                )));
            }
        };
        Ok(Self { limits, table: palette.table() })
    }

    pub fn colour(&self, value: f64) -> Colour {
        match self.limits {
            Some([low, high]) if !is_missing(value) => {
                // Halves, because the difference of two huge limits overflows.
                let share = (value / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0);
                self.colour_at(if low == high { 0.5 } else { share })
            }
            _ => GREY,
        }
    }

    fn colour_at(&self, share: f64) -> Colour {
        let level = ((LEVELS - 1) as f64 * share) as usize;
        self.table[FIRST_LEVEL + level.min(LEVELS - 1)]
    }

    /// Draws the bar and its limits on the picture's last [`Bar::band`] rows.
    pub fn draw_bar(&self, picture: &mut Picture, bar: &Bar, unit: &str) -> Result<()> {
        let width = picture.width();
        let top = picture.height() - bar.band + bar.gap;
        let middle = top as f64 + (bar.thickness - 1) as f64 / 2.0;
        let mut ink = Stencil::over(picture)?;
        let Some(limits) = self.limits else {
            Text::new("no data", bar.letters).centred(&mut ink, [width as f64 / 2.0, middle]);
            ink.paint(picture, BLACK);
            return Ok(());
        };
        let [low, high] = labels(limits);
        let texts = [low, format!("{high} {}", typeset_unit(unit)).trim_end().to_owned()]
            .map(|label| Text::fitted(&label, bar.letters, 0.35 * width as f64));
        let space = bar.letters / 2.0;
        // The original's bar takes 70% of the width. Ours yields to labels that would not fit.
        let needed = (texts[0].width().max(texts[1].width()) + 2.0 * space) as usize;
        let margin = (3 * width / 20).max(needed).min(width / 2 - 1);
        let length = width - 2 * margin;
        for row in top..top + bar.thickness {
            for (column, pixel) in picture.row_mut(row)[margin..][..length].iter_mut().enumerate() {
                let share = column as f64 / (length - 1) as f64;
                *pixel = self.colour_at(if limits[0] == limits[1] { 0.5 } else { share });
            }
        }
        texts[0].ending_at(&mut ink, [margin as f64 - space, middle - 0.5]);
        texts[1].starting_at(&mut ink, [(margin + length) as f64 + space, middle - 0.5]);
        ink.paint(picture, BLACK);
        Ok(())
    }
}

/// The measures of the band under a map, in pixels.
pub(super) struct Bar {
    pub band: usize,
    gap: usize,
    thickness: usize,
    letters: f64,
}

impl Bar {
    /// Under a square of 400 whole rows and an empty one.
    pub const UNDER_WHOLE_SQUARE: Self = Self { band: 39, gap: 13, thickness: 12, letters: 11.0 };

    /// The original's measures at widths of 400 and 800, and in proportion above that.
    pub fn for_width(width: usize) -> Self {
        if width < 600 {
            return Self { band: 38, gap: 13, thickness: 11, letters: 11.0 };
        }
        let grown = |pixels: f64| (pixels * magnification(width)).round();
        let [band, gap, thickness] = [40.0, 14.0, 12.0].map(|pixels| grown(pixels) as usize);
        Self { band, gap, thickness, letters: grown(14.0) }
    }
}

/// The least and the greatest of the values.
pub(super) fn extent(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    values.map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// The limits in the original's forms, +0.12 and -3.68e-04, with more digits if they look alike.
fn labels(limits: [f64; 2]) -> [String; 2] {
    let with = |decimals| limits.map(|limit| signed(limit, decimals));
    (2..16).map(with).find(|[low, high]| low != high).unwrap_or_else(|| with(2))
}

fn signed(value: f64, decimals: usize) -> String {
    if value == 0.0 {
        return "0".into();
    }
    if (0.01..1e5).contains(&value.abs()) {
        return format!("{value:+.decimals$}");
    }
    let text = format!("{value:+.decimals$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    format!("{mantissa}e{:+03}", exponent.parse::<i32>().unwrap_or(0))
}

#[cfg(test)]
mod tests {
    use super::labels;

    #[test]
    fn limits_are_written_as_in_the_original_pictures() {
        assert_eq!(labels([-0.1391, 0.1204]), ["-0.14", "+0.12"]);
        assert_eq!(labels([-0.0112, 0.0575]), ["-0.01", "+0.06"]);
        assert_eq!(labels([-3.684e-4, 2.5e7]), ["-3.68e-04", "+2.50e+07"]);
    }

    #[test]
    fn close_limits_get_the_digits_that_tell_them_apart() {
        assert_eq!(labels([2.7251, 2.7254]), ["+2.7251", "+2.7254"]);
        assert_eq!(labels([3.0, 3.0]), ["+3.00", "+3.00"]);
    }
}
