//! The explorer: what `rendez explore` says, and that its reduction changes none of it.

mod aliases;
mod clock;
mod command;
mod crowd;
mod every_access;
mod garbage;
mod instructions;
mod memory;
mod races;
mod reduction;
mod sharing;
