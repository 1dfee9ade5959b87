//! A kernel whose threads are coroutines, and which runs only what it is told to.
//!
//! Unlike the loom and shuttle kernels it can switch before every lock, nested ones too, and before every
//! wake-up. Its clock stands still until it is moved, so "nothing can run" is a state that can be looked at.

use std::cell::{Cell, RefCell};
use std::ops::DerefMut;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, TryLockError};
use std::time::Duration;

use generator::{Generator, Gn};
use rendez::kernel::{Kernel, Local, Lock};

/// In words. The address sanitizer's frames are large.
const STACK: usize = 1 << 15;

/// Why a thread gave the processor back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pause {
    /// It could go on.
    Preempted,
    /// Another thread holds the lock that it wants.
    Contended,
    /// It is in SUSPEND, or in an ALARM for this time.
    Waiting(Option<Duration>),
    /// It has nothing to do.
    Idle,
    Ended,
}

#[derive(Default)]
pub struct World {
    pub clock: Cell<Duration>,
    /// Its digits are the answers to the coming choices.
    pub choices: Cell<usize>,
    /// Makes the next wait that is looked at end for no reason.
    pub spurious: Cell<bool>,
    /// Counts what threads have done, to tell when they can do no more.
    pub progress: Cell<u64>,
    pub spawned: RefCell<Vec<Thread>>,
    running: RefCell<Option<Rc<Local<Stepped>>>>,
}

thread_local!(static WORLD: RefCell<Rc<World>> = RefCell::default());

pub fn world() -> Rc<World> {
    WORLD.with_borrow(Rc::clone)
}

/// Forgets the run before.
pub fn reset() {
    WORLD.take();
}

pub struct Thread {
    coroutine: Generator<'static, (), Pause>,
    local: Rc<Local<Stepped>>,
    pub pause: Pause,
}

impl Thread {
    /// Runs until the next pause.
    pub fn step(&mut self) -> Pause {
        world().running.replace(Some(self.local.clone()));
        self.pause = self.coroutine.resume().unwrap_or(Pause::Ended);
        world().running.take();
        self.pause
    }
}

/// Gives the processor back. Outside the threads it does nothing, so their driver can look at their tasks.
pub fn pause(why: Pause) {
    if world().running.borrow().is_some() {
        #[expect(deprecated, reason = "its successor needs a handle, which `Kernel` cannot pass")]
        generator::yield_with(why);
    }
}

fn preempt() {
    pause(Pause::Preempted);
    world().progress.update(|progress| progress + 1);
}

fn wait(signal: &AtomicBool, at: Option<Duration>) -> bool {
    loop {
        let woken = signal.swap(false, Relaxed) || world().spurious.take();
        if woken || at.is_some_and(|at| at <= world().clock.get()) {
            preempt();
            return !woken;
        }
        pause(Pause::Waiting(at));
    }
}

pub enum Stepped {}

impl Kernel for Stepped {
    type Signal = AtomicBool;
    type Lock<T: Send> = SteppedLock<T>;

    fn suspend(signal: &AtomicBool) {
        wait(signal, None);
    }

    fn activate(signal: &AtomicBool) {
        preempt();
        signal.store(true, Relaxed);
    }

    fn alarm(signal: &AtomicBool, at: Duration) -> bool {
        wait(signal, Some(at))
    }

    fn clock() -> Duration {
        world().clock.get()
    }

    fn choose(count: usize) -> usize {
        let choices = world().choices.get();
        world().choices.set(choices / count);
        choices % count
    }

    fn spawn(body: Box<dyn FnOnce() + Send>) {
        let coroutine = Gn::new_opt(STACK, || {
            body();
            Pause::Ended
        });
        world().spawned.borrow_mut().push(Thread {
            coroutine,
            local: Rc::default(),
            pause: Pause::Preempted,
        });
    }

    fn yield_now() {
        preempt();
    }

    fn with_local<R>(visit: impl FnOnce(&Local<Self>) -> R) -> R {
        let local = world().running.borrow().clone();
        visit(&local.expect("only the kernel's threads run tasks"))
    }
}

pub struct SteppedLock<T>(Mutex<T>);

impl<T: Send> Lock<T> for SteppedLock<T> {
    fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    fn peek(&self) {
        preempt();
    }

    fn lock(&self) -> impl DerefMut<Target = T> {
        preempt();
        loop {
            match self.0.try_lock() {
                Ok(guard) => return guard,
                Err(TryLockError::Poisoned(poisoned)) => return poisoned.into_inner(),
                Err(TryLockError::WouldBlock) => {
                    pause(Pause::Contended);
                    assert!(world().running.borrow().is_some(), "a lock is held across a wait");
                }
            }
        }
    }
}
