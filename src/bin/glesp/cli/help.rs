//! The text of `-h`.

use super::flags::{Evidence, Flag};
use super::tool::{COMMON, TOLERATED, Tool};
use std::io::{Result, Write};

const WIDTH: usize = 80;
const FLAG_COLUMN: usize = 20;

/// The rules of every tool's command line.
pub const RULES: &str = "A flag's value is the next argument. Input files may stand anywhere. Of a \
    repeated flag the last counts. -l, -lmin, -lmax, -nx and -np are ignored where they have no \
    use. An output replaces an existing file, and may be the input.";

/// Explains the marks of [`explanation`].
pub const MARKS: &str = "[+] marks a flag that the original GLESP is not known to have, and [?] \
    one of its flags whose meaning is inferred or unknown.";

/// A flag's spellings and its value.
pub fn heading(flag: &Flag) -> String {
    let spellings: Vec<&str> = flag.spellings().collect();
    format!("{} {}", spellings.join(", "), flag.placeholder).trim_end().into()
}

/// A flag's help, with a mark where it is not simply the original's.
pub fn explanation(tool: &Tool, flag: &Flag) -> String {
    let mark = match flag.evidence {
        Evidence::Ours if tool.original => " [+]",
        Evidence::Inferred | Evidence::Unknown => " [?]",
        _ => "",
    };
    format!("{}{mark}", flag.help)
}

/// The help of one tool.
pub fn tool(output: &mut dyn Write, tool: &Tool) -> Result<()> {
    let command = tool.command();
    writeln!(output, "{command}: {}\n\nUsage:", tool.summary)?;
    for usage in tool.usage {
        writeln!(output, "  {command} {usage}")?;
    }
    for paragraph in tool.description.split("\n\n") {
        writeln!(output, "\n{}", wrap(paragraph, 0))?;
    }
    writeln!(output, "\nFlags:")?;
    for flag in tool.own_flags().chain(COMMON) {
        row(output, &heading(flag), &explanation(tool, flag))?;
    }
    writeln!(output, "\n{}", wrap(RULES, 0))?;
    if tool.original {
        writeln!(output, "{}", wrap(MARKS, 0))?;
    }
    writeln!(output, "\nExamples:")?;
    for (purpose, arguments) in tool.examples {
        writeln!(output, "  # {purpose}\n  {command} {arguments}")?;
    }
    Ok(())
}

/// What the program is.
pub const SUMMARY: &str = "Gauss-Legendre Sky Pixelization for CMB temperature and polarization";

/// How a tool is run.
pub const DISPATCH: &str = "Run a tool as `glesp TOOL ...`, or through a link to this program that \
    has the tool's name. `glesp TOOL -h` describes it.";

/// The program's commands that are not tools.
pub const COMMANDS: &[(&str, &str)] = &[
    ("run COMMAND...", "run an unchanged HEALPix or healpy program on glesp's engine"),
    ("tools", "list the names of the original's programs, to make links"),
    ("man DIR", "write the man pages into DIR"),
    ("flags", "print every flag and its evidence, as Markdown"),
    ("--version", "print the version"),
];

/// The help of the program as a whole.
pub fn program(output: &mut dyn Write, tools: &[&Tool]) -> Result<()> {
    writeln!(output, "glesp: {SUMMARY}\n\n{}\n\nTools:", wrap(DISPATCH, 0))?;
    tools.iter().try_for_each(|tool| row(output, tool.name, tool.summary))?;
    writeln!(output, "\nOther commands:")?;
    COMMANDS.iter().try_for_each(|(command, purpose)| row(output, command, purpose))
}

/// A table for each tool, with what is known of each flag in the original.
pub fn evidence_tables(output: &mut dyn Write, tools: &[&Tool]) -> Result<()> {
    let mut table = |title: &str, flags: &mut dyn Iterator<Item = &Flag>| {
        writeln!(output, "### {title}\n\n| Flag | Evidence | What it does here |\n|---|---|---|")?;
        for flag in flags {
            let evidence = format!("{:?}", flag.evidence).to_lowercase();
            let [heading, help] = [&heading(flag), flag.help].map(|cell| cell.replace('|', "\\|"));
            writeln!(output, "| `{heading}` | {evidence} | {help} |")?;
        }
        writeln!(output)
    };
    table("Every tool", &mut TOLERATED.iter().chain(COMMON))?;
    tools.iter().try_for_each(|tool| table(&tool.command(), &mut tool.own_flags()))
}

fn row(output: &mut dyn Write, heading: &str, text: &str) -> Result<()> {
    let (heading, text) = (format!("  {heading}  "), wrap(text, FLAG_COLUMN));
    if heading.chars().count() > FLAG_COLUMN {
        return writeln!(output, "{}\n{:FLAG_COLUMN$}{text}", heading.trim_end(), "");
    }
    writeln!(output, "{heading:FLAG_COLUMN$}{text}")
}

/// Breaks text that starts in column `indent` into lines that start there too.
fn wrap(text: &str, indent: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if indent + line.chars().count() + word.chars().count() < WIDTH => {
                line.extend([" ", word]);
            }
            _ => lines.push(word.into()),
        }
    }
    lines.join(&format!("\n{:indent$}", ""))
}
