//! A program as a transition system: the model decides, and the interpreter runs each task that resumes.
//!
//! A step includes all the local work of the tasks that it resumes, up to their next pauses.

use std::sync::Arc;
use std::time::Duration;

use rendez_spec::{Config, Effects, Reply, Request, State, Step, Task, TaskId};
use rustc_hash::FxHashMap;

use super::collect::Collector;
use super::intern::{Interner, Sequences};
use super::threads::{Thread, Threads};
use super::{End, MAX_TASKS, Options};
use crate::machine::{Location, Machine, Pause, Program, Store, Stuck, StuckKind};

/// A whole state, unpacked. Threads and the store are numbers in the [`System`]'s tables.
#[derive(Clone)]
pub struct World {
    pub model: State,
    pub store: u32,
    /// By task number. A terminated task has none, but for the main one, which tells how the run ended.
    threads: Vec<Option<u32>>,
    /// The numbers of the model's tasks when this world was unpacked, which saves hashing those unchanged.
    seats: Vec<u32>,
}

impl World {
    pub fn thread(&self, task: TaskId) -> Option<u32> {
        *self.threads.get(usize::from(task.0))?
    }

    fn set_thread(&mut self, task: TaskId, thread: Option<u32>) {
        let index = usize::from(task.0);
        self.threads.resize(self.threads.len().max(index + 1), None);
        self.threads[index] = thread;
    }
}

/// What a step shows to the outside.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Note {
    Silent,
    Print(String),
    Fault(Location, String),
    /// An exception, described, has left the body of the named task.
    Death(String, String),
}

/// Why a step cannot be taken.
pub enum Halt {
    Stuck(Stuck),
    TooManyTasks,
}

/// The tables behind the worlds of one search.
pub struct System<'p> {
    pub program: &'p Program,
    pub config: Config,
    /// How many bytes its tables may take.
    pub room: usize,
    pub threads: Threads,
    clocks: Interner<Option<Duration>>,
    tasks: Interner<Option<Arc<Task>>>,
    /// One task's model and thread together, so that a state has one number for each task.
    seats: Interner<(u32, Option<u32>)>,
    states: Sequences,
    collector: Option<Collector>,
    /// The numbers that each task gives to those it creates. With its own supply, creations commute.
    supplies: FxHashMap<TaskId, Vec<TaskId>>,
    numbers_used: usize,
}

impl<'p> System<'p> {
    pub fn new(program: &'p Program, options: &Options<'_>) -> Self {
        Self {
            program,
            config: options.config(program),
            room: options.limits.bytes(),
            threads: Threads::default(),
            clocks: Interner::default(),
            tasks: Interner::default(),
            seats: Interner::default(),
            states: Sequences::default(),
            collector: options.collect.then(Collector::default),
            supplies: FxHashMap::default(),
            numbers_used: 1,
        }
    }

    /// The world in which the main program has not yet begun.
    pub fn dawn(&mut self) -> World {
        let main = self.threads.intern(Thread { machine: Machine::main(self.program), pause: None });
        // Left to itself, the model would start its clock at the first reading, and lose the time before that.
        let now = self.program.uses_clock().then_some(Duration::ZERO);
        let model = State::from_parts(self.config, now, State::new(self.config).parts().1.to_vec());
        World {
            model,
            store: self.threads.intern_store(Store::default()),
            threads: vec![Some(main)],
            seats: Vec::new(),
        }
    }

    /// The world in which it has run to its first pause.
    pub fn start(&mut self) -> Result<World, Halt> {
        let mut world = self.dawn();
        self.resume(&mut world, TaskId::MAIN, Reply::Start, None)?;
        self.tidy(&mut world, &[]);
        Ok(world)
    }

    /// The number of this world's state. A new state gets the next number.
    pub fn pack(&mut self, world: &World) -> u32 {
        let (now, tasks) = world.model.parts();
        let head = [self.clocks.intern(now), world.store];
        let seats = tasks.iter().enumerate().map(|(index, task)| {
            let thread = world.threads.get(index).copied().flatten();
            let address = |task: &Option<Arc<Task>>| task.as_ref().map(Arc::as_ptr);
            match world.seats.get(index).map(|&seat| (seat, self.seats[seat])) {
                Some((seat, old)) if old.1 == thread && address(&self.tasks[old.0]) == address(task) => seat,
                _ => self.seats.intern((self.tasks.intern(task.clone()), thread)),
            }
        });
        self.states.intern(head.into_iter().chain(seats))
    }

    pub fn unpack(&self, state: u32) -> World {
        let mut numbers = self.states.get(state);
        let mut next = || numbers.next().expect("a state starts with its clock and its store");
        let (now, store) = (self.clocks[next()], next());
        let seats: Vec<u32> = numbers.collect();
        let tasks = seats.iter().map(|&seat| self.tasks[self.seats[seat].0].clone()).collect();
        let threads = seats.iter().map(|&seat| self.seats[seat].1).collect();
        World { model: State::from_parts(self.config, now, tasks), store, threads, seats }
    }

    pub fn bytes(&self) -> usize {
        let parts = self.threads.bytes() + self.clocks.bytes() + self.tasks.bytes() + self.seats.bytes();
        parts + self.states.bytes() + self.collector.as_ref().map_or(0, Collector::bytes)
    }

    pub fn pause(&self, world: &World, task: TaskId) -> Option<&Pause> {
        self.threads[world.thread(task)?].pause.as_ref()
    }

    /// Whether some task is about to read the clock, or to wait for a date.
    pub fn is_at_clock(&self, world: &World) -> bool {
        let uses_clock =
            |&thread: &u32| self.threads[thread].machine.instruction(self.program).op.effect().uses_clock;
        world.model.parts().0.is_some() && world.threads.iter().flatten().any(uses_clock)
    }

    /// How the run has ended, given that the world has no step.
    pub fn end(&self, world: &World) -> End {
        match self.pause(world, TaskId::MAIN) {
            _ if !world.model.is_finished() => End::Deadlock,
            Some(Pause::Request(Request::Complete { raised: true }, _)) => End::Exception,
            _ => End::Finished,
        }
    }

    /// What `step` would show.
    pub fn note(&self, world: &World, step: Step) -> Note {
        let Step::Perform { task, .. } = step else { return Note::Silent };
        let Some(thread) = world.thread(task).map(|thread| &self.threads[thread]) else {
            return Note::Silent;
        };
        match &thread.pause {
            Some(Pause::Print(text)) if !text.is_empty() => Note::Print(text.clone()),
            Some(Pause::Fault(message)) => {
                Note::Fault(thread.machine.location(self.program), message.clone())
            }
            Some(Pause::Request(Request::Complete { raised: true }, exception)) if task != TaskId::MAIN => {
                Note::Death(thread.machine.name(self.program), self.program.exception_text(exception))
            }
            _ => Note::Silent,
        }
    }

    /// Takes a step that is enabled.
    pub fn advance(&mut self, world: &mut World, step: Step) -> Result<Effects, Halt> {
        if let Step::Perform { task, .. } = step {
            self.hand_over(world, task);
        }
        let effects = world.model.apply(step).expect("the search takes only enabled steps");
        // A parcel is read from its sender's pause, so note the senders before any of them runs on.
        let sender = |reply: Reply| match reply {
            Reply::Accepted { caller, .. } => world.thread(caller),
            Reply::Served | Reply::Raised => world.thread(step.task()?),
            _ => None,
        };
        let senders: Vec<Option<u32>> = effects.replies.iter().map(|&(_, reply)| sender(reply)).collect();
        for (&(task, reply), sender) in effects.replies.iter().zip(senders) {
            self.resume(world, task, reply, sender)?;
        }
        self.tidy(world, &effects.terminated);
        Ok(effects)
    }

    /// Leaves out the threads of tasks that have terminated, and the objects that no other can reach.
    fn tidy(&mut self, world: &mut World, terminated: &[TaskId]) {
        if !terminated.is_empty() {
            let mut store = self.threads.store(world.store).clone();
            for &task in terminated.iter().filter(|&&task| task != TaskId::MAIN) {
                self.thread(world, task).machine.discard(self.program, &mut store);
                world.set_thread(task, None);
            }
            world.store = self.threads.intern_store(store);
        }
        if let Some(collector) = &mut self.collector {
            world.store = collector.collect(world.store, world.threads.iter().flatten(), &mut self.threads);
        }
    }

    /// Does what a request does to another task's thread: a creation makes one, a requeue changes its parcel.
    fn hand_over(&mut self, world: &mut World, task: TaskId) {
        let model = world.model.task(task).expect("a task that performs exists");
        match model.status() {
            rendez_spec::Status::Ready(&Request::Create { task: new, .. }) => {
                let mut creator = self.thread(world, task);
                let machine = creator.machine.spawn(self.program, new);
                world.set_thread(task, Some(self.threads.intern(creator)));
                world.set_thread(new, Some(self.threads.intern(Thread { machine, pause: None })));
            }
            rendez_spec::Status::Ready(Request::Requeue { .. }) => {
                let caller = model.serving().last().expect("a requeue is in an accept body");
                let mut thread = self.thread(world, caller);
                if let Some(Pause::Request(_, parcel)) = &mut thread.pause {
                    *parcel = self.threads.parcel(world.thread(task));
                }
                world.set_thread(caller, Some(self.threads.intern(thread)));
            }
            _ => {}
        }
    }

    fn thread(&self, world: &World, task: TaskId) -> Thread {
        self.threads[world.thread(task).expect("a task that has not terminated has a thread")].clone()
    }

    fn resume(
        &mut self,
        world: &mut World,
        task: TaskId,
        reply: Reply,
        sender: Option<u32>,
    ) -> Result<(), Halt> {
        let before = world.thread(task).expect("a task that resumes has a thread");
        let (thread, store) = self.run(before, world.store, reply, sender).map_err(Halt::Stuck)?;
        world.store = store;
        world.set_thread(task, Some(thread));
        let request = match self.threads[thread].pause {
            Some(Pause::Request(ref request, _)) => request.clone(),
            Some(Pause::Create { master, priority }) => {
                Request::Create { task: self.fresh_number(&world.model, task)?, master, priority }
            }
            _ => Request::Work,
        };
        world.model.submit(task, request).map_err(|_| {
            let location = self.threads[thread].machine.location(self.program);
            let kind = StuckKind::Undefined("this names a task whose master has been left");
            Halt::Stuck(Stuck { location, kind })
        })
    }

    /// Runs a thread to its next pause, and gives the thread and the store as they then are.
    pub fn run(
        &mut self,
        thread: u32,
        store: u32,
        reply: Reply,
        sender: Option<u32>,
    ) -> Result<(u32, u32), Stuck> {
        self.threads.run(self.program, (thread, store, reply, sender), self.room.saturating_sub(self.bytes()))
    }

    fn fresh_number(&mut self, model: &State, creator: TaskId) -> Result<TaskId, Halt> {
        let supply = self.supplies.entry(creator).or_default();
        if let Some(&number) = supply.iter().find(|&&number| model.task(number).is_none()) {
            return Ok(number);
        }
        if self.numbers_used == MAX_TASKS {
            return Err(Halt::TooManyTasks);
        }
        let number = TaskId(self.numbers_used as u16);
        self.numbers_used += 1;
        supply.push(number);
        Ok(number)
    }
}
