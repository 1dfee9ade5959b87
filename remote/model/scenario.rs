//! What is searched: a small program, and what may befall it.

use crate::task::{Job, Statement};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Simple,
    Conditional,
    Timed,
    /// A simple call that its caller may withdraw at any point.
    Withdrawn,
}

/// Messages are always lost, repeated, delayed and reordered without limit, and a timeout can expire at any point.
#[derive(Clone, Debug, Default)]
pub struct Scenario {
    /// The calls of each caller, which it makes one after another. Then it leaves.
    pub callers: Vec<Vec<Kind>>,
    pub body: Vec<Statement>,
    /// The search starts with every caller bound, and the messages of that gone.
    pub starts_bound: bool,
    /// Renewals are sent.
    pub renews: bool,
    /// Either side may take the other for dead at any point.
    pub leases_end: bool,
    pub host_restarts: u8,
    /// In all. A caller that has restarted binds anew, and goes on with its next call.
    pub caller_restarts: u8,
    pub host_closes: bool,
    /// The host takes one call at a time.
    pub is_cramped: bool,
    /// How many sessions a host may begin beyond one for each caller. A repeated `Bind` could begin them for ever.
    pub spare_sessions: u64,
    /// Switches off `World::send_all_that_can_be`.
    pub takes_the_long_way: bool,
    pub planted: Option<Fault>,
}

impl Scenario {
    pub fn kind(&self, job: Job) -> Kind {
        *self.callers.iter().flatten().nth(job.into()).unwrap()
    }
}

/// A tempting mistake, which the search must catch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The caller runs a timer of its own, and reports "cancelled" when that expires.
    CallerDecidesTimeout,
    /// The host takes a repeated call for a new one.
    RepeatRunsAgain,
    /// A host that has restarted answers to its old incarnation.
    RestartKeepsIncarnation,
    /// The caller takes "your session has lapsed" to mean that its call was never made.
    LapsedMeansCancelled,
}
