//! Tasks that have no scope, the size of a stack, and a start that fails.

use std::hint::black_box;

use rendez::{Builder, Queuing, SpawnError, Std, TaskError, accept, scope, select, spawn_task};

use crate::*;

/// No system has such a stack.
const IMPOSSIBLE: usize = 1 << 60;

/// It takes more than the 2 MiB that a thread has by default.
fn needs_a_large_stack() -> u32 {
    black_box(&[1_u8; 4 << 20])[7].into()
}

#[test]
fn an_unscoped_task_terminates_once_nobody_can_call_it() {
    let (server, end) = spawn_task::<Server, _>(|me| {
        let mut total = 0;
        loop {
            select! { accept me.first(n) { total += n; total } or terminate => { return total } }
        }
    });
    let first = server.first.clone();
    drop(server);
    assert_eq!(once_open(|| first.try_call(2)), 2);
    assert_eq!(std::thread::spawn(move || first.call(3)).join().unwrap(), Ok(5));
    let task = rendez::Task::clone(&end);
    assert_eq!((end.join().ok(), task.terminated()), (Some(5), true));
}

#[test]
fn an_unscoped_task_and_its_dependents_terminate_together() {
    let (_, end) = spawn_task::<Server, _>(|me| {
        scope(|s| {
            let helper = s.task::<Server>(counting);
            closed(me);
            helper.callable()
        })
    });
    assert_eq!(end.join().ok(), Some(false));
}

#[test]
fn the_end_of_an_unscoped_task_tells_of_a_panic_or_an_abort() {
    let (server, end) = spawn_task::<Server, _>(|me| accept!(me.first(n) { panic!("at {n}") }));
    assert_eq!(server.first(1), Err(CallError::Raised));
    assert_eq!(end.join().unwrap_err().to_string(), "the task panicked: at 1");
    let (server, end) = spawn_task::<Server, _>(counting);
    server.abort();
    assert!(matches!(end.join(), Err(TaskError::Aborted)));
}

#[test]
fn a_builder_sets_the_priority_and_the_queuing() {
    let builder = Builder::<Std>::new().with_priority(7).with_queuing(Queuing::Priority);
    let (server, end) = builder.task::<Server, _>(|me| {
        until_queued(&me.first, 1);
        accept!(me.go());
        until_queued(&me.first, 2);
        [(); 2].map(|()| me.first.enter().0)
    });
    assert_eq!(end.priority(), Some(7));
    scope(|s| {
        s.with_priority(1).spawn(expect(&server.first, 1, Err(CallError::Raised)));
        server.go().unwrap();
        s.with_priority(2).spawn(expect(&server.first, 2, Err(CallError::Raised)));
    });
    assert_eq!(end.join().ok(), Some([2, 1]));
}

#[test]
fn a_task_has_the_stack_that_it_asks_for() {
    let (_, end) =
        Builder::<Std>::new().with_stack_size(32 << 20).task::<Server, _>(|_| needs_a_large_stack());
    assert_eq!(end.join().ok(), Some(1));
    scope(|s| drop(s.with_stack_size(32 << 20).spawn(|| assert_eq!(needs_a_large_stack(), 1))));
}

#[test]
fn a_task_that_gets_no_thread_is_an_error_and_holds_nobody_up() {
    let is_refusal = |error| matches!(error, SpawnError::Refused(reason) if reason.is::<std::io::Error>());
    assert!(
        Builder::<Std>::new()
            .with_stack_size(IMPOSSIBLE)
            .try_task::<Server, _>(counting)
            .is_err_and(is_refusal)
    );
    scope(|s| {
        let s = s.with_stack_size(IMPOSSIBLE);
        assert!(s.try_spawn(|| ()).is_err_and(is_refusal));
        assert!(s.try_task::<Server>(counting).is_err_and(is_refusal));
        let created = s.create::<Server>();
        let first = created.first.clone();
        assert!(created.try_activate(counting).is_err_and(is_refusal));
        assert_eq!(first.call(1), Err(CallError::TaskingError(Some(1))));
        assert!(panic_message(|| s.spawn(|| ())).starts_with("the system refused a thread"));
    });
}

#[test]
fn a_scope_that_has_ended_is_an_error() {
    let late = <Std as rendez::Tasking>::scope(|s| s.clone());
    assert!(matches!(late.try_spawn(|| ()), Err(SpawnError::ScopeEnded)));
}
