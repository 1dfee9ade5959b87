//! One task's share of the state.

use std::time::Duration;

use crate::{Alternative, Entry, Master, Priority, Request, TaskId};

/// A task: what it is doing, and the calls made to it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Task {
    pub(crate) activity: Activity,
    pub(crate) master: Option<Master>,
    pub(crate) base_priority: Priority,
    pub(crate) abnormal: bool,
    /// Started by its creator, and not yet through its declarations.
    pub(crate) activating: bool,
    /// All its entry queues, sorted by entry so that calls to different entries commute.
    pub(crate) queue: Vec<Queued>,
    /// The accept bodies that it is in, innermost last.
    pub(crate) serving: Vec<Rendezvous>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Activity {
    Dormant { creator: TaskId },
    Running,
    Ready(Request),
    Calling(Call),
    Accepting(Wait),
    Delayed(Timer),
    Activating { pending: Vec<TaskId>, failed: bool },
    Aborting(Vec<TaskId>),
    Leaving { depth: u32 },
    Completed,
    Terminated,
}

/// A call under way. It lives in its caller, who can have only one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Call {
    pub callee: TaskId,
    pub entry: Entry,
    pub priority: Priority,
    pub timer: Timer,
    /// Conditional, or timed with an expiry that had passed when it was issued.
    pub immediate: bool,
    pub stage: Stage,
    /// The caller's priority was set, and the call has not moved yet.
    pub misplaced: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stage {
    Queued,
    /// Queued by a requeue without abort.
    Shielded,
    InRendezvous,
}

/// An accept statement or a select that found no call.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Wait {
    /// Of the delay alternatives, only the earliest are still open.
    pub alternatives: Vec<Alternative>,
    pub timer: Timer,
    pub selective: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Timer {
    Never,
    /// The time left.
    Pending(Duration),
    Expired,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Queued {
    pub entry: Entry,
    pub caller: TaskId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rendezvous {
    pub caller: TaskId,
    pub selective: bool,
}

/// What a task is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status<'a> {
    /// Created by this task, and not yet activated.
    Dormant(TaskId),
    /// Computing: it owes a request.
    Running,
    /// About to carry out this request.
    Ready(&'a Request),
    /// Its call is in the queue of this task's entry.
    Queued(TaskId, Entry),
    /// Its call to this task's entry is being served.
    InRendezvous(TaskId, Entry),
    /// Blocked at an accept statement or a select with these alternatives.
    Accepting(&'a [Alternative]),
    /// Blocked at a delay statement.
    Delayed,
    /// Waiting for the activations of these tasks to end.
    Activating(&'a [TaskId]),
    /// In an abort statement that names these tasks.
    Aborting(&'a [TaskId]),
    /// Waiting for the dependents of its masters of this depth and deeper.
    Leaving(u32),
    /// Its body is over; it terminates once its dependents have.
    Completed,
    /// Terminated.
    Terminated,
}

impl Task {
    pub(crate) fn new(activity: Activity, master: Option<Master>, base_priority: Priority) -> Self {
        let (queue, serving) = (Vec::new(), Vec::new());
        Self { activity, master, base_priority, abnormal: false, activating: false, queue, serving }
    }

    /// What the task is doing.
    pub fn status(&self) -> Status<'_> {
        match &self.activity {
            Activity::Dormant { creator } => Status::Dormant(*creator),
            Activity::Running => Status::Running,
            Activity::Ready(request) => Status::Ready(request),
            Activity::Calling(call) => match call.stage {
                Stage::InRendezvous => Status::InRendezvous(call.callee, call.entry),
                Stage::Queued | Stage::Shielded => Status::Queued(call.callee, call.entry),
            },
            Activity::Accepting(wait) => Status::Accepting(&wait.alternatives),
            Activity::Delayed(_) => Status::Delayed,
            Activity::Activating { pending, .. } => Status::Activating(pending),
            Activity::Aborting(named) => Status::Aborting(named),
            Activity::Leaving { depth } => Status::Leaving(*depth),
            Activity::Completed => Status::Completed,
            Activity::Terminated => Status::Terminated,
        }
    }

    /// The master that it depends on; `None` for the environment task.
    pub fn master(&self) -> Option<Master> {
        self.master
    }

    /// Whether it has been aborted, and has yet to complete.
    pub fn is_abnormal(&self) -> bool {
        self.abnormal
    }

    /// Its `'Callable`.
    pub fn is_callable(&self) -> bool {
        !self.abnormal && !matches!(self.activity, Activity::Completed | Activity::Terminated)
    }

    /// Whether it waits with an expiry, reached or not: in a delay, a select, or a timed or conditional call.
    pub fn has_expiry(&self) -> bool {
        self.timer() != Timer::Never
    }

    /// The calls queued on its entries: entry by entry, in the order in which they would be served.
    pub fn queued(&self) -> impl Iterator<Item = (Entry, TaskId)> {
        self.queue.iter().map(|queued| (queued.entry, queued.caller))
    }

    /// The callers whose accept bodies it is in, innermost last.
    pub fn serving(&self) -> impl Iterator<Item = TaskId> {
        self.serving.iter().map(|rendezvous| rendezvous.caller)
    }

    pub(crate) fn callers(&self, entry: Entry) -> impl Iterator<Item = TaskId> {
        self.queue.iter().filter(move |queued| queued.entry == entry).map(|queued| queued.caller)
    }

    pub(crate) fn timer(&self) -> Timer {
        match self.activity {
            Activity::Calling(Call { timer, .. })
            | Activity::Accepting(Wait { timer, .. })
            | Activity::Delayed(timer) => timer,
            _ => Timer::Never,
        }
    }

    pub(crate) fn set_timer(&mut self, new: Timer) {
        if let Activity::Calling(Call { timer, .. })
        | Activity::Accepting(Wait { timer, .. })
        | Activity::Delayed(timer) = &mut self.activity
        {
            *timer = new;
        }
    }

    /// Blocked at a select with an open terminate alternative.
    pub(crate) fn offers_to_terminate(&self) -> bool {
        matches!(&self.activity, Activity::Accepting(wait) if wait.alternatives.contains(&Alternative::Terminate))
    }
}
