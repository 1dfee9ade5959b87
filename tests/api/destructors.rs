//! Leaked handles, and destructors that run late or fail: none leaves a task waiting, or ends the process.

use std::any::Any;
use std::cell::RefCell;
use std::mem::forget;
use std::panic::{panic_any, resume_unwind};
use std::sync::mpsc::channel;
use std::thread;

use rendez::{CallError, Select, Std, Tasking, accept, current_task, delay, scope};

use crate::*;

thread_local!(static KEPT: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) });

fn keep_until_the_thread_ends(value: impl Any) {
    KEPT.with_borrow_mut(|kept| kept.push(Box::new(value)));
}

fn selected(me: &Server<Owner>) -> rendez::Selected {
    let mut select = Select::new();
    select.accept(&me.first);
    select.wait().unwrap()
}

#[test]
fn a_call_whose_handle_outlives_its_task_gets_tasking_error() {
    type Body = fn(Server<Owner>);
    let leaks: [(Body, _); 4] = [
        (|me| forget(me.first.enter()), None),
        (|me| keep_until_the_thread_ends(me.first.enter()), None),
        (|me| forget(selected(&me)), Some(1)),
        (|me| keep_until_the_thread_ends(selected(&me)), Some(1)),
    ];
    for (leak, arguments) in leaks {
        scope(|s| {
            assert_eq!(s.task::<Server>(leak).first(1), Err(CallError::TaskingError(arguments)));
            // The caller's next call is in the same place, and the late handle must leave it alone.
            let slow = s.task::<Server>(|me| accept!(me.first(n) { delay(MOMENT); n }));
            assert_eq!(slow.first(2), Ok(2));
        });
    }
}

#[test]
fn calls_that_are_held_together_are_ended_apart() {
    scope(|s| {
        let server = s.task::<Server>(|me| {
            let calls = [me.first.enter(), me.first.enter(), me.first.enter()];
            calls.into_iter().for_each(|(n, call)| _ = call.reply(10 * n));
        });
        (1..=3).for_each(|n| _ = s.spawn(expect(&server.first, n, Ok(10 * n))));
    });
}

#[test]
fn the_thread_local_of_a_task_may_call_when_it_is_dropped_even_after_an_abort() {
    for abort in [false, true] {
        let (sender, flushed) = channel();
        scope(|s| {
            let log = s.task::<Server>(counting);
            s.spawn(move || {
                keep_until_the_thread_ends(OnDrop(move || {
                    let nested = scope(|s| s.task::<Server>(counting).first(5));
                    sender.send((log.first(1), nested)).unwrap();
                }));
                if abort {
                    current_task().abort();
                }
            });
            assert_eq!(flushed.recv(), Ok((Ok(2), Ok(6))));
        });
    }
}

#[test]
fn a_thread_local_may_run_tasks_when_it_is_dropped_before_or_after_ours() {
    for ours_first in [false, true] {
        let (sender, results) = channel();
        let at_exit = move || {
            let same_task = current_task() == current_task();
            let result = scope(|s| s.task::<Server>(counting).first(1));
            scope(|s| drop(s.create::<Server>()));
            sender.send((same_task, result)).unwrap();
        };
        thread::spawn(move || {
            ours_first.then(current_task);
            keep_until_the_thread_ends(OnDrop(at_exit));
            current_task();
        });
        assert_eq!(results.recv(), Ok((true, Ok(2))));
    }
}

#[test]
fn a_task_that_a_thread_never_activates_ends_with_that_thread() {
    let keeps: [fn(Box<dyn Any>); 2] = [forget, keep_until_the_thread_ends];
    for keep in keeps {
        let server = Std::scope(|s| {
            let master = s.clone();
            let creator = thread::spawn(move || {
                keep_until_the_thread_ends(());
                let created = master.create::<Server>();
                let server = Server::clone(&created);
                keep(Box::new(created));
                server
            });
            creator.join().unwrap()
        });
        assert!(server.terminated());
    }
}

/// Its destructor panics, with another of its kind.
struct Loud;

impl Drop for Loud {
    fn drop(&mut self) {
        resume_unwind(Box::new(Loud));
    }
}

#[test]
fn what_loses_to_the_first_panic_may_panic_when_it_is_dropped() {
    let second_task = || {
        scope(|s| {
            let first = s.spawn(|| panic!("first"));
            until(|| first.terminated());
            s.spawn(|| panic_any(Loud));
        });
    };
    let task_of_a_failed_block = || {
        scope(|s| {
            s.spawn(|| panic_any(Loud));
            panic!("first");
        })
    };
    let result_of_the_block = || {
        forget(scope(|s| {
            s.spawn(|| panic!("first"));
            Loud
        }));
    };
    assert_eq!([second_task, task_of_a_failed_block, result_of_the_block].map(panic_message), ["first"; 3]);
}

#[test]
fn a_payload_that_loses_is_dropped_and_may_call() {
    let (sender, results) = channel();
    let message = panic_message(|| {
        scope(|s| {
            let (server, first) = (s.task::<Server>(counting), s.spawn(|| panic!("first")));
            until(|| first.terminated());
            s.spawn(move || {
                rendez::defer_abort(|| current_task().abort());
                panic_any(OnDrop(move || sender.send(server.first(1)).unwrap()))
            });
        });
    });
    assert_eq!((&*message, results.try_recv()), ("first", Ok(Ok(2))));
}
