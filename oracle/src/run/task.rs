//! One task on its thread: each pause of its machine becomes a call of the reference.

use std::sync::Arc;

use rendez::Kernel;
use rendez::kernel::Lock;
use rendez::raw::{self, Aborted, Call, Current, EntryId, Fate, Rendezvous, Selected, Task};
use rendez_spec::{Alternative, CallKind, Entry, Expiry, Master, Priority, Queuing, Reply, Request, TaskId};

use super::deadlock::Wait;
use super::world::{Resource, Seat};
use super::{Event, Halt, Runner, Whereabouts};
use crate::machine::{Answer, Parcel, Pause, Program, Stuck, StuckKind};

/// A task that polls yields after so many pauses, so that what it waits for can happen.
const PAUSES_PER_TURN: u32 = 64;

/// What travels with a call.
struct Message {
    caller: TaskId,
    parcel: Parcel,
}

/// Why a task's machine is not resumed again.
enum Exit {
    /// Its body has ended, it took a terminate alternative, or it was aborted.
    Completed,
    Halt(Halt),
}

impl From<Aborted> for Exit {
    fn from(Aborted: Aborted) -> Self {
        Self::Completed
    }
}

/// Whether an abnormal task must stop here (RM 9.8(15-19)), which the primitive or `must_stop` sees to.
fn is_completion_point(pause: &Pause) -> bool {
    use Request::*;
    matches!(
        pause,
        Pause::Request(
            Call { .. }
                | Accept(_)
                | Select(_)
                | EndAccept { .. }
                | Requeue { .. }
                | Delay(_)
                | Activate(_)
                | Activated
                | Complete { .. }
                | Abort(_)
                | AbortPoint,
            _
        )
    )
}

fn raw_expiry(expiry: Expiry) -> raw::Expiry {
    match expiry {
        Expiry::After(left) => raw::Expiry::After(left),
        Expiry::At(date) => raw::Expiry::At(date),
    }
}

pub struct Driver<K: Kernel> {
    runner: Runner<K>,
    id: TaskId,
    me: Current<K>,
    call: Arc<Call<K, Message>>,
    /// The accept bodies that it is in, each with its caller, the innermost last.
    serving: Vec<(Rendezvous<K, Message>, TaskId)>,
}

impl<K: Kernel> Driver<K> {
    pub fn new(runner: Runner<K>, id: TaskId, me: Current<K>) -> Self {
        Self { runner, id, me, call: Call::new(), serving: Vec::new() }
    }

    /// Takes the task from its activation to its termination.
    pub fn live(mut self) {
        self.runner.world().seat(self.id).activating = true;
        if let Err(Exit::Halt(halt)) = self.body() {
            self.runner.halt(&self.me, halt);
        }
        self.runner.world().seat(self.id).activating = false;
        self.note(self.id, Wait::Dependents { depth: 0 });
        self.me.complete(self.serving.into_iter().map(|(rendezvous, _)| rendezvous));
        self.me.terminate();
    }

    fn body(&mut self) -> Result<std::convert::Infallible, Exit> {
        let mut pause = self.resume(Reply::Start.into())?;
        loop {
            for _ in 0..PAUSES_PER_TURN {
                pause = self.step(pause)?;
            }
            K::yield_now();
        }
    }

    fn step(&mut self, pause: Pause) -> Result<Pause, Exit> {
        if !is_completion_point(&pause) {
            self.may_stop()?;
        }
        match pause {
            Pause::Request(request, parcel) => {
                let answer = self.perform(request, parcel)?;
                return self.resume(answer);
            }
            Pause::Shared(access) => {
                return self.in_turn(Resource::Object(access.object()), || self.resume(Reply::Done.into()));
            }
            Pause::Column => return self.in_turn(Resource::Output, || self.resume(Reply::Done.into())),
            Pause::Create { master, priority } => self.create(master, priority)?,
            Pause::Print(text) => {
                // The machine counts the columns as it resumes, so that belongs to the same turn.
                let print = || self.show(Event::Print(text)).and_then(|()| self.resume(Reply::Done.into()));
                return self.in_turn(Resource::Output, print);
            }
            Pause::Fault(message) => self.show(Event::Fault(self.whereabouts(), message))?,
        }
        self.resume(Reply::Done.into())
    }

    fn perform(&mut self, request: Request, parcel: Parcel) -> Result<Answer, Exit> {
        let reply = match request {
            Request::Call { callee, entry, kind } => return self.call(callee, entry, kind, parcel),
            Request::Accept(entry) => {
                self.note(self.id, Wait::Call(vec![Alternative::Accept(entry)]));
                let accepted = raw::acc_enter(&self.me, self.entry(self.id, entry)?.1)?;
                return Ok(self.begin_body(0, accepted));
            }
            Request::Select(alternatives) => return self.select(alternatives),
            Request::EndAccept { raised } => {
                let (rendezvous, message) = self.end_body(parcel);
                raw::acc_leave(&self.me, rendezvous, Some(message), raised)?;
                Reply::Done
            }
            Request::Requeue { callee, entry, with_abort } => {
                let (target, number) = self.entry(callee, entry)?;
                let (rendezvous, message) = self.end_body(parcel);
                self.note(message.caller, Wait::Acceptor { callee, entry, accepted: false });
                raw::requeue(&self.me, rendezvous, message, &target, number, with_abort)?;
                Reply::Done
            }
            Request::Delay(expiry) => raw::delay(&self.me, raw_expiry(expiry)).map(|()| Reply::Done)?,
            Request::Clock => Reply::Time(K::clock()),
            Request::Count(entry) => Reply::Count(self.me.task().count(self.entry(self.id, entry)?.1)),
            Request::Callable(task) => Reply::Flag(self.task(task)?.callable()),
            Request::Terminated(task) => Reply::Flag(self.task(task)?.terminated()),
            Request::Activate(tasks) => self.activate(&tasks)?,
            Request::Activated => {
                self.must_stop()?;
                self.runner.world().seat(self.id).activating = false;
                self.me.activated();
                Reply::Done
            }
            Request::LeaveMaster(depth) => {
                self.note(self.id, Wait::Dependents { depth });
                self.me.leave_masters(depth);
                self.runner.world().forget_dependents(self.program(), Master { task: self.id, depth });
                Reply::Done
            }
            Request::Complete { raised } => {
                if raised {
                    self.report_exception(&parcel)?;
                }
                return Err(Exit::Completed);
            }
            Request::Abort(named) => {
                self.must_stop()?;
                raw::abort(raw::Waiter::Thread(&self.me), &self.tasks(&named)?);
                self.must_stop().map(|()| Reply::Done)?
            }
            Request::AbortPoint => self.must_stop().map(|()| Reply::Done)?,
            Request::SetPriority(task, priority) => {
                self.task(task)?.set_priority(priority);
                Reply::Done
            }
            Request::GetPriority(task) => {
                self.task(task)?.priority().map_or(Reply::TaskingError, Reply::Priority)
            }
            _ => unreachable!("the interpreter makes no other request"),
        };
        Ok(reply.into())
    }

    fn call(&self, callee: TaskId, entry: Entry, kind: CallKind, parcel: Parcel) -> Result<Answer, Exit> {
        self.note(self.id, Wait::Acceptor { callee, entry, accepted: false });
        let (callee, entry) = self.entry(callee, entry)?;
        let kind = match kind {
            CallKind::Simple => raw::CallKind::Simple,
            CallKind::Conditional => raw::CallKind::Conditional,
            CallKind::Timed(expiry) => raw::CallKind::Timed(raw_expiry(expiry)),
            _ => unreachable!("the interpreter makes no other kind of call"),
        };
        let message = Message { caller: self.id, parcel };
        let (fate, message) = raw::entry_call(&self.me, &self.call, &callee, entry, kind, message);
        let parcel = message.map(|message| message.parcel).unwrap_or_default();
        match fate {
            Fate::Served => Ok(Answer { reply: Reply::Served, parcel }),
            Fate::Raised => Ok(Answer { reply: Reply::Raised, parcel }),
            Fate::Cancelled => Ok(Reply::Cancelled.into()),
            Fate::TaskingError => Ok(Reply::TaskingError.into()),
            Fate::Aborted => Err(Exit::Completed),
        }
    }

    fn select(&mut self, alternatives: Vec<Alternative>) -> Result<Answer, Exit> {
        let translate = |alternative: &Alternative| {
            Ok(match *alternative {
                Alternative::Closed => raw::Alternative::Closed,
                Alternative::Accept(entry) => raw::Alternative::Accept(self.entry(self.id, entry)?.1),
                Alternative::Delay(expiry) => raw::Alternative::Delay(raw_expiry(expiry)),
                Alternative::Terminate => raw::Alternative::Terminate,
                Alternative::Else => raw::Alternative::Else,
                _ => unreachable!("the interpreter makes no other kind of alternative"),
            })
        };
        let translated = alternatives.iter().map(translate).collect::<Result<Vec<_>, Exit>>()?;
        self.note(self.id, Wait::Call(alternatives));
        match raw::selective(&self.me, &translated)? {
            Selected::Accepted(position, call) => {
                let accepted = call.feed(&self.me);
                Ok(self.begin_body(position, accepted))
            }
            Selected::GaveUp(position) => Ok(Reply::Chose(position).into()),
            Selected::ProgramError => Ok(Reply::ProgramError.into()),
            Selected::Terminate => Err(Exit::Completed),
        }
    }

    fn begin_body(&mut self, alternative: usize, accepted: (Rendezvous<K, Message>, Message)) -> Answer {
        let (rendezvous, Message { caller, parcel }) = accepted;
        self.serving.push((rendezvous, caller));
        if let Wait::Acceptor { accepted, .. } = &mut self.runner.world().seat(caller).wait {
            *accepted = true;
        }
        Answer { reply: Reply::Accepted { alternative, caller }, parcel }
    }

    fn end_body(&mut self, parcel: Parcel) -> (Rendezvous<K, Message>, Message) {
        let (rendezvous, caller) = self.serving.pop().expect("only an accept body is ended or requeued");
        self.runner.world().seat(caller).in_transit = parcel.clone();
        (rendezvous, Message { caller, parcel })
    }

    fn create(&self, master: Master, priority: Option<Priority>) -> Result<(), Exit> {
        let mut host = raw::Master::new(&self.task(master.task)?, master.depth);
        if self.program().queuing() == Queuing::Priority {
            host.settings.queuing = raw::Queuing::Priority;
        }
        #[cfg(feature = "history")]
        host.settings.history.clone_from(&self.runner.0.history);
        let id = self.runner.world().fresh_number().map_err(Exit::Halt)?;
        let machine = self.runner.world().seat(self.id).machine.spawn(self.program(), id);
        let task = self.me.create(&host, &machine.name(self.program()), priority);
        self.runner.world().seats.insert(id, Seat::new(task, machine, Some(master)));
        Ok(())
    }

    fn activate(&self, ids: &[TaskId]) -> Result<Reply, Exit> {
        self.must_stop()?;
        self.note(self.id, Wait::Activation(ids.to_vec()));
        let result = self.me.activate(&self.tasks(ids)?, |position, current| {
            let (runner, id) = (self.runner.clone(), ids[position]);
            K::spawn(Box::new(move || Self::new(runner, id, current).live()));
        });
        self.must_stop()?;
        Ok(if result.is_ok() { Reply::Done } else { Reply::TaskingError })
    }

    fn report_exception(&self, exception: &Parcel) -> Result<(), Exit> {
        self.must_stop()?;
        self.runner.world().main_raised |= self.id == TaskId::MAIN;
        self.show(Event::Exception(self.whereabouts(), self.program().exception_text(exception)))
    }

    /// An abort completion point. A program without an abort statement spares the checker this step.
    fn must_stop(&self) -> Result<(), Aborted> {
        if self.runner.0.aborts { self.me.abort_point() } else { Ok(()) }
    }

    /// Whether an abnormal task stops short of a completion point is the compiler's choice, so the kernel's.
    fn may_stop(&self) -> Result<(), Aborted> {
        self.must_stop().or_else(|aborted| if K::choose(2) == 0 { Ok(()) } else { Err(aborted) })
    }

    /// Does `work` as one step that a checker orders against the others on `resource`.
    fn in_turn<T>(&self, resource: Resource, work: impl FnOnce() -> T) -> T {
        let turnstile = self.runner.world().turnstile(resource);
        let _turn = turnstile.lock();
        work()
    }

    fn resume(&self, answer: Answer) -> Result<Pause, Exit> {
        let mut world = self.runner.world();
        if world.halt.is_some() {
            return Err(Exit::Completed);
        }
        world.resume(self.program(), self.id, answer).map_err(|stuck| Exit::Halt(Halt::Stuck(stuck)))
    }

    fn show(&self, event: Event) -> Result<(), Exit> {
        self.runner.world().show(event).continue_value().ok_or(Exit::Halt(Halt::Stopped))
    }

    fn program(&self) -> &Program {
        &self.runner.0.program
    }

    fn whereabouts(&self) -> Whereabouts {
        self.runner.world().seat(self.id).whereabouts(self.program())
    }

    /// Keeps what `task` is about to wait for, in case that is for ever.
    fn note(&self, task: TaskId, wait: Wait) {
        self.runner.world().seat(task).wait = wait;
    }

    fn with_seat<T>(&self, id: TaskId, visit: impl FnOnce(&mut Seat<K>) -> T) -> Result<T, Exit> {
        let found = self.runner.world().seats.get_mut(&id).map(visit);
        found.ok_or_else(|| {
            let kind = StuckKind::Undefined("this names a task whose master has been left");
            Exit::Halt(Halt::Stuck(Stuck { location: self.whereabouts().location, kind }))
        })
    }

    fn task(&self, id: TaskId) -> Result<Arc<Task<K>>, Exit> {
        self.with_seat(id, |seat| Arc::clone(&seat.task))
    }

    fn tasks(&self, ids: &[TaskId]) -> Result<Vec<Arc<Task<K>>>, Exit> {
        ids.iter().map(|&id| self.task(id)).collect()
    }

    fn entry(&self, owner: TaskId, entry: Entry) -> Result<(Arc<Task<K>>, EntryId), Exit> {
        let (task, number) = self.with_seat(owner, |seat| (Arc::clone(&seat.task), seat.entry(entry)))?;
        #[cfg(feature = "history")]
        if let Some(history) = &self.runner.0.history {
            history.name_entry(&task, number, &self.program().entry_name(entry));
        }
        Ok((task, number))
    }
}
