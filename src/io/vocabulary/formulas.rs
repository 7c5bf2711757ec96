//! Headers that are formulas, such as `l(l+1) C_l / 2pi`.

use std::f64::consts::{PI, TAU};

/// The power of l by which a column's values exceed C_l.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Plain,
    /// l(l+1).
    Rising,
    /// l².
    Square,
    /// 2l + 1.
    Modes,
}

/// The factor by which a column's values exceed C_l.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weight {
    pub shape: Shape,
    pub divisor: f64,
}

impl Weight {
    pub const CL: Self = Self { shape: Shape::Plain, divisor: 1.0 };
    pub const DL: Self = Self { shape: Shape::Rising, divisor: TAU };

    /// `scale` over the weight, or 0 where the weight is 0.
    pub fn undone(self, scale: f64, l: usize) -> f64 {
        let power = match self.shape {
            Shape::Plain => 1,
            Shape::Rising => l * (l + 1),
            Shape::Square => l * l,
            Shape::Modes => 2 * l + 1,
        };
        if power == 0 { 0.0 } else { scale * self.divisor / power as f64 }
    }
}

/// A text as plain mathematics, whether it was TeX, Python or prose: `l(l+1)cl/2pi`.
pub fn normalised(text: &str) -> String {
    const SPELLINGS: [(&str, &str); 10] = [
        ("ℓ", "l"),
        ("ell", "l"),
        ("np.pi", "pi"),
        ("π", "pi"),
        ("twopi", "2pi"),
        ("**", "^"),
        ("²", "^2"),
        ("}{", "/"),
        ("1.0)", "1)"),
        ("1.)", "1)"),
    ];
    let text =
        SPELLINGS.iter().fold(text.to_lowercase(), |text, (from, to)| text.replace(from, to));
    let text = ["\\frac", "\\rm", "\\mathrm", "\\left", "\\right", "\\cdot", "\\times"]
        .iter()
        .fold(text.replace("\\over", "/"), |text, command| text.replace(command, ""));
    text.replace(|c: char| !c.is_alphanumeric() && !"+/^()=".contains(c), "")
}

/// The weight in a normalised text, and the rest of that text.
pub fn split_weight(text: &str) -> Option<(Weight, String)> {
    const SHAPES: [(&str, Shape); 9] = [
        ("(2l+1)", Shape::Modes),
        ("l(l+1)", Shape::Rising),
        ("(l+1)l", Shape::Rising),
        ("l(1+l)", Shape::Rising),
        ("l^2+l", Shape::Rising),
        ("llp1", Shape::Rising),
        ("ll+1", Shape::Rising),
        ("l^2", Shape::Square),
        ("2l+1", Shape::Modes),
    ];
    // The l of C_l belongs to no factor: `cl(l+1)l` has one, and `cl^2` none.
    let marked = text.replacen("cl", "C", 1).replacen("c(l)", "C", 1);
    let (spelling, shape) = SHAPES.into_iter().find(|(spelling, _)| marked.contains(spelling))?;
    let rest = marked.replacen(spelling, "", 1).replace(['(', ')'], "").replace('C', "cl");
    let divisors = [("2pi", TAU), ("20pi", TAU), ("2/pi", TAU), ("4pi", 2.0 * TAU), ("pi", PI)];
    let found = divisors.into_iter().find(|(spelling, _)| rest.contains(&format!("/{spelling}")));
    let (spelling, divisor) = found.unwrap_or(("", 1.0));
    Some((Weight { shape, divisor }, rest.replacen(&format!("/{spelling}"), "", 1)))
}

/// Whether a normalised text is a function of a spectrum that no weight undoes.
pub fn is_other_function(text: &str) -> bool {
    const MARKS: [&str; 11] = [
        "sqrt", "log", "ln(", "^1/2", "^(1/2)", "^05", "l^3", "l^4", "(l+1)^", "(l+1))^", "/l(l+1)",
    ];
    MARKS.iter().any(|mark| text.contains(mark)) || text.contains("/(l(l+1))")
}

/// How a normalised text may spell the square of the mean temperature.
pub const TEMPERATURE_SQUARED: [&str; 4] = ["t0^2", "tcmb^2", "to^2", "t^2"];

/// Whether a normalised text divides by the square of the mean temperature.
pub fn divides_by_temperature(text: &str) -> bool {
    let divisor = text.split_once('/').map_or("", |(_, divisor)| divisor);
    TEMPERATURE_SQUARED[..3].iter().any(|spelling| divisor.contains(spelling))
}

/// The number in `T0 = 2.726` or `T_cmb=2.7255 K`.
pub fn stated_temperature(line: &str) -> Option<f64> {
    let line = line.to_lowercase().replace([' ', '_'], "");
    let after = ["t0=", "tcmb="].iter().find_map(|start| Some(line.split_once(start)?.1))?;
    let is_digit = |c: char| c.is_ascii_digit() || ".e+-".contains(c);
    let number = after.split(|c| !is_digit(c)).next()?;
    number.trim_end_matches(['.', 'e']).parse().ok().filter(|t0: &f64| t0.is_normal() && *t0 > 0.0)
}
