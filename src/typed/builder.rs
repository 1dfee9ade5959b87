//! Tasks that have no scope, and so can live in a struct.

use alloc::sync::Arc;
use core::fmt;
use core::marker::PhantomData;
use core::panic::Location;

use super::context::Context;
use super::end::Outcome;
use super::scope::thread_of;
use super::side::Parts;
use crate::kernel::{Event, Id, SpawnError, ThreadOptions};
use crate::raw::{self, Current, Settings};
use crate::{CallerSide, End, Kernel, Owner, Priority, Queuing, Std, Task, TaskType};

/// Starts a task that has no scope, and so can live in a struct. `Builder<K>` gives it a thread of the kernel `K`, and
/// `Builder<Async<E>>` makes it a future. With no settings, use [`spawn_task`](crate::spawn_task) or
/// [`Executor::spawn_task`](crate::future::Executor::spawn_task).
///
/// Such a task takes its terminate alternative once nobody holds any of its entries, and its own dependents are idle
/// too. As with an `Arc`, a clone that the task itself keeps, or a cycle of tasks, keeps it alive. So does what is left of
/// a handle when a `move` closure has captured only the entries that it names.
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
        let (end, outcome) = End::new(Task(Arc::clone(&task)));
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
    #[expect(clippy::type_complexity, reason = "an alias would only hide the pair")]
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
