//! Charts of band powers beside a model.

use super::chart::{Chart, SERIES_COLOURS, Series, Style};
use super::picture::Picture;
use super::spectra::{SpectraOptions, arrange, chart};
use crate::ops::cut_sky::{BandPowers, Bins};
use crate::ops::harmonic::spectra::dl_factor;
use crate::{Error, Result, Spectra, SpectrumKind};
use std::ops::Range;

/// A model to draw with band powers.
#[derive(Clone, Copy, Debug)]
pub struct BandModel<'a> {
    /// Its name in the legend.
    pub name: &'a str,
    /// Its C_l.
    pub spectra: &'a Spectra,
    /// The band powers that it predicts.
    pub expected: &'a BandPowers,
}

/// Draws band powers as D_l, with a panel for each spectrum. Each is a cross as wide as its bin and
/// as high as its error bar. A model is a line, with a dot for what it predicts in each bin.
/// Bins that are marked as biased have a colour of their own.
pub fn draw_band_powers(
    bins: &Bins,
    powers: &BandPowers,
    errors: Option<&BandPowers>,
    model: Option<BandModel>,
    options: &SpectraOptions,
) -> Result<Picture> {
    let panel = |kind: SpectrumKind| -> Chart {
        let curves = Vec::from_iter(model.map(|model| (model.name, model.spectra)));
        let mut chart = chart(kind, bins.lmax(), &curves, options);
        let name = |text: String| if model.is_some() { text } else { String::new() };
        if let (Some(model), [curve]) = (model, &mut chart.series[..]) {
            (curve.name, curve.colour) = (model.name.into(), SERIES_COLOURS[1]);
            let expected = bins.ranges().zip(model.expected.get(kind).unwrap_or_default());
            chart.series.push(Series {
                name: format!("{} in the bins", model.name),
                colour: SERIES_COLOURS[6],
                style: Style::Dots,
                points: expected.map(|(l, value)| [middle(&l), to_dl(bins, l) * value]).collect(),
            });
        }
        let is_marked = |l| powers.marks().iter().any(|mark| mark.kind == kind && mark.covers(l));
        let (values, bars) =
            (powers.get(kind).unwrap_or_default(), errors.and_then(|e| e.get(kind)));
        for (name, colour, is_biased) in
            [(name("measured".into()), 0, false), ("biased".into(), 3, true)]
        {
            let points = crosses(bins, values, bars, |l| is_marked(l) == is_biased);
            let (colour, style) = (SERIES_COLOURS[colour], Style::Line);
            chart.series.extend((!points.is_empty()).then_some(Series {
                name,
                colour,
                style,
                points,
            }));
        }
        chart
    };
    let kinds =
        options.chosen(|kind| powers.get(kind).is_some(), powers.iter().map(|(kind, _)| kind))?;
    let charts: Vec<Chart> = kinds.into_iter().map(panel).collect();
    if charts.is_empty() {
        return Err(Error::argument("there is no band power to draw"));
    }
    arrange(&charts, options)
}

/// The strokes of each cross, with gaps between them.
fn crosses(
    bins: &Bins,
    values: &[f64],
    errors: Option<&[f64]>,
    shows: impl Fn(usize) -> bool,
) -> Vec<[f64; 2]> {
    const GAP: [f64; 2] = [f64::NAN; 2];
    let cross = |(bin, (range, value)): (usize, (Range<usize>, &f64))| {
        let (x, half, scale) = (middle(&range), range.len() as f64 / 2.0, to_dl(bins, range));
        let (y, error) = (scale * value, scale * errors.map_or(0.0, |errors| errors[bin]));
        // The bar passes through its middle, since a logarithmic axis may lack its lower end.
        [[x - half, y], [x + half, y], GAP, [x, y - error], [x, y], [x, y + error], GAP]
    };
    bins.ranges()
        .zip(values)
        .enumerate()
        .filter(|(_, (range, _))| shows(range.start))
        .flat_map(cross)
        .collect()
}

fn middle(range: &Range<usize>) -> f64 {
    (range.start + range.end - 1) as f64 / 2.0
}

/// What takes a bin's value to the mean of D_l, if C_l is flat in it.
fn to_dl(bins: &Bins, range: Range<usize>) -> f64 {
    let count = range.len() as f64;
    if bins.holds_dl() { 1.0 } else { range.map(dl_factor).sum::<f64>() / count }
}
