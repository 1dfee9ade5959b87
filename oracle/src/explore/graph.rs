//! The state graph, without the states: who leads to whom, and what each edge shows.

use std::collections::VecDeque;
use std::ops::Range;

use rendez_spec::{Rule, TaskId};

use super::End;
use super::intern::Interner;
use super::system::Note;

/// The state in which every run starts.
pub const START: u32 = 0;

/// Stands in for a task on the edges where time passes.
pub const CLOCK: TaskId = TaskId(u16::MAX);

const UNSEEN: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Edge {
    pub target: u32,
    /// A number in [`Graph::notes`].
    pub note: u32,
    /// Who moves.
    pub task: TaskId,
    pub rule: Rule,
}

#[derive(Default)]
pub struct Graph {
    /// Each state's edges. None yet, if the state has not been expanded.
    ranges: Vec<Range<u32>>,
    edges: Vec<Edge>,
    /// The states that have no step, in order of number.
    pub ends: Vec<(u32, End)>,
    pub notes: Interner<Note>,
}

/// What the strongly connected components tell.
pub struct Components {
    pub has_cycle: bool,
    /// The cycles that nothing leads out of, each as all its states.
    pub traps: Vec<Vec<u32>>,
}

/// A shortest path from the start to every state.
pub struct Paths {
    parents: Vec<u32>,
    /// The states, nearest first.
    pub order: Vec<u32>,
}

impl Paths {
    /// The states from the start to `state`, both included.
    pub fn to(&self, state: u32) -> Vec<u32> {
        let back = std::iter::successors(Some(state), |&it| (it != START).then(|| self.parents[it as usize]));
        let mut path: Vec<u32> = back.collect();
        path.reverse();
        path
    }
}

impl Graph {
    pub fn len(&self) -> usize {
        self.ranges.len()
    }

    pub fn states(&self) -> Range<u32> {
        0..self.len() as u32
    }

    /// Makes room for `state`, if it is new.
    pub fn reach(&mut self, state: u32) {
        self.ranges.resize(self.len().max(state as usize + 1), 0..0);
    }

    pub fn edges(&self, state: u32) -> &[Edge] {
        let range = &self.ranges[state as usize];
        &self.edges[range.start as usize..range.end as usize]
    }

    pub fn set_edges(&mut self, state: u32, edges: &[Edge]) {
        let start = self.edges.len() as u32;
        self.edges.extend(edges);
        self.ranges[state as usize] = start..self.edges.len() as u32;
    }

    pub fn end(&self, state: u32) -> Option<End> {
        self.ends.binary_search_by_key(&state, |&(state, _)| state).ok().map(|index| self.ends[index].1)
    }

    /// What an edge prints, if anything.
    pub fn text(&self, edge: &Edge) -> Option<&str> {
        match &self.notes[edge.note] {
            Note::Print(text) => Some(text),
            _ => None,
        }
    }

    /// The memory in use, with what the passes over the finished graph will add.
    pub fn bytes(&self) -> usize {
        let (per_state, per_edge) = (size_of::<Range<u32>>() + 24, size_of::<Edge>() + 4);
        self.len() * per_state + self.edges.len() * per_edge + self.notes.bytes()
    }

    /// Whether the edges' numbers are about to run out.
    pub fn is_full(&self) -> bool {
        self.edges.len() > i32::MAX as usize
    }

    pub fn paths(&self) -> Paths {
        let mut paths = Paths { parents: vec![UNSEEN; self.len()], order: vec![START] };
        paths.parents[START as usize] = START;
        let mut next = 0;
        while let Some(&state) = paths.order.get(next) {
            next += 1;
            for edge in self.edges(state) {
                if paths.parents[edge.target as usize] == UNSEEN {
                    paths.parents[edge.target as usize] = state;
                    paths.order.push(edge.target);
                }
            }
        }
        paths
    }

    /// For each state, the fewest prints on a path to a `wanted` end; `u32::MAX` if no path leads there.
    pub fn prints_until(&self, wanted: impl Fn(End) -> bool) -> Vec<u32> {
        let mut starts = vec![0_u32; self.len() + 1];
        self.states().flat_map(|state| self.edges(state)).for_each(|edge| starts[edge.target as usize] += 1);
        (1..starts.len()).for_each(|state| starts[state] += starts[state - 1]);
        let mut sources = vec![0; starts[self.len()] as usize];
        for state in self.states() {
            for edge in self.edges(state) {
                starts[edge.target as usize] -= 1;
                sources[starts[edge.target as usize] as usize] = state;
            }
        }
        let mut prints = vec![UNSEEN; self.len()];
        let mut work: VecDeque<(u32, u32)> =
            self.ends.iter().filter(|it| wanted(it.1)).map(|it| (it.0, 0)).collect();
        while let Some((state, count)) = work.pop_front() {
            if prints[state as usize] != UNSEEN {
                continue;
            }
            prints[state as usize] = count;
            for &source in &sources[starts[state as usize] as usize..starts[state as usize + 1] as usize] {
                match self.edges(source).iter().any(|edge| edge.target == state && self.text(edge).is_none())
                {
                    true => work.push_front((source, count)),
                    false => work.push_back((source, count + 1)),
                }
            }
        }
        prints
    }

    /// Looks at all that can be reached from `roots`.
    pub fn components(&self, roots: &[u32]) -> Components {
        let mut found = Components { has_cycle: false, traps: Vec::new() };
        let mut low = vec![UNSEEN; self.len()];
        for &root in roots {
            if low[root as usize] == UNSEEN {
                self.tarjan(root, &mut low, &mut found);
            }
        }
        found
    }

    /// Tarjan's algorithm, with its own stack: paths are as long as the graph is large.
    ///
    /// For an open state, `low` has the lowest position on `open` that it is known to reach.
    fn tarjan(&self, root: u32, low: &mut [u32], found: &mut Components) {
        const CLOSED: u32 = UNSEEN - 1;
        let mut open = vec![root];
        let mut path: Vec<(u32, u32)> = vec![(0, 0)];
        low[root as usize] = 0;
        while let Some((position, next_edge)) = path.last_mut() {
            let (position, state) = (*position as usize, open[*position as usize]);
            if let Some(edge) = self.edges(state).get(*next_edge as usize) {
                if low[edge.target as usize] == UNSEEN {
                    low[edge.target as usize] = open.len() as u32;
                    path.push((open.len() as u32, 0));
                    open.push(edge.target);
                } else {
                    low[state as usize] = low[state as usize].min(low[edge.target as usize]);
                    *next_edge += 1;
                }
                continue;
            }
            path.pop();
            if low[state as usize] as usize == position {
                let members = &open[position..];
                let inside = || {
                    members.iter().flat_map(|&it| self.edges(it)).map(|it| low[it.target as usize] != CLOSED)
                };
                let cyclic = inside().any(|inside| inside);
                found.has_cycle |= cyclic;
                if cyclic && inside().all(|inside| inside) {
                    found.traps.push(members.to_vec());
                }
                open.drain(position..).for_each(|member| low[member as usize] = CLOSED);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn graph(successors: &[&[u32]]) -> Graph {
        let mut graph = Graph::default();
        let note = graph.notes.intern(Note::Silent);
        graph.reach(successors.len() as u32 - 1);
        for (state, targets) in (0..).zip(successors) {
            let edge = |&target| Edge { target, note, task: TaskId::MAIN, rule: Rule::Count };
            graph.set_edges(state, &targets.iter().map(edge).collect::<Vec<_>>());
        }
        graph
    }

    #[test]
    fn a_trap_is_a_cycle_with_no_way_out() {
        let found = graph(&[&[1, 5], &[0, 2], &[3], &[4, 2], &[3], &[6, 7], &[6], &[]]).components(&[START]);
        assert_eq!((found.has_cycle, found.traps), (true, vec![vec![2, 3, 4], vec![6]]));
        let found = graph(&[&[1, 2], &[2], &[]]).components(&[START]);
        assert_eq!((found.has_cycle, found.traps.len()), (false, 0));
    }
}
