//! A kernel's lock under a checker.

use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, MutexGuard, TryLockError};
use std::vec::Vec;

use super::{Backend, me, replay, searching, step, stride, world};
use crate::kernel::Lock;

pub struct StepLock<B: Backend, T> {
    object: B::Object,
    number: usize,
    value: Mutex<T>,
    /// See [`Lock::hand_over`].
    handed_over: Mutex<Vec<((u64, u64), usize)>>,
}

struct StepGuard<'a, B: Backend, T> {
    lock: &'a StepLock<B, T>,
    holder: usize,
    /// Taken when it is dropped.
    value: Option<MutexGuard<'a, T>>,
}

impl<B: Backend, T> StepLock<B, T> {
    /// `approach` is the step, if any, that comes before each try.
    fn acquire(&self, me: usize, approach: fn(usize, &B::Object)) -> StepGuard<'_, B, T> {
        let (twice, inverted) = world(|world| {
            let held = &world.threads[me].held;
            world.nested.extend(held.iter().map(|&outer| (outer, self.number)));
            (held.contains(&self.number), held.iter().any(|&it| world.nested.contains(&(self.number, it))))
        });
        assert!(!twice, "a kernel lock is taken twice");
        assert!(!inverted, "two kernel locks are taken in both orders");
        let value = loop {
            approach(me, &self.object);
            match self.value.try_lock() {
                Ok(value) => break value,
                Err(TryLockError::Poisoned(poisoned)) => break poisoned.into_inner(),
                Err(TryLockError::WouldBlock) => self.await_release(me),
            }
        };
        world(|world| world.threads[me].held.push(self.number));
        StepGuard { lock: self, holder: me, value: Some(value) }
    }

    fn await_release(&self, me: usize) {
        replay::pass_turn(me);
        B::block(|waker| {
            world(|world| {
                let held = world.threads.iter().any(|thread| thread.held.contains(&self.number));
                world.contenders.extend(held.then(|| (self.number, waker.clone())));
                !held
            })
        });
        replay::resumed::<B>(me);
    }
}

impl<B: Backend, T: Send> Lock<T> for StepLock<B, T> {
    fn new(value: T) -> Self {
        me::<B>();
        let number = world(|world| {
            world.locks_made += 1;
            world.locks_made
        });
        Self { object: B::Object::default(), number, value: Mutex::new(value), handed_over: Mutex::default() }
    }

    fn lock(&self) -> impl DerefMut<Target = T> {
        self.lock_in_stride_if(false)
    }

    fn lock_in_stride_if(&self, in_stride: bool) -> impl DerefMut<Target = T> {
        let me = me::<B>();
        let guard = self.acquire(me, if in_stride { stride::<B> } else { step::<B> });
        if !in_stride {
            world(|world| world.journal.under_way(me));
        }
        guard
    }

    fn peek(&self) {
        let me = me::<B>();
        step::<B>(me, &self.object);
        world(|world| world.journal.under_way(me));
    }

    fn hand_over(&self, master: (u64, u64)) {
        if searching::<B>() && world(|world| world.settings.shortcuts) {
            let released = B::release();
            Lock::lock(&self.handed_over).push((master, released));
        }
    }

    fn take_over(&self, (task, depth): (u64, u64)) {
        if searching::<B>() {
            let mut handed_over = Lock::lock(&self.handed_over);
            let mine = handed_over.extract_if(.., |(master, _)| master.0 == task && master.1 >= depth);
            mine.for_each(|(_, released)| B::acquire(released));
        }
    }
}

impl<B: Backend, T> Deref for StepGuard<'_, B, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.value.as_ref().expect("a guard holds its lock")
    }
}

impl<B: Backend, T> DerefMut for StepGuard<'_, B, T> {
    fn deref_mut(&mut self) -> &mut T {
        self.value.as_mut().expect("a guard holds its lock")
    }
}

impl<B: Backend, T> Drop for StepGuard<'_, B, T> {
    fn drop(&mut self) {
        self.value = None;
        let (contenders, was_last): (Vec<_>, _) = world(|world| {
            let held = &mut world.threads[self.holder].held;
            held.retain(|&number| number != self.lock.number);
            (
                world.contenders.extract_if(.., |(number, _)| *number == self.lock.number).collect(),
                held.is_empty(),
            )
        });
        contenders.into_iter().for_each(|(_, waker)| waker.wake());
        if was_last {
            B::before_user_code();
        }
    }
}
