//! Where the arguments of a native function differ from those of its C call.
//!
//! The result is a `Call` again. A sky is one argument in it, and some arguments are not C's.
//! A `Property` that names no call of the library is a helper of the language's own layer.

use super::reading;
use super::syntax::Language;
use crate::model::Source;
use crate::model::{Argument, Call, Direction, Expr, Kind, Library, Meaning, Number, Operator};

/// The room for any text that a call writes.
pub const TEXT_BYTES: i64 = 72_000;

/// Words that one of the languages keeps for itself.
const RESERVED: &str = "and begin break case class common continue def del do else end eq for \
    function ge global gt if import in is lambda le let local lt mod module ne not of or pass pro \
    quote repeat switch then try until while with xor yield";

/// The C call that does the work: the fullest one of its kind, or that on an open file.
pub fn invoked<'a>(library: &'a Library, call: &'a Call) -> &'a Call {
    let name = match call.name.as_str() {
        "polalm" => Some("polalm_batch"),
        "spin_alm" => Some("spin_alm_with"),
        _ => reading::of(call).map(|(_, name)| name),
    };
    name.and_then(|name| library.call(name)).unwrap_or(call)
}

pub fn adapted(library: &Library, c: &Call, language: Language) -> Call {
    let mut call = c.clone();
    reading::adapt(library, &mut call, language);
    borrow_method(&mut call, invoked(library, c));
    join_skies(&mut call);
    measure_inputs(&mut call);
    ask_for_lmax(&mut call);
    count_fields(&mut call);
    call
}

/// The name by which a user knows an argument.
pub fn native_name(argument: &Argument) -> String {
    match argument.name.as_str() {
        "nthreads" => "threads".into(),
        "niter" => "iterations".into(),
        name @ ("from" | "to") => format!("{name}_frame"),
        name if RESERVED.split(' ').any(|word| word == name) => format!("{name}_"),
        name => name.into(),
    }
}

/// A name for the sky whose first array this is.
pub fn sky_name(first: &Argument) -> String {
    let stem = first.name.rsplit_once('_').map(|(stem, _)| stem);
    let number = first.name.trim_start_matches(|c: char| !c.is_ascii_digit());
    match (first.meaning(), stem) {
        (Some(Meaning::Values), None | Some("new")) => "values".into(),
        (Some(Meaning::Map), Some(stem)) => format!("{stem}_maps"),
        (_, Some(stem)) => stem.into(),
        (_, None) => format!("maps{number}"),
    }
}

pub fn extra(name: &str, kind: Kind, direction: Direction, source: Source, text: &str) -> Argument {
    Argument {
        name: name.into(),
        c_name: String::new(),
        better_name: None,
        counted_by: None,
        is_pixel: false,
        kind,
        direction,
        is_optional: false,
        keeps_place: false,
        is_field_by_field: false,
        field: None,
        field_count: None,
        source,
        choices: None,
        unit: None,
        text: text.into(),
    }
}

fn extra_number(name: &str, source: Source, text: &str) -> Argument {
    extra(name, Kind::Number(Number::Int32), Direction::In, source, text)
}

pub fn helper(name: &str, operand: &str) -> Expr {
    Expr::Property { call: name.into(), handle: operand.into() }
}

fn borrow_method(call: &mut Call, batch: &Call) {
    for argument in batch.arguments.iter().filter(|each| each.direction == Direction::In) {
        if call.argument(&argument.name).is_none() {
            let mut argument = argument.clone();
            match argument.name.as_str() {
                "nsky" => argument.source = Source::Computed(Expr::Integer(1)),
                "flags" => argument.source = Source::Computed(Expr::Integer(0)),
                _ => {}
            }
            call.arguments.push(argument);
        }
    }
}

fn join_skies(call: &mut Call) {
    call.arguments.retain(|argument| argument.field.unwrap_or(0) == 0);
    for at in 0..call.arguments.len() {
        let (old, new) = (call.arguments[at].name.clone(), sky_name(&call.arguments[at]));
        if call.arguments[at].field.is_none() || call.argument(&new).is_some() {
            continue;
        }
        call.arguments[at].name = new.clone();
        for argument in &mut call.arguments {
            if let Source::Extent { array, .. } | Source::LmaxOf { array } = &mut argument.source
                && *array == old
            {
                array.clone_from(&new);
            }
        }
    }
}

/// The library gets an input's true length, and so it is the library that says what is wrong.
fn measure_inputs(call: &mut Call) {
    let given = call.arguments.clone();
    let inputs = || given.iter().filter(|a| a.direction != Direction::Out && !a.is_optional);
    for argument in &mut call.arguments {
        let name = Some(argument.name.as_str());
        let extent = inputs().find_map(|input| {
            let axis = input.shape().iter().position(|extent| extent.as_argument() == name)?;
            Some(Source::Extent { array: input.name.clone(), axis })
        });
        let room = Kind::Buffer { capacity: argument.name.clone() };
        if given.iter().any(|other| other.kind == room) {
            argument.source = Source::Computed(Expr::Integer(TEXT_BYTES));
        } else if given
            .iter()
            .any(|each| each.counted_by.is_some() && each.shape()[0].as_argument() == name)
        {
            argument.source = Source::Computed(Expr::Integer(0));
        } else if let (Source::Computed(_), Some(extent)) = (&argument.source, extent) {
            argument.source = extent;
        }
    }
}

/// Users think of the last multipole, and not of how many there are.
fn ask_for_lmax(call: &mut Call) {
    let is_asked = |each: &Argument| {
        each.name == "nl" && each.direction == Direction::In && each.source == Source::Given(None)
    };
    let Some(at) = call.arguments.iter().position(is_asked) else { return };
    if call.argument("lmax").is_none() && call.argument("lfirst").is_none() {
        let (lmax, one) = (Expr::Argument("lmax".into()), Expr::Integer(1));
        let nl = Expr::Binary(lmax.into(), Operator::Add, one.into());
        call.arguments[at].source = Source::Computed(nl);
        let lmax = extra_number("lmax", Source::Given(None), "The highest multipole.");
        call.arguments.insert(at, lmax);
    }
}

/// An output has the fields of the input, and temperature alone goes with one spectrum.
fn count_fields(call: &mut Call) {
    let sky = |is_output: bool| {
        let mut skies = call.arguments.iter().filter(|each| each.field.is_some());
        skies.find(|each| (each.direction == Direction::Out) == is_output).cloned()
    };
    let (input, output) = (sky(false), sky(true));
    let spectra = call.arguments.iter().find(|each| each.meaning() == Some(Meaning::Spectra));
    let spectra = spectra.map(|table| table.direction);
    let nspec = call.arguments.iter().position(|each| each.name == "nspec");
    let mut text = "1 for T alone, 2 for the polarization pair, or 3 for all.".to_owned();
    let source = match (&input, &output) {
        (Some(sky), _) => Source::Computed(helper("fields_of", &sky.name)),
        (None, Some(Argument { field_count: Some(count), .. })) => Source::Computed(count.clone()),
        (None, Some(_)) if spectra == Some(Direction::In) && nspec.is_some() => {
            text += " The default is 1 for one spectrum, and otherwise 3.";
            Source::Given(Some(helper("fields_for", "nspec")))
        }
        (None, Some(_)) => Source::Given(Some(Expr::Integer(3))),
        (None, None) => return,
    };
    let all_six = Source::Given(Some(Expr::Integer(6)));
    let nspec = nspec.filter(|&at| input.is_some() && call.arguments[at].source == all_six);
    if let Some(at) = nspec {
        call.arguments[at].source = Source::Given(Some(helper("spectra_for", "fields")));
        call.arguments[at].text += " The default is 1 for T alone, and otherwise 6.";
    }
    if output.is_some() || nspec.is_some() {
        call.arguments.insert(0, extra_number("fields", source, &text));
    }
}

/// Whether a flag means anything to a call. The calls on files share one family of flags.
pub fn takes_flag(call: &Call, constant: &str) -> bool {
    let has = |meaning| call.arguments.iter().any(|each| each.meaning() == Some(meaning));
    match constant.strip_prefix("GLESP_FILE_") {
        Some(flag) if call.name.contains("read") => flag == "U_OR_B",
        Some(flag) if call.name == "write_fields" => flag == "DOUBLE",
        Some("TEXT") => has(Meaning::Coefficients),
        Some("IAU") => has(Meaning::Map),
        _ => true,
    }
}

/// The names of the elements of an output that is really a record, and which are places in a map.
pub fn members(library: &Library, call: &Call, output: &Argument) -> Vec<(String, bool)> {
    match (call.name.as_str(), output.name.as_str()) {
        ("map_statistics", "stats") => {
            let names =
                library.constants_with("GLESP_STAT_").map(|c| &c.name["GLESP_STAT_".len()..]);
            names
                .filter(|&name| name != "LENGTH")
                .map(|name| (name.to_lowercase(), false))
                .collect()
        }
        ("map_statistics", "counts") => ["nkept", "nmissing", "argmin", "argmax"]
            .map(|name| (name.to_owned(), name.starts_with("arg")))
            .into(),
        _ => Vec::new(),
    }
}
