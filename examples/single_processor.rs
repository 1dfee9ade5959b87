//! A kernel of one's own: one processor, which runs a task until it waits, and then the one ready longest.
//!
//! Threads only lend their stacks here, as one runs at a time. The clock jumps to the next alarm when all wait,
//! so an hour's delay takes no time, and every run is the same.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard};
use std::time::Duration;

use rendez::kernel::{Local, kit};
use rendez::{Kernel, Tasking, select, task};

#[derive(Default)]
struct Schedule {
    clock: Duration,
    /// Threads by number. The first has the processor.
    ready: VecDeque<u64>,
    waiting: Vec<Waiter>,
    /// The signals that have a wake-up remembered.
    woken: Vec<u64>,
}

struct Waiter {
    thread: u64,
    signal: u64,
    alarm: Option<Duration>,
}

#[derive(Default)]
struct Processor {
    schedule: Mutex<Schedule>,
    switched: Condvar,
}

thread_local! {
    static PROCESSOR: RefCell<Arc<Processor>> = RefCell::default();
    static THREAD: Cell<u64> = const { Cell::new(0) };
    static LOCAL: Local<Single> = Local::default();
}

fn fresh_number() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Relaxed)
}

impl Processor {
    /// A thread that the kernel did not spawn starts a processor of its own, and has it.
    fn current() -> Arc<Self> {
        let processor = PROCESSOR.with_borrow(Arc::clone);
        if THREAD.get() == 0 {
            THREAD.set(fresh_number());
            processor.schedule().ready.push_back(THREAD.get());
        }
        processor
    }

    fn schedule(&self) -> MutexGuard<'_, Schedule> {
        self.schedule.lock().unwrap()
    }

    /// Hands the processor on. If nobody is ready, time passes until the first alarm.
    fn dispatch(&self, schedule: &mut Schedule) {
        schedule.ready.pop_front();
        if schedule.ready.is_empty() {
            let alarms = schedule.waiting.iter().enumerate().filter_map(|(n, it)| Some((it.alarm?, n)));
            let Some((at, first)) = alarms.min() else {
                // A panic would end only this thread, and leave the others waiting.
                eprintln!("deadlock: every task waits, and no alarm is set");
                std::process::exit(1)
            };
            schedule.clock = schedule.clock.max(at);
            let waiter = schedule.waiting.remove(first);
            schedule.ready.push_back(waiter.thread);
        }
        self.switched.notify_all();
    }

    fn await_turn<'a>(&self, schedule: MutexGuard<'a, Schedule>) -> MutexGuard<'a, Schedule> {
        self.switched.wait_while(schedule, |it| it.ready.front() != Some(&THREAD.get())).unwrap()
    }

    /// Returns whether it used up a wake-up.
    fn wait(&self, signal: u64, alarm: Option<Duration>) -> bool {
        let mut schedule = self.schedule();
        if !schedule.woken.contains(&signal) {
            schedule.waiting.push(Waiter { thread: THREAD.get(), signal, alarm });
            self.dispatch(&mut schedule);
            schedule = self.await_turn(schedule);
        }
        schedule.woken.extract_if(.., |it| *it == signal).count() > 0
    }
}

struct Signal(u64);

impl Default for Signal {
    fn default() -> Self {
        Self(fresh_number())
    }
}

enum Single {}

impl Kernel for Single {
    type Signal = Signal;
    /// It is never contended, as no task waits while it holds one.
    type Lock<T: Send> = Mutex<T>;

    fn suspend(signal: &Signal) {
        Processor::current().wait(signal.0, None);
    }

    fn activate(signal: &Signal) {
        let processor = Processor::current();
        let Schedule { ready, waiting, woken, .. } = &mut *processor.schedule();
        ready.extend(waiting.extract_if(.., |it| it.signal == signal.0).map(|it| it.thread));
        if !woken.contains(&signal.0) {
            woken.push(signal.0);
        }
    }

    fn alarm(signal: &Signal, at: Duration) -> bool {
        !Processor::current().wait(signal.0, Some(at))
    }

    fn clock() -> Duration {
        Processor::current().schedule().clock
    }

    fn choose(_: usize) -> usize {
        0
    }

    fn spawn(body: Box<dyn FnOnce() + Send>) {
        let (processor, thread) = (Processor::current(), fresh_number());
        processor.schedule().ready.push_back(thread);
        std::thread::spawn(move || {
            PROCESSOR.set(processor.clone());
            THREAD.set(thread);
            drop(processor.await_turn(processor.schedule()));
            body();
            processor.dispatch(&mut processor.schedule());
        });
    }

    fn yield_now() {
        let processor = Processor::current();
        let mut schedule = processor.schedule();
        schedule.ready.push_back(THREAD.get());
        processor.dispatch(&mut schedule);
        drop(processor.await_turn(schedule));
    }

    fn with_local<R>(visit: impl FnOnce(&Local<Self>) -> R) -> R {
        LOCAL.with(visit)
    }
}

task! {
    type Sentry {
        entry hours_on_duty() -> u32;
    }
}

const HOUR: Duration = Duration::from_secs(3_600);

/// A sentry counts the hours until it is asked, which is after eight and a half.
fn night_watch() -> u32 {
    Single::scope(|s| {
        let sentry = s.task::<Sentry>(|me| {
            for hours in 0.. {
                select! {
                    accept me.hours_on_duty() { hours } => { return }
                    or delay HOUR
                }
            }
        });
        Single::delay(8 * HOUR + HOUR / 2);
        sentry.hours_on_duty().unwrap()
    })
}

fn main() {
    for check in kit::checks::<Single>() {
        check.run();
        println!("ok: {}", check.name());
    }
    println!("the sentry stood for {} hours", night_watch());
}

#[test]
fn it_passes_the_kit() {
    kit::checks::<Single>().for_each(|check| check.run());
}

#[test]
fn time_passes_only_while_all_wait() {
    let began = Single::now();
    assert_eq!(night_watch(), 8);
    assert_eq!(Single::now() - began, 8 * HOUR + HOUR / 2);
}
