//! Arguments and results as CBOR.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use crate::error::tame;

/// How deep arrays, maps and enums may nest in a value that is read.
const MAX_NESTING: usize = 64;

/// What can travel as arguments or a result: any type that serde can write and read.
pub trait Value: Serialize + DeserializeOwned + Send + 'static {}

impl<T: Serialize + DeserializeOwned + Send + 'static> Value for T {}

/// Stops as soon as the value has outgrown its `room`.
pub(crate) fn write(value: &impl Serialize, room: usize) -> Result<Vec<u8>, String> {
    let mut bounded = Bounded { bytes: Vec::with_capacity(64), room };
    guarded(|| {
        ciborium::into_writer(value, &mut bounded).map_err(|error| match error {
            ciborium::ser::Error::Io(_) => format!("over the {room} bytes that fit in a message"),
            ciborium::ser::Error::Value(why) => tame(&why),
        })
    })?;
    Ok(bounded.bytes)
}

pub(crate) fn read<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, String> {
    // Collections reserve whatever length the input claims. This pass keeps nothing, and proves each claim.
    read_whole(bytes, |rest| {
        ciborium::de::from_reader_with_recursion_limit::<IgnoredAny, _>(rest, MAX_NESTING)
    })?;
    // Some types want a string in one piece.
    guarded(|| {
        read_whole(bytes, |rest| ciborium::de::from_reader_with_buffer(rest, &mut vec![0; bytes.len()]))
    })
}

fn read_whole<T>(
    mut bytes: &[u8],
    read: impl FnOnce(&mut &[u8]) -> Result<T, ciborium::de::Error<io::Error>>,
) -> Result<T, String> {
    use ciborium::de::Error;
    let length = bytes.len();
    match read(&mut bytes) {
        Ok(value) if bytes.is_empty() => Ok(value),
        Ok(_) => Err(format!("the value ends at byte {} of {length}", length - bytes.len())),
        Err(Error::Io(_)) => Err(format!("the value is cut short at byte {length}")),
        Err(Error::Syntax(offset)) => Err(format!("byte {offset} is not CBOR")),
        Err(Error::Semantic(_, why)) => Err(tame(&why)),
        Err(Error::RecursionLimitExceeded) => Err(format!("the value is nested over {MAX_NESTING} deep")),
    }
}

/// The user's code must not bring down the task that serves every other call.
fn guarded<T>(run: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|_| Err("the type's own serde code panicked".into()))
}

struct Bounded {
    bytes: Vec<u8>,
    room: usize,
}

impl Write for Bounded {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        if self.bytes.len() + more.len() > self.room {
            return Err(io::ErrorKind::WriteZero.into());
        }
        self.bytes.write(more)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
