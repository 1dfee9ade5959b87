//! The transitions, and what taking one does.

use crate::{Master, Reply, Rule, Rules, TaskId};

/// One indivisible transition. [`State::steps`](crate::State::steps) lists those that are enabled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Step {
    /// A task carries out the request that it submitted.
    Perform {
        /// The task.
        task: TaskId,
        /// The alternative that this step takes: the task's own for an accept or select, the callee's for
        /// a call or requeue.
        alternative: Option<usize>,
    },
    /// A task's timer fires. That ends a delay or a select; a timed call still has to be cancelled.
    Expire {
        /// The task.
        task: TaskId,
        /// The delay alternative taken, if the task is at a select.
        alternative: Option<usize>,
    },
    /// This caller, expired or aborted, takes its call out of the queue.
    Cancel(TaskId),
    /// This caller's queued call moves to the place that its new priority gives it.
    Reorder(TaskId),
    /// An abort statement makes one more task abnormal.
    Abort {
        /// The task that executes the statement.
        task: TaskId,
        /// The task that becomes abnormal.
        victim: TaskId,
    },
    /// This abnormal task completes, and its submitted request is never carried out.
    Stop(TaskId),
    /// This task has nothing more to wait for in an activation, an abort statement or a master.
    Proceed(TaskId),
    /// All the dependents of this completed master take their terminate alternatives.
    Release(Master),
    /// This completed task, whose dependents have terminated, terminates.
    Terminate(TaskId),
    /// Under ideal time, the clock moves to the next expiry.
    Tick,
}

impl Step {
    /// The task that takes the step; `None` for the clock.
    pub fn task(self) -> Option<TaskId> {
        match self {
            Self::Perform { task, .. }
            | Self::Expire { task, .. }
            | Self::Cancel(task)
            | Self::Reorder(task)
            | Self::Abort { task, .. }
            | Self::Stop(task)
            | Self::Proceed(task)
            | Self::Release(Master { task, .. })
            | Self::Terminate(task) => Some(task),
            Self::Tick => None,
        }
    }
}

/// What a step did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Effects {
    /// The rule that names the step.
    pub rule: Rule,
    /// Every rule that had a say in it, that one included.
    pub rules: Rules,
    /// The tasks that run again. Each now owes a [`Request`](crate::Request).
    pub replies: Vec<(TaskId, Reply)>,
    /// The tasks that terminated.
    pub terminated: Vec<TaskId>,
}
