//! The explorer: what `rendez explore` says, and that its reduction changes none of it.

mod aliases;
mod command;
mod crowd;
mod every_access;
mod instructions;
mod races;
mod reduction;
