//! Draws a schedule that the explorer found.

use std::collections::BTreeSet;
use std::path::Path;

use super::{Arrow, ArrowKind, Phase, Queue, Role, Step, Tone, Trace};
use crate::explore::{self, Finding, FindingKind, Move, Schedule, Source, Waiting};

/// How many steps of a long schedule are drawn at its start, and at its end.
const STEPS_SHOWN: (usize, usize) = (20, 180);
const MOST_LANES: usize = 40;
/// A master that waits for more tasks than this gets no arrows to them.
const MOST_WAITED_FOR: usize = 2;

impl Trace {
    /// The way to a finding, with the finding marked.
    pub fn of_finding(finding: &Finding) -> Self {
        let Finding { kind, message, schedule, .. } = finding;
        let drawing = Drawing::new(schedule);
        let mut trace = drawing.trace();
        match kind {
            FindingKind::Assertion | FindingKind::TaskDeath => {
                trace.steps.last_mut().into_iter().for_each(|last| last.role = Role::Fault(String::new()));
            }
            FindingKind::Exception => {
                let is_raise = |step: &&mut Step| step.task == drawing.lane(0) && step.tag == "raise";
                let raise = trace.steps.iter_mut().rfind(is_raise);
                raise.into_iter().for_each(|raise| raise.role = Role::Fault(String::new()));
            }
            _ => {
                let phases = trace.steps.last().map(|last| last.phases.clone()).unwrap_or_default();
                let waiting = schedule.waiting.iter().filter(|it| drawing.lane(it.task).is_some());
                let row = |it| Step { phases: phases.clone(), ..drawing.waiting(it, kind.is_wrong()) };
                trace.steps.extend(waiting.map(row));
            }
        }
        let tone = if kind.is_wrong() { Tone::Wrong } else { Tone::Doubtful };
        Self { title: format!("{}: {message}", kind.heading()), tone, ..trace }
    }

    /// A run in which nothing is marked.
    pub fn of_schedule(title: String, schedule: &Schedule) -> Self {
        Self { title, ..Drawing::new(schedule).trace() }
    }
}

struct Drawing<'a> {
    schedule: &'a Schedule,
    /// The tasks that get a lane, in order.
    lanes: Vec<usize>,
}

impl<'a> Drawing<'a> {
    /// If there are too many tasks, those that moved last get the lanes.
    fn new(schedule: &'a Schedule) -> Self {
        let movers = schedule.steps.iter().rev().filter_map(|step| step.task);
        let mut lanes = BTreeSet::new();
        for task in movers.chain(0..schedule.tasks.len()) {
            if lanes.len() < MOST_LANES {
                lanes.insert(task);
            }
        }
        Self { schedule, lanes: lanes.into_iter().collect() }
    }

    fn lane(&self, task: usize) -> Option<usize> {
        self.lanes.binary_search(&task).ok()
    }

    fn trace(&self) -> Trace {
        let Schedule { shortest, tasks, steps: moves, .. } = self.schedule;
        let mut phases = vec![Phase::Absent; self.lanes.len()];
        let (mut steps, mut omitted) = (Vec::new(), 0);
        for (index, taken) in moves.iter().enumerate() {
            for &(task, phase) in &taken.phases {
                self.lane(task).into_iter().for_each(|lane| phases[lane] = phase);
            }
            if index < STEPS_SHOWN.0 || moves.len() - index <= STEPS_SHOWN.1 {
                let (number, omitted) = (Some(index as u64 + 1), std::mem::take(&mut omitted));
                steps.push(Step { number, omitted, phases: phases.clone(), ..self.step(taken) });
            } else {
                omitted += 1;
            }
        }
        let mut note = format!("{} step{}", moves.len(), if moves.len() == 1 { "" } else { "s" });
        if *shortest {
            note += ", a shortest schedule";
        }
        if self.lanes.len() < tasks.len() {
            note += &format!("; lanes for {} of {} tasks", self.lanes.len(), tasks.len());
        }
        Trace {
            note,
            unit: "Step",
            tasks: self.lanes.iter().map(|&it| tasks[it].clone()).collect(),
            steps,
            ..Trace::default()
        }
    }

    fn step(&self, taken: &Move) -> Step {
        let names = &self.schedule.tasks;
        let arrow = |arrow: &explore::Arrow| {
            let entry = taken.entry.as_deref().unwrap_or_default();
            let (kind, label) = match arrow.kind {
                explore::ArrowKind::Begin if taken.keyword == "accept" => (ArrowKind::Taken, ""),
                explore::ArrowKind::Call | explore::ArrowKind::Begin => (ArrowKind::Call, entry),
                explore::ArrowKind::Reply => (ArrowKind::Reply, ""),
                explore::ArrowKind::Failure => (ArrowKind::Trouble, "exception"),
                explore::ArrowKind::Abort => (ArrowKind::Trouble, ""),
            };
            // A requeued call is drawn from the task that passes it on.
            let from = taken.task.filter(|_| kind == ArrowKind::Call).unwrap_or(arrow.from);
            Some(Arrow { from: self.lane(from)?, to: self.lane(arrow.to)?, kind, label: label.into() })
        };
        let queue = |queue: &explore::Queue| Queue {
            name: format!("{}.{}", names[queue.task], queue.entry),
            callers: queue.callers.iter().map(|&caller| (names[caller].clone(), true)).collect(),
        };
        let task = taken.task.and_then(|task| self.lane(task));
        Step {
            task,
            tag: taken.keyword.into(),
            words: match taken.task.filter(|_| task.is_none()) {
                Some(laneless) => format!("{} {}", names[laneless], taken.text),
                None => taken.text.clone(),
            },
            source: taken.source.as_ref().map(place_and_text),
            rule: taken.rule,
            arrows: taken.arrows.iter().filter_map(arrow).collect(),
            queues: taken.queues.iter().map(queue).collect(),
            ..Step::default()
        }
    }

    /// A task at the end of a schedule that leads to a deadlock, or else to an endless run.
    fn waiting(&self, waiting: &Waiting, is_deadlock: bool) -> Step {
        let arrow = |&on: &usize| {
            let (from, to) = (self.lane(waiting.task)?, self.lane(on)?);
            Some(Arrow { from, to, kind: ArrowKind::Trouble, label: "waits for".into() })
        };
        let has_arrows = is_deadlock && waiting.on.len() <= MOST_WAITED_FOR;
        Step {
            task: self.lane(waiting.task),
            tag: if is_deadlock { "stuck" } else { "then" }.into(),
            words: waiting.text.clone(),
            source: waiting.source.as_ref().map(place_and_text),
            role: if is_deadlock { Role::Fault(String::new()) } else { Role::Cause(String::new()) },
            arrows: waiting.on.iter().filter(|_| has_arrows).filter_map(arrow).collect(),
            ..Step::default()
        }
    }
}

fn place_and_text(source: &Source) -> (String, String) {
    let file = Path::new(&source.file).file_name().unwrap_or_default();
    (format!("{}:{}", file.display(), source.line), source.text.clone())
}
