//! The same programs under shuttle, and what is shuttle's alone.

use std::collections::BTreeSet;
use std::panic::catch_unwind;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::time::Duration;

use rendez::kernel::kit;
use rendez::shuttle::{Checker, Shuttle, detect_deadlock, model};
use rendez::{Kernel, Tasking, accept, select};
use shuttle::scheduler::{DfsScheduler, RandomScheduler};

use crate::replay::{assert_is_replayed, rare_deadlock, rare_failure};
use crate::unwinding::{
    aborts_a_sleeper, beside_an_unwinding, race_in_a_destructor, sleeps, stuck_in_a_destructor,
};
use crate::{
    OnDrop, Server, alone_with, collect, complaint_of, is_alone, printed, schedules, shortcuts, words,
};

pub fn sample<T: Ord + Send + 'static>(
    checker: Checker,
    program: impl Fn() -> T + Send + Sync + 'static,
) -> BTreeSet<T> {
    let (seen, executions) =
        collect(program, |body| checker.check(RandomScheduler::new_from_seed(0, 200), body));
    assert_eq!(executions, 200);
    seen
}

#[test]
fn the_shuttle_kernel_passes_the_kit() {
    kit::checks::<Shuttle>()
        .for_each(|check| _ = sample(Checker::new().spurious_wakeups(true), move || check.run()));
}

#[test]
fn an_unwinding_stops_neither_the_search_nor_an_abort() {
    assert_eq!(sample(Checker::new(), race_in_a_destructor::<Shuttle>), [false, true].into());
    sample(Checker::new(), || beside_an_unwinding(sleeps::<Shuttle>));
}

#[test]
fn a_victim_that_catches_a_panic_beside_an_unwinding_is_refused() {
    static STAGE: AtomicU8 = AtomicU8::new(0);
    let reach = |stage| {
        while STAGE.load(Relaxed) < stage {
            Shuttle::yield_now();
        }
    };
    let program = move || {
        Shuttle::defer_abort(|| Shuttle::current_task().abort());
        Shuttle::spawn(Box::new(move || {
            _ = catch_unwind(|| {
                let _guard = OnDrop(|| {
                    STAGE.store(1, Relaxed);
                    reach(2);
                });
                panic!("other");
            });
            STAGE.store(3, Relaxed);
        }));
        reach(1);
        _ = catch_unwind(|| panic!("victim"));
        Shuttle::delay(Duration::ZERO);
        STAGE.store(2, Relaxed);
        reach(3);
    };
    let complaint = complaint_of(|| Checker::new().check(RandomScheduler::new_from_seed(0, 1), program));
    assert!(
        complaint.starts_with("rendez::shuttle: cannot explore execution 1: main is aborted"),
        "{complaint}"
    );
}

#[test]
fn a_check_is_refused_after_one_that_left_a_task_in_mid_unwinding() {
    assert!(
        complaint_of(|| model(stuck_in_a_destructor::<Shuttle>)).starts_with("rendez::shuttle: deadlock")
    );
    let next = || model(aborts_a_sleeper::<Shuttle>);
    assert!(complaint_of(next).starts_with("shuttle cannot run on a thread that is panicking"));
    std::thread::spawn(next).join().unwrap();
}

#[test]
fn the_clock_races_and_may_be_read_late() {
    let program = schedules::seconds_beside_a_sleeper::<Shuttle>;
    assert_eq!(sample(Checker::new().late_readings(0), program), [1, 2, 11, 12].into());
    assert!(sample(Checker::new(), program).is_superset(&[1, 9, 99].into()));
}

#[test]
fn no_task_escapes_its_scope() {
    assert_eq!(sample(Checker::new(), schedules::late_start::<Shuttle>), ["refused", "waited for"].into());
}

#[test]
fn a_stride_is_a_step_and_a_critical_section_is_one_unless_shortcuts_are_off() {
    assert_eq!(sample(Checker::new(), shortcuts::races_in_stride::<Shuttle>), [0, 1].into());
    let split = |on| sample(Checker::new().shortcuts(on), shortcuts::splits_a_critical_section::<Shuttle>);
    assert_eq!([split(true), split(false)], [[false].into(), [false, true].into()]);
}

#[test]
fn one_wait_in_four_ends_for_no_reason_if_that_is_asked_for() {
    let ends = |_: &u32| detect_deadlock(|| Shuttle::suspend(&Default::default())).is_ok();
    let of_400 = |spurious| {
        let check = |body| {
            Checker::new().spurious_wakeups(spurious).check(RandomScheduler::new_from_seed(0, 1), body)
        };
        collect(move || (0..400).filter(ends).count(), check).0.pop_first().unwrap()
    };
    assert_eq!(of_400(false), 0);
    assert!((70..130).contains(&of_400(true)));
}

#[test]
fn a_yield_lets_another_task_run() {
    let program = || {
        let flag = std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false));
        let theirs = flag.clone();
        Shuttle::spawn(Box::new(move || theirs.store(true, std::sync::atomic::Ordering::Relaxed)));
        Shuttle::yield_now();
        flag.load(std::sync::atomic::Ordering::Relaxed)
    };
    assert_eq!(sample(Checker::new(), program), [false, true].into());
}

#[test]
fn a_depth_first_search_tries_every_choice() {
    let either = || {
        let arm = std::sync::Arc::new(std::sync::Mutex::new(0));
        let theirs = arm.clone();
        let body = move |me: Server<rendez::Owner<Shuttle>>| {
            *theirs.lock().unwrap() = select! { accept me.ping() => { 1 } or accept me.ping() => { 2 } };
        };
        Shuttle::scope(|s| s.task::<Server>(body).ping().unwrap());
        *arm.lock().unwrap()
    };
    assert_eq!(
        collect(either, |body| Checker::new().check(DfsScheduler::new(None, false), body)).0,
        [1, 2].into()
    );
    assert_eq!(collect(|| Shuttle::choose(5), |body| shuttle::check_dfs(body, None)).0, (0..5).collect());
}

#[test]
fn shuttles_own_runners_begin_each_execution_afresh() {
    let program = || {
        Shuttle::delay(crate::SECOND);
        Shuttle::clock()
    };
    assert_eq!(collect(program, |body| shuttle::check_random(body, 3)).0, [crate::SECOND].into());
}

#[test]
fn the_stack_is_as_large_as_a_threads_and_can_be_set() {
    fn program<const N: usize>() {
        Shuttle::scope(|s| s.spawn(|| _ = std::hint::black_box(&mut [0_u8; N])));
    }
    let once = || RandomScheduler::new_from_seed(0, 1);
    assert_eq!(Checker::new().check(once(), program::<1_500_000>), 1);
    assert_eq!(Checker::new().stack_size(8 << 20).check(once(), program::<6_000_000>), 1);
}

#[test]
fn each_kernel_is_refused_where_it_does_not_belong() {
    for complaint in [
        complaint_of(|| model(|| rendez::scope(|_| ()))),
        complaint_of(|| shuttle::check_dfs(|| _ = rendez::now(), None)),
    ] {
        assert!(complaint.starts_with("shuttle cannot explore tasks on real threads"), "{complaint}");
    }
    assert!(
        complaint_of(|| model(|| _ = rendez::loom::Loom::now())).starts_with("the `Loom` kernel runs only")
    );
    assert!(complaint_of(Shuttle::now).starts_with("the `Shuttle` kernel runs only"));
}

#[test]
fn a_deadlock_is_put_into_words() {
    let report =
        complaint_of(|| model(|| Shuttle::scope(|s| drop(s.task::<Server>(|me| accept!(me.ping()))))));
    assert!(report.starts_with("rendez::shuttle: deadlock in execution 1\n"), "{report}");
    assert!(
        words(&report).ends_with(&[
            "main waits for Server to terminate".into(),
            "Server waits for a call of ping".into()
        ])
    );
}

#[test]
fn a_task_that_never_ends_fails_the_check() {
    let report = complaint_of(|| {
        model(|| {
            loop {
                Shuttle::yield_now()
            }
        })
    });
    assert!(
        report.starts_with("rendez::shuttle: cannot explore execution 1: it has exceeded max_steps"),
        "{report}"
    );
}

#[test]
fn a_panic_is_replayed() {
    let again = assert_is_replayed(&printed(|| model(rare_failure::<Shuttle>)));
    assert!(!again.contains("failing schedule"), "{again}");
}

#[test]
fn a_deadlock_is_replayed() {
    assert_is_replayed(&printed(|| model(rare_deadlock::<Shuttle>)));
}

#[test]
fn shuttles_own_replay_ends_in_the_same_panic() {
    if is_alone() {
        match std::env::var("SCHEDULE") {
            Ok(schedule) => {
                model(|| ());
                shuttle::replay(rare_failure::<Shuttle>, &schedule);
            }
            Err(_) => model(rare_failure::<Shuttle>),
        }
    }
    let (_, output) = alone_with("");
    let schedules: Vec<&str> =
        output.split("failing schedule:\n\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    assert_eq!(schedules.len(), 1, "{output}");
    let (status, output) = alone_with(&format!("SCHEDULE={}", schedules[0].replace('\n', "")));
    assert_eq!((status, output.matches("panicked at").count()), (Some(101), 1), "{output}");
    assert!(output.contains("\nrare\n") && output.contains("Task failed"), "{output}");
}
