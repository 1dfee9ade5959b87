//! The statements that name no task or entry, and so have to be told their kernel.

use core::cell::Cell;
use core::panic::Location;
use core::time::Duration;

use super::context::Context;
use super::task::Task;
use crate::kernel::Event;
use crate::raw::{self, Expiry};
use crate::{Builder, End, Kernel, Owner, Scope, TaskType, Time};

/// This crate's free functions, on any kernel. Code that is generic over `K: Tasking` runs on threads and
/// under the checkers alike.
pub trait Tasking: Kernel {
    /// As [`scope`](crate::scope), for tasks that borrow nothing: loom has no threads that can.
    #[track_caller]
    fn scope<T>(block: impl FnOnce(&Scope<'static, 'static, Self>) -> T) -> T {
        Scope::run(Self::try_spawn, block, Location::caller())
    }

    /// As [`spawn_task`](crate::spawn_task).
    #[track_caller]
    fn spawn_task<T: TaskType, R: Send + 'static>(
        body: impl FnOnce(T::As<Owner<Self>>) -> R + Send + 'static,
    ) -> (T::As<Self>, End<R, Self>) {
        Builder::<Self>::new().task::<T, R>(body)
    }

    /// Reads the clock.
    fn now() -> Time {
        Time::START + Self::clock_for_task()
    }

    /// The delay statement. Unlike a sleep, it is cut short by an abort.
    #[track_caller]
    fn delay(duration: Duration) {
        delay::<Self>(Expiry::After(duration));
    }

    /// The delay until statement.
    #[track_caller]
    fn delay_until(time: Time) {
        delay::<Self>(time.expiry());
    }

    /// As [`defer_abort`](crate::defer_abort).
    fn defer_abort<T>(block: impl FnOnce() -> T) -> T {
        struct Restore<'a>(&'a Cell<bool>, bool);

        impl Drop for Restore<'_> {
            fn drop(&mut self) {
                self.0.set(self.1);
            }
        }

        Context::<Self>::with(|context| {
            let _restore = Restore(&context.deferring, context.deferring.replace(true));
            block()
        })
    }

    /// The task that this thread runs. A thread that was not started as a task counts as one without entries.
    fn current_task() -> Task<Self> {
        Task(Context::with(|context| context.me.task().clone()))
    }
}

impl<K: Kernel> Tasking for K {}

#[track_caller]
fn delay<K: Kernel>(expiry: Expiry) {
    let line = Location::caller();
    Context::<K>::with(|context| {
        // A victim that unwinds is not held up by a delay, unless it asks for that.
        context.me.abort_deferred.set(context.deferring.get());
        K::note(Event::Delays, Some(line));
        context.stop_if_aborted(raw::delay(&context.me, expiry), line);
    });
}

#[cfg(feature = "std")]
pub mod on_threads {
    use super::{Duration, End, Owner, Task, TaskType, Tasking, Time};
    use crate::Std;

    /// Starts a task that has no scope, on a thread: see [`Builder`](crate::Builder).
    ///
    /// # Panics
    ///
    /// If the system refuses a thread.
    #[track_caller]
    pub fn spawn_task<T: TaskType, R: Send + 'static>(
        body: impl FnOnce(T::As<Owner>) -> R + Send + 'static,
    ) -> (T::As<Std>, End<R>) {
        Std::spawn_task::<T, R>(body)
    }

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

    /// Runs `block` to its end even if the task is aborted, as Ada does with finalization (RM 9.8).
    ///
    /// Its calls and delays run their course, and the abort takes effect at the first tasking operation after it.
    /// Others see the abort at once: the task's entries close, so an accept or a select still stops it, and its
    /// dependents are aborted.
    ///
    /// ```
    /// struct Lease(rendez::Entry<()>);
    ///
    /// impl Drop for Lease {
    ///     fn drop(&mut self) {
    ///         let _ = rendez::defer_abort(|| self.0.call(()));
    ///     }
    /// }
    /// ```
    pub fn defer_abort<T>(block: impl FnOnce() -> T) -> T {
        Std::defer_abort(block)
    }

    /// The task that this thread runs. A thread that was not started as a task counts as one without entries.
    pub fn current_task() -> Task {
        Std::current_task()
    }
}
