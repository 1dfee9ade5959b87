//! The switches that choose which behaviours the model allows.

/// How time passes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Time {
    /// A task may be slow or late by any amount, so a pending timer may fire at any point.
    #[default]
    Any,
    /// Computing takes no time: the clock moves only when every task is blocked.
    Ideal,
}

/// How much of the manual's freedom an implementation may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// All that the 2012 manual allows.
    #[default]
    Standard,
    /// As Ada 83 intends: a conditional call never waits in a queue, and abort or a change of
    /// priority acts on a queued call at once.
    Strict,
}

/// The order in which queued calls are served (RM D.4).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Queuing {
    /// Oldest first within an entry; a select takes any entry that has a call.
    #[default]
    Fifo,
    /// Highest priority first, within an entry and across a select.
    Priority,
}

/// The switches of one run of the model. Start from [`Config::new`] or the default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Config {
    /// How time passes.
    pub time: Time,
    /// How much freedom implementations have.
    pub profile: Profile,
    /// The queuing policy of every entry.
    pub queuing: Queuing,
}

impl Config {
    /// These switches, with FIFO queuing.
    pub const fn new(time: Time, profile: Profile) -> Self {
        Self { time, profile, queuing: Queuing::Fifo }
    }

    /// The same switches under another queuing policy.
    pub const fn with_queuing(self, queuing: Queuing) -> Self {
        Self { queuing, ..self }
    }
}
