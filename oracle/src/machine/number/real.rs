//! The functions on floating point values that are not operators.

use super::Domain;
use crate::machine::Value;
use crate::machine::value::{ILLEGAL, Trap};

/// An elementary function. Angles are in radians, and the logarithm is the natural one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Elementary {
    Sqrt,
    Log,
    Exp,
    Sin,
    Cos,
    Tan,
    Arcsin,
    Arccos,
    Sinh,
    Cosh,
    Tanh,
    Arcsinh,
    Arccosh,
    Arctanh,
    /// `y x → angle`
    Arctan,
    /// `base exponent → power`
    Power,
}

impl Elementary {
    /// How many arguments it takes.
    pub fn arity(self) -> usize {
        if matches!(self, Self::Arctan | Self::Power) { 2 } else { 1 }
    }

    pub(in crate::machine) fn apply(self, operands: &[Value]) -> Result<Value, Trap> {
        let (first, last) =
            (operands.first().ok_or(ILLEGAL)?.float()?, operands.last().ok_or(ILLEGAL)?.float()?);
        Domain::Double.float(match self {
            Self::Sqrt => first.sqrt(),
            Self::Log => first.ln(),
            Self::Exp => first.exp(),
            Self::Sin => first.sin(),
            Self::Cos => first.cos(),
            Self::Tan => first.tan(),
            Self::Arcsin => first.asin(),
            Self::Arccos => first.acos(),
            Self::Sinh => first.sinh(),
            Self::Cosh => first.cosh(),
            Self::Tanh => first.tanh(),
            Self::Arcsinh => first.asinh(),
            Self::Arccosh => first.acosh(),
            Self::Arctanh => first.atanh(),
            Self::Arctan => first.atan2(last),
            Self::Power => first.powf(last),
        })
    }
}

/// IEEE's remainder, with no rounding on the way.
pub fn remainder(dividend: f64, divisor: f64) -> f64 {
    let divisor = divisor.abs();
    let rest = dividend.abs() % divisor;
    let quotient_is_odd = dividend.abs() % (2.0 * divisor) >= divisor;
    let rounds_up = 2.0 * rest > divisor || (2.0 * rest == divisor && quotient_is_odd);
    dividend.signum() * if rounds_up { rest - divisor } else { rest }
}
