//! Many may read at once, or one may write. `'Count` keeps either kind from starving the other: a waiting writer
//! stops new readers, and the readers who queued during a write all go before the next.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rendez::{Owner, accept, scope, select, task};

task! {
    type Control {
        entry start_read();
        entry stop_read();
        entry start_write();
        entry stop_write();
    }
}

fn control(me: Control<Owner>) {
    let mut readers = 0;
    loop {
        select! {
            when readers == 0 || me.start_write.count() == 0 => accept me.start_read() => { readers += 1 }
            or accept me.stop_read() => { readers -= 1 }
            or when readers == 0 => accept me.start_write() => {
                accept!(me.stop_write());
                // A timed call can leave after it was counted, so this must not wait for it.
                for _ in 0..me.start_read.count() {
                    select! {
                        accept me.start_read() => { readers += 1 }
                        else { break }
                    }
                }
            }
            or terminate
        }
    }
}

/// Writers raise two numbers, one after the other. Readers never see them differ.
fn read_and_write(rounds: u32) -> u32 {
    let pair = &[AtomicU32::new(0), AtomicU32::new(0)];
    scope(|s| {
        let control = s.task::<Control>(control);
        for writes in [true, true, false, false, false] {
            let control = control.clone();
            s.spawn(move || {
                for _ in 0..rounds {
                    if writes {
                        control.start_write().unwrap();
                        pair.iter().for_each(|half| half.store(half.load(Relaxed) + 1, Relaxed));
                        control.stop_write().unwrap();
                    } else {
                        control.start_read().unwrap();
                        assert_eq!(pair[0].load(Relaxed), pair[1].load(Relaxed));
                        control.stop_read().unwrap();
                    }
                }
            });
        }
    });
    pair[1].load(Relaxed)
}

fn main() {
    println!("{} writes, and no reader saw half of one", read_and_write(100));
}

#[test]
fn no_write_is_lost() {
    assert_eq!(read_and_write(50), 100);
}

#[test]
fn readers_share_and_keep_a_writer_out() {
    let moment = std::time::Duration::from_millis(5);
    scope(|s| {
        let control = s.task::<Control>(control);
        (0..2).for_each(|_| control.start_read().unwrap());
        assert!(control.start_write.call_timeout((), moment).is_err());
        (0..2).for_each(|_| control.stop_read().unwrap());
        control.start_write().unwrap();
        assert!(control.start_read.call_timeout((), moment).is_err());
        control.stop_write().unwrap();
    });
}
