//! Splits a file into numbered lines of text, whatever editor or shell has saved it.

use std::io::{self, BufRead, Chain, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};

use super::BadInput;
use crate::encoding::{CONTROL_Z, NotUtf16, Utf8Reader, marked_utf16};

/// The longest line that is read, in bytes of UTF-8.
const LONGEST_LINE: usize = 1 << 20;

const BYTE_ORDER_MARK: char = '\u{feff}';
const CR: u8 = b'\r';
const LF: u8 = b'\n';

/// Reads UTF-8 or UTF-16, with lines that end in LF, CRLF or CR.
pub struct Lines<R> {
    /// The bytes that told the encoding, and the rest. Windows PowerShell makes UTF-16 of a redirected output.
    input: Utf8Reader<Chain<Cursor<Vec<u8>>, R>>,
    /// The last line ended in CR. Whether LF follows is seen later, as a pipe may have no more to say yet.
    follows_cr: bool,
    buffer: Vec<u8>,
    number: u64,
}

impl<R: BufRead> Lines<R> {
    pub fn new(mut input: R) -> Result<Self, BadInput> {
        let refuse = |problem| BadInput { line: 1, problem };
        let mut start = Vec::new();
        input.by_ref().take(4).read_to_end(&mut start).map_err(|error| refuse(unreadable(error)))?;
        let utf16 = match start[..] {
            [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] | [1..=0xff, 0, 0, 0] | [0, 0, 0, 1..=0xff] => {
                return Err(refuse("the file is UTF-32; save it as UTF-8".into()));
            }
            [1..=0xff, 0, ..] => Some(UTF_16LE),
            [0, 1..=0xff, ..] => Some(UTF_16BE),
            _ => marked_utf16(&start),
        };
        let input = Utf8Reader::new(Cursor::new(start).chain(input), utf16);
        Ok(Self { input, follows_cr: false, buffer: Vec::new(), number: 0 })
    }

    /// The next line's number and its trimmed text, which may be empty.
    pub fn read(&mut self) -> Result<Option<(u64, &str)>, BadInput> {
        self.number += 1;
        let line = self.number;
        let text = self.read_text().map_err(|problem| BadInput { line, problem })?;
        let is_padding = |it: char| it.is_whitespace() || it == BYTE_ORDER_MARK || it == CONTROL_Z.into();
        Ok(text.map(|text| (line, text.trim_matches(is_padding))))
    }

    fn read_text(&mut self) -> Result<Option<&str>, String> {
        if self.follows_cr {
            // A program that writes CRLF to a stream that turns LF into CRLF ends its lines in CR CR LF.
            let is_doubled = self.skip(CR)?;
            if !self.skip(LF)? && is_doubled {
                return Ok(Some(""));
            }
        }
        self.buffer.clear();
        let ending = self.fill_line()?;
        self.follows_cr = ending == Some(CR);
        if self.buffer.is_empty() && ending.is_none() {
            return Ok(None);
        }
        if self.buffer.len() > LONGEST_LINE {
            return Err(format!("the line is longer than the limit of {LONGEST_LINE} bytes"));
        }
        str::from_utf8(&self.buffer).map(Some).map_err(|error| match error.error_len() {
            Some(_) => format!("byte {} is not UTF-8; save the file as UTF-8", error.valid_up_to() + 1),
            None => NotUtf16::Truncated.to_string(),
        })
    }

    /// Fills the buffer with a line, or with more than the longest, and gives the line's ending.
    fn fill_line(&mut self) -> Result<Option<u8>, String> {
        while self.buffer.len() <= LONGEST_LINE {
            let bytes = available(&mut self.input)?;
            let end = find_line_end(bytes);
            let (length, ending) = (end.unwrap_or(bytes.len()), end.map(|end| bytes[end]));
            self.buffer.extend_from_slice(&bytes[..length]);
            self.input.consume(length + usize::from(ending.is_some()));
            if ending.is_some() || length == 0 {
                return Ok(ending);
            }
        }
        Ok(None)
    }

    /// Takes the next byte if it is this one.
    fn skip(&mut self, wanted: u8) -> Result<bool, String> {
        let is_next = available(&mut self.input)?.first() == Some(&wanted);
        self.input.consume(is_next.into());
        Ok(is_next)
    }
}

/// The bytes that come next. There are none at the end of the input.
fn available(input: &mut impl BufRead) -> Result<&[u8], String> {
    loop {
        match input.fill_buf().map(<[u8]>::is_empty) {
            Ok(true) => return Ok(&[]),
            Ok(false) => return input.fill_buf().map_err(unreadable),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(unreadable(error)),
        }
    }
}

fn find_line_end(bytes: &[u8]) -> Option<usize> {
    const BLOCK: usize = 16;
    let is_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    // A block is tested without a branch, which the compiler makes a few vector instructions.
    let is_plain = |block: &&[u8; BLOCK]| !block.iter().fold(false, |found, byte| found | is_end(byte));
    let plain = bytes.as_chunks().0.iter().take_while(is_plain).count() * BLOCK;
    bytes[plain..].iter().position(is_end).map(|place| plain + place)
}

fn unreadable(error: io::Error) -> String {
    match error.downcast::<NotUtf16>() {
        Ok(fault) => fault.to_string(),
        Err(error) => format!("cannot read it: {error}"),
    }
}
