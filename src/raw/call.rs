//! The paper's CALLER_DESCRIPTOR, which here also holds the call's parameters and its fate.
//!
//! The paper keeps SUCCESSFUL in the entry, where the next call can overwrite it. Here it lives in the call.

use alloc::boxed::Box;
use alloc::sync::{Arc, Weak};
use core::any::Any;
use core::mem;
use core::ops::DerefMut;
use core::task::Waker;

use super::waiter::Later;
use super::{EntryId, Expiry, Priority, Task};
use crate::kernel::{Id, Kernel, Lock};
use crate::queue::Ticket;

/// How long a caller waits for its call to be accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallKind {
    /// For ever.
    Simple,
    /// Not at all.
    Conditional,
    /// Until the expiry.
    Timed(Expiry),
}

/// How a call ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// An accept body ended normally.
    Served,
    /// An exception left the accept body.
    Raised,
    /// The timed or conditional call was withdrawn.
    Cancelled,
    /// The called task is completed or abnormal.
    TaskingError,
    /// The caller is abnormal, and must complete.
    Aborted,
}

/// Room for one call at a time, with parameters of type `P`. A caller keeps it for its next call.
///
/// It starts a cache line, which its caller and its acceptor pass to and fro.
#[repr(C, align(64))]
pub struct Call<K: Kernel, P: Send> {
    pub(super) signal: K::Signal,
    pub(super) state: K::Lock<State<K, P>>,
}

/// In this order so that an unqueued call of a few words touches one cache line.
#[repr(C)]
pub(super) struct State<K: Kernel, P> {
    /// Empty while an accept body has them.
    pub parameters: Option<P>,
    pub progress: Progress<K>,
}

#[repr(C)]
pub(super) struct Progress<K: Kernel> {
    /// `None` while the call is pending.
    pub fate: Option<Fate>,
    /// The caller's time is up, or it never had any: the call must not wait in a queue.
    pub expired: bool,
    /// A requeue without abort keeps the call from being cancelled.
    pub shielded: bool,
    pub caller_aborted: bool,
    /// An abort of the caller leaves the call alone.
    pub abort_deferred: bool,
    /// The caller is a future. Asking this first spares the calls of threads a look at another cache line.
    is_polled: bool,
    pub priority: Priority,
    /// What the caller inherits from the calls that it is serving.
    pub inherited: Priority,
    pub waker: Option<Waker>,
    /// Where the call was last queued. The ticket tells whether it is still there.
    pub place: Option<Place<K>>,
}

pub(super) struct Place<K: Kernel> {
    pub task: Weak<Task<K>>,
    pub entry: EntryId,
    pub ticket: Ticket,
}

impl<K: Kernel> Progress<K> {
    /// Readies the call for another use. It takes the `waker`, if the caller has one.
    #[inline]
    pub fn begin(&mut self, priority: Priority, expired: bool, waker: &mut Option<Waker>) {
        self.fate = None;
        self.expired = expired;
        self.shielded = false;
        self.caller_aborted = false;
        (self.inherited, self.priority) = (priority, priority);
        self.is_polled = waker.is_some();
        if self.is_polled {
            mem::swap(&mut self.waker, waker);
        }
    }

    #[inline]
    pub fn take_waker(&mut self) -> Option<Waker> {
        if self.is_polled { self.waker.take() } else { None }
    }

    #[inline]
    pub fn settle(&mut self, fate: Fate) {
        self.fate = Some(if self.caller_aborted { Fate::Aborted } else { fate });
    }

    /// The task in whose queue the call may be, if that is not `task`.
    pub fn queued_elsewhere(&self, task: &Arc<Task<K>>) -> Option<Arc<Task<K>>> {
        let place = self.place.as_ref().filter(|_| self.fate.is_none())?;
        place.task.upgrade().filter(|holder| !Arc::ptr_eq(holder, task))
    }
}

impl<K: Kernel, P: Send + 'static> Call<K, P> {
    /// Room for the calls of one task.
    pub fn new() -> Arc<Self> {
        let progress = Progress {
            fate: Some(Fate::Cancelled),
            expired: false,
            shielded: false,
            caller_aborted: false,
            abort_deferred: false,
            is_polled: false,
            waker: None,
            priority: 0,
            inherited: 0,
            place: None,
        };
        Arc::new(Self {
            signal: K::Signal::default(),
            state: Lock::new(State { parameters: None, progress }),
        })
    }
}

/// A [`Call`] whatever its parameters, as a queue holds it.
pub(super) trait AnyCall<K: Kernel>: Any + Send + Sync {
    fn signal(&self) -> &K::Signal;

    /// Locks the call. It allocates, and is for the rare steps.
    fn progress(&self) -> Box<dyn HoldsProgress<K> + '_>;
}

/// Ends a call that is in no queue, and resumes its caller.
pub(super) fn fail<K: Kernel>(call: Arc<dyn AnyCall<K>>, fate: Fate, later: &mut Later<K>) {
    let waker = {
        let mut progress = call.progress();
        progress.get().settle(fate);
        progress.get().take_waker()
    };
    later.wake(call.signal(), waker);
    later.drop_call(call);
}

pub(super) trait HoldsProgress<K: Kernel> {
    fn get(&mut self) -> &mut Progress<K>;
}

impl<K: Kernel, P: 'static, G: DerefMut<Target = State<K, P>>> HoldsProgress<K> for G {
    fn get(&mut self) -> &mut Progress<K> {
        &mut self.progress
    }
}

impl<K: Kernel, P: Send + 'static> AnyCall<K> for Call<K, P> {
    fn signal(&self) -> &K::Signal {
        &self.signal
    }

    fn progress(&self) -> Box<dyn HoldsProgress<K> + '_> {
        Box::new(self.state.lock())
    }
}

/// A call that its acceptor has selected, and whose parameters it has yet to fetch.
#[must_use = "the caller waits until the rendezvous is ended"]
pub struct Accepted<K: Kernel>(pub(super) Arc<dyn AnyCall<K>>);

impl<K: Kernel> Accepted<K> {
    /// Ends the rendezvous as an exception in the accepting `task` would, without looking at the parameters.
    pub fn raise(self, task: &Arc<Task<K>>) {
        note!(task, end(task, &self.0, true));
        fail(self.0, Fate::Raised, &mut Later::default());
    }

    /// Gives the caller Tasking_Error, as the acceptor has completed.
    pub(crate) fn abandon(self) {
        fail(self.0, Fate::TaskingError, &mut Later::default());
    }

    #[inline]
    pub(crate) fn id(&self) -> Id {
        Id::of(&*self.0)
    }

    /// The inverse of [`Rendezvous::erase`].
    #[inline]
    pub(crate) fn restore<P: Send + 'static>(self, priority: Priority) -> Rendezvous<K, P> {
        Rendezvous { call: self.with_parameters(), priority }
    }

    #[inline]
    pub(super) fn with_parameters<P: Send + 'static>(self) -> Arc<Call<K, P>> {
        let call: Arc<dyn Any + Send + Sync> = self.0;
        call.downcast().expect("a call has the parameters of its entry")
    }
}

/// A call whose accept body is running. End it with [`acc_leave`](super::acc_leave),
/// `requeue` or [`Current::complete`](super::Current::complete).
#[must_use = "the caller waits until the rendezvous is ended"]
pub struct Rendezvous<K: Kernel, P: Send> {
    pub(super) call: Arc<Call<K, P>>,
    pub(super) priority: Priority,
}

impl<K: Kernel, P: Send + 'static> Rendezvous<K, P> {
    /// The call's priority.
    #[inline]
    pub fn priority(&self) -> Priority {
        self.priority
    }

    #[inline]
    pub(crate) fn id(&self) -> Id {
        Id::of(&*self.call)
    }

    /// The call without the type of its parameters, and its priority.
    #[inline]
    pub(crate) fn erase(self) -> (Accepted<K>, Priority) {
        (Accepted(self.call), self.priority)
    }
}
