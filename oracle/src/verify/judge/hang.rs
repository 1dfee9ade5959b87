//! The calls that have not returned when the history ends, and what each is waiting for.

use rendez_spec::Rule;

use super::Judge;
use super::call::{Call, Stage};
use super::task::{Activity, TaskKey, Unsettled};
use crate::verify::mark::Mark;
use crate::verify::verdict::{Remark, Violation};

const MOST_HANGS: usize = 10;
const MOST_NAMED_IN_A_CYCLE: usize = 100;
const MOST_CITED_IN_A_CYCLE: usize = 12;

/// Why a call has not returned. One that explains others comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    OpenEntry,
    BodyEnded,
    OwnerStopped,
    CallerAborted,
    NotCancelled,
    Cycle,
    OwnerBusy,
    /// The owner waits for a call of its own, which is where to look.
    OwnerCalling,
}

/// A caller that waits, or a cycle of them.
pub struct Hang {
    reason: Reason,
    line: u64,
    note: String,
    cited: Vec<(Mark, String)>,
}

impl Reason {
    fn kind_and_rule(self) -> (&'static str, Rule) {
        match self {
            Self::OpenEntry => ("open_entry", Rule::OpenEntrySelects),
            Self::BodyEnded => ("body_ended", Rule::CallerWaitsForBody),
            Self::OwnerStopped => ("owner_stopped", Rule::CompletionFailsCallers),
            Self::CallerAborted => ("caller_aborted", Rule::AbortCancelsCall),
            Self::NotCancelled => ("not_cancelled", Rule::CancelAtExpiry),
            Self::Cycle => ("cycle", Rule::CallerWaitsForBody),
            Self::OwnerBusy | Self::OwnerCalling => ("owner_busy", Rule::CallerWaitsForBody),
        }
    }
}

impl Hang {
    pub fn remark(&self) -> Remark {
        Remark { kind: self.reason.kind_and_rule().0, line: Some(self.line), message: self.note.clone() }
    }

    /// It is placed at the last event that has a part in it.
    pub fn into_violation(mut self) -> Violation {
        self.cited.sort_by_key(|(mark, _)| mark.line);
        let (last, _) = self.cited.last().expect("a hang cites its call");
        let note = format!("the run is over, but {}", self.note);
        let mut violation = Violation::new(self.reason.kind_and_rule().1, last, note);
        violation.keeps_rule = self.reason >= Reason::Cycle;
        *self.cited.into_iter().fold(violation, |violation, (mark, note)| violation.because(&mark, note))
    }
}

impl Judge {
    /// The calls whose callers have neither heard their results nor completed.
    pub(super) fn pending_calls(&self) -> impl Iterator<Item = &Call> {
        (0..self.tasks.len()).filter_map(|task| self.pending_call_of(task))
    }

    fn pending_call_of(&self, task: TaskKey) -> Option<&Call> {
        match (&self.tasks[task].activity, &self.tasks[task].completed) {
            (Activity::Calling(key), None) => Some(&self.calls[key]),
            _ => None,
        }
    }

    /// The few that explain the most.
    pub(super) fn hangs(&self) -> Vec<Hang> {
        let (mut found, is_in_cycle) = self.cycles();
        let others = self.pending_calls().filter(|call| !is_in_cycle[call.caller]);
        found.extend(others.map(|call| (self.reason(call), call)));
        found.sort_by_key(|&(reason, call)| (reason, call.made.line));
        found.into_iter().take(MOST_HANGS).map(|(reason, call)| self.hang(reason, call)).collect()
    }

    fn reason(&self, call: &Call) -> Reason {
        let owner = &self.tasks[call.leg.to];
        let is_queued = matches!(call.stage, Stage::Sent);
        let can_be_cancelled = matches!(call.stage, Stage::Sent | Stage::PassedOver(_)) && !call.leg.shielded;
        match call.stage {
            Stage::Ended { .. } => Reason::BodyEnded,
            _ if owner.completed.is_some() || (is_queued && owner.aborted.is_some()) => Reason::OwnerStopped,
            _ if is_queued && owner.wait_for(&call.leg.entry).is_some() => Reason::OpenEntry,
            _ if can_be_cancelled && self.tasks[call.caller].aborted.is_some() => Reason::CallerAborted,
            _ if can_be_cancelled && call.expiry.is_some() => Reason::NotCancelled,
            _ if self.pending_call_of(call.leg.to).is_some() => Reason::OwnerCalling,
            _ => Reason::OwnerBusy,
        }
    }

    /// The call that has to return before this one can move, if nothing else can move it.
    fn call_ahead(&self, call: &Call) -> Option<&Call> {
        self.pending_call_of(call.leg.to).filter(|_| self.reason(call) == Reason::OwnerCalling)
    }

    /// The call that closed each cycle, and for each task whether it is in one.
    fn cycles(&self) -> (Vec<(Reason, &Call)>, Vec<bool>) {
        let (mut closing, mut is_in_cycle) = (Vec::new(), vec![false; self.tasks.len()]);
        let mut reached_from = vec![None; self.tasks.len()];
        for start in self.pending_calls() {
            let mut path = std::iter::successors(Some(start), |call| self.call_ahead(call));
            let met = path.find(|call| {
                let is_known = reached_from[call.caller].is_some();
                reached_from[call.caller].get_or_insert(start.caller);
                is_known
            });
            if let Some(member) = met.filter(|call| reached_from[call.caller] == Some(start.caller)) {
                self.cycle_from(member).for_each(|call| is_in_cycle[call.caller] = true);
                closing.extend(
                    self.cycle_from(member).max_by_key(|it| it.leg.sent.line).map(|it| (Reason::Cycle, it)),
                );
            }
        }
        (closing, is_in_cycle)
    }

    fn cycle_from<'a>(&'a self, first: &'a Call) -> impl Iterator<Item = &'a Call> {
        std::iter::successors(Some(first), |call| {
            self.call_ahead(call).filter(|it| it.caller != first.caller)
        })
    }

    fn hang(&self, reason: Reason, call: &Call) -> Hang {
        let mut hang = Hang { reason, line: call.made.line, note: String::new(), cited: Vec::new() };
        if reason == Reason::Cycle {
            self.cycle_from(call)
                .take(MOST_CITED_IN_A_CYCLE)
                .for_each(|call| hang.cited.extend(way_of(call)));
            hang.note = self.describe_cycle(call);
        } else {
            let (why, event) = self.explain(reason, call);
            hang.cited.extend(way_of(call).chain(event.map(|(mark, note)| (mark.clone(), note))));
            hang.note = format!("{} has not returned, {why}", self.describe(call));
        }
        hang
    }

    fn describe_cycle(&self, closing: &Call) -> String {
        let first = self.cycle_from(closing).min_by_key(|call| call.made.line).unwrap_or(closing);
        let wait = |call: &Call| {
            format!("{} waits for {}.{}", self.name(call.caller), self.name(call.leg.to), call.leg.entry)
        };
        let mut waits: Vec<String> = self.cycle_from(first).take(MOST_NAMED_IN_A_CYCLE).map(wait).collect();
        let unnamed = self.cycle_from(first).count() - waits.len();
        waits.extend((unnamed > 0).then(|| format!("and so on through {unnamed} more")));
        format!("a cycle of calls is deadlocked: {}", waits.join(", "))
    }

    /// The end of a sentence about the call, and the event that shows it.
    fn explain<'a>(&'a self, reason: Reason, call: &'a Call) -> (String, Option<(&'a Mark, String)>) {
        let (owner, entry) = (&self.tasks[call.leg.to], &call.leg.entry);
        let name = &owner.name;
        let stopped = |task: TaskKey| match &self.tasks[task].completed {
            Some(completed) => (Some(completed), format!("{} has completed", self.name(task))),
            None => (self.tasks[task].aborted.as_ref(), format!("{} is aborted", self.name(task))),
        };
        let (event, fact) = match (reason, &call.stage, &owner.activity) {
            (Reason::BodyEnded, Stage::Ended { end, .. }, _) => (Some(end), "its body has ended".to_owned()),
            (Reason::OwnerStopped, ..) => stopped(call.leg.to),
            (Reason::CallerAborted, ..) => stopped(call.caller),
            (Reason::NotCancelled, ..) => {
                (None, "it is timed or conditional, and no body has begun".to_owned())
            }
            (Reason::OpenEntry, _, Activity::Waiting(wait)) => {
                (Some(&wait.mark), format!("{name} waits with {entry} open"))
            }
            (_, _, Activity::Waiting(wait)) => (Some(&wait.mark), format!("{name} waits for other calls")),
            (_, _, Activity::Calling(key)) => {
                let ahead = &self.calls[key];
                (
                    Some(&ahead.made),
                    format!("{name} waits for {}.{}", self.name(ahead.leg.to), ahead.leg.entry),
                )
            }
            _ if let Some((awaits, Unsettled::Awaiting(_))) = &owner.unsettled => {
                (Some(awaits), format!("{name} waits for the dependents of a master"))
            }
            (_, Stage::Begun(_), _) => (None, format!("{name} has not ended its body")),
            _ => (None, format!("{name} has not accepted it")),
        };
        let link = if reason < Reason::Cycle { "although" } else { "as" };
        (format!("{link} {fact}"), event.map(|mark| (mark, fact)))
    }
}

/// The events that have brought a call to where it is.
fn way_of(call: &Call) -> impl Iterator<Item = (Mark, String)> {
    let begun = if let Stage::Begun(begun) = &call.stage { Some(begun) } else { None };
    let events = [
        (Some(&call.made), "is made"),
        (call.leg.requeuer.map(|_| &call.leg.sent), "is requeued"),
        (begun, "is accepted"),
    ];
    events.into_iter().filter_map(|(mark, what)| Some((mark?.clone(), format!("call {} {what}", call.id))))
}
