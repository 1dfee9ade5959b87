//! A machine's view of the world: messages out, messages in, and the time.

use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::task::{Context, Poll};
use std::time::Duration;

use futures_util::future::select;
use futures_util::{FutureExt, StreamExt};
use rendez::Time;
use rendez::future::Timer;

use crate::counters::SharedTally;
use crate::outbox::Outbox;
use crate::protocol::{Id, MAX_MESSAGE};
use crate::transport::{Address, Inbox, Transport};
use crate::{Error, ErrorKind};

/// How many events in a row are taken before the executor is given a turn.
const LONGEST_STREAK: u8 = 128;

/// What a new export or binding needs from outside.
pub struct Endpoint<T> {
    pub transport: T,
    pub inbox: Inbox,
    pub tally: SharedTally,
}

impl<T: Transport> Endpoint<T> {
    pub async fn open(transport: &T, address: &Address) -> Result<Self, Error> {
        let inbox = transport.listen(address).await.map_err(|why| {
            Error::new(ErrorKind::Transport, format!("cannot listen at {}: {why}", address.as_str()))
        })?;
        Ok(Self { transport: transport.clone(), inbox, tally: SharedTally::default() })
    }
}

pub fn fresh_id() -> Result<Id, Error> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|why| {
        Error::new(ErrorKind::Transport, format!("the system has no random numbers: {why}"))
    })?;
    Ok(Id(u128::from_be_bytes(bytes).max(1)))
}

pub fn max_message(transport: &impl Transport) -> usize {
    transport.max_message().min(MAX_MESSAGE)
}

pub enum Event<O> {
    Message(Vec<u8>),
    /// The inbox has ended. It comes once.
    Deaf,
    /// From the machine's own process.
    Own(O),
    /// A deadline may have passed.
    Alarm,
}

type Delay<T> = <<T as Transport>::Executor as Timer>::Delay;

/// It goes on receiving while its messages wait to be taken, so two of them cannot block each other.
pub struct Link<'a, T: Transport> {
    transport: &'a T,
    inbox: Option<Inbox>,
    pub tally: SharedTally,
    pub outbox: Outbox<'a>,
    start: Time,
    alarm: Option<(Duration, Pin<Box<Delay<T>>>)>,
    streak: u8,
}

impl<'a, T: Transport> Link<'a, T> {
    pub fn new(transport: &'a T, inbox: Inbox, tally: SharedTally) -> Self {
        Self {
            transport,
            inbox: Some(inbox),
            outbox: Outbox::new(transport, tally.clone()),
            tally,
            start: T::Executor::now(),
            alarm: None,
            streak: 0,
        }
    }

    pub fn now(&self) -> Duration {
        T::Executor::now() - self.start
    }

    /// Waits for a message, for `own`, or until `deadline`.
    pub async fn next<O>(
        &mut self,
        deadline: Option<Duration>,
        mut own: impl FnMut(&mut Context<'_>) -> Poll<O>,
    ) -> Event<O> {
        // An alarm that is too early does no harm, and keeping it spares each call a timer.
        if let Some(deadline) = deadline.filter(|it| self.alarm.as_ref().is_none_or(|(set, _)| it < set)) {
            self.alarm = Some((deadline, Box::pin(T::Executor::delay_until(self.start + deadline))));
        }
        poll_fn(|context| {
            _ = self.outbox.poll_sent(context);
            self.streak += 1;
            if self.streak == LONGEST_STREAK {
                self.streak = 0;
                context.waker().wake_by_ref();
                return Poll::Pending;
            }
            // The two take turns to be first, so that a flood of either starves nothing.
            for is_own in [self.streak.is_multiple_of(2), !self.streak.is_multiple_of(2)] {
                let polled = if is_own { own(context).map(Event::Own) } else { self.poll_inbox(context) };
                if polled.is_ready() {
                    return polled;
                }
            }
            self.streak = 0;
            let alarm = self.alarm.as_mut().map_or(Poll::Pending, |(_, delay)| delay.poll_unpin(context));
            alarm.map(|()| {
                self.alarm = None;
                Event::Alarm
            })
        })
        .await
    }

    /// Gives the last messages some time to leave.
    pub async fn finish(mut self, patience: Duration) {
        self.inbox = None;
        let sent = async {
            poll_fn(|context| self.outbox.poll_sent(context)).await;
            self.transport.flush().await;
        };
        select(pin!(sent), pin!(T::Executor::delay(patience))).await;
    }

    fn poll_inbox<O>(&mut self, context: &mut Context<'_>) -> Poll<Event<O>> {
        let Some(inbox) = &mut self.inbox else { return Poll::Pending };
        inbox.poll_next_unpin(context).map(|message| match message {
            Some(message) => {
                self.tally.lock().counters.received += 1;
                Event::Message(message)
            }
            None => {
                self.inbox = None;
                Event::Deaf
            }
        })
    }
}
