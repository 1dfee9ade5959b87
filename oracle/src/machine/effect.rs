//! The one table of what each instruction pops, pushes, touches and calls.
//!
//! Every analysis reads it, and none looks at an [`Op`](super::code::Op) itself. It has no wildcard arm, so a new instruction does
//! not compile until it has a row.

mod table;

use std::slice;

use super::Value;
use super::code::{Arity, Arm, ArmKind, Method, RoutineId, TagId, Timeout, Variable};

/// One row of the table.
#[derive(Clone, Copy, Debug)]
pub struct Effect<'a> {
    /// How many operands it takes, above those that a callee's parameters or a return's results add.
    pub pops: usize,
    /// What it leaves for the next instruction.
    pub gives: Gives<'a>,
    /// The memory that it uses. What it stores there is its last operand.
    pub touches: Option<(Memory<'a>, Touch)>,
    /// Who else gets its operands.
    pub sends: Option<Recipient>,
    /// Where control goes, unless it raises an exception.
    pub next: Next<'a>,
    /// What it does that concerns tasks other than through memory.
    pub concern: Option<Concern>,
    /// Whether it reads the clock, or waits for a date.
    pub uses_clock: bool,
}

/// The values that an instruction pushes, and where any places within them come from.
#[derive(Clone, Copy, Debug)]
pub enum Gives<'a> {
    /// This many values with no place, closure or tag in them. An exception occurrence is such a value.
    Inert(usize),
    /// This inert value.
    Constant(&'a Value),
    /// Its operands at these positions.
    Operands(&'static [usize]),
    /// A part of its first operand, which may be a place or a value.
    Part(Selector),
    /// One value, made from its operands.
    Blend,
    /// One record, whose components are its operands.
    Record,
    /// The components of its operand, however many they are.
    Components,
    /// What is in the memory that it touches.
    Contents,
    /// The place of this variable.
    Place(Variable),
    /// The place of a new object, which holds its operand.
    Allocation,
    /// A closure of this routine.
    Closure(RoutineId),
    /// This tag.
    Tag(TagId),
    /// The results of the routine that it calls.
    Results,
    /// The parcel of a call of this entry, and the caller.
    Accepted(u32),
    /// The parcel that an acceptor has sent back.
    Reply,
}

/// Which part an instruction takes.
#[derive(Clone, Copy, Debug)]
pub enum Selector {
    /// The component in this position.
    Field(usize),
    /// The element whose index is the second operand.
    Element,
    /// Some or all of the elements, perhaps under other indices.
    View,
}

/// How an instruction names memory.
#[derive(Clone, Copy, Debug)]
pub enum Memory<'a> {
    /// By these variables.
    Variables(&'a [Variable]),
    /// By its first operand, if that is a place.
    Place,
}

/// What an instruction does to memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Touch {
    /// Reads only bounds, moulds, tags, discriminants and tasks.
    Shape,
    /// Reads it.
    Read,
    /// Gives it its first value, before another task can see it.
    Make,
    /// Replaces all of it.
    Replace,
    /// Changes it, in a way that depends on what it holds.
    Change,
    /// Ends the life of an allocated object.
    Free,
    /// Ends the life of variables, as a return does.
    Forget,
}

/// Who gets an instruction's operands.
#[derive(Clone, Copy, Debug)]
pub enum Recipient {
    /// A routine, as its arguments.
    Callee(Callee),
    /// A new task that runs this routine, as its discriminants.
    Task(RoutineId),
    /// The running routine's caller, as its results.
    Caller,
    /// Whoever accepts this entry. The parcel is the third operand.
    Acceptor {
        /// The entry's name.
        entry: u32,
        /// Whether this passes on the call that is being served.
        requeue: bool,
    },
    /// The task whose call is being served.
    Client,
}

/// What a call says about the routine that it runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// It is this one.
    Routine(RoutineId),
    /// It is that of a closure, which is the last operand.
    Closure(Arity),
    /// It is this method of a tag, which is the last operand.
    Method(Method, Arity),
}

/// The ways on from an instruction.
#[derive(Clone, Copy, Debug)]
pub enum Next<'a> {
    /// To the following instruction.
    On,
    /// To this one.
    To(u32),
    /// To the following one, or with nothing pushed to this one.
    OnOr(u32),
    /// To the target of one of these alternatives.
    Arms(&'a [Arm]),
    /// There is none.
    Stop,
}

/// How an instruction concerns other tasks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Concern {
    /// It prints, or asks what has been printed.
    Output,
    /// It puts a call on the entry, or on a member of the family, with this name.
    Call {
        /// The entry's name.
        name: u32,
        /// Whether the call might be taken back.
        impatient: bool,
    },
    /// It asks about the state of a task.
    Observe,
    /// It selects or counts, and so can tell when a call came.
    Discern,
    /// It aborts tasks.
    Abort,
    /// It sets a priority.
    Reorder,
}

impl<'a> Effect<'a> {
    const fn new(pops: usize, gives: Gives<'a>) -> Self {
        Self { pops, gives, touches: None, sends: None, next: Next::On, concern: None, uses_clock: false }
    }

    const fn inert(pops: usize, pushes: usize) -> Self {
        Self::new(pops, Gives::Inert(pushes))
    }

    fn on_variable(self, variable: &'a Variable, touch: Touch) -> Self {
        Self { touches: Some((Memory::Variables(slice::from_ref(variable)), touch)), ..self }
    }

    fn on_place(self, touch: Touch) -> Self {
        Self { touches: Some((Memory::Place, touch)), ..self }
    }

    fn sending(self, recipient: Recipient) -> Self {
        Self { sends: Some(recipient), ..self }
    }

    fn then(self, next: Next<'a>) -> Self {
        Self { next, ..self }
    }

    fn concerning(self, concern: Concern) -> Self {
        Self { concern: Some(concern), ..self }
    }

    fn timed_by(self, timeouts: impl IntoIterator<Item = Timeout>) -> Self {
        Self { uses_clock: timeouts.into_iter().any(|timeout| timeout != Timeout::Relative), ..self }
    }

    /// Each instruction that may follow this one at `pc`, with what is pushed on the way there.
    pub fn exits(self, pc: u32) -> impl Iterator<Item = (u32, Gives<'a>)> {
        let (on, elsewhere, arms) = match self.next {
            Next::On => (true, None, &[][..]),
            Next::To(target) => (false, Some(target), &[][..]),
            Next::OnOr(target) => (true, Some(target), &[][..]),
            Next::Arms(arms) => (false, None, arms),
            Next::Stop => (false, None, &[][..]),
        };
        let arms = arms.iter().filter_map(|arm| match arm.kind {
            ArmKind::Accept(entry) => Some((arm.target?, Gives::Accepted(entry))),
            ArmKind::Delay(_) | ArmKind::Terminate | ArmKind::Else => Some((arm.target?, Gives::Inert(0))),
        });
        let elsewhere = elsewhere.map(|target| (target, Gives::Inert(0)));
        on.then_some((pc + 1, self.gives)).into_iter().chain(elsewhere).chain(arms)
    }

    /// Whether it ends the innermost rendezvous of its task.
    pub fn ends_rendezvous(self) -> bool {
        matches!(self.sends, Some(Recipient::Client | Recipient::Acceptor { requeue: true, .. }))
    }
}
