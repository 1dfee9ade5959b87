//! What threads can do, loom shows: with the clock, after a yield, and at the end of a scope.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex};

use rendez::loom::{Checker, Gap, Loom};
use rendez::{Kernel, Tasking, accept, select};

use crate::{SECOND, Server, complaint, complaint_of, outcomes, search};

/// How many seconds have passed when the main task looks, after it has set off a sleeper.
pub fn seconds_beside_a_sleeper<K: Tasking>() -> u64 {
    let start = K::now();
    K::scope(|s| {
        let sleeper = s.task::<Server>(|me| {
            K::delay(SECOND);
            accept!(me.ping());
            K::delay(SECOND);
        });
        let early = (K::now() - start).as_secs();
        sleeper.ping().unwrap();
        10 * early.min(9) + (K::now() - start).as_secs().min(9)
    })
}

#[test]
fn a_reading_of_the_clock_races_with_an_expiry() {
    let (seen, coverage) = search(Checker::new().late_readings(0), seconds_beside_a_sleeper::<Loom>);
    assert_eq!((seen, coverage.gaps), ([1, 2, 11, 12].into(), vec![Gap::Clock]));
}

#[test]
fn a_delay_counts_from_when_it_begins() {
    let program = || {
        let start = Loom::now();
        Loom::scope(|s| [1, 2].map(|n| s.spawn(move || Loom::delay(n * SECOND))));
        (Loom::now() - start).as_secs()
    };
    assert_eq!(outcomes(Checker::new().late_readings(0), program), [2, 3].into());
}

#[test]
fn time_can_pass_without_any_delay() {
    let program = || {
        let readings = [(); 4].map(|()| Loom::now());
        [0, 1, 2].map(|n| (readings[n + 1] - readings[n]).as_secs() / (24 * 3_600))
    };
    let late_days = |most| outcomes(Checker::new().late_readings(most), program);
    assert_eq!(late_days(1), [[0, 0, 0], [365, 0, 0], [0, 365, 0], [0, 0, 365]].into());
    assert_eq!([0, 3].map(|most| late_days(most).len()), [1, 8]);
    assert_eq!(outcomes(Checker::new(), program).len(), 7);
}

#[test]
fn one_reading_of_the_clock_leaves_no_gap() {
    let (_, coverage) = search(Checker::new(), || Loom::delay_until(Loom::now() + SECOND));
    assert_eq!(coverage.gaps, []);
}

#[test]
fn a_loop_that_polls_the_clock_ends() {
    let program = || {
        let deadline = Loom::now() + SECOND;
        (0..).take_while(|_| Loom::now() < deadline).inspect(|_| Loom::yield_now()).count()
    };
    let (seen, coverage) = search(Checker::new(), program);
    assert_eq!((seen, coverage.gaps), ([0, 1, 2, 3, 4].into(), vec![Gap::Polling(3), Gap::Clock]));
}

/// Which try got through. The server is known to have started, so giving up takes a preemption.
fn retry(tries: usize) -> Option<usize> {
    Loom::scope(|s| {
        let server = s.task::<Server>(|me| {
            accept!(me.other());
            select! { accept me.ping() or terminate }
        });
        server.other().unwrap();
        (0..tries).find(|_| server.ping.try_call(()).inspect_err(|_| Loom::yield_now()).is_ok())
    })
}

#[test]
fn a_loop_of_retries_may_get_through_at_any_try_or_give_up() {
    for (checker, tries) in [(Checker::new(), 2), (Checker::new(), 3), (Checker::new().yield_bound(5), 5)] {
        let (seen, coverage) = search(checker, move || retry(tries));
        assert_eq!((seen, coverage.gaps), ((0..tries).map(Some).chain([None]).collect(), vec![]));
    }
}

#[test]
fn a_long_loop_of_retries_may_give_up_and_the_result_is_no_proof() {
    for tries in [4, 5, 6, 1_000] {
        let (seen, coverage) = search(Checker::new(), move || retry(tries));
        assert_eq!((seen.contains(&None), coverage.gaps), (true, vec![Gap::Polling(3)]), "{tries}");
    }
}

#[test]
fn a_loop_that_polls_for_ever_gets_through() {
    let (seen, coverage) = search(Checker::new(), || retry(usize::MAX).map(|tries| tries.min(1_000)));
    assert!(seen.contains(&Some(0)) && seen.contains(&Some(1_000)) && !seen.contains(&None), "{seen:?}");
    assert!(coverage.executions < 100, "{coverage}");
    assert!(coverage.to_string().ends_with("after a task's first 3 yields, its schedules were only sampled"));
}

/// A task of the outer scope starts one in the inner scope, which is ending.
pub fn late_start<K: Tasking>() -> &'static str {
    let (fate, ended) = (Arc::new(Mutex::new("refused")), Arc::new(AtomicBool::new(false)));
    K::scope(|outer| {
        K::scope(|inner| {
            let (inner, fate, ended) = (inner.clone(), fate.clone(), ended.clone());
            let body =
                move || *fate.lock().unwrap() = if ended.load(SeqCst) { "escaped" } else { "waited for" };
            outer.spawn(move || drop(catch_unwind(AssertUnwindSafe(|| inner.spawn(body)))));
        });
        ended.store(true, SeqCst);
    });
    *fate.lock().unwrap()
}

#[test]
fn a_task_that_races_the_end_of_its_scope_is_refused_or_waited_for() {
    for checker in [Checker::new(), Checker::new().shortcuts(false).preemption_bound(2)] {
        assert_eq!(outcomes(checker, late_start::<Loom>), ["refused", "waited for"].into());
    }
}

#[test]
fn real_threads_are_refused_inside_a_model() {
    let uses: [fn(); 4] = [
        || rendez::scope(|_| ()),
        || rendez::delay(SECOND),
        || _ = rendez::now(),
        || _ = rendez::current_task(),
    ];
    for program in uses {
        for complaint in [complaint(program), complaint_of(|| loom::model(program))] {
            assert!(complaint.starts_with("loom cannot explore tasks on real threads"), "{complaint}");
            assert!(complaint.contains("`Loom::scope` for `rendez::scope`"), "{complaint}");
        }
    }
    assert_eq!(rendez::scope(|_| 1), 1);
}

#[test]
fn the_loom_kernel_is_refused_outside_our_model() {
    let program = || Loom::scope(|_| ());
    for complaint in [complaint_of(program), complaint_of(|| loom::model(program))] {
        assert!(
            complaint.starts_with("the `Loom` kernel runs only inside `rendez::loom::model`"),
            "{complaint}"
        );
    }
}

#[test]
fn real_threads_serve_a_coroutine_that_is_not_looms() {
    let mut coroutine = generator::Gn::<()>::new_opt(1 << 18, || rendez::now() <= rendez::now());
    assert_eq!(coroutine.resume(), Some(true));
}

#[test]
fn a_loop_that_polls_by_rendezvous_for_a_third_task_gets_through() {
    let program = || {
        Loom::scope(|s| {
            let server = s.task::<Server>(|me| {
                loop {
                    select! { accept me.ping() or terminate }
                }
            });
            let third = s.spawn(|| ());
            while !third.terminated() {
                (0..4).for_each(|_| server.ping().unwrap());
                Loom::yield_now();
            }
        })
    };
    let coverage = Checker::new().preemption_bound(0).search(program);
    assert_eq!(coverage.gaps, [Gap::Polling(3), Gap::Preemptions(0)]);
}

#[test]
fn a_long_execution_is_no_endless_one_and_its_sample_is_limited() {
    let program = || {
        let _users_own = loom::sync::Mutex::new(());
        Loom::scope(|s| {
            let busy = || (0..4_000).for_each(|_| Loom::delay(std::time::Duration::ZERO));
            (s.spawn(busy), busy())
        });
    };
    let coverage = Checker::new().search(program);
    // One for the full search, since the tasks share nothing.
    assert!((2..10).contains(&coverage.executions), "{coverage}");
}
