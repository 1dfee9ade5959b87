//! Who waits in a primitive, and how it is woken: a thread by its signal, and a future by its waker.
//!
//! A waker is kept under the lock of what its future waits for, so looking and leaving the waker are one step.

use alloc::sync::Arc;
use alloc::task::Wake;
use alloc::vec::Vec;
use core::ops::DerefMut;
use core::task::Waker;

use super::Current;
use super::call::AnyCall;
use crate::kernel::{Kernel, Lock};

/// Who runs a primitive.
pub enum Waiter<'a, K: Kernel> {
    /// The thread of this task.
    Thread(&'a Current<K>),
    /// A future, which is being polled with this waker.
    Future(&'a Waker),
}

impl<K: Kernel> Clone for Waiter<'_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: Kernel> Copy for Waiter<'_, K> {}

impl<'a, K: Kernel> Waiter<'a, K> {
    #[inline]
    pub(crate) fn thread(self) -> Option<&'a Current<K>> {
        if let Self::Thread(me) = self { Some(me) } else { None }
    }

    #[inline]
    pub(super) fn waker(self) -> Option<Waker> {
        if let Self::Future(waker) = self { Some(waker.clone()) } else { None }
    }

    /// Locks what it waits for. A thread waits on until that is there, so it does not matter when it looks. A future
    /// can be dropped after a look, so a checker must try each moment.
    #[inline]
    pub(super) fn look_at<T: Send>(self, lock: &K::Lock<T>) -> impl DerefMut<Target = T> {
        lock.lock_in_stride_if(self.thread().is_some())
    }

    /// Leaves a future's waker in `slot`. The result is the one before, to be dropped once the lock is released.
    #[inline]
    #[must_use]
    pub(super) fn leave_waker(self, slot: &mut Option<Waker>) -> Option<Waker> {
        match self {
            Self::Future(waker) if !slot.as_ref().is_some_and(|left| left.will_wake(waker)) => {
                slot.replace(waker.clone())
            }
            _ => None,
        }
    }
}

/// The paper's ACTIVATE, of a future if it has left a `waker`, and otherwise of the thread that waits on `signal`.
#[inline]
pub(super) fn wake<K: Kernel>(signal: &K::Signal, waker: Option<Waker>) {
    match waker {
        Some(waker) => waker.wake(),
        None => K::activate(signal),
    }
}

/// What a step leaves until its locks are released, as it runs code of the user's. Declare it before their guards.
pub(super) struct Later<K: Kernel> {
    wakers: Vec<Waker>,
    /// The last reference to a dropped future's call drops its parameters.
    calls: Vec<Arc<dyn AnyCall<K>>>,
}

impl<K: Kernel> Later<K> {
    pub fn wake(&mut self, signal: &K::Signal, waker: Option<Waker>) {
        match waker {
            Some(_) => self.wake_future(waker),
            None => K::activate(signal),
        }
    }

    pub fn wake_future(&mut self, waker: Option<Waker>) {
        self.wakers.extend(waker);
    }

    pub fn drop_call(&mut self, call: Arc<dyn AnyCall<K>>) {
        self.calls.push(call);
    }
}

impl<K: Kernel> Default for Later<K> {
    fn default() -> Self {
        Self { wakers: Vec::new(), calls: Vec::new() }
    }
}

impl<K: Kernel> Drop for Later<K> {
    fn drop(&mut self) {
        self.wakers.drain(..).for_each(Waker::wake);
    }
}

/// Sees a wait out that no future is left to poll: runs `look` now, and again whenever its waker is woken.
pub(super) fn keep_looking(look: impl Fn(&Waker) + Send + Sync + 'static) {
    struct Looker<F>(F);

    impl<F: Fn(&Waker) + Send + Sync + 'static> Wake for Looker<F> {
        fn wake(self: Arc<Self>) {
            (self.0)(&Waker::from(self.clone()));
        }
    }

    Arc::new(Looker(look)).wake();
}
