//! What can be called: subprograms, entries, operators, enumeration literals and attributes.

use std::rc::Rc;

use super::attributes::Function;
use super::operators::Operator;
use super::program::{
    EntryId, EntryName, Expr, Method, Mode, NOTHING, ObjectId, SubprogramId, Subtype, TypeId,
};
use super::scopes::{RegionId, Stamp};
use crate::ada::syntax::Name;

/// A renaming, a generic formal and an inherited operation are copies with another profile and the same target.
#[derive(Clone)]
pub struct Callable {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub result: Option<Subtype>,
    pub target: Target,
    pub inherited: bool,
    /// The instance within which it is inherited from an actual type. The generic unit knows nothing of it.
    pub of_actual: Option<RegionId>,
    pub is_abstract: bool,
    /// The tagged type of which it is a primitive operation, and its numbers: one for each that it overrides.
    pub dispatching: Option<(TypeId, Vec<Method>)>,
    /// Where the operation that it is inherited from was declared, if that was in a private part.
    pub private: Option<(RegionId, Stamp)>,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: Name,
    pub mode: Mode,
    pub subtype: Subtype,
    pub default: Option<Expr>,
    /// What the body calls it. Operators and attributes have none, and leave this at its default.
    pub object: ObjectId,
}

#[derive(Clone)]
pub enum Target {
    Subprogram(SubprogramId),
    /// An entry that still needs its task, and its index if it is a family.
    Entry(EntryId),
    /// An entry of one task.
    Member(EntryName),
    Literal(usize),
    Primitive(Rc<str>),
    Pointer(Expr),
    /// A predefined operator, with its own profile.
    Operator(Operator, Rc<[TypeId]>),
    Attribute(Function, Subtype),
    /// The `/=` that comes with a `=`.
    Negation(Rc<Callable>),
    /// A prefixed view: the operation, and its first argument.
    Prefixed(Rc<Callable>, Expr),
}

impl Parameter {
    pub fn operand(name: &str, ty: TypeId) -> Self {
        let name = Name::new(name, Default::default());
        Self { name, mode: Mode::In, subtype: Subtype::base(ty), default: None, object: ObjectId::default() }
    }
}

impl Callable {
    pub fn new(name: Name, parameters: Vec<Parameter>, result: Option<Subtype>, target: Target) -> Self {
        let (inherited, of_actual, is_abstract) = (false, None, false);
        Self {
            name,
            parameters,
            result,
            target,
            inherited,
            of_actual,
            is_abstract,
            dispatching: None,
            private: None,
        }
    }

    pub fn result_type(&self) -> TypeId {
        self.result.as_ref().map_or(NOTHING, |result| result.ty)
    }

    /// The types of its parameters, and then of its result.
    pub fn types(&self) -> impl Iterator<Item = TypeId> {
        self.parameters.iter().map(|parameter| parameter.subtype.ty).chain([self.result_type()])
    }

    pub fn entry(&self) -> Option<EntryId> {
        match &self.target {
            Target::Entry(entry) => Some(*entry),
            Target::Member(name) => Some(name.entry),
            _ => None,
        }
    }
}
