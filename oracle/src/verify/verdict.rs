//! What judging a history can come to.

use std::fmt;

use rendez_spec::{Profile, Queuing, Rule};

use super::event::shorten;
use super::mark::Mark;

/// The judgement of a well-formed history.
#[derive(Debug)]
pub struct Verdict {
    /// The profile that it was held to.
    pub profile: Profile,
    /// The queuing policy that it declared.
    pub queuing: Queuing,
    /// How many events were read. Reading stops at a violation.
    pub events: u64,
    /// How many tasks they name.
    pub tasks: usize,
    /// How many calls had not returned by then.
    pub pending_calls: usize,
    /// Each group of rules, and whether those events were rich enough to check it.
    pub checks: Vec<Check>,
    /// The first event that no legal run explains.
    pub violation: Option<Violation>,
    /// The line at which it had named too many tasks. What follows was not judged.
    pub cut_off: Option<u64>,
}

/// An event that no legal run explains.
#[derive(Debug)]
pub struct Violation {
    /// The rule that it breaks.
    pub rule: Rule,
    /// The event, and what is wrong with it.
    pub event: Citation,
    /// The earlier events that rule it out, in order.
    pub causes: Vec<Citation>,
}

/// A line of the history, and its part in a violation.
#[derive(Debug)]
pub struct Citation {
    pub(crate) mark: Mark,
    /// What the line means here.
    pub note: String,
}

impl Citation {
    /// The line's number, from 1.
    pub fn line(&self) -> u64 {
        self.mark.line
    }

    /// The line as it was read.
    pub fn text(&self) -> &str {
        &self.mark.text
    }
}

impl Violation {
    pub(super) fn new(rule: Rule, event: &Mark, note: String) -> Box<Self> {
        Box::new(Self { rule, event: Citation { mark: event.clone(), note }, causes: Vec::new() })
    }

    /// Adds a cause. The first thing said of a line stands.
    pub(super) fn because(mut self: Box<Self>, cause: &Mark, note: impl Into<String>) -> Box<Self> {
        if cause.line < self.event.line()
            && let Err(place) = self.causes.binary_search_by_key(&cause.line, Citation::line)
        {
            self.causes.insert(place, Citation { mark: cause.clone(), note: note.into() });
        }
        self
    }

    pub(super) fn because_of(self: Box<Self>, cause: Option<&Mark>, note: &str) -> Box<Self> {
        match cause {
            Some(cause) => self.because(cause, note),
            None => self,
        }
    }
}

/// A group of rules that the same events make judgeable.
#[derive(Clone, Copy, Debug)]
pub struct Check {
    /// A fixed name for programs.
    pub name: &'static str,
    /// What it holds, in plain words.
    pub summary: &'static str,
    /// Its rules.
    pub rules: &'static [Rule],
    /// What a history needs for it.
    pub needs: &'static str,
    /// Whether this history had that.
    pub checked: bool,
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers: Vec<String> = self.rules.iter().map(|rule| rule.number().to_string()).collect();
        let noun = if numbers.len() == 1 { "rule" } else { "rules" };
        write!(f, "{} ({noun} {})", self.summary, numbers.join(", "))?;
        if self.checked { Ok(()) } else { write!(f, ": needs {}", self.needs) }
    }
}

/// What a history has shown so far, beyond the order of its events.
#[derive(Default)]
pub(super) struct Evidence {
    pub calls: bool,
    pub waits: bool,
    pub arrivals: bool,
    pub blocking: bool,
    pub expiries: bool,
    pub values: bool,
    pub body_results: bool,
    pub requeues: bool,
    pub aborts: bool,
    pub masters: bool,
}

impl Evidence {
    pub fn checks(&self, profile: Profile, queuing: Queuing) -> Vec<Check> {
        use Rule::*;
        let check = |name, summary, rules, needs, checked| Check { name, summary, rules, needs, checked };
        let order: &[Rule] = match queuing {
            Queuing::Priority => &[PriorityOrder, PrioritySelect],
            _ => &[OldestFirst],
        };
        let strict = self.calls && profile == Profile::Strict;
        vec![
            check(
                "rendezvous",
                "a call is served if and only if a body ran for it",
                &[SelectionDequeues, CallerWaitsForBody, CancelOnlyQueued, BranchFollowsFate],
                "`call` events",
                self.calls,
            ),
            check(
                "alternatives",
                "a wait takes one of its open alternatives",
                &[AcceptTakesOrWaits, OwnerAccepts, GuardsOnce],
                "`wait` events",
                self.waits,
            ),
            check(
                "tasking_error",
                "Tasking_Error comes from a completed task, and only from one",
                &[CallToCompleted, CompletionFailsCallers],
                "`call` events",
                self.calls,
            ),
            check("queue_order", "queues are served in order", order, "`queued` events", self.arrivals),
            check(
                "missed_calls",
                "a wait neither blocks nor gives up while a call is queued",
                &[SelectTakesQueued, ElsePart, SelectTimeout],
                "`queued` events",
                self.arrivals,
            ),
            check(
                "refused_calls",
                "an open entry takes the first call that comes",
                &[OpenWhileBlocked, OpenEntrySelects],
                "`blocked` events",
                self.blocking,
            ),
            check(
                "conditional_calls",
                "a conditional call never waits in a queue",
                &[ConditionalCall, ConditionalMeetsElse],
                "the strict profile",
                strict,
            ),
            check(
                "timeouts",
                "nothing expires early",
                &[DelayNeverEarly],
                "`time_ns` and `timeout_ns`",
                self.expiries,
            ),
            check(
                "values",
                "arguments and results arrive unchanged",
                &[RendezvousSynchronises],
                "`value` on both sides",
                self.values,
            ),
            check(
                "exceptions",
                "an exception that leaves a body reaches the caller",
                &[ExceptionReachesBoth],
                "`result` on `end`",
                self.body_results,
            ),
            check(
                "requeue",
                "a requeued call arrives afresh, shielded unless with abort",
                &[Requeue, RequeueShields],
                "`requeue` events",
                self.requeues,
            ),
            check(
                "abort",
                "an aborted task stops, but sees its rendezvous out",
                &[AbortCompletes, AbortCancelsCall, AbortSparesRendezvous],
                "`abort` events",
                self.aborts,
            ),
            check(
                "termination",
                "masters wait for their dependents, which terminate together",
                &[TerminateTogether, CallHoldsOffTerminate, CallableAndTerminated],
                "`create` events",
                self.masters,
            ),
        ]
    }
}

/// A line that is not part of a history.
#[derive(Debug)]
pub struct BadInput {
    /// Its number, from 1.
    pub line: u64,
    /// What is wrong with it.
    pub problem: String,
}

impl fmt::Display for BadInput {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, printable(&self.problem))
    }
}

impl std::error::Error for BadInput {}

/// A history's own text must neither steer the terminal nor flood it.
fn printable(text: &str) -> String {
    shorten(text, 400).chars().map(|it| if it.is_control() { '\u{fffd}' } else { it }).collect()
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.event.line();
        writeln!(f, "It breaks {}.\n", self.rule)?;
        let width = line.to_string().len();
        for cause in &self.causes {
            writeln!(f, "  {:width$} | {}", cause.line(), printable(cause.text()))?;
            writeln!(f, "  {:width$} |   {}", "", printable(&cause.note))?;
        }
        writeln!(f, "> {line} | {}", printable(self.event.text()))
    }
}

impl Verdict {
    /// Whether the whole history was judged, and some legal run explains it.
    pub fn is_legal(&self) -> bool {
        self.violation.is_none() && self.cut_off.is_none()
    }

    /// The verdict in a sentence.
    pub fn headline(&self) -> String {
        let count = |n: u64, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
        match (&self.violation, self.cut_off) {
            (Some(Violation { event, .. }), _) => {
                format!("Violation at line {}: {}.", event.line(), event.note)
            }
            (None, Some(line)) => {
                format!("No verdict: by line {line} the history names more tasks than --max-tasks allows.")
            }
            _ if self.events == 0 => {
                "Legal, but empty: the history has no events, so nothing was checked.".into()
            }
            _ => format!(
                "Legal: {} from {}, {} still pending.",
                count(self.events, "event"),
                count(self.tasks as u64, "task"),
                count(self.pending_calls as u64, "call")
            ),
        }
    }

    /// What a legal history was rich enough to check and what not, as titled lists.
    pub fn coverage(&self) -> Vec<(String, Vec<String>)> {
        let list = |title: &str, checked| {
            let checks = self.checks.iter().filter(|check| check.checked == checked);
            (title.to_owned(), checks.map(Check::to_string).collect::<Vec<_>>())
        };
        let lists = [list("Checked", true), list("Not checked", false)];
        lists
            .into_iter()
            .filter(|(_, checks)| self.is_legal() && self.events > 0 && !checks.is_empty())
            .collect()
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", printable(&self.headline()))?;
        if let Some(violation) = &self.violation {
            violation.fmt(f)?;
        }
        for (title, checks) in self.coverage() {
            writeln!(f, "\n{title}:")?;
            checks.iter().try_for_each(|check| writeln!(f, "  {check}"))?;
        }
        Ok(())
    }
}
