//! Whether an expiry or an abort can have cancelled a call, and when.

use rendez_spec::Rule;

use super::call::{Call, CallKey, Leg, Stage};
use super::stop::{Claim, Tie};
use super::{Judge, Judged};
use crate::verify::mark::{After, Mark};

impl Judge {
    pub(super) fn cancelled(&mut self, key: CallKey, now: &Mark) -> Judged {
        let call = &self.calls[&key];
        if call.expiry.as_ref().is_some_and(|expiry| expiry.time > 0) && now.time.is_none() {
            self.evidence.untimed_expiry.get_or_insert(now.line);
        }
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
        let Some(cancelled) = self.leaves_by(call, now) else {
            return Err(match (&call.expiry, now.time) {
                _ if call.leg.shielded => refuse(Rule::RequeueShields, "a requeue without abort shields it"),
                (Some(expiry), Some(time)) => {
                    refuse(Rule::DelayNeverEarly, &format!("its expiry is {} ns away", expiry.time - time))
                }
                _ => refuse(Rule::BranchFollowsFate, "it is a simple call, and its caller was not aborted"),
            });
        };
        let (caller, owner, requeuer) = (call.caller, call.leg.to, call.leg.requeuer);
        let (sent, has_expired) = (After::new(&call.leg.sent), call.expires_by(now).is_some());
        if self.may_never_arrive(call) {
            self.cancelled_short_of_entry(key, now)?;
        } else if self.tasks[owner].stopped_by(&cancelled).is_some() {
            let but = format!("{} was no longer callable, which must raise Tasking_Error", self.name(owner));
            return Err(self.tasks[owner].with_stop(refuse(Rule::CallToCompleted, &but)));
        } else {
            if self.tasks[owner].may_have_ended() && self.has_two_causes(call, now) {
                self.leave_open(caller, now);
            }
            self.outlives(owner, &cancelled, now)?;
            if !has_expired {
                self.stops_before(caller, now, now)?;
                self.link(Tie::InOrder([caller, owner]), now)?;
            }
            if self.withdraw(key) {
                self.close_wait(key, now);
            }
        }
        if let Some(requeuer) = requeuer {
            self.outlives(requeuer, &sent, now)?;
        }
        self.check_closed_wait(key, now)
    }

    /// The caller's abort may have ended the call on its way. Otherwise it arrived, and was cancelled there.
    fn cancelled_short_of_entry(&mut self, key: CallKey, now: &Mark) -> Judged {
        self.withdraw(key);
        let call = &self.calls[&key];
        let (caller, owner, is_requeued) = (call.caller, call.leg.to, call.leg.requeuer.is_some());
        let by = now.or_earlier(call.leg.arrived.as_ref()).clone();
        let wait = self.wait_in_the_way(call);
        let would_be_taken =
            wait.is_some_and(|it| self.may_have_ended(&self.tasks[owner], it, &by) == Some(false));
        let (meets_a_wait, arrives) = (wait.is_some(), self.leaves_by(call, now).filter(|_| !would_be_taken));
        let arrives = arrives.map(|at| Claim::Outlives(owner, at));
        let is_dropped = Claim::StopsBefore(caller, by);
        if call.expires_by(now).is_none() {
            self.stops_before(caller, now, now)?;
            self.tasks[caller].stop.is_relied_on |= self.tasks[owner].may_have_ended();
        }
        if !is_requeued {
            if arrives.is_some() && meets_a_wait {
                self.leave_open(caller, now);
            }
            return self.came_to_nothing(caller, self.calls[&key].made.clone(), arrives, now);
        }
        let Some(arrives) = arrives else { return self.establish(is_dropped, now) };
        if self.truth(&is_dropped).is_none() && (meets_a_wait || self.tasks[owner].may_have_ended()) {
            self.leave_open(caller, now);
        }
        self.link(Tie::Either([is_dropped, arrives]), now)
    }

    /// The earliest that a queued call can have been cancelled, if that can be before `by`.
    pub(super) fn leaves_by(&self, call: &Call, by: &Mark) -> Option<After> {
        let caller = &self.tasks[call.caller];
        let aborted = caller.aborted.as_ref().and_then(|_| call.cancelled_after(&caller.stopping()?, by));
        match (call.expires_by(by), aborted) {
            (Some(_), Some(_)) => Some(After::new(&call.leg.sent)),
            (expired, aborted) => expired.or(aborted),
        }
    }

    /// Whether the clock lets either its expiry or an earlier abort of its caller have cancelled the call.
    pub(super) fn has_two_causes(&self, call: &Call, by: &Mark) -> bool {
        self.tasks[call.caller].aborted.is_some() && call.expires_by(by).is_some_and(|expiry| expiry.time > 0)
    }

    /// Whether an abort of the caller may have ended the call short of its entry (rules 42 and 44).
    pub(super) fn may_never_arrive(&self, call: &Call) -> bool {
        let (caller, Leg { requeuer, shielded, arrived, .. }) = (&self.tasks[call.caller], &call.leg);
        let is_dropped = |by| requeuer.is_some() && caller.stopping().is_some_and(|it| it.precedes(by));
        caller.aborted.is_some() && !shielded && arrived.as_ref().is_none_or(is_dropped)
    }
}
