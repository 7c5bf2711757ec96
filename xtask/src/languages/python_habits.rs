//! The first statements of a Python function, which take what users of numpy and astropy pass.

use super::function::{Function, Output, Parameter};
use crate::model::Number;

impl Function<'_> {
    /// The sky that `pol=False` takes as so many scalar fields, if the function has that keyword.
    pub fn splittable_sky(&self) -> Option<&Parameter> {
        let skies: Vec<_> =
            self.parameters.iter().filter(|each| each.argument.field.is_some()).collect();
        let gives_arrays = !self.outputs.is_empty() && self.outputs.iter().all(Output::is_array);
        let is_plain = |sky: &&Parameter| sky.argument.shape().len() == 1 && self.is_shown();
        if let [only] = skies[..] {
            Some(only).filter(|sky| gives_arrays && is_plain(sky))
        } else {
            None
        }
    }

    pub fn python_prelude(&self) -> Vec<String> {
        let mut lines = Vec::new();
        let several =
            self.field_by_field().map(|each| (each, format!("rt.has_fields({})", each.name)));
        if let Some((each, test)) =
            several.or(self.splittable_sky().map(|sky| (sky, "not pol".into())))
        {
            lines.push(format!("if {test}:"));
            lines.push(format!(
                "    return rt.field_by_field({}, \"{}\", locals())",
                self.name(),
                each.name
            ));
        }
        lines.extend(self.parameters.iter().filter_map(in_its_unit));
        lines.extend(self.broadcasting());
        let deciders: Vec<_> = self.deciders().iter().map(|each| each.name.as_str()).collect();
        if let (Some(_), [values, ..]) = (self.call.argument("unit"), &deciders[..]) {
            lines.push(format!("unit = rt.unit_name(unit, {values})"));
        }
        let (deciders, finer) = (deciders.join(", "), self.finer_inputs().join(", "));
        if self.asks_for_precision() {
            lines.push("precision = rt.as_precision(dtype)".into());
        } else if !finer.is_empty() {
            lines.push(format!("wanted = rt.precision_of({deciders})"));
            lines.push(format!("precision = rt.precision_of({deciders}, {finer})"));
        } else if self.call.is_typed {
            lines.push(format!("precision = rt.precision_of({deciders})"));
        }
        lines
    }

    /// The lists of directions and the like become flat, and `mesh` keeps their common shape.
    fn broadcasting(&self) -> Vec<String> {
        let (skies, lists): (Vec<_>, Vec<_>) =
            self.listed().partition(|each| each.argument.field.is_some());
        if lists.is_empty() {
            return Vec::new();
        }
        let names: Vec<_> = lists.iter().map(|each| each.name.as_str()).collect();
        let keywords: String = names.iter().map(|name| format!(", {name}={name}")).collect();
        let stay = if lists.iter().any(|each| each.is_changed()) { "inplace" } else { "False" };
        let first = format!("[mesh, {}] = rt.broadcast({stay}{keywords})", names.join(", "));
        let flat = skies.iter().map(|sky| format!("{0} = rt.off_mesh({0}, mesh)", sky.name));
        [first].into_iter().chain(flat).collect()
    }
}

fn in_its_unit(parameter: &Parameter) -> Option<String> {
    parameter.argument.number().filter(|&number| !Number::is_integer(number))?;
    let unit = match parameter.argument.unit.as_deref()? {
        "radians" => "rad",
        "arcminutes" => "arcmin",
        _ => return None,
    };
    let more = if parameter.is_changed() { ", inplace" } else { "" };
    Some(format!("{0} = rt.in_unit({0}, \"{0}\", \"{unit}\"{more})", parameter.name))
}
