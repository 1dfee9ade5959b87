//! Ada's rendezvous for Rust: tasks with entries, accept, and selective wait.
//!
//! A caller waits while the called task runs an accept body on its arguments, and then gets the result. Unlike
//! a request and a reply on two channels, that is one transaction: a call that timed out was never served, and a
//! call that was served never times out.
//!
//! ```
//! use rendez::{scope, select, task};
//!
//! task! {
//!     type Buffer {
//!         entry put(item: u32);
//!         entry get() -> u32;
//!     }
//! }
//!
//! scope(|s| {
//!     let buffer = s.task::<Buffer>(|me| {
//!         let mut items = Vec::new();
//!         loop {
//!             select! {
//!                 when items.len() < 4 => accept me.put(item) { items.push(item) }
//!                 or when !items.is_empty() => accept me.get() { items.remove(0) }
//!                 or terminate
//!             }
//!         }
//!     });
//!     buffer.put(7).unwrap();
//!     assert_eq!(buffer.get(), Ok(7));
//!     assert!(buffer.get.try_call(()).is_err());
//! });
//! ```
//!
//! [`task!`] declares entries, a [`Scope`] starts tasks, [`Entry`] calls, and [`accept!`] and [`select!`] accept.
//! The module [`future`] has the same for async code, and a [`Builder`] starts a task that lives in a struct.
//! The module `porting` sets each Ada construct beside its Rust form.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | the [`Std`] kernel, borrowing tasks, abort, and the catching of panics; without it the crate is `no_std` with `alloc`, on a [`Kernel`] of your own |
//! | `tokio` | `future::Tokio`, which gives futures tokio's timers and workers |
//! | `loom` | the module `loom`, which checks your tasks under every schedule |
//! | `shuttle` | the module `shuttle`, which checks them under many random ones |
//! | `history` | `History`, which records a run for `rendez verify` |
//!
//! Features only add: code that names no other kernel runs on threads whichever are on.
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod future;
#[cfg(feature = "history")]
mod history;
pub mod kernel;
#[cfg(feature = "loom")]
pub mod loom;
#[cfg(all(feature = "std", any(doc, doctest)))]
#[doc = include_str!("../docs/porting.md")]
pub mod porting {}
#[cfg(all(feature = "std", doctest))]
#[doc = include_str!("../README.md")]
mod readme {}
#[doc(hidden)]
pub mod queue;
#[doc(hidden)]
pub mod raw;
#[cfg(feature = "std")]
#[doc(hidden)]
pub mod relay;
#[cfg(feature = "shuttle")]
pub mod shuttle;
mod typed;

#[cfg(feature = "history")]
pub use history::History;
pub use kernel::{Kernel, SpawnError, Std};
#[doc(inline)]
pub use raw::{Priority, Queuing};
pub use typed::accept::{Accept, Ended, Rendezvous};
pub use typed::builder::Builder;
pub use typed::end::{End, TaskError};
pub use typed::entry::{CallError, Entry};
pub use typed::scope::{Created, Scope};
pub use typed::select::{ProgramError, Select, Selected};
pub use typed::side::{CallerSide, Owner, Side, TaskType};
pub use typed::task::Task;
pub use typed::tasking::Tasking;
pub use typed::time::Time;
#[cfg(feature = "std")]
pub use typed::{
    scope::scope,
    tasking::on_threads::{current_task, defer_abort, delay, delay_until, now, spawn_task},
};
#[doc(hidden)]
pub use typed::{select::Arm as __Arm, select::Own as __Own, side::Parts as __Parts};
