//! Costs that have no peer: blocking, cancelling, and the least that two cores need for a call and its reply.

use std::hint::spin_loop;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Release};
use std::thread;
use std::time::{Duration, Instant};

use rendez::{CallError, scope, select, task};

use crate::machine::{process_time, thread_time};
use crate::tables::{self, thousands};
use crate::trial::{Alone, Figures, Length, measure};

/// Prints a table of the costs whose titles are wanted.
pub fn print(wanted: impl Fn(&str) -> bool) {
    type Samples = fn() -> Vec<Duration>;
    let costs: [(&str, Samples); 4] = [
        ("blocking: processor time before a server sleeps", blocking),
        ("cancelling a timed call beside 10 others", || cancelling(10)),
        ("cancelling a timed call beside 10,000 others", || cancelling(10_000)),
        ("two threads spinning on one word", floor),
    ];
    let rows = costs.into_iter().filter(|(title, _)| wanted(title)).map(|(title, sample)| {
        let mut times = sample();
        times.sort_unstable();
        let cell = |place: usize| thousands(times[place].as_nanos() as f64);
        vec![title.to_owned(), cell(times.len() / 2), cell(0), cell(times.len() - 1)]
    });
    tables::print(&["Other costs, two cores (ns)", "Median", "Least", "Most"], rows.collect());
}

task! {
    type Sleeper {
        entry ping();
        entry used() -> Duration;
    }
}

/// The processor time that a server uses when a stream of calls stops, from its last accept body until it sleeps.
fn blocking() -> Vec<Duration> {
    // Exact while no other thread runs.
    let of_others = || process_time().saturating_sub(thread_time());
    let earlier = of_others();
    scope(|s| {
        let server = s.task::<Sleeper>(|me| {
            loop {
                select! {
                    accept me.ping()
                    or accept me.used() { thread_time() }
                    or terminate
                }
            }
        });
        let pause = |_| {
            (0..2_000).for_each(|_| server.ping().unwrap());
            let before = server.used().unwrap();
            thread::sleep(Duration::from_millis(10));
            of_others().saturating_sub(earlier + before)
        };
        (0..101).map(pause).collect()
    })
}

task! {
    type Wall {
        entry closed();
        entry count() -> usize;
    }
}

/// A timed call that joins a queue, expires at once and is cancelled.
fn cancelling(queued: usize) -> Vec<Duration> {
    thread::scope(|threads| {
        scope(|s| {
            let wall = s.task::<Wall>(|me| {
                loop {
                    select! {
                        accept me.count() { me.closed.count() }
                        or terminate
                    }
                }
            });
            for _ in 0..queued {
                let wall = wall.clone();
                let thread = thread::Builder::new().stack_size(1 << 16);
                thread.spawn_scoped(threads, move || wall.closed().unwrap_err()).unwrap();
            }
            while wall.count().unwrap() < queued {
                thread::sleep(Duration::from_millis(10));
            }
            thread::sleep(Duration::from_millis(10));
            (0..11).map(|_| cancel_many(&wall)).collect()
        })
    })
}

fn cancel_many(wall: &Wall) -> Duration {
    const CALLS: u32 = 10_000;
    let began = Instant::now();
    for _ in 0..CALLS {
        assert_eq!(wall.closed.call_timeout((), Duration::from_nanos(1)), Err(CallError::Cancelled(())));
    }
    began.elapsed() / CALLS
}

fn floor() -> Vec<Duration> {
    (0..7).map(|_| Duration::from_secs_f64(spin_on_a_word().wall / 1e9)).collect()
}

/// Two threads that spin on one word, which goes odd for a call and even for its reply.
fn spin_on_a_word() -> Figures {
    let word = &Alone(AtomicU64::new(0));
    let wait_for = |parity: u64| loop {
        match word.0.load(Acquire) {
            seen if seen % 2 == parity => break seen,
            _ => spin_loop(),
        }
    };
    thread::scope(|threads| {
        threads.spawn(|| {
            while let Some(reply) = wait_for(1).checked_add(1) {
                word.0.store(reply, Release);
            }
        });
        let figures = measure(
            Length::FULL,
            [|n: u64| {
                word.0.store(2 * n + 1, Release);
                wait_for(0) / 2
            }]
            .into_iter(),
        );
        // The one call that has no reply.
        word.0.store(u64::MAX, Release);
        figures
    })
}
