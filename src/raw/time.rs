//! When waits end, and the delay statement (RM 9.6).

use core::cell::LazyCell;
use core::time::Duration;

use super::{Aborted, Current};
use crate::Kernel;

/// When a wait ends. One that overflows the clock never does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expiry {
    /// This long from now.
    After(Duration),
    /// At this reading of the kernel's clock.
    At(Duration),
}

/// One reading of the waiter's clock, taken only if it is needed.
pub type Now = LazyCell<Duration>;

impl Expiry {
    #[inline]
    pub(crate) fn left(self, now: &Now) -> Duration {
        match self {
            Self::After(left) => left,
            Self::At(date) => date.saturating_sub(**now),
        }
    }

    /// The reading of the clock at which it is reached, unless it never is.
    #[inline]
    pub fn deadline(self, now: &Now) -> Option<Duration> {
        let date = match self {
            Self::After(left) => now.saturating_add(left),
            Self::At(date) => date,
        };
        (date < Duration::MAX).then_some(date)
    }
}

/// ALARM if there is a deadline, and SUSPEND otherwise. Returns whether it expired.
#[inline]
pub(crate) fn wait<K: Kernel>(signal: &K::Signal, deadline: Option<Duration>) -> bool {
    match deadline {
        Some(at) => K::alarm(signal, at),
        None => {
            K::suspend(signal);
            false
        }
    }
}

/// The delay statement. An expiry that is past does not block.
pub fn delay<K: Kernel>(me: &Current<K>, expiry: Expiry) -> Result<(), Aborted> {
    let abort_point = || if me.abort_deferred.get() { Ok(()) } else { me.abort_point() };
    abort_point()?;
    let now = Now::new(K::clock_in_stride);
    if !expiry.left(&now).is_zero() {
        while !wait::<K>(&me.task.signal, expiry.deadline(&now)) {
            abort_point()?;
        }
    }
    Ok(())
}
