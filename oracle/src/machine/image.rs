//! Scalars as text, in the forms that GNAT prints.

use std::sync::Arc;

use super::number::SECOND;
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
    /// As seconds, with nine decimals.
    Fixed,
    /// With an exponent, and this many digits.
    Float(usize),
    /// As the full name of the exception with that number.
    Exception,
}

impl Format {
    pub(super) fn image(&self, value: &Value, program: &Program) -> Result<Vec<u8>, Trap> {
        let position = || usize::try_from(value.int()?).or(Err(ILLEGAL));
        let signed = |text: String| if text.starts_with('-') { text } else { format!(" {text}") };
        let text = match self {
            Self::Integer => signed(value.int()?.to_string()),
            Self::Enumeration(literals) => match literals.get(position()?).ok_or(ILLEGAL)? {
                character if character.starts_with('\'') => character.clone(),
                identifier => identifier.to_uppercase(),
            },
            Self::Character => {
                let control = match position()? {
                    code @ 0..32 => code,
                    code @ 127..160 => code - 127 + 32,
                    code => return Ok(vec![b'\'', code as u8, b'\'']),
                };
                CONTROL_NAMES.split(' ').nth(control).ok_or(ILLEGAL)?.to_owned()
            }
            Self::Fixed => {
                let units = value.int()?;
                let sign = if units < 0 { '-' } else { ' ' };
                format!("{sign}{}.{:09}", (units / SECOND).abs(), (units % SECOND).abs())
            }
            Self::Float(digits) => signed(decimal(value, digits.saturating_sub(1), 3)?),
            Self::Exception => program.exceptions.get(position()?).ok_or(ILLEGAL)?.to_uppercase(),
        };
        Ok(text.into_bytes())
    }
}

/// A real with `aft` decimals, and an exponent of `exp` characters unless that is zero (RM A.10.9).
pub(super) fn decimal(number: &Value, aft: usize, exp: usize) -> Result<String, Trap> {
    // Ties round away from zero, where Rust's round to even; so start from all the digits.
    const EXACT: usize = 1100;
    let aft = aft.clamp(1, EXACT - 1);
    let exact = match (number, exp) {
        (Value::Int(units), 0) => {
            format!("{}.{:0<EXACT$}", (units / SECOND).abs(), format!("{:09}", (units % SECOND).abs()))
        }
        (Value::Int(units), _) => format!("{:.EXACT$e}", units.unsigned_abs()),
        (_, 0) => format!("{:.EXACT$}", number.float()?.abs()),
        _ => format!("{:.EXACT$e}", number.float()?.abs()),
    };
    let (negative, scale) = match number {
        Value::Int(units) => (*units < 0, if *units == 0 { 0 } else { -9 }),
        _ => (number.float()?.is_sign_negative(), 0),
    };
    let (mantissa, exponent) = exact.split_once('e').unwrap_or((&exact, "0"));
    let mut exponent = scale + exponent.parse::<i32>().unwrap_or(0);
    let mut digits: Vec<u8> = mantissa.bytes().filter(u8::is_ascii_digit).collect();
    let kept = digits.len() - EXACT + aft;
    let mut carry = digits[kept] >= b'5';
    digits.truncate(kept);
    for digit in digits.iter_mut().rev() {
        if carry {
            carry = *digit == b'9';
            *digit = if carry { b'0' } else { *digit + 1 };
        }
    }
    if carry {
        digits.insert(0, b'1');
        if exp > 0 {
            digits.pop();
            exponent += 1;
        }
    }
    digits.insert(digits.len() - aft, b'.');
    let sign = if negative { "-" } else { "" };
    let suffix = if exp == 0 { String::new() } else { format!("E{exponent:+0exp$}") };
    Ok(format!("{sign}{}{suffix}", String::from_utf8_lossy(&digits)))
}
