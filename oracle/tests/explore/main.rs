//! The explorer: what `rendez explore` says, and that its reduction changes none of it.

mod command;
mod crowd;
mod instructions;
mod races;
mod reduction;
