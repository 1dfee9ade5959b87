//! Abort. A victim unwinds without a panic, so none of these scopes panics.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::channel;

use rendez::{CallError, Ended, Rendezvous, accept, current_task, defer_abort, delay, now, scope, select};

use crate::*;

/// Every wait that a task can be in, or come to.
const WAITS: [fn(&Server<Owner>); 5] = [
    |me| accept!(me.go()),
    |me| me.go.accept(|()| ()),
    |me| select! { accept me.go() or delay AGES },
    |me| me.go.call(()).unwrap(),
    |_| delay(AGES),
];

#[test]
fn a_victim_leaves_any_wait_and_its_callers_get_tasking_error() {
    for wait in WAITS {
        let log = Log::default();
        scope(|s| {
            let victim = s.task::<Server>(|me| {
                let _last = OnDrop(|| log.add("finalized"));
                until_queued(&me.first, 1);
                log.add("waits");
                wait(&me);
                log.add("wrong");
            });
            s.spawn(expect(&victim.first, 1, Err(CallError::TaskingError(Some(1)))));
            until(|| log.events() == ["waits"]);
            delay(MOMENT);
            victim.abort();
            assert!(!victim.callable());
        });
        assert_eq!(log.events(), ["waits", "finalized"]);
    }
}

#[test]
fn a_running_victim_stops_at_its_next_tasking_operation() {
    let others: [fn(&Server<Owner>); 2] =
        [|_| drop(scope(|s| s.spawn(|| panic!("started")))), |me| me.abort()];
    for operation in WAITS.into_iter().chain(others) {
        let log = Log::default();
        scope(|s| {
            let victim = s.task::<Server>(|me| {
                until(|| !me.callable());
                log.add("ran on");
                operation(&me);
                log.add("wrong");
            });
            victim.abort();
        });
        assert_eq!(log.events(), ["ran on"]);
    }
}

#[test]
fn an_aborted_caller_is_out_of_the_queue_when_abort_returns() {
    scope(|s| {
        let master = s.clone();
        s.task::<Server>(move |me| {
            let caller = master.spawn(expect(&me.first, 1, Ok(0)));
            until_queued(&me.first, 1);
            caller.abort();
            assert_eq!(me.first.count(), 0);
        });
    });
}

#[test]
fn a_caller_aborted_in_a_rendezvous_sees_it_out() {
    scope(|s| {
        let master = s.clone();
        s.task::<Server>(move |me| {
            let caller = master.spawn(expect(&me.first, 1, Ok(0)));
            accept!(me.first(n) {
                caller.abort();
                delay(MOMENT);
                assert!(!caller.terminated());
                n
            });
            until(|| caller.terminated());
        });
    });
}

#[test]
fn an_acceptor_aborted_in_a_rendezvous_fails_its_caller() {
    let waits: [fn(); 2] = [|| current_task().abort(), || until(|| !current_task().callable())];
    for wait in waits {
        let entered = AtomicBool::new(false);
        scope(|s| {
            let victim =
                s.task::<Server>(|me| accept!(me.first(n) { entered.store(true, SeqCst); wait(); n }));
            s.spawn(expect(&victim.first, 1, Err(CallError::TaskingError(None))));
            until(|| entered.load(SeqCst));
            victim.abort();
        });
    }
}

#[test]
fn abort_takes_the_dependents_too() {
    let (sender, receiver) = channel();
    scope(|s| {
        let parent = s.spawn(move || scope(|s| sender.send(s.spawn(|| delay(AGES))).unwrap()));
        let child = receiver.recv().unwrap();
        parent.abort();
        assert!(!child.callable());
    });
}

#[test]
fn a_task_aborted_before_its_activation_never_runs() {
    scope(|s| {
        let created = s.create::<Server>();
        created.abort();
        assert!(created.activate(|_| panic!("it ran")).terminated());
    });
}

#[test]
fn the_destructors_of_a_victim_may_call() {
    let mut result = None;
    scope(|s| {
        let (server, result) = (s.task::<Server>(counting), &mut result);
        s.spawn(move || {
            let _last = OnDrop(|| *result = Some(server.first(1)));
            current_task().abort();
        });
    });
    assert_eq!(result, Some(Ok(2)));
}

#[test]
fn the_panic_of_a_dependent_is_not_lost_to_an_abort() {
    let aborted = || {
        scope(|s| {
            let child = s.spawn(|| panic!("child"));
            until(|| child.terminated());
            current_task().abort();
        });
    };
    assert_eq!(panic_message(|| scope(|s| s.spawn(aborted))), "child");
}

#[test]
fn an_acceptor_aborted_in_a_rendezvous_stops_at_its_end() {
    type End = fn(&Server<Owner>, Rendezvous<u32, u32>) -> Ended;
    let ends: [End; 2] = [|_, call| call.reply(0), |me, call| call.requeue(&me.second, 0)];
    for end in ends {
        let log = Log::default();
        scope(|s| {
            let victim = s.task::<Server>(|me| {
                let (_, call) = me.first.enter();
                defer_abort(|| me.abort());
                end(&me, call);
                log.add("wrong");
            });
            assert!(matches!(victim.first(1), Err(CallError::TaskingError(_))));
        });
        assert_eq!(log.events(), [""; 0]);
    }
}

#[test]
fn a_destructor_that_defers_abort_runs_to_its_end() {
    let log = Log::default();
    scope(|s| {
        let (server, log) = (s.task::<Server>(counting), &log);
        let worker = s.spawn(move || {
            let lease = OnDrop(|| {
                assert_eq!(defer_abort(|| server.first(1)), Ok(2));
                log.add("given back");
            });
            log.add("leased");
            until(|| !current_task().callable());
            drop(lease);
            delay(Duration::ZERO);
            log.add("wrong");
        });
        until(|| log.events() == ["leased"]);
        worker.abort();
    });
    assert_eq!(log.events(), ["leased", "given back"]);
}

#[test]
fn deferred_calls_delays_and_scopes_run_their_course() {
    let log = Log::default();
    scope(|s| {
        let (master, log) = (s.clone(), &log);
        s.task::<Server>(move |me| {
            let entry = me.first.clone();
            let victim = master.spawn(move || {
                defer_abort(|| {
                    defer_abort(|| ());
                    assert_eq!(entry.call(1), Ok(1));
                    let began = now();
                    delay(MOMENT);
                    assert!(now() - began >= MOMENT);
                    scope(|s| drop(s.spawn(|| log.add("started"))));
                });
                log.add("ran on");
                delay(AGES);
            });
            until_queued(&me.first, 1);
            victim.abort();
            assert_eq!((victim.callable(), me.first.count()), (false, 1));
            accept!(me.first(n) { n });
        });
    });
    assert_eq!(log.events(), ["started", "ran on"]);
}

#[test]
fn a_panic_ends_the_deferral() {
    scope(|s| {
        s.spawn(|| {
            assert_eq!(panic_message(|| defer_abort(|| panic!("inside"))), "inside");
            current_task().abort();
            panic!("it ran on");
        });
    });
}

#[test]
fn an_abort_leaves_alone_the_call_of_a_task_that_is_unwinding() {
    let mut result = None;
    let message = panic_message(|| {
        scope(|s| {
            let (master, result) = (s.clone(), &mut result);
            s.task::<Server>(move |me| {
                let entry = me.first.clone();
                let victim = master.spawn(move || {
                    let _last = OnDrop(|| *result = Some(entry.call(1)));
                    panic!("victim");
                });
                until_queued(&me.first, 1);
                victim.abort();
                select! { accept me.first(n) { n } else {} }
            });
        });
    });
    assert_eq!((&*message, result), ("victim", Some(Ok(1))));
}

#[test]
fn a_delay_does_not_hold_up_a_victim_that_unwinds() {
    let victim = scope(|s| {
        s.spawn(|| {
            let _last = OnDrop(|| delay(AGES));
            current_task().abort();
        })
    });
    assert!(victim.terminated());
}
