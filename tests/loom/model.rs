//! `rendez::loom::model`, as users meet it: it finds their faults, and says what they are.

use std::time::Duration;

use rendez::kernel::Deadlock;
use rendez::loom::{Checker, Gap, Loom, detect_deadlock, model};
use rendez::{Kernel, Tasking, accept, select, task};

use crate::{OnDrop, calls_on_drop, complaint, complaint_of, outcomes, printed, search};

task! {
    type Server {
        entry ask() -> u32;
    }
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
    assert!(
        complaint(program).contains("maximum number of branches. A loop that polls must call `yield_now`")
    );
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
fn choices_of_several_tasks_are_tried_in_every_combination() {
    let program = || {
        let theirs = std::sync::Arc::new(std::sync::Mutex::new([0; 2]));
        let mine = Loom::scope(|s| {
            for task in 0..2 {
                let theirs = theirs.clone();
                s.spawn(move || theirs.lock().unwrap()[task] = Loom::choose(2));
            }
            [Loom::choose(3), Loom::choose(2), Loom::choose(3)]
        });
        (mine, *theirs.lock().unwrap())
    };
    assert_eq!(outcomes(Checker::new(), program).len(), 3 * 2 * 3 * 2 * 2);
}

#[test]
fn a_bound_leaves_schedules_out_and_says_so() {
    let [whole, bounded, cut, uncut] = [
        Checker::new(),
        Checker::new().preemption_bound(0),
        Checker::new().execution_bound(3),
        Checker::new().execution_bound(search(Checker::new(), either_alternative).1.executions),
    ]
    .map(|checker| search(checker, either_alternative).1);
    assert_eq!(
        whole.to_string(),
        format!("{} executions passed, which are all that there are", whole.executions)
    );
    assert_eq!((&*bounded.gaps, bounded.executions < whole.executions), (&[Gap::Preemptions(0)][..], true));
    assert_eq!((&*cut.gaps, cut.executions), (&[Gap::Executions][..], 3));
    assert_eq!(uncut, whole);
}

#[test]
fn a_check_that_passes_prints_its_gaps_past_the_harness() {
    let output = printed(|| {
        assert_eq!(Checker::new().check(|| ()), 1);
        assert_eq!(Checker::new().preemption_bound(0).check(|| _ = either_alternative()), 2);
    });
    let expected = "rendez::loom, in model::a_check_that_passes_prints_its_gaps_past_the_harness: \
                    2 executions passed, which is no proof:\n  a bounded search: no schedule had over 0 preemptions\n";
    assert!(output.ends_with(expected) && output.matches("rendez::loom").count() == 1, "{output}");
}

#[test]
fn a_deadlock_as_an_outcome_runs_destructors_that_call() {
    let program = || {
        let dropped = std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false));
        let ending = detect_deadlock(|| {
            Loom::scope(|s| {
                let server = s.task::<crate::Server>(|me| accept!(me.other()));
                let _last = OnDrop(|| dropped.store(true, std::sync::atomic::Ordering::Relaxed));
                let _guard = calls_on_drop(&server.ping);
                _ = server.ping();
            })
        });
        (ending.map_err(|deadlock| deadlock.to_string()), dropped.load(std::sync::atomic::Ordering::Relaxed))
    };
    assert_eq!(
        outcomes(Checker::new(), program),
        [(Err("deadlock: every thread waits for another".into()), true)].into()
    );
}

#[test]
fn a_deadlock_that_cannot_be_unwound_fails_the_check() {
    let program = || {
        let _guard = OnDrop(|| Loom::defer_abort(|| Loom::delay(Duration::MAX)));
        Loom::delay(Duration::MAX);
    };
    assert!(complaint(move || _ = detect_deadlock(program)).starts_with("rendez::loom: deadlock"));
}

#[test]
fn deadlocks_are_detected_one_after_another() {
    let program = || {
        let stuck = || Loom::spawn(Box::new(|| Loom::delay(Duration::MAX)));
        [detect_deadlock(stuck), detect_deadlock(|| Loom::spawn(Box::new(|| ()))), detect_deadlock(stuck)]
    };
    assert_eq!(outcomes(Checker::new(), program), [[Err(Deadlock), Ok(()), Err(Deadlock)]].into());
}

#[test]
fn the_stack_is_as_large_as_a_threads_and_can_be_set() {
    fn fill<const N: usize>() {
        std::hint::black_box(&mut [0_u8; N]);
    }
    fn program<const N: usize>() {
        fill::<N>();
        Loom::scope(|s| s.spawn(fill::<N>));
    }
    assert_eq!(Checker::new().check(program::<1_900_000>), 1);
    assert_eq!(Checker::new().stack_size(8 << 20).check(program::<6_000_000>), 1);
    let complaint = complaint_of(|| model(program::<2_300_000>));
    assert!(complaint.contains("overflowed its stack, whose size `Checker::stack_size` sets"), "{complaint}");
}

#[test]
fn a_check_cannot_run_inside_another() {
    assert_eq!(complaint(|| model(|| ())), "a check of rendez cannot run inside another");
    assert_eq!(complaint_of(|| model(|| panic!("the next one runs"))), "the next one runs");
}
