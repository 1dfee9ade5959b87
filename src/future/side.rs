//! The sides from which futures see a task's entries, and the way from a thread's side to a future's and back.

use core::marker::PhantomData;

use super::{Accept, Call, Entry, Timer};
use crate::typed::side::{Parts, Sealed};
use crate::{CallerSide, Kernel, Side};

/// The [`Side`] of callers that are futures, with timers from `E`. Its entries are [`Entry`].
#[derive(Debug)]
pub struct Async<E>(PhantomData<fn() -> E>);

/// The [`Side`] of the body of a task that is a future. Its entries are [`Accept`].
#[derive(Debug)]
pub struct AsyncOwner<E>(PhantomData<fn() -> E>);

impl<E: Timer> Sealed for Async<E> {}

impl<E: Timer> Side for Async<E> {
    type Kernel = E::Kernel;
    type Entry<A, R> = Entry<A, R, E>;
    const OWNS: bool = false;

    fn view<A, R>(entry: crate::Entry<A, R, E::Kernel>, _: &Parts<Self>) -> Entry<A, R, E> {
        Entry(entry)
    }
}

impl<E: Timer> CallerSide for Async<E> {
    type Call<'a, A: Send + 'static, R: Send + 'static> = Call<'a, A, R, E>;

    #[inline]
    #[track_caller]
    fn call<A: Send + 'static, R: Send + 'static>(entry: &Entry<A, R, E>, arguments: A) -> Call<'_, A, R, E> {
        entry.call(arguments)
    }

    fn from_plain<A, R>(entry: crate::Entry<A, R, E::Kernel>) -> Entry<A, R, E> {
        Entry(entry)
    }

    fn to_plain<A, R>(entry: &Entry<A, R, E>) -> crate::Entry<A, R, E::Kernel> {
        entry.0.clone()
    }
}

impl<E: Timer> Sealed for AsyncOwner<E> {}

impl<E: Timer> Side for AsyncOwner<E> {
    type Kernel = E::Kernel;
    type Entry<A, R> = Accept<A, R, E>;
    const OWNS: bool = true;

    fn view<A, R>(entry: crate::Entry<A, R, E::Kernel>, _: &Parts<Self>) -> Accept<A, R, E> {
        Accept(Entry(entry))
    }
}

/// An entry, or all of a task's, as callers see it. Threads and futures can call any task, each from its own side.
pub trait Handle {
    /// The kernel of the task.
    type Kernel: Kernel;

    /// The same, as seen from side `S`.
    type As<S: CallerSide<Kernel = Self::Kernel>>;

    /// A clone for futures whose timers come from `E`.
    fn to_async<E: Timer<Kernel = Self::Kernel>>(&self) -> Self::As<Async<E>> {
        self.to_side()
    }

    /// A clone for threads. Its calls block, so keep it out of futures.
    fn to_blocking(&self) -> Self::As<Self::Kernel> {
        self.to_side()
    }

    #[doc(hidden)]
    fn to_side<S: CallerSide<Kernel = Self::Kernel>>(&self) -> Self::As<S>;
}

impl<A, R, K: Kernel> Handle for crate::Entry<A, R, K> {
    type Kernel = K;
    type As<S: CallerSide<Kernel = K>> = S::Entry<A, R>;

    fn to_side<S: CallerSide<Kernel = K>>(&self) -> S::Entry<A, R> {
        S::from_plain(self.clone())
    }
}

impl<A, R, E: Timer> Handle for Entry<A, R, E> {
    type Kernel = E::Kernel;
    type As<S: CallerSide<Kernel = E::Kernel>> = S::Entry<A, R>;

    fn to_side<S: CallerSide<Kernel = E::Kernel>>(&self) -> S::Entry<A, R> {
        S::from_plain(self.0.clone())
    }
}
