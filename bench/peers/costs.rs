//! Two costs that have no peer: blocking, and cancelling.

use std::thread;
use std::time::{Duration, Instant};

use rendez::{CallError, scope, select, task};

use crate::machine::{process_time, thread_time};

task! {
    type Sleeper {
        entry ping();
        entry used() -> Duration;
    }
}

/// The processor time that a server uses when a stream of calls stops, from its last accept body until it sleeps.
pub fn blocking() {
    // Exact while no other thread runs.
    let of_others = || process_time().saturating_sub(thread_time());
    let earlier = of_others();
    let mut used: Vec<Duration> = scope(|s| {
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
    });
    used.sort_unstable();
    let (median, worst) = (used[50], used[100]);
    println!("\nprocessor time of a task that blocks for 10 ms: median {median:.0?}, worst {worst:.0?}");
}

task! {
    type Wall {
        entry closed();
        entry count() -> usize;
    }
}

/// A timed call that joins a queue, expires at once and is cancelled.
pub fn cancelling() {
    println!();
    for queued in [10, 10_000] {
        let time = thread::scope(|threads| {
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
                let mut rounds: Vec<Duration> = (0..11).map(|_| cancel_many(&wall)).collect();
                rounds.sort_unstable();
                rounds[5]
            })
        });
        println!("queuing and cancelling a timed call beside {queued} others: {time:?}");
    }
}

fn cancel_many(wall: &Wall) -> Duration {
    const CALLS: u32 = 10_000;
    let began = Instant::now();
    for _ in 0..CALLS {
        assert_eq!(wall.closed.call_timeout((), Duration::from_nanos(1)), Err(CallError::Cancelled(())));
    }
    began.elapsed() / CALLS
}
