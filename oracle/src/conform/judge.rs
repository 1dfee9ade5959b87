//! Asks the model about a run: is it possible, does it need a late task, and if neither, why not?

use std::collections::BTreeSet;

use rendez_spec::{Profile, Rule, Time};

use super::finding::{Cause, Citation, Seen, Standing, Unseen};
use super::implementation::{Ending, Observation};
use crate::expectation::Expectation;
use crate::explore::{Exploration, Limit, Limits, MAX_TASKS, Options, explore};
use crate::machine::{Program, Stuck};
use crate::outcome::{End, Outcome};

/// How many possible continuations a cause gives.
const MOST_INSTEAD: usize = 4;

/// Where to look for the rule behind a forbidden run.
pub enum Guide {
    /// In the program's expectation file.
    Expectation(Expectation),
    /// Among the steps that are possible where the output goes wrong.
    Output,
    /// Among all the program's steps: a generated program prints only when its tasks are gone.
    WholeProgram,
}

/// All that the model allows one program to do.
pub struct Judge {
    profile: Profile,
    guide: Guide,
    any: Exploration,
    /// The search under ideal time, if that can make a difference.
    ideal: Option<Exploration>,
}

impl Judge {
    pub fn new(program: &Program, guide: Guide, profile: Profile, limits: Limits) -> Result<Self, Stuck> {
        let search = |time| explore(program, &Options { limits, ..Options::new(time, profile) });
        let any = search(Time::Any)?;
        let ideal = (any.uses_timers || any.clock_sampled).then(|| search(Time::Ideal)).transpose()?;
        Ok(Self { profile, guide, any, ideal })
    }

    /// What cut a search off, if anything did.
    pub fn cut_off(&self) -> Option<String> {
        let search = std::iter::once(&self.any).chain(&self.ideal).find(|search| !search.is_complete())?;
        let limit = match search.cut_off? {
            Limit::States => "--max-states".to_owned(),
            Limit::Memory => "--max-memory".to_owned(),
            Limit::Tasks => format!("the limit of {MAX_TASKS} tasks"),
            Limit::TimeStandsStill => "a loop that waits for time to pass and never blocks".to_owned(),
        };
        Some(format!("the model's search was cut off by {limit}, after {} states", search.states))
    }

    pub fn allows(&self, end: End, text: &str) -> bool {
        self.any.allows(end, text)
    }

    pub fn weigh(&self, run: &Observation) -> (Standing, Option<Cause>) {
        if let Ending::Known(end) = run.ending {
            let allows = |search: &Exploration| {
                search.allows(end, &run.text) || (run.timed_out && search.never_ends_after(&run.text))
            };
            if self.ideal.as_ref().is_some_and(allows) {
                return (Standing::Allowed, None);
            }
            if allows(&self.any) {
                return (if self.has_punctual_list() { Standing::Late } else { Standing::Allowed }, None);
            }
        }
        let mut cause = self.cause(run);
        let standing = match run.ending {
            Ending::Crash => Standing::Forbidden,
            Ending::Starved => Standing::Undecided,
            _ if cause.rule.is_some() => Standing::Forbidden,
            _ if !self.any.is_complete() => Standing::Undecided,
            _ if self.any.clock_sampled => {
                cause
                    .detail
                    .insert_str(0, "the program reads the clock, so the model cannot list all it may do\n");
                Standing::Undecided
            }
            Ending::Flood if self.any.possible_prefix(&run.text).0 == run.text.len() => Standing::Undecided,
            Ending::Flood | Ending::Known(_) => Standing::Forbidden,
        };
        (standing, Some(cause))
    }

    /// Whether what the search under ideal time lacks is known to need a late task.
    fn has_punctual_list(&self) -> bool {
        self.ideal.as_ref().is_some_and(Exploration::is_complete)
    }

    fn cause(&self, run: &Observation) -> Cause {
        let lines = Outcome::new(End::Finished, &run.text);
        let text: String = lines.output.iter().flat_map(|line| [line, "\n"]).collect();
        let (length, rules_there) = self.any.possible_prefix(&text);
        let possible_lines = text.bytes().take(length).filter(|byte| *byte == b'\n').count();
        let rule = match (&self.guide, run.ending) {
            (Guide::Expectation(expectation), Ending::Known(end)) => {
                expectation.forbidding_rule(&Outcome { end, ..lines.clone() }, self.profile)
            }
            _ => None,
        };
        let suspects: Vec<Rule> = match &self.guide {
            _ if rule.is_some() => Vec::new(),
            Guide::Expectation(expectation) => expectation.rules.clone(),
            Guide::Output => rules_there.iter().collect(),
            Guide::WholeProgram => self.any.rules.iter().collect(),
        };
        let rests =
            self.any.outcomes.iter().filter_map(|it| it.output.strip_prefix(&lines.output[..possible_lines]));
        let instead: BTreeSet<Option<&String>> = rests.map(<[String]>::first).collect();
        let is_news = |next: &Option<&String>| *next != lines.output.get(possible_lines);
        Cause {
            rule: rule.map(Citation),
            suspects: suspects.into_iter().map(Citation).collect(),
            possible_lines,
            instead: instead
                .into_iter()
                .filter(is_news)
                .take(MOST_INSTEAD)
                .map(Option::<&String>::cloned)
                .collect(),
            detail: run.detail.clone(),
        }
    }

    /// The allowed outcomes that no run had, the late ones last, and whether that is all of them.
    pub fn never_seen(&self, seen: &[Seen]) -> (Vec<Unseen>, bool) {
        let was_seen = |outcome: &Outcome| {
            seen.iter().any(|seen| seen.end == Ending::Known(outcome.end) && seen.output == outcome.output)
        };
        let unseen = self.any.outcomes.iter().filter(|outcome| !was_seen(outcome)).map(|outcome| {
            let text: String = outcome.output.iter().flat_map(|line| [line, "\n"]).collect();
            let is_punctual = self.ideal.as_ref().is_some_and(|ideal| ideal.allows(outcome.end, &text));
            Unseen { outcome: outcome.clone(), late: self.has_punctual_list() && !is_punctual }
        });
        let mut unseen: Vec<Unseen> = unseen.collect();
        unseen.sort_by_key(|unseen| unseen.late);
        (unseen, self.any.is_complete() && !self.any.outcomes_truncated && !self.any.clock_sampled)
    }
}
