//! Compares two JSON values, at any depth and with numbers of any size.
//!
//! A parser that rounds numbers, or refuses deep nesting, would call some different values equal.

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Likeness {
    /// They differ at most in spacing, escapes, the order of keys and the notation of numbers.
    Same,
    /// Besides, some 64-bit float is printed to two precisions, as in `0.1` and `0.10000000000000001`.
    SameAsDoubles,
    Different,
}

/// Both texts must be JSON.
pub fn compare(sent: &str, received: &str) -> Likeness {
    let are_equal = |as_doubles| {
        let mut values = Values { numbers: FxHashMap::default(), as_doubles };
        values.read(sent) == values.read(received)
    };
    if sent == received || are_equal(false) {
        Likeness::Same
    } else if are_equal(true) {
        Likeness::SameAsDoubles
    } else {
        Likeness::Different
    }
}

/// Gives equal values one number, so that nothing has to recurse.
struct Values<'a> {
    numbers: FxHashMap<Value<'a>, usize>,
    as_doubles: bool,
}

/// The parts of a value are given by their numbers.
#[derive(PartialEq, Eq, Hash)]
enum Value<'a> {
    /// `true`, `false`, `null`, or a number whose exponent is beyond all use.
    Word(&'a str),
    Number(Decimal),
    Double(u64),
    /// JSON allows half of a surrogate pair.
    String(Vec<u16>),
    Array(Vec<usize>),
    Object(Vec<[usize; 2]>),
}

impl<'a> Values<'a> {
    fn read(&mut self, mut json: &'a str) -> Vec<usize> {
        let (mut parts, mut starts) = (Vec::new(), Vec::new());
        while let Some(first) = json.chars().next() {
            let (value, length) = match first {
                '[' | '{' => {
                    starts.push(parts.len());
                    (None, 1)
                }
                ']' => (Some(Value::Array(parts.split_off(starts.pop().unwrap_or(0)))), 1),
                '}' => {
                    let mut members = parts.split_off(starts.pop().unwrap_or(0)).as_chunks().0.to_vec();
                    members.sort_by_key(|&[key, _]| key);
                    (Some(Value::Object(members)), 1)
                }
                '"' => {
                    let (units, length) = string(json);
                    (Some(Value::String(units)), length)
                }
                _ if is_in_word(first) => {
                    let length = json.find(|it| !is_in_word(it)).unwrap_or(json.len());
                    (Some(self.word(&json[..length])), length)
                }
                _ => (None, first.len_utf8()),
            };
            let fresh = self.numbers.len();
            parts.extend(value.map(|value| *self.numbers.entry(value).or_insert(fresh)));
            json = &json[length..];
        }
        parts
    }

    fn word(&self, word: &'a str) -> Value<'a> {
        let Some(number) = Decimal::parse(word) else { return Value::Word(word) };
        let double = self.as_doubles.then(|| printed_double(word, &number)).flatten();
        double.map_or(Value::Number(number), |double| Value::Double(double.to_bits()))
    }
}

fn is_in_word(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || matches!(letter, '+' | '-' | '.')
}

/// The string at the start of `json`, and how many bytes it takes there.
fn string(json: &str) -> (Vec<u16>, usize) {
    let (mut units, mut rest) = (Vec::new(), json[1..].chars());
    while let Some(letter) = rest.next().filter(|&it| it != '"') {
        let Some(escape) = (letter == '\\').then(|| rest.next()).flatten() else {
            units.extend_from_slice(letter.encode_utf16(&mut [0; 2]));
            continue;
        };
        units.push(match escape {
            'u' => rest
                .by_ref()
                .take(4)
                .fold(0, |unit, digit| unit << 4 | digit.to_digit(16).unwrap_or(0) as u16),
            'b' => 0x8,
            't' => 0x9,
            'n' => 0xa,
            'f' => 0xc,
            'r' => 0xd,
            itself => itself as u16,
        });
    }
    (units, json.len() - rest.as_str().len())
}

/// `digits` times ten to the `exponent`, with no zero at either end of the digits.
#[derive(Default, PartialEq, Eq, Hash)]
struct Decimal {
    is_negative: bool,
    digits: String,
    exponent: i128,
}

impl Decimal {
    fn parse(word: &str) -> Option<Self> {
        let unsigned = word.trim_start_matches('-');
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let all = [whole, fraction].concat();
        let significant = all.trim_end_matches('0');
        let exponent =
            i128::from(exponent.parse::<i64>().ok()?) + whole.len() as i128 - significant.len() as i128;
        Some(match significant.trim_start_matches('0') {
            "" => Self::default(),
            digits => Self { is_negative: word != unsigned, digits: digits.into(), exponent },
        })
        .filter(|_| all.bytes().all(|it| it.is_ascii_digit()))
    }
}

/// The 64-bit float that prints as this number, if every digit that is written is its own.
fn printed_double(word: &str, number: &Decimal) -> Option<f64> {
    /// No double has more significant digits.
    const MOST_DIGITS: usize = 767;
    let double = word.parse::<f64>().ok().filter(|it| it.is_finite() && *it != 0.0)?;
    let printed = match word.contains(['.', 'e', 'E']) {
        true => format!("{double:.0$e}", number.digits.len().clamp(1, MOST_DIGITS) - 1),
        false => format!("{double:.0}"),
    };
    (Decimal::parse(&printed)? == *number).then_some(double)
}
