//! The lines of a history so far, and the names that it has given to tasks, entries and calls.

use std::any::Any;
use std::collections::{BTreeMap, HashMap};
use std::format;
use std::string::{String, ToString};
use std::sync::Arc;
use std::time::Duration;
use std::vec::Vec;

use crate::Kernel;
use crate::raw::{EntryId, Queuing, Task};

#[derive(Default)]
pub(super) struct Record {
    pub queuing: Queuing,
    /// A line is rewritten if what it began is withdrawn.
    pub lines: Vec<String>,
    /// By address.
    tasks: HashMap<usize, Witness>,
    /// How many tasks have asked for each name.
    namesakes: HashMap<String, usize>,
    /// The id of each call's latest use, by its address.
    pub calls: HashMap<usize, u64>,
    /// The pending calls of futures, by address: the caller's name, and the line of the call.
    pub polled_calls: HashMap<usize, (String, usize)>,
    /// The names that such calls have had and given back.
    pub spare_names: Vec<String>,
    pub calls_made: u64,
    pub masters_seen: u64,
}

/// What the record knows of one task. Names are kept as JSON.
pub(super) struct Witness {
    /// Keeps the address from being used again.
    _task: std::sync::Weak<dyn Any + Send + Sync>,
    pub name: String,
    pub entries: HashMap<EntryId, String>,
    /// The number of each master that has dependents and has not been awaited, by its depth.
    pub masters: BTreeMap<u64, u64>,
    /// The line of its latest `wait`, and of the latest `await` at each depth.
    pub wait: usize,
    pub awaits: HashMap<u64, usize>,
    pub completed: bool,
    /// It is in a call that an abort would leave alone.
    pub deferring: bool,
    /// Such a call, and what it does after its completion, are recorded under this name, as those of another task.
    finalizing: String,
}

pub(super) fn address<T: ?Sized>(it: &Arc<T>) -> usize {
    Arc::as_ptr(it).addr()
}

pub(super) fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|letter| match letter {
        '"' | '\\' | '\0'..' ' => format!("\\u{:04x}", u32::from(letter)),
        _ => letter.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

pub(super) fn nanoseconds(time: Duration) -> i64 {
    time.as_nanos().try_into().unwrap_or(i64::MAX)
}

impl Record {
    /// `name`, with a number if that is taken.
    fn new_name(&mut self, name: &str) -> String {
        let namesakes = self.namesakes.entry(name.into()).or_default();
        *namesakes += 1;
        if *namesakes == 1 { name.into() } else { format!("{name} #{namesakes}") }
    }

    pub fn name_for_future(&mut self) -> String {
        self.spare_names.pop().unwrap_or_else(|| quoted(&self.new_name("future")))
    }

    /// A task that the record has not met is given `name`.
    pub fn meet<K: Kernel>(&mut self, task: &Arc<Task<K>>, name: &str) -> &mut Witness {
        let name = if self.tasks.contains_key(&address(task)) { String::new() } else { self.new_name(name) };
        self.tasks.entry(address(task)).or_insert_with(|| Witness {
            _task: Arc::<Task<K>>::downgrade(task),
            name: quoted(&name),
            entries: HashMap::new(),
            masters: BTreeMap::new(),
            wait: 0,
            awaits: HashMap::new(),
            completed: false,
            deferring: false,
            finalizing: quoted(&format!("{name} (finalizing)")),
        })
    }

    pub fn witness<K: Kernel>(&mut self, task: &Arc<Task<K>>) -> &mut Witness {
        self.meet(task, "thread")
    }

    pub fn entry<K: Kernel>(&mut self, task: &Arc<Task<K>>, entry: EntryId) -> String {
        self.witness(task).entries.get(&entry).cloned().unwrap_or_else(|| format!("\"entry {entry}\""))
    }

    pub fn target<K: Kernel>(&mut self, task: &Arc<Task<K>>, entry: EntryId) -> String {
        let entry = self.entry(task, entry);
        format!(r#","to":{},"entry":{entry}"#, self.witness(task).name)
    }

    pub fn id<C: ?Sized>(&self, call: &Arc<C>) -> String {
        format!(r#","id":{}"#, self.calls.get(&address(call)).unwrap_or(&0))
    }

    pub fn present_name<K: Kernel>(&mut self, task: &Arc<Task<K>>) -> String {
        let witness = self.witness(task);
        if witness.completed || witness.deferring { &witness.finalizing } else { &witness.name }.clone()
    }

    pub fn write<K: Kernel>(&mut self, task: &Arc<Task<K>>, event: &str, fields: &str) {
        let name = self.present_name(task);
        self.write_as(&name, event, fields, K::clock_in_stride());
    }

    pub fn write_as(&mut self, name: &str, event: &str, fields: &str, now: Duration) {
        let now = nanoseconds(now);
        self.lines.push(format!(r#"{{"task":{name},"event":"{event}"{fields},"time_ns":{now}}}"#));
    }
}
