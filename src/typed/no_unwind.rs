//! `unwind.rs` without the feature `std`, where a panic cannot be caught.

use core::marker::PhantomData;

pub type Result<T> = core::result::Result<T, core::convert::Infallible>;

#[expect(clippy::extra_unused_type_parameters, reason = "it matches that file's")]
pub fn catch<K, T>(body: impl FnOnce() -> T) -> Result<T> {
    Ok(body())
}

pub fn discard<K, T>(_: T) {}

pub fn unheard<K, T>(_: &Result<T>) {}

pub fn task_error(payload: core::convert::Infallible) -> crate::TaskError {
    match payload {}
}

pub struct FirstPanic<K>(PhantomData<fn() -> K>);

impl<K> FirstPanic<K> {
    pub fn new() -> Self {
        Self(PhantomData)
    }

    pub fn keep(&self, Ok(()): Result<()>) {}

    pub fn forget(&self) {}

    pub fn resume<T>(&self, Ok(value): Result<T>) -> T {
        value
    }
}
