//! What passes between a task's machine and whoever drives it.

use std::fmt;
use std::sync::Arc;

use rendez_spec::{Master, Priority, Reply, Request};

use super::{Access, Location, Parcel};

/// Why a machine has stopped: its next step is one that other tasks, or the user, can see.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pause {
    /// A tasking operation, never [`Request::Create`] or [`Request::Work`]. The parcel goes with a call, the
    /// end of an accept, a requeue, and a completion by an exception.
    Request(Request, Parcel),
    /// A task is to be created. The driver picks its number, gets its machine from
    /// [`Machine::spawn`](super::Machine::spawn), and answers [`Reply::Done`].
    Create {
        /// The master that it depends on.
        master: Master,
        /// Its base priority, if it has one of its own.
        priority: Option<Priority>,
    },
    /// The next resume begins with this access to memory that another task may reach.
    Shared(Arc<Access>),
    /// The next resume begins by reading how much of the present line has been printed.
    Column,
    /// This text is to be printed.
    Print(String),
    /// An assertion has failed, with this message.
    Fault(String),
}

/// What a paused machine is resumed with.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Answer {
    /// The reply to its request; [`Reply::Done`] after any other pause.
    pub reply: Reply,
    /// The caller's parcel with [`Reply::Accepted`], the acceptor's with [`Reply::Served`] and
    /// [`Reply::Raised`].
    pub parcel: Parcel,
}

impl From<Reply> for Answer {
    fn from(reply: Reply) -> Self {
        Self { reply, parcel: Parcel::default() }
    }
}

/// A machine cannot go on, so nothing can be said about the rest of the run.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Stuck {
    /// The statement that it had reached.
    pub location: Location,
    /// What stopped it.
    pub kind: StuckKind,
}

/// What can stop a machine.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StuckKind {
    /// It ran [`FUEL`] instructions without a pause.
    EndlessLoop,
    /// Its calls nested more than [`MAX_CALL_DEPTH`] deep.
    EndlessRecursion,
    /// It made a value of more than [`MAX_COMPONENTS`] components, or more than [`MAX_CELLS`] objects.
    TooMuchMemory,
    /// It has outgrown the [`Room`](super::Room) that it was given.
    OutOfRoom,
    /// It used the value of a scalar that had never been given one.
    Uninitialised,
    /// The language does not say what happens next, or the oracle does not model it, for this reason.
    Undefined(&'static str),
    /// The program has got to something that the oracle cannot follow, for this reason.
    GaveUp(String),
}

/// How much a task may compute between two pauses, in instructions.
pub const FUEL: usize = 30_000_000;
/// How deep calls may nest in one task.
pub const MAX_CALL_DEPTH: usize = 2_000;
/// How many scalar components one value may have.
pub const MAX_COMPONENTS: usize = 1_000_000;
/// How many allocated objects and shared frames one task may have made and not freed.
pub const MAX_CELLS: usize = 100_000;

impl StuckKind {
    /// Whether a limit of the oracle was reached, as opposed to a program whose meaning is unknown.
    pub fn is_limit(&self) -> bool {
        matches!(self, Self::EndlessLoop | Self::EndlessRecursion | Self::TooMuchMemory | Self::OutOfRoom)
    }
}

impl fmt::Display for Stuck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            StuckKind::EndlessLoop => {
                write!(f, "a loop without tasking or output is still running after {FUEL} steps, the limit")
            }
            StuckKind::EndlessRecursion => {
                write!(f, "recursion is more than {MAX_CALL_DEPTH} calls deep, the limit")
            }
            StuckKind::TooMuchMemory => write!(
                f,
                "too much memory: the limits are {MAX_COMPONENTS} components in a value and {MAX_CELLS} \
                 allocated objects for each task"
            ),
            StuckKind::OutOfRoom => f.write_str("the memory that the search may use has run out"),
            StuckKind::Uninitialised => f.write_str("a variable is used before it has been given a value"),
            StuckKind::Undefined(reason) => f.write_str(reason),
            StuckKind::GaveUp(reason) => f.write_str(reason),
        }
    }
}

impl std::error::Error for Stuck {}
