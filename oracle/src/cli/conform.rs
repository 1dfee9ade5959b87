//! `rendez conform`: judges an Ada implementation by its output.

use std::fs::{self, File};
use std::io::Write;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::options::{LimitArgs, Profile};
use super::{Error, Status, print};
use crate::conform::{self, Finding, Implementation, KnownFailures, Plan, Subject, Verdict, report};

const AFTER_HELP: &str = "\
Commands are run by sh. In them {} is the Ada source file, and {dir} a directory for that program alone.
A run has finished if it exits with 0, and ended by an exception if it exits with 1. It is a deadlock if it
hangs, or exits with 1 after a line that starts with \"deadlock\" on standard error. All else is a crash.

Examples:
  rendez conform --gnat                       the built-in programs on GNAT
  rendez conform --gnat main.adb --runs 500   one program of your own
  rendez conform --run 'rendez run {}' --profile strict
  rendez conform --build 'cd {dir} && gnatmake -O2 {} -o main' --run '{dir}/main' --junit report.xml";

/// Judge an Ada implementation: run programs on it, and ask the model whether each output is possible
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP, group = clap::ArgGroup::new("implementation").required(true))]
pub struct Args {
    /// Main programs, directories of them, or names of built-in ones [default: every built-in one]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Build with the gnatmake on the search path
    #[arg(long, group = "implementation")]
    gnat: bool,
    /// The command that runs a program once
    #[arg(long, value_name = "COMMAND", group = "implementation")]
    run: Option<String>,
    /// A command that builds a program, before all its runs
    #[arg(long, value_name = "COMMAND", requires = "run", conflicts_with = "gnat")]
    build: Option<String>,
    /// How many times to run each program
    #[arg(long, value_name = "N", default_value_t = 24, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// How long a run may take before it is a deadlock. Waiting for a processor does not count
    #[arg(long, value_name = "SECONDS", default_value = "3", value_parser = seconds)]
    timeout: Duration,
    /// How many programs to try at once [default: the number of processors]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    jobs: Option<u16>,
    /// A list of failures that are not to count: NAME or NAME: OUTCOME on each line
    #[arg(long, value_name = "FILE")]
    known: Option<PathBuf>,
    /// How many of the generated programs that fail to cut down for a bug report
    #[arg(long, value_name = "N", default_value_t = 3)]
    shrink: usize,
    /// Leave out the programs that pass with nothing to remark
    #[arg(long, short, conflicts_with = "json")]
    quiet: bool,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    /// Also write a JUnit XML report to this file
    #[arg(long, value_name = "OUT")]
    junit: Option<PathBuf>,
    /// How much freedom the implementation has
    #[arg(long, value_enum, default_value_t)]
    profile: Profile,
    #[command(flatten)]
    limits: LimitArgs,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or("it must be a number of seconds above zero".to_owned())
}

/// Tries the programs, and reports.
pub fn run(args: Args) -> Result<Status, Error> {
    let implementation = match &args.run {
        Some(run) => Implementation::new(args.build.as_deref(), run, args.timeout).map_err(Error::new)?,
        None => Implementation::gnat(args.timeout),
    };
    let scratch = conform::scratch_directory()
        .map_err(|error| Error::new(format!("cannot make a directory to build in: {error}")))?;
    let subjects = Subject::find(&args.paths, scratch.path()).map_err(Error::new)?;
    let processors = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let plan = Plan {
        implementation,
        profile: args.profile.into(),
        limits: args.limits.into(),
        runs: args.runs.into(),
        jobs: args.jobs.map_or_else(processors, usize::from),
        known: args.known.as_deref().map(known_failures).transpose()?.unwrap_or_default(),
        scratch: scratch.path(),
    };
    // Made now, so that a bad path costs no wait, and a run that breaks off leaves no older report.
    let junit = args
        .junit
        .as_deref()
        .map(|path| Ok::<_, Error>((path, File::create(path).map_err(unwritable(path))?)));
    let junit = junit.transpose()?;

    let findings = try_and_show(&args, &plan, &subjects)?;
    if let Some((path, mut file)) = junit {
        file.write_all(report::junit(&findings).as_bytes()).map_err(unwritable(path))?;
    }
    print(&if args.json { report::json(&findings, plan.profile)? } else { report::summary(&findings) })?;
    match findings.iter().map(|finding| finding.verdict).max() {
        Some(Verdict::Fail) => Ok(Status::Wrong),
        Some(Verdict::Error) => {
            Err(Error::new("some programs could not be read or built: the report says why"))
        }
        Some(Verdict::Undecided) => Ok(Status::CutOff),
        Some(Verdict::Pass | Verdict::Known) | None => Ok(Status::Fine),
    }
}

fn try_and_show(args: &Args, plan: &Plan, subjects: &[Subject]) -> Result<Vec<Finding>, Error> {
    let style =
        ProgressStyle::with_template("{spinner} {bar:30} {pos}/{len} programs, {elapsed} {wide_msg}")?;
    let progress = ProgressBar::new(subjects.len() as u64).with_style(style);
    progress.enable_steady_tick(Duration::from_millis(200));
    let mut shown = Ok(());
    let mut show = |text: String| {
        if !args.json && shown.is_ok() {
            shown = progress.suspend(|| print(&text));
        }
    };
    let broken = |message: String| {
        let lacks_gnat = args.gnat && ["gnatchop", "gnatmake"].iter().any(|tool| message.contains(tool));
        Error::new(
            message
                + if lacks_gnat { "\n--gnat needs GNAT: on Debian, install the package gnat" } else { "" },
        )
    };

    let tried = plan.try_all(subjects, |finding| {
        progress.inc(1);
        if !args.quiet || finding.is_remarkable() {
            show(report::text(finding));
        }
    });
    let mut findings = tried.map_err(broken)?;
    let pairs = subjects.iter().zip(&mut findings).filter(|(_, finding)| finding.verdict == Verdict::Fail);
    let generated = pairs.filter_map(|(subject, finding)| Some((subject.generated()?, finding)));
    for (program, finding) in generated.take(args.shrink) {
        progress.set_message(format!("shrinking {}", program.file_name()));
        plan.shrink(program, finding).map_err(broken)?;
        report::shrunk_text(finding).into_iter().for_each(&mut show);
    }
    progress.finish_and_clear();
    shown.map(|()| findings)
}

fn known_failures(path: &Path) -> Result<KnownFailures, Error> {
    let text =
        fs::read(path).map_err(|error| Error::new(format!("cannot read {}: {error}", path.display())))?;
    KnownFailures::parse(&text)
        .map_err(|(line, error)| Error::new(format!("{}:{line}: {error}", path.display())))
}

fn unwritable(path: &Path) -> impl Fn(std::io::Error) -> Error {
    move |error| Error::new(format!("cannot write {}: {error}", path.display()))
}
