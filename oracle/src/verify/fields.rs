//! Splits a line's JSON object into the text of each field that the format knows.
//!
//! A field is read only once the event is known, so one that the event does not use may hold anything.

use std::fmt;

use serde::de::{self, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

macro_rules! fields {
    ($($field:ident)*) => {
        #[derive(Debug, Default, PartialEq, Eq)]
        pub struct Fields<'a> {
            $(pub $field: Option<&'a str>,)*
        }

        impl<'a> Fields<'a> {
            /// Says false if the field has been given already.
            fn set(&mut self, name: &str, json: &'a str) -> bool {
                match name {
                    $(stringify!($field) => self.$field.replace(json).is_none(),)*
                    _ => true,
                }
            }
        }
    };
}

fields! {
    event task id to entry kind open or result with_abort victims parent master priority time_ns timeout_ns
    source value version profile queuing ordered
}

impl<'a> Fields<'a> {
    /// Splits a line that starts with `{`, or says what is wrong with it.
    pub fn split(text: &'a str) -> Result<Self, String> {
        Self::split_plain(text).map_or_else(|| Self::split_any(text), Ok)
    }

    /// Most lines hold only strings without escapes, lists of those, and whole numbers. This splits such a
    /// line in less than half the time that a full parser takes, and leaves any other to that.
    fn split_plain(text: &'a str) -> Option<Self> {
        let (mut fields, mut scanner) = (Self::default(), Scanner { text, place: 1 });
        loop {
            let name = scanner.string()?;
            scanner.take(b':')?;
            fields.set(name, scanner.value()?).then_some(())?;
            if scanner.take(b',').is_none() {
                scanner.take(b'}')?;
                return (scanner.place == text.len()).then_some(fields);
            }
        }
    }

    fn split_any(text: &'a str) -> Result<Self, String> {
        let mut json = serde_json::Deserializer::from_str(text);
        let fields = json.deserialize_map(Self::default()).and_then(|fields| json.end().map(|()| fields));
        fields.map_err(|error| syntax_error(text, &error))
    }
}

impl<'a> Visitor<'a> for Fields<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut object: A) -> Result<Self, A::Error> {
        while let Some((name, json)) = object.next_entry::<String, &RawValue>()? {
            if !self.set(&name, json.get()) {
                return Err(de::Error::custom(format!("duplicate field `{name}`")));
            }
        }
        Ok(self)
    }
}

fn syntax_error(text: &str, error: &serde_json::Error) -> String {
    if error.is_eof() {
        return "the line is truncated: it ends in the middle of its JSON object".into();
    }
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    let rest = text.get(error.column().saturating_sub(1)..).unwrap_or_default();
    let hint = match cause {
        "trailing characters" => "; each event needs a line of its own",
        _ if rest.starts_with("NaN") || rest.starts_with("Infinity") => {
            "; JSON has no NaN or Infinity, so write a string"
        }
        _ => "",
    };
    format!("malformed JSON at column {}: {cause}{hint}", error.column())
}

struct Scanner<'a> {
    text: &'a str,
    place: usize,
}

impl<'a> Scanner<'a> {
    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.place).copied()
    }

    fn skip(&mut self, is_wanted: impl Fn(u8) -> bool) {
        self.place += self.text.as_bytes()[self.place..].iter().take_while(|&&byte| is_wanted(byte)).count();
    }

    /// Many writers put one after each comma and colon.
    fn skip_space(&mut self) {
        self.place += usize::from(self.peek() == Some(b' '));
    }

    fn take(&mut self, sign: u8) -> Option<()> {
        self.skip_space();
        (self.peek()? == sign).then(|| self.place += 1)
    }

    /// Gives what is between the quotes.
    #[inline(always)]
    fn string(&mut self) -> Option<&'a str> {
        self.take(b'"')?;
        let start = self.place;
        self.skip(|byte| !matches!(byte, b'"' | b'\\' | ..b' '));
        let inside = &self.text[start..self.place];
        self.take(b'"').map(|()| inside)
    }

    fn value(&mut self) -> Option<&'a str> {
        self.skip_space();
        let start = self.place;
        match self.peek()? {
            b'0' => self.place += 1,
            b'1'..=b'9' => self.skip(|byte| byte.is_ascii_digit()),
            b'[' => {
                self.place += 1;
                self.string()?;
                while self.take(b',').is_some() {
                    self.string()?;
                }
                self.take(b']')?;
            }
            b'"' => _ = self.string()?,
            _ => return None,
        }
        Some(&self.text[start..self.place])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_that_is_split_quickly_is_split_as_the_full_parser_does() {
        let pieces =
            ["\"", "\\", "{", "}", "[", "]", ",", ":", " ", "\t", "0", "7", ".", "é", "\"id\":1,", ""];
        let (mut dice, mut counts) = (fastrand::Rng::with_seed(0), [0, 0]);
        for _ in 0..50_000 {
            let mut line = String::from(r#"{"task": "A","id":10, "open":["E", "F"],"other":0}"#);
            for _ in 0..dice.usize(1..=3) {
                let start = line.floor_char_boundary(dice.usize(1..=line.len()));
                let end = line.floor_char_boundary(start + dice.usize(..3));
                line.replace_range(start..end, dice.choice(pieces).unwrap());
            }
            let plain = Fields::split_plain(&line);
            counts[usize::from(plain.is_some())] += 1;
            assert!(plain.is_none_or(|plain| Fields::split_any(&line) == Ok(plain)), "{line}");
        }
        assert!(counts.iter().all(|&count| count > 2_000), "{counts:?}");
    }
}
