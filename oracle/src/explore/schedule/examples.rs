//! Finds runs that show what a program does, whether or not anything is wrong with it.

use std::collections::VecDeque;

use rendez_spec::TaskId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Schedule, replay};
use crate::explore::Outcome;
use crate::explore::graph::{Graph, START};
use crate::explore::search::Search;

/// The most that one hunt for a run may visit.
const MOST_VISITS: usize = 500_000;

/// How many steps of the model are taken in a run that has no end to aim for.
const OPENING_STEPS: usize = 120;

/// One way that a program can go.
#[derive(Clone, Debug)]
pub struct Example {
    /// The position of its outcome in the list; `None` if it is only the start of a run.
    pub outcome: Option<usize>,
    /// Its steps.
    pub schedule: Schedule,
}

/// A run for each of these outcomes, where one is found soon. With none, the start of some run.
pub fn examples<'a>(
    search: &mut Search<'_>,
    outcomes: impl Iterator<Item = (usize, &'a Outcome)>,
) -> Vec<Example> {
    let mut examples = Vec::new();
    for (position, outcome) in outcomes {
        // Breadth first gives the shorter run, but in a large graph only depth first gets to an end.
        let path = [VecDeque::pop_front, VecDeque::pop_back]
            .into_iter()
            .find_map(|next| path_to(&search.graph, outcome, next));
        let schedule = path.map(|path| replay(search, &path, None));
        // Two steps between the same states may print different things, and the replay takes the first.
        let schedule = schedule.filter(|schedule| schedule.output == outcome.output);
        examples.extend(schedule.map(|schedule| Example { outcome: Some(position), schedule }));
    }
    if examples.is_empty() {
        examples.push(Example { outcome: None, schedule: replay(search, &opening(&search.graph), None) });
    }
    examples
}

/// Hunts through the pairs of a state and how much of the output has been printed.
fn path_to(
    graph: &Graph,
    outcome: &Outcome,
    next: fn(&mut VecDeque<usize>) -> Option<usize>,
) -> Option<Vec<u32>> {
    let text: String = outcome.output.iter().flat_map(|line| [line, "\n"]).collect();
    let mut seen = FxHashSet::from_iter([(START, 0)]);
    // Each with the position of the visit that led to it.
    let mut visits: Vec<(u32, usize, Option<usize>)> = vec![(START, 0, None)];
    let mut open = VecDeque::from([0]);
    while let Some(visit) = next(&mut open).filter(|_| visits.len() < MOST_VISITS) {
        let (state, printed, _) = visits[visit];
        if graph.end(state) == Some(outcome.end) && Outcome::new(outcome.end, &text[..printed]) == *outcome {
            let back = std::iter::successors(Some(visit), |&visit| visits[visit].2);
            let mut path: Vec<u32> = back.map(|visit| visits[visit].0).collect();
            path.reverse();
            return Some(path);
        }
        for edge in graph.edges(state) {
            let prints = graph.text(edge).unwrap_or_default();
            if text[printed..].starts_with(prints) && seen.insert((edge.target, printed + prints.len())) {
                open.push_back(visits.len());
                visits.push((edge.target, printed + prints.len(), Some(visit)));
            }
        }
    }
    None
}

/// The start of a run in which the task that has waited longest moves next.
fn opening(graph: &Graph) -> Vec<u32> {
    let mut last_moved: FxHashMap<TaskId, usize> = FxHashMap::default();
    let mut path = vec![START];
    while path.len() <= OPENING_STEPS
        && let Some(edge) = graph.edges(path[path.len() - 1]).iter().min_by_key(|it| last_moved.get(&it.task))
    {
        last_moved.insert(edge.task, path.len());
        path.push(edge.target);
    }
    path
}
