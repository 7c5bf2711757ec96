//! Charts of power spectra.

use super::axis::Axis;
use super::chart::{Chart, SERIES_COLOURS, Series, Style, bracketed, panels};
use super::layout::under_title;
use super::picture::Picture;
use crate::ops::harmonic::spectra::dl_factor;
use crate::{Error, Result, Spectra, SpectrumKind};

const PANEL: [usize; 2] = [500, 300];
const ONLY_PANEL: [usize; 2] = [800, 460];

/// How spectra are drawn.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SpectraOptions {
    /// Written above the charts, unless it is empty.
    pub title: String,
    /// The unit of C_l, if it is known.
    pub unit: String,
    /// The least multipole shown. The monopole never is: its D_l is zero.
    pub lmin: usize,
    /// Whether l, and the spectra TT, EE and BB, have logarithmic axes.
    pub logarithmic: bool,
    /// The spectra that get a panel, in this order. If it is empty, those that there are do.
    pub panels: Vec<SpectrumKind>,
}

impl SpectraOptions {
    /// Sets the panels from a list such as `TT,EE`.
    pub fn choose_panels(&mut self, list: &str) -> Result<()> {
        let named = |name: &str| {
            let is_named = |kind: &SpectrumKind| format!("{kind:?}").eq_ignore_ascii_case(name);
            let refusal = || {
                Error::argument(format!("the panel {name:?} is none of TT, EE, BB, TE, TB and EB"))
            };
            SpectrumKind::ALL.into_iter().find(is_named).ok_or_else(refusal)
        };
        self.panels = list
            .split([',', ' '])
            .filter(|name| !name.is_empty())
            .map(named)
            .collect::<Result<_>>()?;
        Ok(())
    }

    /// The chosen panels, which must be among those that are `known`, or else the `usual` ones.
    pub(super) fn chosen(
        &self,
        known: impl Fn(SpectrumKind) -> bool,
        usual: impl Iterator<Item = SpectrumKind>,
    ) -> Result<Vec<SpectrumKind>> {
        match self.panels.iter().find(|&&kind| !known(kind)) {
            Some(kind) => Err(Error::argument(format!("there is no {kind:?} to draw"))),
            None if self.panels.is_empty() => Ok(usual.collect()),
            None => Ok(self.panels.clone()),
        }
    }
}

/// Draws D_l = l(l+1) C_l / 2π, with a panel for each kind of spectrum that the first table has
/// and that is not zero throughout. Further tables, such as a theory, are drawn over it, and then
/// a legend gives their names.
pub fn draw_spectra(tables: &[(&str, &Spectra)], options: &SpectraOptions) -> Result<Picture> {
    let first = tables.first().map(|(_, spectra)| spectra);
    let known: Vec<_> = first.iter().flat_map(|spectra| spectra.iter()).collect();
    let Some(&(first_kind, first_values)) = known.first() else {
        return Err(Error::argument("there is no spectrum to draw"));
    };
    let lmax = first_values.len() - 1;
    let filled = known.iter().filter(|(_, values)| values.iter().any(|&value| value != 0.0));
    let is_known = |kind| known.iter().any(|&(own, _)| own == kind);
    let kinds = options.chosen(is_known, filled.map(|&(kind, _)| kind))?;
    let mut charts: Vec<Chart> =
        kinds.into_iter().map(|kind| chart(kind, lmax, tables, options)).collect();
    if charts.is_empty() {
        charts.push(chart(first_kind, lmax, tables, options));
    }
    arrange(&charts, options)
}

/// The charts as panels, under the title.
pub(super) fn arrange(charts: &[Chart], options: &SpectraOptions) -> Result<Picture> {
    let picture = match charts.len() {
        1 => panels(charts, 1, ONLY_PANEL),
        3 => panels(charts, 1, [ONLY_PANEL[0], PANEL[1]]),
        _ => panels(charts, 2, PANEL),
    }?;
    if options.title.is_empty() { Ok(picture) } else { under_title(picture, &options.title, 16.0) }
}

pub(super) fn chart(
    kind: SpectrumKind,
    lmax: usize,
    tables: &[(&str, &Spectra)],
    options: &SpectraOptions,
) -> Chart {
    let series = tables.iter().enumerate().filter_map(|(number, (name, spectra))| {
        let point = |(l, value): (usize, &f64)| [l as f64, dl_factor(l) * value];
        let values = spectra.get(kind)?.iter().enumerate().take(lmax + 1).skip(options.lmin.max(1));
        Some(Series {
            name: if tables.len() > 1 { name.to_string() } else { String::new() },
            colour: SERIES_COLOURS[number % SERIES_COLOURS.len()],
            style: Style::Line,
            // Tables hold zeros below their first multipole.
            points: values.skip_while(|&(l, &value)| l < 2 && value == 0.0).map(point).collect(),
        })
    });
    let is_power = matches!(kind, SpectrumKind::TT | SpectrumKind::EE | SpectrumKind::BB);
    Chart {
        title: format!("{kind:?}"),
        x: Axis { logarithmic: options.logarithmic, ..Axis::linear("multipole ℓ") },
        y: Axis {
            logarithmic: options.logarithmic && is_power,
            ..Axis::linear(format!("ℓ(ℓ+1) Cₗ / 2π{}", bracketed(&options.unit)))
        },
        series: series.collect(),
    }
}
