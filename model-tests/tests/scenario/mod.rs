//! Runs one small program under loom, on the paper as printed and on the reference, and lists what can happen.

mod systems;
mod watched;

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rendez::Kernel;
use rendez_model_tests::paper::Paper;
pub use rendez_model_tests::paper::{Alternative, CallKind, Exception, Reading, TaskName};

use systems::{Reference, System};
use watched::Watched;

pub const NAMES: [&str; 3] = ["S", "A", "B"];

/// Task 0 owns the entries 0 and 1. The others call them.
pub type Program = &'static [&'static [Statement]];

#[derive(Clone, Copy)]
pub enum Statement {
    Call(usize, CallKind),
    /// An accept statement, up to its body.
    Enter(usize),
    Select(&'static [Alternative]),
    /// The end of the body that is running, if there is one.
    Leave,
    Count(usize),
}

/// What a task saw of one of its statements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Seen {
    Served,
    NotServed {
        /// Another task was suspended when the call was made.
        acceptor_waited: bool,
    },
    Body(TaskName),
    GaveUp {
        after: Duration,
        /// How much later its last alarm was set for than its first.
        put_off: Duration,
    },
    Counted(usize),
    Raised(Exception),
    Hang,
}

/// What each task saw, in order.
pub type Outcome = Vec<Vec<Seen>>;

/// Every outcome, with its shortest schedule.
pub type Outcomes = BTreeMap<Outcome, Vec<String>>;

pub fn printed(program: Program, reading: Reading) -> Outcomes {
    explore(program, move || Paper::<Watched>::new(reading, &NAMES, 2))
}

pub fn reference(program: Program) -> Outcomes {
    explore(program, Reference::new)
}

/// Loom runs without a preemption bound.
fn explore<S: System>(program: Program, system: impl Fn() -> S + Send + Sync + 'static) -> Outcomes {
    let outcomes = Arc::new(Mutex::new(Outcomes::new()));
    let found = outcomes.clone();
    rendez::loom::model(move || {
        let (outcome, schedule) = execute(program, Arc::new(system()));
        let mut found = found.lock().unwrap();
        let shortest = found.entry(outcome).or_insert_with(|| schedule.clone());
        if (schedule.len(), &schedule) < (shortest.len(), shortest) {
            *shortest = schedule;
        }
    });
    std::mem::take(&mut outcomes.lock().unwrap())
}

fn execute<S: System>(program: Program, system: Arc<S>) -> (Outcome, Vec<String>) {
    watched::reset();
    // A task counts as hung until it has reached its end.
    let outcome = Arc::new(Mutex::new(vec![vec![Seen::Hang]; program.len()]));
    _ = rendez::loom::detect_deadlock(|| {
        for (task, statements) in program.iter().enumerate() {
            let (system, outcome) = (system.clone(), outcome.clone());
            Watched::spawn(Box::new(move || {
                let see = |seen| {
                    let sights = &mut outcome.lock().unwrap()[task];
                    sights.insert(sights.len() - 1, seen);
                };
                if let Err(exception) = run(&*system, task, statements, see) {
                    see(Seen::Raised(exception));
                }
                outcome.lock().unwrap()[task].pop();
            }));
        }
    });
    (outcome.lock().unwrap().clone(), system.schedule())
}

fn run<S: System>(
    system: &S,
    task: TaskName,
    statements: &[Statement],
    see: impl Fn(Seen),
) -> Result<(), Exception> {
    let me = system.become_task(task);
    let mut body = None;
    for &statement in statements {
        let (start, acceptor_waited) = (system.clock(), watched::anyone_suspended());
        let begun = match statement {
            Statement::Call(entry, kind) => {
                let served = system.call(&me, entry, kind);
                see(if served { Seen::Served } else { Seen::NotServed { acceptor_waited } });
                continue;
            }
            Statement::Count(entry) => {
                see(Seen::Counted(system.count(&me, entry)));
                continue;
            }
            Statement::Leave => {
                body.take().map_or(Ok(()), |body| system.leave(&me, body))?;
                continue;
            }
            Statement::Enter(entry) => Some(system.enter(&me, entry)?),
            Statement::Select(alternatives) => system.select(&me, alternatives)?,
        };
        let put_off = watched::spread_of_alarms();
        see(match &begun {
            Some((caller, _)) => Seen::Body(*caller),
            None => Seen::GaveUp { after: system.clock() - start, put_off },
        });
        body = begun.map(|(_, body)| body);
    }
    Ok(())
}
