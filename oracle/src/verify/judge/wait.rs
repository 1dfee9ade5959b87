//! Accepts and selects: whether a wait could have gone as it did, given the calls around it.

use rendez_spec::{Profile, Queuing, Rule};

use super::call::{Call, CallKey, Stage};
use super::choice::Preferred;
use super::open_entry::Closed;
use super::stop::Claim;
use super::task::{Activity, Body, TaskKey};
use super::{EntryName, Judge, Judged};
use crate::verify::event::{Fate, Name, Otherwise};
use crate::verify::mark::{After, Mark};
use crate::verify::verdict::Violation;

/// A wait whose outcome has not been recorded.
pub struct Wait {
    pub mark: Mark,
    pub open: Vec<EntryName>,
    pub or: Option<Otherwise>,
    pub expiry: After,
    /// It has an else part, or acts as if it had.
    polls: bool,
    /// The earliest that it can have looked at its queues.
    start: After,
    pub blocked: Option<Mark>,
    pub closed: Option<Closed>,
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
        let open: Vec<EntryName> = open.iter().map(|name| self.entry_name(name)).collect();
        open.iter().for_each(|entry| self.entries.note_opened(task, entry, now));
        self.tasks[task].activity = Activity::Waiting(Box::new(Wait {
            mark: now.clone(),
            open,
            or,
            expiry,
            polls: or == Some(Otherwise::Else) || (self.profile == Profile::Strict && timeout == Some(0)),
            start: After::new(now),
            blocked: None,
            closed: None,
        }));
    }

    /// Whether the wait can have found this call to one of its open entries, for all that is known of when
    /// the call came and went.
    pub(super) fn may_take(&self, wait: &Wait, call: &Call) -> bool {
        let is_withdrawn = self.profile == Profile::Strict
            && !call.leg.shielded
            && self.tasks[call.caller].stopped_by(&wait.start).is_some();
        let finds_it_open = !wait.polls && call.leg.arrived.as_ref().is_none_or(|it| wait.start.precedes(it));
        !is_withdrawn && (finds_it_open || !call.is_immediate())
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
        if wait.expiry.time > 0 && now.time.is_none() {
            self.evidence.untimed_expiry.get_or_insert(now.line);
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
        self.evidence.bodies = true;
        self.call_mut(key).stage = Stage::Begun(now.clone());
        self.tasks[task].bodies.push(Body { call: key, id, begun: now.clone() });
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
        // No body has ended the call, so only the acceptor's stop can have let its caller complete.
        let failed_by = call.over_by.clone().map(|over_by| Claim::StopsBefore(call.leg.to, over_by));
        if !call.leg.shielded
            && (caller.stopped_by(needs_caller).is_some()
                || failed_by.as_ref().is_some_and(|it| self.truth(it) == Some(false)))
        {
            let note =
                format!("{} is accepted, but the abort of its caller had ended it", self.describe(call));
            let violation = caller.with_stop(self.violation_by(call, Rule::AbortCancelsCall, now, note));
            return Err(violation
                .because_of(call.over_by.as_ref(), "this shows that the caller has completed")
                .because(&needs_caller.mark, "it cannot have been accepted before this"));
        }
        let (caller, shielded) = (call.caller, call.leg.shielded);
        if let Some(requeuer) = call.leg.requeuer {
            self.outlives(requeuer, arrived, now)?;
        }
        failed_by.map_or(Ok(()), |claim| self.establish(claim, now))?;
        if shielded { Ok(()) } else { self.outlives(caller, needs_caller, now) }
    }
}
