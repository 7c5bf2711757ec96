//! What the program does for every tool: links, help, man pages, messages.

use super::support::with_sky;
use crate::common::program::{Folder, Outcome, PROGRAM};
use crate::common::tool;
use glesp::Fields;
use std::process::{Command, Stdio};

const TRANSFORM_TOOLS: [&str; 8] =
    ["polmap", "f2map", "rsalm", "alm2dl", "difalm", "cl2map", "cmap", "polalm"];

fn link_names(folder: &Folder) -> Vec<String> {
    folder.run("tools").stdout.lines().map(str::to_owned).collect()
}

#[test]
fn a_link_runs_its_tool() {
    let folder = with_sky(4);
    let names = link_names(&folder);
    assert!(TRANSFORM_TOOLS.iter().all(|tool| names.iter().any(|name| name == tool)));
    let through = |name: &str, words: &[&str]| {
        Outcome::of(Command::new(folder.path(name)).args(words).current_dir(folder.root()))
            .succeeded()
    };
    for name in &names {
        std::os::unix::fs::symlink(PROGRAM, folder.path(name)).unwrap();
        assert!(through(name, &["--help"]).stdout.starts_with(&format!("{name}: ")));
        assert_eq!(
            through(name, &["--version"]).stdout,
            format!("glesp {}\n", env!("CARGO_PKG_VERSION"))
        );
    }
    // As IDL's string() and an unset shell variable pass them.
    through("cl2map", &["", "-falm", "t", "-lmax", "       4", "", "-o", "a[1] (b).fits"]);
    folder.run("cl2map -falm t -o direct");
    assert!(folder.bytes("a[1] (b).fits") == folder.bytes("direct"));
}

#[test]
fn a_mistyped_word_gets_the_nearest() {
    let folder = Folder::new();
    for (line, meant) in [
        ("polmap -lamx 3", "-lmax"),
        ("polmap --lmax=3", "-lmax"),
        ("cl2map -cl x", "-Cl"),
        ("polalm -rmono", "-rmmono"),
        ("difalm -dtheat 1", "-dtheta"),
        ("polmpa", "polmap"),
    ] {
        assert_eq!(folder.refuses(line, &format!("did you mean {meant}?")).code, Some(2));
    }
    assert!(!folder.refuses("rsalm -zzzzzzzz", "unknown flag -zzzzzzzz").stderr.contains("mean"));
    folder.refuses("ntot", "only its name is known");
}

#[test]
fn a_harmless_flag_of_unknown_meaning_warns() {
    let folder = with_sky(4);
    assert!(folder.run("cl2map -falm t -s 1 -o a").stderr.contains("warning: -s is ignored"));
    folder.run("cl2map -falm t -o b");
    assert!(folder.bytes("a") == folder.bytes("b"));
}

#[test]
fn the_examples_of_the_help_run() {
    let folder = Folder::new();
    for tool in TRANSFORM_TOOLS {
        let help = folder.run(&format!("{tool} -h")).stdout;
        let lines = help.split_once("Examples:\n").unwrap().1.lines();
        let examples: Vec<&str> = lines.filter(|line| !line.contains('#')).collect();
        assert!(examples.len() >= 2);
        examples.into_iter().for_each(|example| drop(folder.run(example)));
        if tool == "f2map" {
            let mut mask = folder.maps("hp.fits").t.unwrap();
            mask.values_mut().fill(1.0);
            folder.put_maps("hpmask.fits", &Fields::temperature(mask));
        }
    }
}

#[test]
fn the_commands_of_the_manual_run() {
    let folder = Folder::new();
    let blocks = include_str!("../../docs/tools.md").split("```sh\n").skip(1);
    let lines = blocks.flat_map(|block| block.split("```").next().unwrap().lines());
    let commands: Vec<&str> = lines.map(|line| line.split('#').next().unwrap()).collect();
    assert!(commands.len() > 10);
    for command in commands {
        folder.run(command.strip_prefix("glesp ").unwrap());
    }
}

#[test]
fn man_pages_hold_every_flag_of_the_help() {
    let folder = Folder::new();
    folder.run("man share/man1");
    let Some(_) = tool("man") else { return };
    let render = |name: &str| {
        let mut man = Command::new("man");
        man.args(["--warnings", "-l"]).arg(folder.path(&format!("share/man1/{name}.1")));
        let page = Outcome::of(man.env("LC_ALL", "C.UTF-8").env("MANWIDTH", "200")).succeeded();
        assert_eq!(page.stderr, "", "{name}");
        page.stdout
    };
    let overview = render("glesp");
    for name in link_names(&folder) {
        assert!(overview.contains(&format!("glesp-{name}(1)")));
        let (help, page) = (folder.run(&format!("{name} -h")).stdout, render(&name));
        let rows = help.lines().filter(|line| line.starts_with("  -"));
        let headings: Vec<&str> = rows.map(|row| row[2..].split("  ").next().unwrap()).collect();
        assert!(headings.len() > 5);
        for text in headings.into_iter().chain(help.lines().last()) {
            assert!(page.contains(text.trim()), "{name}: {text}");
        }
    }
}

#[test]
fn the_compatibility_page_is_current() {
    let tables = Folder::new().run("flags").stdout;
    let (_, listed) = include_str!("../../docs/compatibility.md").split_once("-->\n").unwrap();
    assert!(listed.trim() == tables.trim(), "run `make generate`");
}

#[test]
fn standard_output_may_close_early_or_take_a_file() {
    let folder = with_sky(200);
    let mut command = folder.command("alm2dl t -list");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let outcome = child.wait_with_output().unwrap();
    assert!(outcome.status.success() && outcome.stderr.is_empty(), "{outcome:?}");

    let line = "polmap -Cl lcdm -lmax 4 -seed 1 -q /dev/null -u /dev/null -t";
    folder.run(&format!("{line} file"));
    assert!(
        folder.command(&format!("{line} /dev/stdout")).output().unwrap().stdout
            == folder.bytes("file")
    );
}

#[test]
fn long_work_shows_a_bar_on_a_terminal_only() {
    let folder = with_sky(64);
    folder.run("polmap -a teb -o m");
    folder.run("f2map m -o m");
    let script = format!(
        "
import os, pty, re, subprocess, time
def run(steps, *flags, terminal):
    reader, writer = pty.openpty() if terminal else os.pipe()
    command = [{PROGRAM:?}, 'polalm', 'm', '-threads', '1', '-iter', str(steps), *flags]
    start, said = time.time(), b''
    child = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=writer, env={{'TERM': 'xterm'}})
    os.close(writer)
    try:
        while part := os.read(reader, 4096): said += part
    except OSError: pass
    data = child.stdout.read()
    assert child.wait() == 0 and len(data.split()) == 65 * 7
    return said, time.time() - start
steps = 10
while b'%' not in (found := run(steps, terminal=True))[0]:
    assert found[1] < 10, found
    steps *= 2
assert b'analysis [' in found[0]
shown = [int(percent) for percent in re.findall(rb'(\\d+)%', found[0])]
assert shown == sorted(shown), shown
assert run(2 * steps, terminal=False)[0] == b''
assert run(2 * steps, '-quiet', terminal=True)[0] == b''
"
    );
    folder.python(&script);
}
