//! What futures need from whatever polls them: a timer, and at times a way to spawn.

use core::time::Duration;

use super::{Async, AsyncOwner, Body};
use crate::raw::Expiry;
use crate::raw::primitives::Suspend;
use crate::{Builder, End, Kernel, TaskType, Time};

/// A clock, and futures that wait for it. That is all that calls, accepts and selects need of an executor.
///
/// ```
/// use rendez::{Std, Time, future::Timer};
/// # mod other_executor {
/// #     pub use tokio::time::{Sleep, sleep};
/// # }
///
/// enum Mine {}
///
/// impl Timer for Mine {
///     type Kernel = Std;
///     type Delay = other_executor::Sleep;
///
///     fn now() -> Time {
///         rendez::now()
///     }
///
///     fn delay_until(time: Time) -> Self::Delay {
///         other_executor::sleep(time - Self::now())
///     }
/// }
/// ```
pub trait Timer: Sized + 'static {
    /// The kernel whose locks the tasks use, and whose threads can call them. Futures never wait on it.
    type Kernel: Kernel;

    /// What [`delay_until`](Self::delay_until) gives.
    type Delay: Future<Output = ()> + Send;

    /// Reads the clock, which never goes back. It need not be the kernel's: whoever waits measures its own time.
    fn now() -> Time;

    /// The delay until statement: ready once the clock reads `time` or later. One too far off for the timers means
    /// never. Dropping it has no effect on any task.
    fn delay_until(time: Time) -> Self::Delay;

    /// The delay statement. Dropping it has no effect on any task.
    fn delay(duration: Duration) -> Self::Delay {
        Self::delay_until(Self::now_in_stride() + duration)
    }

    /// The clock, for a deadline: see `Kernel::clock_in_stride`.
    #[doc(hidden)]
    #[inline]
    fn now_in_stride() -> Time {
        Self::now()
    }
}

/// A [`Timer`] that can also start tasks. Without one, take a task's future and spawn it yourself:
/// [`Created::into_future`](super::Created::into_future), [`Builder::future`].
pub trait Executor: Timer {
    /// Polls `task` to its end, beside the caller.
    fn spawn(task: impl Future<Output = ()> + Send + 'static);

    /// Starts a task that has no scope: see [`Builder`].
    #[track_caller]
    fn spawn_task<T: TaskType, R: Send + 'static>(
        body: impl Body<T::As<AsyncOwner<Self>>, R>,
    ) -> (T::As<Async<Self>>, End<R, Self::Kernel>) {
        Builder::<Async<Self>>::new().task::<T, R>(body)
    }
}

/// The primitives count time from here, without a sign. A paused clock can be behind [`Time::START`].
const ORIGIN: Time = Time::START.earlier_by(Duration::from_secs(1 << 32));

#[inline]
pub(super) fn clock<E: Timer>() -> Duration {
    E::now_in_stride() - ORIGIN
}

#[inline]
pub(super) fn expiry_at(time: Time) -> Expiry {
    Expiry::At(time - ORIGIN)
}

/// The paper's ALARM, unless the wait has no end.
#[inline(always)]
pub(super) fn alarm<E: Timer>(suspend: Suspend) -> Option<E::Delay> {
    match suspend.expiry? {
        Expiry::After(Duration::MAX) | Expiry::At(Duration::MAX) => None,
        Expiry::After(left) => Some(E::delay(left)),
        Expiry::At(date) => Some(E::delay_until(ORIGIN + date)),
    }
}
