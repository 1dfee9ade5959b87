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

/// Tells the callers of a round when to count, and when to stop.
pub struct Phase(Alone<AtomicU8>);

impl Phase {
    pub fn new() -> Self {
        Self(Alone(AtomicU8::new(WARMING)))
    }

    /// Runs a round whose callers have been started. `join` waits for them.
    pub fn time(&self, length: Length, join: impl FnOnce() -> Vec<Tally>) -> Figures {
        thread::sleep(length.warm_up);
        let (began, used) = (Instant::now(), process_time());
        self.0.0.store(MEASURING, Relaxed);
        thread::sleep(length.measured);
        self.0.0.store(OVER, Relaxed);
        let (wall, cpu) = (began.elapsed(), process_time() - used);
        let (calls, samples): (Vec<u64>, Vec<_>) =
            join().into_iter().map(|it| (it.calls, it.samples)).unzip();
        Figures::new(calls.iter().sum(), wall, cpu, samples.concat())
    }
}

/// What one caller has counted.
pub struct Tally {
    calls: u64,
    samples: Vec<Duration>,
    began: Option<Instant>,
}

impl Tally {
    /// For one of so many callers.
    pub fn new(callers: usize) -> Self {
        Self { calls: 0, samples: Vec::with_capacity((1 << 17) / callers), began: None }
    }

    /// The argument of the next call, unless the round is over.
    #[inline]
    pub fn next(&mut self, phase: &Phase) -> Option<u64> {
        match phase.0.0.load(Relaxed) {
            WARMING => {}
            MEASURING => self.calls += 1,
            _ => return None,
        }
        self.began = (self.calls % SAMPLE_EVERY == 1).then(Instant::now);
        Some(self.calls)
    }

    /// A call of `n` must return `n + 1`.
    #[inline]
    pub fn returned(&mut self, result: u64) {
        assert_eq!(result, self.calls + 1);
        self.samples.extend(self.began.map(|began| began.elapsed()));
    }
}

/// Gives each caller a thread.
pub fn measure(
    length: Length,
    callers: impl ExactSizeIterator<Item = impl FnMut(u64) -> u64 + Send>,
) -> Figures {
    let (phase, count) = (&Phase::new(), callers.len());
    thread::scope(|threads| {
        let start = |call| threads.spawn(move || keep_calling(call, Tally::new(count), phase));
        let callers: Vec<_> = callers.map(start).collect();
        phase.time(length, || callers.into_iter().map(|caller| caller.join().unwrap()).collect())
    })
}

fn keep_calling(mut call: impl FnMut(u64) -> u64, mut tally: Tally, phase: &Phase) -> Tally {
    while let Some(n) = tally.next(phase) {
        tally.returned(call(n));
    }
    tally
}
