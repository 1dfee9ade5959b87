//! What a history's events say that the tasks and queues look like, legal or not.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Phase, Queue};
use crate::verify::event::{Action, Target};
use crate::verify::mark::Mark;

#[derive(Default)]
pub struct Scene {
    calls: FxHashMap<u64, Call>,
    tasks: FxHashMap<String, Task>,
}

pub struct Call {
    pub caller: String,
    pub to: String,
    pub entry: String,
    /// The line that sent it, until it is accepted.
    sent: Option<u64>,
    arrived: Option<u64>,
}

#[derive(Default)]
struct Task {
    is_blocked: bool,
    has_completed: bool,
    bodies: usize,
    call: Option<u64>,
}

impl Scene {
    pub fn play(&mut self, mark: &Mark) {
        let event = mark.event();
        let send = |caller: String, target: &Target| {
            let (to, entry) = (target.task.to_string(), target.entry.to_string());
            Call { caller, to, entry, sent: Some(mark.line), arrived: None }
        };
        let task = self.tasks.entry(event.task.to_string()).or_default();
        task.is_blocked = match event.action {
            Action::Call { .. } | Action::Wait { .. } | Action::Await { .. } => true,
            Action::Queued { .. } | Action::Blocked | Action::Reorder { .. } | Action::Complete => {
                task.is_blocked
            }
            _ => false,
        };
        if let Action::End { .. } | Action::Requeue { .. } = event.action {
            task.bodies = task.bodies.saturating_sub(1);
        }
        match &event.action {
            Action::Call { id, target, .. } => {
                task.call = Some(*id);
                self.calls.insert(*id, send(event.task.to_string(), target));
            }
            Action::Requeue { id, target, .. } => {
                self.calls.entry(*id).and_modify(|call| *call = send(call.caller.clone(), target));
            }
            Action::Queued { id } => {
                self.calls.entry(*id).and_modify(|call| call.arrived = Some(mark.line));
            }
            Action::Begin { id } => {
                task.bodies += 1;
                self.calls.entry(*id).and_modify(|call| call.sent = None);
            }
            Action::Return { id, .. } => {
                task.call = None;
                self.calls.remove(id);
            }
            Action::Complete => {
                task.has_completed = true;
                // Its call leaves the queue, but its acceptor may yet record that it had begun.
                if let Some(call) = task.call.and_then(|id| self.calls.get_mut(&id)) {
                    call.sent = None;
                }
            }
            _ => {}
        }
    }

    pub fn call(&self, id: u64) -> Option<&Call> {
        self.calls.get(&id)
    }

    pub fn phase(&self, task: &str) -> Phase {
        match self.tasks.get(task) {
            None | Some(Task { has_completed: true, .. }) => Phase::Absent,
            Some(Task { is_blocked: true, .. }) => Phase::Blocked,
            Some(Task { bodies: 1.., .. }) => Phase::Serving,
            _ => Phase::Running,
        }
    }

    /// The calls that wait at these tasks' entries: those known to have arrived, and then the rest.
    pub fn queues(&self, owners: &[String]) -> Vec<Queue> {
        let mut waiting: Vec<&Call> =
            self.calls.values().filter(|call| call.sent.is_some() && owners.contains(&call.to)).collect();
        waiting.sort_by_key(|call| (call.arrived.unwrap_or(u64::MAX), call.sent));
        let mut queues = BTreeMap::<String, Vec<_>>::new();
        for call in waiting {
            let callers = queues.entry(format!("{}.{}", call.to, call.entry)).or_default();
            callers.push((call.caller.clone(), call.arrived.is_some()));
        }
        queues.into_iter().map(|(name, callers)| Queue { name, callers }).collect()
    }
}
