//! A task's own life: creation, activation, completion and termination (RM 9.2, 9.3).

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::mem;

use super::call::fail;
use super::entries::Wait;
use super::task::Stage;
use super::waiter::Later;
use super::{Current, Fate, Master, Priority, Rendezvous, Task};
use crate::kernel::{Kernel, Lock};

/// A task completed before it had said [`Current::activated`]: Tasking_Error is raised in its activator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ActivationFailed;

impl<K: Kernel> Current<K> {
    /// Creates a task that can be called at once. Without a `priority` it takes this task's base priority.
    /// The `name` is for histories.
    pub fn create(&self, master: &Master<K>, name: &str, priority: Option<Priority>) -> Arc<Task<K>> {
        self.try_create(master, name, priority).expect("only a scope closes its master")
    }

    /// As [`create`](Self::create), unless the master has been [`close`](Self::close)d.
    pub(crate) fn try_create(
        &self,
        master: &Master<K>,
        name: &str,
        priority: Option<Priority>,
    ) -> Option<Arc<Task<K>>> {
        let priority = priority.unwrap_or_else(|| self.base_priority());
        let task = master.adopt(name, priority)?;
        self.created.borrow_mut().push(task.clone());
        Some(task)
    }

    /// Readies a task that this one created for running, unless it has been aborted. Whoever gets the result
    /// must end with [`complete`](Self::complete) and [`terminate`](Self::terminate).
    pub fn start(&self, task: &Arc<Task<K>>) -> Option<Self> {
        self.created.borrow_mut().retain(|other| !Arc::ptr_eq(other, task));
        task.leave_dormancy(Stage::Started).then(|| Self::new(task.clone()))
    }

    /// [`start`](Self::start)s each task, has `spawn` run the one at each position on a thread, and waits
    /// until all have said [`activated`](Self::activated) or completed, or until this task is aborted.
    ///
    /// It is an [`abort_point`](Self::abort_point) at both ends; those are left to the caller.
    pub fn activate(
        &self,
        tasks: &[Arc<Task<K>>],
        mut spawn: impl FnMut(usize, Self),
    ) -> Result<(), ActivationFailed> {
        let started: Vec<(usize, Self)> =
            tasks.iter().enumerate().filter_map(|(position, it)| Some((position, self.start(it)?))).collect();
        let priority = {
            let mut status = self.task.status.lock_in_stride();
            (status.activating, status.activation_failed) = (started.len(), false);
            self.task.base_priority().max(self.inherited_priority())
        };
        for (position, task) in started {
            task.inherit(priority);
            task.activator.set(Some((self.task.clone(), priority)));
            spawn(position, task);
        }
        loop {
            let status = self.task.status.lock_in_stride();
            if status.activating == 0 || self.task.is_abnormal() {
                return if status.activation_failed { Err(ActivationFailed) } else { Ok(()) };
            }
            drop(status);
            K::suspend(&self.task.signal);
        }
    }

    /// Says that this task's activation has succeeded. The [`abort_point`](Self::abort_point) before it is left
    /// to the caller.
    pub fn activated(&self) {
        self.end_activation(|| false);
    }

    fn end_activation(&self, failed: impl FnOnce() -> bool) {
        let Some((activator, priority)) = self.activator.take() else { return };
        self.disinherit(priority);
        let failed = failed();
        let mut status = activator.status.lock_in_stride();
        status.activating -= 1;
        status.activation_failed |= failed;
        if status.activating == 0 {
            drop(status);
            K::activate(&activator.signal);
        }
    }

    /// Ends the task's body. Its queued callers get Tasking_Error, and so do those whom it is `serving`.
    pub fn complete<P: Send + 'static>(&self, serving: impl IntoIterator<Item = Rendezvous<K, P>>) {
        self.task.close();
        serving.into_iter().for_each(|rendezvous| rendezvous.erase().0.abandon());
        // An aborted activation does not count as a failed one (RM 9.2(5)).
        self.end_activation(|| self.abort_point().is_ok());
        self.abandon(|_| true);
    }

    /// After [`complete`](Self::complete): waits for the task's dependents, and terminates it.
    pub fn terminate(&self) {
        self.leave_masters(0);
        self.task.terminate();
    }

    /// Terminates those of the tasks that this one created, and now never will activate (RM 9.2(6)).
    pub(crate) fn abandon(&self, which: impl Fn(&Arc<Task<K>>) -> bool) {
        let orphans: Vec<_> = self.created.borrow_mut().extract_if(.., |task| which(task)).collect();
        for task in orphans {
            task.close();
            if task.leave_dormancy(Stage::Terminated) {
                task.leave_tree();
            }
        }
    }
}

impl<K: Kernel> Task<K> {
    pub(super) fn close(self: &Arc<Self>) {
        let mut later = Later::default();
        let mut entries = self.entries.lock();
        note!(self, complete(self));
        entries.close(&mut later);
        // Only a future can have left a select behind, by leaking it or by passing it on.
        match mem::replace(&mut entries.wait, Wait::Aborted) {
            Wait::Open { waker, .. } => later.wake_future(waker),
            Wait::Called { call, .. } => fail(call, Fate::TaskingError, &mut later),
            _ => {}
        }
    }

    pub(super) fn terminate(&self) {
        let _stale_waker = {
            let mut status = self.status.lock();
            status.stage = Stage::Terminated;
            status.waker.take()
        };
        self.leave_tree();
    }

    /// Returns whether the task was still dormant: an abort terminates it.
    fn leave_dormancy(&self, stage: Stage) -> bool {
        let mut status = self.status.lock();
        let dormant = status.stage == Stage::Dormant;
        if dormant {
            status.stage = stage;
        }
        dormant
    }
}
