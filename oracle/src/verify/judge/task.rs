//! A task's life: what it is doing, when it stops being callable, and whom it waits for.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rendez_spec::{Profile, Rule};
use rustc_hash::FxHashMap;

use super::call::{CallKey, Stage};
use super::queue::Queue;
use super::wait::Wait;
use super::{EntryName, Judge, Judged, Refusal};
use crate::verify::event::{Name, Otherwise};
use crate::verify::mark::{After, Mark};
use crate::verify::verdict::Violation;

/// A task's place in the judge's table.
pub type TaskKey = usize;

#[derive(Default)]
pub struct Task {
    pub name: Rc<str>,
    pub activity: Activity,
    pub has_run: bool,
    /// The last thing that it set out to do, until its next event shows that it took effect.
    pub unsettled: Option<(Mark, Unsettled)>,
    /// Its entries that have calls.
    pub queues: FxHashMap<EntryName, Queue>,
    /// The calls that it is serving and their `begin` events, innermost last.
    pub bodies: Vec<(CallKey, Mark)>,
    /// The calls that its abort has failed, by id, of which its last wait may have taken one already.
    pub failed_calls: BTreeMap<u64, CallKey>,
    pub last_outcome: Option<Mark>,
    /// It may be abnormal from here on.
    pub aborted: Option<Mark>,
    pub completed: Option<Mark>,
    /// It was still callable at this instant.
    alive: Option<After>,
    /// It was no longer callable before this.
    pub stopped: Option<Mark>,
    /// The `complete` of a task with which it has to terminate.
    pub terminating: Option<Mark>,
    /// The task that it depends on, and which of that task's masters.
    master: Option<(TaskKey, u64)>,
    /// Its direct dependents, by master.
    dependents: BTreeMap<u64, Vec<TaskKey>>,
}

#[derive(Default)]
pub enum Activity {
    #[default]
    Running,
    Calling(CallKey),
    Waiting(Box<Wait>),
}

pub enum Unsettled {
    /// A call or a requeue.
    Sending {
        call: CallKey,
        id: u64,
    },
    Ending(CallKey),
    Aborting(Vec<TaskKey>),
    Awaiting(Vec<u64>),
}

impl Task {
    pub fn new(name: Rc<str>) -> Self {
        Self { name, ..Self::default() }
    }

    /// Its wait, if that has this entry open.
    pub fn wait_for(&self, entry: &EntryName) -> Option<&Wait> {
        match &self.activity {
            Activity::Waiting(wait) if wait.open.contains(entry) => Some(wait),
            _ => None,
        }
    }

    /// The earliest that it can have stopped being callable, if it can have.
    pub fn stopping(&self) -> Option<After> {
        let mut after =
            After::new(self.completed.as_ref().or(self.aborted.as_ref())?.or_earlier(self.aborted.as_ref()));
        if let Some(alive) = &self.alive {
            after.raise(alive);
        }
        Some(after)
    }

    pub fn stop_before(&mut self, record: &Mark) {
        self.stopped = Some(record.or_earlier(self.stopped.as_ref()).clone());
    }

    /// Adds the events that show that it had `stopped`.
    pub fn with_stop(&self, violation: Box<Violation>, stopped: &Mark) -> Box<Violation> {
        violation
            .because_of(self.completed.as_ref(), &format!("{} completes", self.name))
            .because_of(self.aborted.as_ref(), &format!("{} is aborted", self.name))
            .because(stopped, format!("this shows that {} is no longer callable", self.name))
    }

    fn offers_to_terminate(&self) -> bool {
        matches!(&self.activity, Activity::Waiting(wait) if wait.or == Some(Otherwise::Terminate))
    }

    fn may_have_ended(&self) -> bool {
        self.completed.is_some() || self.aborted.is_some()
    }

    fn awaits(&self, master: u64) -> bool {
        self.completed.is_some()
            || matches!(&self.unsettled, Some((_, Unsettled::Awaiting(masters))) if masters.contains(&master))
    }
}

impl Judge {
    /// Something has happened that the task had to be callable for, no earlier than `at`.
    pub(super) fn outlives(&mut self, task: TaskKey, at: &After, now: &Mark) -> Judged {
        let task = &mut self.tasks[task];
        if let Some(stopped) = task.stopped.as_ref().filter(|stopped| !at.precedes(stopped)) {
            let note = format!("{} has acted after it was aborted", task.name);
            let violation = Violation::new(Rule::AbortCompletes, now, note);
            return Err(task.with_stop(violation, stopped).because(&at.mark, "what it did came after this"));
        }
        task.alive.get_or_insert_with(|| at.clone()).raise(at);
        Ok(())
    }

    /// The last thing that the task set out to do has taken effect before `now`.
    pub(super) fn settle(&mut self, task: TaskKey, now: &Mark) -> Judged {
        let Some((started, unsettled)) = self.tasks[task].unsettled.take() else { return Ok(()) };
        match unsettled {
            Unsettled::Sending { call, .. } => self.arrive(call, &started, now),
            Unsettled::Ending(call) => {
                if let Some(Stage::Ended { settled, .. }) =
                    self.calls.get_mut(&call).map(|call| &mut call.stage)
                {
                    *settled = true;
                }
            }
            // The statement goes on even if its own task is aborted meanwhile.
            Unsettled::Aborting(named) => {
                self.stop_victims(task, &named, now);
                return Ok(());
            }
            // An abnormal task may leave a master too.
            Unsettled::Awaiting(masters) => {
                return masters
                    .into_iter()
                    .try_for_each(|master| self.leave_master(task, master, &started, now));
            }
        }
        self.outlives(task, &After::new(&started), now)
    }

    /// An abort statement of this task has ended before `now`.
    fn stop_victims(&mut self, task: TaskKey, named: &[TaskKey], now: &Mark) {
        // One whose own task is aborted may leave the others alone (AARM 9.8(4.a)).
        let may_be_cut_short = self.profile == Profile::Standard && self.tasks[task].aborted.is_some();
        // A dependent that has not run yet may not have existed when the abort took effect.
        let dependents =
            self.with_dependents(named.to_vec()).into_iter().filter(|&it| self.tasks[it].has_run);
        for victim in dependents.chain(named.iter().copied()).collect::<Vec<_>>() {
            if victim == task || !may_be_cut_short {
                self.tasks[victim].stop_before(now);
            }
        }
    }

    pub(super) fn complete(&mut self, key: TaskKey, now: &Mark) -> Judged {
        let task = &self.tasks[key];
        // An aborted task may stop anywhere, even short of what it had set out to do.
        if task.aborted.is_none() {
            match (&task.activity, task.master) {
                (Activity::Running, _) => self.settle(key, now)?,
                (_, None) if task.offers_to_terminate() => self.terminate(key, now)?,
                (_, None) => self.mark_aborted(vec![key], now),
                _ if task.offers_to_terminate() => {
                    self.terminate_together(key, now)?;
                    self.terminate(key, now)?;
                }
                _ => self.expect_running(key, now)?,
            }
        }
        self.tasks[key].completed = Some(now.clone());
        Ok(())
    }

    pub(super) fn abort(&mut self, task: TaskKey, victims: &[Name], now: &Mark) {
        self.evidence.aborts = true;
        let named: Vec<TaskKey> = victims.iter().map(|name| self.task_key(name)).collect();
        self.mark_aborted(named.clone(), now);
        self.tasks[task].unsettled = Some((now.clone(), Unsettled::Aborting(named)));
    }

    fn mark_aborted(&mut self, named: Vec<TaskKey>, now: &Mark) {
        for victim in self.with_dependents(named) {
            self.tasks[victim].aborted.get_or_insert_with(|| now.clone());
        }
    }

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

    fn leave_master(&mut self, task: TaskKey, master: u64, awaited: &Mark, now: &Mark) -> Judged {
        for dependent in self.dependents_of(task, master) {
            if !self.tasks[dependent].may_have_ended() {
                let (name, dependent) = (self.name(task), self.name(dependent));
                let note =
                    format!("{name} has left a master, but its dependent {dependent} has not completed");
                let violation = Violation::new(Rule::CallableAndTerminated, now, note);
                return Err(violation.because(awaited, "it waits for that master's dependents"));
            }
            self.tasks[dependent].stop_before(now);
        }
        self.tasks[task].dependents.remove(&master);
        Ok(())
    }

    /// Finds the innermost master that lets this task terminate, and holds its other dependents to that.
    fn terminate_together(&mut self, task: TaskKey, now: &Mark) -> Judged {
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
            for dependent in dependents {
                let dependent = &mut self.tasks[dependent];
                if dependent.offers_to_terminate() && dependent.aborted.is_none() {
                    dependent.terminating = Some(now.clone());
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
    fn with_dependents(&self, mut unseen: Vec<TaskKey>) -> BTreeSet<TaskKey> {
        let mut tasks = BTreeSet::new();
        while let Some(task) = unseen.pop() {
            if tasks.insert(task) {
                unseen.extend(self.tasks[task].dependents.values().flatten());
            }
        }
        tasks
    }
}
