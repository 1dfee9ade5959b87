//! Lists the litmus programs for the module `corpus`, so that adding one takes only its two files.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=litmus");
    let mut names = Vec::new();
    for file in fs::read_dir("litmus")? {
        if let Some(name) = file?.file_name().to_str().and_then(|name| name.strip_suffix(".adb")) {
            names.push(name.to_owned());
        }
    }
    names.sort();

    let mut table = String::from("&[\n");
    for name in names {
        writeln!(table, "    litmus!({name:?}),")?;
    }
    table.push(']');
    let out = env::var_os("OUT_DIR").ok_or("cargo sets OUT_DIR")?;
    Ok(fs::write(Path::new(&out).join("corpus.rs"), table)?)
}
