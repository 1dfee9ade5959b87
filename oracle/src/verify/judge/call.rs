//! A call's way from its caller, through queues and bodies, up to its return.

use rendez_spec::{Priority, Profile, Queuing, Rule};

use super::queue::{Floor, Rank};
use super::task::{Activity, TaskKey, Unsettled};
use super::{EntryName, Judge, Judged, Refusal};
use crate::verify::event::{CallKind, Fate, Target, excerpt};
use crate::verify::mark::{After, Mark};
use crate::verify::value::{Likeness, compare};
use crate::verify::verdict::Violation;

/// The line of a call's `call` event. Unlike its id, that is never used again.
pub type CallKey = u64;

pub struct Terms {
    pub kind: CallKind,
    pub priority: Priority,
    pub timeout: Option<u64>,
}

pub struct Call {
    pub id: u64,
    pub caller: TaskKey,
    pub made: Mark,
    pub rank: Rank,
    /// When it can time out. A simple call cannot.
    pub expiry: Option<After>,
    /// Whether the profile keeps it out of queues.
    never_queues: bool,
    /// The arguments until a body ends the call, and then the result.
    pub value: Option<Value>,
    /// The latest leg of its way.
    pub leg: Leg,
    pub stage: Stage,
    /// Its aborted caller had completed before this.
    pub over_by: Option<Mark>,
    /// It has returned with Tasking_Error, and is kept for a wait whose outcome is still to come.
    pub has_failed: bool,
}

pub struct Value {
    json: Box<str>,
    sent: Mark,
}

/// A call's way to one entry, from its `call` or a `requeue`.
pub struct Leg {
    pub to: TaskKey,
    pub entry: EntryName,
    pub sent: Mark,
    pub requeuer: Option<TaskKey>,
    pub shielded: bool,
    /// It had reached the entry before this.
    pub arrived: Option<Mark>,
}

pub enum Stage {
    /// On its way, or in the queue; or cancelled or failed, with the return still to come.
    Sent,
    /// A wait went by without it, so it has been cancelled.
    PassedOver(Floor),
    /// Its body started, by this `begin`.
    Begun(Mark),
    /// Its body is ending. That has `settled` once the acceptor has gone on.
    Ended { end: Mark, result: Option<Fate>, settled: bool },
}

impl Call {
    /// Whether only an open entry can take it.
    pub fn is_immediate(&self) -> bool {
        self.never_queues && !self.leg.shielded
    }

    /// The earliest that its timeout can have cancelled it, if that can be before `by`.
    pub fn expires_by(&self, by: &Mark) -> Option<After> {
        self.cancelled_after(self.expiry.as_ref()?, by)
    }

    /// The earliest that it can have been cancelled for a cause that comes after this, if that is before `by`.
    pub fn cancelled_after(&self, cause: &After, by: &Mark) -> Option<After> {
        let mut after = After::new(&self.leg.sent);
        after.raise(cause);
        (!self.leg.shielded && !self.has_failed && after.precedes(by)).then_some(after)
    }

    /// The task that sent it on its latest leg.
    pub fn sender(&self) -> TaskKey {
        self.leg.requeuer.unwrap_or(self.caller)
    }
}

impl Value {
    fn new(json: Option<&str>, sent: &Mark) -> Option<Self> {
        json.map(|json| Self { json: json.into(), sent: sent.clone() })
    }
}

impl Judge {
    pub(super) fn call(
        &mut self,
        caller: TaskKey,
        id: u64,
        target: &Target,
        terms: Terms,
        value: Option<&str>,
        now: &Mark,
    ) -> Result<(), Refusal> {
        let key = now.line;
        if let Some(earlier) = self.pending.insert(id, key)
            && self.tasks[self.calls[&earlier].caller].completed.is_none()
        {
            return Err(Refusal::Malformed(format!(
                "the id {id} belongs to the pending call of line {earlier}"
            )));
        }
        let timeout = match terms.kind {
            CallKind::Simple => None,
            CallKind::Conditional => Some(0),
            CallKind::Timed => terms.timeout,
        };
        let expiry = After::expiry(now, timeout.filter(|&nanos| nanos > 0));
        self.evidence.calls = true;
        self.evidence.expiries |= expiry.time > 0;
        let call = Call {
            id,
            caller,
            made: now.clone(),
            rank: Some(if self.queuing == Queuing::Priority { terms.priority } else { 0 }),
            expiry: (terms.kind != CallKind::Simple).then_some(expiry),
            never_queues: self.profile == Profile::Strict && timeout == Some(0),
            value: Value::new(value, now),
            leg: self.leg(target, now),
            stage: Stage::Sent,
            over_by: None,
            has_failed: false,
        };
        self.calls.insert(key, call);
        self.enqueue(key);
        self.tasks[caller].activity = Activity::Calling(key);
        self.tasks[caller].unsettled = Some((now.clone(), Unsettled::Sending { call: key, id }));
        Ok(())
    }

    fn leg(&mut self, target: &Target, now: &Mark) -> Leg {
        let (to, entry) = (self.task_key(&target.task), self.entry_name(&target.entry));
        self.tasks[to].is_called = true;
        self.entries.note_called(to, &entry, now);
        Leg { to, entry, sent: now.clone(), requeuer: None, shielded: false, arrived: None }
    }

    pub(super) fn queued(&mut self, task: TaskKey, id: u64, now: &Mark) -> Judged {
        if matches!(self.tasks[task].unsettled, Some((_, Unsettled::Sending { id: sent, .. })) if sent == id)
        {
            self.evidence.arrivals = true;
            return self.settle(task, now);
        }
        // A second one from the caller may be about any leg of the call, so it shows nothing.
        match self.tasks[task].activity {
            Activity::Calling(call) if self.calls[&call].id == id => Ok(()),
            _ => {
                let note = format!("{} has not just made or requeued call {id}", self.name(task));
                Err(self.with_past_of(id, Violation::new(Rule::ClosedEntryQueues, now, note)))
            }
        }
    }

    /// The leg that was sent at `sent` has reached its entry. By now the call may be further on, or over.
    pub(super) fn arrive(&mut self, key: CallKey, sent: &Mark, now: &Mark) -> Judged {
        let Some(call) = self.calls.get_mut(&key).filter(|call| call.leg.sent.line == sent.line) else {
            return Ok(());
        };
        // Nothing that a task sends arrives once it has stopped.
        let arrived = now.or_earlier(self.tasks[call.sender()].stop.before.as_ref()).clone();
        call.leg.arrived = Some(arrived.clone());
        let (Stage::Sent, Some(queue)) =
            (&call.stage, self.tasks[call.leg.to].queues.get_mut(&call.leg.entry))
        else {
            return Ok(());
        };
        queue.note_arrival(call.rank, &arrived, key);
        let Some(floor) =
            queue.floor(call.rank).filter(|floor| arrived.line <= floor.after.mark.line).cloned()
        else {
            return Ok(());
        };
        let call = &self.calls[&key];
        if self.leaves_by(call, &floor.outcome).is_none() {
            let violation = self.passed_over(call, &floor, now, "was sent before its sender was aborted");
            return Err(self.tasks[call.sender()].with_stop(violation));
        }
        self.leave_open(call.sender(), now);
        self.dequeue(key);
        self.call_mut(key).stage = Stage::PassedOver(floor);
        Ok(())
    }

    /// The call may be over before the change of priority reaches it.
    pub(super) fn reorder(&mut self, id: u64, now: &Mark) {
        let Some(&key) = self.pending.get(&id) else { return };
        self.evidence.reorder.get_or_insert(now.line);
        let is_queued = matches!(self.calls[&key].stage, Stage::Sent);
        if is_queued {
            self.dequeue(key);
        }
        self.call_mut(key).rank = None;
        if is_queued {
            self.enqueue(key);
        }
    }

    pub(super) fn end(
        &mut self,
        acceptor: TaskKey,
        id: u64,
        result: Option<Fate>,
        value: Option<&str>,
        now: &Mark,
    ) -> Judged {
        let Some(key) = self.leave_body(acceptor, id, now)? else { return Ok(()) };
        self.evidence.body_results |= result.is_some();
        let call = self.call_mut(key);
        call.stage = Stage::Ended { end: now.clone(), result, settled: false };
        call.value = Value::new(value, now);
        self.tasks[acceptor].unsettled = Some((now.clone(), Unsettled::Ending(key)));
        Ok(())
    }

    pub(super) fn requeue(
        &mut self,
        acceptor: TaskKey,
        id: u64,
        target: &Target,
        with_abort: bool,
        value: Option<&str>,
        now: &Mark,
    ) -> Judged {
        let Some(key) = self.leave_body(acceptor, id, now)? else { return Ok(()) };
        self.evidence.requeues = true;
        let leg = Leg { requeuer: Some(acceptor), shielded: !with_abort, ..self.leg(target, now) };
        let call = self.call_mut(key);
        (call.leg, call.stage, call.value) = (leg, Stage::Sent, Value::new(value, now));
        self.enqueue(key);
        self.tasks[acceptor].unsettled = Some((now.clone(), Unsettled::Sending { call: key, id }));
        Ok(())
    }

    /// Gives the call, unless an abort of the acceptor has failed it already.
    fn leave_body(&mut self, acceptor: TaskKey, id: u64, now: &Mark) -> Judged<Option<CallKey>> {
        let innermost = self.tasks[acceptor].bodies.pop();
        if let Some(body) = innermost.as_ref().filter(|body| body.id == id) {
            if self.calls.get(&body.call).is_some_and(|call| !call.has_failed) {
                return Ok(Some(body.call));
            }
            return self.came_to_nothing(acceptor, now.clone(), None, now).map(|()| None);
        }
        let note = format!(
            "{} ends a body for call {id}, which is not the call that it is serving",
            self.name(acceptor)
        );
        let violation = Violation::new(Rule::OwnerAccepts, now, note);
        let begun = innermost.as_ref().map(|body| &body.begun);
        Err(self.with_past_of(id, violation.because_of(begun, "its innermost body begins")))
    }

    /// Holds what has been received against what the call carries.
    pub(super) fn receive(&mut self, key: CallKey, received: Option<&str>, now: &Mark) -> Judged {
        let call = &self.calls[&key];
        let (Some(value), Some(received)) = (&call.value, received) else { return Ok(()) };
        self.evidence.values = true;
        let likeness = compare(&value.json, received);
        if likeness == Likeness::SameAsDoubles {
            self.evidence.rounded_value.get_or_insert(now.line);
        }
        if likeness != Likeness::Different {
            return Ok(());
        }
        let (sent, received) = (excerpt(&value.json), excerpt(received));
        let note = format!("call {} carries {sent}, but {received} is received", call.id);
        Err(Violation::new(Rule::RendezvousSynchronises, now, note).because(&value.sent, "the value is sent"))
    }

    fn enqueue(&mut self, key: CallKey) {
        let Call { leg, rank, .. } = &self.calls[&key];
        let queue = self.tasks[leg.to].queues.entry(leg.entry.clone()).or_default();
        queue.insert(*rank, &leg.sent, key);
        if let Some(arrived) = &leg.arrived {
            queue.note_arrival(*rank, arrived, key);
        }
    }

    /// Takes a call that is [`Stage::Sent`] out of its queue, and gives the floor that it was under.
    pub(super) fn dequeue(&mut self, key: CallKey) -> Option<Floor> {
        let Call { leg, rank, .. } = &self.calls[&key];
        let queues = &mut self.tasks[leg.to].queues;
        let queue = queues.get_mut(&leg.entry)?;
        let floor = queue.remove(*rank, &leg.sent, leg.arrived.as_ref());
        if queue.is_empty() {
            queues.remove(&leg.entry);
        }
        floor
    }

    pub(super) fn call_mut(&mut self, key: CallKey) -> &mut Call {
        self.calls.get_mut(&key).expect("a call is kept for as long as a queue or its caller names it")
    }

    /// Names a call in a sentence, as in "call 7 (A to S.Put)".
    pub(super) fn describe(&self, call: &Call) -> String {
        let Leg { to, entry, .. } = &call.leg;
        format!("call {} ({} to {}.{entry})", call.id, self.name(call.caller), self.name(*to))
    }

    /// A violation whose causes include the call's way so far.
    pub(super) fn violation_by(&self, call: &Call, rule: Rule, now: &Mark, note: String) -> Box<Violation> {
        let violation = Violation::new(rule, now, note);
        let requeued = if call.leg.shielded { "is requeued without abort" } else { "is requeued with abort" };
        violation
            .because(&call.made, format!("call {} is made", call.id))
            .because(&call.leg.sent, format!("call {} {requeued}", call.id))
    }

    /// Adds what is remembered of the call with this id, pending or over.
    pub(super) fn with_past_of(&self, id: u64, violation: Box<Violation>) -> Box<Violation> {
        let (made, returned) = match self.pending.get(&id) {
            Some(key) => (Some(&self.calls[key].made), None),
            None => (self.recent.call(id), self.recent.result(id).map(|(mark, _)| mark)),
        };
        violation
            .because_of(made, &format!("call {id} is made"))
            .because_of(returned, &format!("call {id} returns: it is over"))
    }
}
