//! The public API: types and macros over the primitives of `raw`, which take every decision.

pub mod accept;
pub mod context;
pub mod declare;
pub mod entry;
mod message;
pub mod scope;
pub mod select;
mod select_macro;
pub mod task;
pub mod tasking;
#[cfg_attr(not(feature = "std"), path = "no_unwind.rs")]
mod unwind;
