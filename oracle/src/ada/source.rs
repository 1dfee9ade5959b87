//! Source files: the one place where bytes become text.

use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use encoding_rs::mem::decode_latin1;
use encoding_rs::{UTF_16BE, UTF_16LE};

use super::diagnostic::{Error, Result};
use crate::encoding::{decode_utf16, marked_utf16};

/// How many bytes of source one program may have.
pub const MAX_BYTES: usize = 1 << 20;

/// A file's bytes, up to one more than a program may have.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| Error::general(format!("cannot read {}: {error}", path.display())))?;
    Ok(bytes)
}

/// A stretch of one source's text, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.end), ..self }
    }
}

pub struct Source {
    pub name: Arc<str>,
    /// Its lines all end in `\n`, and its only other white space is blanks and tabs.
    pub text: String,
    pub built_in: bool,
    /// Whether the file was unmarked UTF-8, which GNAT reads a byte at a time.
    bytewise: bool,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Self> {
        let utf16 = |encoding| {
            let fault = |_| Error::general(format!("{name}: it starts as UTF-16 text does, but is not that"));
            decode_utf16(encoding, bytes).map_err(fault)
        };
        let latin1 = |bytes| decode_latin1(bytes).into_owned();
        let (text, bytewise) = match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                return Err(Error::general(format!("{name}: UTF-32 is not read; save the file as UTF-8")));
            }
            _ if let Some(encoding) = marked_utf16(bytes) => (utf16(encoding)?, false),
            [1..=0x7F, 0, ..] => (utf16(UTF_16LE)?, false),
            [0, 1..=0x7F, ..] => (utf16(UTF_16BE)?, false),
            [0xEF, 0xBB, 0xBF, rest @ ..] => {
                (str::from_utf8(rest).map_or_else(|_| latin1(rest), Into::into), false)
            }
            _ => str::from_utf8(bytes).map_or_else(|_| (latin1(bytes), false), |text| (text.into(), true)),
        };
        let ending = |character: char| character == '\x1A' || character.is_ascii_whitespace();
        let text = text.trim_start_matches('\u{FEFF}').trim_end_matches(ending);
        let text = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n")
            .replace(['\x0B', '\x0C'], " ");
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Ok(Self { name: name.into(), text, built_in: false, bytewise, line_starts })
    }

    /// The number and extent of the line that holds this offset.
    pub fn line_at(&self, offset: usize) -> (usize, Range<usize>) {
        let number = self.line_starts.partition_point(|&start| start <= offset);
        let end = self.line_starts.get(number).map_or(self.text.len(), |next| next - 1);
        (number, self.line_starts[number - 1]..end)
    }

    /// The `Character`s that GNAT makes of a string literal's text. Those beyond Latin-1 stay in UTF-8.
    pub fn characters(&self, text: &str) -> Vec<u8> {
        let latin1 = text.chars().map(|character| u8::try_from(character).ok()).collect::<Option<_>>();
        latin1.filter(|_| !self.bytewise).unwrap_or_else(|| text.into())
    }
}
