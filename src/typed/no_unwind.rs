//! `unwind.rs` without the feature `std`, where a panic cannot be caught.

// The kernel is a parameter only to match that file.
#![allow(clippy::extra_unused_type_parameters)]

type Result<T> = core::result::Result<T, core::convert::Infallible>;

pub fn catch<K, T>(body: impl FnOnce() -> T) -> Result<T> {
    Ok(body())
}

#[derive(Default)]
pub struct FirstPanic(());

impl FirstPanic {
    pub fn keep<K>(&self, Ok(()): Result<()>) {}

    pub fn resume<K, T>(&self, Ok(value): Result<T>) -> T {
        value
    }
}
