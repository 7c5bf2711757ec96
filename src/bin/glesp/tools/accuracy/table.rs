//! The study's table.

use crate::cli::Context;
use glesp::Method;
use glesp::ops::accuracy::{FieldErrors, MapErrors, Study, Trial};
use std::io::{self, Write};

const LEGEND: &str = "\
# steps: iterations after the first pass, or the exact analysis
# abs: rms error of the real and imaginary parts, in the unit of the coefficients
# rel: median of |error / part|; rel_max: the greatest of these; dCl/Cl: the greatest over l
# m=0, m=2, poles: share of the squared error in these m, and (in T, Q, U) in the polar 1% of the sky
# to_map, to_alm: CPU seconds for all fields together, summed over the threads";

const MEASURES: [&str; 6] = ["abs_re", "abs_im", "rel_re", "rel_im", "rel_max", "dCl/Cl"];
const SHARES_AND_TIMES: [&str; 5] = ["m=0", "m=2", "poles", "to_map", "to_alm"];

pub fn write_legend(output: &mut dyn Write) -> io::Result<()> {
    writeln!(output, "{LEGEND}")
}

pub fn write(output: &mut dyn Write, context: &Context, study: &Study) -> io::Result<()> {
    writeln!(output, "#")?;
    for alike in study.trials.chunk_by(|a, b| a.pixelization == b.pixelization) {
        writeln!(output, "# {}: {} pixels", alike[0].grid, alike[0].grid.npix())?;
    }
    write!(output, "# lmax grid    steps field")?;
    MEASURES.iter().chain(&SHARES_AND_TIMES).try_for_each(|name| write!(output, " {name:>8}"))?;
    writeln!(output)?;
    for trial in &study.trials {
        let fields = trial.errors.as_ref().named(["T", "E", "B"]).zip(trial.map_errors.iter());
        for ((field, errors), in_map) in fields {
            let steps = match trial.method {
                Method::Steps(count) => count.to_string(),
                Method::Exact => "exact".into(),
            };
            write!(output, "{:6} {:7} {steps:5} {field:5}", study.lmax, trial.pixelization)?;
            write_numbers(output, context, trial, errors, in_map)?;
        }
    }
    Ok(())
}

fn write_numbers(
    output: &mut dyn Write,
    context: &Context,
    trial: &Trial,
    errors: &FieldErrors,
    in_map: &MapErrors,
) -> io::Result<()> {
    let FieldErrors { real, imaginary, .. } = errors;
    let worst = real.worst_relative.max(imaginary.worst_relative);
    let absolute = [real.absolute, imaginary.absolute];
    let relative = [real.relative, imaginary.relative, worst, errors.worst_in_spectrum()];
    let shares = [errors.share_of_order(0), errors.share_of_order(2), in_map.polar_share];
    let times = [trial.synthesis_seconds, trial.analysis_seconds];
    let mut cells = |values: &[f64], short: fn(f64) -> String| {
        values.iter().try_for_each(|&value| match context.double() {
            true => write!(output, " {}", context.digits(value)),
            false => write!(output, " {:>8}", short(value)),
        })
    };
    cells(&absolute, |value| format!("{value:.1e}"))?;
    cells(&relative, |value| format!("{value:.1e}"))?;
    cells(&shares, |value| format!("{value:.3}"))?;
    cells(&times, |value| format!("{value:.5}"))?;
    writeln!(output)
}
