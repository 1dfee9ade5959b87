//! The printed primitives and the repaired ones, behind one face.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use rendez::Kernel;
use rendez::raw::{self, Call, Current, Expiry, Fate, Rendezvous, Selected};
use rendez_model_tests::paper::{Caller, Paper};

use super::{Alternative, CallKind, Exception, TaskName, Watched};

pub trait System: Send + Sync + 'static {
    type Task;
    type Body;

    fn become_task(&self, name: TaskName) -> Self::Task;
    fn call(&self, me: &Self::Task, entry: usize, kind: CallKind) -> bool;
    fn enter(&self, me: &Self::Task, entry: usize) -> Begun<Self>;
    fn select(&self, me: &Self::Task, alternatives: &[Alternative]) -> MaybeBegun<Self>;
    fn leave(&self, me: &Self::Task, body: Self::Body) -> Result<(), Exception>;
    fn count(&self, me: &Self::Task, entry: usize) -> usize;

    fn clock(&self) -> Duration {
        Watched::clock()
    }

    fn schedule(&self) -> Vec<String> {
        Vec::new()
    }
}

type Begun<S> = Result<(TaskName, <S as System>::Body), Exception>;
type MaybeBegun<S> = Result<Option<(TaskName, <S as System>::Body)>, Exception>;

impl System for Paper<Watched> {
    type Task = TaskName;
    /// The entry.
    type Body = usize;

    fn become_task(&self, name: TaskName) -> TaskName {
        name
    }

    fn call(&self, &task: &TaskName, entry: usize, kind: CallKind) -> bool {
        self.call(0, entry, Caller { task, message: 0, kind })
    }

    fn enter(&self, &me: &TaskName, entry: usize) -> Begun<Self> {
        Ok((self.acc_enter(me, entry)?.task, entry))
    }

    fn select(&self, &me: &TaskName, alternatives: &[Alternative]) -> MaybeBegun<Self> {
        let selected = self.select(me, alternatives)?;
        let Alternative::Accept(entry) = alternatives[selected.alternative] else { return Ok(None) };
        Ok(selected.call.map(|call| (call.task, entry)))
    }

    fn leave(&self, &me: &TaskName, entry: usize) -> Result<(), Exception> {
        self.acc_leave(me, entry)
    }

    fn count(&self, &me: &TaskName, entry: usize) -> usize {
        self.count(me, entry)
    }

    fn clock(&self) -> Duration {
        self.clock()
    }

    fn schedule(&self) -> Vec<String> {
        self.schedule()
    }
}

/// Its server never completes: the paper has no Tasking_Error, and here that would hide a hang.
pub struct Reference {
    server: Arc<raw::Task<Watched>>,
    unstarted: Mutex<Option<Current<Watched>>>,
}

impl Reference {
    pub fn new() -> Self {
        let server = Current::environment();
        Self { server: server.task().clone(), unstarted: Mutex::new(Some(server)) }
    }
}

impl System for Reference {
    /// A caller sends its name, and keeps one call for all its statements as the typed API does.
    type Task = (Current<Watched>, TaskName, Arc<Call<Watched, TaskName>>);
    type Body = Rendezvous<Watched, TaskName>;

    fn become_task(&self, name: TaskName) -> Self::Task {
        let server = self.unstarted.lock().unwrap().take_if(|_| name == 0);
        (server.unwrap_or_else(Current::environment), name, Call::new())
    }

    fn call(&self, (me, name, call): &Self::Task, entry: usize, kind: CallKind) -> bool {
        let kind = match kind {
            CallKind::Normal => raw::CallKind::Simple,
            CallKind::Conditional => raw::CallKind::Conditional,
            CallKind::Timed(delay) => raw::CallKind::Timed(Expiry::After(delay)),
        };
        raw::entry_call(me, call, &self.server, entry, kind, *name).0 == Fate::Served
    }

    fn enter(&self, (me, ..): &Self::Task, entry: usize) -> Begun<Self> {
        let (body, caller) = raw::acc_enter(me, entry).unwrap();
        Ok((caller, body))
    }

    fn select(&self, (me, ..): &Self::Task, alternatives: &[Alternative]) -> MaybeBegun<Self> {
        let repaired = alternatives.iter().map(|alternative| match *alternative {
            Alternative::Closed => raw::Alternative::Closed,
            Alternative::Accept(entry) => raw::Alternative::Accept(entry),
            Alternative::Delay(delay) => raw::Alternative::Delay(Expiry::After(delay)),
            Alternative::Else => raw::Alternative::Else,
        });
        match raw::selective(me, &repaired.collect::<Vec<_>>()).unwrap() {
            Selected::Accepted(_, call) => {
                let (body, caller) = call.feed(me);
                Ok(Some((caller, body)))
            }
            Selected::ProgramError => Err(Exception::ProgramError),
            Selected::GaveUp(_) | Selected::Terminate => Ok(None),
        }
    }

    fn leave(&self, (me, ..): &Self::Task, body: Self::Body) -> Result<(), Exception> {
        raw::acc_leave(me, body, Some(0), false).unwrap();
        Ok(())
    }

    fn count(&self, (me, ..): &Self::Task, entry: usize) -> usize {
        me.task().count(entry)
    }
}
