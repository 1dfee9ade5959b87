//! What a task may do that concerns others, and how that is read off the instructions that it can reach.

use std::rc::Rc;
use std::sync::Arc;

use rendez_spec::{Entry, TaskId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::machine::code::{Instruction, RoutineId};
use crate::machine::effect::{Concern, Recipient};
use crate::machine::{Access, Footprint, Machine, Program};

/// Something that a task does, or has a task of its own making do.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Act {
    /// Prints, or asks what has been printed.
    Output,
    /// Makes an access whose address is known.
    Access(Arc<Access>),
    /// Makes some access within this footprint.
    Within(Arc<Footprint>),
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
    pub fn is_call(&self, task: TaskId, entry: Option<Entry>, only_impatient: bool) -> bool {
        let Self::Call { callee, name, impatient } = *self else { return false };
        callee.is_none_or(|callee| callee == task)
            && entry.is_none_or(|entry| entry.name == name)
            && (impatient || !only_impatient)
    }

    pub fn conflicts_with(&self, access: &Access) -> bool {
        match self {
            Self::Access(other) => access.conflicts(other),
            Self::Within(footprint) => access.may_conflict(footprint),
            _ => false,
        }
    }

    pub fn writes(&self) -> bool {
        match self {
            Self::Access(access) => access.writes(),
            Self::Within(footprint) => footprint.writes(),
            _ => false,
        }
    }

    fn of(instruction: &Instruction) -> impl Iterator<Item = Self> {
        let effect = instruction.op.effect();
        let concern = effect.concern.map(|concern| match concern {
            Concern::Output => Self::Output,
            Concern::Call { name, impatient } => Self::Call { callee: None, name, impatient },
            Concern::Observe => Self::Observe,
            Concern::Discern => Self::Discern,
            Concern::Abort | Concern::Reorder => Self::Meddle,
        });
        let access = instruction.footprint.clone().map(Self::Within);
        [concern, access, effect.uses_clock.then_some(Self::Clock)].into_iter().flatten()
    }
}

/// From where on a paused machine's acts are asked for.
#[derive(Clone, Copy, PartialEq)]
pub enum Onwards {
    /// Its pause is included.
    FromPause,
    /// Its pause is over, in any way.
    AfterPause,
    /// Its pause has ended in an exception.
    FromHandler,
}

type Position = (RoutineId, u32);

/// Finds the acts that lie ahead in the code, and remembers them.
pub struct Acts {
    pub whole_program: Rc<[Act]>,
    known: FxHashMap<Vec<Position>, Rc<[Act]>>,
    heap_bytes: usize,
}

impl Acts {
    pub fn new(program: &Program) -> Self {
        let whole_program = reachable(program, vec![(RoutineId::ENVIRONMENT, 0)]);
        Self { whole_program, known: FxHashMap::default(), heap_bytes: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.heap_bytes + self.known.capacity() * size_of::<(Vec<Position>, Rc<[Act]>)>()
    }

    pub fn ahead(&mut self, program: &Program, machine: &Machine, onwards: Onwards) -> Rc<[Act]> {
        let after = |(routine, pc): Position| {
            program.routine(routine).code[pc as usize].successors(pc).map(move |next| (routine, next))
        };
        let mut calls = machine.positions();
        let pause = calls.next_back().expect("a machine has a frame");
        let mut starts: Vec<Position> = calls.flat_map(after).collect();
        match onwards {
            Onwards::FromPause => starts.push(pause),
            Onwards::AfterPause => starts.extend(after(pause)),
            Onwards::FromHandler => {
                starts.extend(machine.instruction(program).handler.map(|pc| (pause.0, pc)))
            }
        }
        let acts = self.known.entry(starts).or_insert_with_key(|starts| {
            let acts = reachable(program, starts.clone());
            self.heap_bytes += starts.capacity() * size_of::<Position>() + size_of_val(&*acts);
            acts
        });
        acts.clone()
    }
}

/// The acts of every instruction that can be reached from `work`, in called routines and new tasks too.
fn reachable(program: &Program, mut work: Vec<Position>) -> Rc<[Act]> {
    let (mut acts, mut seen, mut called) = (FxHashSet::default(), FxHashSet::default(), FxHashSet::default());
    while let Some((routine, pc)) = work.pop() {
        let code = &program.routine(routine).code;
        let Some(instruction) = code.get(pc as usize).filter(|_| seen.insert((routine, pc))) else {
            continue;
        };
        work.extend(instruction.successors(pc).map(|next| (routine, next)));
        match instruction.op.effect().sends {
            Some(Recipient::Callee(callee)) if called.insert(callee) => {
                work.extend(program.callees(&callee).iter().map(|&routine| (routine, 0)));
            }
            Some(Recipient::Task(body)) => work.push((body, 0)),
            _ => {}
        }
        acts.extend(Act::of(instruction));
    }
    acts.into_iter().collect()
}
