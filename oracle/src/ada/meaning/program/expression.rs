//! Expressions and names.

use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::{BOOLEAN, EntryId, Method, ObjectId, Range, Statement, SubprogramId, Subtype, TypeId};

/// The exact value of a static scalar. That of an enumeration is its position.
pub type Exact = BigRational;

pub fn exact(number: impl Into<BigInt>) -> Exact {
    Exact::from_integer(number.into())
}

#[derive(Clone)]
pub struct Expr {
    pub kind: Rc<ExprKind>,
    /// A subtype to which the value is known to belong, or that of the object.
    pub subtype: Subtype,
}

pub enum ExprKind {
    Static(Exact),
    Null,
    /// A string of `Character`s from 1.
    Text(Vec<u8>),
    Object(ObjectId),
    Dereference(Expr),
    /// The component at this position in [`Type::components`](super::Type::components).
    Component(Expr, usize),
    /// The discriminant at this position in [`Type::discriminants`](super::Type::discriminants).
    Discriminant(Expr, usize),
    Index(Expr, Vec<Expr>),
    Slice(Expr, Range),
    /// A bound or the length of an array in one dimension, counted from zero.
    Bound(Expr, usize, Bound),
    /// A conversion to the expression's subtype, with its checks. Of a composite object, it is a view.
    Convert(Expr),
    /// A check that the value belongs to the expression's subtype.
    Qualify(Expr),
    Call(Call),
    Unary(Unary, Expr),
    Binary(Binary, Expr, Expr),
    /// Predefined equality or order.
    Compare(Comparison, Expr, Expr),
    /// Each operand is an array, or with `true` a component.
    Concatenate([(Expr, bool); 2]),
    Within(Expr, Range),
    Belongs(Expr, Subtype),
    /// The value that goes with the first true condition, or else the last.
    If(Vec<(Expr, Expr)>, Expr),
    /// The statements declare objects that only the expression uses.
    Let(Vec<Statement>, Expr),
    Record(RecordAggregate),
    Array(ArrayAggregate),
    /// A new object of this subtype, with this value or else its default.
    Allocate(Subtype, Option<Expr>),
    /// An access value that designates the object.
    Reference(Expr),
    Closure(SubprogramId),
    Tag(TypeId),
    TagOf(Expr),
    /// An exception's identity, as a position in [`Program::exceptions`](super::Program::exceptions).
    Exception(usize),
    /// An exception's identity and its message.
    Raise(Expr, Option<Expr>),
    /// An attribute of this subtype, and its operands.
    Attribute(Attribute, Subtype, Vec<Expr>),
    Count(EntryId, Option<Expr>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bound {
    First,
    Last,
    Length,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unary {
    Identity,
    Negate,
    Abs,
    Not,
    Floor,
    Ceiling,
    Round,
    RoundEven,
    Truncate,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Mod,
    Rem,
    Power,
    And,
    Or,
    Xor,
    Min,
    Max,
    Remainder,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// The attributes that need the running program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attribute {
    Image,
    Value,
    Width,
    Mod,
    Valid,
    Constrained,
    Callable,
    Terminated,
    Identity,
}

pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Argument>,
}

pub struct Argument {
    pub formal: ObjectId,
    /// The formal's subtype, to which the value has been converted if its mode is `in`.
    pub subtype: Subtype,
    pub value: Expr,
    /// Whether its tag chooses the body.
    pub controls: bool,
    /// Whether it takes its tag from the call.
    pub follows: bool,
}

pub enum Callee {
    /// With `check`, its body may not have been elaborated.
    Subprogram {
        id: SubprogramId,
        check: bool,
    },
    Method {
        ty: TypeId,
        method: Method,
        dispatch: Dispatch,
    },
    Pointer(Expr),
    Entry(EntryName),
    /// An operation that built-in packages ask for by this name.
    Primitive(Rc<str>),
}

/// Where a call finds its controlling tag (RM 3.9.2).
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dispatch {
    Static,
    Arguments,
    /// In the call or assignment around it, if that has one.
    Context,
}

#[derive(Clone)]
pub struct EntryName {
    pub entry: EntryId,
    pub task: Expr,
    pub member: Option<Expr>,
}

pub struct RecordAggregate {
    /// Gives the inherited components: a value, or else the defaults of the subtype.
    pub ancestor: Option<(Subtype, Option<Expr>)>,
    /// Those of the type, unless the ancestor gives them.
    pub discriminants: Option<Vec<Expr>>,
    /// One for each position in [`Type::components`](super::Type::components).
    pub components: Vec<Given>,
}

pub enum Given {
    /// A tag, a discriminant, a part of the ancestor, or a part of another variant.
    Elsewhere,
    Default,
    Value(Expr),
}

/// One dimension of an array aggregate.
pub struct ArrayAggregate {
    pub dimension: usize,
    /// The bounds that the context gives.
    pub context: Option<Range>,
    pub positional: Vec<Element>,
    /// Ranges are static, unless there is just one.
    pub named: Vec<(Vec<Range>, Element)>,
    pub others: Option<Element>,
    /// The constants by which elements name their index.
    pub indices: Vec<ObjectId>,
}

pub enum Element {
    Default,
    Value(Expr),
    Row(Box<ArrayAggregate>),
}

impl Expr {
    pub fn new(kind: ExprKind, subtype: Subtype) -> Self {
        Self { kind: Rc::new(kind), subtype }
    }

    /// An expression about which only its type is known.
    pub fn of(kind: ExprKind, ty: TypeId) -> Self {
        Self::new(kind, Subtype::base(ty))
    }

    pub fn number(value: Exact, ty: TypeId) -> Self {
        Self::of(ExprKind::Static(value), ty)
    }

    pub fn whole(value: impl Into<BigInt>, ty: TypeId) -> Self {
        Self::number(exact(value), ty)
    }

    pub fn truth(value: bool) -> Self {
        Self::whole(u8::from(value), BOOLEAN)
    }

    pub fn ty(&self) -> TypeId {
        self.subtype.ty
    }

    pub fn exact(&self) -> Option<&Exact> {
        if let ExprKind::Static(value) = &*self.kind { Some(value) } else { None }
    }

    pub fn integer(&self) -> Option<i128> {
        self.exact().filter(|value| value.is_integer())?.numer().to_i128()
    }
}
