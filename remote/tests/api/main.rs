//! The public API, on transports within the process. Most tests run on tokio's paused clock.

#[macro_use]
extern crate rendez_deadline;

mod bad_input;
mod bank;
mod calls;
mod contact;
#[path = "../../../tests/deadline/watch.rs"]
mod deadline;
mod limits;
mod machines;
mod network;
mod simulation;
mod threads;
mod types;
mod wire;
