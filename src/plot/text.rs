//! Lettering, in an embedded part of DejaVu Sans (see font/LICENSE).

use super::stencil::{Point, Stencil};
use crate::fork::OnceBox;
use fontdue::{Font, FontSettings};

fn font() -> &'static Font {
    static FONT: OnceBox<Font> = OnceBox::new();
    FONT.get_or_init(|| {
        let bytes = &include_bytes!("font/DejaVuSans-subset.ttf")[..];
        Box::new(Font::from_bytes(bytes, FontSettings::default()).expect("the font is valid"))
    })
}

/// Half the height of a digit, as a share of the font's size.
const HALF_DIGIT: f64 = 0.365;
const SMALLEST_LEGIBLE: f64 = 9.0;
const MOST_LETTERS: usize = 400;

/// One line of letters of one size, in pixels.
pub(super) struct Text {
    letters: Vec<char>,
    size: f64,
}

impl Text {
    pub fn new(text: &str, size: f64) -> Self {
        let printable = |letter: char| if letter.is_control() { ' ' } else { letter };
        Self { letters: text.chars().take(MOST_LETTERS).map(printable).collect(), size }
    }

    /// Text no wider than `room`: smaller if need be, and then without its middle.
    pub fn fitted(text: &str, size: f64, room: f64) -> Self {
        let mut text = Self::new(text, size);
        text.size = (size * 0.999 * room / text.width()).max(SMALLEST_LEGIBLE).min(size);
        while text.width() > room && text.letters.len() > 2 {
            text.letters.remove(text.letters.len() / 2);
            let middle = text.letters.len() / 2;
            text.letters[middle] = '…';
        }
        text
    }

    pub fn width(&self) -> f64 {
        let advance = |&letter: &char| font().metrics(letter, self.size as f32).advance_width;
        self.letters.iter().map(advance).sum::<f32>().into()
    }

    /// Writes from `start`, which lies at half the height of a digit.
    pub fn starting_at(&self, stencil: &mut Stencil, start: Point) {
        self.write(stencil, start, [1.0, 0.0]);
    }

    pub fn centred(&self, stencil: &mut Stencil, [x, y]: Point) {
        self.starting_at(stencil, [x - self.width() / 2.0, y]);
    }

    pub fn ending_at(&self, stencil: &mut Stencil, [x, y]: Point) {
        self.starting_at(stencil, [x - self.width(), y]);
    }

    /// Writes centred, to be read from below upwards.
    pub fn upwards(&self, stencil: &mut Stencil, [x, y]: Point) {
        self.write(stencil, [x, y + self.width() / 2.0], [0.0, -1.0]);
    }

    fn write(&self, stencil: &mut Stencil, start: Point, [cos, sin]: Point) {
        let start = start.map(f64::round);
        let baseline = (HALF_DIGIT * self.size + 0.5).round();
        let mut pen = 0.0_f64;
        for &letter in &self.letters {
            let (glyph, bitmap) = font().rasterize(letter, self.size as f32);
            let left = pen.round() + f64::from(glyph.xmin);
            let top = baseline - f64::from(glyph.ymin) - glyph.height as f64;
            for (at, &cover) in bitmap.iter().enumerate() {
                let (along, down) =
                    (left + (at % glyph.width) as f64, top + (at / glyph.width) as f64);
                let point =
                    [start[0] + cos * along - sin * down, start[1] + sin * along + cos * down];
                // Unhinted strokes look faint at small sizes without this gamma.
                stencil.shade([point; 2], |_| (f64::from(cover) / 255.0).powf(0.8));
            }
            pen += f64::from(glyph.advance_width);
        }
    }
}

/// A unit as it is printed: µK² for the uK^2 of a file, whose header is ASCII.
pub(super) fn typeset_unit(unit: &str) -> String {
    unit.replace("muK", "µK").replace("uK", "µK").replace("^2", "²")
}
