//! Withdrawing a call, and dropping each kind of future.

use std::pin::pin;

use crate::*;

task! { type Keeper { entry keep(argument: Drops) -> Drops; entry go(); } }

#[test]
fn a_withdrawn_call_tells_what_became_of_it() {
    in_scope(async |s| {
        let (wall, slow) = (s.task::<Server>(closed), s.task::<Server>(slow));
        assert_eq!(slow.first(1).withdraw().await, Err(CallError::Cancelled(1)));
        for (server, expected) in [(&wall, Err(CallError::Cancelled(2))), (&slow, Ok(3))] {
            let mut call = server.first(2);
            tokio::select! {
                _ = &mut call => panic!("it cannot have ended"),
                () = sleep(SECOND) => assert_eq!(call.withdraw().await, expected),
            }
        }
        let over = slow.first.start(4);
        sleep(100 * SECOND).await;
        assert_eq!(over.withdraw().await, Ok(5));
    });
}

#[test]
fn a_withdrawal_takes_effect_before_it_is_awaited() {
    let (server, me, _life) = puppet();
    let call = server.first.start(1);
    assert_eq!(me.first.count(), 1);
    let mut call = call.withdraw();
    assert_eq!(me.first.count(), 0);
    assert_eq!(poll(&mut call), Poll::Ready(Err(CallError::Cancelled(1))));
}

#[test]
fn a_dropped_call_is_cancelled_if_queued_and_otherwise_carried_out() {
    let (arguments, results) = (Drops::default(), Drops::default());
    let counts = || (arguments.count(), results.count());
    in_scope(async |s| {
        let result = results.clone();
        let keeper = s.task::<Keeper>(async |me| {
            accept!(me.go());
            assert_eq!(me.keep.count(), 0);
            accept!(me.keep(_argument) {
                sleep(60 * SECOND).await;
                result
            });
        });
        assert!(tokio::time::timeout(SECOND, keeper.keep(arguments.clone())).await.is_err());
        assert_eq!(counts(), (1, 0));
        keeper.go().await.unwrap();
        assert!(
            tokio::time::timeout(SECOND, keeper.keep.call_timeout(arguments.clone(), 9 * SECOND))
                .await
                .is_err()
        );
        assert_eq!(counts(), (1, 0));
    });
    assert_eq!(counts(), (2, 1));
}

#[test]
fn the_arguments_of_a_dropped_call_may_use_its_task_when_they_are_dropped() {
    task! { type Relay { entry pass(me: Relay<Async<Tokio>>); entry never(me: Relay<Async<Tokio>>); } }
    run(async {
        let (relay, end) = Tokio::spawn_task::<Relay, _>(async |me| {
            accept!(me.pass(handle) as call { call.requeue(&me.never, handle) });
            sleep(SECOND).await;
        });
        let call = relay.pass.start(relay.clone());
        settle().await;
        drop(call);
        drop(relay);
        end.await.unwrap();
    });
}

#[test]
fn a_dropped_accept_closes_its_entry() {
    let (server, me, _life) = puppet();
    assert!(poll(&mut pin!(me.first.enter())).is_pending());
    assert_eq!(poll(&mut server.first.try_call(1)), Poll::Ready(Err(CallError::Cancelled(1))));
}

#[test]
fn a_dropped_accept_puts_the_call_that_it_had_selected_back_at_the_head() {
    let (server, me, _life) = puppet();
    let mut waiting = Box::pin(me.first.enter());
    assert!(poll(&mut waiting).is_pending());
    let calls = [1, 2].map(|n| server.first.start(n));
    assert_eq!(me.first.count(), 1);
    drop(waiting);
    assert_eq!(me.first.count(), 2);
    run(async {
        for turn in 0..2 {
            accept!(me.first(n) { 10 * n + turn });
        }
        let [oldest, newest] = calls;
        assert_eq!([oldest.await, newest.await], [Ok(10), Ok(21)]);
    });
}

#[test]
fn a_selected_call_that_cannot_wait_is_cancelled_when_the_accept_is_dropped() {
    let (server, me, _life) = puppet();
    for withdraws in [false, true] {
        let mut waiting = Box::pin(me.first.enter());
        assert!(poll(&mut waiting).is_pending());
        let mut call = if withdraws { server.first.start(1).withdraw() } else { server.first.try_call(1) };
        assert!(poll(&mut call).is_pending());
        drop(waiting);
        assert_eq!(poll(&mut call), Poll::Ready(Err(CallError::Cancelled(1))));
    }
}

#[test]
fn a_selected_call_gets_tasking_error_when_its_acceptor_is_aborted_before_it_runs() {
    in_scope(async |s| {
        let server = s.task::<Server>(counting);
        settle().await;
        let call = server.first.start(1);
        server.abort();
        assert_eq!(call.await, Err(CallError::TaskingError(Some(1))));
    });
}

#[test]
fn a_select_that_outlives_its_task_strands_nobody() {
    let (server, me, life) = puppet();
    let mut waiting = Box::pin(me.first.enter());
    assert!(poll(&mut waiting).is_pending());
    let mut call = server.first.start(1);
    drop(life);
    assert_eq!(poll(&mut call), Poll::Ready(Err(CallError::TaskingError(Some(1)))));
    assert!(panic_message(|| poll(&mut waiting)).contains("after its task had terminated"));
}

#[test]
fn a_dropped_accept_body_gives_its_caller_an_error() {
    in_scope(async |s| {
        let server = s.task::<Server>(async |me| {
            let body = me.first.accept(async |_| std::future::pending().await);
            assert!(tokio::time::timeout(SECOND, body).await.is_err());
            counting(me).await;
        });
        assert_eq!((server.first(1).await, server.first(2).await), (Err(CallError::Raised), Ok(3)));
    });
}

#[test]
fn a_terminate_alternative_is_not_lost_with_a_dropped_select() {
    for offers_again in [true, false] {
        let (server, mut end, life) = Builder::<Async<Tokio>>::new().future::<Server, _>(async move |me| {
            let mut first = Box::pin(async {
                select! { accept me.go() or terminate }
            });
            assert!(poll(&mut first).is_pending());
            tokio::task::yield_now().await;
            drop(first);
            select! { accept me.go() => { "called" } or when offers_again => terminate => { "ended" } }
        });
        let mut life = Box::pin(life);
        assert!(poll(&mut life).is_pending());
        drop(server);
        run(life);
        let Poll::Ready(ending) = poll(&mut end) else { panic!("the task goes on") };
        assert_eq!(ending.map_err(|error| error.to_string()).ok(), offers_again.then_some("ended"));
    }
}

#[test]
fn a_future_wakes_whoever_polled_it_last() {
    run(async {
        let (server, _end) = Tokio::spawn_task::<Server, _>(async |me| {
            let mut waiting = pin!(me.first.enter());
            assert!(poll(&mut waiting).is_pending());
            let (n, call) = waiting.await;
            call.reply(n + 1);
        });
        settle().await;
        let mut call = server.first(1);
        assert!(poll(&mut call).is_pending());
        assert_eq!(call.await, Ok(2));
    });
}
