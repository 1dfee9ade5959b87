//! The abort statement (RM 9.8).

use crate::task::{Activity, Stage};
use crate::transition::Transition;
use crate::{Profile, Reply, Request, Rule, State, Step, TaskId};

/// Whether an abnormal task must complete in place of this request. At any other, it may.
pub(crate) fn is_completion_point(request: &Request) -> bool {
    matches!(
        request,
        Request::Call { .. }
            | Request::Accept(_)
            | Request::Select(_)
            | Request::EndAccept { .. }
            | Request::Requeue { .. }
            | Request::Delay(_)
            | Request::Activate(_)
            | Request::Activated
            | Request::Complete { .. }
            | Request::Abort(_)
            | Request::AbortPoint
    )
}

impl State {
    pub(crate) fn abort_steps(&self, id: TaskId, named: &[TaskId], steps: &mut Vec<Step>) {
        let victims = self.victims(named.iter().copied());
        // An abort statement that has aborted its own task may leave named tasks alone (AARM 9.8(4.a)),
        // but not the dependents of those that it has begun on.
        let may_stop = self.config.profile == Profile::Standard
            && self.get(id).abnormal
            && self.victims(named.iter().copied().filter(|&task| !self.is_callable(task))).is_empty();
        if victims.is_empty() || may_stop {
            steps.push(Step::Proceed(id));
        }
        steps.extend(victims.into_iter().map(|victim| Step::Abort { task: id, victim }));
    }

    /// The named tasks and their dependents, less those that are abnormal or completed already.
    fn victims(&self, named: impl Iterator<Item = TaskId>) -> Vec<TaskId> {
        let with_dependents = |id: TaskId| self.dependents(id, 0).map(|(id, _)| id).chain([id]);
        let mut victims: Vec<TaskId> =
            named.flat_map(with_dependents).filter(|&id| self.is_callable(id)).collect();
        victims.sort_unstable();
        victims.dedup();
        victims
    }
}

impl Transition<'_> {
    pub fn abort(&mut self, victim: TaskId) -> Rule {
        if let Activity::Dormant { .. } = self.get(victim).activity {
            self.terminate(victim);
            return Rule::AbortSpreads;
        }
        self.get_mut(victim).abnormal = true;
        match self.get(victim).activity {
            Activity::Accepting(_) | Activity::Delayed(_) | Activity::Activating { .. } => {
                self.stop(victim);
            }
            Activity::Calling(call) => match call.stage {
                Stage::Queued if self.config.profile == Profile::Strict => {
                    self.cite(Rule::AbortCancelsCall);
                    self.dequeue(victim);
                    self.stop(victim);
                }
                Stage::Queued => self.cite(Rule::AbortCancelsCall),
                Stage::Shielded => self.cite(Rule::RequeueShields),
                Stage::InRendezvous => self.cite(Rule::AbortSparesRendezvous),
            },
            _ => {}
        }
        self.fail_queued_callers(victim);
        Rule::AbortSpreads
    }

    pub fn stop(&mut self, id: TaskId) -> Rule {
        self.cite(Rule::AbortCompletes);
        self.complete(id);
        Rule::AbortCompletes
    }

    /// Ends a wait at a completion point, from which an abnormal task does not run on.
    pub fn resume_unless_aborted(&mut self, id: TaskId, reply: Reply) {
        match self.get(id).abnormal {
            true => self.get_mut(id).activity = Activity::Ready(Request::AbortPoint),
            false => self.resume(id, reply),
        }
    }
}
