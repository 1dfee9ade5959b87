//! The instructions that build arrays and records.

use super::code::Mould;
use super::step::Run;
use super::value::{Bounds, ILLEGAL, TOO_BIG, Trap};
use super::{MAX_COMPONENTS, Value};

impl Run<'_> {
    pub fn append(&mut self, fill: bool) -> Result<Value, Trap> {
        let [mut value, item] = self.operands()?;
        let array = value.array_mut()?;
        let (present, full) = (array.items.len(), array.bounds.length());
        let length = if fill { full } else { present + 1 };
        let size = item.size()?;
        if length > full {
            return Err(Trap::Check("length check failed"));
        } else if length.saturating_mul(size) > MAX_COMPONENTS {
            return Err(TOO_BIG);
        }
        array.items.resize(length, item);
        self.burn(size + length - present);
        Ok(value)
    }

    pub fn rebase(&mut self) -> Result<Value, Trap> {
        let [mut array, low] = self.operands()?;
        array.slide(&[Bounds::starting_at(low.int()?, array.parts().len())?])?;
        self.built(array)
    }

    pub fn concatenate(&mut self) -> Result<Value, Trap> {
        let [mut left, right, limit] = self.operands()?;
        if left.parts().is_empty() {
            return Ok(right);
        }
        let array = left.array_mut()?;
        array.items.extend_from_slice(right.parts());
        array.bounds = Bounds::starting_at(array.bounds.low, array.items.len())?;
        if i128::from(array.bounds.high) > limit.wide()? {
            return Err(Trap::Check("range check failed"));
        }
        self.built(left)
    }

    pub fn pack(&mut self, count: usize) -> Result<Value, Trap> {
        let record = Value::new_record(self.pop_many(count)?);
        self.built(record)
    }

    pub fn mould(&mut self, mould: Mould) -> Result<Value, Trap> {
        let mut record = self.pop()?;
        record.record_mut()?.mould = mould;
        self.burn(record.parts().len());
        Ok(record)
    }

    pub fn retag(&mut self, count: usize) -> Result<Value, Trap> {
        let [mut value, tag] = self.operands()?;
        let record = value.record_mut()?;
        record.fields.resize(count.max(1), Value::Unset);
        record.fields[0] = tag;
        if let Mould::Fixed(positions) = &mut record.mould {
            *positions &= !u64::MAX.unbounded_shl(count as u32);
        }
        self.built(value)
    }

    pub fn replace(&mut self, position: usize) -> Result<Value, Trap> {
        let [mut record, component] = self.operands()?;
        *record.record_mut()?.fields.get_mut(position).ok_or(ILLEGAL)? = component;
        self.built(record)
    }

    /// Charges for a new value, if it is within the limits.
    fn built(&mut self, value: Value) -> Result<Value, Trap> {
        self.burn(value.size()?);
        Ok(value)
    }
}
