//! A machine's timers, each of which has at most one deadline.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Timers<T> {
    deadlines: BTreeMap<T, Duration>,
    in_order: BTreeSet<(Duration, T)>,
}

impl<T: Copy + Ord> Timers<T> {
    pub fn new() -> Self {
        Self { deadlines: BTreeMap::new(), in_order: BTreeSet::new() }
    }

    pub fn set(&mut self, timer: T, now: Duration, wait: Duration) {
        let deadline = now.saturating_add(wait);
        if let Some(earlier) = self.deadlines.insert(timer, deadline) {
            self.in_order.remove(&(earlier, timer));
        }
        self.in_order.insert((deadline, timer));
    }

    /// Says whether it was set.
    pub fn cancel(&mut self, timer: T) -> bool {
        self.deadlines.remove(&timer).is_some_and(|deadline| self.in_order.remove(&(deadline, timer)))
    }

    /// The earliest first.
    pub fn iter(&self) -> impl Iterator<Item = (Duration, T)> {
        self.in_order.iter().copied()
    }
}
