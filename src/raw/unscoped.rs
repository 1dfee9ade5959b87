//! Tasks that have no master. Their terminate alternatives are taken once nobody holds one of their entries.

use alloc::sync::Arc;
use core::ops::Deref;
use core::task::{Poll, Waker};

use super::task::Kind;
use super::tree::{Awaiting, Masters};
use super::waiter::Later;
use super::{EntryId, Priority, Settings, Task, Waiter};
use crate::kernel::{Kernel, Lock};

impl<K: Kernel> Task<K> {
    /// A task that has been activated. It is held until the result is dropped.
    pub(crate) fn unscoped(name: &str, settings: Settings, priority: Priority) -> Hold<K> {
        let task = Arc::new(Self::root(Kind::Unscoped, settings, priority));
        note!(task, name_task(&task, name));
        task.tree.lock_in_stride().unscoped = Some((task.clone(), Awaiting::new()));
        Hold::new(&task, 0, true)
    }

    /// Whether this task, which has no master, has terminated. If not, `waker` is woken when it does.
    pub(crate) fn look_for_end(&self, waker: &Waker) -> Poll<()> {
        let _stale_waker;
        let mut tree = self.tree.lock();
        let Some(wait) = tree.wait_for(Masters::HOLDERS) else { return Poll::Ready(()) };
        _stale_waker = Waiter::<K>::Future(waker).leave_waker(&mut wait.waker);
        Poll::Pending
    }
}

/// The means to call one entry of a task. It dereferences to the task.
pub struct Hold<K: Kernel> {
    task: Arc<Task<K>>,
    /// Short, so that the whole is two words.
    entry: u32,
    counts: bool,
}

impl<K: Kernel> Hold<K> {
    /// One that keeps an unscoped task from its terminate alternative, as every clone does. If the task `is_held` by
    /// whoever asks, it does not matter when the count goes up.
    pub fn new(task: &Arc<Task<K>>, entry: EntryId, is_held: bool) -> Self {
        let mut hold = Self::of_owner(task, entry);
        if task.kind == Kind::Unscoped {
            task.tree.lock_in_stride_if(is_held).holds += 1;
            hold.counts = true;
        }
        hold
    }

    /// The task's own, which does not.
    pub fn of_owner(task: &Arc<Task<K>>, entry: EntryId) -> Self {
        Self {
            task: task.clone(),
            entry: entry.try_into().expect("a task has under 2^32 entries"),
            counts: false,
        }
    }

    #[inline]
    pub fn entry(&self) -> EntryId {
        self.entry as EntryId
    }

    #[cold]
    fn let_go(&self) {
        let mut later = Later::default();
        let mut tree = self.task.tree.lock();
        tree.holds -= 1;
        if tree.holds == 0 {
            tree.tell_dependents(Masters::HOLDERS, &mut later);
        }
    }
}

impl<K: Kernel> Clone for Hold<K> {
    fn clone(&self) -> Self {
        Self::new(&self.task, self.entry(), self.counts)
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
