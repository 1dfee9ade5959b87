//! The explorer: what `rendez explore` says, and that its reduction changes none of it.

mod command;
mod crowd;
mod races;
mod reduction;
