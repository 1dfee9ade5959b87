//! Records what tasks do, in the JSON Lines that `rendez verify` judges.
//!
//! Most events are noted under the lock that makes them take effect. The record has a plain mutex of its own,
//! which loom and shuttle do not see: recording changes none of their schedules.

use std::any::Any;
use std::collections::{BTreeMap, HashMap};
use std::fmt::{self, Write};
use std::format;
use std::string::{String, ToString};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::vec::Vec;

use crate::Kernel;
use crate::raw::{Alternative, CallKind, EntryId, Expiry, Fate, Priority, Queuing, Task};

/// A record of tasks, kept in memory. It displays as the JSON Lines so far, and its clones share it.
///
/// A history can be judged if its tasks have one queuing policy, and requeue only to each other. Start them
/// with [`Scope::with_history`](crate::Scope::with_history).
#[derive(Clone, Default)]
pub struct History(Arc<Mutex<Record>>);

#[derive(Default)]
struct Record {
    queuing: Queuing,
    lines: String,
    /// By address.
    tasks: HashMap<usize, Witness>,
    /// How many tasks have asked for each name.
    namesakes: HashMap<String, usize>,
    /// The id of each call's latest use, by its address.
    calls: HashMap<usize, u64>,
    calls_made: u64,
    masters_seen: u64,
}

/// What the record knows of one task. Names are kept as JSON.
struct Witness {
    /// Keeps the address from being used again.
    _task: std::sync::Weak<dyn Any + Send + Sync>,
    name: String,
    entries: HashMap<EntryId, String>,
    /// The number of each master that has dependents and has not been awaited, by its depth.
    masters: BTreeMap<u32, u64>,
    completed: bool,
    /// It is in a call that an abort would leave alone.
    deferring: bool,
    /// Such a call, and what it does after its completion, are recorded under this name, as those of another task.
    finalizing: String,
}

fn address<T: ?Sized>(it: &Arc<T>) -> usize {
    Arc::as_ptr(it).addr()
}

fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|letter| match letter {
        '"' | '\\' | '\0'..' ' => format!("\\u{:04x}", u32::from(letter)),
        _ => letter.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

fn nanoseconds(time: Duration) -> i64 {
    time.as_nanos().try_into().unwrap_or(i64::MAX)
}

/// How long after `now` a wait ends.
fn timeout(expiry: Expiry, now: Duration) -> i64 {
    nanoseconds(match expiry {
        Expiry::After(left) => left,
        Expiry::At(date) => date.saturating_sub(now),
    })
}

impl Record {
    /// A task that the record has not met is given `name`, with a number if that is taken.
    fn meet<K: Kernel>(&mut self, task: &Arc<Task<K>>, name: &str) -> &mut Witness {
        self.tasks.entry(address(task)).or_insert_with(|| {
            let namesakes = self.namesakes.entry(name.into()).or_default();
            *namesakes += 1;
            let name = if *namesakes == 1 { name.into() } else { format!("{name} #{namesakes}") };
            let (name, finalizing) = (quoted(&name), quoted(&format!("{name} (finalizing)")));
            let _task = Arc::<Task<K>>::downgrade(task);
            Witness {
                _task,
                name,
                entries: HashMap::new(),
                masters: BTreeMap::new(),
                completed: false,
                deferring: false,
                finalizing,
            }
        })
    }

    fn witness<K: Kernel>(&mut self, task: &Arc<Task<K>>) -> &mut Witness {
        self.meet(task, "thread")
    }

    fn entry<K: Kernel>(&mut self, task: &Arc<Task<K>>, entry: EntryId) -> String {
        self.witness(task).entries.get(&entry).cloned().unwrap_or_else(|| format!("\"entry {entry}\""))
    }

    fn target<K: Kernel>(&mut self, task: &Arc<Task<K>>, entry: EntryId) -> String {
        let entry = self.entry(task, entry);
        format!(r#","to":{},"entry":{entry}"#, self.witness(task).name)
    }

    fn id<C: ?Sized>(&self, call: &Arc<C>) -> String {
        format!(r#","id":{}"#, self.calls.get(&address(call)).unwrap_or(&0))
    }

    fn write<K: Kernel>(&mut self, task: &Arc<Task<K>>, event: &str, fields: &str) {
        self.write_at(task, event, fields, K::clock_in_stride());
    }

    fn write_at<K: Kernel>(&mut self, task: &Arc<Task<K>>, event: &str, fields: &str, now: Duration) {
        let witness = self.witness(task);
        let name = if witness.completed || witness.deferring { &witness.finalizing } else { &witness.name };
        let (name, now) = (name.clone(), nanoseconds(now));
        writeln!(self.lines, r#"{{"task":{name},"event":"{event}"{fields},"time_ns":{now}}}"#)
            .expect("writing to a string does not fail");
    }
}

impl History {
    /// An empty record.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names an entry, which is otherwise known by its number.
    #[doc(hidden)]
    pub fn name_entry<K: Kernel>(&self, task: &Arc<Task<K>>, entry: EntryId, name: &str) {
        self.record().witness(task).entries.insert(entry, quoted(name));
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn about_call<K: Kernel, C: ?Sized>(&self, task: &Arc<Task<K>>, event: &str, call: &Arc<C>, more: &str) {
        let mut record = self.record();
        let fields = record.id(call) + more;
        record.write(task, event, &fields);
    }

    pub(crate) fn call<K: Kernel, C>(
        &self,
        caller: &Arc<Task<K>>,
        call: &Arc<C>,
        (acceptor, entry): (&Arc<Task<K>>, EntryId),
        (kind, expired): (CallKind, bool),
        priority: Priority,
    ) {
        let (mut record, now) = (self.record(), K::clock_in_stride());
        record.calls_made += 1;
        let id = record.calls_made;
        record.calls.insert(address(call), id);
        let kind = match kind {
            CallKind::Simple => r#""simple""#.into(),
            CallKind::Conditional => r#""conditional""#.into(),
            // A date may have passed since the caller looked. Zero would say that the call cannot queue.
            CallKind::Timed(expiry) => {
                format!(r#""timed","timeout_ns":{}"#, timeout(expiry, now).max((!expired).into()))
            }
        };
        let target = record.target(acceptor, entry);
        let fields = format!(r#","id":{id}{target},"kind":{kind},"priority":{priority}"#);
        record.write_at(caller, "call", &fields, now);
    }

    /// Comes before a call. An abnormal task that still calls is finalizing.
    pub(crate) fn may_finalize<K: Kernel>(&self, caller: &Arc<Task<K>>, abnormal: bool, deferred: bool) {
        if abnormal {
            self.complete(caller);
        }
        self.record().witness(caller).deferring = deferred;
    }

    pub(crate) fn queued<K: Kernel, C>(&self, task: &Arc<Task<K>>, call: &Arc<C>) {
        self.about_call(task, "queued", call, "");
    }

    pub(crate) fn returned<K: Kernel, C>(&self, caller: &Arc<Task<K>>, call: &Arc<C>, fate: Fate) {
        let result = match fate {
            Fate::Served => "served",
            Fate::Raised => "exception",
            Fate::Cancelled => "cancelled",
            Fate::TaskingError => "tasking_error",
            // The caller's `complete` stands for it.
            Fate::Aborted => return,
        };
        self.about_call(caller, "return", call, &format!(r#","result":"{result}""#));
        self.record().witness(caller).deferring = false;
    }

    pub(crate) fn wait<K: Kernel>(&self, task: &Arc<Task<K>>, alternatives: &[Alternative], due: bool) {
        let (mut record, now) = (self.record(), K::clock_in_stride());
        let open = alternatives.iter().filter_map(Alternative::entry);
        let open: Vec<String> = open.map(|entry| record.entry(task, entry)).collect();
        let earliest = alternatives.iter().filter_map(Alternative::expiry).map(|it| timeout(it, now)).min();
        let or = match earliest {
            _ if alternatives.contains(&Alternative::Else) => r#","or":"else""#.into(),
            _ if alternatives.contains(&Alternative::Terminate) => r#","or":"terminate""#.into(),
            Some(left) => format!(r#","or":"delay","timeout_ns":{}"#, left.max((!due).into())),
            None => String::new(),
        };
        record.write_at(task, "wait", &format!(r#","open":[{}]{or}"#, open.join(",")), now);
    }

    pub(crate) fn blocked<K: Kernel>(&self, task: &Arc<Task<K>>) {
        self.record().write(task, "blocked", "");
    }

    pub(crate) fn give_up<K: Kernel>(&self, task: &Arc<Task<K>>) {
        self.record().write(task, "give_up", "");
    }

    pub(crate) fn begin<K: Kernel, C: ?Sized>(&self, task: &Arc<Task<K>>, call: &Arc<C>) {
        self.about_call(task, "begin", call, "");
    }

    pub(crate) fn end<K: Kernel, C: ?Sized>(&self, task: &Arc<Task<K>>, call: &Arc<C>, raised: bool) {
        self.about_call(
            task,
            "end",
            call,
            if raised { r#","result":"exception""# } else { r#","result":"served""# },
        );
    }

    pub(crate) fn requeue<K: Kernel, C>(
        &self,
        task: &Arc<Task<K>>,
        call: &Arc<C>,
        (acceptor, entry): (&Arc<Task<K>>, EntryId),
        with_abort: bool,
    ) {
        let target = self.record().target(acceptor, entry);
        self.about_call(task, "requeue", call, &format!(r#"{target},"with_abort":{with_abort}"#));
    }

    pub(crate) fn reorder<K: Kernel, C: ?Sized>(&self, caller: &Arc<Task<K>>, call: &Arc<C>) {
        self.about_call(caller, "reorder", call, "");
    }

    pub(crate) fn abort<K: Kernel>(&self, task: &Arc<Task<K>>, victims: &[Arc<Task<K>>]) {
        let mut record = self.record();
        let victims: Vec<String> = victims.iter().map(|victim| record.witness(victim).name.clone()).collect();
        record.write(task, "abort", &format!(r#","victims":[{}]"#, victims.join(",")));
    }

    pub(crate) fn create<K: Kernel>(
        &self,
        task: &Arc<Task<K>>,
        name: &str,
        (owner, depth): (&Arc<Task<K>>, u32),
        queuing: Queuing,
    ) {
        let mut record = self.record();
        record.queuing = queuing;
        record.masters_seen += 1;
        let fresh = record.masters_seen;
        let owner = record.meet(owner, "main");
        let master = *owner.masters.entry(depth).or_insert(fresh);
        let fields = format!(r#","parent":{},"master":{master}"#, owner.name);
        record.meet(task, name);
        record.write(task, "create", &fields);
    }

    pub(crate) fn awaits<K: Kernel>(&self, task: &Arc<Task<K>>, depth: u32) {
        let mut record = self.record();
        let witness = record.witness(task);
        let (masters, completed) = (witness.masters.split_off(&depth), witness.completed);
        for master in masters.values().rev().filter(|_| !completed) {
            record.write(task, "await", &format!(r#","master":{master}"#));
        }
    }

    pub(crate) fn complete<K: Kernel>(&self, task: &Arc<Task<K>>) {
        let mut record = self.record();
        if !record.witness(task).completed {
            record.write(task, "complete", "");
            record.witness(task).completed = true;
        }
    }
}

impl fmt::Display for History {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let record = self.record();
        let queuing = if record.queuing == Queuing::Priority { "priority" } else { "fifo" };
        writeln!(f, r#"{{"event":"history","version":1,"profile":"strict","queuing":"{queuing}"}}"#)?;
        f.write_str(&record.lines)
    }
}

impl fmt::Debug for History {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("History").finish_non_exhaustive()
    }
}
