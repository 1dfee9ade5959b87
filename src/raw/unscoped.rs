//! Tasks that have no master. Their terminate alternatives are taken once nobody holds one of their entries.

use alloc::sync::Arc;
use core::ops::Deref;
use core::task::{Poll, Waker};

use super::task::Kind;
use super::tree::Masters;
use super::waiter::Later;
use super::{Priority, Settings, Task, Waiter};
use crate::kernel::{Kernel, Lock};

impl<K: Kernel> Task<K> {
    /// A task that has been activated. It is held until the result is dropped.
    pub(crate) fn unscoped(name: &str, settings: Settings, priority: Priority) -> Hold<K> {
        let task = Arc::new(Self::root(Kind::Unscoped, settings, priority));
        note!(task, name_task(&task, name));
        let mut tree = task.tree.lock_in_stride();
        (tree.unscoped, tree.holds) = (Some(task.clone()), 1);
        drop(tree);
        Hold { task, counts: true }
    }

    /// Whether this task, which has no master, has terminated. If not, `waker` is woken when it does.
    pub(crate) fn look_for_end(&self, waker: &Waker) -> Poll<()> {
        let _stale_waker;
        let mut tree = self.tree.lock();
        if tree.unscoped.is_none() {
            return Poll::Ready(());
        }
        _stale_waker = Waiter::<K>::Future(waker).leave_waker(&mut tree.joiner);
        Poll::Pending
    }
}

/// The means to call a task. It dereferences to the task.
pub struct Hold<K: Kernel> {
    task: Arc<Task<K>>,
    counts: bool,
}

impl<K: Kernel> Hold<K> {
    /// One that keeps an unscoped task from its terminate alternative, as every clone does.
    pub fn new(task: &Arc<Task<K>>) -> Self {
        let counts = task.kind == Kind::Unscoped;
        if counts {
            let mut tree = task.tree.lock();
            tree.holds += 1;
            tree.stop_awaiting(Masters::HOLDERS);
        }
        Self { task: task.clone(), counts }
    }

    /// The task's own, which does not.
    pub fn of_owner(task: &Arc<Task<K>>) -> Self {
        Self { task: task.clone(), counts: false }
    }

    #[cold]
    fn let_go(&self) {
        let mut later = Later::default();
        let mut tree = self.task.tree.lock();
        tree.holds -= 1;
        if tree.holds == 0 && tree.unscoped.is_some() {
            tree.start_awaiting(Masters::HOLDERS);
            tree.tell_dependents(Masters::HOLDERS, &mut later);
        }
    }
}

impl<K: Kernel> Clone for Hold<K> {
    fn clone(&self) -> Self {
        Self::new(&self.task)
    }
}

impl<K: Kernel> Drop for Hold<K> {
    #[inline]
    fn drop(&mut self) {
        if self.counts {
            self.let_go();
        }
    }
}

impl<K: Kernel> Deref for Hold<K> {
    type Target = Arc<Task<K>>;

    #[inline]
    fn deref(&self) -> &Arc<Task<K>> {
        &self.task
    }
}
