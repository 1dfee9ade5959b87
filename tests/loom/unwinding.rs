//! A task that unwinds is explored like any other, and no other task takes itself to be unwinding.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rendez::loom::{Checker, Gap, Loom};
use rendez::{Tasking, accept, select};

use crate::{OnDrop, Server, calls_on_drop, complaint, complaint_of, outcomes, search};

/// Drops `guard` while unwinding, and catches the panic.
fn unwind_past<T>(guard: T, fail: fn()) {
    _ = catch_unwind(AssertUnwindSafe(move || {
        let _guard = guard;
        fail();
    }));
}

/// Past the panic hook.
fn silently() {
    resume_unwind(Box::new(()));
}

/// Whether a conditional call gets through, which an aborted task's destructor makes just after a rendezvous.
pub fn race_in_a_destructor<K: Tasking>() -> bool {
    let served = Arc::new(Mutex::new(false));
    K::scope(|s| {
        let server = s.task::<Server>(|me| {
            accept!(me.other());
            select! { accept me.ping() or terminate }
        });
        let served = served.clone();
        let guard = OnDrop(move || {
            let result = server.other().and_then(|()| server.ping.try_call(()));
            *served.lock().unwrap() = result.is_ok();
        });
        s.spawn(move || (guard, K::delay(Duration::MAX)).1).abort();
    });
    *served.lock().unwrap()
}

#[test]
fn the_search_goes_on_while_a_task_unwinds() {
    let (seen, coverage) = search(bounded(), race_in_a_destructor::<Loom>);
    assert_eq!((seen, &*coverage.gaps), ([false, true].into(), &[Gap::Unwinding, Gap::Preemptions(2)][..]));
    assert!(coverage.to_string().contains("`std::thread::panicking` was true in the others too"));
}

#[test]
fn an_unwinding_that_no_task_can_see_leaves_no_gap() {
    assert_eq!(search(Checker::new(), aborts_a_sleeper::<Loom>).1.gaps, []);
}

/// Runs `victim` in a task that is aborted, beside another whose destructor is in a call as it unwinds.
pub fn beside_an_unwinding<K: Tasking>(victim: fn(&Server<K>)) {
    K::scope(|s| {
        let server = s.task::<Server>(|me| {
            loop {
                select! { accept me.ping() or terminate }
            }
        });
        let guard = calls_on_drop(&server.ping);
        let victim = s.spawn(move || victim(&server));
        victim.abort();
        unwind_past(guard, || panic!("main"));
    });
}

pub fn sleeps<K: Tasking>(_: &Server<K>) {
    sleep::<K>();
}

fn sleep<K: Tasking>() {
    K::delay(Duration::MAX);
    panic!("it woke from an endless delay");
}

fn bounded() -> Checker {
    Checker::new().preemption_bound(2)
}

#[test]
fn an_aborted_task_stops_while_another_unwinds() {
    bounded().search(|| beside_an_unwinding(sleeps::<Loom>));
}

#[test]
fn two_tasks_that_unwind_may_both_call() {
    let victim = |server: &Server<Loom>| {
        let _guard = OnDrop(|| {
            Loom::scope(|_| ());
            server.ping().unwrap();
        });
        sleeps(server);
    };
    bounded().search(move || beside_an_unwinding(victim));
}

#[test]
fn a_panic_that_a_scope_passes_on_is_known_to_unwind() {
    let victim = |server: &Server<Loom>| {
        let _guard = OnDrop(|| server.ping().unwrap());
        Loom::scope(|_| sleeps(server));
    };
    bounded().search(move || beside_an_unwinding(victim));
}

#[test]
fn a_victim_that_catches_a_panic_beside_an_unwinding_is_refused() {
    let victims: [fn(&Server<Loom>); 3] = [
        |_| {
            _ = catch_unwind(|| panic!("victim"));
            Loom::delay(Duration::ZERO);
        },
        |server| {
            _ = catch_unwind(|| Loom::delay(Duration::MAX));
            _ = server.ping();
        },
        |server| unwind_past(calls_on_drop(&server.ping), silently),
    ];
    for victim in victims {
        let complaint = complaint_of(|| bounded().search(move || beside_an_unwinding(victim)));
        let why = ": task is aborted, and catches or resumes a panic while another task unwinds";
        assert!(
            complaint.starts_with("rendez::loom: cannot explore") && complaint.contains(why),
            "{complaint}"
        );
        assert!(!std::thread::panicking());
    }
}

#[test]
fn deferring_abort_leaves_no_doubt() {
    let victim = |server: &Server<Loom>| {
        let guard = OnDrop(|| Loom::defer_abort(|| server.ping().unwrap()));
        unwind_past(guard, silently);
    };
    bounded().search(move || beside_an_unwinding(victim));
}

#[test]
fn a_victim_that_unwinds_alone_may_catch_and_resume_as_it_likes() {
    let program = || {
        let seen = Arc::new(Mutex::new(Vec::new()));
        Loom::scope(|s| {
            let (server, seen) = (s.task::<Server>(|me| accept!(me.ping())), seen.clone());
            s.spawn(move || {
                Loom::defer_abort(|| Loom::current_task().abort());
                let guard = OnDrop(|| server.ping().map(|()| seen.lock().unwrap().push("called")).unwrap());
                unwind_past(guard, silently);
                Loom::delay(Duration::ZERO);
                seen.lock().unwrap().push("ran on");
            });
        });
        seen.lock().unwrap_or_else(|it| it.into_inner()).clone()
    };
    assert_eq!(outcomes(Checker::new(), program), [vec!["called"]].into());
}

pub fn stuck_in_a_destructor<K: Tasking>() {
    K::scope(|s| {
        let _guard = calls_on_drop(&s.task::<Server>(|me| accept!(me.other())).ping);
        panic!("first");
    })
}

pub fn aborts_a_sleeper<K: Tasking>() {
    K::scope(|s| s.spawn(sleep::<K>).abort());
}

#[test]
fn a_check_works_after_one_that_left_a_task_in_mid_unwinding() {
    for _ in 0..2 {
        assert!(complaint(stuck_in_a_destructor::<Loom>).ends_with("left_a_task_in_mid_unwinding"));
        assert!(std::thread::panicking());
    }
    assert_eq!(search(Checker::new(), aborts_a_sleeper::<Loom>).1.gaps, []);
}

#[test]
fn either_of_two_panics_may_be_the_one_that_the_scope_passes_on() {
    let program =
        || complaint_of(|| Loom::scope(|s| [s.spawn(|| panic!("one")), s.spawn(|| panic!("other"))]));
    assert_eq!(outcomes(Checker::new(), program), ["one".into(), "other".into()].into());
}
