//! An executable model of Ada's task rendezvous.

#![forbid(unsafe_code)]

mod config;
mod request;

pub use config::{Config, Profile, Queuing, Time};
pub use request::{Alternative, CallKind, Entry, Expiry, Master, Priority, Reply, Request, TaskId};
