use crate::world::*;

fn requeue(callee: TaskId, with_abort: bool) -> Request {
    Request::Requeue { callee, entry: F, with_abort }
}

/// `S` is in the body of `A`'s call.
fn serving(config: Config, request: Request) -> World {
    let mut w = World::new(config);
    w.go(S, Request::Accept(E));
    w.go(A, request);
    w
}

#[test]
fn a_requeued_call_is_taken_by_an_open_target_or_fails_on_a_dead_one() {
    let mut w = serving(STRICT, call(E));
    w.go(B, Request::Accept(F));
    w.go(S, requeue(B, true)).is(&[39, 2, 8], &[(S, Done), (B, accepted(0, A))]);
    w.go(S, COMPLETE);
    w.go(B, requeue(S, true)).is(&[39, 14], &[(B, Done), (A, TaskingError)]);
}

#[test]
fn without_abort_even_a_conditional_call_waits() {
    let mut w = serving(STRICT, conditional(E));
    w.go(S, requeue(S, false)).is(&[39, 3, 40], &[(S, Done)]);
    w.abort(A).is(&[43, 40], &[]);
    assert_eq!((w.steps(A), w.status(A)), (vec![], Status::Queued(S, F)));
}

#[test]
fn with_abort_the_expiry_still_counts() {
    let mut w = serving(STRICT, conditional(E));
    w.go(S, requeue(S, true)).is(&[39, 34, 35, 41], &[(S, Done), (A, Cancelled)]);

    let mut w = serving(STRICT, timed(E, 1));
    w.step(expire(A));
    w.go(S, requeue(S, true)).is(&[39, 3, 41], &[(S, Done)]);
    assert_eq!(w.steps(A), [Step::Cancel(A)]);
}

#[test]
fn an_aborted_caller_reaches_the_target_only_without_abort() {
    let aborted = || {
        let mut w = serving(STRICT, call(E));
        w.go(B, Request::Accept(F));
        w.abort(A);
        w
    };
    let mut w = aborted();
    assert_eq!(w.offer(S, requeue(B, true)), [perform(S)]);
    w.step(perform(S)).is(&[42, 39], &[(S, Done)]);
    assert_eq!(w.steps(A), [Step::Stop(A)]);
    aborted().go(S, requeue(B, false)).is(&[39, 2, 8, 40], &[(S, Done), (B, accepted(0, A))]);
}
