//! Masters, which take dependent tasks and wait for them (RM 9.3).

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::sync::atomic::Ordering::Relaxed;
use core::task::{Poll, Waker};

use super::task::Kind;
use super::tree::{Depth, Masters};
use super::waiter::Later;
use super::{Current, Priority, Queuing, Task, Waiter, abort};
use crate::kernel::{Kernel, Lock};

/// What a task is created with, and passes on to its dependents.
#[derive(Clone, Default)]
pub struct Settings {
    /// The policy of its entries.
    pub queuing: Queuing,
    /// Where it is recorded.
    #[cfg(feature = "history")]
    pub history: Option<crate::history::History>,
}

/// A construct that waits for its dependents before it is left.
pub struct Master<K: Kernel> {
    pub(super) task: Arc<Task<K>>,
    pub(super) depth: Depth,
    pub(super) kind: Kind,
    /// Whether it takes no more dependents: see [`Current::close`].
    closed: Arc<K::Lock<bool>>,
    /// Those of its dependents.
    pub settings: Settings,
}

impl<K: Kernel> Clone for Master<K> {
    fn clone(&self) -> Self {
        Self {
            task: self.task.clone(),
            closed: self.closed.clone(),
            settings: self.settings.clone(),
            ..*self
        }
    }
}

impl<K: Kernel> Master<K> {
    /// The master that lies `depth` deep in `task`, with the settings that `task` was created with.
    pub fn new(task: &Arc<Task<K>>, depth: u32) -> Self {
        let (closed, settings) = (Arc::new(Lock::new(false)), task.settings.clone());
        Self { task: task.clone(), depth: depth.into(), kind: Kind::Thread, closed, settings }
    }

    /// A master of futures in `task`. It is left by itself, as a future can be in several at once.
    pub(crate) fn of_futures(task: &Arc<Task<K>>) -> Self {
        let master = Self::new(task, 0);
        task.has_had_masters.store(true, Relaxed);
        let mut tree = task.tree.lock();
        tree.numbered += 1;
        Self { depth: tree.numbered, kind: Kind::Future, ..master }
    }

    /// Creates a dependent, unless the master has been closed.
    pub(crate) fn adopt(&self, name: &str, priority: Priority) -> Option<Arc<Task<K>>> {
        let closed = self.closed.lock();
        if *closed {
            return None;
        }
        let mut tree = self.task.tree.lock();
        tree.numbered += 1;
        let task = Arc::new(Task::dependent(self, tree.numbered, priority));
        note!(task, create(&task, name, (&self.task, self.depth)));
        tree.add(task.clone());
        Some(task)
    }

    /// Starts to leave a master of futures. [`resume_leaving`](Self::resume_leaving) comes next.
    pub(crate) fn leave(&self) {
        self.task.await_masters(self.alone());
    }

    pub(crate) fn resume_leaving(&self, waker: &Waker) -> Poll<()> {
        self.task.look_at_masters(Waiter::Future(waker), self.alone(), Some(&self.closed))
    }

    /// Leaves a master of futures without waiting: closes it, and aborts its dependents.
    pub(crate) fn abandon(&self) {
        *self.closed.lock() = true;
        let (children, _stale_waker): (Vec<_>, _) = {
            let mut tree = self.task.tree.lock();
            (tree.children(self.alone()).cloned().collect(), tree.stop_awaiting(self.alone()))
        };
        #[cfg(feature = "history")]
        for child in &children {
            note!(child, withdraw_await(&self.task, self.depth, child));
        }
        abort(Waiter::Future(Waker::noop()), &children);
    }

    fn alone(&self) -> Masters {
        Masters::only(&self.task, self.depth)
    }
}

impl<K: Kernel> Task<K> {
    /// Starts this task's wait for the dependents of some of its masters.
    pub(super) fn await_masters(self: &Arc<Self>, masters: Masters) {
        let mut later = Later::default();
        let mut tree = self.tree.lock_in_stride();
        #[cfg(feature = "history")]
        for child in tree.children(masters) {
            note!(child, awaits(self, masters.shallowest..=masters.deepest));
        }
        tree.start_awaiting(masters);
        let may_release = tree.dependents(masters).any(|it| it.is_mortal());
        drop(tree);
        if may_release {
            self.tree.lock().tell_dependents(masters, &mut later);
        }
    }

    /// Ends that wait if no dependent is left. Setting `closed` is part of the same step.
    pub(super) fn look_at_masters(
        &self,
        waiter: Waiter<'_, K>,
        masters: Masters,
        closed: Option<&K::Lock<bool>>,
    ) -> Poll<()> {
        let _stale_waker;
        let mut closed = closed.map(Lock::lock);
        let mut tree = waiter.look_at(&self.tree);
        if tree.children(masters).next().is_none() {
            _stale_waker = tree.stop_awaiting(masters);
            closed.iter_mut().for_each(|closed| **closed = true);
            return Poll::Ready(());
        }
        _stale_waker = tree.wait_for(masters).and_then(|wait| waiter.leave_waker(&mut wait.waker));
        Poll::Pending
    }
}

impl<K: Kernel> Current<K> {
    /// Leaves this task's masters of this depth and deeper, once their dependents have terminated.
    pub fn leave_masters(&self, depth: u32) {
        self.leave(depth.into(), None);
    }

    /// Leaves a master that other tasks may still be adding dependents to. Finding that none is left, and refusing
    /// further ones, are one step.
    pub(crate) fn close(&self, master: &Master<K>) {
        self.leave(master.depth, Some(&master.closed));
    }

    fn leave(&self, depth: Depth, closed: Option<&K::Lock<bool>>) {
        let (task, masters) = (&self.task, Masters::from_depth(&self.task, depth));
        self.abandon(|it| it.master.as_ref().is_some_and(|it| Arc::ptr_eq(&it.0, task) && it.1 >= depth));
        task.await_masters(masters);
        while task.look_at_masters(Waiter::Thread(self), masters, closed).is_pending() {
            K::suspend(&task.signal);
        }
        task.tree.take_over((task.number, depth));
    }
}
