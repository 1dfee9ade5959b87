//! The abort statement (RM 9.8). A victim finds out at its next primitive, which returns [`Aborted`].

use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::call::Progress;
use super::entries::{Entries, Wait};
use super::task::Stage;
use super::waiter::Later;
use super::{Current, Task, Waiter};
use crate::kernel::{Event, Id, Kernel, Lock};

/// The task is abnormal, and must go straight to [`Current::complete`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Aborted;

impl<K: Kernel> Current<K> {
    /// A place where an abnormal task stops.
    pub fn abort_point(&self) -> Result<(), Aborted> {
        if self.task.peek_abnormal() { Err(Aborted) } else { Ok(()) }
    }
}

/// Has `aborter` abort the `named` tasks and their dependents, one at a time and in any order. The statement is an
/// [`abort_point`](Current::abort_point) at both ends; those are left to the caller.
pub fn abort<K: Kernel>(aborter: Waiter<'_, K>, named: &[Arc<Task<K>>]) {
    let mut done = BTreeMap::new();
    #[cfg(feature = "history")]
    let mut is_noted = false;
    // Until it is aborted, a victim can gain dependents.
    loop {
        let mut victims = Vec::new();
        for task in named.iter().flat_map(Task::with_dependents) {
            if done.insert(Arc::as_ptr(&task), task.clone()).is_none() {
                victims.push(task);
            }
        }
        if victims.is_empty() {
            return;
        }
        // One record stands for the statement: a second would say that the first had ended.
        #[cfg(feature = "history")]
        if !is_noted
            && let Some(history) = victims
                .iter()
                .chain(aborter.thread().map(Current::task))
                .find_map(|it| it.settings.history.as_ref())
        {
            history.abort(aborter, &victims);
            is_noted = true;
        }
        while !victims.is_empty() {
            let position = if victims.len() > 1 { K::choose(victims.len()) } else { 0 };
            make_abnormal(&victims.swap_remove(position));
        }
    }
}

/// One step: closes the victim's entries, ends its wait, and withdraws its own call.
fn make_abnormal<K: Kernel>(victim: &Arc<Task<K>>) {
    let (mut holder, mut later) = (victim.clone(), Later::default());
    let (was_dormant, waker) = loop {
        let mut locked = Task::lock_entries(&[victim, &holder]);
        let mut status = victim.status.lock();
        if !locked[0].callable {
            return;
        }
        // The victim looks at its flag under the lock of its call, so it cannot begin that anew in between.
        let mut call = status.call.as_ref().map(|call| (call.signal(), call.progress()));
        if let Some((signal, progress)) = &mut call {
            let holders_entries = locked.last_mut().expect("the holder is locked");
            if let Err(next) = withdraw(progress.get(), signal, &holder, holders_entries) {
                drop(call);
                drop((status, locked));
                holder = next;
                continue;
            }
        }
        victim.set_abnormal(&status);
        drop(call);
        K::note(Event::MadeAbnormal(Id::of(&**victim)), None);
        if matches!(locked[0].wait, Wait::Open { .. }) {
            later.wake_future(locked[0].end_wait(Wait::Aborted));
        }
        let was_dormant = status.stage == Stage::Dormant;
        if was_dormant {
            note!(victim, complete(victim));
            status.stage = Stage::Terminated;
        }
        locked[0].close(&mut later);
        break (was_dormant, status.waker.take());
    };
    later.wake(&victim.signal, waker);
    if was_dormant {
        victim.leave_tree();
    }
}

/// Marks a call as that of an aborted caller, and cancels it if it can. Fails with the task whose entries must
/// be locked for that, if it is not `holder`.
fn withdraw<K: Kernel>(
    progress: &mut Progress<K>,
    signal: &K::Signal,
    holder: &Arc<Task<K>>,
    entries: &mut Entries<K>,
) -> Result<(), Arc<Task<K>>> {
    if progress.abort_deferred {
        return Ok(());
    }
    if let Some(next) = progress.queued_elsewhere(holder) {
        return Err(next);
    }
    progress.caller_aborted = true;
    if entries.cancel(holder, progress) {
        K::activate(signal);
    }
    Ok(())
}
