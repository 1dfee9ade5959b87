//! The runner's tables: each task's machine, the memory that they share, and what the run has shown so far.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Arc;

use rendez::Kernel;
use rendez::kernel::Lock;
use rendez::raw::{EntryId, Task};
use rendez_spec::{Entry, Master, TaskId};

use super::deadlock::Wait;
use super::{Event, Halt, Listener, MAX_TASKS, Whereabouts};
use crate::machine::{Answer, Machine, Parcel, Pause, Program, Store, Stuck};

/// How many cells may be made between two collections, at least.
const GARBAGE_ALLOWED: usize = 1_024;

/// One task, from its creation until its master is left.
pub struct Seat<K: Kernel> {
    pub task: Arc<Task<K>>,
    pub machine: Machine,
    /// Whether its thread has started, and has not yet said that its activation is over.
    pub activating: bool,
    /// What it waits for if it is blocked.
    pub wait: Wait,
    pub master: Option<Master>,
    /// What an acceptor last made of its call. The library may still hold it, where no collection looks.
    pub in_transit: Parcel,
    /// The reference wants small numbers, which the members of a family need not have.
    entries: BTreeMap<Entry, EntryId>,
}

impl<K: Kernel> Seat<K> {
    pub fn new(task: Arc<Task<K>>, machine: Machine, master: Option<Master>) -> Self {
        Self {
            task,
            machine,
            activating: false,
            wait: Wait::Nothing,
            master,
            in_transit: Parcel::default(),
            entries: BTreeMap::new(),
        }
    }

    pub fn entry(&mut self, entry: Entry) -> EntryId {
        let next = self.entries.len();
        *self.entries.entry(entry).or_insert(next)
    }

    pub fn whereabouts(&self, program: &Program) -> Whereabouts {
        Whereabouts { task: self.machine.name(program), location: self.machine.location(program) }
    }
}

/// What tasks can race for besides the reference.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Resource {
    Output,
    Object(u32),
}

pub struct World<K: Kernel> {
    pub seats: BTreeMap<TaskId, Seat<K>>,
    pub output: String,
    pub faults: Vec<String>,
    pub main_raised: bool,
    pub all_terminated: bool,
    pub halt: Option<Halt>,
    store: Store,
    /// How many names the store may have before it is collected.
    store_limit: usize,
    numbers_used: u16,
    free_numbers: Vec<TaskId>,
    /// They guard nothing. Taking one shows a checker which steps do not commute.
    turnstiles: BTreeMap<Resource, Arc<K::Lock<()>>>,
    listener: Option<Listener>,
}

impl<K: Kernel> World<K> {
    pub fn new(listener: Option<Listener>) -> Self {
        Self {
            seats: BTreeMap::new(),
            output: String::new(),
            faults: Vec::new(),
            main_raised: false,
            all_terminated: false,
            halt: None,
            store: Store::default(),
            store_limit: GARBAGE_ALLOWED,
            numbers_used: 1,
            free_numbers: Vec::new(),
            turnstiles: BTreeMap::new(),
            listener,
        }
    }

    pub fn seat_main(&mut self, program: &Program, task: &Arc<Task<K>>) {
        self.seats.insert(TaskId::MAIN, Seat::new(Arc::clone(task), Machine::main(program), None));
    }

    /// The seat of a task that has not terminated.
    pub fn seat(&mut self, id: TaskId) -> &mut Seat<K> {
        self.seats.get_mut(&id).expect("a master is not left before its tasks have terminated")
    }

    pub fn resume(&mut self, program: &Program, id: TaskId, answer: Answer) -> Result<Pause, Stuck> {
        let seat = self.seats.get_mut(&id).expect("a task that runs has a seat");
        let pause = seat.machine.resume(program, &mut self.store, answer, None)?;
        if self.store.names() > self.store_limit {
            let roots = self.seats.values().flat_map(|seat| [seat.machine.cells(), seat.in_transit.cells()]);
            self.store.collect(roots.flatten().collect());
            self.store_limit = self.store.names() + GARBAGE_ALLOWED.max(self.store.names() / 8);
        }
        Ok(pause)
    }

    pub fn fresh_number(&mut self) -> Result<TaskId, Halt> {
        if let Some(number) = self.free_numbers.pop() {
            return Ok(number);
        }
        if usize::from(self.numbers_used) == MAX_TASKS {
            return Err(Halt::TooManyTasks);
        }
        self.numbers_used += 1;
        Ok(TaskId(self.numbers_used - 1))
    }

    /// Frees the seats of all who depended on `left`, or on a deeper master of its task.
    pub fn forget_dependents(&mut self, program: &Program, left: Master) {
        let mut masters = vec![left];
        while let Some(left) = masters.pop() {
            let depends = |master: Master| master.task == left.task && master.depth >= left.depth;
            for (id, mut seat) in self.seats.extract_if(.., |_, seat| seat.master.is_some_and(depends)) {
                seat.machine.discard(program, &mut self.store);
                self.free_numbers.push(id);
                masters.push(Master { task: id, depth: 0 });
            }
        }
    }

    pub fn turnstile(&mut self, resource: Resource) -> Arc<K::Lock<()>> {
        Arc::clone(self.turnstiles.entry(resource).or_insert_with(|| Arc::new(Lock::new(()))))
    }

    pub fn show(&mut self, event: Event) -> ControlFlow<()> {
        match (&mut self.listener, event) {
            (Some(listener), event) => return listener(event),
            (None, Event::Print(text)) => self.output.push_str(&text),
            (None, Event::Fault(_, message)) => self.faults.push(message),
            (None, Event::Exception(..)) => {}
        }
        ControlFlow::Continue(())
    }
}
