//! The meaning of a history, by brute force: every state of the model that could have left its record.
//!
//! An event that is recorded before its effect submits a request. One that is recorded after it keeps the
//! states in which that effect has happened. In between, the model takes any steps that it likes.

use std::fmt;
use std::time::Duration;

use rendez_spec::{
    Alternative, CallKind, Config, Entry, Expiry, Master, Reply, Request, Rule, State, Status, Step, TaskId,
};
use rustc_hash::FxHashSet;

pub const SERVERS: [TaskId; 2] = [TaskId(1), TaskId(2)];
pub const CLIENTS: [TaskId; 3] = [TaskId(3), TaskId(4), TaskId(5)];
const MASTER: Master = Master { task: TaskId::MAIN, depth: 1 };
pub const LATER: Expiry = Expiry::After(Duration::from_secs(1));
pub const NOW: Expiry = Expiry::After(Duration::ZERO);

pub fn tasks() -> impl Iterator<Item = TaskId> {
    SERVERS.into_iter().chain(CLIENTS)
}

/// A server inherits nothing from its callers, so each task's calls all have one priority.
fn priority(task: TaskId) -> i32 {
    [0, 2, 2, 1, 1, 2][usize::from(task.0)]
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Call { id: u64, to: TaskId, entry: u32, kind: CallKind },
    Wait { open: Vec<u32>, or: Option<Alternative> },
    Begin(u64),
    GiveUp,
    End { id: u64, raised: Option<bool> },
    Return(u64, Reply),
    Complete,
    Requeue { id: u64, to: TaskId, entry: u32, with_abort: bool },
    Abort(TaskId),
    Await,
    Queued(u64),
    Blocked,
}

/// An event in the tests' shorthand.
pub struct Words<'a>(pub TaskId, pub &'a Event);

impl fmt::Display for Words<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "T{} ", self.0.0)?;
        match self.1 {
            Event::Call { id, to, entry, kind } => {
                let kind = match *kind {
                    CallKind::Simple => "simple",
                    CallKind::Conditional => "conditional",
                    CallKind::Timed(NOW) => "timed timeout_ns=0",
                    _ => "timed",
                };
                write!(f, "call {id} T{}.E{entry} {kind} priority={}", to.0, priority(self.0))
            }
            Event::Wait { open, or } => {
                let open: Vec<String> = open.iter().map(|entry| format!("E{entry}")).collect();
                let or = match *or {
                    None => "",
                    Some(Alternative::Else) => "else",
                    Some(Alternative::Terminate) => "terminate",
                    Some(Alternative::Delay(NOW)) => "delay timeout_ns=0",
                    Some(_) => "delay",
                };
                write!(f, "wait {} {or}", open.join(","))
            }
            Event::Begin(id) => write!(f, "begin {id}"),
            Event::GiveUp => write!(f, "give_up"),
            Event::End { id, raised } => {
                write!(f, "end {id} {}", raised.map_or("", |it| if it { "exception" } else { "served" }))
            }
            Event::Return(id, reply) => {
                let result = match reply {
                    Reply::Served => "served",
                    Reply::Raised => "exception",
                    Reply::Cancelled => "cancelled",
                    _ => "tasking_error",
                };
                write!(f, "return {id} {result}")
            }
            Event::Complete => write!(f, "complete"),
            Event::Requeue { id, to, entry, with_abort } => {
                write!(f, "requeue {id} T{}.E{entry} {with_abort}", to.0)
            }
            Event::Abort(victim) => write!(f, "abort T{}", victim.0),
            Event::Await => write!(f, "await 1"),
            Event::Queued(id) => write!(f, "queued {id}"),
            Event::Blocked => write!(f, "blocked"),
        }
    }
}

/// What a task's recorder has seen happen, and may still write down.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Witness {
    call: Option<u64>,
    is_waiting: bool,
    /// The call that it last made or requeued, and whether that has arrived.
    sent: Option<(u64, bool)>,
    has_blocked: bool,
    reply: Option<Reply>,
    accepted: Option<u64>,
    bodies: Vec<u64>,
    is_aborted: bool,
    has_tried_in_vain: bool,
    has_completed: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct World {
    state: State,
    witnesses: [Witness; 6],
}

impl World {
    fn new(config: Config) -> Self {
        let mut state = State::new(config);
        let mut perform = |task, request| {
            state.submit(task, request).unwrap();
            state.apply(Step::Perform { task, alternative: None }).unwrap();
        };
        for task in tasks() {
            perform(TaskId::MAIN, Request::Create { task, master: MASTER, priority: Some(priority(task)) });
        }
        perform(TaskId::MAIN, Request::Activate(tasks().collect()));
        tasks().for_each(|task| perform(task, Request::Activated));
        state.apply(Step::Proceed(TaskId::MAIN)).unwrap();
        Self { state, witnesses: Default::default() }
    }

    fn witness(&mut self, task: TaskId) -> &mut Witness {
        &mut self.witnesses[usize::from(task.0)]
    }

    fn status(&self, task: TaskId) -> Status<'_> {
        self.state.task(task).map_or(Status::Terminated, |task| task.status())
    }

    fn take(mut self, step: Step) -> Self {
        let is_calling = |world: &Self, task| {
            matches!(
                world.status(task),
                Status::Ready(Request::Call { .. }) | Status::Queued(..) | Status::InRendezvous(..)
            )
        };
        let before = self.clone();
        let effects = self.state.apply(step).unwrap();
        // The model tells an aborted caller nothing, but its recorder may see how the call ended.
        for task in tasks() {
            if is_calling(&before, task) && !is_calling(&self, task) {
                self.witness(task).reply = Some(match (step, step.task().map(|it| before.status(it))) {
                    (Step::Perform { .. }, Some(Status::Ready(&Request::EndAccept { raised }))) => {
                        if raised {
                            Reply::Raised
                        } else {
                            Reply::Served
                        }
                    }
                    (Step::Abort { victim: it, .. } | Step::Stop(it), _) if it == task => Reply::Cancelled,
                    (Step::Cancel(_), _) => Reply::Cancelled,
                    _ if [Rule::CallToCompleted, Rule::CompletionFailsCallers]
                        .iter()
                        .any(|&it| effects.rules.contains(it)) =>
                    {
                        Reply::TaskingError
                    }
                    _ => Reply::Cancelled,
                });
            }
        }
        if let Step::Stop(task) = step {
            self.witness(task).has_tried_in_vain |=
                before.status(task) != Status::Ready(&Request::AbortPoint);
        }
        if let Step::Perform { task, .. } = step {
            let has_blocked = matches!(self.status(task), Status::Accepting(_));
            let witness = self.witness(task);
            witness.has_blocked = has_blocked;
            witness.sent = witness.sent.map(|(id, _)| (id, true));
        }
        for (task, reply) in effects.replies {
            match reply {
                Reply::Done => {}
                Reply::Accepted { caller, .. } => self.witness(task).accepted = self.witness(caller).call,
                _ => self.witness(task).reply = Some(reply),
            }
        }
        self
    }

    /// The world once the event is written, if it can be. `raised` fills in what an `end` leaves unsaid.
    fn record(mut self, task: TaskId, event: &Event, raised: bool, has_masters: bool) -> Option<Self> {
        let is_gone = matches!(self.status(task), Status::Completed | Status::Terminated);
        let witness = self.witness(task);
        let is_busy = witness.call.is_some() || witness.is_waiting;
        if witness.has_completed {
            return None;
        }
        let request = match *event {
            Event::Begin(id) => {
                witness.bodies.push(id);
                witness.is_waiting = false;
                return (witness.accepted.take() == Some(id)).then_some(self);
            }
            Event::GiveUp => {
                witness.is_waiting = false;
                return matches!(witness.reply.take(), Some(Reply::Chose(_))).then_some(self);
            }
            Event::Return(id, reply) => {
                witness.sent = None;
                return (witness.call.take() == Some(id) && witness.reply.take() == Some(reply))
                    .then_some(self);
            }
            Event::Queued(id) => return (witness.sent.take() == Some((id, true))).then_some(self),
            Event::Blocked => return (witness.is_waiting && witness.has_blocked).then_some(self),
            Event::Complete => {
                witness.has_completed = true;
                if witness.is_aborted {
                    // If it is not running, the abort will stop it.
                    let _ = self.state.submit(task, Request::Work);
                    return Some(self);
                } else if is_busy && has_masters {
                    return is_gone.then_some(self);
                } else if is_busy {
                    return self
                        .state
                        .submit(TaskId::MAIN, Request::Abort(vec![task]))
                        .is_ok()
                        .then_some(self);
                }
                Request::Complete { raised: false }
            }
            _ if is_busy => return None,
            Event::Call { id, to, entry, kind } => {
                witness.call = Some(id);
                Request::Call { callee: to, entry: Entry::single(entry), kind }
            }
            Event::Wait { ref open, or } => {
                (witness.is_waiting, witness.has_blocked) = (true, false);
                Request::Select(
                    open.iter().map(|&it| Alternative::Accept(Entry::single(it))).chain(or).collect(),
                )
            }
            Event::End { id, raised: said } => {
                witness.bodies.pop().filter(|&innermost| innermost == id)?;
                Request::EndAccept { raised: said.unwrap_or(raised) }
            }
            Event::Requeue { id, to, entry, with_abort } => {
                witness.bodies.pop().filter(|&innermost| innermost == id)?;
                Request::Requeue { callee: to, entry: Entry::single(entry), with_abort }
            }
            Event::Abort(victim) => {
                self.witness(victim).is_aborted = true;
                Request::Abort(vec![victim])
            }
            Event::Await => Request::LeaveMaster(MASTER.depth),
        };
        self.witness(task).sent = match *event {
            Event::Call { id, .. } | Event::Requeue { id, .. } => Some((id, false)),
            _ => None,
        };
        // A task that is bound to stop may still record what it is about to try, which then has no effect.
        let is_stopping = is_gone || self.status(task) == Status::Ready(&Request::AbortPoint);
        let witness = self.witness(task);
        if is_stopping && witness.is_aborted && !std::mem::replace(&mut witness.has_tried_in_vain, true) {
            witness.reply = witness.call.map(|_| Reply::Cancelled);
            return Some(self);
        }
        self.state.submit(task, request).is_ok().then_some(self)
    }
}

/// All the worlds that explain a history.
pub struct Explanations {
    worlds: FxHashSet<World>,
    /// Whether the history has `create` events.
    has_masters: bool,
}

impl Explanations {
    pub fn new(config: Config, has_masters: bool) -> Self {
        Self { worlds: [World::new(config)].into_iter().collect(), has_masters }
    }

    fn after(&self, task: TaskId, event: &Event) -> impl Iterator<Item = World> {
        let unsaid: &[bool] =
            if let Event::End { raised: None, .. } = event { &[false, true] } else { &[false] };
        self.worlds.iter().flat_map(move |world| {
            unsaid
                .iter()
                .filter_map(move |&raised| world.clone().record(task, event, raised, self.has_masters))
        })
    }

    pub fn allow(&self, task: TaskId, event: &Event) -> bool {
        self.after(task, event).next().is_some()
    }

    pub fn extend(&mut self, task: TaskId, event: &Event) {
        let mut unexplored: Vec<World> = self.after(task, event).collect();
        self.worlds.clear();
        while let Some(world) = unexplored.pop() {
            if self.worlds.insert(world.clone()) {
                // A task records its `complete` before it terminates, and only a master can tell that it has.
                let matters = |step: &Step| match *step {
                    Step::Terminate(task) => {
                        self.has_masters && world.witnesses[usize::from(task.0)].has_completed
                    }
                    _ => true,
                };
                unexplored.extend(
                    world.state.steps().into_iter().filter(matters).map(|step| world.clone().take(step)),
                );
            }
        }
    }
}
