//! The public API on real threads. No test depends on speed: each waits for the state that it needs.

#[macro_use]
extern crate rendez_deadline;

mod abort;
mod allocation;
mod calls;
#[path = "../deadline/watch.rs"]
mod deadline;
mod destructors;
mod failure;
mod generics;
mod hang;
#[cfg(feature = "history")]
mod history;
mod kit;
mod large;
mod lifetime;
mod misuse;
mod names;
mod priority;
mod requeue;
mod select;
mod soak;
mod starting;
mod time;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::time::Duration;

use rendez::{Accept, CallError, Entry, Owner, task};

/// For waits that are meant to expire.
const MOMENT: Duration = Duration::from_millis(2);
/// For waits that are not.
const AGES: Duration = Duration::from_secs(3_600);

task! {
    type Server {
        entry first(n: u32) -> u32;
        entry second(n: u32) -> u32;
        entry go();
    }
}

fn until(mut ready: impl FnMut() -> bool) {
    while !ready() {
        std::thread::sleep(Duration::from_micros(200));
    }
}

fn until_queued<A: Send + 'static, R: Send + 'static>(entry: &Accept<A, R>, calls: usize) {
    until(|| entry.count() == calls);
}

/// Tries a call that cannot queue until it is served, so its acceptor was blocked.
fn once_open(mut call: impl FnMut() -> Result<u32, CallError<u32>>) -> u32 {
    let mut result = None;
    until(|| {
        result = Some(call());
        !matches!(result, Some(Err(CallError::Cancelled(_))))
    });
    result.unwrap().unwrap()
}

/// Makes a call that must end so.
fn expect(
    entry: &Entry<u32, u32>,
    n: u32,
    result: Result<u32, CallError<u32>>,
) -> impl FnOnce() + Send + use<> {
    let entry = entry.clone();
    move || assert_eq!(entry.call(n), result)
}

/// A body that opens no entry but `go`, and ends once that is called.
fn closed(me: Server<Owner>) {
    rendez::select! { accept me.go() or terminate }
}

/// A body that answers `first` with one more.
fn counting(me: Server<Owner>) {
    loop {
        rendez::select! { accept me.first(n) { n + 1 } or terminate }
    }
}

fn panic_message<T>(body: impl FnOnce() -> T) -> String {
    let payload = catch_unwind(AssertUnwindSafe(body)).err().expect("it did not panic");
    payload
        .downcast_ref::<&str>()
        .map_or_else(|| payload.downcast_ref::<String>().unwrap().clone(), |it| (*it).into())
}

/// What happened, in order.
#[derive(Default)]
struct Log(Mutex<Vec<&'static str>>);

impl Log {
    fn add(&self, event: &'static str) {
        self.0.lock().unwrap().push(event);
    }

    fn events(&self) -> Vec<&'static str> {
        self.0.lock().unwrap().clone()
    }
}

struct OnDrop<F: FnMut()>(F);

impl<F: FnMut()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        self.0();
    }
}
