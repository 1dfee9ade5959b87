//! Reads Ada and lowers it to the machine's instructions.
//!
//! The reader assumes a legal program and is no compiler. What it does not support it refuses, by name and
//! line. `docs/ada.md` lists both.

mod diagnostic;
mod library;
mod lower;
mod source;
mod syntax;
mod units;

use std::path::PathBuf;
use std::thread;

pub use diagnostic::Diagnostic;
use diagnostic::Result;
use units::Library;

use crate::machine::Program;

/// Room for the deepest nesting that is accepted, in an unoptimised build. Little of it is ever touched.
const STACK_SIZE: usize = 128 << 20;

/// Reads a program from these files. Other units that it needs are looked for beside them, under the names
/// that GNAT gives them.
pub fn load(paths: &[PathBuf]) -> Result<Program, Diagnostic> {
    compile(|library| paths.iter().try_for_each(|path| library.add_file(path)))
}

/// Reads a program that is all in one text, without touching the file system.
pub fn load_text(name: &str, bytes: &[u8]) -> Result<Program, Diagnostic> {
    compile(|library| library.add_text(name, bytes))
}

fn compile(fill: impl FnOnce(&mut Library) -> Result<()> + Send) -> Result<Program, Diagnostic> {
    let work = || {
        let mut library = Library::default();
        let plan = fill(&mut library).and_then(|()| library.plan());
        let program = plan.and_then(|plan| lower::lower(&library, &plan));
        program.map_err(|error| Diagnostic::new(error, &library.sources))
    };
    // A thread of its own makes the nesting limits safe whatever the caller's stack is.
    thread::scope(|scope| match thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work) {
        Ok(reader) => reader.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => {
            Err(Diagnostic::new(diagnostic::Error::general(format!("cannot start a thread: {error}")), &[]))
        }
    })
}
