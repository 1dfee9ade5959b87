//! Ada's rendezvous for Rust.
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod kernel;
#[cfg(feature = "loom")]
pub mod loom;
#[doc(hidden)]
pub mod queue;
#[cfg(feature = "shuttle")]
pub mod shuttle;

pub use kernel::{Kernel, Std};
