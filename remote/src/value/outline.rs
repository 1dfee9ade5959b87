//! Checks that bytes are one whole CBOR item (RFC 8949) before any of it is believed, since a collection reserves
//! whatever length its input claims.

/// How deep arrays, maps and tags may nest.
const MAX_NESTING: usize = 64;

const BREAK: u8 = 0xff;

pub fn check(bytes: &[u8]) -> Result<(), String> {
    let mut outline = Outline { bytes, position: 0 };
    outline.item(0)?;
    match outline.position {
        end if end < bytes.len() => Err(format!("the value ends at byte {end} of {}", bytes.len())),
        _ => Ok(()),
    }
}

struct Outline<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> Outline<'a> {
    fn item(&mut self, depth: usize) -> Result<(), String> {
        if depth > MAX_NESTING {
            return Err(format!("the value is nested over {MAX_NESTING} deep"));
        }
        let head = self.take(1)?[0];
        let (major_type, argument) = match (head >> 5, head & 0x1f) {
            (major_type, small @ 0..24) => (major_type, u64::from(small)),
            (major_type, size @ 24..28) => (
                major_type,
                self.take(1 << (size - 24))?.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte)),
            ),
            (2..=5, 31) => return self.until_break(depth + 1),
            _ => return Err(format!("byte {} is not CBOR", self.position - 1)),
        };
        let parts = match major_type {
            2 | 3 => return self.take(argument).map(drop),
            4 => argument,
            5 => argument.saturating_mul(2),
            6 => 1,
            _ => 0,
        };
        (0..parts).try_for_each(|_| self.item(depth + 1))
    }

    fn until_break(&mut self, depth: usize) -> Result<(), String> {
        while self.bytes.get(self.position) != Some(&BREAK) {
            self.item(depth)?;
        }
        self.take(1).map(drop)
    }

    fn take(&mut self, count: u64) -> Result<&'a [u8], String> {
        let taken = usize::try_from(count).ok().and_then(|count| self.bytes[self.position..].get(..count));
        let taken = taken.ok_or_else(|| format!("the value is cut short at byte {}", self.bytes.len()))?;
        self.position += taken.len();
        Ok(taken)
    }
}
