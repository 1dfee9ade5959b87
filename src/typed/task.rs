//! A task as a whole: its attributes, its priority, and abort.

use alloc::sync::Arc;
use core::fmt;
use core::panic::Location;

use crate::kernel::{Event, Id};
use crate::{Kernel, Priority, Std, raw};

/// Names a task. Every type that [`task!`](crate::task) declares dereferences to it.
///
/// Dropping it does nothing to the task.
pub struct Task<K: Kernel = Std>(pub(crate) Arc<raw::Task<K>>);

impl<K: Kernel> Task<K> {
    /// `'Callable`: the task has not completed, and has not been aborted.
    #[track_caller]
    pub fn callable(&self) -> bool {
        self.noted("callable", self.0.callable())
    }

    /// `'Terminated`: the task's body has ended, and all that it owned has been dropped.
    #[track_caller]
    pub fn terminated(&self) -> bool {
        self.noted("terminated", self.0.terminated())
    }

    #[track_caller]
    fn noted(&self, what: &'static str, answer: bool) -> bool {
        K::note(Event::Asked { what, task: Id::of(&*self.0), answer }, Some(Location::caller()));
        answer
    }

    /// The abort statement, for this task and those that depend on it.
    ///
    /// A victim's callers get Tasking_Error, and its own queued call is withdrawn. It unwinds, without a panic
    /// message, from the wait that it is in or else from its next call, accept, select, delay, abort or start of
    /// a task. A victim that is a caller in a rendezvous sees that out first.
    ///
    /// A victim that is a future is dropped instead, where it waits or else where it next does.
    ///
    /// The destructors that this unwinding runs may call entries. One that runs in the ordinary way is stopped like
    /// any other code, unless it uses [`defer_abort`](crate::defer_abort).
    #[cfg(all(feature = "std", panic = "unwind"))]
    #[track_caller]
    pub fn abort(&self) {
        let line = Location::caller();
        super::context::Context::with(|context| {
            context.abort_point(line);
            K::note(Event::Aborts(Id::of(&*self.0)), Some(line));
            raw::abort(raw::Waiter::Thread(&context.me), core::slice::from_ref(&self.0));
            context.abort_point(line);
        });
    }

    /// The task's base priority, unless it has terminated. A task starts with its creator's, and a thread that
    /// is no task has 48.
    pub fn priority(&self) -> Option<Priority> {
        self.0.priority()
    }

    /// Sets the task's base priority. If it waits in a queue that is ordered by priority, its call moves behind
    /// the others of the new priority.
    pub fn set_priority(&self, priority: Priority) {
        self.0.set_priority(priority);
    }
}

impl<K: Kernel> Clone for Task<K> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<K: Kernel> PartialEq for Task<K> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<K: Kernel> Eq for Task<K> {}

impl<K: Kernel> fmt::Debug for Task<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Task").field(&Arc::as_ptr(&self.0)).finish()
    }
}
