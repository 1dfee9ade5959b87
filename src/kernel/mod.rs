//! What the rendezvous needs from whatever runs it.
//!
//! Everything else in this crate is written against [`Kernel`], so the code that runs on threads is the code
//! that loom and shuttle check. To run tasks elsewhere, implement it, test it with the [`kit`], and start from
//! [`Tasking::scope`](crate::Tasking::scope). `examples/single_processor.rs` shows how.

use alloc::boxed::Box;
use core::ops::DerefMut;
use core::panic::Location;
use core::time::Duration;

#[cfg(not(feature = "std"))]
mod absent;
#[cfg(any(feature = "loom", feature = "shuttle"))]
pub(crate) mod checked;
mod event;
pub mod kit;
#[cfg(feature = "std")]
mod signal;
mod spawn;
#[cfg(feature = "std")]
mod threads;

#[cfg(any(feature = "loom", feature = "shuttle"))]
pub use checked::Deadlock;

#[doc(hidden)]
pub use event::{Event, Id};

pub use spawn::{SpawnError, ThreadOptions};

use crate::future::local::Polling;
pub use crate::typed::context::Local;

/// The default kernel: each task is a thread of the operating system.
///
/// A waiting task spins and then yields, while those pay, and sleeps after about 50 µs. Priorities order entry
/// queues only: the threads all run at the priority of the process. Without the feature `std` nothing can
/// run on it, and you name a kernel of your own.
#[derive(Clone, Copy, Debug)]
pub enum Std {}

/// The paper's SUSPEND, ACTIVATE and ALARM, with a clock, a lock, threads, and the choice of ARBITRARY_SEL.
///
/// # Wake-ups
///
/// The paper does not say what ACTIVATE does to a task that is not suspended. Here:
///
/// - **One wake-up is remembered.** After `activate`, the present or else the next wait on that signal ends.
///   Several wake-ups may merge into one.
/// - **A wait may end for no reason.** Its caller looks again, under a lock, at what it waits for.
/// - One thread at a time waits on a signal, and holds no lock while it does. Any thread may activate it,
///   even while it holds a lock.
///
/// # Priorities
///
/// This crate orders entry queues by priority. Which thread runs is the kernel's business, and so is the rule
/// that an acceptor runs at no less than its caller's priority (RM D.1). [`Std`] leaves both to the system. A
/// task that wants it can tell its scheduler the call's [`priority`](crate::Rendezvous::priority).
pub trait Kernel: Sized + 'static {
    /// What a task waits on, and others wake it by: the paper's TASK_NAME. It starts with no wake-up.
    type Signal: Default + Send + Sync;

    /// Mutual exclusion over a `T`.
    type Lock<T: Send>: Lock<T>;

    /// SUSPEND: waits for a wake-up, and uses it up.
    fn suspend(signal: &Self::Signal);

    /// ACTIVATE: leaves a wake-up. It never blocks.
    fn activate(signal: &Self::Signal);

    /// ALARM: as [`suspend`](Self::suspend), but gives up when the clock reaches `at`.
    ///
    /// Returns whether it expired, which it may only say once [`clock`](Self::clock) reads `at` or later. An
    /// `at` too far off for the kernel's timers means never.
    fn alarm(signal: &Self::Signal, at: Duration) -> bool;

    /// The time since some fixed moment. It never goes back.
    fn clock() -> Duration;

    /// ARBITRARY_SEL: any number below `count`, which is at least 2.
    fn choose(count: usize) -> usize;

    /// Runs `body` on a new thread.
    fn spawn(body: Box<dyn FnOnce() + Send>);

    /// As [`spawn`](Self::spawn), for a thread with these `options`, or else why there is none. This is the one that
    /// starts tasks. Unless a kernel has a use for it, it calls `spawn`.
    ///
    /// # Errors
    ///
    /// If the kernel has no room for the thread. `body` has then been dropped.
    fn try_spawn(options: &ThreadOptions<'_>, body: Box<dyn FnOnce() + Send>) -> Result<(), SpawnError> {
        let _ = options;
        Self::spawn(body);
        Ok(())
    }

    /// Lets other threads run. A loop that polls must call this, or it has no end under a checker.
    fn yield_now();

    /// Lends `visit` the calling thread's own [`Local`], which starts as the default. `visit` may wait, and
    /// may call this again.
    fn with_local<R>(visit: impl FnOnce(&Local<Self>) -> R) -> R;

    /// As [`with_local`](Self::with_local), for one who holds an `Accept`. That cannot have strayed into a check.
    #[doc(hidden)]
    #[inline]
    fn with_owners_local<R>(visit: impl FnOnce(&Local<Self>) -> R) -> R {
        Self::with_local(visit)
    }

    /// The part of the thread's [`Local`] that futures use, by a shorter way if there is one.
    #[doc(hidden)]
    #[inline]
    fn with_polling<R>(visit: impl FnOnce(&Polling<Self>) -> R) -> R {
        Self::with_local(|local| visit(&local.polling))
    }

    /// The clock, for a deadline or a record. No task sees this reading, and no checker switches threads for it.
    #[doc(hidden)]
    #[inline]
    fn clock_in_stride() -> Duration {
        Self::clock()
    }

    /// The clock, as a task reads it. A checker may have the task be late for it.
    #[doc(hidden)]
    #[inline]
    fn clock_for_task() -> Duration {
        Self::clock()
    }

    /// Whether the clock has reached `at`. A checker tries both answers.
    #[doc(hidden)]
    #[inline]
    fn has_reached(at: Duration) -> bool {
        Self::clock() >= at
    }

    /// Tells a checker that the waiter on `signal` waits for several things, so that the order of its wake-ups matters.
    #[doc(hidden)]
    #[inline]
    fn contest(_: &Self::Signal) {}

    /// Whether the calling thread runs destructors on its way out, which is Ada's finalization.
    #[doc(hidden)]
    #[inline]
    fn unwinding() -> bool {
        #[cfg(feature = "std")]
        return std::thread::panicking();
        #[cfg(not(feature = "std"))]
        false
    }

    /// Tells a checker what the calling task does, and at which line of the user's.
    #[doc(hidden)]
    #[inline(always)]
    fn note(_: Event<'_>, _: Option<&'static Location<'static>>) {}
}

/// A kernel's lock. It is held briefly, never across a wait, and never twice by one thread.
pub trait Lock<T>: Send + Sync {
    /// An unlocked lock around `value`.
    fn new(value: T) -> Self;

    /// Waits for the lock, and holds it until the result is dropped.
    fn lock(&self) -> impl DerefMut<Target = T>;

    /// Locks for work that gives the same result whenever it is done, such as picking up what a waker left.
    /// Loom then sees neither a race nor an ordering here, unless its shortcuts are off.
    #[doc(hidden)]
    #[inline]
    fn lock_in_stride(&self) -> impl DerefMut<Target = T> {
        self.lock_in_stride_if(true)
    }

    /// [`lock_in_stride`](Self::lock_in_stride) if `in_stride`, and otherwise [`lock`](Self::lock).
    #[doc(hidden)]
    #[inline]
    fn lock_in_stride_if(&self, _in_stride: bool) -> impl DerefMut<Target = T> {
        self.lock()
    }

    /// Comes before the load of an atomic that changes only under this lock. To a checker it is a step, as the lock is.
    #[doc(hidden)]
    #[inline]
    fn peek(&self) {}

    /// Shows loom an ordering that [`lock_in_stride`](Self::lock_in_stride) hides: what the thread has done comes
    /// before what follows [`take_over`](Self::take_over) of this master, named by its task and depth.
    #[doc(hidden)]
    #[inline]
    fn hand_over(&self, _master: (u64, u64)) {}

    /// See [`hand_over`](Self::hand_over). It covers the task's deeper masters too.
    #[doc(hidden)]
    #[inline]
    fn take_over(&self, _master: (u64, u64)) {}
}
