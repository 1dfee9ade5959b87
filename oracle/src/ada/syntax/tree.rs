//! The typed tree of an Ada text. It says how a construct is written, and nothing of what its names denote.

#![allow(dead_code, reason = "the tree holds all that is written, whether or not a later layer needs it")]

use std::fmt;

use crate::ada::source::Span;

/// An identifier, an operator symbol or a character literal.
#[derive(Clone, Debug)]
pub struct Name {
    /// As written, but an operator symbol has no quotes.
    pub text: String,
    /// What names are compared by: `total`, `+`, `and`, or `'A'` in its own case.
    pub key: String,
    pub span: Span,
}

impl Name {
    pub fn new(text: &str, span: Span) -> Self {
        let key = if text.starts_with('\'') { text.to_owned() } else { text.to_lowercase() };
        Self { text: text.to_owned(), key, span }
    }

    /// `A.B.C` as one name.
    pub fn join(path: &[Self]) -> Self {
        let text = path.iter().map(|name| name.text.as_str()).collect::<Vec<_>>().join(".");
        Self::new(&text, path.iter().map(|name| name.span).reduce(Span::to).unwrap_or_default())
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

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

#[derive(Debug, Default)]
pub struct Profile {
    pub parameters: Vec<Parameter>,
    pub result: Option<Expr>,
}

/// Parameters, discriminants or generic formal objects that are declared together.
#[derive(Debug)]
pub struct Parameter {
    pub names: Vec<Name>,
    pub aliased: bool,
    pub mode: Mode,
    pub subtype: Expr,
    pub default: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    In,
    InOut,
    Out,
}

/// `Name => Value`. `Pre'Class` is `Pre` with `class` set.
#[derive(Debug)]
pub struct Aspect {
    pub name: Name,
    pub class: bool,
    pub value: Option<Expr>,
}

#[derive(Debug)]
pub struct Pragma {
    pub name: Name,
    pub arguments: Vec<Association>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Declaration {
    pub kind: DeclarationKind,
    /// What it declares or completes: several for objects, components, numbers and exceptions, none for
    /// clauses and pragmas, and otherwise one. For a child unit, it is the last part of the full name.
    pub names: Vec<Name>,
    pub aspects: Vec<Aspect>,
    pub span: Span,
}

#[derive(Debug)]
pub enum DeclarationKind {
    /// An object, or a component of a record or a protected unit.
    Object {
        aliased: bool,
        constant: bool,
        subtype: Expr,
        initial: Option<Expr>,
    },
    Number(Expr),
    Exception,
    Type(Discriminants, TypeDefinition),
    Subtype(Expr),
    Subprogram(Profile, Implementation),
    Package(Package),
    PackageBody(Body),
    Task(Concurrent),
    TaskBody(Body),
    Protected(Concurrent),
    ProtectedBody(Vec<Declaration>),
    Entry {
        family: Option<Expr>,
        parameters: Vec<Parameter>,
    },
    EntryBody {
        family: Option<(Name, Expr)>,
        parameters: Vec<Parameter>,
        barrier: Expr,
        body: Body,
    },
    /// `package body P is separate;`, and likewise for a task or a protected body.
    Stub,
    /// The formal part, and the package or subprogram declaration. Both declarations have the unit's name.
    Generic(Vec<Declaration>, Box<Declaration>),
    /// `is new Generic (…)`, for a package or a subprogram. Among formals, `(<>)` is one association.
    Instance {
        generic: Expr,
        actuals: Vec<Association>,
    },
    FormalObject(Parameter),
    /// The default is a name, [`ExprKind::Box`] or [`ExprKind::Null`].
    FormalSubprogram {
        profile: Profile,
        is_abstract: bool,
        default: Option<Expr>,
    },
    ObjectRenaming {
        subtype: Option<Expr>,
        object: Expr,
    },
    /// Of an exception, a package or a generic unit.
    Renaming(Expr),
    Use(UseKind, Vec<Expr>),
    With {
        limited: bool,
        units: Vec<Vec<Name>>,
    },
    Pragma(Pragma),
    /// `for Name use Value;`. The name may be an attribute.
    Representation {
        name: Expr,
        value: Expr,
    },
    /// `for Name use record … end record;`, or `for Name use at …;`.
    Layout {
        name: Expr,
        address: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UseKind {
    Package,
    Type,
    AllType,
}

/// What follows a subprogram's profile.
#[derive(Debug)]
pub enum Implementation {
    /// Nothing: the body comes later.
    Later,
    Abstract,
    Null,
    Expression(Expr),
    Body(Body),
    Separate,
    Renames(Expr),
}

#[derive(Debug)]
pub struct Package {
    pub visible: Vec<Declaration>,
    pub private: Vec<Declaration>,
}

/// The declaration of a task or a protected unit.
#[derive(Debug)]
pub struct Concurrent {
    pub single: bool,
    pub discriminants: Discriminants,
    pub interfaces: Vec<Expr>,
    pub items: Package,
}

#[derive(Debug)]
pub enum Discriminants {
    /// Empty if there is no discriminant part.
    Known(Vec<Parameter>),
    /// `(<>)`
    Unknown,
}

/// What follows `is` in the declaration of a type, formal or not.
#[derive(Debug)]
pub enum TypeDefinition {
    Incomplete,
    Enumeration(Vec<Name>),
    /// Its operand is an [`ExprKind::Range`].
    Integer(Expr),
    Modular(Expr),
    Float {
        digits: Expr,
        range: Option<Expr>,
    },
    Fixed {
        delta: Expr,
        digits: Option<Expr>,
        range: Option<Expr>,
    },
    /// An array or an access type: [`ExprKind::Array`], [`ExprKind::Access`] or [`ExprKind::NotNull`].
    Constructed(Expr),
    Record(Traits, Components),
    Private(Traits),
    Derived {
        traits: Traits,
        parent: Expr,
        interfaces: Vec<Expr>,
        extension: Extension,
    },
    /// Task, protected and synchronized interfaces count as limited.
    Interface(Traits, Vec<Expr>),
    /// `(<>)`, `range <>`, `mod <>`, `digits <>` or `delta <>`.
    FormalScalar,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Traits {
    pub is_abstract: bool,
    pub tagged: bool,
    pub limited: bool,
}

#[derive(Debug)]
pub enum Extension {
    None,
    Private,
    Record(Components),
}

#[derive(Debug, Default)]
pub struct Components {
    /// Objects, pragmas and representation items.
    pub items: Vec<Declaration>,
    /// The discriminant, and the variants.
    pub variants: Option<(Name, Vec<Variant>)>,
}

/// The choices of a variant, and its components.
pub type Variant = (Vec<Expr>, Components);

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

/// A library unit's declaration, its body, or a subunit.
#[derive(Debug)]
pub struct Unit {
    /// The with clauses, use clauses and pragmas that come before it.
    pub context: Vec<Declaration>,
    /// The full name of its parent unit, or of a subunit's parent body.
    pub parent: Vec<Name>,
    pub is_private: bool,
    pub is_subunit: bool,
    pub item: Declaration,
}

/// All that one file holds.
#[derive(Debug)]
pub struct File {
    pub units: Vec<Unit>,
    /// The pragmas after its last unit.
    pub pragmas: Vec<Pragma>,
}
