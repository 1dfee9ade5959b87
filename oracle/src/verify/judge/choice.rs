//! What a wait's choice says of the calls that it did not take.

use std::ops::Bound;

use rendez_spec::{Queuing, Rule};

use super::call::{Call, CallKey, Stage};
use super::queue::{Floor, Rank};
use super::stop::Tie;
use super::task::TaskKey;
use super::wait::Wait;
use super::{EntryName, Judge, Judged};
use crate::verify::event::Action;
use crate::verify::mark::{After, Mark};
use crate::verify::verdict::Violation;

/// Which of the calls to a wait's open entries it would have preferred to what it did.
pub enum Preferred<'a> {
    All,
    /// Those that outrank this call, taken from the queue in which it had `arrived`.
    Over {
        entry: &'a EntryName,
        rank: Rank,
        arrived: &'a After,
    },
}

impl Judge {
    /// The wait made a choice, no earlier than `at`. Each call that it would have preferred then either
    /// arrived later or had been cancelled. Gives the earliest instant that this leaves for the choice.
    pub(super) fn decide(
        &mut self,
        task: TaskKey,
        wait: &Wait,
        mut at: After,
        preferred: Preferred,
        rule: Rule,
        now: &Mark,
    ) -> Judged<After> {
        let mut victims = Vec::new();
        loop {
            let mut moved = false;
            for (key, floor) in self.raise_floors(task, wait, &at, &preferred, rule, now) {
                moved |= at.raise(&self.pass_over(task, wait, key, floor, &mut victims)?);
            }
            if !moved {
                break;
            }
        }
        if let Some(closed) = wait.closed.as_ref().filter(|closed| !at.precedes(&closed.by)) {
            let note = format!(
                "{}'s wait ends only after a call to one of its open entries was refused",
                self.name(task)
            );
            return Err(wait
                .with_refusal(closed, note, now)
                .because(&at.mark, "the wait cannot end before this"));
        }
        self.outlives(task, &at, now)?;
        victims.into_iter().for_each(|victim| self.tasks[victim].stop.is_relied_on = true);
        let mut failed = self.tasks[task].failed_calls.values().filter_map(|key| self.calls.get(key));
        let victim = |call: &Call| {
            [call.caller, call.sender()].into_iter().find(|&it| self.tasks[it].aborted.is_some())
        };
        if let Some(victim) = failed.find_map(victim) {
            self.leave_open(victim, now);
        }
        Ok(at)
    }

    /// A call had arrived, and the wait did not take it. Gives the earliest that it can have been cancelled,
    /// and adds its caller to `victims` if only an abort can have done that.
    fn pass_over(
        &mut self,
        task: TaskKey,
        wait: &Wait,
        key: CallKey,
        floor: Floor,
        victims: &mut Vec<TaskKey>,
    ) -> Judged<After> {
        let (call, now) = (&self.calls[&key], &floor.outcome);
        // A call that was queued when the wait blocked would have been taken.
        let gone_by = wait.blocked.as_ref().unwrap_or(now);
        // But a requeue drops the call of an aborted caller, even where the entry is open (rule 42).
        let dropped_by =
            call.leg.arrived.as_ref().filter(|it| it.line > gone_by.line && self.may_never_arrive(call));
        let (caller, by) = (call.caller, dropped_by.unwrap_or(gone_by).clone());
        let cancelled = self.leaves_by(call, &by).ok_or_else(|| self.overtaken(task, wait, call, &floor))?;
        if call.expires_by(gone_by).is_none() {
            self.stops_before(caller, &by, now)?;
            self.link(Tie::InOrder([caller, task]), now)?;
            victims.push(caller);
        } else if self.has_two_causes(call, gone_by) {
            self.leave_open(caller, now);
        }
        self.dequeue(key);
        self.call_mut(key).stage = Stage::PassedOver(floor);
        Ok(cancelled)
    }

    /// Makes the preferred calls arrive after the choice, and lists those that cannot have.
    fn raise_floors(
        &mut self,
        task: TaskKey,
        wait: &Wait,
        at: &After,
        preferred: &Preferred,
        rule: Rule,
        now: &Mark,
    ) -> Vec<(CallKey, Floor)> {
        let mut early = Vec::new();
        let mut is_written_before = true;
        for name in &wait.open {
            let is_taken = matches!(preferred, Preferred::Over { entry, .. } if *entry == name);
            is_written_before &= !is_taken;
            let Some(queue) = self.tasks[task].queues.get_mut(name) else { continue };
            let mut raise = |lowest: Bound<Rank>, highest: Bound<Rank>, after: &After, rule| {
                let floor =
                    Floor { after: after.clone(), rule, wait: wait.mark.clone(), outcome: now.clone() };
                let mut calls = Vec::new();
                queue.raise((lowest, highest), &floor, &mut calls);
                early.extend(calls.into_iter().map(|call| (call, floor.clone())));
            };
            match *preferred {
                Preferred::All => raise(Bound::Unbounded, Bound::Unbounded, at, rule),
                Preferred::Over { rank: None, .. } => {}
                Preferred::Over { rank, arrived, .. } if is_taken => {
                    raise(Bound::Included(rank), Bound::Included(rank), arrived, rule);
                    raise(Bound::Excluded(rank), Bound::Unbounded, at, rule);
                }
                Preferred::Over { .. } if self.queuing == Queuing::Fifo => {}
                Preferred::Over { rank, .. } => {
                    let lowest =
                        if is_written_before { Bound::Included(rank) } else { Bound::Excluded(rank) };
                    raise(lowest, Bound::Unbounded, at, Rule::PrioritySelect);
                }
            }
        }
        // Twin alternatives list a call twice.
        early.sort_by_key(|&(call, _)| call);
        early.dedup_by_key(|&mut (call, _)| call);
        early
    }

    /// The wait passes over a call that cannot have been cancelled.
    fn overtaken(&self, task: TaskKey, wait: &Wait, call: &Call, floor: &Floor) -> Box<Violation> {
        let (name, waiting) = (self.name(task), self.describe(call));
        let note = match floor.outcome.event().action {
            Action::Begin { id } => format!("{name} accepts call {id} ahead of {waiting}"),
            Action::Blocked => format!("{name} blocks while {waiting} is queued"),
            Action::GiveUp => format!("{name} gives up while {waiting} is queued"),
            _ => format!("{name} terminates while {waiting} is queued"),
        };
        let violation = self.violation_by(call, floor.rule, &floor.outcome, note);
        self.with_floor(call, floor, violation).because_of(wait.blocked.as_ref(), "its entries are open")
    }

    /// A call that a wait passed over turns out not to have been cancelled.
    pub(super) fn passed_over(&self, call: &Call, floor: &Floor, now: &Mark, does: &str) -> Box<Violation> {
        let note =
            format!("{} {does}, so it was queued when an earlier wait passed it over", self.describe(call));
        let violation = self.with_floor(call, floor, self.violation_by(call, floor.rule, now, note));
        violation.because(&floor.outcome, format!("that wait passes call {} over", call.id))
    }

    fn with_floor(&self, call: &Call, floor: &Floor, violation: Box<Violation>) -> Box<Violation> {
        let violation = violation
            .because_of(call.leg.arrived.as_ref(), &format!("call {} has reached its entry", call.id))
            .because(&floor.wait, format!("{} waits, with {} open", self.name(call.leg.to), call.leg.entry));
        let violation = match floor.outcome.event().action {
            Action::Begin { id } => self.with_past_of(id, violation),
            _ => violation,
        };
        violation.because(&floor.after.mark, "the choice cannot have been made before this")
    }
}
