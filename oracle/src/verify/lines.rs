//! Splits a history into numbered lines of text.

use std::io::{self, BufRead, Read};

use super::BadInput;

/// The longest line that is read, in bytes of UTF-8.
const LONGEST_LINE: usize = 1 << 20;

const BYTE_ORDER_MARK: char = '\u{feff}';
/// Some Windows tools end a text file with this.
const CONTROL_Z: char = '\u{1a}';

const CUT_IN_A_CHARACTER: &str = "the line is truncated: it ends in the middle of a character";

/// Makes a UTF-16 code unit of two bytes.
type ByteOrder = fn([u8; 2]) -> u16;

pub struct Lines<R> {
    input: R,
    /// Set if the input is UTF-16, as Windows PowerShell makes of a redirected output.
    utf16: Option<ByteOrder>,
    buffer: Vec<u8>,
    number: u64,
}

impl<R: BufRead> Lines<R> {
    pub fn new(mut input: R) -> Self {
        let utf16: Option<ByteOrder> = match input.fill_buf() {
            Ok([0xff, 0xfe, 0, 0, ..]) => None,
            Ok([0xff, 0xfe, ..] | [b'{', 0, 1..=0xff, ..]) => Some(u16::from_le_bytes),
            Ok([0xfe, 0xff, ..] | [0, b'{', ..]) => Some(u16::from_be_bytes),
            // An error will come again when the first line is read.
            _ => None,
        };
        Self { input, utf16, buffer: Vec::new(), number: 0 }
    }

    /// The next line's number and its trimmed text, which may be empty.
    pub fn read(&mut self) -> Result<Option<(u64, &str)>, BadInput> {
        self.number += 1;
        let line = self.number;
        let text = self.read_text().map_err(|problem| BadInput { line, problem })?;
        let is_padding = |it: char| it.is_ascii_whitespace() || it == BYTE_ORDER_MARK || it == CONTROL_Z;
        Ok(text.map(|text| (line, text.trim_matches(is_padding))))
    }

    fn read_text(&mut self) -> Result<Option<&str>, String> {
        self.buffer.clear();
        match self.utf16 {
            Some(order) => self.buffer = self.read_utf16(order)?.into_bytes(),
            None => {
                let mut limited = self.input.by_ref().take(LONGEST_LINE as u64 + 1);
                limited.read_until(b'\n', &mut self.buffer).map_err(unreadable)?;
            }
        }
        if self.buffer.is_empty() {
            return Ok(None);
        }
        if self.number == 1 && matches!(self.buffer[..], [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..]) {
            return Err("the file is UTF-32; save it as UTF-8".into());
        }
        let bytes = self.buffer.strip_suffix(b"\n").unwrap_or(&self.buffer);
        if bytes.len() > LONGEST_LINE {
            return Err(format!("the line is longer than the limit of {LONGEST_LINE} bytes"));
        }
        str::from_utf8(bytes).map(Some).map_err(|error| match error.error_len() {
            Some(_) => format!("byte {} is not UTF-8; save the file as UTF-8", error.valid_up_to() + 1),
            None => CUT_IN_A_CHARACTER.into(),
        })
    }

    fn read_utf16(&mut self, order: ByteOrder) -> Result<String, String> {
        let mut bytes = self.input.by_ref().bytes().map(|byte| byte.map_err(unreadable));
        let mut units = Vec::new();
        while units.last() != Some(&u16::from(b'\n'))
            && units.len() <= LONGEST_LINE
            && let Some(first) = bytes.next()
        {
            units.push(order([first?, bytes.next().ok_or(CUT_IN_A_CHARACTER)??]));
        }
        String::from_utf16(&units).map_err(|_| "the line is not UTF-16, as the start of the file was".into())
    }
}

fn unreadable(error: io::Error) -> String {
    format!("cannot read it: {error}")
}
