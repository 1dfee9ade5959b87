//! `Program`: the outcomes of small programs, each worked out from the rules.

use std::collections::HashSet;
use std::time::Duration;

use rendez_spec::{
    Alternative, CallKind, Config, Entry, Expiry, Master, Misuse, Outcome, Profile, Program, Reply, Request,
    SearchError, TaskId, Time,
};

const SERVER: TaskId = TaskId(1);
const A: TaskId = TaskId(2);
const B: TaskId = TaskId(7);
const E: Entry = Entry::single(0);
const F: Entry = Entry::single(1);

fn program<'a>() -> Program<'a> {
    Program::new(Config::default())
}

fn call(callee: TaskId, kind: CallKind) -> Request {
    Request::Call { callee, entry: E, kind }
}

fn seconds(count: u64) -> Expiry {
    Expiry::After(Duration::from_secs(count))
}

/// What these tasks hear, one after the other, in each outcome.
fn heard(outcomes: &[Outcome], tasks: &[TaskId]) -> HashSet<Vec<Reply>> {
    outcomes
        .iter()
        .map(|outcome| tasks.iter().flat_map(|&task| outcome.replies(task).to_vec()).collect())
        .collect()
}

#[test]
fn one_accept_serves_either_of_two_callers_and_fails_the_other() {
    let simple = [call(SERVER, CallKind::Simple)];
    let outcomes = program()
        .task(SERVER, [Request::Accept(E)])
        .task(A, simple.clone())
        .task(B, simple)
        .outcomes()
        .unwrap();
    let accepted = |caller| Reply::Accepted { alternative: 0, caller };
    let expected = [
        vec![accepted(A), Reply::Done, Reply::Served, Reply::TaskingError],
        vec![accepted(B), Reply::Done, Reply::TaskingError, Reply::Served],
    ];
    assert_eq!((outcomes.len(), heard(&outcomes, &[SERVER, A, B])), (2, expected.into()));
    assert!(!outcomes.iter().any(Outcome::is_deadlock));
}

#[test]
fn a_deadlock_names_the_tasks_that_wait() {
    let outcomes = program()
        .task(TaskId::MAIN, [call(A, CallKind::Simple)])
        .task(A, [call(TaskId::MAIN, CallKind::Simple)])
        .task(B, [Request::Work])
        .outcomes()
        .unwrap();
    let [outcome] = &outcomes[..] else { panic!("{outcomes:?}") };
    assert!(outcome.is_deadlock());
    assert_eq!(
        (outcome.waiting(), outcome.replies(A), outcome.replies(B)),
        (&[TaskId::MAIN, A][..], &[][..], &[Reply::Done][..])
    );
}

#[test]
fn a_server_can_loop_requeue_and_terminate() {
    let select =
        Request::Select(vec![Alternative::Accept(E), Alternative::Accept(F), Alternative::Terminate]);
    let server = |replies: &[Reply]| {
        Some(match replies.last() {
            Some(Reply::Accepted { alternative: 0, .. }) => {
                Request::Requeue { callee: SERVER, entry: F, with_abort: false }
            }
            Some(Reply::Accepted { .. }) => Request::EndAccept { raised: true },
            _ => select.clone(),
        })
    };
    let twice = [call(SERVER, CallKind::Simple), call(SERVER, CallKind::Simple)];
    let outcomes = program().task_with(SERVER, server).task(A, twice).outcomes().unwrap();
    let [outcome] = &outcomes[..] else { panic!("{outcomes:?}") };
    assert_eq!((outcome.replies(A), outcome.replies(SERVER).len()), (&[Reply::Raised; 2][..], 8));
    assert!(!outcome.is_deadlock());
}

#[test]
fn the_configuration_counts() {
    let poll = Request::Select(vec![Alternative::Accept(E), Alternative::Else]);
    let meet = |profile| {
        let program = Program::new(Config::new(Time::Any, profile)).task(SERVER, [poll.clone()]);
        heard(&program.task(A, [call(SERVER, CallKind::Conditional)]).outcomes().unwrap(), &[A])
            .contains(&vec![Reply::Served])
    };
    assert_eq!([meet(Profile::Standard), meet(Profile::Strict)], [true, false]);

    let late = Program::new(Config::new(Time::Ideal, Profile::Standard))
        .task(SERVER, [Request::Delay(seconds(1)), Request::Accept(E)])
        .task(A, [call(SERVER, CallKind::Timed(seconds(2)))]);
    assert_eq!(heard(&late.outcomes().unwrap(), &[A]), [vec![Reply::Served]].into());
}

#[test]
fn an_aborted_task_hears_nothing_more() {
    let outcomes = program()
        .task(SERVER, [Request::Accept(E)])
        .task(A, [Request::Abort(vec![SERVER]), call(SERVER, CallKind::Simple)]);
    assert_eq!(
        heard(&outcomes.outcomes().unwrap(), &[SERVER, A]),
        [vec![Reply::Done, Reply::TaskingError]].into()
    );
}

#[test]
fn a_search_that_is_cut_off_says_so_and_gives_what_it_found() {
    let retry = |replies: &[Reply]| {
        (replies.last() != Some(&Reply::Served)).then(|| call(SERVER, CallKind::Conditional))
    };
    let polling = program().task(SERVER, [Request::Accept(E)]).task_with(A, retry).max_states(200);
    let Err(SearchError::CutOff { found, .. }) = polling.outcomes() else {
        panic!("a run can always poll once more")
    };
    assert_eq!(
        [found[0].replies(A), found[1].replies(A)],
        [&[Reply::Served][..], &[Reply::Cancelled, Reply::Served]]
    );

    let endless = program().task_with(A, |_| Some(Request::Work)).max_states(usize::MAX);
    assert!(endless.outcomes().unwrap_err().to_string().contains("cut off"));
}

#[test]
fn what_no_program_can_do_is_an_error() {
    let error = |program: Program| program.outcomes().unwrap_err();
    assert_eq!(
        error(program().task(A, [Request::Work, call(B, CallKind::Simple)])),
        Misuse::NoSuchTask(B).into()
    );
    for twin in [A, TaskId::MAIN] {
        assert_eq!(error(program().task(twin, []).task(twin, [])), Misuse::NumberInUse(twin).into());
    }
    let create = Request::Create { task: B, master: Master { task: A, depth: 0 }, priority: None };
    assert_eq!(error(program().task(A, [create])), SearchError::CreatesTask(A));
}
