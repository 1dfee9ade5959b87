//! Fixed point arithmetic, which is exact up to one rounding at the end.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{OVERFLOW, Operator};
use crate::machine::Value;
use crate::machine::code::Rescale;
use crate::machine::value::{ILLEGAL, Trap};

/// The integer nearest to a quotient. Ties go away from zero.
pub fn nearest(dividend: BigInt, divisor: &BigInt) -> BigInt {
    let half = dividend.signum() * divisor.abs();
    (dividend * 2 + half) / (divisor * 2)
}

impl Rescale {
    pub(in crate::machine) fn apply(&self, operands: &[Value]) -> Result<Value, Trap> {
        let (mut dividend, mut divisor) = (self.ratio.numer().clone(), self.ratio.denom().clone());
        match (self.operator, operands) {
            (None, [value]) => dividend *= value.wide()?,
            (Some(Operator::Multiply), [left, right]) => dividend = dividend * left.wide()? * right.wide()?,
            (Some(Operator::Divide), [left, right]) => {
                dividend *= left.wide()?;
                divisor *= right.wide()?;
            }
            _ => return Err(ILLEGAL),
        }
        if divisor.is_zero() {
            return Err(Trap::Check("divide by zero"));
        }
        let quotient = if self.round { nearest(dividend, &divisor) } else { dividend / divisor };
        quotient.to_i64().map(Value::Int).ok_or(OVERFLOW)
    }
}
