//! Which tasks may run each routine.
//!
//! Each call of a routine has its own variables, so the question is always asked for one call of an enclosing
//! routine: who can run this code while it sees *those* variables? The answer is kept for each enclosing level.

use super::operands::Operands;
use super::{instructions, routines_behind};
use crate::machine::Program;
use crate::machine::code::RoutineId;
use crate::machine::effect::{Callee, Recipient};

/// Some tasks, as closely as a race needs them known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tasks {
    #[default]
    None,
    /// The task that has called this routine, or the only one whose body it is.
    One(RoutineId),
    Several,
    /// Several, and some may outlive the variables: they have come by a closure or a tag.
    Strays,
}

impl Tasks {
    pub fn union(self, other: Self) -> Self {
        match (self, other) {
            (Self::None, tasks) | (tasks, Self::None) => tasks,
            _ if self == other => self,
            (Self::Strays, _) | (_, Self::Strays) => Self::Strays,
            _ => Self::Several,
        }
    }

    pub fn are_several(self) -> bool {
        matches!(self, Self::Several | Self::Strays)
    }
}

/// Counts stop here.
const MANY: u8 = 2;

/// A way from one routine into another.
#[derive(Clone, Copy)]
struct Edge {
    to: RoutineId,
    /// How often one call may take it.
    times: u8,
    /// Whether it leads to a new task.
    creates: bool,
}

/// The tables are by routine, and then by level.
pub struct Runners {
    edges: Vec<Vec<Edge>>,
    /// How often the routine may be run.
    counts: Vec<Vec<u8>>,
    tasks: Vec<Vec<Tasks>>,
}

impl Runners {
    /// Takes it that whoever makes a closure or a tag is the one to call it, until told otherwise.
    pub fn of(program: &Program, operands: &[Operands]) -> Self {
        let routines = program.routines();
        let repeats: Vec<_> =
            routines.iter().zip(operands).map(|(it, operands)| operands.order.repeats(&it.code)).collect();
        let mut edges = vec![Vec::new(); routines.len()];
        for (id, pc, effect) in instructions(routines, operands) {
            let times = if repeats[id.index()][pc as usize] { MANY } else { 1 };
            let edges = &mut edges[id.index()];
            edges.extend(routines_behind(program, effect.gives).map(|to| Edge {
                to,
                times: MANY,
                creates: false,
            }));
            edges.extend(match effect.sends {
                Some(Recipient::Callee(Callee::Routine(to))) => Some(Edge { to, times, creates: false }),
                Some(Recipient::Task(to)) => Some(Edge { to, times, creates: true }),
                _ => None,
            });
        }
        let counts = routines.iter().map(|routine| vec![0; routine.level + 1]).collect();
        let tasks = routines.iter().map(|routine| vec![Tasks::None; routine.level + 1]).collect();
        let mut runners = Self { edges, counts, tasks };
        for (routine, id) in routines.iter().zip((0..).map(RoutineId)) {
            runners.count(id, routine.level);
        }
        for (routine, id) in routines.iter().zip((0..).map(RoutineId)) {
            runners.add(id, routine.level, Tasks::One(id));
            for level in (0..routine.level).filter(|_| routine.task) {
                let instances = [Tasks::None, Tasks::One(id), Tasks::Several];
                runners.add(id, level, instances[usize::from(runners.counts[id.index()][level])]);
            }
        }
        runners
    }

    /// Who may run `routine` while it sees the variables of one call of the routine around it at `level`.
    pub fn tasks(&self, routine: RoutineId, level: usize) -> Tasks {
        self.tasks[routine.index()][level]
    }

    /// Whether the whole program may run this routine more than once.
    pub fn is_repeated(&self, routine: RoutineId) -> bool {
        self.counts[routine.index()][0] == MANY
    }

    /// Notes that any task may call this routine, and says whether that is news.
    pub fn open_to_all(&mut self, routine: RoutineId) -> bool {
        let enclosing = self.tasks[routine.index()].len() - 1;
        let is_news = self.tasks[routine.index()][..enclosing].iter().any(|&tasks| tasks != Tasks::Strays);
        (0..enclosing).for_each(|level| self.add(routine, level, Tasks::Strays));
        is_news
    }

    /// The edges along which the variables at `level` stay the same.
    fn edges_within(&self, from: RoutineId, level: usize) -> impl Iterator<Item = Edge> {
        self.edges[from.index()]
            .iter()
            .copied()
            .filter(move |edge| level + 1 < self.tasks[edge.to.index()].len())
    }

    /// Counts what follows from one call of `owner`.
    fn count(&mut self, owner: RoutineId, level: usize) {
        let mut work = vec![(owner, 1)];
        while let Some((id, more)) = work.pop() {
            let count = &mut self.counts[id.index()][level];
            let more = u8::min(more, MANY - *count);
            if more > 0 {
                *count += more;
                work.extend(self.edges_within(id, level).map(|edge| (edge.to, more * edge.times)));
            }
        }
    }

    fn add(&mut self, routine: RoutineId, level: usize, tasks: Tasks) {
        let mut work = vec![routine];
        while let Some(id) = work.pop() {
            let known = &mut self.tasks[id.index()][level];
            if known.union(tasks) != *known {
                *known = known.union(tasks);
                work.extend(
                    self.edges_within(id, level)
                        .filter(|edge| !edge.creates || tasks == Tasks::Strays)
                        .map(|edge| edge.to),
                );
            }
        }
    }
}
