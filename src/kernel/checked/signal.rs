//! SUSPEND, ACTIVATE and ALARM under a checker.

use std::mem;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;
use std::vec::Vec;

use super::{Backend, choose, deadlock, me, searching, step, stride, use_clock, world};
use crate::kernel::{Id, Lock};

pub struct Signal<B: Backend> {
    object: B::Object,
    woken: AtomicBool,
    /// Whether its wake-ups race with something: with an alarm, or with each other for a future that waits for several
    /// things. Until then it does not matter when one comes.
    pub(super) contested: AtomicBool,
    /// What each waker that found nobody asleep had done, which the next wait comes after.
    released: Mutex<Vec<usize>>,
}

impl<B: Backend> Default for Signal<B> {
    fn default() -> Self {
        me::<B>();
        let (woken, contested) = Default::default();
        Self { object: B::Object::default(), woken, contested, released: Mutex::default() }
    }
}

impl<B: Backend> Signal<B> {
    pub(super) fn suspend(&self) {
        let me = me::<B>();
        if wakes_spuriously::<B>(me) {
            return;
        }
        loop {
            if !world(|world| world.settings.shortcuts) {
                step::<B>(me, &self.object);
            }
            if self.take() {
                return;
            }
            deadlock::sleep::<B>(me, Id::of(self));
        }
    }

    pub(super) fn activate(&self) {
        let me = me::<B>();
        stride::<B>(me, &self.object);
        let searching = searching::<B>();
        if searching && self.contested.load(Relaxed) {
            B::touch(&self.object);
        }
        self.woken.store(true, Relaxed);
        match world(|world| world.stall.rouse(Id::of(self))) {
            Some(sleeper) => sleeper.wake(),
            None if searching => {
                let released = B::release();
                Lock::lock(&self.released).push(released);
            }
            None => {}
        }
    }

    /// One step: it takes the wake-up if that is there, and otherwise expires and moves the clock.
    pub(super) fn alarm(&self, at: Duration) -> bool {
        let me = me::<B>();
        if wakes_spuriously::<B>(me) {
            return false;
        }
        self.contested.store(true, Relaxed);
        step::<B>(me, &self.object);
        let expired = !self.take();
        if expired {
            expire::<B>(me, at);
        }
        expired
    }

    fn take(&self) -> bool {
        if searching::<B>() {
            let released = mem::take(&mut *Lock::lock(&self.released));
            released.into_iter().for_each(B::acquire);
        }
        self.woken.swap(false, Relaxed)
    }
}

/// Moves the clock on to the deadline of a wait.
pub(super) fn expire<B: Backend>(me: usize, at: Duration) {
    use_clock::<B>(me, false);
    world(|world| {
        world.clock = world.clock.max(at);
        world.journal.expired(me);
    });
}

/// Whether the wait that begins now ends at once, for no reason.
fn wakes_spuriously<B: Backend>(me: usize) -> bool {
    let (holds_lock, roll) =
        world(|world| (!world.threads[me].held.is_empty(), world.settings.spurious_wakeups));
    assert!(!holds_lock, "a thread waits while it holds a kernel lock");
    roll.is_some_and(|roll| choose::<B>(me, 2, |_| roll().into()) == 1)
}
