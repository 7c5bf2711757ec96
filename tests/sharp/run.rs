//! `glesp run` is the program that it starts.

use crate::common::callers::{sharp_folder, succeed};
use crate::common::program::{Folder, Outcome, PROGRAM};
use std::os::unix::fs::symlink;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

/// A shell script, in which `$0` is the program.
fn shell(script: &str) -> Outcome {
    Outcome::of(Command::new("sh").args(["-c", script, PROGRAM]))
}

#[test]
fn arguments_streams_and_the_status_pass_through() {
    let script = r#"echo in | "$0" run sh -c 'cat; printf "[%s]" "$@" >&2; exit 7' - '' -h 'a b'"#;
    let Outcome { code, stdout, stderr } = shell(script);
    assert_eq!((code, &*stdout, &*stderr), (Some(7), "in\n", "[][-h][a b]"));
    assert_eq!(shell(r#""$0" run -- echo --"#).stdout, "--\n");
}

#[test]
fn signals_reach_the_program_and_keep_their_disposition() {
    let status = Command::new(PROGRAM).args(["run", "sh", "-c", "kill -TERM $$"]).status();
    assert_eq!(status.unwrap().signal(), Some(libc::SIGTERM));
    let same_process = shell(r#"echo $$; exec "$0" run sh -c 'echo $$'"#).rows();
    assert_eq!(same_process[0], same_process[1]);
    for start in ["", "trap '' HUP INT;", "trap '' PIPE;"] {
        let [plain, ours] = ["", r#""$0" run"#]
            .map(|run| shell(&format!("{start} {run} grep -E 'Sig(Ign|Blk)' /proc/self/status")));
        assert_eq!(ours.succeeded().stdout, plain.stdout, "{start}");
    }
}

#[test]
fn the_users_own_loader_settings_come_first() {
    let script =
        r#"LD_PRELOAD=libm.so.6 LD_LIBRARY_PATH=/own "$0" run printenv LD_PRELOAD LD_LIBRARY_PATH"#;
    let folder = sharp_folder().canonicalize().unwrap().display().to_string();
    let expected = format!("libm.so.6:{folder}/libglesp_sharp.so\n/own:{folder}\n");
    assert_eq!(shell(script).stdout, expected);
}

#[test]
fn what_cannot_be_started_is_named() {
    let folder = Folder::new();
    folder.write("text", "");
    for (line, status, cause) in [
        ("run no-such-program", 127, "no-such-program: No such file"),
        ("run ./text", 126, "./text: Permission denied"),
        ("run", 2, "run needs a command"),
        ("run -threads 2 true", 2, "has no flags of its own"),
    ] {
        let outcome = Outcome::of(&mut folder.command(line));
        assert!(outcome.code == Some(status) && outcome.stderr.contains(cause), "{outcome:?}");
    }
    for line in ["run -h", "help run", "-h"] {
        assert!(folder.run(line).stdout.contains("run COMMAND"), "{line}");
    }
}

#[test]
fn a_copy_needs_the_library_beside_it_and_takes_a_path_with_blanks() {
    let folder = Folder::new();
    let (place, copy) = (folder.path("my tools/sharp"), folder.path("my tools/glesp"));
    std::fs::create_dir_all(&place).unwrap();
    // A file that this process had written could still be open in another test's child.
    succeed(Command::new("cp").arg(PROGRAM).arg(&copy));
    let run = || {
        Outcome::of(Command::new(&copy).args([
            "run",
            "grep",
            "-q",
            "libglesp_sharp",
            "/proc/self/maps",
        ]))
    };
    let alone = run();
    assert!(alone.code == Some(125) && alone.stderr.contains("is neither in"), "{alone:?}");
    symlink(sharp_folder().join("libsharp.so"), place.join("libglesp_sharp.so")).unwrap();
    assert_eq!(run().succeeded().stderr, "");
}
