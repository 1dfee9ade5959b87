//! Futures that live in a struct.

use crate::*;

#[test]
fn a_task_terminates_once_its_last_entry_is_dropped() {
    run(async {
        let (server, mut end) = Tokio::spawn_task::<Server, _>(async |me| {
            let mut total = 0;
            loop {
                select! { accept me.first(n) { total += n; total } or terminate => { return total } }
            }
        });
        let (entry, for_threads) = (server.first.clone(), server.to_blocking());
        drop(server);
        settle().await;
        assert_eq!(entry.call(5).await, Ok(5));
        drop(entry);
        settle().await;
        assert!(poll(&mut end).is_pending() && end.callable());
        drop(for_threads);
        assert_eq!(end.await.ok(), Some(5));
    });
}

#[test]
fn a_task_that_hands_out_an_entry_can_be_called_again() {
    run(async {
        let (sender, receiver) = tokio::sync::oneshot::channel();
        let (_, end) = Tokio::spawn_task::<Server, _>(async |me| {
            _ = sender.send(me.first.clone());
            counting(me).await;
        });
        let first = receiver.await.unwrap();
        settle().await;
        assert_eq!(first.call(1).await, Ok(2));
        drop(first);
        end.await.unwrap();
    });
}

#[test]
fn a_task_and_its_dependents_terminate_together() {
    run(async {
        let began = Instant::now();
        let (_, end) = Tokio::spawn_task::<Server, _>(async |me| {
            scope::<Tokio, _>(async |s| {
                let helper = s.task::<Server>(async |me| (sleep(SECOND).await, counting(me).await).1);
                counting(me).await;
                assert!(!helper.callable());
            })
            .await;
        });
        end.await.unwrap();
        assert_eq!(began.elapsed(), SECOND);
    });
}

#[test]
fn a_panic_and_an_abort_can_be_awaited() {
    run(async {
        let (_, end) = Tokio::spawn_task::<Server, ()>(async |_| panic!("broken"));
        assert_eq!(end.await.unwrap_err().to_string(), "the task panicked: broken");
        let (_server, end) = Tokio::spawn_task::<Server, _>(counting);
        end.abort();
        assert!(matches!(end.await, Err(TaskError::Aborted)));
    });
}

#[test]
fn a_result_that_nobody_awaits_is_dropped() {
    let drops = Drops::default();
    run(async {
        for waits in [false, true] {
            let result = drops.clone();
            let (server, end) = Tokio::spawn_task::<Server, _>(async |_| result);
            if waits {
                settle().await;
            }
            drop(end);
            settle().await;
            assert!(server.terminated());
        }
    });
    assert_eq!(drops.count(), 2);
}
