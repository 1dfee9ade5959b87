//! An executor made of nothing but a kernel. Under a checker's kernel it is how futures are checked.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::task::Wake;
use core::fmt;
use core::future::poll_fn;
use core::marker::PhantomData;
use core::pin::{Pin, pin};
use core::task::{Context, Poll, Waker};
use core::time::Duration;

use super::local::Polling;
use super::{Executor, Timer};
use crate::kernel::Lock;
use crate::raw::wait;
use crate::{Kernel, Std, Tasking, Time};

/// Gives each future a thread of the kernel `K`, and has that thread wait for its timers.
///
/// `Threads<Loom>` and `Threads<Shuttle>` check futures. `Threads<Std>` runs them with no other crate. Its timers work
/// under any executor, but there each takes a thread while it waits.
pub struct Threads<K = Std>(PhantomData<fn() -> K>);

impl<K: Kernel> Threads<K> {
    /// Polls `future` to its end on the calling thread.
    pub fn block_on<F: IntoFuture>(future: F) -> F::Output {
        let bell = Arc::new(Bell::<K>(K::Signal::default()));
        K::contest(&bell.0);
        let waker = Waker::from(bell.clone());
        let mut future = pin!(future.into_future());
        Polling::<K>::with(|polling| {
            let mut alarms = Alarms { waker: waker.data().addr(), earliest: None, reached: None };
            let _outer = Restore(polling, polling.alarms.get());
            loop {
                polling.alarms.set(Some(alarms));
                if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(&waker)) {
                    return output;
                }
                let earliest = polling.alarms.get().and_then(|alarms| alarms.earliest);
                if wait::<K>(&bell.0, earliest) {
                    alarms.reached = earliest;
                }
            }
        })
    }

    /// Awaits `future`, or drops it and gives `None`: before its first poll, or wherever it waits. The kernel chooses, so
    /// loom tries every such place.
    ///
    /// # Dropping it
    ///
    /// It drops `future`.
    pub async fn may_drop<F: IntoFuture>(future: F) -> Option<F::Output> {
        let (mut future, mut is_fresh) = (pin!(future.into_future()), true);
        poll_fn(|context| {
            if core::mem::take(&mut is_fresh) && K::choose(2) == 1 {
                return Poll::Ready(None);
            }
            match future.as_mut().poll(context) {
                Poll::Pending if K::choose(2) == 1 => Poll::Ready(None),
                polled => polled.map(Some),
            }
        })
        .await
    }
}

impl<K: Kernel> Timer for Threads<K> {
    type Kernel = K;
    type Delay = Delay<K>;

    fn now() -> Time {
        K::now()
    }

    fn delay_until(time: Time) -> Delay<K> {
        Delay { deadline: time - Time::START, watch: None }
    }

    fn now_in_stride() -> Time {
        Time::START + K::clock_in_stride()
    }
}

impl<K: Kernel> Executor for Threads<K> {
    fn spawn(task: impl Future<Output = ()> + Send + 'static) {
        K::spawn(Box::new(|| Self::block_on(task)));
    }
}

impl<K> fmt::Debug for Threads<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Threads")
    }
}

struct Bell<K: Kernel>(K::Signal);

impl<K: Kernel> Wake for Bell<K> {
    fn wake(self: Arc<Self>) {
        K::activate(&self.0);
    }
}

/// What a [`Threads::block_on`] and the delays that it polls tell each other.
#[derive(Clone, Copy)]
pub(super) struct Alarms {
    /// The address of its waker. A delay that is polled with another is inside some other executor.
    waker: usize,
    /// The first deadline of the present poll.
    earliest: Option<Duration>,
    /// The last that it has waited out.
    reached: Option<Duration>,
}

struct Restore<'a, K: Kernel>(&'a Polling<K>, Option<Alarms>);

impl<K: Kernel> Drop for Restore<'_, K> {
    fn drop(&mut self) {
        self.0.alarms.set(self.1);
    }
}

/// The delay of [`Threads`].
#[must_use = "a future does nothing unless it is awaited"]
pub struct Delay<K: Kernel> {
    deadline: Duration,
    watch: Option<Arc<Watch<K>>>,
}

impl<K: Kernel> Future for Delay<K> {
    type Output = ();

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<()> {
        let (deadline, waker) = (self.deadline, context.waker());
        if deadline == Duration::MAX {
            return Poll::Pending;
        }
        Polling::<K>::with(|polling| {
            match polling.alarms.get().filter(|it| it.waker == waker.data().addr()) {
                Some(alarms) if alarms.reached >= Some(deadline) => Poll::Ready(()),
                _ if K::has_reached(deadline) => Poll::Ready(()),
                Some(alarms) => {
                    let earliest = Some(alarms.earliest.map_or(deadline, |other| other.min(deadline)));
                    polling.alarms.set(Some(Alarms { earliest, ..alarms }));
                    Poll::Pending
                }
                None => self.watch.get_or_insert_with(|| Watch::start(deadline)).look(waker),
            }
        })
    }
}

impl<K: Kernel> Drop for Delay<K> {
    fn drop(&mut self) {
        if let Some(watch) = &self.watch {
            watch.end();
            K::activate(&watch.signal);
        }
    }
}

impl<K: Kernel> fmt::Debug for Delay<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Delay").field("deadline", &self.deadline).finish_non_exhaustive()
    }
}

/// A thread that waits out one delay for another executor.
struct Watch<K: Kernel> {
    signal: K::Signal,
    /// `None` once the delay has expired, or has been dropped.
    waker: K::Lock<Option<Waker>>,
}

impl<K: Kernel> Watch<K> {
    fn start(deadline: Duration) -> Arc<Self> {
        let watch =
            Arc::new(Self { signal: K::Signal::default(), waker: Lock::new(Some(Waker::noop().clone())) });
        let theirs = watch.clone();
        K::spawn(Box::new(move || {
            while !K::alarm(&theirs.signal, deadline) && theirs.waker.lock().is_some() {}
            theirs.end().into_iter().for_each(Waker::wake);
        }));
        watch
    }

    fn end(&self) -> Option<Waker> {
        self.waker.lock().take()
    }

    fn look(&self, waker: &Waker) -> Poll<()> {
        let stale = self.waker.lock().as_mut().map(|left| core::mem::replace(left, waker.clone()));
        if stale.is_some() { Poll::Pending } else { Poll::Ready(()) }
    }
}
