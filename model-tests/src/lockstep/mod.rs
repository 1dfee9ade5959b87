//! The real primitives, driven move by move, with the model following.
//!
//! A script says which task makes which request, how far it runs before another does, and when the clock moves.
//! Every reply must be one that the strict model can give, and whenever nothing can run, the model must be
//! at a standstill too. The `primitives` fuzzer and a seeded test write the scripts.

mod actor;
mod judge;
mod kernel;
mod polled;
mod script;

use std::iter::successors;
use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use rendez::Kernel;
use rendez::raw::{self, Current};
use rendez_spec::{Alternative, CallKind, Config, Expiry, Profile, Queuing, Reply, Request, TaskId, Time};

use actor::{Actor, Desk, Order};
use judge::{Judge, Look, Unexplained};
use kernel::{Pause, Stepped, Thread, world};
use script::{Move, Pace, Role};

/// The bytes in one move of a script.
pub const MOVE: usize = 5;

/// The most tasks in a run, the environment task included.
const TASKS: usize = 7;

/// Every run starts with four tasks under two masters of the environment task.
const PRELUDE: &[u8] = b"0n10.0n10.0n10.0n20.0A00.1v00!2v00!3v00!4v00.";

/// More steps than any request takes.
const ENDLESS: u32 = 10_000;

/// Something that happened in a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// A task made a request.
    Asked(TaskId, Request),
    /// The primitives answered it.
    Heard(TaskId, Reply),
    /// The clock moved on by a second.
    Tick,
    /// Nothing could run.
    Standstill,
}

/// Runs a script, and returns what happened. Its first byte picks priority queuing if it is odd; the rest are
/// moves, as the head of `script.rs` describes them. `futures` has a bit for each task that calls and selects as a
/// future does, and the others are threads.
///
/// # Panics
///
/// If the model does not allow what the primitives did.
pub fn check(script: &[u8], futures: u8) -> Vec<Event> {
    let (&policy, script) = script.split_first().unwrap_or((&0, &[]));
    let mut run = Run::new(policy % 2 == 1, futures);
    script::moves(PRELUDE).for_each(|next| run.play(&next));
    run.events.clear();
    script::moves(script).for_each(|next| run.play(&next));
    run.settle();
    run.wind_down()
}

#[derive(Default)]
struct Seat {
    thread: Option<Thread>,
    role: Role,
    idle: bool,
    /// Its latest request.
    request: Option<Request>,
    /// The shortest delay of that.
    delay: Option<Duration>,
    asked_at: Duration,
    alarm: Option<Duration>,
}

struct Run {
    desk: Arc<Mutex<Desk>>,
    seats: [Seat; TASKS],
    created: u16,
    /// `None` while the run is wound down.
    judge: Option<Judge>,
    events: Vec<Event>,
}

impl Run {
    fn new(by_priority: bool, futures: u8) -> Self {
        kernel::reset();
        let (queuing, model_queuing) = match by_priority {
            true => (raw::Queuing::Priority, Queuing::Priority),
            false => (raw::Queuing::Fifo, Queuing::Fifo),
        };
        let desk = Arc::new(Mutex::new(Desk { queuing, futures, ..Desk::default() }));
        let mut run = Self { desk, seats: Default::default(), created: 1, judge: None, events: Vec::new() };
        let main = Current::environment();
        run.desk().tasks[0] = Some(main.task().clone());
        Actor::spawn(TaskId::MAIN, main, &run.desk);
        run.seat_new_threads();
        run.step(0);
        run.judge = Some(Judge::new(Config::new(Time::Any, Profile::Strict).with_queuing(model_queuing)));
        run
    }

    fn desk(&self) -> MutexGuard<'_, Desk> {
        self.desk.lock().expect("a panic ends the run")
    }

    fn play(&mut self, next: &Move) {
        let seat = usize::from(next.task.0);
        world().choices.set(next.choices());
        match next.verb {
            b'+' => self.tick(),
            b'~' => world().spurious.set(true),
            _ if self.seats[seat].idle => self.ask(next),
            _ => {}
        }
        match next.pace {
            Pace::Steps(steps) => (0..steps).for_each(|_| _ = self.step(seat)),
            Pace::UntilBlocked => self.run_until_blocked(seat),
            Pace::UntilAllBlock => self.settle(),
        }
    }

    fn tick(&mut self) {
        world().clock.update(|clock| clock + Duration::from_secs(1));
        self.events.push(Event::Tick);
    }

    fn ask(&mut self, next: &Move) {
        let index = usize::from(next.task.0);
        let known: Vec<TaskId> = (1..self.created)
            .filter(|&id| self.desk().tasks[usize::from(id)].is_some())
            .map(TaskId)
            .collect();
        let fresh = (usize::from(self.created) < TASKS).then_some(TaskId(self.created));
        let Some(request) = next.request(&self.seats[index].role, &known, fresh) else { return };
        if self.reaches_call_of_future(next.task, &request) {
            return;
        }
        if !self.judge.as_mut().is_some_and(|judge| judge.submit(next.task, &request)) {
            return;
        }
        let seat = &mut self.seats[index];
        (seat.idle, seat.delay, seat.asked_at, seat.alarm) =
            (false, delay_of(&request), Stepped::clock(), None);
        seat.request = Some(request.clone());
        match request {
            Request::Create { task, master, .. } => {
                seat.role.dormant.push((task, master));
                self.seats[usize::from(task.0)].role =
                    Role { master: Some(master), activating: true, dormant: vec![] };
                self.created += 1;
            }
            Request::Activate(_) => seat.role.dormant.clear(),
            Request::Activated => seat.role.activating = false,
            Request::LeaveMaster(depth) => {
                seat.role.dormant.retain(|(_, master)| master.task != next.task || master.depth < depth);
            }
            _ => {}
        }
        self.events.push(Event::Asked(next.task, request.clone()));
        self.desk().orders[index] = Some(Order { request, dated: next.is_dated() });
    }

    /// Whether this would let an abort or a change of priority meet a future's call. The model has them reach it at once,
    /// but the call is not tied to its task: an abort drops it when the task is next polled.
    fn reaches_call_of_future(&self, task: TaskId, request: &Request) -> bool {
        let meet = |(caller, call): (TaskId, &Request), other: &Request| {
            let parent = |it: &TaskId| Some(self.seats[usize::from(it.0)].role.master?.task);
            let reaches = match other {
                Request::Abort(victims) => successors(Some(caller), parent).any(|it| victims.contains(&it)),
                Request::SetPriority(target, _) => *target == caller,
                _ => false,
            };
            reaches && matches!(call, Request::Call { .. }) && self.desk().is_future(caller)
        };
        let busy = (0..).map(TaskId).zip(&self.seats).filter(|(_, seat)| !seat.idle);
        busy.filter_map(|(other, seat)| Some((other, seat.request.as_ref()?)))
            .any(|(other, theirs)| meet((task, request), theirs) || meet((other, theirs), request))
    }

    /// Runs one thread to its next pause, and judges what it did.
    fn step(&mut self, index: usize) -> Pause {
        let seat = &mut self.seats[index];
        let pause = seat.thread.as_mut().map_or(Pause::Ended, Thread::step);
        if let Pause::Waiting(Some(at)) = pause {
            let right =
                seat.deadlines().is_some_and(|it| it.contains(&at)) && *seat.alarm.get_or_insert(at) == at;
            assert!(right, "task {index} set a wrong alarm, {at:?}, after:\n{}", self.story());
        }
        self.seat_new_threads();
        let reply = self.desk().replies.pop();
        if let Some((task, reply)) = reply {
            self.events.push(Event::Heard(task, reply));
            self.seats[index].idle = true;
            self.ask_judge(|judge| judge.reply(task, reply));
        }
        pause
    }

    fn seat_new_threads(&mut self) {
        let started = std::mem::take(&mut self.desk().started);
        for (task, thread) in started.into_iter().zip(world().spawned.take()) {
            self.seats[usize::from(task.0)].thread = Some(thread);
        }
    }

    fn run_until_blocked(&mut self, index: usize) {
        let blocks = (0..ENDLESS).any(|_| self.step(index) != Pause::Preempted);
        assert!(blocks, "task {index} runs for ever after:\n{}", self.story());
    }

    fn run_until_all_block(&mut self) {
        let all_block = (0..ENDLESS).any(|_| {
            let before = (world().progress.get(), self.events.len());
            for index in 0..TASKS {
                if !self.seats[index].idle {
                    self.run_until_blocked(index);
                }
            }
            before == (world().progress.get(), self.events.len())
        });
        assert!(all_block, "the tasks run for ever after:\n{}", self.story());
        let contended = self.seats.iter().any(|seat| seat.pause() == Pause::Contended);
        assert!(!contended, "the locks are deadlocked after:\n{}", self.story());
    }

    fn settle(&mut self) {
        self.run_until_all_block();
        if self.events.last() == Some(&Event::Standstill) {
            return;
        }
        self.events.push(Event::Standstill);
        let look = |(id, seat): (u16, &Seat)| {
            let task = self.desk().tasks[usize::from(id)].clone()?;
            let alarm_set = matches!(seat.pause(), Pause::Waiting(Some(_)));
            Some((TaskId(id), Look { callable: task.callable(), terminated: task.terminated(), alarm_set }))
        };
        let looks: Vec<(TaskId, Look)> = (0..).zip(&self.seats).filter_map(look).collect();
        self.ask_judge(|judge| judge.standstill(&looks));
    }

    fn ask_judge(&mut self, question: impl FnOnce(&mut Judge) -> Result<(), Unexplained>) {
        let Some(judge) = &mut self.judge else { return };
        judge.due = self
            .seats
            .each_ref()
            .map(|seat| seat.deadlines().is_some_and(|it| *it.start() <= Stepped::clock()));
        assert!(question(judge).is_ok(), "the model does not allow the last of these:\n{}", self.story());
    }

    /// Aborts every task and has the idle ones complete, which must end them all.
    fn wind_down(mut self) -> Vec<Event> {
        let events = self.events.clone();
        self.judge = None;
        let main = self.desk().tasks[0].clone();
        raw::abort(raw::Waiter::Thread(&Current::environment()), main.as_slice());
        self.run_until_all_block();
        while let Some(index) = self.seats.iter().position(|seat| seat.idle) {
            self.seats[index].idle = false;
            self.desk().orders[index] =
                Some(Order { request: Request::Complete { raised: false }, dated: false });
            self.run_until_all_block();
        }
        let all_ended = self.seats.iter().all(|seat| seat.pause() == Pause::Ended);
        assert!(all_ended, "a task outlives its abort after:\n{}", self.story());
        events
    }

    fn story(&self) -> String {
        self.events.iter().map(|event| format!("  {event:?}\n")).collect()
    }
}

impl Seat {
    fn pause(&self) -> Pause {
        self.thread.as_ref().map_or(Pause::Ended, |thread| thread.pause)
    }

    /// The expiries that its request can have: it read the clock at some time between asking and now.
    fn deadlines(&self) -> Option<RangeInclusive<Duration>> {
        Some(self.asked_at.checked_add(self.delay?)?..=Stepped::clock().checked_add(self.delay?)?)
    }
}

fn delay_of(request: &Request) -> Option<Duration> {
    let left = |expiry: Expiry| if let Expiry::After(left) = expiry { Some(left) } else { None };
    match request {
        Request::Delay(expiry) | Request::Call { kind: CallKind::Timed(expiry), .. } => left(*expiry),
        Request::Select(alternatives) => {
            let delay =
                |it: &Alternative| if let Alternative::Delay(expiry) = *it { left(expiry) } else { None };
            alternatives.iter().filter_map(delay).min()
        }
        _ => None,
    }
}
