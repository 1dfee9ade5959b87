//! The kernel test kit passes `Std`, and fails each way of breaking it.

use rendez::kernel::{Local, kit};
use rendez::{CallError, Kernel, Std, Tasking};

use crate::*;

#[test]
fn the_std_kernel_passes() {
    kit::checks::<Std>().for_each(|check| check.run());
}

const CHOOSES_TOO_HIGH: u8 = 0;
const FORGETS_WAKE_UPS: u8 = 1;
const KEEPS_WAKE_UPS: u8 = 2;
const RINGS_EARLY: u8 = 3;
const OVERFLOWS: u8 = 4;
const FORGETS_LOCALS: u8 = 5;
const REFUSES_THREADS: u8 = 6;

enum Broken<const FAULT: u8> {}

impl<const FAULT: u8> Kernel for Broken<FAULT> {
    type Signal = <Std as Kernel>::Signal;
    type Lock<T: Send> = Mutex<T>;

    fn suspend(signal: &Self::Signal) {
        Std::suspend(signal);
    }

    fn activate(signal: &Self::Signal) {
        Std::activate(signal);
    }

    fn alarm(signal: &Self::Signal, at: Duration) -> bool {
        match FAULT {
            FORGETS_WAKE_UPS => Std::alarm(&Self::Signal::default(), at.min(Std::clock())),
            KEEPS_WAKE_UPS => Std::alarm(signal, at) || (Std::activate(signal), false).1,
            RINGS_EARLY => Std::alarm(signal, Duration::ZERO),
            OVERFLOWS if at > AGES => true,
            _ => Std::alarm(signal, at),
        }
    }

    fn clock() -> Duration {
        if FAULT == RINGS_EARLY { Duration::ZERO } else { Std::clock() }
    }

    fn choose(count: usize) -> usize {
        if FAULT == CHOOSES_TOO_HIGH { count } else { 0 }
    }

    /// Without its waker, the far alarm is sure to be set.
    fn spawn(body: Box<dyn FnOnce() + Send>) {
        assert!(FAULT != REFUSES_THREADS, "no thread");
        if FAULT != OVERFLOWS {
            Std::spawn(body);
        }
    }

    fn yield_now() {}

    fn with_local<R>(visit: impl FnOnce(&Local<Self>) -> R) -> R {
        visit(&Local::default())
    }
}

fn complaint<const FAULT: u8>(about: &str) -> String {
    let check = kit::checks::<Broken<FAULT>>().find(|check| check.name().contains(about)).unwrap();
    panic_message(|| check.run())
}

#[test]
fn broken_kernels_fail() {
    assert_eq!(complaint::<CHOOSES_TOO_HIGH>("choice"), "choose(2) is out of range");
    assert_eq!(complaint::<FORGETS_WAKE_UPS>("remembered"), "a wake-up before the wait was forgotten");
    assert_eq!(complaint::<KEEPS_WAKE_UPS>("used up"), "a wake-up is never used up");
    assert_eq!(complaint::<RINGS_EARLY>("early"), "an alarm expired before its time");
    assert_eq!(complaint::<OVERFLOWS>("far off"), "an alarm that overflows the timers expired");
    assert!(complaint::<FORGETS_LOCALS>("Local").contains("a thread's Local changes"));
}

#[test]
fn a_task_that_is_refused_a_thread_terminates() {
    let mut server = None;
    let start = || {
        Broken::<REFUSES_THREADS>::scope(|s| {
            let created = s.create::<Server>();
            server = Some(Server::clone(&created));
            created.activate(|_| ());
        })
    };
    assert_eq!(panic_message(start), "no thread");
    let server = server.unwrap();
    assert_eq!((server.terminated(), server.go()), (true, Err(CallError::TaskingError(Some(())))));
}

#[test]
fn a_task_reads_the_clock_of_its_kernel() {
    type Own = Broken<CHOOSES_TOO_HIGH>;
    let began = Own::now();
    Own::delay(MOMENT);
    assert!(Own::now() - began >= MOMENT);
}

#[test]
fn a_thread_of_the_std_kernel_stays_suspended_until_it_is_activated() {
    let (signal, log) = (Default::default(), Log::default());
    std::thread::scope(|threads| {
        threads.spawn(|| (Std::suspend(&signal), log.add("resumed")));
        std::thread::sleep(10 * MOMENT);
        log.add("activated");
        Std::activate(&signal);
    });
    assert_eq!(log.events(), ["activated", "resumed"]);
}
