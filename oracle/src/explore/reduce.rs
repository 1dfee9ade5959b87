//! Partial-order reduction: in each state, only some tasks need move.
//!
//! A set of tasks is *closed* if nothing that the others can do, while those in the set stand still, can enable,
//! disable or fail to commute with a step of the set. Taking only such a set's steps loses no reachable end and
//! no output on the way there: these are Valmari's stubborn sets, with tasks for transitions. [`Closure::visit`]
//! says, for each thing that a task may be doing, who must then be in the set too. What the others can still
//! do comes from their [`Outlook`]s.

use std::cmp::Reverse;
use std::rc::Rc;

use fastrand::Rng;
use rendez_spec::{Alternative, CallKind, Entry, Queuing, Request, Status, Step, Task, TaskId, Time};

use super::Options;
use super::outlook::{self, Act, Outlook, Outlooks, Stages};
use super::system::{System, World};
use crate::machine::{Pause, Program};

pub struct Reducer {
    outlooks: Outlooks,
    shuffler: Option<Rng>,
}

impl Reducer {
    pub fn new(program: &Program, options: &Options<'_>) -> Self {
        Self {
            outlooks: Outlooks::new(program, options.limits.bytes()),
            shuffler: options.shuffle.map(Rng::with_seed),
        }
    }

    pub fn bytes(&self) -> usize {
        self.outlooks.bytes()
    }

    /// Keeps the steps of a closed set: one that has the `wanted` tasks, or else the smallest that has a step.
    pub fn reduce(
        &mut self,
        system: &mut System<'_>,
        world: &World,
        steps: &mut Vec<Step>,
        wanted: impl Fn(TaskId) -> bool,
    ) {
        // A late timer moves the clock, so in a program that reads it, the order of all waits may show.
        let clock_shows = system.config.time == Time::Any && self.outlooks.any(|act| *act == Act::Clock);
        let mut movers: Vec<TaskId> = steps.iter().filter_map(|step| step.task()).collect();
        movers.dedup();
        if movers.len() <= 1 || clock_shows {
            return;
        }
        // Any order is sound. Calls go last since their sets cost the most to close, and of the rest the
        // youngest first measured best.
        let calls = |task: &Task| matches!(task.status(), Status::Ready(Request::Call { .. }));
        movers.sort_unstable_by_key(|&id| (world.model.task(id).is_some_and(calls), Reverse(id)));
        if let Some(shuffler) = &mut self.shuffler {
            shuffler.shuffle(&mut movers);
        }
        let size = world.model.parts().1.len();
        let mut weights = vec![0; size];
        steps.iter().filter_map(|step| step.task()).for_each(|task| weights[usize::from(task.0)] += 1);
        let mut closure = Closure {
            system,
            outlooks: &mut self.outlooks,
            world,
            known: vec![None; size],
            doubts: None,
            weights,
            inside: vec![false; size],
            members: Vec::new(),
            weight: 0,
        };
        let seeds: Vec<TaskId> = movers.iter().copied().filter(|&task| wanted(task)).collect();
        let best = match seeds.is_empty() {
            true => closure.smallest(&movers, steps.len()),
            false => closure.of(&seeds, steps.len()).then_some(closure.inside),
        };
        if let Some(inside) = best {
            steps.retain(|step| step.task().is_some_and(|task| inside[usize::from(task.0)]));
        }
    }
}

/// Grows a set of tasks until it is closed. The vectors are indexed by task number.
struct Closure<'a, 'p> {
    system: &'a mut System<'p>,
    outlooks: &'a mut Outlooks,
    world: &'a World,
    known: Vec<Option<Rc<Outlook>>>,
    /// The stages of each outlook that are in doubt, once one that counts on memory has been needed.
    doubts: Option<Vec<Stages>>,
    /// How many steps each task has.
    weights: Vec<usize>,
    inside: Vec<bool>,
    members: Vec<TaskId>,
    weight: usize,
}

/// Which calls matter to a step.
#[derive(Clone, Copy, PartialEq)]
enum Calls {
    All,
    /// Those that may give up or overtake. A simple call ends the same way whenever it arrives.
    Impatient,
}

impl<'a> Closure<'a, '_> {
    /// The closed set with the fewest steps, if any has fewer than `bound`.
    fn smallest(&mut self, movers: &[TaskId], bound: usize) -> Option<Vec<bool>> {
        // Most states have a step that concerns nobody else, and that is quick to see.
        if movers.iter().any(|&seed| self.of(&[seed], 2)) {
            return Some(self.inside.clone());
        }
        let (mut best, mut bound) = (None, bound);
        for &seed in movers {
            if bound > 2 && self.of(&[seed], bound) {
                (best, bound) = (Some(self.inside.clone()), self.weight);
            }
        }
        best
    }

    /// Closes the set of `seeds`, and says whether it stayed below `bound` steps.
    fn of(&mut self, seeds: &[TaskId], bound: usize) -> bool {
        self.members.drain(..).for_each(|task| self.inside[usize::from(task.0)] = false);
        self.weight = 0;
        seeds.iter().for_each(|&seed| self.add(seed));
        self.add_all_that(|act| *act == Act::Meddle);
        let mut next = 0;
        while let Some(&task) = self.members.get(next).filter(|_| self.weight < bound) {
            self.visit(task);
            next += 1;
        }
        self.weight < bound
    }

    fn visit(&mut self, id: TaskId) {
        let task = self.task(id);
        match task.status() {
            Status::Ready(request) => {
                if task.is_abnormal() {
                    self.completion(id);
                }
                self.request(id, request);
            }
            Status::Queued(callee, entry) => {
                self.add(callee);
                if self.by_priority() {
                    self.callers(callee, Some(entry), Calls::All);
                }
            }
            Status::InRendezvous(other, _) | Status::Dormant(other) => self.add(other),
            Status::Accepting(alternatives) => {
                self.open_entries(id, alternatives, Calls::All);
                if let Some(master) = task.master().filter(|_| alternatives.contains(&Alternative::Terminate))
                {
                    self.add(master.task);
                }
            }
            Status::Activating(pending) => self.add_one_of(pending),
            Status::Leaving(depth) => self.master(id, depth),
            Status::Completed => {
                self.master(id, 0);
                self.add_all_that(|act| *act == Act::Observe);
            }
            Status::Delayed | Status::Terminated => {}
            _ => self.add_everyone(),
        }
    }

    fn request(&mut self, id: TaskId, request: &Request) {
        match *request {
            Request::Work => match self.system.pause(self.world, id) {
                Some(Pause::Print(_) | Pause::Column) => self.add_all_that(|act| *act == Act::Output),
                Some(Pause::Shared(access)) => {
                    let access = access.clone();
                    access.keeper().into_iter().for_each(|keeper| self.add(keeper));
                    self.add_all_that(|act| act.conflicts_with(&access));
                }
                _ => {}
            },
            Request::Call { callee, entry, kind } => self.call(callee, entry, kind == CallKind::Simple),
            Request::Requeue { callee, entry, .. } => self.call(callee, entry, false),
            Request::Accept(entry) => self.open_entries(id, &[Alternative::Accept(entry)], Calls::Impatient),
            Request::Select(ref alternatives) => self.open_entries(id, alternatives, Calls::All),
            Request::Count(entry) => self.callers(id, Some(entry), Calls::All),
            Request::Callable(other) | Request::Terminated(other) | Request::GetPriority(other) => {
                self.add(other)
            }
            Request::Complete { .. } => self.completion(id),
            Request::LeaveMaster(_) => self.abandonment(id),
            // Whom these resume, nobody else could have; and an expiry that they cut short makes no difference.
            Request::EndAccept { .. }
            | Request::Create { .. }
            | Request::Activate(_)
            | Request::Activated
            | Request::Delay(_)
            | Request::Clock
            | Request::AbortPoint => {}
            _ => self.add_everyone(),
        }
    }

    fn call(&mut self, callee: TaskId, entry: Entry, simple: bool) {
        let Some(task) = self.world.model.task(callee).filter(|task| task.is_callable()) else { return };
        // It is all one whether a simple call or a plain accept comes first, so such a callee can stay outside.
        let waits =
            matches!(task.status(), Status::Accepting(open) if open.contains(&Alternative::Accept(entry)));
        if waits || !simple || self.by_priority() || self.outlook(callee).discerns() {
            self.add(callee);
        }
        self.add_all_that(|act| act.is_call(callee, Some(entry), false));
    }

    /// A task takes, or waits for, a call on one of these alternatives.
    fn open_entries(&mut self, id: TaskId, alternatives: &[Alternative], calls: Calls) {
        for alternative in alternatives {
            let Alternative::Accept(entry) = *alternative else { continue };
            // Behind a first caller who will stay, it does not matter who comes and goes.
            let first = self.task(id).queued().find(|&(other, _)| other == entry);
            if first.is_none_or(|(_, caller)| self.is_impatient(caller)) {
                self.callers(id, Some(entry), calls);
            }
        }
    }

    /// Adds those who may yet call this entry of `callee`, or any of its entries, or may take a call back.
    fn callers(&mut self, callee: TaskId, entry: Option<Entry>, calls: Calls) {
        for (other, caller) in self.task(callee).queued() {
            if entry.is_none_or(|entry| entry == other) && self.is_impatient(caller) {
                self.add(caller);
            }
        }
        let impatient = calls == Calls::Impatient && !self.by_priority();
        self.add_all_that(|act| act.is_call(callee, entry, impatient));
    }

    /// A task stops being callable.
    fn completion(&mut self, id: TaskId) {
        self.callers(id, None, Calls::Impatient);
        self.add_all_that(|act| *act == Act::Observe);
        self.abandonment(id);
    }

    /// The tasks that `creator` has not activated may terminate.
    fn abandonment(&mut self, creator: TaskId) {
        if self.world.model.tasks().any(|(_, task)| task.status() == Status::Dormant(creator)) {
            self.add_everyone();
        }
    }

    /// A task waits for the dependents of its masters, or lets them take their terminate alternatives.
    fn master(&mut self, id: TaskId, depth: u32) {
        let (mut busy, mut idle) = (Vec::new(), Vec::new());
        for (dependent, task) in self.world.model.dependents(id, depth) {
            match task.status() {
                Status::Terminated | Status::Dormant(_) => {}
                Status::Accepting(open) if open.contains(&Alternative::Terminate) => idle.push(dependent),
                _ => busy.push(dependent),
            }
        }
        self.add_one_of(&busy);
        for dependent in idle.into_iter().filter(|_| busy.is_empty()) {
            self.add(dependent);
            self.completion(dependent);
        }
    }

    fn add(&mut self, task: TaskId) {
        let index = usize::from(task.0);
        if self.world.model.task(task).is_some() && !std::mem::replace(&mut self.inside[index], true) {
            self.members.push(task);
            self.weight += self.weights[index];
        }
    }

    /// Each of these tasks must move before a member can, so holding one still is enough.
    fn add_one_of(&mut self, tasks: &[TaskId]) {
        if !tasks.iter().any(|task| self.inside[usize::from(task.0)]) {
            tasks.first().into_iter().for_each(|&task| self.add(task));
        }
    }

    fn add_everyone(&mut self) {
        self.world.model.tasks().for_each(|(task, _)| self.add(task));
    }

    /// Adds the tasks that can get to such an act while those in the set stand still.
    fn add_all_that(&mut self, matters: impl Fn(&Act) -> bool) {
        if !self.outlooks.any(&matters) {
            return;
        }
        let model = &self.world.model;
        for (id, task) in model.tasks() {
            let held = match task.status() {
                Status::Completed | Status::Terminated => true,
                Status::Queued(callee, _) => self.inside[usize::from(callee.0)] && !self.is_impatient(id),
                Status::InRendezvous(callee, _) => self.inside[usize::from(callee.0)],
                _ => false,
            };
            if held || self.inside[usize::from(id.0)] {
                continue;
            }
            let doubts = self.doubts(id);
            let started = !matches!(task.status(), Status::Ready(_) | Status::Aborting(_));
            let blocks = |callee: TaskId| {
                model.task(callee).is_some_and(Task::is_callable) && self.inside[usize::from(callee.0)]
            };
            if self.known[usize::from(id.0)]
                .as_ref()
                .is_some_and(|it| it.reaches(started, doubts, &matters, blocks))
            {
                self.add(id);
            }
        }
    }

    fn outlook(&mut self, task: TaskId) -> &Outlook {
        self.known[usize::from(task.0)].get_or_insert_with(|| self.outlooks.of(self.system, self.world, task))
    }

    fn doubts(&mut self, task: TaskId) -> Stages {
        if self.outlook(task).counts_on_memory() && self.doubts.is_none() {
            for (id, task) in self.world.model.tasks() {
                if !matches!(task.status(), Status::Completed | Status::Terminated) {
                    self.outlook(id);
                }
            }
            self.doubts = Some(outlook::doubts(&Vec::from_iter(self.known.iter().map(Option::as_deref))));
        }
        self.doubts.as_ref().map_or(0, |doubts| doubts[usize::from(task.0)])
    }

    fn task(&self, id: TaskId) -> &'a Task {
        self.world.model.task(id).expect("only tasks that exist are added")
    }

    fn is_impatient(&self, caller: TaskId) -> bool {
        self.task(caller).has_expiry() || self.task(caller).is_abnormal() || self.by_priority()
    }

    fn by_priority(&self) -> bool {
        self.system.config.queuing == Queuing::Priority
    }
}
