//! The meaning of a history, by brute force: every state of the model that could have left its record.
//!
//! An event that is recorded before its effect submits a request. One that is recorded after it keeps the
//! states in which that effect has happened. In between, the model takes any steps that it likes.
//!
//! A victim of an abort may be stopped in work that a history does not show, such as a delay. Its recorder
//! may not know yet, and write down one more operation, which has no effect.

use rendez_spec::{Alternative, Entry, Reply, Request, Rule, State, Status, Step, TaskId};
use rustc_hash::FxHashSet;

use crate::cast::{Event, Setting, priority, tasks};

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
    /// An abort statement has named it.
    is_aborted: bool,
    /// An abort has reached it.
    is_abnormal: bool,
    /// An abort that nobody recorded has yet to reach it.
    is_doomed: bool,
    /// Its abort found its call in one of its own queues, so that call was failed as much as cancelled.
    has_failed_itself: bool,
    has_tried_in_vain: bool,
    has_completed: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct World {
    state: State,
    witnesses: [Witness; 6],
}

impl World {
    fn new(setting: Setting) -> Self {
        let mut state = State::new(setting.config);
        let perform = |state: &mut State, task, request| {
            state.submit(task, request).unwrap();
            state.apply(Step::Perform { task, alternative: None }).unwrap();
        };
        for task in tasks() {
            let master = setting.master(task);
            perform(
                &mut state,
                master.task,
                Request::Create { task, master, priority: Some(priority(task)) },
            );
            perform(&mut state, master.task, Request::Activate(vec![task]));
            perform(&mut state, task, Request::Activated);
            state.apply(Step::Proceed(master.task)).unwrap();
        }
        Self { state, witnesses: Default::default() }
    }

    /// The task and its dependents.
    fn family(&self, task: TaskId) -> impl Iterator<Item = TaskId> {
        self.state.dependents(task, 0).map(|(dependent, _)| dependent).chain([task])
    }

    fn witness(&mut self, task: TaskId) -> &mut Witness {
        &mut self.witnesses[usize::from(task.0)]
    }

    fn status(&self, task: TaskId) -> Status<'_> {
        self.state.task(task).map_or(Status::Terminated, |task| task.status())
    }

    /// Whether it is abnormal, or some abort statement that names it is under way.
    fn is_being_aborted(&self, task: TaskId) -> bool {
        let names_it = |other| matches!(self.status(other), Status::Aborting(named) if named.iter().any(|&it| self.family(it).any(|it| it == task)));
        self.state.task(task).is_some_and(|it| it.is_abnormal()) || tasks().any(names_it)
    }

    /// What can happen to a task with no record: an abort reaches it, or stops it in the middle of its work.
    fn unrecorded(&self, task: TaskId) -> Option<Self> {
        let is_abnormal = self.state.task(task)?.is_abnormal();
        let (actor, request) = match self.status(task) {
            Status::Running if is_abnormal => (task, Request::AbortPoint),
            _ if self.witnesses[usize::from(task.0)].is_doomed => (TaskId::MAIN, Request::Abort(vec![task])),
            _ => return None,
        };
        let mut world = self.clone();
        world.witness(task).is_doomed = false;
        world.state.submit(actor, request).ok()?;
        while actor == TaskId::MAIN
            && let Some(step) = world.state.steps().into_iter().find(|step| step.task() == Some(actor))
        {
            world = world.take(step);
        }
        Some(world)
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
                    (Step::Abort { victim: it, .. } | Step::Stop(it), _)
                        if it == task && !effects.rules.contains(Rule::RequeueShields) =>
                    {
                        Reply::Cancelled
                    }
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
        if let Step::Abort { victim, .. } = step {
            self.witness(victim).is_abnormal = true;
            self.witness(victim).has_failed_itself =
                matches!(before.status(victim), Status::Queued(to, _) if to == victim);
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
                let has_failed =
                    std::mem::take(&mut witness.has_failed_itself) && reply == Reply::TaskingError;
                let is_heard = witness.reply.take() == Some(reply) || has_failed;
                return (witness.call.take() == Some(id) && is_heard).then_some(self);
            }
            Event::Queued(id) => return (witness.sent.take() == Some((id, true))).then_some(self),
            Event::Blocked => return (witness.is_waiting && witness.has_blocked).then_some(self),
            Event::Complete => {
                witness.has_completed = true;
                if is_busy && !has_masters {
                    witness.is_doomed = true;
                    return Some(self);
                }
                let is_stopping = is_gone || self.is_being_aborted(task);
                if is_stopping || is_busy {
                    // If it is not running, the abort will stop it.
                    if !is_busy {
                        let _ = self.state.submit(task, Request::Complete { raised: false });
                    }
                    return is_stopping.then_some(self);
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
            Event::Abort(ref victims) => {
                for victim in Vec::from_iter(victims.iter().flat_map(|&it| self.family(it))) {
                    self.witness(victim).is_aborted = true;
                }
                Request::Abort(victims.clone())
            }
            Event::Await => Request::LeaveMaster(1),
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
    pub fn new(setting: Setting) -> Self {
        Self { worlds: [World::new(setting)].into_iter().collect(), has_masters: setting.has_masters }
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

    /// Says whether any world is left.
    pub fn extend(&mut self, task: TaskId, event: &Event) -> bool {
        let mut unexplored: Vec<World> = self.after(task, event).collect();
        self.worlds.clear();
        while let Some(world) = unexplored.pop() {
            if self.worlds.insert(world.clone()) {
                // Only a master can tell that a task has terminated. Any but a victim has written `complete` by then.
                let matters = |step: &Step| match *step {
                    Step::Terminate(task) => {
                        let witness = &world.witnesses[usize::from(task.0)];
                        self.has_masters && (witness.has_completed || witness.is_abnormal)
                    }
                    _ => true,
                };
                unexplored.extend(tasks().filter_map(|task| world.unrecorded(task)));
                unexplored.extend(
                    world.state.steps().into_iter().filter(matters).map(|step| world.clone().take(step)),
                );
            }
        }
        !self.worlds.is_empty()
    }
}
