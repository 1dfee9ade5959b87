//! What can be called: subprograms, entries and enumeration literals.

use std::rc::Rc;

use super::term::Form;
use super::types::{Deferred, Subtype, Task, TypeId, Types};
use crate::ada::syntax::Name;
use crate::machine::code::{Op, RoutineId, Variable};

#[derive(Clone)]
pub struct Callable {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub result: Option<Subtype>,
    pub target: Target,
    /// Whether it came with a derived type, so that a declaration may override it.
    pub inherited: bool,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: Name,
    pub mode: Mode,
    pub subtype: Subtype,
    pub default: Option<Deferred>,
    /// Stands for whatever is passed by reference.
    pub formal: Variable,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    In,
    InOut,
    Out,
}

#[derive(Clone)]
pub enum Target {
    Routine(RoutineId),
    Primitive(Vec<Op>),
    Literal(usize),
    Entry(Entry),
}

#[derive(Clone)]
pub struct Entry {
    pub number: u32,
    pub owner: Rc<Task>,
    /// The indices of a family.
    pub family: Option<Subtype>,
    /// The task and the member that a renaming has settled.
    pub renamed: Option<(Form, Form)>,
}

/// How a parameter crosses a call (RM 6.2). Where the manual leaves it open, an `in` parameter is copied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    Copy,
    CopyBack,
    Reference,
}

impl Callable {
    pub fn entry(&self) -> Option<&Entry> {
        if let Target::Entry(entry) = &self.target { Some(entry) } else { None }
    }

    pub fn result_type(&self) -> Option<TypeId> {
        self.result.as_ref().map(|result| result.ty)
    }

    /// Whether the two have the same parameter and result types.
    pub fn conforms(&self, other: &Self, types: &Types) -> bool {
        let same = |(one, other): (TypeId, TypeId)| types.same(one, other);
        self.parameters.len() == other.parameters.len()
            && self.result.is_some() == other.result.is_some()
            && self.types().zip(other.types()).all(same)
    }

    /// The types of its parameters and its result.
    pub fn types(&self) -> impl Iterator<Item = TypeId> {
        self.parameters.iter().map(|parameter| parameter.subtype.ty).chain(self.result_type())
    }
}

impl Parameter {
    pub fn passing(&self, types: &Types) -> Passing {
        let ty = self.subtype.ty;
        if types[ty].class.is_composite() && (self.mode != Mode::In || types.is_limited(ty)) {
            Passing::Reference
        } else if self.mode == Mode::In || types.task(ty).is_some() {
            Passing::Copy
        } else {
            Passing::CopyBack
        }
    }
}
