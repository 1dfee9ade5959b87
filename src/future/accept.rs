//! An entry as the future that owns it sees it, and the rendezvous that an accept begins.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;
use core::ops::Deref;
use core::panic::Location;

use super::selecting::Selecting;
use super::{Entry, Timer};
use crate::kernel::{Event, Id};
use crate::raw::polling::requeue;
use crate::raw::primitives::{acc_enter, acc_leave};
use crate::raw::{self, Accepted, Alternative};
use crate::typed::context::Line;
use crate::typed::message::{Boxed, Message, is_large};
use crate::{Ended, Kernel, Priority};

/// The right to accept an entry's calls, for a task that is a future. It dereferences to the [`Entry`].
///
/// A task waits in one accept or select at a time, and a second beside it panics. To wait for several entries, put them
/// in one [`select!`](super::select).
pub struct Accept<A, R, E: Timer>(pub(super) Entry<A, R, E>);

impl<A: Send + 'static, R: Send + 'static, E: Timer> Accept<A, R, E> {
    /// The accept statement: waits for a call, awaits `body` on its arguments, and gives the caller the result.
    ///
    /// # Dropping it
    ///
    /// While it waits, as [`enter`](Self::enter). In `body`, the caller gets [`Raised`](crate::CallError::Raised).
    #[inline(always)]
    #[track_caller]
    pub fn accept(&self, body: impl AsyncFnOnce(A) -> R) -> impl Future<Output = ()> {
        let (entered, line) = (self.enter(), Location::caller());
        async move {
            let (arguments, rendezvous) = entered.await;
            rendezvous.reply_at(body(arguments).await, line);
        }
    }

    /// The start of an accept statement whose body is what follows, up to the end of the [`Rendezvous`].
    ///
    /// # Dropping it
    ///
    /// The entry closes, and no call is lost. One that had just been selected goes back to the head of the queue, or is
    /// cancelled if it cannot wait.
    #[inline(always)]
    #[track_caller]
    pub fn enter(&self) -> impl Future<Output = (A, Rendezvous<'_, A, R, E>)> + Send {
        let line = Location::caller();
        async move {
            let selected = Selecting::<E, _>::new(Some(self.task()), [self.alternative()], line).await;
            selected.expect("an accept is an open alternative").enter(self)
        }
    }

    /// `'Count`: how many calls are queued. A call that is being served is not.
    #[track_caller]
    pub fn count(&self) -> usize {
        self.0.0.count_queued()
    }
}

impl<A, R, E: Timer> Accept<A, R, E> {
    #[inline(always)]
    pub(super) fn task(&self) -> &Arc<raw::Task<E::Kernel>> {
        &self.0.0.task
    }

    #[inline(always)]
    pub(super) fn alternative(&self) -> Alternative {
        Alternative::Accept(self.0.0.number())
    }
}

impl<A, R, E: Timer> Deref for Accept<A, R, E> {
    type Target = Entry<A, R, E>;

    fn deref(&self) -> &Entry<A, R, E> {
        &self.0
    }
}

impl<A, R, E: Timer> fmt::Debug for Accept<A, R, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Accept").finish_non_exhaustive()
    }
}

/// A call that a future has accepted. It can be held across an `await`, and its caller waits until you reply or requeue.
///
/// Dropping it instead gives the caller [`Raised`](crate::CallError::Raised), or Tasking_Error if the task has been
/// aborted. If it is leaked, the caller waits for ever.
#[must_use = "the caller gets an error unless you reply or requeue"]
pub struct Rendezvous<'a, A: Send + 'static, R: Send + 'static, E: Timer> {
    task: &'a Arc<raw::Task<E::Kernel>>,
    /// At most one of these, by the size of the message.
    call: Option<raw::Rendezvous<E::Kernel, Message<A, R>>>,
    boxed_call: Option<raw::Rendezvous<E::Kernel, Boxed<A, R>>>,
}

// An abort that comes too late for a reply or a requeue drops the task's future where it next waits.
impl<'a, A: Send + 'static, R: Send + 'static, E: Timer> Rendezvous<'a, A, R, E> {
    #[inline(always)]
    pub(super) fn begin(task: &'a Arc<raw::Task<E::Kernel>>, call: Accepted<E::Kernel>) -> (A, Self) {
        if const { is_large::<A, R>() } {
            let (call, message): (_, Boxed<A, R>) = acc_enter(call);
            (*message.into_arguments(), Self { task, call: None, boxed_call: Some(call) })
        } else {
            let (call, message): (_, Message<A, R>) = acc_enter(call);
            (message.into_arguments(), Self { task, call: Some(call), boxed_call: None })
        }
    }

    /// Ends the accept body, and resumes the caller with `result`. It does not wait.
    #[inline(always)]
    #[track_caller]
    pub fn reply(self, result: R) -> Ended {
        self.reply_at(result, Location::caller())
    }

    /// As [`rendez::Rendezvous::requeue`](crate::Rendezvous::requeue). It does not wait.
    #[track_caller]
    pub fn requeue(self, entry: &Entry<A, R, E>, arguments: A) -> Ended {
        self.pass_on(&entry.0, arguments, false)
    }

    /// As [`requeue`](Self::requeue), but the call keeps its deadline, and its caller can still withdraw it.
    #[track_caller]
    pub fn requeue_with_abort(self, entry: &Entry<A, R, E>, arguments: A) -> Ended {
        self.pass_on(&entry.0, arguments, true)
    }

    /// The call's priority.
    pub fn priority(&self) -> Priority {
        let boxed = || self.boxed_call.as_ref().map(raw::Rendezvous::priority);
        self.call.as_ref().map(raw::Rendezvous::priority).or_else(boxed).expect("a rendezvous has its call")
    }

    #[inline(always)]
    fn reply_at(mut self, result: R, line: Line) -> Ended {
        E::Kernel::note(Event::Replies, Some(line));
        if const { is_large::<A, R>() } {
            if let Some(call) = self.boxed_call.take() {
                _ = acc_leave(self.task, call, Some(Message::Reply(Box::new(result))), false);
            }
        } else if let Some(call) = self.call.take() {
            _ = acc_leave(self.task, call, Some(Message::Reply(result)), false);
        }
        Ended::PROOF
    }

    #[track_caller]
    fn pass_on(mut self, entry: &crate::Entry<A, R, E::Kernel>, arguments: A, with_abort: bool) -> Ended {
        let (target, id, line) = (&*entry.task, entry.number(), Location::caller());
        let note =
            |call| E::Kernel::note(Event::Requeues { task: Id::of(&**target), entry: id, call }, Some(line));
        if let Some(call) = self.boxed_call.take() {
            note(call.id());
            _ = requeue(self.task, call, Message::Arguments(Box::new(arguments)), target, id, with_abort);
        } else if let Some(call) = self.call.take() {
            note(call.id());
            _ = requeue(self.task, call, Message::Arguments(arguments), target, id, with_abort);
        }
        Ended::PROOF
    }

    #[cold]
    fn raise(&mut self) {
        E::Kernel::note(Event::Raises, None);
        _ = self.call.take().map(|call| acc_leave(self.task, call, None, true));
        _ = self.boxed_call.take().map(|call| acc_leave(self.task, call, None, true));
    }
}

impl<A: Send + 'static, R: Send + 'static, E: Timer> Drop for Rendezvous<'_, A, R, E> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.call.is_some() || self.boxed_call.is_some() {
            self.raise();
        }
    }
}

impl<A: Send + 'static, R: Send + 'static, E: Timer> fmt::Debug for Rendezvous<'_, A, R, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rendezvous").field("priority", &self.priority()).finish_non_exhaustive()
    }
}
