//! What an export or a binding has seen.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::protocol::{Flaw, Incident};

/// What an [`Export`](crate::Export) or a [`Remote`](crate::Remote) has seen since it began.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Messages that were meant to leave.
    pub sent: u64,
    /// Those of them that the transport refused, or had no room for.
    pub unsent: u64,
    /// Messages that arrived, whatever became of them.
    pub received: u64,
    /// Those of them that were truncated, or were none of this protocol's.
    pub malformed: u64,
    /// Those of over 1 MiB.
    pub oversized: u64,
    /// Those of another version of the protocol.
    pub foreign_version: u64,
    /// Those for another incarnation or session, or out of turn.
    pub stray: u64,
    /// Calls and callers that were turned away.
    pub refused: u64,
    /// Sessions that ended because contact was lost.
    pub lapsed: u64,
}

#[derive(Default)]
pub(crate) struct Tally {
    pub counters: Counters,
    /// The transport's complaint, if the last message could not be sent.
    pub failure: Option<String>,
}

/// A background task writes it, and the user's handles read it.
#[derive(Clone, Default)]
pub(crate) struct SharedTally(Arc<Mutex<Tally>>);

impl SharedTally {
    pub fn lock(&self) -> MutexGuard<'_, Tally> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn count(&self, incident: Incident) {
        let counters = &mut self.lock().counters;
        *match incident {
            Incident::Flawed(Flaw::Malformed) => &mut counters.malformed,
            Incident::Flawed(Flaw::Oversized) => &mut counters.oversized,
            Incident::Flawed(Flaw::ForeignVersion { .. }) => &mut counters.foreign_version,
            Incident::Stray => &mut counters.stray,
            Incident::Refused => &mut counters.refused,
            Incident::Lapsed => &mut counters.lapsed,
        } += 1;
    }
}
