//! The kernel test kit passes the loom kernel, and under loom it finds a wake-up that is lost only in a race.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use rendez::Kernel;
use rendez::kernel::{Local, kit};
use rendez::loom::{Checker, Loom};

use crate::complaint;

#[test]
fn the_loom_kernel_passes() {
    for checker in [Checker::new(), Checker::new().shortcuts(false).preemption_bound(1)] {
        kit::checks::<Loom>().for_each(|check| _ = checker.search(move || check.run()));
    }
}

/// Once an alarm has expired on a signal, nothing wakes it.
enum DeafAfterAlarm {}

impl Kernel for DeafAfterAlarm {
    type Signal = (<Loom as Kernel>::Signal, AtomicBool);
    type Lock<T: Send> = <Loom as Kernel>::Lock<T>;

    fn suspend((signal, _): &Self::Signal) {
        Loom::suspend(signal);
    }

    fn activate((signal, deaf): &Self::Signal) {
        if !deaf.load(Relaxed) {
            Loom::activate(signal);
        }
    }

    fn alarm((signal, deaf): &Self::Signal, at: Duration) -> bool {
        let expired = Loom::alarm(signal, at);
        deaf.fetch_or(expired, Relaxed);
        expired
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

    fn yield_now() {}

    fn with_local<R>(visit: impl FnOnce(&Local<Self>) -> R) -> R {
        loom::thread_local!(static LOCAL: Local<DeafAfterAlarm> = Local::default());
        LOCAL.with(visit)
    }
}

#[test]
fn a_wake_up_that_is_lost_after_an_alarm_fails_the_checks_that_race() {
    for about in ["races an alarm", "timed call"] {
        let check = kit::checks::<DeafAfterAlarm>().find(|check| check.name().contains(about)).unwrap();
        assert!(complaint(move || check.run()).starts_with("rendez::loom: deadlock"), "{about}");
    }
}
