//! The requeue statement (RM 9.5.4).

use alloc::sync::Arc;

use super::entries::Arrival;
use super::{Aborted, Current, EntryId, Fate, Rendezvous, Task};
use crate::kernel::{Kernel, Lock};

/// Ends an accept body by passing its call on to an entry of `acceptor`, in one step.
///
/// If this task has been aborted, the caller gets Tasking_Error instead.
pub fn requeue<K: Kernel, P: Send + 'static>(
    me: &Current<K>,
    Rendezvous { call, priority }: Rendezvous<K, P>,
    parameters: P,
    acceptor: &Arc<Task<K>>,
    entry: EntryId,
    with_abort: bool,
) -> Result<(), Aborted> {
    me.disinherit(priority);
    let (arrival, result) = {
        let mut entries = acceptor.entries.lock();
        let status = me.task.status.lock();
        let mut state = call.state.lock();
        state.parameters = Some(parameters);
        let progress = &mut state.progress;
        progress.shielded = !with_abort;
        if status.abnormal {
            progress.settle(Fate::TaskingError);
            (Arrival::Refused, Err(Aborted))
        } else {
            note!(me.task, requeue(&me.task, &call, (acceptor, entry), with_abort));
            if with_abort && progress.caller_aborted {
                progress.settle(Fate::Cancelled);
                (Arrival::Refused, Ok(()))
            } else {
                note!(me.task, queued(&me.task, &call));
                (entries.arrive(acceptor, entry, call.clone(), progress), Ok(()))
            }
        }
    };
    match arrival {
        Arrival::Selected => K::activate(&acceptor.signal),
        Arrival::Refused => K::activate(&call.signal),
        Arrival::Queued => {}
    }
    result
}
