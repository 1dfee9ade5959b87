//! Writes a schedule down: names its tasks, and collects its steps and its output.

use rendez_spec::{Effects, Request, Status, Step, TaskId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::abridge::Abridged;
use super::picture::{Phase, keyword};
use super::words::Scene;
use super::{Move, Schedule, Waiting};
use crate::explore::system::{Note, System, World};
use crate::explore::{End, Outcome};

const CUT_SHORT: &str = "\n(the rest is left out for lack of memory)\n";

/// Writes a schedule down, step by step.
#[derive(Default)]
pub struct Narrator {
    pub schedule: Schedule,
    /// How many bytes its steps may take, and its output as many again.
    room: usize,
    steps: Abridged,
    /// Where each task's name is in the schedule. A number that is used again gets a new place.
    pub places: FxHashMap<TaskId, usize>,
    namesakes: FxHashMap<String, usize>,
    /// The names that several tasks have. Each of those gets a number.
    shared_names: FxHashSet<String>,
    printed: String,
    printed_bytes: usize,
    /// Of each task in the schedule that exists, as the last step left it.
    phases: FxHashMap<usize, Phase>,
}

impl Narrator {
    pub fn new(room: usize) -> Self {
        Self { room, steps: Abridged::new(room), ..Self::default() }
    }

    /// One to tell the same steps again, knowing from the start which names need numbers.
    pub fn with_hindsight(self) -> Self {
        let shared = self.namesakes.into_iter().filter(|&(_, count)| count > 1);
        Self { shared_names: shared.map(|(name, _)| name).collect(), ..Self::new(self.room) }
    }

    pub fn tell(
        &mut self,
        system: &System<'_>,
        before: &World,
        step: Step,
        effects: &Effects,
        after: &World,
    ) {
        if self.places.is_empty() {
            self.introduce(system, before, TaskId::MAIN);
        }
        let request = step.task().and_then(|task| match before.model.task(task)?.status() {
            Status::Ready(request) if matches!(step, Step::Perform { .. }) => Some(request),
            _ => None,
        });
        if let Some(&Request::Create { task, .. }) = request {
            self.introduce(system, after, task);
        }
        if let Note::Print(text) = system.note(before, step) {
            self.print(&text);
        }
        let scene = Scene { narrator: self, system, world: before };
        let text = match (step.task(), request) {
            (Some(task), Some(request)) => scene.request(task, request, effects, after),
            _ => scene.event(step, effects),
        };
        let Some(text) = text else { return };
        let told = Move {
            task: step.task().map(|task| self.places[&task]),
            text: text + &scene.failed_callers(step, effects),
            source: step.task().and_then(|task| scene.source(task)),
            rule: (request != Some(&Request::Work)).then_some(effects.rule),
            keyword: keyword(step, request, step.task().and_then(|task| system.pause(before, task)), effects),
            entry: request.and_then(|request| match *request {
                Request::Call { entry, .. } | Request::Requeue { entry, .. } => {
                    Some(system.program.entry_name(entry))
                }
                _ => None,
            }),
            phases: Vec::new(),
            arrows: scene.arrows(step, request, effects),
            queues: Scene { world: after, ..scene }.queues(),
        };
        let phases = self.changed_phases(after);
        self.steps.push(Move { phases, ..told });
    }

    fn print(&mut self, text: &str) {
        if self.printed_bytes <= self.room {
            self.printed += text;
            self.printed_bytes += Outcome::bytes_for(text);
        } else if !self.printed.ends_with(CUT_SHORT) {
            self.printed += CUT_SHORT;
        }
    }

    fn changed_phases(&mut self, world: &World) -> Vec<(usize, Phase)> {
        let now = world.model.tasks().map(|(id, task)| (self.places[&id], Phase::of(task))).collect();
        let before = std::mem::replace(&mut self.phases, now);
        let gone =
            before.keys().filter(|task| !self.phases.contains_key(task)).map(|&it| (it, Phase::Absent));
        let changed = self.phases.iter().filter(|&(task, phase)| before.get(task) != Some(phase));
        changed.map(|(&task, &phase)| (task, phase)).chain(gone).collect()
    }

    pub fn finish(mut self, system: &System<'_>, world: &World) -> Schedule {
        if self.places.is_empty() {
            self.introduce(system, world, TaskId::MAIN);
        }
        let scene = Scene { narrator: &self, system, world };
        let mut waiting: Vec<Waiting> =
            world.model.tasks().filter_map(|(task, _)| scene.waiting(task)).collect();
        waiting.sort_by_key(|waiting| waiting.task);
        Schedule {
            steps: self.steps.finish(),
            waiting,
            output: Outcome::new(End::Finished, &self.printed).output,
            ..self.schedule
        }
    }

    fn introduce(&mut self, system: &System<'_>, world: &World, task: TaskId) {
        let thread = world.thread(task).expect("a new task has a thread");
        let name = system.threads[thread].machine.name(system.program);
        let count = *self.namesakes.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
        self.places.insert(task, self.schedule.tasks.len());
        self.schedule.tasks.push(if self.shared_names.contains(&name) {
            format!("{name} #{count}")
        } else {
            name
        });
    }
}
