//! The inside of the `rendez` command.
//!
//! The command line is this package's public interface. These modules serve the project's own tests,
//! and may change in any release; to drive the model from Rust, use `rendez-spec`.

#![forbid(unsafe_code)]

pub mod ada;
pub mod cli;
#[cfg(unix)]
mod conform;
mod encoding;
pub mod expectation;
pub mod explore;
pub mod generate;
pub mod machine;
pub mod outcome;
pub mod report;
pub mod run;
pub mod verify;
