//! Reads Ada and lowers it to the machine's instructions, in layers that are each blind to the next:
//!
//! ```text
//! source ─► syntax ─► units ─► meaning ─► lowering
//! ```
//!
//! The reader assumes a legal program and is no compiler. What it does not support it refuses, by name and
//! line. `docs/ada.md` lists both.

mod diagnostic;
mod library;
mod lowering;
mod meaning;
mod source;
mod syntax;
mod units;

use std::path::PathBuf;
use std::thread;

pub use diagnostic::Diagnostic;
use diagnostic::{Error, Result};
use units::Loader;

use crate::machine::Program;

/// Room for the deepest nesting that is accepted, in an unoptimised build. Little of it is ever touched.
const STACK_SIZE: usize = 512 << 20;

/// Where a program's units may be, and what it is given to run on.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Directories in which to look for units, after those of the files given.
    pub include: Vec<PathBuf>,
    /// The program's command line, without its own name.
    pub arguments: Vec<String>,
    /// The program's standard input.
    pub input: Option<Vec<u8>>,
}

/// Reads a program from these files. One may be a GNAT project file. Other units that it needs are looked for
/// beside them.
pub fn load(paths: &[PathBuf]) -> Result<Program, Diagnostic> {
    load_with(paths, &Settings::default())
}

/// Reads a program as [`load`] does, with more places to look, a command line and an input.
pub fn load_with(paths: &[PathBuf], settings: &Settings) -> Result<Program, Diagnostic> {
    compile(settings, |loader| loader.give_files(paths, &settings.include))
}

/// Reads a program that is all in one text, without touching the file system.
pub fn load_text(name: &str, bytes: &[u8]) -> Result<Program, Diagnostic> {
    compile(&Settings::default(), |loader| loader.give_text(name, bytes))
}

fn compile(
    settings: &Settings,
    give: impl FnOnce(&mut Loader) -> Result<()> + Send,
) -> Result<Program, Diagnostic> {
    let work = || {
        let mut loader = Loader::default();
        let program = match give(&mut loader) {
            Ok(()) => translate(&mut loader, settings),
            Err(error) => Err(vec![error]),
        };
        program.map_err(|errors| Diagnostic::new(errors, &loader.files.sources))
    };
    // A thread of its own makes the nesting limits safe whatever the caller's stack is.
    thread::scope(|scope| match thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work) {
        Ok(reader) => reader.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => {
            Err(Diagnostic::new(vec![Error::general(format!("cannot start a thread: {error}"))], &[]))
        }
    })
}

fn translate(loader: &mut Loader, settings: &Settings) -> Result<Program, Vec<Error>> {
    let plan = units::plan(loader).map_err(|error| vec![error])?;
    let program = meaning::analyse(&plan)?;
    lowering::lower(&program, plan.sources, settings.arguments.as_slice(), settings.input.as_deref())
}
