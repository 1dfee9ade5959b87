//! The kernel's steps, as operations on loom's objects.

use std::boxed::Box;
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Wake, Waker};
use std::vec::Vec;
use std::{format, vec};

use ::loom::sync::atomic::AtomicU8;
use ::loom::sync::mpsc::{Receiver, channel};

use super::host;
use super::script::{self, Choice};
use crate::kernel::checked::{self, Backend, Failure, Session, world};

/// A stubborn thread lets another run after so many yields, or once its execution has made so many operations.
const STUBBORN_YIELDS: usize = 1_000;
const STUBBORN_OPERATIONS: usize = 40_000;

/// How one search of loom's treats the program.
#[derive(Clone, Copy)]
pub struct Manner {
    pub stack_size: usize,
    /// Operations of loom's in one execution. Only a loop without end should come to so many.
    pub most_operations: usize,
    pub yield_bound: usize,
    pub clock_races: bool,
    /// Every piece of the user's code races with every other.
    pub user_code_races: bool,
    /// A thread that has passed the yield bound goes on alone, so that a long loop of retries can give up.
    pub stubborn: bool,
}

/// What an execution has come across.
#[derive(Clone, Copy, Default)]
pub struct Met {
    /// A thread has passed the yield bound.
    pub polling: bool,
    pub users_objects: bool,
}

/// Loom's side of one execution.
pub struct Execution {
    manner: Manner,
    pub met: Cell<Met>,
    /// A relaxed store races with every other, and orders nothing.
    clock: AtomicU8,
    user_code: AtomicU8,
    /// Each holds a message until it is acquired. Loom orders a message's sender before its receiver, and sees no
    /// race between them. Dropping a receiver speaks to loom, so that is never left to an unwinding.
    released: RefCell<Vec<Option<ManuallyDrop<Receiver<()>>>>>,
    threads: Cell<usize>,
    live_threads: Cell<usize>,
    objects: Cell<usize>,
    pub operations: Cell<usize>,
}

std::thread_local!(static EXECUTION: RefCell<Option<Rc<Execution>>> = const { RefCell::new(None) });

fn execution() -> Rc<Execution> {
    EXECUTION.with_borrow(Clone::clone).expect("a thread of the kernel runs inside an execution")
}

/// What a thread has done in this execution.
struct Past {
    key: usize,
    ancestry: RefCell<Vec<usize>>,
    children: Cell<usize>,
    choices: RefCell<Vec<usize>>,
    yields: Cell<usize>,
}

::loom::thread_local!(static PAST: Past = Past::new());

impl Past {
    fn new() -> Self {
        let execution = execution();
        execution.live_threads.update(|live| live + 1);
        // A thread that the user spawns keeps this name. Its key could depend on the schedule.
        let name = format!("{:?}", ::loom::thread::current().id()).bytes().map(usize::from).collect();
        let (children, choices, yields) = Default::default();
        let key = execution.threads.replace(execution.threads.get() + 1);
        Self { key, ancestry: RefCell::new(name), children, choices, yields }
    }
}

impl Drop for Past {
    fn drop(&mut self) {
        // After a failure, loom drops this when the execution is gone.
        if generator::is_generator() && world(|world| world.failure.is_none()) {
            execution().thread_ended();
        }
    }
}

/// Whether this code runs in a thread of loom's, of any model.
pub fn is_running() -> bool {
    // Outside its threads, loom can only be asked by way of a panic.
    generator::is_generator()
        && (host::running().is_some() || catch_unwind(|| ::loom::sync::Mutex::new(())).is_ok())
}

impl Execution {
    /// Runs the first thread of a new execution.
    pub fn run(manner: Manner, body: impl FnOnce() + Send + 'static) {
        let [threads, live_threads, operations] = Default::default();
        EXECUTION.set(Some(Rc::new(Self {
            manner,
            met: Cell::default(),
            clock: AtomicU8::new(0),
            user_code: AtomicU8::new(0),
            released: RefCell::default(),
            threads,
            live_threads,
            objects: Cell::new(2),
            operations,
        })));
        host::run(PAST.with(|past| past.key), manner.stack_size, || {
            checked::run_thread::<LoomBackend>(0, body)
        });
    }

    /// Takes the execution that has run last.
    pub fn take() -> Option<Rc<Self>> {
        EXECUTION.take()
    }

    fn meet(&self, change: impl FnOnce(&mut Met)) {
        let mut met = self.met.get();
        change(&mut met);
        self.met.set(met);
    }

    fn thread_ended(&self) {
        self.live_threads.update(|live| live - 1);
        if self.live_threads.get() > 0 {
            return;
        }
        // Loom would call a message that was never received a leak.
        let count = self.released.borrow().len();
        (0..count).for_each(LoomBackend::acquire);
        // Loom numbers its objects, and shows the number: any that we did not make is the user's.
        let ours = format!("({})", self.objects.get());
        if !format!("{:?}", ::loom::sync::Mutex::new(())).contains(&ours) {
            self.meet(|met| met.users_objects = true);
        }
    }
}

/// Makes an operation of loom's. Loom gives up, as on a deadlock, by a panic in the running thread, which must not
/// unwind the user's code.
fn ask_loom<R>(request: impl FnOnce() -> R) -> Option<R> {
    let execution = execution();
    let has_room =
        execution.operations.replace(execution.operations.get() + 1) < execution.manner.most_operations;
    // Loom has such a limit too, but not while a thread unwinds.
    let failure = match has_room.then(|| catch_unwind(AssertUnwindSafe(request))) {
        Some(Ok(result)) => return Some(result),
        // Loom is unwinding a thread that the user has spawned, and takes any other payload amiss.
        Some(Err(payload)) if payload.is::<generator::Error>() => {
            world(|world| world.fail(Failure::Panic(Box::new(()))));
            resume_unwind(payload)
        }
        Some(Err(payload)) => Failure::Panic(payload),
        None => super::endless(),
    };
    world(|world| world.fail(failure));
    LoomBackend::give_up();
    None
}

/// As part of the step under way. Loom still sees a race, and reverses it at the start of that step.
fn ask_loom_in_step(request: impl FnOnce()) {
    ask_loom(|| {
        ::loom::stop_exploring();
        request();
        ::loom::explore();
    });
}

fn made_objects(count: usize) {
    execution().objects.update(|objects| objects + count);
}

/// Wakes a blocked thread, and never leaves it a token, which would be taken for the user's.
struct Bell {
    sleeper: ::loom::thread::Thread,
    parked: AtomicBool,
    rung: AtomicBool,
}

impl Wake for Bell {
    fn wake(self: Arc<Self>) {
        if !self.rung.swap(true, Relaxed) && self.parked.load(Relaxed) {
            ask_loom(|| self.sleeper.unpark());
        }
    }
}

/// Loom remembers only an object's last use. That is exact for these two, whose uses all conflict.
pub struct Object {
    /// Where a thread waits to take its step. Waiting at the mutex would cost it the token of a user's `unpark`.
    approach: ::loom::sync::Condvar,
    /// Orders memory.
    mutex: ::loom::sync::Mutex<()>,
}

impl Default for Object {
    fn default() -> Self {
        made_objects(2);
        Self { approach: Default::default(), mutex: Default::default() }
    }
}

pub enum LoomBackend {}

impl Backend for LoomBackend {
    type Object = Object;

    const STEPS_IN_STRIDE: bool = false;

    fn thread() -> usize {
        assert!(
            Session::checker() == Some("loom"),
            "the `Loom` kernel runs only inside `rendez::loom::model`: `loom::model` alone cannot explore its choices"
        );
        // After a failure, loom unwinds the threads that the user has spawned, and no longer tells them apart.
        let spawned_by_user = || ask_loom(|| PAST.try_with(|past| past.key)).unwrap_or(Ok(usize::MAX));
        let key = host::running().map_or_else(spawned_by_user, Ok);
        key.expect("rendez::loom cannot explore a tasking operation in the destructor of a thread-local")
    }

    fn step(object: &Object) {
        ask_loom(|| object.approach.notify_one());
        Self::touch(object);
    }

    fn touch(object: &Object) {
        ask_loom_in_step(|| drop(object.mutex.lock()));
    }

    fn use_clock(starts_step: bool) {
        let execution = execution();
        let store = || execution.clock.store(0, Relaxed);
        if execution.manner.clock_races {
            if starts_step { _ = ask_loom(store) } else { ask_loom_in_step(store) }
        }
    }

    fn before_user_code() {
        let execution = execution();
        if execution.manner.user_code_races {
            ask_loom(|| execution.user_code.store(0, Relaxed));
        }
    }

    fn release() -> usize {
        made_objects(1);
        let (sender, receiver) = channel();
        let receiver = ManuallyDrop::new(receiver);
        ask_loom_in_step(|| _ = sender.send(()));
        let execution = execution();
        let mut released = execution.released.borrow_mut();
        released.push(Some(receiver));
        released.len() - 1
    }

    fn acquire(released: usize) {
        let receiver = execution().released.borrow_mut()[released].take();
        if let Some(receiver) = receiver {
            // A receiver that is dropped receives what is left.
            ask_loom_in_step(|| drop(ManuallyDrop::into_inner(receiver)));
        }
    }

    fn block(mut ready: impl FnMut(&Waker) -> bool) {
        let Some(me) = ask_loom(::loom::thread::current) else { return };
        let mut has_users_token = false;
        loop {
            let bell = Arc::new(Bell { sleeper: me.clone(), parked: false.into(), rung: false.into() });
            if ready(&Waker::from(bell.clone())) {
                break;
            }
            bell.parked.store(true, Relaxed);
            while !bell.rung.load(Relaxed) {
                if ask_loom(::loom::thread::park).is_none() {
                    return;
                }
                has_users_token |= !bell.rung.load(Relaxed);
            }
        }
        if has_users_token {
            me.unpark();
        }
    }

    fn choose(count: usize) -> usize {
        script::answer(PAST.with(|past| {
            let mut choices = past.choices.borrow_mut();
            let earlier = choices.iter().filter(|&&before| before == count).count();
            choices.push(count);
            Choice { ancestry: past.ancestry.borrow().clone(), count, earlier }
        }))
    }

    fn spawn(body: Box<dyn FnOnce() + Send>) {
        let child = PAST.with(|past| past.children.replace(past.children.get() + 1));
        let ancestry = PAST.with(|past| [past.ancestry.borrow().clone(), vec![child]].concat());
        let execution = execution();
        let stack_size = execution.manner.stack_size;
        // It counts as live from now, so that what was released for it is kept.
        execution.live_threads.update(|live| live + 1);
        // Loom makes one for the thread's end.
        made_objects(1);
        ask_loom(|| {
            ::loom::thread::spawn(move || {
                let key = PAST.with(|past| {
                    past.ancestry.replace(ancestry);
                    past.key
                });
                execution.live_threads.update(|live| live - 1);
                host::run(key, stack_size, body);
            })
        });
    }

    /// Loom's own yield has another thread run first, which a real one need not. So it is kept for polling.
    fn yield_now() {
        let yields = PAST.with(|past| past.yields.replace(past.yields.get() + 1) + 1);
        let execution = execution();
        let Manner { yield_bound, stubborn, .. } = execution.manner;
        if yields <= yield_bound {
            return;
        }
        execution.meet(|met| met.polling = true);
        if stubborn && yields <= STUBBORN_YIELDS && execution.operations.get() < STUBBORN_OPERATIONS {
            return ::loom::skip_branch();
        }
        ask_loom(::loom::thread::yield_now);
    }

    fn polls() -> bool {
        PAST.with(|past| past.yields.get() > execution().manner.yield_bound)
    }

    fn give_up() {
        if host::running().is_some() {
            host::switch();
        } else if !std::thread::panicking() {
            resume_unwind(Box::new(()));
        }
    }
}
