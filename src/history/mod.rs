//! Records what tasks do, in the JSON Lines that `rendez verify` judges.
//!
//! Most events are noted under the lock that makes them take effect. The record has a plain mutex of its own,
//! which loom and shuttle do not see: recording changes none of their schedules.

mod record;

use std::fmt;
use std::format;
use std::ops::RangeInclusive;
use std::string::String;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::vec::Vec;

use self::record::{Record, address, nanoseconds, quoted};
use crate::Kernel;
use crate::raw::{Alternative, CallKind, EntryId, Expiry, Fate, Priority, Queuing, Task, Waiter};

/// A record of tasks, kept in memory. It displays as the JSON Lines so far, and its clones share it.
///
/// A history can be judged if its tasks have one queuing policy, and requeue only to each other. Start them
/// with [`Scope::with_history`](crate::Scope::with_history).
///
/// A future can make several calls at once, so its calls are recorded under names of their own, such as `future #2`.
/// Its timeouts are left out, as its timer need not follow the record's clock. A call that it withdraws or drops is
/// recorded as a timed call, and an accept or select that it drops as one whose delay has expired. A task that accepts
/// while it also waits at the end of a scope, as only a future can, leaves a history that cannot be judged.
#[derive(Clone, Default)]
pub struct History(Arc<Mutex<Record>>);

/// How long after `now` a wait ends.
fn timeout(expiry: Expiry, now: Duration) -> i64 {
    nanoseconds(match expiry {
        Expiry::After(left) => left,
        Expiry::At(date) => date.saturating_sub(now),
    })
}

/// The field for a wait that has so long `left`, and is `due` if it had ended when its primitive looked.
fn timeout_field<K: Kernel>(waiter: Waiter<'_, K>, left: i64, due: bool) -> String {
    match waiter {
        // A date may have passed since the waiter looked. Zero would say that it cannot wait.
        Waiter::Thread(_) => format!(r#","timeout_ns":{}"#, left.max((!due).into())),
        Waiter::Future(_) if due => r#","timeout_ns":0"#.into(),
        Waiter::Future(_) => String::new(),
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
        caller: Waiter<'_, K>,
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
            CallKind::Timed(expiry) => {
                format!(r#""timed"{}"#, timeout_field(caller, timeout(expiry, now), expired))
            }
        };
        let target = record.target(acceptor, entry);
        let fields = format!(r#","id":{id}{target},"kind":{kind},"priority":{priority}"#);
        let name = match caller {
            Waiter::Thread(me) => record.present_name(me.task()),
            Waiter::Future(_) => {
                let (name, line) = (record.name_for_future(), record.lines.len());
                record.polled_calls.insert(address(call), (name.clone(), line));
                name
            }
        };
        record.write_as(&name, "call", &fields, now);
        record.write_as(&name, "queued", &format!(r#","id":{id}"#), K::clock_in_stride());
    }

    pub(crate) fn withdraw_call<C>(&self, call: &Arc<C>) {
        let record = &mut *self.record();
        if let Some(&(_, line)) = record.polled_calls.get(&address(call)) {
            record.lines[line] = record.lines[line].replace(r#""kind":"simple""#, r#""kind":"timed""#);
        }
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

    pub(crate) fn returned<K: Kernel, C>(&self, caller: Waiter<'_, K>, call: &Arc<C>, fate: Fate) {
        let result = match fate {
            Fate::Served => "served",
            Fate::Raised => "exception",
            Fate::Cancelled => "cancelled",
            Fate::TaskingError => "tasking_error",
            // The caller's `complete` stands for it.
            Fate::Aborted => return,
        };
        let mut record = self.record();
        let fields = format!(r#"{},"result":"{result}""#, record.id(call));
        if let Waiter::Thread(me) = caller {
            record.write(me.task(), "return", &fields);
            record.witness(me.task()).deferring = false;
        } else if let Some((name, _)) = record.polled_calls.remove(&address(call)) {
            record.write_as(&name, "return", &fields, K::clock_in_stride());
            record.spare_names.push(name);
        }
    }

    pub(crate) fn wait<K: Kernel>(
        &self,
        waiter: Waiter<'_, K>,
        task: &Arc<Task<K>>,
        alternatives: &[Alternative],
        due: bool,
    ) {
        let (mut record, now) = (self.record(), K::clock_in_stride());
        let open = alternatives.iter().filter_map(Alternative::entry);
        let open: Vec<String> = open.map(|entry| record.entry(task, entry)).collect();
        let earliest = alternatives.iter().filter_map(Alternative::expiry).map(|it| timeout(it, now)).min();
        let or = match earliest {
            _ if alternatives.contains(&Alternative::Else) => r#","or":"else""#.into(),
            _ if alternatives.contains(&Alternative::Terminate) => r#","or":"terminate""#.into(),
            Some(left) => format!(r#","or":"delay"{}"#, timeout_field(waiter, left, due)),
            None => String::new(),
        };
        record.witness(task).wait = record.lines.len();
        let name = record.present_name(task);
        record.write_as(&name, "wait", &format!(r#","open":[{}]{or}"#, open.join(",")), now);
    }

    pub(crate) fn withdraw_select<K: Kernel>(&self, task: &Arc<Task<K>>) {
        let mut record = self.record();
        let line = record.witness(task).wait;
        let plain = record.lines[line].replace(r#","or":"terminate""#, "").replace(r#","or":"delay""#, "");
        record.lines[line] = plain.replace(r#","time_ns":"#, r#","or":"delay","time_ns":"#);
        record.write(task, "give_up", "");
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

    /// Comes before the look at the task that decides. If an abort comes in between, this is a victim's one more event.
    pub(crate) fn end_unless_aborted<K: Kernel, C>(&self, task: &Arc<Task<K>>, call: &Arc<C>, raised: bool) {
        if !task.is_abnormal() {
            self.end(task, call, raised);
        }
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

    pub(crate) fn abort<K: Kernel>(&self, aborter: Waiter<'_, K>, victims: &[Arc<Task<K>>]) {
        let mut record = self.record();
        let victims: Vec<String> = victims.iter().map(|victim| record.witness(victim).name.clone()).collect();
        let fields = format!(r#","victims":[{}]"#, victims.join(","));
        if let Waiter::Thread(me) = aborter {
            record.write(me.task(), "abort", &fields);
        } else {
            let name = record.name_for_future();
            // The name is not used again: its next event would say that the abort had taken effect.
            record.write_as(&name, "abort", &fields, K::clock_in_stride());
        }
    }

    /// In place of [`create`](Self::create), for a task that has no master.
    pub(crate) fn name_task<K: Kernel>(&self, task: &Arc<Task<K>>, name: &str) {
        let mut record = self.record();
        record.queuing = task.settings.queuing;
        record.meet(task, name);
    }

    pub(crate) fn create<K: Kernel>(
        &self,
        task: &Arc<Task<K>>,
        name: &str,
        (owner, depth): (&Arc<Task<K>>, u64),
    ) {
        let mut record = self.record();
        record.queuing = task.settings.queuing;
        record.masters_seen += 1;
        let fresh = record.masters_seen;
        let owner = record.meet(owner, "main");
        let master = *owner.masters.entry(depth).or_insert(fresh);
        let fields = format!(r#","parent":{},"master":{master}"#, owner.name);
        record.meet(task, name);
        record.write(task, "create", &fields);
    }

    pub(crate) fn awaits<K: Kernel>(&self, task: &Arc<Task<K>>, depths: RangeInclusive<u64>) {
        let mut record = self.record();
        let witness = record.witness(task);
        let masters: Vec<_> = witness.masters.extract_if(depths, |_, _| true).collect();
        let completed = witness.completed;
        for (depth, master) in masters.into_iter().rev().filter(|_| !completed) {
            let line = record.lines.len();
            record.witness(task).awaits.insert(depth, line);
            record.write(task, "await", &format!(r#","master":{master}"#));
        }
    }

    /// The task goes on without waiting for `child`. Unless that has completed, the wait has had no effect.
    pub(crate) fn withdraw_await<K: Kernel>(&self, task: &Arc<Task<K>>, depth: u64, child: &Arc<Task<K>>) {
        let mut record = self.record();
        if !record.witness(child).completed
            && let Some(line) = record.witness(task).awaits.remove(&depth)
        {
            record.lines[line].clear();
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
        record.lines.iter().filter(|line| !line.is_empty()).try_for_each(|line| writeln!(f, "{line}"))
    }
}

impl fmt::Debug for History {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("History").finish_non_exhaustive()
    }
}
