//! The typed API stops an aborted task by unwinding it, through its scopes and its destructors.

use std::sync::Barrier;
use std::time::Duration;

use fastrand::Rng;
use rendez::shuttle::{Checker, Shuttle};
use rendez::{Entry, History, Kernel, Task, Tasking, accept, scope, select, task};
use shuttle::scheduler::RandomScheduler;

use crate::{judge_finished, scale};

task! {
    type Server {
        entry ask(rounds: u8);
        entry leave();
    }
}

/// Calls an entry when it is dropped, as Ada's finalization may.
struct Farewell(Entry<()>);

impl Drop for Farewell {
    fn drop(&mut self) {
        let _ = self.0.call(());
    }
}

fn serve(me: Server<rendez::Owner>) {
    loop {
        select! {
            accept me.ask(_rounds) {}
            or accept me.leave() {}
            or terminate
        }
    }
}

/// Asks both servers in every way. One of them is its own dependent.
fn pester(outer: &Server, started: &Barrier, mut dice: Rng) {
    let _farewell = Farewell(outer.leave.clone());
    scope(|masters| {
        let inner = masters.task::<Server>(serve);
        started.wait();
        for round in 0..20 {
            let entry = if dice.bool() { &inner.ask } else { &outer.ask };
            let _ = match dice.u8(..3) {
                0 => entry.call(round),
                1 => entry.try_call(round),
                _ => entry.call_timeout(round, Duration::from_micros(20)),
            };
        }
        // The abort finds it here at the latest.
        rendez::delay(Duration::MAX);
    });
}

#[test]
fn aborted_tasks_leave_legal_histories_on_real_threads() {
    for seed in 0..100 * scale() as u64 {
        let (history, started, mut dice) = (History::new(), Barrier::new(3), Rng::with_seed(seed));
        scope(|tasks| {
            let tasks = tasks.with_history(&history);
            let server = tasks.task::<Server>(serve);
            let clients = [dice.fork(), dice.fork()].map(|dice| {
                let (server, started) = (server.clone(), &started);
                tasks.spawn(move || pester(&server, started, dice))
            });
            started.wait();
            for client in clients {
                (0..dice.u8(..8)).for_each(|round| server.ask(round).unwrap());
                client.abort();
            }
        });
        let history = history.to_string();
        let verdict = judge_finished(&history);
        assert!(verdict.is_legal(), "{history}{verdict}");
        assert_eq!(history.matches(r#""entry":"leave""#).count(), 2, "{history}");
    }
}

/// Aborts a task when it is dropped.
struct Revenge(Task);

impl Drop for Revenge {
    fn drop(&mut self) {
        self.0.abort();
    }
}

#[test]
fn a_victims_destructor_may_abort_another_task() {
    let history = History::new();
    scope(|tasks| {
        let tasks = tasks.with_history(&history);
        let server = tasks.task::<Server>(serve);
        tasks.spawn(move || {
            let _farewell = Farewell(server.leave.clone());
            let _revenge = [(); 2].map(|()| Revenge(Task::clone(&server)));
            rendez::current_task().abort();
        });
    });
    let history = history.to_string();
    let verdict = judge_finished(&history);
    assert!(verdict.is_legal() && history.contains("tasking_error"), "{history}{verdict}");
}

#[test]
fn a_task_that_defers_abort_leaves_a_legal_history() {
    Checker::new().check(RandomScheduler::new_from_seed(0, 500 * scale()), || {
        let history = History::new();
        Shuttle::scope(|tasks| {
            let tasks = tasks.with_history(&history);
            let server = tasks.task::<Server>(|me| {
                loop {
                    select! { accept me.ask(_) or terminate }
                }
            });
            let victim = tasks.task::<Server>(move |me| {
                let deferred = || {
                    Shuttle::defer_abort(|| {
                        server.ask(1).and(server.ask.call_timeout(2, Duration::from_secs(1)))
                    })
                };
                _ = deferred();
                accept!(me.leave() { _ = deferred() });
                _ = server.ask(3);
            });
            let leave = victim.leave.clone();
            tasks.spawn(move || _ = leave.call(()));
            (0..Shuttle::choose(8) * 8).for_each(|_| Shuttle::yield_now());
            victim.abort();
        });
        let history = history.to_string();
        let verdict = judge_finished(&history);
        assert!(verdict.is_legal(), "{history}{verdict}");
    });
}
