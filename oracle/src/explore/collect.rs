//! Leaves out of a state the objects that no task can reach, so that a loop that allocates can come round.

use rustc_hash::FxHashMap;

use super::intern::Interner;
use super::threads::{Thread, Threads};
use crate::machine::{Cell, Pause};

/// Collects garbage, and remembers the results. Threads and stores are numbers in their tables.
#[derive(Default)]
pub struct Collector {
    /// By store.
    may_hold_garbage: Vec<Option<bool>>,
    /// Sets of cells, each in rising order.
    root_sets: Interner<Vec<Cell>>,
    /// The set that each thread refers to.
    roots: FxHashMap<u32, u32>,
    /// What is left of a store, given a set of roots.
    collected: FxHashMap<(u32, u32), u32>,
}

impl Collector {
    /// What the `present` threads can reach of `store`.
    pub fn collect<'a>(
        &mut self,
        store: u32,
        present: impl Iterator<Item = &'a u32>,
        threads: &mut Threads,
    ) -> u32 {
        let known = &mut self.may_hold_garbage;
        known.resize(known.len().max(store as usize + 1), None);
        if !*known[store as usize].get_or_insert_with(|| threads.store(store).may_hold_garbage()) {
            return store;
        }
        let mut all = Vec::new();
        for &thread in present {
            let own =
                *self.roots.entry(thread).or_insert_with(|| self.root_sets.intern(roots(&threads[thread])));
            all.extend_from_slice(&self.root_sets[own]);
        }
        let all = self.root_sets.intern(as_set(all));
        *self.collected.entry((store, all)).or_insert_with(|| {
            let mut rest = threads.store(store).clone();
            rest.collect(self.root_sets[all].clone());
            threads.intern_store(rest)
        })
    }

    pub fn bytes(&self) -> usize {
        let memos = (self.roots.capacity() + self.collected.capacity()) * size_of::<[u32; 4]>();
        memos + self.may_hold_garbage.capacity() + self.root_sets.bytes()
    }
}

fn roots(thread: &Thread) -> Vec<Cell> {
    let mut cells = thread.machine.cells();
    // A requeue may have replaced the parcel that is on the machine's stack.
    if let Some(Pause::Request(_, parcel)) = &thread.pause {
        cells.extend(parcel.cells());
    }
    as_set(cells)
}

fn as_set(mut cells: Vec<Cell>) -> Vec<Cell> {
    cells.sort_unstable();
    cells.dedup();
    cells.shrink_to_fit();
    cells
}
