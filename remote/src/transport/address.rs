//! Where a message goes.

use crate::protocol::Id;
use crate::{Error, ErrorKind};

const LONGEST_NAME: usize = 255;

/// Where a message goes: `rendez.task.` and a task's name, or `rendez.caller.` and a number.
///
/// Its last part has only ASCII letters, digits, `-` and `_`. In a name, any other byte, and `_` itself, is written as `_`
/// and two hexadecimal digits. So no name is a wildcard, and no two names share an address.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(String);

impl Address {
    /// That of the task with this name.
    ///
    /// # Errors
    ///
    /// Unless the name has 1 to 255 bytes.
    pub fn of_task(name: &str) -> Result<Self, Error> {
        if !(1..=LONGEST_NAME).contains(&name.len()) {
            let text =
                format!("a task's name has 1 to {LONGEST_NAME} bytes, and this one has {}", name.len());
            return Err(Error::new(ErrorKind::Invalid, text));
        }
        let mut address = String::from("rendez.task.");
        for byte in name.bytes() {
            match byte {
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' => address.push(byte.into()),
                _ => address.extend([b'_'].into_iter().chain(hexadecimal(byte)).map(char::from)),
            }
        }
        Ok(Self(address))
    }

    #[doc(hidden)]
    pub fn of_caller(id: Id) -> Self {
        let mut address = *b"rendez.caller.00000000000000000000000000000000";
        let digits = address.rchunks_exact_mut(2).zip(id.0.to_le_bytes());
        digits.for_each(|(pair, byte)| pair.copy_from_slice(&hexadecimal(byte)));
        Self(str::from_utf8(&address).expect("it is ASCII").into())
    }

    /// The address as text.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl From<Address> for String {
    fn from(address: Address) -> Self {
        address.0
    }
}

fn hexadecimal(byte: u8) -> [u8; 2] {
    [byte >> 4, byte & 0xf].map(|digit| b"0123456789abcdef"[usize::from(digit)])
}
