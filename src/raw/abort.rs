//! The abort statement (RM 9.8). A victim finds out at its next primitive, which returns [`Aborted`].

use alloc::sync::Arc;
use alloc::vec::Vec;

use super::call::AnyCall;
use super::entries::{Entries, Wait};
use super::task::Stage;
use super::{Current, Task};
use crate::kernel::{Event, Id, Kernel, Lock, any_of};

/// The task is abnormal, and must go straight to [`Current::complete`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Aborted;

impl<K: Kernel> Current<K> {
    /// A place where an abnormal task stops.
    pub fn abort_point(&self) -> Result<(), Aborted> {
        if self.task.status.lock().abnormal { Err(Aborted) } else { Ok(()) }
    }
}

/// Aborts the `named` tasks and their dependents, one at a time and in any order. The statement is an
/// [`abort_point`](Current::abort_point) at both ends; those are left to the caller.
pub fn abort<K: Kernel>(me: &Current<K>, named: &[Arc<Task<K>>]) {
    let mut done: Vec<Arc<Task<K>>> = Vec::new();
    #[cfg(feature = "history")]
    let mut is_noted = false;
    // Until it is aborted, a victim can gain dependents.
    loop {
        let mut victims = Vec::new();
        for task in named.iter().flat_map(Task::with_dependents) {
            if let Err(place) = done.binary_search_by_key(&Arc::as_ptr(&task), Arc::as_ptr) {
                done.insert(place, task.clone());
                victims.push(task);
            }
        }
        if victims.is_empty() {
            return;
        }
        // One record stands for the statement: a second would say that the first had ended.
        #[cfg(feature = "history")]
        if !is_noted
            && let Some(history) = victims.iter().chain([&me.task]).find_map(|it| it.history.as_ref())
        {
            history.abort(&me.task, &victims);
            is_noted = true;
        }
        while let Some(position) = any_of::<K, _>(0..victims.len()) {
            make_abnormal(&victims.remove(position));
        }
    }
}

/// One step: closes the victim's entries, ends its wait, and withdraws its own call.
fn make_abnormal<K: Kernel>(victim: &Arc<Task<K>>) {
    let mut holder = victim.clone();
    let was_dormant = loop {
        let mut locked = Task::lock_entries(&[victim, &holder]);
        let mut status = victim.status.lock();
        if !locked[0].callable {
            return;
        }
        if let Some(call) = &status.call {
            let holders_entries = locked.last_mut().expect("the holder is locked");
            if let Err(next) = withdraw(&**call, &holder, holders_entries) {
                drop((status, locked));
                holder = next;
                continue;
            }
        }
        status.abnormal = true;
        K::note(Event::MadeAbnormal(Id::of(&**victim)), None);
        if matches!(locked[0].wait, Wait::Open { .. }) {
            locked[0].wait = Wait::Aborted;
        }
        let was_dormant = status.stage == Stage::Dormant;
        if was_dormant {
            note!(victim, complete(victim));
            status.stage = Stage::Terminated;
        }
        locked[0].close();
        break was_dormant;
    };
    K::activate(&victim.signal);
    if was_dormant {
        victim.leave_tree();
    }
}

/// Marks a call as that of an aborted caller, and cancels it if it can. Fails with the task whose entries must
/// be locked for that, if it is not `holder`.
fn withdraw<K: Kernel>(
    call: &dyn AnyCall<K>,
    holder: &Arc<Task<K>>,
    entries: &mut Entries<K>,
) -> Result<(), Arc<Task<K>>> {
    let mut guard = call.progress();
    let progress = guard.get();
    if progress.abort_deferred {
        return Ok(());
    }
    if let Some(next) = progress.queued_elsewhere(holder) {
        return Err(next);
    }
    progress.caller_aborted = true;
    if entries.cancel(holder, progress) {
        K::activate(call.signal());
    }
    Ok(())
}
