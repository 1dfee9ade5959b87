//! Tasking_Error, and panics, which leave no caller blocked.

use rendez::{CallError, accept, now, scope};

use crate::*;

#[test]
fn every_kind_of_call_to_a_completed_task_gets_tasking_error() {
    let server = scope(|s| s.task::<Server>(|_| ()));
    let entry = &server.first;
    let results = [entry.call(1), entry.try_call(1), entry.call_timeout(1, AGES), entry.call_until(1, now())];
    assert_eq!(results, [Err(CallError::TaskingError(Some(1))); 4]);
}

#[test]
fn a_task_that_serves_a_call_and_ends_at_once_has_served_it() {
    for n in 0..20 {
        assert_eq!(scope(|s| s.task::<Server>(|me| accept!(me.first(n) { n })).first(n)), Ok(n));
    }
}

#[test]
fn a_panic_in_a_body_reaches_both_tasks_and_the_acceptor_may_go_on() {
    scope(|s| {
        let server = s.task::<Server>(|me| {
            assert_eq!(panic_message(|| me.first.accept(|_| panic!("closure"))), "closure");
            assert_eq!(panic_message(|| accept!(me.first(_) { panic!("block") })), "block");
            accept!(me.first(n) { n });
        });
        assert_eq!(
            [1, 2, 3].map(|n| server.first(n)),
            [Err(CallError::Raised), Err(CallError::Raised), Ok(3)]
        );
    });
}

#[test]
fn a_panic_releases_the_callers_of_nested_accepts_and_of_the_queues() {
    let mut results = [Ok(0); 3];
    let message = panic_message(|| {
        scope(|s| {
            let server = s.task::<Server>(|me| {
                until(|| me.first.count() + me.second.count() == 3);
                accept!(me.first(_) { accept!(me.second(_) { panic!("inner") }); 0 });
            });
            for (result, entry) in results.iter_mut().zip([&server.first, &server.second, &server.second]) {
                let entry = entry.clone();
                s.spawn(move || *result = entry.call_timeout(1, AGES));
            }
        });
    });
    results.sort();
    assert_eq!(
        results,
        [Err(CallError::TaskingError(Some(1))), Err(CallError::Raised), Err(CallError::Raised)]
    );
    assert_eq!(message, "inner");
}

#[test]
fn a_panic_ends_its_task_alone_and_goes_on_from_the_end_of_the_scope() {
    let log = Log::default();
    let message = panic_message(|| {
        scope(|s| {
            let other = s.task::<Server>(counting);
            let failed = s.spawn(|| panic!("task"));
            until(|| failed.terminated());
            other.first(1).unwrap();
            log.add("went on");
        });
    });
    assert_eq!((&*message, log.events()), ("task", vec!["went on"]));
}

#[test]
fn a_scope_that_panics_still_waits_for_its_tasks_and_its_panic_comes_first() {
    let log = Log::default();
    let message = panic_message(|| {
        scope(|s| {
            s.task::<Server>(|me| {
                closed(me);
                log.add("terminated");
                panic!("task");
            });
            panic!("scope");
        })
    });
    assert_eq!((&*message, log.events()), ("scope", vec!["terminated"]));
}

#[test]
fn errors_say_what_happened_whatever_the_arguments_are() {
    struct Opaque;
    let errors: [Box<dyn std::error::Error>; 3] = [
        CallError::Cancelled(Opaque).into(),
        CallError::TaskingError(Some(Opaque)).into(),
        CallError::<Opaque>::Raised.into(),
    ];
    assert_eq!(
        errors.map(|error| format!("{error:?}: {error}")),
        [
            "Cancelled(..): the call was not accepted in time",
            "TaskingError(Some(..)): Tasking_Error: the called task has completed or was aborted",
            "Raised: the accept body ended without a result",
        ]
    );
}
