//! An entry as futures call it.

use core::fmt;
use core::future::poll_fn;
use core::panic::Location;
use core::pin::pin;
use core::task::Poll;
use core::time::Duration;

use super::call::Progress;
use super::timer::{alarm, expiry_at};
use super::{Call, Timer};
use crate::raw::{CallKind, Expiry};
use crate::{CallError, Time};

/// An entry that takes arguments `A` and gives a result `R`, for futures whose timers come from `E`.
///
/// It is a [`rendez::Entry`](crate::Entry) whose calls are awaited. [`Handle`](super::Handle) turns either into the other.
pub struct Entry<A, R, E: Timer>(pub(super) crate::Entry<A, R, E::Kernel>);

impl<A: Send + 'static, R: Send + 'static, E: Timer> Entry<A, R, E> {
    /// A simple call, made when it is first polled. It ends when the accept body does.
    ///
    /// # Dropping it
    ///
    /// A queued call is cancelled. One whose body has begun is carried out, and **its result is lost**. So an executor's
    /// timeout around this loses what [`call_timeout`](Self::call_timeout) and [`Call::withdraw`] do not.
    #[inline]
    #[track_caller]
    pub fn call(&self, arguments: A) -> Call<'_, A, R, E> {
        Call::new(&self.0, arguments, false, Location::caller())
    }

    /// As [`call`](Self::call), but the call is made now, and so takes its place in the queue before it is polled.
    ///
    /// # Dropping it
    ///
    /// As `call`.
    #[track_caller]
    pub fn start(&self, arguments: A) -> Call<'_, A, R, E> {
        self.call(arguments).start()
    }

    /// A conditional call, made when it is first polled. It is [`Cancelled`](CallError::Cancelled) unless the task is
    /// blocked on this entry at that moment.
    ///
    /// # Dropping it
    ///
    /// If the body has begun, it is carried out and its result is lost.
    #[inline]
    #[track_caller]
    pub fn try_call(&self, arguments: A) -> Call<'_, A, R, E> {
        Call::new(&self.0, arguments, true, Location::caller())
    }

    /// A timed call: from its first poll, waits at most `timeout` for the rendezvous to **start**. Once it has, the call
    /// lasts as long as the accept body does. A timeout of zero makes a conditional call.
    ///
    /// # Errors
    ///
    /// [`CallError::Cancelled`] if time ran out first. No body has then ended the call, and none will.
    ///
    /// # Dropping it
    ///
    /// As [`call`](Self::call).
    #[inline]
    #[track_caller]
    pub fn call_timeout(
        &self,
        arguments: A,
        timeout: Duration,
    ) -> impl Future<Output = Result<R, CallError<A>>> + Send {
        timed(self.call(arguments), Expiry::After(timeout))
    }

    /// As [`call_timeout`](Self::call_timeout), until a `deadline` on the clock of `E`.
    ///
    /// # Errors
    ///
    /// As `call_timeout`.
    ///
    /// # Dropping it
    ///
    /// As [`call`](Self::call).
    #[inline]
    #[track_caller]
    pub fn call_until(
        &self,
        arguments: A,
        deadline: Time,
    ) -> impl Future<Output = Result<R, CallError<A>>> + Send {
        timed(self.call(arguments), expiry_at(deadline))
    }
}

#[inline]
#[expect(clippy::manual_async_fn, reason = "an `async fn` would hold its arguments twice")]
fn timed<A: Send + 'static, R: Send + 'static, E: Timer>(
    mut call: Call<'_, A, R, E>,
    expiry: Expiry,
) -> impl Future<Output = Result<R, CallError<A>>> + Send {
    async move {
        let mut timer = pin!(None);
        poll_fn(|context| {
            match call.advance(CallKind::Timed(expiry), context.waker()) {
                Progress::Sent(suspend) => timer.set(alarm::<E>(suspend)),
                Progress::Looked(Poll::Pending) => {}
                Progress::Looked(result) => return result,
            }
            if timer.as_mut().as_pin_mut().is_some_and(|timer| timer.poll(context).is_ready()) {
                timer.set(None);
                return call.resume(true, context.waker());
            }
            Poll::Pending
        })
        .await
    }
}

impl<A, R, E: Timer> Clone for Entry<A, R, E> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<A, R, E: Timer> fmt::Debug for Entry<A, R, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
