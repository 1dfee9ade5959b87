//! Finds the accesses that another task may race with. Only those pause.
//!
//! Each call of a routine has its own variables. Nothing outside the routine can name them, so one of them
//! is reached only by the task that made the call, and by tasks whose bodies the routine encloses. An access
//! needs a pause if one of those tasks can make it while another can make one too, and either is a write.

use super::code::{Op, Routine, RoutineId, Tasking, Variable};
use super::link::Draft;

/// The tasks that can make some accesses to a variable, as closely as a race needs them known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Tasks {
    #[default]
    None,
    /// The one task that runs this routine on behalf of the variable's owner.
    One(RoutineId),
    Several,
}

impl Tasks {
    fn union(self, other: Self) -> Self {
        match (self, other) {
            (Self::None, tasks) | (tasks, Self::None) => tasks,
            _ if self == other => self,
            _ => Self::Several,
        }
    }
}

/// Who reads and writes one variable.
#[derive(Clone, Copy, Default)]
struct Use {
    all: Tasks,
    writers: Tasks,
    /// Whether it is a parameter that may stand for a variable with a race.
    borrows_race: bool,
}

impl Use {
    fn races(self, by: Tasks, write: bool) -> bool {
        let rivals = if write { self.all } else { self.writers };
        self.borrows_race || rivals != Tasks::None && rivals.union(by) == Tasks::Several
    }
}

/// Disjoint sets of variables.
#[derive(Clone)]
struct Classes(Vec<usize>);

impl Classes {
    fn find(&mut self, variable: Variable) -> usize {
        let mut at = variable.index();
        while self.0[at] != at {
            self.0[at] = self.0[self.0[at]];
            at = self.0[at];
        }
        at
    }

    /// Merges the second's set into the first's.
    fn merge(&mut self, one: Variable, other: Variable) {
        let (one, other) = (self.find(one), self.find(other));
        self.0[other] = one;
    }
}

struct CallGraph<'a> {
    routines: &'a [Routine],
    /// For each routine, the task bodies that may be running it.
    runners: Vec<Vec<RoutineId>>,
    /// For each routine, whether one call of its parent has at most one call of it in progress.
    single: Vec<bool>,
}

impl<'a> CallGraph<'a> {
    fn new(routines: &'a [Routine]) -> Self {
        let ids = || (0..routines.len() as u32).map(RoutineId);
        let mut callees = vec![Vec::new(); routines.len()];
        let mut single: Vec<_> = routines.iter().map(|routine| !routine.plural).collect();
        let mut created = vec![false; routines.len()];
        for (routine, id) in routines.iter().zip(ids()) {
            for instruction in &routine.code {
                let (Op::Call(target) | Op::Task(Tasking::Create(target))) = instruction.op else { continue };
                let at = target.index();
                single[at] &= routines[at].parent == Some(id) && !created[at];
                created[at] = routines[at].task;
                if !routines[at].task {
                    callees[id.index()].push(target);
                }
            }
            callees[id.index()].sort_unstable();
            callees[id.index()].dedup();
        }
        let mut runners = vec![Vec::new(); routines.len()];
        for task in ids().filter(|id| routines[id.index()].task && !routines[id.index()].code.is_empty()) {
            let mut pending = vec![task];
            while let Some(id) = pending.pop() {
                if runners[id.index()].last() != Some(&task) {
                    runners[id.index()].push(task);
                    pending.extend(&callees[id.index()]);
                }
            }
        }
        Self { routines, runners, single }
    }

    /// The tasks that may run `accessor` while it sees one call's variables of `owner`.
    fn tasks(&self, accessor: RoutineId, owner: RoutineId) -> Tasks {
        if accessor == owner {
            return Tasks::One(owner);
        }
        let mut tasks = Tasks::None;
        for &runner in &self.runners[accessor.index()] {
            tasks = tasks.union(self.instances(runner, owner));
            if tasks == Tasks::Several {
                break;
            }
        }
        tasks
    }

    fn instances(&self, body: RoutineId, owner: RoutineId) -> Tasks {
        let mut single = true;
        for id in std::iter::successors(Some(body), |id| self.routines[id.index()].parent) {
            if id == owner {
                return if single { Tasks::One(body) } else { Tasks::Several };
            }
            single &= self.single[id.index()];
        }
        // A task from outside gets in only by calling the owner itself.
        Tasks::One(owner)
    }
}

/// Sets each instruction's `shared`, and returns the names of the numbers that it uses.
pub fn mark(draft: &mut Draft) -> Vec<String> {
    let mut classes = Classes((0..draft.variables.len()).collect());
    let mut owners: Vec<_> = draft.variables.iter().map(|variable| variable.owner).collect();
    for &(one, other) in &draft.aliases {
        classes.merge(one, other);
        owners[classes.find(one)] = RoutineId::ENVIRONMENT;
    }

    let graph = CallGraph::new(&draft.routines);
    let mut uses = vec![Use::default(); owners.len()];
    let mut note = |routine: RoutineId, variable: Variable, write: bool| {
        let class = classes.find(variable);
        let tasks = graph.tasks(routine, owners[class]);
        let usage = &mut uses[class];
        usage.all = usage.all.union(tasks);
        if write {
            usage.writers = usage.writers.union(tasks);
        }
        (class, tasks, write)
    };
    let mut accesses = Vec::new();
    for (routine, id) in draft.routines.iter().zip((0..).map(RoutineId)) {
        for (pc, instruction) in routine.code.iter().enumerate() {
            accesses
                .extend(instruction.op.access().map(|(variable, write)| (id, pc, note(id, variable, write))));
        }
    }
    let mut loans: Vec<_> =
        draft.loans.iter().map(|loan| (loan, note(loan.lender, loan.actual, loan.write))).collect();

    // A parameter races if what is passed does, and then the two must have one number. So must a parameter
    // that races by itself and what is passed, since the callee's tasks may name both.
    let mut numbers = classes.clone();
    for &(loan, _) in &loans {
        let formal = uses[classes.find(loan.formal)];
        if formal.races(formal.all, false) {
            numbers.merge(loan.actual, loan.formal);
        }
    }
    loop {
        let before = loans.len();
        loans.retain(|&(loan, (class, tasks, write))| {
            let races = uses[class].races(tasks, write);
            if races {
                uses[classes.find(loan.formal)].borrows_race = true;
                numbers.merge(loan.actual, loan.formal);
            }
            !races
        });
        if loans.len() == before {
            break;
        }
    }

    let mut names = Vec::new();
    let mut numbered = vec![None; owners.len()];
    for (routine, pc, (class, tasks, write)) in accesses {
        if uses[class].races(tasks, write) {
            let class = numbers.find(Variable(class as u32));
            let number = numbered[class].get_or_insert_with(|| {
                names.push(draft.variables[class].name.clone());
                names.len() as u32 - 1
            });
            draft.routines[routine.index()].code[pc].shared = Some(*number);
        }
    }
    names
}
