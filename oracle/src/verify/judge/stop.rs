//! When each task stops being callable, by its completion or by an abort.
//!
//! A history bounds that instant from both sides. Some events tie the instants of two tasks to each other,
//! and such a [`Link`] is kept until the bounds settle it.

use std::rc::Rc;

use rendez_spec::Rule;

use super::task::{Task, TaskKey};
use super::{Judge, Judged};
use crate::verify::mark::{After, Mark};
use crate::verify::verdict::Violation;

/// A change of a task's bounds costs this many looks at most.
const MOST_LINKS: usize = 16;

#[derive(Default)]
pub struct Stop {
    /// It was still callable at this instant.
    alive: Option<After>,
    /// It was no longer callable before this.
    pub before: Option<Mark>,
    /// The same, but only once an event of its own shows that it was activated.
    pub if_it_runs: Option<Mark>,
    /// Its only abort may have been cut short, so it has stopped before this or it has been spared.
    pub deadline: Option<Mark>,
    /// Something else has been placed just after the earliest that it can have stopped.
    pub is_relied_on: bool,
    links: Vec<Rc<Link>>,
}

/// A bound on one task's stop.
#[derive(Clone)]
pub enum Claim {
    StopsBefore(TaskKey, Mark),
    Outlives(TaskKey, After),
}

pub enum Tie {
    /// One of these holds.
    Either([Claim; 2]),
    /// The first task stops before the second.
    InOrder([TaskKey; 2]),
}

struct Link {
    tie: Tie,
    shown_by: Mark,
}

impl Claim {
    fn task(&self) -> TaskKey {
        let (Self::StopsBefore(task, _) | Self::Outlives(task, _)) = self;
        *task
    }
}

impl Tie {
    fn tasks(&self) -> [TaskKey; 2] {
        match self {
            Self::Either(claims) => claims.each_ref().map(Claim::task),
            Self::InOrder(tasks) => *tasks,
        }
    }
}

impl Task {
    /// The earliest that it can have stopped, if it can have.
    pub fn stopping(&self) -> Option<After> {
        let mut after = After::new(
            self.aborted.as_ref().or(self.completed.as_ref())?.or_earlier(self.completed.as_ref()),
        );
        if let Some(alive) = &self.stop.alive {
            after.raise(alive);
        }
        Some(after)
    }

    /// The record by which it had stopped, if that is too early for it to have been callable `at` this.
    pub fn stopped_by(&self, at: &After) -> Option<&Mark> {
        self.stop.before.as_ref().filter(|stopped| !at.precedes(stopped))
    }

    /// Adds the events that bound its stop.
    pub fn with_stop(&self, violation: Box<Violation>) -> Box<Violation> {
        violation
            .because_of(self.completed.as_ref(), &format!("{} completes", self.name))
            .because_of(self.aborted.as_ref(), &format!("{} is aborted", self.name))
            .because_of(
                self.stop.before.as_ref(),
                &format!("this shows that {} is no longer callable", self.name),
            )
    }
}

impl Judge {
    /// Whether the bounds so far settle the claim, and how.
    pub(super) fn truth(&self, claim: &Claim) -> Option<bool> {
        let task = &self.tasks[claim.task()];
        let (is_sure, is_possible) = match claim {
            Claim::StopsBefore(_, record) => (
                task.stop.before.as_ref().is_some_and(|stopped| stopped.line <= record.line),
                task.stopping().is_some_and(|stopping| stopping.precedes(record)),
            ),
            Claim::Outlives(_, at) => (
                task.stopping().is_none_or(|mut stopping| !stopping.raise(at)),
                task.stopped_by(at).is_none(),
            ),
        };
        (is_sure || !is_possible).then_some(is_sure)
    }

    /// Something has happened that the task had to be callable for, no earlier than `at`.
    pub(super) fn outlives(&mut self, key: TaskKey, at: &After, now: &Mark) -> Judged {
        let task = &mut self.tasks[key];
        if task.may_have_ended() {
            return self.establish(Claim::Outlives(key, at.clone()), now);
        }
        task.stop.alive.get_or_insert_with(|| at.clone()).raise(at);
        Ok(())
    }

    /// Something has happened that the task had to have stopped for, before this `record`.
    pub(super) fn stops_before(&mut self, task: TaskKey, record: &Mark, now: &Mark) -> Judged {
        self.establish(Claim::StopsBefore(task, record.clone()), now)
    }

    /// Takes a claim as true, with all that follows from it.
    pub(super) fn establish(&mut self, claim: Claim, now: &Mark) -> Judged {
        self.establish_all(vec![(claim, now.clone())], now)
    }

    /// Each claim comes with the event that asks for it.
    fn establish_all(&mut self, mut claims: Vec<(Claim, Mark)>, now: &Mark) -> Judged {
        while let Some((claim, reason)) = claims.pop() {
            let (key, truth) = (claim.task(), self.truth(&claim));
            let stopping = self.tasks[key].stopping();
            let stop = &mut self.tasks[key].stop;
            match claim {
                _ if truth == Some(false) => return Err(self.contradiction(&claim, &reason, now)),
                Claim::StopsBefore(_, record) => {
                    stop.before = Some(record.or_earlier(stop.before.as_ref()).clone());
                    claims.extend(
                        stop.deadline.take().map(|deadline| (Claim::StopsBefore(key, deadline), reason)),
                    );
                }
                Claim::Outlives(_, at) => {
                    stop.alive.get_or_insert_with(|| at.clone()).raise(&at);
                    // What was placed after the stop is not judged again at a later place.
                    if stop.is_relied_on && stopping.is_some_and(|it| it.mark.line <= at.mark.line) {
                        self.leave_open(key, now);
                    }
                }
            }
            if truth.is_none() {
                let mut links = std::mem::take(&mut self.tasks[key].stop.links);
                links.retain(|link| self.follow(link, &mut claims));
                self.tasks[key].stop.links = links;
            }
        }
        Ok(())
    }

    /// Holds the rest of the history to a tie that the event at `now` shows.
    pub(super) fn link(&mut self, tie: Tie, now: &Mark) -> Judged {
        // A task that cannot have stopped yet stops after anything that has happened.
        if matches!(tie, Tie::InOrder([first, second]) if first == second || !self.tasks[second].may_have_ended())
        {
            return Ok(());
        }
        let (link, mut claims) = (Rc::new(Link { tie, shown_by: now.clone() }), Vec::new());
        if self.follow(&link, &mut claims) {
            for key in link.tie.tasks() {
                match &mut self.tasks[key].stop.links {
                    links if links.len() < MOST_LINKS => links.push(link.clone()),
                    _ => self.leave_open(key, now),
                }
            }
        }
        self.establish_all(claims, now)
    }

    /// Lists what the link makes of the present bounds, and says whether it may yet say more.
    fn follow(&self, link: &Link, claims: &mut Vec<(Claim, Mark)>) -> bool {
        let mut add = |claim| claims.push((claim, link.shown_by.clone()));
        match &link.tie {
            Tie::Either([one, other]) => {
                match (self.truth(one), self.truth(other)) {
                    (None, None) => return true,
                    (Some(true), _) | (_, Some(true)) => {}
                    (_, Some(false)) => add(one.clone()),
                    (Some(false), _) => add(other.clone()),
                }
                false
            }
            &Tie::InOrder([first, second]) => {
                let (earlier, later) = (&self.tasks[first], &self.tasks[second]);
                let has_room =
                    |stopped: &Mark| later.stopping().is_none_or(|it| stopped.line <= it.mark.line);
                if earlier.stop.before.as_ref().is_some_and(has_room) {
                    return false;
                }
                let forwards = earlier.stopping().map(|stopping| Claim::Outlives(second, stopping));
                let backwards = later.stop.before.clone().map(|stopped| Claim::StopsBefore(first, stopped));
                forwards.into_iter().chain(backwards).for_each(add);
                true
            }
        }
    }

    fn contradiction(&self, claim: &Claim, reason: &Mark, now: &Mark) -> Box<Violation> {
        let task = &self.tasks[claim.task()];
        let name = &task.name;
        let violation = match claim {
            Claim::Outlives(_, at) => {
                let note = format!("{name} has acted after it was aborted");
                task.with_stop(Violation::new(Rule::AbortCompletes, now, note))
                    .because(&at.mark, "what it did came after this")
            }
            Claim::StopsBefore(_, record) => {
                let note = format!("{name} had to have stopped, but it was still callable");
                let alive = task.stop.alive.as_ref().map(|alive| &alive.mark);
                task.with_stop(Violation::new(Rule::AbortCompletes, now, note))
                    .because(record, format!("{name} had to have stopped before this"))
                    .because_of(alive, &format!("{name} is still callable after this"))
            }
        };
        violation.because(reason, format!("this depends on when {name} stopped"))
    }

    /// A task whose open links might contradict each other in a way that no single one shows, and the last
    /// event that made one.
    pub(super) fn entangled(&self) -> Option<(TaskKey, &Mark)> {
        self.tasks.iter().enumerate().find_map(|(key, task)| {
            let links = task.stop.links.iter().filter(|link| self.follow(link, &mut Vec::new()));
            let (mut choices, mut leads, mut follows) = (usize::from(task.stop.deadline.is_some()), 0, 0);
            let mut last = None;
            for link in links {
                last = Some(&link.shown_by);
                match link.tie {
                    Tie::Either(_) => choices += 1,
                    Tie::InOrder([first, _]) if first == key => leads += 1,
                    Tie::InOrder(_) => follows += 1,
                }
            }
            (choices + leads.min(1) + follows.min(1) > 1).then_some((key, last?))
        })
    }
}
