//! Priorities, as far as they order entry queues (RM D.1, D.4, D.5.1).

use alloc::sync::Arc;

use super::task::Stage;
use super::{Current, Priority, Queuing, Task};
use crate::kernel::{Kernel, Lock};
use crate::queue::Queue;

/// The base priority of a thread that was not started as a task. The manual leaves it open; this is GNAT's.
pub const DEFAULT_PRIORITY: Priority = 48;

impl<K: Kernel> Task<K> {
    /// The base priority, unless the task has terminated.
    pub fn priority(&self) -> Option<Priority> {
        let status = self.status.lock();
        (status.stage != Stage::Terminated).then_some(self.base_priority())
    }

    /// Sets the base priority, and moves the task's queued call behind the others of its new priority.
    pub fn set_priority(self: &Arc<Self>, priority: Priority) {
        let mut holder = self.clone();
        loop {
            let mut entries = holder.entries.lock();
            let status = self.status.lock();
            // It is held to the end, as the task reads its priority under the lock of its call.
            let mut guard = status.call.as_ref().map(|call| call.progress());
            if let Some(progress) = guard.as_mut().map(|guard| guard.get()) {
                if let Some(next) = progress.queued_elsewhere(&holder) {
                    drop(guard);
                    drop((status, entries));
                    holder = next;
                    continue;
                }
                if holder.settings.queuing == Queuing::Priority
                    && let Some((entry, call)) = entries.remove(&holder, progress)
                {
                    note!(holder, reorder(self, &call));
                    progress.priority = priority.max(progress.inherited);
                    entries.insert(&holder, entry, call, progress, Queue::insert);
                }
            }
            self.set_base_priority(&status, priority);
            return;
        }
    }
}

impl<K: Kernel> Current<K> {
    pub(crate) fn base_priority(&self) -> Priority {
        self.task.status.peek();
        self.task.base_priority()
    }

    #[inline]
    pub(super) fn inherit(&self, priority: Priority) {
        self.inherited.borrow_mut().push(priority);
    }

    #[inline]
    pub(super) fn disinherit(&self, priority: Priority) {
        let mut inherited = self.inherited.borrow_mut();
        if let Some(position) = inherited.iter().rposition(|&it| it == priority) {
            inherited.swap_remove(position);
        }
    }

    /// The highest priority that this task inherits at present.
    #[inline]
    pub fn inherited_priority(&self) -> Priority {
        self.inherited.borrow().iter().copied().fold(Priority::MIN, Priority::max)
    }
}
