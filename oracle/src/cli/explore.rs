//! `rendez explore`: every outcome that the model allows.

mod page;
mod progress;
mod text;

use std::path::PathBuf;

use serde::Serialize;

use super::options::{LimitArgs, Profile, Time};
use super::program::ProgramArgs;
use super::{Error, Status, print, stuck};
use crate::explore::{Exploration, Finding, Limit, Limits, Options, Outcome, explore};
use crate::machine::Program;
use crate::report::refuse_to_overwrite;
use progress::Progress;

/// List the outcomes of a program under every schedule that the Reference Manual allows
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rendez explore main.adb
  rendez explore main.adb -I ../common --arg 3 --input answers.txt
  rendez explore project.gpr
  rendez explore main.adb --html report.html
  rendez explore main.adb --time ideal --profile strict
  rendez explore main.adb --json --max-states 50000000 --max-memory 8192")]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// How time passes
    #[arg(long, value_enum, default_value_t)]
    time: Time,
    /// How much of the manual's freedom an implementation may use
    #[arg(long, value_enum, default_value_t)]
    profile: Profile,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Also draw the schedules, as one self-contained page
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,
    /// Take every interleaving, even those that cannot change the result
    #[arg(long)]
    no_reduction: bool,
    /// Make every access to memory a step, not only those that two tasks are found to share
    #[arg(long)]
    every_access: bool,
    #[command(flatten)]
    limits: LimitArgs,
}

/// The result, as `--json` prints it. docs/explore.md explains the fields.
#[derive(Serialize)]
struct Summary<'a> {
    version: u32,
    complete: bool,
    limit: Option<Limit>,
    states: usize,
    time: Time,
    profile: Profile,
    clock_sampled: bool,
    outcomes_truncated: bool,
    outcomes: Vec<Marked<'a>>,
    findings: &'a [Finding],
    remarks: &'a [String],
}

#[derive(Serialize)]
struct Marked<'a> {
    #[serde(flatten)]
    outcome: &'a Outcome,
    /// Whether it needs a late task; `None` if the search under ideal time could not tell.
    late: Option<bool>,
}

impl Marked<'_> {
    fn lateness(&self) -> &'static str {
        match self.late {
            Some(true) => "(needs a late task)",
            Some(false) => "",
            None => "(may need a late task)",
        }
    }
}

/// Explores the program, and prints what it can do.
pub fn run(args: Args) -> Result<Status, Error> {
    let program = args.program.load()?;
    if let Some(page) = &args.html {
        refuse_to_overwrite(page, args.program.paths()).map_err(Error::new)?;
    }
    let examples = if args.html.is_some() { page::EXAMPLES } else { 0 };
    let limits = Limits::from(args.limits);
    let options = Options {
        limits,
        reduce: !args.no_reduction,
        every_access: args.every_access,
        ..Options::new(args.time.into(), args.profile.into())
    };
    let progress = Progress::start("searching");
    let result =
        explore(&program, &Options { examples, progress: Some(&|states| progress.show(states)), ..options });
    drop(progress);
    let found = result.map_err(|cause| stuck(&program, &cause))?;
    let summary = Summary {
        version: 1,
        complete: found.is_complete(),
        limit: found.cut_off,
        states: found.states,
        time: args.time,
        profile: args.profile,
        clock_sampled: found.clock_sampled,
        outcomes_truncated: found.outcomes_truncated,
        outcomes: mark_late(&program, &options, &found),
        findings: &found.findings,
        remarks: program.remarks(),
    };
    let status = match (found.found_wrong(), found.is_complete()) {
        (true, _) => Status::Wrong,
        (false, true) => Status::Fine,
        (false, false) => Status::CutOff,
    };
    print(&if args.json { serde_json::to_string(&summary)? + "\n" } else { text::render(&summary, limits) })?;
    if let Some(page) = &args.html {
        let files: Vec<String> = args.program.files.iter().map(|file| file.display().to_string()).collect();
        let title = format!("rendez explore {}", files.join(" "));
        page::report(title, &summary, &found.examples, limits, status).save(page).map_err(Error::new)?;
    }
    Ok(status)
}

/// An outcome needs a late task if ideal time does not allow it.
fn mark_late<'a>(program: &Program, options: &Options<'_>, found: &'a Exploration) -> Vec<Marked<'a>> {
    let may_differ =
        options.time == rendez_spec::Time::Any && found.uses_timers && !found.outcomes.is_empty();
    let ideal = may_differ.then(|| {
        let progress = Progress::start("searching under ideal time");
        let show = |states: usize| progress.show(states);
        explore(program, &Options { time: rendez_spec::Time::Ideal, progress: Some(&show), ..*options }).ok()
    });
    let is_late = |outcome: &Outcome| {
        let Some(ideal) = &ideal else { return Some(false) };
        let prompt = ideal.as_ref()?.has(outcome);
        (prompt || ideal.as_ref()?.is_complete()).then_some(!prompt)
    };
    found.outcomes.iter().map(|outcome| Marked { outcome, late: is_late(outcome) }).collect()
}
