//! Scopes, which are Ada's masters, and the threads of the tasks that depend on them.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Deref;
use core::panic::Location;

use super::context::{Context, Line, OwnerOnly};
use super::side::{Parts, TaskType};
use super::task::Task;
use super::unwind;
use crate::kernel::{Event, Id, SpawnError, ThreadOptions};
use crate::raw::{self, Current, Master};
use crate::{Kernel, Owner, Priority, Queuing, Std};

/// Runs `block`, and then waits for the tasks that it started. They may borrow what outlives the call.
///
/// Once `block` has ended, and all of those tasks have terminated or wait at a terminate alternative, they take it.
///
/// # Panics
///
/// After that wait, with the panic of `block`, or else with the first of a task.
#[cfg(feature = "std")]
#[track_caller]
pub fn scope<'env, T>(block: impl for<'scope> FnOnce(&Scope<'scope, 'env>) -> T) -> T {
    let line = Location::caller();
    std::thread::scope(|threads| {
        let spawn = |options: &ThreadOptions<'_>, body| {
            options.builder().spawn_scoped(threads, body).map(drop).map_err(SpawnError::refused)
        };
        Scope::run(spawn, block, line)
    })
}

type Body<'scope> = Box<dyn FnOnce() + Send + 'scope>;
type Spawn<'scope> =
    dyn Fn(&ThreadOptions<'_>, Body<'scope>) -> Result<(), SpawnError> + Send + Sync + 'scope;

/// Starts tasks, and is their master: see [`scope`](crate::scope) and [`Tasking::scope`](crate::Tasking::scope).
///
/// A clone is the same master, so a task that is given one can start tasks that outlive it.
pub struct Scope<'scope, 'env: 'scope, K: Kernel = Std> {
    master: Master<K>,
    priority: Option<Priority>,
    stack_size: Option<usize>,
    shared: Arc<Shared<K, Spawn<'scope>>>,
    env: PhantomData<&'env mut &'env ()>,
}

struct Shared<K: Kernel, F: ?Sized> {
    panic: unwind::FirstPanic<K>,
    spawn: F,
}

impl<'scope, 'env, K: Kernel> Scope<'scope, 'env, K> {
    pub(super) fn run<T>(
        spawn: impl Fn(&ThreadOptions<'_>, Body<'scope>) -> Result<(), SpawnError> + Send + Sync + 'scope,
        block: impl FnOnce(&Self) -> T,
        line: Line,
    ) -> T {
        Context::<K>::with(|context| {
            let depth = context.depth.get() + 1;
            let shared = Arc::new(Shared { panic: unwind::FirstPanic::new(), spawn });
            let master = Master::new(context.me.task(), depth);
            let scope = Self { master, priority: None, stack_size: None, shared, env: PhantomData };
            context.depth.set(depth);
            let ending = unwind::catch::<K, _>(|| block(&scope));
            K::note(Event::AwaitsScope(Id::of(&*scope.shared)), Some(line));
            // Only a checker unwinds this wait, and a panic that led to its deadlock says more.
            scope.shared.panic.keep(unwind::catch::<K, _>(|| context.me.close(&scope.master)));
            context.depth.set(depth - 1);
            scope.shared.panic.resume(ending)
        })
    }

    /// Starts a task that has no entries.
    #[track_caller]
    pub fn spawn(&self, body: impl FnOnce() + Send + 'scope) -> Task<K> {
        SpawnError::or_panic(self.try_spawn(body))
    }

    /// As [`spawn`](Self::spawn), without a panic.
    ///
    /// # Errors
    ///
    /// If the kernel has no thread for the task, or the scope has ended.
    #[track_caller]
    pub fn try_spawn(&self, body: impl FnOnce() + Send + 'scope) -> Result<Task<K>, SpawnError> {
        let dormant = self.dormant("task")?;
        self.start("task", &dormant.0, body)?;
        Ok(Task(dormant.0.clone()))
    }

    /// Starts a task of a type that [`task!`](crate::task) has declared. Its `body` gets the owner's side of the
    /// entries, and the result is the callers' side.
    #[track_caller]
    pub fn task<T: TaskType>(&self, body: impl FnOnce(T::As<Owner<K>>) + Send + 'scope) -> T::As<K> {
        SpawnError::or_panic(self.try_task::<T>(body))
    }

    /// As [`task`](Self::task), without a panic.
    ///
    /// # Errors
    ///
    /// As [`try_spawn`](Self::try_spawn).
    #[track_caller]
    pub fn try_task<T: TaskType>(
        &self,
        body: impl FnOnce(T::As<Owner<K>>) + Send + 'scope,
    ) -> Result<T::As<K>, SpawnError> {
        self.try_create::<T>()?.try_activate(body)
    }

    /// Creates a task whose body comes later, so that tasks can name each other. It can be called at once.
    ///
    /// # Panics
    ///
    /// If this is a clone that has outlived its scope. So do `spawn` and `task`.
    #[track_caller]
    pub fn create<T: TaskType>(&self) -> Created<'scope, 'env, T, K> {
        SpawnError::or_panic(self.try_create())
    }

    /// The same master, starting tasks whose stacks have so many bytes. A checker has a setting of its own instead.
    #[must_use]
    pub fn with_stack_size(&self, bytes: usize) -> Self {
        Self { stack_size: Some(bytes), ..self.clone() }
    }

    /// The same master, starting tasks with this base priority in place of their creator's.
    #[must_use]
    pub fn with_priority(&self, priority: Priority) -> Self {
        Self { priority: Some(priority), ..self.clone() }
    }

    /// The same master, starting tasks whose entries have this policy. The tasks of their own scopes inherit it.
    #[must_use]
    pub fn with_queuing(&self, queuing: Queuing) -> Self {
        let mut scope = self.clone();
        scope.master.settings.queuing = queuing;
        scope
    }

    /// The same master, starting tasks that are recorded in `history`, with all calls of their entries. The
    /// tasks of their own scopes are recorded too.
    #[cfg(feature = "history")]
    #[must_use]
    pub fn with_history(&self, history: &crate::History) -> Self {
        let mut scope = self.clone();
        scope.master.settings.history = Some(history.clone());
        scope
    }

    fn try_create<T: TaskType>(&self) -> Result<Created<'scope, 'env, T, K>, SpawnError> {
        let dormant = self.dormant(T::NAME)?;
        Ok(Created { handle: T::assemble(&mut Parts::new(&dormant.0)), dormant, scope: self.clone() })
    }

    fn dormant(&self, name: &'static str) -> Result<Dormant<K>, SpawnError> {
        let task = Context::with(|context| context.me.try_create(&self.master, name, self.priority));
        let task = task.ok_or(SpawnError::ScopeEnded)?;
        K::note(Event::Created { task: Id::of(&*task), name, scope: Id::of(&*self.shared) }, None);
        Ok(Dormant(task, PhantomData))
    }

    #[track_caller]
    fn start(
        &self,
        name: &str,
        task: &Arc<raw::Task<K>>,
        body: impl FnOnce() + Send + 'scope,
    ) -> Result<(), SpawnError> {
        let (line, id) = (Location::caller(), Id::of(&**task));
        let started = Context::with(|context| {
            context.abort_point(line);
            K::note(Event::Starts(id), Some(line));
            context.me.start(task)
        });
        let Some(task) = started else { return Ok(()) };
        let shared = self.shared.clone();
        let thread = thread_of(task, body, move |ending| shared.panic.keep(ending));
        (self.shared.spawn)(&ThreadOptions { name, stack_size: self.stack_size }, thread)
    }
}

/// The whole of a task's thread. `hear` is told how `body` ended, before the task completes.
pub(super) fn thread_of<'a, K: Kernel, R>(
    task: Current<K>,
    body: impl FnOnce() -> R + Send + 'a,
    hear: impl FnOnce(unwind::Result<R>) + Send + 'a,
) -> Body<'a> {
    let (mut unborn, body) = (Unborn(Some(task)), Box::new(body));
    Box::new(move || {
        Context::install(unborn.take());
        hear(unwind::catch::<K, _>(body));
        Context::<K>::with(Context::finish);
        K::note(Event::Terminated, None);
    })
}

impl<K: Kernel> Clone for Scope<'_, '_, K> {
    fn clone(&self) -> Self {
        Self { master: self.master.clone(), shared: self.shared.clone(), ..*self }
    }
}

impl<K: Kernel> fmt::Debug for Scope<'_, '_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scope").finish_non_exhaustive()
    }
}

/// Terminates a task that is not started after all.
struct Dormant<K: Kernel>(Arc<raw::Task<K>>, OwnerOnly);

impl<K: Kernel> Drop for Dormant<K> {
    fn drop(&mut self) {
        Context::<K>::with(|context| context.me.abandon(|task| Arc::ptr_eq(task, &self.0)));
    }
}

/// Terminates a task that is refused a thread, so that neither its callers nor its master wait for ever.
struct Unborn<K: Kernel>(Option<Current<K>>);

impl<K: Kernel> Unborn<K> {
    fn take(&mut self) -> Current<K> {
        self.0.take().expect("a thread starts once")
    }
}

impl<K: Kernel> Drop for Unborn<K> {
    fn drop(&mut self) {
        if let Some(task) = &self.0 {
            task.complete::<()>([]);
            task.terminate();
        }
    }
}

/// A task that can be called, and does not run yet. It dereferences to the callers' side of its entries.
///
/// Dropping it terminates the task, and its callers get Tasking_Error.
#[must_use = "the task does not run until it is activated"]
pub struct Created<'scope, 'env, T: TaskType, K: Kernel = Std> {
    handle: T::As<K>,
    dormant: Dormant<K>,
    scope: Scope<'scope, 'env, K>,
}

impl<'scope, T: TaskType, K: Kernel> Created<'scope, '_, T, K> {
    /// Starts the task, as [`Scope::task`] does. If it has been aborted meanwhile, `body` is dropped.
    #[track_caller]
    pub fn activate(self, body: impl FnOnce(T::As<Owner<K>>) + Send + 'scope) -> T::As<K> {
        SpawnError::or_panic(self.try_activate(body))
    }

    /// As [`activate`](Self::activate), without a panic.
    ///
    /// # Errors
    ///
    /// If the kernel has no thread for the task.
    #[track_caller]
    pub fn try_activate(
        self,
        body: impl FnOnce(T::As<Owner<K>>) + Send + 'scope,
    ) -> Result<T::As<K>, SpawnError> {
        let task = self.dormant.0.clone();
        self.scope.start(T::NAME, &self.dormant.0, move || body(T::assemble(&mut Parts::new(&task))))?;
        Ok(self.handle)
    }
}

impl<T: TaskType, K: Kernel> Deref for Created<'_, '_, T, K> {
    type Target = T::As<K>;

    fn deref(&self) -> &T::As<K> {
        &self.handle
    }
}

impl<T: TaskType, K: Kernel> fmt::Debug for Created<'_, '_, T, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Created").field(&T::NAME).finish()
    }
}
