//! What the loom and shuttle kernels share: virtual time, steps, and the detection of deadlock.
//!
//! Both checkers run every thread as a coroutine of one real thread, and switch only where they are told to.
//! Here that is before a lock is taken by a thread that holds none, and before an alarm rings. All that a thread
//! does while it holds a lock is therefore one step. That loses no behaviour as long as locks are taken in a
//! consistent order, and two locks taken in both orders fail the check.

use std::boxed::Box;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, TryLockError};
use std::task::Waker;
use std::time::Duration;
use std::vec::Vec;
use std::{fmt, mem};

use super::{Kernel, Local, Lock};

/// A checker, as a kernel sees it.
pub trait Backend: Sized + 'static {
    /// Something that threads race for.
    type Object: Default + Send + Sync;

    /// Uses `object` at the start of a step: any other thread may run first.
    fn step(object: &Self::Object);

    /// Uses `object` in the middle of a step.
    fn touch(object: &Self::Object);

    /// Comes before work that races with nothing, which the checker may join to the step before.
    fn stride();

    /// See [`Kernel::fence`].
    fn fence();

    /// Blocks until `ready` says so, which is asked again after its waker has been woken.
    fn block(ready: impl FnMut(&Waker) -> bool);

    fn choose(count: usize) -> usize;

    fn spawn(body: Box<dyn FnOnce() + Send>);

    fn yield_now();

    fn with_local<R>(visit: impl FnOnce(&Local<Checked<Self>>) -> R) -> R;
}

/// The kernel over a checker.
pub struct Checked<B>(PhantomData<fn() -> B>);

/// Every thread waits, and none has an alarm set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Deadlock;

impl fmt::Display for Deadlock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("deadlock: every thread waits for another")
    }
}

impl std::error::Error for Deadlock {}

/// The state of one execution.
#[derive(Default)]
struct World {
    clock: Duration,
    spurious_wakeups: bool,
    locks_made: u32,
    held: Vec<u32>,
    /// Pairs of locks, of which the second has been taken under the first.
    nested: BTreeSet<(u32, u32)>,
    /// Spawned threads that have not ended.
    spawned: usize,
    /// Who is blocked, by the address of the signal.
    sleepers: Vec<(usize, Waker)>,
    watching: bool,
    /// The watcher, once it has only the other threads' ends to wait for.
    watcher: Option<Waker>,
    deadlocked: bool,
}

fn world<R>(visit: impl FnOnce(&mut World) -> R) -> R {
    WORLD.with_borrow_mut(visit)
}

std::thread_local!(static WORLD: RefCell<World> = RefCell::default());

/// Forgets the execution before.
pub(crate) fn begin_execution(spurious_wakeups: bool) {
    WORLD.set(World { spurious_wakeups, ..World::default() });
}

/// The checker has given the execution up, and must not be spoken to again: the thread unwinds as from a deadlock.
#[cfg(feature = "loom")]
pub(crate) fn abandon_execution() -> ! {
    world(|world| world.deadlocked = true);
    resume_unwind(Box::new(Deadlock))
}

impl World {
    /// To be called when a thread blocks or ends. Returns those who must wake because no thread can run.
    fn stalled(&mut self) -> Vec<Waker> {
        let blocked = self.sleepers.len() + usize::from(self.watcher.is_some());
        if !self.watching || blocked <= self.spawned {
            return Vec::new();
        }
        if self.sleepers.is_empty() {
            return self.watcher.take().into_iter().collect();
        }
        self.deadlocked = true;
        self.sleepers.drain(..).map(|(_, waker)| waker).collect()
    }
}

fn wake_if_stalled() {
    world(World::stalled).into_iter().for_each(Waker::wake);
}

/// Whether the checker may be spoken to. The coroutines share one flag for "panicking", so a thread that
/// unwinds must not be switched out; nor is the order in which a deadlock is cleared of any interest.
fn exploring() -> bool {
    !std::thread::panicking() && !world(|world| world.deadlocked)
}

/// Starts a step on `object`, unless one is under way.
fn step<B: Backend>(object: &B::Object) {
    if exploring() {
        if holds_no_lock() { B::step(object) } else { B::touch(object) }
    }
}

fn stride<B: Backend>() {
    if exploring() && holds_no_lock() {
        B::stride();
    }
}

fn holds_no_lock() -> bool {
    world(|world| world.held.is_empty())
}

fn run_until_deadlock<T>(body: impl FnOnce() -> T) -> Option<T> {
    match catch_unwind(AssertUnwindSafe(body)) {
        Ok(value) => Some(value),
        Err(payload) if payload.is::<Deadlock>() => None,
        Err(payload) => resume_unwind(payload),
    }
}

/// Runs `body`, and waits for every spawned thread. On a deadlock they are all unwound.
pub(crate) fn detect_deadlock<B: Backend, T>(body: impl FnOnce() -> T) -> Result<T, Deadlock> {
    world(|world| world.watching = true);
    let value = run_until_deadlock(body);
    B::block(|waker| {
        let alone = world(|world| world.spawned == 0);
        if !alone {
            world(|world| world.watcher = Some(waker.clone()));
            wake_if_stalled();
        }
        alone
    });
    world(|world| world.watching = false);
    let deadlocked = world(|world| mem::take(&mut world.deadlocked));
    value.filter(|_| !deadlocked).ok_or(Deadlock)
}

pub struct Signal<B: Backend> {
    object: B::Object,
    woken: AtomicBool,
    /// Whether an alarm was ever set on it. Until then it does not matter when a wake-up comes.
    timed: AtomicBool,
}

impl<B: Backend> Default for Signal<B> {
    fn default() -> Self {
        Self { object: B::Object::default(), woken: AtomicBool::new(false), timed: AtomicBool::new(false) }
    }
}

impl<B: Backend> Signal<B> {
    fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}

/// Whether the wait that begins now ends at once, for no reason.
fn wakes_spuriously<B: Backend>() -> bool {
    assert!(holds_no_lock(), "a thread waits while it holds a kernel lock");
    world(|world| world.spurious_wakeups) && exploring() && B::choose(4) == 0
}

impl<B: Backend> Kernel for Checked<B> {
    type Signal = Signal<B>;
    type Lock<T: Send> = StepLock<B, T>;

    fn suspend(signal: &Signal<B>) {
        if wakes_spuriously::<B>() {
            return;
        }
        B::block(|waker| {
            if signal.woken.swap(false, Relaxed) || world(|world| world.deadlocked) {
                return true;
            }
            world(|world| {
                world.sleepers.retain(|(address, _)| *address != signal.address());
                world.sleepers.push((signal.address(), waker.clone()));
            });
            wake_if_stalled();
            world(|world| world.deadlocked)
        });
        if world(|world| world.deadlocked) {
            resume_unwind(Box::new(Deadlock));
        }
    }

    fn activate(signal: &Signal<B>) {
        stride::<B>();
        if signal.timed.load(Relaxed) && exploring() {
            B::touch(&signal.object);
        }
        signal.woken.store(true, Relaxed);
        let sleeper = world(|world| {
            let position = world.sleepers.iter().position(|(address, _)| *address == signal.address())?;
            Some(world.sleepers.swap_remove(position).1)
        });
        sleeper.into_iter().for_each(Waker::wake);
    }

    /// One step: it takes the wake-up if that is there, and otherwise expires and moves the clock.
    fn alarm(signal: &Signal<B>, at: Duration) -> bool {
        if wakes_spuriously::<B>() {
            return false;
        }
        signal.timed.store(true, Relaxed);
        step::<B>(&signal.object);
        let expired = !signal.woken.swap(false, Relaxed);
        if expired {
            world(|world| world.clock = world.clock.max(at));
        }
        expired
    }

    fn clock() -> Duration {
        world(|world| world.clock)
    }

    fn choose(count: usize) -> usize {
        B::choose(count)
    }

    fn spawn(body: Box<dyn FnOnce() + Send>) {
        world(|world| world.spawned += 1);
        B::spawn(Box::new(|| {
            run_until_deadlock(body);
            world(|world| world.spawned -= 1);
            wake_if_stalled();
        }));
    }

    fn yield_now() {
        if exploring() {
            B::yield_now();
        }
    }

    fn with_local<R>(visit: impl FnOnce(&Local<Self>) -> R) -> R {
        B::with_local(visit)
    }

    fn fence() {
        if exploring() {
            B::fence();
        }
    }
}

pub struct StepLock<B: Backend, T> {
    object: B::Object,
    number: u32,
    value: Mutex<T>,
}

struct StepGuard<'a, T> {
    number: u32,
    value: MutexGuard<'a, T>,
}

impl<B: Backend, T> StepLock<B, T> {
    fn acquire(&self) -> StepGuard<'_, T> {
        let value = match self.value.try_lock() {
            Ok(value) => value,
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => panic!("a kernel lock is taken twice, or held across a switch"),
        };
        let inverted = world(|world| {
            world.nested.extend(world.held.iter().map(|&outer| (outer, self.number)));
            world.held.iter().any(|&outer| world.nested.contains(&(self.number, outer)))
        });
        assert!(!inverted, "two kernel locks are taken in both orders");
        world(|world| world.held.push(self.number));
        StepGuard { number: self.number, value }
    }
}

impl<B: Backend, T: Send> Lock<T> for StepLock<B, T> {
    fn new(value: T) -> Self {
        world(|world| world.locks_made += 1);
        Self {
            object: B::Object::default(),
            number: world(|world| world.locks_made),
            value: Mutex::new(value),
        }
    }

    fn lock(&self) -> impl DerefMut<Target = T> {
        step::<B>(&self.object);
        self.acquire()
    }

    fn lock_in_stride(&self) -> impl DerefMut<Target = T> {
        stride::<B>();
        self.acquire()
    }
}

impl<T> Deref for StepGuard<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for StepGuard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}

impl<T> Drop for StepGuard<'_, T> {
    fn drop(&mut self) {
        world(|world| world.held.retain(|&number| number != self.number));
    }
}
