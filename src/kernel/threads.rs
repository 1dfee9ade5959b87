//! The [`Std`] kernel, on the threads of the operating system.

use std::boxed::Box;
use std::cell::{Cell, RefCell};
use std::hash::{BuildHasher, RandomState};
use std::mem::ManuallyDrop;
use std::ops::DerefMut;
use std::rc::Rc;
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::signal::Signal;
use super::{Kernel, Local, Lock, SpawnError, Std, ThreadOptions};
use crate::future::local::Polling;

/// All that [`Signal`] takes from outside. Its loom test supplies the same names.
pub(super) mod sys {
    pub use std::hint::spin_loop;
    pub use std::sync::atomic::AtomicU8;
    pub use std::sync::{Condvar, Mutex};
    pub use std::thread::yield_now;

    /// The most looks that a wait takes before it gives up the processor. They must outlast a switch of thread on
    /// another processor, or a server would stop spinning whenever its caller changes.
    pub const MAX_SPINS: u8 = 80;

    /// Counts the spins that have paid, in all threads.
    #[inline]
    pub fn gains() -> &'static AtomicU8 {
        #[repr(align(64))]
        struct OwnLine(AtomicU8);
        static GAINS: OwnLine = OwnLine(AtomicU8::new(0));
        &GAINS.0
    }

    pub fn clock() -> super::Duration {
        super::START.elapsed()
    }
}

static START: LazyLock<Instant> = LazyLock::new(Instant::now);

impl Std {
    /// The instant at which the clock read zero.
    #[inline]
    pub(crate) fn start_of_clock() -> Instant {
        refuse_under_checker();
        *START
    }
}

impl ThreadOptions<'_> {
    pub(crate) fn builder(&self) -> std::thread::Builder {
        let builder = std::thread::Builder::new().name(self.name.into());
        if let Some(bytes) = self.stack_size { builder.stack_size(bytes) } else { builder }
    }
}

impl Kernel for Std {
    type Signal = Signal;
    type Lock<T: Send> = Mutex<T>;

    #[inline]
    fn suspend(signal: &Signal) {
        signal.wait(None);
    }

    #[inline]
    fn activate(signal: &Signal) {
        signal.wake();
    }

    #[inline]
    fn alarm(signal: &Signal, at: Duration) -> bool {
        !signal.wait(Some(at))
    }

    fn clock() -> Duration {
        sys::clock()
    }

    fn clock_for_task() -> Duration {
        refuse_under_checker();
        sys::clock()
    }

    /// Pseudo-random, from a seed of each thread's own, so that no alternative starves even in short-lived tasks.
    #[inline]
    fn choose(count: usize) -> usize {
        std::thread_local!(static STATE: Cell<u64> = Cell::new(RandomState::new().hash_one(0)));
        let state =
            STATE.get().wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        STATE.set(state);
        ((u128::from(state) * count as u128) >> 64) as usize
    }

    fn spawn(body: Box<dyn FnOnce() + Send>) {
        std::thread::spawn(body);
    }

    fn try_spawn(options: &ThreadOptions<'_>, body: Box<dyn FnOnce() + Send>) -> Result<(), SpawnError> {
        options.builder().spawn(body).map(drop).map_err(SpawnError::refused)
    }

    fn yield_now() {
        sys::yield_now();
    }

    #[inline]
    fn with_local<R>(visit: impl FnOnce(&Local<Self>) -> R) -> R {
        refuse_under_checker();
        Self::with_owners_local(visit)
    }

    #[inline(always)]
    fn with_owners_local<R>(visit: impl FnOnce(&Local<Self>) -> R) -> R {
        // Outside `with`, `visit` can be inlined.
        visit(&LOCAL.with(|local| local.borrow().clone()).unwrap_or_else(new_local))
    }

    /// It does not refuse a checker, as starting a task, a scope or a `block_on` has done that.
    #[inline(always)]
    fn with_polling<R>(visit: impl FnOnce(&Polling<Self>) -> R) -> R {
        std::thread_local!(static POLLING: Polling<Std> = const { Polling::new() });
        let mut visit = Some(visit);
        let mut take = || visit.take().expect("one of two ways is taken");
        match POLLING.try_with(
            #[inline(always)]
            |polling| take()(polling),
        ) {
            Ok(result) => result,
            Err(_) => with_polling_at_end_of_thread(take()),
        }
    }
}

#[cold]
#[inline(never)]
fn with_polling_at_end_of_thread<R>(visit: impl FnOnce(&Polling<Std>) -> R) -> R {
    Std::with_local(|local| visit(&local.polling))
}

/// A checker would not see real threads, and would pass the program after one execution.
#[inline]
fn refuse_under_checker() {
    #[cfg(feature = "loom")]
    assert!(!crate::loom::is_running(), "{}", super::checked::real_threads("loom", "Loom"));
    #[cfg(feature = "shuttle")]
    assert!(!crate::shuttle::is_running(), "{}", super::checked::real_threads("shuttle", "Shuttle"));
}

std::thread_local! {
    /// It has no destructor, so the destructors of other thread-locals can use it whenever they run.
    static LOCAL: ManuallyDrop<RefCell<Option<Rc<Local<Std>>>>> = const { ManuallyDrop::new(RefCell::new(None)) };
    static SWEEPER: Sweeper = const { Sweeper };
    static SECOND_SWEEPER: Sweeper = const { Sweeper };
    static THIRD_SWEEPER: Sweeper = const { Sweeper };
}

/// Frees the thread's [`Local`] when the thread ends.
struct Sweeper;

impl Drop for Sweeper {
    fn drop(&mut self) {
        LOCAL.with(|local| local.take()).inspect(|local| local.abandon_created_tasks());
    }
}

#[cold]
fn new_local() -> Rc<Local<Std>> {
    // A destructor that runs after one sweeper engages the next. When all are spent, the value is leaked.
    let _ =
        [&SWEEPER, &SECOND_SWEEPER, &THIRD_SWEEPER].iter().any(|sweeper| sweeper.try_with(|_| ()).is_ok());
    LOCAL.with(|local| local.borrow_mut().insert(Rc::default()).clone())
}

impl<T: Send> Lock<T> for Mutex<T> {
    fn new(value: T) -> Self {
        Mutex::new(value)
    }

    #[inline]
    fn lock(&self) -> impl DerefMut<Target = T> {
        Mutex::lock(self).unwrap_or_else(PoisonError::into_inner)
    }
}
