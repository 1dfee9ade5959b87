//! The background task of a binding. It runs the protocol's [`Caller`], and decides nothing.

use std::collections::BTreeMap;
use std::time::Duration;

use futures_channel::{mpsc, oneshot};
use futures_util::StreamExt;

use crate::link::{Endpoint, Event, Link};
use crate::protocol::{Caller, CallerEffect, Ending, Hindrance, Id, Key, Request, Terms};
use crate::transport::{Address, Transport};

/// How long the farewell may take. Without it the host waits for the lease.
const FAREWELL: Duration = Duration::from_secs(1);

/// What the user's handles ask for.
pub enum Command {
    Call(Key, Request, oneshot::Sender<Ending>),
    Withdraw(Key),
}

pub struct Errand {
    pub id: Id,
    pub task: Address,
    /// How long to try to bind.
    pub patience: Duration,
    pub bound: oneshot::Sender<Result<Terms, Hindrance>>,
    /// It ends when the last handle is dropped.
    pub commands: mpsc::UnboundedReceiver<Command>,
}

pub async fn attend<T: Transport>(endpoint: Endpoint<T>, errand: Errand) {
    let (Endpoint { transport, inbox, tally }, Errand { id, task, patience, bound, mut commands }) =
        (endpoint, errand);
    let mut link = Link::new(&transport, inbox, tally);
    let (mut effects, mut bound, mut is_wanted) = (Vec::new(), Some(bound), true);
    let mut answers = BTreeMap::<Key, oneshot::Sender<Ending>>::new();
    let mut caller = Caller::new(id, link.now(), patience, &mut effects);
    loop {
        for effect in effects.drain(..) {
            match effect {
                CallerEffect::Send(message) => link.outbox.push(task.clone(), message),
                CallerEffect::Bound(result) => _ = bound.take().map(|bound| bound.send(result)),
                CallerEffect::End(key, ending) => _ = answers.remove(&key).map(|answer| answer.send(ending)),
                CallerEffect::Count(incident) => link.tally.count(incident),
            }
        }
        if !is_wanted {
            return link.finish(FAREWELL).await;
        }
        let event = link.next(caller.next_tick(), |context| commands.poll_next_unpin(context)).await;
        let now = link.now();
        // Timers come first, so that after a long pause no new call goes to a session that has lapsed.
        caller.tick(now, &mut effects);
        match event {
            Event::Message(message) => caller.receive(now, &message, &mut effects),
            Event::Own(Some(Command::Call(key, request, answer))) => {
                answers.insert(key, answer);
                caller.call(now, key, request, &mut effects);
            }
            Event::Own(Some(Command::Withdraw(key))) => caller.withdraw(now, key, &mut effects),
            Event::Own(None) => {
                is_wanted = false;
                caller.leave(&mut effects);
            }
            Event::Deaf => caller.leave(&mut effects),
            Event::Alarm => {}
        }
    }
}
