//! An alarm clock. A guard cannot see a call's arguments, so each call is accepted, and requeued on another
//! entry until its hour has come.

use std::sync::Mutex;

use rendez::{Owner, Rendezvous, scope, select, task};

task! {
    type Clock {
        /// Returns the hour at which the caller was woken.
        entry wake_at(hour: u32) -> u32;
        entry tick();
        entry sleepers() -> usize;
        /// Only the clock's own requeues come here.
        entry sleep(hour: u32) -> u32;
    }
}

fn clock(me: Clock<Owner>) {
    let mut now = 0;
    let review = |call: Rendezvous<u32, u32>, hour, now| {
        if hour <= now { call.reply(now) } else { call.requeue_with_abort(&me.sleep, hour) }
    };
    loop {
        select! {
            accept me.wake_at(hour) as call { review(call, hour, now) }
            or accept me.sleepers() { me.sleep.count() }
            or accept me.tick() => {
                now += 1;
                for _ in 0..me.sleep.count() {
                    select! {
                        accept me.sleep(hour) as call { review(call, hour, now) }
                        else { break }
                    }
                }
            }
            or terminate
        }
    }
}

/// Each sleeper's hour, and when it was woken.
fn night(hours: &[u32]) -> Vec<(u32, u32)> {
    let woken = Mutex::new(Vec::new());
    scope(|s| {
        let clock = s.task::<Clock>(clock);
        for &hour in hours {
            let (clock, woken) = (clock.clone(), &woken);
            s.spawn(move || {
                let now = clock.wake_at(hour).unwrap();
                woken.lock().unwrap().push((hour, now));
            });
        }
        while clock.sleepers().unwrap() < hours.len() {}
        while clock.sleepers().unwrap() > 0 {
            clock.tick().unwrap();
        }
    });
    let mut woken = woken.into_inner().unwrap();
    woken.sort_unstable();
    woken
}

fn main() {
    for (hour, now) in night(&[7, 5, 9, 7]) {
        println!("asked for {hour}, woken at {now}");
    }
}

#[test]
fn each_sleeper_is_woken_at_its_hour() {
    assert_eq!(night(&[7, 5, 9, 7]), [(5, 5), (7, 7), (7, 7), (9, 9)]);
}

#[test]
fn a_sleeper_can_give_up() {
    scope(|s| {
        let clock = s.task::<Clock>(clock);
        let result = clock.wake_at.call_timeout(6, std::time::Duration::from_millis(5));
        assert_eq!(result, Err(rendez::CallError::Cancelled(6)));
        assert_eq!(clock.sleepers(), Ok(0));
    });
}
