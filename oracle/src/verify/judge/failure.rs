//! Whether a call can have ended in Tasking_Error, and what that says of when its tasks stopped.

use rendez_spec::{Profile, Rule};

use super::call::{Call, CallKey, Stage};
use super::stop::{Claim, Tie};
use super::task::TaskKey;
use super::{Judge, Judged};
use crate::verify::event::Fate;
use crate::verify::mark::{After, Mark};
use crate::verify::verdict::Violation;

impl Judge {
    /// Judges a Tasking_Error. Says whether the call must stay in its queue, as one that a wait with no
    /// outcome yet may have taken, or may not pass over.
    pub(super) fn failed(&mut self, key: CallKey, now: &Mark) -> Judged<bool> {
        let call = &self.calls[&key];
        let (to, owner) = (call.leg.to, &self.tasks[call.leg.to]);
        let by = call.over_by.clone().unwrap_or_else(|| now.clone());
        match &call.stage {
            // The exception that left the body may have been Tasking_Error itself.
            Stage::Ended { result: Some(Fate::Exception), .. } => {}
            Stage::Ended { end, settled, .. } if *settled || owner.aborted.is_none() => {
                let violation = self.wrongly_failed(call, Rule::CallerWaitsForBody, "it was served", now);
                return Err(violation.because(end, "its body ends"));
            }
            Stage::Ended { end, .. } => {
                self.came_to_nothing(to, end.clone(), None, now)?;
                self.has_ended(to, &by, now)?;
            }
            // An aborted requeuer may have stopped short of its requeue.
            Stage::Sent if let Some(requeuer) = self.doubtful_requeuer(call) => {
                let sent = call.leg.sent.clone();
                if owner.may_have_ended() || call.over_by.is_some() {
                    self.leave_open(requeuer, now);
                }
                self.withdraw(key);
                self.came_to_nothing(requeuer, sent, Some(Claim::StopsBefore(to, now.clone())), now)?;
            }
            _ if !owner.may_have_ended() => {
                let but = format!("{} has neither completed nor been aborted", owner.name);
                return Err(self.wrongly_failed(call, Rule::CallToCompleted, &but, now));
            }
            Stage::PassedOver(floor) => return Err(self.passed_over(call, floor, now, "gets Tasking_Error")),
            Stage::Begun(_) => self.has_ended(to, &by, now)?,
            Stage::Sent => return self.failed_at_entry(key, &by, now),
        }
        Ok(false)
    }

    /// No body is known to have begun for a call that had failed `by` this record.
    fn failed_at_entry(&mut self, key: CallKey, by: &Mark, now: &Mark) -> Judged<bool> {
        let call = &self.calls[&key];
        let (to, sender, owner) = (call.leg.to, call.sender(), &self.tasks[call.leg.to]);
        let wait = owner.wait_for(&call.leg.entry);
        let still_matters =
            wait.is_some() && owner.stop.before.as_ref().is_none_or(|it| call.leg.sent.line < it.line);
        let may_be_taken = still_matters && wait.is_some_and(|wait| self.may_take(wait, call));
        // A call that never queues, and was not taken, fails only if the owner has stopped when it arrives.
        match call.leg.arrived.clone().filter(|_| call.is_immediate()) {
            Some(_) if may_be_taken => self.leave_open(to, now),
            Some(arrived) => {
                if let Some(stopping) = owner.stopping().filter(|it| sender == to || !it.precedes(&arrived)) {
                    let but = "it reached a callable task, and so was either taken or cancelled on the spot";
                    return Err(self
                        .wrongly_failed(call, Rule::ConditionalCall, but, now)
                        .because(&arrived, "it has reached the entry")
                        .because(&stopping.mark, format!("{} is still callable", owner.name)));
                }
                self.stops_before(to, &arrived, now)?;
                self.link(Tie::InOrder([to, sender]), now)?;
            }
            None => {}
        }
        self.check_uncancelled(key, may_be_taken, now)?;
        self.stops_before(to, by, now)?;
        if !still_matters {
            self.withdraw(key);
        }
        Ok(still_matters)
    }

    fn wrongly_failed(&self, call: &Call, rule: Rule, but: &str, now: &Mark) -> Box<Violation> {
        self.violation_by(call, rule, now, format!("{} gets Tasking_Error, but {but}", self.describe(call)))
    }

    /// The call has failed at its entry, so the abort of its caller did not end it first.
    fn check_uncancelled(&mut self, key: CallKey, may_be_taken: bool, now: &Mark) -> Judged {
        let call = &self.calls[&key];
        let (caller, owner) = (call.caller, call.leg.to);
        if call.leg.shielded || self.tasks[caller].aborted.is_none() {
            return Ok(());
        }
        let mut arrived = After::new(&call.leg.sent);
        if let Some(floor) = self.tasks[owner].queues.get(&call.leg.entry).and_then(|it| it.floor(call.rank))
        {
            arrived.raise(&floor.after);
        }
        let is_strict = self.profile == Profile::Strict;
        if is_strict
            && !may_be_taken
            && let Some(stopping) = self.tasks[owner].stopping()
        {
            arrived.raise(&stopping);
        }
        // A call that never queues fails only at a task that has stopped, and one that has stopped makes none.
        if self.tasks[caller].stopped_by(&arrived).is_some() || (caller == owner && call.is_immediate()) {
            let but = "the abort of its caller had ended it";
            let violation =
                self.tasks[caller].with_stop(self.wrongly_failed(call, Rule::AbortCancelsCall, but, now));
            return Err(violation.because(&arrived.mark, "it cannot have failed before this"));
        }
        self.outlives(caller, &arrived, now)?;
        match (is_strict, may_be_taken) {
            (true, false) => self.link(Tie::InOrder([owner, caller]), now)?,
            (true, true) => self.leave_open(caller, now),
            (false, _) => {}
        }
        Ok(())
    }

    /// The aborted task that set out to requeue this call, unless it is known to have done so.
    pub(super) fn doubtful_requeuer(&self, call: &Call) -> Option<TaskKey> {
        call.leg.requeuer.filter(|&it| call.leg.arrived.is_none() && self.tasks[it].aborted.is_some())
    }
}
