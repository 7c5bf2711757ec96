//! A call that reads a file by its name needs the sizes first. So a native function opens a reader,
//! asks that for them, and reads from it: the file is opened once, and may be a pipe.

use super::adapt::{extra, helper};
use super::function::Function;
use super::syntax::Language::{self, Idl, Julia, Python};
use crate::model::{Argument, Call, Direction, Expr, Kind, Library, Operator, Source};

/// For such a call, the word for its `GLESP_CONTENT_*` and the call that reads from a reader.
pub fn of(call: &Call) -> Option<(&str, &'static str)> {
    let content = call.name.strip_prefix("read_")?.trim_start_matches("chosen_");
    Some(match content {
        "maps" | "mask" => (content, "reader_maps"),
        "alm" => (content, "reader_alm"),
        "spectra" => (content, "reader_spectra"),
        "beam" | "potential" => (content, "reader_beam"),
        _ => return None,
    })
}

/// The reader's property for an output of a call that tells sizes.
fn from_reader(formula: &mut Expr) {
    let Expr::Query { output, .. } = formula else { return };
    let property = |name: &str| helper(&format!("reader_{name}"), "reader");
    *formula = match output.as_str() {
        "nl" => Expr::Binary(property("lmax").into(), Operator::Add, Expr::Integer(1).into()),
        "nspec" => property("nfield"),
        name => property(name),
    };
}

pub fn adapt(library: &Library, call: &mut Call, language: Language) {
    let (Some((content, _)), Some(opener)) = (of(call), library.call("reader_new")) else { return };
    let content = content.to_owned();
    for argument in &mut call.arguments {
        if let Source::Given(Some(formula)) | Source::Computed(formula) = &mut argument.source {
            from_reader(formula);
        }
        argument.field_count.iter_mut().for_each(from_reader);
        // These go by other names in the reader's calls.
        match (argument.c_name.as_str(), call.name.as_str()) {
            ("mask", _) => argument.c_name = "t".into(),
            ("cl_phi", _) => argument.c_name = "beam_t".into(),
            ("columns", "read_spectra") => argument.c_name = "layout".into(),
            _ => {}
        }
    }
    let choices = ["extension", "columns", if content == "spectra" { "t0" } else { "" }];
    for choice in choices.into_iter().filter_map(|name| opener.argument(name)) {
        if call.arguments.iter().all(|own| own.c_name != choice.c_name) {
            let name = if call.argument(&choice.name).is_some() { "select" } else { &choice.name };
            call.arguments.push(Argument { name: name.into(), ..choice.clone() });
        }
    }

    let told = |name: &str, kind, direction, text| {
        extra(name, kind, direction, Source::Computed(helper(name, "reader")), text)
    };
    let reader = told("reader", Kind::Handle("reader".into()), Direction::In, "");
    call.arguments.push(Argument { c_name: "reader".into(), ..reader });
    let are_maps = content == "maps" || content == "mask";
    if language != Idl && are_maps {
        let grid = Kind::Handle("grid".into());
        call.arguments.insert(0, told("grid", grid, Direction::Out, "The maps' grid."));
    } else if language == Idl && (are_maps || content == "alm") {
        let labels = [("unit", "The unit, or '' if unknown."), ("frame", "The frame, or 'none'.")];
        call.arguments
            .extend(labels.map(|(name, text)| told(name, Kind::Text, Direction::Out, text)));
    }
}

impl Function<'_> {
    /// Whether [`Self::opening`] takes care of an argument.
    pub fn is_of_reader(&self, argument: &Argument) -> bool {
        let opener = self.library.call("reader_new").filter(|_| of(&self.call).is_some());
        opener.is_some_and(|opener| {
            argument.name == "reader"
                || argument.direction == Direction::Out && argument.formula().is_some()
                || opener.argument(&argument.c_name).is_some()
        })
    }

    /// Python's result has the file's frame and unit beside its two elements.
    pub fn has_labels(&self) -> bool {
        self.language == Python && of(&self.call).is_some() && self.call.argument("grid").is_some()
    }

    /// The statements that open the file, and ask it for the results that are no arrays.
    pub fn opening(&self) -> Vec<String> {
        let (Some((content, _)), language) = (of(&self.call), self.language) else { return vec![] };
        let prefix = language.pick(["", "", "glesp_"]);
        let choices = self.keywords().filter(|each| self.is_of_reader(&each.argument));
        let choices: String =
            choices.map(|each| format!(", {}={}", each.argument.c_name, each.name)).collect();
        let mut lines = vec![
            format!("reader = {prefix}reader_new(path, {}{choices})", language.word(content)),
            format!(
                "c_reader = {}",
                language.pick([r#"rt.as_handle(reader, "reader", Reader)"#, "reader", "reader"])
            ),
        ];
        let told = self.outputs.iter().filter(|each| self.is_of_reader(&each.argument));
        lines.extend(told.map(|each| format!("c_{0} = {prefix}reader_{0}(reader)", each.name)));
        lines
    }

    /// Only Julia would keep the file open until its next collection.
    pub fn closing(&self) -> Option<String> {
        (self.language == Julia && of(&self.call).is_some()).then(|| "close(reader)".into())
    }
}
