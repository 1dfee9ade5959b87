//! The implementation on trial: how it builds and runs a program, and what its exit means.

use std::fmt;
use std::path::Path;
use std::time::Duration;

use serde::{Serialize, Serializer};

use super::process::{self, Finished, OUTPUT_LIMIT, Stop};
use super::shake::Shake;
use super::template::Template;
use crate::outcome::End;

/// `gnatchop` gives each unit in the file the name that GNAT expects, and the main program is the last body
/// without a specification. Other units are looked for beside the file. Assertions are on, as in the model;
/// warnings are off, since litmus programs are odd on purpose.
const GNAT_BUILD: &str = r#"cd {dir} && cp {} source && units=$(gnatchop source) || exit
    for unit in $units; do case $unit in *.adb) [ -e "${unit%b}s" ] || main=$unit; esac; done
    exec gnatmake -q -gnata -gnatws -aI"$(dirname {})" "${main:-$unit}" -o rendez_main"#;
const GNAT_RUN: &str = "exec {dir}/rendez_main";

const BUILD_TIMEOUT: Duration = Duration::from_secs(300);

/// How much of standard error goes into a report.
const EXCERPT_LINES: usize = 12;
const EXCERPT_WIDTH: usize = 240;

/// An Ada implementation, as shell commands.
pub struct Implementation {
    build: Option<Template>,
    run: Template,
    timeout: Duration,
}

/// How a run ended, as seen from outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ending {
    /// In one of the ways that the model knows. A hang is a deadlock.
    Known(End),
    /// By a signal, or with an exit status that means nothing.
    Crash,
    /// It was stopped for printing too much.
    Flood,
    /// It was stopped after waiting too long for a processor.
    Starved,
}

/// One run.
pub struct Observation {
    pub ending: Ending,
    pub text: String,
    /// Whether its deadlock is only that it did not end in time.
    pub timed_out: bool,
    /// Whether its exit status may be that of `rendez run` for an assertion that failed in some task.
    pub assertion_failed: bool,
    /// What else a reader should know if the run was wrong.
    pub detail: String,
}

/// Why a program could not be built or run.
#[derive(Debug)]
pub enum Trouble {
    /// Other programs may fare better.
    WithProgram(String),
    /// No program will.
    WithCommand(String),
}

impl Implementation {
    /// GNAT, as `gnatmake` on the search path.
    pub fn gnat(timeout: Duration) -> Self {
        Self { build: Some(Template::new(GNAT_BUILD)), run: Template::new(GNAT_RUN), timeout }
    }

    /// A user's commands. They are refused if the program could not reach the one that runs it.
    pub fn new(build: Option<&str>, run: &str, timeout: Duration) -> Result<Self, &'static str> {
        let (build, run) = (build.map(Template::new), Template::new(run));
        match &build {
            None if !run.names_source => Err("--run needs a {} where the Ada source file goes"),
            Some(build) if !build.names_source => Err("--build needs a {} where the Ada source file goes"),
            Some(_) if !run.names_source && !run.names_directory => {
                Err("--run needs a {dir}, the directory in which --build leaves what it builds, or a {}")
            }
            _ => Ok(Self { build, run, timeout }),
        }
    }

    pub(super) fn build(&self, source: &Path, directory: &Path) -> Result<(), Trouble> {
        let Some(build) = &self.build else { return Ok(()) };
        let finished = execute("build", build, source, directory, BUILD_TIMEOUT, Shake::default())?;
        let cause = match finished.stop {
            Stop::Exited(status) if status.success() => return Ok(()),
            Stop::Exited(status) => format!("the build failed ({status})"),
            Stop::TimedOut | Stop::Starved => format!("the build did not end in {BUILD_TIMEOUT:?}"),
            Stop::Flooded => format!("the build printed more than {OUTPUT_LIMIT} bytes"),
        };
        Err(Trouble::WithProgram(cause + &excerpt(&[finished.stderr, finished.stdout].concat())))
    }

    pub(super) fn run(&self, source: &Path, directory: &Path, shake: Shake) -> Result<Observation, Trouble> {
        let Finished { stop, stdout, stderr } =
            execute("run", &self.run, source, directory, self.timeout, shake)?;
        let reports = |what: &str| decode(&stderr).lines().any(|line| line.starts_with(what));
        let (ending, cause) = match stop {
            Stop::Exited(status) => {
                let ending = match status.code() {
                    Some(0) => Ending::Known(End::Finished),
                    Some(1) if reports("deadlock") => Ending::Known(End::Deadlock),
                    Some(1) => Ending::Known(End::Exception),
                    _ => Ending::Crash,
                };
                let is_news = ending == Ending::Crash || !stderr.is_empty();
                (ending, if is_news { status.to_string() } else { String::new() })
            }
            Stop::TimedOut => (
                Ending::Known(End::Deadlock),
                format!("it had not ended after {:?} (--timeout allows longer)", self.timeout),
            ),
            Stop::Flooded => (Ending::Flood, format!("it printed more than {OUTPUT_LIMIT} bytes")),
            Stop::Starved => (Ending::Starved, "the machine was too busy to run it".to_owned()),
        };
        let timed_out = stop == Stop::TimedOut;
        let assertion_failed = ending == Ending::Known(End::Exception) && reports("assertion failed");
        Ok(Observation {
            ending,
            text: decode(&stdout),
            timed_out,
            assertion_failed,
            detail: cause + &excerpt(&stderr),
        })
    }
}

fn execute(
    step: &str,
    template: &Template,
    source: &Path,
    directory: &Path,
    timeout: Duration,
    shake: Shake,
) -> Result<Finished, Trouble> {
    let cannot = |why: String| Trouble::WithCommand(format!("cannot start the {step} command:{why}"));
    let finished = process::run(template.command(source, directory), timeout, shake);
    let finished = finished.map_err(|error| cannot(format!(" {error}")))?;
    match finished.stop {
        // The shell's statuses for a command that cannot be executed, and for one that is not there.
        Stop::Exited(status) if matches!(status.code(), Some(126 | 127)) => {
            Err(cannot(excerpt(&finished.stderr)))
        }
        _ => Ok(finished),
    }
}

/// UTF-8 where it is that, and otherwise Latin-1, which is Ada's `Character`.
fn decode(bytes: &[u8]) -> String {
    let chunks = bytes.utf8_chunks();
    chunks
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(|&byte| byte.into())))
        .collect()
}

/// The first lines of a command's messages, each after a line break, and safe for a terminal.
fn excerpt(bytes: &[u8]) -> String {
    let printable = |character: char| if character.is_control() { ' ' } else { character };
    let text = decode(bytes);
    let lines = text.lines().filter(|line| !line.trim().is_empty()).take(EXCERPT_LINES);
    lines.flat_map(|line| "\n| ".chars().chain(line.chars().take(EXCERPT_WIDTH).map(printable))).collect()
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Known(end) => end.fmt(f),
            Self::Crash => f.pad("crash"),
            Self::Flood => f.pad("flood"),
            Self::Starved => f.pad("starved"),
        }
    }
}

impl Serialize for Ending {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
