//! Activation, masters, the terminate alternative, `'Callable` and `'Terminated`.

use rendez::{CallError, Std, Tasking, accept, current_task, delay, scope, select};

use crate::*;

#[test]
fn a_task_can_be_called_before_it_is_activated() {
    scope(|s| {
        let created = s.create::<Server>();
        assert_eq!((created.callable(), created.terminated()), (true, false));
        assert_eq!(created.first.call_timeout(1, MOMENT), Err(CallError::Cancelled(1)));
        s.spawn(expect(&created.first, 1, Ok(2)));
        created.activate(counting);
    });
}

#[test]
fn a_task_that_is_never_activated_terminates_and_fails_its_callers() {
    scope(|s| {
        let created = s.create::<Server>();
        let server = Server::clone(&created);
        s.spawn(expect(&server.first, 1, Err(CallError::TaskingError(Some(1)))));
        drop(created);
        assert_eq!((server.callable(), server.terminated()), (false, true));
    });
}

#[test]
fn even_a_forgotten_task_does_not_hold_up_its_master() {
    let server = scope(|s| Server::clone(&std::mem::ManuallyDrop::new(s.create::<Server>())));
    assert!(server.terminated());
}

#[test]
fn a_task_terminates_once_what_it_owns_is_dropped() {
    let log = Log::default();
    scope(|s| {
        let server = s.task::<Server>(|me| {
            let _last = OnDrop(|| {
                assert_eq!((me.callable(), me.terminated()), (false, false));
                log.add("finalized");
            });
            assert_eq!(current_task(), *me);
            select! { accept me.go() or terminate }
        });
        assert_ne!(current_task(), *server);
        assert_eq!((server.callable(), server.terminated()), (true, false));
    });
    assert_eq!(log.events(), ["finalized"]);
}

#[test]
fn terminate_waits_for_every_task_that_could_still_call() {
    let log = Log::default();
    let servers = scope(|s| {
        let servers = [(); 2].map(|()| s.task::<Server>(counting));
        let (late, log) = (servers[1].clone(), &log);
        s.spawn(move || {
            delay(5 * MOMENT);
            assert_eq!(late.first(1), Ok(2));
            log.add("served");
        });
        servers
    });
    assert!(servers.iter().all(|server| server.terminated()));
    assert_eq!(log.events(), ["served"]);
}

#[test]
fn an_inner_scope_ends_only_its_own_tasks() {
    scope(|s| {
        let outer = s.task::<Server>(counting);
        let inner = scope(|s| s.task::<Server>(counting));
        assert_eq!((inner.terminated(), outer.first(1)), (true, Ok(2)));
    });
}

#[test]
fn a_task_and_its_dependents_take_terminate_together() {
    let log = Log::default();
    scope(|s| {
        s.task::<Server>(|me| {
            scope(|s| {
                s.task::<Server>(|me| select! { accept me.go() or terminate => { log.add("child") } });
                closed(me);
            });
            log.add("parent");
        });
    });
    assert_eq!(log.events(), ["child", "parent"]);
}

#[test]
fn a_task_that_goes_on_after_terminate_stops_at_its_next_accept() {
    let log = Log::default();
    scope(|s| {
        s.task::<Server>(|me| {
            select! { accept me.go() or terminate => { log.add("released") } }
            accept!(me.go());
            log.add("wrong");
        });
    });
    assert_eq!(log.events(), ["released"]);
}

#[test]
fn a_task_started_through_a_clone_of_the_scope_outlives_its_creator() {
    let made = Mutex::new(None);
    scope(|s| {
        let (master, made) = (s.clone(), &made);
        let creator = s.spawn(move || *made.lock().unwrap() = Some(master.task::<Server>(counting)));
        until(|| creator.terminated());
        assert_eq!(made.lock().unwrap().as_ref().unwrap().first(1), Ok(2));
    });
    assert!(made.into_inner().unwrap().unwrap().terminated());
}

#[test]
fn a_scope_that_has_ended_starts_no_task() {
    let ended = Std::scope(Clone::clone);
    assert_eq!(panic_message(|| ended.spawn(|| ())), "Program_Error: the task's scope has ended");
}
