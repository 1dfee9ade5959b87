//! Reads what runs print off the graph's edges: lists the outputs, or follows a given one.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use rendez_spec::Rules;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, START};
use super::intern::Sequences;
use super::{End, Limits, Outcome};

/// How far a text can be followed through the graph.
pub struct Followed {
    /// How many of its bytes some run prints.
    pub length: usize,
    /// The rules that name the steps possible after the last print that fits whole.
    pub rules: Rules,
    /// Where runs can be when they have printed all of it, and no more.
    pub states: Vec<u32>,
}

pub fn follow(graph: &Graph, text: &str) -> Followed {
    // Outcomes are lines, so it makes no difference whether the last one was ended.
    let ended = if text.is_empty() || text.ends_with('\n') { text.to_owned() } else { format!("{text}\n") };
    let is_all = |length: usize| {
        length == ended.len() || (length + 1 == ended.len() && length > 0 && !ended[..length].ends_with('\n'))
    };
    let mut followed = Followed { length: 0, rules: Rules::default(), states: Vec::new() };
    let mut reached = BTreeMap::from([(0, vec![START])]);
    while let Some((length, states)) = reached.pop_first() {
        followed.rules = Rules::default();
        for state in after_silent_steps(graph, states, |_| true) {
            followed.states.extend(is_all(length).then_some(state));
            for edge in graph.edges(state) {
                followed.rules.insert(edge.rule);
                let Some(printed) = graph.text(edge) else { continue };
                let same =
                    printed.chars().zip(ended[length..].chars()).take_while(|(one, other)| one == other);
                let same: usize = same.map(|(it, _)| it.len_utf8()).sum();
                followed.length = followed.length.max(length + same).min(text.len());
                if same == printed.len() {
                    reached.entry(length + same).or_default().push(edge.target);
                }
            }
        }
    }
    followed
}

/// These states and the `useful` ones that they lead to without printing.
fn after_silent_steps(graph: &Graph, mut states: Vec<u32>, useful: impl Fn(u32) -> bool) -> Vec<u32> {
    let mut seen = FxHashSet::default();
    states.retain(|&state| seen.insert(state));
    let mut next = 0;
    while let Some(&state) = states.get(next) {
        next += 1;
        let silent = graph.edges(state).iter().filter(|edge| graph.text(edge).is_none());
        states.extend(silent.map(|edge| edge.target).filter(|&target| useful(target) && seen.insert(target)));
    }
    states
}

/// The outcomes, and whether some were left out. Those that end badly get the room first, shortest first.
pub fn list(graph: &Graph, limits: Limits) -> (Vec<Outcome>, bool) {
    let (mut outcomes, mut truncated) = (Vec::new(), false);
    let mut memory = limits.bytes() / 8;
    for end in [End::Deadlock, End::Exception, End::Finished] {
        if graph.ends.iter().any(|&(_, other)| other == end) {
            let room = limits.outcomes.saturating_sub(outcomes.len());
            let (listed, whole) = Outputs::new(graph, end).list(room, memory);
            memory = memory.saturating_sub(
                listed.iter().flat_map(|it| &it.output).map(|it| Outcome::bytes_for(it)).sum(),
            );
            outcomes.extend(listed);
            truncated |= !whole;
        }
    }
    outcomes.sort();
    (outcomes, truncated)
}

/// The outputs that lead to one end, as a deterministic automaton over prints, built as far as it is needed.
struct Outputs<'g> {
    graph: &'g Graph,
    end: End,
    prints_until_end: Vec<u32>,
    /// A node is the set of states that the last print may have led to.
    nodes: Sequences,
    exits: FxHashMap<u32, Exits<'g>>,
}

#[derive(Clone)]
struct Exits<'g> {
    can_end: bool,
    /// Each possible print, the node after it, and the fewest prints from there to the end.
    prints: Vec<(&'g str, u32, u32)>,
}

/// Some prints in a row: the last one, after an earlier prefix.
struct Prefix<'g> {
    earlier: usize,
    last: &'g str,
    node: u32,
}

impl<'g> Outputs<'g> {
    fn new(graph: &'g Graph, end: End) -> Self {
        let prints_until_end = graph.prints_until(|it| it == end);
        Self { graph, end, prints_until_end, nodes: Sequences::default(), exits: FxHashMap::default() }
    }

    /// Up to `room` outcomes, and whether that is all of them.
    fn list(mut self, room: usize, memory: usize) -> (BTreeSet<Outcome>, bool) {
        let (mut outcomes, mut text_bytes) = (BTreeSet::new(), 0);
        let mut prefixes = vec![Prefix { earlier: 0, last: "", node: self.nodes.intern([START]) }];
        // Of the prefixes with the shortest completion, the longest is next, so each one tried is soon an outcome.
        let mut work = BinaryHeap::from([(Reverse(0), 0, 0)]);
        while let Some((_, length, prefix)) = work.pop() {
            let exits = self.exits(prefixes[prefix].node);
            if exits.can_end {
                let back = std::iter::successors(Some(prefix), |&it| (it != 0).then(|| prefixes[it].earlier));
                let prints: Vec<&str> = back.map(|it| prefixes[it].last).collect();
                let bytes: usize = prints.iter().copied().map(Outcome::bytes_for).sum();
                if text_bytes + bytes > memory {
                    return (outcomes, false);
                }
                let text: String = prints.into_iter().rev().collect();
                let outcome = Outcome::new(self.end, &text);
                if outcomes.len() == room && !outcomes.contains(&outcome) {
                    return (outcomes, false);
                }
                text_bytes += bytes;
                outcomes.insert(outcome);
            }
            for (last, node, left) in exits.prints {
                work.push((Reverse(length + 1 + left), length + 1, prefixes.len()));
                prefixes.push(Prefix { earlier: prefix, last, node });
            }
            // Each prefix has its place in the heap, and at most one exit that leads to it.
            let tables = self.nodes.bytes() + self.exits.capacity() * size_of::<(u32, Exits<'_>)>();
            if text_bytes + tables + 4 * size_of_val(&prefixes[..]) > memory && !work.is_empty() {
                return (outcomes, false);
            }
        }
        (outcomes, true)
    }

    fn exits(&mut self, node: u32) -> Exits<'g> {
        if let Some(exits) = self.exits.get(&node) {
            return exits.clone();
        }
        let (graph, left) = (self.graph, |state: u32| self.prints_until_end[state as usize]);
        let states =
            after_silent_steps(graph, self.nodes.get(node).collect(), |state| left(state) != u32::MAX);
        let mut targets: BTreeMap<&str, BTreeSet<u32>> = BTreeMap::new();
        for edge in states.iter().flat_map(|&state| graph.edges(state)) {
            if let Some(text) = graph.text(edge).filter(|_| left(edge.target) != u32::MAX) {
                targets.entry(text).or_default().insert(edge.target);
            }
        }
        let prints = targets.into_iter().map(|(text, states)| {
            let fewest = states.iter().map(|&state| left(state)).min().unwrap_or_default();
            (text, self.nodes.intern(states), fewest)
        });
        let exits = Exits { can_end: states.iter().any(|&state| left(state) == 0), prints: prints.collect() };
        self.exits.insert(node, exits.clone());
        exits
    }
}
