//! Finds what is worth telling in a state graph, and a shortest way there.

mod abridge;
mod examples;
mod narrator;
mod picture;
mod words;

use rendez_spec::{Request, Rule, Step, TaskId};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::graph::{Components, Graph};
use super::search::Search;
use super::system::{Note, System, World};
use super::{End, Options};
use crate::machine::{Location, Pause, Stuck};
pub use examples::{Example, examples};
use narrator::Narrator;
pub use picture::Phase;

/// How many findings of one kind are kept.
pub const MAX_FINDINGS: usize = 5;

/// The most states spent on making sure that no shorter schedule leads to a failure.
const STATES_FOR_SHORTEST: usize = 50_000;

/// One schedule may take this fraction of the limit on memory. There can be some dozens, and copies as text.
const SHARE_OF_A_SCHEDULE: usize = 64;

/// Something that a program can do and its author should hear of.
#[derive(Clone, Debug, Serialize)]
pub struct Finding {
    /// What kind of thing it is.
    pub kind: FindingKind,
    /// The thing, in a sentence.
    pub message: String,
    /// For [`FindingKind::Endless`], whether no run at all ends.
    #[serde(skip)]
    pub inevitable: bool,
    /// How to get there.
    pub schedule: Schedule,
}

/// The kinds of finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum FindingKind {
    /// No task can move, and not all have terminated.
    Deadlock,
    /// An assertion fails.
    Assertion,
    /// An exception leaves the main program.
    Exception,
    /// An exception ends another task, which Ada lets pass in silence.
    TaskDeath,
    /// The program gets to where it can never end.
    Endless,
    /// A loop that never blocks waits for time to pass. What follows when it does is not searched.
    TimeStandsStill,
}

impl FindingKind {
    /// The word that introduces it.
    pub fn heading(self) -> &'static str {
        match self {
            Self::Deadlock => "Deadlock",
            Self::Assertion | Self::Exception => "Failure",
            Self::TaskDeath | Self::Endless | Self::TimeStandsStill => "Note",
        }
    }

    /// Whether it makes the verdict a failure.
    pub fn is_wrong(self) -> bool {
        matches!(self, Self::Deadlock | Self::Assertion | Self::Exception)
    }
}

/// A run from the start, less the bookkeeping steps that a reader has no use for.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Schedule {
    /// Whether no run gets there in fewer steps of the model.
    pub shortest: bool,
    /// The tasks' names, all different. The other fields name a task by its position here.
    pub tasks: Vec<String>,
    /// The steps.
    pub steps: Vec<Move>,
    /// What the tasks that have not terminated are doing at the end.
    pub waiting: Vec<Waiting>,
    /// The lines printed on the way.
    pub output: Vec<String>,
}

/// One step of a schedule.
#[derive(Clone, Debug, Serialize)]
pub struct Move {
    /// Who moves; `None` for the clock.
    pub task: Option<usize>,
    /// What it does, as words to follow its name.
    pub text: String,
    /// The statement that it is at.
    pub source: Option<Source>,
    /// The rule that names the step, unless it is not a tasking step.
    #[serde(serialize_with = "rule_number")]
    pub rule: Option<Rule>,
    /// What it does, in one word.
    #[serde(skip)]
    pub keyword: &'static str,
    /// The entry that it calls, or requeues on.
    #[serde(skip)]
    pub entry: Option<String>,
    /// The tasks whose phase is not what it was after the step before.
    #[serde(skip)]
    pub phases: Vec<(usize, Phase)>,
    /// What passes between tasks.
    #[serde(skip)]
    pub arrows: Vec<Arrow>,
    /// The queues that are not empty afterwards.
    #[serde(skip)]
    pub queues: Vec<Queue>,
}

fn rule_number<S: serde::Serializer>(rule: &Option<Rule>, serializer: S) -> Result<S::Ok, S::Error> {
    rule.map(Rule::number).serialize(serializer)
}

/// A line of the program.
#[derive(Clone, Debug, Serialize)]
pub struct Source {
    /// The file, as it was named.
    pub file: String,
    /// The line's number, from 1.
    pub line: u32,
    /// The line, trimmed.
    pub text: String,
}

/// Something that passes from one task to another.
#[derive(Clone, Debug)]
pub struct Arrow {
    /// What passes.
    pub kind: ArrowKind,
    /// The sender.
    pub from: usize,
    /// The receiver.
    pub to: usize,
}

/// What an [`Arrow`] carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArrowKind {
    /// A call arrives, fresh or requeued, and is not accepted in the same step.
    Call,
    /// A rendezvous begins: from the caller to the acceptor.
    Begin,
    /// A body has ended normally.
    Reply,
    /// A call ends in an exception.
    Failure,
    /// An abort.
    Abort,
}

/// An entry's queue.
#[derive(Clone, Debug)]
pub struct Queue {
    /// The entry's owner.
    pub task: usize,
    /// The entry's name.
    pub entry: String,
    /// The callers, the next to be served first.
    pub callers: Vec<usize>,
}

/// A task at the end of a schedule.
#[derive(Clone, Debug, Serialize)]
pub struct Waiting {
    /// The task.
    pub task: usize,
    /// What it waits for, as words to follow its name.
    pub text: String,
    /// The tasks that it waits for, where they are known.
    pub on: Vec<usize>,
    /// The statement that it is at.
    pub source: Option<Source>,
}

/// The nearest instance of each different finding.
pub fn findings(search: &mut Search<'_>, components: &Components) -> Result<Vec<Finding>, Stuck> {
    let paths = search.graph.paths();
    let mut trapped: FxHashMap<u32, FindingKind> = FxHashMap::default();
    for trap in &components.traps {
        let kind =
            if search.waits_for_time(trap) { FindingKind::TimeStandsStill } else { FindingKind::Endless };
        trapped.extend(trap.iter().map(|&state| (state, kind)));
    }
    let mut ends_seen: FxHashSet<(End, Vec<Location>)> = FxHashSet::default();
    let mut failures: Vec<(FindingKind, Note, Vec<u32>)> = Vec::new();
    let mut found: Vec<Finding> = Vec::new();
    for &state in &paths.order {
        let count = |kind: FindingKind| found.iter().filter(|finding| finding.kind == kind).count();
        let kind = match search.graph.end(state) {
            Some(End::Deadlock) => Some(FindingKind::Deadlock),
            Some(End::Exception) => Some(FindingKind::Exception),
            _ => trapped.get(&state).copied().filter(|&kind| count(kind) == 0),
        };
        if let Some(kind) = kind.filter(|&kind| count(kind) < MAX_FINDINGS) {
            let world = search.system.unpack(state);
            let is_new = |end: End| ends_seen.insert((end, locations(search, &world)));
            if search.graph.end(state).is_none_or(is_new) {
                let inevitable = search.graph.ends.is_empty()
                    && search.is_exhausted()
                    && trapped.values().all(|&kind| kind == FindingKind::Endless);
                let message = describe(search, &world, kind, inevitable);
                // A reduced search reaches every end by a shortest way, but not every cycle.
                let shortest = search.graph.end(state).is_some();
                let schedule = Schedule { shortest, ..replay(search, &paths.to(state), None) };
                found.push(Finding { kind, message, inevitable, schedule });
            }
        }
        for edge in search.graph.edges(state) {
            let note = &search.graph.notes[edge.note];
            let kind = match note {
                Note::Fault(..) => FindingKind::Assertion,
                Note::Death(..) => FindingKind::TaskDeath,
                Note::Silent | Note::Print(_) => continue,
            };
            let mut earlier = failures.iter().filter(|failure| failure.0 == kind);
            if earlier.clone().count() < MAX_FINDINGS && earlier.all(|failure| failure.1 != *note) {
                failures.push((kind, note.clone(), [paths.to(state), vec![edge.target]].concat()));
            }
        }
    }
    found.extend(explain_failures(search, failures)?);
    found.sort_by_key(|finding| finding.kind);
    Ok(found)
}

/// A reduced search may take steps on its way to a failure that have no part in it. A small plain one does not.
fn explain_failures(
    search: &mut Search<'_>,
    failures: Vec<(FindingKind, Note, Vec<u32>)>,
) -> Result<Vec<Finding>, Stuck> {
    let mut plain = None;
    if search.options.reduce && !failures.is_empty() {
        let mut options = Options { reduce: false, progress: None, ..search.options };
        options.limits.states = options.limits.states.min(STATES_FOR_SHORTEST);
        options.limits.memory = options.limits.memory.div_ceil(4);
        let mut second = Search::new(search.system.program, &options)?;
        // Where the first search was cut off, this one may meet a fault that is no part of the result.
        let _ =
            second.run_until(|graph| failures.iter().all(|failure| graph.notes.find(&failure.1).is_some()));
        plain = Some(second);
    }
    let explain = |(kind, note, path): (FindingKind, Note, Vec<u32>)| {
        let shorter = plain.as_mut().and_then(|plain| Some((path_to_note(&plain.graph, &note)?, plain)));
        let schedule = match shorter {
            Some((path, plain)) => Schedule { shortest: true, ..replay(plain, &path, Some(&note)) },
            None => Schedule { shortest: !search.options.reduce, ..replay(search, &path, Some(&note)) },
        };
        let message = match note {
            Note::Death(task, exception) => format!("task {task} dies of {exception}"),
            Note::Fault(_, message) => format!("an assertion fails: {message}"),
            Note::Silent | Note::Print(_) => unreachable!("only failures are explained"),
        };
        Finding { kind, message, inevitable: false, schedule }
    };
    Ok(failures.into_iter().map(explain).collect())
}

fn path_to_note(graph: &Graph, note: &Note) -> Option<Vec<u32>> {
    let (note, paths) = (graph.notes.find(note)?, graph.paths());
    paths.order.iter().find_map(|&state| {
        let edge = graph.edges(state).iter().find(|edge| edge.note == note)?;
        Some([paths.to(state), vec![edge.target]].concat())
    })
}

/// Where the tasks stand. Two ends with the same tasks at the same statements are one finding.
fn locations(search: &Search<'_>, world: &World) -> Vec<Location> {
    let system = &search.system;
    let threads = world.model.tasks().filter_map(|(task, _)| world.thread(task));
    let mut locations: Vec<Location> =
        threads.map(|it| system.threads[it].machine.location(system.program)).collect();
    locations.sort_unstable();
    locations
}

fn describe(search: &Search<'_>, world: &World, kind: FindingKind, inevitable: bool) -> String {
    match (kind, search.system.pause(world, TaskId::MAIN)) {
        (FindingKind::Exception, Some(Pause::Request(Request::Complete { .. }, exception))) => {
            format!("the main program raises {}", search.system.program.exception_text(exception))
        }
        (FindingKind::Endless, _) if inevitable => "the program never ends".to_owned(),
        (FindingKind::Endless, _) => "the program can get to where it never ends".to_owned(),
        (FindingKind::TimeStandsStill, _) => "a loop that never blocks waits for time to pass".to_owned(),
        _ => "no task can move, and not all have terminated".to_owned(),
    }
}

/// Takes the steps between the states of `path` again, and tells them. The last step shows `last`, if given.
fn replay(search: &mut Search<'_>, path: &[u32], last: Option<&Note>) -> Schedule {
    let (system, room) = (&mut search.system, search.options.limits.bytes() / SHARE_OF_A_SCHEDULE);
    let rehearsal = narrate(system, path, last, Narrator::new(room));
    let narrator = narrate(system, path, last, rehearsal.with_hindsight());
    narrator.finish(system, &system.unpack(*path.last().expect("a path has a start")))
}

fn narrate(system: &mut System<'_>, path: &[u32], last: Option<&Note>, mut narrator: Narrator) -> Narrator {
    for (index, pair) in path.windows(2).enumerate() {
        let before = system.unpack(pair[0]);
        let shows = last.filter(|_| index + 2 == path.len());
        let leads_there = |step: Step| {
            let mut after = before.clone();
            let effects = system.advance(&mut after, step).ok()?;
            let fits = shows.is_none_or(|note| system.note(&before, step) == *note);
            (fits && system.pack(&after) == pair[1]).then_some((step, effects, after))
        };
        let (step, effects, after) =
            before.model.steps().into_iter().find_map(leads_there).expect("an edge is a step");
        narrator.tell(system, &before, step, &effects, &after);
    }
    narrator
}
