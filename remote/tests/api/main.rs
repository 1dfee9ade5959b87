//! The public API, on transports within the process. Most tests run on tokio's paused clock.

mod bad_input;
mod bank;
mod calls;
mod contact;
mod limits;
mod network;
mod simulation;
mod threads;
mod types;
mod wire;
