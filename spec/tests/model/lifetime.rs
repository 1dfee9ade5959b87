use crate::world::*;

const INNER: Master = Master { task: MAIN, depth: 2 };

fn idle() -> Request {
    select(&[Accept(E), Terminate])
}

#[test]
fn a_task_can_be_called_before_it_is_activated() {
    let mut w = World::new(STANDARD);
    w.go(MAIN, create(NEW, INNER)).is(&[11], &[(MAIN, Done)]);
    assert_eq!(w.status(NEW), Status::Dormant(MAIN));
    w.go(A, Request::Call { callee: NEW, entry: E, kind: CallKind::Simple }).is(&[3, 11], &[]);
    w.go(MAIN, Request::Activate(vec![NEW])).is(&[11], &[(NEW, Reply::Start)]);
    assert_eq!((w.steps(MAIN), w.status(MAIN)), (vec![], Status::Activating(&[NEW])));
    w.go(NEW, Request::Activated).is(&[11], &[(NEW, Done)]);
    w.step(Step::Proceed(MAIN)).is(&[11], &[(MAIN, Done)]);
    w.go(NEW, Request::Accept(E)).is(&[6, 5, 8], &[(NEW, accepted(0, A))]);
}

#[test]
fn a_failed_activation_raises_tasking_error_once_all_have_ended() {
    let (mut w, other) = (World::new(STANDARD), TaskId(4));
    w.go(MAIN, create(NEW, INNER));
    w.go(MAIN, create(other, INNER));
    w.go(MAIN, Request::Activate(vec![NEW, other]));
    w.go(NEW, Request::Complete { raised: true }).is(&[16], &[]);
    assert_eq!(w.steps(MAIN), []);
    w.go(other, Request::Activated);
    w.step(Step::Proceed(MAIN)).is(&[16], &[(MAIN, TaskingError)]);
}

#[test]
fn completion_fails_every_caller_and_termination_comes_later() {
    let mut w = World::new(STANDARD);
    let ask = |w: &mut World, callable, terminated| {
        w.go(MAIN, Request::Callable(S)).is(&[38], &[(MAIN, Reply::Flag(callable))]);
        w.go(MAIN, Request::Terminated(S)).is(&[38], &[(MAIN, Reply::Flag(terminated))]);
    };
    w.go(A, timed(E, 1));
    ask(&mut w, true, false);
    w.go(S, COMPLETE).is(&[38, 15, 34], &[(A, TaskingError)]);
    ask(&mut w, false, false);
    w.go(B, conditional(E)).is(&[14, 34, 35], &[(B, TaskingError)]);
    assert_eq!(w.step(Step::Terminate(S)).0.terminated, [S]);
    ask(&mut w, false, true);
    assert_eq!(w.status(S), Status::Terminated);
}

#[test]
fn leaving_a_master_waits_for_its_own_dependents_and_frees_their_numbers() {
    let mut w = World::new(STANDARD);
    let before = w.0.clone();
    w.spawn(MAIN, NEW, INNER);
    assert_eq!(w.0.task(NEW).unwrap().master(), Some(INNER));
    w.offer(A, Request::Terminated(NEW));
    w.go(MAIN, Request::LeaveMaster(2)).is(&[38], &[]);
    assert_eq!((w.steps(MAIN), w.status(MAIN)), (vec![], Status::Leaving(2)));
    w.go(NEW, COMPLETE);
    assert_eq!(w.steps(MAIN), []);
    w.step(Step::Terminate(NEW));
    w.step(Step::Proceed(MAIN)).is(&[38], &[(MAIN, Done)]);
    w.step(perform(A)).is(&[38], &[(A, Reply::Flag(true))]);
    assert_eq!(w.0, before);
}

#[test]
fn tasks_that_are_never_activated_terminate_with_their_creator_or_master() {
    let (mut w, outer, foreign) = (World::new(STANDARD), TaskId(4), TaskId(6));
    w.go(MAIN, create(NEW, INNER));
    w.go(MAIN, create(outer, BLOCK));
    w.go(S, create(foreign, Master { task: MAIN, depth: 2 }));
    w.go(A, Request::Call { callee: NEW, entry: E, kind: CallKind::Simple });
    assert_eq!(w.go(S, Request::LeaveMaster(0)).0.terminated, []);
    w.step(Step::Proceed(S));
    let left = w.go(MAIN, Request::LeaveMaster(2));
    left.is(&[38, 15], &[(A, TaskingError)]);
    assert_eq!(left.0.terminated, [NEW]);
    assert_eq!(w.go(S, COMPLETE).0.terminated, [foreign]);
}

#[test]
fn terminate_is_taken_when_the_master_is_completed_and_all_dependents_are_idle() {
    let mut w = World::new(STANDARD);
    w.spawn(S, NEW, Master { task: S, depth: 0 });
    w.go(S, idle());
    w.go(A, idle());
    w.go(B, COMPLETE);
    w.step(Step::Terminate(B));
    w.go(MAIN, COMPLETE);
    assert_eq!(w.0.steps(), [], "a dependent of a dependent is still running");
    w.go(NEW, idle());
    let release = Step::Release(Master { task: MAIN, depth: 0 });
    assert_eq!(w.0.steps(), [release]);
    w.step(release).is(&[27], &[]);
    assert_eq!(w.0.steps(), [Step::Terminate(A), Step::Terminate(NEW)]);
    for task in [A, NEW, S, MAIN] {
        assert!(!w.0.is_finished());
        w.step(Step::Terminate(task));
    }
    assert!(w.0.is_finished());
    assert_eq!(w.0.tasks().count(), 1);
}

#[test]
fn a_dependent_with_a_pending_call_holds_off_terminate() {
    let mut w = World::new(STANDARD);
    w.go(S, idle());
    w.go(B, idle());
    w.go(A, timed(F, 1)).is(&[3, 28, 30], &[]);
    w.go(MAIN, Request::LeaveMaster(1));
    assert_eq!(w.0.steps(), [expire(A)]);
}

#[test]
fn a_call_requeued_from_outside_the_master_fails_when_terminate_is_taken() {
    let mut w = World::new(STANDARD);
    w.go(A, call(E));
    w.go(S, Request::Accept(E));
    w.spawn(MAIN, NEW, INNER);
    w.go(NEW, idle());
    w.go(S, Request::Requeue { callee: NEW, entry: F, with_abort: false });
    w.go(MAIN, Request::LeaveMaster(2));
    w.step(Step::Release(INNER)).is(&[27, 15, 28], &[(A, TaskingError)]);
}
