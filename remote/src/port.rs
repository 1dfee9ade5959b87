//! An exported entry. It makes each remote call as an ordinary local one, so the task cannot tell them apart.

use std::task::{Context, Poll};

use futures_util::FutureExt;
use rendez::CallError;
use rendez::future::{Call, Entry, Threads};

use crate::protocol::{Outcome, Status};
use crate::{Value, value};

/// An entry of any type.
pub trait Port: Send + Sync {
    /// The call is made at its first poll. The error says why the arguments cannot be read.
    fn open(&self, arguments: &[u8], is_conditional: bool) -> Result<Box<dyn LocalCall + '_>, String>;
}

/// A call of any type.
pub trait LocalCall: Send {
    /// `room` is the most bytes that can go back.
    fn poll(&mut self, context: &mut Context<'_>, room: usize) -> Poll<Outcome>;

    fn withdraw<'a>(self: Box<Self>) -> Box<dyn LocalCall + 'a>
    where
        Self: 'a;
}

/// The protocol measures the timeouts, so it does not matter whose timers the entry would use.
impl<A: Value, R: Value> Port for Entry<A, R, Threads> {
    fn open(&self, arguments: &[u8], is_conditional: bool) -> Result<Box<dyn LocalCall + '_>, String> {
        let arguments = value::read(arguments)?;
        Ok(Box::new(if is_conditional { self.try_call(arguments) } else { self.call(arguments) }))
    }
}

impl<A: Value, R: Value> LocalCall for Call<'_, A, R, Threads> {
    fn poll(&mut self, context: &mut Context<'_>, room: usize) -> Poll<Outcome> {
        self.poll_unpin(context).map(|result| outcome(result, room))
    }

    fn withdraw<'a>(self: Box<Self>) -> Box<dyn LocalCall + 'a>
    where
        Self: 'a,
    {
        Box::new(Call::withdraw(*self))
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
