//! How a thread of the `Std` kernel waits: it spins while that pays, then yields, then sleeps.
//!
//! Swapping kernels hides this file from loom, so `tests/loom` compiles it once more, over loom's types.

use std::sync::PoisonError;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::time::Duration;

use super::threads::sys::{AtomicU8, Condvar, MAX_SPINS, Mutex, clock, spin_loop, yield_now};

const EMPTY: u8 = 0;
const WOKEN: u8 = 1;
const ASLEEP: u8 = 2;

/// How long a waiter offers its processor to others before it sleeps.
const PATIENCE: Duration = Duration::from_micros(50);

/// A wake-up that one thread waits for.
#[derive(Debug, Default)]
pub struct Signal {
    state: AtomicU8,
    /// How many waits in a row have spun in vain, or not at all. Only the waiter uses it.
    misses: AtomicU8,
    sleeping: Mutex<()>,
    woken: Condvar,
}

impl Signal {
    #[inline]
    pub(crate) fn wake(&self) {
        if self.state.swap(WOKEN, Release) == ASLEEP {
            // The sleeper holds the lock from saying ASLEEP until it is on the condition variable.
            drop(self.sleeping.lock());
            self.woken.notify_one();
        }
    }

    /// Returns whether a wake-up came before the clock reached `deadline`.
    pub(crate) fn wait(&self, deadline: Option<Duration>) -> bool {
        self.spin() || self.offer_processor(deadline) || self.sleep(deadline)
    }

    fn take(&self) -> bool {
        self.state.load(Relaxed) == WOKEN && self.state.swap(EMPTY, Acquire) == WOKEN
    }

    /// Spinning wins if the waker is on another processor, and only keeps it waiting if it needs this one.
    #[inline]
    fn spin(&self) -> bool {
        let misses = self.misses.load(Relaxed);
        let woken = misses < 2
            && (0..MAX_SPINS).any(|_| {
                spin_loop();
                self.take()
            });
        self.misses.store(if woken { 0 } else { misses.wrapping_add(1) }, Relaxed);
        woken
    }

    fn offer_processor(&self, deadline: Option<Duration>) -> bool {
        let mut until = None;
        loop {
            yield_now();
            if self.take() {
                return true;
            }
            let now = clock();
            if now >= *until.get_or_insert((now + PATIENCE).min(deadline.unwrap_or(Duration::MAX))) {
                return false;
            }
        }
    }

    fn sleep(&self, deadline: Option<Duration>) -> bool {
        let mut guard = self.sleeping.lock().unwrap_or_else(PoisonError::into_inner);
        if self.state.compare_exchange(EMPTY, ASLEEP, Relaxed, Relaxed).is_ok() {
            while self.state.load(Relaxed) == ASLEEP {
                guard = match deadline.map(|at| at.saturating_sub(clock())) {
                    None => self.woken.wait(guard).unwrap_or_else(PoisonError::into_inner),
                    Some(Duration::ZERO) => break,
                    Some(left) => {
                        self.woken.wait_timeout(guard, left).unwrap_or_else(PoisonError::into_inner).0
                    }
                };
            }
        }
        self.state.swap(EMPTY, Acquire) == WOKEN
    }
}
