//! Which task a thread runs, and how an abort stops it.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::cell::{Cell, OnceCell, RefCell};
use core::fmt;
use core::marker::PhantomData;
use core::panic::Location;

use crate::Kernel;
use crate::future::local::Polling;
use crate::kernel::{Event, Id};
use crate::raw::{Aborted, Accepted, Call, Current};

/// What this crate keeps for each thread: which task it runs. See [`Kernel::with_local`].
pub struct Local<K: Kernel> {
    task: OnceCell<Context<K>>,
    /// For a thread that runs no task, or none any more, as when it drops its thread-locals.
    environment: OnceCell<Context<K>>,
    pub(crate) polling: Polling<K>,
}

impl<K: Kernel> Default for Local<K> {
    fn default() -> Self {
        Self { task: OnceCell::new(), environment: OnceCell::new(), polling: Polling::new() }
    }
}

impl<K: Kernel> Local<K> {
    /// A thread that ends can no longer activate the tasks that it has created, so no master must wait for that.
    #[cfg(feature = "std")]
    pub(crate) fn abandon_created_tasks(&self) {
        self.environment.get().inspect(|context| context.me.abandon(|_| true));
    }
}

impl<K: Kernel> fmt::Debug for Local<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Local").finish_non_exhaustive()
    }
}

/// Keeps a type on the thread of the task that it belongs to.
pub(super) type OwnerOnly = PhantomData<*const ()>;

/// Names a type without holding one.
pub(super) type Invariant<T> = PhantomData<fn(T) -> T>;

/// A line of the user's, for a checker's report.
pub(crate) type Line = &'static Location<'static>;

pub(crate) struct Context<K: Kernel> {
    pub me: Current<K>,
    /// Whether it is a started task that has not terminated, and so can have entries.
    pub in_body: Cell<bool>,
    /// How many scopes the task is in.
    pub depth: Cell<u32>,
    /// Whether the task is inside `defer_abort`.
    pub deferring: Cell<bool>,
    /// The calls that it has accepted and not ended. They are kept here because their handles can be leaked.
    serving: RefCell<Vec<Accepted<K>>>,
    /// An `Arc<Call<K, P>>` for each `P` that the task has called with, so that later calls allocate nothing.
    calls: RefCell<Vec<Box<dyn Any + Send>>>,
}

impl<K: Kernel> Context<K> {
    fn new(me: Current<K>, in_body: bool) -> Self {
        Self {
            me,
            in_body: Cell::new(in_body),
            depth: Cell::new(0),
            deferring: Cell::new(false),
            serving: RefCell::default(),
            calls: RefCell::default(),
        }
    }

    /// A thread that runs no task becomes an environment task.
    #[inline]
    pub fn with<R>(visit: impl FnOnce(&Self) -> R) -> R {
        K::with_local(|local| visit(Self::of(local)))
    }

    /// As [`with`](Self::with), in an accept or a select.
    #[inline(always)]
    pub fn with_owner<R>(visit: impl FnOnce(&Self) -> R) -> R {
        K::with_owners_local(
            #[inline(always)]
            |local| visit(Self::of(local)),
        )
    }

    #[inline(always)]
    fn of(local: &Local<K>) -> &Self {
        let task = local.task.get().filter(|task| task.in_body.get());
        task.unwrap_or_else(|| local.environment.get_or_init(Self::environment))
    }

    #[cold]
    fn environment() -> Self {
        let me = Current::environment();
        K::note(Event::Became(Id::of(&**me.task())), None);
        Self::new(me, false)
    }

    /// Makes a new thread the one that runs `me`.
    pub fn install(me: Current<K>) {
        K::note(Event::Became(Id::of(&**me.task())), None);
        let fresh = K::with_local(|local| local.task.set(Self::new(me, true)).is_ok());
        assert!(fresh, "the kernel gave a new thread the `Local` of another");
    }

    /// Ends the task that this thread runs.
    pub fn finish(&self) {
        self.me.complete::<()>([]);
        self.serving.take().into_iter().for_each(Accepted::abandon);
        self.me.terminate();
        self.in_body.set(false);
    }

    /// Keeps an accepted call until [`release`](Self::release) is given the result.
    #[inline(always)]
    pub fn hold(&self, call: Accepted<K>) -> Id {
        let id = call.id();
        self.serving.borrow_mut().push(call);
        id
    }

    /// `None` if the task has ended since, and the call with it.
    #[inline(always)]
    pub fn release(&self, call: Id) -> Option<Accepted<K>> {
        let mut serving = self.serving.borrow_mut();
        let position = serving.iter().rposition(|held| held.id() == call)?;
        Some(serving.swap_remove(position))
    }

    #[inline]
    pub fn with_call<P: Send + 'static, R>(&self, visit: impl FnOnce(&Arc<Call<K, P>>) -> R) -> R {
        let mut calls = self.calls.borrow_mut();
        loop {
            if let Some(call) = calls.iter().find_map(|call| call.downcast_ref()) {
                return visit(call);
            }
            calls.push(Box::new(Call::<K, P>::new()));
        }
    }

    /// Whether an abort has to wait: the task has asked for that, or it is on its way out already.
    #[inline]
    pub fn abort_is_deferred(&self) -> bool {
        self.deferring.get() || K::unwinding()
    }

    /// Stops an abnormal task, unless abort is deferred.
    #[inline]
    pub fn stop_if_aborted(&self, result: Result<(), Aborted>, line: Line) {
        if result.is_err() && !self.abort_is_deferred() {
            stop::<K>(line);
        }
    }

    /// A place where an abnormal task stops, unless abort is deferred.
    pub fn abort_point(&self, line: Line) {
        self.stop_if_aborted(self.me.abort_point(), line);
    }
}

/// Completes an abnormal task, by unwinding it without a message.
#[cold]
pub(super) fn stop<K: Kernel>(line: Line) -> ! {
    K::note(Event::Stops, Some(line));
    #[cfg(feature = "std")]
    super::unwind::resume::<K>(Box::new(Aborted));
    #[cfg(not(feature = "std"))]
    panic!("a task went on after it had completed, at {line}");
}
