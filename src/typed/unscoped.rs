//! Tasks that have no scope, and so can live in a struct.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::any::Any;
use core::marker::PhantomData;
use core::ops::Deref;
use core::panic::Location;
use core::pin::Pin;
use core::task::{self, Poll, ready};
use core::{fmt, mem};

use super::context::Context;
use super::scope::thread_of;
use super::side::Parts;
use super::unwind;
use crate::future::Threads;
use crate::kernel::{Event, Id, Lock, SpawnError, ThreadOptions};
use crate::raw::{self, Current, Settings};
use crate::{CallerSide, Kernel, Owner, Priority, Queuing, Std, Task, TaskType};

/// Starts a task that has no scope, and so can live in a struct. `Builder<K>` gives it a thread of the kernel `K`, and
/// `Builder<Async<E>>` makes it a future. With no settings, use [`spawn_task`](crate::spawn_task) or
/// [`Executor::spawn_task`](crate::future::Executor::spawn_task).
///
/// Such a task takes its terminate alternative once nobody holds any of its entries, and its own dependents are idle
/// too. As with an `Arc`, a clone that the task itself keeps, or a cycle of tasks, keeps it alive.
///
/// ```
/// use rendez::{Builder, End, select, task};
///
/// task! { type Till { entry pay(cents: u32); } }
///
/// struct Shop { till: Till, takings: End<u32> }
///
/// let (till, takings) = Builder::<rendez::Std>::new().with_stack_size(256 << 10).try_task::<Till, _>(|me| {
///     let mut total = 0;
///     loop {
///         select! { accept me.pay(cents) { total += cents } or terminate => { return total } }
///     }
/// })?;
/// let shop = Shop { till, takings };
/// shop.till.pay(5)?;
/// drop(shop.till);
/// assert_eq!(shop.takings.join().ok(), Some(5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use = "it starts nothing by itself"]
pub struct Builder<S: CallerSide = Std> {
    settings: Settings,
    priority: Option<Priority>,
    stack_size: Option<usize>,
    side: PhantomData<fn() -> S>,
}

type Parted<T, R, S, K> = (Arc<raw::Task<K>>, <T as TaskType>::As<S>, End<R, K>, Arc<Outcome<R, K>>);

impl<S: CallerSide> Builder<S> {
    /// A task with FIFO queuing and its creator's priority.
    pub fn new() -> Self {
        Self { settings: Settings::default(), priority: None, stack_size: None, side: PhantomData }
    }

    /// Sets the task's base priority.
    pub fn with_priority(self, priority: Priority) -> Self {
        Self { priority: Some(priority), ..self }
    }

    /// Sets the policy of the task's entries. The tasks of its own scopes inherit it.
    pub fn with_queuing(mut self, queuing: Queuing) -> Self {
        self.settings.queuing = queuing;
        self
    }

    /// Records the task in `history`, with all calls of its entries and the tasks of its own scopes.
    #[cfg(feature = "history")]
    pub fn with_history(mut self, history: &crate::History) -> Self {
        self.settings.history = Some(history.clone());
        self
    }

    /// A task that has yet to be given its body, its entries, its end, and where that looks for the outcome.
    pub(crate) fn create<T: TaskType, R: Send>(
        self,
        creators_priority: Priority,
    ) -> Parted<T, R, S, S::Kernel> {
        let task = raw::Task::unscoped(T::NAME, self.settings, self.priority.unwrap_or(creators_priority));
        S::Kernel::note(
            Event::Created { task: Id::of(&**task), name: T::NAME, scope: Id::of(&**task) },
            None,
        );
        let outcome = Arc::new(Outcome(Lock::new(Some(Err(TaskError::Aborted)))));
        let end = End { task: Task(Arc::clone(&task)), outcome: Some(outcome.clone()), is_announced: false };
        (Arc::clone(&task), T::assemble(&mut Parts::new(&task)), end, outcome)
    }
}

impl<K: Kernel> Builder<K> {
    /// Sets the size of the thread's stack, in bytes. A checker has a setting of its own instead.
    pub fn with_stack_size(self, bytes: usize) -> Self {
        Self { stack_size: Some(bytes), ..self }
    }

    /// Starts a task on a thread. Its `body` gets the owner's side of the entries, and the result has the callers' side.
    ///
    /// # Panics
    ///
    /// If the kernel has no thread for it.
    #[track_caller]
    pub fn task<T: TaskType, R: Send + 'static>(
        self,
        body: impl FnOnce(T::As<Owner<K>>) -> R + Send + 'static,
    ) -> (T::As<K>, End<R, K>) {
        SpawnError::or_panic(self.try_task::<T, R>(body))
    }

    /// As [`task`](Self::task), without the panic.
    ///
    /// # Errors
    ///
    /// If the kernel has no thread for it.
    #[track_caller]
    pub fn try_task<T: TaskType, R: Send + 'static>(
        self,
        body: impl FnOnce(T::As<Owner<K>>) -> R + Send + 'static,
    ) -> Result<(T::As<K>, End<R, K>), SpawnError> {
        let (line, options) =
            (Location::caller(), ThreadOptions { name: T::NAME, stack_size: self.stack_size });
        let priority = Context::<K>::with(|context| {
            context.abort_point(line);
            context.me.base_priority()
        });
        let (task, handle, end, outcome) = self.create::<T, R>(priority);
        K::note(Event::Starts(Id::of(&*task)), Some(line));
        let me = Current::new(task.clone());
        let body = move || body(T::assemble(&mut Parts::new(&task)));
        K::try_spawn(&options, thread_of(me, body, move |ending| outcome.keep(ending)))?;
        Ok((handle, end))
    }
}

impl<S: CallerSide> Default for Builder<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: CallerSide> fmt::Debug for Builder<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").finish_non_exhaustive()
    }
}

/// How the body of an unscoped task has ended: aborted, until it says otherwise. `None` once nobody listens.
pub(crate) struct Outcome<R: Send, K: Kernel>(K::Lock<Option<Result<R, TaskError>>>);

impl<R: Send, K: Kernel> Outcome<R, K> {
    pub fn keep(&self, ending: unwind::Result<R>) {
        let mut ending = ending.map_err(unwind::task_error);
        if let Some(kept) = &mut *self.0.lock() {
            mem::swap(kept, &mut ending);
        }
        note_unheard::<R, K>(&ending);
        if !matches!(ending, Err(TaskError::Aborted)) {
            unwind::discard::<K, _>(ending);
        }
    }
}

/// A check must not pass for want of someone to hear of a panic.
fn note_unheard<R, K: Kernel>(ending: &Result<R, TaskError>) {
    if let Err(TaskError::Panicked(payload)) = ending {
        K::note(Event::Unheard(&**payload), None);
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

    fn take(&mut self) -> Option<Result<R, TaskError>> {
        self.outcome.take()?.0.lock().take()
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
        Poll::Ready(self.take().expect("the end of a task was polled after it had come"))
    }
}

impl<R: Send, K: Kernel> Drop for End<R, K> {
    fn drop(&mut self) {
        self.take().inspect(note_unheard::<R, K>);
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
