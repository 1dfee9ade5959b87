//! Turns a front end's draft into a program: drops unused code, and decides where each variable lives.

use rendez_spec::Queuing;

use super::code::{Op, Routine, RoutineId, Tasking, Variable};
use super::liveness::{self, Slots};
use super::program::Home;
use super::{EntryName, Line, Program, sharing};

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
    pub(super) variables: Vec<Declaration>,
    pub(super) loans: Vec<Loan>,
    pub(super) aliases: Vec<(Variable, Variable)>,
}

#[derive(Debug)]
pub(super) struct Declaration {
    pub name: String,
    pub owner: RoutineId,
    /// Whether it must be in the store.
    pub escapes: bool,
}

/// A variable passed by reference. The lender's task does nothing else until it has it back.
#[derive(Clone, Copy, Debug)]
pub struct Loan {
    /// The routine that makes the call.
    pub lender: RoutineId,
    /// What is passed.
    pub actual: Variable,
    /// What the callee's instructions call it.
    pub formal: Variable,
    /// Whether the callee may change it.
    pub write: bool,
}

impl Draft {
    /// The number that the next variable will get.
    pub fn next_variable(&self) -> Variable {
        Variable(self.variables.len() as u32)
    }

    /// A new variable, of which each call of `owner` has its own.
    pub fn declare(&mut self, name: &str, owner: RoutineId) -> Variable {
        let variable = self.next_variable();
        self.variables.push(Declaration { name: name.to_owned(), owner, escapes: false });
        variable
    }

    /// Notes that a reference to the variable may outlive the statement that takes it.
    pub fn escape(&mut self, variable: Variable) {
        self.variables[variable.index()].escapes = true;
    }

    /// Notes that a variable is passed by reference.
    pub fn lend(&mut self, loan: Loan) {
        self.escape(loan.actual);
        self.loans.push(loan);
    }

    /// Notes that two variables may stand for the same memory, in any task.
    pub fn alias(&mut self, one: Variable, other: Variable) {
        self.escape(one);
        self.escape(other);
        self.aliases.push((one, other));
    }

    /// The finished program.
    pub fn link(mut self) -> Program {
        self.drop_unused_routines();
        let shared_names = sharing::mark(&mut self);
        let homes = self.find_homes();
        let Self { main, queuing, routines, entries, exceptions, lines, .. } = self;
        let mut program =
            Program { main, queuing, routines, homes, shared_names, entries, exceptions, lines };
        let aborts = program.ops().any(|op| *op == Op::Task(Tasking::Abort));
        for routine in &mut program.routines {
            for instruction in &mut routine.code {
                let idle = match instruction.op {
                    Op::Task(Tasking::AbortPoint) => !aborts,
                    Op::Forget(first) => routine.stored.last().is_none_or(|last| *last < first),
                    _ => false,
                };
                if idle {
                    instruction.op = Op::Pass;
                }
            }
            liveness::mark(&mut routine.code, &program.homes);
        }
        program
    }

    fn drop_unused_routines(&mut self) {
        let mut used = vec![false; self.routines.len()];
        let mut pending = vec![RoutineId::ENVIRONMENT];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut used[id.index()], true) {
                let code = &self.routines[id.index()].code;
                pending.extend(code.iter().filter_map(|instruction| match instruction.op {
                    Op::Call(routine) | Op::Task(Tasking::Create(routine)) => Some(routine),
                    _ => None,
                }));
            }
        }
        for (routine, used) in self.routines.iter_mut().zip(used) {
            if !used {
                routine.code = Vec::new();
            }
        }
    }

    fn find_homes(&mut self) -> Vec<Home> {
        let mut read = vec![false; self.variables.len()];
        for (routine, id) in self.routines.iter().zip((0..).map(RoutineId)) {
            for instruction in &routine.code {
                let (Op::Load(variable) | Op::Address(variable) | Op::Store(variable)) = instruction.op
                else {
                    continue;
                };
                read[variable.index()] |= !matches!(instruction.op, Op::Store(_));
                let declaration = &mut self.variables[variable.index()];
                declaration.escapes |= declaration.owner != id;
            }
        }
        let mut locals = vec![0; self.routines.len()];
        let home = |((declaration, read), variable): ((&Declaration, bool), Variable)| {
            let (owner, used) =
                (&mut self.routines[declaration.owner.index()], &mut locals[declaration.owner.index()]);
            if !read {
                Home::Nowhere
            } else if declaration.escapes || *used == Slots::CAPACITY {
                owner.stored.push(variable);
                Home::Stored { level: owner.level, slot: owner.stored.len() - 1 }
            } else {
                *used += 1;
                Home::Local(*used - 1)
            }
        };
        self.variables.iter().zip(read).zip((0..).map(Variable)).map(home).collect()
    }
}
