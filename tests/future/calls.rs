//! The three kinds of call, and requeue.

use rendez::Queuing;

use crate::*;

#[test]
fn a_caller_waits_for_a_body_that_awaits() {
    in_scope(async |s| {
        let (server, began) = (s.task::<Server>(slow), Instant::now());
        assert_eq!((server.first(1).await, began.elapsed()), (Ok(2), 60 * SECOND));
    });
}

#[test]
fn a_conditional_call_needs_a_blocked_task() {
    in_scope(async |s| {
        let server = s.task::<Server>(counting);
        assert_eq!(server.first.try_call(1).await, Err(CallError::Cancelled(1)));
        settle().await;
        assert_eq!(server.second.try_call(2).await, Err(CallError::Cancelled(2)));
        assert_eq!(server.first.try_call(3).await, Ok(4));
        assert_eq!(server.first.call_timeout(5, Duration::ZERO).await, Ok(6));
    });
}

#[test]
fn a_loop_of_refused_calls_lets_the_task_run() {
    in_scope(async |s| {
        let server = s.task::<Server>(counting);
        while server.first.try_call(1).await.is_err() {}
        let server = s.task::<Server>(counting);
        while server.first.call_timeout(1, Duration::ZERO).await.is_err() {}
    });
}

#[test]
fn a_timed_call_expires_on_the_paused_clock() {
    in_scope(async |s| {
        let (server, began) = (s.task::<Server>(closed), Instant::now());
        assert_eq!(server.first.call_timeout(1, 3_600 * SECOND).await, Err(CallError::Cancelled(1)));
        assert_eq!(began.elapsed(), 3_600 * SECOND);
        assert_eq!(
            server.first.call_until(2, (began + 4_000 * SECOND).into()).await,
            Err(CallError::Cancelled(2))
        );
        assert_eq!(began.elapsed(), 4_000 * SECOND);
        assert_eq!(server.first.call_until(3, Tokio::now() - SECOND).await, Err(CallError::Cancelled(3)));
        Tokio::delay(SECOND).await;
        Tokio::delay_until(Tokio::now() + SECOND).await;
        assert_eq!(began.elapsed(), 4_002 * SECOND);
    });
}

#[test]
fn a_timeout_beyond_the_clock_is_never_reached() {
    for timeout in [Duration::MAX, Duration::from_secs(u64::MAX / 2), Duration::from_secs(1 << 40)] {
        in_scope(async |s| {
            let server = s.task::<Server>(closed);
            let open = async { (sleep(86_400 * SECOND).await, server.go().await).1 };
            assert_eq!(tokio::join!(server.first.call_timeout(1, timeout), open), (Ok(2), Ok(())));
        });
    }
}

#[test]
fn a_timed_call_outlasts_its_timeout_once_the_body_has_begun() {
    in_scope(async |s| assert_eq!(s.task::<Server>(slow).first.call_timeout(1, SECOND).await, Ok(2)));
}

#[test]
fn a_requeue_with_abort_keeps_the_deadline_and_a_plain_one_does_not() {
    for (with_abort, expected) in [(true, Err(CallError::Cancelled(11))), (false, Ok(11))] {
        in_scope(async |s| {
            let server = s.task::<Server>(async move |me| {
                accept!(me.first(n) as call {
                    sleep(2 * SECOND).await;
                    if with_abort { call.requeue_with_abort(&me.second, n + 10) } else { call.requeue(&me.second, n + 10) }
                });
                select! { accept me.second(n) { n } or terminate }
            });
            assert_eq!(server.first.call_timeout(1, SECOND).await, expected);
        });
    }
}

#[test]
fn calls_of_a_task_that_has_completed_get_tasking_error() {
    in_scope(async |s| {
        let server = s.task::<Server>(async |_| sleep(SECOND).await);
        assert_eq!(server.first(1).await, Err(CallError::TaskingError(Some(1))));
        assert_eq!(server.first(2).await, Err(CallError::TaskingError(Some(2))));
    });
}

#[test]
fn started_calls_are_served_in_order() {
    in_scope(async |s| {
        let server = s.task::<Server>(async |me| {
            assert_eq!(me.first.count(), 3);
            for turn in 0..3 {
                me.first.accept(async |n| 10 * n + turn).await;
            }
        });
        let [a, b, c] = [1, 2, 3].map(|n| server.first.start(n));
        assert_eq!([c.await, b.await, a.await], [Ok(32), Ok(21), Ok(10)]);
    });
}

#[test]
fn a_call_has_the_priority_of_its_task() {
    in_scope(async |s| {
        let server = s.with_queuing(Queuing::Priority).task::<Server>(async |me| {
            settle().await;
            for expected in [90, 48, 7] {
                let (_, call) = me.first.enter().await;
                assert_eq!(call.priority(), expected);
                call.reply(0);
            }
        });
        let call = |server: Server<Async<Tokio>>| async move { assert_eq!(server.first(0).await, Ok(0)) };
        s.with_priority(7).spawn(call(server.clone()));
        s.spawn(call(server.clone())).set_priority(90);
        call(server).await;
    });
}

#[test]
fn a_large_message_goes_every_way() {
    type Block = [u8; 2_000];
    task! { type Store { entry put(block: Block) -> u8; entry later(block: Block) -> u8; } }
    in_scope(async |s| {
        let store = s.task::<Store>(async |me| {
            accept!(me.put(block) as call {
                assert_eq!(call.priority(), 48);
                call.requeue(&me.later, block)
            });
            accept!(me.later(block) { block[1_999] });
            drop(me.put.enter().await);
            sleep(SECOND).await;
            assert_eq!(me.put.count(), 0);
        });
        assert_eq!(store.put([1; 2_000]).await, Ok(1));
        assert_eq!(store.put([2; 2_000]).await, Err(CallError::Raised));
        assert_eq!(store.put.start([3; 2_000]).withdraw().await, Err(CallError::Cancelled([3; 2_000])));
        drop(store.put.start([4; 2_000]));
    });
}
