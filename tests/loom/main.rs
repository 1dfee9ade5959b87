//! The public API under loom. No search here has a preemption bound unless its test gives one.

mod invariants;
mod model;
mod wait;

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use rendez::loom::Checker;

/// What `program` returns, over all its executions.
fn outcomes<T: Ord + Send + 'static>(
    checker: Checker,
    program: impl Fn() -> T + Send + Sync + 'static,
) -> BTreeSet<T> {
    let seen = Arc::new(Mutex::new(BTreeSet::new()));
    let sink = seen.clone();
    let executions = checker.check(move || {
        let outcome = program();
        sink.lock().unwrap().insert(outcome);
    });
    println!("{executions} executions");
    std::mem::take(&mut seen.lock().unwrap())
}
