//! Arithmetic, shared by the interpreter and by the folding of static expressions.

mod exact;
mod real;

pub(super) use exact::nearest;
pub use real::Elementary;

use super::value::{ILLEGAL, Trap};
use super::{StuckKind, Value};

/// How many units of a duration make one second.
pub const SECOND: i64 = 1_000_000_000;

const OVERFLOW: Trap = Trap::Check("overflow check failed");

/// The numbers that an operation works in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// Integers of this many bits, which overflow.
    Signed(u32),
    /// Integers from zero to this one, which wrap around.
    Modular(u64),
    /// IEEE single precision.
    Single,
    /// IEEE double precision.
    Double,
}

/// An operation on two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Mod,
    Rem,
    Power,
    Min,
    Max,
    And,
    Or,
    Xor,
    /// IEEE's remainder of floating point values: the quotient is rounded to the nearest integer.
    Remainder,
}

/// An operation on one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Unary {
    Negate,
    Abs,
    /// The complement of a modular value. Booleans are modular, from zero to one.
    Not,
    Floor,
    Ceiling,
    /// Ties go away from zero.
    Round,
    /// Ties go to the even neighbour.
    RoundEven,
    Truncate,
}

/// A relation between two values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Domain {
    /// The least and greatest integers that it holds.
    pub fn limits(self) -> (i128, i128) {
        match self {
            Self::Signed(bits) => (i128::MIN >> (128 - bits), i128::MAX >> (128 - bits)),
            Self::Modular(last) => (0, last.into()),
            Self::Single | Self::Double => (i64::MIN.into(), i64::MAX.into()),
        }
    }

    /// Whether it holds floating point values.
    pub fn is_float(self) -> bool {
        matches!(self, Self::Single | Self::Double)
    }

    fn wrap(self, exact: i128) -> i128 {
        if let Self::Modular(last) = self { exact.rem_euclid(i128::from(last) + 1) } else { exact }
    }

    fn multiply(self, left: i128, right: i128) -> Option<i128> {
        let Self::Modular(last) = self else { return left.checked_mul(right) };
        // The product of two residues can need all of 128 bits.
        let product = self.wrap(left).cast_unsigned() * self.wrap(right).cast_unsigned();
        Some((product % (u128::from(last) + 1)).cast_signed())
    }

    fn power(self, base: i128, exponent: u128) -> Option<i128> {
        (0..u128::BITS - exponent.leading_zeros()).rev().try_fold(1, |power, bit| {
            self.multiply(self.multiply(power, power)?, if exponent >> bit & 1 == 1 { base } else { 1 })
        })
    }

    fn integer(self, exact: i128) -> Result<Value, Trap> {
        let (low, high) = self.limits();
        Value::integer(exact).filter(|_| (low..=high).contains(&exact)).ok_or(OVERFLOW)
    }

    /// The nearest floating point value that it holds.
    pub fn round(self, exact: f64) -> f64 {
        if self == Self::Single { f64::from(exact as f32) } else { exact }
    }

    pub(super) fn float(self, exact: f64) -> Result<Value, Trap> {
        let rounded = self.round(exact);
        let undefined = StuckKind::Undefined("floating point overflow and division by zero are not modelled");
        if rounded.is_finite() { Ok(Value::real(rounded)) } else { Err(Trap::Stuck(undefined)) }
    }

    pub(super) fn convert(self, from: Self, value: &Value) -> Result<Value, Trap> {
        match (from.is_float(), self.is_float()) {
            (true, true) => self.float(value.float()?),
            (true, false) => self.integer(value.float()?.round() as i128),
            // Going through double precision would round twice.
            (false, true) if self == Self::Single => self.float((value.wide()? as f32).into()),
            (false, true) => self.float(value.wide()? as f64),
            (false, false) => self.integer(value.wide()?),
        }
    }
}

impl Operator {
    /// The exact result, wrapped if the domain is modular. There is none for a zero divisor, a negative
    /// exponent, or a result beyond 128 bits.
    pub fn on_integers(self, domain: Domain, left: i128, right: i128) -> Option<i128> {
        let exact = match self {
            Self::Add => left.checked_add(right)?,
            Self::Subtract => left.checked_sub(right)?,
            Self::Multiply => domain.multiply(left, right)?,
            Self::Divide => left.checked_div(right)?,
            Self::Rem => left.checked_rem(right)?,
            Self::Mod => match left.checked_rem(right)? {
                rest if rest != 0 && (rest < 0) != (right < 0) => rest + right,
                rest => rest,
            },
            Self::Power => domain.power(left, right.try_into().ok()?)?,
            Self::Min => left.min(right),
            Self::Max => left.max(right),
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
            Self::Remainder => return None,
        };
        Some(domain.wrap(exact))
    }

    /// The result in double precision, if this is an operation on floating point values.
    pub fn on_reals(self, left: f64, right: f64) -> Option<f64> {
        Some(match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Power => left.powf(right),
            Self::Min => left.min(right),
            Self::Max => left.max(right),
            Self::Remainder => real::remainder(left, right),
            _ => return None,
        })
    }

    pub(super) fn apply(self, domain: Domain, left: &Value, right: &Value) -> Result<Value, Trap> {
        if domain.is_float() {
            let right = if self == Self::Power { right.int()? as f64 } else { right.float()? };
            return domain.float(self.on_reals(left.float()?, right).ok_or(ILLEGAL)?);
        }
        let (left, right) = (left.wide()?, right.wide()?);
        match self.on_integers(domain, left, right) {
            Some(exact) => domain.integer(exact),
            None if right == 0 => Err(Trap::Check("divide by zero")),
            None if self == Self::Power && right < 0 => Err(Trap::Check("range check failed")),
            None => Err(OVERFLOW),
        }
    }
}

impl Unary {
    /// The exact result, wrapped if the domain is modular.
    pub fn on_integer(self, domain: Domain, operand: i128) -> Option<i128> {
        Some(domain.wrap(match self {
            Self::Negate => operand.checked_neg()?,
            Self::Abs => operand.checked_abs()?,
            Self::Not => !operand,
            _ => operand,
        }))
    }

    /// The result for a floating point operand.
    pub fn on_real(self, operand: f64) -> f64 {
        match self {
            Self::Negate | Self::Not => -operand,
            Self::Abs => operand.abs(),
            Self::Floor => operand.floor(),
            Self::Ceiling => operand.ceil(),
            Self::Round => operand.round(),
            Self::RoundEven => operand.round_ties_even(),
            Self::Truncate => operand.trunc(),
        }
    }

    pub(super) fn apply(self, domain: Domain, operand: &Value) -> Result<Value, Trap> {
        if domain.is_float() {
            domain.float(self.on_real(operand.float()?))
        } else {
            domain.integer(self.on_integer(domain, operand.wide()?).ok_or(OVERFLOW)?)
        }
    }
}

impl Comparison {
    /// Whether it holds between two values in this order.
    pub fn holds(self, order: std::cmp::Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::LessOrEqual => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::GreaterOrEqual => order.is_ge(),
        }
    }

    pub(super) fn apply(self, left: &Value, right: &Value) -> Result<bool, Trap> {
        match self {
            Self::Equal | Self::Unequal => Ok(left.equals(right)? == (self == Self::Equal)),
            _ => Ok(self.holds(left.order(right)?)),
        }
    }
}
