//! What a picture of a step needs, beyond its words.

use rendez_spec::{Effects, Reply, Request, Status, Step, Task};

use crate::machine::Pause;

/// What a task is doing, as far as its lane in a picture shows it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Phase {
    /// It has not started, or it has ended.
    #[default]
    Absent,
    /// It is computing.
    Running,
    /// It waits for something.
    Blocked,
    /// It is in an accept body.
    Serving,
}

impl Phase {
    pub(super) fn of(task: &Task) -> Self {
        match task.status() {
            Status::Dormant(_) | Status::Terminated => Self::Absent,
            Status::Running | Status::Ready(_) | Status::Aborting(_) => match task.serving().next() {
                Some(_) => Self::Serving,
                None => Self::Running,
            },
            _ => Self::Blocked,
        }
    }
}

/// A step in one word. `pause` is where its task stood.
pub fn keyword(
    step: Step,
    request: Option<&Request>,
    pause: Option<&Pause>,
    effects: &Effects,
) -> &'static str {
    let reply = effects.replies.iter().find(|reply| Some(reply.0) == step.task()).map(|reply| reply.1);
    let Some(request) = request else {
        return match step {
            Step::Expire { .. } => "expire",
            Step::Cancel(_) => "cancel",
            Step::Reorder(_) => "reorder",
            Step::Abort { .. } => "abort",
            Step::Stop(_) => "complete",
            Step::Release(_) => "release",
            Step::Terminate(_) => "terminate",
            _ => "raise",
        };
    };
    match (request, reply, pause) {
        (Request::Call { .. }, ..) => "call",
        (Request::Requeue { .. }, ..) => "requeue",
        (_, Some(Reply::Accepted { .. }), _) => "accept",
        (_, Some(Reply::Chose(_)), _) => "give up",
        (Request::Complete { raised: true }, ..) | (_, Some(Reply::ProgramError), _) => "raise",
        (Request::Accept(_) | Request::Select(_), ..) => "wait",
        (Request::EndAccept { .. }, ..) => "end",
        (Request::Delay(_), ..) => "delay",
        (Request::Activate(_), ..) => "activate",
        (Request::LeaveMaster(_), ..) => "await",
        (Request::Complete { .. }, ..) => "complete",
        (_, _, Some(Pause::Print(_))) => "print",
        (_, _, Some(Pause::Fault(_))) => "assert",
        (Request::SetPriority(..), ..) => "write",
        (_, _, Some(Pause::Shared(access))) if access.writes() => "write",
        _ => "read",
    }
}
