//! A task as others see it, and as it sees itself. With them, `'Callable`, `'Terminated` and `'Count` (RM 9.9).

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use super::call::{AnyCall, Progress};
use super::entries::Entries;
use super::master::Tree;
use super::{Aborted, Call, DEFAULT_PRIORITY, EntryId, Master, Priority, Queuing};
use crate::kernel::{Kernel, Lock};

/// A task's control block.
///
/// Its callers write the first cache line, and only the task itself uses the status as a rule.
#[repr(C, align(64))]
pub struct Task<K: Kernel> {
    pub(super) signal: K::Signal,
    pub(super) entries: K::Lock<Entries<K>>,
    pub(super) tree: Arc<K::Lock<Tree<K>>>,
    /// Unique within the tree.
    pub(super) number: u64,
    /// The task that it depends on, and the depth of the master there.
    pub(super) master: Option<(Arc<Task<K>>, u32)>,
    pub(super) queuing: Queuing,
    #[cfg(feature = "history")]
    pub(crate) history: Option<crate::history::History>,
    pub(super) status: OwnLine<K::Lock<Status<K>>>,
}

#[repr(align(64))]
pub(super) struct OwnLine<T>(T);

impl<T> core::ops::Deref for OwnLine<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    /// Created, and not yet activated.
    Dormant,
    Started,
    Terminated,
}

pub(super) struct Status<K: Kernel> {
    pub stage: Stage,
    pub abnormal: bool,
    pub base_priority: Priority,
    /// The task's latest call, which may be over.
    pub call: Option<Arc<dyn AnyCall<K>>>,
    /// How many activations it waits for.
    pub activating: usize,
    pub activation_failed: bool,
}

impl<K: Kernel> Task<K> {
    pub(super) fn new(master: Option<&Master<K>>, number: u64, base_priority: Priority) -> Self {
        let queuing = master.map_or(Queuing::Fifo, |master| master.queuing);
        Self {
            signal: K::Signal::default(),
            entries: Lock::new(Entries::new(queuing)),
            tree: master.map_or_else(|| Arc::new(Lock::new(Tree::new())), |master| master.task.tree.clone()),
            number,
            master: master.map(|master| (master.task.clone(), master.depth)),
            queuing,
            #[cfg(feature = "history")]
            history: master.and_then(|master| master.history.clone()),
            status: OwnLine(Lock::new(Status {
                stage: if master.is_some() { Stage::Dormant } else { Stage::Started },
                abnormal: false,
                base_priority,
                call: None,
                activating: 0,
                activation_failed: false,
            })),
        }
    }

    /// `'Callable`.
    pub fn callable(&self) -> bool {
        self.entries.lock().callable
    }

    /// `'Terminated`.
    pub fn terminated(&self) -> bool {
        self.status.lock().stage == Stage::Terminated
    }
}

/// What only the thread that runs a task may use.
pub struct Current<K: Kernel> {
    pub(super) task: Arc<Task<K>>,
    /// The priorities of the calls being served, and of the activator.
    pub(super) inherited: RefCell<Vec<Priority>>,
    /// Who waits for this task's activation to end, and the priority that it lends.
    pub(super) activator: Cell<Option<(Arc<Task<K>>, Priority)>>,
    /// The tasks that this one has created and not activated.
    pub(super) created: RefCell<Vec<Arc<Task<K>>>>,
    /// Whether the tree knows that this task has a terminate alternative.
    pub(super) has_offered: Cell<bool>,
    /// Whether calls and delays run their course although the task is abnormal, as in finalization (RM 9.8(10)).
    pub(crate) abort_deferred: Cell<bool>,
}

impl<K: Kernel> Current<K> {
    /// Makes the calling thread a task that depends on no master, as Ada's environment task is.
    pub fn environment() -> Self {
        Self::new(Arc::new(Task::new(None, 0, DEFAULT_PRIORITY)))
    }

    pub(super) fn new(task: Arc<Task<K>>) -> Self {
        Self {
            task,
            inherited: RefCell::default(),
            activator: Cell::new(None),
            created: RefCell::default(),
            has_offered: Cell::new(false),
            abort_deferred: Cell::new(false),
        }
    }

    /// This task, as others see it.
    pub fn task(&self) -> &Arc<Task<K>> {
        &self.task
    }

    /// `'Count`.
    pub fn count(&self, entry: EntryId) -> usize {
        self.task.entries.lock().count(entry)
    }

    /// Readies `call` for another use, where an abort or a change of priority will find it.
    #[inline]
    pub(super) fn begin_call<P: Send + 'static>(
        &self,
        status: &mut Status<K>,
        call: &Arc<Call<K, P>>,
        progress: &mut Progress<K>,
        expired: bool,
    ) -> Result<(), Aborted> {
        if status.abnormal && !self.abort_deferred.get() {
            return Err(Aborted);
        }
        if !status.call.as_ref().is_some_and(|last| core::ptr::addr_eq(Arc::as_ptr(last), Arc::as_ptr(call)))
        {
            status.call = Some(call.clone());
        }
        progress.fate = None;
        progress.expired = expired;
        progress.shielded = false;
        progress.caller_aborted = false;
        progress.abort_deferred = self.abort_deferred.get();
        progress.inherited = self.inherited_priority();
        progress.priority = progress.inherited.max(status.base_priority);
        Ok(())
    }
}
