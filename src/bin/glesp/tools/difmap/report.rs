//! What difmap prints: statistics, counts at a level, and histograms.

use super::flags::HISTOGRAM;
use crate::cli::flags::parse_number;
use crate::cli::{CommandLine, Context, print};
use crate::steps::output;
use crate::steps::sky::Sky;
use glesp::geometry::pixels::pixel_centre;
use glesp::ops::pixel::statistics::{Bin, count_near_level, histogram, statistics};
use glesp::{Error, Grid, Real, Result};
use std::io::{self, Write};
use std::path::PathBuf;

const DEFAULT_BINS: usize = 100;

/// The measures that are asked for.
pub struct Report {
    prints_statistics: bool,
    bins: Option<usize>,
    range: Option<(f64, f64)>,
    histogram_file: Option<PathBuf>,
    with_shares: bool,
    /// The level to count at, and the half width about it.
    level: Option<(f64, f64)>,
}

/// Their values. They are found before anything is written, since that may fail.
#[derive(Default)]
pub struct Measured {
    lines: Vec<String>,
    histograms: Vec<Vec<Bin>>,
}

impl Report {
    pub fn parse(line: &CommandLine) -> Result<Self> {
        let range = |text: &str| {
            let ends = text.split_once(',').and_then(|(a, b)| parse_number(a).zip(parse_number(b)));
            ends.ok_or_else(|| Error::argument(format!("{text:?} is not two numbers LOW,HIGH")))
        };
        let bins = line.last_of(&HISTOGRAM).map(|_| line.count("-hn").unwrap_or(DEFAULT_BINS));
        let prints_histogram = bins.is_some() && !line.has("-hf");
        if prints_histogram && line.has("-lev") {
            return Err(Error::argument("-hn with -lev needs -hf FILE"));
        }
        let prints_statistics = line.has_any(&["-st", "-lev"]) && !prints_histogram;
        Ok(Self {
            prints_statistics,
            bins,
            range: line.parsed("-hr", range)?,
            histogram_file: line.path("-hf"),
            with_shares: line.has("-hshare")
                || !["-st", "-hn", "-hf"].iter().all(|flag| line.has(flag)),
            level: line.number("-lev").map(|level| (level, line.number("-eps").unwrap_or(0.0))),
        })
    }

    pub fn measure<R: Real>(
        &self,
        sky: &Sky<R>,
        mask: Option<&[R]>,
        context: &Context,
    ) -> Result<Measured> {
        let (grid, mut measured) = (&sky.grid, Measured::default());
        if self.prints_statistics {
            // Callers split this line at blanks, and cut the comma off the first number.
            measured.lines.push(format!("nx = {}, np = {}", grid.nx(), grid.np()));
            for (field, map) in sky.fields() {
                measured.lines.push(format!("field = {field:?}"));
                measured.lines.extend(statistics_lines(grid, map, mask, self.level, context)?);
            }
        }
        if let Some(bins) = self.bins {
            let each =
                sky.slices().into_iter().map(|map| histogram(grid, map, mask, bins, self.range));
            measured.histograms = each.collect::<Result<_>>()?;
        }
        Ok(measured)
    }
}

fn statistics_lines<R: Real>(
    grid: &Grid,
    map: &[R],
    mask: Option<&[R]>,
    level: Option<(f64, f64)>,
    context: &Context,
) -> Result<Vec<String>> {
    let found = statistics(grid, map, mask)?;
    let place = |pixel| {
        let (theta, phi) = pixel_centre(grid, pixel)?;
        let degrees = [90.0 - theta.to_degrees(), phi.to_degrees()];
        Ok(if found.count == 0 { [f64::NAN; 2] } else { degrees })
    };
    let ([min_lat, min_lon], [max_lat, max_lon]) =
        (place(found.min_pixel)?, place(found.max_pixel)?);
    let values = [
        ("area", found.area),
        ("min", found.min),
        ("min_lat", min_lat),
        ("min_lon", min_lon),
        ("max", found.max),
        ("max_lat", max_lat),
        ("max_lon", max_lon),
        ("mean", found.mean),
        ("rms", found.rms),
        ("sigma", found.sigma),
        ("skewness", found.skewness),
        ("kurtosis", found.kurtosis),
    ];
    let mut lines =
        vec![format!("pixels = {}", found.count), format!("missing = {}", found.missing)];
    lines.extend(values.map(|(name, value)| format!("{name} = {}", context.digits(value))));
    if let Some((level, tolerance)) = level {
        let (count, area) = count_near_level(grid, map, mask, level, tolerance)?;
        // Callers take what stands between the last `=` and the next blank.
        lines.extend([
            format!("level_area = {}", context.digits(area)),
            format!("level_count={count}"),
        ]);
    }
    Ok(lines)
}

impl Measured {
    pub fn deliver(&self, report: &Report, context: &Context) -> Result<()> {
        let histograms =
            |output: &mut dyn Write| self.write_histograms(output, report.with_shares, context);
        output::text(report.histogram_file.as_deref(), histograms)?;
        print(|output| self.lines.iter().try_for_each(|line| writeln!(output, "{line}")))
    }

    /// For each field the bin's centre, its pixels, and perhaps its share of the area in all bins.
    fn write_histograms(
        &self,
        output: &mut dyn Write,
        with_shares: bool,
        context: &Context,
    ) -> io::Result<()> {
        let area =
            |bins: &Vec<Bin>| bins.iter().map(|bin| bin.area).sum::<f64>().max(f64::MIN_POSITIVE);
        let totals: Vec<f64> = self.histograms.iter().map(area).collect();
        for row in 0..self.histograms.first().map_or(0, Vec::len) {
            let cells = self.histograms.iter().zip(&totals).map(|(bins, total)| {
                let Bin { centre, count, area, .. } = bins[row];
                let [centre, share] = [centre, area / total].map(|value| context.digits(value));
                if with_shares {
                    format!("{centre} {count} {share}")
                } else {
                    format!("{centre} {count}")
                }
            });
            writeln!(output, "{}", cells.collect::<Vec<_>>().join(" "))?;
        }
        Ok(())
    }
}
