use std::time::Duration;

use crate::world::*;

fn at(seconds: u64) -> Expiry {
    Expiry::At(Duration::from_secs(seconds))
}

#[track_caller]
fn assert_clock(w: &mut World, task: TaskId, seconds: u64) {
    w.go(task, Request::Clock).is(&[29], &[(task, Reply::Time(Duration::from_secs(seconds)))]);
}

#[test]
fn under_ideal_time_the_clock_moves_only_when_all_are_blocked() {
    let mut w = World::new(IDEAL);
    assert_clock(&mut w, MAIN, 0);
    w.go(S, select(&[Accept(E), Delay(after(5))]));
    w.go(A, Request::Delay(after(2))).is(&[29], &[]);
    assert_eq!(w.status(A), Status::Delayed);
    w.go(B, timed(F, 2));
    assert_eq!(w.0.steps(), []);
    assert_eq!(w.0.apply(Step::Tick), Err(Misuse::NotEnabled(Step::Tick)));
    w.go(MAIN, call(F));
    assert_eq!(w.0.steps(), [Step::Tick]);
    w.step(Step::Tick).is(&[29], &[]);
    assert_eq!(w.0.steps(), [expire(A), expire(B)]);
    w.step(expire(A)).is(&[29], &[(A, Done)]);
    assert_clock(&mut w, A, 2);
    w.go(A, call(F));
    w.step(expire(B));
    w.step(Step::Cancel(B));
    w.go(B, call(F));
    w.step(Step::Tick);
    w.step(Step::Expire { task: S, alternative: Some(1) });
    assert_clock(&mut w, S, 5);
    w.go(S, call(F));
    assert_eq!(w.0.steps(), [], "a deadlock");
    assert!(!w.0.is_finished());
}

#[test]
fn under_any_time_timers_fire_in_any_order_but_never_early() {
    let mut w = World::new(STANDARD);
    w.go(A, Request::Delay(at(1)));
    w.go(B, Request::Delay(after(3)));
    assert_eq!(w.0.steps(), [expire(A), expire(B)]);
    w.step(expire(B));
    assert_clock(&mut w, B, 3);
    w.step(expire(A));
    assert_clock(&mut w, A, 3);
    w.go(A, Request::Delay(at(2))).is(&[29], &[(A, Done)]);
    w.go(A, Request::Delay(after(0))).is(&[29], &[(A, Done)]);
    w.go(A, Request::Delay(at(7)));
    w.step(expire(A));
    assert_clock(&mut w, A, 7);
    w.go(A, Request::Delay(Expiry::At(Duration::MAX)));
    assert_eq!(w.steps(A), []);
}

#[test]
fn a_program_that_ignores_the_clock_returns_to_the_same_state() {
    let mut w = World::new(STANDARD);
    w.go(B, Request::Delay(after(9)));
    let before = w.0.clone();
    w.go(A, Request::Delay(after(1)));
    w.step(expire(A));
    assert_eq!(w.0, before);
}

#[test]
fn a_state_is_made_of_its_parts() {
    let mut w = World::new(STRICT);
    w.go(A, Request::Delay(at(1)));
    let (now, tasks) = w.0.parts();
    assert_eq!(State::from_parts(STRICT, now, tasks.to_vec()), w.0);
}
