//! The routine that is being written: its instructions, labels and handlers.

use std::mem;

use super::Lowerer;
use super::blocks::Construct;
use super::code::{Code, Fragment, Step, code};
use super::term::Form;
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::machine::code::{Instruction, Op, Routine, RoutineId, Tasking, Variable};
use crate::machine::{Line, Location};

/// How many instructions one program may have.
const MAX_INSTRUCTIONS: usize = 500_000;

/// Stands for an instruction's position until the routine is finished.
pub type Label = u32;

pub struct Body {
    pub id: RoutineId,
    /// Where exceptions go from here.
    pub handler: Option<Label>,
    /// What encloses the present place within the routine, outermost first.
    pub constructs: Vec<Construct>,
    code: Vec<Instruction>,
    labels: Vec<usize>,
}

impl Body {
    pub fn new(id: RoutineId) -> Self {
        Self { id, handler: None, constructs: Vec::new(), code: Vec::new(), labels: Vec::new() }
    }

    /// A new label, to be put in its place with `mark`.
    pub fn label(&mut self) -> Label {
        self.labels.push(0);
        self.labels.len() as Label - 1
    }

    pub fn mark(&mut self, label: Label) {
        self.labels[label as usize] = self.code.len();
    }

    fn finish(mut self) -> Vec<Instruction> {
        for Instruction { op, handler, .. } in &mut self.code {
            let targets = match op {
                Op::Jump(target) | Op::JumpIf(_, target) => vec![target],
                Op::Task(Tasking::Call { cancelled, .. }) => cancelled.iter_mut().collect(),
                Op::Task(Tasking::Select(arms)) => {
                    arms.iter_mut().filter_map(|arm| arm.target.as_mut()).collect()
                }
                _ => Vec::new(),
            };
            for target in targets.into_iter().chain(handler) {
                *target = self.labels[*target as usize] as u32;
            }
        }
        self.code
    }
}

impl Lowerer<'_> {
    /// A new routine inside the present one.
    pub(super) fn new_routine(&mut self, parameters: usize) -> RoutineId {
        let mut routine = Routine::default();
        (routine.parent, routine.level) = (Some(self.body.id), self.routine().level + 1);
        routine.parameters = parameters;
        self.draft.routines.push(routine);
        RoutineId(self.draft.routines.len() as u32 - 1)
    }

    pub(super) fn routine(&mut self) -> &mut Routine {
        &mut self.draft.routines[self.body.id.index()]
    }

    /// Writes a routine's code, which must end in an instruction that has no next one.
    pub(super) fn define<T>(
        &mut self,
        id: RoutineId,
        write: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (outer, span) = (mem::replace(&mut self.body, Body::new(id)), self.span);
        let result = write(self)?;
        self.draft.routines[id.index()].code = mem::replace(&mut self.body, outer).finish();
        self.span = span;
        Ok(result)
    }

    pub(super) fn variable(&mut self, name: &str) -> Variable {
        self.draft.declare(name, self.body.id)
    }

    pub(super) fn forget(&self, first: Variable) -> Op {
        Op::Forget(self.draft.declared_since(first, self.body.id))
    }

    pub(super) fn temporary(&mut self) -> Variable {
        self.variable("a temporary value")
    }

    /// Adds to `setup` what it takes to evaluate a form once, and returns one that can be used again.
    pub(super) fn keep(&mut self, form: Form, setup: &mut Code) -> Form {
        match form {
            Form::Static(_) | Form::Discriminant(_) => form,
            Form::Value(ref value) if value.is_constant() => form,
            _ => {
                let kept = self.temporary();
                setup.add(&code![form, Op::Initialise(kept)]);
                Form::Variable(kept)
            }
        }
    }

    /// Like `keep`, but a place stays a place.
    pub(super) fn pin(&mut self, form: Form, setup: &mut Code) -> Form {
        match form {
            Form::Variable(_) => form,
            Form::Place(address, within) => {
                Form::Place(code![self.keep(Form::Value(address), setup)], within)
            }
            _ => self.keep(form, setup),
        }
    }

    /// Adds instructions that belong to the line of `self.span`.
    pub(super) fn emit(&mut self, fragment: impl Fragment) -> Result<()> {
        self.readings = Default::default();
        let (Code(steps), location) = (code![fragment], self.location(self.span));
        self.instructions += steps.len();
        if self.instructions > MAX_INSTRUCTIONS {
            return Err(self
                .span
                .error(format!("the program needs more than {MAX_INSTRUCTIONS} instructions, the limit")));
        }
        for step in steps {
            let op = match step {
                Step::Op(op) => op,
                Step::Refuse(what) => return Err(self.span.unsupported(what)),
                Step::Skip(when, distance) => {
                    let label = self.body.label();
                    self.body.labels[label as usize] =
                        (self.body.code.len() + 1).wrapping_add_signed(distance);
                    when.map_or(Op::Jump(label), |truth| Op::JumpIf(truth, label))
                }
            };
            let mut instruction = Instruction::new(op, location);
            instruction.handler = self.body.handler;
            self.body.code.push(instruction);
        }
        Ok(())
    }

    pub(super) fn location(&mut self, span: Span) -> Option<Location> {
        let source = &self.library.sources[span.file];
        let (number, extent) = source.line_at(span.start);
        (!source.built_in).then(|| {
            *self.locations.entry((span.file, number)).or_insert_with(|| {
                let text = source.text[extent].trim().to_owned();
                self.draft.lines.push(Line { file: source.name.clone(), number: number as u32, text });
                Location(self.draft.lines.len() as u32 - 1)
            })
        })
    }
}
