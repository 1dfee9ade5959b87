//! Collects the outcomes of a program's executions under a checker.

use std::any::Any;
use std::collections::BTreeSet;
use std::mem;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Mutex};

use rendez::Kernel;
use rendez::shuttle::Shuttle;
use rendez_oracle::machine::Program;
use rendez_oracle::outcome::Outcome;
use rendez_oracle::run::{Options, Runner};
use shuttle::scheduler::{PctScheduler, RandomScheduler};

#[derive(Default)]
pub struct Seen {
    pub outcomes: BTreeSet<Outcome>,
    pub executions: u64,
}

/// How the failure of a search that does not finish begins.
pub const UNFINISHED: &str = "loom has not finished";

const MOST_EXECUTIONS: u64 = 200_000;
pub const SHUTTLE_SCHEDULES: usize = 4_000;

/// Every schedule that `checker` has. It fails if there are more than [`MOST_EXECUTIONS`].
pub fn under_loom<K: Kernel>(program: &Arc<Program>, checker: rendez::loom::Checker) -> Result<Seen, String> {
    collect(|seen| {
        let program = Arc::clone(program);
        checker.check(move || {
            if seen.lock().unwrap().executions == MOST_EXECUTIONS {
                resume_unwind(Box::new(format!("{UNFINISHED} after {MOST_EXECUTIONS} executions")));
            }
            let runner = Runner::<K>::new(&program, Options::default());
            let _ = rendez::loom::detect_deadlock(|| runner.execute());
            record(runner, &seen);
        });
    })
}

/// Schedules from fixed seeds: half at random, and half by PCT, which finds the lopsided ones.
pub fn under_shuttle(program: &Arc<Program>) -> Result<Seen, String> {
    let checker = rendez::shuttle::Checker::new();
    collect(|seen| {
        let program = Arc::clone(program);
        let body = move || {
            let runner = Runner::<Shuttle>::new(&program, Options::default());
            let _ = rendez::shuttle::detect_deadlock(|| runner.execute());
            record(runner, &seen);
        };
        checker.check(RandomScheduler::new_from_seed(0, SHUTTLE_SCHEDULES / 2), body.clone());
        checker.check(PctScheduler::new_from_seed(0, 3, SHUTTLE_SCHEDULES / 2), body);
    })
}

fn record<K: Kernel>(runner: Runner<K>, seen: &Mutex<Seen>) {
    let run = runner.finish().unwrap_or_else(|halt| panic!("{halt}"));
    assert_eq!(run.faults, [""; 0], "an assertion fails");
    let mut seen = seen.lock().unwrap();
    seen.outcomes.insert(run.outcome);
    seen.executions += 1;
}

/// A panic is the failure of one program, and the others are still checked.
fn collect(search: impl FnOnce(Arc<Mutex<Seen>>)) -> Result<Seen, String> {
    let seen = Arc::<Mutex<Seen>>::default();
    catch_unwind(AssertUnwindSafe(|| search(Arc::clone(&seen)))).map_err(message)?;
    Ok(mem::take(&mut seen.lock().unwrap()))
}

fn message(panic: Box<dyn Any + Send>) -> String {
    let literal = panic.downcast_ref::<&str>().copied();
    literal.or(panic.downcast_ref::<String>().map(String::as_str)).unwrap_or("a panic").to_owned()
}
