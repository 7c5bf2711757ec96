//! The GLESP tools in one program, run as `glesp TOOL` or through a link named after a tool.
//!
//! Imports point one way: `tools`, then `steps`, then `options`, then `cli`.

mod cli;
mod launch;
mod options;
mod steps;
mod tools;

use cli::flags::{Arguments, suggestion};
use cli::{CommandLine, Context, Tool, complain, help, print};
use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::ExitCode;

/// Why the program ends without success.
enum Failure {
    /// The command line cannot be read.
    Usage(String),
    Work(glesp::Error),
}

impl From<glesp::Error> for Failure {
    fn from(error: glesp::Error) -> Self {
        Self::Work(error)
    }
}

fn main() -> ExitCode {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    if let (None, Some((program, arguments))) = (chosen_tool(&words), program_to_run(&words)) {
        return launch::become_program(program, arguments);
    }
    words.retain(|word| !word.is_empty());
    let (name, outcome) = match chosen_tool(&words) {
        Some((tool, rest)) => (tool.command(), run_tool(tool, rest)),
        None => ("glesp".into(), run_command(words.get(1..).unwrap_or_default())),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Work(error)) => {
            complain(format_args!("{name}: {error}"));
            ExitCode::FAILURE
        }
        Err(Failure::Usage(cause)) => {
            complain(format_args!("{name}: {cause}\nTry `{name} -h`."));
            ExitCode::from(2)
        }
    }
}

fn tool_named(name: &OsStr) -> Option<&'static Tool> {
    tools::ALL.iter().copied().find(|tool| tool.name == name)
}

/// The tool that the program's own name or its first argument names, and the tool's arguments.
fn chosen_tool(words: &[OsString]) -> Option<(&'static Tool, &[OsString])> {
    let (program, rest) = words.split_first()?;
    if let Some(tool) = Path::new(program).file_stem().and_then(tool_named) {
        return Some((tool, rest));
    }
    let (name, rest) = rest.split_first()?;
    Some((tool_named(name)?, rest))
}

/// What follows `glesp run`, unless that is a flag.
fn program_to_run(words: &[OsString]) -> Option<(&OsString, &[OsString])> {
    match words.get(1..)? {
        [run, end, rest @ ..] if run == "run" && end == "--" => rest.split_first(),
        [run, program, rest @ ..] if run == "run" => {
            (!program.as_encoded_bytes().starts_with(b"-")).then_some((program, rest))
        }
        _ => None,
    }
}

fn run_tool(tool: &'static Tool, words: &[OsString]) -> Result<(), Failure> {
    if words.is_empty() && tool.original {
        let forms = tool.usage.iter().map(|usage| format!("\n  {} {usage}", tool.name));
        return Err(Failure::Usage(format!("no arguments. Usage:{}", forms.collect::<String>())));
    }
    let arguments = Arguments::parse(&tool.table(), words).map_err(Failure::Usage)?;
    if arguments.has("-h") {
        return Ok(print(|output| help::tool(output, tool))?);
    }
    if arguments.has("--version") {
        return Ok(print_version()?);
    }
    check_input_count(tool, &arguments).map_err(Failure::Usage)?;
    let context = Context::new(tool.name, &arguments);
    warn_of_ignored_flags(tool, &arguments, &context);
    glesp::io::remove_temporaries_on_signal();
    // No file is replaced before all are written.
    let outcome = glesp::io::write_together(|| (tool.run)(&CommandLine(arguments), &context));
    context.show_library_notes();
    Ok(outcome?)
}

fn warn_of_ignored_flags(tool: &Tool, arguments: &Arguments, context: &Context) {
    for name in arguments.ignored() {
        context
            .warn(format_args!("{name} is ignored: its meaning in the original GLESP is unknown"));
    }
    // glespy passes -l only beside -lmin and -lmax. Whoever gives it alone expects an effect.
    let has_use = tool.own_flags().any(|flag| flag.name == "-l");
    if !has_use && arguments.has("-l") && !arguments.has("-lmin") {
        context.warn("-l is ignored: this tool cannot choose a single multipole");
    }
}

fn check_input_count(tool: &Tool, arguments: &Arguments) -> Result<(), String> {
    let (least, most) = (*tool.inputs.start(), *tool.inputs.end());
    match arguments.inputs().get(most) {
        Some(extra) => Err(format!("unexpected argument {extra:?}: too many input files")),
        None if arguments.inputs().len() < least => Err("an input file is missing".into()),
        None => Ok(()),
    }
}

fn run_command(words: &[OsString]) -> Result<(), Failure> {
    let Some((command, rest)) = words.split_first() else {
        return Err(Failure::Usage("name a tool".into()));
    };
    let done = match (&*command.to_string_lossy(), rest) {
        (first, [second]) if is_help(first) && second == "run" => print_run_help(),
        ("run", [flag]) if is_help(&flag.to_string_lossy()) => print_run_help(),
        (first, _) if is_help(first) => {
            print(|output| match rest.first().and_then(|name| tool_named(name)) {
                Some(tool) => help::tool(output, tool),
                None => help::program(output, tools::ALL),
            })
        }
        ("--version" | "-version", _) => print_version(),
        ("tools", []) => print(|output| {
            let mut originals = tools::ALL.iter().filter(|tool| tool.original);
            originals.try_for_each(|tool| writeln!(output, "{}", tool.name))
        }),
        ("flags", []) => print(|output| help::evidence_tables(output, tools::ALL)),
        ("man", [folder]) if !folder.as_encoded_bytes().starts_with(b"-") => {
            cli::man::write_all(Path::new(folder), tools::ALL)
        }
        (command, _) => return Err(Failure::Usage(misuse(command))),
    };
    Ok(done?)
}

fn is_help(word: &str) -> bool {
    ["-h", "--help", "-help", "help"].contains(&word)
}

fn print_run_help() -> glesp::Result<()> {
    print(|output| output.write_all(launch::HELP.as_bytes()))
}

fn misuse(command: &str) -> String {
    match command {
        "run" => "run needs a command, and has no flags of its own".into(),
        "man" => "man needs one argument, a folder".into(),
        "tools" | "flags" => format!("{command} takes no argument"),
        "ntot" => "ntot is not provided: only its name is known from the original GLESP".into(),
        _ => {
            let nearest = suggestion(command, tools::ALL.iter().map(|tool| tool.name));
            format!("unknown tool {command}{nearest}")
        }
    }
}

fn print_version() -> glesp::Result<()> {
    print(|output| writeln!(output, "glesp {}", env!("CARGO_PKG_VERSION")))
}
