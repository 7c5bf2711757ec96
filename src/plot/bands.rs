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
pub fn draw_band_powers(
    bins: &Bins,
    powers: &BandPowers,
    errors: Option<&BandPowers>,
    model: Option<BandModel>,
    options: &SpectraOptions,
) -> Result<Picture> {
    let panel = |(kind, values): (SpectrumKind, &[f64])| -> Chart {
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
        chart.series.push(Series {
            name: name("measured".into()),
            colour: SERIES_COLOURS[0],
            style: Style::Line,
            points: crosses(bins, values, errors.and_then(|errors| errors.get(kind))),
        });
        chart
    };
    let charts: Vec<Chart> = powers.iter().map(panel).collect();
    if charts.is_empty() {
        return Err(Error::argument("there is no band power to draw"));
    }
    arrange(&charts, options)
}

/// The strokes of each cross, with gaps between them.
fn crosses(bins: &Bins, values: &[f64], errors: Option<&[f64]>) -> Vec<[f64; 2]> {
    const GAP: [f64; 2] = [f64::NAN; 2];
    let cross = |(bin, (range, value)): (usize, (Range<usize>, &f64))| {
        let (x, half, scale) = (middle(&range), range.len() as f64 / 2.0, to_dl(bins, range));
        let (y, error) = (scale * value, scale * errors.map_or(0.0, |errors| errors[bin]));
        // The bar passes through its middle, since a logarithmic axis may lack its lower end.
        [[x - half, y], [x + half, y], GAP, [x, y - error], [x, y], [x, y + error], GAP]
    };
    bins.ranges().zip(values).enumerate().flat_map(cross).collect()
}

fn middle(range: &Range<usize>) -> f64 {
    (range.start + range.end - 1) as f64 / 2.0
}

/// What takes a bin's value to the mean of D_l, if C_l is flat in it.
fn to_dl(bins: &Bins, range: Range<usize>) -> f64 {
    let count = range.len() as f64;
    if bins.holds_dl() { 1.0 } else { range.map(dl_factor).sum::<f64>() / count }
}
