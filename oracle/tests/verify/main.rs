//! `rendez verify` and its report.

mod agreement;
mod brute_force;
mod command;
mod faults;
mod recorders;
mod report;
mod schema;
mod shorthand;
