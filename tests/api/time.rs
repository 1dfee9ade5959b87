//! Delays, and times at the ends of the clock.

use rendez::{CallError, delay, delay_until, now, scope, select};

use crate::*;

#[test]
fn a_delay_never_ends_early() {
    let began = now();
    delay(MOMENT);
    assert!(now() - began >= MOMENT);
    let mut date = now();
    let before = date;
    date += MOMENT;
    assert_eq!(date - before, MOMENT);
    delay_until(date);
    assert!(now() >= date);
}

#[test]
fn a_time_that_is_past_does_not_block_and_a_negative_difference_is_zero() {
    let (past, future) = (now() - Duration::MAX, now() + AGES);
    assert_eq!(past - future, Duration::ZERO);
    delay(past - future);
    delay_until(past);
    scope(|s| assert_eq!(s.task::<Server>(closed).first.call_until(1, past), Err(CallError::Cancelled(1))));
}

#[test]
fn arithmetic_is_exact_before_the_start_of_the_clock_and_saturates_beyond_its_end() {
    let time = now();
    assert_eq!((time - AGES + AGES, time - (time - AGES)), (time, AGES));
    assert_eq!((time + Duration::MAX + Duration::MAX) - time, Duration::MAX);
}

#[test]
fn a_wait_that_overflows_the_clock_never_expires() {
    for long in [Duration::MAX, Duration::MAX - AGES, Duration::from_secs(i64::MAX as u64)] {
        scope(|s| {
            let server = s.task::<Server>(move |me| {
                for _ in 0..2 {
                    until_queued(&me.first, 1);
                    delay(MOMENT);
                    select! { accept me.first(n) { n } else {} }
                }
                select! { accept me.second(n) { n } or delay long }
                select! { accept me.second(n) { n } or delay until now() + long }
            });
            assert_eq!(server.first.call_timeout(1, long), Ok(1));
            assert_eq!(server.first.call_until(2, now() + long), Ok(2));
            for n in 0..2 {
                delay(MOMENT);
                assert_eq!(server.second(n), Ok(n));
            }
        });
    }
}

#[test]
fn calls_that_come_and_go_do_not_put_off_the_delay_of_a_select() {
    scope(|s| {
        let server = s.task::<Server>(|me| select! { accept me.go() or delay 10 * MOMENT });
        while server.first.call_timeout(1, MOMENT / 20) == Err(CallError::Cancelled(1)) {}
        assert!(!server.callable());
    });
}

#[test]
fn an_instant_is_a_deadline() {
    let began = std::time::Instant::now();
    for instant in [began - Duration::from_secs(5), began, began + AGES] {
        assert_eq!(rendez::Time::from(instant).instant(), Some(instant));
    }
    assert!(
        rendez::Time::from(began) <= rendez::now() && (rendez::now() + Duration::MAX).instant().is_none()
    );
    rendez::scope(|s| {
        let server = s.task::<Server>(closed);
        assert_eq!(server.first.call_until(1, (began + MOMENT).into()), Err(CallError::Cancelled(1)));
        assert!(began.elapsed() >= MOMENT);
    });
}
