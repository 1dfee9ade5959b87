//! An entry as its owner sees it, and the rendezvous that an accept begins.

use core::fmt;
use core::marker::PhantomData;
use core::ops::Deref;

use super::context::{Context, OwnerOnly, stop, stop_if_aborted};
use super::entry::Message;
use crate::raw::{self, Aborted, Current};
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
    pub fn accept(&self, body: impl FnOnce(A) -> R) {
        let (arguments, rendezvous) = self.enter();
        rendezvous.reply(body(arguments));
    }

    /// The start of an accept statement whose body is what follows, up to the end of the [`Rendezvous`].
    #[inline]
    pub fn enter(&self) -> (A, Rendezvous<A, R, K>) {
        let entered = Context::with(|context| raw::acc_enter(&context.me, self.0.id));
        Rendezvous::begin(entered.unwrap_or_else(|aborted| stop(aborted)))
    }

    /// `'Count`: how many calls are queued. A call that is being served is not.
    pub fn count(&self) -> usize {
        Context::<K>::with(|context| context.me.count(self.0.id))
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

type Untyped<A, R, K> = raw::Rendezvous<K, Message<A, R>>;

/// A call that has been accepted. Its caller waits until you reply or requeue.
///
/// Dropping it instead, as a panic or `?` does, gives the caller [`CallError::Raised`](crate::CallError::Raised).
#[must_use = "the caller gets an error unless you reply or requeue"]
pub struct Rendezvous<A: Send + 'static, R: Send + 'static = (), K: Kernel = Std> {
    /// `None` once it has ended.
    untyped: Option<Untyped<A, R, K>>,
    owner: OwnerOnly,
}

/// Shows that a [`Rendezvous`] was ended. A body in [`select!`](crate::select) that names its call must give one.
#[derive(Debug)]
pub struct Ended(());

impl<A: Send + 'static, R: Send + 'static, K: Kernel> Rendezvous<A, R, K> {
    #[inline]
    pub(super) fn begin((untyped, message): (Untyped<A, R, K>, Message<A, R>)) -> (A, Self) {
        let Message::Arguments(arguments) = message else { unreachable!("a pending call has no reply") };
        (arguments, Self { untyped: Some(untyped), owner: PhantomData })
    }

    /// Ends the accept body, and resumes the caller with `result`.
    #[inline]
    pub fn reply(self, result: R) -> Ended {
        self.end(|me, untyped| raw::acc_leave(me, untyped, Some(Message::Reply(result)), false))
    }

    /// Ends the accept body by passing the call on to `entry`, of this task or another. From now on the call
    /// waits for that entry however long it takes: neither a timeout nor an abort cancels it.
    pub fn requeue(self, entry: &Entry<A, R, K>, arguments: A) -> Ended {
        self.pass_on(entry, arguments, false)
    }

    /// As [`requeue`](Self::requeue), but the call keeps its deadline, and an abort of its caller cancels it.
    pub fn requeue_with_abort(self, entry: &Entry<A, R, K>, arguments: A) -> Ended {
        self.pass_on(entry, arguments, true)
    }

    /// The call's priority: its caller's, or one that the caller has inherited.
    pub fn priority(&self) -> Priority {
        self.untyped.as_ref().expect("only its end takes the call").priority()
    }

    fn pass_on(self, entry: &Entry<A, R, K>, arguments: A, with_abort: bool) -> Ended {
        let message = Message::Arguments(arguments);
        self.end(|me, untyped| raw::requeue(me, untyped, message, &entry.task, entry.id, with_abort))
    }

    #[inline]
    fn end(mut self, how: impl FnOnce(&Current<K>, Untyped<A, R, K>) -> Result<(), Aborted>) -> Ended {
        let untyped = self.untyped.take().expect("only its end takes the call");
        stop_if_aborted(Context::with(|context| how(&context.me, untyped)));
        Ended(())
    }
}

impl<A: Send + 'static, R: Send + 'static, K: Kernel> Drop for Rendezvous<A, R, K> {
    #[inline]
    fn drop(&mut self) {
        if let Some(untyped) = self.untyped.take() {
            // An aborted task is stopping already, or does so at its next chance.
            let _ = Context::with(|context| raw::acc_leave(&context.me, untyped, None, true));
        }
    }
}

impl<A: Send + 'static, R: Send + 'static, K: Kernel> fmt::Debug for Rendezvous<A, R, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rendezvous").field("priority", &self.priority()).finish_non_exhaustive()
    }
}
