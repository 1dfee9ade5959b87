//! Takes one step, by handing it to the rules of its kind.

use std::ops::{Deref, DerefMut};

use crate::task::Activity;
use crate::{Alternative, Effects, Reply, Request, Rule, Rules, State, Step, TaskId};

/// A state part of the way through a step, with the effects so far.
///
/// A method that carries out a whole step returns the rule that names it.
pub(crate) struct Transition<'a> {
    state: &'a mut State,
    rules: Rules,
    replies: Vec<(TaskId, Reply)>,
    pub terminated: Vec<TaskId>,
}

impl Transition<'_> {
    /// Takes a step that is enabled.
    pub fn take(state: &mut State, step: Step) -> Effects {
        let mut it =
            Transition { state, rules: Rules::default(), replies: Vec::new(), terminated: Vec::new() };
        let rule = match step {
            Step::Perform { task, alternative } => it.perform(task, alternative),
            Step::Expire { task, alternative } => it.expire(task, alternative),
            Step::Cancel(caller) => it.cancel(caller),
            Step::Reorder(caller) => it.reorder(caller),
            Step::Abort { victim, .. } => it.abort(victim),
            Step::Stop(task) => it.stop(task),
            Step::Proceed(task) => it.proceed(task),
            Step::Release(master) => it.release(master),
            Step::Terminate(task) => it.terminate(task),
            Step::Tick => it.tick(),
        };
        it.cite(rule);
        Effects { rule, rules: it.rules, replies: it.replies, terminated: it.terminated }
    }

    fn perform(&mut self, id: TaskId, choice: Option<usize>) -> Rule {
        let Activity::Ready(request) = std::mem::replace(&mut self.get_mut(id).activity, Activity::Running)
        else {
            unreachable!("only a ready task performs");
        };
        match request {
            Request::Call { callee, entry, kind } => self.call(id, callee, entry, kind, choice),
            Request::Accept(entry) => self.accept(id, vec![Alternative::Accept(entry)], false, choice),
            Request::Select(alternatives) => self.accept(id, alternatives, true, choice),
            Request::EndAccept { raised } => self.end_accept(id, raised),
            Request::Requeue { callee, entry, with_abort } => {
                self.requeue(id, callee, entry, with_abort, choice)
            }
            Request::Delay(expiry) => self.delay(id, expiry),
            Request::Create { task, master, priority } => self.create(id, task, master, priority),
            Request::Activate(tasks) => self.activate(id, tasks),
            Request::Activated => self.activated(id),
            Request::LeaveMaster(depth) => self.leave_master(id, depth),
            Request::Complete { raised } => self.end_body(id, raised),
            Request::Abort(named) => self.block(id, Activity::Aborting(named), Rule::AbortSpreads),
            Request::SetPriority(task, priority) => self.set_priority(id, task, priority),
            Request::GetPriority(task) => {
                let reply = match self.is_terminated(task) {
                    true => Reply::TaskingError,
                    false => Reply::Priority(self.get(task).base_priority),
                };
                self.answer(id, reply, Rule::PriorityChange)
            }
            Request::Clock => {
                let now = *self.now.get_or_insert_default();
                self.answer(id, Reply::Time(now), Rule::DelayNeverEarly)
            }
            Request::Count(entry) => {
                let count = self.get(id).callers(entry).count();
                self.answer(id, Reply::Count(count), Rule::Count)
            }
            Request::Callable(task) => {
                self.answer(id, Reply::Flag(self.is_callable(task)), Rule::CallableAndTerminated)
            }
            Request::Terminated(task) => {
                self.answer(id, Reply::Flag(self.is_terminated(task)), Rule::CallableAndTerminated)
            }
            Request::AbortPoint => self.answer(id, Reply::Done, Rule::AbortCompletes),
            Request::Work => self.answer(id, Reply::Done, Rule::RendezvousSynchronises),
        }
    }

    fn proceed(&mut self, id: TaskId) -> Rule {
        let (reply, rule) = match self.get(id).activity {
            Activity::Leaving { depth } => {
                self.forget_dependents(id, depth);
                // Leaving a master is no completion point, so even an abnormal task may go on.
                return self.answer(id, Reply::Done, Rule::CallableAndTerminated);
            }
            Activity::Activating { failed: true, .. } => (Reply::TaskingError, Rule::ExceptionEndsTask),
            Activity::Activating { .. } => (Reply::Done, Rule::CallBeforeActivation),
            _ => (Reply::Done, Rule::AbortSpreads),
        };
        self.resume_unless_aborted(id, reply);
        rule
    }

    pub fn cite(&mut self, rule: Rule) {
        self.rules.insert(rule);
    }

    pub fn cite_if(&mut self, applies: bool, rule: Rule) {
        if applies {
            self.cite(rule);
        }
    }

    pub fn resume(&mut self, id: TaskId, reply: Reply) {
        self.get_mut(id).activity = Activity::Running;
        self.replies.push((id, reply));
    }

    pub fn answer(&mut self, id: TaskId, reply: Reply, rule: Rule) -> Rule {
        self.resume(id, reply);
        rule
    }

    pub fn block(&mut self, id: TaskId, activity: Activity, rule: Rule) -> Rule {
        self.get_mut(id).activity = activity;
        rule
    }
}

impl Deref for Transition<'_> {
    type Target = State;

    fn deref(&self) -> &State {
        self.state
    }
}

impl DerefMut for Transition<'_> {
    fn deref_mut(&mut self) -> &mut State {
        self.state
    }
}
