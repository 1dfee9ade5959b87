//! Decides, one event at a time, whether some legal run explains the history so far.
//!
//! Nothing is searched. A call arrives, a wait ends and a task stops at instants that the history only
//! bounds. The rules order those instants, and each such order can only push an instant later. So the
//! judge gives each the earliest place that the rules allow, and finds a violation when one is pushed past
//! a record that was made after it. An abort can leave a choice between two bounds, which is kept until a
//! later event makes it. Where it leaves a harder one, the judge keeps only what holds either way, and the
//! verdict says that abort was not checked. It never invents a violation.

mod abort;
mod call;
mod cancel;
mod choice;
mod failure;
mod fate;
mod hang;
mod master;
mod names;
mod open_entry;
mod queue;
mod stop;
mod task;
mod wait;

use std::rc::Rc;

use rendez_spec::{Profile, Queuing, Rule};
use rustc_hash::{FxHashMap, FxHashSet};

use self::call::{Call, CallKey};
use self::hang::Hang;
use self::names::Entries;
use self::task::{Activity, Task, TaskKey};
use super::check::Evidence;
use super::event::{Action, Event};
use super::mark::Mark;
use super::recent::Recent;
use super::verdict::{Verdict, Violation};

/// Why an event is not taken.
pub enum Refusal {
    Illegal(Box<Violation>),
    /// The recorder is at fault, whatever the implementation did.
    Malformed(String),
}

impl From<Box<Violation>> for Refusal {
    fn from(violation: Box<Violation>) -> Self {
        Self::Illegal(violation)
    }
}

type Judged<T = ()> = Result<T, Box<Violation>>;

/// An entry's name. Equal names mostly share their text.
type EntryName = Rc<str>;

/// The members of a family may be without number, and must not all be remembered.
const MOST_SHARED_NAMES: usize = 4096;

#[derive(Default)]
pub struct Judge {
    profile: Profile,
    queuing: Queuing,
    tasks: Vec<Task>,
    task_keys: FxHashMap<Rc<str>, TaskKey>,
    entry_names: FxHashSet<EntryName>,
    entries: Entries,
    calls: FxHashMap<CallKey, Call>,
    /// The calls that have not returned, by their ids. A victim's never may.
    pending: FxHashMap<u64, CallKey>,
    recent: Recent,
    evidence: Evidence,
    events: u64,
    /// That of the event at hand.
    line: u64,
}

impl Judge {
    pub fn new(profile: Profile, queuing: Queuing) -> Self {
        Self { profile, queuing, ..Self::default() }
    }

    /// The verdict on a history that has ended, or whose last event was this `violation`.
    pub fn verdict(mut self, violation: Option<Violation>, is_finished: bool) -> Verdict {
        if let Some((task, shown_by)) = self.entangled() {
            self.leave_open(task, &shown_by.clone());
        }
        if violation.is_some() {
            return Verdict { violation, warnings: self.name_warnings(false), is_finished, ..self.tally() };
        }
        self.evidence.is_finished = is_finished;
        let hangs = self.hangs();
        let others = self.evidence.warnings().filter(|_| self.events > 0);
        Verdict {
            waiting: hangs.iter().map(Hang::remark).collect(),
            warnings: self.name_warnings(true).into_iter().chain(others).collect(),
            violation: hangs.into_iter().next().filter(|_| is_finished).map(Hang::into_violation),
            is_finished,
            ..self.tally()
        }
    }

    /// The history has named too many tasks by this line.
    pub fn no_verdict(self, line: u64) -> Verdict {
        Verdict { cut_off: Some(line), ..self.tally() }
    }

    fn tally(&self) -> Verdict {
        Verdict {
            profile: self.profile,
            queuing: self.queuing,
            events: self.events,
            tasks: self.task_count(),
            pending_calls: self.pending_calls().count(),
            checks: self.evidence.checks(self.profile, self.queuing),
            violation: None,
            cut_off: None,
            is_finished: false,
            waiting: Vec::new(),
            warnings: Vec::new(),
            unjudged: Vec::new(),
        }
    }

    pub fn task_count(&self) -> usize {
        self.tasks.len()
    }

    /// Takes the next event, which was recorded at `now`. After a refusal, the judge can take no more.
    pub fn hear(&mut self, event: &Event, now: Mark) -> Result<(), Refusal> {
        self.events += 1;
        self.line = now.line;
        let task = self.task_key(&event.task);
        match &event.action {
            // Other threads record these, so they are no part of the task's program order.
            Action::Create { parent, master } => self.create(task, parent, *master)?,
            Action::Reorder { id } => self.reorder(*id, &now),
            _ => self.hear_from(task, event, &now)?,
        }
        self.recent.push(now, drop);
        Ok(())
    }

    fn hear_from(&mut self, task: TaskKey, event: &Event, now: &Mark) -> Result<(), Refusal> {
        if let Some(completed) = &self.tasks[task].completed {
            let note = format!("{} goes on after it has completed", event.task);
            let violation = Violation::new(Rule::CallableAndTerminated, now, note);
            return Err(violation.because(completed, "it completes").into());
        }
        self.tasks[task].has_run = true;
        if let Some(stopped) = self.tasks[task].stop.if_it_runs.take() {
            self.stops_before(task, &stopped, now)?;
        }
        match &event.action {
            Action::Begin { id } => self.begin(task, *id, event.value, now)?,
            Action::GiveUp => self.give_up(task, now)?,
            Action::Blocked => self.blocked(task, now)?,
            Action::Queued { id } => self.queued(task, *id, now)?,
            Action::Return { id, result } => self.finish(task, *id, *result, event.value, now)?,
            Action::Await { master } => self.await_master(task, *master, now)?,
            Action::Abort { victims } => self.abort(task, victims, now)?,
            Action::Complete => self.complete(task, now)?,
            _ => self.start(task, event, now)?,
        }
        Ok(())
    }

    /// A running task is about to do something. So what it did last has taken effect.
    fn start(&mut self, task: TaskKey, event: &Event, now: &Mark) -> Result<(), Refusal> {
        self.expect_running(task, now)?;
        self.settle(task, now)?;
        match &event.action {
            Action::Call { id, target, kind, priority, timeout } => {
                let terms = call::Terms { kind: *kind, priority: *priority, timeout: *timeout };
                self.call(task, *id, target, terms, event.value, now)?;
            }
            Action::Wait { open, or, timeout } => self.wait(task, open, *or, *timeout, now),
            Action::End { id, result } => self.end(task, *id, *result, event.value, now)?,
            Action::Requeue { id, target, with_abort } => {
                self.requeue(task, *id, target, *with_abort, event.value, now)?;
            }
            _ => unreachable!("the other events start nothing"),
        }
        Ok(())
    }

    fn expect_running(&self, task: TaskKey, now: &Mark) -> Judged {
        let name = self.name(task);
        match &self.tasks[task].activity {
            Activity::Running => Ok(()),
            Activity::Calling(call) => {
                let note = format!("{name} goes on, but its call has not returned");
                Err(Violation::new(Rule::CallerWaitsForBody, now, note)
                    .because(&self.calls[call].made, "the call"))
            }
            Activity::Waiting(wait) => {
                let note = format!("{name} goes on, but its wait has neither taken a call nor given up");
                Err(Violation::new(Rule::AcceptTakesOrWaits, now, note).because(&wait.mark, "the wait"))
            }
        }
    }

    fn name(&self, task: TaskKey) -> &str {
        &self.tasks[task].name
    }

    fn task_key(&mut self, name: &str) -> TaskKey {
        if let Some(&key) = self.task_keys.get(name) {
            return key;
        }
        let name: Rc<str> = name.into();
        self.task_keys.insert(name.clone(), self.tasks.len());
        self.tasks.push(Task::new(name, self.line));
        self.tasks.len() - 1
    }

    fn entry_name(&mut self, name: &str) -> EntryName {
        self.entry_names.get(name).cloned().unwrap_or_else(|| {
            if self.entry_names.len() == MOST_SHARED_NAMES {
                self.entry_names.clear();
            }
            let name: EntryName = name.into();
            self.entry_names.insert(name.clone());
            name
        })
    }
}
