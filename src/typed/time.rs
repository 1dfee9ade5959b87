//! Points in time.

use core::ops::{Add, AddAssign, Sub};
use core::time::Duration;
#[cfg(feature = "std")]
use std::time::Instant;

use crate::raw::Expiry;

/// A reading of a kernel's clock, or a time before or after one.
///
/// Its arithmetic never panics: a time beyond the clock's range means never, and a negative difference is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time {
    /// Signed, because a clock may have started only just now.
    nanoseconds: i128,
}

impl Time {
    /// When the clock read zero. A [`Timer`](crate::future::Timer) with a clock of its own can count from here.
    pub const START: Self = Self { nanoseconds: 0 };

    /// This time of the [`Std`](crate::Std) kernel as an `Instant`, unless it is beyond their range.
    #[cfg(feature = "std")]
    #[inline]
    pub fn instant(self) -> Option<Instant> {
        let start = crate::Std::start_of_clock();
        if self < Self::START {
            start.checked_sub(Self::START - self)
        } else {
            start.checked_add(self - Self::START)
        }
    }

    #[inline]
    pub(crate) const fn earlier_by(self, duration: Duration) -> Self {
        Self { nanoseconds: self.nanoseconds.saturating_sub_unsigned(duration.as_nanos()) }
    }

    pub(super) fn expiry(self) -> Expiry {
        Expiry::At(self - Self::START)
    }
}

impl Add<Duration> for Time {
    type Output = Self;

    #[inline]
    fn add(self, duration: Duration) -> Self {
        Self { nanoseconds: self.nanoseconds.saturating_add_unsigned(duration.as_nanos()) }
    }
}

impl AddAssign<Duration> for Time {
    fn add_assign(&mut self, duration: Duration) {
        *self = *self + duration;
    }
}

impl Sub<Duration> for Time {
    type Output = Self;

    #[inline]
    fn sub(self, duration: Duration) -> Self {
        self.earlier_by(duration)
    }
}

impl Sub for Time {
    type Output = Duration;

    #[inline]
    fn sub(self, earlier: Self) -> Duration {
        let nanoseconds = self.nanoseconds.saturating_sub(earlier.nanoseconds).max(0).unsigned_abs();
        // Dividing 128 bits is slow, and calls with a deadline come here.
        u64::try_from(nanoseconds).map_or_else(
            |_| Duration::from_nanos_u128(nanoseconds.min(Duration::MAX.as_nanos())),
            Duration::from_nanos,
        )
    }
}

/// For a deadline on the [`Std`](crate::Std) kernel: `entry.call_until(arguments, instant.into())`.
#[cfg(feature = "std")]
impl From<Instant> for Time {
    #[inline]
    fn from(instant: Instant) -> Self {
        let start = crate::Std::start_of_clock();
        instant
            .checked_duration_since(start)
            .map_or_else(|| Self::START - (start - instant), |since| Self::START + since)
    }
}
