//! A watchdog checks on a worker with timed calls, and aborts it when it stops answering.
//!
//! A check that timed out has left the queue, so a worker that was only slow never answers a stale one.

use std::time::Duration;

use rendez::{CallError, Owner, accept, delay, scope, task};

task! {
    type Worker {
        /// How many jobs it has done.
        entry progress() -> u32;
    }
}

/// It hangs after its third job.
fn work(me: Worker<Owner>) {
    for jobs in 1..=3 {
        accept!(me.progress() { jobs });
    }
    delay(Duration::MAX);
}

/// Returns what the worker had last reported.
fn watch(worker: &Worker, patience: Duration) -> u32 {
    let mut jobs = 0;
    loop {
        match worker.progress.call_timeout((), patience) {
            Ok(reported) => jobs = reported,
            Err(CallError::Cancelled(())) => worker.abort(),
            Err(_) => return jobs,
        }
    }
}

fn main() {
    let jobs = scope(|s| watch(&s.task::<Worker>(work), Duration::from_millis(200)));
    println!("the worker was stopped after {jobs} jobs");
}

#[test]
fn a_worker_that_hangs_is_aborted() {
    scope(|s| {
        let worker = s.task::<Worker>(work);
        (1..=3).for_each(|jobs| assert_eq!(worker.progress(), Ok(jobs)));
        assert_eq!(watch(&worker, Duration::from_millis(1)), 0);
        assert!(!worker.callable());
    });
}

#[test]
fn a_worker_that_answers_is_left_to_finish() {
    let finite = |me: Worker<Owner>| (1..=5).for_each(|jobs| accept!(me.progress() { jobs }));
    assert_eq!(scope(|s| watch(&s.task::<Worker>(finite), Duration::MAX)), 5);
}
