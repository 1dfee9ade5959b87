//! The paper's four primitives: ENTRY_CALL, ACC_ENTER, ACC_LEAVE and SELECTIVE.
//!
//! They differ from the printed ones in one idea. A call's fate is decided once, in one step under the lock of
//! the accepting task, by whoever gets there first: an acceptor selects it, or its caller cancels it. A wake-up
//! decides nothing; it only says that there may be a decision to read. E1 to E11 are the errata of docs/paper.md.

use alloc::sync::Arc;
use core::mem;
use core::time::Duration;

use super::entries::{Arrival, Entries, Wait};
use super::time::{Now, wait};
use super::{Aborted, Accepted, Call, CallKind, Current, EntryId, Expiry, Fate, Queuing, Rendezvous, Task};
use crate::kernel::{Kernel, Lock, any_of};

/// ENTRY_CALL: calls an entry of `acceptor`, and waits until the call is over.
///
/// The parameters come back as the last accept body left them, or untouched if there was none. They are lost
/// if that body did not end.
#[inline]
pub fn entry_call<K: Kernel, P: Send + 'static>(
    me: &Current<K>,
    call: &Arc<Call<K, P>>,
    acceptor: &Arc<Task<K>>,
    entry: EntryId,
    kind: CallKind,
    parameters: P,
) -> (Fate, Option<P>) {
    let now = Now::new(K::clock_in_stride);
    // A call with no time to wait is still tried (E6), but never queued (E4, E8).
    let expired = match kind {
        CallKind::Simple => false,
        CallKind::Conditional => true,
        CallKind::Timed(expiry) => expiry.left(&now).is_zero(),
    };

    // Not under the locks, as the acceptor has the reference count in its cache.
    let handle = call.clone();
    let arrival = {
        let mut entries = acceptor.entries.lock();
        let mut status = me.task.status.lock();
        let mut state = call.state.lock();
        if me.begin_call(&mut status, call, &mut state.progress, expired).is_err() {
            return (Fate::Aborted, Some(parameters));
        }
        state.parameters = Some(parameters);
        note!(acceptor, may_finalize(&me.task, status.abnormal, state.progress.abort_deferred));
        note!(acceptor, call(&me.task, call, (acceptor, entry), (kind, expired), state.progress.priority));
        note!(acceptor, queued(&me.task, call));
        entries.arrive(acceptor, entry, handle, &mut state.progress)
    };
    if arrival == Arrival::Selected {
        K::activate(&acceptor.signal);
    }

    let mut deadline = match kind {
        CallKind::Timed(expiry) if !expired => expiry.deadline(&now),
        _ => None,
    };
    let mut pending = arrival != Arrival::Refused;
    loop {
        if pending && wait::<K>(&call.signal, deadline) {
            // The alarm proves nothing: the call may have been selected meanwhile (E1, E2, E5).
            second_look(call, acceptor.clone());
            deadline = None;
        }
        let mut state = call.state.lock_in_stride();
        if let Some(fate) = state.progress.fate {
            note!(acceptor, returned(&me.task, call, fate));
            return (fate, state.parameters.take());
        }
        pending = true;
    }
}

/// Cancels an expired call if it is still queued, wherever requeues have taken it.
///
/// Its caller does this, not the paper's REMOVE_EXPIRED, so a queue holds only calls that still wait (E9).
#[cold]
fn second_look<K: Kernel, P: Send + 'static>(call: &Call<K, P>, mut holder: Arc<Task<K>>) {
    loop {
        let mut entries = holder.entries.lock();
        let mut state = call.state.lock();
        let Some(next) = state.progress.queued_elsewhere(&holder) else {
            state.progress.expired = true;
            entries.cancel(&holder, &mut state.progress);
            return;
        };
        drop((state, entries));
        holder = next;
    }
}

/// ACC_ENTER: waits for a call on `entry`, and fetches its parameters.
#[inline]
pub fn acc_enter<K: Kernel, P: Send + 'static>(
    me: &Current<K>,
    entry: EntryId,
) -> Result<(Rendezvous<K, P>, P), Aborted> {
    match selective(me, &[Alternative::Accept(entry)])? {
        Selected::Accepted(_, call) => Ok(call.feed(me)),
        _ => unreachable!("a lone accept has nothing else to select"),
    }
}

/// ACC_LEAVE: sends the parameters back and resumes the caller, in whom an exception is raised if `raised`.
///
/// If this task has been aborted, the caller gets Tasking_Error instead.
#[inline]
pub fn acc_leave<K: Kernel, P: Send + 'static>(
    me: &Current<K>,
    Rendezvous { call, priority }: Rendezvous<K, P>,
    mut parameters: Option<P>,
    raised: bool,
) -> Result<(), Aborted> {
    me.disinherit(priority);
    let result = {
        let status = me.task.status.lock();
        let mut state = call.state.lock();
        if status.abnormal {
            state.progress.settle(Fate::TaskingError);
            Err(Aborted)
        } else {
            note!(me.task, end(&me.task, &call, raised));
            // The paper's FEEDBACK and SUCCESSFUL, both in the call itself (E3).
            state.parameters = parameters.take();
            state.progress.settle(if raised { Fate::Raised } else { Fate::Served });
            Ok(())
        }
    };
    K::activate(&call.signal);
    result
}

/// One alternative of a selective wait, with its guard evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Alternative {
    /// An alternative of any kind whose guard is false.
    Closed,
    /// An open accept alternative.
    Accept(EntryId),
    /// An open delay alternative.
    Delay(Expiry),
    /// An open terminate alternative.
    Terminate,
    /// The else part.
    Else,
}

impl Alternative {
    #[inline]
    pub(crate) fn entry(&self) -> Option<EntryId> {
        if let Self::Accept(entry) = *self { Some(entry) } else { None }
    }

    /// When it gives up waiting for a call. An else part is a delay that has expired.
    #[inline]
    pub(crate) fn expiry(&self) -> Option<Expiry> {
        match *self {
            Self::Delay(expiry) => Some(expiry),
            Self::Else => Some(Expiry::After(Duration::ZERO)),
            _ => None,
        }
    }
}

/// The paper's SELECTED.
#[must_use]
pub enum Selected<K: Kernel> {
    /// The accept alternative at this position has a call.
    Accepted(usize, Accepted<K>),
    /// The delay alternative or else part at this position was taken.
    GaveUp(usize),
    /// The terminate alternative was taken: the task must complete.
    Terminate,
    /// Every alternative was closed.
    ProgramError,
}

/// SELECTIVE: takes one of `alternatives`, waiting if it must.
#[inline]
pub fn selective<K: Kernel>(me: &Current<K>, alternatives: &[Alternative]) -> Result<Selected<K>, Aborted> {
    let task = &me.task;
    let now = Now::new(K::clock_in_stride);
    // The paper's SHORTEST, with no value that stands for "none" (E11).
    let earliest = alternatives.iter().filter_map(Alternative::expiry).min_by_key(|it| it.left(&now));
    let shortest = earliest.map(|expiry| expiry.left(&now));
    let or_terminate = alternatives.iter().any(|it| matches!(it, Alternative::Terminate));
    if or_terminate {
        me.offer_to_terminate();
    }

    let mut entries = task.entries.lock();
    if !entries.callable {
        return Err(Aborted);
    }
    if alternatives.iter().all(|it| matches!(it, Alternative::Closed)) {
        return Ok(Selected::ProgramError);
    }
    note!(task, wait(task, alternatives, shortest == Some(Duration::ZERO)));
    let queuing = entries.queuing;
    let give_up = || {
        note!(task, give_up(task));
        let due = |it: &Alternative| it.expiry().map(|expiry| expiry.left(&now)) == shortest;
        Selected::GaveUp(pick::<K>(queuing, alternatives, due))
    };
    if let Some((position, call)) = arbitrary_sel(&mut entries, alternatives) {
        note!(task, begin(task, &call.0));
        return Ok(Selected::Accepted(position, call));
    }
    if shortest == Some(Duration::ZERO) {
        return Ok(give_up());
    }
    entries.open(alternatives.iter().filter_map(Alternative::entry), or_terminate);
    note!(task, blocked(task));
    let awaited = entries.awaited;
    drop(entries);

    if or_terminate && awaited {
        task.release_idle_tasks();
    }
    // Fixed once, however often the task wakes (E7).
    let deadline = earliest.and_then(|expiry| expiry.deadline(&now));
    match end_of_wait(task, deadline) {
        Wait::Called { entry, call } => {
            note!(task, begin(task, &call));
            let position = pick::<K>(queuing, alternatives, |it| it.entry() == Some(entry));
            Ok(Selected::Accepted(position, Accepted(call)))
        }
        Wait::Released => Ok(Selected::Terminate),
        Wait::Aborted => Err(Aborted),
        Wait::Open { .. } | Wait::None => Ok(give_up()),
    }
}

/// ARBITRARY_SEL: takes a queued call for one of the open accept alternatives, if there is any.
#[inline]
fn arbitrary_sel<K: Kernel>(
    entries: &mut Entries<K>,
    alternatives: &[Alternative],
) -> Option<(usize, Accepted<K>)> {
    let urgency = |it: &Alternative| entries.urgency(it.entry()?);
    let most = alternatives.iter().filter_map(urgency).max()?;
    let position = pick::<K>(entries.queuing, alternatives, |it| urgency(it) == Some(most));
    Some((position, Accepted(entries.take(alternatives[position].entry()?)?)))
}

/// The position of one of the alternatives that are `tied`, of which there is at least one.
#[inline]
fn pick<K: Kernel>(
    queuing: Queuing,
    alternatives: &[Alternative],
    tied: impl Fn(&Alternative) -> bool,
) -> usize {
    let mut positions = (0..alternatives.len()).filter(|&position| tied(&alternatives[position]));
    match queuing {
        Queuing::Fifo => any_of::<K, _>(positions),
        Queuing::Priority => positions.next(),
    }
    .expect("what is selected is one of the alternatives")
}

/// Waits with the entries open, and leaves them closed. The result is still `Open` if time ran out.
#[inline]
fn end_of_wait<K: Kernel>(task: &Task<K>, deadline: Option<Duration>) -> Wait<K> {
    loop {
        if wait::<K>(&task.signal, deadline) {
            // Expiring and closing are one step, and a call that got in first wins (E4).
            return mem::replace(&mut task.entries.lock().wait, Wait::None);
        }
        let mut entries = task.entries.lock_in_stride();
        // A wake-up left over from an earlier wait ends nothing (E10).
        if !matches!(entries.wait, Wait::Open { .. }) {
            return mem::replace(&mut entries.wait, Wait::None);
        }
    }
}
