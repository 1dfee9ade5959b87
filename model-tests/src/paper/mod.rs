//! Zang's proposal as printed, faults and all, on the same [`Kernel`] as the reference.
//!
//! Where the paper is silent it gets the kindest reading: one lock protects every primitive, and a task lets it
//! go in the same step in which it begins to wait. What ACTIVATE does to a task that is awake is a [`Reading`].
//! Time is virtual, so it is for the checkers' kernels only.
//!
//! This file has the paper's data structures and its translation of statements; `docs/paper.md` has the map.

mod kernel;
mod primitives;

use std::collections::VecDeque;
use std::time::Duration;

use rendez::kernel::{Kernel, Lock};

pub use kernel::Reading;
use kernel::{Running, Shared};

/// TASK_NAME: a position among the names given to [`Paper::new`].
pub type TaskName = usize;

/// MESSAGE: stands for the parameters of a call.
pub type Message = u64;

/// CALL_KIND.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallKind {
    /// A simple call.
    Normal,
    /// A conditional call.
    Conditional,
    /// A timed call with its ALARM_AT: a duration until the call is queued, and a time from then on.
    Timed(Duration),
}

/// CALLER_DESCRIPTOR.
#[derive(Clone, Copy, Debug)]
pub struct Caller {
    /// CALLER.
    pub task: TaskName,
    /// LOCATION.
    pub message: Message,
    /// KIND.
    pub kind: CallKind,
}

/// ENTRY_DESCRIPTOR. Its EMPTY is `queue.is_empty()`.
#[derive(Default)]
struct EntryDescriptor {
    acc_waiting: bool,
    successful: bool,
    queue: VecDeque<Caller>,
}

/// ACC_ALTER.
#[derive(Clone, Copy)]
struct OpenAccept {
    order: usize,
    entry: usize,
}

/// One alternative of a selective wait, with its guard already evaluated.
#[derive(Clone, Copy, Debug)]
pub enum Alternative {
    /// An alternative whose guard is false.
    Closed,
    /// An open accept alternative for this entry.
    Accept(usize),
    /// An open delay alternative. [`Duration::MAX`] is DURATION'LAST.
    Delay(Duration),
    /// The else part.
    Else,
}

/// What a selective wait took.
#[derive(Clone, Copy, Debug)]
pub struct Selected {
    /// The alternative's position, from 0.
    pub alternative: usize,
    /// For an accept alternative, the call that FEED fetched. End it with [`Paper::acc_leave`].
    pub call: Option<Caller>,
}

/// An exception that the printed code raises in the accepting task.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exception {
    /// It read the head of an empty queue, through a null pointer.
    ConstraintError,
    /// It found no open alternative.
    ProgramError,
}

/// The run-time system of one program. Entries are numbered from 0 across all its tasks.
pub struct Paper<K: Kernel> {
    reading: Reading,
    names: Vec<String>,
    signals: Vec<K::Signal>,
    shared: K::Lock<Shared>,
}

impl<K: Kernel> Paper<K> {
    /// A system with these tasks and this many entries.
    pub fn new(reading: Reading, names: &[&str], entries: usize) -> Self {
        Self {
            reading,
            names: names.iter().map(ToString::to_string).collect(),
            signals: names.iter().map(|_| K::Signal::default()).collect(),
            shared: Lock::new(Shared::new(names.len(), entries)),
        }
    }

    /// An entry call of any kind, as the paper translates it. Returns SUCCESSFUL.
    pub fn call(&self, acceptor: TaskName, entry: usize, caller: Caller) -> bool {
        if caller.kind == CallKind::Timed(Duration::ZERO) {
            Running::new(self, caller.task, "timed call").note("the delay is not > 0, so no ENTRY_CALL");
            return false;
        }
        let mut running = Running::new(self, caller.task, "ENTRY_CALL");
        let successful = running.entry_call(acceptor, entry, caller);
        running.note(if successful { "returns TRUE" } else { "returns FALSE" });
        successful
    }

    /// The start of an accept statement. Returns the call that FEED fetched.
    pub fn acc_enter(&self, acceptor: TaskName, entry: usize) -> Result<Caller, Exception> {
        Running::new(self, acceptor, "ACC_ENTER").acc_enter(entry)
    }

    /// The end of an accept body.
    pub fn acc_leave(&self, acceptor: TaskName, entry: usize) -> Result<(), Exception> {
        Running::new(self, acceptor, "ACC_LEAVE").acc_leave(entry)
    }

    /// The start of a selective wait, as the paper translates it.
    pub fn select(&self, acceptor: TaskName, alternatives: &[Alternative]) -> Result<Selected, Exception> {
        let (mut sel, mut else_order, mut order, mut shortest) = (Vec::new(), 0, 0, Duration::MAX);
        for (ordinal, &alternative) in (1..).zip(alternatives) {
            match alternative {
                Alternative::Accept(entry) => sel.push(OpenAccept { order: ordinal, entry }),
                Alternative::Delay(delay) if shortest > delay => (shortest, order) = (delay, ordinal),
                Alternative::Else => else_order = ordinal,
                Alternative::Delay(_) | Alternative::Closed => {}
            }
        }
        let mut running = Running::new(self, acceptor, "SELECTIVE");
        let (selected, call) = running.selective(&sel, else_order, order, shortest)?;
        running.note(format!("returns alternative {selected}"));
        Ok(Selected { alternative: selected - 1, call })
    }

    /// The length of an entry's queue, which is all that the paper could offer for `'Count`.
    pub fn count(&self, owner: TaskName, entry: usize) -> usize {
        let mut running = Running::new(self, owner, "'Count");
        let count = running.entry(entry).queue.len();
        running.note(format!("the queue holds {count}"));
        count
    }

    /// CLOCK. It lags the kernel's when a wake-up has overtaken an alarm.
    pub fn clock(&self) -> Duration {
        self.shared.lock_in_stride().clock
    }

    /// What has happened so far: a line for each step under the lock, and for each expiry.
    pub fn schedule(&self) -> Vec<String> {
        self.shared.lock().schedule.clone()
    }
}
