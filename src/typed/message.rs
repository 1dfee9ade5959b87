//! What a typed call carries, there and back.
//!
//! Each function that a value passes through may copy it on the stack, and a debug build does. So large values
//! travel boxed, and the primitives move only a pointer.

use alloc::boxed::Box;

/// The most bytes that travel without a box.
const INLINE: usize = 1024;

pub enum Message<A, R> {
    Arguments(A),
    Reply(R),
}

pub const fn is_large<A, R>() -> bool {
    size_of::<A>() > INLINE || size_of::<R>() > INLINE
}

/// The message of an entry for which [`is_large`] holds.
pub type Boxed<A, R> = Message<Box<A>, Box<R>>;

impl<A, R> Message<A, R> {
    #[inline]
    pub fn into_arguments(self) -> A {
        let Self::Arguments(arguments) = self else { unreachable!("a pending call has no reply") };
        arguments
    }
}
