//! A task's life: what it is doing, and whether what it last set out to do has taken effect.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::abort::InVain;
use super::call::{CallKey, Stage};
use super::queue::Queue;
use super::stop::Stop;
use super::wait::Wait;
use super::{EntryName, Judge, Judged};
use crate::verify::event::Otherwise;
use crate::verify::mark::{After, Mark};

/// A task's place in the judge's table.
pub type TaskKey = usize;

#[derive(Default)]
pub struct Task {
    pub name: Rc<str>,
    pub activity: Activity,
    /// The line that first names it.
    pub first_line: u64,
    pub has_run: bool,
    pub is_called: bool,
    /// The last thing that it set out to do, until its next event shows that it took effect.
    pub unsettled: Option<(Mark, Unsettled)>,
    pub in_vain: Option<Box<InVain>>,
    /// Its entries that have calls.
    pub queues: FxHashMap<EntryName, Queue>,
    /// Innermost last.
    pub bodies: Vec<Body>,
    /// The calls that its abort has failed, by id, of which its last wait may have taken one already.
    pub failed_calls: BTreeMap<u64, CallKey>,
    pub last_outcome: Option<Mark>,
    /// It may be abnormal from here on.
    pub aborted: Option<Mark>,
    /// Whether more than one event says so.
    pub is_aborted_twice: bool,
    /// Whether it has written an `await` since, which is not judged.
    pub awaits_as_victim: bool,
    pub completed: Option<Mark>,
    pub stop: Stop,
    /// The `complete` of a task with which it has to terminate.
    pub terminating: Option<Mark>,
    /// The task that it depends on, and which of that task's masters.
    pub master: Option<(TaskKey, u64)>,
    /// Its direct dependents, by master.
    pub dependents: BTreeMap<u64, Vec<TaskKey>>,
}

#[derive(Default)]
pub enum Activity {
    #[default]
    Running,
    Calling(CallKey),
    Waiting(Box<Wait>),
}

/// An accept body that has begun and not ended.
pub struct Body {
    pub call: CallKey,
    pub id: u64,
    pub begun: Mark,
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
    pub fn new(name: Rc<str>, first_line: u64) -> Self {
        Self { name, first_line, ..Self::default() }
    }

    /// Its wait, if that has this entry open.
    pub fn wait_for(&self, entry: &EntryName) -> Option<&Wait> {
        match &self.activity {
            Activity::Waiting(wait) if wait.open.contains(entry) => Some(wait),
            _ => None,
        }
    }

    pub fn offers_to_terminate(&self) -> bool {
        matches!(&self.activity, Activity::Waiting(wait) if wait.or == Some(Otherwise::Terminate))
    }

    pub fn may_have_ended(&self) -> bool {
        self.completed.is_some() || self.aborted.is_some()
    }

    pub fn awaits(&self, master: u64) -> bool {
        self.completed.is_some()
            || matches!(&self.unsettled, Some((_, Unsettled::Awaiting(masters))) if masters.contains(&master))
    }
}

impl Judge {
    /// The last thing that the task set out to do has taken effect before `now`.
    pub(super) fn settle(&mut self, task: TaskKey, now: &Mark) -> Judged {
        if self.tasks[task].aborted.is_some() {
            self.victim_goes_on(task, now)?;
        }
        let Some((started, unsettled)) = self.tasks[task].unsettled.take() else { return Ok(()) };
        // Leaving a master is the one thing that even an abnormal task may do.
        if !matches!(unsettled, Unsettled::Awaiting(_)) {
            self.outlives(task, &After::new(&started), now)?;
        }
        match unsettled {
            Unsettled::Sending { call, .. } => self.arrive(call, &started, now),
            Unsettled::Ending(call) => {
                if let Some(Stage::Ended { settled, .. }) =
                    self.calls.get_mut(&call).map(|call| &mut call.stage)
                {
                    *settled = true;
                }
                Ok(())
            }
            Unsettled::Aborting(named) => self.stop_victims(task, &named, &started, now),
            Unsettled::Awaiting(masters) => {
                masters.into_iter().try_for_each(|master| self.leave_master(task, master, &started, now))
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
                (_, None) => {
                    self.evidence.unrecorded_abort.get_or_insert_with(|| (now.line, task.name.to_string()));
                    self.mark_aborted(vec![key], now)?;
                }
                _ if task.offers_to_terminate() => {
                    self.terminate_together(key, now)?;
                    self.terminate(key, now)?;
                }
                _ => self.expect_running(key, now)?,
            }
        } else {
            self.victim_completes(key, now)?;
        }
        if let Activity::Calling(call) = &self.tasks[key].activity
            && let call = &self.calls[call]
            && (matches!(call.stage, Stage::Begun(_))
                || (matches!(call.stage, Stage::Sent) && call.leg.shielded))
            && !self.tasks[call.leg.to].may_have_ended()
        {
            self.evidence.early_complete.get_or_insert_with(|| (now.line, self.tasks[key].name.to_string()));
        }
        self.tasks[key].completed = Some(now.clone());
        Ok(())
    }
}
