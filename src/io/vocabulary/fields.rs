//! The names of the columns and extensions of maps and coefficients.

use super::words::{has_word, is_among, is_uncertainty, plain_name, squeezed, words};

/// What one map or one set of coefficients is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Field {
    T,
    Q,
    U,
    E,
    B,
}

impl Field {
    pub(in crate::io) const OF_MAPS: [Self; 3] = [Self::T, Self::Q, Self::U];
    pub(in crate::io) const OF_COEFFICIENTS: [Self; 3] = [Self::T, Self::E, Self::B];

    /// The field of a name that leaves no doubt: `U`, `Stokes U` and `Q_ML_FULL`, but not `U_MIN`.
    pub(in crate::io) fn from_name(name: &str) -> Option<Self> {
        FieldName::parse(name).filter(FieldName::is_sure).map(|name| name.field)
    }

    /// The field in the name of an extension of coefficients, such as HEALPix's
    /// `SIMULATED a_lms (GRAD / ELECTRIC component)`.
    pub(in crate::io) fn from_title(title: &str) -> Option<Self> {
        let lists = ["temperature", "grad gradient electric", "curl magnetic"];
        let mut fields = Self::OF_COEFFICIENTS.into_iter().zip(lists);
        let described = fields.find(|(_, list)| has_word(title, list)).map(|(field, _)| field);
        described.or_else(|| Self::from_name(title))
    }

    fn of_word(word: &str) -> Option<Self> {
        let lists = ["t i temperature temp intensity", "q", "u", "e", "b"];
        let fields = [Self::T, Self::Q, Self::U, Self::E, Self::B];
        fields.into_iter().zip(lists).find(|(_, list)| is_among(word, list)).map(|(field, _)| field)
    }
}

/// Words that say no more than that a column is a field. They may be joined to it: `QSTOKES`.
const FILLERS: &str = "stokes polarisation polarization polar pol map mode modes alm alms signal";

/// The suffixes of Planck's and WMAP's products: estimates, splits of the data, and components.
const SUFFIXES: &str = "ml mean full hm hr yr year half halfmission ring survey odd even oe inp \
    inpainted ghz cmb dust sync synch synchrotron nosz smoothed sky k uk mk kcmb rj ka v w";

/// A name that has one field among its words, in any place.
pub struct FieldName {
    pub field: Field,
    /// The other words, sorted. Columns that belong together have the same.
    pub suffixes: Vec<String>,
    /// Whether the word is a letter, as in `I_ML`. `TEMP_ML` is the temperature of dust.
    pub is_letter: bool,
}

impl FieldName {
    pub fn parse(name: &str) -> Option<Self> {
        if is_auxiliary(name) {
            return None;
        }
        let words = words(&plain_name(name));
        let mut suffixes: Vec<_> = words.iter().flat_map(|word| parts_of(word)).collect();
        suffixes.retain(|word| !word.is_empty() && !is_among(word, FILLERS));
        let is_field = |word: &&str| Field::of_word(word).is_some();
        let word = suffixes.remove(suffixes.iter().position(is_field)?);
        let field = Field::of_word(word)?;
        if suffixes.iter().any(|other| Field::of_word(other).is_some_and(|other| other != field)) {
            return None;
        }
        suffixes.retain(|word| !is_field(word));
        suffixes.sort_unstable();
        let suffixes = suffixes.into_iter().map(str::to_owned).collect();
        Some(Self { field, suffixes, is_letter: word.len() == 1 })
    }

    pub fn is_sure(&self) -> bool {
        let is_usual = |word: &String| word.parse::<u32>().is_ok() || has_word(word, SUFFIXES);
        self.suffixes.iter().all(is_usual)
    }
}

/// `qstokes`, `stokesq` and `q353` as the field's word and the rest.
fn parts_of(word: &str) -> [&str; 2] {
    let unfilled = FILLERS
        .split(' ')
        .flat_map(|filler| [word.strip_suffix(filler), word.strip_prefix(filler)])
        .flatten();
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
    match unfilled.into_iter().find(|rest| Field::of_word(rest).is_some()) {
        Some(field) => [field, ""],
        None if Field::of_word(stem).is_some() => [stem, &word[stem.len()..]],
        None => [word, ""],
    }
}

/// Whether a column tells about the sky's values, or their place, and is not one of them.
pub fn is_auxiliary(name: &str) -> bool {
    let whole = squeezed(name);
    is_uncertainty(name)
        || is_mask(name)
        || is_position(name)
        || ["hit", "nobs", "weight", "chisq", "chi2"].iter().any(|part| whole.contains(part))
        || has_word(name, "flag flags wt ii iq iu qq qu uu")
}

/// Whether a column is the same in both conventions of U. A covariance of U with I or Q is not.
pub fn is_unsigned(name: &str) -> bool {
    is_auxiliary(name) && !has_word(name, "iu qu tu ui uq ut")
}

pub fn is_mask(name: &str) -> bool {
    let name = squeezed(name);
    name.contains("mask") && !name.contains("masked")
}

/// Whether the name of a mask says that it is for Q or for U: `PMASK`, `MASK_POL`, `Q_MASK`.
pub fn masks_field(name: &str, field: Field) -> bool {
    let rest = squeezed(name).replace("mask", "");
    is_among(&rest, "p pol polar polarization polarisation qu")
        || Field::from_name(&rest) == Some(field)
}

fn is_position(name: &str) -> bool {
    is_among(&squeezed(&plain_name(name)), "theta glon glat lon lat ra dec")
}

/// Whether a column of integers with this name holds the pixel numbers of a partial sky.
pub fn is_pixel_number(name: &str) -> bool {
    let names = "pixel pixels pix ipix ipixel pixnum pixelnumber pixid pixelid pixindex \
        pixelindex hpx hpxpix hpix hpxindex healpix healpixid healpixindex";
    is_among(&squeezed(name), names)
}
