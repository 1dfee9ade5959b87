//! The selective accept as a future: its builder, and what `select!` expands to.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::panic::Location;
use core::time::Duration;

use super::selecting::Selecting;
use super::timer::expiry_at;
use super::{Accept, Rendezvous, Timer};
use crate::kernel::Event;
use crate::raw::{self, Accepted, Alternative, Expiry};
use crate::typed::select::refuse_delay_with_terminate;
use crate::{Kernel, ProgramError, Time};

pub(super) type Owner<E> = Arc<raw::Task<<E as Timer>::Kernel>>;

/// A [`rendez::Select`](crate::Select) for a task that is a future: its alternatives are known only at run time.
pub struct Select<'a, E: Timer> {
    task: Option<&'a Owner<E>>,
    alternatives: Vec<Alternative>,
}

impl<'a, E: Timer> Select<'a, E> {
    /// A select with no alternative.
    pub fn new() -> Self {
        Self { task: None, alternatives: Vec::new() }
    }

    /// Adds an accept alternative.
    ///
    /// # Panics
    ///
    /// If an earlier one is of another task.
    #[track_caller]
    pub fn accept<A, R>(&mut self, entry: &'a Accept<A, R, E>) -> usize {
        self.add(Arm::accept(Some(entry)))
    }

    /// Adds a delay alternative, counted from the first poll of each `wait`. One of zero is an else part.
    pub fn delay(&mut self, duration: Duration) -> usize {
        self.add(Arm::delay(Some(duration)))
    }

    /// Adds a delay until alternative.
    pub fn delay_until(&mut self, time: Time) -> usize {
        self.add(Arm::delay_until(Some(time)))
    }

    /// Adds a terminate alternative. When it is taken the task has completed, and its body should return.
    pub fn terminate(&mut self) -> usize {
        self.add(Arm::terminate(Some(())))
    }

    /// Takes one alternative, waiting if it must.
    ///
    /// # Errors
    ///
    /// If there is none.
    ///
    /// # Panics
    ///
    /// If there are both a delay and a terminate alternative, which Ada forbids.
    ///
    /// # Dropping it
    ///
    /// The entries close, and no call is lost: see [`Accept::enter`].
    #[track_caller]
    pub fn wait(&self) -> impl Future<Output = Result<Selected<'a, E>, ProgramError>> + Send + Unpin {
        refuse_delay_with_terminate(&self.alternatives);
        Selecting::new(self.task, &self.alternatives[..], Location::caller())
    }

    #[track_caller]
    fn add(&mut self, arm: Arm<'a, E>) -> usize {
        self.task = arm.one_task(self.task);
        self.alternatives.push(arm.0);
        self.alternatives.len() - 1
    }
}

impl<E: Timer> Default for Select<'_, E> {
    fn default() -> Self {
        Self::new()
    }
}

impl<E: Timer> fmt::Debug for Select<'_, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Select").field(&self.alternatives).finish()
    }
}

/// The alternative that a [`Select`] took.
///
/// If it is an accept alternative the rendezvous has begun, and dropping this instead of calling
/// [`enter`](Self::enter) gives the caller [`Raised`](crate::CallError::Raised).
#[must_use = "a selected call has to be entered"]
pub struct Selected<'a, E: Timer> {
    pub(super) position: usize,
    pub(super) call: Option<SelectedCall<'a, E>>,
}

pub(super) struct SelectedCall<'a, E: Timer> {
    pub task: &'a Owner<E>,
    pub alternative: Alternative,
    pub call: Accepted<E::Kernel>,
}

impl<'a, E: Timer> Selected<'a, E> {
    /// Which alternative it is, counted from zero in the order in which they were added.
    #[inline(always)]
    pub fn position(&self) -> usize {
        self.position
    }

    /// Starts the accept body, as [`Accept::enter`] does.
    ///
    /// # Panics
    ///
    /// If the alternative is not one that accepts `entry`.
    #[inline(always)]
    #[track_caller]
    pub fn enter<A: Send + 'static, R: Send + 'static>(
        mut self,
        entry: &Accept<A, R, E>,
    ) -> (A, Rendezvous<'a, A, R, E>) {
        let call = self
            .call
            .take_if(|it| Arc::ptr_eq(it.task, entry.task()) && it.alternative == entry.alternative());
        let SelectedCall { task, call, .. } = call.expect("the select did not take this entry");
        Rendezvous::begin(task, call)
    }
}

impl<E: Timer> Drop for Selected<'_, E> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(SelectedCall { task, call, .. }) = self.call.take() {
            E::Kernel::note(Event::Raises, None);
            call.raise(task);
        }
    }
}

impl<E: Timer> fmt::Debug for Selected<'_, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Selected").field("position", &self.position).finish_non_exhaustive()
    }
}

/// What an accept alternative of `future::select!` may name.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "only the future that owns an entry can accept it with `rendez::future::select!`",
    label = "this is not an entry of the `me` that an async task's body was given",
    note = "a task on a thread uses `rendez::select!`"
)]
pub trait Own {
    type Accept;

    fn own(&self) -> &Self::Accept;
}

impl<A, R, E: Timer> Own for Accept<A, R, E> {
    type Accept = Self;

    fn own(&self) -> &Self {
        self
    }
}

impl<T: Own> Own for &T {
    type Accept = T::Accept;

    fn own(&self) -> &T::Accept {
        T::own(self)
    }
}

/// One arm of a `future::select!`, made from `None` if its guard is false.
#[doc(hidden)]
pub struct Arm<'a, E: Timer>(Alternative, Option<&'a Owner<E>>);

impl<'a, E: Timer> Arm<'a, E> {
    #[inline(always)]
    fn new(alternative: Option<Alternative>) -> Self {
        Self(alternative.unwrap_or(Alternative::Closed), None)
    }

    #[inline(always)]
    pub fn accept<A, R>(entry: Option<&'a Accept<A, R, E>>) -> Self {
        Self(entry.map_or(Alternative::Closed, Accept::alternative), entry.map(Accept::task))
    }

    #[inline(always)]
    pub fn delay(duration: Option<Duration>) -> Self {
        Self::new(duration.map(|duration| Alternative::Delay(Expiry::After(duration))))
    }

    #[inline(always)]
    pub fn delay_until(time: Option<Time>) -> Self {
        Self::new(time.map(|time| Alternative::Delay(expiry_at(time))))
    }

    #[inline(always)]
    pub fn terminate(open: Option<()>) -> Self {
        Self::new(open.map(|()| Alternative::Terminate))
    }

    #[inline(always)]
    pub fn otherwise(open: Option<()>) -> Self {
        Self::new(open.map(|()| Alternative::Else))
    }

    #[inline(always)]
    #[track_caller]
    pub fn select<const N: usize>(arms: [Self; N]) -> Selecting<'a, E, [Alternative; N]> {
        let mut task = None;
        for arm in &arms {
            task = arm.one_task(task);
        }
        Selecting::new(task, arms.map(|arm| arm.0), Location::caller())
    }

    /// The task of this arm and of those before it.
    #[inline(always)]
    #[track_caller]
    fn one_task(&self, before: Option<&'a Owner<E>>) -> Option<&'a Owner<E>> {
        let agree = self.1.zip(before).is_none_or(|(own, other)| Arc::ptr_eq(own, other));
        assert!(agree, "the entries of a select must be those of one task");
        before.or(self.1)
    }
}
