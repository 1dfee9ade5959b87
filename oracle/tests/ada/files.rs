//! A program means the same however its files are encoded, named and divided.

mod flags;
mod order;
mod projects;
mod search;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use rendez_oracle::ada::{Settings, load, load_text, load_with};
use tempfile::TempDir;

use crate::outputs;

const CLEAN: &str = "\
with Ada.Text_IO; use Ada.Text_IO;
procedure Main is
   task T is
      entry E (N : in out Integer);  --  a caf\u{E9}'s till
   end T;
   task body T is
   begin
      accept E (N : in out Integer) do
         N := N + 16#A#;
      end E;
   end T;
   X : Integer := 1;
begin
   T.E (X);
   Put_Line (\"\u{A3}\" & Integer'Image (X));
end Main;
";

/// The text as different editors and systems would have saved it.
fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |mark: &str, unit: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(unit).collect()
    };
    vec![
        ("clean", text.into()),
        ("upper case", text.to_uppercase().into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace("   ", "\t").into()),
        ("form feeds", text.replace("begin", "\x0Cbegin").into()),
        ("byte-order mark", format!("\u{FEFF}{text}").into()),
        ("Latin-1", text.chars().map(|character| u8::try_from(character).unwrap()).collect()),
        ("UTF-16LE", utf16("\u{FEFF}", u16::to_le_bytes)),
        ("UTF-16BE", utf16("\u{FEFF}", u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf16("", u16::to_le_bytes)),
        ("Ctrl-Z", format!("{text}\x1A").into()),
    ]
}

fn directory(files: &[(&str, &str)]) -> (TempDir, Vec<PathBuf>) {
    let directory = TempDir::new().unwrap();
    let paths: Vec<_> = files.iter().map(|(name, _)| directory.path().join(name)).collect();
    for (path, (_, text)) in paths.iter().zip(files) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    (directory, paths)
}

/// What the program in some of a directory's files prints, or its diagnostic, with paths from that directory.
fn printed(directory: &TempDir, given: &[&str], include: &[&str]) -> Result<String, String> {
    let paths = |names: &[&str]| names.iter().map(|name| directory.path().join(name)).collect::<Vec<_>>();
    match load_with(&paths(given), &Settings { include: paths(include), ..Settings::default() }) {
        Ok(program) => Ok(outputs(&program).join(" or ").replace('\n', " ")),
        Err(diagnostic) => Err(diagnostic.to_string().replace('\\', "/").replace(&prefix(directory), "")),
    }
}

fn prefix(directory: &TempDir) -> String {
    format!("{}/", directory.path().display()).replace('\\', "/")
}

#[track_caller]
fn assert_refused(result: Result<String, String>, start: &str) {
    assert!(result.as_ref().is_err_and(|diagnostic| diagnostic.starts_with(start)), "{result:?}");
}

/// The declaration of a package that needs a body.
fn spec(name: &str) -> String {
    format!("package {name} is procedure Op; end {name};\n")
}

/// Its body, which prints a word when it is elaborated.
fn body(name: &str, word: &str) -> String {
    format!(
        "with Text_IO;\npackage body {name} is procedure Op is null; begin Text_IO.Put_Line (\"{word}\"); end;\n"
    )
}

fn package(name: &str, word: &str) -> String {
    spec(name) + &body(name, word)
}

fn main_needing(units: &str) -> String {
    format!("with {units};\nprocedure Main is begin null; end Main;\n")
}

#[test]
fn every_encoding_reads_as_the_clean_file() {
    for (how, bytes) in savings(CLEAN) {
        let program =
            load_text("main.adb", &bytes).unwrap_or_else(|diagnostic| panic!("{how}: {diagnostic}"));
        assert_eq!(outputs(&program), ["\u{A3} 11"], "{how}");
    }
}

#[test]
fn every_encoding_keeps_its_line_numbers() {
    for (how, bytes) in savings(&CLEAN.replace("T.E (X)", "T.E (Y)")) {
        let diagnostic = load_text("main.adb", &bytes).unwrap_err().to_string();
        assert!(diagnostic.starts_with("main.adb:14:") && diagnostic.contains("`Y`"), "{how}: {diagnostic}");
    }
}

#[test]
fn any_ending_will_do() {
    for name in ["main.adb", "main.ada", "main.a", "MAIN.ADB"] {
        let (_directory, paths) = directory(&[(name, CLEAN)]);
        assert_eq!(outputs(&load(&paths).unwrap()), ["\u{A3} 11"], "{name}");
    }
}

const GREETER: &str = "package P is procedure Greet; end P;
    with Text_IO; package body P is procedure Greet is begin Text_IO.Put_Line (\"hello\"); end; end P;";
const USER: &str = "with P; procedure Main is begin P.Greet; end Main;";

#[test]
fn units_may_share_a_file_or_come_in_any_order() {
    let together = format!("{GREETER}\n{USER}");
    for files in [
        &[("all.ada", &*together)][..],
        &[("x.a", GREETER), ("y.a", USER)],
        &[("y.a", USER), ("x.a", GREETER)],
    ] {
        let (_directory, paths) = directory(files);
        assert_eq!(outputs(&load(&paths).unwrap()), ["hello"]);
    }
}

#[test]
fn a_set_of_files_that_is_no_program_is_refused() {
    for (files, message) in [
        (&[("main.adb", USER)][..], "nor in p.ads beside them"),
        (
            &[("main.adb", USER), ("p.ads", "package P is procedure Greet; end P;")],
            "cannot find the body of `Greet`",
        ),
        (
            &[
                ("main.adb", USER),
                ("p.ads", "with Q; package P is end;"),
                ("q.ads", "with P; package Q is end;"),
            ],
            "depends on itself",
        ),
        (
            &[("a.adb", "procedure A is begin null; end;"), ("b.adb", "procedure B is begin null; end;")],
            "a second main",
        ),
    ] {
        let (_directory, paths) = directory(files);
        let diagnostic = load(&paths).unwrap_err().to_string();
        assert!(diagnostic.contains(message), "{diagnostic}");
    }
}

#[test]
fn the_commands_exit_2_with_the_place() {
    let (directory, _) = directory(&[("bad.adb", "procedure Bad is\nbegin\n   Oops;\nend Bad;\n")]);
    for (file, message) in [
        ("bad.adb", "bad.adb:3:4: unknown name `Oops`\n 3 |    Oops;"),
        ("absent.adb", "cannot read absent.adb"),
    ] {
        for command in ["explore", "run"] {
            let done = Command::new(env!("CARGO_BIN_EXE_rendez"))
                .args([command, file])
                .current_dir(&directory)
                .output()
                .unwrap();
            assert_eq!(done.status.code(), Some(2));
            assert!(String::from_utf8_lossy(&done.stderr).contains(message), "{done:?}");
        }
    }
}
