//! The instructions that the model, or the library, answers.

use super::RoutineId;

/// The tasking operations. A `member` is an index into an entry family, or null for a single entry.
#[derive(Clone, Debug, PartialEq)]
pub enum Tasking {
    /// `task member parcel time → parcel`. The time is null unless the call is timed.
    Call {
        /// The entry's [`name`](rendez_spec::Entry::name).
        entry: u32,
        /// How a timed call reads its time.
        timeout: Option<Timeout>,
        /// Where a timed or conditional call goes when it is cancelled, with nothing pushed.
        cancelled: Option<u32>,
    },
    /// `member → parcel caller`
    Accept(u32),
    /// `operand… →`, or `→ parcel caller` for an accept alternative. Each arm has one operand:
    /// [`Value::CLOSED`](crate::machine::Value::CLOSED), or else its member, its time, or null.
    Select(Vec<Arm>),
    /// `parcel →`. No place, closure or tag may be left on the stack, here or at a requeue.
    EndAccept {
        /// Whether the parcel is an exception occurrence.
        raised: bool,
    },
    /// `task member parcel →`
    Requeue {
        /// The new entry's name.
        entry: u32,
        /// Whether the call can still be cancelled.
        with_abort: bool,
    },
    /// `time →`
    Delay(Timeout),
    /// `→ time`
    Clock,
    /// `member → count`
    Count(u32),
    /// `task → boolean`
    Callable,
    /// `task → boolean`
    Terminated,
    /// `discriminant… name master priority → task`. The name is a record of strings, and the priority may be
    /// null. The new task's routine finds its discriminants and itself on the stack.
    Create(RoutineId),
    /// `tasks →`
    Activate,
    /// Ends the task's own activation.
    Activated,
    /// Leaves the master at this depth within the running call.
    LeaveMaster(u32),
    /// `parcel →`: ends the task.
    Complete {
        /// Whether the parcel is an exception occurrence.
        raised: bool,
    },
    /// `tasks →`
    Abort,
    /// The start of a handler. Programs that abort nothing have none.
    AbortPoint,
    /// `priority task →`
    SetPriority,
    /// `task → priority`
    GetPriority,
}

/// How a count of nanoseconds says when a wait ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timeout {
    /// It is a duration.
    Relative,
    /// It is a time, on a scale where the model's clock starts at this count.
    Absolute(i64),
}

/// One alternative of a selective accept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arm {
    /// What it waits for.
    pub kind: ArmKind,
    /// Where its statements start. A terminate alternative has none.
    pub target: Option<u32>,
}

/// The kinds of alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArmKind {
    /// An accept alternative for the entry with this name.
    Accept(u32),
    /// A delay alternative.
    Delay(Timeout),
    /// A terminate alternative.
    Terminate,
    /// The else part.
    Else,
}
