//! An entry as its owner sees it, and the rendezvous that an accept begins.

use alloc::boxed::Box;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Deref;
use core::panic::Location;

use super::context::{Context, Invariant, Line, OwnerOnly};
use super::message::{Boxed, Message, is_large};
use super::select::select;
use crate::kernel::{Event, Id};
use crate::raw::{self, Aborted, Alternative, Current};
use crate::{Entry, Kernel, Priority, Std};

/// The right to accept an entry's calls. It dereferences to the [`Entry`].
///
/// Only a task's body is given it, and it cannot leave that thread:
///
/// ```compile_fail,E0277
/// rendez::task! { type Server { entry ping(); } }
/// rendez::scope(|s| {
///     let inner = s.clone();
///     s.task::<Server>(move |me| { inner.spawn(move || me.ping.accept(|()| ())); });
/// });
/// ```
///
/// Callers have no such thing:
///
/// ```compile_fail,E0599
/// rendez::task! { type Server { entry ping(); } }
/// rendez::scope(|s| s.task::<Server>(|_| ()).ping.accept(|()| ()));
/// ```
pub struct Accept<A, R = (), K: Kernel = Std>(pub(super) Entry<A, R, K>, pub(super) OwnerOnly);

impl<A: Send + 'static, R: Send + 'static, K: Kernel> Accept<A, R, K> {
    /// The accept statement: waits for a call, runs `body` on its arguments, and gives the caller the result.
    #[inline]
    #[track_caller]
    pub fn accept(&self, body: impl FnOnce(A) -> R) {
        let (arguments, rendezvous) = self.enter();
        rendezvous.reply(body(arguments));
    }

    /// The start of an accept statement whose body is what follows, up to the end of the [`Rendezvous`].
    #[inline]
    #[track_caller]
    pub fn enter(&self) -> (A, Rendezvous<A, R, K>) {
        select(&[Alternative::Accept(self.0.number())]).expect("an accept is an open alternative").enter(self)
    }

    /// `'Count`: how many calls are queued. A call that is being served is not.
    #[track_caller]
    pub fn count(&self) -> usize {
        self.0.count_queued()
    }
}

impl<A, R, K: Kernel> Deref for Accept<A, R, K> {
    type Target = Entry<A, R, K>;

    fn deref(&self) -> &Entry<A, R, K> {
        &self.0
    }
}

impl<A, R, K: Kernel> fmt::Debug for Accept<A, R, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Accept").finish_non_exhaustive()
    }
}

/// A call that has been accepted. Its caller waits until you reply or requeue.
///
/// Dropping it instead, as a panic or `?` does, gives the caller [`CallError::Raised`](crate::CallError::Raised).
/// If it is leaked, the caller gets Tasking_Error when the task completes.
#[must_use = "the caller gets an error unless you reply or requeue"]
pub struct Rendezvous<A: Send + 'static, R: Send + 'static = (), K: Kernel = Std> {
    /// Its name in the task's context, until it has ended.
    call: Option<Id>,
    priority: Priority,
    profile: Invariant<(A, R, K)>,
    owner: OwnerOnly,
}

/// Shows that a [`Rendezvous`] was ended. A body in [`select!`](crate::select) that names its call must give one.
#[derive(Debug)]
pub struct Ended(());

impl Ended {
    pub(crate) const PROOF: Self = Self(());
}

impl<A: Send + 'static, R: Send + 'static, K: Kernel> Rendezvous<A, R, K> {
    /// Fetches the arguments of a call that the task's context holds.
    #[inline]
    pub(super) fn begin(call: Id) -> (A, Self) {
        if const { is_large::<A, R>() } {
            let (arguments, rendezvous) = Self::feed::<Box<A>, Box<R>>(call);
            (*arguments, rendezvous)
        } else {
            Self::feed::<A, R>(call)
        }
    }

    #[inline]
    fn feed<P: Send + 'static, Q: Send + 'static>(call: Id) -> (P, Self) {
        Context::<K>::with_owner(|context| {
            let accepted = context.release(call).expect("the task has ended, and its calls with it");
            let (untyped, message) = accepted.feed::<Message<P, Q>>(&context.me);
            let (accepted, priority) = untyped.erase();
            let call = Some(context.hold(accepted));
            (message.into_arguments(), Self { call, priority, profile: PhantomData, owner: PhantomData })
        })
    }

    /// Ends the accept body, and resumes the caller with `result`.
    #[inline]
    #[track_caller]
    pub fn reply(self, result: R) -> Ended {
        let line = Location::caller();
        K::note(Event::Replies, Some(line));
        if const { is_large::<A, R>() } {
            let message = Boxed::<A, R>::Reply(Box::new(result));
            self.end(line, |me, call| raw::acc_leave(me, call, Some(message), false))
        } else {
            self.end(line, |me, call| raw::acc_leave(me, call, Some(Message::<A, R>::Reply(result)), false))
        }
    }

    /// Ends the accept body by passing the call on to `entry`, of this task or another. From now on the call
    /// waits for that entry however long it takes: neither a timeout nor an abort cancels it.
    #[track_caller]
    pub fn requeue(self, entry: &Entry<A, R, K>, arguments: A) -> Ended {
        self.pass_on(entry, arguments, false, Location::caller())
    }

    /// As [`requeue`](Self::requeue), but the call keeps its deadline, and an abort of its caller cancels it.
    #[track_caller]
    pub fn requeue_with_abort(self, entry: &Entry<A, R, K>, arguments: A) -> Ended {
        self.pass_on(entry, arguments, true, Location::caller())
    }

    /// The call's priority: its caller's, or one that the caller has inherited.
    pub fn priority(&self) -> Priority {
        self.priority
    }

    fn pass_on(self, entry: &Entry<A, R, K>, arguments: A, with_abort: bool, line: Line) -> Ended {
        let (task, id) = (&*entry.task, entry.number());
        if let Some(call) = self.call {
            K::note(Event::Requeues { task: Id::of(&**task), entry: id, call }, Some(line));
        }
        if const { is_large::<A, R>() } {
            let message = Boxed::<A, R>::Arguments(Box::new(arguments));
            self.end(line, |me, call| raw::requeue(me, call, message, task, id, with_abort))
        } else {
            self.end(line, |me, call| {
                raw::requeue(me, call, Message::<A, R>::Arguments(arguments), task, id, with_abort)
            })
        }
    }

    #[inline]
    fn end<P: Send + 'static>(
        mut self,
        line: Line,
        how: impl FnOnce(&Current<K>, raw::Rendezvous<K, P>) -> Result<(), Aborted>,
    ) -> Ended {
        Context::with_owner(|context| {
            if let Some(call) = self.take(context) {
                context.stop_if_aborted(how(&context.me, call), line);
            }
        });
        Ended::PROOF
    }

    #[inline]
    fn take<P: Send + 'static>(&mut self, context: &Context<K>) -> Option<raw::Rendezvous<K, P>> {
        Some(context.release(self.call.take()?)?.restore(self.priority))
    }

    #[cold]
    fn raise<P: Send + 'static>(&mut self) {
        Context::with_owner(|context| {
            if let Some(call) = self.take::<P>(context) {
                K::note(Event::Raises, None);
                // An aborted task is stopping already, or does so at its next chance.
                let _ = raw::acc_leave(&context.me, call, None, true);
            }
        });
    }
}

impl<A: Send + 'static, R: Send + 'static, K: Kernel> Drop for Rendezvous<A, R, K> {
    #[inline]
    fn drop(&mut self) {
        match self.call {
            None => {}
            Some(_) if const { is_large::<A, R>() } => self.raise::<Boxed<A, R>>(),
            Some(_) => self.raise::<Message<A, R>>(),
        }
    }
}

impl<A: Send + 'static, R: Send + 'static, K: Kernel> fmt::Debug for Rendezvous<A, R, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rendezvous").field("priority", &self.priority()).finish_non_exhaustive()
    }
}
