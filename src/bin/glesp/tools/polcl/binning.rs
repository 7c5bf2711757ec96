//! The bins that the flags ask for.

use crate::cli::{CommandLine, Context};
use glesp::io::TextTable;
use glesp::ops::cut_sky::Bins;
use glesp::ops::harmonic::regrid::usual_lmax;
use glesp::{Error, Grid, Result, notes};
use std::path::{Path, PathBuf};

const USUAL_COUNT: usize = 50;
/// What people call the first and the last multipole of a bin, without marks between the words.
const LOW_NAMES: &str = "llow llo lmin lstart lfirst elllow elllo ellmin ellini low lo min start";
const HIGH_NAMES: &str = "lhigh lhi lmax lend llast ellhigh ellhi ellmax ellend high hi max end";

pub struct Binning {
    width: Option<usize>,
    edges: Option<PathBuf>,
    lmax: Option<usize>,
    of_dl: bool,
}

impl Binning {
    pub fn parse(line: &CommandLine) -> Result<Self> {
        line.at_most_one_of(&["-bin", "-edges"])?;
        let (width, edges) = (line.count("-bin"), line.path("-edges"));
        Ok(Self { width, edges, lmax: line.count("-lmax"), of_dl: line.has("-dl") })
    }

    /// lmax and the bins.
    pub fn on(&self, grid: &Grid, context: &Context) -> Result<(usize, Bins)> {
        let lmax = self.lmax.unwrap_or(usual_lmax(grid));
        let bins = match (&self.edges, self.width) {
            (Some(path), _) => {
                let listed = read(path).map_err(|error| error.about("-edges"))?;
                // A list may take lmax as far as the grid holds.
                let fits = self.lmax.is_none() && listed.lmax() <= grid.band_limit();
                if fits { listed } else { within(listed, lmax, context)? }
            }
            (None, Some(width)) => Bins::of_width(width, lmax)?,
            (None, None) => {
                let width = lmax.div_ceil(USUAL_COUNT).max(1);
                context.note(format_args!("the bins are {width} wide; -bin sets that"));
                Bins::of_width(width, lmax)?
            }
        };
        let lmax = self.lmax.unwrap_or(lmax.max(bins.lmax()));
        Ok((lmax, if self.of_dl { bins.of_dl() } else { bins }))
    }
}

/// An experiment has one list of bins for maps of any resolution.
fn within(bins: Bins, lmax: usize, context: &Context) -> Result<Bins> {
    let kept = bins.edges().partition_point(|&edge| edge <= lmax.saturating_add(1));
    if kept < 2 {
        let end = bins.edges()[1] - 1;
        return Err(Error::argument(format!(
            "-edges: the first bin ends at l = {end}, beyond lmax {lmax}"
        )));
    }
    if let dropped @ 1.. = bins.edges().len() - kept {
        context.note(format_args!("{dropped} bin(s) end beyond lmax {lmax}, and are left out"));
    }
    Bins::from_edges(&bins.edges()[..kept])
}

/// The bins of a file, or of a list that stands for one.
fn read(path: &Path) -> Result<Bins> {
    let is_list = |text: &&str| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b',');
    let table = match path.to_str().filter(is_list).filter(|_| !path.exists()) {
        Some(list) => TextTable::parse(list.replace(',', " ").as_bytes())?,
        None => TextTable::read(path)?,
    };
    let bins = edges_of(&table).and_then(|edges| Bins::from_edges(&from_two(edges)));
    bins.map_err(|error| error.about(path.display()))
}

fn edges_of(table: &TextTable) -> Result<Vec<usize>> {
    let named = |known: &str| {
        table.names().iter().position(|name| {
            let letters = name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
            known.split(' ').any(|known| known == letters)
        })
    };
    let is_one_list = table.width() == 1 || table.rows().count() == 1;
    let pair = named(LOW_NAMES).zip(named(HIGH_NAMES)).or((!is_one_list).then_some((0, 1)));
    if let (None, Some(lone)) = (pair, named(LOW_NAMES).or(named(HIGH_NAMES))) {
        let name = &table.names()[lone];
        notes::record(format_args!(
            "the column {name} stands alone, and is read as a list of edges"
        ));
    }
    let columns = pair.map_or_else(|| Vec::from_iter(0..table.width()), |(a, b)| vec![a, b]);
    let mut values = Vec::new();
    table.for_each_even_row(|row| {
        for &column in &columns {
            let l = row.finite(column)?;
            if l < 0.0 || l.fract() != 0.0 {
                return Err(
                    row.error(format_args!("{l} is not a multipole: edges are whole numbers"))
                );
            }
            values.push(l as usize);
        }
        Ok(())
    })?;
    if pair.is_some() { join(&values) } else { Ok(values) }
}

/// Edges from the two ends of each bin. The upper end belongs to the bin, unless the next bin
/// starts there.
fn join(ends: &[usize]) -> Result<Vec<usize>> {
    let step = usize::from(ends.get(2) != ends.get(1));
    if let Some(pair) =
        ends[1..].chunks_exact(2).find(|pair| pair[0].saturating_add(step) != pair[1])
    {
        return Err(Error::format(format!(
            "a bin ends at {}, but the next starts at {}: bins must follow one another without \
             gaps or overlaps",
            pair[0], pair[1]
        )));
    }
    let last = ends[ends.len() - 1].saturating_add(step);
    Ok(ends.iter().step_by(2).copied().chain([last]).collect())
}

/// Lists often start at 0, but polarization starts at l = 2.
fn from_two(mut edges: Vec<usize>) -> Vec<usize> {
    if edges.is_sorted() && edges[0] < 2 {
        notes::record("the bins start at l = 2, not below");
        edges.retain(|&edge| edge > 2);
        edges.insert(0, 2);
    }
    edges
}
