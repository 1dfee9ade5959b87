//! Cuts a generated program that fails down to a small one that fails in the same way.

use std::collections::HashSet;
use std::fs;

use super::finding::{Finding, Seen, Shrunk, Standing};
use super::implementation::{Ending, Trouble};
use super::judge::{Guide, Judge};
use super::{Plan, trial};
use crate::generate::Program;

/// A candidate is run so often that a failure as frequent as the first would show this many times.
const EXPECTED_FAILURES: u64 = 4;
const FEWEST_RUNS: u64 = 12;

/// Shrinks the program that `finding` is about. `None` if no smaller one was seen to fail.
pub fn failure(plan: &Plan, mut program: Program, finding: &Finding) -> Result<Option<Shrunk>, String> {
    let Some(first) = finding.seen.iter().find(|seen| seen.is_new_failure()) else { return Ok(None) };
    let failures = finding.seen.iter().filter(|seen| fails_by(first.end, seen)).map(|seen| seen.count);
    let runs = FEWEST_RUNS.max(EXPECTED_FAILURES * finding.runs / failures.sum::<u64>());
    let mut smallest = None;
    let mut tried = HashSet::new();
    // Cuts that have just been refused are likely to be refused again, so each search goes on from the
    // place of the last success, and comes back to them last.
    let mut place = 0;
    'smaller: loop {
        let candidates = program.smaller();
        for position in (place..candidates.len()).chain(0..place.min(candidates.len())) {
            let candidate = &candidates[position];
            if tried.insert(candidate.to_string())
                && let Some(shrunk) = reproduce(plan, candidate, first.end, runs)?
            {
                (program, smallest, place) = (candidate.clone(), Some(shrunk), position);
                continue 'smaller;
            }
        }
        return Ok(smallest);
    }
}

fn fails_by(ending: Ending, seen: &Seen) -> bool {
    seen.standing == Standing::Forbidden && seen.end == ending
}

fn reproduce(plan: &Plan, candidate: &Program, ending: Ending, runs: u64) -> Result<Option<Shrunk>, String> {
    let source = candidate.to_string();
    let program = crate::ada::load_text(&candidate.file_name(), source.as_bytes());
    let judge = |program| Judge::new(&program, Guide::WholeProgram, plan.profile, plan.limits).ok();
    let Some(judge) = program.ok().and_then(judge) else {
        return Ok(None);
    };
    let observe = || {
        let directory = plan.new_directory()?;
        let path = directory.path().join(candidate.file_name());
        fs::write(&path, &source)
            .map_err(|error| Trouble::WithCommand(format!("cannot write {}: {error}", path.display())))?;
        trial::observe(plan, &judge, &path, runs, |seen| fails_by(ending, seen))
    };
    match observe() {
        Ok(all) => {
            let runs = all.iter().map(|seen| seen.count).sum();
            Ok(all.into_iter().find(|seen| fails_by(ending, seen)).map(|seen| Shrunk { source, runs, seen }))
        }
        Err(Trouble::WithProgram(_)) => Ok(None),
        Err(Trouble::WithCommand(message)) => Err(message),
    }
}
