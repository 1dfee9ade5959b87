//! Tasks and callers that are futures, on the same primitives as threads.
//!
#![cfg_attr(feature = "tokio", doc = include_str!("../../docs/futures.md"))]

mod accept;
mod call;
mod entry;
pub(crate) mod local;
mod scope;
mod select;
mod selecting;
mod side;
mod task;
mod threads;
mod timer;
#[cfg(feature = "tokio")]
mod tokio;

pub use accept::{Accept, Rendezvous};
pub use call::Call;
pub use entry::Entry;
pub use scope::{Created, Scope, scope};
#[doc(hidden)]
pub use select::{Arm as __Arm, Own as __Own};
pub use select::{Select, Selected};
pub use side::{Async, AsyncOwner, Handle};
pub use task::Body;
pub use threads::Threads;
pub use timer::{Executor, Timer};

#[cfg(feature = "tokio")]
pub use self::tokio::Tokio;
#[doc(inline)]
pub use crate::{__accept_in_future as accept, __select_in_future as select};
