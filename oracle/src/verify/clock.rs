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
    tasks: FxHashMap<Box<str>, Lane>,
    parts: Vec<Part>,
    latest: Reading,
    /// The latest reading whose task has written another line since.
    latest_followed: Reading,
    /// The first reading that is earlier than one above it, and that one.
    step_back: Option<[Reading; 2]>,
    has_masters: bool,
}

struct Lane {
    first_line: u64,
    last: Reading,
}

/// A run of lines whose tasks have no line outside it.
struct Part {
    first_line: u64,
    latest_above: Reading,
    latest_followed_above: Reading,
    earliest: Reading,
    /// The same, of the events that are not their tasks' first.
    earliest_sequel: Option<Reading>,
}

impl Clock {
    pub fn hear(&mut self, event: &Event, line: u64) {
        self.has_masters |= matches!(event.action, Action::Create { .. });
        // Other threads record these two.
        let is_own = !matches!(event.action, Action::Create { .. } | Action::Reorder { .. });
        let Some(time) = event.time.filter(|_| is_own) else { return };
        let now = Reading { time, line };
        let mut part = Part {
            first_line: line,
            latest_above: self.latest,
            latest_followed_above: self.latest_followed,
            earliest: now,
            earliest_sequel: None,
        };
        if let Some(lane) = self.tasks.get_mut(&*event.task) {
            self.latest_followed = self.latest_followed.max(std::mem::replace(&mut lane.last, now));
            part.earliest_sequel = Some(now);
            while part.first_line > lane.first_line
                && let Some(above) = self.parts.pop()
            {
                let earliest_sequel = above.earliest_sequel.into_iter().chain(part.earliest_sequel).min();
                part = Part { earliest: above.earliest.min(part.earliest), earliest_sequel, ..above };
            }
        } else {
            self.tasks.insert(event.task.as_ref().into(), Lane { first_line: line, last: now });
        }
        self.parts.push(part);
        if now < self.latest {
            self.step_back.get_or_insert([now, self.latest]);
        }
        self.latest = self.latest.max(now);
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
        let is_late = |part: &&Part| {
            // Masters join the parts into one program, whose tasks may each have read the clock late as they left.
            let above = if self.has_masters { part.latest_followed_above } else { part.latest_above };
            match is_legal {
                // A task's first event is recorded before its effect, so moving that up breaks no rule.
                true => part.earliest_sequel.is_some_and(|earliest| earliest < above),
                false => part.earliest < part.latest_above,
            }
        };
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
