//! The switch that turns the shortcuts off. `tests/generated` holds the two searches against each other.

use std::sync::Arc;

use rendez::kernel::Lock;
use rendez::loom::{Checker, Loom};
use rendez::{Kernel, Tasking};

use crate::{complaint, outcomes};

type Number<K> = Arc<<K as Kernel>::Lock<u32>>;

/// Whether a task that takes only the inner lock comes between two uses of it under the outer one.
pub fn splits_a_critical_section<K: Tasking>() -> bool {
    let (outer, inner): (Number<K>, Number<K>) = (Arc::new(Lock::new(0)), Arc::new(Lock::new(0)));
    K::scope(|s| {
        let theirs = inner.clone();
        s.spawn(move || *theirs.lock() = 1);
        let _outer = outer.lock();
        let before = *inner.lock();
        before != *inner.lock()
    })
}

#[test]
fn without_shortcuts_a_critical_section_is_several_steps() {
    assert_eq!(outcomes(Checker::new(), splits_a_critical_section::<Loom>), [false].into());
    assert_eq!(
        outcomes(Checker::new().shortcuts(false), splits_a_critical_section::<Loom>),
        [false, true].into()
    );
}

/// A race that is wrongly called a stride.
pub fn races_in_stride<K: Tasking>() -> u32 {
    let number: Number<K> = Arc::new(Lock::new(0));
    K::scope(|s| {
        let theirs = number.clone();
        s.spawn(move || *theirs.lock_in_stride() = 1);
        *number.lock_in_stride()
    })
}

#[test]
fn without_shortcuts_a_stride_is_a_step() {
    assert_eq!(outcomes(Checker::new(), races_in_stride::<Loom>), [0].into());
    assert_eq!(outcomes(Checker::new().shortcuts(false), races_in_stride::<Loom>), [0, 1].into());
}

#[test]
fn without_shortcuts_two_wake_ups_may_merge_or_not() {
    let program = || {
        let signal = Arc::<<Loom as Kernel>::Signal>::default();
        rendez::loom::detect_deadlock(|| {
            let theirs = signal.clone();
            Loom::spawn(Box::new(move || (0..2).for_each(|_| Loom::activate(&theirs))));
            (0..2).for_each(|_| Loom::suspend(&signal));
        })
        .is_ok()
    };
    assert_eq!(outcomes(Checker::new(), program), [false].into());
    assert_eq!(outcomes(Checker::new().shortcuts(false), program), [false, true].into());
}

#[test]
fn without_shortcuts_a_lock_still_excludes() {
    let program = || {
        let (outer, inner): (Number<Loom>, Number<Loom>) = (Arc::new(Lock::new(0)), Arc::new(Lock::new(1)));
        let locks = (outer.clone(), inner);
        let add = move || {
            let mut total = locks.0.lock();
            *total += *locks.1.lock();
        };
        Loom::scope(|s| (s.spawn(add.clone()), add()));
        *outer.lock()
    };
    assert_eq!(outcomes(Checker::new().shortcuts(false), program), [2].into());
}

#[test]
fn a_misuse_of_locks_fails_the_check() {
    let with_two = |misuse: fn(&Number<Loom>, &Number<Loom>)| {
        complaint(move || misuse(&Arc::new(Lock::new(0)), &Arc::new(Lock::new(0))))
    };
    assert_eq!(with_two(|a, _| drop((a.lock(), a.lock()))), "a kernel lock is taken twice");
    assert_eq!(
        with_two(|a, b| (drop((a.lock(), b.lock())), drop((b.lock(), a.lock()))).0),
        "two kernel locks are taken in both orders"
    );
    assert_eq!(
        with_two(|a, _| drop((a.lock(), Loom::suspend(&Default::default())))),
        "a thread waits while it holds a kernel lock"
    );
}

#[test]
fn without_shortcuts_the_release_of_a_lock_wakes_whoever_waits_for_it() {
    let program = || {
        let lock: Number<Loom> = Arc::new(Lock::new(0));
        let add = move || {
            let mut number = lock.lock();
            Loom::clock();
            *number += 1;
            *number
        };
        let theirs = add.clone();
        Loom::spawn(Box::new(move || _ = theirs()));
        add()
    };
    assert_eq!(outcomes(Checker::new().shortcuts(false), program), [1, 2].into());
}

#[test]
fn a_wake_up_and_a_clock_that_nobody_reads_race_only_without_shortcuts() {
    let wake_up = || {
        let signal = Arc::<<Loom as Kernel>::Signal>::default();
        let theirs = signal.clone();
        Loom::spawn(Box::new(move || Loom::activate(&theirs)));
        Loom::activate(&signal);
    };
    let expiries = || {
        let expire = || _ = Loom::alarm(&Default::default(), crate::SECOND);
        Loom::spawn(Box::new(expire));
        expire();
    };
    for program in [wake_up, expiries] {
        assert_eq!([true, false].map(|on| Checker::new().shortcuts(on).check(program) > 1), [false, true]);
    }
}
