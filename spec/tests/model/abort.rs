use crate::world::*;

#[test]
fn a_blocked_task_completes_at_once() {
    for request in [Request::Accept(E), select(&[Accept(E), Terminate]), Request::Delay(after(1))] {
        let mut w = World::new(STANDARD);
        w.go(S, request);
        w.go(A, call(F));
        w.abort(S).is(&[43, 15, 44], &[(A, TaskingError)]);
        assert_eq!(w.status(S), Status::Completed);
    }
}

#[test]
fn a_running_task_may_stop_anywhere_and_must_at_a_tasking_operation() {
    let mut w = World::new(STRICT);
    w.go(A, call(E));
    w.go(B, call(E));
    w.go(S, Request::Accept(E));
    w.go(S, Request::AbortPoint).is(&[44], &[(S, Done)]);
    assert!(!w.0.task(S).unwrap().is_abnormal());
    w.abort(S).is(&[43, 15], &[(B, TaskingError)]);
    assert!(w.0.task(S).unwrap().is_abnormal());
    w.go(B, call(E)).is(&[14], &[(B, TaskingError)]);
    assert_eq!(w.offer(S, Request::Work), [Step::Stop(S), perform(S)]);
    w.step(perform(S)).is(&[8], &[(S, Done)]);
    w.go(S, END).is(&[44, 15], &[(A, TaskingError)]);
}

#[test]
fn a_queued_call_goes_at_once_only_under_the_strict_profile() {
    let mut w = World::new(STRICT);
    w.go(A, call(E));
    w.abort(A).is(&[43, 44, 45], &[]);
    assert_eq!((w.queue(), w.status(A)), (vec![], Status::Completed));

    let mut w = World::new(STANDARD);
    w.go(A, call(E));
    w.abort(A).is(&[43, 45], &[]);
    assert_eq!(w.queue(), [(E, A)]);
    w.step(Step::Cancel(A)).is(&[45], &[]);
    assert_eq!(w.steps(A), [Step::Stop(A)]);
}

#[test]
fn a_caller_in_rendezvous_completes_after_it() {
    let mut w = World::new(STRICT);
    w.go(A, call(E));
    w.go(S, Request::Accept(E));
    w.abort(A).is(&[43, 46], &[]);
    assert_eq!(w.steps(A), []);
    w.go(S, END).is(&[7, 46], &[(S, Done)]);
    assert_eq!(w.steps(A), [Step::Stop(A)]);
}

#[test]
fn abort_takes_named_tasks_and_dependents_in_any_order() {
    let mut w = World::new(STANDARD);
    w.spawn(S, NEW, Master { task: S, depth: 3 });
    w.go(B, COMPLETE);
    w.go(MAIN, Request::Abort(vec![NEW, S, A, B]));
    assert_eq!(w.status(MAIN), Status::Aborting(&[NEW, S, A, B]));
    assert_eq!(w.steps(MAIN), [S, A, NEW].map(|victim| Step::Abort { task: MAIN, victim }));
}

#[test]
fn a_task_that_aborts_itself_may_spare_the_rest_only_under_the_standard_profile() {
    let abort = |victim| Step::Abort { task: S, victim };
    for (config, steps) in [(STRICT, vec![abort(A)]), (STANDARD, vec![Step::Proceed(S), abort(A)])] {
        let mut w = World::new(config);
        w.spawn(S, NEW, Master { task: S, depth: 0 });
        w.go(S, Request::Abort(vec![S, A]));
        w.step(abort(S));
        assert_eq!(w.steps(S), [abort(A), abort(NEW)]);
        w.step(abort(NEW));
        assert_eq!(w.steps(S), steps);
    }
}

#[test]
fn abort_before_or_during_activation_is_no_failed_activation() {
    let (mut w, other) = (World::new(STANDARD), TaskId(4));
    let master = Master { task: S, depth: 0 };
    w.go(S, create(NEW, master));
    w.go(S, create(other, master));
    assert_eq!(w.abort(NEW).0.terminated, [NEW]);
    w.go(S, Request::Activate(vec![NEW, other])).is(&[11], &[(other, Reply::Start)]);
    w.abort(other);
    w.go(other, Request::Activated).is(&[44], &[]);
    w.step(Step::Proceed(S)).is(&[11], &[(S, Done)]);
}
