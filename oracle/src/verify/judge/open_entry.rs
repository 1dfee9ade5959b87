//! A blocked wait takes the first call that comes, so a call that is cancelled must have found it over.

use rendez_spec::Rule;

use super::call::{Call, CallKey};
use super::stop::Claim;
use super::task::{Activity, Task};
use super::wait::Wait;
use super::{Judge, Judged};
use crate::verify::event::Otherwise;
use crate::verify::mark::{After, Mark};
use crate::verify::verdict::Violation;

/// How many calls of aborted tasks are looked at for one that can have ended a wait.
const MOST_VICTIMS: usize = 16;

/// Shows that a blocked wait was over: a call to one of its entries was not taken.
pub struct Closed {
    pub by: Mark,
    call: Mark,
    cancelled: Mark,
}

impl Judge {
    /// The blocked wait that would have taken this call, had it not been over when the call arrived.
    pub(super) fn wait_in_the_way(&self, call: &Call) -> Option<&Wait> {
        let wait = self.tasks[call.leg.to].wait_for(&call.leg.entry)?;
        self.leaves_by(call, wait.blocked.as_ref()?).is_none().then_some(wait)
    }

    /// A call that reached its entry has been cancelled. If a wait was in its way, that was over by then.
    pub(super) fn close_wait(&mut self, key: CallKey, now: &Mark) {
        let call = &self.calls[&key];
        let by = now.or_earlier(call.leg.arrived.as_ref());
        if self
            .wait_in_the_way(call)
            .is_some_and(|wait| wait.closed.as_ref().is_none_or(|it| by.line < it.by.line))
            && let Activity::Waiting(wait) = &mut self.tasks[call.leg.to].activity
        {
            wait.closed =
                Some(Closed { by: by.clone(), call: call.leg.sent.clone(), cancelled: now.clone() });
        }
    }

    /// Whether its delay can have ended a wait `by` this record, or a call that may yet turn out to have been
    /// taken. It is not known if that depends on when a victim stopped.
    pub(super) fn may_have_ended(&self, owner: &Task, wait: &Wait, by: &Mark) -> Option<bool> {
        let by = by.or_earlier(owner.stop.before.as_ref());
        if wait.or == Some(Otherwise::Delay) && wait.expiry.precedes(by) {
            return Some(true);
        }
        let queues = wait.open.iter().filter_map(|entry| owner.queues.get(entry));
        let mut answer = Some(false);
        for (count, key) in queues.flat_map(|queue| queue.sent_before(by)).enumerate() {
            let call = &self.calls[&key];
            let sent = After::new(&call.leg.sent);
            let is_alive = |task| self.truth(&Claim::Outlives(task, sent.clone()));
            let stays = if call.leg.shielded { Some(true) } else { is_alive(call.caller) };
            match [is_alive(call.sender()), stays] {
                [Some(true), Some(true)] => return Some(true),
                _ if count == MOST_VICTIMS => return None,
                truths if truths.contains(&Some(false)) => {}
                _ => answer = None,
            }
        }
        answer
    }

    /// This call has left its queue, so a wait that was over needs something else to have ended it.
    pub(super) fn check_closed_wait(&mut self, key: CallKey, now: &Mark) -> Judged {
        let call = &self.calls[&key];
        let owner = &self.tasks[call.leg.to];
        let Some(wait @ Wait { closed: Some(closed), .. }) = owner.wait_for(&call.leg.entry) else {
            return Ok(());
        };
        match self.may_have_ended(owner, wait, &closed.by) {
            Some(true) => return Ok(()),
            Some(false) => {}
            None => {
                self.leave_open(call.leg.to, now);
                return Ok(());
            }
        }
        let note = format!(
            "{} is cancelled, but {} was waiting and had no other call",
            self.describe(call),
            owner.name
        );
        Err(wait.with_refusal(closed, note, now).because(&call.leg.sent, format!("call {} is made", call.id)))
    }
}

impl Wait {
    pub fn with_refusal(&self, closed: &Closed, note: String, now: &Mark) -> Box<Violation> {
        Violation::new(Rule::OpenEntrySelects, now, note)
            .because(&self.mark, "the wait")
            .because_of(self.blocked.as_ref(), "its entries are open")
            .because(&closed.call, "a call to one of them")
            .because(&closed.cancelled, "that call is cancelled")
            .because(&closed.by, "that call has reached its entry")
    }
}
