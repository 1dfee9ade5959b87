//! The caller's side: issuing, queuing, cancelling and requeuing a call (RM 9.5.3, 9.5.4, 9.7.2-3, D.4).

use std::time::Duration;

use crate::task::{Activity, Call, Queued, Stage, Timer};
use crate::transition::Transition;
use crate::{
    Alternative, CallKind, Entry, Priority, Profile, Queuing, Reply, Request, Rule, State, Step, TaskId,
};

impl State {
    /// The alternatives at which `callee` is blocked waiting for `entry`. With none, the entry is closed.
    pub(crate) fn open_alternatives(&self, callee: TaskId, entry: Entry) -> Vec<usize> {
        let Some(Activity::Accepting(wait)) = self.task(callee).map(|task| &task.activity) else {
            return Vec::new();
        };
        self.break_tie(crate::accept::positions(&wait.alternatives, |it| it == Alternative::Accept(entry)))
    }

    pub(crate) fn queued_call_steps(&self, caller: TaskId, call: &Call, steps: &mut Vec<Step>) {
        if call.stage == Stage::Queued && (call.timer == Timer::Expired || self.get(caller).abnormal) {
            steps.push(Step::Cancel(caller));
        }
        if call.misplaced {
            steps.push(Step::Reorder(caller));
        }
    }

    pub(crate) fn requeue_cancels(&self, acceptor: TaskId, with_abort: bool) -> bool {
        with_abort && self.get(acceptor).serving().last().is_some_and(|caller| self.get(caller).abnormal)
    }

    pub(crate) fn call_of(&self, caller: TaskId) -> Call {
        match self.get(caller).activity {
            Activity::Calling(call) => call,
            _ => unreachable!("a task that is queued or being served is calling"),
        }
    }

    /// A task's own priority, or one that it inherits from a caller or its activator (RM D.1(20-22)).
    fn active_priority(&self, id: TaskId) -> Priority {
        let lent = self.get(id).serving().map(|caller| self.call_of(caller).priority);
        let activator = self.activator(id).map(|activator| self.active_priority(activator));
        lent.chain(activator).fold(self.get(id).base_priority, Priority::max)
    }

    fn polls_with_else(&self, id: TaskId) -> bool {
        matches!(&self.get(id).activity, Activity::Ready(Request::Select(it)) if it.contains(&Alternative::Else))
    }
}

impl Transition<'_> {
    pub fn call(
        &mut self,
        caller: TaskId,
        callee: TaskId,
        entry: Entry,
        kind: CallKind,
        choice: Option<usize>,
    ) -> Rule {
        let timer = match kind {
            CallKind::Simple => Timer::Never,
            CallKind::Conditional => {
                self.cite(Rule::ConditionalCall);
                Timer::Expired
            }
            CallKind::Timed(expiry) => {
                let left = self.fix(expiry);
                self.cite(Rule::ExpiryFixedAtCall);
                self.cite_if(left == Duration::ZERO, Rule::ZeroDelayStillTries);
                Timer::after(left)
            }
        };
        let priority = self.active_priority(caller);
        self.cite_if(priority > self.get(caller).base_priority, Rule::PriorityInherited);
        self.cite_if(caller == callee, Rule::SelfCall);
        let immediate = timer == Timer::Expired;
        let call = Call { callee, entry, priority, timer, immediate, stage: Stage::Queued, misplaced: false };
        self.arrive(caller, call, choice)
    }

    pub fn requeue(
        &mut self,
        acceptor: TaskId,
        callee: TaskId,
        entry: Entry,
        with_abort: bool,
        choice: Option<usize>,
    ) -> Rule {
        let cancels = self.requeue_cancels(acceptor, with_abort);
        let caller = self.leave_body(acceptor);
        if cancels {
            self.end_call(caller, Reply::Cancelled);
            self.cite(Rule::Requeue);
            return Rule::RequeueOfAborted;
        }
        let stage = if with_abort { Stage::Queued } else { Stage::Shielded };
        let call = Call { callee, entry, stage, ..self.call_of(caller) };
        self.cite_if(!with_abort, Rule::RequeueShields);
        self.cite_if(with_abort && call.timer != Timer::Never, Rule::RequeueKeepsExpiry);
        let arrival = self.arrive(caller, call, choice);
        self.cite(arrival);
        Rule::Requeue
    }

    /// A call, fresh or requeued, reaches its entry, which is open if there is a `choice`.
    fn arrive(&mut self, caller: TaskId, call: Call, choice: Option<usize>) -> Rule {
        self.get_mut(caller).activity = Activity::Calling(call);
        self.cite_if(call.entry.member.is_some(), Rule::FamilyMembers);
        if !self.is_callable(call.callee) {
            self.end_call(caller, Reply::TaskingError);
            return Rule::CallToCompleted;
        }
        self.cite_if(self.get(call.callee).offers_to_terminate(), Rule::CallHoldsOffTerminate);
        if let (Some(alternative), Activity::Accepting(wait)) = (choice, &self.get(call.callee).activity) {
            let wait = wait.clone();
            self.begin(call.callee, caller, &wait.alternatives, wait.selective, alternative);
            return Rule::OpenEntrySelects;
        }
        let dormant = matches!(self.get(call.callee).activity, Activity::Dormant { .. });
        self.cite_if(dormant, Rule::CallBeforeActivation);
        self.cite_if(call.immediate && self.polls_with_else(call.callee), Rule::ConditionalMeetsElse);
        if call.immediate && call.stage == Stage::Queued && self.config.profile == Profile::Strict {
            self.end_call(caller, Reply::Cancelled);
            return Rule::ConditionalCall;
        }
        self.enqueue(caller);
        Rule::ClosedEntryQueues
    }

    fn enqueue(&mut self, caller: TaskId) {
        let call = self.call_of(caller);
        let by_priority = self.config.queuing == Queuing::Priority;
        self.cite_if(by_priority, Rule::PriorityOrder);
        let place = self.get(call.callee).queue.partition_point(|other| match other.entry == call.entry {
            true => !by_priority || self.call_of(other.caller).priority >= call.priority,
            false => other.entry.cmp(&call.entry).is_lt(),
        });
        self.get_mut(call.callee).queue.insert(place, Queued { entry: call.entry, caller });
    }

    pub fn dequeue(&mut self, caller: TaskId) {
        let callee = self.call_of(caller).callee;
        self.get_mut(callee).queue.retain(|queued| queued.caller != caller);
    }

    pub fn cancel(&mut self, caller: TaskId) -> Rule {
        let rule = match self.get(caller).abnormal {
            true => Rule::AbortCancelsCall,
            false => Rule::CancelOnlyQueued,
        };
        self.dequeue(caller);
        self.end_call(caller, Reply::Cancelled);
        rule
    }

    /// Settles the fate of a call that is in no queue and no body.
    pub fn end_call(&mut self, caller: TaskId, reply: Reply) {
        let has_branches = self.call_of(caller).timer != Timer::Never;
        self.cite_if(has_branches, Rule::BranchFollowsFate);
        self.resume_unless_aborted(caller, reply);
    }

    pub fn set_priority(&mut self, id: TaskId, target: TaskId, priority: Priority) -> Rule {
        if self.is_terminated(target) {
            return self.answer(id, Reply::Done, Rule::PriorityChange);
        }
        let config = self.config;
        let task = self.get_mut(target);
        task.base_priority = priority;
        if let Activity::Calling(call) = &mut task.activity
            && call.stage != Stage::InRendezvous
            && config.queuing == Queuing::Priority
        {
            call.misplaced = true;
            if config.profile == Profile::Strict {
                self.reorder(target);
            }
        }
        self.answer(id, Reply::Done, Rule::PriorityChange)
    }

    pub fn reorder(&mut self, caller: TaskId) -> Rule {
        let call = Call { priority: self.active_priority(caller), misplaced: false, ..self.call_of(caller) };
        self.dequeue(caller);
        self.get_mut(caller).activity = Activity::Calling(call);
        self.enqueue(caller);
        Rule::PriorityChange
    }
}
