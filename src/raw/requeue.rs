//! The requeue statement (RM 9.5.4).

use alloc::sync::Arc;

use super::entries::Arrival;
use super::waiter::wake;
use super::{Aborted, EntryId, Fate, Rendezvous, Task};
use crate::kernel::{Kernel, Lock};

/// Ends an accept body by passing its call on to an entry of `acceptor`, in one step.
///
/// If the accepting `task` has been aborted, the caller gets Tasking_Error instead.
pub fn requeue<K: Kernel, P: Send + 'static>(
    task: &Arc<Task<K>>,
    Rendezvous { call, .. }: Rendezvous<K, P>,
    parameters: P,
    acceptor: &Arc<Task<K>>,
    entry: EntryId,
    with_abort: bool,
) -> Result<(), Aborted> {
    let (arrival, result, waker) = {
        let mut entries = acceptor.entries.lock();
        let _status = task.status.lock();
        let mut state = call.state.lock();
        state.parameters = Some(parameters);
        let progress = &mut state.progress;
        progress.shielded = !with_abort;
        let (arrival, result) = if task.is_abnormal() {
            progress.settle(Fate::TaskingError);
            (Arrival::Refused, Err(Aborted))
        } else {
            note!(task, requeue(task, &call, (acceptor, entry), with_abort));
            if with_abort && progress.caller_aborted {
                progress.settle(Fate::Cancelled);
                (Arrival::Refused, Ok(()))
            } else {
                note!(task, queued(task, &call));
                (entries.arrive(acceptor, entry, call.clone(), progress), Ok(()))
            }
        };
        let waker = if matches!(arrival, Arrival::Refused) { progress.take_waker() } else { None };
        (arrival, result, waker)
    };
    match arrival {
        Arrival::Selected(waker) => wake::<K>(&acceptor.signal, waker),
        Arrival::Refused => wake::<K>(&call.signal, waker),
        Arrival::Queued => {}
    }
    result
}
