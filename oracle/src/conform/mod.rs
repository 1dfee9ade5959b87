//! Judges an Ada implementation by what its programs print.
//!
//! Each program (`subject`) is explored by the model (`judge`), then built and run many times
//! (`implementation`, `process`) under varied conditions (`shake`). `trial` puts these together into a
//! `finding`, which `report` words. Nothing here passes what it has not seen the model allow.

mod finding;
mod implementation;
mod judge;
mod known;
mod patience;
mod process;
pub mod report;
mod shake;
mod shrink;
mod subject;
mod template;
mod trial;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;
use std::time::Instant;
use std::{io, thread};

use rendez_spec::Profile;
use tempfile::TempDir;

pub use finding::{Finding, Verdict};
pub use implementation::Implementation;
use implementation::Trouble;
pub use known::KnownFailures;
pub use subject::Subject;

use crate::explore::Limits;
use crate::generate;

/// How to try programs.
pub struct Plan<'a> {
    /// What is on trial.
    pub implementation: Implementation,
    /// How much freedom it has.
    pub profile: Profile,
    /// Where the model's searches stop.
    pub limits: Limits,
    /// How many times each program is run.
    pub runs: u64,
    /// How many programs are tried at once.
    pub jobs: usize,
    /// Failures that are not to count.
    pub known: KnownFailures,
    /// Where to build.
    pub scratch: &'a Path,
}

/// A directory to build in. It goes, and so does every process that was started, even on Ctrl-C.
pub fn scratch_directory() -> io::Result<TempDir> {
    let scratch = TempDir::with_prefix_in("rendez-", std::path::absolute(std::env::temp_dir())?)?;
    process::clean_up_on_signals(scratch.path().to_owned())?;
    Ok(scratch)
}

impl Plan<'_> {
    /// Tries every program, and shows `each` the findings in order as they come.
    ///
    /// An error means that the implementation's commands do not work at all.
    pub fn try_all(
        &self,
        subjects: &[Subject],
        mut each: impl FnMut(&Finding),
    ) -> Result<Vec<Finding>, String> {
        let next = AtomicUsize::new(0);
        let (sender, receiver) = mpsc::channel();
        thread::scope(|scope| {
            for sender in vec![sender; self.jobs.min(subjects.len())] {
                let next = &next;
                scope.spawn(move || {
                    let claim = || Some(next.fetch_add(1, Relaxed)).filter(|index| *index < subjects.len());
                    std::iter::from_fn(claim)
                        .try_for_each(|index| sender.send((index, self.try_one(&subjects[index]))).ok())
                });
            }
            let (mut findings, mut early) = (Vec::new(), BTreeMap::new());
            for (index, finding) in receiver {
                early.insert(index, finding?);
                while let Some(finding) = early.remove(&findings.len()) {
                    each(&finding);
                    findings.push(finding);
                }
            }
            Ok(findings)
        })
    }

    fn try_one(&self, subject: &Subject) -> Result<Finding, String> {
        let started = Instant::now();
        let finding = trial::program(self, subject)?;
        Ok(Finding { seconds: started.elapsed().as_millis() as f64 / 1000.0, ..finding })
    }

    /// Adds to the finding on a generated program the smallest version of it that is seen to fail too.
    pub fn shrink(&self, program: generate::Program, finding: &mut Finding) -> Result<(), String> {
        finding.shrunk = shrink::failure(self, program, finding)?;
        Ok(())
    }

    fn new_directory(&self) -> Result<TempDir, Trouble> {
        TempDir::with_prefix_in("program-", self.scratch)
            .map_err(|error| Trouble::WithCommand(format!("cannot make a directory to build in: {error}")))
    }
}
