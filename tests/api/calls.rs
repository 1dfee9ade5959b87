//! The three kinds of call, and the accept statement.

use std::sync::Arc;
use std::thread;

use rendez::{CallError, accept, delay, now, scope, task};

use crate::*;

task! {
    type Shapes<T> {
        entry none();
        entry several(a: u8, b: T, c: (u8, u8),) -> (T, u8);
        entry keep(item: T);
        entry family[3](n: usize) -> usize;
    }

    type Empty {}
}

#[test]
fn entries_carry_their_arguments_and_results() {
    scope(|s| {
        s.task::<Empty>(|_| ());
        let task = s.task::<Shapes<String>>(|me| {
            me.none.accept(|()| ());
            me.several.accept(|(a, b, (c, d))| (b + "!", a + c + d));
            accept!(me.several(a, mut b, (c, _)) { b.push('?'); (b, a * c) });
        });
        assert_eq!(task.none(), Ok(()));
        assert_eq!(task.several(1, "a".into(), (2, 3)), Ok(("a!".into(), 6)));
        assert_eq!(task.several.call((2, "b".into(), (4, 0))), Ok(("b?".into(), 8)));
    });
}

#[test]
fn the_caller_waits_for_the_body_and_tasks_borrow_from_outside_the_scope() {
    let (log, mut seen) = (Log::default(), 0);
    scope(|s| {
        let server = s.task::<Server>(|me| {
            accept!(me.first(n) {
                delay(MOMENT);
                log.add("body");
                seen = n;
                0
            });
        });
        server.first(7).unwrap();
        log.add("returned");
    });
    assert_eq!((log.events(), seen), (vec!["body", "returned"], 7));
}

#[test]
fn any_thread_may_call_and_gets_its_own_result() {
    scope(|s| {
        let server = &s.task::<Server>(counting);
        thread::scope(|threads| {
            for caller in 0..4 {
                threads.spawn(move || {
                    (caller * 20..).take(20).for_each(|n| assert_eq!(server.first(n), Ok(n + 1)))
                });
            }
        });
    });
}

#[test]
fn a_queue_is_served_oldest_first_and_count_leaves_out_the_call_being_served() {
    scope(|s| {
        let scope = s.clone();
        s.task::<Server>(move |me| {
            for n in 1..=3 {
                scope.spawn(expect(&me.first, n, Ok(n)));
                until_queued(&me.first, n as usize);
            }
            let served = [1, 2, 3].map(|_| {
                let (n, call) = me.first.enter();
                let left = me.first.count();
                call.reply(n);
                (n, left)
            });
            assert_eq!(served, [(1, 2), (2, 1), (3, 0)]);
        });
    });
}

#[test]
fn calls_that_cannot_wait_are_served_by_a_blocked_acceptor() {
    scope(|s| {
        let server = s.task::<Server>(counting);
        assert_eq!(once_open(|| server.first.try_call(1)), 2);
        assert_eq!(once_open(|| server.first.call_timeout(2, Duration::ZERO)), 3);
        assert_eq!(once_open(|| server.first.call_until(3, now() - AGES)), 4);
    });
}

#[test]
fn a_call_that_is_not_served_hands_back_its_very_arguments() {
    scope(|s| {
        let task = s.task::<Shapes<Box<u8>>>(|me| accept!(me.none()));
        let item = Box::new(1);
        let address = &raw const *item;
        let Err(CallError::Cancelled(item)) = task.keep.try_call(item) else { panic!() };
        let Err(CallError::Cancelled(item)) = task.keep.call_timeout(item, MOMENT) else { panic!() };
        let Err(CallError::Cancelled(item)) = task.keep.call_until(item, now() + MOMENT) else { panic!() };
        task.none().unwrap();
        let item = task.keep(item).unwrap_err().into_arguments().unwrap();
        assert_eq!(&raw const *item, address);
    });
}

#[test]
fn a_call_that_timed_out_has_left_the_queue() {
    scope(|s| {
        let server = s.task::<Server>(|me| accept!(me.second(_) { me.first.count() as u32 }));
        assert_eq!(server.first.call_timeout(1, MOMENT), Err(CallError::Cancelled(1)));
        assert_eq!(server.second(0), Ok(0));
    });
}

#[test]
fn a_deadline_that_passes_inside_the_body_changes_nothing() {
    scope(|s| {
        let server = s.task::<Server>(|me| accept!(me.first(n) { delay(5 * MOMENT); n + 1 }));
        assert_eq!(once_open(|| server.first.call_timeout(1, MOMENT)), 2);
    });
}

#[test]
fn arguments_are_dropped_before_the_caller_is_resumed() {
    let item = Arc::new(());
    let slow = || {
        let held = item.clone();
        Box::new(OnDrop(move || delay(Arc::strong_count(&held) as u32 * MOMENT))) as Box<dyn Send>
    };
    scope(|s| {
        let task = s.task::<Shapes<Box<dyn Send>>>(|me| {
            accept!(me.keep(_));
            accept!(me.keep(_named));
            me.keep.accept(|_| ());
        });
        for _ in 0..3 {
            task.keep(slow()).unwrap();
            assert_eq!(Arc::strong_count(&item), 1);
        }
    });
}

#[test]
fn each_member_of_a_family_has_its_own_queue() {
    scope(|s| {
        let task = s.task::<Shapes<()>>(|me| {
            until_queued(&me.family[2], 1);
            assert_eq!(me.family.each_ref().map(|member| member.count()), [0, 0, 1]);
            accept!(me.family[2](n) { n + 2 });
            let lowest = &me.family[0];
            accept!(lowest(n) { n });
        });
        assert_eq!(task.family(2, 10), Ok(12));
        assert_eq!(task.family[1].call_timeout(10, MOMENT), Err(CallError::Cancelled(10)));
        assert_eq!(task.family(0, 10), Ok(10));
        assert!(panic_message(|| task.family(3, 10)).contains("index out of bounds"));
    });
}

#[test]
fn nested_accepts_hold_both_callers() {
    scope(|s| {
        let server = s.task::<Server>(|me| {
            accept!(me.first(outer) {
                let swapped;
                accept!(me.second(inner) { swapped = inner; outer });
                swapped
            });
        });
        s.spawn(expect(&server.first, 1, Ok(2)));
        assert_eq!(server.second(2), Ok(1));
    });
}

#[test]
fn a_task_that_calls_itself_is_not_served() {
    scope(|s| {
        s.task::<Server>(|me| {
            assert_eq!(me.first.try_call(1), Err(CallError::Cancelled(1)));
            assert_eq!(me.first.call_timeout(2, MOMENT), Err(CallError::Cancelled(2)));
        });
    });
}

#[test]
fn an_accept_body_may_call_another_task() {
    scope(|s| {
        let inner = s.task::<Server>(counting);
        let outer = s.task::<Server>(move |me| accept!(me.first(n) { 10 * inner.first(n).unwrap() }));
        assert_eq!(outer.first(1), Ok(20));
    });
}

#[test]
fn the_destructor_of_a_thread_local_may_call() {
    thread_local!(static LAST_WORDS: std::cell::Cell<Option<Box<dyn Send>>> = const { std::cell::Cell::new(None) });
    scope(|s| {
        let server = s.task::<Server>(|me| (1..=2).for_each(|turn| accept!(me.first(n) { n + turn })));
        let late = server.clone();
        let thread = thread::spawn(move || {
            LAST_WORDS.set(Some(Box::new(OnDrop(move || assert_eq!(late.first(0), Ok(2))))));
            assert_eq!(server.first(0), Ok(1));
        });
        thread.join().unwrap();
    });
}
