//! What futures need beside the primitives: a future can be dropped wherever it waits, and must be told of an abort.

use alloc::sync::Arc;
use core::mem;
use core::sync::atomic::Ordering::Relaxed;
use core::task::Waker;

use super::call::fail;
use super::entries::Wait;
use super::primitives::{resume_call, second_look};
pub use super::requeue::requeue;
use super::task::{Kind, Stage};
use super::tree::Masters;
use super::waiter::{Later, keep_looking};
use super::{Aborted, Call, DEFAULT_PRIORITY, Fate, Priority, Settings, Task, Waiter};
use crate::kernel::{Kernel, Lock};
use crate::queue::Queue;

/// Has a future's call expire now, whatever its kind. [`resume_call`] then tells whether that was in time.
pub fn withdraw_call<K: Kernel, P: Send + 'static>(call: &Arc<Call<K, P>>, acceptor: &Arc<Task<K>>) {
    note!(acceptor, withdraw_call(call));
    second_look(call, acceptor.clone());
}

/// Withdraws a call whose future is dropped. If it is not over then, its acceptor drops what is left of it.
pub fn abandon_call<K: Kernel, P: Send + 'static>(call: Arc<Call<K, P>>, acceptor: &Arc<Task<K>>) {
    withdraw_call(&call, acceptor);
    #[cfg(feature = "history")]
    if acceptor.settings.history.is_some() {
        // The record needs the call's end, though nobody hears of it.
        let acceptor = acceptor.clone();
        return keep_looking(move |waker| _ = resume_call(Waiter::Future(waker), &call, &acceptor, false));
    }
    _ = resume_call(Waiter::Future(Waker::noop()), &call, acceptor, false);
}

/// Closes the entries of a select that has not been resumed to its end, as if before any call had reached them.
///
/// A call that it has selected goes where it would have gone then: to the head of its queue, unless it cannot wait.
pub fn withdraw_select<K: Kernel>(task: &Arc<Task<K>>) {
    let mut later = Later::default();
    let _stale_waker;
    let mut entries = task.entries.lock();
    match mem::replace(&mut entries.wait, Wait::None) {
        Wait::Open { waker, .. } => {
            note!(task, withdraw_select(task));
            _stale_waker = waker;
        }
        // As on a thread, the rendezvous has begun, and the abort ends it.
        Wait::Called { call, .. } if !entries.callable => {
            note!(task, begin(task, &call));
            fail(call, Fate::TaskingError, &mut later);
        }
        Wait::Called { entry, call } => {
            let mut guard = call.progress();
            let progress = guard.get();
            if (progress.expired || progress.caller_aborted) && !progress.shielded {
                progress.settle(Fate::Cancelled);
            } else {
                entries.insert(task, entry, call.clone(), progress, Queue::insert_oldest);
            }
            note!(task, withdraw_select(task));
            if progress.fate.is_some() {
                later.wake(call.signal(), progress.take_waker());
            }
            drop(guard);
            later.drop_call(call);
        }
        // The task has completed, and its next select finds out how.
        over => entries.wait = over,
    }
}

impl<K: Kernel> Task<K> {
    /// Stands for a future that was not started as a task, as an environment task does for a thread.
    pub(crate) fn environment_of_future() -> Arc<Self> {
        Arc::new(Self::root(Kind::Future, Settings::default(), DEFAULT_PRIORITY))
    }

    /// Comes before each poll of the task's body. Gives its base priority, and leaves `waker` for an abort.
    #[inline]
    pub(crate) fn may_run(&self, waker: &Waker) -> Result<Priority, Aborted> {
        let addresses = [waker.data().addr(), core::ptr::from_ref(waker.vtable()).addr()];
        if self.waker_addresses.each_ref().map(|known| known.load(Relaxed)) != addresses {
            core::hint::cold_path();
            self.waker_addresses.iter().zip(addresses).for_each(|(known, new)| known.store(new, Relaxed));
            let _stale_waker = self.status.lock().waker.replace(waker.clone());
        }
        if self.peek_abnormal() { Err(Aborted) } else { Ok(self.base_priority()) }
    }

    /// Has the body of a task that is no longer callable dropped. Returns whether it still had one.
    pub(crate) fn stop(&self) -> bool {
        let mut later = Later::<K>::default();
        let mut status = self.status.lock();
        self.set_abnormal(&status);
        later.wake_future(status.waker.take());
        status.stage != Stage::Terminated
    }

    /// Completes a task that is a future. It terminates with the last of its dependents, and nothing waits for that.
    pub(crate) fn finish(self: Arc<Self>) {
        self.close();
        if !self.has_had_masters.load(Relaxed) {
            return self.terminate();
        }
        let masters = Masters::from_depth(&self, 0);
        self.await_masters(masters);
        keep_looking(move |waker| {
            if self.look_at_masters(Waiter::Future(waker), masters, None).is_ready() {
                self.terminate();
            }
        });
    }
}
