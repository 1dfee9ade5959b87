//! One selective accept as a future.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use core::pin::Pin;
use core::sync::atomic::Ordering::Relaxed;
use core::task::{Context, Poll, ready};

use super::local::{LONGEST_STREAK, Polling};
use super::select::{Owner, SelectedCall};
use super::timer::{alarm, clock};
use super::{Selected, Timer};
use crate::kernel::Event;
use crate::raw::polling::withdraw_select;
use crate::raw::primitives::{resume_select, selective};
use crate::raw::{self, Aborted, Alternative, Now, Selection, Waiter};
use crate::typed::context::Line;
use crate::typed::select::taken;
use crate::{Kernel, ProgramError};

/// One selective accept, over the alternatives in `L`.
#[doc(hidden)]
pub struct Selecting<'a, E: Timer, L> {
    /// It is owned only if no accept alternative is open to name it.
    task: Cow<'a, Owner<E>>,
    alternatives: L,
    is_open: bool,
    /// Boxed, so that a select without a delay does not carry room for one.
    timer: Option<Pin<Box<E::Delay>>>,
    /// The position of that delay.
    delay: u32,
    line: Line,
}

impl<'a, E: Timer, L: AsRef<[Alternative]>> Selecting<'a, E, L> {
    #[inline(always)]
    pub(super) fn new(task: Option<&'a Owner<E>>, alternatives: L, line: Line) -> Self {
        let task = task.map_or_else(|| Cow::Owned(Polling::with(Polling::task)), Cow::Borrowed);
        Self { task, alternatives, is_open: false, timer: None, delay: 0, line }
    }

    #[inline(always)]
    fn select(&mut self, context: &mut Context<'_>) -> Poll<Result<raw::Selected<E::Kernel>, Aborted>> {
        let (waiter, task, alternatives) =
            (Waiter::Future(context.waker()), &*self.task, self.alternatives.as_ref());
        if self.is_open {
            if let Poll::Ready(selected) = resume_select(waiter, task, alternatives, None) {
                return Poll::Ready(selected);
            }
        } else {
            // A task that always finds a call would otherwise keep its executor to itself.
            let streak = task.streak.load(Relaxed);
            task.streak.store(streak + 1, Relaxed);
            if streak >= LONGEST_STREAK {
                task.streak.store(0, Relaxed);
                context.waker().wake_by_ref();
                return Poll::Pending;
            }
            E::Kernel::note(Event::Selects(alternatives), Some(self.line));
            let (suspend, delay) = match selective(waiter, task, alternatives, &Now::new(clock::<E>))? {
                Selection::Made(selected) => return Poll::Ready(Ok(selected)),
                Selection::Open(suspend, delay) => (suspend, delay),
            };
            task.streak.store(0, Relaxed);
            self.is_open = true;
            let Some(timer) = alarm::<E>(suspend) else { return Poll::Pending };
            self.timer = Some(Box::pin(timer));
            self.delay = delay.try_into().expect("a select has under 2^32 alternatives");
        }
        let Some(timer) = &mut self.timer else { return Poll::Pending };
        ready!(timer.as_mut().poll(context));
        resume_select(Waiter::Future(context.waker()), task, alternatives, Some(self.delay as usize))
    }
}

impl<'a, E: Timer, L: AsRef<[Alternative]>> Future for Selecting<'a, E, L> {
    type Output = Result<Selected<'a, E>, ProgramError>;

    #[inline(always)]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let selected = ready!(self.select(context));
        self.is_open = false;
        let Ok(selected) = selected else {
            E::Kernel::note(Event::Stops, Some(self.line));
            assert!(
                self.task.stop(),
                "an entry was accepted after its task had terminated, at {}",
                self.line
            );
            return Poll::Pending;
        };
        let alternatives = self.alternatives.as_ref();
        let (position, call) = taken(selected, alternatives, self.line)?;
        let call = call.map(|call| {
            let Cow::Borrowed(task) = self.task else { unreachable!("an accept alternative names its task") };
            SelectedCall { task, alternative: alternatives[position], call }
        });
        Poll::Ready(Ok(Selected { position, call }))
    }
}

impl<E: Timer, L> Unpin for Selecting<'_, E, L> {}

impl<E: Timer, L> Drop for Selecting<'_, E, L> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.is_open {
            E::Kernel::note(Event::Withdraws("offer to accept"), Some(self.line));
            withdraw_select(&self.task);
        }
    }
}
