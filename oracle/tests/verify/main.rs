//! `rendez verify` and its report.

mod agreement;
mod brute_force;
mod command;
mod faults;
mod recorders;
mod schema;
mod shorthand;
