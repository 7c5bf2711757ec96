//! polcl's tables and plot.

use crate::cli::{CommandLine, Context};
use crate::steps::output::{self, Format, check_name};
use glesp::io::one_line;
use glesp::ops::cut_sky::{BandPowers, Bins, Covariance, Estimator};
use glesp::plot::{BandModel, SpectraOptions, draw_band_powers};
use glesp::{Result, Spectra, SpectrumKind};
use std::path::{Path, PathBuf};

/// The results that the flags ask for.
pub struct Results {
    table: Option<PathBuf>,
    prints_errors: bool,
    windows: Option<PathBuf>,
    plot: Option<PathBuf>,
    covariance: Option<PathBuf>,
    title: Option<String>,
    look: SpectraOptions,
}

/// What a run has found.
pub struct Found<'a> {
    pub estimator: &'a Estimator,
    pub powers: BandPowers,
    pub errors: Option<BandPowers>,
    pub covariance: Option<Covariance>,
    /// The maps' names.
    pub name: String,
    /// The unit of the spectra.
    pub unit: Option<String>,
    pub model: Option<(String, Spectra)>,
}

impl Results {
    pub fn parse(line: &CommandLine) -> Result<Self> {
        line.check_outputs(&["-o", "-windows", "-cov", "-plot"])?;
        line.only_with(&["-log", "-title", "-panels"], &["-plot"])?;
        line.only_with(&["-model"], &["-plot", "-cov", "-sims"])?;
        let mut look = SpectraOptions::default();
        (look.lmin, look.logarithmic) = (2, line.has("-log"));
        look.choose_panels(line.text("-panels").unwrap_or(""))
            .map_err(|error| error.about("-panels"))?;
        Ok(Self {
            table: line.path("-o"),
            prints_errors: line.has("-errors")
                || line.has("-sims") && !line.has_any(&["-cov", "-plot"]),
            windows: line.path("-windows"),
            plot: line.path("-plot"),
            title: line.text("-title").map(str::to_owned),
            covariance: line.path("-cov"),
            look,
        })
    }

    pub fn deliver(&self, found: &Found, context: &Context) -> Result<()> {
        if let Some(path) = &self.windows {
            write_windows(path, found, context)?;
        }
        if let Some((path, covariance)) = self.covariance.as_ref().zip(found.covariance.as_ref()) {
            write_covariance(path, covariance, found)?;
        }
        if let Some(path) = &self.plot {
            self.draw(path, found)?;
        }
        self.write_rows(found, context)
    }

    /// There are always six spectra, so that a column means the same in every run.
    fn write_rows(&self, found: &Found, context: &Context) -> Result<()> {
        let bins = found.estimator.bins();
        let errors = found.errors.as_ref().filter(|_| self.prints_errors);
        let tables = || [("", &found.powers)].into_iter().chain(errors.map(|e| ("sigma_", e)));
        output::text(self.table.as_deref(), |output| {
            if self.table.is_some() {
                let unit = found
                    .unit
                    .as_ref()
                    .map(|unit| format!(" in {}", one_line(unit)))
                    .unwrap_or_default();
                writeln!(
                    output,
                    "# Means of {} over bins{unit}, corrected for the mask",
                    form(bins)
                )?;
                found.powers.marks().iter().try_for_each(|mark| writeln!(output, "# {mark}"))?;
                write!(output, "# l_low l_high")?;
                for (prefix, _) in tables() {
                    SpectrumKind::ALL
                        .iter()
                        .try_for_each(|kind| write!(output, " {prefix}{kind:?}"))?;
                }
                writeln!(output)?;
            }
            for (bin, range) in bins.ranges().enumerate() {
                write!(output, "{} {}", range.start, range.end - 1)?;
                for column in tables().flat_map(|(_, table)| {
                    SpectrumKind::ALL.map(|k| found.powers.get(k).and(table.get(k)))
                }) {
                    write!(
                        output,
                        " {}",
                        context.digits(column.map_or(0.0, |values| values[bin]))
                    )?;
                }
                writeln!(output)?;
            }
            Ok(())
        })
    }

    fn draw(&self, path: &Path, found: &Found) -> Result<()> {
        let mut options = self.look.clone();
        options.title = self.title.clone().unwrap_or_else(|| found.name.clone());
        options.unit = found.unit.clone().unwrap_or_default();
        let expected = found.model.as_ref().map(|(_, model)| found.estimator.expected(model));
        let expected = expected.transpose()?;
        let model = found.model.as_ref().zip(expected.as_ref());
        let model = model.map(|((name, spectra), expected)| BandModel { name, spectra, expected });
        check_name(path, Format::Picture);
        let bins = found.estimator.bins();
        draw_band_powers(bins, &found.powers, found.errors.as_ref(), model, &options)?.save(path)
    }
}

fn form(bins: &Bins) -> &'static str {
    if bins.holds_dl() { "l(l+1) C_l / 2 pi" } else { "C_l" }
}

/// With all digits, since a covariance that is rounded may have no inverse.
fn write_covariance(path: &Path, covariance: &Covariance, found: &Found) -> Result<()> {
    let bins = found.estimator.bins();
    let is_known =
        |place: usize| found.powers.get(SpectrumKind::ALL[place / bins.count()]).is_some();
    output::text(Some(path), |output| {
        writeln!(output, "# The covariance of the means of {} over bins", form(bins))?;
        writeln!(output, "# Rows and columns: {} bins each of TT EE BB TE TB EB", bins.count())?;
        for (i, row) in covariance.rows().enumerate() {
            for (j, value) in row.iter().enumerate() {
                let value = if is_known(i) && is_known(j) { *value } else { 0.0 };
                write!(output, "{}{value:e}", if j == 0 { "" } else { " " })?;
            }
            writeln!(output)?;
        }
        Ok(())
    })
}

fn write_windows(path: &Path, found: &Found, context: &Context) -> Result<()> {
    use SpectrumKind::{BB, EE};
    let (bins, width) = (found.estimator.bins(), found.estimator.lmax() + 1);
    let pairs = SpectrumKind::ALL.map(|kind| (kind, kind)).into_iter().chain([(EE, BB), (BB, EE)]);
    let of_pair = |(to, from)| found.powers.get(to).map(|_| found.estimator.windows(to, from));
    let columns = pairs.map(|pair| of_pair(pair).transpose()).collect::<Result<Vec<_>>>()?;
    output::text(Some(path), |output| {
        writeln!(output, "# What C_l adds to the mean of {} over each bin", form(bins))?;
        writeln!(output, "# l_low l_high l TT EE BB TE TB EB EE_from_BB BB_from_EE")?;
        for (bin, range) in bins.ranges().enumerate() {
            for l in 0..width {
                write!(output, "{} {} {l}", range.start, range.end - 1)?;
                for column in &columns {
                    let window = column.as_ref().map_or(0.0, |windows| windows[bin * width + l]);
                    write!(output, " {}", context.digits(window))?;
                }
                writeln!(output)?;
            }
        }
        Ok(())
    })
}
