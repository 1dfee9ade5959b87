//! The background task of an export. It runs the protocol's [`Host`], and decides nothing.

use std::task::{Context, Poll};
use std::time::Duration;

use futures_channel::oneshot;
use futures_util::FutureExt;

use crate::link::{Endpoint, Event, Link};
use crate::local::LocalCalls;
use crate::port::Port;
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
    let Endpoint { transport, inbox, tally } = endpoint;
    let Service { mut host, ports, room, lease, closed } = service;
    let (mut link, mut calls) = (Link::new(&transport, inbox, tally), LocalCalls::new(room));
    let (mut closed, mut effects, mut spare) = (Some(closed), Vec::new(), Vec::new());
    while !host.is_closed() {
        let own = |context: &mut Context<'_>| match closed.take_if(|it| it.poll_unpin(context).is_ready()) {
            Some(_) => Poll::Ready(None),
            None => calls.poll_ended(context).map(Some),
        };
        let event = link.next(host.next_tick(), own).await;
        let now = link.now();
        match event {
            Event::Message(message) => host.receive(now, &message, &mut effects),
            Event::Own(Some((ticket, outcome))) => host.finish(ticket, outcome, &mut effects),
            Event::Own(None) | Event::Deaf => host.close(&mut effects),
            Event::Alarm => {}
        }
        host.tick(now, &mut effects);
        while !effects.is_empty() {
            std::mem::swap(&mut effects, &mut spare);
            for effect in spare.drain(..) {
                if let Some((ticket, outcome)) = carry_out(effect, &ports, &mut calls, &mut link) {
                    host.finish(ticket, outcome, &mut effects);
                }
            }
        }
    }
    link.finish(lease).await;
}

/// Gives the call that this has ended, if any.
fn carry_out<'a>(
    effect: HostEffect,
    ports: &'a [Box<dyn Port>],
    calls: &mut LocalCalls<'a>,
    link: &mut Link<'_, impl Transport>,
) -> Option<(Ticket, Outcome)> {
    match effect {
        HostEffect::Start { ticket, entry, priority, is_conditional, arguments } => {
            let port = ports.get(entry as usize).ok_or_else(|| format!("there is no entry {entry}"));
            let outcome = match port.and_then(|port| port.open(&arguments, is_conditional)) {
                Ok(call) => calls.start(ticket, call, priority)?,
                Err(why) => {
                    link.tally.count(Incident::Refused);
                    Outcome { status: Status::BadCall, payload: why.into() }
                }
            };
            return Some((ticket, outcome));
        }
        HostEffect::Withdraw(ticket) => return Some((ticket, calls.withdraw(ticket)?)),
        HostEffect::Send(caller, message) => link.outbox.push(Address::of_caller(caller), message),
        HostEffect::Count(incident) => link.tally.count(incident),
    }
    None
}
