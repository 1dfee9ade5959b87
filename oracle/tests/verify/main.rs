//! `rendez verify` and its report.

mod abort;
mod agreement;
mod author;
mod brute_force;
mod cast;
mod clock;
mod command;
mod faults;
mod hangs;
mod noise;
mod recorders;
mod report;
mod schema;
mod shorthand;
mod values;
mod warnings;

/// `RENDEZ_SCALE=100` runs a hundred times as many random histories.
fn scale() -> u64 {
    std::env::var("RENDEZ_SCALE").map_or(1, |scale| scale.parse().expect("RENDEZ_SCALE is a number"))
}
