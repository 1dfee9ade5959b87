//! What the loom and shuttle kernels share: steps, virtual time, and the words for a failure.
//!
//! Both checkers run every thread as a coroutine of one real thread, and switch only where they are told to. The
//! long way is to tell them before every lock, wake-up, wait and reading of the clock. Three shortcuts, which
//! [`Settings::shortcuts`] turns off, spare most of those steps:
//!
//! - All that a thread does while it holds a lock is one step. That loses nothing as long as locks are taken in a
//!   consistent order, and two locks taken in both orders fail the check.
//! - A *stride* is work that gives the same result whenever it is done, so loom joins it to the step before. A
//!   wake-up is one, unless it races with an alarm or with another that wakes the same future. So is [`Lock::lock_in_stride`].
//! - The clock races with nothing in a program that never reads it.

mod deadlock;
mod failure;
mod hook;
mod journal;
mod lock;
mod replay;
mod report;
mod signal;
mod unwinding;
mod world;

use std::boxed::Box;
use std::marker::PhantomData;
use std::panic::Location;
use std::rc::Rc;
use std::sync::atomic::Ordering::Relaxed;
use std::task::Waker;
use std::time::Duration;

pub use deadlock::Deadlock;
pub(crate) use deadlock::detect_deadlock;
pub(crate) use failure::{Failure, real_threads};
pub(crate) use hook::Check;
pub(crate) use replay::Guide;
pub(crate) use world::{Session, Settings, World, world};

#[cfg(doc)]
use super::Lock;
use super::{Event, Kernel, Local};

/// A checker, as a kernel sees it.
pub trait Backend: Sized + 'static {
    /// Something that threads race for.
    type Object: Default + Send + Sync;

    /// Whether a stride is a step after all.
    const STEPS_IN_STRIDE: bool;

    /// Tells the running thread from the others of this execution. It panics outside a check.
    fn thread() -> usize;

    /// Uses `object` at the start of a step: any other thread may run first.
    fn step(object: &Self::Object);

    /// Uses `object` in the middle of a step.
    fn touch(object: &Self::Object);

    /// Uses the clock, at the start of a step if `starts_step`. Unlike a lock, it orders no memory.
    fn use_clock(starts_step: bool);

    /// Comes where the user's code may go on.
    fn before_user_code() {}

    /// Names what the thread has done so far, for [`acquire`](Self::acquire). The two make no race.
    fn release() -> usize {
        0
    }

    /// Orders what was released before what this thread does next.
    fn acquire(_released: usize) {}

    /// Blocks until `ready` says so, which is asked again after its waker has been woken.
    fn block(ready: impl FnMut(&Waker) -> bool);

    fn choose(count: usize) -> usize;

    fn spawn(body: Box<dyn FnOnce() + Send>);

    fn yield_now();

    /// Whether the thread has yielded so often that it is taken to wait for something.
    fn polls() -> bool {
        false
    }

    /// Ends the execution, which has a [`Failure`]. It returns only to a thread that is being unwound for that.
    fn give_up();
}

/// The kernel over a checker.
pub struct Checked<B>(PhantomData<fn() -> B>);

/// How late a late reading of the clock is: longer than a test's deadlines, and far from overflowing them.
const LATENESS: Duration = Duration::from_secs(365 * 24 * 3_600);

/// The number of the running thread. Every operation starts here.
fn me<B: Backend>() -> usize {
    let key = B::thread();
    world(|world| world.enter(key))
}

/// Ends the execution if it has failed. Otherwise says whether its schedule still matters, which it does not while
/// a deadlock is being cleared.
fn searching<B: Backend>() -> bool {
    let (failed, deadlocked) = world(|world| (world.failure.is_some(), world.stall.deadlocked));
    if failed {
        B::give_up();
    }
    !failed && !deadlocked
}

/// Whether the checker may switch threads here.
fn may_switch(me: usize) -> bool {
    world(|world| !world.settings.shortcuts || world.threads[me].held.is_empty())
}

/// Starts a step on `object`, unless one is under way.
fn step<B: Backend>(me: usize, object: &B::Object) {
    if searching::<B>() {
        if may_switch(me) { replay::in_turn::<B>(me, || B::step(object)) } else { B::touch(object) }
    }
}

/// Comes before work on `object` that gives the same result whenever it is done.
fn stride<B: Backend>(me: usize, object: &B::Object) {
    if B::STEPS_IN_STRIDE || !world(|world| world.settings.shortcuts) {
        step::<B>(me, object);
    }
}

/// Comes before any use of the clock.
fn use_clock<B: Backend>(me: usize, starts_step: bool) {
    if searching::<B>() {
        if starts_step && may_switch(me) {
            replay::in_turn::<B>(me, || B::use_clock(true))
        } else {
            B::use_clock(false)
        }
    }
}

fn choose<B: Backend>(me: usize, count: usize, ask: impl FnOnce(usize) -> usize) -> usize {
    if !searching::<B>() {
        return 0;
    }
    let guided = world(|world| world.guide.as_mut()?.answer(count));
    let answer = guided.unwrap_or_else(|| ask(count));
    replay::resumed::<B>(me);
    world(|world| world.trail.answers.push(answer));
    answer
}

/// Runs the whole of one thread of the kernel, or of the model's first.
pub(crate) fn run_thread<B: Backend>(number: usize, body: impl FnOnce()) {
    let key = B::thread();
    world(|world| world.threads[number].key = Some(key));
    replay::resumed::<B>(number);
    B::before_user_code();
    body();
    me::<B>();
    world(|world| world.journal.thread(number).has_ended = true);
    replay::pass_turn(number);
    searching::<B>();
}

impl<B: Backend> Kernel for Checked<B> {
    type Signal = signal::Signal<B>;
    type Lock<T: Send> = lock::StepLock<B, T>;

    fn suspend(signal: &Self::Signal) {
        signal.suspend();
    }

    fn activate(signal: &Self::Signal) {
        signal.activate();
    }

    fn alarm(signal: &Self::Signal, at: Duration) -> bool {
        signal.alarm(at)
    }

    fn clock() -> Duration {
        let me = me::<B>();
        world(|world| world.readings += 1);
        use_clock::<B>(me, true);
        world(|world| world.clock)
    }

    fn clock_in_stride() -> Duration {
        use_clock::<B>(me::<B>(), false);
        world(|world| world.clock)
    }

    /// Real time passes without any delay, so a reading may be late. The first has nothing to be late for.
    fn clock_for_task() -> Duration {
        let me = me::<B>();
        Self::clock();
        let (first, may_be_late) = world(|world| {
            world.task_readings += 1;
            (world.task_readings == 1, world.late_readings < world.settings.late_readings)
        });
        if !first && (B::polls() || (may_be_late && choose::<B>(me, 2, B::choose) == 1)) {
            world(|world| {
                world.late_readings += 1;
                world.clock = world.clock.saturating_add(LATENESS);
                world.journal.late(me);
            });
        }
        world(|world| world.clock)
    }

    fn has_reached(at: Duration) -> bool {
        let me = me::<B>();
        let reached = choose::<B>(me, 2, B::choose) == 1;
        if reached {
            signal::expire::<B>(me, at);
        }
        reached
    }

    fn contest(signal: &Self::Signal) {
        signal.contested.store(true, Relaxed);
    }

    fn choose(count: usize) -> usize {
        choose::<B>(me::<B>(), count, B::choose)
    }

    fn spawn(body: Box<dyn FnOnce() + Send>) {
        let me = me::<B>();
        let child = world(|world| {
            world.stall.spawned += 1;
            world.add_thread()
        });
        B::spawn(Box::new(move || {
            run_thread::<B>(child, || {
                deadlock::run_until_deadlock::<B, _>(body);
                world(|world| world.stall.spawned -= 1);
                deadlock::wake_if_stalled::<B>();
            });
        }));
        replay::resumed::<B>(me);
        B::before_user_code();
    }

    fn yield_now() {
        let me = me::<B>();
        if searching::<B>() {
            replay::in_turn::<B>(me, B::yield_now);
        } else {
            // The thread may be polling one that has yet to be unwound.
            B::yield_now();
        }
    }

    fn with_local<R>(visit: impl FnOnce(&Local<Self>) -> R) -> R {
        let me = me::<B>();
        let local = world(|world| {
            world.threads[me].local.get_or_insert_with(|| Rc::<Local<Self>>::default()).clone()
        });
        visit(local.downcast_ref().expect("a check has one checker"))
    }

    fn unwinding() -> bool {
        let me = me::<B>();
        world(|world| world.is_unwinding(me))
    }

    fn note(event: Event<'_>, line: Option<&'static Location<'static>>) {
        let key = B::thread();
        world(|world| world.note(key, event, line));
    }
}
