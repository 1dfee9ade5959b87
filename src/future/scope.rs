//! Scopes of futures, which are Ada's masters.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;
use core::future::poll_fn;
use core::ops::Deref;
use core::panic::Location;
use core::pin::pin;
use core::task::Poll;

use super::local::Polling;
use super::task::{Alive, live, owner_side};
use super::{Async, AsyncOwner, Body, Executor, Timer};
use crate::kernel::{Event, Id, SpawnError};
use crate::raw::{self, Master};
use crate::typed::side::Parts;
use crate::typed::unwind::{self, FirstPanic};
use crate::{Kernel, Priority, Queuing, Task, TaskType};

/// Awaits `block`, and then the tasks that it started. They borrow nothing, since a future can be leaked.
///
/// Once `block` has ended, and all of those tasks have terminated or wait at a terminate alternative, they take it.
/// Inside the body of a task they are that task's dependents.
///
/// # Panics
///
/// After that wait, with the panic of `block`, or else with the first of a task.
///
/// # Dropping it
///
/// The scope's tasks are aborted, and it takes no more. They end when their executor next polls them, and no panic
/// goes on from the scope. One that is lost so fails a check under loom or shuttle.
#[track_caller]
pub fn scope<E: Timer, T>(block: impl AsyncFnOnce(Scope<E>) -> T) -> impl Future<Output = T> {
    let line = Location::caller();
    async move {
        let (task, priority) = Polling::with(|polling| (polling.task(), polling.priority()));
        let scope =
            Scope { master: Master::of_futures(&task), priority, panic: Arc::new(Panic(FirstPanic::new())) };
        let mut open = Open { master: Some(scope.master.clone()), ending: None };
        open.ending = Some({
            let scope = scope.clone();
            let mut block = pin!(async move { block(scope).await });
            poll_fn(|context| match unwind::catch::<E::Kernel, _>(|| block.as_mut().poll(context)) {
                Ok(polled) => polled.map(Ok),
                Err(payload) => Poll::Ready(Err(payload)),
            })
            .await
        });
        E::Kernel::note(Event::AwaitsScope(Id::of(&*scope.panic)), Some(line));
        scope.master.leave();
        poll_fn(|context| scope.master.resume_leaving(context.waker())).await;
        open.master = None;
        scope.panic.0.resume(open.ending.take().expect("the block has ended"))
    }
}

/// A scope that has not been left. Dropping it aborts its tasks.
struct Open<K: Kernel, T> {
    master: Option<Master<K>>,
    /// That of its block.
    ending: Option<unwind::Result<T>>,
}

impl<K: Kernel, T> Drop for Open<K, T> {
    fn drop(&mut self) {
        self.ending.as_ref().inspect(|ending| unwind::unheard::<K, T>(ending));
        self.master.as_ref().inspect(|master| master.abandon());
    }
}

struct Panic<K: Kernel>(FirstPanic<K>);

impl<K: Kernel> Drop for Panic<K> {
    fn drop(&mut self) {
        self.0.forget();
    }
}

/// Starts tasks that are futures, and is their master: see [`scope`].
///
/// A clone is the same master, so a task that is given one can start tasks that outlive it.
pub struct Scope<E: Timer> {
    master: Master<E::Kernel>,
    priority: Priority,
    panic: Arc<Panic<E::Kernel>>,
}

impl<E: Timer> Scope<E> {
    /// Starts a task that has no entries.
    #[track_caller]
    pub fn spawn(&self, body: impl Future<Output = ()> + Send + 'static) -> Task<E::Kernel>
    where
        E: Executor,
    {
        // Boxed, as the task would have room for it both before and after it is pinned.
        let (alive, body) = (self.adopt("task"), Box::pin(body));
        let task = Task(alive.0.clone());
        E::spawn(live(alive, move |_| body, self.hear()));
        task
    }

    /// Starts a task of a type that [`task!`](crate::task) has declared. Its `body` gets the owner's side of the
    /// entries, and the result is the callers' side.
    #[track_caller]
    pub fn task<T: TaskType>(&self, body: impl Body<T::As<AsyncOwner<E>>>) -> T::As<Async<E>>
    where
        E: Executor,
    {
        self.create::<T>().activate(body)
    }

    /// Creates a task whose body comes later, so that tasks can name each other. It can be called at once.
    ///
    /// # Panics
    ///
    /// If this is a clone that has outlived its scope. So do `spawn` and `task`.
    #[track_caller]
    pub fn create<T: TaskType>(&self) -> Created<T, E> {
        let task = self.adopt(T::NAME);
        Created { handle: T::assemble(&mut Parts::new(&task.0)), task, scope: self.clone() }
    }

    /// The same master, starting tasks with this base priority in place of that of the scope's own task.
    #[must_use]
    pub fn with_priority(&self, priority: Priority) -> Self {
        Self { priority, ..self.clone() }
    }

    /// As [`rendez::Scope::with_queuing`](crate::Scope::with_queuing).
    #[must_use]
    pub fn with_queuing(&self, queuing: Queuing) -> Self {
        let mut scope = self.clone();
        scope.master.settings.queuing = queuing;
        scope
    }

    /// As [`rendez::Scope::with_history`](crate::Scope::with_history).
    #[cfg(feature = "history")]
    #[must_use]
    pub fn with_history(&self, history: &crate::History) -> Self {
        let mut scope = self.clone();
        scope.master.settings.history = Some(history.clone());
        scope
    }

    #[track_caller]
    fn adopt(&self, name: &'static str) -> Alive<E::Kernel> {
        let task: Arc<raw::Task<_>> =
            SpawnError::or_panic(self.master.adopt(name, self.priority).ok_or(SpawnError::ScopeEnded));
        E::Kernel::note(Event::Created { task: Id::of(&*task), name, scope: Id::of(&*self.panic) }, None);
        Alive(task)
    }

    fn hear(&self) -> impl FnOnce(unwind::Result<()>) + Send + use<E> {
        let panic = self.panic.clone();
        move |ending| panic.0.keep(ending)
    }
}

impl<E: Timer> Clone for Scope<E> {
    fn clone(&self) -> Self {
        Self { master: self.master.clone(), priority: self.priority, panic: self.panic.clone() }
    }
}

impl<E: Timer> fmt::Debug for Scope<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scope").finish_non_exhaustive()
    }
}

/// A task that can be called, and has no body yet. It dereferences to the callers' side of its entries.
///
/// Its scope waits for it as for any other. Dropping it terminates the task, and its callers get Tasking_Error.
#[must_use = "the task does not run until it is activated"]
pub struct Created<T: TaskType, E: Timer> {
    handle: T::As<Async<E>>,
    task: Alive<E::Kernel>,
    scope: Scope<E>,
}

impl<T: TaskType, E: Timer> Created<T, E> {
    /// Starts the task, as [`Scope::task`] does.
    #[track_caller]
    pub fn activate(self, body: impl Body<T::As<AsyncOwner<E>>>) -> T::As<Async<E>>
    where
        E: Executor,
    {
        E::spawn(live(self.task, move |task| body.start(owner_side::<T, E>(task)), self.scope.hear()));
        self.handle
    }

    /// Gives the task's future beside its entries, for you to spawn on any executor, or to await within the scope. It is
    /// `Send` and `'static` if `body` is.
    ///
    /// # Dropping it
    ///
    /// The task ends as if it had been aborted.
    #[track_caller]
    pub fn into_future(
        self,
        body: impl AsyncFnOnce(T::As<AsyncOwner<E>>),
    ) -> (T::As<Async<E>>, impl Future<Output = ()>) {
        (self.handle, live(self.task, move |task| body(owner_side::<T, E>(task)), self.scope.hear()))
    }
}

impl<T: TaskType, E: Timer> Deref for Created<T, E> {
    type Target = T::As<Async<E>>;

    fn deref(&self) -> &Self::Target {
        &self.handle
    }
}

impl<T: TaskType, E: Timer> fmt::Debug for Created<T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Created").field(&T::NAME).finish()
    }
}
