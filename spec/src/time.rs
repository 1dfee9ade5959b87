//! The clock, delays and expiries (RM 9.6).
//!
//! Timers hold the time left, not a date, so a program that waits in a loop returns to the same state.
//! Under [`Time::Any`] a task can be late by any amount, so the time left limits nothing. It is only used to
//! keep the clock, if the program reads it, at the earliest value that is consistent with what has happened.

use std::time::Duration;

use crate::accept::positions;
use crate::task::{Activity, Timer};
use crate::transition::Transition;
use crate::{Alternative, Expiry, Reply, Rule, State, Step, TaskId, Time};

impl Timer {
    pub fn after(left: Duration) -> Self {
        match left {
            Duration::ZERO => Self::Expired,
            Duration::MAX => Self::Never,
            _ => Self::Pending(left),
        }
    }
}

impl State {
    pub(crate) fn time_until(&self, expiry: Expiry) -> Duration {
        match expiry {
            Expiry::After(left) | Expiry::At(left @ Duration::MAX) => left,
            Expiry::At(date) => date.saturating_sub(self.now.unwrap_or_default()),
        }
    }

    pub(crate) fn expiry_steps(&self, id: TaskId, steps: &mut Vec<Step>) {
        let task = self.get(id);
        let Timer::Pending(left) = task.timer() else { return };
        if self.config.time == Time::Ideal && !left.is_zero() {
            return;
        }
        let Activity::Accepting(wait) = &task.activity else {
            return steps.push(Step::Expire { task: id, alternative: None });
        };
        let delays = self.timeouts(&wait.alternatives, is_delay);
        steps.extend(delays.into_iter().map(|choice| Step::Expire { task: id, alternative: Some(choice) }));
    }

    /// Whether time passes, given that no task has a step.
    pub(crate) fn can_tick(&self) -> bool {
        self.timers().next().is_some() && self.tasks().all(|(_, task)| task.activity != Activity::Running)
    }

    fn timers(&self) -> impl Iterator<Item = (TaskId, Duration)> {
        self.tasks().filter_map(|(id, task)| match task.timer() {
            Timer::Pending(left) => Some((id, left)),
            Timer::Never | Timer::Expired => None,
        })
    }
}

fn is_delay(alternative: Alternative) -> bool {
    matches!(alternative, Alternative::Delay(_))
}

impl Transition<'_> {
    /// The time left until `expiry`. Waiting for a date starts the clock, as reading it does.
    pub fn fix(&mut self, expiry: Expiry) -> Duration {
        if let Expiry::At(_) = expiry {
            self.now.get_or_insert_default();
        }
        self.time_until(expiry)
    }

    pub fn delay(&mut self, id: TaskId, expiry: Expiry) -> Rule {
        match Timer::after(self.fix(expiry)) {
            Timer::Expired => self.answer(id, Reply::Done, Rule::DelayNeverEarly),
            timer => self.block(id, Activity::Delayed(timer), Rule::DelayNeverEarly),
        }
    }

    pub fn expire(&mut self, id: TaskId, choice: Option<usize>) -> Rule {
        if let (Some(_), Timer::Pending(left)) = (self.now, self.get(id).timer()) {
            self.advance(left);
        }
        match (&self.get(id).activity, choice) {
            (Activity::Accepting(wait), Some(choice)) => {
                let tied = positions(&wait.alternatives, is_delay).len() > 1;
                self.cite_if(tied, Rule::DelaysTie);
                self.answer(id, Reply::Chose(choice), Rule::SelectTimeout)
            }
            (Activity::Calling(_), _) => {
                self.get_mut(id).set_timer(Timer::Expired);
                Rule::CancelAtExpiry
            }
            _ => self.answer(id, Reply::Done, Rule::DelayNeverEarly),
        }
    }

    pub fn tick(&mut self) -> Rule {
        let next = self.timers().map(|(_, left)| left).min();
        self.advance(next.expect("the clock ticks only for a timer"));
        Rule::DelayNeverEarly
    }

    fn advance(&mut self, by: Duration) {
        self.now = self.now.map(|now| now.saturating_add(by));
        for (id, left) in self.timers().collect::<Vec<_>>() {
            self.get_mut(id).set_timer(Timer::Pending(left.saturating_sub(by)));
        }
    }
}
