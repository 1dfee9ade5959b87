//! The side that holds the called task. It turns each remote call into one local call, and measures its timeout.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::Duration;

use rendez::Priority;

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

/// Names a local call, which can outlive its session.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ticket {
    pub session: u64,
    pub call: CallId,
    /// Those of its arguments.
    pub bytes: usize,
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
    /// Make a local call, and report its end, once, to [`Host::finish`].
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
    /// What counts against the limits.
    calls: usize,
    bytes: usize,
    timers: BTreeSet<(Duration, HostTimer)>,
    is_closing: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Session {
    header: Header,
    lapses_at: Duration,
    slots: BTreeMap<u16, Slot>,
}

/// The latest call in a slot. Its number stays when all else is forgotten, to keep old copies of it out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Slot {
    number: u64,
    stage: Stage,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
enum Stage {
    /// It is queued or in a body, and has a deadline if it is timed.
    Running(Ticket, Option<Duration>),
    /// Likewise, but it is conditional, has timed out or was withdrawn.
    Expired,
    Over(Outcome),
    #[default]
    Acknowledged,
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
            calls: 0,
            bytes: 0,
            timers: BTreeSet::new(),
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
                let ticket = Ticket { session: header.session, call, bytes: arguments.len() };
                if self.take_if_new(header, call, out) && self.admit(now, ticket, timeout, out) {
                    let (is_conditional, arguments) = (timeout == Some(Duration::ZERO), arguments.to_vec());
                    out.push(HostEffect::Start { ticket, entry, priority, is_conditional, arguments });
                }
            }
            Message::Withdraw(call) if self.take_if_new(header, call, out) => {
                // It has overtaken its call, which must now never be made.
                self.settle(header.session, call, Status::Cancelled.into(), out);
            }
            Message::Withdraw(call) => self.expire(header.session, call, out),
            Message::Renew { next, open } => self.renew(now, header, next, open, out),
            Message::Leave if has_session => self.end_session(header.session, out),
            _ => out.push(HostEffect::Count(Incident::Stray)),
        }
    }

    /// Takes the end of a local call.
    pub fn finish(&mut self, ticket: Ticket, outcome: Outcome, out: &mut Effects) {
        self.calls -= 1;
        self.bytes -= ticket.bytes;
        self.settle(ticket.session, ticket.call, outcome, out);
        self.dismiss_if_closed(out);
    }

    /// Takes the time.
    pub fn tick(&mut self, now: Duration, out: &mut Effects) {
        while let Some(&(_, timer)) = self.timers.first().filter(|(deadline, _)| *deadline <= now) {
            self.fire(timer, out);
        }
    }

    /// When it next wants to know the time.
    pub fn next_tick(&self) -> Option<Duration> {
        self.timers.first().map(|&(deadline, _)| deadline)
    }

    /// The timers that are set.
    pub fn timers(&self) -> impl Iterator<Item = HostTimer> {
        self.timers.iter().map(|&(_, timer)| timer)
    }

    /// Has a timer that is set expire. That is all that [`tick`](Self::tick) does.
    pub fn fire(&mut self, timer: HostTimer, out: &mut Effects) {
        match timer {
            HostTimer::Expiry(ticket) => self.expire(ticket.session, ticket.call, out),
            HostTimer::Lease(session) => {
                out.push(HostEffect::Count(Incident::Lapsed));
                self.end_session(session, out);
            }
        }
    }

    /// Withdraws every call, and takes no more. Once the last has ended, the callers are dismissed.
    pub fn close(&mut self, out: &mut Effects) {
        self.is_closing = true;
        for slot in self.sessions.values().flat_map(|session| session.slots.values()) {
            if let Stage::Running(ticket, _) = slot.stage {
                out.push(HostEffect::Withdraw(ticket));
            }
        }
        self.dismiss_if_closed(out);
    }

    /// Whether nothing is left to do.
    pub fn is_closed(&self) -> bool {
        self.is_closing && self.calls == 0
    }

    /// The sessions, calls and bytes that count against the limits.
    pub fn load(&self) -> Limits {
        Limits { callers: self.sessions.len(), calls: self.calls, bytes: self.bytes }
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
                let lapses_at = now.saturating_add(self.terms.lease);
                self.sessions.insert(header.session, Session { header, lapses_at, slots: BTreeMap::new() });
                self.session_of.insert(header.caller, header.session);
                self.timers.insert((lapses_at, HostTimer::Lease(header.session)));
            }
        }
        send(header, &Message::Bound(Terms::clone(&self.terms)), out);
    }

    /// Gives a call that is new its slot. One that is repeated gets the answer that there is, and an older one none.
    fn take_if_new(&mut self, header: Header, call: CallId, out: &mut Effects) -> bool {
        let session = self.sessions.get_mut(&header.session).filter(|_| call.slot < self.terms.slots);
        let Some(slot) = session.map(|session| session.slots.entry(call.slot).or_default()) else {
            out.push(HostEffect::Count(Incident::Stray));
            return false;
        };
        match (call.number.cmp(&slot.number), &slot.stage) {
            (Ordering::Greater, Stage::Over(_) | Stage::Acknowledged) => {
                self.bytes -= slot.acknowledge();
                slot.number = call.number;
                return true;
            }
            (Ordering::Greater, Stage::Running(..) | Stage::Expired) => {
                out.push(HostEffect::Count(Incident::Stray))
            }
            (Ordering::Equal, Stage::Running(..) | Stage::Expired) => send(header, &Message::Held(call), out),
            (Ordering::Equal, Stage::Over(outcome)) => reply(header, call, outcome, out),
            (Ordering::Equal, Stage::Acknowledged) | (Ordering::Less, _) => {}
        }
        false
    }

    /// A refusal stays in the slot like any outcome, or else a copy of the call could be let in later.
    fn admit(&mut self, now: Duration, ticket: Ticket, timeout: Option<Duration>, out: &mut Effects) -> bool {
        let is_full = self.calls >= self.limits.calls || self.bytes + ticket.bytes > self.limits.bytes;
        if self.is_closing || is_full {
            out.push(HostEffect::Count(Incident::Refused));
            let status = if self.is_closing { Status::Closed } else { Status::Busy };
            self.settle(ticket.session, ticket.call, status.into(), out);
            return false;
        }
        let Some((_, slot)) = find(&mut self.sessions, ticket.session, ticket.call) else { return false };
        slot.stage = if timeout == Some(Duration::ZERO) {
            Stage::Expired
        } else {
            let deadline = timeout.map(|timeout| now.saturating_add(timeout));
            self.timers.extend(deadline.map(|deadline| (deadline, HostTimer::Expiry(ticket))));
            Stage::Running(ticket, deadline)
        };
        self.calls += 1;
        self.bytes += ticket.bytes;
        true
    }

    fn expire(&mut self, session: u64, call: CallId, out: &mut Effects) {
        if let Some((_, slot)) = find(&mut self.sessions, session, call) {
            out.extend(slot.expire(&mut self.timers).map(HostEffect::Withdraw));
        }
    }

    /// Tells the caller, if it is still there, and keeps the outcome in case it asks again.
    fn settle(&mut self, session: u64, call: CallId, mut outcome: Outcome, out: &mut Effects) {
        let Some((header, slot)) = find(&mut self.sessions, session, call) else { return };
        let had_time_left = slot.expire(&mut self.timers).is_some();
        if had_time_left && outcome.status == Status::Cancelled {
            outcome.status = Status::Closed;
        }
        reply(header, call, &outcome, out);
        self.bytes += outcome.payload.len();
        slot.stage = Stage::Over(outcome);
    }

    fn renew(&mut self, now: Duration, header: Header, next: u64, open: &[u8], out: &mut Effects) {
        let Some(session) = self.sessions.get_mut(&header.session) else { return };
        for (&position, slot) in session.slots.iter_mut().filter(|(_, slot)| slot.number < next) {
            let bits = open.get(usize::from(position / 8)).unwrap_or(&0);
            if bits >> (position % 8) & 1 == 0 {
                self.bytes -= slot.acknowledge();
            } else if let Stage::Over(outcome) = &slot.stage {
                reply(header, CallId { slot: position, number: slot.number }, outcome, out);
            }
        }
        self.timers.remove(&(session.lapses_at, HostTimer::Lease(header.session)));
        session.lapses_at = now.saturating_add(self.terms.lease);
        self.timers.insert((session.lapses_at, HostTimer::Lease(header.session)));
        send(header, &Message::Renewed, out);
    }

    fn end_session(&mut self, number: u64, out: &mut Effects) {
        let Some(session) = self.sessions.remove(&number) else { return };
        self.session_of.remove(&session.header.caller);
        self.timers.remove(&(session.lapses_at, HostTimer::Lease(number)));
        for mut slot in session.slots.into_values() {
            self.bytes -= slot.acknowledge();
            out.extend(slot.expire(&mut self.timers).map(HostEffect::Withdraw));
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
    /// Drops the outcome if there is one, and gives the bytes that it held.
    fn acknowledge(&mut self) -> usize {
        let Stage::Over(Outcome { payload, .. }) = &self.stage else { return 0 };
        let bytes = payload.len();
        self.stage = Stage::Acknowledged;
        bytes
    }

    /// Gives the local call, if it still had time.
    fn expire(&mut self, timers: &mut BTreeSet<(Duration, HostTimer)>) -> Option<Ticket> {
        let Stage::Running(ticket, deadline) = self.stage else { return None };
        deadline.inspect(|&deadline| _ = timers.remove(&(deadline, HostTimer::Expiry(ticket))));
        self.stage = Stage::Expired;
        Some(ticket)
    }
}

/// The slot of a call, if that is the latest in it.
fn find(sessions: &mut BTreeMap<u64, Session>, session: u64, call: CallId) -> Option<(Header, &mut Slot)> {
    let session = sessions.get_mut(&session)?;
    Some((session.header, session.slots.get_mut(&call.slot).filter(|slot| slot.number == call.number)?))
}

fn send(header: Header, message: &Message<'_>, out: &mut Effects) {
    out.push(HostEffect::Send(header.caller, encode(header, message)));
}

fn reply(header: Header, call: CallId, outcome: &Outcome, out: &mut Effects) {
    send(header, &Message::Reply { call, status: outcome.status, payload: &outcome.payload }, out);
}
