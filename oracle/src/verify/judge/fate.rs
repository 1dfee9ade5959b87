//! A call's return: whether the result that its caller reports is one that it could have.

use rendez_spec::Rule;

use super::call::{CallKey, Stage};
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
            let call = self.call_mut(key);
            call.has_failed = true;
            let owner = call.leg.to;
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

    /// Says whether the call was still in its queue.
    pub(super) fn withdraw(&mut self, key: CallKey) -> bool {
        let was_queued = matches!(self.calls[&key].stage, Stage::Sent);
        if was_queued {
            self.dequeue(key);
        }
        was_queued
    }
}
