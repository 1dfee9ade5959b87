//! The side that calls. It decides nothing about a call that has left: it hears the host's answer, or says "unknown".

use std::collections::BTreeMap;
use std::time::Duration;

use rendez::Priority;

use super::timers::Timers;
use super::{CallId, Dismissal, Flaw, Header, Id, Incident, LEASES, Message, Outcome, Terms, decode, encode};

/// However long the lease, a host that has just appeared is found soon.
const MOST_BETWEEN_BINDS: Duration = Duration::from_secs(1);

/// The user's own name for a call. Calls that wait for contact leave in this order.
pub type Key = u64;

/// A call to be made.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Request {
    pub entry: u32,
    pub priority: Priority,
    /// Zero for a conditional call, and none for a simple one.
    pub timeout: Option<Duration>,
    pub arguments: Vec<u8>,
}

/// What the user learns of a call.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ending {
    Told(Outcome),
    NotSent(Hindrance),
    Unknown,
}

/// Why a caller cannot bind, or a call cannot leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Hindrance {
    NoContact,
    Withdrawn,
    /// So many are open.
    TooManyCalls(u16),
    TooManyCallers,
    Closed,
    /// The host speaks this one.
    ForeignVersion(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum CallerTimer {
    /// It is time to send `Bind` or `Renew`.
    Knock,
    /// The host has been silent for a whole lease.
    Silence,
    /// It is time to repeat what was said about this call, or to give it up if it has not left.
    Call(Key),
}

/// What a caller wants done, in this order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CallerEffect {
    Send(Vec<u8>),
    /// The result of the first bind. It comes once.
    Bound(Result<Terms, Hindrance>),
    /// It comes once for each call.
    End(Key, Ending),
    Count(Incident),
}

/// A binding to one incarnation of an exported task.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Caller {
    header: Header,
    contact: Contact,
    /// Until the host has named its own, how long to wait for the host.
    lease: Duration,
    max_slots: u16,
    next_number: u64,
    calls: BTreeMap<Key, Open>,
    slots: Vec<Option<Key>>,
    free_slots: Vec<u16>,
    timers: Timers<CallerTimer>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Contact {
    /// It has been without a session since this time. None of its calls has left.
    Sought(Duration),
    Made,
    Ended(Hindrance),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Open {
    id: CallId,
    made_at: Duration,
    stage: Stage,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Stage {
    Asking(Request),
    /// The host has it. A reply that is lost comes again with the next renewal.
    Held,
    Withdrawing,
}

type Effects = Vec<CallerEffect>;

impl Caller {
    /// Starts to bind, and gives up after `patience`.
    pub fn new(id: Id, now: Duration, patience: Duration, out: &mut Effects) -> Self {
        let mut caller = Self {
            header: Header { caller: id, host: Id::ANY, session: 0 },
            contact: Contact::Sought(now),
            lease: patience,
            max_slots: 0,
            next_number: 1,
            calls: BTreeMap::new(),
            slots: Vec::new(),
            free_slots: Vec::new(),
            timers: Timers::new(),
        };
        caller.timers.set(CallerTimer::Silence, now, patience);
        caller.knock(now, out);
        caller
    }

    /// Makes a call, whose `key` is that of no other open call.
    pub fn call(&mut self, now: Duration, key: Key, request: Request, out: &mut Effects) {
        if let Contact::Ended(hindrance) = self.contact {
            return out.push(CallerEffect::End(key, Ending::NotSent(hindrance)));
        }
        let Some(slot) = self.take_slot(key) else {
            out.push(CallerEffect::Count(Incident::Refused));
            return out
                .push(CallerEffect::End(key, Ending::NotSent(Hindrance::TooManyCalls(self.max_slots))));
        };
        let patience = request.timeout.map_or(self.lease, |timeout| timeout.min(self.lease));
        let id = CallId { slot, number: self.next_number };
        self.next_number += 1;
        self.calls.insert(key, Open { id, made_at: now, stage: Stage::Asking(request) });
        match self.contact {
            Contact::Made => self.ask(now, key, out),
            _ => self.timers.set(CallerTimer::Call(key), now, patience),
        }
    }

    /// Has a call expire now, if it is still open.
    pub fn withdraw(&mut self, now: Duration, key: Key, out: &mut Effects) {
        match self.calls.get_mut(&key) {
            Some(open) if self.contact == Contact::Made => {
                open.stage = Stage::Withdrawing;
                self.ask(now, key, out);
            }
            _ => self.end(key, Ending::NotSent(Hindrance::Withdrawn), out),
        }
    }

    /// Takes whatever has arrived.
    pub fn receive(&mut self, now: Duration, bytes: &[u8], out: &mut Effects) {
        let is_new = self.header.host == Id::ANY;
        let (header, message) = match decode(bytes) {
            Ok(decoded) => decoded,
            Err(flaw) => {
                out.push(CallerEffect::Count(Incident::Flawed(flaw)));
                if let (Flaw::ForeignVersion { version, .. }, true) = (flaw, is_new) {
                    self.stop(Hindrance::ForeignVersion(version), out);
                }
                return;
            }
        };
        let is_from_host = header.caller == self.header.caller
            && header.host != Id::ANY
            && (is_new || header.host == self.header.host);
        let is_sought = is_from_host && matches!(self.contact, Contact::Sought(_));
        let is_in_session = header == self.header && self.contact == Contact::Made;
        match message {
            Message::Bound(terms) if is_sought && header.session > self.header.session => {
                self.begin_session(now, header, terms, out);
            }
            Message::Dismissed(Dismissal::Full) if is_sought && is_new => {
                self.stop(Hindrance::TooManyCallers, out)
            }
            Message::Dismissed(Dismissal::Closed) if is_from_host && !is_new => {
                self.stop(Hindrance::Closed, out)
            }
            Message::Dismissed(Dismissal::Lapsed) if is_in_session => self.lose_session(now, out),
            Message::Renewed if is_in_session => self.extend_session(now),
            Message::Held(call) if is_in_session => {
                if let Some((key, open @ Open { stage: Stage::Asking(_), .. })) = self.find(call) {
                    open.stage = Stage::Held;
                    self.timers.cancel(CallerTimer::Call(key));
                }
            }
            Message::Reply { call, status, payload } if is_in_session => {
                if let Some((key, _)) = self.find(call) {
                    self.end(key, Ending::Told(Outcome { status, payload: payload.to_vec() }), out);
                }
            }
            _ => out.push(CallerEffect::Count(Incident::Stray)),
        }
    }

    /// The timers that are set, with their deadlines, the earliest first.
    pub fn timers(&self) -> impl Iterator<Item = (Duration, CallerTimer)> {
        self.timers.iter()
    }

    /// Takes the expiry of a timer.
    pub fn fire(&mut self, now: Duration, timer: CallerTimer, out: &mut Effects) {
        match (timer, self.contact) {
            _ if !self.timers.cancel(timer) => {}
            (CallerTimer::Knock, _) => self.knock(now, out),
            (CallerTimer::Silence, Contact::Made) => self.lose_session(now, out),
            (CallerTimer::Silence, _) => self.stop(Hindrance::NoContact, out),
            (CallerTimer::Call(key), Contact::Made) => self.ask(now, key, out),
            (CallerTimer::Call(key), _) => self.end(key, Ending::NotSent(Hindrance::NoContact), out),
        }
    }

    /// Ends the binding, and spares the host the wait for its lease.
    pub fn leave(&mut self, out: &mut Effects) {
        if self.contact == Contact::Made {
            self.send(&Message::Leave, out);
        }
        self.stop(Hindrance::NoContact, out);
    }

    fn send(&self, message: &Message<'_>, out: &mut Effects) {
        out.push(CallerEffect::Send(encode(self.header, message)));
    }

    /// How long to wait before saying again what has gone unanswered for so long. The waits double, up to a bound.
    fn pause(&self, unanswered_for: Duration) -> Duration {
        let lease = self.lease.clamp(*LEASES.start(), *LEASES.end());
        unanswered_for.clamp(lease / 32, lease / 8)
    }

    fn knock(&mut self, now: Duration, out: &mut Effects) {
        let wait = if let Contact::Sought(since) = self.contact {
            self.send(&Message::Bind, out);
            self.pause(now.saturating_sub(since)).min(MOST_BETWEEN_BINDS)
        } else {
            let bits =
                |eight: &[Option<Key>]| eight.iter().rfold(0, |bits, it| bits << 1 | u8::from(it.is_some()));
            let open = Vec::from_iter(self.slots.chunks(8).map(bits));
            self.send(&Message::Renew { next: self.next_number, open: &open }, out);
            self.pause(Duration::ZERO)
        };
        self.timers.set(CallerTimer::Knock, now, wait);
    }

    /// Sends a call or its withdrawal, for the first time or again.
    fn ask(&mut self, now: Duration, key: Key, out: &mut Effects) {
        let Some(open) = self.calls.get(&key) else { return };
        let age = now.saturating_sub(open.made_at);
        let message = match open.stage {
            Stage::Asking(Request { entry, priority, timeout, ref arguments }) => {
                let timeout = timeout.map(|timeout| timeout.saturating_sub(age));
                Message::Call { call: open.id, entry, priority, timeout, arguments }
            }
            Stage::Withdrawing => Message::Withdraw(open.id),
            Stage::Held => return,
        };
        self.send(&message, out);
        self.timers.set(CallerTimer::Call(key), now, self.pause(age));
    }

    fn begin_session(&mut self, now: Duration, header: Header, terms: Terms, out: &mut Effects) {
        if self.header.host == Id::ANY {
            (self.lease, self.max_slots) = (terms.lease, terms.slots);
            out.push(CallerEffect::Bound(Ok(terms)));
        }
        (self.header, self.contact) = (header, Contact::Made);
        self.extend_session(now);
        for key in Vec::from_iter(self.calls.keys().copied()) {
            self.ask(now, key, out);
        }
    }

    fn extend_session(&mut self, now: Duration) {
        self.timers.set(CallerTimer::Silence, now, self.lease);
        self.timers.set(CallerTimer::Knock, now, self.pause(Duration::MAX));
    }

    /// Even "lapsed" says nothing of a call: an earlier copy of it may have been served before the host forgot.
    fn lose_session(&mut self, now: Duration, out: &mut Effects) {
        out.push(CallerEffect::Count(Incident::Lapsed));
        self.end_all(&Ending::Unknown, out);
        self.timers.cancel(CallerTimer::Silence);
        self.contact = Contact::Sought(now);
        self.knock(now, out);
    }

    fn stop(&mut self, hindrance: Hindrance, out: &mut Effects) {
        match self.contact {
            Contact::Ended(_) => return,
            Contact::Made => self.end_all(&Ending::Unknown, out),
            Contact::Sought(_) => self.end_all(&Ending::NotSent(hindrance), out),
        }
        if self.header.host == Id::ANY {
            out.push(CallerEffect::Bound(Err(hindrance)));
        }
        (self.contact, self.timers) = (Contact::Ended(hindrance), Timers::new());
    }

    fn take_slot(&mut self, key: Key) -> Option<u16> {
        if let Some(slot) = self.free_slots.pop() {
            self.slots[usize::from(slot)] = Some(key);
            return Some(slot);
        }
        let slot = u16::try_from(self.slots.len()).ok().filter(|&slot| slot < self.max_slots)?;
        self.slots.push(Some(key));
        Some(slot)
    }

    fn find(&mut self, call: CallId) -> Option<(Key, &mut Open)> {
        let key = (*self.slots.get(usize::from(call.slot))?)?;
        self.calls.get_mut(&key).filter(|open| open.id == call).map(|open| (key, open))
    }

    fn end(&mut self, key: Key, ending: Ending, out: &mut Effects) {
        let Some(Open { id, .. }) = self.calls.remove(&key) else { return };
        self.slots[usize::from(id.slot)] = None;
        self.free_slots.push(id.slot);
        self.timers.cancel(CallerTimer::Call(key));
        out.push(CallerEffect::End(key, ending));
    }

    fn end_all(&mut self, ending: &Ending, out: &mut Effects) {
        while let Some(&key) = self.calls.keys().next() {
            self.end(key, ending.clone(), out);
        }
    }
}
