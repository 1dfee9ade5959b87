//! What judging a history can come to.

use std::fmt;

use rendez_spec::{Profile, Queuing, Rule};

use super::check::Check;
use super::event::shorten;
use super::mark::Mark;

/// How many characters are printed of a line of the history, and of a sentence about it.
const LONGEST_QUOTE: usize = 400;
const LONGEST_SENTENCE: usize = 4000;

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
    /// How many callers were still waiting then.
    pub pending_calls: usize,
    /// Each group of rules, and whether those events were rich enough to check it.
    pub checks: Vec<Check>,
    /// The first event that no legal run explains.
    pub violation: Option<Violation>,
    /// The line at which it had named too many tasks. What follows was not judged.
    pub cut_off: Option<u64>,
    /// Whether the run was taken to be over.
    pub is_finished: bool,
    /// What the callers that are still waiting wait for, the most telling first. It lists ten at most.
    pub waiting: Vec<Remark>,
    /// Signs that the history does not say what its recorder meant.
    pub warnings: Vec<Remark>,
    /// The first few events after a violation.
    pub(crate) unjudged: Vec<Mark>,
}

/// Something that is no violation, but that the reader of a verdict should know.
#[derive(Clone, Debug)]
pub struct Remark {
    /// A fixed name for programs.
    pub kind: &'static str,
    /// The line that it is about, unless that is the whole history.
    pub line: Option<u64>,
    /// The remark in words.
    pub message: String,
}

impl Remark {
    pub(super) fn at(line: u64, kind: &'static str, message: impl Into<String>) -> Self {
        Self { kind, line: Some(line), message: message.into() }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line.map_or(Ok(()), |line| write!(f, "line {line}: "))?;
        f.write_str(&self.message)
    }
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
    /// A caller is left waiting just as the rule demands, so the fault may be the program's.
    pub(super) keeps_rule: bool,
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
        Box::new(Self {
            rule,
            event: Citation { mark: event.clone(), note },
            causes: Vec::new(),
            keeps_rule: false,
        })
    }

    /// A sentence that cites the rule.
    pub fn ruling(&self) -> String {
        format!("{} {}.", if self.keeps_rule { "The wait is endless by" } else { "It breaks" }, self.rule)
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
        write!(f, "line {}: {}", self.line, printable(&self.problem, LONGEST_SENTENCE))
    }
}

impl std::error::Error for BadInput {}

/// A history's own text must neither steer the terminal nor flood it.
fn printable(text: &str, characters: usize) -> String {
    shorten(text, characters).chars().map(|it| if it.is_control() { '\u{fffd}' } else { it }).collect()
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.event.line();
        writeln!(f, "{}\n", self.ruling())?;
        let width = line.to_string().len();
        for cause in &self.causes {
            writeln!(f, "  {:width$} | {}", cause.line(), printable(cause.text(), LONGEST_QUOTE))?;
            writeln!(f, "  {:width$} |   {}", "", printable(&cause.note, LONGEST_QUOTE))?;
        }
        writeln!(f, "> {line} | {}", printable(self.event.text(), LONGEST_QUOTE))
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
                "Legal{}: {} from {}, {} still pending.",
                if self.pending_calls > 0 { " so far" } else { "" },
                count(self.events, "event"),
                count(self.tasks as u64, "task"),
                count(self.pending_calls as u64, "call")
            ),
        }
    }

    /// Titled lists: who is waiting, and what a legal history was rich enough to check and what not.
    pub fn lists(&self) -> Vec<(String, Vec<String>)> {
        let checks = |checked| {
            let checks =
                self.checks.iter().filter(|it| it.checked == checked && self.is_legal() && self.events > 0);
            checks.map(Check::to_string).collect()
        };
        // The violation of a finished run is about the first.
        let waiting = self.waiting.iter().skip(self.violation.iter().count());
        let lists: [(_, Vec<String>); _] = [
            (
                if self.is_finished { "Also left waiting" } else { "Still waiting" },
                waiting.map(Remark::to_string).collect(),
            ),
            ("Checked", checks(true)),
            ("Not checked", checks(false)),
        ];
        lists
            .into_iter()
            .filter(|(_, items)| !items.is_empty())
            .map(|(title, items)| (title.into(), items))
            .collect()
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", printable(&self.headline(), LONGEST_SENTENCE))?;
        if let Some(violation) = &self.violation {
            violation.fmt(f)?;
        }
        for (index, warning) in self.warnings.iter().enumerate() {
            let gap = if index == 0 { "\n" } else { "" };
            writeln!(f, "{gap}Warning: {}", printable(&warning.to_string(), LONGEST_SENTENCE))?;
        }
        for (title, items) in self.lists() {
            writeln!(f, "\n{title}:")?;
            items.iter().try_for_each(|item| writeln!(f, "  {}", printable(item, LONGEST_SENTENCE)))?;
        }
        Ok(())
    }
}
