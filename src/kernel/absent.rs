//! [`Std`] without the feature `std`. Rust wants a type parameter's default to meet its bounds, so this is still a
//! kernel in name, and a program that would run on it does not compile.

use alloc::boxed::Box;
use core::ops::DerefMut;
use core::time::Duration;

use super::{Kernel, Local, Lock, Std};

impl Kernel for Std {
    type Signal = ();
    type Lock<T: Send> = Std;

    /// Every tasking operation starts here.
    fn with_local<R>(_: impl FnOnce(&Local<Self>) -> R) -> R {
        const { panic!("the `Std` kernel needs rendez's feature `std`: turn it on, or name another kernel") }
    }

    fn suspend((): &()) {
        absent()
    }

    fn activate((): &()) {
        absent()
    }

    fn alarm((): &(), _: Duration) -> bool {
        absent()
    }

    fn clock() -> Duration {
        absent()
    }

    fn choose(_: usize) -> usize {
        absent()
    }

    fn spawn(_: Box<dyn FnOnce() + Send>) {
        absent()
    }

    fn yield_now() {
        absent()
    }
}

impl<T> Lock<T> for Std {
    fn new(_: T) -> Self {
        absent()
    }

    fn lock(&self) -> impl DerefMut<Target = T> {
        absent::<Box<T>>()
    }
}

fn absent<T>() -> T {
    panic!("the `Std` kernel needs rendez's feature `std`")
}
