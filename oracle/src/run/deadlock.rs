//! Says who waits for whom, from what each task noted before it blocked.

use std::collections::BTreeMap;

use rendez::Kernel;
use rendez_spec::{Alternative, Entry, TaskId};

use super::Whereabouts;
use super::world::Seat;
use crate::machine::Program;

/// The last thing that a task set out to wait for. In a deadlock it is still waiting.
pub enum Wait {
    /// It has not been activated.
    Nothing,
    /// Its call, wherever requeues have taken it.
    Acceptor {
        callee: TaskId,
        entry: Entry,
        accepted: bool,
    },
    Call(Vec<Alternative>),
    Activation(Vec<TaskId>),
    /// The dependents of its masters of this depth and deeper. Without any, it has terminated.
    Dependents {
        depth: u32,
    },
}

/// A task that is caught in a deadlock.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Waiting {
    /// The task and its statement.
    pub whereabouts: Whereabouts,
    /// Words to follow "waits for".
    pub awaited: String,
}

/// The tasks that wait, given that none can move.
pub fn waiting<K: Kernel>(seats: &BTreeMap<TaskId, Seat<K>>, program: &Program) -> Vec<Waiting> {
    // A task keeps its master waiting if it is blocked itself, or one of its own dependents is.
    let mut holders: BTreeMap<TaskId, BTreeMap<TaskId, u32>> = BTreeMap::new();
    for (&blocked, seat) in seats {
        let mut task = blocked;
        while !matches!(seat.wait, Wait::Nothing | Wait::Dependents { .. })
            && let Some(master) = seats[&task].master
            && holders.entry(master.task).or_default().insert(task, master.depth).is_none()
        {
            task = master.task;
        }
    }

    let name = |task: &TaskId| seats[task].machine.name(program);
    let describe = |(id, seat): (&TaskId, &Seat<K>)| {
        let awaited = match &seat.wait {
            Wait::Nothing => return None,
            Wait::Acceptor { callee, entry, accepted } => {
                let what = if *accepted { "finish the body of" } else { "accept" };
                format!("{} to {what} {}", name(callee), program.entry_name(*entry))
            }
            Wait::Call(alternatives) => {
                let events = alternatives.iter().filter_map(|alternative| match *alternative {
                    Alternative::Accept(entry) => Some(format!("a call of {}", program.entry_name(entry))),
                    Alternative::Terminate => Some("its master's end".to_owned()),
                    _ => None,
                });
                list(events, "or")?
            }
            Wait::Activation(tasks) => {
                let pending = tasks.iter().filter(|task| seats[task].activating);
                format!("{} to finish activating", list(pending.map(name), "and")?)
            }
            Wait::Dependents { depth } => {
                let dependents = holders.get(id)?.iter().filter(|&(_, master)| master >= depth);
                format!("{} to terminate", list(dependents.map(|(task, _)| name(task)), "and")?)
            }
        };
        Some(Waiting { whereabouts: seat.whereabouts(program), awaited })
    };
    seats.iter().filter_map(describe).collect()
}

/// `A, B and C`, unless there is nothing to list.
fn list(items: impl Iterator<Item = String>, conjunction: &str) -> Option<String> {
    let mut items: Vec<String> = items.collect();
    let last = items.pop()?;
    Some(if items.is_empty() { last } else { format!("{} {conjunction} {last}", items.join(", ")) })
}
