//! A steady stream of calls allocates nothing, in the caller or in the acceptor.

use allocation_counter::measure;
use rendez::{CallError, accept, scope, select};

use crate::*;

/// The allocations of `round` once it has run before. Its first run makes room for a call and for a queue.
fn steady(mut round: impl FnMut()) -> u64 {
    round();
    measure(|| (0..10).for_each(|_| round())).count_total
}

#[test]
fn the_counter_counts() {
    assert_eq!(steady(|| drop(std::hint::black_box(Box::new(1)))), 10);
}

#[test]
fn calls_accepts_selects_and_requeues_allocate_nothing() {
    scope(|s| {
        let server = s.task::<Server>(|me| {
            let allocations = steady(|| {
                until_queued(&me.first, 1);
                accept!(me.first(n) as call { call.requeue(&me.second, n) });
                me.second.accept(|n| n);
                select! { accept me.go() or delay Duration::from_micros(1) }
                select! { accept me.go() else {} }
                until_queued(&me.second, 1);
                select! { accept me.go() or accept me.second(n) { n } or delay AGES }
                select! { accept me.go() or accept me.first(n) { n } or terminate }
            });
            assert_eq!(allocations, 0);
        });
        let wall = s.task::<Server>(closed);
        let allocations = steady(|| {
            assert_eq!(server.first(1), Ok(1));
            assert_eq!(wall.first.call_timeout(2, Duration::from_micros(1)), Err(CallError::Cancelled(2)));
            assert_eq!(server.second.call_timeout(3, AGES), Ok(3));
            assert_eq!(once_open(|| server.first.try_call(4)), 4);
        });
        assert_eq!(allocations, 0);
    });
}
