//! Bins that are known to be biased, and why.

use crate::SpectrumKind;
use std::fmt;
use std::ops::Range;

/// What biases a bin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bias {
    /// The map has a monopole or a dipole.
    LowMultipoles,
    /// The map has power above the last bin that is not given as noise.
    PowerAbove,
    /// The beam leaves too little of the sky.
    DeadBeam,
}

/// The bins of one spectrum that one cause biases. It is shown as a sentence that names the cure.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mark {
    /// The cause.
    pub bias: Bias,
    /// The spectrum.
    pub kind: SpectrumKind,
    /// The multipoles of each run of such bins.
    pub runs: Vec<Range<usize>>,
}

impl Mark {
    pub(super) fn of(
        bias: Bias,
        kind: SpectrumKind,
        bins: impl Iterator<Item = Range<usize>>,
    ) -> Option<Self> {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for range in bins {
            match runs.last_mut() {
                Some(last) if last.end == range.start => last.end = range.end,
                _ => runs.push(range),
            }
        }
        (!runs.is_empty()).then_some(Self { bias, kind, runs })
    }

    /// Whether the bin of this multipole is marked.
    pub fn covers(&self, l: usize) -> bool {
        self.runs.iter().any(|run| run.contains(&l))
    }
}

impl fmt::Display for Mark {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let runs: Vec<_> =
            self.runs.iter().map(|run| format!("{} to {}", run.start, run.end - 1)).collect();
        let reason = match self.bias {
            Bias::LowMultipoles => {
                "a monopole or a dipole adds over half its error; take them off first, with -rmlow 1 \
                 or remove_multipoles"
            }
            Bias::PowerAbove => {
                "power above the last bin adds over half its error; give it as noise if it is that, \
                 or else add bins up to a higher lmax and leave out the last, or taper the mask"
            }
            Bias::DeadBeam => {
                "the beam has died, and leaves less than leakage and noise; end the bins earlier, or \
                 taper the mask"
            }
        };
        write!(formatter, "{:?} is biased at l = {}: {reason}", self.kind, runs.join(", "))
    }
}
