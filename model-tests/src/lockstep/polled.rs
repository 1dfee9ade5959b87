//! Calls and selects as a future makes them. Only the waker of its latest poll can end its wait.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::task::{Poll, Wake, Waker};

use rendez::Kernel;
use rendez::raw::polling::{withdraw_call, withdraw_select};
use rendez::raw::primitives::{Suspend, entry_call, resume_call, resume_select, selective};
use rendez::raw::{Aborted, Alternative, Call, CallKind, Current, EntryId, Fate, Now};
use rendez::raw::{Selected, Selection, Task, Waiter};

use super::kernel::Stepped;

#[derive(Default)]
struct Bell(AtomicBool);

impl Wake for Bell {
    fn wake(self: Arc<Self>) {
        Stepped::activate(&self.0);
    }
}

/// Waits for `bell`, and polls `resume` with a new one each time. That is told whether the deadline has just expired.
fn drive<T>(
    mut bell: Arc<Bell>,
    Suspend { expiry }: Suspend,
    resume: impl Fn(Waiter<'_, Stepped>, bool) -> Poll<T>,
) -> T {
    let mut deadline = expiry.and_then(|expiry| expiry.deadline(&Now::new(Stepped::clock)));
    loop {
        let expired = match deadline {
            Some(at) => Stepped::alarm(&bell.0, at),
            None => (Stepped::suspend(&bell.0), false).1,
        };
        deadline.take_if(|_| expired);
        bell = Arc::default();
        if let Poll::Ready(result) = resume(Waiter::Future(&bell.clone().into()), expired) {
            return result;
        }
    }
}

/// If it `withdraws`, it does so in place of its expiry.
pub fn call<P: Send + 'static>(
    me: &Current<Stepped>,
    call: &Arc<Call<Stepped, P>>,
    (acceptor, entry): (&Arc<Task<Stepped>>, EntryId),
    kind: CallKind,
    parameters: P,
    withdraws: bool,
) -> (Fate, Option<P>) {
    let (bell, now) = (Arc::<Bell>::default(), Now::new(Stepped::clock));
    let waker = Waker::from(bell.clone());
    let priority = me.inherited_priority().max(me.task().priority().expect("a caller has not terminated"));
    let Ok(suspend) =
        entry_call(Waiter::Future(&waker), call, (acceptor, entry), (kind, priority), &now, parameters)
    else {
        unreachable!("no abort stops the call of a future")
    };
    if suspend.is_none() {
        waker.wake();
    }
    drive(bell, suspend.unwrap_or(Suspend { expiry: None }), |waiter, expired| {
        if expired && withdraws {
            withdraw_call(call, acceptor);
        }
        resume_call(waiter, call, acceptor, expired && !withdraws)
    })
}

/// If it `withdraws`, it takes a last look at its expiry and is then dropped, as under an executor's timeout.
pub fn select(
    task: &Arc<Task<Stepped>>,
    alternatives: &[Alternative],
    withdraws: bool,
) -> Result<Selected<Stepped>, Aborted> {
    let bell = Arc::<Bell>::default();
    let selection =
        selective(Waiter::Future(&bell.clone().into()), task, alternatives, &Now::new(Stepped::clock));
    let (suspend, delay) = match selection? {
        Selection::Made(selected) => return Ok(selected),
        Selection::Open(suspend, delay) => (suspend, delay),
    };
    drive(bell, suspend, |waiter, expired| {
        let looked = resume_select(waiter, task, alternatives, (expired && !withdraws).then_some(delay));
        if looked.is_ready() || !expired {
            return looked;
        }
        withdraw_select(task);
        Poll::Ready(Ok(Selected::GaveUp(delay)))
    })
}
