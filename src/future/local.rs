//! What a thread keeps for the futures that it polls.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::cell::{Cell, RefCell};

use super::threads::Alarms;
use crate::raw::{Call, DEFAULT_PRIORITY, Task};
use crate::{Kernel, Priority};

/// How many calls or selects in a row may end without waiting, before the executor is given a turn.
pub(super) const LONGEST_STREAK: u8 = 64;

type SpareCall = Arc<dyn Any + Send + Sync>;

pub struct Polling<K: Kernel> {
    /// The task whose body is being polled, and its base priority.
    task: Cell<Option<Arc<Task<K>>>>,
    priority: Cell<Priority>,
    /// Calls that are over, at most one of each type, so that later calls allocate nothing.
    last_call: Cell<Option<SpareCall>>,
    earlier_calls: RefCell<Vec<SpareCall>>,
    refusals: Cell<u8>,
    /// Those of the innermost `Threads::block_on`.
    pub(super) alarms: Cell<Option<Alarms>>,
}

impl<K: Kernel> Polling<K> {
    pub(crate) const fn new() -> Self {
        Self {
            task: Cell::new(None),
            priority: Cell::new(DEFAULT_PRIORITY),
            last_call: Cell::new(None),
            earlier_calls: RefCell::new(Vec::new()),
            refusals: Cell::new(0),
            alarms: Cell::new(None),
        }
    }

    /// For what starts futures. Unlike `Kernel::with_polling`, it fails a check that is on the wrong kernel.
    pub(super) fn with<R>(visit: impl FnOnce(&Self) -> R) -> R {
        K::with_local(|_| K::with_polling(visit))
    }

    /// Runs `poll`, which does not unwind, as part of `task`. That is lent, to spare its reference count.
    #[inline]
    pub(crate) fn as_task<R>(
        &self,
        task: &mut Option<Arc<Task<K>>>,
        priority: Priority,
        poll: impl FnOnce() -> R,
    ) -> R {
        let outer = (self.task.replace(task.take()), self.priority.replace(priority));
        let result = poll();
        *task = self.task.replace(outer.0);
        self.priority.set(outer.1);
        result
    }

    /// The task that is being polled, or else a stand-in.
    pub(super) fn task(&self) -> Arc<Task<K>> {
        let task = self.task.take();
        self.task.set(task.clone());
        task.unwrap_or_else(Task::environment_of_future)
    }

    #[inline]
    pub(super) fn priority(&self) -> Priority {
        self.priority.get()
    }

    /// `None` unless a task is being polled.
    #[cfg(feature = "std")]
    pub(crate) fn priority_of_task(&self) -> Option<Priority> {
        let task = self.task.take();
        let priority = task.as_ref().map(|_| self.priority());
        self.task.set(task);
        priority
    }

    #[inline(always)]
    pub(super) fn take_call<P: Send + 'static>(&self) -> Arc<Call<K, P>> {
        match self.last_call.take().map(Arc::downcast) {
            Some(Ok(call)) => call,
            Some(Err(other)) => self.take_earlier_call(Some(other)),
            None => self.take_earlier_call(None),
        }
    }

    #[inline(never)]
    fn take_earlier_call<P: Send + 'static>(&self, last_call: Option<SpareCall>) -> Arc<Call<K, P>> {
        self.last_call.set(last_call);
        let mut calls = self.earlier_calls.borrow_mut();
        let call = calls.iter().position(|call| call.is::<Call<K, P>>()).map(|it| calls.swap_remove(it));
        drop(calls);
        call.and_then(|call| call.downcast().ok()).unwrap_or_else(Call::new)
    }

    #[inline(always)]
    pub(super) fn keep_call<P: Send + 'static>(&self, call: Arc<Call<K, P>>) {
        if let Some(earlier) = self.last_call.replace(Some(call)) {
            self.keep_earlier_call(earlier);
        }
    }

    #[inline(never)]
    fn keep_earlier_call(&self, call: SpareCall) {
        let mut calls = self.earlier_calls.borrow_mut();
        if calls.iter().all(|other| (**other).type_id() != (*call).type_id()) {
            calls.push(call);
        }
    }

    /// Counts a call that was refused at once, and says whether it is time to yield.
    pub(super) fn has_refused_many(&self) -> bool {
        self.refusals.update(|count| (count + 1) % LONGEST_STREAK);
        self.refusals.get() == 0
    }
}
