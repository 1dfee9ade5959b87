//! Bodies and statements.

use super::{Declaration, Expr, Iteration, Name, Parameter, Pragma};
use crate::ada::source::Span;

/// Declarations, statements and handlers. Any of them may be empty.
#[derive(Debug)]
pub struct Body {
    pub declarations: Vec<Declaration>,
    /// The word `begin` or `do`; without one, the same as `end`.
    pub begin: Span,
    pub statements: Vec<Statement>,
    pub handlers: Vec<Handler>,
    /// The last token of the construct.
    pub end: Span,
}

#[derive(Debug)]
pub struct Handler {
    pub parameter: Option<Name>,
    pub choices: Vec<Expr>,
    pub statements: Vec<Statement>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    Null,
    /// `<<Name>>`
    Label(Name),
    Pragma(Pragma),
    Assign(Expr, Expr),
    /// Of a procedure or an entry.
    Call(Expr),
    /// Each condition with its statements, and those after `else`.
    If(Vec<(Expr, Vec<Statement>)>, Vec<Statement>),
    Case(Expr, Vec<(Vec<Expr>, Vec<Statement>)>),
    Loop {
        name: Option<Name>,
        scheme: Scheme,
        statements: Vec<Statement>,
    },
    Block(Option<Name>, Body),
    Exit {
        name: Option<Expr>,
        condition: Option<Expr>,
    },
    Goto(Expr),
    Return(Option<Expr>),
    /// The object's declaration, and what is between `do` and `end return`.
    ExtendedReturn(Box<Declaration>, Body),
    Raise {
        exception: Option<Expr>,
        message: Option<Expr>,
    },
    Delay(Delay),
    Abort(Vec<Expr>),
    Accept(Box<Accept>),
    Requeue {
        target: Expr,
        with_abort: bool,
    },
    /// A selective accept. An else part is its last alternative.
    Select(Vec<Alternative>),
    /// A timed entry call, or without a delay a conditional one.
    CancellableCall {
        call: Expr,
        served: Vec<Statement>,
        delay: Option<Delay>,
        cancelled: Vec<Statement>,
    },
    /// The first of the triggering statements is the trigger.
    AsynchronousSelect {
        triggering: Vec<Statement>,
        abortable: Vec<Statement>,
    },
}

#[derive(Debug)]
pub enum Scheme {
    Forever,
    While(Expr),
    For(Box<Iteration>),
}

#[derive(Debug)]
pub struct Delay {
    pub until: bool,
    pub time: Expr,
}

#[derive(Debug)]
pub struct Accept {
    pub name: Name,
    pub member: Option<Expr>,
    pub parameters: Vec<Parameter>,
    pub body: Body,
    pub span: Span,
}

#[derive(Debug)]
pub struct Alternative {
    pub guard: Option<Expr>,
    pub kind: AlternativeKind,
    pub statements: Vec<Statement>,
}

#[derive(Debug)]
pub enum AlternativeKind {
    Accept(Box<Accept>),
    Delay(Delay),
    Terminate,
    Else,
}
