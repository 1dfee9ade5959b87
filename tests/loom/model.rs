//! `rendez::loom::model`, as users meet it: it finds their faults, and says what they are.

use std::panic::{UnwindSafe, catch_unwind};
use std::time::Duration;

use rendez::kernel::{Deadlock, kit};
use rendez::loom::{Checker, Loom, detect_deadlock, model};
use rendez::{Tasking, accept, select, task};

use crate::outcomes;

task! {
    type Server {
        entry ask() -> u32;
    }
}

fn complaint(program: fn()) -> String {
    complaint_of(|| model(program))
}

fn complaint_of(check: impl FnOnce() + UnwindSafe) -> String {
    let payload = catch_unwind(check).expect_err("the check passed");
    payload
        .downcast_ref::<&str>()
        .map_or_else(|| payload.downcast_ref::<String>().unwrap().clone(), |it| (*it).into())
}

/// The accept waits for ever if the call has expired.
fn timed_call_of_a_plain_accept() {
    Loom::scope(|s| {
        let server = s.task::<Server>(|me| accept!(me.ask() { 1 }));
        let _ = server.ask.call_timeout((), Duration::from_secs(3_600));
    });
}

#[test]
fn a_deadlock_that_needs_a_timeout_fails_the_check() {
    assert!(complaint(timed_call_of_a_plain_accept).contains("deadlock"));
}

#[test]
fn a_deadlock_can_be_an_outcome() {
    let seen = outcomes(Checker::new(), || detect_deadlock(timed_call_of_a_plain_accept));
    assert_eq!(seen, [Ok(()), Err(Deadlock)].into());
}

#[test]
fn the_panic_of_a_task_fails_the_check() {
    let program = || {
        Loom::scope(|s| {
            let server =
                s.task::<Server>(|me| select! { accept me.ask() { 1 } else { panic!("nobody asked") } });
            let _ = server.ask();
        });
    };
    assert_eq!(complaint(program), "nobody asked");
}

#[test]
fn a_panic_is_not_lost_to_the_deadlock_that_it_leads_to() {
    fn program() {
        Loom::scope(|s| {
            let server = s.task::<Server>(|me| accept!(me.ask() { 1 }));
            s.spawn(move || panic!("it never asks {}", usize::from(server.callable())));
        });
    }
    assert_eq!(complaint(|| _ = detect_deadlock(program)), "it never asks 1");
}

#[test]
fn a_task_that_never_ends_fails_the_check() {
    let program = || {
        Loom::scope(|s| {
            s.task::<Server>(|me| while me.ask.count() == 0 {});
        });
    };
    assert!(complaint(program).contains("maximum number of branches"));
}

#[cfg(feature = "shuttle")]
#[test]
fn a_deadlock_fails_a_check_under_shuttle_too() {
    let program =
        || rendez::shuttle::Shuttle::scope(|s| drop(s.task::<Server>(|me| accept!(me.ask() { 1 }))));
    assert!(complaint_of(|| rendez::shuttle::model(program)).contains("deadlock"));
}

fn either_alternative() -> u32 {
    Loom::scope(|s| {
        s.task::<Server>(|me| select! { accept me.ask() { 1 } or accept me.ask() { 2 } }).ask().unwrap()
    })
}

#[test]
fn every_choice_of_a_select_is_tried() {
    assert_eq!(outcomes(Checker::new(), either_alternative), [1, 2].into());
}

#[test]
fn a_preemption_bound_leaves_schedules_out() {
    let count = |checker: Checker| checker.check(|| assert!(either_alternative() > 0));
    assert!(count(Checker::new().preemption_bound(0)) < count(Checker::new()));
}

#[test]
fn the_loom_kernel_passes_the_kit() {
    kit::checks::<Loom>().for_each(|check| model(move || check.run()));
}

#[cfg(feature = "shuttle")]
#[test]
fn the_shuttle_kernel_passes_the_kit() {
    kit::checks::<rendez::shuttle::Shuttle>().for_each(|check| rendez::shuttle::model(move || check.run()));
}
