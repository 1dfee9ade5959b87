//! Expressions, names and subtype indications.

use super::{Name, Profile};
use crate::ada::source::Span;

/// An expression, a name, a range or a subtype indication: only the meaning of names tells them apart.
#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    /// An identifier or a character literal.
    Name(Name),
    Number(Number),
    /// A string literal, or an operator symbol: its text, and the `Character`s that it stands for.
    String(String, Vec<u8>),
    Null,
    /// `@`
    Target,
    /// `others`, as a choice.
    Others,
    /// `<>`, as the value of an association.
    Box,
    /// `Prefix.Selector`
    Selected(Box<Expr>, Name),
    /// `Prefix.all`
    All(Box<Expr>),
    /// `Prefix'Designator`. Its arguments, if any, are in an [`ExprKind::Apply`] around it.
    Attribute(Box<Expr>, Name),
    /// `Prefix (…)`: a call, a component, a slice, a conversion, or an index or discriminant constraint.
    Apply(Box<Expr>, Vec<Association>),
    /// `Mark'(…)`. The operand is an aggregate, or the expression within the parentheses.
    Qualified(Box<Expr>, Box<Expr>),
    Parenthesized(Box<Expr>),
    /// `(…)` or `[…]`, with the ancestor part of an extension aggregate. `(null record)` has no associations.
    Aggregate(Option<Box<Expr>>, Vec<Association>),
    /// `new` and a subtype indication or a qualified expression.
    Allocator(Box<Expr>),
    /// A unary or binary operator, and its operands as positional associations.
    Operator(Name, Vec<Association>),
    AndThen(Box<Expr>, Box<Expr>),
    OrElse(Box<Expr>, Box<Expr>),
    Membership {
        value: Box<Expr>,
        negated: bool,
        choices: Vec<Expr>,
    },
    /// Each condition with its value, and the value after `else`.
    If(Vec<(Expr, Expr)>, Option<Box<Expr>>),
    Case(Box<Expr>, Vec<(Vec<Expr>, Expr)>),
    Quantified {
        all: bool,
        iterator: Box<Iteration>,
        predicate: Box<Expr>,
    },
    /// `raise Exception with Message`
    Raise(Box<Expr>, Option<Box<Expr>>),
    /// `Low .. High`
    Range(Box<Expr>, Box<Expr>),
    /// `Mark range Range`. In `Mark range <>`, the range is [`ExprKind::Box`].
    Ranged(Box<Expr>, Box<Expr>),
    /// `Mark digits N` or `Mark delta D`. A range constraint is an [`ExprKind::Ranged`] around it.
    Accuracy {
        mark: Box<Expr>,
        digits: bool,
        value: Box<Expr>,
    },
    /// `not null` and a subtype indication or an access definition.
    NotNull(Box<Expr>),
    /// `access …`, named or not.
    Access(Box<Access>),
    /// `array (…) of …`, named or not.
    Array {
        indices: Vec<Expr>,
        aliased: bool,
        component: Box<Expr>,
    },
    /// A form that is parsed only to be refused, by this name: "delta aggregates".
    Unsupported(&'static str),
}

/// A numeric literal, whose value is `digits * base ** exponent`.
#[derive(Debug)]
pub struct Number {
    /// The value of each digit, before and after the point.
    pub digits: Vec<u8>,
    pub base: u32,
    /// The exponent as written, less the number of digits after the point.
    pub exponent: i32,
    pub real: bool,
}

/// `Choice | Choice => Value`, or a value alone.
#[derive(Debug)]
pub struct Association {
    pub choices: Vec<Expr>,
    /// The `I` of `for I in Choices => Value`.
    pub index: Option<Name>,
    pub value: Expr,
}

#[derive(Debug)]
pub enum Access {
    Object { constant: bool, target: Expr },
    Subprogram { protected: bool, profile: Profile },
}

/// `Name : Subtype in reverse Domain when Filter`, or the same with `of`.
#[derive(Debug)]
pub struct Iteration {
    pub name: Name,
    pub subtype: Option<Expr>,
    pub of: bool,
    pub reverse: bool,
    pub domain: Expr,
    pub filter: Option<Expr>,
}
