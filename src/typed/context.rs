//! Which task a thread runs, and how an abort stops it.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::cell::{Cell, OnceCell, RefCell};
use core::fmt;
use core::marker::PhantomData;

use crate::Kernel;
use crate::raw::{Aborted, Call, Current};

/// What this crate keeps for each thread: which task it runs. See [`Kernel::with_local`].
pub struct Local<K: Kernel>(OnceCell<Context<K>>);

impl<K: Kernel> Default for Local<K> {
    fn default() -> Self {
        Self(OnceCell::new())
    }
}

impl<K: Kernel> fmt::Debug for Local<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Local").finish_non_exhaustive()
    }
}

/// Keeps a type on the thread of the task that it belongs to.
pub(super) type OwnerOnly = PhantomData<*const ()>;

pub(super) struct Context<K: Kernel> {
    pub me: Current<K>,
    /// How many scopes the task is in.
    pub depth: Cell<u32>,
    /// An `Arc<Call<K, P>>` for each `P` that the task has called with, so that later calls allocate nothing.
    calls: RefCell<Vec<Box<dyn Any + Send>>>,
}

impl<K: Kernel> Context<K> {
    fn new(me: Current<K>) -> Self {
        Self { me, depth: Cell::new(0), calls: RefCell::default() }
    }

    /// A thread that was not started as a task becomes an environment task.
    #[inline]
    pub fn with<R>(visit: impl FnOnce(&Self) -> R) -> R {
        K::with_local(|local| visit(local.0.get_or_init(|| Self::new(Current::environment()))))
    }

    /// Makes a new thread the one that runs `me`.
    pub fn install(me: Current<K>) {
        let fresh = K::with_local(|local| local.0.set(Self::new(me)).is_ok());
        assert!(fresh, "the kernel gave a new thread the `Local` of another");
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
}

/// Whether the thread is running destructors on its way out, which is Ada's finalization.
#[inline]
pub(super) fn unwinding() -> bool {
    #[cfg(feature = "std")]
    return std::thread::panicking();
    #[cfg(not(feature = "std"))]
    false
}

/// Completes an abnormal task, by unwinding it without a message.
#[cold]
pub(super) fn stop(aborted: Aborted) -> ! {
    #[cfg(feature = "std")]
    std::panic::resume_unwind(Box::new(aborted));
    #[cfg(not(feature = "std"))]
    panic!("a task went on after it had completed: {aborted:?}");
}

/// Stops an abnormal task, unless it is on its way out already.
#[inline]
pub(super) fn stop_if_aborted(result: Result<(), Aborted>) {
    if let Err(aborted) = result
        && !unwinding()
    {
        stop(aborted);
    }
}
