//! The background task of an export. It runs the protocol's [`Host`], and decides nothing.

use std::collections::BTreeMap;
use std::task::{Context, Poll};
use std::time::Duration;

use futures_channel::oneshot;
use futures_util::future::BoxFuture;
use futures_util::stream::FuturesUnordered;
use futures_util::{FutureExt, StreamExt};

use crate::link::{Endpoint, Event, Link};
use crate::port::{Ended, LocalCall, Port};
use crate::protocol::{Host, HostEffect, Incident, Outcome, Status, Ticket};
use crate::transport::{Address, Transport};

pub struct Service {
    pub host: Host,
    pub ports: Vec<Box<dyn Port>>,
    /// The most bytes in a reply's payload.
    pub room: usize,
    pub lease: Duration,
    /// Ready once the export is to be closed.
    pub closed: oneshot::Receiver<()>,
}

pub async fn serve<T: Transport>(endpoint: Endpoint<T>, service: Service) {
    let (Endpoint { transport, inbox, tally }, Service { mut host, ports, room, lease, closed }) =
        (endpoint, service);
    let mut link = Link::new(&transport, inbox, tally);
    let mut calls = Calls { ports: &ports, room, open: FuturesUnordered::new(), wanted: BTreeMap::new() };
    let (mut closed, mut effects, mut spare) = (Some(closed), Vec::new(), Vec::new());
    while !host.is_closed() {
        let deadline = host.timers().next().map(|(deadline, _)| deadline);
        let own = |context: &mut Context<'_>| match closed.take_if(|it| it.poll_unpin(context).is_ready()) {
            Some(_) => Poll::Ready(None),
            None => calls.poll_ended(context).map(Some),
        };
        let event = link.next(deadline, own).await;
        let now = link.now();
        match event {
            Event::Message(message) => host.receive(now, &message, &mut effects),
            Event::Own(Some((ticket, outcome))) => host.finish(ticket, outcome, &mut effects),
            Event::Own(None) | Event::Deaf => host.close(&mut effects),
            Event::Alarm => {}
        }
        while let Some((_, timer)) = { host.timers().next().filter(|&(deadline, _)| deadline <= now) } {
            host.fire(timer, &mut effects);
        }
        while !effects.is_empty() {
            std::mem::swap(&mut effects, &mut spare);
            for effect in spare.drain(..) {
                if let Err((ticket, why)) = calls.carry_out(effect, &mut link) {
                    link.tally.count(Incident::Refused);
                    host.finish(
                        ticket,
                        Outcome { status: Status::BadCall, payload: why.into() },
                        &mut effects,
                    );
                }
            }
        }
    }
    link.finish(lease).await;
}

/// The local calls that stand for remote ones.
struct Calls<'a> {
    ports: &'a [Box<dyn Port>],
    room: usize,
    /// It polls new calls in the order in which they were added, which is thus their order in the queues.
    open: FuturesUnordered<BoxFuture<'a, Ended>>,
    /// To drop one is to withdraw its call.
    wanted: BTreeMap<Ticket, oneshot::Sender<()>>,
}

impl Calls<'_> {
    /// The error is a call that cannot be made, and why.
    fn carry_out(
        &mut self,
        effect: HostEffect,
        link: &mut Link<'_, impl Transport>,
    ) -> Result<(), (Ticket, String)> {
        match effect {
            HostEffect::Send(caller, message) => link.send(Address::of_caller(caller), message),
            HostEffect::Start { ticket, entry, priority, is_conditional, arguments } => {
                let (wanted, withdrawn) = oneshot::channel();
                let call = LocalCall { ticket, priority, is_conditional, withdrawn, room: self.room };
                let port = self.ports.get(entry as usize).ok_or_else(|| format!("there is no entry {entry}"));
                self.open
                    .push(port.and_then(|port| port.open(call, &arguments)).map_err(|why| (ticket, why))?);
                self.wanted.insert(ticket, wanted);
            }
            HostEffect::Withdraw(ticket) => drop(self.wanted.remove(&ticket)),
            HostEffect::Count(incident) => link.tally.count(incident),
        }
        Ok(())
    }

    fn poll_ended(&mut self, context: &mut Context<'_>) -> Poll<Ended> {
        let Poll::Ready(Some(ended)) = self.open.poll_next_unpin(context) else { return Poll::Pending };
        self.wanted.remove(&ended.0);
        Poll::Ready(ended)
    }
}
