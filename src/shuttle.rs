//! Checks tasks under many random schedules, with [shuttle](https://docs.rs/shuttle).
//!
//! It takes programs that are too big for loom, and proves nothing about the schedules that it did not try.
//! Time is virtual: a timed wait may expire at any point, and moves the clock to its deadline.
//!
//! A failure prints its schedule in words, and a command that replays it. Shuttle prints the same schedule in its own
//! form, for `shuttle::replay`. What the module `loom` says of shared data and of `std::thread::panicking` holds here
//! too, with shuttle's types for loom's.

use std::boxed::Box;
use std::cell::Cell;
use std::eprintln;
use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Poll, Waker};
use std::time::Duration;

use ::shuttle::current::{TaskId, get_label_for_task, set_label_for_task, try_get_current_task};
use ::shuttle::rand::Rng;
use ::shuttle::scheduler::{RandomScheduler, Scheduler};
use ::shuttle::{Config, FailurePersistence, Runner};

use crate::kernel::Deadlock;
use crate::kernel::checked::{
    self, Backend, Check, Checked, Failure, Guide, Session, Settings, World, world,
};

/// The kernel to use inside [`model`].
pub type Shuttle = Checked<backend::ShuttleBackend>;

/// Runs `body` under 1,000 random schedules, the same ones each time.
///
/// # Panics
///
/// If one execution panics or deadlocks, or cannot be explored.
pub fn model(body: impl Fn() + Send + Sync + 'static) {
    Checker::new().check(RandomScheduler::new_from_seed(0, 1_000), body);
}

/// Inside [`model`]: runs `body`, waits for every thread of the kernel, and reports a deadlock as a value, once
/// the threads caught in it have been unwound. Threads spawned straight from shuttle must not take part.
pub fn detect_deadlock<T>(body: impl FnOnce() -> T) -> Result<T, Deadlock> {
    checked::detect_deadlock::<backend::ShuttleBackend, T>(body)
}

/// [`model`] with settings.
#[derive(Clone, Debug, Default)]
pub struct Checker {
    settings: Settings,
    stack_size: Option<usize>,
}

std::thread_local!(static EXECUTIONS: Cell<u64> = const { Cell::new(0) });

impl Checker {
    /// A checker whose waits end only for a reason.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether one wait in four ends for no reason, as the kernel's contract allows.
    #[must_use]
    pub fn spurious_wakeups(mut self, spurious_wakeups: bool) -> Self {
        self.settings.spurious_wakeups =
            spurious_wakeups.then_some(|| ::shuttle::rand::thread_rng().gen_ratio(1, 4));
        self
    }

    /// How many readings of the clock may be late in one execution; any number unless set. On threads any time can
    /// pass between two readings, so each [`now`](crate::Tasking::now) but the first may be a year late.
    #[must_use]
    pub fn late_readings(mut self, most: usize) -> Self {
        self.settings.late_readings = most;
        self
    }

    /// Whether all that a task does under one of the kernel's locks is one step, as it is unless set.
    #[must_use]
    pub fn shortcuts(mut self, shortcuts: bool) -> Self {
        self.settings.shortcuts = shortcuts;
        self
    }

    /// The bytes of stack for each thread; 2 MiB unless set.
    #[must_use]
    pub fn stack_size(self, bytes: usize) -> Self {
        Self { stack_size: Some(bytes), ..self }
    }

    /// As [`model`], under any of shuttle's schedulers. Returns the number of executions.
    pub fn check(&self, scheduler: impl Scheduler + 'static, body: impl Fn() + Send + Sync + 'static) -> u64 {
        assert!(
            !std::thread::panicking(),
            "shuttle cannot run on a thread that is panicking, as one is after a check that failed while a task was \
             unwinding: run this check on another"
        );
        let guide = Guide::from_environment();
        let _session = Session::begin(Check { checker: "shuttle", thread: current_task, explain });
        let body = Arc::new(body);
        if guide.is_some() {
            self.run(RandomScheduler::new_from_seed(0, 1), guide, body.clone());
            eprintln!("{}", Guide::excuse("shuttle"));
        }
        self.run(scheduler, None, body)
    }

    fn run(
        &self,
        scheduler: impl Scheduler + 'static,
        guide: Option<Guide>,
        body: Arc<dyn Fn() + Send + Sync>,
    ) -> u64 {
        let mut config = Config::new();
        config.stack_size = self.stack_size.unwrap_or(2 << 20);
        // A replay's schedule has steps of the guide's in it, and is of no use to shuttle.
        config.failure_persistence =
            if guide.is_some() { FailurePersistence::None } else { FailurePersistence::Print };
        let settings = self.settings;
        let execute = move || {
            EXECUTIONS.set(EXECUTIONS.get() + 1);
            World::begin(settings, guide.clone());
            checked::run_thread::<backend::ShuttleBackend>(0, &*body);
        };
        EXECUTIONS.set(0);
        let ending = catch_unwind(AssertUnwindSafe(|| Runner::new(scheduler, config).run(execute)));
        if let Some(failure) = ending.err().and_then(|payload| Failure::take(payload, explain)) {
            failure.raise("shuttle", EXECUTIONS.get());
        }
        EXECUTIONS.get()
    }
}

/// Shuttle's own complaints, in plain words.
fn explain(complaint: &str) -> Option<Failure> {
    if complaint.starts_with("deadlock! blocked tasks") {
        Some(Failure::Deadlock)
    } else {
        let advice =
            "A loop that polls must call `yield_now`, and one that goes round on a timeout needs a count";
        let endless =
            || Failure::Refusal(std::format!("it has exceeded max_steps, and may have no end. {advice}"));
        complaint.starts_with("exceeded max_steps").then(endless)
    }
}

fn current_task() -> Option<usize> {
    try_get_current_task().map(usize::from)
}

/// Whether this code runs in a task of shuttle's, of any runner.
pub(crate) fn is_running() -> bool {
    current_task().is_some()
}

mod backend {
    use super::*;

    /// Marks an execution of one of shuttle's own runners, such as `shuttle::replay`, that has been given a world.
    #[derive(Clone, Debug)]
    struct HasWorld;

    /// Shuttle's sleep is a bare scheduling point.
    fn switch() {
        ::shuttle::thread::sleep(Duration::ZERO);
    }

    /// Whether a new thread runs before this one goes on. Unlike a random number, every scheduler varies that.
    fn toss() -> bool {
        let ran = Arc::new(AtomicBool::new(false));
        let theirs = ran.clone();
        let rival = ::shuttle::thread::spawn(move || theirs.store(true, Relaxed));
        switch();
        let lost = ran.load(Relaxed);
        rival.join().expect("a store does not panic");
        lost
    }

    pub enum ShuttleBackend {}

    impl Backend for ShuttleBackend {
        type Object = ();

        /// Shuttle can afford the steps that loom is spared, and so checks that they were safe to spare.
        const STEPS_IN_STRIDE: bool = true;

        fn thread() -> usize {
            let task =
                current_task().expect("the `Shuttle` kernel runs only inside `rendez::shuttle::model`");
            let first = TaskId::from(0);
            if Session::checker().is_none() && get_label_for_task::<HasWorld>(first).is_none() {
                set_label_for_task(first, HasWorld);
                World::begin(Settings::default(), None);
            }
            task
        }

        fn step((): &()) {
            switch();
        }

        fn touch((): &()) {}

        fn use_clock(starts_step: bool) {
            if starts_step {
                switch();
            }
        }

        /// Not `park`, which counts as a yield and would upset the priorities of the PCT scheduler.
        fn block(mut ready: impl FnMut(&Waker) -> bool) {
            ::shuttle::future::block_on(poll_fn(|context| {
                if ready(context.waker()) { Poll::Ready(()) } else { Poll::Pending }
            }));
        }

        fn choose(count: usize) -> usize {
            let bits = count.next_power_of_two().ilog2();
            (0..bits).fold(0, |number, _| 2 * number + usize::from(toss())) % count
        }

        fn spawn(body: Box<dyn FnOnce() + Send>) {
            ::shuttle::thread::spawn(body);
        }

        fn yield_now() {
            ::shuttle::thread::yield_now();
        }

        /// From a new thread, since this one could catch a panic or be unwinding already.
        fn give_up() {
            let why = world(|world| {
                world.failure.as_ref().map(|failure| world.headline(failure, "this execution"))
            });
            ::shuttle::thread::spawn(|| resume_unwind(Box::new(why.unwrap_or_default())));
            Self::block(|_| false);
        }
    }
}
