//! The side that calls. It decides nothing about a call that has left: it hears the host's answer, or says "unknown".

use std::collections::BTreeMap;
use std::time::Duration;

use rendez::Priority;

use super::{CallId, Dismissal, Flaw, Header, Id, Incident, LEASES, Message, Outcome, Terms, decode, encode};

/// However long the lease, a host that has just appeared is found soon.
const MOST_BETWEEN_BINDS: Duration = Duration::from_secs(1);

/// The user's own name for a call.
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
    /// It is time to repeat what was said about the call in this slot, or to give it up if it has not left.
    Call(u16),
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
    slots: Vec<Option<Open>>,
    free_slots: Vec<u16>,
    knock_at: Option<Duration>,
    silence_at: Option<Duration>,
    /// No timer expires before this, so the slots are seldom searched.
    quiet_until: Duration,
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
    key: Key,
    number: u64,
    made_at: Duration,
    timer_at: Option<Duration>,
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
            slots: Vec::new(),
            free_slots: Vec::new(),
            knock_at: None,
            silence_at: None,
            quiet_until: Duration::MAX,
        };
        caller.silence_at = caller.deadline(now, patience);
        caller.knock(now, out);
        caller
    }

    /// Makes a call, whose `key` is that of no other open call.
    pub fn call(&mut self, now: Duration, key: Key, request: Request, out: &mut Effects) {
        if let Contact::Ended(hindrance) = self.contact {
            return out.push(CallerEffect::End(key, Ending::NotSent(hindrance)));
        }
        let Some(slot) = self.take_slot() else {
            out.push(CallerEffect::Count(Incident::Refused));
            return out
                .push(CallerEffect::End(key, Ending::NotSent(Hindrance::TooManyCalls(self.max_slots))));
        };
        let (is_in_contact, number) = (self.contact == Contact::Made, self.next_number);
        let patience = request.timeout.map_or(self.lease, |timeout| timeout.min(self.lease));
        let timer_at = if is_in_contact { None } else { self.deadline(now, patience) };
        self.next_number += 1;
        self.slots[usize::from(slot)] =
            Some(Open { key, number, made_at: now, timer_at, stage: Stage::Asking(request) });
        if is_in_contact {
            self.ask(now, slot, out);
        }
    }

    /// Has a call expire now, if it is still open.
    pub fn withdraw(&mut self, now: Duration, key: Key, out: &mut Effects) {
        let mut calls =
            self.slots.iter_mut().zip(0..=u16::MAX).filter_map(|(open, slot)| Some((open.as_mut()?, slot)));
        let Some((open, slot)) = calls.find(|(open, _)| open.key == key) else { return };
        if self.contact == Contact::Made {
            open.stage = Stage::Withdrawing;
            self.ask(now, slot, out);
        } else {
            self.end(slot, Ending::NotSent(Hindrance::Withdrawn), out);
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
                if let Some(open @ Open { stage: Stage::Asking(_), .. }) = self.find(call) {
                    (open.stage, open.timer_at) = (Stage::Held, None);
                }
            }
            Message::Reply { call, status, payload } if is_in_session => {
                if self.find(call).is_some() {
                    self.end(call.slot, Ending::Told(Outcome { status, payload: payload.to_vec() }), out);
                }
            }
            _ => out.push(CallerEffect::Count(Incident::Stray)),
        }
    }

    /// Takes the time.
    pub fn tick(&mut self, now: Duration, out: &mut Effects) {
        if now < self.quiet_until {
            return;
        }
        for timer in Vec::from_iter(self.timers()) {
            if self.deadline_of(timer).is_some_and(|deadline| deadline <= now) {
                self.fire(now, timer, out);
            }
        }
        let deadlines = self.timers().filter_map(|timer| self.deadline_of(timer));
        self.quiet_until = deadlines.min().unwrap_or(Duration::MAX);
    }

    /// When it next wants to know the time.
    pub fn next_tick(&self) -> Option<Duration> {
        Some(self.quiet_until).filter(|&it| it < Duration::MAX)
    }

    /// The timers that are set.
    pub fn timers(&self) -> impl Iterator<Item = CallerTimer> {
        let calls = self.oldest_first().into_iter().map(CallerTimer::Call);
        let timers = [CallerTimer::Silence, CallerTimer::Knock].into_iter().chain(calls);
        timers.filter(|&timer| self.deadline_of(timer).is_some())
    }

    /// Has a timer that is set expire. That is all that [`tick`](Self::tick) does.
    pub fn fire(&mut self, now: Duration, timer: CallerTimer, out: &mut Effects) {
        match (timer, self.contact) {
            (_, Contact::Ended(_)) => {}
            (CallerTimer::Knock, _) => self.knock(now, out),
            (CallerTimer::Silence, Contact::Made) => self.lose_session(now, out),
            (CallerTimer::Silence, _) => self.stop(Hindrance::NoContact, out),
            (CallerTimer::Call(slot), Contact::Made) => self.ask(now, slot, out),
            (CallerTimer::Call(slot), _) => self.end(slot, Ending::NotSent(Hindrance::NoContact), out),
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

    fn deadline(&mut self, now: Duration, wait: Duration) -> Option<Duration> {
        let deadline = now.checked_add(wait)?;
        self.quiet_until = self.quiet_until.min(deadline);
        Some(deadline)
    }

    fn deadline_of(&self, timer: CallerTimer) -> Option<Duration> {
        match timer {
            CallerTimer::Knock => self.knock_at,
            CallerTimer::Silence => self.silence_at,
            CallerTimer::Call(slot) => self.slots[usize::from(slot)].as_ref()?.timer_at,
        }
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
                |eight: &[Option<Open>]| eight.iter().rfold(0, |bits, it| bits << 1 | u8::from(it.is_some()));
            let open = Vec::from_iter(self.slots.chunks(8).map(bits));
            self.send(&Message::Renew { next: self.next_number, open: &open }, out);
            self.pause(Duration::ZERO)
        };
        self.knock_at = self.deadline(now, wait);
    }

    /// Sends a call or its withdrawal, for the first time or again.
    fn ask(&mut self, now: Duration, slot: u16, out: &mut Effects) {
        let Some(open) = &self.slots[usize::from(slot)] else { return };
        let (call, age) = (CallId { slot, number: open.number }, now.saturating_sub(open.made_at));
        let message = match open.stage {
            Stage::Asking(Request { entry, priority, timeout, ref arguments }) => {
                let timeout = timeout.map(|timeout| timeout.saturating_sub(age));
                Message::Call { call, entry, priority, timeout, arguments }
            }
            Stage::Withdrawing => Message::Withdraw(call),
            Stage::Held => return,
        };
        self.send(&message, out);
        let timer_at = self.deadline(now, self.pause(age));
        self.find(call).into_iter().for_each(|open| open.timer_at = timer_at);
    }

    fn begin_session(&mut self, now: Duration, header: Header, terms: Terms, out: &mut Effects) {
        if self.header.host == Id::ANY {
            (self.lease, self.max_slots) = (terms.lease, terms.slots);
            out.push(CallerEffect::Bound(Ok(terms)));
        }
        (self.header, self.contact) = (header, Contact::Made);
        self.extend_session(now);
        self.oldest_first().into_iter().for_each(|slot| self.ask(now, slot, out));
    }

    fn extend_session(&mut self, now: Duration) {
        self.silence_at = self.deadline(now, self.lease);
        self.knock_at = self.deadline(now, self.pause(Duration::MAX));
    }

    /// Even "lapsed" says nothing of a call: an earlier copy of it may have been served before the host forgot.
    fn lose_session(&mut self, now: Duration, out: &mut Effects) {
        out.push(CallerEffect::Count(Incident::Lapsed));
        self.end_all(&Ending::Unknown, out);
        (self.contact, self.silence_at) = (Contact::Sought(now), None);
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
        (self.contact, self.knock_at, self.silence_at) = (Contact::Ended(hindrance), None, None);
    }

    fn take_slot(&mut self) -> Option<u16> {
        self.free_slots.pop().or_else(|| {
            let slot = u16::try_from(self.slots.len()).ok().filter(|&slot| slot < self.max_slots)?;
            self.slots.push(None);
            Some(slot)
        })
    }

    fn find(&mut self, call: CallId) -> Option<&mut Open> {
        self.slots.get_mut(usize::from(call.slot))?.as_mut().filter(|open| open.number == call.number)
    }

    /// The slots of the open calls. To send those in this order keeps their order in the queues.
    fn oldest_first(&self) -> Vec<u16> {
        let numbered = self
            .slots
            .iter()
            .zip(0..=u16::MAX)
            .filter_map(|(open, slot)| Some((open.as_ref()?.number, slot)));
        BTreeMap::from_iter(numbered).into_values().collect()
    }

    fn end(&mut self, slot: u16, ending: Ending, out: &mut Effects) {
        if let Some(open) = self.slots[usize::from(slot)].take() {
            self.free_slots.push(slot);
            out.push(CallerEffect::End(open.key, ending));
        }
    }

    fn end_all(&mut self, ending: &Ending, out: &mut Effects) {
        self.oldest_first().into_iter().for_each(|slot| self.end(slot, ending.clone(), out));
    }
}
