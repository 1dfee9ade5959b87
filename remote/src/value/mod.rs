//! Arguments and results as CBOR.

mod outline;

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::tame;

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

/// The error says where the bytes are at fault.
pub fn read<T: DeserializeOwned>(mut bytes: &[u8]) -> Result<T, String> {
    outline::check(bytes)?;
    // Some types want a string in one piece.
    let mut small = [0; 128];
    let scratch = if bytes.len() <= small.len() { &mut small[..] } else { &mut vec![0; bytes.len()] };
    let value = guarded(|| {
        ciborium::de::from_reader_with_buffer(&mut bytes, scratch).map_err(|error| match error {
            ciborium::de::Error::Syntax(offset) => format!("byte {offset} is not CBOR"),
            ciborium::de::Error::Semantic(_, why) => tame(&why),
            _ => "the value has fewer parts than its type".into(),
        })
    })?;
    if bytes.is_empty() { Ok(value) } else { Err("the value has more parts than its type".into()) }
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
