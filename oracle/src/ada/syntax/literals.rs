//! The values of numeric and string literals (RM 2.4, 2.6).

use super::Number;
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;

/// How large an exponent may be, since values are computed exactly.
const MAX_EXPONENT: i32 = 5_000;
/// How many digits a literal may have, for the same reason.
const MAX_DIGITS: usize = 5_000;

/// The value of what the lexer took for a number.
pub fn number(text: &str, span: Span) -> Result<Number> {
    let malformed = |why: &str| span.error(format!("syntax error: {why}"));
    let parts: Vec<_> = text.split(['#', ':']).collect();
    let (base, mantissa, exponent) = match parts[..] {
        [base, mantissa, exponent] => (base, mantissa, exponent.get(1..)),
        [decimal] => match decimal.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => ("10", mantissa, Some(exponent)),
            None => ("10", decimal, None),
        },
        _ => return Err(malformed("this based number has no closing `#`")),
    };
    let base = base.replace('_', "").parse().ok().filter(|base| (2..=16).contains(base));
    let base = base.ok_or_else(|| malformed("a base must be from 2 to 16"))?;
    let read = |numeral| {
        digits(numeral, base).ok_or_else(|| malformed(&format!("this is not a number in base {base}")))
    };
    let (whole, fraction) = match mantissa.split_once('.') {
        Some((whole, fraction)) => (read(whole)?, read(fraction)?),
        None => (read(mantissa)?, Vec::new()),
    };
    if whole.len() + fraction.len() > MAX_DIGITS {
        return Err(span.error(format!("this number has more than {MAX_DIGITS} digits, the limit")));
    }
    let exponent = exponent.map_or(Some(0), |exponent| exponent.replace('_', "").parse().ok());
    let exponent = exponent
        .filter(|exponent| (-MAX_EXPONENT..=MAX_EXPONENT).contains(exponent))
        .ok_or_else(|| span.error(format!("this exponent is beyond {MAX_EXPONENT} either way, the limit")))?;
    let real = !fraction.is_empty();
    if exponent < 0 && !real {
        return Err(malformed("an integer cannot have a negative exponent"));
    }
    Ok(Number { exponent: exponent - fraction.len() as i32, digits: [whole, fraction].concat(), base, real })
}

/// The value of each digit of a numeral, in which an underscore must stand between two digits.
fn digits(numeral: &str, base: u32) -> Option<Vec<u8>> {
    if numeral.split('_').any(str::is_empty) {
        return None;
    }
    let value = |digit: char| digit.to_digit(base).map(|value| value as u8);
    numeral.chars().filter(|&character| character != '_').map(value).collect()
}

/// What stands between a string literal's quotes, with each doubled one made single.
pub fn string(text: &str) -> String {
    let quote = &text[..1];
    text[1..text.len() - 1].replace(&quote.repeat(2), quote)
}
