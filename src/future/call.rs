//! An entry call as a future.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;
use core::pin::Pin;
use core::task::{Context, Poll, Waker, ready};

use super::Timer;
use super::local::Polling;
use super::timer::clock;
use crate::kernel::{Event, Id};
use crate::raw::polling::{abandon_call, withdraw_call};
use crate::raw::primitives::{Suspend, entry_call, resume_call};
use crate::raw::{self, CallKind, Hold, Now, Waiter};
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
    /// Until it is sent.
    arguments: Option<A>,
    /// Then one of these, by the size of its message, until it is over.
    room: Option<Room<A, R, E::Kernel>>,
    boxed_room: Option<Room<Box<A>, Box<R>, E::Kernel>>,
    is_withdrawn: bool,
    is_conditional: bool,
    line: Line,
}

type Room<P, Q, K> = Arc<raw::Call<K, Message<P, Q>>>;

impl<'a, A: Send + 'static, R: Send + 'static, E: Timer> Call<'a, A, R, E> {
    #[inline]
    pub(super) fn new(
        entry: &'a Entry<A, R, E::Kernel>,
        arguments: A,
        is_conditional: bool,
        line: Line,
    ) -> Self {
        Self {
            entry,
            arguments: Some(arguments),
            room: None,
            boxed_room: None,
            is_withdrawn: false,
            is_conditional,
            line,
        }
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
        self.room.as_ref().inspect(|room| withdraw_call(room, &self.entry.task));
        self.boxed_room.as_ref().inspect(|room| withdraw_call(room, &self.entry.task));
        self.is_withdrawn = true;
        self
    }

    /// Makes the call if that is still to do, and otherwise looks at it.
    #[inline(always)]
    pub(super) fn advance(&mut self, kind: CallKind, waker: &Waker) -> Progress<A, R> {
        let Some(arguments) = self.arguments.take() else {
            return Progress::Looked(self.resume(false, waker));
        };
        if self.is_withdrawn {
            return Progress::Looked(Poll::Ready(Err(CallError::Cancelled(arguments))));
        }
        match self.send(arguments, kind, waker) {
            Some(suspend) => Progress::Sent(suspend),
            None => Progress::Looked(self.refused(waker)),
        }
    }

    /// Makes a simple call before it is polled.
    pub(super) fn start(mut self) -> Self {
        if let Some(arguments) = self.arguments.take() {
            self.send(arguments, CallKind::Simple, Waker::noop());
        }
        self
    }

    /// `None` if the call is refused.
    #[inline(always)]
    fn send(&mut self, arguments: A, kind: CallKind, waker: &Waker) -> Option<Suspend> {
        if const { is_large::<A, R>() } {
            send::<_, _, E>(
                &mut self.boxed_room,
                &self.entry.task,
                Box::new(arguments),
                kind,
                waker,
                self.line,
            )
        } else {
            send::<_, _, E>(&mut self.room, &self.entry.task, arguments, kind, waker, self.line)
        }
    }

    /// A loop of retries would keep the called task from running, if it never yielded.
    #[cold]
    fn refused(&mut self, waker: &Waker) -> Poll<Result<R, CallError<A>>> {
        if E::Kernel::with_polling(Polling::has_refused_many) {
            waker.wake_by_ref();
            return Poll::Pending;
        }
        self.resume(false, waker)
    }

    #[inline(always)]
    pub(super) fn resume(&mut self, expired: bool, waker: &Waker) -> Poll<Result<R, CallError<A>>> {
        if const { is_large::<A, R>() } {
            resume(&mut self.boxed_room, &self.entry.task, expired, waker, self.line).map(unbox)
        } else {
            resume(&mut self.room, &self.entry.task, expired, waker, self.line)
        }
    }

    #[cold]
    fn abandon(&mut self) {
        E::Kernel::note(Event::Withdraws("call"), Some(self.line));
        self.room.take().into_iter().for_each(|room| abandon_call(room, &self.entry.task));
        self.boxed_room.take().into_iter().for_each(|room| abandon_call(room, &self.entry.task));
    }
}

/// What one poll of a call has done.
pub(super) enum Progress<A, R> {
    Sent(Suspend),
    Looked(Poll<Result<R, CallError<A>>>),
}

/// `P` and `Q` are the arguments and the result in the form in which they travel.
#[inline(always)]
fn send<P: Send + 'static, Q: Send + 'static, E: Timer>(
    room: &mut Option<Room<P, Q, E::Kernel>>,
    entry: &Hold<E::Kernel>,
    arguments: P,
    kind: CallKind,
    waker: &Waker,
    line: Line,
) -> Option<Suspend> {
    let (call, priority) = E::Kernel::with_polling(|polling| (polling.take_call(), polling.priority()));
    let (task, entry) = (&**entry, entry.entry());
    E::Kernel::note(Event::Calls { task: Id::of(&**task), entry, kind, call: Id::of(&*call) }, Some(line));
    let (now, message) = (Now::new(clock::<E>), Message::Arguments(arguments));
    let Ok(suspend) =
        entry_call(Waiter::Future(waker), &call, (task, entry), (kind, priority), &now, message)
    else {
        unreachable!("an abort drops a future instead")
    };
    *room = Some(call);
    suspend
}

#[inline(always)]
fn resume<P: Send + 'static, Q: Send + 'static, K: Kernel>(
    room: &mut Option<Room<P, Q, K>>,
    task: &Arc<raw::Task<K>>,
    expired: bool,
    waker: &Waker,
    line: Line,
) -> Poll<Result<Q, CallError<P>>> {
    let call = room.as_ref().expect("a call was polled after it had ended");
    let (fate, message) = ready!(resume_call(Waiter::Future(waker), call, task, expired));
    if let Some(call) = room.take() {
        K::with_polling(|polling| polling.keep_call(call));
    }
    K::note(Event::Returned(fate), Some(line));
    Poll::Ready(outcome(fate, message))
}

impl<A: Send + 'static, R: Send + 'static, E: Timer> Future for Call<'_, A, R, E> {
    type Output = Result<R, CallError<A>>;

    #[inline]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let kind = if self.is_conditional { CallKind::Conditional } else { CallKind::Simple };
        match self.advance(kind, context.waker()) {
            Progress::Sent(_) => Poll::Pending,
            Progress::Looked(result) => result,
        }
    }
}

/// The arguments are never pinned.
impl<A: Send + 'static, R: Send + 'static, E: Timer> Unpin for Call<'_, A, R, E> {}

impl<A: Send + 'static, R: Send + 'static, E: Timer> Drop for Call<'_, A, R, E> {
    #[inline]
    fn drop(&mut self) {
        if self.room.is_some() || self.boxed_room.is_some() {
            self.abandon();
        }
    }
}

impl<A: Send + 'static, R: Send + 'static, E: Timer> fmt::Debug for Call<'_, A, R, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Call").finish_non_exhaustive()
    }
}
