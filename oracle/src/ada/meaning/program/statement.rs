//! Statements, and what elaborating a declaration does.

use super::{Call, EntryId, EntryName, Expr, InstanceId, ObjectId, Range, SubprogramId, TypeId};
use crate::ada::source::Span;

/// Names a place to go to: a label, or the end of a loop.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LabelId(pub usize);

/// Names the tasks that are activated together: those of one declarative region.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct GroupId(pub usize);

pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

pub enum StatementKind {
    /// Makes an object, with this value or else its default.
    Declare(ObjectId, Option<Expr>, GroupId),
    Rename(ObjectId, Expr),
    /// An access type's objects belong to the master here.
    Collection(TypeId),
    /// A body is yet to come, or has now come. With `watched`, tasks may already be running.
    Elaborated {
        id: SubprogramId,
        done: bool,
        watched: bool,
    },
    /// Raises `Program_Error` unless that body has come.
    NeedsBody(SubprogramId),
    Instance(InstanceId),
    /// A package's body, which is no master.
    Package(Body),
    Activate(GroupId),
    /// Raises `Constraint_Error` for this reason unless the condition holds.
    Check(Expr, &'static str),
    Assert(Assertion),
    SetPriority(Expr),

    /// A procedure or entry call, or any expression whose value is not needed.
    Evaluate(Expr),
    Assign(Expr, Expr),
    If(Vec<(Span, Expr, Vec<Statement>)>, Vec<Statement>),
    Loop(Scheme, Vec<Statement>),
    Block(Body),
    Label(LabelId),
    Goto(LabelId),
    Return(Option<Expr>),
    /// The return object, its first value, and the statements after `do`.
    ExtendedReturn(ObjectId, Option<Expr>, Body),
    /// Raises the occurrence in this constant again.
    Reraise(ObjectId),

    Delay(Delay),
    Abort(Vec<Expr>),
    Accept(Accept),
    Requeue {
        target: EntryName,
        with_abort: bool,
    },
    Select(Vec<Alternative>),
    /// A timed entry call, or without a delay a conditional one.
    CancellableCall {
        call: Call,
        delay: Option<Delay>,
        served: Vec<Statement>,
        cancelled: Vec<Statement>,
    },
}

pub struct Assertion {
    pub condition: Expr,
    /// The program's own message.
    pub message: Option<Expr>,
    /// What to report without one.
    pub text: String,
    /// Whether it comes from a contract, not from a pragma.
    pub is_contract: bool,
}

pub enum Scheme {
    Forever,
    While(Expr),
    For { parameter: ObjectId, range: Range, reverse: bool },
}

#[derive(Default)]
pub struct Body {
    pub declarations: Vec<Statement>,
    pub group: Option<GroupId>,
    pub statements: Vec<Statement>,
    pub handlers: Vec<Handler>,
    pub begin: Span,
    pub end: Span,
}

pub struct Handler {
    /// The exceptions that it takes; none for `others`.
    pub choices: Option<Vec<usize>>,
    pub occurrence: ObjectId,
    pub statements: Vec<Statement>,
    pub span: Span,
}

pub struct Delay {
    pub time: Expr,
    /// For `delay until`: the count of nanoseconds at which the clock starts, on the time's scale.
    pub epoch: Option<i64>,
}

pub struct Accept {
    pub entry: EntryId,
    pub member: Option<Expr>,
    pub parameters: Vec<ObjectId>,
    /// The constant that `'Caller` denotes.
    pub caller: ObjectId,
    pub body: Body,
    pub span: Span,
}

pub struct Alternative {
    pub guard: Option<Expr>,
    pub kind: AlternativeKind,
    pub statements: Vec<Statement>,
}

pub enum AlternativeKind {
    Accept(Accept),
    Delay(Delay),
    Terminate,
    Else,
}
