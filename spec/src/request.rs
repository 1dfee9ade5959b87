//! What a task can ask of the model, and what it hears back.

use std::time::Duration;

/// Names a task. The driver picks the numbers, and should keep them small: they index a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TaskId(pub u16);

impl TaskId {
    /// The environment task, which runs the main program and exists from the start.
    pub const MAIN: Self = Self(0);
}

/// A task's priority: the greater, the more urgent.
pub type Priority = i32;

/// The environment task's priority until it is set. The manual leaves the value open; this is GNAT's.
pub const DEFAULT_PRIORITY: Priority = 48;

/// Names an entry within its task.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Entry {
    /// Which entry declaration.
    pub name: u32,
    /// Which member of a family; `None` for a single entry.
    pub member: Option<i64>,
}

impl Entry {
    /// A single entry.
    pub const fn single(name: u32) -> Self {
        Self { name, member: None }
    }

    /// One member of an entry family.
    pub const fn family(name: u32, member: i64) -> Self {
        Self { name, member: Some(member) }
    }
}

/// A construct that waits for its dependent tasks before it is left (RM 9.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Master {
    /// The task that executes the construct.
    pub task: TaskId,
    /// How deep the construct lies among that task's masters: inner ones have greater depths.
    pub depth: u32,
}

/// When a wait ends. [`Duration::MAX`] means never.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Expiry {
    /// This long after the request is performed. A negative delay is zero.
    After(Duration),
    /// At this reading of [`Request::Clock`].
    At(Duration),
}

/// How long a caller will wait for its call to be accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CallKind {
    /// For ever.
    Simple,
    /// Not at all.
    Conditional,
    /// Until the expiry.
    Timed(Expiry),
}

/// One alternative of a selective accept, with its guard already evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alternative {
    /// An alternative of any kind whose guard is false.
    Closed,
    /// An open accept alternative.
    Accept(Entry),
    /// An open delay alternative.
    Delay(Expiry),
    /// An open terminate alternative.
    Terminate,
    /// The else part.
    Else,
}

/// The next thing that a running task does. Each is answered with [`Reply::Done`] unless it says otherwise.
///
/// A task that is aborted, or that takes a terminate alternative, gets no reply: the model completes it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Request {
    /// Calls an entry. Answered with [`Reply::Served`], [`Reply::Raised`], [`Reply::Cancelled`] or
    /// [`Reply::TaskingError`].
    Call {
        /// The task that owns the entry.
        callee: TaskId,
        /// The entry.
        entry: Entry,
        /// How long the caller waits.
        kind: CallKind,
    },
    /// An accept statement. Answered with [`Reply::Accepted`].
    Accept(Entry),
    /// A selective accept, its alternatives in the order written. Answered with [`Reply::Accepted`],
    /// [`Reply::Chose`] or [`Reply::ProgramError`].
    Select(Vec<Alternative>),
    /// Ends the innermost accept body, even an empty one.
    EndAccept {
        /// Whether an exception is leaving the body.
        raised: bool,
    },
    /// Ends the innermost accept body by passing its call on.
    Requeue {
        /// The task that owns the new entry.
        callee: TaskId,
        /// The new entry.
        entry: Entry,
        /// Whether a timeout or an abort may still cancel the call.
        with_abort: bool,
    },
    /// A delay statement.
    Delay(Expiry),
    /// Reads the clock. Answered with [`Reply::Time`].
    Clock,
    /// Reads `'Count` of one of the task's own entries. Answered with [`Reply::Count`].
    Count(Entry),
    /// Reads `'Callable`. Answered with [`Reply::Flag`].
    Callable(TaskId),
    /// Reads `'Terminated`. Answered with [`Reply::Flag`].
    Terminated(TaskId),
    /// Creates a task, which can be called at once but does not run until it is activated.
    Create {
        /// A number that no existing task has.
        task: TaskId,
        /// The master that it depends on.
        master: Master,
        /// Its base priority; `None` inherits the creator's.
        priority: Option<Priority>,
    },
    /// Starts these tasks, each with [`Reply::Start`], and waits for their activations to end.
    /// Answered with [`Reply::TaskingError`] if one of them failed.
    Activate(Vec<TaskId>),
    /// Says that this task's own activation has succeeded.
    Activated,
    /// Leaves the task's masters of this depth and deeper, once their dependents have terminated.
    /// Those dependents then cease to exist and their numbers are free again, as when their master's
    /// task terminates.
    LeaveMaster(u32),
    /// Ends the task's body. There is no reply. Before [`Request::Activated`], the activation has failed.
    Complete {
        /// Whether an exception is leaving the body.
        raised: bool,
    },
    /// An abort statement.
    Abort(Vec<TaskId>),
    /// A place where an aborted task must stop, other than a tasking statement: the start of a handler.
    AbortPoint,
    /// Sets a task's base priority, unless it has terminated.
    SetPriority(TaskId, Priority),
    /// Reads a task's base priority. Answered with [`Reply::Priority`], or with
    /// [`Reply::TaskingError`] if it has terminated.
    GetPriority(TaskId),
    /// Work that the model does not see but other tasks can: printing, or touching a shared variable.
    Work,
}

/// What a task hears when it may run again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reply {
    /// The task is being activated: it runs for the first time.
    Start,
    /// The request was carried out.
    Done,
    /// The call's accept body ended normally.
    Served,
    /// An exception left the call's accept body, and is raised in the caller too.
    Raised,
    /// The timed or conditional call was cancelled: no body ended it.
    Cancelled,
    /// `Tasking_Error` is raised.
    TaskingError,
    /// `Program_Error` is raised: every alternative was closed.
    ProgramError,
    /// A rendezvous begins. End it with [`Request::EndAccept`] or [`Request::Requeue`].
    Accepted {
        /// The position of the alternative taken; 0 for an accept statement.
        alternative: usize,
        /// Whose call it is.
        caller: TaskId,
    },
    /// The delay alternative or else part at this position was taken.
    Chose(usize),
    /// The clock's reading. It starts from zero when it is first used.
    Time(Duration),
    /// The length of a queue.
    Count(usize),
    /// The value of `'Callable` or `'Terminated`.
    Flag(bool),
    /// A task's base priority.
    Priority(Priority),
}
