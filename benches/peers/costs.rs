//! Two costs that have no peer: blocking, and cancelling.

use std::thread;
use std::time::{Duration, Instant};

use rendez::{CallError, scope, task};

use crate::machine::process_time;
use crate::ours::{Server, serve_one};

/// The processor time that a server uses when a stream of calls stops. It includes the pause's own cost.
pub fn blocking() {
    let mut used: Vec<Duration> = scope(|s| {
        let server = s.task::<Server>(serve_one);
        let pause = |_| {
            for n in 0..2_000 {
                server.next(0, n).unwrap();
            }
            let before = process_time();
            thread::sleep(Duration::from_millis(10));
            process_time() - before
        };
        (0..101).map(pause).collect()
    });
    used.sort_unstable();
    println!(
        "\nprocessor time of a task blocked for 10 ms: median {:.0?}, worst {:.0?}",
        used[50], used[100]
    );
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
                        rendez::select! {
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
