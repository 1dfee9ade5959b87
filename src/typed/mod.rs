//! The public API: types and macros over the primitives of `raw`, which take every decision.

pub mod accept;
pub mod builder;
pub mod context;
mod declare;
pub mod end;
pub mod entry;
pub mod message;
pub mod scope;
pub mod select;
mod select_macro;
pub mod side;
pub mod task;
pub mod tasking;
pub mod time;
#[cfg_attr(not(feature = "std"), path = "no_unwind.rs")]
pub mod unwind;
