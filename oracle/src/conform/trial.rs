//! Tries one program: explores it, builds it, runs it many times, and judges what the runs did.

use std::cmp::Reverse;
use std::path::Path;

use super::Plan;
use super::finding::{Finding, Seen, Standing, Verdict};
use super::implementation::{Ending, Trouble};
use super::judge::{Guide, Judge};
use super::shake::Shake;
use super::subject::Subject;
use crate::outcome::{End, Outcome};

/// A program is run no more once this many of its runs have had to be stopped: each costs a timeout.
const MOST_STOPPED_RUNS: u64 = 3;

/// How many lines of a flood are kept beyond those that the model allows.
const FLOOD_LINES: usize = 20;

/// An error means that no other program is worth trying.
pub fn program(plan: &Plan, subject: &Subject) -> Result<Finding, String> {
    let stem = subject.stem();
    let mut finding = match attempt(plan, subject) {
        Ok(finding) => finding,
        Err(Trouble::WithCommand(message)) => return Err(message),
        Err(Trouble::WithProgram(message)) if plan.known.excuses_everything(&stem) => {
            Finding::new(&subject.name, Verdict::Known, Some(message))
        }
        Err(Trouble::WithProgram(message)) => Finding::new(&subject.name, Verdict::Error, Some(message)),
    };
    if finding.verdict == Verdict::Pass && plan.known.mentions(&stem) {
        finding.message = Some("it is listed as a known failure, but did not fail this time".to_owned());
    }
    Ok(finding)
}

fn attempt(plan: &Plan, subject: &Subject) -> Result<Finding, Trouble> {
    let program = crate::ada::load(std::slice::from_ref(&subject.source));
    let program = program.map_err(|diagnostic| Trouble::WithProgram(diagnostic.to_string()))?;
    let guide = match subject.expectation().map_err(Trouble::WithProgram)? {
        Some(expectation) => Guide::Expectation(expectation),
        None if subject.generated().is_some() => Guide::WholeProgram,
        None => Guide::Output,
    };
    let judge = match Judge::new(&program, guide, plan.profile, plan.limits) {
        Ok(judge) => judge,
        Err(stuck) => {
            let place = program.place(stuck.location);
            let message = format!("{}:{}: {stuck}", place.file, place.line);
            if stuck.kind.is_limit() {
                return Ok(Finding::new(&subject.name, Verdict::Undecided, Some(message)));
            }
            return Err(Trouble::WithProgram(message));
        }
    };
    let mut seen = observe(plan, &judge, &subject.source, plan.runs, |_| false)?;
    for seen in &mut seen {
        seen.known = seen.standing == Standing::Forbidden && plan.known.excuses(&subject.stem(), seen);
    }
    let message = judge.cut_off();
    let least = if message.is_some() { Verdict::Undecided } else { Verdict::Pass };
    let (never_seen, never_seen_is_complete) = judge.never_seen(&seen);
    let unrun = Finding::new(&subject.name, seen.iter().map(verdict).fold(least, Verdict::max), message);
    Ok(Finding {
        runs: seen.iter().map(|seen| seen.count).sum(),
        only_late: seen.iter().all(|seen| seen.standing == Standing::Late),
        seen,
        never_seen,
        never_seen_is_complete,
        ..unrun
    })
}

fn verdict(seen: &Seen) -> Verdict {
    match seen.standing {
        Standing::Allowed | Standing::Late => Verdict::Pass,
        Standing::Forbidden if seen.known => Verdict::Known,
        Standing::Forbidden => Verdict::Fail,
        Standing::Undecided => Verdict::Undecided,
    }
}

/// Builds a program once and runs it `runs` times, or until it does something that is `enough`.
pub fn observe(
    plan: &Plan,
    judge: &Judge,
    source: &Path,
    runs: u64,
    enough: impl Fn(&Seen) -> bool,
) -> Result<Vec<Seen>, Trouble> {
    let directory = plan.new_directory()?;
    plan.implementation.build(source, directory.path())?;
    let mut all: Vec<Seen> = Vec::new();
    let mut stopped = 0;
    for number in 0..runs {
        let mut run = plan.implementation.run(source, directory.path(), Shake::for_run(number))?;
        if run.assertion_failed && judge.allows(End::Finished, &run.text) {
            run.ending = Ending::Known(End::Finished);
        }
        stopped += u64::from(run.timed_out || matches!(run.ending, Ending::Flood | Ending::Starved));
        let output = Outcome::new(End::Finished, &run.text).output;
        if let Some(seen) = all.iter_mut().find(|seen| seen.end == run.ending && seen.output == output) {
            seen.count += 1;
        } else {
            let (standing, cause) = judge.weigh(&run);
            let mut seen = Seen { end: run.ending, output, count: 1, standing, known: false, cause };
            if let (Ending::Flood, Some(cause)) = (seen.end, &seen.cause) {
                seen.output.truncate(cause.possible_lines + FLOOD_LINES);
            }
            let is_enough = enough(&seen);
            all.push(seen);
            if is_enough {
                break;
            }
        }
        if stopped == MOST_STOPPED_RUNS {
            break;
        }
    }
    all.sort_by_key(|seen| Reverse(seen.count));
    Ok(all)
}
