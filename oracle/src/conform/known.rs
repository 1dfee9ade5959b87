//! The list of failures that are known, and so do not fail the run.
//!
//! A line is a program's name, which excuses any failure of that program, or the name, a colon and one
//! outcome as reports print it, which excuses only that outcome. Lines that start with `#` are comments.
//! A name may be written as a JSON string, and must be if it has a colon.

use super::finding::Seen;
use crate::verify::{BadInput, Lines};

const ENDINGS: [&str; 5] = ["finished", "deadlock", "exception", "crash", "flood"];

/// Failures that are not to fail the run.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct KnownFailures(Vec<Known>);

#[derive(Debug, PartialEq, Eq)]
struct Known {
    program: String,
    outcome: Option<(String, Vec<String>)>,
}

impl KnownFailures {
    /// Reads a list from a file's bytes, in UTF-8 or UTF-16. An error has the number of its line.
    pub fn parse(list: &impl AsRef<[u8]>) -> Result<Self, (usize, String)> {
        let place = |BadInput { line, problem }| (usize::try_from(line).unwrap_or(usize::MAX), problem);
        let (mut lines, mut known) = (Lines::new(list.as_ref()).map_err(place)?, Vec::new());
        while let Some((line, text)) = lines.read().map_err(place)? {
            if !text.is_empty() && !text.starts_with('#') {
                known.push(Known::parse(text).map_err(|problem| place(BadInput { line, problem }))?);
            }
        }
        Ok(Self(known))
    }

    pub(super) fn mentions(&self, program: &str) -> bool {
        self.0.iter().any(|known| known.program == program)
    }

    pub(super) fn excuses_everything(&self, program: &str) -> bool {
        self.0.iter().any(|known| known.program == program && known.outcome.is_none())
    }

    pub(super) fn excuses(&self, program: &str, seen: &Seen) -> bool {
        let is_seen =
            |(end, output): &(String, Vec<String>)| *end == seen.end.to_string() && *output == seen.output;
        self.0.iter().any(|known| known.program == program && known.outcome.as_ref().is_none_or(is_seen))
    }
}

impl Known {
    fn parse(line: &str) -> Result<Self, String> {
        let (program, rest) = split_name(line)?;
        if rest.is_empty() {
            return Ok(Self { program, outcome: None });
        }
        let outcome =
            rest.trim_start().strip_prefix(':').ok_or("after the name comes a colon, or nothing")?;
        let (end, output) = outcome.split_at(outcome.find('[').unwrap_or(outcome.len()));
        let end = end.trim();
        if !ENDINGS.contains(&end) {
            return Err(format!("after the colon comes one of {}, not {end:?}", ENDINGS.join(", ")));
        }
        let output = serde_json::from_str(output)
            .map_err(|_| format!("after {end} come the lines printed, as in [\"one\", \"two\"]"))?;
        Ok(Self { program, outcome: Some((end.to_owned(), output)) })
    }
}

fn split_name(line: &str) -> Result<(String, &str), &'static str> {
    if !line.starts_with('"') {
        let (name, rest) = line.split_at(line.find(':').unwrap_or(line.len()));
        return Ok((name.trim_end().to_owned(), rest));
    }
    let mut strings = serde_json::Deserializer::from_str(line).into_iter::<String>();
    let name = strings.next().and_then(Result::ok).ok_or("a name in quotes must be a JSON string")?;
    Ok((name, &line[strings.byte_offset()..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIST: &str = "# Our runtime's failures\n\nother\ntimed: finished [\"égaré\"]\n";

    #[test]
    fn any_line_ending_and_any_encoding_give_the_same_list() {
        let expected = KnownFailures::parse(&LIST).unwrap();
        assert!(expected.excuses_everything("other") && expected.mentions("timed"));
        for (mark, ending) in
            ["", "\u{feff}"].iter().flat_map(|mark| ["\n", "\r\n", "\r", "\r\r\n"].map(|it| (mark, it)))
        {
            let encodings = |list: &str| {
                let text = format!("{mark}{}", list.replace('\n', ending));
                let utf16 = |order: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(order));
                [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), text.into_bytes()]
            };
            for bytes in encodings(LIST) {
                assert_eq!(KnownFailures::parse(&bytes).unwrap(), expected, "{bytes:?}");
            }
            for bytes in encodings(&format!("{LIST}timed: hang []")) {
                assert_eq!(KnownFailures::parse(&bytes).unwrap_err().0, 5, "{bytes:?}");
            }
        }
    }
}
