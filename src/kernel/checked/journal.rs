//! What the tasks of one execution have done. It is put into words only if the execution fails.

use std::any::Any;
use std::panic::Location;
use std::string::{String, ToString};
use std::vec::Vec;

use super::Deadlock;
use super::failure::text_of;
use crate::kernel::{Event, Id};
use crate::raw::{Aborted, Alternative, CallKind, EntryId, Fate};

/// A task's position in [`Journal::tasks`]. Unlike its address, it is never used again.
pub type TaskNumber = usize;

pub struct Task {
    id: Id,
    /// `None` for a thread that was not started as a task.
    pub kind: Option<&'static str>,
    pub scope: Option<Id>,
    /// Each entry's name, and its place in its family.
    pub entries: Vec<(&'static str, Option<usize>)>,
    pub thread: Option<usize>,
}

#[derive(Clone)]
pub enum Deed {
    Starts(TaskNumber),
    Terminates,
    Calls { task: TaskNumber, entry: EntryId, kind: CallKind },
    Returns(Fate),
    Selects(Vec<Alternative>),
    Accepts { entry: EntryId, caller: Option<usize> },
    Takes(Alternative),
    Replies,
    Raises,
    Requeues { task: TaskNumber, entry: EntryId },
    Delays,
    Expires,
    IsLate,
    Aborts(TaskNumber),
    Asks { what: &'static str, task: TaskNumber, answer: bool },
    Counts { entry: EntryId, count: usize },
    AwaitsScope(Id),
    AwaitsEnd(TaskNumber),
    Withdraws(&'static str),
    Stops,
    Panics { message: Option<String>, place: Option<(String, u32)> },
}

#[derive(Clone)]
pub struct Line {
    pub thread: usize,
    pub deed: Deed,
    pub at: Option<&'static Location<'static>>,
}

#[derive(Default)]
pub struct Thread {
    /// Announced, and to be entered when its first step is taken, since other threads may run before that.
    intent: Option<Line>,
    /// The last thing that it began and that can block. A requeue changes a caller's.
    pub wait: Option<Line>,
    /// Its latest call, and whether an accept body has that.
    call: Option<Id>,
    pub in_rendezvous: bool,
    pub has_ended: bool,
}

#[derive(Default)]
pub struct Journal {
    pub tasks: Vec<Task>,
    pub threads: Vec<Thread>,
    pub lines: Vec<Line>,
}

impl Journal {
    pub fn thread(&mut self, number: usize) -> &mut Thread {
        if self.threads.len() <= number {
            self.threads.resize_with(number + 1, Thread::default);
        }
        &mut self.threads[number]
    }

    fn add_task(&mut self, id: Id, kind: Option<&'static str>, scope: Option<Id>) -> TaskNumber {
        self.tasks.push(Task { id, kind, scope, entries: Vec::new(), thread: None });
        self.tasks.len() - 1
    }

    fn task(&mut self, id: Id) -> TaskNumber {
        self.tasks.iter().rposition(|task| task.id == id).unwrap_or_else(|| self.add_task(id, None, None))
    }

    fn caller_of(&self, call: Id) -> Option<usize> {
        self.threads.iter().position(|thread| thread.call == Some(call))
    }

    /// The thread has taken a step of what it announced.
    pub fn under_way(&mut self, me: usize) {
        let intent = self.thread(me).intent.take();
        self.lines.extend(intent);
    }

    fn add(&mut self, me: usize, deed: Deed, at: Option<&'static Location<'static>>) {
        self.under_way(me);
        self.lines.push(Line { thread: me, deed, at });
    }

    fn announce(&mut self, me: usize, deed: Deed, at: Option<&'static Location<'static>>) {
        self.under_way(me);
        let can_block = matches!(
            deed,
            Deed::Calls { .. } | Deed::Selects(_) | Deed::Delays | Deed::AwaitsScope(_) | Deed::AwaitsEnd(_)
        );
        let (line, thread) = (Line { thread: me, deed, at }, self.thread(me));
        if can_block {
            thread.wait = Some(line.clone());
        }
        thread.intent = Some(line);
    }

    pub fn note(&mut self, me: usize, event: Event<'_>, at: Option<&'static Location<'static>>) {
        match event {
            Event::Created { task, name, scope } => _ = self.add_task(task, Some(name), Some(scope)),
            Event::Declared { task, entry, name, member } => {
                let task = self.task(task);
                let entries = &mut self.tasks[task].entries;
                // Each side of a task declares them.
                entries.extend((entries.len() == entry).then_some((name, member)));
            }
            Event::Became(task) => {
                let task = self.task(task);
                self.tasks[task].thread = Some(me);
                self.thread(me).has_ended = false;
            }
            Event::Terminated => self.add(me, Deed::Terminates, at),
            Event::Starts(task) => {
                let task = self.task(task);
                self.announce(me, Deed::Starts(task), at);
            }
            Event::Calls { task, entry, kind, call } => {
                let task = self.task(task);
                self.announce(me, Deed::Calls { task, entry, kind }, at);
                self.thread(me).call = Some(call);
            }
            Event::Returned(fate) => {
                let thread = self.thread(me);
                (thread.call, thread.in_rendezvous) = (None, false);
                if !matches!(fate, Fate::Served | Fate::Aborted) {
                    self.add(me, Deed::Returns(fate), at);
                }
            }
            Event::Selects(alternatives) => self.announce(me, Deed::Selects(alternatives.to_vec()), at),
            Event::Accepted { entry, call } => {
                let caller = self.caller_of(call);
                caller.inspect(|&caller| self.threads[caller].in_rendezvous = true);
                self.add(me, Deed::Accepts { entry, caller }, at);
            }
            Event::Requeues { task, entry, call } => {
                let task = self.task(task);
                if let Some(caller) = self.caller_of(call) {
                    let caller = &mut self.threads[caller];
                    caller.in_rendezvous = false;
                    if let Some(wait) = &mut caller.wait {
                        wait.deed = Deed::Calls { task, entry, kind: CallKind::Simple };
                    }
                }
                self.announce(me, Deed::Requeues { task, entry }, at);
            }
            Event::Took(alternative) => self.add(me, Deed::Takes(alternative), at),
            Event::Replies => self.announce(me, Deed::Replies, at),
            Event::Raises => self.announce(me, Deed::Raises, at),
            Event::Delays => self.announce(me, Deed::Delays, at),
            Event::Aborts(task) => {
                let task = self.task(task);
                self.announce(me, Deed::Aborts(task), at);
            }
            Event::Asked { what, task, answer } => {
                let task = self.task(task);
                self.add(me, Deed::Asks { what, task, answer }, at);
            }
            Event::Counted { entry, count } => self.add(me, Deed::Counts { entry, count }, at),
            Event::AwaitsScope(scope) => self.announce(me, Deed::AwaitsScope(scope), at),
            Event::AwaitsEnd(task) => {
                let task = self.task(task);
                self.announce(me, Deed::AwaitsEnd(task), at);
            }
            Event::Withdraws(what) => self.announce(me, Deed::Withdraws(what), at),
            Event::Stops => self.add(me, Deed::Stops, at),
            Event::Caught(Some(payload)) if !payload.is::<Aborted>() && !payload.is::<Deadlock>() => {
                self.caught(me, payload);
            }
            Event::MadeAbnormal(_)
            | Event::Unwinds
            | Event::Catches
            | Event::Caught(_)
            | Event::Unheard(_) => {}
        }
    }

    /// Enters a panic that the hook has not seen, as it was replaced or passed by.
    pub fn caught(&mut self, me: usize, payload: &(dyn Any + Send)) {
        let message = text_of(payload);
        if !self.lines.iter().any(|line| matches!(line.deed, Deed::Panics { .. }) && line.panic() == message)
        {
            self.panicked(me, message.map(ToString::to_string), None);
        }
    }

    pub fn expired(&mut self, me: usize) {
        let at = self.thread(me).wait.as_ref().and_then(|wait| wait.at);
        self.add(me, Deed::Expires, at);
    }

    pub fn late(&mut self, me: usize) {
        self.add(me, Deed::IsLate, None);
    }

    pub fn panicked(&mut self, me: usize, message: Option<String>, place: Option<(String, u32)>) {
        self.add(me, Deed::Panics { message, place }, None);
    }

    pub fn panics(&self) -> impl Iterator<Item = &str> {
        self.lines.iter().filter_map(Line::panic)
    }

    /// Ends the journal before the first panic that is the checker's own.
    pub fn forget_panics_from(&mut self, is_checkers: impl Fn(&str) -> bool) {
        let first = self.lines.iter().position(|line| line.panic().is_some_and(&is_checkers));
        self.lines.truncate(first.unwrap_or(usize::MAX));
    }
}

impl Line {
    fn panic(&self) -> Option<&str> {
        if let Deed::Panics { message, .. } = &self.deed { message.as_deref() } else { None }
    }
}
