//! The state of one execution, and of the check that it belongs to.

use std::any::Any;
use std::boxed::Box;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::panic::Location;
use std::rc::Rc;
use std::string::String;
use std::task::Waker;
use std::time::Duration;
use std::vec::Vec;

use super::deadlock::Stall;
use super::failure::text_of;
use super::journal::Journal;
use super::replay::{Guide, Trail};
use super::unwinding::Unwinding;
use super::{Failure, hook};
use crate::kernel::Event;

/// What holds for every execution of a check.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// See the head of this module's parent.
    pub shortcuts: bool,
    /// Says whether a wait ends for no reason.
    pub spurious_wakeups: Option<fn() -> bool>,
    /// How many readings of the clock may be late in one execution.
    pub late_readings: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self { shortcuts: true, spurious_wakeups: None, late_readings: usize::MAX }
    }
}

#[derive(Default)]
pub struct Thread {
    /// The checker's name for it, once it runs.
    pub key: Option<usize>,
    /// The numbers of its locks.
    pub held: Vec<usize>,
    /// Its `Local`. The checker's own thread-locals are out of reach once it has found a failure.
    pub local: Option<Rc<dyn Any>>,
}

#[derive(Default)]
pub struct World {
    pub settings: Settings,
    /// A thread's number is its position here.
    pub threads: Vec<Thread>,
    pub clock: Duration,
    /// How often the program has seen the clock, how often by `now`, and how often late.
    pub readings: usize,
    pub task_readings: usize,
    pub(super) late_readings: usize,
    pub(super) locks_made: usize,
    /// Pairs of locks, of which the second has been taken under the first.
    pub(super) nested: BTreeSet<(usize, usize)>,
    /// Who waits for which lock.
    pub(super) contenders: Vec<(usize, Waker)>,
    pub(super) stall: Stall,
    pub(super) unwinding: Unwinding,
    pub(super) journal: Journal,
    pub(super) trail: Trail,
    pub(super) guide: Option<Guide>,
    pub failure: Option<Failure>,
}

std::thread_local!(static WORLD: RefCell<World> = RefCell::default());

pub fn world<R>(visit: impl FnOnce(&mut World) -> R) -> R {
    WORLD.with_borrow_mut(visit)
}

/// For the panic hook, which may have interrupted [`world`].
pub(super) fn try_world<R>(visit: impl FnOnce(&mut World) -> R) -> Option<R> {
    WORLD.try_with(|world| Some(visit(&mut *world.try_borrow_mut().ok()?))).ok()?
}

impl World {
    /// Forgets the execution before. Thread 0 is the model's first.
    pub fn begin(settings: Settings, guide: Option<Guide>) {
        let unwinding = world(|before| before.unwinding.next());
        let mut world = Self { settings, guide, unwinding, ..Self::default() };
        world.add_thread();
        drop(WORLD.replace(world));
    }

    pub(super) fn add_thread(&mut self) -> usize {
        self.threads.push(Thread::default());
        self.threads.len() - 1
    }

    /// The number of the thread that the checker calls `key`, which the user may have spawned.
    pub(super) fn number(&mut self, key: usize) -> usize {
        self.threads.iter().position(|thread| thread.key == Some(key)).unwrap_or_else(|| {
            let number = self.add_thread();
            self.threads[number].key = Some(key);
            number
        })
    }

    /// Looks at the running thread, and returns its number.
    pub fn enter(&mut self, key: usize) -> usize {
        let me = self.number(key);
        self.unwinding.observe(me);
        self.refuse_doubt();
        me
    }

    pub(super) fn note(&mut self, key: usize, event: Event<'_>, line: Option<&'static Location<'static>>) {
        let me = self.number(key);
        self.unwinding.note(me, event);
        self.journal.note(me, event, line);
        if let Event::Unheard(payload) = event {
            self.fail(Failure::Panic(Box::new(String::from(text_of(payload).unwrap_or("a task panicked")))));
        }
    }

    pub(super) fn is_unwinding(&mut self, me: usize) -> bool {
        if self.stall.deadlocked { self.unwinding.is_marked(me) } else { self.unwinding.ask(me) }
    }

    /// Whether a task ran while another was unwinding.
    #[cfg(feature = "loom")]
    pub fn ran_beside_unwinding(&self) -> bool {
        self.unwinding.overlapped
    }

    /// It waits until nothing unwinds: a task that is abandoned then leaves the real thread panicking for good.
    fn refuse_doubt(&mut self) {
        if let Some(thread) = self.unwinding.doubtful.filter(|_| !std::thread::panicking()) {
            self.fail(Failure::Doubt(thread));
        }
    }

    /// The first failure is the one that counts.
    pub fn fail(&mut self, failure: Failure) {
        self.failure.get_or_insert(failure);
    }
}

/// A check that is under way on this real thread.
pub struct Session(());

impl Session {
    pub fn begin(check: hook::Check) -> Self {
        hook::install();
        assert!(hook::CHECK.get().is_none(), "a check of rendez cannot run inside another");
        hook::CHECK.set(Some(check));
        Self(())
    }

    /// The name of the checker whose check is under way.
    pub fn checker() -> Option<&'static str> {
        hook::CHECK.get().map(|check| check.checker)
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        hook::CHECK.set(None);
        drop(WORLD.take());
    }
}
