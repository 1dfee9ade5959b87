//! Reports on a history: a window of its last events, and the earlier ones that caused a violation.

use std::collections::BTreeSet;

use super::scene::Scene;
use super::{Arrow, ArrowKind, Report, Role, Step, Tone, Trace};
use crate::verify::event::{Action, CallKind, Event, Fate, Otherwise, excerpt};
use crate::verify::mark::Mark;
use crate::verify::recent::Recent;
use crate::verify::{Citation, Verdict, Violation};

const MOST_LANES: usize = 12;
const MOST_STEPS: usize = 40;

/// Follows a history as it is read, in bounded memory.
#[derive(Default)]
pub struct Window {
    recent: Recent,
    /// As things stood before the recent events.
    scene: Scene,
}

impl Window {
    pub fn push(&mut self, mark: &Mark) {
        self.recent.push(mark.clone(), |old| self.scene.play(&old));
    }

    pub fn report(self, title: String, verdict: &Verdict) -> Report {
        let tone = match verdict {
            Verdict { violation: Some(_), .. } => Tone::Wrong,
            Verdict { cut_off: Some(_), .. } => Tone::Doubtful,
            _ if !verdict.warnings.is_empty() => Tone::Doubtful,
            _ => Tone::Fine,
        };
        // The lists come after the drawing, and a warning must be seen before it.
        let warnings = verdict.warnings.iter().map(|warning| format!("Warning: {warning}"));
        Report {
            title,
            verdict: verdict.headline(),
            tone,
            details: verdict.violation.iter().map(Violation::ruling).chain(warnings).collect(),
            traces: Vec::from_iter((verdict.events > 0).then(|| Trace { tone, ..self.trace(verdict) })),
            lists: verdict.lists(),
        }
    }

    fn trace(mut self, verdict: &Verdict) -> Trace {
        let cited: Vec<&Citation> =
            verdict.violation.iter().flat_map(|it| it.causes.iter().chain([&it.event])).collect();
        let tasks = self.lanes(&cited, verdict.tasks);
        let has_lane = |mark: &&Mark| tasks.iter().any(|task| *task == mark.event().task);
        let latest = self.recent.marks().rev().filter(has_lane).take(MOST_STEPS);
        let shown: BTreeSet<u64> =
            (latest.chain(verdict.unjudged.iter().filter(has_lane)).map(|mark| mark.line))
                .chain(cited.iter().map(|it| it.line()))
                .collect();

        // Of a cause that is older than the window, only the event itself is known.
        let first_recent = self.recent.marks().next().map_or(0, |mark| mark.line);
        let forgotten = cited.iter().filter(|it| it.line() < first_recent);
        let mut steps: Vec<Step> = forgotten.map(|it| step(&it.mark, &Scene::default(), &tasks)).collect();
        for mark in self.recent.marks().chain(&verdict.unjudged) {
            let step = shown.contains(&mark.line).then(|| step(mark, &self.scene, &tasks));
            self.scene.play(mark);
            steps.extend(step.map(|step| Step {
                phases: tasks.iter().map(|task| self.scene.phase(task)).collect(),
                queues: self.scene.queues(&tasks),
                ..step
            }));
        }
        let refused = verdict.violation.as_ref().map_or(u64::MAX, |it| it.event.line());
        let first_unjudged = verdict.unjudged.first().map_or(u64::MAX, |mark| mark.line);
        let judged = shown.range(..first_unjudged).count() as u64;
        let mut previous = 0;
        for (step, &line) in steps.iter_mut().zip(&shown) {
            step.omitted = if judged == verdict.events { 0 } else { line - previous - 1 };
            previous = line;
            step.role = match cited.iter().find(|it| it.line() == line) {
                Some(fault) if line == refused => Role::Fault(format!("refused: {}", fault.note)),
                Some(cause) => Role::Cause(format!("cause: {}", cause.note)),
                None if line >= first_unjudged => Role::Unjudged,
                None => Role::Plain,
            };
            step.rule = verdict.violation.as_ref().filter(|_| line == refused).map(|it| it.rule);
        }
        let title = if verdict.violation.is_some() { "Around the violation" } else { "The history" };
        let note = match judged == verdict.events {
            true => String::new(),
            false => {
                let Verdict { events, tasks: all, .. } = verdict;
                let lanes = (tasks.len() < *all).then(|| format!(", from {} of {all} tasks", tasks.len()));
                format!("{judged} of the {events} events judged{}", lanes.unwrap_or_default())
            }
        };
        Trace { title: title.into(), note, unit: "Line", tasks, steps, ..Trace::default() }
    }

    /// The tasks of the cited events, and then the most recently active. In a crowd, those must have had to
    /// do with the former.
    fn lanes(&self, cited: &[&Citation], task_count: usize) -> Vec<String> {
        let named = |mark: &Mark| {
            let event = mark.event();
            let target = match &event.action {
                Action::Call { target, .. } | Action::Requeue { target, .. } => Some(target.task.to_string()),
                _ => None,
            };
            Vec::from_iter(target.into_iter().chain([event.task.into_owned()]))
        };
        let involved: BTreeSet<String> = cited.iter().flat_map(|it| named(&it.mark)).collect();
        let is_wanted = |names: &Vec<String>| {
            cited.is_empty() || task_count <= MOST_LANES || names.iter().any(|name| involved.contains(name))
        };
        let mut tasks = involved.clone();
        for task in self.recent.marks().rev().map(named).filter(is_wanted).flatten() {
            if tasks.len() < MOST_LANES {
                tasks.insert(task);
            }
        }
        let mut tasks = Vec::from_iter(tasks);
        // "Task 9" comes before "Task 10".
        tasks.sort_by_cached_key(|name| (name.trim_end_matches(char::is_numeric).to_owned(), name.len()));
        tasks
    }
}

/// An event as a step, in the scene that comes before it.
fn step(mark: &Mark, scene: &Scene, tasks: &[String]) -> Step {
    let event = mark.event();
    let lane = |name: &str| tasks.iter().position(|task| task == name);
    let arrow = |from: &str, to: &str, kind, label: &str| {
        Some(Arrow { from: lane(from)?, to: lane(to)?, kind, label: label.into() })
    };
    let arrows = match &event.action {
        Action::Call { target, .. } | Action::Requeue { target, .. } => {
            Vec::from_iter(arrow(&event.task, &target.task, ArrowKind::Call, &target.entry))
        }
        Action::Begin { id } => Vec::from_iter(
            scene.call(*id).and_then(|call| arrow(&call.caller, &event.task, ArrowKind::Taken, "")),
        ),
        Action::Return { id, result } if *result != Fate::Cancelled => {
            let kind = if *result == Fate::Served { ArrowKind::Reply } else { ArrowKind::Trouble };
            Vec::from_iter(scene.call(*id).and_then(|call| arrow(&call.to, &event.task, kind, fate(*result))))
        }
        Action::Abort { victims } => victims
            .iter()
            .filter_map(|victim| arrow(&event.task, victim, ArrowKind::Trouble, "abort"))
            .collect(),
        _ => Vec::new(),
    };
    let (tag, mut words) = describe(&event, scene);
    if let Some(value) = event.value.filter(|&value| value != "null") {
        words += &format!(", value {}", excerpt(value));
    }
    Step {
        number: Some(mark.line),
        record: mark.text.to_string(),
        task: lane(&event.task),
        tag: tag.into(),
        words,
        source: event.source().map(|place| (place.into_owned(), String::new())),
        arrows,
        ..Step::default()
    }
}

fn describe(event: &Event, scene: &Scene) -> (&'static str, String) {
    match &event.action {
        Action::Call { id, target, kind, .. } => {
            let kind = match kind {
                CallKind::Simple => "",
                CallKind::Conditional => "conditional ",
                CallKind::Timed => "timed ",
            };
            ("call", format!("makes {kind}call {id} to {}.{}", target.task, target.entry))
        }
        Action::Wait { open, or, .. } => {
            let entries = if open.is_empty() { "no entry".to_owned() } else { open.join(", ") };
            let or = match or {
                None => "",
                Some(Otherwise::Else) => ", or else",
                Some(Otherwise::Delay) => ", or a delay",
                Some(Otherwise::Terminate) => ", or terminate",
            };
            ("wait", format!("waits for {entries}{or}"))
        }
        Action::Begin { id } => {
            let whose = scene.call(*id).map(|call| format!(" ({} from {})", call.entry, call.caller));
            ("begin", format!("accepts call {id}{}", whose.unwrap_or_default()))
        }
        Action::GiveUp => ("give up", "takes its else part or delay".into()),
        Action::End { id, result: Some(Fate::Exception) } => {
            ("end", format!("ends call {id} with an exception"))
        }
        Action::End { id, .. } => ("end", format!("ends the body of call {id}")),
        Action::Return { id, result } => ("return", format!("returns from call {id}: {}", fate(*result))),
        Action::Complete => ("complete", "completes".into()),
        Action::Requeue { id, target, with_abort } => {
            let how = if *with_abort { " with abort" } else { "" };
            ("requeue", format!("requeues call {id} to {}.{}{how}", target.task, target.entry))
        }
        Action::Abort { victims } => ("abort", format!("aborts {}", victims.join(", "))),
        Action::Create { parent, master } => {
            ("create", format!("is created, in master {master} of {parent}"))
        }
        Action::Await { master } => ("await", format!("waits for the dependents of its master {master}")),
        Action::Queued { id } => ("queued", format!("has delivered call {id}")),
        Action::Blocked => ("blocked", "finds no call, and blocks".into()),
        Action::Reorder { id } => ("reorder", format!("has call {id} moved by a change of priority")),
    }
}

fn fate(fate: Fate) -> &'static str {
    match fate {
        Fate::Served => "served",
        Fate::Exception => "exception",
        Fate::Cancelled => "cancelled",
        Fate::TaskingError => "Tasking_Error",
    }
}
