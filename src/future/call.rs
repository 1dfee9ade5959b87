//! An entry call as a future.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};
use core::{fmt, mem};

use super::Timer;
use super::local::Polling;
use super::timer::clock;
use crate::kernel::{Event, Id};
use crate::raw::polling::{abandon_call, withdraw_call};
use crate::raw::primitives::{Suspend, entry_call, resume_call};
use crate::raw::{self, CallKind, Now, Waiter};
use crate::typed::context::Line;
use crate::typed::entry::{outcome, unbox};
use crate::typed::message::{Message, is_large};
use crate::{CallError, Entry, Kernel};

/// A simple or conditional call. It is `Unpin`, so `&mut call` can be raced against any other future, and
/// [`withdraw`](Self::withdraw) then tells what became of it.
///
/// # Dropping it
///
/// A queued call is cancelled, and its arguments are dropped. One whose body has begun is carried out, and its result
/// is dropped.
#[must_use = "a future does nothing unless it is awaited"]
pub struct Call<'a, A: Send + 'static, R: Send + 'static, E: Timer> {
    entry: &'a Entry<A, R, E::Kernel>,
    state: State<A, R, E::Kernel>,
    is_conditional: bool,
    line: Line,
}

type Room<P, Q, K> = Arc<raw::Call<K, Message<P, Q>>>;

enum State<A: Send, R: Send, K: Kernel> {
    Unsent(A),
    /// Before it was sent.
    Withdrawn(A),
    Sent(Room<A, R, K>),
    SentBoxed(Room<Box<A>, Box<R>, K>),
    Over,
}

impl<'a, A: Send + 'static, R: Send + 'static, E: Timer> Call<'a, A, R, E> {
    #[inline]
    pub(super) fn new(
        entry: &'a Entry<A, R, E::Kernel>,
        arguments: A,
        is_conditional: bool,
        line: Line,
    ) -> Self {
        Self { entry, state: State::Unsent(arguments), is_conditional, line }
    }

    /// Cancels the call now, unless its body has begun. Await the result to learn which: it is
    /// [`Cancelled`](CallError::Cancelled) with the arguments, at once, or else what the body gives when it ends.
    ///
    /// The call is from now on a timed one that has expired. So a requeue with abort can still cancel it, and after a
    /// plain requeue it waits to be served.
    ///
    /// # Dropping it
    ///
    /// As for any `Call`: what it would have told is lost.
    pub fn withdraw(mut self) -> Self {
        E::Kernel::note(Event::Withdraws("call"), Some(self.line));
        match &self.state {
            State::Sent(room) => withdraw_call(room, &self.entry.task),
            State::SentBoxed(room) => withdraw_call(room, &self.entry.task),
            _ => {}
        }
        self.state = match mem::replace(&mut self.state, State::Over) {
            State::Unsent(arguments) => State::Withdrawn(arguments),
            other => other,
        };
        self
    }

    #[inline]
    pub(super) fn is_unsent(&self) -> bool {
        matches!(self.state, State::Unsent(_))
    }

    /// Makes the call. `None` if it has been refused.
    #[inline]
    pub(super) fn send(&mut self, kind: CallKind, waker: &Waker) -> Option<Suspend> {
        let State::Unsent(arguments) = mem::replace(&mut self.state, State::Over) else {
            unreachable!("a call is sent once")
        };
        if const { is_large::<A, R>() } {
            self.send_as(State::SentBoxed, Box::new(arguments), kind, waker)
        } else {
            self.send_as(State::Sent, arguments, kind, waker)
        }
    }

    /// `P` and `Q` are `A` and `R` in the form in which they travel.
    #[inline]
    fn send_as<P: Send + 'static, Q: Send + 'static>(
        &mut self,
        sent: impl FnOnce(Room<P, Q, E::Kernel>) -> State<A, R, E::Kernel>,
        arguments: P,
        kind: CallKind,
        waker: &Waker,
    ) -> Option<Suspend> {
        let (room, priority) = Polling::with(|polling| (polling.take_call(), polling.priority()));
        let (task, entry) = (&*self.entry.task, self.entry.id);
        E::Kernel::note(
            Event::Calls { task: Id::of(&**task), entry, kind, call: Id::of(&*room) },
            Some(self.line),
        );
        let (now, message) = (Now::new(clock::<E>), Message::Arguments(arguments));
        let Ok(suspend) =
            entry_call(Waiter::Future(waker), &room, (task, entry), (kind, priority), &now, message)
        else {
            unreachable!("an abort drops a future instead")
        };
        self.state = sent(room);
        suspend
    }

    /// Comes after a refusal. A loop of retries would otherwise keep the called task from running.
    #[cold]
    pub(super) fn refused(&mut self, waker: &Waker) -> Poll<Result<R, CallError<A>>> {
        if Polling::<E::Kernel>::with(Polling::has_refused_many) {
            waker.wake_by_ref();
            return Poll::Pending;
        }
        self.resume(false, waker)
    }

    #[inline]
    pub(super) fn resume(&mut self, expired: bool, waker: &Waker) -> Poll<Result<R, CallError<A>>> {
        match mem::replace(&mut self.state, State::Over) {
            State::Sent(room) if const { !is_large::<A, R>() } => {
                self.resume_as(State::Sent, room, expired, waker)
            }
            State::SentBoxed(room) if const { is_large::<A, R>() } => {
                self.resume_as(State::SentBoxed, room, expired, waker).map(unbox)
            }
            State::Withdrawn(arguments) => Poll::Ready(Err(CallError::Cancelled(arguments))),
            _ => panic!("a call was polled after it had ended"),
        }
    }

    #[inline]
    fn resume_as<P: Send + 'static, Q: Send + 'static>(
        &mut self,
        sent: impl FnOnce(Room<P, Q, E::Kernel>) -> State<A, R, E::Kernel>,
        room: Room<P, Q, E::Kernel>,
        expired: bool,
        waker: &Waker,
    ) -> Poll<Result<Q, CallError<P>>> {
        let Poll::Ready((fate, message)) =
            resume_call(Waiter::Future(waker), &room, &self.entry.task, expired)
        else {
            self.state = sent(room);
            return Poll::Pending;
        };
        Polling::with(|polling| polling.keep_call(room));
        E::Kernel::note(Event::Returned(fate), Some(self.line));
        Poll::Ready(outcome(fate, message))
    }

    #[cold]
    fn abandon(&mut self) {
        E::Kernel::note(Event::Withdraws("call"), Some(self.line));
        match mem::replace(&mut self.state, State::Over) {
            State::Sent(room) => abandon_call(room, &self.entry.task),
            State::SentBoxed(room) => abandon_call(room, &self.entry.task),
            _ => {}
        }
    }
}

impl<A: Send + 'static, R: Send + 'static, E: Timer> Future for Call<'_, A, R, E> {
    type Output = Result<R, CallError<A>>;

    #[inline]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        if !self.is_unsent() {
            return self.resume(false, context.waker());
        }
        let kind = if self.is_conditional { CallKind::Conditional } else { CallKind::Simple };
        match self.send(kind, context.waker()) {
            Some(_) => Poll::Pending,
            None => self.refused(context.waker()),
        }
    }
}

/// The arguments are never pinned.
impl<A: Send + 'static, R: Send + 'static, E: Timer> Unpin for Call<'_, A, R, E> {}

impl<A: Send + 'static, R: Send + 'static, E: Timer> Drop for Call<'_, A, R, E> {
    #[inline]
    fn drop(&mut self) {
        if matches!(self.state, State::Sent(_) | State::SentBoxed(_)) {
            self.abandon();
        }
    }
}

impl<A: Send + 'static, R: Send + 'static, E: Timer> fmt::Debug for Call<'_, A, R, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Call").finish_non_exhaustive()
    }
}
