//! The reference's own kernel, with a count of the threads that are suspended: if all are, that is a deadlock.
//!
//! No timeout is involved. A thread stops counting as suspended when it is activated, not when it wakes, and
//! one that waits for the real clock never counts, so a slow machine cannot cause a false report. The same
//! count drives the ideal clock: when all threads are suspended, it jumps to the earliest alarm.

use std::any::Any;
use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{io, thread};

use rendez::kernel::Local;
use rendez::{Kernel, Std};
use rendez_spec::Time;

/// The kernel to use inside [`watch`].
pub enum Watched {}

#[derive(Default)]
pub struct Signal {
    /// Whether a wake-up came while nobody was suspended. Changed only under the lock of the [`Census`].
    remembered: AtomicBool,
    inner: <Std as Kernel>::Signal,
}

#[derive(Default)]
struct Census {
    threads: usize,
    /// By the address of the signal, each with its alarm on the ideal clock.
    suspended: BTreeMap<usize, (Arc<Signal>, Option<Duration>)>,
    ideal_clock: Duration,
    deadlocked: bool,
    failure: Option<Failure>,
}

enum Failure {
    NoThread(io::Error),
    Panic(Box<dyn Any + Send>),
}

/// What a thread that is caught in a deadlock unwinds with.
struct Deadlock;

struct Watcher {
    /// The real clock's reading at the start, unless the clock is ideal.
    epoch: Option<Duration>,
    census: Mutex<Census>,
    stalled: Condvar,
}

thread_local! {
    static WATCHER: OnceCell<Arc<Watcher>> = const { OnceCell::new() };
    static LOCAL: Local<Watched> = Local::default();
}

/// Runs `main` on a new thread, and waits for every thread of the kernel. On a deadlock they are all unwound.
pub fn watch(time: Time, main: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let epoch = (time != Time::Ideal).then(Std::clock);
    let watcher = Arc::new(Watcher { epoch, census: Mutex::default(), stalled: Condvar::new() });
    Arc::clone(&watcher).spawn(Box::new(main));
    let mut census = watcher.census();
    loop {
        match census.failure.take() {
            Some(Failure::NoThread(error)) => return Err(error),
            Some(Failure::Panic(payload)) => resume_unwind(payload),
            None if census.threads == 0 => return Ok(()),
            None if census.threads == census.suspended.len() => census.end_stall(),
            None => {}
        }
        census = watcher.stalled.wait(census).unwrap_or_else(PoisonError::into_inner);
    }
}

impl Census {
    /// Wakes those whose alarm is next. If there is none, all wake to a deadlock.
    fn end_stall(&mut self) {
        let next = self.suspended.values().filter_map(|&(_, alarm)| alarm).min();
        self.deadlocked = next.is_none();
        self.ideal_clock = next.unwrap_or(self.ideal_clock);
        for (_, (signal, _)) in self.suspended.extract_if(.., |_, (_, alarm)| *alarm == next) {
            Std::activate(&signal.inner);
        }
    }
}

impl Watcher {
    fn current() -> Arc<Self> {
        WATCHER.with(|watcher| Arc::clone(watcher.get().expect("the kernel is used inside `watch`")))
    }

    fn census(&self) -> MutexGuard<'_, Census> {
        self.census.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn spawn(self: Arc<Self>, body: Box<dyn FnOnce() + Send>) {
        self.census().threads += 1;
        let watcher = Arc::clone(&self);
        let spawned = thread::Builder::new().spawn(move || {
            WATCHER.with(|cell| cell.get_or_init(|| Arc::clone(&watcher)).run(body));
        });
        if let Err(error) = spawned {
            self.leave(Some(Failure::NoThread(error)));
        }
    }

    fn run(&self, body: Box<dyn FnOnce() + Send>) {
        let panic = catch_unwind(AssertUnwindSafe(body)).err().filter(|payload| !payload.is::<Deadlock>());
        self.leave(panic.map(Failure::Panic));
    }

    fn leave(&self, failure: Option<Failure>) {
        let mut census = self.census();
        census.threads -= 1;
        census.failure = census.failure.take().or(failure);
        self.stalled.notify_one();
    }

    /// Suspends the calling thread, and says whether the ideal clock has reached `alarm`.
    fn wait(&self, signal: &Arc<Signal>, alarm: Option<Duration>) -> bool {
        let address = Arc::as_ptr(signal).addr();
        let rung = |census: &Census| alarm.is_some_and(|at| at <= census.ideal_clock);
        let mut census = self.census();
        if !rung(&census) && !signal.remembered.swap(false, Relaxed) {
            census.suspended.insert(address, (Arc::clone(signal), alarm));
            if census.threads == census.suspended.len() {
                self.stalled.notify_one();
            }
        }
        while census.suspended.contains_key(&address) {
            drop(census);
            Std::suspend(&signal.inner);
            census = self.census();
        }
        if census.deadlocked {
            drop(census);
            resume_unwind(Box::new(Deadlock));
        }
        rung(&census)
    }
}

impl Kernel for Watched {
    type Signal = Arc<Signal>;
    type Lock<T: Send> = <Std as Kernel>::Lock<T>;

    fn suspend(signal: &Arc<Signal>) {
        Watcher::current().wait(signal, None);
    }

    fn activate(signal: &Arc<Signal>) {
        let watcher = Watcher::current();
        let mut census = watcher.census();
        if census.suspended.remove(&Arc::as_ptr(signal).addr()).is_none() {
            signal.remembered.store(true, Relaxed);
        }
        drop(census);
        Std::activate(&signal.inner);
    }

    fn alarm(signal: &Arc<Signal>, at: Duration) -> bool {
        let watcher = Watcher::current();
        match watcher.epoch {
            Some(epoch) => Std::alarm(&signal.inner, epoch.saturating_add(at)),
            None => watcher.wait(signal, Some(at)),
        }
    }

    fn clock() -> Duration {
        let watcher = Watcher::current();
        watcher.epoch.map_or_else(|| watcher.census().ideal_clock, |epoch| Std::clock() - epoch)
    }

    /// Seeded afresh in each run, which the reference's own choices are not, so that runs differ.
    fn choose(count: usize) -> usize {
        fastrand::usize(..count)
    }

    fn spawn(body: Box<dyn FnOnce() + Send>) {
        Watcher::current().spawn(body);
    }

    fn yield_now() {
        Std::yield_now();
    }

    fn with_local<R>(visit: impl FnOnce(&Local<Self>) -> R) -> R {
        LOCAL.with(visit)
    }
}
