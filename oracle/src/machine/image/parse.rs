//! Text as scalars, as `'Value` reads it (RM 3.5(39-55)).

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use super::{Format, character_image, literal_image};
use crate::machine::Value;
use crate::machine::number::nearest;

/// Any base to this power is beyond every type's range, and its inverse below every type's precision.
const MAX_SCALE: i64 = 5_000;

impl Format {
    /// The value that has this text, if there is one within 64 bits.
    pub(in crate::machine) fn parse(&self, text: &[u8]) -> Option<Value> {
        let start = text.iter().position(|&byte| byte != b' ')?;
        let text = &text[start..=text.iter().rposition(|&byte| byte != b' ')?];
        let is_image = |image: &[u8]| match text {
            [b'\'', ..] => text == image,
            _ => text.eq_ignore_ascii_case(image),
        };
        match self {
            Self::Enumeration(literals) => {
                let position = literals.iter().position(|it| is_image(literal_image(it).as_bytes()))?;
                Some(Value::Int(position as i64))
            }
            Self::Character => match *text {
                [b'\'', code, b'\''] => Some(code),
                _ => (0..=u8::MAX).find(|&code| is_image(&character_image(code))),
            }
            .map(|code| Value::Int(code.into())),
            Self::Integer => {
                let numeral = Numeral::read(text).filter(|numeral| numeral.is_integer)?;
                Value::integer(numeral.value().to_integer().to_i128()?)
            }
            Self::Fixed { small, .. } => {
                let count = Numeral::read(text)?.value() / small;
                nearest(count.numer().clone(), count.denom()).to_i64().map(Value::Int)
            }
            Self::Float(_) => {
                let numeral = Numeral::read(text)?;
                let real = numeral.magnitude.to_f64().filter(|real| real.is_finite())?;
                Some(Value::real(if numeral.negative { -real } else { real }))
            }
            Self::Exception | Self::Tag | Self::Task => None,
        }
    }
}

/// A numeric literal, with a sign. A real one may lack the digits on one side of its point.
struct Numeral {
    negative: bool,
    magnitude: BigRational,
    is_integer: bool,
}

impl Numeral {
    fn read(text: &[u8]) -> Option<Self> {
        let (negative, text) = split_sign(str::from_utf8(text).ok()?);
        let mark = if text.contains(':') { ':' } else { '#' };
        let (base, mantissa, exponent) = match text.split(mark).collect::<Vec<_>>()[..] {
            [base, mantissa, exponent] => (small_number(base)?, mantissa, exponent),
            [plain] => {
                let (mantissa, exponent) = plain.split_at(plain.find(['e', 'E']).unwrap_or(plain.len()));
                (10, mantissa, exponent)
            }
            _ => return None,
        };
        let base = u32::try_from(base).ok().filter(|base| (2..=16).contains(base))?;
        let (shrinks, exponent) = match exponent {
            "" => (false, "0"),
            _ => split_sign(exponent.strip_prefix(['e', 'E'])?),
        };
        let exponent = small_number(exponent)? * if shrinks { -1 } else { 1 };
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let (whole, fraction) = (digits(whole, base)?, digits(fraction, base)?);
        let count = BigInt::parse_bytes(format!("{whole}{fraction}").as_bytes(), base)?;
        let least = -MAX_SCALE - (whole.len() + fraction.len()) as i64;
        let scale =
            if count.is_zero() { 0 } else { (exponent - fraction.len() as i64).clamp(least, MAX_SCALE) };
        let magnitude = BigRational::from(BigInt::from(base)).pow(scale as i32) * count;
        Some(Self { negative, magnitude, is_integer: !shrinks && !mantissa.contains('.') })
    }

    fn value(self) -> BigRational {
        if self.negative { -self.magnitude } else { self.magnitude }
    }
}

/// Whether the text starts with a minus, and what follows its sign.
fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

/// The digits without their underscores, each of which must stand between two of them.
fn digits(text: &str, base: u32) -> Option<String> {
    let is_group = |group: &str| !group.is_empty() && group.chars().all(|digit| digit.is_digit(base));
    (text.is_empty() || text.split('_').all(is_group)).then(|| text.replace('_', ""))
}

/// A base or an exponent. A huge one is as good as any other.
fn small_number(text: &str) -> Option<i64> {
    let digits = digits(text, 10).filter(|digits| !digits.is_empty())?;
    Some(digits.parse().unwrap_or(i32::MAX).into())
}
