//! The routine that is being written: its instructions, labels, handlers and variables.

use std::collections::HashMap;

use super::Lowering;
use super::masters::Scope;
use crate::ada::meaning::program::{Expr, GroupId, LabelId, Range, SubprogramId, TypeId};
use crate::machine::code::{Instruction, Op, RoutineId, Tasking, Variable};
use crate::machine::number::{Comparison, Domain, Operator};
use crate::machine::{Exception, Line, Location, Value};

/// How many instructions one program may have.
const MAX_INSTRUCTIONS: usize = 2_000_000;

pub const EQUAL: Op = Op::Compare(Comparison::Equal);
pub const AT_MOST: Op = Op::Compare(Comparison::LessOrEqual);
pub const ADD: Op = Op::Binary(Operator::Add, Domain::Signed(64));
pub const SUBTRACT: Op = Op::Binary(Operator::Subtract, Domain::Signed(64));
pub const AND: Op = Op::Binary(Operator::And, Domain::Modular(1));
pub const OR: Op = Op::Binary(Operator::Or, Domain::Modular(1));

/// Stands for an instruction's position until the routine is finished.
pub type Label = u32;

/// How the code gets at an object.
#[derive(Clone, Copy)]
pub enum Slot {
    /// The variable is the object.
    Value(Variable),
    /// The variable holds the object's place.
    Place(Variable),
}

impl Slot {
    /// Loading it gives a value or a place, which is all one to instructions that select or measure.
    pub fn variable(self) -> Variable {
        let (Self::Value(variable) | Self::Place(variable)) = self;
        variable
    }
}

#[derive(Default)]
pub struct Writer {
    routine: u32,
    pub subprogram: Option<SubprogramId>,
    /// Where exceptions go from here.
    pub handler: Option<Label>,
    /// What encloses the present place and needs something done when it is left, outermost first.
    pub scopes: Vec<Scope>,
    /// Where each label is, and how many scopes enclose it.
    pub targets: HashMap<LabelId, (Label, usize)>,
    /// Where a return statement goes, likewise.
    pub exit: (Label, usize),
    /// The variables whose scopes have not ended.
    pub variables: Vec<Variable>,
    /// For each group, an array of the tasks that it has so far, and the types of the objects that hold them.
    pub groups: HashMap<GroupId, (Variable, Vec<TypeId>)>,
    /// The anonymous objects that must be finalized when the statement at hand ends.
    pub temporaries: Vec<(Variable, TypeId)>,
    pub in_statement: bool,
    /// The tag for a call on a function of this type that has no controlling operand.
    pub context_tag: Option<(TypeId, Variable)>,
    pub code: Vec<Instruction>,
    labels: Vec<usize>,
}

impl Writer {
    pub fn new(routine: RoutineId) -> Self {
        Self { routine: routine.0, ..Self::default() }
    }

    pub fn routine(&self) -> RoutineId {
        RoutineId(self.routine)
    }

    pub fn finish(mut self) -> Vec<Instruction> {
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

/// Something that stands for instructions: an operation, or what pushes a value.
pub trait Fragment {
    fn write(self, to: &mut Lowering<'_>);
}

/// Writes each fragment in turn.
macro_rules! emit {
    ($to:expr, $($fragment:expr),+ $(,)?) => {{
        $(let fragment = $fragment; $crate::ada::lowering::writer::Fragment::write(fragment, $to);)+
    }};
}
pub(super) use emit;

macro_rules! fragments {
    ($($ty:ty => |$it:ident, $to:ident| $write:expr;)*) => {$(
        impl Fragment for $ty {
            fn write(self, $to: &mut Lowering<'_>) {
                let $it = self;
                $write
            }
        }
    )*};
}

fragments! {
    Op => |op, to| to.instruction(op);
    Tasking => |operation, to| emit!(to, Op::Task(operation));
    Value => |value, to| emit!(to, Op::Push(value));
    i64 => |number, to| emit!(to, Value::Int(number));
    bool => |truth, to| emit!(to, Value::from(truth));
    &str => |text, to| emit!(to, Value::string(text.as_bytes()));
    Variable => |variable, to| emit!(to, Op::Load(variable));
    &Expr => |expr, to| to.value(expr);
    &Range => |range, to| emit!(to, &range.low, &range.high);
}

impl<T: Fragment> Fragment for Option<T> {
    fn write(self, to: &mut Lowering<'_>) {
        self.into_iter().for_each(|fragment| fragment.write(to));
    }
}

impl Lowering<'_> {
    fn instruction(&mut self, op: Op) {
        self.instructions += 1;
        if self.instructions == MAX_INSTRUCTIONS {
            let message = format!(
                "the program is too complex: it needs more than {MAX_INSTRUCTIONS} instructions, the limit"
            );
            self.errors.push(self.span.error(message));
        }
        let mut instruction = Instruction::new(op, self.location());
        instruction.handler = self.code.handler;
        self.code.code.push(instruction);
    }

    /// Whether the limit has been reported, so that nothing more need be written.
    pub(super) fn is_full(&self) -> bool {
        self.instructions >= MAX_INSTRUCTIONS
    }

    pub(super) fn location(&mut self) -> Option<Location> {
        let source = &self.sources[self.span.file];
        let (number, extent) = source.line_at(self.span.start);
        (!source.built_in).then(|| {
            *self.locations.entry((self.span.file, number)).or_insert_with(|| {
                let text = source.text[extent].trim().to_owned();
                self.draft.lines.push(Line { file: source.name.clone(), number: number as u32, text });
                Location(self.draft.lines.len() as u32 - 1)
            })
        })
    }

    /// A new label, to be put in its place with `mark`.
    pub(super) fn label(&mut self) -> Label {
        self.code.labels.push(0);
        self.code.labels.len() as Label - 1
    }

    pub(super) fn mark(&mut self, label: Label) {
        self.code.labels[label as usize] = self.code.code.len();
    }

    pub(super) fn variable(&mut self, name: &str) -> Variable {
        let variable = self.draft.declare(name, self.code.routine());
        self.code.variables.push(variable);
        variable
    }

    /// `value →`, into a new variable.
    pub(super) fn stash(&mut self) -> Variable {
        let variable = self.variable("a temporary value");
        emit!(self, Op::Initialise(variable));
        variable
    }

    /// The values on top of the stack, in the order in which they were pushed.
    pub(super) fn stash_all<const N: usize>(&mut self) -> [Variable; N] {
        let mut variables = [(); N].map(|()| self.stash());
        variables.reverse();
        variables
    }

    /// `→ place`
    pub(super) fn place_of(&mut self, slot: Slot) {
        match slot {
            Slot::Value(variable) => emit!(self, Op::Address(variable)),
            Slot::Place(variable) => emit!(self, variable),
        }
    }

    /// `→ value`
    pub(super) fn value_of(&mut self, slot: Slot) {
        emit!(self, slot.variable(), matches!(slot, Slot::Place(_)).then_some(Op::Read));
    }

    /// `→ value`, of a tag or a discriminant.
    pub(super) fn peek(&mut self, slot: Slot, position: usize) {
        emit!(self, slot.variable(), Op::Field(position), matches!(slot, Slot::Place(_)).then_some(Op::Peek));
    }

    /// `boolean →`: what `then` writes is run only if it has this value.
    pub(super) fn when(&mut self, truth: bool, then: impl FnOnce(&mut Self)) {
        let end = self.label();
        emit!(self, Op::JumpIf(!truth, end));
        then(self);
        self.mark(end);
    }

    /// `boolean →`
    pub(super) fn choose(&mut self, then: impl FnOnce(&mut Self), otherwise: impl FnOnce(&mut Self)) {
        let end = self.label();
        self.when(true, |this| {
            then(this);
            emit!(this, Op::Jump(end));
        });
        otherwise(self);
        self.mark(end);
    }

    /// `low high →`: runs a round for each value of `index` between them.
    pub(super) fn count(
        &mut self,
        index: Variable,
        reverse: bool,
        domain: Domain,
        round: impl FnOnce(&mut Self),
    ) {
        let (top, end, limit) = (self.label(), self.label(), self.variable("the end of a range"));
        let (low, high) = if reverse { (limit, index) } else { (index, limit) };
        emit!(self, Op::Initialise(high), Op::Initialise(low), low, high, AT_MOST, Op::JumpIf(false, end));
        self.mark(top);
        round(self);
        let step = Op::Binary(if reverse { Operator::Subtract } else { Operator::Add }, domain);
        emit!(
            self,
            index,
            limit,
            EQUAL,
            Op::JumpIf(true, end),
            index,
            1,
            step,
            Op::Initialise(index),
            Op::Jump(top)
        );
        self.mark(end);
    }

    /// `low high →`, for the indices of an array.
    pub(super) fn each_index(&mut self, reverse: bool, round: impl FnOnce(&mut Self, Variable)) {
        let index = self.variable("an index");
        self.count(index, reverse, Domain::Signed(64), |this| round(this, index));
    }

    /// `left right → array`, for strings and lists whose bounds are no concern.
    pub(super) fn join(&mut self) {
        emit!(self, i64::MAX, Op::Concatenate);
    }

    /// `list item → list`
    pub(super) fn add_item(&mut self) {
        emit!(self, 1, 1, Op::NewArray, Op::Swap, Op::Append);
        self.join();
    }

    pub(super) fn raise(&mut self, exception: Exception, reason: &str) {
        emit!(self, exception as i64, Op::Position, &*format!(" {reason}"));
        self.join();
        emit!(self, Op::Occurrence, Op::Raise);
    }
}
