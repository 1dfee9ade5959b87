//! The model step by step: which steps are enabled, which rules each cites, and who hears what.

mod abort;
mod calls;
mod lifetime;
mod misuse;
mod priorities;
mod program;
mod requeue;
mod select;
mod time;
mod world;
