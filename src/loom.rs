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
//! deadline. Every choice among the alternatives of a select is tried too.
//!
//! # Limits
//!
//! - Loom allows five threads, the first included, and gives the first a stack of 32 KiB.
//! - It sees only the synchronisation of this crate and of its own types, so other data that tasks share belongs
//!   in those.
//! - Every execution must end. A loop that polls calls [`Kernel::yield_now`](crate::Kernel::yield_now), and one
//!   that goes round on a timeout needs a count.
//! - Executions multiply: one timed caller and its server have dozens, and two have more than is worth waiting
//!   for. Then set a [`preemption_bound`](Checker::preemption_bound), and know that a pass is no longer a proof.

use std::any::Any;
use std::boxed::Box;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::string::String;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::task::{Wake, Waker};
use std::vec::Vec;
use std::{eprintln, format, vec};

use crate::kernel::checked::{self, Backend, Checked};
use crate::kernel::{Deadlock, Local};

/// The kernel to use inside [`model`].
pub type Loom = Checked<backend::LoomBackend>;

/// Runs `body` once for each way in which its tasks can interleave, expire and choose.
///
/// # Panics
///
/// If one execution panics or deadlocks.
pub fn model(body: impl Fn() + Send + Sync + 'static) {
    Checker::new().check(body);
}

/// Inside [`model`]: runs `body`, waits for every thread of the kernel, and reports a deadlock as a value, once
/// the threads caught in it have been unwound. Threads spawned straight from loom must not take part.
pub fn detect_deadlock<T>(body: impl FnOnce() -> T) -> Result<T, Deadlock> {
    checked::detect_deadlock::<backend::LoomBackend, T>(body)
}

/// [`model`] with settings. Loom's environment variables set no bound here: a search is cut short only by
/// [`preemption_bound`](Self::preemption_bound).
#[derive(Clone, Debug, Default)]
pub struct Checker {
    preemption_bound: Option<usize>,
}

impl Checker {
    /// A checker that tries everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Tries only the schedules that interrupt a thread that could go on at most `bound` times. A timed wait
    /// that does not expire at once counts as one. A check that passes then says on standard error that it was
    /// bounded.
    #[must_use]
    pub fn preemption_bound(self, bound: usize) -> Self {
        Self { preemption_bound: Some(bound) }
    }

    /// As [`model`]. Returns the number of executions.
    pub fn check(&self, body: impl Fn() + Send + Sync + 'static) -> u64 {
        #[cfg(feature = "shuttle")]
        crate::shuttle::install_panic_hook();
        let mut builder = ::loom::model::Builder::new();
        builder.preemption_bound = self.preemption_bound;
        (builder.max_duration, builder.max_permutations, builder.checkpoint_file) = (None, None, None);
        // Loom panics at this limit, which only a loop without end should reach.
        builder.max_branches = builder.max_branches.max(10_000);

        let shared = Arc::new((body, AtomicU64::new(0)));
        // Loom has no choices of data, so it is run once for each way to answer those that it meets.
        let mut scripts = vec![Script::new()];
        while let Some(mut script) = scripts.pop() {
            CHOICES.set(Choices { script: script.clone(), unscripted: BTreeSet::new() });
            let shared = Arc::clone(&shared);
            builder.check(move || {
                shared.1.fetch_add(1, Relaxed);
                checked::begin_execution(false);
                run_thread(&shared.0);
            });
            for choice in CHOICES.take().unscripted {
                for answer in 1..choice.count {
                    scripts.push(script.clone().into_iter().chain([(choice.clone(), answer)]).collect());
                }
                script.insert(choice, 0);
            }
        }
        let executions = shared.1.load(Relaxed);
        if let Some(bound) = self.preemption_bound {
            eprintln!(
                "rendez::loom: a bounded search: {executions} executions of at most {bound} preemptions passed"
            );
        }
        executions
    }
}

/// Loom gives up, as on a deadlock, by a panic in the running thread. A scope would catch that and use loom again,
/// so it is set aside until [`run_thread`] has the thread back.
fn ask_loom(request: impl FnOnce()) {
    if let Err(verdict) = catch_unwind(AssertUnwindSafe(request)) {
        VERDICT.set(Some(verdict));
        checked::abandon_execution();
    }
}

fn run_thread(body: impl FnOnce()) {
    let ending = catch_unwind(AssertUnwindSafe(body));
    if let Some(payload) = VERDICT.take().or(ending.err()) {
        resume_unwind(payload);
    }
}

/// Names a call of `Kernel::choose` in a way that does not depend on the schedule.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    thread: String,
    count: usize,
    /// How many choices among as many the thread has made before.
    earlier: usize,
}

type Script = BTreeMap<Choice, usize>;

#[derive(Default)]
struct Choices {
    script: Script,
    /// Met in this run of loom, and answered with 0.
    unscripted: BTreeSet<Choice>,
}

/// What a thread has done in this execution.
#[derive(Default)]
struct Past {
    /// Its ancestry, if the kernel spawned it.
    name: Option<String>,
    children: usize,
    choices: Vec<usize>,
}

impl Past {
    fn name(&self) -> String {
        self.name.clone().unwrap_or_else(|| format!("{:?}", ::loom::thread::current().id()))
    }
}

std::thread_local! {
    static CHOICES: RefCell<Choices> = RefCell::default();
    static VERDICT: RefCell<Option<Box<dyn Any + Send>>> = RefCell::default();
}
::loom::thread_local! {
    static PAST: RefCell<Past> = RefCell::default();
    static LOCAL: Local<Loom> = Local::default();
}

struct Unpark(::loom::thread::Thread);

impl Wake for Unpark {
    fn wake(self: Arc<Self>) {
        self.0.unpark();
    }
}

mod backend {
    use super::*;

    /// In words, which is how loom counts.
    const STACK: usize = 1 << 15;

    pub enum LoomBackend {}

    impl Backend for LoomBackend {
        /// Loom remembers only an object's last use. That is exact for a mutex, whose uses all conflict.
        type Object = ::loom::sync::Mutex<()>;

        fn step(object: &Self::Object) {
            ask_loom(|| drop(object.lock()));
        }

        /// Loom still sees the race, and reverses it at the start of the step.
        fn touch(object: &Self::Object) {
            ::loom::stop_exploring();
            Self::step(object);
            ::loom::explore();
        }

        fn stride() {}

        fn fence() {
            ::loom::sync::atomic::fence(std::sync::atomic::Ordering::SeqCst);
        }

        fn block(mut ready: impl FnMut(&Waker) -> bool) {
            let waker = Waker::from(Arc::new(Unpark(::loom::thread::current())));
            while !ready(&waker) {
                ask_loom(::loom::thread::park);
            }
        }

        fn choose(count: usize) -> usize {
            let choice = PAST.with(|past| {
                let mut past = past.borrow_mut();
                let earlier = past.choices.iter().filter(|&&before| before == count).count();
                past.choices.push(count);
                Choice { thread: past.name(), count, earlier }
            });
            CHOICES.with_borrow_mut(|choices| {
                choices.script.get(&choice).copied().unwrap_or_else(|| {
                    choices.unscripted.insert(choice);
                    0
                })
            })
        }

        fn spawn(body: Box<dyn FnOnce() + Send>) {
            let name = PAST.with(|past| {
                let mut past = past.borrow_mut();
                past.children += 1;
                format!("{}.{}", past.name(), past.children)
            });
            let thread = ::loom::thread::Builder::new().stack_size(STACK).spawn(|| {
                PAST.with(|past| past.borrow_mut().name = Some(name));
                run_thread(body);
            });
            thread.expect("loom's spawn does not fail");
        }

        fn yield_now() {
            ask_loom(::loom::thread::yield_now);
        }

        fn with_local<R>(visit: impl FnOnce(&Local<Loom>) -> R) -> R {
            LOCAL.with(visit)
        }
    }
}
