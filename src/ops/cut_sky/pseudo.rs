//! The spectra between the fields of one masked sky or two.

use crate::{Result, SpectrumKind};

/// A field of one of the two maps: 0, 1, 2 for T, E, B of the first, and 3, 4, 5 of the second.
pub(super) type Leg = usize;

pub(super) const T: usize = 0;
pub(super) const E: usize = 1;
pub(super) const B: usize = 2;

/// A field of the first map and one of the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pair(pub usize, pub usize);

impl Pair {
    /// In the order of [`SpectrumKind::ALL`].
    pub const REPORTED: [Self; 6] =
        [Self(T, T), Self(E, E), Self(B, B), Self(T, E), Self(T, B), Self(E, B)];

    pub fn of_legs(a: Leg, b: Leg) -> Self {
        Self(a % 3, b % 3)
    }

    pub fn legs(self) -> [Leg; 2] {
        [self.0, 3 + self.1]
    }

    /// The spectrum that a sky has for this pair.
    pub fn kind(self) -> SpectrumKind {
        use SpectrumKind::{BB, EB, EE, TB, TE, TT};
        [[TT, TE, TB], [TE, EE, EB], [TB, EB, BB]][self.0][self.1]
    }

    /// BE is solved for along with EB, but is not one of the six results.
    pub fn is_reported(self) -> bool {
        self.0 <= self.1
    }
}

/// A pseudo-spectrum for any two legs, as far as the maps have them.
pub(super) struct Pseudo {
    /// 1 if the second map is the first.
    pub sides: usize,
    /// A lower triangle.
    spectra: Vec<Option<Vec<f64>>>,
}

impl Pseudo {
    /// `each` gets its legs in ascending order.
    pub fn new(sides: usize, each: impl Fn(Leg, Leg) -> Result<Option<Vec<f64>>>) -> Result<Self> {
        let legs = (0..3 * sides).flat_map(|b| (0..=b).map(move |a| (a, b)));
        Ok(Self { sides, spectra: legs.map(|(a, b)| each(a, b)).collect::<Result<_>>()? })
    }

    pub fn get(&self, legs: [Leg; 2]) -> Option<&[f64]> {
        let [a, b] = legs.map(|leg| leg % (3 * self.sides));
        self.spectra[a.max(b) * (a.max(b) + 1) / 2 + a.min(b)].as_deref()
    }

    pub fn has(&self, pairs: &[Pair]) -> bool {
        pairs.iter().all(|pair| self.get(pair.legs()).is_some())
    }
}
