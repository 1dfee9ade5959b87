//! The paper's ENTRY_DESCRIPTORs: all of a task's under one lock, because a select reads several as one step.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::mem;
use core::task::Waker;

use super::call::{AnyCall, Place, Progress, fail};
use super::waiter::Later;
use super::{Fate, Priority, Task};
use crate::kernel::Kernel;
use crate::queue::{Queue, Ticket};

/// Names an entry, or one member of a family, within its task. Keep the numbers small: they index a table.
pub type EntryId = usize;

/// The order in which a task serves the calls that wait for it (RM D.4).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Queuing {
    /// Oldest first within an entry. A select takes any open entry that has a call.
    #[default]
    Fifo,
    /// Highest priority first, and oldest first among equals. A select takes the open entry whose first call
    /// has the highest priority, and the first written among equals.
    Priority,
}

/// Where a task stands with an accept or select.
pub(super) enum Wait<K: Kernel> {
    /// It is not blocked on one: every entry is closed.
    None,
    /// The paper's ACC_WAITING, for each entry in [`Entries::open`].
    Open {
        or_terminate: bool,
        waker: Option<Waker>,
    },
    /// Another task has ended the wait, and the owner has yet to notice.
    Called {
        entry: EntryId,
        call: Arc<dyn AnyCall<K>>,
    },
    Released,
    Aborted,
}

/// What became of a call that reached an entry.
pub(super) enum Arrival {
    /// The entry was open. The acceptor needs waking.
    Selected(Option<Waker>),
    Queued,
    /// Its fate is settled.
    Refused,
}

#[repr(C)]
pub(super) struct Entries<K: Kernel> {
    pub wait: Wait<K>,
    pub callable: bool,
    /// A master above this task waits for it, so a terminate alternative may be taken.
    pub awaited: bool,
    open: Vec<EntryId>,
    /// As long as the highest entry that ever had a call queued.
    queues: Vec<Queue<Arc<dyn AnyCall<K>>>>,
}

impl<K: Kernel> Entries<K> {
    pub fn new() -> Self {
        Self { wait: Wait::None, callable: true, awaited: false, open: Vec::new(), queues: Vec::new() }
    }

    pub fn count(&self, entry: EntryId) -> usize {
        self.queues.get(entry).map_or(0, Queue::len)
    }

    /// How urgent the entry's first call is, if it has one. Under FIFO queuing all are alike.
    #[inline(always)]
    pub fn urgency(&self, entry: EntryId) -> Option<Priority> {
        self.queues.get(entry)?.first_priority()
    }

    #[inline(always)]
    pub fn take(&mut self, entry: EntryId) -> Option<Arc<dyn AnyCall<K>>> {
        self.queues.get_mut(entry)?.take()
    }

    #[inline(always)]
    pub fn open(
        &mut self,
        entries: impl Iterator<Item = EntryId> + Clone,
        or_terminate: bool,
        waker: Option<Waker>,
    ) {
        // A server mostly opens what it opened before. Not writing keeps the list in its callers' caches.
        if !self.open.iter().copied().eq(entries.clone()) {
            self.open.clear();
            self.open.reserve_exact(entries.clone().count());
            self.open.extend(entries);
        }
        self.wait = Wait::Open { or_terminate, waker };
    }

    /// Ends the owner's wait for it, and gives its waker if it is a future.
    #[inline(always)]
    pub fn end_wait(&mut self, how: Wait<K>) -> Option<Waker> {
        match mem::replace(&mut self.wait, how) {
            Wait::Open { waker, .. } => waker,
            _ => None,
        }
    }

    /// A call, fresh or requeued, reaches an entry of `task`, whose entries these are.
    #[inline(always)]
    pub fn arrive(
        &mut self,
        task: &Arc<Task<K>>,
        entry: EntryId,
        call: Arc<dyn AnyCall<K>>,
        progress: &mut Progress<K>,
    ) -> Arrival {
        if !self.callable {
            progress.settle(Fate::TaskingError);
            Arrival::Refused
        } else if matches!(self.wait, Wait::Open { .. }) && self.open.contains(&entry) {
            // Selecting the call closes every entry in the same step, so no second caller is let in.
            Arrival::Selected(self.end_wait(Wait::Called { entry, call }))
        } else if progress.expired && !progress.shielded {
            progress.settle(Fate::Cancelled);
            Arrival::Refused
        } else {
            self.insert(task, entry, call, progress, Queue::insert);
            Arrival::Queued
        }
    }

    /// The paper's INSERT, by one of the queue's two ways.
    #[inline(always)]
    pub fn insert(
        &mut self,
        task: &Arc<Task<K>>,
        entry: EntryId,
        call: Arc<dyn AnyCall<K>>,
        progress: &mut Progress<K>,
        insert: impl FnOnce(&mut Queue<Arc<dyn AnyCall<K>>>, Arc<dyn AnyCall<K>>, Priority) -> Ticket,
    ) {
        if self.queues.len() <= entry {
            // Most tasks have few entries, and there can be very many tasks.
            self.queues.reserve_exact(entry + 1 - self.queues.len());
            self.queues.resize_with(entry + 1, Queue::default);
        }
        let rank = if task.settings.queuing == Queuing::Priority { progress.priority } else { 0 };
        let ticket = insert(&mut self.queues[entry], call, rank);
        // Keeping the old pointer spares callers a fight over its reference count.
        let known = progress.place.take().map(|it| it.task).filter(|it| it.as_ptr() == Arc::as_ptr(task));
        progress.place = Some(Place { task: known.unwrap_or_else(|| Arc::downgrade(task)), entry, ticket });
    }

    /// Takes the call out of its queue, if it is in one of `task`, whose entries these are.
    pub fn remove(
        &mut self,
        task: &Task<K>,
        progress: &Progress<K>,
    ) -> Option<(EntryId, Arc<dyn AnyCall<K>>)> {
        let place = progress.place.as_ref().filter(|place| core::ptr::eq(place.task.as_ptr(), task))?;
        Some((place.entry, self.queues[place.entry].cancel(place.ticket)?))
    }

    /// Cancels the call if it is queued here and not shielded, and says whether it did.
    pub fn cancel(&mut self, task: &Task<K>, progress: &mut Progress<K>) -> bool {
        let cancelled = !progress.shielded && self.remove(task, progress).is_some();
        if cancelled {
            progress.settle(Fate::Cancelled);
        }
        cancelled
    }

    /// Makes the task uncallable, and raises Tasking_Error in its queued callers.
    pub fn close(&mut self, later: &mut Later<K>) {
        self.callable = false;
        for call in self.queues.iter_mut().flat_map(Queue::drain) {
            fail(call, Fate::TaskingError, later);
        }
    }
}
