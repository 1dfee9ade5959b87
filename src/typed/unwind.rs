//! A panic ends its task alone, and goes on from the task's master.

use std::any::Any;
use std::boxed::Box;
use std::mem;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
pub use std::thread::Result;

use crate::kernel::{Event, Lock};
use crate::raw::Aborted;
use crate::{Kernel, TaskError, Tasking};

type Payload = Box<dyn Any + Send>;

#[inline]
pub fn catch<K: Kernel, T>(body: impl FnOnce() -> T) -> Result<T> {
    K::note(Event::Catches, None);
    let ending = catch_unwind(AssertUnwindSafe(body));
    K::note(Event::Caught(ending.as_ref().err().map(|payload| &**payload)), None);
    ending
}

pub fn resume<K: Kernel>(payload: Payload) -> ! {
    K::note(Event::Unwinds, None);
    resume_unwind(payload)
}

/// Drops what has lost to a panic. Its destructor is the user's, and may call entries or panic in turn.
pub fn discard<K: Kernel, T>(loser: T) {
    // Dropping that second payload could panic again, without end.
    mem::forget(catch::<K, _>(|| K::defer_abort(|| drop(loser))));
}

pub fn task_error(payload: Payload) -> TaskError {
    if weight(&payload) < 2 { TaskError::Aborted } else { TaskError::Panicked(payload) }
}

/// Comes before a panic is dropped that nobody has heard of. A check must not pass for want of a listener.
pub fn unheard<K: Kernel, T>(ending: &Result<T>) {
    if let Some(payload) = ending.as_ref().err().filter(|payload| weight(payload) == 2) {
        K::note(Event::Unheard(&**payload), None);
    }
}

/// How much a payload tells: a panic is not lost to the deadlock or the abort that came with it.
fn weight(payload: &Payload) -> u8 {
    #[cfg(any(feature = "loom", feature = "shuttle"))]
    if payload.is::<crate::kernel::Deadlock>() {
        return 1;
    }
    if payload.is::<Aborted>() { 0 } else { 2 }
}

/// Under a lock of the kernel's, so that a checker sees the race to be first.
pub struct FirstPanic<K: Kernel>(K::Lock<Option<Payload>>);

impl<K: Kernel> FirstPanic<K> {
    pub fn new() -> Self {
        Self(Lock::new(None))
    }

    pub fn keep(&self, ending: Result<()>) {
        let Some(payload) = ending.err().filter(|payload| weight(payload) > 0) else { return };
        let mut kept = self.0.lock();
        let wins = weight(&payload) > kept.as_ref().map_or(0, weight);
        let loser = if wins { kept.replace(payload) } else { Some(payload) };
        drop(kept);
        discard::<K, _>(loser);
    }

    /// For a scope that was dropped, once its last task has ended.
    pub fn forget(&self) {
        let kept = self.0.lock_in_stride().take();
        unheard::<K, ()>(&kept.map_or(Ok(()), Err));
    }

    /// Ends a scope whose block ended so, once its tasks have terminated.
    pub fn resume<T>(&self, ending: Result<T>) -> T {
        let kept = self.0.lock_in_stride().take();
        match (ending, kept) {
            (Ok(value), None) => value,
            (Err(own), kept) if weight(&own) >= kept.as_ref().map_or(0, weight) => {
                discard::<K, _>(kept);
                resume::<K>(own)
            }
            (ending, kept) => {
                discard::<K, _>(ending);
                resume::<K>(kept.expect("a panic of the block's own loses only to another"))
            }
        }
    }
}
