//! The side that holds the called task. It turns each remote call into one local call, and measures its timeout.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use rendez::Priority;

use super::timers::Timers;
use super::{CallId, Dismissal, Flaw, Header, Id, Incident, Message, Outcome, Status, Terms, decode, encode};

/// What a host takes on, from all its callers together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Limits {
    pub callers: usize,
    /// Calls that are queued or in a body.
    pub calls: usize,
    /// Of their arguments, and of replies that have not been acknowledged.
    pub bytes: usize,
}

/// Names a local call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ticket {
    pub session: u64,
    pub call: CallId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum HostTimer {
    /// A timed call expires.
    Expiry(Ticket),
    /// The caller of this session has been silent for a whole lease.
    Lease(u64),
}

/// What a host wants done, in this order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum HostEffect {
    Send(Id, Vec<u8>),
    /// Make a local call, and report its end to [`Host::finish`].
    Start {
        ticket: Ticket,
        entry: u32,
        priority: Priority,
        is_conditional: bool,
        arguments: Vec<u8>,
    },
    /// Have it expire now. Whether that cancels it is for the task's own lock to say.
    Withdraw(Ticket),
    Count(Incident),
}

/// One incarnation of an exported task.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Host {
    id: Id,
    terms: Arc<Terms>,
    limits: Limits,
    sessions: BTreeMap<u64, Session>,
    session_of: BTreeMap<Id, u64>,
    last_session: u64,
    /// A call can outlive its session.
    running: BTreeMap<Ticket, Running>,
    /// What counts against [`Limits::bytes`].
    bytes: usize,
    timers: Timers<HostTimer>,
    is_closing: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Session {
    header: Header,
    slots: BTreeMap<u16, Slot>,
}

/// The latest call in a slot.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Slot {
    number: u64,
    /// From the call's end until the caller has acknowledged it.
    outcome: Option<Outcome>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Running {
    bytes: usize,
    /// Its caller's terms are up: it is conditional, has timed out or was withdrawn.
    has_expired: bool,
}

type Effects = Vec<HostEffect>;

impl Host {
    pub fn new(id: Id, terms: Terms, limits: Limits) -> Self {
        Self {
            id,
            terms: Arc::new(terms),
            limits,
            sessions: BTreeMap::new(),
            session_of: BTreeMap::new(),
            last_session: 0,
            running: BTreeMap::new(),
            bytes: 0,
            timers: Timers::new(),
            is_closing: false,
        }
    }

    /// Takes whatever has arrived.
    pub fn receive(&mut self, now: Duration, bytes: &[u8], out: &mut Effects) {
        let (header, message) = match decode(bytes) {
            Ok(decoded) => decoded,
            Err(flaw) => return self.reject(flaw, out),
        };
        let is_first_bind = matches!(message, Message::Bind) && header.host == Id::ANY;
        if header.host != self.id && !is_first_bind {
            // This one cannot speak for another of its name, which may be alive.
            return out.push(HostEffect::Count(Incident::Stray));
        }
        let has_session = self.sessions.get(&header.session).is_some_and(|it| it.header == header);
        match message {
            Message::Bind => self.bind(now, header, out),
            Message::Call { .. } | Message::Withdraw(_) | Message::Renew { .. } if !has_session => {
                send(header, &Message::Dismissed(Dismissal::Lapsed), out);
            }
            Message::Call { call, entry, priority, timeout, arguments } => {
                let ticket = Ticket { session: header.session, call };
                if self.take_if_new(header, call, out)
                    && self.admit(now, ticket, timeout, arguments.len(), out)
                {
                    let (is_conditional, arguments) = (timeout == Some(Duration::ZERO), arguments.to_vec());
                    out.push(HostEffect::Start { ticket, entry, priority, is_conditional, arguments });
                }
            }
            Message::Withdraw(call) => {
                let ticket = Ticket { session: header.session, call };
                if self.running.contains_key(&ticket) {
                    self.expire(ticket, out);
                } else if self.take_if_new(header, call, out) {
                    // It has overtaken its call, which must now never be made.
                    self.settle(ticket, Status::Cancelled.into(), out);
                }
            }
            Message::Renew { next, open } => self.renew(now, header, next, open, out),
            Message::Leave if has_session => self.end_session(header.session, out),
            _ => out.push(HostEffect::Count(Incident::Stray)),
        }
    }

    /// Takes the end of a local call.
    pub fn finish(&mut self, ticket: Ticket, mut outcome: Outcome, out: &mut Effects) {
        let Some(running) = self.running.remove(&ticket) else { return };
        self.bytes -= running.bytes;
        self.timers.cancel(HostTimer::Expiry(ticket));
        if outcome.status == Status::Cancelled && !running.has_expired {
            outcome.status = Status::Closed;
        }
        self.settle(ticket, outcome, out);
        self.dismiss_if_closed(out);
    }

    /// The timers that are set, with their deadlines, the earliest first.
    pub fn timers(&self) -> impl Iterator<Item = (Duration, HostTimer)> {
        self.timers.iter()
    }

    /// Takes the expiry of a timer.
    pub fn fire(&mut self, timer: HostTimer, out: &mut Effects) {
        match timer {
            _ if !self.timers.cancel(timer) => {}
            HostTimer::Expiry(ticket) => self.expire(ticket, out),
            HostTimer::Lease(session) => {
                out.push(HostEffect::Count(Incident::Lapsed));
                self.end_session(session, out);
            }
        }
    }

    /// Withdraws every call, and takes no more. Once the last has ended, the callers are dismissed.
    pub fn close(&mut self, out: &mut Effects) {
        self.is_closing = true;
        out.extend(self.running.keys().copied().map(HostEffect::Withdraw));
        self.dismiss_if_closed(out);
    }

    /// Whether nothing is left to do.
    pub fn is_closed(&self) -> bool {
        self.is_closing && self.running.is_empty()
    }

    /// The sessions, calls and bytes that count against the limits.
    pub fn load(&self) -> Limits {
        Limits { callers: self.sessions.len(), calls: self.running.len(), bytes: self.bytes }
    }

    fn reject(&self, flaw: Flaw, out: &mut Effects) {
        out.push(HostEffect::Count(Incident::Flawed(flaw)));
        if let Flaw::ForeignVersion { binder: Some(caller), .. } = flaw {
            let header = Header { caller, host: self.id, session: 0 };
            send(header, &Message::Dismissed(Dismissal::ForeignVersion), out);
        }
    }

    fn bind(&mut self, now: Duration, asked: Header, out: &mut Effects) {
        if self.is_closing {
            return;
        }
        let mut header = Header { host: self.id, ..asked };
        match self.session_of.get(&asked.caller) {
            Some(&session) if session > asked.session => header.session = session,
            None if self.sessions.len() >= self.limits.callers => {
                out.push(HostEffect::Count(Incident::Refused));
                return send(header, &Message::Dismissed(Dismissal::Full), out);
            }
            given_up => {
                given_up.copied().inspect(|&session| self.end_session(session, out));
                self.last_session += 1;
                header.session = self.last_session;
                self.sessions.insert(header.session, Session { header, slots: BTreeMap::new() });
                self.session_of.insert(header.caller, header.session);
                self.timers.set(HostTimer::Lease(header.session), now, self.terms.lease);
            }
        }
        send(header, &Message::Bound(Terms::clone(&self.terms)), out);
    }

    /// Gives a call that is new its slot. One that is repeated gets the answer that there is, and an older one none.
    fn take_if_new(&mut self, header: Header, call: CallId, out: &mut Effects) -> bool {
        let Some(session) = self.sessions.get_mut(&header.session) else { return false };
        if call.slot >= self.terms.slots {
            out.push(HostEffect::Count(Incident::Stray));
            return false;
        }
        let slot = session.slots.entry(call.slot).or_insert(Slot { number: 0, outcome: None });
        let latest = Ticket { session: header.session, call: CallId { number: slot.number, ..call } };
        let is_running = slot.outcome.is_none() && self.running.contains_key(&latest);
        match (call.number.cmp(&slot.number), &slot.outcome) {
            (Ordering::Greater, _) if !is_running => {
                self.bytes -= slot.forget();
                slot.number = call.number;
                return true;
            }
            (Ordering::Greater, _) => out.push(HostEffect::Count(Incident::Stray)),
            (Ordering::Equal, Some(outcome)) => reply(header, call, outcome, out),
            (Ordering::Equal, None) if is_running => send(header, &Message::Held(call), out),
            (Ordering::Equal | Ordering::Less, _) => {}
        }
        false
    }

    /// A refusal stays in the slot like any outcome, or else a copy of the call could be let in later.
    fn admit(
        &mut self,
        now: Duration,
        ticket: Ticket,
        timeout: Option<Duration>,
        bytes: usize,
        out: &mut Effects,
    ) -> bool {
        if self.is_closing
            || self.running.len() >= self.limits.calls
            || self.bytes + bytes > self.limits.bytes
        {
            out.push(HostEffect::Count(Incident::Refused));
            self.settle(ticket, if self.is_closing { Status::Closed } else { Status::Busy }.into(), out);
            return false;
        }
        self.bytes += bytes;
        self.running.insert(ticket, Running { bytes, has_expired: timeout == Some(Duration::ZERO) });
        if let Some(timeout) = timeout.filter(|it| !it.is_zero()) {
            self.timers.set(HostTimer::Expiry(ticket), now, timeout);
        }
        true
    }

    fn expire(&mut self, ticket: Ticket, out: &mut Effects) {
        self.timers.cancel(HostTimer::Expiry(ticket));
        if let Some(running) = self.running.get_mut(&ticket).filter(|it| !it.has_expired) {
            running.has_expired = true;
            out.push(HostEffect::Withdraw(ticket));
        }
    }

    /// Tells the caller, if it is still there, and keeps the outcome in case it asks again.
    fn settle(&mut self, ticket: Ticket, outcome: Outcome, out: &mut Effects) {
        let Some(session) = self.sessions.get_mut(&ticket.session) else { return };
        reply(session.header, ticket.call, &outcome, out);
        self.bytes += outcome.payload.len();
        session.slots.insert(ticket.call.slot, Slot { number: ticket.call.number, outcome: Some(outcome) });
    }

    fn renew(&mut self, now: Duration, header: Header, next: u64, open: &[u8], out: &mut Effects) {
        let Some(session) = self.sessions.get_mut(&header.session) else { return };
        for (&position, slot) in session.slots.iter_mut().filter(|(_, slot)| slot.number < next) {
            let is_open =
                open.get(usize::from(position / 8)).is_some_and(|bits| bits >> (position % 8) & 1 == 1);
            match &slot.outcome {
                Some(outcome) if is_open => {
                    reply(header, CallId { slot: position, number: slot.number }, outcome, out);
                }
                _ => self.bytes -= slot.forget(),
            }
        }
        self.timers.set(HostTimer::Lease(header.session), now, self.terms.lease);
        send(header, &Message::Renewed, out);
    }

    fn end_session(&mut self, number: u64, out: &mut Effects) {
        let Some(session) = self.sessions.remove(&number) else { return };
        self.session_of.remove(&session.header.caller);
        self.timers.cancel(HostTimer::Lease(number));
        for (position, mut slot) in session.slots {
            self.bytes -= slot.forget();
            self.expire(
                Ticket { session: number, call: CallId { slot: position, number: slot.number } },
                out,
            );
        }
    }

    fn dismiss_if_closed(&mut self, out: &mut Effects) {
        while self.is_closed()
            && let Some(header) = self.sessions.values().next().map(|session| session.header)
        {
            send(header, &Message::Dismissed(Dismissal::Closed), out);
            self.end_session(header.session, out);
        }
    }
}

impl Slot {
    /// Drops the outcome, and gives the bytes that it held. The number stays, to keep old copies of the call out.
    fn forget(&mut self) -> usize {
        self.outcome.take().map_or(0, |outcome| outcome.payload.len())
    }
}

fn send(header: Header, message: &Message<'_>, out: &mut Effects) {
    out.push(HostEffect::Send(header.caller, encode(header, message)));
}

fn reply(header: Header, call: CallId, outcome: &Outcome, out: &mut Effects) {
    send(header, &Message::Reply { call, status: outcome.status, payload: &outcome.payload }, out);
}
