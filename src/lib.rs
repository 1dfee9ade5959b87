//! Ada's rendezvous for Rust.
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "history")]
mod history;
pub mod kernel;
#[cfg(feature = "loom")]
pub mod loom;
#[doc(hidden)]
pub mod queue;
#[doc(hidden)]
pub mod raw;
#[cfg(feature = "shuttle")]
pub mod shuttle;

#[cfg(feature = "history")]
pub use history::History;
pub use kernel::{Kernel, Std};
