//! The requests and steps that no legal program leads to.

use std::{error, fmt};

use crate::task::Activity;
use crate::{Alternative, Request, State, Step, TaskId};

/// The driver asked for something that no Ada program can do. The state is unchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Misuse {
    /// No task has this number.
    NoSuchTask(TaskId),
    /// This task does not owe a request.
    NotRunning(TaskId),
    /// A task has this number already, or is about to be created with it.
    NumberInUse(TaskId),
    /// This task would create another on the master of a task that it neither is nor depends on.
    ForeignMaster(TaskId),
    /// This task is in no accept body, so it can neither end one nor requeue.
    NotInRendezvous(TaskId),
    /// This task was not created by the one that activates it, is named twice, or is active already.
    CannotActivate(TaskId),
    /// This task's activation is over already.
    AlreadyActivated(TaskId),
    /// This task's select has more than one of a terminate, delays and an else (rule 17).
    IllegalSelect(TaskId),
    /// This step is not enabled.
    NotEnabled(Step),
}

impl fmt::Display for Misuse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (task, fault) = match self {
            Self::NoSuchTask(task) => (task, "does not exist"),
            Self::NotRunning(task) => (task, "is not running, so it cannot make a request"),
            Self::NumberInUse(task) => (task, "exists already"),
            Self::ForeignMaster(task) => (task, "is outside the master that it names"),
            Self::NotInRendezvous(task) => (task, "is not in an accept body"),
            Self::CannotActivate(task) => (task, "is not waiting for this task to activate it"),
            Self::AlreadyActivated(task) => (task, "is not being activated"),
            Self::IllegalSelect(task) => (task, "selects with more than one of terminate, delay and else"),
            Self::NotEnabled(step) => return write!(f, "{step:?} is not enabled"),
        };
        write!(f, "task {} {fault}", task.0)
    }
}

impl error::Error for Misuse {}

fn require(holds: bool, misuse: Misuse) -> Result<(), Misuse> {
    if holds { Ok(()) } else { Err(misuse) }
}

impl State {
    /// Checks that `id` can make `request` now.
    pub(crate) fn check(&self, id: TaskId, request: &Request) -> Result<(), Misuse> {
        let find = |id: TaskId| self.task(id).ok_or(Misuse::NoSuchTask(id));
        let exists = |id: &TaskId| find(*id).map(drop);
        let task = find(id)?;
        require(task.activity == Activity::Running, Misuse::NotRunning(id))?;
        let in_body = require(!task.serving.is_empty(), Misuse::NotInRendezvous(id));
        match request {
            Request::Call { callee: other, .. }
            | Request::Callable(other)
            | Request::Terminated(other)
            | Request::SetPriority(other, _)
            | Request::GetPriority(other) => exists(other),
            Request::Abort(victims) => victims.iter().try_for_each(exists),
            Request::EndAccept { .. } => in_body,
            Request::Requeue { callee, .. } => in_body.and(exists(callee)),
            Request::Select(alternatives) => require(is_legal(alternatives), Misuse::IllegalSelect(id)),
            Request::Create { task: new, master, .. } => {
                let within = master.task == id || self.dependents(master.task, 0).any(|(it, _)| it == id);
                require(self.is_vacant(*new), Misuse::NumberInUse(*new))?;
                require(within, Misuse::ForeignMaster(id))
            }
            Request::Activate(tasks) => tasks.iter().enumerate().try_for_each(|(position, &new)| {
                let activity = &find(new)?.activity;
                // A task that was aborted before its activation is passed over.
                let ready = [Activity::Dormant { creator: id }, Activity::Terminated].contains(activity);
                require(ready && !tasks[..position].contains(&new), Misuse::CannotActivate(new))
            }),
            Request::Activated => require(task.activating, Misuse::AlreadyActivated(id)),
            _ => Ok(()),
        }
    }
}

fn is_legal(alternatives: &[Alternative]) -> bool {
    let sole = alternatives.iter().filter(|it| matches!(it, Alternative::Terminate | Alternative::Else));
    let delays = alternatives.iter().any(|it| matches!(it, Alternative::Delay(_)));
    sole.count() + usize::from(delays) <= 1
}
