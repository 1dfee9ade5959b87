//! The primitives as a thread runs them: it waits on the kernel, and inherits the priority of the calls that it serves.

use alloc::sync::Arc;
use core::task::Poll;

use super::primitives::{self, Suspend};
use super::time::{Now, wait};
use super::{Aborted, Accepted, Alternative, Call, CallKind, Current, EntryId, Fate};
use super::{Rendezvous, Selected, Selection, Task, Waiter};
use crate::kernel::Kernel;

/// Looks until `resume` has a result, and waits on `signal` in between. With `suspend` it starts by waiting, and `resume`
/// is told when that has expired.
#[inline(always)]
fn block<K: Kernel, T>(
    signal: &K::Signal,
    suspend: Option<Suspend>,
    now: &Now,
    mut resume: impl FnMut(bool) -> Poll<T>,
) -> T {
    let (mut waits, mut deadline) = (suspend.is_some(), suspend.and_then(|it| it.expiry?.deadline(now)));
    loop {
        let expired = waits && wait::<K>(signal, deadline);
        if let Poll::Ready(result) = resume(expired) {
            return result;
        }
        (waits, deadline) = (true, deadline.filter(|_| !expired));
    }
}

/// [`primitives::entry_call`], until the call is over.
#[inline(always)]
pub fn entry_call<K: Kernel, P: Send + 'static>(
    me: &Current<K>,
    call: &Arc<Call<K, P>>,
    acceptor: &Arc<Task<K>>,
    entry: EntryId,
    kind: CallKind,
    parameters: P,
) -> (Fate, Option<P>) {
    let (caller, now) = (Waiter::Thread(me), Now::new(K::clock_in_stride));
    let manner = (kind, me.inherited_priority());
    let sent = primitives::entry_call(caller, call, (acceptor, entry), manner, &now, parameters);
    me.spare_handle.set(Some(call.clone()));
    match sent {
        Ok(suspend) => block::<K, _>(&call.signal, suspend, &now, |expired| {
            primitives::resume_call(caller, call, acceptor, expired)
        }),
        Err(parameters) => (Fate::Aborted, Some(parameters)),
    }
}

/// [`primitives::selective`], until it has taken an alternative.
#[inline(always)]
pub fn selective<K: Kernel>(me: &Current<K>, alternatives: &[Alternative]) -> Result<Selected<K>, Aborted> {
    let (waiter, task, now) = (Waiter::Thread(me), &me.task, Now::new(K::clock_in_stride));
    match primitives::selective(waiter, task, alternatives, &now)? {
        Selection::Made(selected) => Ok(selected),
        Selection::Open(suspend, delay) => block::<K, _>(&task.signal, Some(suspend), &now, |expired| {
            primitives::resume_select(waiter, task, alternatives, expired.then_some(delay))
        }),
    }
}

/// Waits for a call on `entry`, and fetches its parameters.
#[inline(always)]
pub fn acc_enter<K: Kernel, P: Send + 'static>(
    me: &Current<K>,
    entry: EntryId,
) -> Result<(Rendezvous<K, P>, P), Aborted> {
    match selective(me, &[Alternative::Accept(entry)])? {
        Selected::Accepted(_, call) => Ok(call.feed(me)),
        _ => unreachable!("a lone accept has nothing else to select"),
    }
}

impl<K: Kernel> Accepted<K> {
    /// [`primitives::acc_enter`].
    #[inline(always)]
    pub fn feed<P: Send + 'static>(self, me: &Current<K>) -> (Rendezvous<K, P>, P) {
        let (rendezvous, parameters) = primitives::acc_enter(self);
        me.inherit(rendezvous.priority);
        (rendezvous, parameters)
    }
}

/// [`primitives::acc_leave`].
#[inline(always)]
pub fn acc_leave<K: Kernel, P: Send + 'static>(
    me: &Current<K>,
    rendezvous: Rendezvous<K, P>,
    parameters: Option<P>,
    raised: bool,
) -> Result<(), Aborted> {
    me.disinherit(rendezvous.priority);
    primitives::acc_leave(&me.task, rendezvous, parameters, raised)
}

/// [`polling::requeue`](super::polling::requeue).
pub fn requeue<K: Kernel, P: Send + 'static>(
    me: &Current<K>,
    rendezvous: Rendezvous<K, P>,
    parameters: P,
    acceptor: &Arc<Task<K>>,
    entry: EntryId,
    with_abort: bool,
) -> Result<(), Aborted> {
    me.disinherit(rendezvous.priority);
    super::requeue::requeue(&me.task, rendezvous, parameters, acceptor, entry, with_abort)
}
