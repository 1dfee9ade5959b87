//! The instruction set: plain data for a stack machine.
//!
//! Stack effects are written `before → after`, with the top on the right. A *place* is a reference to a
//! variable or to a part of one. Booleans, characters and enumerations are integers, and durations and times
//! are counts of nanoseconds.

use super::liveness::Slots;
use super::number::{Comparison, Domain, Operator, Unary};
use super::{Format, Location, Value};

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
#[derive(Debug, Default)]
pub struct Routine {
    /// Its instructions; none if nothing calls or creates it.
    pub code: Vec<Instruction>,
    /// The routine that declares it.
    pub parent: Option<RoutineId>,
    /// How many routines enclose it.
    pub level: usize,
    /// How many values it finds on the stack.
    pub parameters: usize,
    /// How many depths of master it may use.
    pub masters: u32,
    /// Whether it is a task's body.
    pub task: bool,
    /// Whether one instruction may create several tasks that run it at the same time.
    pub plural: bool,
    /// Its variables that live in the store, in rising order.
    pub(super) stored: Vec<Variable>,
}

/// Names a variable of a routine, or stands for all that some references may designate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(pub u32);

impl Variable {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// An operation, with what is known about its surroundings.
#[derive(Debug)]
pub struct Instruction {
    /// What it does.
    pub op: Op,
    /// Its source line; none inside a built-in package.
    pub location: Option<Location>,
    /// Where an exception lands, with only its occurrence on the frame's stack. Without one, the caller's
    /// instruction raises it.
    pub handler: Option<u32>,
    /// If it pauses before an access that another task may race with, the number of the variable.
    pub shared: Option<u32>,
    /// The frame's local slots that may still be read, on reaching it.
    pub(super) live: Slots,
}

impl Instruction {
    /// An instruction about which nothing more is known yet.
    pub fn new(op: Op, location: Option<Location>) -> Self {
        Self { op, location, handler: None, shared: None, live: Slots::default() }
    }

    /// Where control may go in the same routine after this instruction at `pc`, its handler included.
    pub fn successors(&self, pc: u32) -> Vec<u32> {
        let mut next = match &self.op {
            Op::Jump(target) => vec![*target],
            Op::JumpIf(_, target) | Op::Task(Tasking::Call { cancelled: Some(target), .. }) => {
                vec![pc + 1, *target]
            }
            Op::Task(Tasking::Select(arms)) => arms.iter().filter_map(|arm| arm.target).collect(),
            Op::Return | Op::Raise | Op::Task(Tasking::Complete { .. }) => Vec::new(),
            _ => vec![pc + 1],
        };
        next.extend(self.handler);
        next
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
    /// `place → value`, where the place is within this variable.
    Read(Variable),
    /// `place → value`, for the sake of what never changes: bounds, fixed discriminants, a task.
    Peek(Variable),
    /// `place value →`: assigns, keeping the place's bounds and fixed discriminants.
    Write(Variable),
    /// Unsets this routine's stored variables from this one on: their scope has ended.
    Forget(Variable),
    /// `value → place`, on the heap.
    Allocate,
    /// `pointer → pointer`, unless it is null.
    NotNull,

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
    /// `array → low high`, for this dimension, counted from zero.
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
    /// `record → record`, in which assignments may not change this many leading components.
    Fix(usize),

    /// `left right → result`
    Binary(Operator, Domain),
    /// `value → result`
    Unary(Unary, Domain),
    /// `value → value`, from the first domain to the second.
    Convert(Domain, Domain),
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
    /// `real aft exp → string`, for a floating or fixed point value, with that many digits after the point and in the exponent.
    Decimal,

    /// Goes to that instruction.
    Jump(u32),
    /// `boolean →`: goes to that instruction if it has this value.
    JumpIf(bool, u32),
    /// `argument… → result…`
    Call(RoutineId),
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
    /// `string →`: pauses to report a failed assertion.
    Fault,
    /// Pauses for the model or the reference.
    Task(Tasking),
}

impl Op {
    /// The variable whose changeable contents it touches, and whether it writes them.
    pub fn access(&self) -> Option<(Variable, bool)> {
        match *self {
            Self::Load(variable) | Self::Read(variable) => Some((variable, false)),
            Self::Store(variable) | Self::Write(variable) => Some((variable, true)),
            _ => None,
        }
    }
}

/// The tasking operations. A `member` is an index into an entry family, or null for a single entry.
#[derive(Clone, Debug, PartialEq)]
pub enum Tasking {
    /// `task member parcel time → parcel`. The time is null unless the call is timed.
    Call {
        /// The entry's [`name`](rendez_spec::Entry::name).
        entry: u32,
        /// How a timed call reads its time.
        timeout: Option<Timeout>,
        /// Where a timed or conditional call goes when it is cancelled, with nothing pushed.
        cancelled: Option<u32>,
    },
    /// `member → parcel caller`
    Accept(u32),
    /// `operand… →`, or `→ parcel caller` for an accept alternative. Each arm has one operand:
    /// [`Value::CLOSED`], or else its member, its time, or null.
    Select(Vec<Arm>),
    /// `parcel →`
    EndAccept {
        /// Whether the parcel is an exception occurrence.
        raised: bool,
    },
    /// `task member parcel →`
    Requeue {
        /// The new entry's name.
        entry: u32,
        /// Whether the call can still be cancelled.
        with_abort: bool,
    },
    /// `time →`
    Delay(Timeout),
    /// `→ time`
    Clock,
    /// `member → count`
    Count(u32),
    /// `task → boolean`
    Callable,
    /// `task → boolean`
    Terminated,
    /// `discriminant… name master priority → task`. The name is a record of strings, and the priority may be
    /// null. The new task's routine finds its discriminants and itself on the stack.
    Create(RoutineId),
    /// `tasks →`
    Activate,
    /// Ends the task's own activation.
    Activated,
    /// Leaves the master at this depth within the running call.
    LeaveMaster(u32),
    /// `parcel →`: ends the task.
    Complete {
        /// Whether the parcel is an exception occurrence.
        raised: bool,
    },
    /// `tasks →`
    Abort,
    /// The start of a handler. Programs that abort nothing have none.
    AbortPoint,
    /// `priority task →`
    SetPriority,
    /// `task → priority`
    GetPriority,
}

/// How a count of nanoseconds says when a wait ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timeout {
    /// It is a duration.
    Relative,
    /// It is a time, on a scale where the model's clock starts at this count.
    Absolute(i64),
}

/// One alternative of a selective accept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arm {
    /// What it waits for.
    pub kind: ArmKind,
    /// Where its statements start. A terminate alternative has none.
    pub target: Option<u32>,
}

/// The kinds of alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArmKind {
    /// An accept alternative for the entry with this name.
    Accept(u32),
    /// A delay alternative.
    Delay(Timeout),
    /// A terminate alternative.
    Terminate,
    /// The else part.
    Else,
}
