//! The abort statement, and what is left of a victim's last operation.

use std::collections::BTreeSet;

use rendez_spec::{Profile, Rule};

use super::call::Stage;
use super::stop::{Claim, Tie};
use super::task::{Activity, TaskKey, Unsettled};
use super::{Judge, Judged};
use crate::verify::event::Name;
use crate::verify::mark::{After, Mark};
use crate::verify::verdict::Violation;

/// A victim's last operation, once an event has shown that the abort may have kept it from taking effect.
pub struct InVain {
    started: Mark,
    shown_by: Mark,
    /// It can have taken effect only if this holds, and with none it cannot have.
    unless: Option<Claim>,
}

impl Judge {
    /// An `abort` event. That of a victim counts too: it may come from a statement that had begun before the
    /// victim was stopped, or from its finalization, and a history does not tell those from a fault.
    pub(super) fn abort(&mut self, task: TaskKey, victims: &[Name], now: &Mark) -> Judged {
        self.evidence.aborts = true;
        self.expect_running(task, now)?;
        let is_victim = self.tasks[task].aborted.is_some();
        match self.tasks[task].unsettled.take_if(|(_, it)| is_victim && matches!(it, Unsettled::Aborting(_)))
        {
            Some((started, Unsettled::Aborting(named))) => self.stop_victims(task, &named, &started, now)?,
            _ => self.settle(task, now)?,
        }
        if is_victim {
            self.evidence.victim_aborts.get_or_insert_with(|| (now.line, self.tasks[task].name.to_string()));
        }
        let named: Vec<TaskKey> = victims.iter().map(|name| self.task_key(name)).collect();
        self.tasks[task].unsettled = Some((now.clone(), Unsettled::Aborting(named.clone())));
        self.mark_aborted(named, now)
    }

    /// These tasks and their dependents may be abnormal from now on.
    pub(super) fn mark_aborted(&mut self, named: Vec<TaskKey>, now: &Mark) -> Judged {
        for key in self.with_dependents(named) {
            let victim = &mut self.tasks[key];
            victim.is_aborted_twice = victim.aborted.is_some();
            victim.aborted.get_or_insert_with(|| now.clone());
            self.lift_deadline(key, now)?;
        }
        Ok(())
    }

    /// The task has a new reason to stop, so only a stop before now has to come from the earlier abort.
    fn lift_deadline(&mut self, task: TaskKey, now: &Mark) -> Judged {
        let Some(deadline) = self.tasks[task].stop.deadline.take() else { return Ok(()) };
        self.link(
            Tie::Either([Claim::StopsBefore(task, deadline), Claim::Outlives(task, After::new(now))]),
            now,
        )
    }

    /// An abort statement of this task, which it `started`, has ended before `now`.
    pub(super) fn stop_victims(
        &mut self,
        task: TaskKey,
        named: &[TaskKey],
        started: &Mark,
        now: &Mark,
    ) -> Judged {
        let stops = |task| Claim::StopsBefore(task, now.clone());
        // One whose own task is aborted may leave the others alone (AARM 9.8(4.a)).
        let may_be_cut_short = self.profile == Profile::Standard && self.truth(&stops(task)) != Some(false);
        let mut victims = self.with_dependents(named.to_vec());
        // A dependent that has not run may not have existed yet. If it does run, it was there to be aborted,
        // unless a victim's finalization made it.
        victims.retain(|&key| {
            let dependent = &mut self.tasks[key];
            if !dependent.has_run && dependent.first_line < started.line && !may_be_cut_short {
                dependent.stop.if_it_runs.get_or_insert_with(|| now.clone());
            }
            dependent.has_run
        });
        victims.extend(named);
        // A statement that has aborted its own task is cut short only after that task's dependents.
        let sure = self.with_dependents(Vec::from_iter(named.iter().copied().filter(|&it| it == task)));
        let named: BTreeSet<TaskKey> = named.iter().copied().collect();
        for key in victims {
            if sure.contains(&key) || !may_be_cut_short || self.truth(&stops(key)) == Some(true) {
                self.establish(stops(key), now)?;
                continue;
            }
            match &mut self.tasks[key] {
                victim if victim.is_aborted_twice || victim.completed.is_some() || !named.contains(&key) => {
                    self.leave_open(key, now)
                }
                victim => victim.stop.deadline = Some(now.clone()),
            }
            self.link(Tie::Either([stops(key), stops(task)]), now)?;
        }
        Ok(())
    }

    /// What a victim set out to do at `started` has had no effect, unless the `other` explanation holds.
    pub(super) fn came_to_nothing(
        &mut self,
        task: TaskKey,
        started: Mark,
        other: Option<Claim>,
        now: &Mark,
    ) -> Judged {
        let unless = other.filter(|claim| self.truth(claim) != Some(false));
        self.tasks[task].in_vain =
            Some(Box::new(InVain { started, shown_by: now.clone(), unless: unless.clone() }));
        let stops = Claim::StopsBefore(task, now.clone());
        match unless {
            Some(other) => self.link(Tie::Either([stops, other]), now),
            None => self.establish(stops, now),
        }
    }

    /// A victim gets no further than the start of one operation, so the one before that has taken effect.
    pub(super) fn victim_goes_on(&mut self, task: TaskKey, now: &Mark) -> Judged {
        if self.tasks[task].awaits_as_victim {
            self.leave_open(task, now);
        }
        let Some(InVain { started, shown_by, unless }) = self.tasks[task].in_vain.take().map(|it| *it) else {
            return Ok(());
        };
        let Some(claim) = unless else {
            let note = format!("{} goes on after an abort has stopped it", self.name(task));
            let violation = Violation::new(Rule::AbortCompletes, now, note)
                .because(&started, "it sets out to do this")
                .because(&shown_by, "this shows that the abort came first");
            return Err(self.tasks[task].with_stop(violation));
        };
        self.establish(claim, now)?;
        self.outlives(task, &After::new(&started), now)
    }

    /// A victim may stop anywhere, even short of what it had set out to do, if its abort has reached it.
    pub(super) fn victim_completes(&mut self, key: TaskKey, now: &Mark) -> Judged {
        let task = &self.tasks[key];
        if task.stop.deadline.is_none() {
            return Ok(());
        }
        let is_running = matches!(task.activity, Activity::Running);
        if task.master.is_some() && !is_running && !task.offers_to_terminate() {
            return self.stops_before(key, now, now);
        }
        if task.offers_to_terminate() || (is_running && task.unsettled.is_some()) {
            self.leave_open(key, now);
        }
        self.lift_deadline(key, now)
    }

    /// The task has completed `by` this record, and not only become abnormal. So its own call is over too, and
    /// if that could only fail, so has the task that it called.
    pub(super) fn has_ended(&mut self, mut task: TaskKey, by: &Mark, now: &Mark) -> Judged {
        loop {
            self.stops_before(task, by, now)?;
            let Activity::Calling(key) = self.tasks[task].activity else { return Ok(()) };
            if let Some(over_by) = &self.calls[&key].over_by {
                if over_by.line > by.line {
                    self.leave_open(task, now);
                }
                return Ok(());
            }
            self.call_mut(key).over_by = Some(by.clone());
            let call = &self.calls[&key];
            let (rule, but, begun) = match &call.stage {
                Stage::Begun(begun) => (Rule::AbortSparesRendezvous, "its body has not ended", Some(begun)),
                Stage::Sent if self.doubtful_requeuer(call).is_some() => break,
                Stage::Sent if call.leg.shielded => {
                    (Rule::RequeueShields, "a requeue without abort shields it", None)
                }
                Stage::Sent if !self.may_never_arrive(call) && self.wait_in_the_way(call).is_some() => break,
                _ => return Ok(()),
            };
            let owner = call.leg.to;
            if !self.tasks[owner].may_have_ended() {
                let (name, call_name) = (self.name(task), self.describe(call));
                let note = format!("{name} has completed by now, so {call_name} must be over, but {but}");
                let violation = self.violation_by(call, rule, now, note).because_of(begun, "its body begins");
                return Err(self.tasks[task].with_stop(violation));
            }
            if begun.is_none() {
                return self.stops_before(owner, by, now);
            }
            task = owner;
        }
        self.leave_open(task, now);
        Ok(())
    }

    /// The history allows this task's stop more than one place, and what follows is held only to what they
    /// have in common. The verdict says so.
    pub(super) fn leave_open(&mut self, task: TaskKey, now: &Mark) {
        self.evidence.open_stop.get_or_insert_with(|| (now.line, self.tasks[task].name.to_string()));
    }
}
