//! Messages on their way out. One that has to wait holds up no other.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use futures_util::future::{BoxFuture, OptionFuture};
use futures_util::stream::FuturesUnordered;
use futures_util::{FutureExt, StreamExt};

use crate::counters::SharedTally;
use crate::transport::{Address, Transport};

/// How much may wait for a slow transport. Beyond that all that waits is dropped, and the protocol repeats it. To drop
/// what is new instead would let one listener that has stalled shut out the rest.
const MOST_BACKLOG: usize = 32 << 20;
/// What a waiting message weighs beside its bytes.
const TARE: usize = 2048;

type Sent = io::Result<()>;

/// Begins to send a message. It gives the rest of the work if there is any, or if it has no context to begin in.
type Offer<'a> = Box<dyn FnMut(Address, Vec<u8>, Option<&mut Context<'_>>) -> Offered<'a> + Send + 'a>;

enum Offered<'a> {
    Done(Sent),
    Waiting(BoxFuture<'a, Option<Sent>>),
}

pub struct Outbox<'a> {
    offer: Offer<'a>,
    tally: SharedTally,
    fresh: Vec<(Address, Vec<u8>)>,
    /// Each with its weight, and the sum of those.
    waiting: FuturesUnordered<BoxFuture<'a, (usize, Option<Sent>)>>,
    backlog: usize,
}

impl<'a> Outbox<'a> {
    pub fn new(transport: &'a impl Transport, tally: SharedTally) -> Self {
        // Most messages leave at once, and then the next can use the same box.
        let mut spare = None;
        let offer: Offer<'a> = Box::new(move |to, message, context| {
            let mut sending: Pin<Box<OptionFuture<_>>> =
                spare.take().unwrap_or_else(|| Box::pin(None.into()));
            sending.set(Some(transport.send(to, message)).into());
            let Some(Poll::Ready(Some(sent))) = context.map(|context| sending.poll_unpin(context)) else {
                return Offered::Waiting(sending);
            };
            spare = Some(sending);
            Offered::Done(sent)
        });
        Self { offer, tally, fresh: Vec::new(), waiting: FuturesUnordered::new(), backlog: 0 }
    }

    pub fn push(&mut self, to: Address, message: Vec<u8>) {
        self.tally.lock().counters.sent += 1;
        self.fresh.push((to, message));
    }

    /// Ready when nothing is left to send.
    pub fn poll_sent(&mut self, context: &mut Context<'_>) -> Poll<()> {
        for (to, message) in self.fresh.drain(..) {
            let weight = message.len() + TARE;
            if self.backlog + weight > MOST_BACKLOG {
                self.tally.lock().counters.unsent += self.waiting.len() as u64;
                (self.waiting, self.backlog) = (FuturesUnordered::new(), 0);
            }
            // Each is first polled after those before it, so that calls queue in the order made.
            match (self.offer)(to, message, self.waiting.is_empty().then_some(&mut *context)) {
                Offered::Done(sent) => note(&self.tally, sent),
                Offered::Waiting(sending) => {
                    self.backlog += weight;
                    self.waiting.push(Box::pin(sending.map(move |sent| (weight, sent))));
                }
            }
        }
        while !self.waiting.is_empty() {
            if let Some((weight, Some(sent))) = ready!(self.waiting.poll_next_unpin(context)) {
                self.backlog -= weight;
                note(&self.tally, sent);
            }
        }
        Poll::Ready(())
    }
}

fn note(tally: &SharedTally, sent: Sent) {
    let mut tally = tally.lock();
    tally.counters.unsent += u64::from(sent.is_err());
    tally.failure = sent.err().map(|why| why.to_string());
}
