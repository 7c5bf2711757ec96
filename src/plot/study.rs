//! The figures of the accuracy study.

use super::axis::Axis;
use super::chart::{Chart, SERIES_COLOURS, Series, Style, bracketed, panels};
use super::layout::{tiled, under_title};
use super::map::sheet_of;
use super::palette::Palette;
use super::picture::Picture;
use super::projection::View;
use super::scale::{Limits, Scale, extent};
use crate::ops::accuracy::{Pixelization, Study, Trial};
use crate::{Alm, Fields, Map, Method, Result, memory};

const COEFFICIENTS: [&str; 3] = ["T", "E", "B"];
const MAPS: [&str; 3] = ["T", "Q", "U"];
const MAP_SIZE: [usize; 2] = [300, 150];
const DOTS_PANEL: [usize; 2] = [330, 220];
const LINES_PANEL: [usize; 2] = [340, 340];
/// The share of a map of errors that lies within its colour limits.
const UNSATURATED: f64 = 0.995;
/// About how many coefficients with m > 0 get a dot.
const DOTS: usize = 2500;
/// Beyond this many points, a line shows the root mean square of neighbours.
const LINE_POINTS: usize = 150;

/// The maps of the errors: a row for each trial, a column for each field.
pub fn draw_error_maps(study: &Study, unit: &str) -> Result<Picture> {
    let mut pictures = Vec::new();
    for trial in &study.trials {
        for (field, map) in trial.error_maps.as_ref().named(MAPS) {
            let title = format!("{}: Δ{field}{}", name(trial), bracketed(unit));
            pictures.push(under_title(error_map(map)?, &title, 13.0)?);
        }
    }
    entitled(tiled(pictures, study.sky.iter().count())?, "Maps of the errors", study)
}

fn error_map(map: &Map) -> Result<Picture> {
    let sheet = sheet_of(map.grid(), &View::Mollweide.projections(MAP_SIZE)?, MAP_SIZE)?;
    let value = |pixel: usize| map.values()[pixel];
    // A few polar pixels would otherwise take the whole palette.
    let mut sizes: Vec<f64> = sheet.shown().map(|pixel| value(pixel).abs()).collect();
    let rank = (UNSATURATED * sizes.len() as f64) as usize;
    let end = *sizes.select_nth_unstable_by(rank, f64::total_cmp).1;
    let scale = Scale::new(Limits::Symmetric, Palette::BlueRed, [end].into_iter())?;
    sheet.paint(&scale, "", value)
}

/// The relative error of each real and imaginary part against its size.
pub fn draw_errors_by_amplitude(study: &Study, unit: &str) -> Result<Picture> {
    let mut charts = Vec::new();
    for trial in &study.trials {
        for ((field, sent), errors) in
            study.sky.as_ref().named(COEFFICIENTS).zip(trial.difference.iter())
        {
            charts.push(Chart {
                title: format!("{}: {field}", name(trial)),
                x: Axis::logarithmic(format!("size of the part{}", bracketed(unit))),
                y: Axis::logarithmic("relative error"),
                series: dots(sent, errors).into(),
            });
        }
    }
    let columns = study.sky.iter().count();
    for column in 0..columns {
        let series = charts[column..].iter().step_by(columns).flat_map(|chart| &chart.series);
        let ends = extent(series.flat_map(|series| &series.points).map(|point| point[1]));
        charts[column..].iter_mut().step_by(columns).for_each(|chart| chart.y.ends = ends);
    }
    entitled(panels(&charts, columns, DOTS_PANEL)?, "Relative error against amplitude", study)
}

fn dots(sent: &Alm, errors: &Alm) -> [Series; 3] {
    let lmax = sent.lmax();
    let stride = sent.values().len().div_ceil(DOTS);
    let others = || (1..=lmax).flat_map(|l| (1..=l).map(move |m| (l, m))).step_by(stride);
    let real = |mode| [sent[mode].re, errors[mode].re];
    let imaginary = |mode| [sent[mode].im, errors[mode].im];
    let series = |name: &str, colour: usize, parts: Vec<[f64; 2]>| Series {
        name: name.into(),
        colour: SERIES_COLOURS[colour],
        style: Style::Dots,
        points: parts
            .into_iter()
            .filter(|&[part, error]| part != 0.0 && error != 0.0)
            .map(|[part, error]| [part.abs(), (error / part).abs()])
            .collect(),
    };
    [
        series("real parts", 6, others().map(real).collect()),
        series("imaginary parts", 1, others().map(imaginary).collect()),
        series(
            "m = 0",
            5,
            (0..=lmax).step_by(lmax.div_ceil(DOTS / 8)).map(|l| real((l, 0))).collect(),
        ),
    ]
}

/// |ΔC_l / C_l| against l.
pub fn draw_errors_of_spectra(study: &Study) -> Result<Picture> {
    let axes = [Axis::linear("multipole ℓ"), Axis::logarithmic("|ΔCₗ / Cₗ|")];
    let charts = lines(study, ["TT", "EE", "BB"], axes, |trial| {
        trial
            .errors
            .as_ref()
            .try_map(|errors| Ok(smoothed(&numbered(&errors.spectrum, 0.0)?, false)))
    })?;
    entitled(panels(&charts, charts.len(), LINES_PANEL)?, "Errors of the spectra", study)
}

/// The errors against m, and against the angle from the north pole.
pub fn draw_error_profiles(study: &Study, unit: &str) -> Result<Picture> {
    let size = Axis::logarithmic(format!("rms error{}", bracketed(unit)));
    let mut charts =
        lines(study, COEFFICIENTS, [Axis::logarithmic("m + 1"), size.clone()], |trial| {
            trial
                .errors
                .as_ref()
                .try_map(|errors| Ok(smoothed(&numbered(&errors.by_order, 1.0)?, true)))
        })?;
    let columns = charts.len();
    charts.extend(lines(
        study,
        MAPS,
        [Axis::logarithmic("degrees from the pole"), size],
        |trial| {
            trial.map_errors.as_ref().try_map(|errors| {
                let rings = trial.grid.rings().iter().zip(&errors.by_ring).rev();
                let mut points = memory::collect(
                    rings.map(|(ring, &rms)| [ring.theta().to_degrees(), rms]),
                    "a chart",
                )?;
                points.retain(|point| point[0] <= 90.0);
                Ok(smoothed(&points, true))
            })
        },
    )?);
    entitled(panels(&charts, columns, LINES_PANEL)?, "Where the errors lie", study)
}

/// A chart for each field, with a line for each trial.
fn lines(
    study: &Study,
    titles: [&str; 3],
    [x, y]: [Axis; 2],
    points: impl Fn(&Trial) -> Result<Fields<Vec<[f64; 2]>>>,
) -> Result<Vec<Chart>> {
    let empty = |(title, ()): (&str, ())| Chart {
        title: title.into(),
        x: x.clone(),
        y: y.clone(),
        series: Vec::new(),
    };
    let mut charts: Vec<Chart> = study.sky.shape().named(titles).map(empty).collect();
    for (trial, &colour) in study.trials.iter().zip(SERIES_COLOURS.iter().cycle()) {
        for (chart, points) in charts.iter_mut().zip(points(trial)?) {
            chart.series.push(Series { name: name(trial), colour, style: Style::Line, points });
        }
    }
    Ok(charts)
}

fn numbered(values: &[f64], first: f64) -> Result<Vec<[f64; 2]>> {
    let points = values.iter().enumerate().map(|(at, &value)| [first + at as f64, value]);
    let mut points = memory::collect(points, "a chart")?;
    points.retain(|point| !point[1].is_nan());
    Ok(points)
}

/// The root mean square in bins that look equally wide on a linear or a logarithmic axis.
fn smoothed(points: &[[f64; 2]], logarithmic: bool) -> Vec<[f64; 2]> {
    let stretched = |point: &[f64; 2]| if logarithmic { point[0].ln() } else { point[0] };
    let Some([low, high]) = extent(points.iter().map(stretched)) else { return Vec::new() };
    let bin =
        |point: &[f64; 2]| ((stretched(point) - low) / (high - low) * LINE_POINTS as f64) as usize;
    let mean = |alike: &[[f64; 2]], of: fn(&[f64; 2]) -> f64| {
        alike.iter().map(of).sum::<f64>() / alike.len() as f64
    };
    let bins = points.chunk_by(|a, b| bin(a) == bin(b));
    bins.map(|alike| [mean(alike, |point| point[0]), mean(alike, |point| point[1].powi(2)).sqrt()])
        .collect()
}

fn name(trial: &Trial) -> String {
    match (trial.pixelization, trial.method) {
        (Pixelization::Healpix, Method::Steps(count)) => format!("HEALPix, {count} iterations"),
        (grid, Method::Exact) => format!("{grid}, exact"),
        (grid, Method::Steps(_)) => format!("{grid}, one pass"),
    }
}

fn entitled(picture: Picture, title: &str, study: &Study) -> Result<Picture> {
    under_title(picture, &format!("{title}, lmax {}, nside {}", study.lmax, study.nside), 16.0)
}
