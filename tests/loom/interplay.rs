//! Tasks that also use loom's own types and threads.

use std::sync::{Arc, Mutex};

use loom::cell::UnsafeCell;
use loom::sync::atomic::{AtomicBool, Ordering::SeqCst};
use rendez::loom::{Checker, Gap, Loom, model};
use rendez::{Kernel, Tasking, accept, select};

use crate::{SECOND, Server, complaint, complaint_of, outcomes, search};

/// Memory that nothing guards, as far as loom can see.
#[derive(Clone, Default)]
struct Cell(Arc<Mutex<UnsafeCell<()>>>);

impl Cell {
    fn write(&self) {
        self.0.lock().unwrap().with_mut(|_| ());
    }
}

fn assert_names_a_race(complaint: &str) {
    assert!(complaint.trim_start().starts_with("Causality violation"), "{complaint}");
    assert_eq!(complaint.matches(concat!(" @ ", file!())).count(), 2, "{complaint}");
}

#[test]
fn nothing_that_the_tasks_do_apart_hides_a_data_race() {
    let asides: [fn(); 5] = [
        || (),
        || Loom::scope(|_| ()),
        || Loom::scope(|s| _ = s.spawn(|| ())),
        || Loom::delay(SECOND),
        || _ = Loom::now(),
    ];
    // An empty scope orders nothing, so even the first execution, where the server has ended by then, shows the race.
    let checkers = [1, 1, u64::MAX, u64::MAX, u64::MAX].map(|most| Checker::new().execution_bound(most));
    for (aside, checker) in asides.into_iter().zip(checkers) {
        let program = move || {
            Loom::scope(|s| {
                let mine = Cell::default();
                let theirs = mine.clone();
                let server = s.task::<Server>(move |me| {
                    accept!(me.ping());
                    theirs.write();
                    aside();
                });
                server.ping().unwrap();
                aside();
                mine.write();
            });
        };
        let complaint = complaint_of(|| checker.search(program));
        assert_names_a_race(&complaint);
    }
}

#[test]
fn a_start_a_rendezvous_and_the_end_of_a_scope_order_memory() {
    let program = |timed: bool| {
        let cell = Cell::default();
        cell.write();
        Loom::scope(|s| {
            let theirs = cell.clone();
            let server = s.task::<Server>(move |me| {
                select! { accept me.ping() { theirs.write() } or terminate }
            });
            let theirs = cell.clone();
            s.spawn(move || {
                theirs.write();
                _ = if timed { server.ping.call_timeout((), SECOND) } else { server.ping() };
                theirs.write();
            });
        });
        cell.write();
    };
    for checker in [Checker::new(), Checker::new().shortcuts(false).preemption_bound(1)] {
        for timed in [false, true] {
            assert_eq!(checker.search(move || program(timed)).gaps[0], Gap::LoomTypes);
        }
    }
}

#[test]
fn the_end_of_a_scope_comes_after_each_of_its_tasks_and_no_other() {
    let program = |inner_task: bool| {
        let (cells, apart) = ([Cell::default(), Cell::default()], Cell::default());
        Loom::scope(|outer| {
            let theirs = apart.clone();
            outer.spawn(move || {
                if inner_task {
                    Loom::scope(|s| _ = s.spawn(move || theirs.write()))
                }
            });
            Loom::scope(|s| {
                cells
                    .clone()
                    .into_iter()
                    .take(2 - usize::from(inner_task))
                    .for_each(|cell| _ = s.spawn(move || cell.write()))
            });
            cells.iter().for_each(Cell::write);
            apart.write();
        });
    };
    Checker::new().search(move || program(false));
    assert_names_a_race(&complaint(move || program(true)));
}

#[test]
fn a_load_that_is_followed_by_a_store_is_sampled_and_the_result_says_so() {
    let program = |meet_first: bool| {
        Loom::scope(|s| {
            let busy = Arc::new(AtomicBool::new(false));
            let theirs = busy.clone();
            let server = s.task::<Server>(move |me| {
                if meet_first {
                    accept!(me.ping());
                    me.ping.count();
                }
                if !theirs.load(SeqCst) {
                    theirs.store(true, SeqCst);
                }
            });
            meet_first.then(|| server.ping());
            busy.load(SeqCst)
        })
    };
    for meet_first in [false, true] {
        let (seen, coverage) = search(Checker::new(), move || program(meet_first));
        assert_eq!((seen, &*coverage.gaps), ([false, true].into(), &[Gap::LoomTypes][..]));
        assert!(coverage.to_string().ends_with("load that is followed by a store"), "{coverage}");
    }
}

#[test]
fn a_sample_reaches_an_early_race_although_much_follows_it() {
    let program = || {
        Loom::scope(|s| {
            let work = || (0..20).for_each(|_| Loom::delay(std::time::Duration::ZERO));
            let busy = Arc::new(AtomicBool::new(false));
            let theirs = busy.clone();
            s.spawn(move || {
                if !theirs.load(SeqCst) {
                    theirs.store(true, SeqCst);
                }
                work();
            });
            let was_busy = busy.load(SeqCst);
            work();
            was_busy
        })
    };
    let (seen, coverage) = search(Checker::new(), program);
    assert_eq!(seen, [false, true].into());
    // One preemption has a few hundred places to fall. Any number of them would have billions.
    assert!(coverage.executions < 1_000, "{coverage}");
}

#[test]
fn a_wait_leaves_the_users_unpark_alone() {
    let program = |by_server: bool| {
        Loom::scope(|s| {
            let main = loom::thread::current();
            let theirs = main.clone();
            let server =
                s.task::<Server>(move |me| accept!(me.ping() { by_server.then(|| theirs.unpark()); }));
            (!by_server).then(|| main.unpark());
            server.ping().unwrap();
            loom::thread::park();
        });
    };
    model(move || program(false));
    model(move || program(true));
    let without_unpark = || {
        Loom::scope(|s| s.task::<Server>(|me| accept!(me.ping())).ping().unwrap());
        loom::thread::park();
    };
    assert!(complaint(without_unpark).contains("main waits outside rendez"));
}

#[test]
fn a_thread_of_looms_may_call_and_have_a_scope() {
    let program = || {
        let caller = loom::thread::Builder::new().stack_size(1 << 16).spawn(|| {
            let cell = Cell::default();
            let theirs = cell.clone();
            let choice = Loom::scope(|s| {
                let server = s.task::<Server>(move |me| {
                    accept!(me.ping());
                    theirs.write();
                });
                server.ping().map(|()| Loom::choose(2))
            });
            cell.write();
            assert!(choice.is_ok());
        });
        drop(caller);
    };
    assert_eq!(outcomes(Checker::new(), program).len(), 1);
}

#[test]
fn a_deadlock_of_a_thread_of_looms_is_reported() {
    let program = || {
        let stuck = || Loom::scope(|s| _ = s.task::<Server>(|me| accept!(me.other())).ping());
        loom::thread::Builder::new().stack_size(1 << 16).spawn(stuck).unwrap();
    };
    let report = complaint(program);
    assert!(report.contains("  thread 1 waits for Server to accept ping, at "), "{report}");
    assert!(!report.contains("main waits"), "{report}");
}

#[test]
fn a_tasking_operation_in_the_destructor_of_a_thread_local_is_refused() {
    struct Late;

    impl Drop for Late {
        fn drop(&mut self) {
            Loom::current_task();
        }
    }

    loom::thread_local!(static LATE: Late = Late);
    let complaint = complaint_of(|| model(|| LATE.with(|_| ())));
    assert!(
        complaint.contains("cannot explore a tasking operation in the destructor of a thread-local"),
        "{complaint}"
    );
}

#[test]
fn a_wake_up_that_comes_before_its_wait_orders_memory() {
    let program = || {
        let (cell, signal) = (Cell::default(), Arc::<<Loom as Kernel>::Signal>::default());
        let theirs = (cell.clone(), signal.clone());
        Loom::spawn(Box::new(move || {
            Loom::suspend(&theirs.1);
            theirs.0.write();
        }));
        cell.write();
        Loom::activate(&signal);
    };
    assert_eq!(Checker::new().search(program).gaps, [Gap::LoomTypes]);
}

#[test]
fn a_thread_that_wakes_itself_gains_no_token() {
    let program = || {
        _ = rendez::loom::detect_deadlock(|| Loom::suspend(&Default::default()));
        loom::thread::park();
    };
    assert!(complaint(program).contains("main waits outside rendez"));
}
