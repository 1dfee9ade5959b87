//! The command line: one module for each subcommand, and the exit statuses that they share.

#[cfg(unix)]
mod conform;
mod explore;
mod generate;
mod options;
mod program;
mod run;
mod verify;

use std::fmt;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::machine::{Program, Stuck};

/// Ada's rendezvous: list what a program can do, run it, and judge other implementations.
#[derive(Parser)]
#[command(name = "rendez", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Examples:
  rendez explore main.adb        the outcomes of every schedule that the manual allows
  rendez conform --gnat          hold GNAT against the model
  rendez verify history.jsonl    judge a recorded history

Exit status:
  0  nothing wrong
  1  a deadlock, a failed assertion, an exception that leaves the main program, or a violation
  2  bad or unsupported input
  3  a limit was reached before a verdict";

#[derive(Subcommand)]
enum Command {
    Explore(explore::Args),
    Run(run::Args),
    #[cfg(unix)]
    Conform(conform::Args),
    Verify(verify::Args),
    Generate(generate::Args),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(rendez completions bash)")]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

/// A command's verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Nothing is wrong.
    Fine = 0,
    /// A deadlock, a failed assertion, an exception that leaves the main program, or a violation.
    Wrong = 1,
    /// A limit was reached before a verdict.
    CutOff = 3,
}

/// Why a command has no result, as a message that names the cause and the place.
#[derive(Debug)]
pub struct Error {
    message: String,
    status: u8,
}

impl Error {
    /// Bad or unsupported input.
    pub fn new(message: impl fmt::Display) -> Self {
        Self { message: message.to_string(), status: 2 }
    }
}

/// The error for a task that the interpreter cannot take any further.
fn stuck(program: &Program, cause: &Stuck) -> Error {
    let place = program.place(cause.location);
    let error =
        Error::new(format!("{}:{}: {cause}\n{:>5} | {}", place.file, place.line, place.line, place.text));
    if cause.kind.is_limit() { Error { status: Status::CutOff as u8, ..error } } else { error }
}

impl<E: std::error::Error> From<E> for Error {
    fn from(error: E) -> Self {
        Self::new(error)
    }
}

/// Writes to standard output. A reader that has gone away does not change the verdict.
pub fn print(text: &str) -> Result<(), Error> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Explore(args) => explore::run(args),
        Command::Run(args) => run::run(args),
        #[cfg(unix)]
        Command::Conform(args) => conform::run(args),
        Command::Verify(args) => verify::run(args),
        Command::Generate(args) => generate::run(args),
        Command::Completions { shell } => completions(shell),
    };
    match result {
        Ok(status) => ExitCode::from(status as u8),
        Err(Error { message, status }) => {
            // With standard error closed too, the status is all that is left to say it.
            let _ = writeln!(io::stderr(), "error: {message}");
            ExitCode::from(status)
        }
    }
}

fn completions(shell: clap_complete::Shell) -> Result<Status, Error> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "rendez", &mut script);
    print(&String::from_utf8_lossy(&script))?;
    Ok(Status::Fine)
}
