//! Scopes, which are Ada's masters, and the threads of the tasks that depend on them.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Deref;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::context::{Context, OwnerOnly, stop_if_aborted};
use super::declare::{Parts, TaskType};
use super::task::Task;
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
pub fn scope<'env, T>(block: impl for<'scope> FnOnce(&Scope<'scope, 'env>) -> T) -> T {
    std::thread::scope(|threads| {
        let spawn = |name: &str, body| {
            let thread = std::thread::Builder::new().name(name.into()).spawn_scoped(threads, body);
            thread.expect("the system refused a thread for the task");
        };
        Scope::run(spawn, block)
    })
}

type Body<'scope> = Box<dyn FnOnce() + Send + 'scope>;
type Spawn<'scope> = dyn Fn(&str, Body<'scope>) + Send + Sync + 'scope;

/// Starts tasks, and is their master: see [`scope`](crate::scope) and [`Tasking::scope`](crate::Tasking::scope).
///
/// A clone is the same master, so a task that is given one can start tasks that outlive it.
pub struct Scope<'scope, 'env: 'scope, K: Kernel = Std> {
    master: Master<K>,
    priority: Option<Priority>,
    shared: Arc<Shared<Spawn<'scope>>>,
    env: PhantomData<&'env mut &'env ()>,
}

struct Shared<F: ?Sized> {
    left: AtomicBool,
    panic: unwind::FirstPanic,
    spawn: F,
}

impl<'scope, 'env, K: Kernel> Scope<'scope, 'env, K> {
    pub(super) fn run<T>(
        spawn: impl Fn(&str, Body<'scope>) + Send + Sync + 'scope,
        block: impl FnOnce(&Self) -> T,
    ) -> T {
        Context::<K>::with(|context| {
            let depth = context.depth.get() + 1;
            let shared = Arc::new(Shared { left: AtomicBool::new(false), panic: Default::default(), spawn });
            let master = Master::new(context.me.task(), depth);
            let scope = Self { master, priority: None, shared, env: PhantomData };
            context.depth.set(depth);
            let ending = unwind::catch(|| block(&scope));
            // Only a checker unwinds this wait, and a panic that led to its deadlock says more.
            scope.shared.panic.keep(unwind::catch(|| context.me.leave_masters(depth)));
            context.depth.set(depth - 1);
            scope.shared.left.store(true, Relaxed);
            scope.shared.panic.resume(ending)
        })
    }

    /// Starts a task that has no entries.
    pub fn spawn(&self, body: impl FnOnce() + Send + 'scope) -> Task<K> {
        let dormant = self.dormant("task");
        self.start("task", &dormant.0, body);
        Task(dormant.0.clone())
    }

    /// Starts a task of a type that [`task!`](crate::task) has declared. Its `body` gets the owner's side of the
    /// entries, and the result is the callers' side.
    pub fn task<T: TaskType>(&self, body: impl FnOnce(T::As<Owner<K>>) + Send + 'scope) -> T::As<K> {
        self.create::<T>().activate(body)
    }

    /// Creates a task whose body comes later, so that tasks can name each other. It can be called at once.
    ///
    /// # Panics
    ///
    /// If this is a clone that has outlived its scope. So do `spawn` and `task`.
    pub fn create<T: TaskType>(&self) -> Created<'scope, 'env, T, K> {
        let dormant = self.dormant(T::NAME);
        Created { handle: T::assemble(&mut Parts::new(&dormant.0)), dormant, scope: self.clone() }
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
        scope.master.queuing = queuing;
        scope
    }

    /// The same master, starting tasks that are recorded in `history`, with all calls of their entries. The
    /// tasks of their own scopes are recorded too.
    #[cfg(feature = "history")]
    #[must_use]
    pub fn with_history(&self, history: &crate::History) -> Self {
        let mut scope = self.clone();
        scope.master.history = Some(history.clone());
        scope
    }

    fn dormant(&self, name: &str) -> Dormant<K> {
        assert!(!self.shared.left.load(Relaxed), "Program_Error: the task's scope has ended");
        Dormant(Context::with(|context| context.me.create(&self.master, name, self.priority)), PhantomData)
    }

    fn start(&self, name: &str, task: &Arc<raw::Task<K>>, body: impl FnOnce() + Send + 'scope) {
        let started = Context::with(|context| {
            stop_if_aborted(context.me.abort_point());
            context.me.start(task)
        });
        let Some(task) = started else { return };
        let (mut unborn, shared) = (Unborn(Some(task)), self.shared.clone());
        let thread = move || {
            Context::install(unborn.take());
            shared.panic.keep(unwind::catch(body));
            Context::<K>::with(|context| finish(&context.me));
        };
        (self.shared.spawn)(name, Box::new(thread));
    }
}

fn finish<K: Kernel>(me: &Current<K>) {
    // Whatever ended the body has dropped its rendezvous.
    me.complete::<()>([]);
    me.terminate();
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
            finish(task);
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
    pub fn activate(self, body: impl FnOnce(T::As<Owner<K>>) + Send + 'scope) -> T::As<K> {
        let task = self.dormant.0.clone();
        self.scope.start(T::NAME, &self.dormant.0, move || body(T::assemble(&mut Parts::new(&task))));
        self.handle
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

/// A panic ends its task alone, and goes on from the task's master.
#[cfg(feature = "std")]
mod unwind {
    use std::any::Any;
    use std::boxed::Box;
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
    use std::sync::Mutex;
    use std::thread::Result;

    use crate::kernel::Lock;
    use crate::raw::Aborted;

    pub fn catch<T>(body: impl FnOnce() -> T) -> Result<T> {
        catch_unwind(AssertUnwindSafe(body))
    }

    type Payload = Box<dyn Any + Send>;

    /// How much a payload tells: a panic is not lost to the deadlock or the abort that came with it.
    fn weight(payload: &Payload) -> u8 {
        #[cfg(any(feature = "loom", feature = "shuttle"))]
        if payload.is::<crate::kernel::Deadlock>() {
            return 1;
        }
        if payload.is::<Aborted>() { 0 } else { 2 }
    }

    #[derive(Default)]
    pub struct FirstPanic(Mutex<Option<Payload>>);

    impl FirstPanic {
        pub fn keep(&self, ending: Result<()>) {
            if let Err(payload) = ending {
                let mut kept = Lock::lock(&self.0);
                if weight(&payload) > kept.as_ref().map_or(0, weight) {
                    *kept = Some(payload);
                }
            }
        }

        pub fn resume<T>(&self, ending: Result<T>) -> T {
            let kept = Lock::lock(&self.0).take();
            match (ending, kept) {
                (Ok(value), None) => value,
                (Err(own), Some(kept)) if weight(&own) >= weight(&kept) => resume_unwind(own),
                (_, Some(payload)) | (Err(payload), None) => resume_unwind(payload),
            }
        }
    }
}

/// Without `std` a panic cannot be caught.
#[cfg(not(feature = "std"))]
mod unwind {
    type Result<T> = core::result::Result<T, core::convert::Infallible>;

    pub fn catch<T>(body: impl FnOnce() -> T) -> Result<T> {
        Ok(body())
    }

    #[derive(Default)]
    pub struct FirstPanic(());

    impl FirstPanic {
        pub fn keep(&self, Ok(()): Result<()>) {}

        pub fn resume<T>(&self, Ok(value): Result<T>) -> T {
            value
        }
    }
}
