//! The tie notices a kernel that does too much or too little. `model-tests/plant-faults` does the same with
//! faults in the primitives, which takes a build of its own.

use std::cell::Cell;
use std::time::Duration;

use rendez::Kernel;
use rendez::kernel::Local;
use rendez::loom::Loom;
use rendez_spec::corpus;

use crate::{methods, tie};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fault {
    /// As in loom's own timed waits.
    AlarmNeverRings,
    AlarmRingsEarly,
    ChoiceIsAlwaysTheFirst,
    WakeUpIsLost,
}

// Loom runs all of a model's threads on one real thread.
thread_local!(static PLANTED: Cell<Option<Fault>> = const { Cell::new(None) });

enum Faulty {}

impl Kernel for Faulty {
    type Signal = <Loom as Kernel>::Signal;
    type Lock<T: Send> = <Loom as Kernel>::Lock<T>;

    fn suspend(signal: &Self::Signal) {
        Loom::suspend(signal);
    }

    fn activate(signal: &Self::Signal) {
        if PLANTED.get() != Some(Fault::WakeUpIsLost) {
            Loom::activate(signal);
        }
    }

    fn alarm(signal: &Self::Signal, at: Duration) -> bool {
        match PLANTED.get() {
            Some(Fault::AlarmNeverRings) => {
                Loom::suspend(signal);
                false
            }
            Some(Fault::AlarmRingsEarly) => Loom::alarm(signal, at / 2),
            _ => Loom::alarm(signal, at),
        }
    }

    fn clock() -> Duration {
        Loom::clock()
    }

    fn choose(count: usize) -> usize {
        if PLANTED.get() == Some(Fault::ChoiceIsAlwaysTheFirst) { 0 } else { Loom::choose(count) }
    }

    fn spawn(body: Box<dyn FnOnce() + Send>) {
        Loom::spawn(body);
    }

    fn yield_now() {
        Loom::yield_now();
    }

    fn with_local<R>(_: impl FnOnce(&Local<Self>) -> R) -> R {
        unreachable!("only the typed API keeps anything for a thread")
    }
}

#[test]
fn a_faulty_kernel_breaks_the_tie_in_either_direction() {
    for (fault, name, complaint) in [
        (Fault::AlarmNeverRings, "exception_in_timed_call", "allowed, but never seen"),
        (Fault::ChoiceIsAlwaysTheFirst, "twin_alternatives", "allowed, but never seen"),
        (Fault::AlarmRingsEarly, "delay_never_ends_early", r#"forbidden, but seen: finished ["early TRUE"]"#),
        (Fault::WakeUpIsLost, "accept_waits_for_call", "forbidden, but seen: deadlock"),
    ] {
        let check = |planted| {
            PLANTED.set(planted);
            tie::<Faulty>(corpus::find(name).unwrap(), methods::of(name))
        };
        check(None).unwrap();
        let verdict = check(Some(fault));
        assert!(verdict.as_ref().is_err_and(|why| why.starts_with(complaint)), "{name}: {verdict:?}");
    }
}
