//! The protocol, as two pure state machines: messages and time go in, and effects come out. docs/protocol.md states it.
//!
//! The [`Host`] holds the called task, and decides the fate of every call. The [`Caller`] only repeats its question until
//! it hears the answer, or else says that it does not know. No timer is needed for safety, so any may fire at any time.

mod caller;
mod host;
mod message;
mod wire;

use std::ops::RangeInclusive;
use std::time::Duration;

pub use caller::{Caller, CallerEffect, CallerTimer, Ending, Hindrance, Key, Request};
pub use host::{Host, HostEffect, HostTimer, Limits, Ticket};
pub use message::{CallId, Dismissal, Exported, Header, Id, Message, Outcome, Status, Terms};
pub use wire::{CALL_OVERHEAD, Flaw, MAX_MESSAGE, REPLY_OVERHEAD, VERSION, decode, encode};

/// The leases that a host may grant.
pub const LEASES: RangeInclusive<Duration> = Duration::from_millis(10)..=Duration::from_secs(24 * 60 * 60);

/// What a machine wants counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Incident {
    /// A message could not be read.
    Flawed(Flaw),
    /// A message was for another incarnation, session or side, or broke the protocol.
    Stray,
    /// A call or a caller was turned away.
    Refused,
    /// A lease ran out.
    Lapsed,
}
