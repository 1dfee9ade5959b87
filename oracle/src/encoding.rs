//! UTF-16 input as UTF-8, for every kind of file that the command reads.

use std::io::{self, BufRead, Read};
use std::{error, fmt};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_16BE, UTF_16LE};

/// Some Windows tools end a text file with this byte, even if the file is UTF-16.
pub const CONTROL_Z: u8 = 0x1a;

/// How many bytes of UTF-8 are made at a time.
const CHUNK: usize = 8 << 10;
/// The decoder wants room for at least one character of UTF-8.
const MAX_CHARACTER: usize = 4;

/// Why input is not UTF-16. It is the payload of the [`io::Error`] that follows the last good text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotUtf16 {
    Truncated,
    LoneSurrogate,
}

impl fmt::Display for NotUtf16 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Truncated => "the line is truncated: it ends in the middle of a character",
            Self::LoneSurrogate => "the line is not UTF-16, as the start of the file was",
        })
    }
}

impl error::Error for NotUtf16 {}

/// The UTF-16 that a byte-order mark announces.
pub fn marked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    Encoding::for_bom(start).map(|(encoding, _)| encoding).filter(|&it| it == UTF_16LE || it == UTF_16BE)
}

/// The whole of a UTF-16 text, or else as much as comes before its fault.
pub fn decode_utf16(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, String> {
    let mut text = Vec::new();
    let ending = Utf8Reader::new(bytes, Some(encoding)).read_to_end(&mut text);
    let text = String::from_utf8_lossy(&text).into_owned();
    if ending.is_ok() { Ok(text) } else { Err(text) }
}

/// Gives UTF-16 as UTF-8 as soon as it arrives, and other input as it is. It keeps a byte-order mark.
pub struct Utf8Reader<R> {
    input: R,
    decoder: Option<Decoder>,
    decoded: Vec<u8>,
    consumed: usize,
    last_byte: Option<u8>,
    /// How the input has ended, to be told once the text before that has been consumed.
    ending: Option<Result<(), NotUtf16>>,
}

impl<R: BufRead> Utf8Reader<R> {
    pub fn new(input: R, utf16: Option<&'static Encoding>) -> Self {
        let decoder = utf16.map(Encoding::new_decoder_without_bom_handling);
        Self { input, decoder, decoded: Vec::new(), consumed: 0, last_byte: None, ending: None }
    }
}

impl<R: BufRead> BufRead for Utf8Reader<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let Some(decoder) = &mut self.decoder else { return self.input.fill_buf() };
        while self.consumed == self.decoded.len() {
            if let Some(ending) = self.ending {
                return ending.map(|()| &[][..]).map_err(io::Error::other);
            }
            let bytes = self.input.fill_buf()?;
            let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
            self.decoded.resize(room.map_or(CHUNK, |room| room.clamp(MAX_CHARACTER, CHUNK)), 0);
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(bytes, &mut self.decoded, bytes.is_empty());
            self.decoded.truncate(written);
            self.consumed = 0;
            self.last_byte = bytes[..read].last().copied().or(self.last_byte);
            self.ending = match result {
                DecoderResult::Malformed(1, _) if self.last_byte == Some(CONTROL_Z) => Some(Ok(())),
                DecoderResult::Malformed(2, _) => Some(Err(NotUtf16::LoneSurrogate)),
                DecoderResult::Malformed(..) => Some(Err(NotUtf16::Truncated)),
                DecoderResult::InputEmpty | DecoderResult::OutputFull => bytes.is_empty().then_some(Ok(())),
            };
            self.input.consume(read);
        }
        Ok(&self.decoded[self.consumed..])
    }

    fn consume(&mut self, amount: usize) {
        match self.decoder {
            Some(_) => self.consumed += amount,
            None => self.input.consume(amount),
        }
    }
}

impl<R: BufRead> Read for Utf8Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}

#[cfg(test)]
mod tests {
    use std::io::BufReader;

    use super::*;

    #[test]
    fn the_text_and_the_fault_do_not_depend_on_how_the_bytes_arrive() {
        let text = "a\u{1F980}\u{1A1A}\n".repeat(2_000);
        let endings: [(&[u8], _); 6] = [
            (b"", None),
            (&[CONTROL_Z], None),
            (b"x", Some(NotUtf16::Truncated)),
            (&[0x3E, 0xD8], Some(NotUtf16::LoneSurrogate)),
            (&[0x3E, 0xD8, b'x', 0], Some(NotUtf16::LoneSurrogate)),
            (&[0x80, 0xDD, b'x', 0], Some(NotUtf16::LoneSurrogate)),
        ];
        for (ending, fault) in endings {
            let bytes: Vec<_> =
                text.encode_utf16().flat_map(u16::to_le_bytes).chain(ending.to_vec()).collect();
            for capacity in [1, 2, 3, 7, 1 << 16] {
                let mut reader =
                    Utf8Reader::new(BufReader::with_capacity(capacity, &bytes[..]), Some(UTF_16LE));
                let mut read = Vec::new();
                let found = reader.read_to_end(&mut read).err().map(|error| error.downcast().unwrap());
                assert!(found == fault && read == text.as_bytes(), "{ending:?} by {capacity}: {found:?}");
            }
        }
    }
}
