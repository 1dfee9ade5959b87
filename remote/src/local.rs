//! The local calls that stand for remote ones. Each has a waker of its own, so only those that may have ended are polled.
//!
//! They are no `FuturesUnordered`, because that yields whenever it has polled all that it holds. With a single call that
//! is every time, and costs a switch of threads.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};

use futures_channel::mpsc::{UnboundedReceiver, UnboundedSender, unbounded};
use futures_util::StreamExt;
use rendez::{Priority, relay};

use crate::port::LocalCall;
use crate::protocol::{Outcome, Ticket};

pub struct LocalCalls<'a> {
    open: BTreeMap<Ticket, (Box<dyn LocalCall + 'a>, Waker)>,
    wake: UnboundedSender<Ticket>,
    woken: UnboundedReceiver<Ticket>,
    /// The most bytes in a reply's payload.
    room: usize,
}

impl<'a> LocalCalls<'a> {
    pub fn new(room: usize) -> Self {
        let (wake, woken) = unbounded();
        Self { open: BTreeMap::new(), wake, woken, room }
    }

    /// Makes the call now, so that calls queue in the order in which they have arrived.
    pub fn start(
        &mut self,
        ticket: Ticket,
        call: Box<dyn LocalCall + 'a>,
        priority: Priority,
    ) -> Option<Outcome> {
        let waker = Waker::from(Arc::new(Bell(ticket, self.wake.clone())));
        relay::with_priority(priority, || self.look(ticket, call, waker))
    }

    pub fn withdraw(&mut self, ticket: Ticket) -> Option<Outcome> {
        let (call, waker) = self.open.remove(&ticket)?;
        self.look(ticket, call.withdraw(), waker)
    }

    pub fn poll_ended(&mut self, context: &mut Context<'_>) -> Poll<(Ticket, Outcome)> {
        while let Poll::Ready(Some(ticket)) = self.woken.poll_next_unpin(context) {
            if let Entry::Occupied(mut open) = self.open.entry(ticket)
                && let (call, waker) = open.get_mut()
                && let Poll::Ready(outcome) = call.poll(&mut Context::from_waker(waker), self.room)
            {
                open.remove();
                return Poll::Ready((ticket, outcome));
            }
        }
        Poll::Pending
    }

    /// Keeps the call, unless it has ended.
    fn look(&mut self, ticket: Ticket, mut call: Box<dyn LocalCall + 'a>, waker: Waker) -> Option<Outcome> {
        if let Poll::Ready(outcome) = call.poll(&mut Context::from_waker(&waker), self.room) {
            return Some(outcome);
        }
        self.open.insert(ticket, (call, waker));
        None
    }
}

struct Bell(Ticket, UnboundedSender<Ticket>);

impl Wake for Bell {
    fn wake(self: Arc<Self>) {
        _ = self.1.unbounded_send(self.0);
    }
}
