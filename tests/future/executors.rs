//! Threads beside futures, and executors other than tokio.

use std::rc::Rc;

use futures_executor::block_on;
use rendez::future::Threads;

use crate::*;

const MOMENT: Duration = Duration::from_millis(2);

#[test]
fn threads_and_futures_call_and_requeue_to_each_other() {
    let runtime = two_workers();
    let (future, _) = runtime.block_on(async { Tokio::spawn_task::<Server, _>(counting) });
    let to_future = future.to_blocking();
    let (thread, _) = rendez::spawn_task::<Server, _>(move |me| {
        rendez::accept!(me.first(n) { to_future.first(n).unwrap() * 10 });
        rendez::accept!(me.first(n) as call { call.requeue(&to_future.first, n * 100) });
        rendez::select! { accept me.go() or terminate }
    });
    let entry = thread.first.to_async::<Tokio>();
    runtime.block_on(async {
        assert_eq!((entry.call(1).await, entry.call(1).await), (Ok(20), Ok(101)));
        assert_eq!(entry.call_timeout(1, MOMENT).await, Err(CallError::Cancelled(1)));
    });
    assert_eq!(future.second.to_blocking().call_timeout(1, MOMENT), Err(CallError::Cancelled(1)));
}

/// It compiles only if the futures are `Send` whatever the executor.
async fn on_any<E: Executor>() {
    let (_, end) = E::spawn_task::<Server, _>(async |_| {
        scope::<E, _>(async |s| {
            let server = s.task::<Server>(async |me| {
                me.first.accept(async |n| (E::delay(MOMENT).await, n + 1).1).await;
                select! { accept me.go() or delay MOMENT }
                select! { accept me.go() or terminate }
            });
            (server.first(1).await, server.second.call_timeout(2, MOMENT).await)
        })
        .await
    });
    assert_eq!(end.await.unwrap(), (Ok(2), Err(CallError::Cancelled(2))));
}

#[test]
fn one_program_runs_on_tokio_and_on_threads() {
    two_workers().block_on(on_any::<Tokio>());
    Threads::<rendez::Std>::block_on(on_any::<Threads>());
}

#[test]
fn a_task_that_borrows_and_is_not_send_runs_on_a_foreign_executor() {
    let (offset, began) = (Rc::new(10), std::time::Instant::now());
    let (server, end, life) = Builder::<Async<Threads>>::new().future::<Server, _>(async |me| {
        loop {
            select! { accept me.first(n) { n + *offset } or terminate }
        }
    });
    let client = async move {
        assert_eq!(server.second.call_timeout(1, MOMENT).await, Err(CallError::Cancelled(1)));
        assert_eq!(server.first.call_timeout(1, 3_600 * SECOND).await, Ok(11));
        drop(server);
    };
    block_on(async { tokio::join!(client, life, end).2 }).unwrap();
    assert!(began.elapsed() >= MOMENT);
}

#[test]
fn a_delay_on_threads_expires_in_a_future_that_is_always_awake() {
    let mut delay = <Threads>::delay(MOMENT);
    <Threads>::block_on(std::future::poll_fn(|context| {
        context.waker().wake_by_ref();
        Pin::new(&mut delay).poll(context)
    }));
    assert!(poll(&mut delay).is_ready());
}
