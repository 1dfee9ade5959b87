//! Builds the state graph breadth first, within the limits.

use rendez_spec::{Request, Rules, Status, Step, Task, TaskId};
use rustc_hash::FxHashSet;

use super::graph::{CLOCK, Edge, Graph, START};
use super::reduce::Reducer;
use super::system::{Halt, System};
use super::{Limit, Options};
use crate::machine::{Program, Stuck, StuckKind};

const STATES_BETWEEN_REPORTS: u32 = 4_096;

pub struct Search<'a> {
    pub system: System<'a>,
    pub graph: Graph,
    pub options: Options<'a>,
    pub rules: Rules,
    pub uses_timers: bool,
    pub uses_clock: bool,
    reducer: Reducer,
    /// States are expanded in order of number, and this is the next.
    frontier: u32,
    /// The limit that the main program met before its first pause, if it did.
    stillborn: Option<Limit>,
}

/// Why a search stops before its frontier is empty.
enum Stop {
    Limit(Limit),
    Stuck(Stuck),
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Stuck(Stuck { kind: StuckKind::OutOfRoom, .. }) => Self::Limit(Limit::Memory),
            Halt::Stuck(stuck) => Self::Stuck(stuck),
            Halt::TooManyTasks => Self::Limit(Limit::Tasks),
        }
    }
}

impl<'a> Search<'a> {
    pub fn new(program: &'a Program, options: &Options<'a>) -> Result<Self, Stuck> {
        let mut system = System::new(program, options);
        let (start, stillborn) = match system.start().map_err(Stop::from) {
            Ok(start) => (start, None),
            Err(Stop::Limit(limit)) => (system.dawn(), Some(limit)),
            Err(Stop::Stuck(stuck)) => return Err(stuck),
        };
        let mut graph = Graph::default();
        graph.reach(system.pack(&start));
        let (rules, reducer) = (Rules::default(), Reducer::new(program, options));
        Ok(Self {
            system,
            graph,
            options: *options,
            rules,
            uses_timers: false,
            uses_clock: false,
            reducer,
            frontier: 0,
            stillborn,
        })
    }

    /// Searches until nothing is left, or gives the limit that was reached first.
    pub fn run(&mut self) -> Result<Option<Limit>, Stuck> {
        self.run_until(|_| false)
    }

    /// As [`Self::run`], but also stops after expanding a state of which `enough` holds.
    pub fn run_until(&mut self, enough: impl FnMut(&Graph) -> bool) -> Result<Option<Limit>, Stuck> {
        match self.expand_all(enough) {
            Ok(()) => Ok(None),
            Err(Stop::Limit(limit)) => Ok(Some(limit)),
            Err(Stop::Stuck(stuck)) => Err(stuck),
        }
    }

    /// Whether every state found has been expanded.
    pub fn is_exhausted(&self) -> bool {
        !self.graph.states().contains(&self.frontier)
    }

    /// Whether this cycle with no way out might have one on a real clock, which moves while tasks compute: it
    /// reads the clock, or keeps a task waiting for a timer.
    pub fn waits_for_time(&self, trap: &[u32]) -> bool {
        let moved = self.movers(trap);
        let sleeps = |(id, task): (TaskId, &Task)| {
            task.has_expiry()
                && !moved.contains(&id)
                && !moved.contains(&CLOCK)
                && !matches!(task.status(), Status::InRendezvous(..))
        };
        let reads_clock = |&state: &u32| {
            self.system
                .unpack(state)
                .model
                .tasks()
                .any(|(_, task)| task.status() == Status::Ready(&Request::Clock))
        };
        self.system.unpack(trap[0]).model.tasks().any(sleeps)
            || (self.uses_clock && trap.iter().any(reads_clock))
    }

    fn movers(&self, states: &[u32]) -> FxHashSet<TaskId> {
        states.iter().flat_map(|&state| self.graph.edges(state)).map(|edge| edge.task).collect()
    }

    fn expand_all(&mut self, mut enough: impl FnMut(&Graph) -> bool) -> Result<(), Stop> {
        self.stillborn.map_or(Ok(()), |limit| Err(Stop::Limit(limit)))?;
        let mut roots = vec![START];
        loop {
            while !self.is_exhausted() {
                self.expand(self.frontier, |_| false)?;
                self.frontier += 1;
                self.check_limits()?;
                if enough(&self.graph) {
                    return Ok(());
                }
            }
            roots = self.wake_ignored_tasks(&roots)?;
            if roots.is_empty() {
                return Ok(());
            }
        }
    }

    fn check_limits(&mut self) -> Result<(), Stop> {
        if let Some(report) =
            self.options.progress.filter(|_| self.frontier.is_multiple_of(STATES_BETWEEN_REPORTS))
        {
            report(self.graph.len());
        }
        self.system.room =
            self.options.limits.bytes().saturating_sub(self.graph.bytes() + self.reducer.bytes());
        if self.graph.len() > self.options.limits.states {
            Err(Stop::Limit(Limit::States))
        } else if self.system.bytes() > self.system.room || self.graph.is_full() {
            Err(Stop::Limit(Limit::Memory))
        } else {
            Ok(())
        }
    }

    /// Takes the steps that the reduction asks for, given that the `wanted` tasks must be among those to move.
    fn expand(&mut self, state: u32, wanted: impl Fn(TaskId) -> bool) -> Result<(), Stop> {
        let world = self.system.unpack(state);
        let mut steps = world.model.steps();
        self.uses_clock = self.uses_clock || self.system.is_at_clock(&world);
        self.uses_timers = self.uses_timers || world.model.tasks().any(|(_, task)| task.has_expiry());
        if steps.is_empty() {
            self.graph.ends.push((state, self.system.end(&world)));
        } else if self.options.reduce {
            self.reducer.reduce(&mut self.system, &world, &mut steps, wanted);
        }
        let mut edges = Vec::with_capacity(steps.len());
        for step in steps {
            let note = self.graph.notes.intern(self.system.note(&world, step));
            let mut next = world.clone();
            let effects = self.system.advance(&mut next, step)?;
            let target = self.system.pack(&next);
            self.graph.reach(target);
            self.rules |= effects.rules;
            edges.push(Edge { target, note, task: mover(step), rule: effects.rule });
        }
        self.graph.set_edges(state, &edges);
        Ok(())
    }

    /// A reduced search can circle for ever in some tasks' steps, and never let another task move. That loses no
    /// outcome, since such a run has no end, but it could hide a failure. So in each cycle with no way out, every
    /// task that could move must move somewhere. Looks below `roots`, and gives the states that got more edges.
    fn wake_ignored_tasks(&mut self, roots: &[u32]) -> Result<Vec<u32>, Stop> {
        let mut widened = Vec::new();
        for trap in self.graph.components(roots).traps {
            let moved = self.movers(&trap);
            // Steps that are put off stay enabled, so any state of the cycle shows them.
            let kept = self.movers(&trap[..1]);
            if self.system.unpack(trap[0]).model.steps().into_iter().any(|step| !moved.contains(&mover(step)))
            {
                self.expand(trap[0], |task| kept.contains(&task) || !moved.contains(&task))?;
                widened.push(trap[0]);
            }
        }
        Ok(widened)
    }
}

fn mover(step: Step) -> TaskId {
    step.task().unwrap_or(CLOCK)
}
