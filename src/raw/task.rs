//! A task as others see it, and as it sees itself. With them, `'Callable`, `'Terminated` and `'Count` (RM 9.9).

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::sync::atomic::Ordering::{Acquire, Release};
use core::sync::atomic::{AtomicBool, AtomicI32, AtomicU8, AtomicUsize};
use core::task::Waker;

use super::call::{AnyCall, Progress};
use super::entries::Entries;
use super::tree::{Depth, Tree};
use super::{Aborted, Call, DEFAULT_PRIORITY, EntryId, Master, Priority, Settings};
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
    pub(super) master: Option<(Arc<Task<K>>, Depth)>,
    pub(crate) settings: Settings,
    pub(super) kind: Kind,
    /// Whether it has ever offered to terminate. It sets this under the tree's lock, and others read it there.
    pub(super) mortal: AtomicBool,
    /// Those of the waker in its status, which no other can have meanwhile. Only a future's own body uses them.
    pub(super) waker_addresses: [AtomicUsize; 2],
    _own_line: NewLine,
    pub(super) status: K::Lock<Status<K>>,
    /// These two change only under the status lock. Without it, read them after a [`Lock::peek`].
    base_priority: AtomicI32,
    abnormal: AtomicBool,
    /// Only a future's own body uses these two: whether it has begun a scope, and how many selects it has made since it
    /// last waited.
    pub(super) has_had_masters: AtomicBool,
    pub(crate) streak: AtomicU8,
}

/// Puts the field after it at the start of a cache line.
#[repr(align(64))]
struct NewLine;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// An environment task, or a dependent of a thread's master.
    Thread,
    /// The same for a future's master.
    Future,
    /// A thread or a future with no master. Those who hold its entries stand in for one.
    Unscoped,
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
    /// The latest call of a task that is a thread, which may be over.
    pub call: Option<Arc<dyn AnyCall<K>>>,
    /// Tells a task that is a future of its abort.
    pub waker: Option<Waker>,
    /// How many activations it waits for.
    pub activating: usize,
    pub activation_failed: bool,
}

impl<K: Kernel> Task<K> {
    /// A task at the root of a tree of its own.
    pub(super) fn root(kind: Kind, settings: Settings, base_priority: Priority) -> Self {
        Self::new(Arc::new(Lock::new(Tree::new())), 0, kind, (settings, base_priority), Stage::Started)
    }

    pub(super) fn dependent(master: &Master<K>, number: u64, base_priority: Priority) -> Self {
        // A future can be held back by not polling it, so it needs no activation.
        let stage = if master.kind == Kind::Future { Stage::Started } else { Stage::Dormant };
        let settings = (master.settings.clone(), base_priority);
        let task = Self::new(master.task.tree.clone(), number, master.kind, settings, stage);
        Self { master: Some((master.task.clone(), master.depth)), ..task }
    }

    fn new(
        tree: Arc<K::Lock<Tree<K>>>,
        number: u64,
        kind: Kind,
        (settings, base_priority): (Settings, Priority),
        stage: Stage,
    ) -> Self {
        Self {
            signal: K::Signal::default(),
            entries: Lock::new(Entries::new()),
            tree,
            number,
            master: None,
            settings,
            kind,
            mortal: AtomicBool::new(false),
            abnormal: AtomicBool::new(false),
            base_priority: AtomicI32::new(base_priority),
            has_had_masters: AtomicBool::new(false),
            streak: AtomicU8::new(0),
            waker_addresses: Default::default(),
            _own_line: NewLine,
            status: Lock::new(Status {
                stage,
                call: None,
                waker: None,
                activating: 0,
                activation_failed: false,
            }),
        }
    }

    #[inline]
    pub(crate) fn is_abnormal(&self) -> bool {
        self.abnormal.load(Acquire)
    }

    /// [`is_abnormal`](Self::is_abnormal), for one who does not hold the status lock.
    #[inline]
    pub(super) fn peek_abnormal(&self) -> bool {
        self.status.peek();
        self.is_abnormal()
    }

    pub(super) fn set_abnormal(&self, _locked: &Status<K>) {
        self.abnormal.store(true, Release);
    }

    #[inline]
    pub(super) fn base_priority(&self) -> Priority {
        self.base_priority.load(Acquire)
    }

    pub(super) fn set_base_priority(&self, _locked: &Status<K>, priority: Priority) {
        self.base_priority.store(priority, Release);
    }

    /// `'Callable`.
    pub fn callable(&self) -> bool {
        self.entries.lock().callable
    }

    /// `'Count`.
    pub fn count(&self, entry: EntryId) -> usize {
        self.entries.lock().count(entry)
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
    /// A second reference to the call in its status, for the acceptor of its next use. The last acceptor has the count in
    /// its cache, so this is made while the task waits anyway.
    pub(super) spare_handle: Cell<Option<Arc<dyn AnyCall<K>>>>,
    /// Whether calls and delays run their course although the task is abnormal, as in finalization (RM 9.8(10)).
    pub(crate) abort_deferred: Cell<bool>,
}

impl<K: Kernel> Current<K> {
    /// Makes the calling thread a task that depends on no master, as Ada's environment task is.
    pub fn environment() -> Self {
        Self::new(Arc::new(Task::root(Kind::Thread, Settings::default(), DEFAULT_PRIORITY)))
    }

    pub(crate) fn new(task: Arc<Task<K>>) -> Self {
        Self {
            task,
            inherited: RefCell::default(),
            activator: Cell::new(None),
            created: RefCell::default(),
            spare_handle: Cell::new(None),
            abort_deferred: Cell::new(false),
        }
    }

    /// This task, as others see it.
    pub fn task(&self) -> &Arc<Task<K>> {
        &self.task
    }

    /// Gives a reference to `call` for its acceptor, and makes it the one that an abort or a change of priority will find.
    /// Until it is begun, that makes no difference to them.
    #[inline(always)]
    pub(super) fn own_call<P: Send + 'static>(&self, call: &Arc<Call<K, P>>) -> Arc<dyn AnyCall<K>> {
        match self.spare_handle.take() {
            Some(handle) if core::ptr::addr_eq(Arc::as_ptr(&handle), Arc::as_ptr(call)) => handle,
            _ => {
                core::hint::cold_path();
                self.task.status.lock_in_stride().call = Some(call.clone());
                call.clone()
            }
        }
    }

    /// Gives the task's own call what it takes from the task, unless that has been aborted.
    #[inline(always)]
    pub(super) fn vouch_for(&self, progress: &mut Progress<K>) -> Result<(), Aborted> {
        if self.task.peek_abnormal() && !self.abort_deferred.get() {
            return Err(Aborted);
        }
        progress.abort_deferred = self.abort_deferred.get();
        progress.priority = progress.priority.max(self.task.base_priority());
        Ok(())
    }
}
