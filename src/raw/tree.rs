//! Who depends on whom, and when they take their terminate alternatives together (RM 9.3).
//!
//! The tasks under one environment task, or one unscoped task, share a [`Tree`]. Calls never lock it, and a select locks
//! it only the first time that its task offers to terminate, and while a master is waiting for that task.

use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::mem;
use core::ops::DerefMut;
use core::sync::atomic::Ordering::Relaxed;
use core::task::Waker;

use super::Task;
use super::entries::{Entries, Wait};
use super::task::Kind;
use super::waiter::Later;
use crate::kernel::{Kernel, Lock};

/// Tells a task's masters apart. A thread's are nested, and a future's need not be.
pub type Depth = u64;

/// Masters of one task that are left together: one alone, or one and all that are deeper.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Masters {
    owner: u64,
    pub deepest: Depth,
    pub shallowest: Depth,
}

impl Masters {
    /// Stands in for the master of an unscoped task.
    pub const HOLDERS: Self = Self { owner: u64::MAX, deepest: 0, shallowest: 0 };

    pub fn from_depth<K: Kernel>(owner: &Task<K>, depth: Depth) -> Self {
        Self { owner: owner.number, deepest: Depth::MAX, shallowest: depth }
    }

    pub fn only<K: Kernel>(owner: &Task<K>, depth: Depth) -> Self {
        Self { owner: owner.number, deepest: depth, shallowest: depth }
    }
}

/// A wait for the dependents of some masters.
pub(super) struct Awaiting<K: Kernel> {
    pub waker: Option<Waker>,
    /// The dependents that have not been seen idle since the last look at them all.
    unseen: Vec<Arc<Task<K>>>,
}

impl<K: Kernel> Awaiting<K> {
    pub fn new() -> Self {
        Self { waker: None, unseen: Vec::new() }
    }
}

/// Tasks are named by their numbers.
pub(super) struct Tree<K: Kernel> {
    /// How many tasks, and masters of futures, have been given a number.
    pub numbered: u64,
    /// The dependents that have not terminated, by their master's task, its depth, and their own number.
    live: BTreeMap<(u64, Depth, u64), Arc<Task<K>>>,
    awaiting: BTreeMap<Masters, Awaiting<K>>,
    /// How many live tasks have ever offered to terminate.
    mortals: usize,
    /// The root, if it is an unscoped task, until it terminates. With it is the wait for [`Masters::HOLDERS`].
    pub unscoped: Option<(Arc<Task<K>>, Awaiting<K>)>,
    /// How many of its entries are held. That wait is under way while there is none.
    pub holds: usize,
}

impl<K: Kernel> Tree<K> {
    pub fn new() -> Self {
        let (live, awaiting) = Default::default();
        Self { numbered: 0, live, awaiting, mortals: 0, unscoped: None, holds: 0 }
    }

    pub fn add(&mut self, task: Arc<Task<K>>) {
        self.live.extend(task.key().map(|key| (key, task)));
    }

    pub fn children(&self, masters: Masters) -> impl Iterator<Item = &Arc<Task<K>>> {
        let Masters { owner, shallowest, deepest } = masters;
        let live = self.live.range((owner, shallowest, 0)..=(owner, deepest, u64::MAX));
        let unscoped = self.unscoped.iter().filter(move |_| masters == Masters::HOLDERS);
        unscoped.map(|(task, _)| task).chain(live.map(|(_, task)| task))
    }

    /// The tasks that depend on `masters`, directly or not.
    pub fn dependents(&self, masters: Masters) -> impl Iterator<Item = &Arc<Task<K>>> {
        let mut levels = alloc::vec![self.children(masters)];
        core::iter::from_fn(move || {
            loop {
                if let Some(task) = levels.last_mut()?.next() {
                    levels.push(self.children(Masters::from_depth(task, 0)));
                    return Some(task);
                }
                levels.pop();
            }
        })
    }

    /// Those of the waits that take in this one master.
    fn waits_for(&self, owner: u64, depth: Depth) -> impl Iterator<Item = Masters> {
        let ending_at = move |deepest: Depth| {
            let first = Masters { owner, deepest, shallowest: 0 };
            self.awaiting.range(first..=Masters { shallowest: depth, ..first }).map(|(masters, _)| *masters)
        };
        ending_at(depth).chain(ending_at(Depth::MAX))
    }

    /// The masters that are waiting for `task`, innermost first.
    fn waits_above(&self, task: &Task<K>) -> impl Iterator<Item = Masters> {
        let masters = core::iter::successors(task.master.as_ref(), |(owner, _)| owner.master.as_ref());
        let holders = (self.unscoped.is_some() && self.holds == 0).then_some(Masters::HOLDERS);
        masters.flat_map(|(owner, depth)| self.waits_for(owner.number, *depth)).chain(holders)
    }

    pub fn start_awaiting(&mut self, masters: Masters) {
        self.awaiting.insert(masters, Awaiting::new());
    }

    pub fn wait_for(&mut self, masters: Masters) -> Option<&mut Awaiting<K>> {
        if masters == Masters::HOLDERS {
            self.unscoped.as_mut().map(|(_, wait)| wait)
        } else {
            self.awaiting.get_mut(&masters)
        }
    }

    /// The result is to be dropped once the lock is released.
    pub fn stop_awaiting(&mut self, masters: Masters) -> Option<Waker> {
        self.awaiting.remove(&masters)?.waker
    }

    /// Lets those who have offered to terminate know that `masters` wait for them.
    pub fn tell_dependents(&mut self, masters: Masters, later: &mut Later<K>) {
        for dependent in self.dependents(masters).filter(|it| it.is_mortal()) {
            dependent.entries.lock().awaited = true;
        }
        self.release(masters, later);
    }

    /// Has the dependents of waiting masters take their terminate alternatives, if all are blocked at one.
    fn release(&mut self, masters: Masters, later: &mut Later<K>) {
        let idle = |entries: &Entries<K>| matches!(entries.wait, Wait::Open { or_terminate: true, .. });
        // A first look spares locking them all. Whoever it finds busy comes here again when it blocks or ends, and
        // the look goes on from there, so that many tasks cost no more each than a few.
        let Some(mut unseen) = self.wait_for(masters).map(|wait| mem::take(&mut wait.unseen)) else { return };
        if unseen.is_empty() {
            unseen.extend(self.dependents(masters).cloned());
            unseen.reverse();
        }
        let has_ended = |task: &Task<K>| task.key().is_some_and(|key| !self.live.contains_key(&key));
        let seems_idle = |task: &Task<K>| task.is_mortal() && idle(&task.entries.lock());
        while unseen.pop_if(|task| has_ended(task) || seems_idle(task)).is_some() {}
        if !unseen.is_empty() {
            self.wait_for(masters).into_iter().for_each(|wait| wait.unseen = mem::take(&mut unseen));
            return;
        }
        let tasks: Vec<&Arc<Task<K>>> = self.dependents(masters).collect();
        let mut locked = Task::lock_entries(&tasks);
        if locked.iter().all(|entries| idle(entries)) {
            for (task, entries) in tasks.iter().zip(&mut locked) {
                note!(task, complete(task));
                let waker = entries.end_wait(Wait::Released);
                entries.close(later);
                later.wake(&task.signal, waker);
            }
        }
    }
}

impl<K: Kernel> Task<K> {
    fn key(&self) -> Option<(u64, Depth, u64)> {
        self.master.as_ref().map(|(owner, depth)| (owner.number, *depth, self.number))
    }

    #[inline]
    pub(super) fn is_mortal(&self) -> bool {
        self.mortal.load(Relaxed)
    }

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
        [self].into_iter().chain(tree.dependents(Masters::from_depth(self, 0))).cloned().collect()
    }

    /// Makes sure that masters look at this task when they wait, and that it knows when they do.
    #[inline]
    pub(super) fn offer_to_terminate(&self) {
        if !self.is_mortal() {
            self.become_mortal();
        }
    }

    #[cold]
    fn become_mortal(&self) {
        let mut tree = self.tree.lock_in_stride();
        tree.mortals += usize::from(!self.mortal.swap(true, Relaxed));
        if tree.waits_above(self).next().is_some() {
            self.entries.lock().awaited = true;
        }
    }

    /// This task has blocked at a terminate alternative, or terminated: a master may have waited only for that.
    #[cold]
    pub(super) fn release_idle_tasks(&self) {
        let mut later = Later::default();
        let mut tree = self.tree.lock();
        for masters in tree.waits_above(self).collect::<Vec<_>>() {
            tree.release(masters, &mut later);
        }
    }

    /// Tells those who wait for a task that it has terminated.
    pub(super) fn leave_tree(&self) {
        let mut later = Later::<K>::default();
        let Some((owner, depth)) = &self.master else {
            if self.kind == Kind::Unscoped {
                let ended = self.tree.lock().unscoped.take();
                later.wake_future(ended.and_then(|(_, wait)| wait.waker));
            }
            return;
        };
        if self.kind == Kind::Thread {
            self.tree.hand_over((owner.number, *depth));
        }
        // A thread's master waits on until this is done. A future's can look, and then be dropped.
        let mut tree = self.tree.lock_in_stride_if(self.kind == Kind::Thread);
        tree.live.remove(&(owner.number, *depth, self.number));
        tree.mortals -= usize::from(self.is_mortal());
        let waits = tree.waits_for(owner.number, *depth);
        let over: Vec<Masters> = waits.filter(|&masters| tree.children(masters).next().is_none()).collect();
        let wakers: Vec<_> = over.iter().map(|it| tree.wait_for(*it)?.waker.take()).collect();
        let may_release = tree.mortals > 0 && tree.waits_above(self).next().is_some();
        drop(tree);
        wakers.into_iter().for_each(|waker| later.wake(&owner.signal, waker));
        if may_release {
            self.release_idle_tasks();
        }
    }
}
