//! The paper's SUSPEND, ACTIVATE and ALARM under each reading, and the schedule that they write down.

use std::ops::DerefMut;
use std::time::Duration;

use rendez::kernel::{Kernel, Lock};

use super::{EntryDescriptor, Exception, Paper, TaskName};

/// What ACTIVATE does to a task that is not suspended. The paper does not say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// Nothing, like the signal of a condition variable.
    Dropped,
    /// One wake-up is kept until the task has run, like `Thread::unpark`.
    Remembered,
    /// Every wake-up is kept, like a semaphore.
    Counted,
}

impl Reading {
    /// All three.
    pub const ALL: [Self; 3] = [Self::Dropped, Self::Remembered, Self::Counted];
}

/// All that the one lock protects.
pub(super) struct Shared {
    entries: Vec<EntryDescriptor>,
    wakeups: Vec<u32>,
    /// The latest expiry. REMOVE_EXPIRED races with the clock, and loom would not see a race with the kernel's.
    pub(super) clock: Duration,
    pub(super) schedule: Vec<String>,
}

impl Shared {
    pub(super) fn new(tasks: usize, entries: usize) -> Self {
        let entries = (0..entries).map(|_| EntryDescriptor::default()).collect();
        Self { entries, wakeups: vec![0; tasks], clock: Duration::ZERO, schedule: Vec::new() }
    }
}

/// A task inside a primitive. It holds the lock except while it waits.
pub(super) struct Running<'a, K: Kernel> {
    paper: &'a Paper<K>,
    task: TaskName,
    primitive: &'static str,
    guard: Option<Box<dyn DerefMut<Target = Shared> + 'a>>,
    /// Whether this hold of the lock has its line in the schedule yet.
    noted: bool,
}

impl<'a, K: Kernel> Running<'a, K> {
    pub(super) fn new(paper: &'a Paper<K>, task: TaskName, primitive: &'static str) -> Self {
        Self { paper, task, primitive, guard: Some(Box::new(paper.shared.lock())), noted: false }
    }

    fn shared(&mut self) -> &mut Shared {
        self.guard.as_mut().expect("only a wait lets the lock go")
    }

    pub(super) fn entry(&mut self, entry: usize) -> &mut EntryDescriptor {
        &mut self.shared().entries[entry]
    }

    pub(super) fn name(&self, task: TaskName) -> &'a str {
        &self.paper.names[task]
    }

    pub(super) fn note(&mut self, action: impl AsRef<str>) {
        let (name, primitive, action) = (self.name(self.task), self.primitive, action.as_ref());
        let continues = std::mem::replace(&mut self.noted, true);
        match self.shared().schedule.last_mut() {
            Some(line) if continues => line.extend(["; ", action]),
            _ => self.shared().schedule.push(format!("{name}  {primitive:<10}  {action}")),
        }
    }

    pub(super) fn raise(&mut self, exception: Exception) -> Exception {
        self.note(match exception {
            Exception::ConstraintError => "QUEUE is null: CONSTRAINT_ERROR",
            Exception::ProgramError => "PROGRAM_ERROR",
        });
        exception
    }

    pub(super) fn clock(&mut self) -> Duration {
        self.shared().clock
    }

    pub(super) fn activate(&mut self, task: TaskName) {
        self.note(format!("ACTIVATE({})", self.name(task)));
        let counted = self.paper.reading == Reading::Counted;
        let wakeups = &mut self.shared().wakeups[task];
        *wakeups = if counted { *wakeups + 1 } else { 1 };
        K::activate(&self.paper.signals[task]);
    }

    pub(super) fn suspend(&mut self) {
        self.note("SUSPEND");
        self.wait(None);
    }

    /// Returns EXPIRED.
    pub(super) fn alarm(&mut self, at: Duration) -> bool {
        self.note(format!("ALARM({at:?})"));
        self.wait(Some(at))
    }

    fn wait(&mut self, alarm_at: Option<Duration>) -> bool {
        let (paper, task) = (self.paper, self.task);
        if paper.reading == Reading::Dropped {
            self.shared().wakeups[task] = 0;
        }
        while self.shared().wakeups[task] == 0 {
            (self.guard, self.noted) = (None, false);
            let expired = if let Some(at) = alarm_at {
                K::alarm(&paper.signals[task], at)
            } else {
                K::suspend(&paper.signals[task]);
                false
            };
            self.guard = Some(Box::new(paper.shared.lock()));
            if let Some(at) = alarm_at.filter(|_| expired && self.shared().wakeups[task] == 0) {
                self.expire(at);
                return true;
            }
        }
        self.shared().wakeups[task] -= 1;
        false
    }

    /// An expiry is a step of its own: other tasks may get the lock before this one runs on.
    fn expire(&mut self, at: Duration) {
        let line = format!("{}  its alarm expires", self.name(self.task));
        self.shared().schedule.push(line);
        self.shared().clock = self.clock().max(at);
        self.guard = None;
        self.guard = Some(Box::new(self.paper.shared.lock()));
    }
}
