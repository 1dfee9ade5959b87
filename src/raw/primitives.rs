//! The paper's four primitives: ENTRY_CALL, ACC_ENTER, ACC_LEAVE and SELECTIVE.
//!
//! They differ from the printed ones in one idea. A call's fate is decided once, in one step under the lock of
//! the accepting task, by whoever gets there first: an acceptor selects it, or its caller cancels it. A wake-up
//! decides nothing; it only says that there may be a decision to read. E1 to E11 are the errata of docs/paper.md.
//!
//! None of them blocks. Where the paper says SUSPEND or ALARM, a primitive returns, and its `resume` function is
//! what comes after. In between a thread waits on its signal, and a future goes back to its executor.

use alloc::sync::Arc;
use core::mem;
use core::task::Poll;

use super::entries::{Arrival, Entries, Wait};
use super::time::Now;
use super::waiter::{Waiter, wake};
use super::{Aborted, Accepted, Alternative, Call, CallKind, EntryId, Expiry, Fate, Priority, Queuing};
use super::{Rendezvous, Selected, Selection, Task};
use crate::kernel::{Kernel, Lock};

/// The paper's ALARM if there is an expiry, and its SUSPEND otherwise.
#[derive(Clone, Copy, Debug)]
pub struct Suspend {
    /// The waiter turns it into a deadline once, however often it wakes (E7).
    pub expiry: Option<Expiry>,
}

/// ENTRY_CALL: calls an entry of `acceptor`, with no less than this `priority`. [`resume_call`] comes next, after
/// the wait if there is one.
///
/// # Errors
///
/// The parameters, if the caller has been aborted.
#[inline(always)]
pub fn entry_call<K: Kernel, P: Send + 'static>(
    caller: Waiter<'_, K>,
    call: &Arc<Call<K, P>>,
    (acceptor, entry): (&Arc<Task<K>>, EntryId),
    (kind, priority): (CallKind, Priority),
    now: &Now,
    parameters: P,
) -> Result<Option<Suspend>, P> {
    // A call with no time to wait is still tried (E6), but never queued (E4, E8).
    let expired = match kind {
        CallKind::Simple => false,
        CallKind::Conditional => true,
        CallKind::Timed(expiry) => expiry.left(now).is_zero(),
    };

    let handle = match caller {
        Waiter::Thread(me) => me.own_call(call),
        Waiter::Future(_) => call.clone(),
    };
    let mut waker = caller.waker();
    let arrival = {
        let mut entries = acceptor.entries.lock();
        let mut state = call.state.lock();
        state.progress.begin(priority, expired, &mut waker);
        if let Some(me) = caller.thread() {
            if me.vouch_for(&mut state.progress).is_err() {
                return Err(parameters);
            }
            note!(acceptor, may_finalize(&me.task, me.task.is_abnormal(), state.progress.abort_deferred));
        }
        state.parameters = Some(parameters);
        note!(acceptor, call(caller, call, (acceptor, entry), (kind, expired), state.progress.priority));
        entries.arrive(acceptor, entry, handle, &mut state.progress)
    };
    match arrival {
        Arrival::Selected(waker) => wake::<K>(&acceptor.signal, waker),
        Arrival::Queued => {}
        Arrival::Refused => return Ok(None),
    }
    let expiry = match kind {
        CallKind::Timed(expiry) if !expired => Some(expiry),
        _ => None,
    };
    Ok(Some(Suspend { expiry }))
}

/// ENTRY_CALL, after a wake-up or once its deadline has `expired`.
///
/// The parameters come back as the last accept body left them, or untouched if there was none. They are lost
/// if that body did not end.
#[inline(always)]
pub fn resume_call<K: Kernel, P: Send + 'static>(
    caller: Waiter<'_, K>,
    call: &Arc<Call<K, P>>,
    acceptor: &Arc<Task<K>>,
    expired: bool,
) -> Poll<(Fate, Option<P>)> {
    if expired {
        // The alarm proves nothing: the call may have been selected meanwhile (E1, E2, E5).
        second_look(call, acceptor.clone());
    }
    let _stale_waker;
    let mut state = caller.look_at(&call.state);
    if let Some(fate) = state.progress.fate {
        _stale_waker = state.progress.take_waker();
        note!(acceptor, returned(caller, call, fate));
        return Poll::Ready((fate, state.parameters.take()));
    }
    _stale_waker = caller.leave_waker(&mut state.progress.waker);
    Poll::Pending
}

/// Cancels an expired or withdrawn call if it is still queued, wherever requeues have taken it.
///
/// Its caller does this, not the paper's REMOVE_EXPIRED, so a queue holds only calls that still wait (E9).
#[cold]
pub fn second_look<K: Kernel, P: Send + 'static>(call: &Call<K, P>, mut holder: Arc<Task<K>>) {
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

/// ACC_ENTER, once it has a call: FEED. Until then it is a [`selective`] whose one alternative accepts.
///
/// # Panics
///
/// If the caller's parameters are not of type `P`.
#[inline(always)]
pub fn acc_enter<K: Kernel, P: Send + 'static>(call: Accepted<K>) -> (Rendezvous<K, P>, P) {
    let call = call.with_parameters::<P>();
    let (parameters, priority) = {
        let mut state = call.state.lock_in_stride();
        (state.parameters.take(), state.progress.priority)
    };
    (Rendezvous { call, priority }, parameters.expect("a pending call holds its parameters"))
}

/// ACC_LEAVE: sends the parameters back and resumes the caller, in whom an exception is raised if `raised`.
///
/// If the accepting `task` has been aborted, the caller gets Tasking_Error instead.
#[inline(always)]
pub fn acc_leave<K: Kernel, P: Send + 'static>(
    task: &Arc<Task<K>>,
    Rendezvous { call, .. }: Rendezvous<K, P>,
    mut parameters: Option<P>,
    raised: bool,
) -> Result<(), Aborted> {
    let (result, waker) = {
        let mut state = call.state.lock();
        note!(task, end_unless_aborted(task, &call, raised));
        let result = if task.peek_abnormal() {
            state.progress.settle(Fate::TaskingError);
            Err(Aborted)
        } else {
            // The paper's FEEDBACK and SUCCESSFUL, both in the call itself (E3).
            state.parameters = parameters.take();
            state.progress.settle(if raised { Fate::Raised } else { Fate::Served });
            Ok(())
        };
        (result, state.progress.take_waker())
    };
    wake::<K>(&call.signal, waker);
    result
}

/// SELECTIVE: has `task` take one of `alternatives`, or else opens their entries.
///
/// # Panics
///
/// If the task is in another select, as only a future can be.
#[inline(always)]
pub fn selective<K: Kernel>(
    waiter: Waiter<'_, K>,
    task: &Arc<Task<K>>,
    alternatives: &[Alternative],
    now: &Now,
) -> Result<Selection<K>, Aborted> {
    let has_delay = alternatives.iter().any(|it| it.expiry().is_some());
    let shortest = if has_delay { shortest(alternatives, now) } else { None };
    let earliest = shortest.and_then(|position| alternatives[position].expiry());
    let is_due = |expiry: Option<Expiry>| expiry.is_some_and(|expiry| expiry.left(now).is_zero());
    let or_terminate = alternatives.iter().any(|it| matches!(it, Alternative::Terminate));
    if or_terminate {
        task.offer_to_terminate();
    }

    let mut entries = task.entries.lock();
    if !entries.callable {
        // A future's select may have been dropped just as its terminate alternative was taken.
        let released = or_terminate && matches!(entries.wait, Wait::Released);
        return if released { Ok(Selection::Made(Selected::Terminate)) } else { Err(Aborted) };
    }
    if !matches!(entries.wait, Wait::None) {
        drop(entries);
        panic!("a task can wait in only one accept or select at a time: join them in one `select!`");
    }
    if alternatives.iter().all(|it| matches!(it, Alternative::Closed)) {
        return Ok(Selection::Made(Selected::ProgramError));
    }
    note!(task, wait(waiter, task, alternatives, is_due(earliest)));
    if let Some((position, call)) = arbitrary_sel(task, &mut entries, alternatives) {
        note!(task, begin(task, &call.0));
        return Ok(Selection::Made(Selected::Accepted(position, call)));
    }
    if is_due(earliest) {
        note!(task, give_up(task));
        let position = pick::<K>(task, alternatives, |it| is_due(it.expiry()));
        return Ok(Selection::Made(Selected::GaveUp(position)));
    }
    entries.open(alternatives.iter().filter_map(Alternative::entry), or_terminate, waiter.waker());
    note!(task, blocked(task));
    let awaited = entries.awaited;
    drop(entries);

    if or_terminate && awaited {
        task.release_idle_tasks();
    }
    Ok(Selection::Open(Suspend { expiry: earliest }, shortest.unwrap_or(0)))
}

/// SELECTIVE, after a wake-up or once the delay at position `expired` has. When it is over, the entries are closed.
#[inline(always)]
pub fn resume_select<K: Kernel>(
    waiter: Waiter<'_, K>,
    task: &Arc<Task<K>>,
    alternatives: &[Alternative],
    expired: Option<usize>,
) -> Poll<Result<Selected<K>, Aborted>> {
    let wait = if expired.is_some() {
        // Expiring and closing are one step, and a call that got in first wins (E4).
        mem::replace(&mut task.entries.lock().wait, Wait::None)
    } else {
        let _stale_waker;
        let mut entries = waiter.look_at(&task.entries);
        // A wake-up left over from an earlier wait ends nothing (E10).
        if let Wait::Open { waker, .. } = &mut entries.wait {
            _stale_waker = waiter.leave_waker(waker);
            return Poll::Pending;
        }
        mem::replace(&mut entries.wait, Wait::None)
    };
    Poll::Ready(match wait {
        Wait::Called { entry, call } => {
            note!(task, begin(task, &call));
            let position = pick::<K>(task, alternatives, |it| it.entry() == Some(entry));
            Ok(Selected::Accepted(position, Accepted(call)))
        }
        Wait::Released => Ok(Selected::Terminate),
        Wait::Aborted => Err(Aborted),
        Wait::Open { .. } | Wait::None => {
            note!(task, give_up(task));
            let expiry = expired.and_then(|position| alternatives[position].expiry());
            Ok(Selected::GaveUp(pick::<K>(task, alternatives, |it| it.expiry() == expiry)))
        }
    })
}

/// The paper's SHORTEST, as the position of that delay, so that no time stands for "none" (E11).
fn shortest(alternatives: &[Alternative], now: &Now) -> Option<usize> {
    let left = |(position, it): (usize, &Alternative)| Some((it.expiry()?.left(now), position));
    alternatives.iter().enumerate().filter_map(left).min().map(|(_, position)| position)
}

/// ARBITRARY_SEL: takes a queued call for one of the open accept alternatives, if there is any.
#[inline(always)]
fn arbitrary_sel<K: Kernel>(
    task: &Task<K>,
    entries: &mut Entries<K>,
    alternatives: &[Alternative],
) -> Option<(usize, Accepted<K>)> {
    let urgency = |it: &Alternative| entries.urgency(it.entry()?);
    let (mut most, mut first, mut ties) = (None, 0, 0);
    for (position, urgency) in alternatives.iter().map(urgency).enumerate().filter(|(_, it)| it.is_some()) {
        if urgency > most {
            (most, first, ties) = (urgency, position, 0);
        }
        ties += usize::from(urgency == most);
    }
    most?;
    let position = match break_tie(task, ties) {
        0 => first,
        skipped => nth(alternatives, skipped, |it| urgency(it) == most),
    };
    Some((position, Accepted(entries.take(alternatives[position].entry()?)?)))
}

/// The position of one of the alternatives that are `tied`, of which there is at least one.
#[inline(always)]
fn pick<K: Kernel>(
    task: &Task<K>,
    alternatives: &[Alternative],
    tied: impl Fn(&Alternative) -> bool,
) -> usize {
    nth(alternatives, break_tie(task, alternatives.iter().filter(|it| tied(it)).count()), tied)
}

/// Which of so many alternatives is taken: any, but under priority queuing the first.
#[inline(always)]
fn break_tie<K: Kernel>(task: &Task<K>, ties: usize) -> usize {
    if ties > 1 && task.settings.queuing == Queuing::Fifo { K::choose(ties) } else { 0 }
}

#[inline(always)]
fn nth(alternatives: &[Alternative], skipped: usize, tied: impl Fn(&Alternative) -> bool) -> usize {
    let mut positions = (0..alternatives.len()).filter(|&position| tied(&alternatives[position]));
    positions.nth(skipped).expect("what is selected is one of the alternatives")
}
