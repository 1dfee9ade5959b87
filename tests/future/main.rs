//! Futures on tokio. Most tests pause its clock, which then moves only when every task waits.

#[macro_use]
extern crate rendez_deadline;

mod calls;
#[path = "../deadline/watch.rs"]
mod deadline;
mod dropping;
mod executors;
mod lifetime;
mod memory;
mod select;
mod soak;
mod unscoped;

use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use rendez::future::{Async, AsyncOwner, Executor, Handle, Scope, Timer, Tokio, accept, scope, select};
use rendez::{Builder, CallError, TaskError, task};
use tokio::time::{Instant, sleep};

const SECOND: Duration = Duration::from_secs(1);

task! {
    type Server {
        entry first(n: u32) -> u32;
        entry second(n: u32) -> u32;
        entry go();
    }
}

type Me = Server<AsyncOwner<Tokio>>;

fn run<T>(test: impl Future<Output = T>) -> T {
    tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .start_paused(true)
        .build()
        .unwrap()
        .block_on(test)
}

fn in_scope<T>(block: impl AsyncFnOnce(Scope<Tokio>) -> T) -> T {
    run(scope(block))
}

fn two_workers() -> tokio::runtime::Runtime {
    tokio::runtime::Builder::new_multi_thread().worker_threads(2).enable_time().build().unwrap()
}

/// Lets every other task run until it waits.
async fn settle() {
    sleep(Duration::from_millis(1)).await;
}

fn poll<F: Future + Unpin>(future: &mut F) -> Poll<F::Output> {
    Pin::new(future).poll(&mut Context::from_waker(Waker::noop()))
}

/// The two sides of a task whose body the test plays itself. The task lives as long as the third.
fn puppet() -> (Server<Async<Tokio>>, Me, impl Sized) {
    let (sender, receiver) = std::sync::mpsc::channel();
    let (server, _, life) = Builder::<Async<Tokio>>::new().future::<Server, ()>(async move |me| {
        sender.send(me).unwrap();
        std::future::pending().await
    });
    let mut life = Box::pin(life);
    assert!(poll(&mut life).is_pending());
    (server, receiver.recv().unwrap(), life)
}

/// A body that answers `first` with one more.
async fn counting(me: Me) {
    loop {
        select! { accept me.first(n) { n + 1 } or terminate }
    }
}

/// A body that opens no entry but `go`, and after that counts.
async fn closed(me: Me) {
    select! { accept me.go() or terminate }
    counting(me).await;
}

/// A body that takes a minute for each call of `first`.
async fn slow(me: Me) {
    loop {
        select! {
            accept me.first(n) {
                sleep(60 * SECOND).await;
                n + 1
            }
            or terminate
        }
    }
}

/// Counts how often its clones have been dropped.
#[derive(Clone, Default)]
struct Drops(Arc<AtomicU32>);

impl Drops {
    fn count(&self) -> u32 {
        self.0.load(Relaxed)
    }
}

impl Drop for Drops {
    fn drop(&mut self) {
        self.0.fetch_add(1, Relaxed);
    }
}

fn panic_message<T>(body: impl FnOnce() -> T) -> String {
    let payload =
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(body)).err().expect("it did not panic");
    TaskError::Panicked(payload).to_string()
}
