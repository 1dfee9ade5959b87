//! The two headline invariants. Each test asserts the whole set of outcomes, so it fails as well if a race that
//! it is about is never run. `.ci/planted` shows that they fail on the faults that they are meant for.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rendez::CallError::{self, Cancelled, TaskingError};
use rendez::loom::{Checker, Loom};
use rendez::{Owner, Tasking, accept, select, task};

use crate::outcomes;

const SECOND: Duration = Duration::from_secs(1);

task! {
    type Server {
        entry first(n: u32) -> u32;
        entry second(n: u32) -> u32;
    }
}

type Me = Server<Owner<Loom>>;
type Reply = Result<u32, CallError<u32>>;
type Caller = fn(&Server<Loom>) -> Reply;

/// Each caller's reply, and the sum of the arguments that bodies ran on. The first caller is the main task.
fn run<const N: usize>(body: fn(Me, &dyn Fn(u32) -> u32), callers: [Caller; N]) -> ([Reply; N], u32) {
    // Loom need not see these: they are read only once the scope has ended.
    let (replies, sum) = (Arc::new(Mutex::new([Ok(0); N])), Arc::new(AtomicU32::new(0)));
    Loom::scope(|s| {
        let sum = sum.clone();
        let server = s.task::<Server>(move |me| body(me, &|n| (sum.fetch_add(n, Relaxed), 10 * n).1));
        for (position, caller) in callers.into_iter().enumerate().rev() {
            let (server, replies) = (server.clone(), replies.clone());
            let call = move || {
                let reply = caller(&server);
                replies.lock().unwrap()[position] = reply;
            };
            if position == 0 { call() } else { drop(s.spawn(call)) }
        }
    });
    (*replies.lock().unwrap(), sum.load(Relaxed))
}

const TIMED: Caller = |server| server.first.call_timeout(1, SECOND);
const CONDITIONAL: Caller = |server| server.first.try_call(1);

fn once(me: Me, body: &dyn Fn(u32) -> u32) {
    select! { accept me.first(n) { body(n) } or terminate }
}

fn once_or_delay(me: Me, body: &dyn Fn(u32) -> u32) {
    select! { accept me.first(n) { body(n) } or delay SECOND }
}

fn always(me: Me, body: &dyn Fn(u32) -> u32) {
    loop {
        select! { accept me.first(n) { body(n) } or terminate }
    }
}

#[test]
fn no_lost_timed_call_rendezvous() {
    let seen = outcomes(Checker::new(), || run(once, [TIMED]));
    assert_eq!(seen, [([Ok(10)], 1), ([Err(Cancelled(1))], 0)].into());
}

#[test]
fn no_lost_timed_call_rendezvous_when_the_select_expires_too() {
    let seen = outcomes(Checker::new(), || run(once_or_delay, [TIMED]));
    assert_eq!(seen, [([Ok(10)], 1), ([Err(Cancelled(1))], 0), ([Err(TaskingError(Some(1)))], 0)].into());
}

#[test]
fn no_lost_timed_call_rendezvous_with_two_callers() {
    let seen = outcomes(Checker::new().preemption_bound(3), || {
        run(always, [TIMED, |server| server.first.call_timeout(2, SECOND)])
    });
    let expected = [
        ([Ok(10), Ok(20)], 3),
        ([Ok(10), Err(Cancelled(2))], 1),
        ([Err(Cancelled(1)), Ok(20)], 2),
        ([Err(Cancelled(1)), Err(Cancelled(2))], 0),
    ];
    assert_eq!(seen, expected.into());
}

#[test]
fn no_lost_timed_call_rendezvous_across_a_requeue() {
    let pass_on = |me: Me, body: &dyn Fn(u32) -> u32| {
        select! { accept me.first(n) as call { call.requeue_with_abort(&me.second, n + 1) } or terminate }
        select! { accept me.second(n) { body(n) } or terminate }
    };
    let seen = outcomes(Checker::new(), move || run(pass_on, [TIMED]));
    assert_eq!(seen, [([Ok(20)], 2), ([Err(Cancelled(1))], 0), ([Err(Cancelled(2))], 0)].into());
}

#[test]
fn correct_conditional_call_failure() {
    let seen = outcomes(Checker::new(), || run(once, [CONDITIONAL]));
    assert_eq!(seen, [([Ok(10)], 1), ([Err(Cancelled(1))], 0)].into());
}

#[test]
fn correct_conditional_call_failure_against_a_select_that_never_blocks() {
    let poll = |me: Me, body: &dyn Fn(u32) -> u32| {
        select! { accept me.first(n) { body(n) } else {} }
        assert_eq!(me.first.count(), 0, "a conditional call was queued");
    };
    let seen = outcomes(Checker::new(), move || run(poll, [CONDITIONAL]));
    assert_eq!(seen, [([Err(Cancelled(1))], 0), ([Err(TaskingError(Some(1)))], 0)].into());
}

#[test]
fn correct_conditional_call_failure_when_two_race_for_one_select() {
    let either = |me: Me, body: &dyn Fn(u32) -> u32| {
        select! { accept me.first(n) { body(n) } or accept me.second(n) { body(n) } or terminate }
        // It stays callable, with both entries closed: a caller that waited would wait for ever.
        select! { when false => accept me.first(n) { n } or terminate }
    };
    let seen =
        outcomes(Checker::new(), move || run(either, [CONDITIONAL, |server| server.second.try_call(2)]));
    let expected = [
        ([Ok(10), Err(Cancelled(2))], 1),
        ([Err(Cancelled(1)), Ok(20)], 2),
        ([Err(Cancelled(1)), Err(Cancelled(2))], 0),
    ];
    assert_eq!(seen, expected.into());
}

#[test]
fn correct_conditional_call_failure_when_the_select_expires() {
    let then_closed = |me: Me, body: &dyn Fn(u32) -> u32| {
        select! { accept me.first(n) { body(n) } or delay SECOND }
        select! { when false => accept me.first(n) { n } or terminate }
    };
    let seen = outcomes(Checker::new(), move || run(then_closed, [CONDITIONAL]));
    assert_eq!(seen, [([Ok(10)], 1), ([Err(Cancelled(1))], 0)].into());
}

#[test]
fn a_panic_in_an_accept_body_leaves_no_caller_blocked() {
    let failing = |me: Me, _: &dyn Fn(u32) -> u32| {
        let body = || accept!(me.first(_) { std::panic::resume_unwind(Box::new(())) });
        assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(body)).is_err());
    };
    let seen = outcomes(Checker::new(), move || run(failing, [|server| server.first(1); 2]));
    let (raised, left) = (Err(CallError::Raised), Err(TaskingError(Some(1))));
    assert_eq!(seen, [([raised, left], 0), ([left, raised], 0)].into());
}
