//! Splits a file into numbered lines of text, whatever editor or shell has saved it.

use std::io::{self, BufRead, Chain, Cursor, Read};

use super::BadInput;

/// The longest line that is read, in bytes of UTF-8.
const LONGEST_LINE: usize = 1 << 20;

const BYTE_ORDER_MARK: char = '\u{feff}';
/// Some Windows tools end a text file with this.
const CONTROL_Z: u8 = 0x1a;
const CR: u16 = b'\r' as u16;
const LF: u16 = b'\n' as u16;

const CUT_IN_A_CHARACTER: &str = "the line is truncated: it ends in the middle of a character";

/// Makes a UTF-16 code unit of two bytes.
type ByteOrder = fn([u8; 2]) -> u16;

/// Reads UTF-8 or UTF-16, with lines that end in LF, CRLF or CR.
pub struct Lines<R> {
    /// The bytes that told the encoding, and the rest.
    input: Chain<Cursor<Vec<u8>>, R>,
    /// Set if the input is UTF-16, as Windows PowerShell makes of a redirected output.
    utf16: Option<ByteOrder>,
    /// A code unit that has been read and not used.
    held: Option<u16>,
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
        let utf16: Option<ByteOrder> = match start[..] {
            [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] | [1..=0xff, 0, 0, 0] | [0, 0, 0, 1..=0xff] => {
                return Err(refuse("the file is UTF-32; save it as UTF-8".into()));
            }
            [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => Some(u16::from_le_bytes),
            [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => Some(u16::from_be_bytes),
            _ => None,
        };
        let input = Cursor::new(start).chain(input);
        Ok(Self { input, utf16, held: None, follows_cr: false, buffer: Vec::new(), number: 0 })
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
        let ending = if self.utf16.is_some() { self.read_utf16()? } else { self.read_utf8()? };
        self.follows_cr = ending == Some(CR);
        if self.buffer.is_empty() && ending.is_none() {
            return Ok(None);
        }
        if self.buffer.len() > LONGEST_LINE {
            return Err(format!("the line is longer than the limit of {LONGEST_LINE} bytes"));
        }
        str::from_utf8(&self.buffer).map(Some).map_err(|error| match error.error_len() {
            Some(_) => format!("byte {} is not UTF-8; save the file as UTF-8", error.valid_up_to() + 1),
            None => CUT_IN_A_CHARACTER.into(),
        })
    }

    /// Fills the buffer with a line, or with more than the longest, and gives the line's ending.
    fn read_utf8(&mut self) -> Result<Option<u16>, String> {
        while self.buffer.len() <= LONGEST_LINE {
            let bytes = available(&mut self.input)?;
            let end = find_line_end(bytes);
            let (length, ending) = (end.unwrap_or(bytes.len()), end.map(|end| bytes[end].into()));
            self.buffer.extend_from_slice(&bytes[..length]);
            self.input.consume(length + usize::from(ending.is_some()));
            if ending.is_some() || length == 0 {
                return Ok(ending);
            }
        }
        Ok(None)
    }

    fn read_utf16(&mut self) -> Result<Option<u16>, String> {
        let mut units = Vec::new();
        let ending = loop {
            match self.next_utf16()? {
                Some(unit) if unit != CR && unit != LF && units.len() <= LONGEST_LINE => units.push(unit),
                ending => break ending,
            }
        };
        let text =
            String::from_utf16(&units).map_err(|_| "the line is not UTF-16, as the start of the file was")?;
        self.buffer = text.into_bytes();
        Ok(ending)
    }

    fn next_utf16(&mut self) -> Result<Option<u16>, String> {
        let (None, Some(order)) = (self.held, self.utf16) else { return Ok(self.held.take()) };
        let mut bytes = self.input.by_ref().bytes().map(|byte| byte.map_err(unreadable));
        let Some(first) = bytes.next().transpose()? else { return Ok(None) };
        match bytes.next().transpose()? {
            Some(second) => Ok(Some(order([first, second]))),
            None if first == CONTROL_Z => Ok(None),
            None => Err(CUT_IN_A_CHARACTER.into()),
        }
    }

    /// Takes the next code unit if it is this one.
    fn skip(&mut self, wanted: u16) -> Result<bool, String> {
        if self.utf16.is_some() {
            self.held = self.next_utf16()?;
            return Ok(self.held.take_if(|unit| *unit == wanted).is_some());
        }
        let is_next = available(&mut self.input)?.first().is_some_and(|&byte| u16::from(byte) == wanted);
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
    format!("cannot read it: {error}")
}
