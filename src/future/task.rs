//! A task's life as a future: its body is polled until it ends, panics or is aborted.

use alloc::sync::Arc;
use core::future::poll_fn;
use core::panic::Location;
use core::pin::{Pin, pin};
use core::task::{Context, Poll};

use super::local::Polling;
use super::{Async, AsyncOwner, Executor, Timer};
use crate::kernel::{Event, Id};
use crate::typed::side::Parts;
use crate::typed::unwind;
use crate::{Builder, End, Kernel, TaskType, raw};

/// The body of a task that an [`Executor`] can spawn: an async closure or function that takes `Me`, gives `R`, and is
/// `Send + 'static`, as its future is.
pub trait Body<Me, R = ()>: AsyncFnOnce(Me) -> R + Send + 'static {
    #[doc(hidden)]
    fn start(self, me: Me) -> impl Future<Output = R> + Send + 'static;
}

impl<Me, R, B, F> Body<Me, R> for B
where
    B: AsyncFnOnce(Me) -> R + FnOnce(Me) -> F + Send + 'static,
    F: Future<Output = R> + Send + 'static,
{
    fn start(self, me: Me) -> impl Future<Output = R> + Send + 'static {
        call_once(self, me)
    }
}

/// Picks `FnOnce` from the two ways to call a body.
fn call_once<Me, F>(body: impl FnOnce(Me) -> F, me: Me) -> F {
    body(me)
}

/// Ends its task when it is dropped, so that neither callers nor a master wait for a future that is gone.
pub(super) struct Alive<K: Kernel>(pub Arc<raw::Task<K>>);

impl<K: Kernel> Drop for Alive<K> {
    fn drop(&mut self) {
        self.0.clone().finish();
        K::note(Event::Terminated, None);
    }
}

/// In the order in which they are dropped.
struct Life<K: Kernel, S, H> {
    start: Option<S>,
    hear: Option<H>,
    /// For [`Polling::as_task`].
    lent: Option<Arc<raw::Task<K>>>,
    task: Alive<K>,
}

/// The whole of a task. `start` makes its body, and `hear` is told how that ended, unless it was dropped.
#[track_caller]
pub(super) fn live<K: Kernel, F: Future>(
    task: Alive<K>,
    start: impl FnOnce(&Arc<raw::Task<K>>) -> F,
    hear: impl FnOnce(unwind::Result<F::Output>),
) -> impl Future<Output = ()> {
    K::note(Event::Starts(Id::of(&*task.0)), Some(Location::caller()));
    let mut life = Life { start: Some(start), hear: Some(hear), lent: Some(task.0.clone()), task };
    async move {
        let (life, mut body) = (&mut life, pin!(None));
        poll_fn(move |context| life.poll(body.as_mut(), context)).await;
    }
}

impl<K: Kernel, S, H> Life<K, S, H> {
    #[inline]
    fn poll<F: Future>(&mut self, mut body: Pin<&mut Option<F>>, context: &mut Context<'_>) -> Poll<()>
    where
        S: FnOnce(&Arc<raw::Task<K>>) -> F,
        H: FnOnce(unwind::Result<F::Output>),
    {
        let (task, start) = (&self.task.0, &mut self.start);
        if start.is_some() {
            K::note(Event::Became(Id::of(&**task)), None);
        }
        let mut ending = None;
        if let Ok(priority) = task.may_run(context.waker()) {
            let poll = || {
                if let Some(start) = start.take() {
                    body.set(Some(start(task)));
                }
                body.as_mut().as_pin_mut().expect("a task is polled until it ends").poll(context)
            };
            let polled = K::with_polling(|polling| {
                polling.as_task(&mut self.lent, priority, || unwind::catch::<K, _>(poll))
            });
            ending = Some(match polled {
                Ok(Poll::Pending) => return Poll::Pending,
                Ok(Poll::Ready(output)) => Ok(output),
                Err(payload) => Err(payload),
            });
        }
        let dropped = unwind::catch::<K, _>(|| (body.set(None), drop(start.take())));
        let ending = match (ending, dropped) {
            (Some(Ok(_)) | None, Err(payload)) => Some(Err(payload)),
            (ending, _) => ending,
        };
        if let Some((hear, ending)) = self.hear.take().zip(ending) {
            hear(ending);
        }
        Poll::Ready(())
    }
}

pub(super) fn owner_side<T: TaskType, E: Timer>(task: &Arc<raw::Task<E::Kernel>>) -> T::As<AsyncOwner<E>> {
    T::assemble(&mut Parts::new(task))
}

impl<E: Timer> Builder<Async<E>> {
    /// Starts a task as a future of the executor `E`. Its `body` gets the owner's side of the entries, and the result
    /// has the callers' side.
    #[track_caller]
    pub fn task<T: TaskType, R: Send + 'static>(
        self,
        body: impl Body<T::As<AsyncOwner<E>>, R>,
    ) -> (T::As<Async<E>>, End<R, E::Kernel>)
    where
        E: Executor,
    {
        let (task, handle, end, outcome) = self.create::<T, R>(Polling::<E::Kernel>::with(Polling::priority));
        E::spawn(live(
            Alive(task),
            move |task| body.start(owner_side::<T, E>(task)),
            move |it| outcome.keep(it),
        ));
        (handle, end)
    }

    /// As [`task`](Self::task), but also gives the task's future, for you to spawn on any executor, or to await. It is
    /// `Send` and `'static` if `body` is.
    ///
    /// # Dropping it
    ///
    /// The task ends as if it had been aborted.
    #[track_caller]
    #[expect(clippy::type_complexity, reason = "an alias would only hide the three parts")]
    pub fn future<T: TaskType, R: Send + 'static>(
        self,
        body: impl AsyncFnOnce(T::As<AsyncOwner<E>>) -> R,
    ) -> (T::As<Async<E>>, End<R, E::Kernel>, impl Future<Output = ()>) {
        let (task, handle, end, outcome) = self.create::<T, R>(Polling::<E::Kernel>::with(Polling::priority));
        (
            handle,
            end,
            live(Alive(task), move |task| body(owner_side::<T, E>(task)), move |it| outcome.keep(it)),
        )
    }
}
