//! Requeue, with and without abort.

use rendez::{CallError, accept, delay, scope, select};

use crate::*;

#[test]
fn a_requeued_call_goes_on_with_new_arguments_and_its_requeuer_does_not_wait() {
    scope(|s| {
        let back = s.task::<Server>(|me| {
            accept!(me.go());
            counting(me);
        });
        let front = s.task::<Server>(move |me| {
            accept!(me.first(n) as call { call.requeue(&me.second, 10 * n) });
            accept!(me.second(n) as call { call.requeue(&back.first, 10 * n) });
            back.go().unwrap();
        });
        assert_eq!(front.first(1), Ok(101));
    });
}

#[test]
fn without_abort_a_requeued_call_outlasts_its_deadline() {
    scope(|s| {
        let server = s.task::<Server>(|me| {
            loop {
                select! { accept me.first(n) as call { call.requeue(&me.second, n) } or terminate }
                delay(5 * MOMENT);
                accept!(me.second(n) { n + 1 });
            }
        });
        assert_eq!(once_open(|| server.first.call_timeout(1, MOMENT)), 2);
        assert_eq!(once_open(|| server.first.try_call(2)), 3);
    });
}

#[test]
fn with_abort_a_requeued_call_keeps_its_deadline() {
    scope(|s| {
        let wall = s.task::<Server>(closed);
        let server = s.task::<Server>(move |me| {
            loop {
                select! { accept me.first(_) as call { call.requeue_with_abort(&wall.first, 99) } or terminate }
            }
        });
        for timeout in [MOMENT, Duration::ZERO] {
            until(|| server.first.call_timeout(1, timeout).unwrap_err() == CallError::Cancelled(99));
        }
    });
}

#[test]
fn a_requeue_to_a_completed_task_fails_only_the_caller() {
    let dead = scope(|s| s.task::<Server>(|_| ()));
    scope(|s| {
        let server = s.task::<Server>(|me| {
            accept!(me.first(n) as call { call.requeue(&dead.first, n + 1) });
            counting(me);
        });
        assert_eq!([server.first(1), server.first(1)], [Err(CallError::TaskingError(Some(2))), Ok(2)]);
    });
}

#[test]
fn only_a_requeue_with_abort_lets_an_abort_withdraw_the_call() {
    for with_abort in [false, true] {
        scope(|s| {
            let master = s.clone();
            s.task::<Server>(move |me| {
                let caller = master.spawn(expect(&me.first, 1, Ok(0)));
                accept!(me.first(n) as call {
                    if with_abort { call.requeue_with_abort(&me.second, n) } else { call.requeue(&me.second, n) }
                });
                caller.abort();
                assert_eq!(me.second.count(), usize::from(!with_abort));
            });
        });
    }
}
