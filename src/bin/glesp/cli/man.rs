//! Man pages.

use super::help::{COMMANDS, DISPATCH, MARKS, RULES, SUMMARY, explanation, heading};
use super::tool::{COMMON, Tool};
use glesp::{Error, ErrorKind, Result};
use std::path::Path;

const ENVIRONMENT: &[(&str, &str)] = &[
    ("GLESP_NUM_THREADS, OMP_NUM_THREADS", "The number of threads, where -threads is not given."),
    ("GLESP_SIMD", "Forces a vector path: avx512, avx2, neon or portable."),
    ("GLESP_EB_SIGN", "With the value appendix, E and B have the sign of the paper's appendix."),
];

const EXIT_STATUS: &str =
    "0 on success, 1 if the work fails, 2 if the command line cannot be read.";

/// Writes glesp.1, glesp-TOOL.1 for every tool, and TOOL.1 to go with each link.
pub fn write_all(folder: &Path, tools: &[&Tool]) -> Result<()> {
    let mut pages = vec![("glesp".to_owned(), program_page(tools))];
    for tool in tools {
        let link = tool.original.then(|| tool.name.to_owned());
        for title in link.into_iter().chain([format!("glesp-{}", tool.name)]) {
            let page = tool_page(&title, tool);
            pages.push((title, page));
        }
    }
    let failed = |path: &Path, error: std::io::Error| {
        Error::new(ErrorKind::File, error.to_string()).about(path.display())
    };
    std::fs::create_dir_all(folder).map_err(|error| failed(folder, error))?;
    pages.into_iter().try_for_each(|(title, page)| {
        let path = folder.join(format!("{title}.1"));
        std::fs::write(&path, page.0).map_err(|error| failed(&path, error))
    })
}

fn tool_page(title: &str, tool: &Tool) -> Page {
    let command = if title == tool.name { tool.command() } else { format!("glesp {}", tool.name) };
    let mut page = Page::new(title, tool.summary);
    page.request("SH SYNOPSIS");
    tool.usage.iter().for_each(|usage| page.paragraph(&format!("{command} {usage}")));
    page.request("SH DESCRIPTION");
    tool.description.split("\n\n").chain([RULES]).for_each(|text| page.paragraph(text));
    page.request("SH OPTIONS");
    if tool.original {
        page.paragraph(MARKS);
    }
    for flag in tool.own_flags().chain(COMMON) {
        page.item(&heading(flag), &explanation(tool, flag));
    }
    page.request("SH EXAMPLES");
    for (purpose, arguments) in tool.examples {
        page.paragraph(purpose);
        page.request("RS\n.EX");
        page.line(&format!("{command} {arguments}"));
        page.request("EE\n.RE");
    }
    page.end("glesp(1)")
}

fn program_page(tools: &[&Tool]) -> Page {
    let mut page = Page::new("glesp", SUMMARY);
    page.request("SH SYNOPSIS");
    page.line("glesp TOOL [flags and files]");
    page.request("SH DESCRIPTION");
    [DISPATCH, RULES].into_iter().for_each(|text| page.paragraph(text));
    page.request("SH COMMANDS");
    tools.iter().for_each(|tool| page.item(tool.name, tool.summary));
    COMMANDS.iter().for_each(|(command, purpose)| page.item(command, purpose));
    page.request("SH ENVIRONMENT");
    ENVIRONMENT.iter().for_each(|(name, meaning)| page.item(name, meaning));
    let pages: Vec<String> = tools.iter().map(|tool| format!("glesp-{}(1)", tool.name)).collect();
    page.end(&pages.join(", "))
}

/// A page in roff, with the man macros.
struct Page(String);

impl Page {
    fn new(title: &str, summary: &str) -> Self {
        let mut page = Self(String::new());
        let (name, version) = (title.to_uppercase(), env!("CARGO_PKG_VERSION"));
        page.request(&format!("TH {name} 1 \"\" \"glesp {version}\"\n.nh\n.ad l\n.SH NAME"));
        page.0 += &format!("{title} \\- {}\n", escape(summary));
        page
    }

    fn request(&mut self, request: &str) {
        self.0.extend([".", request, "\n"]);
    }

    fn line(&mut self, text: &str) {
        // \& keeps a leading full stop from making the line a request.
        self.0.extend(["\\&", &escape(text), "\n"]);
    }

    fn paragraph(&mut self, text: &str) {
        self.request("PP");
        self.line(text);
    }

    fn item(&mut self, heading: &str, text: &str) {
        self.request(&format!("TP\n\\fB{}\\fR", escape(heading)));
        self.line(text);
    }

    fn end(mut self, see_also: &str) -> Self {
        self.request("SH EXIT STATUS");
        self.line(EXIT_STATUS);
        self.request("SH SEE ALSO");
        self.line(see_also);
        self
    }
}

fn escape(text: &str) -> String {
    let escaped = text.chars().map(|character| match character {
        '\\' => "\\e".into(),
        '-' => "\\-".into(),
        '\'' => "\\(aq".into(),
        '`' => "\\(ga".into(),
        '^' => "\\(ha".into(),
        '\n' => " ".into(),
        ascii if ascii.is_ascii() => ascii.to_string(),
        other => format!("\\[u{:04X}]", u32::from(other)),
    });
    escaped.collect()
}
