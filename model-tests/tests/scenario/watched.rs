//! The loom kernel, noting who waits and until when.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use rendez::kernel::{Kernel, Local};
use rendez::loom::Loom;

std::thread_local!(static SUSPENDED: Cell<usize> = const { Cell::new(0) });
loom::thread_local! {
    static ALARMS: RefCell<Vec<Duration>> = RefCell::default();
    static LOCAL: Local<Watched> = Local::default();
}

pub fn reset() {
    SUSPENDED.set(0);
}

pub fn anyone_suspended() -> bool {
    SUSPENDED.get() > 0
}

/// The time from the first to the last alarm that this thread has set since it last asked.
pub fn spread_of_alarms() -> Duration {
    match ALARMS.with(RefCell::take)[..] {
        [first, .., last] => last - first,
        _ => Duration::ZERO,
    }
}

pub enum Watched {}

impl Kernel for Watched {
    type Signal = <Loom as Kernel>::Signal;
    type Lock<T: Send> = <Loom as Kernel>::Lock<T>;

    fn suspend(signal: &Self::Signal) {
        SUSPENDED.set(SUSPENDED.get() + 1);
        Loom::suspend(signal);
        SUSPENDED.set(SUSPENDED.get() - 1);
    }

    fn activate(signal: &Self::Signal) {
        Loom::activate(signal);
    }

    fn alarm(signal: &Self::Signal, at: Duration) -> bool {
        ALARMS.with(|alarms| alarms.borrow_mut().push(at));
        Loom::alarm(signal, at)
    }

    fn clock() -> Duration {
        Loom::clock()
    }

    fn choose(count: usize) -> usize {
        Loom::choose(count)
    }

    fn spawn(body: Box<dyn FnOnce() + Send>) {
        Loom::spawn(body);
    }

    fn yield_now() {
        Loom::yield_now();
    }

    fn with_local<R>(visit: impl FnOnce(&Local<Self>) -> R) -> R {
        LOCAL.with(visit)
    }
}
