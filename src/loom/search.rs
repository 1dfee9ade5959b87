//! The searches that make up a check: the full one, and two bounded ones for what it is known to miss.

use std::boxed::Box;
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::{eprintln, format, thread};

use super::backend::{Execution, Manner};
use super::{Checker, Coverage, Gap, host, script};
use crate::kernel::checked::{Check, Failure, Guide, Session, Settings, World, world};

pub type Body = Arc<dyn Fn() + Send + Sync>;

/// A sample ends when the [`effort`] of its executions comes to this, which takes seconds.
const SAMPLE_EFFORT: usize = 2_000_000;

/// The work of an execution with so many operations. Loom looks back over the earlier ones at each race.
fn effort(operations: usize) -> usize {
    operations + operations.saturating_mul(operations) / 1_000
}

/// Why a search ends before loom is done.
enum Halt {
    /// The program reads the clock, which this search took to race with nothing.
    ClockIsRead,
    Enough,
}

/// What the executions of a check have shown so far.
#[derive(Default)]
struct Tally {
    coverage: Coverage,
    clock_is_read: bool,
    effort: usize,
}

std::thread_local!(static TALLY: RefCell<Tally> = RefCell::default());

#[derive(Clone)]
struct Search {
    checker: Checker,
    manner: Manner,
    is_sample: bool,
    guide: Option<Guide>,
    body: Body,
}

pub fn check(checker: &Checker, body: Body) -> Coverage {
    if thread::panicking() {
        // An earlier check has abandoned a task in mid-unwinding, and every task here would seem to unwind.
        let fresh = thread::Builder::new().name(thread::current().name().unwrap_or("main").into());
        let checker = checker.clone();
        let ending = fresh.spawn(move || check(&checker, body)).expect("the system refused a thread").join();
        return ending.unwrap_or_else(|payload| resume_unwind(payload));
    }
    let guide = Guide::from_environment();
    let _session = Session::begin(Check { checker: "loom", thread: host::running, explain });
    let manner = Manner {
        stack_size: checker.stack_size,
        // Loom's own setting, `LOOM_MAX_BRANCHES`, can raise it. A step of the kernel's is several operations.
        most_operations: 4 * ::loom::model::Builder::new().max_branches.max(10_000),
        yield_bound: checker.yield_bound,
        clock_races: !checker.shortcuts,
        user_code_races: false,
        stubborn: false,
    };
    let mut search = Search { checker: checker.clone(), manner, is_sample: false, guide: None, body };
    if guide.is_some() {
        TALLY.take();
        let _ = Search { guide, ..search.clone() }.run_loom();
        eprintln!("{}", Guide::excuse("loom"));
    }
    TALLY.take();
    search.run();
    let has = |gap| TALLY.with_borrow(|tally| tally.coverage.gaps.contains(&gap));
    if has(Gap::LoomTypes) {
        // It switches threads where the shortcuts count on there being no switch.
        let long_way = Search { checker: checker.clone().shortcuts(false), ..search.clone() };
        long_way.sample(1, Manner { user_code_races: true, ..search.manner });
    }
    if has(Gap::Polling(checker.yield_bound)) {
        search.sample(2, Manner { stubborn: true, ..search.manner });
    }
    let mut coverage = TALLY.take().coverage;
    coverage.gaps.extend(checker.preemption_bound.map(Gap::Preemptions));
    coverage
}

impl Search {
    fn run(&mut self) {
        while let Err(Halt::ClockIsRead) = script::for_each(|| self.run_loom()) {
            self.manner.clock_races = true;
        }
    }

    fn sample(&self, preemptions: usize, manner: Manner) {
        let bound = self.checker.preemption_bound.map_or(preemptions, |bound| bound.min(preemptions));
        // Its executions are longer than those of the full search, which have all ended.
        let manner = Manner { most_operations: 5 * manner.most_operations, ..manner };
        TALLY.with_borrow_mut(|tally| tally.effort = 0);
        Self {
            checker: self.checker.clone().preemption_bound(bound),
            manner,
            is_sample: true,
            ..self.clone()
        }
        .run();
    }

    /// One search of loom's, under the present script.
    fn run_loom(&self) -> Result<(), Halt> {
        let mut builder = ::loom::model::Builder::new();
        builder.preemption_bound = self.checker.preemption_bound;
        (builder.max_duration, builder.max_permutations, builder.checkpoint_file) = (None, None, None);
        builder.max_branches = self.manner.most_operations;
        // So that a data race names the lines of its two accesses.
        builder.location = true;
        let search = self.clone();
        let ending = catch_unwind(AssertUnwindSafe(|| builder.check(move || search.execute())));
        host::clear();
        self.count_last_execution();
        let Err(payload) = ending else { return self.may_go_on(false) };
        match payload.downcast::<Halt>() {
            Ok(halt) => Err(*halt),
            Err(payload) => {
                if payload.downcast_ref() == Some(&generator::Error::StackErr) {
                    let why = "a thread has overflowed its stack, whose size `Checker::stack_size` sets";
                    world(|world| world.fail(Failure::Refusal(why.into())));
                }
                let execution = TALLY.with_borrow(|tally| tally.coverage.executions);
                Failure::take(payload, explain).map_or(Ok(()), |failure| failure.raise("loom", execution))
            }
        }
    }

    fn execute(&self) {
        self.count_last_execution();
        if let Err(halt) = self.may_go_on(true) {
            resume_unwind(Box::new(halt));
        }
        let Checker { shortcuts, late_readings, .. } = self.checker;
        World::begin(Settings { shortcuts, late_readings, ..Settings::default() }, self.guide.clone());
        if self.guide.is_some() {
            ::loom::skip_branch();
        }
        let body = self.body.clone();
        Execution::run(self.manner, move || body());
    }

    fn count_last_execution(&self) {
        let Some(execution) = Execution::take() else { return };
        let met = execution.met.get();
        let (read, sampled, overlap) =
            world(|it| (it.readings > 0, it.task_readings > 1, it.ran_beside_unwinding()));
        let gaps = [
            (met.polling, Gap::Polling(self.checker.yield_bound)),
            (sampled, Gap::Clock),
            (met.users_objects, Gap::LoomTypes),
            (overlap, Gap::Unwinding),
        ];
        TALLY.with_borrow_mut(|tally| {
            tally.coverage.executions += 1;
            tally.clock_is_read |= read;
            tally.effort += effort(execution.operations.get());
            gaps.into_iter().filter(|(met, _)| *met).for_each(|(_, gap)| tally.coverage.add(gap));
        });
    }

    /// `more` says that loom has another execution to run.
    fn may_go_on(&self, more: bool) -> Result<(), Halt> {
        TALLY.with_borrow_mut(|tally| {
            if tally.clock_is_read && !self.manner.clock_races {
                Err(Halt::ClockIsRead)
            } else if more && self.checker.execution_bound.is_some_and(|it| tally.coverage.executions >= it) {
                tally.coverage.add(Gap::Executions);
                Err(Halt::Enough)
            } else if self.is_sample && tally.effort >= SAMPLE_EFFORT {
                Err(Halt::Enough)
            } else {
                Ok(())
            }
        })
    }
}

pub fn endless() -> Failure {
    Failure::Refusal(
        "it does not end within loom's maximum number of branches. A loop that polls must call `yield_now`, and one \
         that goes round on a timeout needs a count"
            .into(),
    )
}

/// Loom's own complaints, in plain words.
fn explain(complaint: &str) -> Option<Failure> {
    if complaint.starts_with("deadlock; threads =") {
        Some(Failure::Deadlock)
    } else if complaint.starts_with("Model exceeded maximum number of branches") {
        Some(endless())
    } else if complaint.contains("self.threads.len() < self.max()") {
        Some(Failure::Refusal(format!(
            "loom allows {} threads, the first and those that have ended included. \
             For more tasks use `rendez::shuttle`, which has no such limit",
            ::loom::MAX_THREADS
        )))
    } else {
        None
    }
}
