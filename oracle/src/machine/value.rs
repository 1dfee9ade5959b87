//! Values, and the ways in which using one can fail.

mod compare;
mod shape;

use std::sync::Arc;

use rendez_spec::TaskId;

use super::code::{Mould, RoutineId, TagId};
use super::store::Cell;
use super::{MAX_COMPONENTS, StuckKind};
pub use shape::{Bounds, same_lengths};

/// How deep arrays and records may nest within one value.
const MAX_NESTING: usize = 100;

/// Anything that a variable or the operand stack can hold. Cloning is cheap: composite values are shared
/// until one is changed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Value {
    /// What a scalar holds before it is given a value. It may be copied, but not used.
    #[default]
    Unset,
    /// The null pointer, or nothing.
    Null,
    /// A discrete or fixed point value.
    Int(i64),
    /// An integer that is too large for [`Self::Int`].
    Large(u64),
    /// The bits of a finite `f64`.
    Real(u64),
    /// A task. One with discriminants is a record of them that ends with this.
    Task(TaskId),
    /// A place, or a pointer to it.
    Reference(Arc<Reference>),
    /// An array. One of several dimensions is an array of rows.
    Array(Arc<Array>),
    /// A record.
    Record(Arc<Record>),
    /// A routine that can be called later.
    Closure(Arc<Scoped<RoutineId>>),
    /// The tag of a type.
    Tag(Arc<Scoped<TagId>>),
}

/// Some code, with the variables that it sees.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Scoped<Id> {
    pub id: Id,
    /// For each enclosing routine, the cell that holds its variables, if it has one.
    pub display: Box<[Option<Cell>]>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Array {
    pub bounds: Bounds,
    /// The bounds of its further dimensions.
    pub rows: Box<[Bounds]>,
    pub items: Vec<Value>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Record {
    pub mould: Mould,
    pub fields: Vec<Value>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reference {
    pub root: Root,
    /// Positions of components, outermost first.
    pub path: Vec<usize>,
    /// For a slice: the position at which it starts, and the bounds that it shows.
    pub window: Option<(usize, Bounds)>,
    /// With a window: the bounds that it shows for inner dimensions, if they are not the array's own.
    pub rows: Vec<Bounds>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Root {
    /// A slot of the running call. Such a reference never leaves that call.
    Local(usize),
    Cell(Cell),
}

/// Why an instruction did not end normally.
#[derive(Debug)]
pub enum Trap {
    /// A language-defined check failed, which raises `Constraint_Error`.
    Check(&'static str),
    /// This occurrence is raised.
    Raise(Value),
    Stuck(StuckKind),
}

pub const TOO_BIG: Trap = Trap::Stuck(StuckKind::TooMuchMemory);
pub const DANGLING: Trap = Trap::Stuck(StuckKind::Undefined(
    "erroneous execution: an object is used after it has been freed, or after its scope has been left",
));
pub const ILLEGAL: Trap = Trap::Stuck(StuckKind::Undefined(
    "an object is used outside its lifetime, or in a way that its type does not allow",
));

impl Array {
    fn is_null(&self) -> bool {
        self.items.is_empty() || self.rows.iter().any(|row| row.length() == 0)
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Int(truth.into())
    }
}

impl Value {
    /// The operand of a closed select alternative: no member or time looks like it.
    pub const CLOSED: Self = Self::Task(TaskId::MAIN);

    /// A string of these characters, indexed from 1.
    pub fn string(bytes: &[u8]) -> Self {
        let items = bytes.iter().map(|&byte| Self::Int(byte.into())).collect();
        Self::new_array(Bounds { low: 1, high: bytes.len() as i64 }, items)
    }

    /// An integer, if it lies between the least signed one of 64 bits and the greatest unsigned one.
    pub fn integer(number: i128) -> Option<Self> {
        i64::try_from(number).map(Self::Int).or_else(|_| u64::try_from(number).map(Self::Large)).ok()
    }

    /// A floating point value.
    pub fn real(number: f64) -> Self {
        Self::Real(number.to_bits())
    }

    pub(super) fn new_array(bounds: Bounds, items: Vec<Self>) -> Self {
        Self::Array(Arc::new(Array { bounds, rows: Box::default(), items }))
    }

    pub(super) fn new_record(fields: Vec<Self>) -> Self {
        Self::Record(Arc::new(Record { mould: Mould::Plain, fields }))
    }

    /// The trap for a value that is not of the kind needed.
    pub(super) fn unfit(&self) -> Trap {
        if *self == Self::Unset { Trap::Stuck(StuckKind::Uninitialised) } else { ILLEGAL }
    }

    pub(super) fn int(&self) -> Result<i64, Trap> {
        match self {
            Self::Int(number) => Ok(*number),
            Self::Large(_) => {
                Err(Trap::Stuck(StuckKind::Undefined("an index of 2**63 or more is not modelled")))
            }
            _ => Err(self.unfit()),
        }
    }

    pub(super) fn wide(&self) -> Result<i128, Trap> {
        if let Self::Large(number) = *self { Ok(number.into()) } else { self.int().map(i128::from) }
    }

    pub(super) fn tag(&self) -> Result<&Scoped<TagId>, Trap> {
        if let Self::Tag(tag) = self { Ok(tag) } else { Err(self.unfit()) }
    }

    pub(super) fn record_mut(&mut self) -> Result<&mut Record, Trap> {
        if let Self::Record(record) = self { Ok(Arc::make_mut(record)) } else { Err(self.unfit()) }
    }

    /// The cell that a place is in.
    pub(super) fn cell(&self) -> Option<Cell> {
        let Self::Reference(reference) = self else { return None };
        if let Root::Cell(cell) = reference.root { Some(cell) } else { None }
    }

    pub(super) fn is_mutable(&self) -> bool {
        matches!(self, Self::Record(record) if record.mould == Mould::Mutable)
    }

    /// The characters of a string.
    pub(super) fn bytes(&self) -> Result<Vec<u8>, Trap> {
        self.parts().iter().map(|item| Ok(item.int()? as u8)).collect()
    }

    pub(super) fn float(&self) -> Result<f64, Trap> {
        if let Self::Real(bits) = self { Ok(f64::from_bits(*bits)) } else { Err(self.unfit()) }
    }

    pub(super) fn optional_int(&self) -> Result<Option<i64>, Trap> {
        if *self == Self::Null { Ok(None) } else { self.int().map(Some) }
    }

    pub(super) fn task(&self) -> Result<TaskId, Trap> {
        match self.parts().last().unwrap_or(self) {
            Self::Task(task) => Ok(*task),
            other => Err(other.unfit()),
        }
    }

    pub(super) fn array(&self) -> Result<&Array, Trap> {
        if let Self::Array(array) = self { Ok(array) } else { Err(ILLEGAL) }
    }

    pub(super) fn array_mut(&mut self) -> Result<&mut Array, Trap> {
        if let Self::Array(array) = self { Ok(Arc::make_mut(array)) } else { Err(ILLEGAL) }
    }

    /// The components of an array or a record.
    pub(super) fn parts(&self) -> &[Self] {
        match self {
            Self::Array(array) => &array.items,
            Self::Record(record) => &record.fields,
            _ => &[],
        }
    }

    /// The components, to be changed. If they have to be copied first, their number is added to `work`.
    pub(super) fn parts_mut(&mut self, work: &mut usize) -> &mut [Self] {
        let before = self.parts().as_ptr();
        let parts: &mut [Self] = match self {
            Self::Array(array) => &mut Arc::make_mut(array).items,
            Self::Record(record) => &mut Arc::make_mut(record).fields,
            _ => &mut [],
        };
        *work += if parts.as_ptr() == before { 0 } else { parts.len() };
        parts
    }

    /// A string as text: UTF-8 where its bytes are that, and Latin-1 elsewhere.
    pub(super) fn text(&self) -> Result<String, Trap> {
        let mut text = String::new();
        for chunk in self.bytes()?.utf8_chunks() {
            text.push_str(chunk.valid());
            text.extend(chunk.invalid().iter().copied().map(char::from));
        }
        Ok(text)
    }

    /// How many scalars it holds, if that and its nesting are within the limits.
    pub(super) fn size(&self) -> Result<usize, Trap> {
        self.size_within(MAX_NESTING)
    }

    fn size_within(&self, nesting: usize) -> Result<usize, Trap> {
        let nesting = nesting.checked_sub(1).ok_or(TOO_BIG)?;
        let mut size = 0;
        for part in self.parts() {
            size += part.size_within(nesting)?;
            if size > MAX_COMPONENTS {
                return Err(TOO_BIG);
            }
        }
        Ok(size.max(1))
    }

    /// Whether there is no place, closure or tag in it.
    pub(super) fn is_inert(&self) -> bool {
        !matches!(self, Self::Reference(_) | Self::Closure(_) | Self::Tag(_))
            && self.parts().iter().all(Self::is_inert)
    }

    /// Calls `visit` with each cell that it refers to.
    pub(super) fn visit_cells(&self, visit: &mut impl FnMut(Cell)) {
        match self {
            Self::Reference(_) => self.cell().into_iter().for_each(visit),
            Self::Closure(closure) => closure.display.iter().flatten().copied().for_each(visit),
            Self::Tag(tag) => tag.display.iter().flatten().copied().for_each(visit),
            _ => self.parts().iter().for_each(|part| part.visit_cells(visit)),
        }
    }
}
