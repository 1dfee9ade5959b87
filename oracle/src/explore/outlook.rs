//! What a task may still do that concerns others: an over-estimate, for the reduction.
//!
//! The plain estimate is read off the instructions that the task can reach. It knows which entries are called but
//! not whose, which says little about an array of like tasks. So for those the task is also run ahead, for as long
//! as its course depends on nothing but the fates of its own calls.

use std::collections::BTreeSet;
use std::rc::Rc;

use rendez_spec::{CallKind, Entry, Reply, Request, TaskId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::system::{System, World};
use crate::machine::code::{ArmKind, Instruction, Op, RoutineId, Tasking, Timeout};
use crate::machine::{Machine, Pause, Program};

/// How many pauses of one task are run ahead.
const STAGES_AHEAD: usize = 32;
/// How many times a search runs a task ahead. A program that needs more has too much data for it to pay.
const RUNS_AHEAD: usize = 20_000;

/// Something that a task does, or has a task of its own making do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Act {
    Print,
    Read(u32),
    Write(u32),
    /// A call or requeue on the entry, or any member of the family, with this name.
    Call {
        callee: Option<TaskId>,
        name: u32,
        /// Whether it might be taken back.
        impatient: bool,
    },
    /// Asks whether a task is callable or has terminated.
    Observe,
    /// Selects or counts, and so can tell when a call came.
    Discern,
    /// Aborts or sets a priority, which may upset any task.
    Meddle,
    /// Reads the clock, or waits for a date.
    Clock,
}

impl Act {
    /// Whether this may be a call to `task`: on this entry if one is given, and impatient if that is asked for.
    pub fn is_call(self, task: TaskId, entry: Option<Entry>, only_impatient: bool) -> bool {
        let Self::Call { callee, name, impatient } = self else { return false };
        callee.is_none_or(|callee| callee == task)
            && entry.is_none_or(|entry| entry.name == name)
            && (impatient || !only_impatient)
    }
}

/// A task's future, as a small graph that starts at its present pause.
pub struct Outlook {
    stages: Vec<Stage>,
}

struct Stage {
    acts: Rc<[Act]>,
    /// A simple call gets no further while this task stands still.
    awaits: Option<TaskId>,
    /// The stages that may follow, as a set of positions.
    next: u128,
}

impl Outlook {
    pub fn discerns(&self) -> bool {
        self.stages.iter().any(|stage| stage.acts.contains(&Act::Discern))
    }

    /// Whether the task can get to an act that `matters` without an answer from a task that `blocks`. If it has
    /// `started` on its present pause, that is behind it.
    pub fn reaches(
        &self,
        started: bool,
        matters: impl Fn(Act) -> bool,
        blocks: impl Fn(TaskId) -> bool,
    ) -> bool {
        let mut open = if started && self.stages[0].next != 0 { self.stages[0].next } else { 1 };
        let mut seen = open;
        while open != 0 {
            let stage = &self.stages[open.trailing_zeros() as usize];
            open &= open - 1;
            if stage.acts.iter().any(|&act| matters(act)) {
                return true;
            }
            if !stage.awaits.is_some_and(&blocks) {
                open |= stage.next & !seen;
                seen |= stage.next;
            }
        }
        false
    }
}

type Position = (RoutineId, u32);

/// Makes outlooks, and remembers them.
pub struct Outlooks {
    whole_program: Rc<[Act]>,
    has_like_tasks: bool,
    from_positions: FxHashMap<Vec<Position>, Rc<[Act]>>,
    /// By thread.
    plain: FxHashMap<u32, Rc<Outlook>>,
    /// By thread and store.
    run_ahead: FxHashMap<(u32, u32), Rc<Outlook>>,
}

impl Outlooks {
    pub fn new(program: &Program) -> Self {
        let has_like_tasks = true;
        Self {
            whole_program: acts_from(program, vec![(RoutineId::ENVIRONMENT, 0)]),
            has_like_tasks,
            from_positions: FxHashMap::default(),
            plain: FxHashMap::default(),
            run_ahead: FxHashMap::default(),
        }
    }

    pub fn bytes(&self) -> usize {
        (self.plain.capacity() + self.run_ahead.capacity() * STAGES_AHEAD) * 2 * size_of::<Stage>()
    }

    /// Whether any part of the program has an act that `matters`.
    pub fn any(&self, matters: impl Fn(Act) -> bool) -> bool {
        self.whole_program.iter().any(|&act| matters(act))
    }

    pub fn of(&mut self, system: &mut System<'_>, world: &World, task: TaskId) -> Rc<Outlook> {
        let thread = world.thread(task).expect("a task that has not terminated has a thread");
        if let Some(outlook) = self.run_ahead.get(&(thread, world.store)) {
            return outlook.clone();
        }
        if self.has_like_tasks && self.run_ahead.len() < RUNS_AHEAD && foreseeable(system, thread).is_some() {
            let outlook = Rc::new(self.look_ahead(system, (thread, world.store)));
            self.run_ahead.insert((thread, world.store), outlook.clone());
            return outlook;
        }
        if !self.plain.contains_key(&thread) {
            let stages = vec![self.all_that_follows(system, thread)];
            self.plain.insert(thread, Rc::new(Outlook { stages }));
        }
        self.plain[&thread].clone()
    }

    fn look_ahead(&mut self, system: &mut System<'_>, start: (u32, u32)) -> Outlook {
        // A stage is a thread and a store; with no store, it stands for that thread's exception handlers.
        let mut keys = vec![(start.0, Some(start.1))];
        let mut stages = Vec::new();
        while let Some(&(thread, store)) = keys.get(stages.len()) {
            let Some(store) = store else {
                let acts =
                    self.acts(system.program, handlers(system.program, &system.threads[thread].machine));
                stages.push(Stage { acts, awaits: None, next: 0 });
                continue;
            };
            let ahead = foreseeable(system, thread).filter(|_| keys.len() < STAGES_AHEAD).and_then(
                |(stage, replies)| {
                    let run = |&reply: &Reply| system.run(thread, store, reply, Some(thread)).ok();
                    Some((stage, replies.iter().map(run).collect::<Option<Vec<(u32, u32)>>>()?))
                },
            );
            let Some((mut stage, following)) = ahead else {
                stages.push(self.all_that_follows(system, thread));
                continue;
            };
            for key in
                following.into_iter().map(|(thread, store)| (thread, Some(store))).chain([(thread, None)])
            {
                let position = keys.iter().position(|&other| other == key).unwrap_or_else(|| {
                    keys.push(key);
                    keys.len() - 1
                });
                stage.next |= 1 << position;
            }
            stages.push(stage);
        }
        Outlook { stages }
    }

    fn all_that_follows(&mut self, system: &System<'_>, thread: u32) -> Stage {
        let positions = remaining(system.program, &system.threads[thread].machine);
        Stage { acts: self.acts(system.program, positions), awaits: None, next: 0 }
    }

    fn acts(&mut self, program: &Program, positions: Vec<Position>) -> Rc<[Act]> {
        self.from_positions.entry(positions).or_insert_with_key(|it| acts_from(program, it.clone())).clone()
    }
}

/// If all the replies to a thread's pause are known, but for exceptions: the pause as a stage, and those replies.
fn foreseeable(system: &System<'_>, thread: u32) -> Option<(Stage, &'static [Reply])> {
    let stage = |acts: &[Act], awaits: Option<TaskId>| Stage { acts: acts.into(), awaits, next: 0 };
    Some(match system.threads[thread].pause.as_ref()? {
        Pause::Print(_) => (stage(&[Act::Print], None), &[Reply::Done]),
        Pause::Request(Request::Delay(_) | Request::Activated, _) => (stage(&[], None), &[Reply::Done]),
        &Pause::Request(Request::Call { callee, entry, kind }, ref parcel) if parcel.is_empty() => {
            let impatient = kind != CallKind::Simple;
            let call = [Act::Call { callee: Some(callee), name: entry.name, impatient }];
            match impatient {
                true => (stage(&call, None), &[Reply::Served, Reply::Cancelled]),
                false => (stage(&call, Some(callee)), &[Reply::Served]),
            }
        }
        _ => return None,
    })
}

fn instruction(program: &Program, (routine, pc): Position) -> Option<&Instruction> {
    program.routine(routine).code.get(pc as usize)
}

/// Where a machine goes on: at its pause, and after each call in progress.
fn remaining(program: &Program, machine: &Machine) -> Vec<Position> {
    let mut positions = machine.positions().rev();
    let pause = positions.next();
    let after = |(routine, pc): Position| {
        let next = instruction(program, (routine, pc)).into_iter().flat_map(move |call| call.successors(pc));
        next.map(move |pc| (routine, pc))
    };
    positions.flat_map(after).chain(pause).collect()
}

/// Where a machine goes on if its pause ends in an exception.
fn handlers(program: &Program, machine: &Machine) -> Vec<Position> {
    let pause = machine.positions().next_back().expect("a machine has a frame");
    let handler = instruction(program, pause).and_then(|it| it.handler).map(|pc| (pause.0, pc));
    let mut positions = remaining(program, machine);
    positions.pop();
    positions.extend(handler);
    positions
}

/// The acts of every instruction that can be reached from `work`, in called routines and new tasks too.
fn acts_from(program: &Program, mut work: Vec<Position>) -> Rc<[Act]> {
    let (mut acts, mut seen) = (BTreeSet::new(), FxHashSet::default());
    while let Some(position) = work.pop() {
        let Some(instruction) = instruction(program, position).filter(|_| seen.insert(position)) else {
            continue;
        };
        work.extend(instruction.successors(position.1).into_iter().map(|pc| (position.0, pc)));
        work.extend(program.targets(&instruction.op).into_iter().map(|routine| (routine, 0)));
        acts.extend(act_of(instruction));
        acts.extend(uses_clock(&instruction.op).then_some(Act::Clock));
    }
    acts.into_iter().collect()
}

fn act_of(instruction: &Instruction) -> Option<Act> {
    if let Some(variable) = instruction.shared {
        let write =
            matches!(instruction.op, Op::Store(_) | Op::Write | Op::Free | Op::Enlist(_) | Op::Delist(_));
        return Some(if write { Act::Write(variable) } else { Act::Read(variable) });
    }
    let Op::Task(operation) = &instruction.op else {
        return matches!(instruction.op, Op::Print | Op::Column).then_some(Act::Print);
    };
    match *operation {
        Tasking::Call { entry: name, cancelled, .. } => {
            Some(Act::Call { callee: None, name, impatient: cancelled.is_some() })
        }
        Tasking::Requeue { entry: name, .. } => Some(Act::Call { callee: None, name, impatient: true }),
        Tasking::Select(_) | Tasking::Count(_) => Some(Act::Discern),
        Tasking::Callable | Tasking::Terminated | Tasking::GetPriority => Some(Act::Observe),
        Tasking::Abort | Tasking::SetPriority => Some(Act::Meddle),
        // No wildcard: a new operation must be thought about here.
        Tasking::Accept(_)
        | Tasking::EndAccept { .. }
        | Tasking::Delay(_)
        | Tasking::Clock
        | Tasking::Create(_)
        | Tasking::Activate
        | Tasking::Activated
        | Tasking::LeaveMaster(_)
        | Tasking::Complete { .. }
        | Tasking::AbortPoint => None,
    }
}

fn uses_clock(op: &Op) -> bool {
    let is_date = |timeout: Timeout| timeout != Timeout::Relative;
    match op {
        Op::Task(Tasking::Clock) => true,
        &Op::Task(Tasking::Delay(timeout) | Tasking::Call { timeout: Some(timeout), .. }) => is_date(timeout),
        Op::Task(Tasking::Select(arms)) => {
            arms.iter().any(|arm| matches!(arm.kind, ArmKind::Delay(timeout) if is_date(timeout)))
        }
        _ => false,
    }
}
