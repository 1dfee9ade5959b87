//! Declarations, and the definitions of types.

use super::{Association, Body, Expr, Name};
use crate::ada::source::Span;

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
