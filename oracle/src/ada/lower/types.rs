//! Types and subtypes (RM 3).

use std::cell::Cell;
use std::collections::BTreeSet;
use std::ops::{Index, IndexMut};
use std::rc::Rc;
use std::sync::Arc;

use super::code::code;
use super::scope::RegionId;
use super::term::{Form, Number, Range};
use crate::ada::syntax::Name;
use crate::machine::Format;
use crate::machine::code::{Op, RoutineId, Variable};
use crate::machine::number::Domain;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(pub usize);

// In the order in which `standard` declares them.
pub const UNIVERSAL_INTEGER: TypeId = TypeId(0);
pub const UNIVERSAL_REAL: TypeId = TypeId(1);
pub const UNIVERSAL_FIXED: TypeId = TypeId(2);
pub const BOOLEAN: TypeId = TypeId(3);
pub const CHARACTER: TypeId = TypeId(4);
pub const INTEGER: TypeId = TypeId(5);
pub const DURATION: TypeId = TypeId(6);
pub const STRING: TypeId = TypeId(7);

#[derive(Clone)]
pub struct Type {
    pub name: String,
    pub class: Class,
    /// The type that it is derived from in the end, or itself.
    pub root: TypeId,
    /// The first subtype's constraint.
    pub first: Constraint,
    pub discriminants: Rc<[Component]>,
    pub home: RegionId,
    /// The package outside which its full view is hidden.
    pub private_to: Option<RegionId>,
    /// Stands for all the objects of this type that access values designate.
    pub pool: Variable,
    /// For a type of times: where the model's clock starts.
    pub epoch: Option<i64>,
    /// Whether the program gives it an `"="`.
    pub own_equality: bool,
    /// Whether it is an access type all of whose subtypes exclude null.
    pub not_null: bool,
}

#[derive(Clone)]
pub enum Class {
    /// Incomplete, or private.
    Opaque,
    Enumeration(Arc<[String]>),
    Character,
    Integer(Domain),
    Fixed,
    /// With this many digits.
    Float(usize),
    Array(Rc<Array>),
    Record(Rc<Record>),
    Access(Rc<Access>),
    Task(Rc<Task>),
}

pub struct Array {
    pub indices: Vec<Subtype>,
    pub component: Subtype,
    /// Whether it was defined with its bounds, which changes those of a concatenation.
    pub bounded: bool,
}

pub struct Record {
    /// The discriminants, and then the components of all variants.
    pub components: Vec<Component>,
    pub limited: bool,
}

#[derive(Clone)]
pub struct Component {
    pub name: Name,
    pub subtype: Subtype,
    pub default: Option<Deferred>,
    /// The variants that it lies in.
    pub variants: Vec<Rc<Variant>>,
}

/// A discriminant is in one of these ranges, or, for `others`, in none of them.
pub struct Variant {
    pub discriminant: usize,
    pub ranges: Vec<(i128, i128)>,
    pub others: bool,
}

/// An expression that is evaluated anew at each use.
#[derive(Clone)]
pub enum Deferred {
    Constant(Form),
    /// It takes this many discriminants of the object in question: all, or none.
    Routine(RoutineId, usize),
}

pub struct Access {
    pub target: Subtype,
    pub constant: bool,
    pub anonymous: bool,
    /// Holds the master of the tasks that are allocated for it. A parameter's type has none.
    pub master: Option<Variable>,
}

#[derive(Clone)]
pub struct Task {
    pub routine: RoutineId,
    /// Where its discriminants and entries are declared.
    pub region: RegionId,
    /// The task itself, inside its body.
    pub own: Variable,
    pub priority: Option<Deferred>,
}

#[derive(Clone, Debug)]
pub struct Subtype {
    pub ty: TypeId,
    pub constraint: Constraint,
    pub not_null: bool,
}

/// An access subtype's constraint applies to what it designates.
#[derive(Clone, Debug)]
pub enum Constraint {
    None,
    /// That of the type's first subtype, which a private type only gets later.
    First,
    Range(Rc<Range>),
    Indices(Rc<[Range]>),
    Discriminants(Rc<[Form]>),
}

#[derive(Default)]
pub struct Types {
    pub all: Vec<Type>,
    /// How many parts of types have been looked at, which counts as work.
    pub visits: Cell<usize>,
}

impl From<TypeId> for Subtype {
    fn from(ty: TypeId) -> Self {
        Self { ty, constraint: Constraint::None, not_null: false }
    }
}

impl Subtype {
    pub fn first(ty: TypeId) -> Self {
        Self { constraint: Constraint::First, ..ty.into() }
    }

    pub fn ranging(ty: TypeId, range: Range) -> Self {
        Self { constraint: Constraint::Range(range.into()), ..ty.into() }
    }

    /// With these values for the discriminants that its constraint names.
    pub fn bind(&self, values: &[Form]) -> Self {
        let constraint = match &self.constraint {
            Constraint::Range(range) => Constraint::Range(range.bind(values).into()),
            Constraint::Indices(all) => {
                Constraint::Indices(all.iter().map(|range| range.bind(values)).collect())
            }
            Constraint::Discriminants(all) => {
                Constraint::Discriminants(all.iter().map(|form| form.bind(values)).collect())
            }
            other => other.clone(),
        };
        Self { constraint, ..*self }
    }

    pub fn depends_on_discriminant(&self) -> bool {
        let is_one = |form: &Form| matches!(form, Form::Discriminant(_));
        match &self.constraint {
            Constraint::Indices(all) => all.iter().any(|range| is_one(&range.low) || is_one(&range.high)),
            Constraint::Discriminants(all) => all.iter().any(is_one),
            _ => false,
        }
    }
}

impl Deferred {
    pub fn evaluate(&self, discriminants: &[Form]) -> Form {
        match self {
            Self::Constant(form) => form.clone(),
            Self::Routine(id, count) => Form::Value(code![discriminants.get(..*count), Op::Call(*id)]),
        }
    }
}

impl Class {
    pub fn is_discrete(&self) -> bool {
        matches!(self, Self::Enumeration(_) | Self::Character | Self::Integer(_))
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self, Self::Integer(_) | Self::Fixed | Self::Float(_))
    }

    pub fn is_scalar(&self) -> bool {
        self.is_discrete() || self.is_numeric()
    }

    pub fn is_composite(&self) -> bool {
        matches!(self, Self::Array(_) | Self::Record(_))
    }

    /// The one-dimensional array that it is, if so.
    pub fn vector(&self) -> Option<&Rc<Array>> {
        if let Self::Array(array) = self { (array.indices.len() == 1).then_some(array) } else { None }
    }

    pub fn domain(&self) -> Domain {
        match self {
            Self::Integer(domain) => *domain,
            Self::Float(..=6) => Domain::Single,
            Self::Float(_) => Domain::Double,
            _ => Domain::Signed(64),
        }
    }

    pub fn format(&self) -> Format {
        match self {
            Self::Enumeration(literals) => Format::Enumeration(literals.clone()),
            Self::Character => Format::Character,
            Self::Fixed => crate::ada::library::duration_format(),
            Self::Float(digits) => Format::Float(*digits),
            _ => Format::Integer,
        }
    }

    pub fn base_range(&self) -> Range {
        let reals = |most: f64| Range {
            low: Form::Static(Number::Real(-most)),
            high: Form::Static(Number::Real(most)),
        };
        match (self, self.domain()) {
            (Self::Enumeration(literals), _) => Range::of(0, literals.len() as i128 - 1),
            (Self::Character, _) => Range::of(0, 255),
            (_, Domain::Single) => reals(f32::MAX.into()),
            (_, Domain::Double) => reals(f64::MAX),
            (_, domain) => Range::of(domain.limits().0, domain.limits().1),
        }
    }
}

impl Types {
    pub fn constraint<'a>(&'a self, subtype: &'a Subtype) -> &'a Constraint {
        if let Constraint::First = subtype.constraint { &self[subtype.ty].first } else { &subtype.constraint }
    }

    /// The range of a scalar subtype.
    pub fn range(&self, subtype: &Subtype) -> Range {
        match self.constraint(subtype) {
            Constraint::Range(range) => Range::clone(range),
            _ => self[subtype.ty].class.base_range(),
        }
    }

    /// The bounds of an array subtype, if it has any.
    pub fn bounds(&self, subtype: &Subtype) -> Option<Rc<[Range]>> {
        if let Constraint::Indices(bounds) = self.constraint(subtype) { Some(bounds.clone()) } else { None }
    }

    pub fn excludes_null(&self, subtype: &Subtype) -> bool {
        subtype.not_null || self[subtype.ty].not_null
    }

    pub fn access(&self, ty: TypeId) -> Option<&Rc<Access>> {
        if let Class::Access(access) = &self[ty].class { Some(access) } else { None }
    }

    /// Whether it is the anonymous type of a parameter, a result or a discriminant.
    pub fn is_formal_access(&self, ty: TypeId) -> bool {
        self.access(ty).is_some_and(|access| access.master.is_none())
    }

    pub fn task(&self, ty: TypeId) -> Option<&Rc<Task>> {
        if let Class::Task(task) = &self[ty].class { Some(task) } else { None }
    }

    /// Whether an object of the type may change its discriminants.
    pub fn is_mutable(&self, ty: TypeId) -> bool {
        self[ty].discriminants.first().is_some_and(|first| first.default.is_some())
    }

    /// The types of all parts of an object, other than the whole.
    pub fn parts(&self, whole: TypeId) -> BTreeSet<TypeId> {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![whole]);
        while let Some(ty) = pending.pop() {
            let parts = match &self[ty].class {
                Class::Array(array) => vec![array.component.ty],
                Class::Record(record) => record.components.iter().map(|part| part.subtype.ty).collect(),
                _ => Vec::new(),
            };
            self.visits.set(self.visits.get() + parts.len());
            pending.extend(parts.into_iter().filter(|&part| seen.insert(part)));
        }
        seen
    }

    pub fn any_part(&self, whole: TypeId, test: impl Fn(TypeId) -> bool) -> bool {
        self.parts(whole).into_iter().any(test)
    }

    pub fn has_tasks(&self, ty: TypeId) -> bool {
        self.task(ty).is_some() || self.any_part(ty, |part| self.task(part).is_some())
    }

    /// Whether its objects cannot be copied, even with the full view.
    pub fn is_limited(&self, ty: TypeId) -> bool {
        let limited = |ty: TypeId| match &self[ty].class {
            Class::Record(record) => record.limited,
            class => matches!(class, Class::Task(_)),
        };
        limited(ty) || self.any_part(ty, limited)
    }

    /// Whether two types are the same in a profile.
    pub fn same(&self, one: TypeId, other: TypeId) -> bool {
        let anonymous = |ty| self.access(ty).filter(|access| access.anonymous).map(|access| access.target.ty);
        one == other || anonymous(one).is_some() && anonymous(one) == anonymous(other)
    }
}

impl Index<TypeId> for Types {
    type Output = Type;

    fn index(&self, ty: TypeId) -> &Type {
        &self.all[ty.0]
    }
}

impl IndexMut<TypeId> for Types {
    fn index_mut(&mut self, ty: TypeId) -> &mut Type {
        &mut self.all[ty.0]
    }
}
