//! Bounds, moulds and tags: what an assignment keeps of its target.

use super::{Record, Trap, Value};
use crate::machine::code::Mould;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub low: i64,
    pub high: i64,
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

impl Value {
    /// The bounds of each dimension of an array.
    pub(in crate::machine) fn shape(&self) -> Vec<Bounds> {
        self.array().map_or(Vec::new(), |array| [&[array.bounds], &array.rows[..]].concat())
    }

    /// Gives an array's dimensions new bounds of the same lengths.
    pub(in crate::machine) fn slide(&mut self, shape: &[Bounds]) -> Result<(), Trap> {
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

    /// Assigns `new`, keeping this value's bounds, mould and tag.
    pub(in crate::machine) fn assign(&mut self, mut new: Self) -> Result<(), Trap> {
        match (&*self, &new) {
            (Self::Array(_), _) => new.slide(&self.shape())?,
            (Self::Record(old), Self::Record(record)) => {
                if !old.admits(record) {
                    return Err(Trap::Check("discriminant check failed"));
                } else if record.mould != old.mould || old.is_tagged() {
                    new.record_mut()?.conform_to(old);
                }
            }
            _ => {}
        }
        *self = new;
        Ok(())
    }
}

impl Record {
    fn is_tagged(&self) -> bool {
        matches!(self.fields.first(), Some(Value::Tag(_)))
    }

    fn admits(&self, new: &Self) -> bool {
        let Mould::Fixed(positions) = self.mould else { return true };
        let mut pairs = (0..u64::BITS).zip(self.fields.iter().zip(&new.fields));
        pairs.all(|(position, (old, new))| positions >> position & 1 == 0 || old == new)
    }

    fn conform_to(&mut self, target: &Self) {
        self.mould = target.mould;
        if target.is_tagged() {
            self.fields.truncate(target.fields.len());
            self.fields.extend_from_slice(&target.fields[self.fields.len()..]);
            self.fields[0] = target.fields[0].clone();
        }
    }
}
