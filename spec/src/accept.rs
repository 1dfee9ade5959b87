//! The acceptor's side: accept statements, selective accept, and the ends of bodies (RM 9.5.2, 9.7.1).

use std::time::Duration;

use crate::task::{Activity, Call, Rendezvous, Stage, Timer, Wait};
use crate::transition::Transition;
use crate::{Alternative, Profile, Queuing, Reply, Rule, State, TaskId};

pub(crate) fn positions(alternatives: &[Alternative], wanted: impl Fn(Alternative) -> bool) -> Vec<usize> {
    (0..alternatives.len()).filter(|&position| wanted(alternatives[position])).collect()
}

impl State {
    /// The alternatives that `acceptor` can take without blocking.
    pub(crate) fn immediate_choices(&self, acceptor: TaskId, alternatives: &[Alternative]) -> Vec<usize> {
        // Under FIFO queuing all calls are equally urgent.
        let urgency = |alternative: Alternative| {
            let Alternative::Accept(entry) = alternative else { return None };
            let first = self.get(acceptor).callers(entry).next()?;
            Some((self.config.queuing == Queuing::Priority).then(|| self.call_of(first).priority))
        };
        match alternatives.iter().copied().filter_map(urgency).max() {
            Some(most) => self.break_tie(positions(alternatives, |it| urgency(it) == Some(most))),
            None => self.timeouts(alternatives, |it| it == Alternative::Else || self.is_due(it)),
        }
    }

    /// Which of the `expired` alternatives may be taken. RM D.4(13) breaks their tie only if no accept is open.
    pub(crate) fn timeouts(
        &self,
        alternatives: &[Alternative],
        expired: impl Fn(Alternative) -> bool,
    ) -> Vec<usize> {
        let choices = positions(alternatives, expired);
        let accepts = alternatives.iter().any(|it| matches!(it, Alternative::Accept(_)));
        if accepts && self.config.profile == Profile::Standard { choices } else { self.break_tie(choices) }
    }

    /// Priority queuing takes the first written of equal choices; the default policy may take any.
    pub(crate) fn break_tie(&self, mut choices: Vec<usize>) -> Vec<usize> {
        if self.config.queuing == Queuing::Priority {
            choices.truncate(1);
        }
        choices
    }

    fn delay_of(&self, alternative: Alternative) -> Option<Duration> {
        let Alternative::Delay(expiry) = alternative else { return None };
        Some(self.time_until(expiry))
    }

    fn is_due(&self, alternative: Alternative) -> bool {
        self.delay_of(alternative) == Some(Duration::ZERO)
    }
}

impl Transition<'_> {
    /// An accept statement is a select with one alternative that is not `selective`.
    pub fn accept(
        &mut self,
        acceptor: TaskId,
        alternatives: Vec<Alternative>,
        selective: bool,
        choice: Option<usize>,
    ) -> Rule {
        self.cite_if(!selective, Rule::AcceptTakesOrWaits);
        self.cite_if(alternatives.contains(&Alternative::Closed), Rule::GuardsOnce);
        let Some(choice) = choice else { return self.wait(acceptor, alternatives, selective) };
        let due = positions(&alternatives, |it| self.is_due(it)).len();
        match alternatives[choice] {
            Alternative::Accept(entry) => {
                let callers: Vec<TaskId> = self.get(acceptor).callers(entry).take(2).collect();
                let by_priority = self.config.queuing == Queuing::Priority;
                let polls = alternatives.contains(&Alternative::Else);
                self.cite(Rule::SelectionDequeues);
                self.cite_if(callers.len() > 1 && !by_priority, Rule::OldestFirst);
                self.cite_if(selective && by_priority, Rule::PrioritySelect);
                self.cite_if(due > 0, Rule::CallBeatsZeroDelay);
                self.cite_if(polls && self.call_of(callers[0]).immediate, Rule::ConditionalMeetsElse);
                self.dequeue(callers[0]);
                self.begin(acceptor, callers[0], &alternatives, selective, choice);
                if selective { Rule::SelectTakesQueued } else { Rule::AcceptTakesOrWaits }
            }
            Alternative::Else => self.answer(acceptor, Reply::Chose(choice), Rule::ElsePart),
            _ => {
                self.cite_if(due > 1, Rule::DelaysTie);
                self.answer(acceptor, Reply::Chose(choice), Rule::SelectTimeout)
            }
        }
    }

    fn wait(&mut self, acceptor: TaskId, mut alternatives: Vec<Alternative>, selective: bool) -> Rule {
        if alternatives.iter().all(|&it| it == Alternative::Closed) {
            return self.answer(acceptor, Reply::ProgramError, Rule::AllClosed);
        }
        let earliest = alternatives.iter().filter_map(|&it| self.delay_of(it)).min();
        for alternative in &mut alternatives {
            if let Alternative::Delay(expiry) = *alternative
                && Some(self.fix(expiry)) != earliest
            {
                *alternative = Alternative::Closed;
            }
        }
        let wait = Wait { alternatives, timer: earliest.map_or(Timer::Never, Timer::after), selective };
        self.block(acceptor, Activity::Accepting(wait), Rule::OpenWhileBlocked)
    }

    /// Starts the body of the `choice`th alternative, for a call that is in no queue.
    pub fn begin(
        &mut self,
        acceptor: TaskId,
        caller: TaskId,
        alternatives: &[Alternative],
        selective: bool,
        choice: usize,
    ) {
        let twins = alternatives.iter().filter(|&&it| it == alternatives[choice]).count();
        self.cite_if(twins > 1, Rule::TwinAlternatives);
        self.cite_if(!self.get(acceptor).serving.is_empty(), Rule::OwnerAccepts);
        self.cite(Rule::RendezvousSynchronises);
        let call = Call { stage: Stage::InRendezvous, misplaced: false, ..self.call_of(caller) };
        self.cite_if(call.priority > self.get(acceptor).base_priority, Rule::PriorityInherited);
        self.get_mut(caller).activity = Activity::Calling(call);
        self.get_mut(acceptor).serving.push(Rendezvous { caller, selective });
        self.resume(acceptor, Reply::Accepted { alternative: choice, caller });
    }

    pub fn end_accept(&mut self, acceptor: TaskId, raised: bool) -> Rule {
        let caller = self.leave_body(acceptor);
        self.cite_if(self.get(caller).abnormal, Rule::AbortSparesRendezvous);
        let call = self.call_of(caller);
        self.cite_if(call.timer == Timer::Expired && !call.immediate, Rule::CancelOnlyQueued);
        self.end_call(caller, if raised { Reply::Raised } else { Reply::Served });
        if raised { Rule::ExceptionReachesBoth } else { Rule::CallerWaitsForBody }
    }

    /// Takes `acceptor` out of its innermost body, and gives that body's caller.
    pub fn leave_body(&mut self, acceptor: TaskId) -> TaskId {
        let rendezvous = self.get_mut(acceptor).serving.pop().expect("checked when it was submitted");
        self.cite_if(rendezvous.selective, Rule::StatementsAfterAccept);
        self.resume(acceptor, Reply::Done);
        rendezvous.caller
    }
}
