//! Turns a front end's draft into a program: decides where each variable lives, and which accesses are steps.
//!
//! All of it is derived from the instructions, through the table in [`effect`](super::effect). `operands` follows
//! the stack within each routine, which is enough for `homes` and `liveness`. `points_to` follows places through
//! the whole program, and `runners` follows tasks; from those two, `sharing` makes a [`Plan`]. `every_access`
//! makes one from neither.

mod every_access;
mod flow;
mod homes;
mod liveness;
mod operands;
mod order;
mod points_to;
mod runners;
mod sharing;

use rendez_spec::Queuing;

use super::access::{Footprint, SharedObject};
use super::code::{Op, Routine, RoutineId, Tag, Tasking, Variable};
use super::effect::{Callee, Concern, Effect, Gives, Recipient};
use super::{EntryName, Line, Program};
pub(super) use homes::Home;
use homes::Mentions;
pub(super) use liveness::Slots;
use operands::Operands;

/// A program as a front end builds it.
#[derive(Debug, Default)]
pub struct Draft {
    /// The name of the environment task.
    pub main: String,
    /// The queuing policy.
    pub queuing: Queuing,
    /// The routines, the environment's first. A task's routine must handle every exception.
    pub routines: Vec<Routine>,
    /// The entries, by their numbers.
    pub entries: Vec<EntryName>,
    /// The exceptions' full names, starting with one for each [`Exception`](super::Exception).
    pub exceptions: Vec<String>,
    /// The source lines, by their locations.
    pub lines: Vec<Line>,
    /// The tagged types, by their numbers.
    pub tags: Vec<Tag>,
    /// What the program's reader should know beside a result, as sentences.
    pub remarks: Vec<String>,
    variables: Vec<Declaration>,
}

#[derive(Clone, Debug)]
pub(super) struct Declaration {
    pub name: String,
    pub owner: RoutineId,
}

/// Which accesses to the store are steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Steps {
    /// Those whose moment another task might be able to tell.
    #[default]
    SharedAccesses,
    EveryAccess,
}

/// Where a program pauses, and what it must take care of.
#[derive(Default)]
struct Plan {
    objects: Vec<SharedObject>,
    /// For each variable, its position in `objects`.
    variables: Vec<Option<u32>>,
    /// The instructions that allocate one of `objects`.
    sites: Vec<(RoutineId, u32, u32)>,
    /// The instructions that may pause.
    footprints: Vec<(RoutineId, u32, Footprint)>,
    /// Those whose places may outlive them.
    dangling_variables: Vec<Variable>,
    /// Those whose calls a closure or a tag may outlive.
    dangling_routines: Vec<RoutineId>,
    has_like_tasks: bool,
}

impl Draft {
    /// A new variable, of which each call of `owner` has its own.
    pub fn declare(&mut self, name: &str, owner: RoutineId) -> Variable {
        let variable = Variable(self.variables.len() as u32);
        self.variables.push(Declaration { name: name.to_owned(), owner });
        variable
    }

    /// The finished program.
    pub fn link(self) -> Program {
        let Self { main, queuing, routines, entries, exceptions, lines, tags, remarks, variables } = self;
        let mut program = Program {
            main,
            queuing,
            routines,
            entries,
            exceptions,
            lines,
            tags,
            remarks,
            variables,
            ..Program::default()
        };
        program.drop_unused_routines();
        let counts_columns = program.ops().any(|op| *op == Op::Column);
        program.counts_columns = counts_columns;
        if !program.has(Concern::Abort) {
            let code = program.routines.iter_mut().flat_map(|routine| &mut routine.code);
            code.filter(|it| it.op == Op::Task(Tasking::AbortPoint)).for_each(|idle| idle.op = Op::Pass);
        }
        program.list_indirect_callees();
        program.arranged(Steps::SharedAccesses)
    }
}

impl Program {
    /// The same program, but every access to the store is a step, and no variable whose place is taken is kept
    /// out of the store. It can do the same things, in many more states.
    pub fn with_every_access(&self) -> Self {
        self.clone().arranged(Steps::EveryAccess)
    }

    /// What nothing can call must not make the program seem to abort tasks, or to read the clock.
    fn drop_unused_routines(&mut self) {
        let mut used = vec![false; self.routines.len()];
        let mut pending = vec![RoutineId::ENVIRONMENT];
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut used[id.index()], true) {
                continue;
            }
            for effect in self.routine(id).code.iter().map(|instruction| instruction.op.effect()) {
                pending.extend(routines_behind(self, effect.gives));
                if let Some(Recipient::Callee(Callee::Routine(next)) | Recipient::Task(next)) = effect.sends {
                    pending.push(next);
                }
            }
        }
        let unused = self.routines.iter_mut().zip(used).filter(|(_, used)| !used);
        unused.for_each(|(routine, _)| routine.code = Vec::new());
    }

    fn list_indirect_callees(&mut self) {
        let arity = |id: RoutineId| self.routine(id).arity();
        let closures = self.ops().filter_map(|op| match op.effect().gives {
            Gives::Closure(id) => Some((Callee::Closure(arity(id)), id)),
            _ => None,
        });
        let methods = self.tags.iter().flat_map(|tag| &tag.methods);
        let all: Vec<_> =
            closures.chain(methods.map(|&(method, id)| (Callee::Method(method, arity(id)), id))).collect();
        all.into_iter().for_each(|(callee, id)| self.indirect_callees.entry(callee).or_default().push(id));
        for routines in self.indirect_callees.values_mut() {
            routines.sort_unstable();
            routines.dedup();
        }
    }

    fn arranged(mut self, steps: Steps) -> Self {
        let operands: Vec<_> =
            self.routines.iter().map(|routine| Operands::of(routine, &self.routines)).collect();
        let mentions = homes::mentions(&self.routines, &operands, &self.variables);
        self.steps = steps;
        self.homes = homes::assign(&mut self.routines, &self.variables, &mentions, steps);
        for (routine, operands) in self.routines.iter_mut().zip(&operands) {
            liveness::mark(&mut routine.code, operands, &self.homes);
        }
        let plan = match steps {
            Steps::SharedAccesses => sharing::plan(&self, &operands, &mentions),
            Steps::EveryAccess => every_access::plan(&self, &operands, &mentions),
        };
        plan.apply(&mut self, &mentions);
        self
    }
}

impl Plan {
    fn add_object(&mut self, object: SharedObject) -> u32 {
        self.objects.push(object);
        self.objects.len() as u32 - 1
    }

    /// A plan of every access overwrites all that an earlier one has marked.
    fn apply(self, program: &mut Program, mentions: &[Mentions]) {
        for (id, pc, footprint) in self.footprints {
            program.routines[id.index()].code[pc as usize].footprint = Some(footprint.into());
        }
        for (id, pc, object) in self.sites {
            program.routines[id.index()].code[pc as usize].allocates = Some(object);
        }
        let owners = self.dangling_variables.iter().map(|variable| program.variables[variable.index()].owner);
        owners.chain(self.dangling_routines).for_each(|id| program.routines[id.index()].may_dangle = true);
        for variable in
            self.dangling_variables.into_iter().filter(|variable| mentions[variable.index()].forgotten)
        {
            if let Home::Stored { level, slot } = program.homes[variable.index()] {
                program.homes[variable.index()] = Home::Boxed { level, slot };
            }
        }
        (program.shared_objects, program.shared_variables) = (self.objects, self.variables);
        program.has_like_tasks = self.has_like_tasks;
    }
}

/// Every instruction that can be reached within its routine.
fn instructions<'a>(
    routines: &'a [Routine],
    operands: &'a [Operands],
) -> impl Iterator<Item = (RoutineId, u32, Effect<'a>)> {
    routines.iter().zip(operands).zip((0..).map(RoutineId)).flat_map(|((routine, operands), id)| {
        operands.order.visits.iter().map(move |&pc| (id, pc, routine.code[pc as usize].op.effect()))
    })
}

/// The routines that can be called through what an instruction gives.
fn routines_behind<'a>(program: &'a Program, gives: Gives<'_>) -> impl Iterator<Item = RoutineId> + use<'a> {
    let (closure, methods) = match gives {
        Gives::Closure(routine) => (Some(routine), &[][..]),
        Gives::Tag(tag) => (None, &program.tag(tag).methods[..]),
        _ => (None, &[][..]),
    };
    closure.into_iter().chain(methods.iter().map(|&(_, routine)| routine))
}
