//! Searches every schedule of a program, answering its tasks' requests from the model.
//!
//! `system` joins the interpreter to the model, `search` builds the state `graph`, and `reduce` spares it
//! the interleavings that cannot matter. Printed text is on the graph's edges: `outcomes` reads it off, and
//! `schedule` replays a path to put it into words.

mod collect;
mod graph;
mod intern;
mod outcomes;
mod outlook;
mod reduce;
mod schedule;
mod search;
mod system;
mod threads;

use rendez_spec::{Config, Profile, Rules, Time};
use serde::Serialize;

use crate::machine::{Program, Stuck};
pub use crate::outcome::{End, Outcome};
use graph::{Graph, START};
pub use schedule::{
    Arrow, ArrowKind, Example, Finding, FindingKind, MAX_FINDINGS, Move, Phase, Queue, Schedule, Source,
    Waiting,
};
use search::Search;

/// How many tasks may exist at once.
pub const MAX_TASKS: usize = 2_000;

/// What to search, and how far.
#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// How time passes.
    pub time: Time,
    /// How much freedom implementations have.
    pub profile: Profile,
    /// Where to stop.
    pub limits: Limits,
    /// Whether to skip interleavings that cannot change the result. Without, every step is taken.
    pub reduce: bool,
    /// Whether every access to the store is a step, and not only those that the analysis of sharing picks.
    pub every_access: bool,
    /// Whether to leave the objects that no task can reach out of a state.
    pub collect: bool,
    /// For tests of the reduction: a seed with which it picks at random among equally good sets of tasks.
    pub shuffle: Option<u64>,
    /// For how many of the outcomes that end well to find a run.
    pub examples: usize,
    /// Told the number of states so far, every few thousand states.
    pub progress: Option<&'a dyn Fn(usize)>,
}

impl Options<'_> {
    /// A reduced search within the default limits.
    pub fn new(time: Time, profile: Profile) -> Self {
        Self {
            time,
            profile,
            limits: Limits::DEFAULT,
            reduce: true,
            every_access: false,
            collect: true,
            shuffle: None,
            examples: 0,
            progress: None,
        }
    }

    fn config(&self, program: &Program) -> Config {
        Config::new(self.time, self.profile).with_queuing(program.queuing())
    }
}

/// The most that a search may use.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// States stored.
    pub states: usize,
    /// Memory, in MiB. The search counts all that it keeps, and what is made of its result gets a share on top.
    pub memory: usize,
    /// Outcomes listed.
    pub outcomes: usize,
}

impl Limits {
    /// The command line's defaults.
    pub const DEFAULT: Self = Self { states: 10_000_000, memory: 2_048, outcomes: 1_000 };

    fn bytes(&self) -> usize {
        self.memory.saturating_mul(1 << 20)
    }
}

/// The limit that stopped a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Limit {
    /// [`Limits::states`].
    States,
    /// [`Limits::memory`].
    Memory,
    /// [`MAX_TASKS`].
    Tasks,
    /// A loop waits for time to pass and never blocks, so the model's clock does not move.
    TimeStandsStill,
}

/// All that a search found.
pub struct Exploration {
    /// The limit that cut it off, if one did.
    pub cut_off: Option<Limit>,
    /// How many states it stored.
    pub states: usize,
    /// The outcomes, sorted.
    pub outcomes: Vec<Outcome>,
    /// Whether there are outcomes that the list has no room for. [`Self::allows`] knows those too.
    pub outcomes_truncated: bool,
    /// Each different deadlock, failure and endless run, with a schedule that leads to it.
    pub findings: Vec<Finding>,
    /// The runs that [`Options::examples`] asked for.
    pub examples: Vec<Example>,
    /// Whether some schedule goes on for ever, even if it could always still end.
    pub can_loop: bool,
    /// Whether some step started a timer, so that the two time modes may differ.
    pub uses_timers: bool,
    /// Whether the clock was used under [`Time::Any`], where only its earliest readings are tried.
    pub clock_sampled: bool,
    /// The rules that its steps cited. A reduced search may miss some that a plain one meets.
    pub rules: Rules,
    graph: Graph,
}

impl Exploration {
    /// Whether every state was searched.
    pub fn is_complete(&self) -> bool {
        self.cut_off.is_none()
    }

    /// Whether a deadlock, a failed assertion or an exception that leaves the main program was found.
    pub fn found_wrong(&self) -> bool {
        self.findings.iter().any(|finding| finding.kind.is_wrong())
    }

    /// Whether some run prints `text` and ends so. `false` proves nothing if the search was cut off.
    pub fn allows(&self, end: End, text: &str) -> bool {
        outcomes::follow(&self.graph, text).states.into_iter().any(|state| self.graph.end(state) == Some(end))
    }

    /// Whether some run has this outcome, listed or not.
    pub fn has(&self, outcome: &Outcome) -> bool {
        self.allows(outcome.end, &outcome.output.iter().flat_map(|line| [line, "\n"]).collect::<String>())
    }

    /// Whether some run prints `text` and can then never end. A loop that could still be left does not count.
    pub fn never_ends_after(&self, text: &str) -> bool {
        if !self.is_complete() || !self.findings.iter().any(|finding| finding.kind == FindingKind::Endless) {
            return false;
        }
        let prints = self.graph.prints_until(|_| true);
        outcomes::follow(&self.graph, text).states.into_iter().any(|state| prints[state as usize] == u32::MAX)
    }

    /// How many bytes of `text` some run prints, and the rules that name the steps possible from there.
    pub fn possible_prefix(&self, text: &str) -> (usize, Rules) {
        let followed = outcomes::follow(&self.graph, text);
        (followed.length, followed.rules)
    }
}

/// Searches all that `program` may do.
///
/// # Errors
///
/// If some schedule brings a task to where the interpreter cannot go on.
pub fn explore(program: &Program, options: &Options<'_>) -> Result<Exploration, Stuck> {
    let long_way = options.every_access.then(|| program.with_every_access());
    let mut search = Search::new(long_way.as_ref().unwrap_or(program), options)?;
    let cut_off = search.run()?;
    let components = search.graph.components(&[START]);
    let findings = schedule::findings(&mut search, &components)?;
    let stalls = findings.iter().any(|finding| finding.kind == FindingKind::TimeStandsStill);
    let cut_off = cut_off.or(stalls.then_some(Limit::TimeStandsStill));
    let (outcomes, outcomes_truncated) = outcomes::list(&search.graph, options.limits);
    let finished = outcomes.iter().enumerate().filter(|(_, outcome)| outcome.end == End::Finished);
    let examples = match options.examples {
        0 => Vec::new(),
        wanted => schedule::examples(&mut search, finished.take(wanted)),
    };
    Ok(Exploration {
        cut_off,
        states: search.graph.len(),
        outcomes,
        outcomes_truncated,
        findings,
        examples,
        can_loop: components.has_cycle,
        uses_timers: search.uses_timers,
        clock_sampled: search.uses_clock && options.time == Time::Any,
        rules: search.rules,
        graph: search.graph,
    })
}
