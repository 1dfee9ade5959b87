//! A remote call as a future.

use std::fmt;
use std::pin::Pin;
use std::sync::atomic::Ordering::Relaxed;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use futures_channel::oneshot;
use futures_util::FutureExt;
use rendez::future::Threads;
use rendez::{Time, relay};

use crate::caller::Command;
use crate::error::tame;
use crate::protocol::{Ending, Hindrance, Key, Outcome, Request, Status};
use crate::{CallError, Entry, Error, ErrorKind, Value, value};

/// Lets a thread wait for any future of this crate.
pub trait Wait: IntoFuture + Sized {
    /// Blocks until the result is there, so keep it out of futures. An abort of the waiting task takes effect only
    /// afterwards, at its next tasking operation.
    fn wait(self) -> Self::Output {
        <Threads>::block_on(self)
    }
}

impl<F: IntoFuture> Wait for F {}

/// How long a call waits for its rendezvous to start.
pub(crate) enum Patience {
    Endless,
    For(Duration),
    Until(Time),
}

/// A remote call. It is `Unpin`, so `&mut call` can be raced against any other future, and
/// [`withdraw`](Self::withdraw) then tells what became of it.
///
/// # Dropping it
///
/// The call is withdrawn. If its body begins before the host hears of that, it is carried out and **its result is lost**.
#[must_use = "a call is not made unless it is awaited, or waited for"]
pub struct Call<'a, A, R> {
    entry: &'a Entry<A, R>,
    /// They stay here, in case they have to be handed back.
    arguments: Option<A>,
    stage: Stage,
}

enum Stage {
    Fresh(Patience),
    Withdrawn,
    Made(Key, oneshot::Receiver<Ending>),
    Over,
}

impl<'a, A: Value, R: Value> Call<'a, A, R> {
    pub(crate) fn new(entry: &'a Entry<A, R>, arguments: A, patience: Patience) -> Self {
        Self { entry, arguments: Some(arguments), stage: Stage::Fresh(patience) }
    }

    /// Asks the host to cancel the call, unless its body has begun. Await the result to learn which, as for a
    /// [local call](rendez::future::Call::withdraw).
    pub fn withdraw(mut self) -> Self {
        self.ask_to_withdraw();
        self
    }

    /// Hands the call to the binding's background task.
    fn make(&self, arguments: &A, patience: &Patience) -> Result<Stage, Error> {
        let binding = &self.entry.binding;
        let arguments =
            value::write(arguments, binding.room).map_err(|why| self.bad_value("arguments", &why))?;
        let timeout = match *patience {
            Patience::Endless => None,
            Patience::For(timeout) => Some(timeout),
            Patience::Until(deadline) => Some(deadline - (binding.now)()),
        };
        let request = Request { entry: self.entry.number, priority: relay::priority(), timeout, arguments };
        let (key, (answer, ending)) = (binding.next_key.fetch_add(1, Relaxed), oneshot::channel());
        binding.commands.unbounded_send(Command::Call(key, request, answer)).map_err(|_| {
            Error::new(
                ErrorKind::Transport,
                format!("the executor of the binding to {:?} has stopped", binding.name),
            )
        })?;
        Ok(Stage::Made(key, ending))
    }

    fn conclude(&self, ending: Ending, own: A) -> Result<R, CallError<A>> {
        let binding = &self.entry.binding;
        let Outcome { status, payload } = match ending {
            Ending::Told(outcome) => outcome,
            Ending::NotSent(Hindrance::Withdrawn) => return Err(CallError::Cancelled(own)),
            Ending::NotSent(hindrance) => return Err(CallError::NotSent(own, binding.explain(hindrance))),
            Ending::Unknown => return Err(CallError::Unknown),
        };
        let (returned, text) = (|| value::read(&payload).ok(), || tame(&String::from_utf8_lossy(&payload)));
        Err(match status {
            Status::Served => match value::read(&payload) {
                Ok(result) => return Ok(result),
                Err(why) => CallError::ResultLost(self.bad_value("result", &why)),
            },
            Status::Raised => CallError::Raised,
            Status::Cancelled => CallError::Cancelled(returned().unwrap_or(own)),
            Status::TaskingError => CallError::TaskingError(returned()),
            Status::ResultLost => CallError::ResultLost(self.bad_value("result", &text())),
            Status::Busy => {
                let text = format!("{:?} is at its limit of open calls or of bytes", binding.name);
                CallError::Refused(own, Error::new(ErrorKind::Busy, text))
            }
            Status::Closed => {
                CallError::Refused(returned().unwrap_or(own), binding.explain(Hindrance::Closed))
            }
            Status::BadCall => CallError::Refused(own, self.bad_value("arguments", &text())),
        })
    }

    fn bad_value(&self, part: &str, why: &str) -> Error {
        Error::new(ErrorKind::BadValue, format!("in the {part} of {}: {why}", self.entry.name()))
    }
}

impl<A, R> Call<'_, A, R> {
    fn ask_to_withdraw(&mut self) {
        match self.stage {
            Stage::Fresh(_) => self.stage = Stage::Withdrawn,
            Stage::Made(key, _) => _ = self.entry.binding.commands.unbounded_send(Command::Withdraw(key)),
            Stage::Withdrawn | Stage::Over => {}
        }
    }
}

impl<A: Value, R: Value> Future for Call<'_, A, R> {
    type Output = Result<R, CallError<A>>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let mut failure = None;
        if let (Stage::Fresh(patience), Some(arguments)) = (&self.stage, &self.arguments) {
            match self.make(arguments, patience) {
                Ok(made) => self.stage = made,
                Err(why) => failure = Some(why),
            }
        }
        let ending = match &mut self.stage {
            Stage::Made(_, ending) => ready!(ending.poll_unpin(context)).unwrap_or(Ending::Unknown),
            _ => Ending::NotSent(Hindrance::Withdrawn),
        };
        self.stage = Stage::Over;
        let own = self.arguments.take().expect("a call was polled after it had ended");
        Poll::Ready(match failure {
            Some(why) => Err(CallError::NotSent(own, why)),
            None => self.conclude(ending, own),
        })
    }
}

/// The arguments are never pinned.
impl<A, R> Unpin for Call<'_, A, R> {}

impl<A, R> Drop for Call<'_, A, R> {
    fn drop(&mut self) {
        self.ask_to_withdraw();
    }
}

impl<A, R> fmt::Debug for Call<'_, A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Call").field(self.entry).finish()
    }
}
