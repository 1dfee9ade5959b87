//! Masters: who depends on whom, and when the dependents may terminate.

use std::collections::BTreeSet;

use rendez_spec::Rule;

use super::task::{Activity, Task, TaskKey, Unsettled};
use super::{Judge, Judged, Refusal};
use crate::verify::mark::Mark;
use crate::verify::verdict::Violation;

impl Judge {
    pub(super) fn create(&mut self, key: TaskKey, parent: &str, master: u64) -> Result<(), Refusal> {
        self.evidence.masters = true;
        let parent = self.task_key(parent);
        let task = &self.tasks[key];
        if task.has_run || task.master.is_some() || !task.dependents.is_empty() || key == parent {
            let name = &task.name;
            return Err(Refusal::Malformed(format!(
                "the task {name} exists already: each task needs a name of its own, and its `create` comes \
                 before its other events"
            )));
        }
        let inherited = self.tasks[parent].aborted.clone();
        let task = &mut self.tasks[key];
        task.aborted = task.aborted.take().or(inherited);
        task.master = Some((parent, master));
        self.tasks[parent].dependents.entry(master).or_default().push(key);
        Ok(())
    }

    /// Several masters may be left at once, as by an exception, so a run of these events is one wait.
    pub(super) fn await_master(&mut self, task: TaskKey, master: u64, now: &Mark) -> Judged {
        // An aborted task leaves its masters from wherever it was, and their dependents are aborted too.
        if self.tasks[task].aborted.is_some() {
            self.tasks[task].awaits_as_victim = true;
            return Ok(());
        }
        if let Some((_, Unsettled::Awaiting(masters))) = &mut self.tasks[task].unsettled {
            masters.push(master);
            return Ok(());
        }
        self.expect_running(task, now)?;
        self.settle(task, now)?;
        self.tasks[task].unsettled = Some((now.clone(), Unsettled::Awaiting(vec![master])));
        Ok(())
    }

    pub(super) fn leave_master(&mut self, task: TaskKey, master: u64, awaited: &Mark, now: &Mark) -> Judged {
        for dependent in self.dependents_of(task, master) {
            if !self.tasks[dependent].may_have_ended() {
                let (name, dependent) = (self.name(task), self.name(dependent));
                let note =
                    format!("{name} has left a master, but its dependent {dependent} has not completed");
                let violation = Violation::new(Rule::CallableAndTerminated, now, note);
                return Err(violation.because(awaited, "it waits for that master's dependents"));
            }
            self.has_ended(dependent, now, now)?;
        }
        self.tasks[task].dependents.remove(&master);
        Ok(())
    }

    /// Finds the innermost master that lets this task terminate, and holds its other dependents to that.
    pub(super) fn terminate_together(&mut self, task: TaskKey, now: &Mark) -> Judged {
        if self.tasks[task].terminating.is_some() {
            return Ok(());
        }
        let mut but = "none of its masters has completed".to_owned();
        let mut next = self.tasks[task].master;
        while let Some((owner, master)) = next {
            next = self.tasks[owner].master;
            if !self.tasks[owner].awaits(master) {
                continue;
            }
            let dependents = self.dependents_of(owner, master);
            let is_idle = |task: &Task| task.may_have_ended() || task.offers_to_terminate();
            // A dependent that has not run may never have been activated.
            if let Some(&busy) =
                dependents.iter().find(|&&it| self.tasks[it].has_run && !is_idle(&self.tasks[it]))
            {
                but = format!("{}, which depends on the same master, is still active", self.name(busy));
                break;
            }
            for key in dependents {
                let dependent = &mut self.tasks[key];
                match (dependent.offers_to_terminate(), dependent.aborted.is_some()) {
                    (true, false) => dependent.terminating = Some(now.clone()),
                    (true, true) => self.leave_open(key, now),
                    (false, true) => self.has_ended(key, now, now)?,
                    (false, false) => {}
                }
            }
            return Ok(());
        }
        let note = format!("{} takes its terminate alternative, but {but}", self.name(task));
        let violation = Violation::new(Rule::TerminateTogether, now, note);
        match &self.tasks[task].activity {
            Activity::Waiting(wait) => Err(violation.because(&wait.mark, "the wait")),
            _ => Err(violation),
        }
    }

    /// The tasks that depend on a master, directly or not.
    fn dependents_of(&self, owner: TaskKey, master: u64) -> BTreeSet<TaskKey> {
        self.with_dependents(self.tasks[owner].dependents.get(&master).cloned().unwrap_or_default())
    }

    /// Each comes once, though an abort may name both a task and its dependents.
    pub(super) fn with_dependents(&self, mut unseen: Vec<TaskKey>) -> BTreeSet<TaskKey> {
        let mut tasks = BTreeSet::new();
        while let Some(task) = unseen.pop() {
            if tasks.insert(task) {
                unseen.extend(self.tasks[task].dependents.values().flatten());
            }
        }
        tasks
    }
}
