//! docs/reference: an entry for each call, with a page for each of the users' jobs.

mod entry;
mod forms;

use crate::fortran77::{exports, form};
use crate::model::{Call, JOBS, Library};
use crate::text::listed;
use crate::{File, MARK, Result, fortran};
use entry::prose;
use std::collections::BTreeMap;

const INTRODUCTION: &str = "\
Each entry says what a call does and lists its arguments, and then shows its form in every language.
[The C page](../c.md) and [the Fortran page](../fortran.md) explain what all calls have in common.

- An array is given with its size. Of two extents the first runs fastest, as in Fortran. A complex value counts once.
- `nalm(lmax)` is (lmax + 1)(lmax + 2)/2, and `npix(grid)` is the number of pixels of that grid.
- The type `real` is `double`, or `float` in the twin whose name ends in `_f32`.
- Of three arrays for T and the polarization pair, either T or the pair may be left out.
- Fortran 77's forms put an I or an R before a name that would have the wrong type by its first letter.
- C and Fortran 77 pass every argument. The other languages take sizes from the arrays, and use the defaults.

[The constants](constants.md) and [the Fortran 77 subroutines](fortran77.md) have lists of their own. So has
[what only C and Fortran need](plumbing.md): errors and notes, freeing, the sizes of files, and the parts and stages of a sky.
";

fn page(name: &str, title: &str, body: &str) -> File {
    File::new(format!("docs/reference/{name}.md"), format!("<!-- {MARK} -->\n# {title}\n\n{body}"))
}

const PLUMBING: (&str, &str) = ("plumbing", "What only C and Fortran need");

fn page_name(call: &Call) -> &'static str {
    call.job().unwrap_or(PLUMBING.0)
}

fn link(call: &Call) -> String {
    format!("[`glesp_{0}`]({1}.md#glesp_{0})", call.name, page_name(call))
}

fn first_sentence(call: &Call) -> String {
    let first = call.purpose[0].split(". ").next().unwrap_or_default();
    prose(first.trim_end_matches('.')) + "."
}

fn constants(library: &Library) -> File {
    let mut body = String::from("| Constant | Value | Meaning |\n|---|---|---|\n");
    for constant in &library.constants {
        body +=
            &format!("| `{}` | {} | {} |\n", constant.name, constant.value, prose(&constant.text));
    }
    page("constants", "Constants", &body)
}

fn fortran77(library: &Library) -> Result<File> {
    let mut rows = BTreeMap::new();
    for call in &library.calls {
        for subroutine in form::subroutines(call)? {
            rows.insert(
                subroutine.name.to_uppercase(),
                format!("{} | {}", link(call), first_sentence(call)),
            );
        }
    }
    let mut body = String::from(
        "[The Fortran page](../fortran.md) explains the arguments that most subroutines share.\n\n\
         ## Those that stand for a C call\n\n| Subroutine | Entry | Purpose |\n|---|---|---|\n",
    );
    body.extend(rows.iter().map(|(name, rest)| format!("| `{name}` | {rest} |\n")));
    body += "\n## Those with a form of their own\n";
    for export in exports::all(&[])? {
        let (name, comment) = (export.routine.name.to_uppercase(), &export.routine.comment);
        body +=
            &format!("\n### {name}\n\n{comment}\n\n{}", forms::written_by_hand(&export.routine));
    }
    Ok(page("fortran77", "The Fortran 77 subroutines", &body))
}

/// A table of calls. Those that only look up a property follow it in one sentence.
fn overview(calls: &[&Call]) -> String {
    let (getters, others): (Vec<&Call>, Vec<_>) = calls.iter().partition(|call| call.is_getter());
    let mut text = String::from("| Call | Purpose |\n|---|---|\n");
    text.extend(
        others.iter().map(|call| format!("| {} | {} |\n", link(call), first_sentence(call))),
    );
    let getters: Vec<_> = getters.into_iter().map(link).collect();
    if !getters.is_empty() {
        text += &format!("\nThe properties are {}.\n", listed(&getters));
    }
    text
}

pub fn files(library: &Library) -> Result<Vec<File>> {
    let procedures = fortran::procedures(library)?;
    let (mut files, mut index) =
        (vec![constants(library), fortran77(library)?], INTRODUCTION.to_owned());
    for (name, title) in JOBS.into_iter().chain([PLUMBING]) {
        let mut calls: Vec<_> =
            library.calls.iter().filter(|call| page_name(call) == name).collect();
        calls.sort_by_key(|call| (call.is_getter(), &call.name));
        let mut body = String::from("[The index](README.md) explains how to read an entry.\n");
        match name == PLUMBING.0 {
            true => body += &format!("\n{}", overview(&calls)),
            false => index += &format!("\n## {title}\n\n{}", overview(&calls)),
        }
        for call in calls {
            body += &(entry::text(call) + &forms::all(library, call, &procedures)?);
        }
        files.push(page(name, title, &body));
    }
    files.push(page("README", "Reference", &index));
    Ok(files)
}
