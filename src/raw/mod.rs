//! The untyped layer under the public API, for interpreters: entries are numbers, and abort is a value.
//!
//! It serves `rendez-oracle`, and is no part of this crate's stable interface.
//!
//! # Locks
//!
//! Locks are taken in this order: a master, its tree, tasks' entries (by number, then address), a task's status, a call.
//! A step holds the first lock that it takes until it is done.

// Some parameters are there only to be recorded.
#![cfg_attr(not(feature = "history"), allow(unused_variables))]

/// Tells the recorder of `$task`, if it has one.
macro_rules! note {
    ($task:expr, $event:ident($($argument:expr),*)) => {
        #[cfg(feature = "history")]
        if let Some(history) = &$task.history {
            history.$event($($argument),*);
        }
    };
}

mod abort;
mod activation;
mod call;
mod entries;
mod master;
mod primitives;
mod priority;
mod requeue;
mod task;
mod time;

pub use crate::queue::Priority;
pub use abort::{Aborted, abort};
pub use activation::ActivationFailed;
pub use call::{Accepted, Call, CallKind, Fate, Rendezvous};
pub use entries::{EntryId, Queuing};
pub use master::Master;
pub use primitives::{Alternative, Selected, acc_enter, acc_leave, entry_call, selective};
pub use priority::DEFAULT_PRIORITY;
pub use requeue::requeue;
pub use task::{Current, Task};
pub use time::{Expiry, delay};
