//! Masters, which wait for their dependent tasks, and the terminate alternative (RM 9.3).
//!
//! The tasks under one environment task share a [`Tree`]. Calls never lock it, and a select locks it only
//! the first time that its task offers to terminate, and while a master is waiting for that task.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::DerefMut;

use super::entries::{Entries, Wait};
use super::{Current, Priority, Queuing, Task};
use crate::kernel::{Kernel, Lock};

/// A construct that waits for its dependents before it is left, and the settings that they are created with.
pub struct Master<K: Kernel> {
    pub(super) task: Arc<Task<K>>,
    pub(super) depth: u32,
    /// Whether it takes no more dependents: see [`Current::close`].
    closed: Arc<K::Lock<bool>>,
    /// The policy of the dependents' entries.
    pub queuing: Queuing,
    /// Where the dependents are recorded.
    #[cfg(feature = "history")]
    pub history: Option<crate::history::History>,
}

impl<K: Kernel> Clone for Master<K> {
    fn clone(&self) -> Self {
        Self {
            task: self.task.clone(),
            closed: self.closed.clone(),
            #[cfg(feature = "history")]
            history: self.history.clone(),
            ..*self
        }
    }
}

impl<K: Kernel> Master<K> {
    /// The master that lies `depth` deep in `task`, with the settings that `task` was created with.
    pub fn new(task: &Arc<Task<K>>, depth: u32) -> Self {
        Self {
            task: task.clone(),
            depth,
            closed: Arc::new(Lock::new(false)),
            queuing: task.queuing,
            #[cfg(feature = "history")]
            history: task.history.clone(),
        }
    }

    pub(super) fn adopt(&self, name: &str, priority: Priority) -> Option<Arc<Task<K>>> {
        let closed = self.closed.lock();
        if *closed {
            return None;
        }
        let mut tree = self.task.tree.lock();
        tree.created += 1;
        let task = Arc::new(Task::new(Some(self), tree.created, priority));
        note!(task, create(&task, name, (&self.task, self.depth), self.queuing));
        tree.live.insert((self.task.number, self.depth, task.number), task.clone());
        Some(task)
    }
}

/// Who depends on whom. Tasks are named by their numbers.
pub(super) struct Tree<K: Kernel> {
    created: u64,
    /// The tasks that have not terminated, by their master's task, its depth, and their own number.
    live: BTreeMap<(u64, u32, u64), Arc<Task<K>>>,
    /// The tasks that wait for their masters of this depth and deeper.
    leaving: BTreeMap<u64, u32>,
    /// The live tasks that have ever offered to terminate.
    mortal: BTreeSet<u64>,
}

impl<K: Kernel> Tree<K> {
    pub fn new() -> Self {
        Self { created: 0, live: BTreeMap::new(), leaving: BTreeMap::new(), mortal: BTreeSet::new() }
    }

    fn children(&self, owner: u64, depth: u32) -> impl Iterator<Item = &Arc<Task<K>>> {
        self.live.range((owner, depth, 0)..(owner + 1, 0, 0)).map(|(_, task)| task)
    }

    /// The tasks that depend, directly or not, on the masters of `owner` of this depth and deeper.
    fn dependents(&self, owner: u64, depth: u32) -> impl Iterator<Item = &Arc<Task<K>>> {
        let mut levels = alloc::vec![self.children(owner, depth)];
        core::iter::from_fn(move || {
            loop {
                if let Some(task) = levels.last_mut()?.next() {
                    levels.push(self.children(task.number, 0));
                    return Some(task);
                }
                levels.pop();
            }
        })
    }

    /// The masters that are waiting for `task`, innermost first, each as its task and depth.
    fn awaiting(&self, task: &Task<K>) -> impl Iterator<Item = (u64, u32)> {
        let masters = core::iter::successors(task.master.as_ref(), |(owner, _)| owner.master.as_ref());
        masters.filter_map(|(owner, depth)| {
            let leaving = *self.leaving.get(&owner.number)?;
            (leaving <= *depth).then_some((owner.number, leaving))
        })
    }

    /// Has the dependents of a waiting master take their terminate alternatives, if all are blocked at one.
    fn release(&self, owner: u64, depth: u32) {
        let idle = |entries: &Entries<K>| matches!(entries.wait, Wait::Open { or_terminate: true });
        // A first look spares locking them all. Whoever it finds busy comes here again when it blocks or ends.
        let seems_idle =
            |task: &Arc<Task<K>>| self.mortal.contains(&task.number) && idle(&task.entries.lock());
        if !self.dependents(owner, depth).all(seems_idle) {
            return;
        }
        let tasks: Vec<&Arc<Task<K>>> = self.dependents(owner, depth).collect();
        let mut locked = Task::lock_entries(&tasks);
        if locked.iter().all(|entries| idle(entries)) {
            for (task, entries) in tasks.iter().zip(&mut locked) {
                note!(task, complete(task));
                entries.wait = Wait::Released;
                entries.close();
                K::activate(&task.signal);
            }
        }
    }
}

impl<K: Kernel> Task<K> {
    /// Locks the entries of several tasks, in one order for all. The guards come in the order given,
    /// one for each distinct task.
    pub(super) fn lock_entries<'a>(
        tasks: &[&'a Arc<Self>],
    ) -> Vec<impl DerefMut<Target = Entries<K>> + use<'a, K>> {
        let mut order: Vec<usize> = (0..tasks.len()).collect();
        // By number first: a checker must find the same order each time that it runs the program.
        order.sort_by_key(|&position| (tasks[position].number, Arc::as_ptr(tasks[position])));
        order.dedup_by_key(|&mut position| Arc::as_ptr(tasks[position]));
        let mut locked: Vec<_> = order.into_iter().map(|it| (it, tasks[it].entries.lock())).collect();
        locked.sort_by_key(|&(position, _)| position);
        locked.into_iter().map(|(_, entries)| entries).collect()
    }

    pub(super) fn with_dependents(self: &Arc<Self>) -> Vec<Arc<Self>> {
        let tree = self.tree.lock();
        [self].into_iter().chain(tree.dependents(self.number, 0)).cloned().collect()
    }

    /// This task has blocked at a terminate alternative, or terminated: a master may have waited only for that.
    #[cold]
    pub(super) fn release_idle_tasks(&self) {
        let tree = self.tree.lock();
        for (owner, depth) in tree.awaiting(self) {
            tree.release(owner, depth);
        }
    }

    /// Tells a terminated task's master.
    pub(super) fn leave_tree(&self) {
        let Some((owner, depth)) = &self.master else { return };
        self.tree.hand_over((owner.number, *depth));
        let mut tree = self.tree.lock_in_stride();
        tree.live.remove(&(owner.number, *depth, self.number));
        tree.mortal.remove(&self.number);
        let leaving = tree.leaving.get(&owner.number);
        let was_last = leaving.is_some_and(|&depth| tree.children(owner.number, depth).next().is_none());
        let may_release = !tree.mortal.is_empty() && tree.awaiting(self).next().is_some();
        drop(tree);
        if was_last {
            K::activate(&owner.signal);
        }
        if may_release {
            self.release_idle_tasks();
        }
    }
}

impl<K: Kernel> Current<K> {
    /// Leaves this task's masters of this depth and deeper, once their dependents have terminated.
    pub fn leave_masters(&self, depth: u32) {
        self.leave(depth, None);
    }

    /// Leaves a master that other tasks may still be adding dependents to. Finding that none is left, and refusing
    /// further ones, are one step.
    pub(crate) fn close(&self, master: &Master<K>) {
        self.leave(master.depth, Some(&master.closed));
    }

    fn leave(&self, depth: u32, closed: Option<&K::Lock<bool>>) {
        let task = &self.task;
        self.abandon(|it| it.master.as_ref().is_some_and(|it| Arc::ptr_eq(&it.0, task) && it.1 >= depth));
        let mut tree = task.tree.lock_in_stride();
        #[cfg(feature = "history")]
        for child in tree.children(task.number, depth) {
            note!(child, awaits(task, depth));
        }
        tree.leaving.insert(task.number, depth);
        let may_release = tree.dependents(task.number, depth).any(|it| tree.mortal.contains(&it.number));
        drop(tree);
        if may_release {
            let tree = task.tree.lock();
            for dependent in tree.dependents(task.number, depth).filter(|it| tree.mortal.contains(&it.number))
            {
                dependent.entries.lock().awaited = true;
            }
            tree.release(task.number, depth);
        }
        loop {
            let mut closed = closed.map(Lock::lock);
            let mut tree = task.tree.lock_in_stride();
            if tree.children(task.number, depth).next().is_none() {
                tree.leaving.remove(&task.number);
                closed.iter_mut().for_each(|closed| **closed = true);
                break;
            }
            drop((tree, closed));
            K::suspend(&task.signal);
        }
        task.tree.take_over((task.number, depth));
    }

    /// Makes sure that masters look at this task when they wait, and that it knows when they do.
    #[inline]
    pub(super) fn offer_to_terminate(&self) {
        if !self.has_offered.replace(true) {
            let mut tree = self.task.tree.lock_in_stride();
            tree.mortal.insert(self.task.number);
            if tree.awaiting(&self.task).next().is_some() {
                self.task.entries.lock().awaited = true;
            }
        }
    }
}
