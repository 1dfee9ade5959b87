//! Types and subtypes, in their full views.

use std::rc::Rc;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{Exact, Expr, ExprKind, ObjectId, Program, Statement, SubprogramId, TypeId, exact};

pub const UNIVERSAL_INTEGER: TypeId = TypeId(0);
pub const UNIVERSAL_REAL: TypeId = TypeId(1);
pub const UNIVERSAL_FIXED: TypeId = TypeId(2);
/// The type of a procedure call.
pub const NOTHING: TypeId = TypeId(3);
pub const BOOLEAN: TypeId = TypeId(4);
pub const CHARACTER: TypeId = TypeId(5);
pub const INTEGER: TypeId = TypeId(6);
pub const DURATION: TypeId = TypeId(7);
pub const STRING: TypeId = TypeId(8);

/// Names a dispatching operation, for all the types that have it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Method(pub usize);

impl Method {
    /// `=`, which every tagged type has.
    pub const EQUALITY: Self = Self(0);
}

#[derive(Clone, Default)]
pub struct Type {
    pub name: String,
    pub full_name: String,
    pub class: Class,
    /// Those of its first subtype.
    pub limits: Rc<Limits>,
    /// The subprogram that declares it.
    pub owner: SubprogramId,
    pub parent: Option<TypeId>,
    pub progenitors: Vec<TypeId>,
    /// For a generic formal type, the type that it stands for.
    pub actual: Option<TypeId>,
    pub discriminants: Rc<[Discriminant]>,
    /// The values of its ancestors' discriminants that its own have replaced, the nearest ancestor's first.
    pub replaced: Vec<(ObjectId, Expr)>,
    /// All that a record or a task holds, inherited components first. A tagged type's first is its tag.
    pub components: Rc<[Component]>,
    /// The names for the object at hand, in its own declaration and those of its ancestors.
    pub instances: Vec<ObjectId>,
    pub tagged: bool,
    pub limited: bool,
    /// Whether its objects, or all their components, are atomic or volatile.
    pub volatile: bool,
    pub has_aliased_components: bool,
    pub methods: Vec<(Method, SubprogramId)>,
    /// The `=` that overrides the predefined one of a record.
    pub equality: Option<SubprogramId>,
    pub controlled: Option<Controlled>,
    /// The value of the aspect `Default_Value` or `Default_Component_Value`.
    pub default: Option<Expr>,
    /// A function of one value that says whether it meets the type's invariant.
    pub invariant: Option<SubprogramId>,
    /// Whether only its own package can declare an object of it with no initial value.
    pub has_unknown_discriminants: bool,
    /// Whether its partial view has no discriminants, so that even an allocated object is unconstrained (RM 4.8(6)).
    pub hides_discriminants: bool,
    /// How many bodies and blocks enclose it (RM 3.10.2).
    pub level: usize,
}

#[derive(Clone, Copy)]
pub struct Controlled {
    pub initialize: Method,
    pub adjust: Option<Method>,
    pub finalize: Method,
}

#[derive(Clone, Default)]
pub enum Class {
    /// A type that is incomplete or private at this point.
    #[default]
    Opaque,
    Enumeration(Arc<[String]>),
    Character,
    Integer {
        bits: u32,
    },
    Modular {
        last: u64,
    },
    Float {
        digits: usize,
    },
    Fixed(Rc<Fixed>),
    Array(Rc<Array>),
    Record,
    Task(Rc<Task>),
    /// The class-wide type of this tagged type.
    Wide(TypeId),
    Access(Rc<Access>),
    AccessToSubprogram,
}

pub struct Fixed {
    pub small: Exact,
    pub delta: Exact,
    pub bits: u32,
    /// For a decimal type.
    pub digits: Option<usize>,
}

pub struct Array {
    pub indices: Vec<Subtype>,
    pub component: Subtype,
    /// Whether the ultimate ancestor's first subtype is constrained (RM 4.5.3(6)).
    pub bounded: bool,
}

pub struct Task {
    pub body: SubprogramId,
    /// The constant by which the body names its own task.
    pub own: ObjectId,
    pub priority: Option<Expr>,
    pub has_entries: bool,
}

#[derive(Clone)]
pub struct Access {
    pub target: Subtype,
    pub constant: bool,
    /// The type whose [`Collection`](super::StatementKind::Collection) its allocators add to, if any.
    pub collection: Option<TypeId>,
}

#[derive(Clone)]
pub struct Discriminant {
    pub object: ObjectId,
    pub default: Option<Expr>,
    /// Its position among the components.
    pub position: usize,
}

#[derive(Clone)]
pub struct Component {
    pub name: String,
    /// Its name in lower case.
    pub key: String,
    pub subtype: Subtype,
    pub role: Role,
    /// Whether it is declared atomic or volatile.
    pub volatile: bool,
    /// The type whose declaration has it.
    pub declared_by: TypeId,
    /// The variants that it lies within.
    pub variants: Vec<Variant>,
}

#[derive(Clone)]
pub enum Role {
    Tag,
    Discriminant(ObjectId),
    Data {
        default: Option<Expr>,
        /// The checks of its constraint that must wait for the discriminants.
        checks: Rc<[Statement]>,
        /// Whether its constraint or its default names the object that it is a part of.
        names_whole: bool,
    },
}

#[derive(Clone)]
pub struct Variant {
    /// The position of the discriminant that chooses it.
    pub governor: usize,
    pub values: Rc<[(i128, i128)]>,
}

#[derive(Clone)]
pub struct Subtype {
    pub ty: TypeId,
    /// None for the first subtype, whose limits a private type does not yet know.
    pub limits: Option<Rc<Limits>>,
}

#[derive(Clone, Default)]
pub struct Limits {
    pub constraint: Constraint,
    pub not_null: bool,
    pub predicates: Vec<Predicate>,
    /// The `digits` or `delta` of an accuracy constraint.
    pub accuracy: Option<Exact>,
}

/// Its expressions can be evaluated again and again. That of an access subtype is on the designated object.
#[derive(Clone, Default)]
pub enum Constraint {
    #[default]
    None,
    Range(Range),
    Index(Vec<Range>),
    Discriminants(Vec<Expr>),
}

#[derive(Clone)]
pub struct Predicate {
    /// A function of one value.
    pub test: SubprogramId,
    /// The values that meet it, if it is static.
    pub values: Option<Rc<[(i128, i128)]>>,
}

#[derive(Clone)]
pub struct Range {
    pub low: Expr,
    pub high: Expr,
}

impl Range {
    pub fn between(low: impl Into<BigInt>, high: impl Into<BigInt>, ty: TypeId) -> Self {
        Self { low: Expr::whole(low, ty), high: Expr::whole(high, ty) }
    }

    pub fn integers(&self) -> Option<(i128, i128)> {
        self.low.integer().zip(self.high.integer())
    }

    /// Whether it is known now to hold all of the other.
    pub fn covers(&self, other: &Self) -> bool {
        let at_most = |one: &Expr, other: &Expr| {
            Rc::ptr_eq(&one.kind, &other.kind) || one.exact().zip(other.exact()).is_some_and(|(a, b)| a <= b)
        };
        at_most(&self.low, &other.low) && at_most(&other.high, &self.high)
    }
}

impl Subtype {
    pub fn first(ty: TypeId) -> Self {
        Self { ty, limits: None }
    }

    pub fn base(ty: TypeId) -> Self {
        thread_local!(static NONE: Rc<Limits> = Rc::default());
        Self { ty, limits: Some(NONE.with(Rc::clone)) }
    }

    pub fn limited(ty: TypeId, limits: Limits) -> Self {
        Self { ty, limits: Some(Rc::new(limits)) }
    }

    pub fn ranging(ty: TypeId, range: Range) -> Self {
        Self::limited(ty, Limits { constraint: Constraint::Range(range), ..Limits::default() })
    }
}

impl Fixed {
    /// How many digits after the point it takes to show a step of `delta` (RM 3.5.10).
    pub fn aft(delta: &Exact) -> usize {
        (1..).find(|&digits| delta * exact(BigInt::from(10).pow(digits)) >= exact(1)).unwrap_or(1) as usize
    }
}

impl Class {
    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Integer { .. } | Self::Modular { .. })
    }

    pub fn is_discrete(&self) -> bool {
        self.is_integer() || matches!(self, Self::Enumeration(_) | Self::Character)
    }

    pub fn is_real(&self) -> bool {
        matches!(self, Self::Float { .. } | Self::Fixed(_))
    }

    pub fn is_numeric(&self) -> bool {
        self.is_integer() || self.is_real()
    }

    pub fn is_scalar(&self) -> bool {
        self.is_discrete() || self.is_real()
    }

    pub fn is_access(&self) -> bool {
        matches!(self, Self::Access(_) | Self::AccessToSubprogram)
    }

    pub fn is_elementary(&self) -> bool {
        self.is_scalar() || self.is_access()
    }

    /// The least and greatest values of a scalar type.
    pub fn base_range(&self) -> (Exact, Exact) {
        let signed = |bits: u32| (exact(-(1_i128 << (bits - 1))), exact((1_i128 << (bits - 1)) - 1));
        match self {
            Self::Enumeration(literals) => (exact(0), exact(literals.len() as i64 - 1)),
            Self::Character => (exact(0), exact(255)),
            Self::Integer { bits } => signed(*bits),
            Self::Modular { last } => (exact(0), exact(*last)),
            Self::Fixed(fixed) => {
                let (low, high) = signed(fixed.bits);
                (low * &fixed.small, high * &fixed.small)
            }
            Self::Float { digits } => {
                let last = Exact::from_float(if *digits <= 6 { f32::MAX.into() } else { f64::MAX });
                last.map(|last| (-last.clone(), last)).unwrap_or_default()
            }
            _ => (exact(0), exact(0)),
        }
    }

    /// The value that a variable would hold for this one: the nearest floating point number, or the next
    /// multiple of the small towards zero.
    pub fn machine_number(&self, value: &Exact) -> Exact {
        let rounded = match self {
            Self::Fixed(fixed) => Some((value / &fixed.small).trunc() * &fixed.small),
            Self::Float { digits: ..=6 } => value.to_f32().and_then(Exact::from_float),
            Self::Float { .. } => value.to_f64().and_then(Exact::from_float),
            _ => None,
        };
        rounded.unwrap_or_else(|| value.clone())
    }
}

impl Program {
    /// The type itself, where a generic formal type stands for it.
    pub fn real(&self, mut ty: TypeId) -> TypeId {
        while let Some(actual) = self[ty].actual {
            ty = actual;
        }
        ty
    }

    /// The specific type at the root of a class-wide one; any other type itself.
    pub fn specific(&self, ty: TypeId) -> TypeId {
        if let Class::Wide(root) = self[ty].class { self.specific(root) } else { ty }
    }

    /// As `specific`, but it is never a formal type.
    pub fn root(&self, ty: TypeId) -> TypeId {
        self.real(self.specific(self.real(ty)))
    }

    pub fn limits<'a>(&'a self, subtype: &'a Subtype) -> &'a Rc<Limits> {
        subtype.limits.as_ref().unwrap_or(&self[subtype.ty].limits)
    }

    /// The range of a scalar subtype.
    pub fn range(&self, subtype: &Subtype) -> Range {
        if let Constraint::Range(range) = &self.limits(subtype).constraint {
            return range.clone();
        }
        let (low, high) = self[subtype.ty].class.base_range();
        Range { low: Expr::number(low, subtype.ty), high: Expr::number(high, subtype.ty) }
    }

    /// The bounds of a constrained array subtype.
    pub fn bounds(&self, subtype: &Subtype) -> Option<Vec<Range>> {
        match (&self[subtype.ty].class, &self.limits(subtype).constraint) {
            (Class::Array(_), Constraint::Index(ranges)) => Some(ranges.clone()),
            _ => None,
        }
    }

    /// Whether an object of the subtype needs no first value to tell its bounds, discriminants or tag.
    pub fn is_definite(&self, subtype: &Subtype) -> bool {
        let ty = &self[subtype.ty];
        match (&ty.class, &self.limits(subtype).constraint) {
            (Class::Wide(_), _) | (Class::Array(_), Constraint::None) => false,
            (_, Constraint::None) => ty.discriminants.iter().all(|it| it.default.is_some()),
            _ => true,
        }
    }

    /// The type and all that it descends from, each once.
    pub fn ancestry(&self, ty: TypeId) -> Vec<TypeId> {
        let mut found = vec![self.real(self.specific(ty))];
        let mut next = 0;
        while let Some(&ty) = found.get(next) {
            for &ancestor in self[ty].parent.iter().chain(&self[ty].progenitors) {
                let ancestor = self.real(ancestor);
                if !found.contains(&ancestor) {
                    found.push(ancestor);
                }
            }
            next += 1;
        }
        found
    }

    pub fn descends(&self, ty: TypeId, ancestor: TypeId) -> bool {
        self.ancestry(ty).contains(&self.real(self.specific(ancestor)))
    }

    /// Whether a name denotes an atomic or volatile object, or a part of one (RM C.6(7-8)).
    pub fn is_volatile(&self, name: &Expr) -> bool {
        self[self.real(name.ty())].volatile
            || match &*name.kind {
                ExprKind::Object(object) => self[*object].volatile,
                ExprKind::Component(whole, position) => {
                    let record = self.root(whole.ty());
                    self[record].components.get(*position).is_some_and(|it| it.volatile)
                        || self.is_volatile(whole)
                }
                ExprKind::Index(whole, _)
                | ExprKind::Slice(whole, _)
                | ExprKind::Convert(whole)
                | ExprKind::Qualify(whole)
                | ExprKind::Let(_, whole) => self.is_volatile(whole),
                _ => false,
            }
    }

    /// The types of an array's or a record's components.
    pub fn parts(&self, ty: TypeId) -> Vec<TypeId> {
        let ty = &self[self.real(ty)];
        match &ty.class {
            Class::Array(array) => vec![array.component.ty],
            _ => ty.components.iter().map(|component| component.subtype.ty).collect(),
        }
    }
}
