//! The command at the end of a report runs the execution that failed, and no other.

use std::sync::Arc;

use rendez::loom::{Checker, Loom, model};
use rendez::{Kernel, Tasking, accept, select};

use crate::{SECOND, Server, alone_with, is_alone, printed, shell, words};

/// It fails only for one order of the calls, one expiry, one choice and one late reading.
pub fn rare_failure<K: Tasking>() {
    println!("an execution begins");
    let start = K::now();
    K::scope(|s| {
        let server = s.task::<Server>(move |me| {
            let arm = select! { accept me.other() => { 0 } or accept me.other() => { 1 } or delay SECOND => { 2 } };
            select! { accept me.ping() => { assert!(arm != 1 || K::now() - start < 9 * SECOND, "rare") } or terminate }
        });
        let theirs = server.clone();
        s.spawn(move || _ = theirs.ping.try_call(()));
        _ = server.other.call_timeout((), SECOND);
    });
}

/// Runs the command that a failure has printed.
pub fn replay(output: &str) -> String {
    let command = output.lines().find_map(|line| line.strip_prefix("Replay: ")).expect(output);
    let (status, output) = shell(command);
    assert_eq!(status, Some(101), "{output}");
    output
}

pub fn assert_is_replayed(output: &str) -> String {
    let again = replay(output);
    assert!(again.contains(" in the replay\n"), "{again}");
    assert_eq!((words(&again), again.matches("an execution begins").count()), (words(output), 1));
    again
}

#[test]
fn a_panic_is_replayed_in_one_execution_and_printed_as_any_other() {
    let output = printed(|| _ = Checker::new().preemption_bound(1).search(rare_failure::<Loom>));
    assert!(output.matches("an execution begins").count() > 10, "{output}");
    assert!(assert_is_replayed(&output).contains("panicked at tests/loom/replay.rs"));
}

#[test]
fn a_search_without_shortcuts_is_replayed() {
    assert_is_replayed(&printed(|| {
        _ = Checker::new().shortcuts(false).preemption_bound(1).search(rare_failure::<Loom>)
    }));
}

pub fn rare_deadlock<K: Tasking>() {
    println!("an execution begins");
    K::scope(|s| {
        let server = s.task::<Server>(|me| accept!(me.ping()));
        if server.ping.try_call(()).is_ok() && [K::choose(2), K::choose(3)] == [0, 2] {
            K::delay(std::time::Duration::MAX);
        }
        _ = server.ping();
    });
}

#[test]
fn a_deadlock_is_replayed_without_looms_own_words() {
    let again = assert_is_replayed(&printed(|| model(rare_deadlock::<Loom>)));
    assert!(!again.contains("panicked at") && !again.contains("Blocked"), "{again}");
}

#[test]
fn a_failure_that_turns_on_looms_own_types_is_searched_for_again() {
    let output = printed(|| {
        model(|| {
            Loom::scope(|s| {
                let number = Arc::new(loom::sync::Mutex::new(0));
                let theirs = number.clone();
                s.spawn(move || *theirs.lock().unwrap() = 1);
                drop(number.lock());
                assert_eq!(*number.lock().unwrap(), 0);
            })
        })
    });
    assert!(words(&replay(&output)).iter().any(|line| line.starts_with("main panics")));
}

#[test]
fn a_schedule_of_another_program_neither_passes_nor_fails_a_check() {
    if is_alone() {
        let sound = || {
            assert!(Loom::choose(2) < 2);
            Loom::scope(|s| {
                _ = s.task::<Server>(|me| select! { accept me.ping() or accept me.ping() }).ping()
            })
        };
        println!("{} executions", Checker::new().check(sound));
        model(rare_deadlock::<Loom>);
    }
    let executions =
        |output: &str| output.lines().find(|line| line.ends_with(" executions")).map(str::to_owned);
    let (_, plain) = alone_with("RENDEZ_REPLAY=");
    assert!(executions(&plain).is_some() && !plain.contains("leads to no failure"), "{plain}");
    for schedule in ["a", "c", "a3d", "a2b40.2.7"] {
        let (_, output) = alone_with(&format!("RENDEZ_REPLAY={schedule}"));
        assert!(
            output.contains("RENDEZ_REPLAY leads to no failure here, so the whole check is run"),
            "{output}"
        );
        assert_eq!(
            (executions(&output), words(&output[output.find("rendez::loom: dead").unwrap()..])),
            (executions(&plain), words(&plain))
        );
    }
    let (status, output) = alone_with("RENDEZ_REPLAY=?");
    assert!(
        status == Some(101) && output.contains(r#"RENDEZ_REPLAY is "?", which is not a schedule"#),
        "{output}"
    );
}

#[test]
fn the_command_keeps_the_flag_that_runs_an_ignored_test() {
    if is_alone() {
        model(|| panic!());
    }
    let (_, output) = crate::alone_with_flags("", "--include-ignored --quiet");
    assert!(output.contains(" --include-ignored --exact replay::the_command_keeps"), "{output}");
}
