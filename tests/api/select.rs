//! The forms of `select!`, and its builder.

use std::collections::BTreeSet;

use rendez::{CallError, ProgramError, Select, now, scope, select, task};

use crate::*;

/// Runs `body` in a task once a call with argument 1 is queued on `first`. Returns how that call ended.
fn with_a_call(body: impl FnOnce(Server<Owner>) + Send) -> Result<u32, CallError<u32>> {
    scope(|s| {
        let server = s.task::<Server>(|me| {
            until_queued(&me.first, 1);
            body(me);
        });
        server.first(1)
    })
}

fn alone(body: impl FnOnce(Server<Owner>) + Send) {
    scope(|s| drop(s.task::<Server>(body)));
}

#[test]
fn a_queued_call_beats_else_and_an_expired_delay() {
    assert_eq!(with_a_call(|me| select! { accept me.first(n) { n } else {} }), Ok(1));
    assert_eq!(with_a_call(|me| select! { accept me.first(n) { n } or delay Duration::ZERO }), Ok(1));
    assert_eq!(with_a_call(|me| select! { accept me.first(n) { n } or delay until now() - AGES }), Ok(1));
}

#[test]
fn a_false_guard_closes_its_alternative() {
    let result = with_a_call(|me| {
        let taken = select! { when false => accept me.first(n) { n } => { "accept" } else { "else" } };
        assert_eq!(taken, "else");
    });
    assert_eq!(result, Err(CallError::TaskingError(Some(1))));
}

#[test]
fn guards_run_once_in_order_and_operands_only_if_open() {
    let log = Log::default();
    let guard = |name, open| (log.add(name), open).1;
    let time = |name| (log.add(name), MOMENT).1;
    alone(|me| {
        select! {
            when guard("a", true) => accept me.go()
            or when guard("b", false) => delay time("closed") => { log.add("wrong") }
            or when guard("c", true) => delay time("open") => { log.add("expired") }
        }
    });
    assert_eq!(log.events(), ["a", "b", "c", "open", "expired"]);
}

#[test]
fn the_earliest_open_delay_is_taken_and_not_early() {
    alone(|me| {
        let began = now();
        let taken = select! {
            delay AGES => { 0 }
            or accept me.go() => { 1 }
            or when false => delay Duration::ZERO => { 2 }
            or delay MOMENT => { 3 }
        };
        assert_eq!((taken, now() - began >= MOMENT), (3, true));
        let date = now() + MOMENT;
        let taken = select! { accept me.go() => { 0 } or delay until date => { 1 } or delay until date + AGES => { 2 } };
        assert_eq!((taken, now() >= date), (1, true));
    });
}

#[test]
fn a_select_with_everything_closed_raises_program_error() {
    let message =
        panic_message(|| alone(|me| select! { when false => accept me.go() or when false => terminate }));
    assert_eq!(message, "Program_Error: every alternative of the select is closed");
}

#[test]
fn statements_after_the_body_run_once_the_caller_is_resumed() {
    scope(|s| {
        let server =
            s.task::<Server>(|me| select! { accept me.first(n) { n } => { until_queued(&me.go, 1) } });
        assert_eq!(server.first(1), Ok(1));
        assert_eq!(server.go(), Err(CallError::TaskingError(Some(()))));
    });
}

#[test]
fn arms_share_locals_and_can_leave_loops_and_functions() {
    fn sum(me: &Server<Owner>) -> Result<u32, std::num::TryFromIntError> {
        let mut total = 0;
        'outer: loop {
            select! {
                accept me.first(n) { total += n; total } => { continue 'outer }
                or accept me.second(n) { total += u32::from(u8::try_from(n)?); total }
                or accept me.go() => { break }
            }
            if total > 100 {
                return Ok(0);
            }
        }
        Ok(total)
    }
    scope(|s| {
        let server = s.task::<Server>(|me| assert_eq!([sum(&me).ok(), sum(&me).ok()], [Some(3), None]));
        assert_eq!((server.first(1), server.second(2), server.go()), (Ok(1), Ok(3), Ok(())));
        assert_eq!(server.second(256), Err(CallError::Raised));
    });
}

#[test]
fn neither_of_two_alternatives_for_one_entry_starves() {
    scope(|s| {
        let server = s.task::<Server>(|me| {
            loop {
                select! { accept me.first(_) { 1 } or accept me.first(_) { 2 } or terminate }
            }
        });
        let taken: BTreeSet<u32> = (0..40).map(|_| server.first(0).unwrap()).collect();
        assert_eq!(taken, [1, 2].into());
    });
}

#[test]
fn a_select_with_else_opens_nothing_to_a_conditional_call() {
    scope(|s| {
        let server = s.task::<Server>(|me| {
            loop {
                select! { accept me.first(n) { n } or accept me.go() => { break } else { std::thread::yield_now() } }
            }
        });
        let served = (0..1_000).filter(|&n| server.first.try_call(n).is_ok()).count();
        server.go().unwrap();
        assert_eq!(served, 0);
    });
}

task! {
    type Wide {
        entry door[24]() -> usize;
    }
}

#[test]
fn a_select_takes_as_many_alternatives_as_its_docs_say() {
    macro_rules! wide {
        ($me:ident $($n:literal)*) => { select! { accept $me.door[0]() { 0 } $(or accept $me.door[$n]() { $n })* } };
    }
    scope(|s| {
        let task = s.task::<Wide>(|me| wide!(me 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23));
        assert_eq!(task.door(23), Ok(23));
    });
}

#[test]
fn the_builder_serves_what_it_was_given_until_it_terminates() {
    let mut served = Vec::new();
    scope(|s| {
        let task = s.task::<Wide>(|me| {
            let mut select = Select::new();
            let end = select.terminate();
            let doors: Vec<_> = me.door.iter().step_by(2).map(|door| (select.accept(door), door)).collect();
            loop {
                let selected = select.wait().unwrap();
                let Some(&(position, door)) = doors.iter().find(|it| it.0 == selected.position()) else {
                    return assert_eq!(selected.position(), end);
                };
                served.push(position);
                selected.enter(door).1.reply(position);
            }
        });
        assert_eq!((task.door(4), task.door(0)), (Ok(3), Ok(1)));
        assert_eq!(task.door[1].call_timeout((), MOMENT), Err(CallError::Cancelled(())));
    });
    assert_eq!(served, [3, 1]);
}

#[test]
fn the_builder_has_delays_and_refuses_what_ada_does() {
    alone(|me| {
        let mut select = Select::new();
        assert_eq!(select.wait().err(), Some(ProgramError));
        select.accept(&me.go);
        select.delay(AGES);
        let soon = select.delay_until(now() + MOMENT);
        assert_eq!(select.wait().unwrap().position(), soon);
        select.terminate();
        assert!(panic_message(|| select.wait()).contains("both a delay and a terminate"));
    });
}

#[test]
fn a_selected_call_that_is_not_entered_is_not_left_blocked() {
    let selected = |me: &Server<Owner>| {
        let mut select = Select::new();
        select.accept(&me.first);
        select.wait().unwrap()
    };
    assert_eq!(with_a_call(|me| drop(selected(&me))), Err(CallError::Raised));
    let wrong_entry = |me: Server<Owner>| {
        assert_eq!(panic_message(|| selected(&me).enter(&me.second)), "the select did not take this entry");
    };
    assert_eq!(with_a_call(wrong_entry), Err(CallError::Raised));
}

#[test]
fn a_closed_alternative_of_any_kind_is_never_taken() {
    let selects: [fn(&Server<Owner>); 3] = [
        |me| select! { accept me.first(n) { n } or when false => delay Duration::ZERO => { panic!("delay") } },
        |me| select! { accept me.first(n) { n } or when false => delay until now() => { panic!("delay until") } },
        |me| select! { accept me.first(n) { n } or when false => terminate => { panic!("terminate") } },
    ];
    for select in selects {
        scope(|s| {
            let server = s.task::<Server>(|me| select(&me));
            // A conditional call is served only by a select that blocks.
            assert_eq!(once_open(|| server.first.try_call(1)), 1);
        });
    }
}

#[test]
fn the_first_select_of_a_task_may_take_either_entry() {
    let first_choice = || {
        scope(|s| {
            s.task::<Server>(|me| select! { accept me.first(_) { 1 } or accept me.first(_) { 2 } })
                .first(0)
                .unwrap()
        })
    };
    // All alike once in 2^63 runs.
    assert_eq!((0..64).map(|_| first_choice()).collect::<BTreeSet<u32>>(), [1, 2].into());
}

#[test]
fn a_select_of_a_delay_alone_needs_no_task() {
    let mut select: Select = Select::default();
    assert_eq!([select.delay(AGES), select.delay(MOMENT)], [0, 1]);
    assert_eq!(select.wait().unwrap().position(), 1);
}
