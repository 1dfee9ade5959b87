//! The ways in which a call can end: whether the result that its caller reports is one that it could have.

use rendez_spec::Rule;

use super::call::{Call, CallKey, Stage};
use super::task::{Activity, TaskKey};
use super::{Judge, Judged};
use crate::verify::event::Fate;
use crate::verify::mark::{After, Mark};
use crate::verify::verdict::Violation;

impl Judge {
    /// A `return` event.
    pub(super) fn finish(
        &mut self,
        caller: TaskKey,
        id: u64,
        fate: Fate,
        value: Option<&str>,
        now: &Mark,
    ) -> Judged {
        let key = match self.tasks[caller].activity {
            Activity::Calling(key) if self.calls[&key].id == id => key,
            _ => {
                let note = format!("call {id} returns to {}, which is not waiting for it", self.name(caller));
                return Err(self.with_past_of(id, Violation::new(Rule::CallerWaitsForBody, now, note)));
            }
        };
        let mut still_matters = false;
        match fate {
            Fate::Served | Fate::Exception => self.served(key, fate, value, now)?,
            Fate::Cancelled => self.cancelled(key, now)?,
            Fate::TaskingError => still_matters = self.failed(key, now)?,
        }
        if still_matters {
            let owner = self.calls[&key].leg.to;
            self.tasks[owner].failed_calls.insert(id, key);
        } else {
            self.calls.remove(&key);
        }
        self.pending.remove(&id);
        self.tasks[caller].activity = Activity::Running;
        self.tasks[caller].unsettled = None;
        Ok(())
    }

    fn served(&mut self, key: CallKey, fate: Fate, value: Option<&str>, now: &Mark) -> Judged {
        let call = &self.calls[&key];
        let says = if fate == Fate::Served { "returns as served" } else { "returns with an exception" };
        let refuse = |rule, but| {
            self.violation_by(call, rule, now, format!("{} {says}, but {but}", self.describe(call)))
        };
        match &call.stage {
            Stage::Sent | Stage::PassedOver(_) => {
                Err(refuse(Rule::CallerWaitsForBody, "no body has begun for it"))
            }
            Stage::Begun(begun) => {
                Err(refuse(Rule::CallerWaitsForBody, "its body has not ended")
                    .because(begun, "its body begins"))
            }
            Stage::Ended { end, result: Some(result), .. } if *result != fate => {
                let but =
                    if fate == Fate::Served { "an exception left its body" } else { "none left its body" };
                Err(refuse(Rule::ExceptionReachesBoth, but).because(end, "its body ends"))
            }
            Stage::Ended { end, .. } => {
                self.outlives(call.leg.to, &After::new(end), now)?;
                self.receive(key, value.filter(|_| fate == Fate::Served), now)
            }
        }
    }

    fn cancelled(&mut self, key: CallKey, now: &Mark) -> Judged {
        let call = &self.calls[&key];
        let refuse = |rule, but: &str| {
            self.violation_by(
                call,
                rule,
                now,
                format!("{} returns as cancelled, but {but}", self.describe(call)),
            )
        };
        if let Stage::Begun(mark) | Stage::Ended { end: mark, .. } = &call.stage {
            let is_aborted = self.tasks[call.caller].aborted.is_some();
            let rule = if is_aborted { Rule::AbortSparesRendezvous } else { Rule::CancelOnlyQueued };
            let note = if let Stage::Begun(_) = call.stage { "its body begins" } else { "its body ends" };
            return Err(refuse(rule, "it was accepted: the rendezvous is lost").because(mark, note));
        }
        if self.may_never_arrive(call) {
            self.withdraw(key);
            return Ok(());
        }
        let Some(cancelled) = self.leaves_by(call, now) else {
            return Err(match (&call.expiry, now.time) {
                _ if call.leg.shielded => refuse(Rule::RequeueShields, "a requeue without abort shields it"),
                (Some(expiry), Some(time)) => {
                    refuse(Rule::DelayNeverEarly, &format!("its expiry is {} ns away", expiry.time - time))
                }
                _ => refuse(Rule::BranchFollowsFate, "it is a simple call, and its caller was not aborted"),
            });
        };
        let owner = &self.tasks[call.leg.to];
        if let Some(stopped) = owner.stopped.as_ref().filter(|stopped| !cancelled.precedes(stopped)) {
            let but = format!("{} was no longer callable, which must raise Tasking_Error", owner.name);
            return Err(owner.with_stop(refuse(Rule::CallToCompleted, &but), stopped));
        }
        let owner = call.leg.to;
        self.outlives(owner, &cancelled, now)?;
        if self.withdraw(key) {
            self.missed_open_entry(key, now)?;
        }
        Ok(())
    }

    /// Says whether the call was still in its queue.
    fn withdraw(&mut self, key: CallKey) -> bool {
        let was_queued = matches!(self.calls[&key].stage, Stage::Sent);
        if was_queued {
            self.dequeue(key);
        }
        was_queued
    }

    /// Judges a Tasking_Error. Says whether the call must stay in its queue, as one that a wait with no
    /// outcome yet may have taken, or may not pass over.
    fn failed(&mut self, key: CallKey, now: &Mark) -> Judged<bool> {
        let call = &self.calls[&key];
        let owner = &self.tasks[call.leg.to];
        let refuse = |rule, but: &str| {
            self.violation_by(
                call,
                rule,
                now,
                format!("{} gets Tasking_Error, but {but}", self.describe(call)),
            )
        };
        let requeuer = call.leg.requeuer.filter(|_| call.leg.arrived.is_none());
        match &call.stage {
            // The exception that left the body may have been Tasking_Error itself.
            Stage::Ended { result: Some(Fate::Exception), .. } => return Ok(false),
            Stage::Ended { end, settled, .. } if *settled || owner.aborted.is_none() => {
                return Err(refuse(Rule::CallerWaitsForBody, "it was served").because(end, "its body ends"));
            }
            // An aborted requeuer may have stopped short of its requeue.
            Stage::Sent if requeuer.is_some_and(|requeuer| self.tasks[requeuer].aborted.is_some()) => {
                self.withdraw(key);
                return Ok(false);
            }
            _ => {}
        }
        let Some(stopping) = owner.stopping() else {
            let but = format!("{} has neither completed nor been aborted", owner.name);
            return Err(refuse(Rule::CallToCompleted, &but));
        };
        let mut stopped = now;
        let wait = owner.wait_for(&call.leg.entry).filter(|_| matches!(call.stage, Stage::Sent));
        match (&call.stage, &call.leg.arrived) {
            (Stage::PassedOver(floor), _) => {
                return Err(self.passed_over(call, floor, now, "gets Tasking_Error"));
            }
            (Stage::Sent, Some(arrived)) if call.is_immediate() && wait.is_none() => {
                if !stopping.precedes(arrived) {
                    let but = "it reached a callable task, and so was either taken or cancelled on the spot";
                    return Err(refuse(Rule::ConditionalCall, but)
                        .because(arrived, "it has reached the entry")
                        .because(&stopping.mark, format!("{} is still callable", owner.name)));
                }
                stopped = arrived;
            }
            _ => {}
        }
        let still_matters =
            wait.is_some() && owner.stopped.as_ref().is_none_or(|it| call.leg.sent.line < it.line);
        let (owner, stopped) = (call.leg.to, stopped.clone());
        self.tasks[owner].stop_before(&stopped);
        if !still_matters {
            self.withdraw(key);
        }
        Ok(still_matters)
    }

    /// The earliest that a queued call can have been cancelled, if that can be before `by`.
    pub(super) fn leaves_by(&self, call: &Call, by: &Mark) -> Option<After> {
        if call.leg.shielded {
            return None;
        }
        let from = |bound: &After| {
            let mut after = After::new(&call.leg.sent);
            after.raise(bound);
            after.precedes(by).then_some(after)
        };
        let expired = call.expiry.as_ref().and_then(from);
        let aborted = self.tasks[call.caller].aborted.as_ref().and_then(|abort| from(&After::new(abort)));
        match (expired, aborted) {
            (Some(_), Some(_)) => Some(After::new(&call.leg.sent)),
            (expired, aborted) => expired.or(aborted),
        }
    }

    /// Whether an abort of the caller may have ended the call short of its entry (rules 42 and 44).
    pub(super) fn may_never_arrive(&self, call: &Call) -> bool {
        let Some(abort) = self.tasks[call.caller].aborted.as_ref().filter(|_| !call.leg.shielded) else {
            return false;
        };
        call.leg
            .arrived
            .as_ref()
            .is_none_or(|arrived| call.leg.requeuer.is_some() && abort.line < arrived.line)
    }
}
