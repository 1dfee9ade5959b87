//! Values, and the ways in which using one can fail.

use std::cmp::Ordering;
use std::sync::Arc;

use rendez_spec::TaskId;

use super::store::Cell;
use super::{MAX_COMPONENTS, StuckKind};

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
    /// Any discrete or fixed point value.
    Int(i64),
    /// The bits of a finite `f64`.
    Real(u64),
    /// A task, or a pointer to it. One with discriminants is a record of them that ends with this.
    Task(TaskId),
    /// A place, or a pointer to it.
    Reference(Arc<Reference>),
    /// An array. One of several dimensions is an array of rows.
    Array(Arc<Array>),
    /// A record.
    Record(Arc<Record>),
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
    /// How many leading fields an assignment may not change.
    pub fixed: usize,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub low: i64,
    pub high: i64,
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
pub const ILLEGAL: Trap = Trap::Stuck(StuckKind::Undefined(
    "an object is used outside its lifetime, or in a way that its type does not allow",
));

impl Array {
    fn is_null(&self) -> bool {
        self.items.is_empty() || self.rows.iter().any(|row| row.length() == 0)
    }
}

impl Bounds {
    pub fn starting_at(low: i64, length: usize) -> Result<Self, Trap> {
        let high = low.checked_add(length as i64 - 1).ok_or(Trap::Check("range check failed"))?;
        Ok(Self { low, high })
    }

    pub fn length(self) -> usize {
        usize::try_from((i128::from(self.high) - i128::from(self.low) + 1).max(0)).unwrap_or(usize::MAX)
    }

    pub fn position(self, index: i64) -> Result<usize, Trap> {
        if (self.low..=self.high).contains(&index) {
            Ok(index.abs_diff(self.low) as usize)
        } else {
            Err(Trap::Check("index check failed"))
        }
    }

    /// The position at which a slice starts.
    pub fn start_of(self, slice: Self) -> Result<usize, Trap> {
        if slice.length() == 0 {
            return Ok(0);
        }
        self.position(slice.high).and(self.position(slice.low)).or(Err(Trap::Check("range check failed")))
    }
}

/// Whether the dimensions that both have are equally long.
pub fn same_lengths(one: &[Bounds], other: &[Bounds]) -> bool {
    one.iter().zip(other).all(|(one, other)| one.length() == other.length())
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

    /// A floating point value.
    pub fn real(number: f64) -> Self {
        Self::Real(number.to_bits())
    }

    pub(super) fn new_array(bounds: Bounds, items: Vec<Self>) -> Self {
        Self::Array(Arc::new(Array { bounds, rows: Box::default(), items }))
    }

    pub(super) fn new_record(fields: Vec<Self>) -> Self {
        Self::Record(Arc::new(Record { fixed: 0, fields }))
    }

    /// The trap for a value that is not of the kind needed.
    pub(super) fn unfit(&self) -> Trap {
        if *self == Self::Unset { Trap::Stuck(StuckKind::Uninitialised) } else { ILLEGAL }
    }

    pub(super) fn int(&self) -> Result<i64, Trap> {
        if let Self::Int(number) = self { Ok(*number) } else { Err(self.unfit()) }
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
        let bytes = self.parts().iter().map(|item| Ok(item.int()? as u8)).collect::<Result<Vec<_>, _>>()?;
        let mut text = String::new();
        for chunk in bytes.utf8_chunks() {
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

    /// Equality as the language has it: bounds do not count, and an unset part matters only if no other
    /// part settles the answer.
    pub(super) fn equals(&self, other: &Self) -> Result<bool, Trap> {
        match (self, other) {
            (Self::Unset, _) | (_, Self::Unset) => Err(Trap::Stuck(StuckKind::Uninitialised)),
            (Self::Real(_), Self::Real(_)) => Ok(self.float()? == other.float()?),
            (Self::Array(one), Self::Array(two)) if one.is_null() && two.is_null() => Ok(true),
            (Self::Array(_), Self::Array(_)) | (Self::Record(_), Self::Record(_)) => {
                if self.parts().len() != other.parts().len() {
                    return Ok(false);
                }
                let mut answer = Ok(true);
                for (left, right) in self.parts().iter().zip(other.parts()) {
                    match left.equals(right) {
                        Ok(true) => {}
                        Ok(false) => return Ok(false),
                        unknown => answer = unknown,
                    }
                }
                answer
            }
            _ => Ok(self == other),
        }
    }

    /// The order of scalars, and of arrays as in a dictionary.
    pub(super) fn order(&self, other: &Self) -> Result<Ordering, Trap> {
        match self {
            Self::Real(_) => self.float()?.partial_cmp(&other.float()?).ok_or(ILLEGAL),
            Self::Array(array) => {
                for (left, right) in array.items.iter().zip(other.parts()) {
                    let order = left.order(right)?;
                    if order.is_ne() {
                        return Ok(order);
                    }
                }
                Ok(array.items.len().cmp(&other.parts().len()))
            }
            _ => Ok(self.int()?.cmp(&other.int()?)),
        }
    }

    /// The bounds of each dimension of an array.
    pub(super) fn shape(&self) -> Vec<Bounds> {
        self.array().map_or(Vec::new(), |array| [&[array.bounds], &array.rows[..]].concat())
    }

    /// Gives an array's dimensions new bounds of the same lengths.
    pub(super) fn slide(&mut self, shape: &[Bounds]) -> Result<(), Trap> {
        let Some((&bounds, rows)) = shape.split_first() else { return Ok(()) };
        let array = self.array()?;
        if array.items.len() != bounds.length() || !same_lengths(&array.rows, rows) {
            return Err(Trap::Check("length check failed"));
        } else if array.bounds == bounds && *array.rows == *rows {
            return Ok(());
        }
        let array = self.array_mut()?;
        (array.bounds, array.rows) = (bounds, rows.into());
        array.items.iter_mut().try_for_each(|row| row.slide(rows))
    }

    /// Assigns `new`, keeping this value's bounds and fixed discriminants.
    pub(super) fn assign(&mut self, mut new: Self) -> Result<(), Trap> {
        match (&*self, &mut new) {
            (Self::Array(_), _) => new.slide(&self.shape())?,
            (Self::Record(old), Self::Record(record)) => {
                if old.fields.get(..old.fixed) != record.fields.get(..old.fixed) {
                    return Err(Trap::Check("discriminant check failed"));
                }
                if record.fixed != old.fixed {
                    Arc::make_mut(record).fixed = old.fixed;
                }
            }
            _ => {}
        }
        *self = new;
        Ok(())
    }
}
