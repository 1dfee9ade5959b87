//! The contract, as properties for stateright. Each holds in every state, so "none will" is checked too.

use std::collections::BTreeSet;
use std::sync::Mutex;

use rendez_remote::protocol::{Ending, Outcome, Status};
use stateright::{Checker, HasDiscoveries, Model, Path, Property};

use crate::scenario::{Kind, Scenario};
use crate::spec::{Summary, summarize};
use crate::task::Job;
use crate::world::{Action, Record, World};

pub const AT_MOST_ONCE: &str = "no body runs twice";
pub const CANCELLED: &str = "cancelled or refused: no body ran, and none will";

struct Search {
    scenario: Scenario,
    seen: Mutex<Seen>,
}

#[derive(Clone, Debug, Default)]
pub struct Seen {
    /// All that callers have been told.
    pub endings: BTreeSet<String>,
    /// The ways in which the whole program has ended.
    pub summaries: BTreeSet<Summary>,
    /// Every state of the task and the books, which is all that the properties read.
    pub facts: BTreeSet<(u64, u64)>,
    pub states: usize,
}

/// Visits every state within the scenario's bounds, and panics with the way to one in which the contract is broken.
pub fn search(scenario: &Scenario) -> Seen {
    let checker = check(scenario, HasDiscoveries::Any);
    if let Some((property, path)) = checker.discoveries().into_iter().next() {
        panic!("not so: {property}\n{scenario:?}\n{:#?}", path.into_actions());
    }
    assert!(checker.is_done());
    Seen { states: checker.unique_state_count(), ..checker.model().seen.lock().unwrap().clone() }
}

/// A way to a state in which this property fails.
pub fn counterexample(scenario: &Scenario, property: &'static str) -> Option<Vec<Action>> {
    check(scenario, HasDiscoveries::AnyOf([property].into())).discovery(property).map(Path::into_actions)
}

fn check(scenario: &Scenario, until: HasDiscoveries) -> impl Checker<Search> {
    Search { scenario: scenario.clone(), seen: Mutex::default() }
        .checker()
        .finish_when(until)
        .spawn_bfs()
        .join()
}

fn each_call(world: &World, holds: impl Fn(Job, &Record, Option<&Outcome>) -> bool) -> bool {
    world.books.iter().zip(0..).all(|(record, job)| {
        holds(job, record, if let Some(Ending::Told(outcome)) = &record.told { Some(outcome) } else { None })
    })
}

fn is_any(told: Option<&Outcome>, statuses: &[Status]) -> bool {
    told.is_some_and(|outcome| statuses.contains(&outcome.status))
}

impl Model for Search {
    type State = World;
    type Action = Action;

    fn init_states(&self) -> Vec<World> {
        vec![World::new(&self.scenario)]
    }

    fn actions(&self, world: &World, actions: &mut Vec<Action>) {
        world.actions(&self.scenario, actions);
        let mut seen = self.seen.lock().unwrap();
        seen.facts.insert((world.task.fingerprint(), world.books.fingerprint()));
        seen.summaries.extend(summarize(&self.scenario, world));
        seen.endings.extend(world.books.iter().filter_map(|record| record.told.as_ref()).map(
            |told| match told {
                Ending::Told(outcome) => format!("{:?}", outcome.status),
                Ending::NotSent(_) => "NotSent".into(),
                Ending::Unknown => "Unknown".into(),
            },
        ));
    }

    fn next_state(&self, world: &World, action: Action) -> Option<World> {
        let mut next = world.clone();
        next.apply(&self.scenario, action);
        if next == *world {
            return None;
        }
        if !self.scenario.takes_the_long_way {
            next.send_all_that_can_be(&self.scenario);
        }
        Some(next)
    }

    fn within_boundary(&self, world: &World) -> bool {
        world.last_session <= self.scenario.callers.len() as u64 + self.scenario.spare_sessions
    }

    fn properties(&self) -> Vec<Property<Self>> {
        use Status::{Busy, Cancelled, Closed, Raised, Served, TaskingError};
        vec![
            Property::always(AT_MOST_ONCE, |_, world| each_call(world, |job, _, _| world.runs(job) <= 1)),
            // A task with few accepts would hide a second call from the property above.
            Property::always("no call reaches a task twice", |_, world| {
                each_call(world, |_, record, _| record.starts <= 1)
            }),
            Property::always("served or raised: the body ran exactly once", |_, world| {
                each_call(world, |job, _, told| !is_any(told, &[Served, Raised]) || world.runs(job) == 1)
            }),
            Property::always(CANCELLED, |_, world| {
                each_call(world, |job, _, told| {
                    !is_any(told, &[Cancelled, Busy, Closed]) || world.runs(job) == 0
                })
            }),
            Property::always("served, raised or Tasking_Error: so the local call ended", |_, world| {
                each_call(world, |_, record, told| {
                    !is_any(told, &[Served, Raised, TaskingError]) || record.fate == told.map(|it| it.status)
                })
            }),
            Property::always("not sent: the call never left", |_, world| {
                each_call(world, |_, record, _| {
                    !matches!(record.told, Some(Ending::NotSent(_))) || !record.has_left
                })
            }),
            Property::always("what comes back belongs to this call", |_, world| {
                each_call(world, |job, _, told| {
                    told.is_none_or(|it| it.payload == [job] || it.payload.is_empty() && it.status != Served)
                })
            }),
            Property::always(
                "a simple call is cancelled only if it was withdrawn",
                |search: &Self, world| {
                    each_call(world, |job, record, told| {
                        let can_expire = matches!(search.scenario.kind(job), Kind::Timed | Kind::Conditional);
                        !is_any(told, &[Cancelled]) || can_expire || record.was_withdrawn
                    })
                },
            ),
        ]
    }
}
