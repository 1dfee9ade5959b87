//! Turns a front end's draft into a program: decides where each variable lives.

use rendez_spec::Queuing;

use super::code::{Instruction, Op, Routine, RoutineId, Tag, Tasking, Variable};
use super::liveness::{self, Slots};
use super::program::Home;
use super::{EntryName, Line, Program};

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
    /// The exceptions' full names, starting with [`Exception::NAMES`](super::Exception::NAMES).
    pub exceptions: Vec<String>,
    /// The source lines, by their locations.
    pub lines: Vec<Line>,
    /// The tagged types, by their numbers.
    pub tags: Vec<Tag>,
    /// What the program's reader should know beside a result, as sentences.
    pub remarks: Vec<String>,
    variables: Vec<Declaration>,
}

#[derive(Debug)]
struct Declaration {
    name: String,
    owner: RoutineId,
}

#[derive(Clone, Copy, Default)]
struct Usage {
    read: bool,
    written: bool,
    addressed: bool,
    named_elsewhere: bool,
}

impl Draft {
    /// The number that the next variable will get.
    pub fn next_variable(&self) -> Variable {
        Variable(self.variables.len() as u32)
    }

    /// The variables of `owner` from this one on.
    pub fn declared_since(&self, first: Variable, owner: RoutineId) -> Box<[Variable]> {
        (first.0..self.next_variable().0)
            .map(Variable)
            .filter(|it| self.variables[it.index()].owner == owner)
            .collect()
    }

    /// A new variable, of which each call of `owner` has its own.
    pub fn declare(&mut self, name: &str, owner: RoutineId) -> Variable {
        let variable = self.next_variable();
        self.variables.push(Declaration { name: name.to_owned(), owner });
        variable
    }

    /// The finished program.
    pub fn link(mut self) -> Program {
        let usage = self.usage();
        let homes = self.find_homes(&usage);
        let Self { main, queuing, routines, entries, exceptions, lines, tags, remarks, variables } = self;
        let names = variables.into_iter().map(|variable| variable.name);
        let shared_names = ["an object".to_owned()].into_iter().chain(names).collect();
        let mut program = Program {
            main,
            queuing,
            routines,
            homes,
            shared_names,
            entries,
            exceptions,
            lines,
            tags,
            remarks,
            counts_columns: false,
        };
        let counts_columns = program.ops().any(|op| *op == Op::Column);
        program.counts_columns = counts_columns;
        let aborts = program.ops().any(|op| *op == Op::Task(Tasking::Abort));
        let has_tasks = program.ops().any(|op| matches!(op, Op::Task(Tasking::Create(_))));
        for routine in &mut program.routines {
            routine.may_dangle = true;
            for instruction in &mut routine.code {
                if instruction.op == Op::Task(Tasking::AbortPoint) && !aborts {
                    instruction.op = Op::Pass;
                }
                instruction.shared = match instruction.op {
                    Op::Load(variable)
                    | Op::Store(variable)
                    | Op::Enlist(variable)
                    | Op::Delist(variable) => {
                        let Usage { addressed, written, named_elsewhere, .. } = usage[variable.index()];
                        if addressed {
                            Some(0)
                        } else {
                            (written && named_elsewhere).then_some(variable.0 + 1)
                        }
                    }
                    Op::Read | Op::Write | Op::Peek | Op::Free => Some(0),
                    Op::Index | Op::Slice | Op::Slide(_) | Op::Bounds(_) | Op::Constrained => Some(0),
                    _ => None,
                }
                .filter(|_| has_tasks);
            }
            liveness::mark(&mut routine.code, &program.homes);
        }
        program
    }

    fn usage(&self) -> Vec<Usage> {
        let mut usage = vec![Usage::default(); self.variables.len()];
        for (routine, id) in self.routines.iter().zip((0..).map(RoutineId)) {
            for Instruction { op, .. } in &routine.code {
                let (Op::Load(variable)
                | Op::Address(variable)
                | Op::Store(variable)
                | Op::Initialise(variable)
                | Op::Enlist(variable)
                | Op::Delist(variable)) = *op
                else {
                    continue;
                };
                let usage = &mut usage[variable.index()];
                usage.read |= matches!(op, Op::Load(_) | Op::Address(_));
                usage.written |= matches!(op, Op::Store(_) | Op::Enlist(_) | Op::Delist(_));
                usage.addressed |= matches!(op, Op::Address(_));
                usage.named_elsewhere |= self.variables[variable.index()].owner != id;
            }
        }
        usage
    }

    fn find_homes(&mut self, usage: &[Usage]) -> Vec<Home> {
        let mut locals = vec![0; self.routines.len()];
        let home = |((declaration, usage), variable): ((&Declaration, &Usage), Variable)| {
            let (owner, used) =
                (&mut self.routines[declaration.owner.index()], &mut locals[declaration.owner.index()]);
            if !usage.read {
                Home::Nowhere
            } else if usage.addressed || usage.named_elsewhere || *used == Slots::CAPACITY {
                owner.stored.push(variable);
                Home::Stored { level: owner.level, slot: owner.stored.len() - 1 }
            } else {
                *used += 1;
                Home::Local(*used - 1)
            }
        };
        self.variables.iter().zip(usage).zip((0..).map(Variable)).map(home).collect()
    }
}
