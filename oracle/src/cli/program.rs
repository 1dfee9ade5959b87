//! The arguments that say which Ada program to read, and what it is given to run on.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::ValueHint;

use super::Error;
use crate::ada::{self, Settings};
use crate::machine::Program;

/// How many bytes of standard input a program may be given.
const MAX_INPUT: usize = 256 << 10;

#[derive(clap::Args)]
pub struct ProgramArgs {
    /// The main procedure and any other units, or a .gpr project. Units that they name are looked for beside them
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// Look for units in this directory too; may be repeated
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath)]
    include: Vec<PathBuf>,
    /// Add an argument to the program's command line; may be repeated
    #[arg(long = "arg", value_name = "TEXT", allow_hyphen_values = true)]
    arguments: Vec<String>,
    /// Give the program this file, of at most 256 KiB, as its standard input; `-` passes on our own
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
}

impl ProgramArgs {
    pub fn load(&self) -> Result<Program, Error> {
        let input = self.input.as_deref().map(read_input).transpose()?;
        let settings = Settings { include: self.include.clone(), arguments: self.arguments.clone(), input };
        Ok(ada::load_with(&self.files, &settings)?)
    }

    /// The files that the user has named.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().chain(&self.input)
    }
}

fn read_input(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let mut read = |input: &mut dyn Read| input.take(MAX_INPUT as u64 + 1).read_to_end(&mut bytes);
    let (name, length) = if path == "-" {
        ("standard input".into(), read(&mut io::stdin()))
    } else {
        (path.display().to_string(), File::open(path).and_then(|mut file| read(&mut file)))
    };
    if length.map_err(|error| Error::new(format!("cannot read {name}: {error}")))? > MAX_INPUT {
        return Err(Error::new(format!("{name}: the input has more than {MAX_INPUT} bytes, the limit")));
    }
    Ok(bytes)
}
