//! `rendez verify` and its report.

mod agreement;
mod brute_force;
mod faults;
mod shorthand;
