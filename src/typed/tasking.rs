//! Time, and the statements that name no task or entry, and so have to be told their kernel.

use core::ops::{Add, AddAssign, Sub};
use core::time::Duration;

use super::context::{Context, stop_if_aborted};
use super::task::Task;
use crate::raw::{self, Expiry};
use crate::{Kernel, Scope};

/// A reading of a kernel's clock, or a time before or after one.
///
/// Its arithmetic never panics: a time beyond the clock's range means never, and a negative difference is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time {
    /// Signed, because a clock may have started only just now.
    nanoseconds: i128,
}

impl Time {
    const START: Self = Self { nanoseconds: 0 };

    pub(super) fn expiry(self) -> Expiry {
        Expiry::At(self - Self::START)
    }
}

impl Add<Duration> for Time {
    type Output = Self;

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

    fn sub(self, duration: Duration) -> Self {
        Self { nanoseconds: self.nanoseconds.saturating_sub_unsigned(duration.as_nanos()) }
    }
}

impl Sub for Time {
    type Output = Duration;

    fn sub(self, earlier: Self) -> Duration {
        let nanoseconds = self.nanoseconds.saturating_sub(earlier.nanoseconds).max(0).unsigned_abs();
        Duration::from_nanos_u128(nanoseconds.min(Duration::MAX.as_nanos()))
    }
}

/// This crate's free functions, on any kernel. Code that is generic over `K: Tasking` runs on threads and
/// under the checkers alike.
pub trait Tasking: Kernel {
    /// As [`scope`](crate::scope), for tasks that borrow nothing: loom has no threads that can.
    fn scope<T>(block: impl FnOnce(&Scope<'static, 'static, Self>) -> T) -> T {
        Scope::run(|_, body| Self::spawn(body), block)
    }

    /// Reads the clock.
    fn now() -> Time {
        Time::START + Self::clock()
    }

    /// The delay statement. Unlike a sleep, it is cut short by an abort.
    fn delay(duration: Duration) {
        stop_if_aborted(Context::<Self>::with(|context| raw::delay(&context.me, Expiry::After(duration))));
    }

    /// The delay until statement.
    fn delay_until(time: Time) {
        stop_if_aborted(Context::<Self>::with(|context| raw::delay(&context.me, time.expiry())));
    }

    /// The task that this thread runs. A thread that was not started as a task counts as one without entries.
    fn current_task() -> Task<Self> {
        Task(Context::with(|context| context.me.task().clone()))
    }
}

impl<K: Kernel> Tasking for K {}

#[cfg(feature = "std")]
pub mod on_threads {
    use super::{Duration, Task, Tasking, Time};
    use crate::Std;

    /// Reads the monotonic clock.
    pub fn now() -> Time {
        Std::now()
    }

    /// The delay statement. Unlike a sleep, it is cut short by an abort.
    pub fn delay(duration: Duration) {
        Std::delay(duration);
    }

    /// The delay until statement.
    pub fn delay_until(time: Time) {
        Std::delay_until(time);
    }

    /// The task that this thread runs. A thread that was not started as a task counts as one without entries.
    pub fn current_task() -> Task {
        Std::current_task()
    }
}
