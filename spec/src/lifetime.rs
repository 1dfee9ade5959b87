//! A task's life: creation, activation, completion, masters and termination (RM 9.2, 9.3).

use std::sync::Arc;

use crate::task::Activity;
use crate::transition::Transition;
use crate::{Master, Priority, Reply, Rule, State, Step, Task, TaskId};

impl State {
    /// The tasks that depend, directly or not, on the masters of `owner` of this depth and deeper.
    pub fn dependents(&self, owner: TaskId, depth: u32) -> impl Iterator<Item = (TaskId, &Task)> {
        self.tasks().filter(move |(_, task)| {
            let mut masters = std::iter::successors(task.master, |master| self.task(master.task)?.master);
            masters.any(|master| master.task == owner && master.depth >= depth)
        })
    }

    pub(crate) fn activator(&self, id: TaskId) -> Option<TaskId> {
        let awaits = |task: &Task| matches!(&task.activity, Activity::Activating { pending, .. } if pending.contains(&id));
        self.get(id).activating.then(|| self.tasks().find(|(_, task)| awaits(task)))?.map(|(id, _)| id)
    }

    /// The steps of a task whose masters of this depth are completed. It takes `last` to leave them.
    pub(crate) fn master_steps(&self, id: TaskId, depth: u32, last: Step, steps: &mut Vec<Step>) {
        let mut step = last;
        for (_, task) in self.dependents(id, depth) {
            if task.offers_to_terminate() {
                step = Step::Release(Master { task: id, depth });
            } else if !matches!(task.activity, Activity::Terminated | Activity::Dormant { .. }) {
                // A dormant task keeps nobody waiting: its creator does that, or else ends it.
                return;
            }
        }
        steps.push(step);
    }
}

impl Transition<'_> {
    pub fn create(
        &mut self,
        creator: TaskId,
        id: TaskId,
        master: Master,
        priority: Option<Priority>,
    ) -> Rule {
        let priority = priority.unwrap_or(self.get(creator).base_priority);
        let size = self.tasks.len().max(usize::from(id.0) + 1);
        self.tasks.resize(size, None);
        let task = Task::new(Activity::Dormant { creator }, Some(master), priority);
        self.tasks[usize::from(id.0)] = Some(Arc::new(task));
        self.answer(creator, Reply::Done, Rule::CallBeforeActivation)
    }

    pub fn activate(&mut self, activator: TaskId, mut pending: Vec<TaskId>) -> Rule {
        pending.retain(|&id| !self.is_terminated(id));
        for &id in &pending {
            self.get_mut(id).activating = true;
            self.resume(id, Reply::Start);
        }
        self.block(activator, Activity::Activating { pending, failed: false }, Rule::CallBeforeActivation)
    }

    pub fn activated(&mut self, id: TaskId) -> Rule {
        self.end_activation(id, false);
        self.answer(id, Reply::Done, Rule::CallBeforeActivation)
    }

    fn end_activation(&mut self, id: TaskId, with_failure: bool) {
        if let Some(activator) = self.activator(id)
            && let Activity::Activating { pending, failed } = &mut self.get_mut(activator).activity
        {
            pending.retain(|&other| other != id);
            *failed |= with_failure;
        }
        self.get_mut(id).activating = false;
    }

    pub fn leave_master(&mut self, id: TaskId, depth: u32) -> Rule {
        self.abandon(id, |master| master.task == id && master.depth >= depth);
        self.block(id, Activity::Leaving { depth }, Rule::CallableAndTerminated)
    }

    pub fn end_body(&mut self, id: TaskId, raised: bool) -> Rule {
        self.complete(id);
        if raised { Rule::ExceptionEndsTask } else { Rule::CallableAndTerminated }
    }

    /// Ends a task's body, however that came about.
    pub fn complete(&mut self, id: TaskId) {
        // An aborted activation does not count as a failed one (RM 9.2(5)).
        self.end_activation(id, !self.get(id).abnormal);
        self.abandon(id, |_| true);
        self.fail_queued_callers(id);
        let task = self.get_mut(id);
        task.activity = Activity::Completed;
        task.abnormal = false;
        for rendezvous in std::mem::take(&mut task.serving) {
            self.fail(rendezvous.caller);
        }
    }

    /// Terminates the tasks that `creator` made for these masters and now never will activate (RM 9.2(6)).
    fn abandon(&mut self, creator: TaskId, left: impl Fn(Master) -> bool) {
        let orphaned =
            |task: &Task| task.activity == Activity::Dormant { creator } && task.master.is_some_and(&left);
        let orphans: Vec<TaskId> =
            self.tasks().filter(|(_, task)| orphaned(task)).map(|(id, _)| id).collect();
        for id in orphans {
            self.terminate(id);
        }
    }

    pub fn fail_queued_callers(&mut self, id: TaskId) {
        for queued in std::mem::take(&mut self.get_mut(id).queue) {
            self.fail(queued.caller);
        }
    }

    fn fail(&mut self, caller: TaskId) {
        self.cite(Rule::CompletionFailsCallers);
        self.end_call(caller, Reply::TaskingError);
    }

    pub fn release(&mut self, master: Master) -> Rule {
        let dependents = self.dependents(master.task, master.depth);
        let idle: Vec<TaskId> =
            dependents.filter(|(_, it)| it.offers_to_terminate()).map(|(id, _)| id).collect();
        for id in idle {
            // Only a call requeued from outside the master can be queued here.
            self.cite_if(!self.get(id).queue.is_empty(), Rule::CallHoldsOffTerminate);
            self.complete(id);
        }
        Rule::TerminateTogether
    }

    pub fn terminate(&mut self, id: TaskId) -> Rule {
        self.fail_queued_callers(id);
        self.forget_dependents(id, 0);
        self.terminated.push(id);
        self.block(id, Activity::Terminated, Rule::CallableAndTerminated)
    }

    pub fn forget_dependents(&mut self, owner: TaskId, depth: u32) {
        for id in self.dependents(owner, depth).map(|(id, _)| id).collect::<Vec<_>>() {
            self.tasks[usize::from(id.0)] = None;
        }
        while self.tasks.pop_if(|task| task.is_none()).is_some() {}
    }
}
