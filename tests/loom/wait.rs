//! The wait of the `Std` kernel under loom: its very source file, over loom's atomics, mutex and condition variable.

use std::cell::Cell;
use std::ops::DerefMut;
use std::time::Duration;

use rendez::kernel::{Kernel, Local, Lock, kit};

#[path = "../../src/kernel/signal.rs"]
mod signal;

thread_local! {
    static CLOCK: Cell<Duration> = const { Cell::new(Duration::ZERO) };
    /// How many more waits on a condition variable end for no reason.
    static SPURIOUS: Cell<u32> = const { Cell::new(0) };
}

mod threads {
    /// Stands in for the module of this name beside `signal.rs`.
    pub mod sys {
        use std::sync::LockResult;
        use std::time::Duration;

        use loom::sync::MutexGuard;
        pub use loom::sync::atomic::AtomicU8;

        use crate::wait::{CLOCK, SPURIOUS};

        pub const MAX_SPINS: u8 = 1;

        /// Nothing of one execution may reach the next.
        pub fn gains() -> Box<std::sync::atomic::AtomicU8> {
            Box::default()
        }

        pub fn clock() -> Duration {
            CLOCK.get()
        }

        /// Loom's own would have the waker run first, and so hide every race with going to sleep.
        pub fn spin_loop() {}

        pub fn yield_now() {
            CLOCK.set(clock() + Duration::from_micros(60));
        }

        pub type Mutex<T> = loom::sync::Mutex<T>;

        /// Loom's never times out, and never wakes for no reason. This one does both.
        #[derive(Debug, Default)]
        pub struct Condvar(loom::sync::Condvar);

        impl Condvar {
            pub fn notify_one(&self) {
                self.0.notify_one();
            }

            pub fn wait<'a>(&self, guard: MutexGuard<'a, ()>) -> LockResult<MutexGuard<'a, ()>> {
                let spurious = SPURIOUS.replace(SPURIOUS.get().saturating_sub(1)) > 0;
                if spurious { Ok(guard) } else { self.0.wait(guard) }
            }

            /// A short wait expires, wherever the waker has got to. A long one needs its notification.
            pub fn wait_timeout<'a>(
                &self,
                guard: MutexGuard<'a, ()>,
                left: Duration,
            ) -> LockResult<(MutexGuard<'a, ()>, ())> {
                if SPURIOUS.get() > 0 || left > Duration::from_secs(3_600) {
                    return Ok((self.wait(guard).unwrap(), ()));
                }
                CLOCK.set(clock() + left);
                Ok((guard, ()))
            }
        }
    }
}

enum Waiting {}

impl Kernel for Waiting {
    type Signal = signal::Signal;
    type Lock<T: Send> = LoomLock<T>;

    fn suspend(signal: &Self::Signal) {
        signal.wait(None);
    }

    fn activate(signal: &Self::Signal) {
        signal.wake();
    }

    fn alarm(signal: &Self::Signal, at: Duration) -> bool {
        !signal.wait(Some(at))
    }

    fn clock() -> Duration {
        CLOCK.get()
    }

    fn choose(_: usize) -> usize {
        0
    }

    fn spawn(body: Box<dyn FnOnce() + Send>) {
        loom::thread::Builder::new().stack_size(1 << 15).spawn(body).unwrap();
    }

    fn yield_now() {
        loom::thread::yield_now();
    }

    fn with_local<R>(visit: impl FnOnce(&Local<Self>) -> R) -> R {
        loom::thread_local!(static LOCAL: Local<Waiting> = Local::default());
        LOCAL.with(visit)
    }
}

struct LoomLock<T>(loom::sync::Mutex<T>);

impl<T: Send> Lock<T> for LoomLock<T> {
    fn new(value: T) -> Self {
        Self(loom::sync::Mutex::new(value))
    }

    fn lock(&self) -> impl DerefMut<Target = T> {
        self.0.lock().unwrap()
    }
}

/// Runs `body` with no spurious wake-up, and with one.
fn explore(name: &str, checker: &rendez::loom::Checker, body: impl Fn() + Copy + Send + Sync + 'static) {
    for spurious in 0..2 {
        let coverage = checker.search(move || {
            CLOCK.set(Duration::ZERO);
            SPURIOUS.set(spurious);
            body();
        });
        println!("{name}: {coverage}");
    }
}

#[test]
fn the_wait_of_the_std_kernel_passes_the_kit() {
    for check in kit::checks::<Waiting>() {
        // A whole rendezvous on top of the wait has too many schedules.
        let checker = rendez::loom::Checker::new();
        let checker = if check.name().contains("timed call") { checker.preemption_bound(3) } else { checker };
        explore(check.name(), &checker, move || check.run());
    }
}

/// The primitives look again under a lock, so the kit cannot see this.
#[test]
fn a_wake_up_publishes_what_came_before_it() {
    explore("publishing", &rendez::loom::Checker::new(), || {
        struct Shared(signal::Signal, loom::sync::atomic::AtomicBool);
        let shared = std::sync::Arc::new(Shared(Default::default(), Default::default()));
        let waker = shared.clone();
        loom::thread::spawn(move || {
            waker.1.store(true, std::sync::atomic::Ordering::Relaxed);
            waker.0.wake();
        });
        assert!(shared.0.wait(None));
        assert!(shared.1.load(std::sync::atomic::Ordering::Relaxed));
    });
}
