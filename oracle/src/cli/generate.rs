//! `rendez generate`: writes new litmus programs.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Error, Status, print};
use crate::generate::Program;

const EXAMPLES: &str = "\
Examples:
  rendez generate --seed 1 --count 100 --out programs
  rendez conform --gnat programs      run them, and shrink those that fail";

/// Write random tasking programs in legal Ada
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Names the series: a seed gives the same programs on every platform
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// How many programs to write, as gen_S_1.adb, gen_S_2.adb and so on
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    count: u64,
    /// The directory to write them in, which is made if need be
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

/// Writes the programs.
pub fn run(args: Args) -> Result<Status, Error> {
    let failure = |path: &Path, error| Error::new(format!("cannot write {}: {error}", path.display()));
    fs::create_dir_all(&args.out).map_err(|error| failure(&args.out, error))?;
    for index in 1..=args.count {
        let program = Program::new(args.seed, index);
        let path = args.out.join(program.file_name());
        write_new(&path, &program.to_string()).map_err(|error| failure(&path, error))?;
    }
    let plural = if args.count == 1 { "" } else { "s" };
    print(&format!("wrote {} program{plural} to {}\n", args.count, args.out.display()))?;
    Ok(Status::Fine)
}

/// Writes a file, unless that would lose someone's edits to it.
fn write_new(path: &Path, text: &str) -> io::Result<()> {
    match fs::File::create_new(path) {
        Ok(mut file) => file.write_all(text.as_bytes()),
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => Err(error),
        Err(_) if fs::read(path)? == text.as_bytes() => Ok(()),
        Err(_) => Err(io::Error::other("it exists, and holds something else")),
    }
}
