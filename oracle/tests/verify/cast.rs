//! The tasks and events of the small histories that are put to both the judge and the brute-force search.

use std::fmt;
use std::time::Duration;

use rendez_spec::{Alternative, CallKind, Config, Expiry, Master, Reply, TaskId};

pub const SERVERS: [TaskId; 2] = [TaskId(1), TaskId(2)];
pub const CLIENTS: [TaskId; 3] = [TaskId(3), TaskId(4), TaskId(5)];
pub const LATER: Expiry = Expiry::After(Duration::from_secs(1));
pub const NOW: Expiry = Expiry::After(Duration::ZERO);

pub fn tasks() -> impl Iterator<Item = TaskId> {
    SERVERS.into_iter().chain(CLIENTS)
}

/// A server inherits nothing from its callers, so each task's calls all have one priority.
pub fn priority(task: TaskId) -> i32 {
    [0, 2, 2, 1, 1, 2][usize::from(task.0)]
}

/// What a history starts from.
#[derive(Clone, Copy)]
pub struct Setting {
    pub config: Config,
    /// Whether it has `create` events.
    pub has_masters: bool,
    /// Whether the last client depends on the last server, and not on the main task as the others do.
    pub is_nested: bool,
}

pub type History = Vec<(TaskId, Event)>;

impl Setting {
    pub fn master(self, task: TaskId) -> Master {
        Master {
            task: if self.is_nested && task == CLIENTS[2] { SERVERS[1] } else { TaskId::MAIN },
            depth: 1,
        }
    }

    /// The whole history, in the tests' shorthand.
    pub fn story(self, history: &[(TaskId, Event)]) -> String {
        let Config { profile, queuing, .. } = self.config;
        let mut story = format!("history profile={profile:?} queuing={queuing:?}").to_lowercase();
        for task in tasks().filter(|_| self.has_masters) {
            // An empty wait shows that the task was activated, as the search assumes.
            story += &format!("; T{0} create T{1} 1; T{0} wait -", task.0, self.master(task).task.0);
        }
        history.iter().fold(story, |story, (task, event)| format!("{story}; {}", Words(*task, event)))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Call { id: u64, to: TaskId, entry: u32, kind: CallKind },
    Wait { open: Vec<u32>, or: Option<Alternative> },
    Begin(u64),
    GiveUp,
    End { id: u64, raised: Option<bool> },
    Return(u64, Reply),
    Complete,
    Requeue { id: u64, to: TaskId, entry: u32, with_abort: bool },
    Abort(Vec<TaskId>),
    Await,
    Queued(u64),
    Blocked,
}

impl Event {
    /// The call that it is about.
    pub fn id(&self) -> Option<u64> {
        match *self {
            Self::Call { id, .. } | Self::End { id, .. } | Self::Requeue { id, .. } => Some(id),
            Self::Begin(id) | Self::Return(id, _) | Self::Queued(id) => Some(id),
            _ => None,
        }
    }
}

/// An event in the tests' shorthand.
pub struct Words<'a>(pub TaskId, pub &'a Event);

impl fmt::Display for Words<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "T{} ", self.0.0)?;
        match self.1 {
            Event::Call { id, to, entry, kind } => {
                let kind = match *kind {
                    CallKind::Simple => "simple",
                    CallKind::Conditional => "conditional",
                    CallKind::Timed(NOW) => "timed timeout_ns=0",
                    _ => "timed",
                };
                write!(f, "call {id} T{}.E{entry} {kind} priority={}", to.0, priority(self.0))
            }
            Event::Wait { open, or } => {
                let open: Vec<String> = open.iter().map(|entry| format!("E{entry}")).collect();
                let or = match *or {
                    None => "",
                    Some(Alternative::Else) => "else",
                    Some(Alternative::Terminate) => "terminate",
                    Some(Alternative::Delay(NOW)) => "delay timeout_ns=0",
                    Some(_) => "delay",
                };
                write!(f, "wait {} {or}", open.join(","))
            }
            Event::Begin(id) => write!(f, "begin {id}"),
            Event::GiveUp => write!(f, "give_up"),
            Event::End { id, raised } => {
                write!(f, "end {id} {}", raised.map_or("", |it| if it { "exception" } else { "served" }))
            }
            Event::Return(id, reply) => {
                let result = match reply {
                    Reply::Served => "served",
                    Reply::Raised => "exception",
                    Reply::Cancelled => "cancelled",
                    _ => "tasking_error",
                };
                write!(f, "return {id} {result}")
            }
            Event::Complete => write!(f, "complete"),
            Event::Requeue { id, to, entry, with_abort } => {
                write!(f, "requeue {id} T{}.E{entry} {with_abort}", to.0)
            }
            Event::Abort(victims) => {
                write!(f, "abort {}", Vec::from_iter(victims.iter().map(|it| format!("T{}", it.0))).join(","))
            }
            Event::Await => write!(f, "await 1"),
            Event::Queued(id) => write!(f, "queued {id}"),
            Event::Blocked => write!(f, "blocked"),
        }
    }
}
