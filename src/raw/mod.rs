//! The untyped layer under the public API, for interpreters: entries are numbers, and abort is a value.
//!
//! It serves `rendez-oracle`, and is no part of this crate's stable interface.
//!
//! # Locks
//!
//! Locks are taken in this order: a master, its tree, tasks' entries (by number, then address), a task's status, a call.
//! A step holds the first lock that it takes until it is done. No waker is woken or dropped under a lock, since either
//! may drop a future, which then takes locks of its own.

// Some parameters are there only to be recorded.
#![cfg_attr(not(feature = "history"), allow(unused_variables))]

/// Tells the recorder of `$task`, if it has one.
macro_rules! note {
    ($task:expr, $event:ident($($argument:expr),*)) => {
        #[cfg(feature = "history")]
        if let Some(history) = &$task.settings.history {
            core::hint::cold_path();
            history.$event($($argument),*);
        }
    };
}

mod abort;
mod activation;
mod alternative;
mod blocking;
mod call;
mod entries;
mod master;
pub mod polling;
pub mod primitives;
mod priority;
pub(crate) mod requeue;
mod task;
mod time;
mod tree;
mod unscoped;
mod waiter;

pub use crate::queue::Priority;
pub use abort::{Aborted, abort};
pub use activation::ActivationFailed;
pub use alternative::{Alternative, Selected, Selection};
pub use blocking::{acc_enter, acc_leave, entry_call, requeue, selective};
pub use call::{Accepted, Call, CallKind, Fate, Rendezvous};
pub use entries::{EntryId, Queuing};
pub use master::{Master, Settings};
pub use priority::DEFAULT_PRIORITY;
pub use task::{Current, Task};
pub(crate) use time::wait;
pub use time::{Expiry, Now, delay};
pub(crate) use unscoped::Hold;
pub use waiter::Waiter;
