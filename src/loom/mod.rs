//! Checks tasks under every schedule, with [loom](https://docs.rs/loom).
//!
//! Write the tasks as you would for threads, start them from [`Tasking::scope`](crate::Tasking::scope), and run
//! that inside [`model`]. Code that is generic over `K: Tasking` serves both.
//!
//! ```
//! use std::time::Duration;
//!
//! use rendez::{CallError, Tasking, select, task};
//!
//! task! { type Bank { entry pay(amount: u32); entry balance() -> u32; } }
//!
//! fn a_payment_that_timed_out_was_not_made<K: Tasking>() {
//!     K::scope(|s| {
//!         let bank = s.task::<Bank>(|me| {
//!             let mut balance = 10;
//!             loop {
//!                 select! {
//!                     accept me.pay(amount) { balance -= amount }
//!                     or accept me.balance() { balance }
//!                     or terminate
//!                 }
//!             }
//!         });
//!         match bank.pay.call_timeout(3, Duration::from_secs(1)) {
//!             Err(CallError::Cancelled(_)) => assert_eq!(bank.balance(), Ok(10)),
//!             paid => assert_eq!((paid, bank.balance()), (Ok(()), Ok(7))),
//!         }
//!     });
//! }
//!
//! a_payment_that_timed_out_was_not_made::<rendez::Std>();
//! rendez::loom::model(a_payment_that_timed_out_was_not_made::<rendez::loom::Loom>);
//! ```
//!
//! Time is virtual: a timed wait may expire at any point, however long it is, and moves the clock to its
//! deadline. Every choice among the alternatives of a select is tried too. A failure prints its schedule in words,
//! and a command that replays it.
//!
//! # Limits
//!
//! Whatever a program can do on threads, a check shows; or it fails, and says what it cannot explore; or its result
//! names a [`Gap`].
//!
//! - Loom allows five threads, the first and those that have ended included. The module `shuttle` takes more.
//! - It sees only the synchronisation of this crate and of its own types, so other data that tasks share belongs
//!   in those. Prefer its `Mutex` to its atomics: loom can miss a race with a load that is followed by a store.
//!   Share them by std's `Arc`, since loom's can abort the process when a deadlock involves a lock. Never hold a
//!   lock of std's across a tasking operation or a reading of the clock.
//! - Every execution must end. A loop that polls calls [`Kernel::yield_now`](crate::Kernel::yield_now), and one
//!   that goes round on a timeout needs a count.
//! - All tasks share one real thread, and so std's thread-locals and `std::thread::panicking`. A task that starts
//!   to unwind by `resume_unwind` while another unwinds is not noticed, so if it can be aborted, its destructors need
//!   [`defer_abort`](crate::Tasking::defer_abort).
//! - Executions multiply: one timed caller and its server have dozens, and two have more than is worth waiting
//!   for. Then set a [`preemption_bound`](Checker::preemption_bound), and know that a pass is no longer a proof.

mod backend;
mod coverage;
mod host;
mod script;
mod search;

use std::io::Write;
use std::sync::Arc;

pub(crate) use backend::is_running;
pub use coverage::{Coverage, Gap};
use search::endless;

use crate::kernel::Deadlock;
use crate::kernel::checked::{self, Checked};

/// The kernel to use inside [`model`].
pub type Loom = Checked<backend::LoomBackend>;

/// Runs `body` once for each way in which its tasks can interleave, expire and choose. If that leaves a [`Gap`], it
/// says so on standard error.
///
/// # Panics
///
/// If one execution panics or deadlocks, or cannot be explored. Its tasks are then abandoned where they stand:
/// their destructors do not run.
pub fn model(body: impl Fn() + Send + Sync + 'static) {
    Checker::new().check(body);
}

/// Inside [`model`]: runs `body`, waits for every thread of the kernel, and reports a deadlock as a value, once
/// the threads caught in it have been unwound. Threads spawned straight from loom must not take part.
pub fn detect_deadlock<T>(body: impl FnOnce() -> T) -> Result<T, Deadlock> {
    checked::detect_deadlock::<backend::LoomBackend, T>(body)
}

/// [`model`] with settings. Loom's environment variables set no bound here.
#[derive(Clone, Debug)]
pub struct Checker {
    preemption_bound: Option<usize>,
    execution_bound: Option<u64>,
    yield_bound: usize,
    late_readings: usize,
    shortcuts: bool,
    stack_size: usize,
}

impl Default for Checker {
    fn default() -> Self {
        Self {
            preemption_bound: None,
            execution_bound: None,
            yield_bound: 3,
            late_readings: 2,
            shortcuts: true,
            stack_size: 2 << 20,
        }
    }
}

impl Checker {
    /// A checker that tries everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Tries only the schedules that interrupt a thread that could go on at most `bound` times. A timed wait
    /// that does not expire at once counts as one.
    #[must_use]
    pub fn preemption_bound(self, bound: usize) -> Self {
        Self { preemption_bound: Some(bound), ..self }
    }

    /// Stops after so many executions.
    #[must_use]
    pub fn execution_bound(self, bound: u64) -> Self {
        Self { execution_bound: Some(bound), ..self }
    }

    /// How many yields of each thread are searched in full; 3 unless set. After a yield no other thread need have
    /// run, so a loop that polls would have no end. Beyond the bound, a yield does let the others run first. A
    /// sample of schedules is added in which they do not for 1,000 yields, so that a loop of retries can give up.
    #[must_use]
    pub fn yield_bound(self, bound: usize) -> Self {
        Self { yield_bound: bound, ..self }
    }

    /// How many readings of the clock may be late in one execution; 2 unless set. On threads any time can pass
    /// between two readings, so each [`now`](crate::Tasking::now) but the first is tried both on time and a year
    /// late. With 0, only expiries and polling move the clock.
    #[must_use]
    pub fn late_readings(self, most: usize) -> Self {
        Self { late_readings: most, ..self }
    }

    /// Whether steps that cannot race are joined, as they are unless set. Without that, loom may switch threads at
    /// every lock, wake-up and use of the clock. It finds the same outcomes in far more executions.
    #[must_use]
    pub fn shortcuts(self, shortcuts: bool) -> Self {
        Self { shortcuts, ..self }
    }

    /// The bytes of stack for each task and for the first thread; 2 MiB unless set.
    #[must_use]
    pub fn stack_size(self, bytes: usize) -> Self {
        Self { stack_size: bytes, ..self }
    }

    /// As [`model`]. Returns the number of executions.
    pub fn check(&self, body: impl Fn() + Send + Sync + 'static) -> u64 {
        let coverage = self.search(body);
        if !coverage.gaps.is_empty() {
            // A test harness would hide what `eprintln` says in a test that passes.
            let test =
                std::thread::current().name().map(|name| std::format!(", in {name}")).unwrap_or_default();
            let _ = std::io::stderr().write_all(std::format!("rendez::loom{test}: {coverage}\n").as_bytes());
        }
        coverage.executions
    }

    /// As [`check`](Self::check), but returns the gaps instead of printing them.
    pub fn search(&self, body: impl Fn() + Send + Sync + 'static) -> Coverage {
        search::check(self, Arc::new(body))
    }
}
