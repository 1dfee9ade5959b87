//! The flags that `explore` and `run` share.

use std::fs::File;
use std::process::{Command, Output};

use tempfile::TempDir;

use super::{directory, main_needing, package};

const ECHO: &str = "with Ada.Command_Line, Ada.Text_IO; use Ada.Command_Line, Ada.Text_IO;
procedure Echo is begin Put_Line (Argument (1) & Argument (2) & Get_Line); end;";

fn workplace() -> TempDir {
    let files = [
        ("echo.adb", ECHO),
        ("typed.txt", "typed\n"),
        ("long.txt", &"x".repeat(300 << 10)),
        ("src/main.adb", &main_needing("P")),
        ("lib/any.ada", &package("P", "found")),
        ("p.gpr", r#"project P is for Source_Dirs use ("**"); end P;"#),
    ];
    directory(&files).0
}

/// The results of both commands, each with `typed.txt` as its standard input.
fn both(arguments: &str) -> [Output; 2] {
    let directory = workplace();
    ["explore", "run"].map(|command| {
        Command::new(env!("CARGO_BIN_EXE_rendez"))
            .arg(command)
            .args(arguments.split(' '))
            .current_dir(&directory)
            .stdin(File::open(directory.path().join("typed.txt")).unwrap())
            .output()
            .unwrap()
    })
}

#[test]
fn they_reach_the_program() {
    for (arguments, expected) in [
        ("src/main.adb -I src -Ilib", "found"),
        ("p.gpr main.adb", "found"),
        ("echo.adb --arg -1 --arg --two --input typed.txt", "-1--twotyped"),
        ("--arg a --arg=b --input - echo.adb", "abtyped"),
    ] {
        for done in both(arguments) {
            assert!(
                done.status.success() && String::from_utf8_lossy(&done.stdout).contains(expected),
                "{done:?}"
            );
        }
    }
}

#[test]
fn a_bad_one_exits_2() {
    for (arguments, message) in [
        ("echo.adb -I absent", "cannot read the directory absent"),
        ("echo.adb --input absent", "cannot read absent"),
        ("echo.adb --input src", "cannot read src"),
        ("echo.adb --input long.txt", "long.txt: the input has more than 262144 bytes, the limit"),
    ] {
        for done in both(arguments) {
            assert_eq!(done.status.code(), Some(2));
            assert!(String::from_utf8_lossy(&done.stderr).contains(message), "{done:?}");
        }
    }
}
