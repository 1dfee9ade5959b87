//! What callers and hosts say to each other.

use std::time::Duration;

use rendez::Priority;

/// Names one life of a caller or of a host. It is drawn at random, so that none comes twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub u128);

impl Id {
    /// Stands for whichever host has the name, until a caller has bound to one.
    pub const ANY: Self = Self(0);
}

/// Whom a message concerns. It is the same in both directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Header {
    pub caller: Id,
    pub host: Id,
    /// The host counts its sessions from 1, so one that it has forgotten never comes back.
    pub session: u64,
}

/// A slot holds one call at a time, so a new call in it acknowledges the reply to the last. Numbers only grow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CallId {
    pub slot: u16,
    pub number: u64,
}

/// The first five go to the host, and the rest to the caller.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Message<'a> {
    /// Asks for a session later than the header's.
    Bind,
    /// A `timeout` of zero makes a conditional call, and none a simple one.
    Call {
        call: CallId,
        entry: u32,
        priority: Priority,
        timeout: Option<Duration>,
        arguments: &'a [u8],
    },
    /// Has the call expire now.
    Withdraw(CallId),
    /// Renews the lease. Of the calls numbered below `next`, only those whose slots have a bit in `open` want a reply.
    Renew {
        next: u64,
        open: &'a [u8],
    },
    /// Ends the session.
    Leave,
    Bound(Terms),
    /// The host has the call, so it need not be sent again.
    Held(CallId),
    Reply {
        call: CallId,
        status: Status,
        payload: &'a [u8],
    },
    Renewed,
    Dismissed(Dismissal),
}

/// What a host offers each of its callers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Terms {
    pub lease: Duration,
    pub slots: u16,
    pub max_message: u32,
    /// A call names its entry by the position here.
    pub entries: Vec<Exported>,
}

/// An entry that can be called.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Exported {
    pub name: String,
    /// The shapes of its arguments and its result.
    pub profile: String,
}

/// Why a caller has no session.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dismissal {
    Lapsed = 0,
    Full = 1,
    Closed = 2,
    ForeignVersion = 3,
}

/// The fate of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Status {
    /// With the result.
    Served = 0,
    Raised = 1,
    /// With the arguments, or nothing if the caller is to take its own.
    Cancelled = 2,
    /// With the arguments, or nothing if a body had taken them.
    TaskingError = 3,
    /// Served, with the reason why the result cannot travel.
    ResultLost = 4,
    /// Never made: the host is at a limit.
    Busy = 5,
    /// As `Cancelled`, but because the host is closing.
    Closed = 6,
    /// Never made, with the reason why the host cannot read it.
    BadCall = 7,
}

/// A fate, with what goes with it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Outcome {
    pub status: Status,
    pub payload: Vec<u8>,
}

impl From<Status> for Outcome {
    fn from(status: Status) -> Self {
        Self { status, payload: Vec::new() }
    }
}
