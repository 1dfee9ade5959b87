//! Equality and order, as programs see them.

use std::cmp::Ordering;

use super::{ILLEGAL, Trap, Value};
use crate::machine::StuckKind;

impl Value {
    /// Equality as the language has it: bounds and moulds do not count, and an unset part matters only if no other
    /// part settles the answer.
    pub(in crate::machine) fn equals(&self, other: &Self) -> Result<bool, Trap> {
        match (self, other) {
            (Self::Unset, _) | (_, Self::Unset) => Err(Trap::Stuck(StuckKind::Uninitialised)),
            (Self::Real(_), Self::Real(_)) => Ok(self.float()? == other.float()?),
            (Self::Tag(one), Self::Tag(two)) => Ok(one.id == two.id),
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
    pub(in crate::machine) fn order(&self, other: &Self) -> Result<Ordering, Trap> {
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
            _ => Ok(self.wide()?.cmp(&other.wide()?)),
        }
    }
}
