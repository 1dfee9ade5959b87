//! Sleeping threads, and a deadlock as a value. Outside [`detect_deadlock`], the checker itself finds one.

use std::boxed::Box;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::task::Waker;
use std::vec::Vec;
use std::{fmt, mem};

use super::{Backend, Checked, Failure, World, me, replay, searching, world};
use crate::kernel::{Event, Id, Kernel};

/// Every thread waits, and none has an alarm set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Deadlock;

impl fmt::Display for Deadlock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("deadlock: every thread waits for another")
    }
}

impl std::error::Error for Deadlock {}

struct Sleeper {
    thread: usize,
    signal: Id,
    waker: Waker,
}

/// Tells when no thread can run.
#[derive(Default)]
pub struct Stall {
    /// Spawned threads that have not ended.
    pub spawned: usize,
    /// The threads are being unwound.
    pub deadlocked: bool,
    sleepers: Vec<Sleeper>,
    watching: bool,
    /// The watcher, once it has only the other threads' ends to wait for.
    watcher: Option<Waker>,
}

impl Stall {
    /// Who sleeps on `signal`, and must be woken.
    pub fn rouse(&mut self, signal: Id) -> Option<Waker> {
        let position = self.sleepers.iter().position(|sleeper| sleeper.signal == signal)?;
        Some(self.sleepers.swap_remove(position).waker)
    }

    pub fn is_asleep(&self, thread: usize) -> bool {
        self.sleepers.iter().any(|sleeper| sleeper.thread == thread)
    }
}

impl World {
    /// Those who must wake because no thread can run.
    fn stalled(&mut self) -> Vec<Waker> {
        let stall = &mut self.stall;
        if !stall.watching || stall.sleepers.len() + usize::from(stall.watcher.is_some()) <= stall.spawned {
            return Vec::new();
        }
        if stall.sleepers.is_empty() {
            return stall.watcher.take().into_iter().collect();
        }
        stall.deadlocked = true;
        // A thread that waits in a destructor cannot be unwound again. The others' ends must release it.
        let free = stall.sleepers.extract_if(.., |sleeper| !self.unwinding.is_marked(sleeper.thread));
        let wakers: Vec<Waker> = free.map(|sleeper| sleeper.waker).collect();
        if wakers.is_empty() {
            self.fail(Failure::Deadlock);
        }
        wakers
    }
}

/// To be called when a thread blocks or ends.
pub(super) fn wake_if_stalled<B: Backend>() {
    world(World::stalled).into_iter().for_each(Waker::wake);
    searching::<B>();
}

/// Blocks until `signal` is activated or a deadlock is found. After a deadlock, it unwinds the thread instead.
pub(super) fn sleep<B: Backend>(me: usize, signal: Id) {
    if !searching::<B>() && world(|world| world.failure.is_some() || !world.is_unwinding(me)) {
        Checked::<B>::note(Event::Unwinds, None);
        resume_unwind(Box::new(Deadlock));
    }
    replay::pass_turn(me);
    let mut fresh = true;
    B::block(|waker| {
        if mem::take(&mut fresh) {
            world(|world| world.stall.sleepers.push(Sleeper { thread: me, signal, waker: waker.clone() }));
            wake_if_stalled::<B>();
        }
        !world(|world| world.stall.is_asleep(me))
    });
    replay::resumed::<B>(me);
}

pub(super) fn run_until_deadlock<B: Backend, T>(body: impl FnOnce() -> T) -> Option<T> {
    Checked::<B>::note(Event::Catches, None);
    let ending = catch_unwind(AssertUnwindSafe(body));
    Checked::<B>::note(Event::Caught(ending.as_ref().err().map(|payload| &**payload)), None);
    match ending {
        Ok(value) => Some(value),
        Err(payload) if payload.is::<Deadlock>() => None,
        Err(payload) => {
            Checked::<B>::note(Event::Unwinds, None);
            resume_unwind(payload)
        }
    }
}

/// Runs `body`, and waits for every spawned thread. On a deadlock they are all unwound.
pub(crate) fn detect_deadlock<B: Backend, T>(body: impl FnOnce() -> T) -> Result<T, Deadlock> {
    let me = me::<B>();
    world(|world| world.stall.watching = true);
    let value = run_until_deadlock::<B, T>(body);
    replay::pass_turn(me);
    B::block(|waker| {
        let alone = world(|world| world.stall.spawned == 0);
        if !alone {
            world(|world| world.stall.watcher = Some(waker.clone()));
            wake_if_stalled::<B>();
        }
        alone
    });
    world(|world| world.stall.watching = false);
    let deadlocked = world(|world| mem::take(&mut world.stall.deadlocked));
    replay::resumed::<B>(me);
    value.filter(|_| !deadlocked).ok_or(Deadlock)
}
