//! What tasks and calls allocate. On one worker, all of it is on the test's thread.

use allocation_counter::measure;

use crate::*;

const TASKS: u64 = 100_000;

/// The heap at its highest for each task, without what tokio needs for one that is empty.
fn bytes_each(test: impl Future<Output = ()>) -> u64 {
    let empty = async {
        (0..TASKS).for_each(|_| drop(tokio::spawn(std::future::pending::<()>())));
        settle().await;
    };
    let (ours, tokios) = (measure(|| run(test)).bytes_max, measure(|| run(empty)).bytes_max);
    (ours - tokios) / TASKS
}

/// Has a call queued on each task before it runs, so that it has a queue, and then served.
async fn use_each(servers: &[Server<Async<Tokio>>]) {
    for server in servers {
        drop(server.first.start(0));
    }
    for server in servers {
        assert_eq!(server.first(1).await, Ok(2));
    }
}

#[test]
fn a_hundred_thousand_tasks_in_a_scope_take_under_a_kibibyte_each() {
    let bytes = bytes_each(scope::<Tokio, _>(async |s| {
        use_each(&Vec::from_iter((0..TASKS).map(|_| s.task::<Server>(counting)))).await;
    }));
    println!("{bytes} bytes each");
    assert!(bytes <= 1_024, "{bytes}");
}

#[test]
fn a_hundred_thousand_tasks_without_a_scope_take_under_a_kibibyte_each() {
    let bytes = bytes_each(async {
        let (servers, ends): (Vec<_>, Vec<_>) =
            (0..TASKS).map(|_| Tokio::spawn_task::<Server, _>(counting)).unzip();
        use_each(&servers).await;
        drop(servers);
        for end in ends {
            end.await.unwrap();
        }
    });
    println!("{bytes} bytes each");
    assert!(bytes <= 1_024, "{bytes}");
}

/// The allocations of 100 rounds, once some have run.
fn steady(mut round: impl AsyncFnMut(), runtime: &tokio::runtime::Runtime) -> u64 {
    let mut rounds = || {
        runtime.block_on(async {
            for _ in 0..100 {
                round().await;
            }
        });
    };
    rounds();
    measure(rounds).count_total
}

#[test]
fn a_steady_stream_of_calls_allocates_at_most_once_a_call() {
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build().unwrap();
    let _inside = runtime.enter();
    let (server, _) = Tokio::spawn_task::<Server, _>(counting);
    let every_kind = async || {
        assert_eq!(server.first(1).await, Ok(2));
        assert_eq!(server.first.call_timeout(1, SECOND).await, Ok(2));
        assert_eq!(server.second.call_timeout(1, SECOND).await, Err(CallError::Cancelled(1)));
        assert_eq!(server.go.try_call(()).await, Err(CallError::Cancelled(())));
        assert_eq!(server.second.start(1).withdraw().await, Err(CallError::Cancelled(1)));
    };
    assert_eq!(steady(every_kind, &runtime), 0);

    let (watchful, _) = Tokio::spawn_task::<Server, ()>(async |me| {
        loop {
            select! { accept me.first(n) { n + 1 } or delay SECOND }
        }
    });
    assert_eq!(
        steady(async || assert_eq!(watchful.first.call_timeout(1, SECOND).await, Ok(2)), &runtime),
        100
    );
    let two_at_once = async || assert_eq!(tokio::join!(watchful.first(1), watchful.first(2)), (Ok(2), Ok(3)));
    assert_eq!(steady(two_at_once, &runtime), 100);
}
