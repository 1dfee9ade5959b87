//! The end of a task that has no scope, and how its outcome gets there.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::any::Any;
use core::ops::Deref;
use core::panic::Location;
use core::pin::Pin;
use core::task::{self, Poll, ready};
use core::{fmt, mem};

use super::unwind;
use crate::future::Threads;
use crate::kernel::{Event, Id, Lock};
use crate::{Kernel, Std, Task};

/// How the body of an unscoped task has ended.
pub(crate) struct Outcome<R: Send, K: Kernel>(K::Lock<Kept<R>>);

enum Kept<R> {
    /// If the task terminates so, it was aborted.
    Nothing,
    Ending(unwind::Result<R>),
    NobodyListens,
}

impl<R: Send, K: Kernel> Outcome<R, K> {
    pub fn keep(&self, ending: unwind::Result<R>) {
        let mut kept = self.0.lock();
        if matches!(*kept, Kept::NobodyListens) {
            drop(kept);
            unwind::unheard::<K, R>(&ending);
            unwind::discard::<K, _>(ending);
        } else {
            *kept = Kept::Ending(ending);
        }
    }
}

/// The end of a task that has no scope. Await it, or [`join`](Self::join) it, for the value of the task's body. It
/// dereferences to the [`Task`].
///
/// It holds none of the task's entries, so drop yours first if the task is to take its terminate alternative.
///
/// # Dropping it
///
/// The task goes on, and its result is dropped. If that is a panic, a check under loom or shuttle fails.
pub struct End<R: Send, K: Kernel = Std> {
    task: Task<K>,
    outcome: Option<Arc<Outcome<R, K>>>,
    is_announced: bool,
}

impl<R: Send, K: Kernel> End<R, K> {
    /// With it comes the place for the task's outcome.
    pub(super) fn new(task: Task<K>) -> (Self, Arc<Outcome<R, K>>) {
        let outcome = Arc::new(Outcome(Lock::new(Kept::Nothing)));
        (Self { task, outcome: Some(outcome.clone()), is_announced: false }, outcome)
    }

    /// Blocks until the task has terminated. An abort of the calling task does not cut that short.
    ///
    /// # Errors
    ///
    /// If the body panicked or was aborted.
    #[track_caller]
    pub fn join(mut self) -> Result<R, TaskError> {
        self.announce(Some(Location::caller()));
        Threads::<K>::block_on(self)
    }

    fn take(&mut self) -> Option<Kept<R>> {
        Some(mem::replace(&mut *self.outcome.take()?.0.lock(), Kept::NobodyListens))
    }

    fn announce(&mut self, line: Option<&'static Location<'static>>) {
        if !mem::replace(&mut self.is_announced, true) {
            K::note(Event::AwaitsEnd(Id::of(&*self.task.0)), line);
        }
    }
}

impl<R: Send, K: Kernel> Future for End<R, K> {
    type Output = Result<R, TaskError>;

    fn poll(mut self: Pin<&mut Self>, context: &mut task::Context<'_>) -> Poll<Self::Output> {
        self.announce(None);
        ready!(self.task.0.look_for_end(context.waker()));
        Poll::Ready(match self.take().expect("the end of a task was polled after it had come") {
            Kept::Ending(ending) => ending.map_err(unwind::task_error),
            _ => Err(TaskError::Aborted),
        })
    }
}

impl<R: Send, K: Kernel> Drop for End<R, K> {
    fn drop(&mut self) {
        if let Some(Kept::Ending(ending)) = self.take() {
            unwind::unheard::<K, R>(&ending);
        }
    }
}

impl<R: Send, K: Kernel> Deref for End<R, K> {
    type Target = Task<K>;

    fn deref(&self) -> &Task<K> {
        &self.task
    }
}

impl<R: Send, K: Kernel> fmt::Debug for End<R, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("End").field(&self.task).finish()
    }
}

/// Why the body of a task gave no value.
#[derive(Debug)]
#[non_exhaustive]
pub enum TaskError {
    /// It panicked, with this payload.
    Panicked(Box<dyn Any + Send>),
    /// The task was aborted, or its future was dropped.
    Aborted,
}

impl fmt::Display for TaskError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Panicked(payload) => match text_of(&**payload) {
                Some(text) => write!(f, "the task panicked: {text}"),
                None => f.write_str("the task panicked"),
            },
            Self::Aborted => f.write_str("the task was aborted"),
        }
    }
}

impl core::error::Error for TaskError {}

/// What a panic says, if it is text.
pub(crate) fn text_of(payload: &(dyn Any + Send)) -> Option<&str> {
    let string = || payload.downcast_ref::<alloc::string::String>().map(|text| &text[..]);
    payload.downcast_ref::<&str>().copied().or_else(string)
}
