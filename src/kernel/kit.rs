//! Tests of the [`Kernel`] contract, for a kernel of your own. This crate's kernels pass the same ones.
//!
//! ```
//! for check in rendez::kernel::kit::checks::<rendez::Std>() {
//!     println!("{}", check.name());
//!     check.run();
//! }
//! ```
//!
//! Each check starts one thread at most, and is small enough for loom. On real threads it sees one schedule. To
//! see them all, build your kernel over loom's types and run each check inside a model, as `tests/loom/wait.rs`
//! does for the wait of [`Std`](crate::Std).

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::time::Duration;

use super::{Kernel, Lock};
use crate::{CallError, Tasking, select, task};

/// One test of a kernel.
#[derive(Clone, Copy, Debug)]
pub struct Check {
    name: &'static str,
    run: fn(),
}

impl Check {
    /// What it checks, in plain words.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Runs it, on a thread of the kernel. A lost wake-up shows as a deadlock.
    ///
    /// # Panics
    ///
    /// If the kernel breaks its contract in another way.
    pub fn run(&self) {
        (self.run)();
    }
}

/// All the checks, for kernel `K`. Those that cannot deadlock come first.
pub fn checks<K: Kernel>() -> impl Iterator<Item = Check> {
    let checks: [(&str, fn()); _] = [
        ("a choice is below its count", choice_is_in_range::<K>),
        ("a wake-up is remembered, and used up", wake_up_is_remembered::<K>),
        ("an alarm is never early", alarm_is_never_early::<K>),
        ("a wake-up ends a suspension", || wake_ups_end_waits::<K>(K::suspend)),
        ("a wake-up ends an alarm that is too far off to expire", || wake_ups_end_waits::<K>(far_alarm::<K>)),
        ("a wake-up that races an alarm is not lost", wake_up_races_alarm::<K>),
        ("each thread has its own Local", locals_are_apart::<K>),
        ("a timed call is served or cancelled", timed_call_has_one_fate::<K>),
    ];
    checks.into_iter().map(|(name, run)| Check { name, run })
}

const MOMENT: Duration = Duration::from_millis(1);

/// Any wait may end for no reason, but not this often in a row with its time up.
const TRIES: usize = 100;

fn choice_is_in_range<K: Kernel>() {
    for count in [2, 3] {
        assert!(K::choose(count) < count, "choose({count}) is out of range");
    }
}

fn wake_up_is_remembered<K: Kernel>() {
    let signal = K::Signal::default();
    K::activate(&signal);
    assert!(!K::alarm(&signal, K::clock() + 1_000 * MOMENT), "a wake-up before the wait was forgotten");
    assert!((0..TRIES).any(|_| K::alarm(&signal, K::clock())), "a wake-up is never used up");
}

fn alarm_is_never_early<K: Kernel>() {
    let (signal, at) = (K::Signal::default(), K::clock() + MOMENT);
    while !K::alarm(&signal, at) {}
    assert!(K::clock() >= at, "an alarm expired before its time");
}

fn far_alarm<K: Kernel>(signal: &K::Signal) {
    let at = Duration::MAX - MOMENT;
    if K::alarm(signal, at) {
        // A virtual clock does get there.
        assert!(K::clock() >= at, "an alarm that overflows the timers expired");
        K::yield_now();
    }
}

/// A number that one thread raises and another waits for, as the primitives use a signal.
struct Counter<K: Kernel> {
    value: K::Lock<u32>,
    signal: K::Signal,
}

impl<K: Kernel> Counter<K> {
    /// Starts a thread that raises it so many times.
    fn raised(times: u32) -> Arc<Self> {
        let counter = Arc::new(Self { value: Lock::new(0), signal: K::Signal::default() });
        let raiser = counter.clone();
        K::spawn(Box::new(move || {
            for _ in 0..times {
                *raiser.value.lock() += 1;
                K::activate(&raiser.signal);
            }
        }));
        counter
    }

    fn reach(&self, value: u32, wait: fn(&K::Signal)) {
        while *self.value.lock() < value {
            wait(&self.signal);
        }
    }
}

/// Twice, because a signal is used again.
fn wake_ups_end_waits<K: Kernel>(wait: fn(&K::Signal)) {
    Counter::<K>::raised(2).reach(2, wait);
}

fn wake_up_races_alarm<K: Kernel>() {
    let counter = Counter::<K>::raised(1);
    K::alarm(&counter.signal, K::clock() + MOMENT);
    counter.reach(1, K::suspend);
}

fn locals_are_apart<K: Kernel>() {
    let me = K::current_task();
    assert_eq!(K::with_local(|_| K::current_task()), me, "a thread's Local changes");
    let (seen, done) = (Arc::new(K::Lock::new(None)), Arc::new(K::Signal::default()));
    let (report, wake) = (seen.clone(), done.clone());
    K::spawn(Box::new(move || {
        let other = K::current_task();
        *report.lock() = Some(other);
        K::activate(&wake);
    }));
    while seen.lock().is_none() {
        K::suspend(&done);
    }
    assert_ne!(seen.lock().take(), Some(me), "two threads share a Local");
}

task! {
    type Server {
        entry next(n: u32) -> u32;
    }
}

fn timed_call_has_one_fate<K: Kernel>() {
    let bodies = Arc::new(K::Lock::new(0));
    let counted = bodies.clone();
    let result = K::scope(|s| {
        let server = s.task::<Server>(move |me| {
            select! {
                accept me.next(n) {
                    *counted.lock() += 1;
                    n + 1
                }
                or terminate
            }
        });
        server.next.call_timeout(1, MOMENT)
    });
    let outcome = (result, *bodies.lock());
    assert!(matches!(outcome, (Ok(2), 1) | (Err(CallError::Cancelled(1)), 0)), "the call had two fates");
}
