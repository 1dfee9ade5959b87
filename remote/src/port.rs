//! An exported entry. It makes each remote call as an ordinary local one, so the task cannot tell them apart.

use std::future::poll_fn;

use futures_channel::oneshot;
use futures_util::FutureExt;
use futures_util::future::BoxFuture;
use rendez::future::Threads;
use rendez::{CallError, Priority, relay};

use crate::protocol::{Outcome, Status, Ticket};
use crate::{Value, value};

/// The end of a local call.
pub type Ended = (Ticket, Outcome);

pub struct LocalCall {
    pub ticket: Ticket,
    pub priority: Priority,
    pub is_conditional: bool,
    /// Ready once the call is to be withdrawn.
    pub withdrawn: oneshot::Receiver<()>,
    /// The most bytes that can go back.
    pub room: usize,
}

/// An entry of any type.
pub trait Port: Send + Sync {
    /// The call is made at the first poll. The error says why the arguments cannot be read.
    fn open(&self, call: LocalCall, arguments: &[u8]) -> Result<BoxFuture<'_, Ended>, String>;
}

/// The protocol measures the timeouts, so it does not matter whose timers the entry would use.
impl<A: Value, R: Value> Port for rendez::future::Entry<A, R, Threads> {
    fn open(&self, local: LocalCall, arguments: &[u8]) -> Result<BoxFuture<'_, Ended>, String> {
        let LocalCall { ticket, priority, is_conditional, withdrawn, room } = local;
        let arguments = value::read(arguments)?;
        let mut call = Some(if is_conditional { self.try_call(arguments) } else { self.call(arguments) });
        let mut withdrawn = Some(withdrawn);
        Ok(Box::pin(poll_fn(move |context| {
            loop {
                // The call comes first: one that has already expired must still be tried.
                let open = call.as_mut().expect("it is put back at once");
                let polled = relay::with_priority(priority, || open.poll_unpin(context));
                if polled.is_ready() || withdrawn.take_if(|it| it.poll_unpin(context).is_ready()).is_none() {
                    return polled.map(|result| (ticket, outcome(result, room)));
                }
                call = call.take().map(rendez::future::Call::withdraw);
            }
        })))
    }
}

fn outcome<A: Value, R: Value>(result: Result<R, CallError<A>>, room: usize) -> Outcome {
    // After a requeue they may not be those that the caller sent.
    let back = |arguments: A| value::write(&arguments, room).unwrap_or_default();
    let (status, payload) = match result.map(|result| value::write(&result, room)) {
        Ok(Ok(result)) => (Status::Served, result),
        Ok(Err(why)) => (Status::ResultLost, why.into()),
        Err(CallError::Cancelled(arguments)) => (Status::Cancelled, back(arguments)),
        Err(CallError::Raised) => (Status::Raised, Vec::new()),
        Err(other) => (Status::TaskingError, other.into_arguments().map(back).unwrap_or_default()),
    };
    Outcome { status, payload }
}
