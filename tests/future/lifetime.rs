//! Scopes, termination, panics and abort.

use rendez::Task;

use crate::*;

#[test]
fn a_scope_waits_for_its_tasks_and_for_those_that_they_start() {
    let (tasks, elapsed) = run(async {
        let began = Instant::now();
        let tasks = scope::<Tokio, _>(async |s| {
            let (server, inner) = (s.task::<Server>(counting), s.clone());
            let task = Task::clone(&server);
            let parent = s.spawn(async move {
                inner.spawn(async move {
                    sleep(60 * SECOND).await;
                    assert_eq!(server.first(1).await, Ok(2));
                });
            });
            [task, parent]
        });
        (tasks.await, began.elapsed())
    });
    assert!(tasks.iter().all(Task::terminated) && elapsed == 60 * SECOND);
}

#[test]
fn a_task_does_not_terminate_while_its_own_dependent_is_busy() {
    in_scope(async |s| {
        s.task::<Server>(async |me| {
            let first = me.first.clone();
            scope::<Tokio, _>(async |inner| {
                inner.spawn(async move {
                    sleep(60 * SECOND).await;
                    assert_eq!(first.call(1).await, Ok(2));
                });
                counting(me).await;
            })
            .await;
        });
    });
}

#[test]
fn two_scopes_of_one_task_end_apart() {
    in_scope(async |s| {
        s.spawn(async {
            let lasting = |seconds: u32| async move {
                let began = Instant::now();
                scope::<Tokio, _>(async move |s| {
                    let server = s.task::<Server>(counting);
                    sleep(seconds * SECOND).await;
                    assert_eq!(server.first(1).await, Ok(2));
                })
                .await;
                assert_eq!(began.elapsed(), seconds * SECOND);
            };
            tokio::join!(lasting(2), lasting(1), lasting(3));
        });
    });
}

#[test]
fn tasks_can_name_each_other_and_one_that_is_never_activated_terminates() {
    in_scope(async |s| {
        let (pong, unborn) = (s.create::<Server>(), s.create::<Server>());
        let (to_pong, to_unborn) = (pong.first.clone(), unborn.first.clone());
        let ping = s.task::<Server>(async move |me| accept!(me.first(n) { to_pong.call(n).await.unwrap() }));
        pong.activate(counting);
        assert_eq!(ping.first(1).await, Ok(2));
        let call = to_unborn.start(3);
        drop(unborn);
        assert_eq!(call.await, Err(CallError::TaskingError(Some(3))));
    });
}

#[test]
fn a_panic_reaches_the_caller_as_an_error_and_goes_on_from_the_scope() {
    let message = panic_message(|| {
        in_scope(async |s| {
            let server = s.task::<Server>(async |me| accept!(me.first(_) { panic!("in the body") }));
            assert_eq!(server.first(1).await, Err(CallError::Raised));
        })
    });
    assert!(message.ends_with("in the body"), "{message}");
}

#[test]
fn a_scope_whose_block_panics_waits_first() {
    let drops = Drops::default();
    let message = panic_message(|| {
        in_scope(async |s| {
            let drops = drops.clone();
            s.spawn(async move { (sleep(SECOND).await, drops.0.store(10, Relaxed)).0 });
            panic!("in the block");
        })
    });
    assert!(message.ends_with("in the block") && drops.count() > 9, "{message}");
}

#[test]
fn an_abort_drops_a_task_and_its_dependents_wherever_they_wait() {
    let drops = Drops::default();
    in_scope(async |s| {
        let (own, of_child) = (drops.clone(), drops.clone());
        let victim = s.task::<Server>(async move |me| {
            let _own = own;
            scope::<Tokio, _>(async |inner| {
                inner.spawn(async move { (std::future::pending::<()>().await, drop(of_child)).0 });
                accept!(me.first(_) { std::future::pending().await });
            })
            .await;
        });
        let (served, queued) = (victim.first.start(1), victim.second.start(2));
        settle().await;
        victim.abort();
        assert!(!victim.callable());
        assert_eq!(
            (served.await, queued.await),
            (Err(CallError::TaskingError(None)), Err(CallError::TaskingError(Some(2))))
        );
    });
    assert_eq!(drops.count(), 2);
}

#[test]
fn a_dropped_scope_aborts_its_tasks_and_takes_no_more() {
    run(async {
        let mut kept = None;
        let block = scope::<Tokio, _>(async |s| kept = Some((s.spawn(std::future::pending()), s)));
        assert!(tokio::time::timeout(SECOND, block).await.is_err());
        let (task, s) = kept.unwrap();
        assert!(!task.callable());
        settle().await;
        assert!(task.terminated());
        assert!(panic_message(|| s.spawn(async {})).contains("scope has ended"));
    });
}

#[test]
fn a_task_terminates_only_after_the_tasks_of_a_scope_that_it_dropped() {
    run(async {
        let (sender, receiver) = tokio::sync::oneshot::channel();
        let (_, end) = Tokio::spawn_task::<Server, _>(async |_| {
            let block = scope::<Tokio, _>(async |s| {
                _ = sender.send(Box::pin(s.create::<Server>().into_future(counting).1));
            });
            assert!(tokio::time::timeout(SECOND, block).await.is_err());
        });
        let child = receiver.await.unwrap();
        sleep(60 * SECOND).await;
        assert!(!end.callable() && !end.terminated());
        child.await;
        end.await.unwrap();
    });
}

#[test]
fn a_runtime_that_shuts_down_ends_its_tasks() {
    let runtime = two_workers();
    let (server, end) = runtime.block_on(async { Tokio::spawn_task::<Server, _>(closed) });
    let mut call = server.first.start(1);
    drop(runtime);
    assert_eq!(poll(&mut call), Poll::Ready(Err(CallError::TaskingError(Some(1)))));
    assert!(matches!(end.join(), Err(TaskError::Aborted)));
}
