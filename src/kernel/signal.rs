//! How a thread of the `Std` kernel waits: it spins, then yields, then sleeps.
//!
//! Spinning wins when the waker has a processor of its own, and yielding when it needs this one. Beside a busy
//! stranger a yield gives away a whole time slice, and sleeping wins. So each way is dropped while it does not pay.
//!
//! Among more callers than processors both fail often, because a caller and its server have the processors and are
//! spinning to good effect. Sleeping would only interrupt them, so a failure counts only while no thread's spin pays.
//!
//! Swapping kernels hides this file from loom, so `tests/loom/wait.rs` compiles it once more, over loom's types.

use std::sync::PoisonError;
use std::sync::atomic::AtomicU16;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::time::Duration;

use super::threads::sys::{AtomicU8, Condvar, MAX_SPINS, Mutex, clock, gains, spin_loop, yield_now};

const EMPTY: u8 = 0;
const WOKEN: u8 = 1;
const ASLEEP: u8 = 2;

/// How long a waiter offers its processor to others before it sleeps.
const PATIENCE: Duration = Duration::from_micros(50);

/// A yield that takes this long has gone to a thread that does not wait.
const TIME_SLICE: Duration = Duration::from_micros(700);

/// Reading the clock costs a twentieth of a switch, so while yields pay, only one in this many is timed.
const TIME_EVERY: u16 = 16;

/// A wake-up that one thread waits for.
#[derive(Debug, Default)]
#[repr(C)]
pub struct Signal {
    state: AtomicU8,
    /// The value of [`gains`] at its last failure.
    gains_seen: std::sync::atomic::AtomicU8,
    yields: AtomicU16,
    spinning: Habit<1024>,
    yielding: Habit<8192>,
    sleeping: Mutex<()>,
    woken: Condvar,
}

impl Signal {
    #[inline]
    pub(crate) fn wake(&self) {
        if self.state.swap(WOKEN, Release) == ASLEEP {
            self.rouse();
        }
    }

    fn rouse(&self) {
        // The sleeper holds the lock from saying ASLEEP until it is on the condition variable.
        drop(self.sleeping.lock());
        self.woken.notify_one();
    }

    /// Returns whether a wake-up came before the clock reached `deadline`.
    #[inline(always)]
    pub(crate) fn wait(&self, deadline: Option<Duration>) -> bool {
        (self.spinning.is_due() && self.spin())
            || (self.yielding.is_due() && (self.yield_once() || self.keep_yielding(deadline)))
            || self.sleep(deadline)
    }

    #[inline]
    fn take(&self) -> bool {
        self.state.swap(EMPTY, Acquire) == WOKEN
    }

    fn spin(&self) -> bool {
        let woken = (0..MAX_SPINS).any(|_| {
            // Each look takes the cache line from the waker, so looking more often is slower.
            spin_loop();
            spin_loop();
            self.state.load(Relaxed) == WOKEN && self.take()
        });
        if woken {
            note_gain();
        }
        self.spinning.judge(woken || self.others_gain());
        woken
    }

    /// Whether some thread's spin has paid since this waiter last asked.
    fn others_gain(&self) -> bool {
        let gains = gains();
        let count = gains.load(Relaxed);
        if count & ASKED == 0 {
            gains.store(count | ASKED, Relaxed);
        }
        self.gains_seen.swap(count & !ASKED, Relaxed) != count & !ASKED
    }

    #[inline(always)]
    fn yield_once(&self) -> bool {
        let yields = self.yields.load(Relaxed);
        self.yields.store(yields.wrapping_add(1), Relaxed);
        if yields.is_multiple_of(TIME_EVERY) || self.yielding.is_in_doubt() {
            self.timed_yield(clock());
        } else {
            yield_now();
        }
        self.take()
    }

    fn timed_yield(&self, before: Duration) -> Duration {
        yield_now();
        let after = clock();
        self.yielding.judge(after - before < TIME_SLICE || self.others_gain());
        after
    }

    fn keep_yielding(&self, deadline: Option<Duration>) -> bool {
        let mut now = clock();
        let until = (now + PATIENCE).min(deadline.unwrap_or(Duration::MAX));
        while now < until {
            now = self.timed_yield(now);
            if self.take() {
                return true;
            }
        }
        false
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
        self.take()
    }
}

/// The lowest bit of [`gains`]. The count moves only when that is set, so spins that keep paying write nothing.
const ASKED: u8 = 1;

#[inline]
fn note_gain() {
    let gains = gains();
    let count = gains.load(Relaxed);
    if count & ASKED != 0 {
        gains.store(count.wrapping_add(1), Relaxed);
    }
}

/// Leaves out a way of waiting that fails, for more waits each time, and for `LONGEST` at most.
///
/// Only the waiter uses it, and it decides nothing but speed.
#[derive(Debug, Default)]
struct Habit<const LONGEST: u16> {
    /// How many more waits leave it out.
    rest: AtomicU16,
    /// The rest that the next failure earns.
    doubt: AtomicU16,
}

impl<const LONGEST: u16> Habit<LONGEST> {
    #[inline]
    fn is_due(&self) -> bool {
        let rest = self.rest.load(Relaxed);
        if rest > 0 {
            self.rest.store(rest - 1, Relaxed);
        }
        rest == 0
    }

    #[inline]
    fn is_in_doubt(&self) -> bool {
        self.doubt.load(Relaxed) > 0
    }

    #[inline]
    fn judge(&self, paid: bool) {
        let doubt = self.doubt.load(Relaxed);
        if paid {
            self.doubt.store(doubt - doubt.div_ceil(8), Relaxed);
        } else {
            self.rest.store(doubt, Relaxed);
            self.doubt.store((4 * doubt + 8).min(LONGEST), Relaxed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Habit;

    /// How many waits leave it out before it is tried again.
    fn rest(habit: &Habit<100>) -> usize {
        (0..1_000).take_while(|_| !habit.is_due()).count()
    }

    #[test]
    fn a_way_of_waiting_rests_longer_after_each_failure_and_is_forgiven_slowly() {
        let habit = Habit::<100>::default();
        let after = |paid| (habit.judge(paid), rest(&habit)).1;
        assert_eq!((rest(&habit), habit.is_in_doubt()), (0, false));
        assert_eq!([false; 5].map(after), [0, 8, 40, 100, 100]);
        assert_eq!(([true, false].map(after), habit.is_in_doubt()), ([0, 87], true));
        assert_eq!(([true; 30].map(after), habit.is_in_doubt()), ([0; 30], false));
    }
}
