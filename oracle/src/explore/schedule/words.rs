//! Puts steps and waiting tasks into words.

use rendez_spec::{Alternative, CallKind, Effects, Entry, Reply, Request, Status, Step, TaskId};

use super::narrator::Narrator;
use super::{Arrow, ArrowKind, Queue, Source, Waiting};
use crate::explore::system::{System, World};
use crate::machine::Pause;

/// A world, with the names to talk about it in.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub narrator: &'a Narrator,
    pub system: &'a System<'a>,
    pub world: &'a World,
}

impl Scene<'_> {
    /// What performing `request` came to; `None` if it is only bookkeeping.
    pub fn request(
        &self,
        task: TaskId,
        request: &Request,
        effects: &Effects,
        after: &World,
    ) -> Option<String> {
        let reply = effects.replies.iter().find(|reply| reply.0 == task).map(|reply| reply.1);
        let fate = |caller: TaskId| match after.model.task(caller).map(|caller| caller.status()) {
            Some(Status::Queued(..)) => "the call is queued",
            Some(Status::InRendezvous(..)) => "the rendezvous begins",
            _ if effects.replies.contains(&(caller, Reply::TaskingError)) => "Tasking_Error",
            _ => "the call is cancelled",
        };
        Some(match (request, reply) {
            (&Request::Call { callee, entry, kind }, _) => {
                let how = match kind {
                    CallKind::Simple => "calls",
                    CallKind::Conditional => "makes a conditional call to",
                    _ => "makes a timed call to",
                };
                format!("{how} {}: {}", self.entry(callee, entry), fate(task))
            }
            (&Request::Requeue { callee, entry, .. }, _) => {
                let caller = self.caller(task)?;
                format!("requeues {} on {}: {}", self.name(caller), self.entry(callee, entry), fate(caller))
            }
            (_, Some(Reply::Accepted { caller, .. })) => {
                let Status::Queued(_, entry) = self.world.model.task(caller)?.status() else { return None };
                format!("accepts {} from {}", self.system.program.entry_name(entry), self.name(caller))
            }
            (Request::Select(alternatives), Some(Reply::Chose(taken))) => match alternatives[taken] {
                Alternative::Else => "finds no call, and takes the else part".to_owned(),
                _ => "finds no call, and takes the delay that is due".to_owned(),
            },
            (_, Some(Reply::ProgramError)) => "finds every alternative closed: Program_Error".to_owned(),
            (Request::Accept(_) | Request::Select(_), _) => {
                Scene { world: after, ..*self }.waiting(task)?.text
            }
            (Request::EndAccept { raised }, _) => {
                let how = if *raised { " by an exception" } else { "" };
                format!("ends the rendezvous with {}{how}", self.name(self.caller(task)?))
            }
            (Request::Delay(_), None) => "starts a delay".to_owned(),
            (Request::Delay(_), Some(_)) => "passes a delay that is due".to_owned(),
            (_, Some(Reply::Time(now))) => format!("reads the clock: {now:?}"),
            (&Request::Count(entry), Some(Reply::Count(count))) => {
                format!("reads {}'Count: {count}", self.system.program.entry_name(entry))
            }
            (&Request::Callable(other), Some(Reply::Flag(flag))) => self.attribute(other, "Callable", flag),
            (&Request::Terminated(other), Some(Reply::Flag(flag))) => {
                self.attribute(other, "Terminated", flag)
            }
            (Request::Activate(tasks), _) if !tasks.is_empty() => format!("activates {}", self.names(tasks)),
            (Request::LeaveMaster(depth), _) => {
                let dependents = Scene { world: after, ..*self }.live_dependents(task, *depth);
                dependents.first()?;
                format!("waits for {} to terminate", self.names(&dependents))
            }
            (&Request::SetPriority(other, to), _) => {
                format!("sets the priority of {} to {to}", self.name(other))
            }
            (Request::Complete { .. } | Request::Work, _) => self.work(task)?,
            _ => return None,
        })
    }

    fn work(&self, task: TaskId) -> Option<String> {
        let program = self.system.program;
        Some(match self.system.pause(self.world, task)? {
            Pause::Print(text) => format!("prints {:?}", text.strip_suffix('\n').unwrap_or(text)),
            Pause::Shared(access) => {
                format!(
                    "{} {}",
                    if access.writes() { "writes" } else { "reads" },
                    program.variable_name(access.object())
                )
            }
            Pause::Column => "reads the column of the output".to_owned(),
            Pause::Fault(message) => format!("fails an assertion: {message}"),
            Pause::Request(Request::Complete { raised: true }, exception) => {
                format!("dies of {}", program.exception_text(exception))
            }
            _ => "completes".to_owned(),
        })
    }

    /// A step that performs no request; `None` if it is only bookkeeping.
    pub fn event(&self, step: Step, effects: &Effects) -> Option<String> {
        let text = match step {
            Step::Expire { alternative: Some(_), .. } => "times out, and takes its delay alternative",
            Step::Expire { .. } if effects.replies.is_empty() => "reaches the expiry of its call",
            Step::Expire { .. } => "wakes from its delay",
            Step::Cancel(_) => "cancels its call",
            Step::Reorder(_) => "takes the place in the queue that its new priority gives it",
            Step::Abort { victim, .. } => return Some(format!("aborts {}", self.name(victim))),
            Step::Stop(_) => "completes, because it was aborted",
            Step::Proceed(task) if effects.replies.contains(&(task, Reply::TaskingError)) => {
                "gets Tasking_Error, because an activation failed"
            }
            Step::Release(master) => {
                let idle = self.live_dependents(master.task, master.depth);
                return Some(format!("lets {} take the terminate alternative", self.names(&idle)));
            }
            Step::Terminate(_) => "terminates",
            Step::Tick => "time passes",
            _ => return None,
        };
        Some(text.to_owned())
    }

    pub fn failed_callers(&self, step: Step, effects: &Effects) -> String {
        let failed = effects
            .replies
            .iter()
            .filter(|reply| reply.1 == Reply::TaskingError && Some(reply.0) != step.task());
        let failed: Vec<TaskId> = failed.map(|reply| reply.0).collect();
        match failed.is_empty() || effects.rule == rendez_spec::Rule::Requeue {
            true => String::new(),
            false => format!("; Tasking_Error for {}", self.names(&failed)),
        }
    }

    pub fn arrows(&self, step: Step, request: Option<&Request>, effects: &Effects) -> Vec<Arrow> {
        let arrow =
            |kind, from: TaskId, to: TaskId| Arrow { kind, from: self.place(from), to: self.place(to) };
        let Some(mover) = step.task() else { return Vec::new() };
        let target = match request {
            Some(&(Request::Call { callee, .. } | Request::Requeue { callee, .. })) => Some(callee),
            _ => None,
        };
        let mut arrows = Vec::new();
        if !effects.replies.iter().any(|reply| matches!(reply.1, Reply::Accepted { .. })) {
            arrows.extend(target.map(|callee| arrow(ArrowKind::Call, mover, callee)));
        }
        if let Step::Abort { victim, .. } = step {
            arrows.push(arrow(ArrowKind::Abort, mover, victim));
        }
        for &(task, reply) in &effects.replies {
            let callee = match self.world.model.task(task).map(|task| task.status()) {
                Some(Status::Queued(callee, _) | Status::InRendezvous(callee, _)) => Some(callee),
                _ => None,
            };
            arrows.extend(match (reply, target.or(callee)) {
                (Reply::Accepted { caller, .. }, _) => Some(arrow(ArrowKind::Begin, caller, task)),
                (Reply::Served, Some(callee)) => Some(arrow(ArrowKind::Reply, callee, task)),
                (Reply::Raised | Reply::TaskingError, Some(callee)) => {
                    Some(arrow(ArrowKind::Failure, callee, task))
                }
                _ => None,
            });
        }
        arrows
    }

    pub fn queues(&self) -> Vec<Queue> {
        let mut queues = Vec::new();
        for (id, task) in self.world.model.tasks() {
            let calls: Vec<(Entry, TaskId)> = task.queued().collect();
            queues.extend(calls.chunk_by(|one, other| one.0 == other.0).map(|calls| Queue {
                task: self.place(id),
                entry: self.system.program.entry_name(calls[0].0),
                callers: calls.iter().map(|call| self.place(call.1)).collect(),
            }));
        }
        queues
    }

    pub fn waiting(&self, task: TaskId) -> Option<Waiting> {
        let on_tasks = |what: &str, tasks: Vec<TaskId>| match tasks.is_empty() {
            true => ("is running".to_owned(), tasks),
            false => (format!("waits for {} {what}", self.names(&tasks)), tasks),
        };
        let (text, on) = match self.world.model.task(task)?.status() {
            Status::Terminated => return None,
            Status::Queued(callee, entry) => {
                on_tasks(&format!("to accept {}", self.system.program.entry_name(entry)), vec![callee])
            }
            Status::InRendezvous(callee, entry) => on_tasks(
                &format!("to finish the body of {}", self.system.program.entry_name(entry)),
                vec![callee],
            ),
            Status::Accepting(alternatives) => (self.awaited(alternatives), Vec::new()),
            Status::Delayed => ("waits for its delay to end".to_owned(), Vec::new()),
            Status::Dormant(creator) => on_tasks("to activate it", vec![creator]),
            Status::Activating(pending) => on_tasks("to finish activating", pending.to_vec()),
            Status::Leaving(depth) => on_tasks("to terminate", self.live_dependents(task, depth)),
            Status::Completed => on_tasks("to terminate", self.live_dependents(task, 0)),
            _ => on_tasks("", Vec::new()),
        };
        let on = on.into_iter().map(|other| self.place(other)).collect();
        Some(Waiting { task: self.place(task), text, on, source: self.source(task) })
    }

    fn awaited(&self, alternatives: &[Alternative]) -> String {
        let events = alternatives.iter().filter_map(|alternative| match *alternative {
            Alternative::Accept(entry) => {
                Some(format!("a call of {}", self.system.program.entry_name(entry)))
            }
            Alternative::Delay(_) => Some("its delay".to_owned()),
            Alternative::Terminate => Some("its master's end".to_owned()),
            _ => None,
        });
        let mut events: Vec<String> = events.collect();
        events.dedup();
        format!("waits for {}", list(events, "or"))
    }

    fn attribute(&self, task: TaskId, name: &str, value: bool) -> String {
        format!("reads {}'{name}: {}", self.name(task), if value { "True" } else { "False" })
    }

    fn live_dependents(&self, task: TaskId, depth: u32) -> Vec<TaskId> {
        let dependents = self.world.model.dependents(task, depth);
        dependents.filter(|(_, task)| task.status() != Status::Terminated).map(|(id, _)| id).collect()
    }

    fn caller(&self, acceptor: TaskId) -> Option<TaskId> {
        self.world.model.task(acceptor)?.serving().last()
    }

    pub fn source(&self, task: TaskId) -> Option<Source> {
        let program = self.system.program;
        let place = program.place(self.system.threads[self.world.thread(task)?].machine.location(program));
        Some(Source { file: place.file.to_owned(), line: place.line, text: place.text.trim().to_owned() })
    }

    fn place(&self, task: TaskId) -> usize {
        self.narrator.places[&task]
    }

    fn name(&self, task: TaskId) -> &str {
        &self.narrator.schedule.tasks[self.place(task)]
    }

    fn names(&self, tasks: &[TaskId]) -> String {
        list(tasks.iter().map(|&task| self.name(task).to_owned()).collect(), "and")
    }

    fn entry(&self, task: TaskId, entry: Entry) -> String {
        format!("{}.{}", self.name(task), self.system.program.entry_name(entry))
    }
}

/// "A", "A and B", "A, B and C".
fn list(mut items: Vec<String>, conjunction: &str) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} {conjunction} {last}", items.join(", ")) }
}
