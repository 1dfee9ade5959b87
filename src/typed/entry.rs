//! An entry as its callers see it.

use alloc::boxed::Box;
use core::fmt;
use core::marker::PhantomData;
use core::panic::Location;
use core::time::Duration;

use super::context::{Context, Line, stop};
use super::message::{Message, is_large};
use crate::kernel::{Event, Id};
use crate::raw::{self, CallKind, EntryId, Expiry, Fate, Hold};
use crate::{Kernel, Std, Time};

/// An entry that takes arguments `A` and gives a result `R`. Any thread may call it, and clone it.
///
/// [`task!`](crate::task) declares entries. Several arguments travel as a tuple, and none as `()`. A call
/// allocates nothing, unless its arguments or its result are over 1 KiB.
pub struct Entry<A, R = (), K: Kernel = Std> {
    pub(crate) task: Hold<K>,
    pub(super) profile: PhantomData<fn(A) -> R>,
}

impl<A: Send + 'static, R: Send + 'static, K: Kernel> Entry<A, R, K> {
    /// A simple call: waits until the task accepts it and the accept body ends.
    ///
    /// # Errors
    ///
    /// [`CallError::TaskingError`] or [`CallError::Raised`]; never `Cancelled`.
    #[inline]
    #[track_caller]
    pub fn call(&self, arguments: A) -> Result<R, CallError<A>> {
        self.issue(CallKind::Simple, arguments)
    }

    /// A conditional call: goes ahead only if the task is blocked on this entry right now.
    ///
    /// # Errors
    ///
    /// [`CallError::Cancelled`] if it is not, and otherwise as [`call`](Self::call).
    #[inline]
    #[track_caller]
    pub fn try_call(&self, arguments: A) -> Result<R, CallError<A>> {
        self.issue(CallKind::Conditional, arguments)
    }

    /// A timed call: waits at most `timeout` for the rendezvous to **start**. Once it has, the call lasts as
    /// long as the accept body does. A timeout of zero makes a conditional call.
    ///
    /// # Errors
    ///
    /// [`CallError::Cancelled`] if time ran out first, and otherwise as [`call`](Self::call).
    #[inline]
    #[track_caller]
    pub fn call_timeout(&self, arguments: A, timeout: Duration) -> Result<R, CallError<A>> {
        self.issue(CallKind::Timed(Expiry::After(timeout)), arguments)
    }

    /// As [`call_timeout`](Self::call_timeout), until a `deadline`.
    ///
    /// # Errors
    ///
    /// As `call_timeout`.
    #[inline]
    #[track_caller]
    pub fn call_until(&self, arguments: A, deadline: Time) -> Result<R, CallError<A>> {
        self.issue(CallKind::Timed(deadline.expiry()), arguments)
    }

    #[inline]
    #[track_caller]
    fn issue(&self, kind: CallKind, arguments: A) -> Result<R, CallError<A>> {
        if const { is_large::<A, R>() } {
            unbox(self.exchange(kind, Box::new(arguments), Location::caller()))
        } else {
            self.exchange(kind, arguments, Location::caller())
        }
    }

    /// `P` and `Q` are `A` and `R` in the form in which they travel.
    #[inline]
    fn exchange<P: Send + 'static, Q: Send + 'static>(
        &self,
        kind: CallKind,
        arguments: P,
        line: Line,
    ) -> Result<Q, CallError<P>> {
        let message = Message::<P, Q>::Arguments(arguments);
        let (fate, message) = Context::with(|context| {
            context.me.abort_deferred.set(context.abort_is_deferred());
            context.with_call(|call| {
                let (task, entry) = (Id::of(&**self.task), self.number());
                K::note(Event::Calls { task, entry, kind, call: Id::of(&**call) }, Some(line));
                raw::entry_call(&context.me, call, &self.task, self.number(), kind, message)
            })
        });
        K::note(Event::Returned(fate), Some(line));
        if fate == Fate::Aborted {
            stop::<K>(line);
        }
        outcome(fate, message)
    }

    /// `'Count`, which only the owner may ask.
    #[track_caller]
    pub(crate) fn count_queued(&self) -> usize {
        let count = self.task.count(self.number());
        K::note(Event::Counted { entry: self.number(), count }, Some(Location::caller()));
        count
    }
}

/// What the caller makes of a call that is over.
#[inline]
pub(crate) fn outcome<A, R>(fate: Fate, message: Option<Message<A, R>>) -> Result<R, CallError<A>> {
    match (fate, message) {
        (Fate::Served, Some(Message::Reply(result))) => Ok(result),
        (Fate::Cancelled, Some(message)) => Err(CallError::Cancelled(message.into_arguments())),
        (Fate::Raised, _) => Err(CallError::Raised),
        (_, message) => Err(CallError::TaskingError(message.map(Message::into_arguments))),
    }
}

pub(crate) fn unbox<A, R>(result: Result<Box<R>, CallError<Box<A>>>) -> Result<R, CallError<A>> {
    match result {
        Ok(result) => Ok(*result),
        Err(error) => Err(unbox_error(error)),
    }
}

/// Apart from [`unbox`], so that a call that is served needs no stack for this.
#[cold]
fn unbox_error<A>(error: CallError<Box<A>>) -> CallError<A> {
    match error {
        CallError::Cancelled(arguments) => CallError::Cancelled(*arguments),
        CallError::TaskingError(arguments) => CallError::TaskingError(arguments.map(|arguments| *arguments)),
        CallError::Raised => CallError::Raised,
    }
}

impl<A, R, K: Kernel> Entry<A, R, K> {
    #[inline]
    pub(crate) fn number(&self) -> EntryId {
        self.task.entry()
    }
}

impl<A, R, K: Kernel> Clone for Entry<A, R, K> {
    fn clone(&self) -> Self {
        Self { task: self.task.clone(), ..*self }
    }
}

impl<A, R, K: Kernel> fmt::Debug for Entry<A, R, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Entry").finish_non_exhaustive()
    }
}

/// Why a call gave no result. After a requeue, the arguments are those that the call was requeued with.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum CallError<A> {
    /// The timed or conditional call was not accepted, and here are its arguments.
    Cancelled(A),
    /// The task has completed or was aborted. The arguments come back, unless an accept body had taken them.
    TaskingError(Option<A>),
    /// The accept body was left without a result: by a panic, `?`, `return` or `break`.
    Raised,
}

impl<A> CallError<A> {
    /// The arguments, if the call still had them.
    pub fn into_arguments(self) -> Option<A> {
        match self {
            Self::Cancelled(arguments) => Some(arguments),
            Self::TaskingError(arguments) => arguments,
            Self::Raised => None,
        }
    }
}

/// Leaves the arguments out, so that `unwrap` and `?` work whatever they are.
impl<A> fmt::Debug for CallError<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cancelled(_) => "Cancelled(..)",
            Self::TaskingError(Some(_)) => "TaskingError(Some(..))",
            Self::TaskingError(None) => "TaskingError(None)",
            Self::Raised => "Raised",
        })
    }
}

impl<A> fmt::Display for CallError<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cancelled(_) => "the call was not accepted in time",
            Self::TaskingError(_) => "Tasking_Error: the called task has completed or was aborted",
            Self::Raised => "the accept body ended without a result",
        })
    }
}

impl<A> core::error::Error for CallError<A> {}
