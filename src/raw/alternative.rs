//! What a selective wait is given, and what it gives.

use core::time::Duration;

use super::primitives::Suspend;
use super::{Accepted, EntryId, Expiry};
use crate::kernel::Kernel;

/// One alternative of a selective wait, with its guard evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alternative {
    /// An alternative of any kind whose guard is false.
    Closed,
    /// An open accept alternative.
    Accept(EntryId),
    /// An open delay alternative.
    Delay(Expiry),
    /// An open terminate alternative.
    Terminate,
    /// The else part.
    Else,
}

impl Alternative {
    #[inline]
    pub(crate) fn entry(&self) -> Option<EntryId> {
        if let Self::Accept(entry) = *self { Some(entry) } else { None }
    }

    /// When it gives up waiting for a call. An else part is a delay that has expired.
    #[inline]
    pub(crate) fn expiry(&self) -> Option<Expiry> {
        match *self {
            Self::Delay(expiry) => Some(expiry),
            Self::Else => Some(Expiry::After(Duration::ZERO)),
            _ => None,
        }
    }
}

/// The paper's SELECTED.
#[must_use]
pub enum Selected<K: Kernel> {
    /// The accept alternative at this position has a call.
    Accepted(usize, Accepted<K>),
    /// The delay alternative or else part at this position was taken.
    GaveUp(usize),
    /// The terminate alternative was taken: the task must complete.
    Terminate,
    /// Every alternative was closed.
    ProgramError,
}

/// How far a [`selective`](super::primitives::selective) gets without waiting.
#[must_use]
pub enum Selection<K: Kernel> {
    /// It is over.
    Made(Selected<K>),
    /// Its entries are open, and [`resume_select`](super::primitives::resume_select) comes next. If there is an expiry, it is that of the delay at this position.
    Open(Suspend, usize),
}
