//! What the generators know of the library: the calls of src/ffi/c, as their comments describe them.

pub use crate::expression::{Expr, Operator};

/// Everything that glesp.h declares.
pub struct Library {
    /// As "major.minor.patch".
    pub version: String,
    /// The integer codes, without those of the version.
    pub constants: Vec<Constant>,
    pub handles: Vec<Handle>,
    pub calls: Vec<Call>,
}

pub struct Constant {
    /// Such as `GLESP_ORDER_GLESP`.
    pub name: String,
    pub value: i32,
    pub text: String,
}

/// An opaque object `glesp_NAME`. The call `NAME_free` frees it.
pub struct Handle {
    /// Such as `grid`.
    pub name: String,
    pub text: String,
}

#[derive(Clone)]
pub struct Call {
    /// Without `glesp_`.
    pub name: String,
    /// The stem of its file in src/ffi/c, or in src/ffi/c/typed.
    pub module: String,
    pub audience: Audience,
    /// Whether it takes [`Number::Float`], and so has a twin that ends in `_f32`.
    pub is_typed: bool,
    /// What it does, in paragraphs.
    pub purpose: Vec<String>,
    /// In the order of C.
    pub arguments: Vec<Argument>,
    pub result: Returns,
    /// Its subroutines in Fortran 77.
    pub fortran77: Vec<Form>,
    /// Its procedure in the Fortran module, if that is not the one that the rules give.
    pub fortran: Option<Form>,
}

/// The line `For:`.
#[derive(Clone, Copy, PartialEq)]
pub enum Audience {
    /// With the key of one of [`JOBS`].
    Everyone(&'static str),
    /// C and Fortran. The other languages make such a call unasked, or have no use for it.
    Plumbing,
    /// The same, but the other languages were released with it, and keep it out of sight.
    Released,
}

/// What users come to do: a key and a title. The reference and IDL's folders are sorted by these.
pub const JOBS: [(&str, &str); 9] = [
    ("files", "Read and write files"),
    ("grids", "Make a grid, and find its pixels"),
    ("transforms", "Go from coefficients to maps, and back"),
    ("spectra", "Measure spectra"),
    ("skies", "Simulate a sky"),
    ("coefficients", "Smooth, filter and rotate coefficients"),
    ("masks", "Mask and clean a map"),
    ("maps", "Move, sample and measure a map"),
    ("pictures", "Draw pictures"),
];

/// A line such as `Fortran 77: GLBAND(lmax, alm, low, high)`.
#[derive(Clone)]
pub enum Form {
    /// Without a list, the arguments stand in the order that the rules give. `settings` are what
    /// follows `with`: a formula for each of some arguments that are not in the list.
    Generated { name: String, list: Option<Vec<String>>, settings: Vec<(String, String)> },
    /// `see ...`: the text names the routines, written by hand, that do the call's work.
    See(String),
}

#[derive(Clone, PartialEq)]
pub enum Returns {
    /// 0 or a `GLESP_ERROR_*`.
    Status,
    Nothing,
    /// A value, and what it is. Such a call cannot fail on a live handle.
    Number(Number, String),
    /// A C string that the library owns, and what it is.
    Text(String),
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Number {
    Int32,
    Int64,
    Double,
    /// `double`, and `float` in the twin.
    Float,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Direction {
    In,
    Out,
    /// An array that is changed in place, or a handle that is freed.
    InOut,
}

#[derive(Clone, PartialEq)]
pub struct Argument {
    pub name: String,
    /// Its name in glesp.h, which differs if the description says `known as`.
    pub c_name: String,
    /// A second keyword for it in Julia, IDL and Python, where the first stays for released programs.
    pub better_name: Option<String>,
    /// The output that tells how much of this one is used. With no room, a call only tells that.
    pub counted_by: Option<String>,
    /// Whether this number is a place in a map.
    pub is_pixel: bool,
    pub kind: Kind,
    pub direction: Direction,
    /// Whether it may be NULL. For members of a group of fields, see `field` instead.
    pub is_optional: bool,
    /// Whether it stays among the positional arguments although it is optional.
    pub keeps_place: bool,
    /// Whether the other languages also take several fields for it, and make a call for each.
    pub is_field_by_field: bool,
    /// Its place in a group of three neighbouring arrays: 0 for T, 1 and 2 for the polarization
    /// pair. T or the pair may be NULL. All groups of a call hold the same fields.
    pub field: Option<usize>,
    /// For a group of outputs in a call with no group of inputs: which fields there are to get,
    /// as 1 (T), 2 (the pair) or 3 (all). Without it the caller chooses.
    pub field_count: Option<Expr>,
    pub source: Source,
    pub choices: Option<Choices>,
    /// Such as `arcminutes`.
    pub unit: Option<String>,
    /// Whole sentences. The members of one line of the description share them.
    pub text: String,
}

#[derive(Clone, PartialEq)]
pub enum Kind {
    /// Passed by value if it is an input, and otherwise by address.
    Number(Number),
    /// The first extent of `shape` runs fastest. A complex value counts once. The library cannot
    /// see an array's true size, so an interface must check every input against its shape.
    Array { element: Number, meaning: Meaning, shape: Vec<Expr> },
    /// A C string to read.
    Text,
    /// Room for a C string, of as many bytes as the argument `capacity` says.
    Buffer { capacity: String },
    /// The name of a [`Handle`]. As an output it is new, and the caller must free it.
    Handle(String),
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Meaning {
    /// Complex a_lm.
    Coefficients,
    /// Other complex numbers.
    Complex,
    Map,
    /// `[nl, nspec]`: TT, EE, BB, TE, TB and EB, from l = 0.
    Spectra,
    /// A value for each l from 0.
    Multipoles,
    /// `[columns, rows]`, with the rows from the bottom.
    Image,
    /// `[columns, rows]`, stored row after row as in C.
    Matrix,
    /// Places in a map, which C counts from 0.
    Pixels,
    Values,
}

/// Where a language whose arrays know their sizes, and which allocates outputs, gets an argument.
#[derive(Clone, PartialEq)]
pub enum Source {
    /// From the caller, as a keyword if there is a default. All but input numbers are `Given(None)`.
    Given(Option<Expr>),
    /// It is the extent of an input array along an axis. That array may be the first of a group of
    /// fields, and is optional only if no other will do.
    Extent { array: String, axis: usize },
    /// It is the lmax that has as many coefficients as the first extent of an input array.
    LmaxOf { array: String },
    /// It has only one right value.
    Computed(Expr),
}

#[derive(Clone, PartialEq)]
pub enum Choices {
    /// One of the constants that start with this, such as `GLESP_ORDER_`.
    OneOf(String),
    /// A sum of constants that start with any of these.
    SumOf(Vec<String>),
    /// 0 or 1.
    Logical,
}

impl Library {
    /// The call of this name, without `glesp_`.
    pub fn call(&self, name: &str) -> Option<&Call> {
        self.calls.iter().find(|call| call.name == name)
    }

    pub fn constant(&self, name: &str) -> Option<&Constant> {
        self.constants.iter().find(|constant| constant.name == name)
    }

    pub fn constants_with<'a>(&'a self, prefix: &'a str) -> impl Iterator<Item = &'a Constant> {
        self.constants.iter().filter(move |constant| constant.name.starts_with(prefix))
    }
}

impl Call {
    /// Whether an output tells how much of another is used.
    pub fn is_count(&self, output: &Argument) -> bool {
        self.arguments.iter().any(|each| each.counted_by.as_ref() == Some(&output.name))
    }

    /// The key of its job, unless it is plumbing.
    pub fn job(&self) -> Option<&'static str> {
        if let Audience::Everyone(job) = self.audience { Some(job) } else { None }
    }

    /// Whether it only looks up a property of a handle.
    pub fn is_getter(&self) -> bool {
        let has_value = matches!(self.result, Returns::Number(..) | Returns::Text(_));
        has_value && matches!(&self.arguments[..], [Argument { kind: Kind::Handle(_), .. }])
    }

    pub fn argument(&self, name: &str) -> Option<&Argument> {
        self.arguments.iter().find(|argument| argument.name == name)
    }

    /// The arguments in their order: each alone, but a group of fields together.
    pub fn groups(&self) -> impl Iterator<Item = &[Argument]> {
        self.arguments.chunk_by(|_, next| next.field.is_some_and(|field| field > 0))
    }

    /// The numbers that have a formula, as their value or as their default, each after those that
    /// its formula names. Extents and arguments without a default are known before them all.
    pub fn formulas(&self) -> Vec<(&Argument, &Expr)> {
        let mut waiting: Vec<_> =
            self.arguments.iter().filter_map(|each| Some((each, each.formula()?))).collect();
        let mut ordered = Vec::new();
        while let Some(ready) = waiting.iter().position(|(_, formula)| {
            !waiting.iter().any(|(other, _)| formula.arguments().contains(&other.name.as_str()))
        }) {
            ordered.push(waiting.remove(ready));
        }
        ordered
    }

    /// The C symbol. Only a typed call has one for `is_single`.
    pub fn symbol(&self, is_single: bool) -> String {
        format!("glesp_{}{}", self.name, if is_single { "_f32" } else { "" })
    }

    /// The values of `is_single` for which there is a symbol.
    pub fn precisions(&self) -> &'static [bool] {
        if self.is_typed { &[false, true] } else { &[false] }
    }

    /// The function's path within the library.
    pub fn rust_path(&self, is_single: bool) -> String {
        let typed = if is_single { "single" } else { "double" };
        let module = if self.is_typed { typed } else { &self.module };
        format!("crate::ffi::c::{module}::glesp_{}", self.name)
    }
}

impl Argument {
    /// Its value or its default.
    pub fn formula(&self) -> Option<&Expr> {
        match &self.source {
            Source::Given(Some(formula)) | Source::Computed(formula) => Some(formula),
            _ => None,
        }
    }

    /// The extents of an array, and nothing for the rest.
    pub fn shape(&self) -> &[Expr] {
        if let Kind::Array { shape, .. } = &self.kind { shape } else { &[] }
    }

    pub fn meaning(&self) -> Option<Meaning> {
        if let Kind::Array { meaning, .. } = self.kind { Some(meaning) } else { None }
    }

    /// Whether it is an input with a value for each l, which may go on beyond those that count.
    pub fn may_be_longer(&self) -> bool {
        self.meaning() == Some(Meaning::Multipoles) && self.direction == Direction::In
    }

    pub fn is_complex(&self) -> bool {
        matches!(self.meaning(), Some(Meaning::Coefficients | Meaning::Complex))
    }

    /// For coefficients whose first extent is `nalm(lmax)`, the name of that `lmax`.
    pub fn lmax<'a>(&'a self, arguments: &'a [Self]) -> Option<&'a str> {
        let extent = self.shape().first()?;
        let named = arguments.iter().find(|other| extent.as_argument() == Some(&other.name));
        match named.and_then(Self::formula).unwrap_or(extent) {
            Expr::Nalm(lmax) => lmax.as_argument(),
            _ => None,
        }
    }

    /// The type of a number, or of the elements of an array.
    pub fn number(&self) -> Option<Number> {
        match self.kind {
            Kind::Number(number) | Kind::Array { element: number, .. } => Some(number),
            _ => None,
        }
    }

    /// A name for the group of fields that starts here: `alm` for `alm_t`, `maps` for `t`, and
    /// `new_maps` for `new_t`.
    pub fn group_name(&self) -> String {
        match self.name.rsplit_once('_') {
            Some(("new", _)) => "new_maps".into(),
            Some((stem, _)) => stem.into(),
            None => "maps".into(),
        }
    }

    /// Its type as glesp.h writes it, such as `const double *`.
    pub fn c_type(&self, is_single: bool) -> String {
        let is_input = self.direction == Direction::In;
        let target = match &self.kind {
            Kind::Number(number) if is_input => return number.c_type(is_single).into(),
            Kind::Number(element) | Kind::Array { element, .. } => element.c_type(is_single).into(),
            Kind::Text | Kind::Buffer { .. } => "char".into(),
            Kind::Handle(name) if self.direction == Direction::Out => {
                return format!("glesp_{name} **");
            }
            Kind::Handle(name) => format!("glesp_{name}"),
        };
        format!("{}{target} *", if is_input { "const " } else { "" })
    }
}

impl Meaning {
    pub const ALL: [Self; 9] = {
        use Meaning::*;
        [Coefficients, Complex, Map, Spectra, Multipoles, Image, Matrix, Pixels, Values]
    };

    /// As a description writes it.
    pub fn word(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

impl Number {
    pub fn is_integer(self) -> bool {
        matches!(self, Self::Int32 | Self::Int64)
    }

    pub fn c_type(self, is_single: bool) -> &'static str {
        match self {
            Self::Int32 => "int32_t",
            Self::Int64 => "int64_t",
            Self::Float if is_single => "float",
            Self::Float | Self::Double => "double",
        }
    }
}

impl Returns {
    pub fn c_type(&self) -> &'static str {
        match self {
            Self::Status => "int32_t",
            Self::Nothing => "void",
            Self::Number(number, _) => number.c_type(false),
            Self::Text(_) => "const char *",
        }
    }
}
