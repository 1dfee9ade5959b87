//! Which rules a history was rich enough to check, and what in it deserves a warning.

use std::fmt;

use rendez_spec::{Profile, Queuing, Rule};

use super::verdict::Remark;

/// A group of rules that the same events make judgeable.
#[derive(Clone, Debug)]
pub struct Check {
    /// A fixed name for programs.
    pub name: &'static str,
    /// What it holds, in plain words.
    pub summary: &'static str,
    /// Its rules.
    pub rules: &'static [Rule],
    /// What a history needs for it.
    pub needs: &'static str,
    /// Whether this history had that, and has no gap.
    pub checked: bool,
    /// The first event that keeps these rules from being checked in full.
    pub gap: Option<Remark>,
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers: Vec<String> = self.rules.iter().map(|rule| rule.number().to_string()).collect();
        let noun = if numbers.len() == 1 { "rule" } else { "rules" };
        write!(f, "{} ({noun} {})", self.summary, numbers.join(", "))?;
        match &self.gap {
            Some(gap) => write!(f, ": only in part, from {gap}"),
            None if self.checked => Ok(()),
            None => write!(f, ": needs {}", self.needs),
        }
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
    pub bodies: bool,
    pub is_finished: bool,
    // The first line of each kind, some with the task concerned.
    pub open_stop: Option<(u64, String)>,
    pub victim_aborts: Option<(u64, String)>,
    pub reorder: Option<u64>,
    pub untimed_expiry: Option<u64>,
    pub unrecorded_abort: Option<(u64, String)>,
    pub early_complete: Option<(u64, String)>,
    pub rounded_value: Option<u64>,
}

impl Check {
    fn unless(self, gap: Option<Remark>) -> Self {
        Self { checked: self.checked && gap.is_none(), gap, ..self }
    }
}

impl Evidence {
    pub fn warnings(&self) -> impl Iterator<Item = Remark> {
        let no_rendezvous = (!self.bodies).then(|| Remark {
            kind: "no_rendezvous",
            line: None,
            message: "no rendezvous was checked: the history has no `begin` event".into(),
        });
        let abort = self.unrecorded_abort.as_ref().map(|(line, task)| {
            let message = format!("{task} completes in the middle of a call or a wait, which is read as an abort that was not recorded");
            Remark::at(*line, "unrecorded_abort", message)
        });
        let early = self.early_complete.as_ref().map(|(line, task)| {
            let message = format!(
                "{task} completes while an abort cannot end its call (rules 40, 46), which is legal only because \
                 `complete` may be written early; write the call's `return` first"
            );
            Remark::at(*line, "early_complete", message)
        });
        let rounded = self.rounded_value.map(|line| {
            Remark::at(line, "rounded_value", "a number is received with other digits than were sent, and is the same only as a 64-bit float")
        });
        [no_rendezvous, abort, early, rounded].into_iter().flatten()
    }

    pub fn checks(&self, profile: Profile, queuing: Queuing) -> Vec<Check> {
        use Rule::*;
        let check =
            |name, summary, rules, needs, checked| Check { name, summary, rules, needs, checked, gap: None };
        let order: &[Rule] = match queuing {
            Queuing::Priority => &[PriorityOrder, PrioritySelect],
            _ => &[OldestFirst],
        };
        let strict = self.calls && profile == Profile::Strict;
        let reorder = self.reorder.map(|line| {
            Remark::at(line, "reorder", "the place of a call that a change of priority moves is not judged")
        });
        let untimed = self.untimed_expiry.map(|line| {
            Remark::at(line, "untimed_expiry", "this event has no `time_ns` to hold against its expiry")
        });
        let open_stop = self.open_stop.as_ref().map(|(line, task)| {
            Remark::at(
                *line,
                "open_stop",
                format!("{task} can have stopped at several points, and what depends on which is not judged"),
            )
        });
        let victim_aborts = self.victim_aborts.as_ref().map(|(line, task)| {
            let message = format!(
                "{task} is aborted and still aborts, which is a fault unless it had begun or is finalizing"
            );
            Remark::at(*line, "victim_aborts", message)
        });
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
            check("queue_order", "queues are served in order", order, "`queued` events", self.arrivals)
                .unless(reorder),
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
            )
            .unless(untimed),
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
            )
            .unless(open_stop.into_iter().chain(victim_aborts).min_by_key(|gap| gap.line)),
            check(
                "termination",
                "masters wait for their dependents, which terminate together",
                &[TerminateTogether, CallHoldsOffTerminate, CallableAndTerminated],
                "`create` events",
                self.masters,
            ),
            check(
                "hangs",
                "no caller is left waiting",
                &[OpenEntrySelects, CallerWaitsForBody, CompletionFailsCallers, CancelAtExpiry],
                "--finished",
                self.is_finished,
            ),
        ]
    }
}
