//! What a user reads when a check fails.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::time::Duration;

use rendez::loom::{Loom, model};
use rendez::{Kernel, Select, Tasking, accept, select, task};

use crate::{OnDrop, SECOND, Server, complaint, printed, words};

#[test]
fn a_deadlock_says_who_waits_for_whom_and_where() {
    let line = line!();
    let report = complaint(|| {
        Loom::scope(|s| {
            let server = s.task::<Server>(|me| accept!(me.other()));
            _ = server.ping();
        })
    });
    let (start, call) = (format!("{}:{}", file!(), line + 3), format!("{}:{}", file!(), line + 4));
    let expected = format!(
        "rendez::loom: deadlock in execution 1
  1  {start}  main    starts Server
  2  {call}  main    calls Server.ping
  3  {start}  Server  waits for a call of other
Who waits for whom:
  main waits for Server to accept ping, at {call}
  Server waits for a call of other, at {start}
Replay: RENDEZ_REPLAY="
    );
    assert!(report.starts_with(&expected), "{report}");
    assert!(report.ends_with(" --exact failures::a_deadlock_says_who_waits_for_whom_and_where"), "{report}");
}

task! { type Desk { entry ask(); entry door[2](); } }

#[test]
fn every_kind_of_step_has_its_words() {
    let report = complaint(|| {
        Loom::scope(|s| {
            let desk = s.task::<Desk>(|me| {
                me.ask.count();
                accept!(me.ask() as call { call.requeue(&me.door[1], ()) });
                drop(me.door[1].enter());
                select! { accept me.door[0]() else {} }
                select! { accept me.ask() or accept me.door[0]() or delay SECOND }
                let mut select = Select::<Loom>::new();
                select.delay(Duration::ZERO);
                _ = select.wait();
                me.ask.accept(|()| ());
                Loom::delay(Duration::MAX);
            });
            _ = desk.ask.try_call(());
            _ = desk.ask.call_timeout((), SECOND);
            _ = (desk.ask(), desk.ask(), desk.callable());
            desk.abort();
            _ = (desk.ask(), desk.terminated());
            Loom::scope(|s| s.task::<Server>(|me| select! { accept me.ping() or terminate }));
            Loom::delay(Duration::MAX);
        })
    });
    let expected = [
        "main starts Desk",
        "main makes a conditional call to Desk.ask",
        "main finds its call cancelled",
        "main makes a timed call to Desk.ask",
        "main reaches its expiry",
        "main finds its call cancelled",
        "main calls Desk.ask",
        "Desk counts 1 queued on ask",
        "Desk waits for a call of ask",
        "Desk accepts ask from main",
        "Desk requeues the call on Desk.door[1]",
        "Desk waits for a call of door[1]",
        "Desk accepts door[1] from main",
        "Desk leaves its accept body without a result",
        "Desk looks for a call of door[0]",
        "Desk takes its else part",
        "Desk waits for a call of ask or door[0], or its delay",
        "Desk reaches its expiry",
        "Desk takes its delay alternative",
        "Desk waits for its delay",
        "Desk takes its delay alternative",
        "Desk waits for a call of ask",
        "main finds that the accept body gave no result",
        "main calls Desk.ask",
        "Desk accepts ask from main",
        "Desk replies",
        "Desk begins a delay",
        "main finds Desk callable",
        "main aborts Desk",
        "main calls Desk.ask",
        "main gets Tasking_Error",
        "main finds Desk not terminated",
        "main starts Server",
        "main reaches the end of its scope",
        "Desk stops, as it is aborted or has completed",
        "Desk terminates",
        "Server waits for a call of ping, or the end of its scope",
        "Server takes its terminate alternative",
        "Server terminates",
        "main begins a delay",
        "Who waits for whom:",
        "main waits for the end of an endless delay",
    ];
    assert_eq!(words(&report), expected);
}

fn waits(program: impl Fn() + Send + Sync + 'static) -> Vec<String> {
    words(&complaint(program)).into_iter().skip_while(|line| line != "Who waits for whom:").skip(1).collect()
}

#[test]
fn a_scope_names_the_tasks_that_it_still_waits_for() {
    let stuck = || Loom::delay(Duration::MAX);
    let lines = waits(move || {
        Loom::scope(|outer| {
            outer.spawn(stuck);
            Loom::scope(|s| (s.spawn(stuck), s.spawn(|| ()), s.spawn(stuck), s.create::<Server>()).0);
        })
    });
    assert_eq!(lines[0], "main waits for task#2 and task#4 to terminate");
    assert_eq!(lines[1..], [1, 2, 4].map(|n| format!("task#{n} waits for the end of an endless delay")));
}

#[test]
fn a_caller_waits_for_whoever_has_its_call() {
    let after = |body: fn(Server<rendez::Owner<Loom>>, Desk<Loom>)| {
        waits(move || {
            Loom::scope(|s| {
                let desk = s.task::<Desk>(|me| accept!(me.door[0]()));
                _ = s.task::<Server>(move |me| body(me, desk)).ping();
            })
        })
    };
    let requeued = after(|me, desk| accept!(me.ping() as call { call.requeue(&desk.ask, ()) }));
    assert_eq!(requeued, ["main waits for Desk to accept ask", "Desk waits for a call of door[0]"]);
    let held = after(|me, desk| accept!(me.ping() { _ = desk.ask() }));
    assert_eq!(
        [&held[0], &held[2]],
        ["main waits for Server to end its accept of ping", "Server waits for Desk to accept ask"]
    );
}

#[test]
fn a_deadlock_through_a_lock_of_looms_is_reported() {
    let lines = waits(|| {
        Loom::scope(|s| {
            let lock = Arc::new(loom::sync::Mutex::new(()));
            let theirs = lock.clone();
            let server = s.task::<Server>(move |me| accept!(me.ping() { drop(theirs.lock()) }));
            let _held = lock.lock();
            _ = server.ping();
        })
    });
    assert_eq!(
        lines,
        ["main waits for Server to end its accept of ping", "Server waits outside rendez, as for a lock"]
    );
}

#[test]
fn a_deadlock_runs_no_destructor_that_could_end_the_process() {
    let lines = waits(|| {
        let shared = loom::sync::Arc::new(());
        Loom::scope(|s| {
            let theirs = shared.clone();
            let server = s.task::<Server>(move |me| accept!(me.other() { drop(theirs) }));
            let _guard = OnDrop(|| server.other().unwrap());
            _ = server.ping();
        })
    });
    assert_eq!(lines, ["main waits for Server to accept ping", "Server waits for a call of other"]);
}

#[test]
fn a_sixth_thread_names_the_limit_and_points_to_shuttle() {
    let spawns: [fn(); 2] = [|| Loom::scope(|s| _ = s.spawn(|| ())), || _ = loom::thread::spawn(|| ())];
    for spawn in spawns {
        let report = complaint(move || (0..5).for_each(|_| spawn()));
        let headline = report.lines().next().unwrap();
        assert!(
            headline.contains("loom allows 5 threads") && headline.contains("`rendez::shuttle`"),
            "{report}"
        );
        assert!(!report.contains("panics"), "{report}");
    }
}

#[test]
fn a_long_schedule_shows_its_end() {
    let lines = |delays| {
        words(&complaint(move || {
            (0..delays).for_each(|_| Loom::delay(Duration::ZERO));
            Loom::delay(Duration::MAX);
        }))
    };
    assert_eq!((&*lines(59)[0], lines(59).len()), ("main begins a delay", 62));
    assert_eq!((&*lines(99)[0], lines(99).len()), ("(40 earlier steps)", 63));
}

#[test]
fn a_panic_is_printed_once_with_its_place_and_no_word_of_shuttles() {
    let line = line!();
    let output = printed(|| {
        #[cfg(feature = "shuttle")]
        rendez::shuttle::model(|| rendez::shuttle::Shuttle::scope(|s| _ = s.spawn(|| ())));
        _ = std::panic::catch_unwind(|| panic!("outside any check"));
        model(|| {
            let start = Loom::now();
            Loom::scope(|s| s.spawn(move || assert!(Loom::now() == start, "two\nlines\n")));
        });
    });
    let expected = [
        "main starts task",
        "main reaches the end of its scope",
        "task reads the clock a year late",
        "task panics: two",
        "lines",
        "task terminates",
    ];
    assert_eq!(words(&output), expected, "{output}");
    assert!(
        output.contains("rendez::loom: a panic in execution ") && output.contains("outside any check"),
        "{output}"
    );
    assert!(output.contains(&format!("  4  {}:{}  task  panics", file!(), line + 7)), "{output}");
    assert_eq!((output.matches("panicked at").count(), output.contains("schedule")), (1, false), "{output}");
}

#[test]
fn a_panic_that_passes_the_hook_by_is_printed_too() {
    let output = printed(|| {
        model(|| {
            _ = std::panic::catch_unwind(|| Loom::scope(|s| s.spawn(|| resume_unwind(Box::new(7)))));
            _ = std::panic::catch_unwind(|| Loom::scope(|_| resume_unwind(Box::new("second"))));
            resume_unwind(Box::new("last"));
        })
    });
    let panics: Vec<String> = words(&output).into_iter().filter(|line| line.contains("panics")).collect();
    assert_eq!(panics, ["task panics", "main panics: second", "main panics: last"], "{output}");
}

#[test]
fn the_schedule_is_printed_before_a_panicking_destructor_ends_the_process() {
    let output = printed(|| {
        model(|| {
            let _guard = OnDrop(|| panic!("second"));
            Loom::yield_now();
            panic!("first");
        })
    });
    assert!(
        output.contains("rendez::loom: a destructor has panicked while its thread was unwinding"),
        "{output}"
    );
    assert_eq!(words(&output)[..2], ["main panics: first", "main panics: second"]);
}

#[test]
fn an_accept_names_its_caller() {
    let lines = words(&complaint(|| {
        Loom::scope(|s| {
            let server = s.task::<Server>(|me| accept!(me.ping() { Loom::delay(Duration::MAX) }));
            s.spawn(move || _ = server.ping());
        })
    }));
    assert!(lines.contains(&"Server accepts ping from task".into()), "{lines:?}");
    assert_eq!(lines.last().unwrap(), "task waits for Server to end its accept of ping");
}
