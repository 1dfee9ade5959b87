//! No import runs against the layers that ARCHITECTURE.md shows.

use std::fs;
use std::path::{Path, PathBuf};

/// Each part of the source, and the modules that it must not name.
const RULES: [(&str, &[&str]); 6] = [
    ("ada/syntax", &["units", "meaning", "lowering", "machine", "explore", "run"]),
    ("ada/units", &["meaning", "lowering", "machine", "explore", "run"]),
    ("ada/meaning", &["lowering", "machine", "explore", "run"]),
    ("ada/meaning/program", &["scopes", "views", "callable", "units"]),
    ("ada/lowering", &["syntax", "units", "explore", "run"]),
    ("machine", &["ada", "explore", "run"]),
];

fn rust_files(directory: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { rust_files(&path) } else { vec![path] }).collect()
}

/// The forbidden modules that the code names, in a `use` or in a path.
fn violations<'a>(code: &str, forbidden: &[&'a str]) -> Vec<&'a str> {
    let code: Vec<_> = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let code = code.join(" ").replace("::", " :: ");
    let mut named = Vec::new();
    for statement in code.split(';') {
        let words: Vec<_> = statement
            .split(|it: char| !it.is_alphanumeric() && !"_:".contains(it))
            .filter(|it| !it.is_empty())
            .collect();
        let imports =
            words.iter().position(|word| *word == "use").filter(|&at| words.get(at + 2) == Some(&"::"));
        named.extend(words.windows(2).filter(|pair| pair[1] == "::").map(|pair| pair[0]));
        named.extend(imports.map_or(&[][..], |at| &words[at..]));
    }
    forbidden.iter().copied().filter(|module| named.contains(module)).collect()
}

#[test]
fn no_import_runs_against_the_layers() {
    for (part, forbidden) in RULES {
        let files = rust_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(part));
        assert!(files.len() > 2, "{part} has moved");
        for file in files {
            let found = violations(&fs::read_to_string(&file).unwrap(), forbidden);
            assert!(found.is_empty(), "{} names {found:?}", file.display());
        }
    }
}

#[test]
fn a_planted_import_is_noticed() {
    for code in [
        "use crate::machine::Value;",
        "use crate::{ada,\n machine};",
        "use super::super::super::machine as vm;",
        "fn f() { crate::machine::Value::Null }",
    ] {
        assert_eq!(violations(code, &["machine"]), ["machine"], "{code}");
    }
    assert!(violations("// crate::machine::Value\nlet machine = 1;", &["machine"]).is_empty());
}
