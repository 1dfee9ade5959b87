//! Checks tasks under many random schedules, with [shuttle](https://docs.rs/shuttle).
//!
//! It takes programs that are too big for loom, and proves nothing about the schedules that it did not try.
//! Time is virtual: a timed wait may expire at any point, and moves the clock to its deadline.

use std::boxed::Box;
use std::future::poll_fn;
use std::task::{Poll, Waker};

use ::shuttle::rand::Rng;
use ::shuttle::scheduler::{RandomScheduler, Scheduler};
use ::shuttle::{Config, FailurePersistence, Runner};

use crate::kernel::checked::{self, Backend, Checked};
use crate::kernel::{Deadlock, Local};

/// The kernel to use inside [`model`].
pub type Shuttle = Checked<backend::ShuttleBackend>;

/// Runs `body` under 1,000 random schedules, the same ones each time.
///
/// # Panics
///
/// If one execution panics or deadlocks. Shuttle then prints the schedule.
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
    spurious_wakeups: bool,
}

impl Checker {
    /// A checker whose waits end only for a reason.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether one wait in four ends for no reason, as the kernel's contract allows.
    #[must_use]
    pub fn spurious_wakeups(self, spurious_wakeups: bool) -> Self {
        Self { spurious_wakeups }
    }

    /// As [`model`], under any of shuttle's schedulers. Returns the number of executions.
    pub fn check(&self, scheduler: impl Scheduler + 'static, body: impl Fn() + Send + Sync + 'static) -> u64 {
        let mut config = Config::new();
        config.stack_size = 1 << 18;
        config.failure_persistence = FailurePersistence::Print;
        let spurious_wakeups = self.spurious_wakeups;
        Runner::new(scheduler, config).run(move || {
            checked::begin_execution(spurious_wakeups);
            body();
        }) as u64
    }
}

/// Loom ends each thread with a panic, which its own hook hides only from the hooks installed before it.
/// Shuttle's would report each one.
#[cfg(feature = "loom")]
pub(crate) fn install_panic_hook() {
    static INSTALLED: std::sync::Once = std::sync::Once::new();
    INSTALLED.call_once(|| ::shuttle::check_dfs(|| {}, None));
}

::shuttle::thread_local!(static LOCAL: Local<Shuttle> = Local::default());

mod backend {
    use super::*;

    pub enum ShuttleBackend {}

    impl Backend for ShuttleBackend {
        type Object = ();

        fn step((): &()) {
            // Shuttle's sleep is a bare scheduling point.
            ::shuttle::thread::sleep(std::time::Duration::ZERO);
        }

        fn touch((): &()) {}

        /// Shuttle can afford the steps that loom is spared, and so checks that they were safe to spare.
        fn stride() {
            Self::step(&());
        }

        fn fence() {}

        /// Not `park`, which counts as a yield and would upset the priorities of the PCT scheduler.
        fn block(mut ready: impl FnMut(&Waker) -> bool) {
            ::shuttle::future::block_on(poll_fn(|context| {
                if ready(context.waker()) { Poll::Ready(()) } else { Poll::Pending }
            }));
        }

        fn choose(count: usize) -> usize {
            ::shuttle::rand::thread_rng().gen_range(0..count)
        }

        fn spawn(body: Box<dyn FnOnce() + Send>) {
            ::shuttle::thread::spawn(body);
        }

        fn yield_now() {
            ::shuttle::thread::yield_now();
        }

        fn with_local<R>(visit: impl FnOnce(&Local<Shuttle>) -> R) -> R {
            LOCAL.with(visit)
        }
    }
}
