//! Accepts and selects: whether a wait could have gone as it did, given the calls around it.

use std::ops::Bound;

use rendez_spec::{Profile, Queuing, Rule};

use super::call::{Call, CallKey, Stage};
use super::queue::{Floor, Rank};
use super::task::{Activity, TaskKey};
use super::{EntryName, Judge, Judged};
use crate::verify::event::{Action, Fate, Name, Otherwise};
use crate::verify::mark::{After, Mark};
use crate::verify::verdict::Violation;

/// A wait whose outcome has not been recorded.
pub struct Wait {
    pub mark: Mark,
    pub open: Vec<EntryName>,
    pub or: Option<Otherwise>,
    expiry: After,
    /// It has an else part, or acts as if it had.
    polls: bool,
    /// The earliest that it can have looked at its queues.
    start: After,
    blocked: Option<Mark>,
    closed: Option<Closed>,
}

/// Shows that a blocked wait was over: a call to one of its entries was not taken.
struct Closed {
    by: Mark,
    call: Mark,
    cancelled: Mark,
}

/// Which of the calls to a wait's open entries it would have preferred to what it did.
enum Preferred<'a> {
    All,
    /// Those that outrank this call, taken from the queue in which it had `arrived`.
    Over {
        entry: &'a EntryName,
        rank: Rank,
        arrived: &'a After,
    },
}

impl Judge {
    pub(super) fn wait(
        &mut self,
        task: TaskKey,
        open: &[Name],
        or: Option<Otherwise>,
        timeout: Option<u64>,
        now: &Mark,
    ) {
        self.evidence.waits = true;
        if open.is_empty() && or.is_none() {
            // Program_Error is raised, and the task runs on.
            return;
        }
        let timeout = timeout.filter(|_| or == Some(Otherwise::Delay));
        let expiry = After::expiry(now, timeout.filter(|&nanos| nanos > 0));
        self.evidence.expiries |= expiry.time > 0;
        self.tasks[task].activity = Activity::Waiting(Box::new(Wait {
            mark: now.clone(),
            open: open.iter().map(|name| self.entry_name(name)).collect(),
            or,
            expiry,
            polls: or == Some(Otherwise::Else) || (self.profile == Profile::Strict && timeout == Some(0)),
            start: After::new(now),
            blocked: None,
            closed: None,
        }));
    }

    /// Takes the task's wait from it, so that it is running.
    fn end_wait(&mut self, task: TaskKey, does: &str, now: &Mark) -> Judged<Box<Wait>> {
        match std::mem::replace(&mut self.tasks[task].activity, Activity::Running) {
            Activity::Waiting(wait) => Ok(wait),
            _ => {
                let note = format!("{} {does}, but it is at no accept or select", self.name(task));
                let violation = Violation::new(Rule::AcceptTakesOrWaits, now, note);
                Err(violation.because_of(self.tasks[task].last_outcome.as_ref(), "its last wait is over"))
            }
        }
    }

    pub(super) fn blocked(&mut self, task: TaskKey, now: &Mark) -> Judged {
        self.evidence.blocking = true;
        let mut wait = self.end_wait(task, "blocks", now)?;
        if wait.polls {
            let note =
                format!("{} blocks at a select with an else part or an expired delay", self.name(task));
            return Err(Violation::new(Rule::OpenWhileBlocked, now, note).because(&wait.mark, "the select"));
        }
        // A runtime may block again after a spurious wake-up. The first time says more.
        if wait.blocked.is_none() {
            wait.start =
                self.decide(task, &wait, wait.start.clone(), Preferred::All, Rule::SelectTakesQueued, now)?;
            wait.blocked = Some(now.clone());
        }
        self.tasks[task].activity = Activity::Waiting(wait);
        Ok(())
    }

    pub(super) fn give_up(&mut self, task: TaskKey, now: &Mark) -> Judged {
        let wait = self.end_wait(task, "gives up", now)?;
        let refuse = |rule, but: &str| {
            let note = format!("{} gives up, but {but}", self.name(task));
            Err(Violation::new(rule, now, note).because(&wait.mark, "the wait"))
        };
        let rule = match wait.or {
            Some(Otherwise::Else) => Rule::ElsePart,
            Some(Otherwise::Delay) => Rule::SelectTimeout,
            _ => return refuse(Rule::AcceptTakesOrWaits, "its wait has no else part and no delay"),
        };
        if let Some(time) = now.time.filter(|&time| time < wait.expiry.time) {
            return refuse(
                Rule::DelayNeverEarly,
                &format!("its expiry is {} ns away", wait.expiry.time - time),
            );
        }
        let mut expired = wait.start.clone();
        expired.raise(&wait.expiry);
        self.decide(task, &wait, expired, Preferred::All, rule, now)?;
        self.tasks[task].last_outcome = Some(now.clone());
        Ok(())
    }

    /// The task's wait takes its terminate alternative.
    pub(super) fn terminate(&mut self, task: TaskKey, now: &Mark) -> Judged {
        let wait = self.end_wait(task, "terminates", now)?;
        self.decide(task, &wait, wait.start.clone(), Preferred::All, Rule::CallHoldsOffTerminate, now)
            .map(drop)
    }

    pub(super) fn begin(&mut self, task: TaskKey, id: u64, value: Option<&str>, now: &Mark) -> Judged {
        let key = self.tasks[task].failed_calls.remove(&id).or_else(|| self.pending.get(&id).copied());
        let Some(key) = key else { return Err(self.not_pending(task, id, now)) };
        let wait = self.end_wait(task, "begins a body", now)?;
        self.check_may_take(task, &wait, &self.calls[&key], now)?;
        let floor = self.dequeue(key);
        let call = &self.calls[&key];
        let mut arrived = After::new(&call.leg.sent);
        if let Some(floor) = &floor {
            arrived.raise(&floor.after);
            if call.leg.arrived.as_ref().is_some_and(|known| !arrived.precedes(known)) {
                return Err(self.passed_over(call, floor, now, "is accepted"));
            }
        }
        let mut taken = wait.start.clone();
        taken.raise(&arrived);
        if wait.blocked.is_some() || call.is_immediate() {
            // The second check covers the first, which has the plainer thing to say.
            self.check_found_open(&wait, call, &taken, now)?;
            taken = self.decide(task, &wait, taken, Preferred::All, Rule::OpenEntrySelects, now)?;
            self.check_found_open(&wait, &self.calls[&key], &taken, now)?;
            arrived = taken.clone();
        } else {
            // Whatever explains a call on an open entry also explains one queued an instant before the wait.
            let entry = call.leg.entry.clone();
            let preferred = Preferred::Over { entry: &entry, rank: call.rank, arrived: &arrived };
            let rule = if self.queuing == Queuing::Fifo { Rule::OldestFirst } else { Rule::PriorityOrder };
            taken = self.decide(task, &wait, taken, preferred, rule, now)?;
        }
        self.check_still_wanted(key, &arrived, &taken, now)?;
        self.receive(key, value, now)?;
        self.call_mut(key).stage = Stage::Begun(now.clone());
        self.tasks[task].bodies.push((key, now.clone()));
        self.tasks[task].last_outcome = Some(now.clone());
        Ok(())
    }

    fn not_pending(&self, task: TaskKey, id: u64, now: &Mark) -> Box<Violation> {
        let (rule, but) = match self.recent.result(id) {
            Some((_, Fate::Cancelled)) => {
                (Rule::BranchFollowsFate, "its caller was told that it was cancelled: the rendezvous is lost")
            }
            Some(_) => (Rule::CallerWaitsForBody, "it has returned already"),
            None => (Rule::AcceptTakesOrWaits, "no such call is pending"),
        };
        self.with_past_of(
            id,
            Violation::new(rule, now, format!("{} accepts call {id}, but {but}", self.name(task))),
        )
    }

    fn check_may_take(&self, task: TaskKey, wait: &Wait, call: &Call, now: &Mark) -> Judged {
        let refuse = |rule, but| {
            self.violation_by(
                call,
                rule,
                now,
                format!("{} accepts {}, but {but}", self.name(task), self.describe(call)),
            )
        };
        Err(match &call.stage {
            Stage::Begun(mark) | Stage::Ended { end: mark, .. } => {
                refuse(Rule::SelectionDequeues, "it has been accepted already")
                    .because(mark, "its first rendezvous")
            }
            _ if call.leg.to != task => {
                let rule = if call.leg.requeuer.is_some() { Rule::Requeue } else { Rule::OwnerAccepts };
                refuse(rule, "that entry is another task's")
            }
            _ if !wait.open.contains(&call.leg.entry) => {
                refuse(Rule::GuardsOnce, "that entry is not open").because(&wait.mark, "the wait")
            }
            Stage::PassedOver(floor) => self.passed_over(call, floor, now, "is accepted"),
            Stage::Sent if call.is_immediate() && wait.polls => {
                refuse(Rule::ConditionalMeetsElse, "under the strict profile neither waits for the other")
                    .because(&wait.mark, "this select opens no entry")
            }
            Stage::Sent => match &self.tasks[task].terminating {
                Some(sibling) => {
                    refuse(Rule::TerminateTogether, "it had to terminate with its master's other dependents")
                        .because(sibling, "one of them terminates")
                }
                None => return Ok(()),
            },
        })
    }

    /// The call was in no queue, so it arrived at the very instant at which it was `taken`.
    fn check_found_open(&self, wait: &Wait, call: &Call, taken: &After, now: &Mark) -> Judged {
        let Some(arrived) = call.leg.arrived.as_ref().filter(|arrived| !taken.precedes(arrived)) else {
            return Ok(());
        };
        let note =
            format!("{} is accepted, but it found its entry closed, and did not queue", self.describe(call));
        Err(self
            .violation_by(call, Rule::ConditionalCall, now, note)
            .because(arrived, "it has reached the entry")
            .because(&wait.mark, "the entry opens after this"))
    }

    /// Neither the abort of its caller nor that of its requeuer has kept the call from being taken.
    fn check_still_wanted(&mut self, key: CallKey, arrived: &After, taken: &After, now: &Mark) -> Judged {
        let call = &self.calls[&key];
        let caller = &self.tasks[call.caller];
        let needs_caller = if self.profile == Profile::Strict { taken } else { arrived };
        if !call.leg.shielded
            && let Some(stopped) = caller.stopped.as_ref().filter(|stopped| !needs_caller.precedes(stopped))
        {
            let note =
                format!("{} is accepted, but the abort of its caller had ended it", self.describe(call));
            let violation =
                caller.with_stop(self.violation_by(call, Rule::AbortCancelsCall, now, note), stopped);
            return Err(violation.because(&needs_caller.mark, "it cannot have been accepted before this"));
        }
        let (caller, shielded) = (call.caller, call.leg.shielded);
        if let Some(requeuer) = call.leg.requeuer {
            self.outlives(requeuer, &After::new(&call.leg.sent), now)?;
        }
        if shielded { Ok(()) } else { self.outlives(caller, needs_caller, now) }
    }

    /// The wait made a choice, no earlier than `at`. Each call that it would have preferred then either
    /// arrived later or had been cancelled. Gives the earliest instant that this leaves for the choice.
    fn decide(
        &mut self,
        task: TaskKey,
        wait: &Wait,
        mut at: After,
        preferred: Preferred,
        rule: Rule,
        now: &Mark,
    ) -> Judged<After> {
        // A call that was queued when the wait blocked would have been taken.
        let gone_by = wait.blocked.as_ref().unwrap_or(now);
        loop {
            let mut moved = false;
            for (key, floor) in self.raise_floors(task, wait, &at, &preferred, rule, now) {
                let call = &self.calls[&key];
                if !self.may_never_arrive(call) {
                    let cancelled = self.leaves_by(call, gone_by);
                    moved |= at.raise(&cancelled.ok_or_else(|| self.overtaken(task, wait, call, &floor))?);
                }
                self.dequeue(key);
                self.call_mut(key).stage = Stage::PassedOver(floor);
            }
            if !moved {
                break;
            }
        }
        if let Some(closed) = wait.closed.as_ref().filter(|closed| !at.precedes(&closed.by)) {
            let note = format!(
                "{}'s wait ends only after a call to one of its open entries was refused",
                self.name(task)
            );
            return Err(wait
                .with_refusal(closed, note, now)
                .because(&at.mark, "the wait cannot end before this"));
        }
        self.outlives(task, &at, now)?;
        Ok(at)
    }

    /// Makes the preferred calls arrive after the choice, and lists those that cannot have.
    fn raise_floors(
        &mut self,
        task: TaskKey,
        wait: &Wait,
        at: &After,
        preferred: &Preferred,
        rule: Rule,
        now: &Mark,
    ) -> Vec<(CallKey, Floor)> {
        let mut early = Vec::new();
        let mut is_written_before = true;
        for name in &wait.open {
            let is_taken = matches!(preferred, Preferred::Over { entry, .. } if *entry == name);
            is_written_before &= !is_taken;
            let Some(queue) = self.tasks[task].queues.get_mut(name) else { continue };
            let mut raise = |lowest: Bound<Rank>, highest: Bound<Rank>, after: &After, rule| {
                let floor =
                    Floor { after: after.clone(), rule, wait: wait.mark.clone(), outcome: now.clone() };
                let mut calls = Vec::new();
                queue.raise((lowest, highest), &floor, &mut calls);
                early.extend(calls.into_iter().map(|call| (call, floor.clone())));
            };
            match *preferred {
                Preferred::All => raise(Bound::Unbounded, Bound::Unbounded, at, rule),
                Preferred::Over { rank: None, .. } => {}
                Preferred::Over { rank, arrived, .. } if is_taken => {
                    raise(Bound::Included(rank), Bound::Included(rank), arrived, rule);
                    raise(Bound::Excluded(rank), Bound::Unbounded, at, rule);
                }
                Preferred::Over { .. } if self.queuing == Queuing::Fifo => {}
                Preferred::Over { rank, .. } => {
                    let lowest =
                        if is_written_before { Bound::Included(rank) } else { Bound::Excluded(rank) };
                    raise(lowest, Bound::Unbounded, at, Rule::PrioritySelect);
                }
            }
        }
        // Twin alternatives list a call twice.
        early.sort_by_key(|&(call, _)| call);
        early.dedup_by_key(|&mut (call, _)| call);
        early
    }

    /// The wait passes over a call that cannot have been cancelled.
    fn overtaken(&self, task: TaskKey, wait: &Wait, call: &Call, floor: &Floor) -> Box<Violation> {
        let (name, waiting) = (self.name(task), self.describe(call));
        let note = match floor.outcome.event().action {
            Action::Begin { id } => format!("{name} accepts call {id} ahead of {waiting}"),
            Action::Blocked => format!("{name} blocks while {waiting} is queued"),
            Action::GiveUp => format!("{name} gives up while {waiting} is queued"),
            _ => format!("{name} terminates while {waiting} is queued"),
        };
        let violation = self.violation_by(call, floor.rule, &floor.outcome, note);
        self.with_floor(call, floor, violation).because_of(wait.blocked.as_ref(), "its entries are open")
    }

    /// A call that a wait passed over turns out not to have been cancelled.
    pub(super) fn passed_over(&self, call: &Call, floor: &Floor, now: &Mark, does: &str) -> Box<Violation> {
        let note =
            format!("{} {does}, so it was queued when an earlier wait passed it over", self.describe(call));
        let violation = self.with_floor(call, floor, self.violation_by(call, floor.rule, now, note));
        violation.because(&floor.outcome, format!("that wait passes call {} over", call.id))
    }

    fn with_floor(&self, call: &Call, floor: &Floor, violation: Box<Violation>) -> Box<Violation> {
        let violation = violation
            .because_of(call.leg.arrived.as_ref(), &format!("call {} has reached its entry", call.id))
            .because(&floor.wait, format!("{} waits, with {} open", self.name(call.leg.to), call.leg.entry));
        let violation = match floor.outcome.event().action {
            Action::Begin { id } => self.with_past_of(id, violation),
            _ => violation,
        };
        violation.because(&floor.after.mark, "the choice cannot have been made before this")
    }

    /// A call has been cancelled. If a blocked wait would have taken it, that wait was over by then.
    pub(super) fn missed_open_entry(&mut self, key: CallKey, now: &Mark) -> Judged {
        let call = &self.calls[&key];
        let Some(wait) = self.tasks[call.leg.to].wait_for(&call.leg.entry) else { return Ok(()) };
        let Some(blocked) = &wait.blocked else { return Ok(()) };
        let by = now.or_earlier(call.leg.arrived.as_ref());
        if self.leaves_by(call, blocked).is_none()
            && wait.closed.as_ref().is_none_or(|closed| by.line < closed.by.line)
            && let Activity::Waiting(wait) = &mut self.tasks[call.leg.to].activity
        {
            wait.closed =
                Some(Closed { by: by.clone(), call: call.leg.sent.clone(), cancelled: now.clone() });
        }
        // Something must have ended it: its delay, or a call that may yet turn out to have been taken.
        let owner = &self.tasks[call.leg.to];
        let Activity::Waiting(wait) = &owner.activity else { return Ok(()) };
        let Some(closed) = &wait.closed else { return Ok(()) };
        let by = closed.by.or_earlier(owner.stopped.as_ref());
        let may_have_expired = wait.or == Some(Otherwise::Delay) && wait.expiry.precedes(by);
        let mut queues = wait.open.iter().filter_map(|entry| owner.queues.get(entry));
        if may_have_expired || queues.any(|queue| queue.has_call_before(by)) {
            return Ok(());
        }
        let note = format!(
            "{} is cancelled, but {} was waiting and had no other call",
            self.describe(call),
            owner.name
        );
        Err(wait.with_refusal(closed, note, now).because(&call.leg.sent, format!("call {} is made", call.id)))
    }
}

impl Wait {
    fn with_refusal(&self, closed: &Closed, note: String, now: &Mark) -> Box<Violation> {
        Violation::new(Rule::OpenEntrySelects, now, note)
            .because(&self.mark, "the wait")
            .because_of(self.blocked.as_ref(), "its entries are open")
            .because(&closed.call, "a call to one of them")
            .because(&closed.cancelled, "that call is cancelled")
            .because(&closed.by, "that call has reached its entry")
    }
}
