//! What a thread keeps for the futures that it polls.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::cell::{Cell, RefCell};

use super::threads::Alarms;
use crate::raw::{Call, DEFAULT_PRIORITY, Task};
use crate::{Kernel, Priority};

/// How many calls or selects in a row may end without waiting, before the executor is given a turn.
pub(super) const LONGEST_STREAK: u8 = 64;

pub struct Polling<K: Kernel> {
    /// The task whose body is being polled, and its base priority.
    task: Cell<Option<Arc<Task<K>>>>,
    priority: Cell<Priority>,
    /// An `Option<Arc<Call<K, P>>>` for each `P` that has been called with, so that later calls allocate nothing.
    spare_calls: RefCell<Vec<Box<dyn Any + Send>>>,
    refusals: Cell<u8>,
    /// Those of the innermost `Threads::block_on`.
    pub(super) alarms: Cell<Option<Alarms>>,
}

impl<K: Kernel> Default for Polling<K> {
    fn default() -> Self {
        let (task, spare_calls, refusals, alarms) = Default::default();
        Self { task, priority: Cell::new(DEFAULT_PRIORITY), spare_calls, refusals, alarms }
    }
}

impl<K: Kernel> Polling<K> {
    #[inline]
    pub(super) fn with<R>(visit: impl FnOnce(&Self) -> R) -> R {
        K::with_local(|local| visit(&local.polling))
    }

    /// Runs `poll`, which does not unwind, as part of `task`. That is lent, to spare its reference count.
    #[inline]
    pub(super) fn as_task<R>(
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

    #[inline]
    pub(super) fn take_call<P: Send + 'static>(&self) -> Arc<Call<K, P>> {
        self.swap_call(None).unwrap_or_else(Call::new)
    }

    /// Keeps a call that is over.
    #[inline]
    pub(super) fn keep_call<P: Send + 'static>(&self, call: Arc<Call<K, P>>) {
        self.swap_call(Some(call));
    }

    #[inline]
    fn swap_call<P: Send + 'static>(&self, call: Option<Arc<Call<K, P>>>) -> Option<Arc<Call<K, P>>> {
        let mut spares = self.spare_calls.borrow_mut();
        if let Some(spare) = spares.iter_mut().find_map(|spare| spare.downcast_mut()) {
            return core::mem::replace(spare, call);
        }
        spares.push(Box::new(call));
        None
    }

    /// Counts a call that was refused at once, and says whether it is time to yield.
    pub(super) fn has_refused_many(&self) -> bool {
        self.refusals.update(|count| (count + 1) % LONGEST_STREAK);
        self.refusals.get() == 0
    }
}
