//! Scalars as text, in the forms that GNAT prints.

mod parse;

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use rendez_spec::TaskId;

use super::number::nearest;
use super::value::{ILLEGAL, Trap};
use super::{Program, Value};

const CONTROL_NAMES: &str = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK \
    SYN ETB CAN EM SUB ESC FS GS RS US DEL RESERVED_128 RESERVED_129 BPH NBH RESERVED_132 NEL SSA ESA HTS HTJ \
    VTS PLD PLU RI SS2 SS3 DCS PU1 PU2 STS CCH MW SPA EPA SOS RESERVED_153 SCI CSI ST OSC PM APC";

/// How a scalar is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Format {
    /// In decimal, after a space or a minus sign.
    Integer,
    /// As one of these literals, in upper case unless it is a character.
    Enumeration(Arc<[String]>),
    /// In quotes, or by name if it is a control character.
    Character,
    /// As the real of which it is a count.
    Fixed {
        /// What one unit stands for.
        small: BigRational,
        /// How many digits follow the point.
        aft: usize,
    },
    /// With an exponent, and this many digits.
    Float(usize),
    /// As the full name of the exception with that number.
    Exception,
    /// As the name of the tag's type.
    Tag,
    /// As a name made from the task's number. Null has an empty one.
    Task,
}

impl Format {
    pub(super) fn image(&self, value: &Value, program: &Program) -> Result<Vec<u8>, Trap> {
        let position = || usize::try_from(value.int()?).or(Err(ILLEGAL));
        let signed = |text: String| if text.starts_with('-') { text } else { format!(" {text}") };
        let text = match self {
            Self::Integer => signed(value.wide()?.to_string()),
            Self::Enumeration(literals) => literal_image(literals.get(position()?).ok_or(ILLEGAL)?),
            Self::Character => return Ok(character_image(position()? as u8)),
            Self::Fixed { aft, .. } => signed(self.decimal(value, *aft, 0)?),
            Self::Float(digits) => signed(self.decimal(value, digits.saturating_sub(1), 3)?),
            Self::Exception => program.exceptions.get(position()?).ok_or(ILLEGAL)?.to_uppercase(),
            Self::Tag => program.tag(value.tag()?.id).name.clone(),
            Self::Task if *value == Value::Null => String::new(),
            Self::Task => match value.task()? {
                TaskId::MAIN => "main_task".to_owned(),
                TaskId(number) => format!("task_{number}"),
            },
        };
        Ok(text.into_bytes())
    }

    /// The length of the longest image in a discrete range.
    pub(super) fn width(&self, low: i128, high: i128, program: &Program) -> Result<usize, Trap> {
        let length = |position| Ok(self.image(&Value::integer(position).ok_or(ILLEGAL)?, program)?.len());
        match self {
            _ if low > high => Ok(0),
            Self::Enumeration(_) => (low..=high).try_fold(0, |widest, at| Ok(length(at)?.max(widest))),
            Self::Character => (low..=high.min(255)).try_fold(0, |widest, at| Ok(length(at)?.max(widest))),
            _ => Ok(length(low)?.max(length(high)?)),
        }
    }

    /// A real with `aft` decimals, and an exponent of `exp` characters unless that is zero (RM A.10.9).
    pub(super) fn decimal(&self, number: &Value, aft: usize, exp: usize) -> Result<String, Trap> {
        let (exact, negative) = match self {
            Self::Fixed { small, .. } => (small * BigInt::from(number.int()?), number.int()? < 0),
            _ => {
                (BigRational::from_float(number.float()?).ok_or(ILLEGAL)?, number.float()?.is_sign_negative())
            }
        };
        let (sign, aft) = (if negative { "-" } else { "" }, aft.max(1));
        let magnitude = exact.abs();
        if exp == 0 {
            return Ok(format!("{sign}{}", with_point(&digits(&magnitude, aft as i32), aft)));
        }
        let mut exponent = exponent_of(&magnitude);
        let mut mantissa = digits(&magnitude, aft as i32 - exponent);
        if mantissa.len() > aft + 1 {
            // It was rounded up to ten.
            mantissa.pop();
            exponent += 1;
        }
        Ok(format!("{sign}{}E{exponent:+0exp$}", with_point(&mantissa, aft)))
    }
}

fn literal_image(literal: &str) -> String {
    if literal.starts_with('\'') { literal.to_owned() } else { literal.to_uppercase() }
}

fn character_image(code: u8) -> Vec<u8> {
    let control = match code {
        0..32 => code,
        127..160 => code - 127 + 32,
        173 => return b"SOFT_HYPHEN".into(),
        _ => return vec![b'\'', code, b'\''],
    };
    CONTROL_NAMES.split(' ').nth(control.into()).unwrap_or_default().into()
}

fn power_of_ten(exponent: i32) -> BigRational {
    BigRational::from(BigInt::from(10)).pow(exponent)
}

/// The digits of a number whose point has been moved right by so many places.
fn digits(magnitude: &BigRational, places: i32) -> String {
    let scale = power_of_ten(places);
    nearest(magnitude.numer() * scale.numer(), &(magnitude.denom() * scale.denom())).to_string()
}

/// The power of ten that the first digit counts.
fn exponent_of(magnitude: &BigRational) -> i32 {
    let length = |part: &BigInt| part.to_string().len() as i32;
    let at_most = length(magnitude.numer()) - length(magnitude.denom());
    at_most - i32::from(!magnitude.is_zero() && *magnitude < power_of_ten(at_most))
}

fn with_point(digits: &str, aft: usize) -> String {
    let mut text = format!("{digits:0>0$}", aft + 1);
    text.insert(text.len() - aft, '.');
    text
}
