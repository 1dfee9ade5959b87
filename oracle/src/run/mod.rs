//! Runs a program once, answering its tasks' requests from the reference, on any kernel.
//!
//! [`on_threads`] is the whole of it for real threads. Under a checker, use its own deadlock detection:
//!
//! ```text
//! rendez::loom::model(move || {
//!     let runner = Runner::<Loom>::new(&program, Options::default());
//!     let _ = rendez::loom::detect_deadlock(|| runner.execute());
//!     let run = runner.finish();
//! });
//! ```
//!
//! A checker sees the reference's steps, each print and each shared access, and nothing else. The runner's
//! own tables, in `world`, are behind a plain mutex that is never held across one of those.

mod deadlock;
mod task;
mod threads;
mod world;

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fmt, io};

use rendez::Kernel;
use rendez::raw::{Current, Task, Waiter};
use rendez_spec::{TaskId, Time};

use crate::machine::effect::Concern;
use crate::machine::{Location, Program, Stuck};
use crate::outcome::{End, Outcome};
pub use deadlock::Waiting;
use task::Driver;
use threads::Watched;
use world::World;

/// How many tasks may exist at once, those that have terminated included.
pub const MAX_TASKS: usize = 2_000;

type Listener = Box<dyn FnMut(Event) -> ControlFlow<()> + Send>;

/// What to do with a run besides making it.
#[derive(Default)]
pub struct Options {
    listener: Option<Listener>,
    #[cfg(feature = "history")]
    history: Option<rendez::History>,
}

impl Options {
    /// Hands each event to `listener` as it happens, which may stop the run. The [`Run`] then holds no output
    /// and no faults, so an endless program needs no endless memory.
    pub fn with_listener(mut self, listener: impl FnMut(Event) -> ControlFlow<()> + Send + 'static) -> Self {
        self.listener = Some(Box::new(listener));
        self
    }

    /// Has the reference record what the tasks do.
    #[cfg(feature = "history")]
    pub fn with_history(self, history: &rendez::History) -> Self {
        Self { history: Some(history.clone()), ..self }
    }
}

/// Something that the user should see.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// The program prints this text.
    Print(String),
    /// An assertion has failed, with this message.
    Fault(Whereabouts, String),
    /// This exception has left the body of a task, or the main program.
    Exception(Whereabouts, String),
}

/// A task, and the statement that it has reached.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Whereabouts {
    /// Its name.
    pub task: String,
    /// The statement.
    pub location: Location,
}

/// A run that has ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    /// How it ended, and what it printed.
    pub outcome: Outcome,
    /// The messages of the assertions that failed.
    pub faults: Vec<String>,
    /// After a deadlock, who waits for whom.
    pub waiting: Vec<Waiting>,
}

/// Why a run was given up before its end.
#[derive(Debug)]
pub enum Halt {
    /// The interpreter cannot go on.
    Stuck(Stuck),
    /// More than [`MAX_TASKS`] tasks would exist.
    TooManyTasks,
    /// The system gives no further thread.
    NoThread(io::Error),
    /// The listener said so.
    Stopped,
}

/// Runs `program` with each task on a thread of the operating system. A deadlock is an outcome, not a hang.
///
/// Under [`Time::Any`] the clock is the real one. Under [`Time::Ideal`] it stands still until every task is
/// blocked, and then jumps to the next expiry.
pub fn on_threads(program: &Arc<Program>, time: Time, options: Options) -> Result<Run, Halt> {
    let runner = Runner::<Watched>::new(program, options);
    let main = runner.clone();
    threads::watch(time, move || main.execute()).map_err(Halt::NoThread)?;
    runner.finish()
}

/// One run of one program on the kernel `K`. Clones share it.
pub struct Runner<K: Kernel>(Arc<Shared<K>>);

struct Shared<K: Kernel> {
    program: Arc<Program>,
    /// Whether the program has an abort statement.
    aborts: bool,
    #[cfg(feature = "history")]
    history: Option<rendez::History>,
    world: Mutex<World<K>>,
}

impl<K: Kernel> Runner<K> {
    /// A run that has not begun.
    pub fn new(program: &Arc<Program>, options: Options) -> Self {
        Self(Arc::new(Shared {
            program: Arc::clone(program),
            aborts: program.has(Concern::Abort),
            #[cfg(feature = "history")]
            history: options.history,
            world: Mutex::new(World::new(options.listener)),
        }))
    }

    /// Runs the main program on this thread, until every task has terminated. On a deadlock it blocks, and it
    /// is for the kernel to unwind it. The program's clock is the kernel's.
    pub fn execute(&self) {
        let main = Current::environment();
        self.world().seat_main(&self.0.program, main.task());
        Driver::new(self.clone(), TaskId::MAIN, main).live();
        self.world().all_terminated = true;
    }

    /// What came of [`execute`](Self::execute). If that has not returned, the run has deadlocked.
    pub fn finish(self) -> Result<Run, Halt> {
        let mut world = self.world();
        if let Some(halt) = world.halt.take() {
            return Err(halt);
        }
        let end = match (world.all_terminated, world.main_raised) {
            (false, _) => End::Deadlock,
            (true, true) => End::Exception,
            (true, false) => End::Finished,
        };
        Ok(Run {
            outcome: Outcome::new(end, &world.output),
            faults: std::mem::take(&mut world.faults),
            waiting: deadlock::waiting(&world.seats, &self.0.program),
        })
    }

    fn world(&self) -> MutexGuard<'_, World<K>> {
        self.0.world.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives the run up. Aborting the main task wakes every task that waits, and none is resumed again.
    fn halt(&self, me: &Current<K>, halt: Halt) {
        let main: Arc<Task<K>> = {
            let mut world = self.world();
            world.halt.get_or_insert(halt);
            Arc::clone(&world.seat(TaskId::MAIN).task)
        };
        rendez::raw::abort(Waiter::Thread(me), &[main]);
    }
}

impl<K: Kernel> Clone for Runner<K> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl fmt::Display for Halt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stuck(stuck) => stuck.fmt(f),
            Self::TooManyTasks => write!(
                f,
                "more than {MAX_TASKS} tasks exist, the limit; each counts until its master is left"
            ),
            Self::NoThread(error) => write!(f, "cannot start a thread for a task: {error}"),
            Self::Stopped => f.write_str("the run was stopped"),
        }
    }
}

impl std::error::Error for Halt {}
