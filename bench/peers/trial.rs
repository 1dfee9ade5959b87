//! One round of one contestant: callers call as fast as they can for a fixed time.

use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;
use std::time::{Duration, Instant};

use crate::machine::process_time;

/// How long a round lasts.
#[derive(Clone, Copy)]
pub struct Length {
    pub warm_up: Duration,
    pub measured: Duration,
}

impl Length {
    pub const FULL: Self = Self { warm_up: Duration::from_millis(30), measured: Duration::from_millis(120) };
    pub const SHORT: Self = Self { warm_up: Duration::from_millis(10), measured: Duration::from_millis(30) };
}

/// Reading the clock costs a good part of a call, so only one call in this many is timed by itself.
pub const SAMPLE_EVERY: u64 = 31;

/// Long enough never to expire.
pub const TIMEOUT: Duration = Duration::from_secs(60);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Simple,
    /// The server waits on four entries, and caller `n` calls entry `n`.
    Select,
    Timed,
}

#[derive(Clone, Copy)]
pub struct Case {
    pub title: &'static str,
    pub callers: usize,
    pub shape: Shape,
}

/// In nanoseconds.
#[derive(Clone, Copy)]
pub struct Figures {
    /// The time measured, over the calls of all callers.
    pub wall: f64,
    /// The 99th percentile of one call, as its caller sees it.
    pub p99: f64,
    /// The processor time of all threads, over the calls.
    pub cpu: f64,
}

impl Figures {
    pub fn new(calls: u64, wall: Duration, cpu: Duration, mut samples: Vec<Duration>) -> Self {
        samples.sort_unstable();
        let p99 = samples.get(samples.len() * 99 / 100).map_or(f64::NAN, |sample| sample.as_nanos() as f64);
        Self { wall: wall.as_nanos() as f64 / calls as f64, p99, cpu: cpu.as_nanos() as f64 / calls as f64 }
    }
}

/// Keeps a word's cache line to itself.
#[repr(align(128))]
pub struct Alone<T>(pub T);

const WARMING: u8 = 0;
const MEASURING: u8 = 1;
const OVER: u8 = 2;

/// Gives each caller a thread. A call of `n` must return `n + 1`.
pub fn measure(length: Length, callers: impl IntoIterator<Item = impl FnMut(u64) -> u64 + Send>) -> Figures {
    let phase = &Alone(AtomicU8::new(WARMING));
    thread::scope(|threads| {
        let start = |call| threads.spawn(move || keep_calling(call, &phase.0));
        let callers: Vec<_> = callers.into_iter().map(start).collect();
        thread::sleep(length.warm_up);
        let (began, used) = (Instant::now(), process_time());
        phase.0.store(MEASURING, Relaxed);
        thread::sleep(length.measured);
        phase.0.store(OVER, Relaxed);
        let (wall, cpu) = (began.elapsed(), process_time() - used);
        let (calls, samples): (Vec<u64>, Vec<Vec<Duration>>) =
            callers.into_iter().map(|caller| caller.join().unwrap()).unzip();
        Figures::new(calls.iter().sum(), wall, cpu, samples.concat())
    })
}

fn keep_calling(mut call: impl FnMut(u64) -> u64, phase: &AtomicU8) -> (u64, Vec<Duration>) {
    let (mut calls, mut samples) = (0, Vec::with_capacity(1 << 15));
    while phase.load(Relaxed) == WARMING {
        assert_eq!(call(0), 1);
    }
    while phase.load(Relaxed) == MEASURING {
        calls += 1;
        let began = (calls % SAMPLE_EVERY == 1).then(Instant::now);
        assert_eq!(call(calls), calls + 1);
        samples.extend(began.map(|began| began.elapsed()));
    }
    (calls, samples)
}
