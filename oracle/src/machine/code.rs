//! The instruction set: plain data for a stack machine.
//!
//! Stack effects are written `before → after`, with the top on the right. A *place* is a reference to a
//! variable or to a part of one. Booleans, characters and enumerations are integers, and durations and times
//! are counts of nanoseconds.

mod tasking;

use std::sync::Arc;

use super::link::Slots;
use super::number::{Comparison, Domain, Elementary, Operator, Unary};
use super::{Footprint, Format, Location, Value};
pub use tasking::{Arm, ArmKind, Tasking, Timeout};

/// Names a routine: a subprogram, a task body, or a default expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RoutineId(pub u32);

impl RoutineId {
    /// The body of the environment task, which encloses every other routine.
    pub const ENVIRONMENT: Self = Self(0);

    /// Its position in [`Program::routines`](super::Program::routines).
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Code that runs in a frame of its own.
#[derive(Clone, Debug, Default)]
pub struct Routine {
    /// Its instructions; none if nothing calls or creates it.
    pub code: Vec<Instruction>,
    /// The routine that declares it.
    pub parent: Option<RoutineId>,
    /// How many routines enclose it.
    pub level: usize,
    /// How many values it finds on the stack.
    pub parameters: usize,
    /// How many it leaves there when it returns.
    pub results: usize,
    /// How many depths of master it may use.
    pub masters: u32,
    /// Whether it is a task's body.
    pub task: bool,
    /// Its variables that live in the store, in rising order.
    pub(super) stored: Vec<Variable>,
    /// Whether something that refers to them may outlive a call.
    pub(super) may_dangle: bool,
}

impl Routine {
    /// What a call of it takes and leaves.
    pub fn arity(&self) -> Arity {
        Arity { parameters: self.parameters, results: self.results }
    }
}

/// Names a variable of a routine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(pub u32);

impl Variable {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// An operation, with what is known about its surroundings.
#[derive(Clone, Debug)]
pub struct Instruction {
    /// What it does.
    pub op: Op,
    /// Its source line; none inside a built-in package.
    pub location: Option<Location>,
    /// Where an exception lands, with only its occurrence on the frame's stack. Without one, the caller's
    /// instruction raises it.
    pub handler: Option<u32>,
    /// What it may touch, if it may pause before an access.
    pub footprint: Option<Arc<Footprint>>,
    /// The number of the shared object that it allocates, if it does.
    pub(super) allocates: Option<u32>,
    /// The frame's local slots that may still be read, on reaching it.
    pub(super) live: Slots,
}

impl Instruction {
    /// An instruction about which nothing more is known yet.
    pub fn new(op: Op, location: Option<Location>) -> Self {
        Self { op, location, handler: None, footprint: None, allocates: None, live: Slots::default() }
    }

    /// Where control may go in the same routine after this instruction at `pc`, its handler included.
    pub fn successors(&self, pc: u32) -> impl Iterator<Item = u32> {
        self.op.effect().exits(pc).map(|(next, _)| next).chain(self.handler)
    }
}

/// What an instruction does.
#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    /// Does nothing.
    Pass,
    /// `→ value`
    Push(Value),
    /// `value →`
    Pop,
    /// `value → value value`
    Duplicate,
    /// `a b → b a`
    Swap,

    /// `value →`: gives a variable its first value, before any other task can see it.
    Initialise(Variable),
    /// `→ value`
    Load(Variable),
    /// `value →`: assigns to a scalar variable.
    Store(Variable),
    /// `→ place`
    Address(Variable),
    /// `place → value`
    Read,
    /// `place → value`, for a tag, a discriminant or a task. These change only with a [`Mould::Mutable`] record
    /// around them.
    Peek,
    /// `place value →`: assigns, keeping the place's bounds, mould and tag. A tagged value may have fewer
    /// components than the place, and then the others stay as they are.
    Write,
    /// `place value →`: replaces a part of an object that is still being made, which no other task can see.
    Install,
    /// Unsets these variables of the running routine: their scope has ended.
    Forget(Box<[Variable]>),
    /// `value → place`, on the heap.
    Allocate,
    /// `place →`: ends the life of an allocated object. Any later use of it is erroneous.
    Free,
    /// `pointer → pointer`, unless it is null.
    NotNull,
    /// `value →`: adds to the end of the array in this variable, in one step.
    Enlist(Variable),
    /// `value →`: takes it out of the array in this variable, if it is there, in one step.
    Delist(Variable),
    /// `value → boolean`: whether it is other than [`Value::Unset`].
    IsSet,
    /// `operand → boolean`: whether it is a place, not an array or a record.
    IsPlace,

    /// `record → component`, for a value or a place.
    Field(usize),
    /// `array index → component`, for a value or a place.
    Index,
    /// `array low high → array`, for a value or a place.
    Slice,
    /// `array (low high)… → array`: new bounds for this many dimensions, for a value or a place.
    Slide(usize),
    /// `array low → array`: moves the lower bound.
    Rebase,
    /// `array → low high`, for a value or a place, and this dimension, counted from zero.
    Bounds(usize),
    /// `low high → array`, still without its components.
    NewArray,
    /// `array component → array`
    Append,
    /// `array component → array`, with that value for all the components that it lacks.
    Fill,
    /// `left right limit → array`, whose upper bound may not pass the limit.
    Concatenate,
    /// `component… → record`
    Pack(usize),
    /// `record → component…`
    Unpack,
    /// `record → record`, with this mould. [`Op::Pack`] gives [`Mould::Plain`].
    Mould(Mould),
    /// `record → boolean`, for a value or a place: whether its mould is other than [`Mould::Mutable`].
    Constrained,
    /// `record tag → record`: its first so many components, with that tag as the first. Components that it
    /// lacks are unset. A [`Mould::Fixed`] keeps the positions that remain.
    Retag(usize),
    /// `record component → record`, with that in this position.
    Replace(usize),

    /// `left right → result`
    Binary(Operator, Domain),
    /// `value → result`
    Unary(Unary, Domain),
    /// `value → value`, from the first domain to the second.
    Convert(Domain, Domain),
    /// `value → value`, or with an operator `left right → value`: fixed point arithmetic.
    Rescale(Box<Rescale>),
    /// `argument → real`, or for two operands `left right → real`, in double precision.
    Elementary(Elementary),
    /// `left right → boolean`
    Compare(Comparison),
    /// `value low high → boolean`
    Within,
    /// `value low high → value`, unless it is out of range. An unset value passes.
    CheckRange,
    /// `boolean →`: raises `Constraint_Error` with this reason unless it is true.
    Require(&'static str),
    /// `value → string`
    Image(Format),
    /// `string → value`, as `'Value` does, within 64 bits. Raises `Constraint_Error` for a bad text.
    Parse(Format),
    /// `low high → count`: the length of the longest image in that discrete range.
    Width(Format),
    /// `real aft exp → string`, with that many digits after the point and in the exponent.
    Decimal(Format),

    /// Goes to that instruction.
    Jump(u32),
    /// `boolean →`: goes to that instruction if it has this value.
    JumpIf(bool, u32),
    /// `argument… → result…`
    Call(RoutineId),
    /// `→ closure`: the routine, with the variables that it sees from here. Equal closures compare equal.
    Closure(RoutineId),
    /// `argument… closure → result…`
    CallClosure(Arity),
    /// `→ tag`, with the variables that the type's methods see from here.
    Tag(TagId),
    /// `tag → boolean`: whether its type is this one, or descends from it.
    Descends(TagId),
    /// `argument… tag → result…`: calls the tag's method with this number.
    Dispatch(Method, Arity),
    /// Ends the call. What is on the stack is its results.
    Return,
    /// `exception message → occurrence`. A null message stands for the source position.
    Occurrence,
    /// `occurrence →`
    Raise,
    /// `→ string`: the source position, as `file:line`.
    Position,

    /// `→ task`
    CurrentTask,
    /// `→ master`: the one at this depth within the running call.
    Master(u32),
    /// `string →`: pauses to print.
    Print,
    /// `→ count`: how many characters have been printed since the last line feed. It is ordered with prints.
    Column,
    /// `string →`: stops the search, since the oracle cannot tell what follows, for that reason.
    GiveUp,
    /// `string →`: pauses to report a failed assertion.
    Fault,
    /// Pauses for the model or the reference.
    Task(Tasking),
}

/// What an assignment may do to a record's discriminants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mould {
    /// It has none.
    Plain,
    /// It may change them, and with them the bounds and the presence of components.
    Mutable,
    /// It may not change the components whose positions are the bits of this set.
    Fixed(u64),
}

/// How many values a call takes from the stack, and how many it leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Arity {
    /// The arguments, without the closure or the tag.
    pub parameters: usize,
    /// What is there when it returns.
    pub results: usize,
}

/// Names a tagged type: a position in [`Draft::tags`](super::Draft::tags).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TagId(pub u32);

/// Names a dispatching operation, for all the types that have it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Method(pub u32);

/// A tagged type. The first component of each of its records is its tag, and no other record starts with one.
#[derive(Clone, Debug, Default)]
pub struct Tag {
    /// Its full name, which [`Format::Tag`] gives.
    pub name: String,
    /// The level of its innermost methods: how many routines enclose them.
    pub level: usize,
    /// Itself, and all that it descends from.
    pub ancestors: Vec<TagId>,
    /// Its routine for each operation that the program dispatches to.
    pub methods: Vec<(Method, RoutineId)>,
}

/// The exact product or quotient of two integers, or one integer, times a ratio. It overflows beyond 64 bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rescale {
    /// [`Operator::Multiply`] or [`Operator::Divide`], if there are two operands.
    pub operator: Option<Operator>,
    /// What to multiply by.
    pub ratio: num_rational::BigRational,
    /// Whether it rounds to the nearest integer, ties away from zero. Otherwise it truncates.
    pub round: bool,
}
