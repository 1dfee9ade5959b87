//! Static expressions, which are evaluated exactly (RM 4.9).

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::program::*;
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::Number;

/// How many bits the numerator or the denominator of a static value may have.
const MAX_BITS: u64 = 20_000;

fn bits(value: &Exact) -> u64 {
    value.numer().bits().max(value.denom().bits())
}

/// The work that arithmetic on such a value takes, in the reader's steps.
pub fn weight(value: &Exact) -> usize {
    (bits(value) / 64).pow(2) as usize
}

fn too_large(span: Span) -> crate::ada::diagnostic::Error {
    span.error(format!("this static value needs more than {MAX_BITS} bits, the limit"))
}

pub fn literal(number: &Number, span: Span) -> Result<Expr> {
    if (number.digits.len() as u64).max(number.exponent.unsigned_abs().into()) > MAX_BITS / 4 {
        return Err(too_large(span));
    }
    let digits = number.digits.iter().fold(BigInt::zero(), |sum, &digit| sum * number.base + digit);
    let value = exact(digits) * exact(number.base).pow(number.exponent);
    Ok(Expr::number(value, if number.real { UNIVERSAL_REAL } else { UNIVERSAL_INTEGER }))
}

/// An operation of this type; its value, if its operands are static and it cannot raise an exception.
pub fn operation(program: &Program, kind: ExprKind, ty: TypeId, span: Span) -> Result<Expr> {
    let class = &program[ty].class;
    let value = match &kind {
        ExprKind::Unary(operator, operand) => operand.exact().map(|value| unary(*operator, value, class)),
        ExprKind::Binary(Binary::Power, left, right) => match left.exact().zip(right.integer()) {
            Some((base, exponent)) => power(base, exponent, class, span)?,
            None => None,
        },
        ExprKind::Binary(operator, left, right) => {
            left.exact().zip(right.exact()).and_then(|(left, right)| binary(*operator, left, right, class))
        }
        ExprKind::Compare(comparison, left, right) => left
            .exact()
            .zip(right.exact())
            .map(|(left, right)| exact(u8::from(holds(*comparison, left, right)))),
        _ => None,
    };
    match (value, class) {
        (Some(value), _) if bits(&value) > MAX_BITS => Err(too_large(span)),
        (Some(value), Class::Modular { last }) => {
            Ok(Expr::number(modulo(&value, &(exact(*last) + exact(1))), ty))
        }
        (Some(value), _) => Ok(Expr::number(value, ty)),
        (None, _) => Ok(Expr::of(kind, ty)),
    }
}

pub fn modulo(value: &Exact, modulus: &Exact) -> Exact {
    value - (value / modulus).floor() * modulus
}

fn round_even(value: &Exact) -> Exact {
    match value.fract().abs() * exact(2) == exact(1) {
        true => (value / exact(2)).round() * exact(2),
        false => value.round(),
    }
}

fn unary(operator: Unary, value: &Exact, class: &Class) -> Exact {
    match operator {
        Unary::Identity => value.clone(),
        Unary::Negate => -value,
        Unary::Abs => value.abs(),
        Unary::Not => class.base_range().1 - value,
        Unary::Floor => value.floor(),
        Unary::Ceiling => value.ceil(),
        Unary::Round => value.round(),
        Unary::RoundEven => round_even(value),
        Unary::Truncate => value.trunc(),
    }
}

fn binary(operator: Binary, left: &Exact, right: &Exact, class: &Class) -> Option<Exact> {
    let quotient = || (!right.is_zero()).then(|| left / right);
    Some(match operator {
        Binary::Add => left + right,
        Binary::Subtract => left - right,
        Binary::Multiply => left * right,
        Binary::Divide if class.is_integer() => quotient()?.trunc(),
        Binary::Divide => quotient()?,
        Binary::Mod => left - quotient()?.floor() * right,
        Binary::Rem => left - quotient()?.trunc() * right,
        Binary::Remainder => left - round_even(&quotient()?) * right,
        Binary::And => exact(left.numer() & right.numer()),
        Binary::Or => exact(left.numer() | right.numer()),
        Binary::Xor => exact(left.numer() ^ right.numer()),
        Binary::Min => left.min(right).clone(),
        Binary::Max => left.max(right).clone(),
        Binary::Power => return None,
    })
}

fn power(base: &Exact, exponent: i128, class: &Class, span: Span) -> Result<Option<Exact>> {
    let Some(exponent) = exponent.to_i32().filter(|&it| it >= 0 || class.is_real() && !base.is_zero()) else {
        return Ok(None);
    };
    if let Class::Modular { last } = class {
        return Ok(Some(exact(base.numer().modpow(&exponent.into(), &(BigInt::from(*last) + 1)))));
    } else if (bits(base).max(1) - 1) * u64::from(exponent.unsigned_abs()) > MAX_BITS {
        return Err(too_large(span));
    }
    Ok(Some(base.pow(exponent)))
}

fn holds(comparison: Comparison, left: &Exact, right: &Exact) -> bool {
    match comparison {
        Comparison::Equal => left == right,
        Comparison::Unequal => left != right,
        Comparison::Less => left < right,
        Comparison::LessOrEqual => left <= right,
        Comparison::Greater => left > right,
        Comparison::GreaterOrEqual => left >= right,
    }
}

pub fn compare(comparison: Comparison, left: Expr, right: Expr) -> Expr {
    match left.exact().zip(right.exact()) {
        Some((left, right)) => Expr::truth(holds(comparison, left, right)),
        None => Expr::of(ExprKind::Compare(comparison, left, right), BOOLEAN),
    }
}

pub fn within(value: Expr, range: Range) -> Expr {
    match (value.exact(), range.low.exact(), range.high.exact()) {
        (Some(value), Some(low), Some(high)) => Expr::truth(low <= value && value <= high),
        _ => Expr::of(ExprKind::Within(value, range), BOOLEAN),
    }
}

pub fn not(truth: Expr) -> Expr {
    let ty = truth.ty();
    match truth.integer() {
        Some(known) => Expr::whole(1 - known, ty),
        None => Expr::of(ExprKind::Unary(Unary::Not, truth), ty),
    }
}

/// The value that goes with the first true condition, or else `otherwise`.
pub fn choice(mut arms: Vec<(Expr, Expr)>, mut otherwise: Expr, ty: TypeId) -> Expr {
    arms.retain(|(condition, _)| condition.integer() != Some(0));
    if let Some(position) = arms.iter().position(|(condition, _)| condition.integer().is_some()) {
        otherwise = arms[position].1.clone();
        arms.truncate(position);
    }
    match arms.is_empty() {
        true if otherwise.exact().is_some() => otherwise,
        _ => Expr::of(ExprKind::If(arms, otherwise), ty),
    }
}

/// `or else`, or without `or`, `and then`.
pub fn short_circuit(or: bool, left: Expr, right: Expr) -> Expr {
    let (ty, settles) = (left.ty(), if or { left } else { not(left) });
    choice(vec![(settles, Expr::whole(u8::from(or), ty))], right, ty)
}

/// Whether any of the conditions holds, tried in order.
pub fn any(conditions: impl IntoIterator<Item = Expr>) -> Expr {
    choice(conditions.into_iter().map(|it| (it, Expr::truth(true))).collect(), Expr::truth(false), BOOLEAN)
}
