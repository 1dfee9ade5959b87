//! Notices from `time_ns` that the lines are not in the order in which they happened.
//!
//! A step back in time may be harmless: a recorder can read the clock outside its lock. It is not where the
//! history falls into parts that have no task in common, as logs do that are joined end to end.

use rustc_hash::FxHashMap;

use super::event::{Action, Event};
use super::verdict::{BadInput, Remark};

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Reading {
    time: u64,
    line: u64,
}

#[derive(Default)]
pub struct Clock {
    /// Each task's first line.
    tasks: FxHashMap<Box<str>, u64>,
    parts: Vec<Part>,
    latest: Reading,
    /// The first reading that is earlier than one above it, and that one.
    step_back: Option<[Reading; 2]>,
}

/// A run of lines whose tasks have no line outside it.
struct Part {
    first_line: u64,
    latest_above: Reading,
    earliest: Reading,
    /// The same, of the events that are not their tasks' first.
    earliest_sequel: Option<Reading>,
}

impl Clock {
    pub fn hear(&mut self, event: &Event, line: u64) {
        // Any thread may record a `reorder`.
        let Some(time) = event.time.filter(|_| !matches!(event.action, Action::Reorder { .. })) else {
            return;
        };
        let now = Reading { time, line };
        let own_start = self.first_line(&event.task, line);
        let start = match &event.action {
            Action::Create { parent, .. } => own_start.min(self.first_line(parent, line)),
            _ => own_start,
        };
        let earliest_sequel = (own_start < line).then_some(now);
        let mut part = Part { first_line: line, latest_above: self.latest, earliest: now, earliest_sequel };
        while part.first_line > start
            && let Some(above) = self.parts.pop()
        {
            let earliest_sequel = above.earliest_sequel.into_iter().chain(part.earliest_sequel).min();
            part = Part { earliest: above.earliest.min(part.earliest), earliest_sequel, ..above };
        }
        self.parts.push(part);
        if now < self.latest {
            self.step_back.get_or_insert([now, self.latest]);
        }
        self.latest = self.latest.max(now);
    }

    fn first_line(&mut self, task: &str, line: u64) -> u64 {
        self.tasks.get(task).copied().unwrap_or_else(|| *self.tasks.entry(task.into()).or_insert(line))
    }

    pub fn task_count(&self) -> usize {
        self.tasks.len()
    }

    /// Whether each task's lines so far stand together.
    pub fn is_grouped(&self) -> bool {
        self.parts.len() == self.tasks.len()
    }

    /// Fails if the history is made of logs whose merging could change the verdict.
    pub fn finish(self, is_legal: bool) -> Result<Option<Remark>, BadInput> {
        // A task's first event is recorded before its effect, so a legal history stays so if that moves up.
        let earliest = |part: &Part| if is_legal { part.earliest_sequel } else { Some(part.earliest) };
        let is_late = |part: &&Part| earliest(part).is_some_and(|it| it < part.latest_above);
        if let Some(part) = self.parts.iter().find(is_late) {
            let problem = runs_backwards([part.earliest, part.latest_above], ", so there is no verdict");
            return Err(BadInput { line: part.earliest.line, problem });
        }
        let warn = |readings: [Reading; 2]| {
            Remark::at(readings[0].line, "time_runs_backwards", runs_backwards(readings, ""))
        };
        Ok(self.step_back.map(warn))
    }
}

fn runs_backwards([now, above]: [Reading; 2], consequence: &str) -> String {
    format!(
        "`time_ns` runs backwards, to {} from {} at line {}{consequence}. If each thread kept a log of its own, \
         merge the logs by time: `jq -sc 'sort_by(.time_ns)[]' *.log`. If one lock or counter put the lines in \
         order, say `\"ordered\":true` in the header",
        now.time, above.time, above.line
    )
}
