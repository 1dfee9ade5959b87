//! The [`Std`] kernel, on the threads of the operating system.

use std::boxed::Box;
use std::cell::Cell;
use std::ops::DerefMut;
use std::rc::Rc;
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::signal::Signal;
use super::{Kernel, Local, Lock, Std};

/// All that [`Signal`] takes from outside. Its loom test supplies the same names.
pub(super) mod sys {
    pub use std::hint::spin_loop;
    pub use std::sync::atomic::AtomicU8;
    pub use std::sync::{Condvar, Mutex};
    pub use std::thread::yield_now;

    /// The most looks that a wait takes before it gives up the processor.
    pub const MAX_SPINS: u8 = 48;

    pub fn clock() -> super::Duration {
        static START: super::LazyLock<super::Instant> = super::LazyLock::new(super::Instant::now);
        START.elapsed()
    }
}

impl Kernel for Std {
    type Signal = Signal;
    type Lock<T: Send> = Mutex<T>;

    #[inline]
    fn suspend(signal: &Signal) {
        signal.wait(None);
    }

    #[inline]
    fn activate(signal: &Signal) {
        signal.wake();
    }

    #[inline]
    fn alarm(signal: &Signal, at: Duration) -> bool {
        !signal.wait(Some(at))
    }

    fn clock() -> Duration {
        sys::clock()
    }

    /// Pseudo-random, so that no alternative starves.
    fn choose(count: usize) -> usize {
        std::thread_local!(static STATE: Cell<u64> = const { Cell::new(0) });
        let state =
            STATE.get().wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        STATE.set(state);
        ((u128::from(state) * count as u128) >> 64) as usize
    }

    fn spawn(body: Box<dyn FnOnce() + Send>) {
        std::thread::spawn(body);
    }

    fn yield_now() {
        sys::yield_now();
    }

    #[inline]
    fn with_local<R>(visit: impl FnOnce(&Local<Self>) -> R) -> R {
        std::thread_local!(static LOCAL: Rc<Local<Std>> = Rc::default());
        // Outside `try_with`, `visit` can be inlined. The destructor of another thread-local may make a call
        // after ours is gone.
        visit(&LOCAL.try_with(Rc::clone).unwrap_or_default())
    }
}

impl<T: Send> Lock<T> for Mutex<T> {
    fn new(value: T) -> Self {
        Mutex::new(value)
    }

    #[inline]
    fn lock(&self) -> impl DerefMut<Target = T> {
        Mutex::lock(self).unwrap_or_else(PoisonError::into_inner)
    }
}
