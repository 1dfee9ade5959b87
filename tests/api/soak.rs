//! Mixed calls on real threads, with timeouts of microseconds. At full size:
//!
//!     RENDEZ_SOAK_CALLS=10000000 cargo test --release -p rendez --test api soak -- --nocapture

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use allocation_counter::measure;
use rendez::{CallError, now, scope, select, task};

use crate::*;

const CALLERS: u64 = 4;

/// The most that one thread may ever hold of the heap, however many calls there are.
const HEAP_LIMIT: u64 = 4_096;

/// The argument of a caller's call number `number`. Its caller's arguments must be dropped once each, in order.
struct Token {
    number: u64,
    dropped: Arc<AtomicU64>,
}

impl Drop for Token {
    fn drop(&mut self) {
        assert_eq!(self.dropped.fetch_add(1, Relaxed), self.number, "an argument was dropped out of turn");
    }
}

task! {
    type Mill {
        entry grind[2](token: Token) -> u64;
        entry pass_on(token: Token) -> u64;
    }
}

#[derive(Debug, Default)]
struct Totals {
    bodies: AtomicU64,
    served: AtomicU64,
    refused: AtomicU64,
    timed_out: AtomicU64,
    dropped: AtomicU64,
    /// The greatest heap of one thread, in bytes.
    heap: AtomicU64,
}

impl Totals {
    fn watch_heap(&self, work: impl FnOnce()) {
        self.heap.fetch_max(measure(work).bytes_max, Relaxed);
    }
}

/// A fixed stream of numbers that look random.
fn dice(mut state: u64) -> impl FnMut(u64) -> u64 {
    move |sides| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) % sides
    }
}

fn serve(me: &Mill<Owner>, totals: &Totals) {
    let mut roll = dice(CALLERS);
    let body = |token: Token| (totals.bodies.fetch_add(1, Relaxed), token.number).1;
    loop {
        // Closing an entry now and then makes calls on it expire.
        select! {
            when roll(2) == 0 => accept me.grind[0](token) { body(token) }
            or accept me.grind[1](token) { body(token) }
            or delay Duration::from_micros(roll(8))
        }
        select! {
            accept me.grind[0](token) { body(token) }
            or accept me.grind[1](token) { body(token) }
            or accept me.pass_on(token) as call {
                if roll(2) == 0 { call.requeue(&me.grind[0], token) } else { call.requeue_with_abort(&me.grind[0], token) }
            }
            or terminate
        }
    }
}

fn call(mill: &Mill, caller: u64, calls: u64, totals: &Totals) {
    let (mut roll, dropped) = (dice(caller), Arc::new(AtomicU64::new(0)));
    for number in 0..calls {
        let token = Token { number, dropped: dropped.clone() };
        let entry = [&mill.grind[0], &mill.grind[1], &mill.pass_on][roll(3) as usize];
        let (kind, timeout) = (roll(4), Duration::from_micros(1 + roll(20)));
        let result = match kind {
            0 => entry.call(token),
            1 => entry.try_call(token),
            2 => entry.call_timeout(token, timeout),
            _ => entry.call_until(token, now() + timeout),
        };
        let (total, answered) = match result {
            Ok(answer) => (&totals.served, answer),
            Err(CallError::Cancelled(token)) if kind == 1 => (&totals.refused, token.number),
            Err(CallError::Cancelled(token)) if kind > 1 => (&totals.timed_out, token.number),
            Err(error) => panic!("{error}"),
        };
        total.fetch_add(1, Relaxed);
        assert_eq!((answered, dropped.load(Relaxed)), (number, number + 1));
    }
    totals.dropped.fetch_add(dropped.load(Relaxed), Relaxed);
}

#[test]
fn every_call_has_one_fate_and_memory_stays_flat() {
    let size =
        std::env::var("RENDEZ_SOAK_CALLS").map(|it| it.parse().expect("RENDEZ_SOAK_CALLS is a number"));
    let each = size.unwrap_or(20_000_u64).div_ceil(CALLERS);
    let (totals, began) = (&Totals::default(), now());
    scope(|s| {
        let mill = s.task::<Mill>(|me| totals.watch_heap(|| serve(&me, totals)));
        for caller in 0..CALLERS {
            let mill = mill.clone();
            s.spawn(move || totals.watch_heap(|| call(&mill, caller, each, totals)));
        }
    });
    println!("{} calls in {:.1?}: {totals:?}", each * CALLERS, now() - began);
    assert_eq!(totals.bodies.load(Relaxed), totals.served.load(Relaxed));
    assert_eq!(totals.dropped.load(Relaxed), each * CALLERS);
    assert!(totals.heap.load(Relaxed) <= HEAP_LIMIT);
}
