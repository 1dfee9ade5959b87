//! Runs a thread's code on a stack of our own, as the guest of a thread of loom's.
//!
//! When a check fails, loom unwinds its threads after it has shut down, and a destructor that then uses a type of
//! loom's, or unwraps a call, aborts the process. A guest is abandoned instead. Its stack can also be of any size,
//! which that of loom's first thread cannot.
//!
//! Loom switches threads by yielding from the innermost coroutine of the crate `generator`. That is the guest, so
//! its host passes each yield on.

use std::boxed::Box;
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::vec::Vec;

use generator::{Generator, Gn};

use crate::kernel::checked::{Failure, world};

type Guest = Generator<'static, (), ()>;

std::thread_local! {
    static RUNNING: Cell<Option<usize>> = const { Cell::new(None) };
    /// Guests that have ended, whose stacks can be used again.
    static SPARE: RefCell<Vec<Guest>> = const { RefCell::new(Vec::new()) };
}

/// The key of the guest that is running.
pub fn running() -> Option<usize> {
    RUNNING.get()
}

/// To be called after a check: the next may want another size of stack.
pub fn clear() {
    RUNNING.set(None);
    SPARE.take();
}

/// Runs `body` as a guest, to its end or to the failure of the execution.
pub fn run(key: usize, stack_size: usize, body: impl FnOnce() + Send + 'static) {
    let code = || {
        if let Err(payload) = catch_unwind(AssertUnwindSafe(body)) {
            world(|world| world.fail(Failure::Panic(payload)));
        }
    };
    let mut guest = ManuallyDrop::new(match SPARE.with_borrow_mut(Vec::pop) {
        Some(mut spare) => {
            spare.init_code(code);
            spare
        }
        // The size is in words, and an odd one has the whole stack written at the start.
        None => Gn::new_opt(stack_size.div_ceil(2 * size_of::<usize>()) * 2, code),
    });
    loop {
        RUNNING.set(Some(key));
        guest.resume();
        RUNNING.set(None);
        let failed = world(|world| {
            world.enter(key);
            world.failure.is_some()
        });
        if failed {
            resume_unwind(Box::new(()));
        }
        if guest.is_done() {
            return SPARE.with_borrow_mut(|spare| spare.push(ManuallyDrop::into_inner(guest)));
        }
        switch();
    }
}

/// From a guest to its host, or from a host to loom.
pub fn switch() {
    #[expect(deprecated, reason = "it is how loom itself yields")]
    generator::yield_with(());
}
