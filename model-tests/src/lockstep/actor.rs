//! A task that carries out the model's requests on the real primitives, and reports their replies.

use std::sync::{Arc, Mutex, MutexGuard};

use rendez::Kernel;
use rendez::raw::{self, Aborted, Call, Current, Fate, Queuing, Rendezvous, Selected, Task};
use rendez_spec::{Alternative, CallKind, Entry, Expiry, Reply, Request, TaskId};

use super::TASKS;
use super::kernel::{self, Pause, Stepped};
use super::polled;

/// What the driver and the actors pass each other.
#[derive(Default)]
pub struct Desk {
    pub queuing: Queuing,
    /// A bit for each task that calls and selects as a future does.
    pub futures: u8,
    pub tasks: [Option<Arc<Task<Stepped>>>; TASKS],
    pub orders: [Option<Order>; TASKS],
    pub replies: Vec<(TaskId, Reply)>,
    /// The tasks that have threads, in the order of their spawning.
    pub started: Vec<TaskId>,
}

impl Desk {
    pub fn is_future(&self, task: TaskId) -> bool {
        self.futures >> task.0 & 1 == 1
    }
}

pub struct Order {
    pub request: Request,
    /// Whether to put its delay as a date. A future then also gives up by dropping its wait, not by its alarm.
    pub dated: bool,
}

struct Parameters {
    caller: TaskId,
    bodies: usize,
}

/// The task has been aborted, has taken a terminate alternative, or has reached its end.
struct Completed;

impl From<Aborted> for Completed {
    fn from(_: Aborted) -> Self {
        Self
    }
}

pub struct Actor {
    id: TaskId,
    me: Current<Stepped>,
    desk: Arc<Mutex<Desk>>,
    call: Arc<Call<Stepped, Parameters>>,
    serving: Vec<(Rendezvous<Stepped, Parameters>, Parameters)>,
    dated: bool,
}

impl Actor {
    pub fn spawn(id: TaskId, me: Current<Stepped>, desk: &Arc<Mutex<Desk>>) {
        let actor = Self { id, me, desk: desk.clone(), call: Call::new(), serving: Vec::new(), dated: false };
        actor.desk().started.push(id);
        Stepped::spawn(Box::new(|| actor.live()));
    }

    fn desk(&self) -> MutexGuard<'_, Desk> {
        self.desk.lock().expect("a panic ends the run")
    }

    fn is_future(&self) -> bool {
        self.desk().is_future(self.id)
    }

    fn live(mut self) {
        let mut result = Ok(Reply::Start);
        while let Ok(reply) = result {
            self.desk().replies.push((self.id, reply));
            let Order { request, dated } = self.next_order();
            self.dated = dated;
            result = self.perform(request);
        }
        self.me.complete(self.serving.drain(..).map(|(rendezvous, _)| rendezvous));
        self.me.terminate();
    }

    fn next_order(&self) -> Order {
        loop {
            kernel::pause(Pause::Idle);
            if let Some(order) = self.desk().orders[usize::from(self.id.0)].take() {
                return order;
            }
        }
    }

    fn perform(&mut self, request: Request) -> Result<Reply, Completed> {
        match request {
            Request::Call { callee, entry, kind } => return self.call(callee, entry, kind),
            Request::Accept(entry) if self.is_future() => return self.select(&[Alternative::Accept(entry)]),
            Request::Accept(entry) => {
                let body = raw::acc_enter(&self.me, number(entry))?;
                return Ok(self.begin(0, body));
            }
            Request::Select(alternatives) => return self.select(&alternatives),
            Request::EndAccept { raised } => {
                let (rendezvous, parameters) = self.serving.pop().expect("the model allowed it");
                raw::acc_leave(&self.me, rendezvous, Some(parameters), raised)?;
            }
            Request::Requeue { callee, entry, with_abort } => {
                let (rendezvous, parameters) = self.serving.pop().expect("the model allowed it");
                raw::requeue(
                    &self.me,
                    rendezvous,
                    parameters,
                    &self.task(callee),
                    number(entry),
                    with_abort,
                )?;
            }
            Request::Delay(expiry) => raw::delay(&self.me, self.expiry(expiry))?,
            Request::Count(entry) => return Ok(Reply::Count(self.me.task().count(number(entry)))),
            Request::Callable(task) => return Ok(Reply::Flag(self.task(task).callable())),
            Request::Terminated(task) => return Ok(Reply::Flag(self.task(task).terminated())),
            Request::Create { task, master, priority } => {
                let mut master = raw::Master::new(&self.task(master.task), master.depth);
                master.settings.queuing = self.desk().queuing;
                let created = self.me.create(&master, "", priority);
                self.desk().tasks[usize::from(task.0)] = Some(created);
            }
            Request::Activate(ids) => return self.activate(&ids),
            Request::Activated => {
                self.me.abort_point()?;
                self.me.activated();
            }
            Request::LeaveMaster(depth) => self.me.leave_masters(depth),
            Request::Complete { .. } => return Err(Completed),
            Request::Abort(victims) => {
                self.me.abort_point()?;
                raw::abort(raw::Waiter::Thread(&self.me), &self.tasks(&victims));
                self.me.abort_point()?;
            }
            Request::AbortPoint => self.me.abort_point()?,
            Request::SetPriority(task, priority) => self.task(task).set_priority(priority),
            Request::GetPriority(task) => {
                return Ok(self.task(task).priority().map_or(Reply::TaskingError, Reply::Priority));
            }
            other => unreachable!("no script asks for {other:?}"),
        }
        Ok(Reply::Done)
    }

    fn call(&self, callee: TaskId, entry: Entry, kind: CallKind) -> Result<Reply, Completed> {
        let kind = match kind {
            CallKind::Timed(expiry) => raw::CallKind::Timed(self.expiry(expiry)),
            CallKind::Conditional => raw::CallKind::Conditional,
            _ => raw::CallKind::Simple,
        };
        let sent = Parameters { caller: self.id, bodies: 0 };
        let (callee, entry) = (self.task(callee), number(entry));
        let (fate, back) = if self.is_future() {
            self.me.abort_point()?;
            polled::call(&self.me, &self.call, (&callee, entry), kind, sent, self.dated)
        } else {
            raw::entry_call(&self.me, &self.call, &callee, entry, kind, sent)
        };
        let (reply, least_bodies) = match fate {
            Fate::Served => (Reply::Served, 1),
            Fate::Raised => (Reply::Raised, 1),
            Fate::Cancelled => (Reply::Cancelled, 0),
            Fate::TaskingError => return Ok(Reply::TaskingError),
            Fate::Aborted => return Err(Completed),
        };
        let are_mine = back.is_some_and(|back| back.caller == self.id && back.bodies >= least_bodies);
        assert!(are_mine, "a call that ended as {fate:?} lost its parameters");
        Ok(reply)
    }

    fn select(&mut self, alternatives: &[Alternative]) -> Result<Reply, Completed> {
        let convert = |alternative: &Alternative| match *alternative {
            Alternative::Accept(entry) => raw::Alternative::Accept(number(entry)),
            Alternative::Delay(expiry) => raw::Alternative::Delay(self.expiry(expiry)),
            Alternative::Terminate => raw::Alternative::Terminate,
            Alternative::Else => raw::Alternative::Else,
            _ => raw::Alternative::Closed,
        };
        let alternatives: Vec<raw::Alternative> = alternatives.iter().map(convert).collect();
        let selected = if self.is_future() {
            polled::select(self.me.task(), &alternatives, self.dated)
        } else {
            raw::selective(&self.me, &alternatives)
        };
        match selected? {
            Selected::Accepted(position, call) => Ok(self.begin(position, call.feed(&self.me))),
            Selected::GaveUp(position) => Ok(Reply::Chose(position)),
            Selected::ProgramError => Ok(Reply::ProgramError),
            Selected::Terminate => Err(Completed),
        }
    }

    fn begin(&mut self, alternative: usize, body: (Rendezvous<Stepped, Parameters>, Parameters)) -> Reply {
        let (rendezvous, Parameters { caller, bodies }) = body;
        self.serving.push((rendezvous, Parameters { caller, bodies: bodies + 1 }));
        Reply::Accepted { alternative, caller }
    }

    fn activate(&self, ids: &[TaskId]) -> Result<Reply, Completed> {
        self.me.abort_point()?;
        let spawn = |position: usize, task| Self::spawn(ids[position], task, &self.desk);
        let result = self.me.activate(&self.tasks(ids), spawn);
        self.me.abort_point()?;
        Ok(result.map_or(Reply::TaskingError, |()| Reply::Done))
    }

    fn task(&self, id: TaskId) -> Arc<Task<Stepped>> {
        self.desk().tasks[usize::from(id.0)].clone().expect("a script names only tasks that were created")
    }

    fn tasks(&self, ids: &[TaskId]) -> Vec<Arc<Task<Stepped>>> {
        ids.iter().map(|&id| self.task(id)).collect()
    }

    fn expiry(&self, expiry: Expiry) -> raw::Expiry {
        match expiry {
            Expiry::After(left) if self.dated => raw::Expiry::At(Stepped::clock().saturating_add(left)),
            Expiry::After(left) => raw::Expiry::After(left),
            Expiry::At(date) => raw::Expiry::At(date),
        }
    }
}

fn number(entry: Entry) -> raw::EntryId {
    entry.name as raw::EntryId
}
