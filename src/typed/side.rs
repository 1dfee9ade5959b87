//! The sides from which the entries of a task type are seen.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use super::{accept::Accept, task::Task};
use crate::kernel::{Event, Id};
use crate::raw::{self, EntryId, Hold};
use crate::{CallError, Entry, Kernel, Std};

/// A type that [`task!`](crate::task) has declared.
pub trait TaskType: 'static {
    /// The type as seen from side `S`.
    type As<S: Side>;

    #[doc(hidden)]
    const NAME: &'static str;

    #[doc(hidden)]
    fn assemble<S: Side>(parts: &mut Parts<S>) -> Self::As<S>;
}

/// Whose view of a task's entries this is: a [`Kernel`] stands for its callers', and [`Owner`] for its own. Futures have
/// [`Async`](crate::future::Async) and [`AsyncOwner`](crate::future::AsyncOwner).
pub trait Side: Sealed + 'static {
    /// The kernel that runs the task.
    type Kernel: Kernel;

    /// [`Entry`] or [`Accept`], or their namesakes for futures.
    type Entry<A, R>;

    #[doc(hidden)]
    const OWNS: bool;

    #[doc(hidden)]
    fn view<A, R>(entry: Entry<A, R, Self::Kernel>, proof: &Parts<Self>) -> Self::Entry<A, R>;
}

/// A [`Side`] of callers: threads of a [`Kernel`], or [`Async`](crate::future::Async).
pub trait CallerSide: Side {
    /// What a simple call gives: its result, or a future of that.
    type Call<'a, A: Send + 'static, R: Send + 'static>;

    #[doc(hidden)]
    fn call<A: Send + 'static, R: Send + 'static>(
        entry: &Self::Entry<A, R>,
        arguments: A,
    ) -> Self::Call<'_, A, R>;

    #[doc(hidden)]
    fn from_plain<A, R>(entry: Entry<A, R, Self::Kernel>) -> Self::Entry<A, R>;

    #[doc(hidden)]
    fn to_plain<A, R>(entry: &Self::Entry<A, R>) -> Entry<A, R, Self::Kernel>;
}

/// The [`Side`] of a task's own body.
pub struct Owner<K = Std>(PhantomData<K>);

impl<K> fmt::Debug for Owner<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Owner")
    }
}

pub trait Sealed {}

impl<K: Kernel> Sealed for K {}

impl<K: Kernel> Side for K {
    type Kernel = K;
    type Entry<A, R> = Entry<A, R, K>;
    const OWNS: bool = false;

    fn view<A, R>(entry: Entry<A, R, K>, _: &Parts<Self>) -> Entry<A, R, K> {
        entry
    }
}

impl<K: Kernel> CallerSide for K {
    type Call<'a, A: Send + 'static, R: Send + 'static> = Result<R, CallError<A>>;

    #[inline(always)]
    #[track_caller]
    fn call<A: Send + 'static, R: Send + 'static>(
        entry: &Entry<A, R, K>,
        arguments: A,
    ) -> Result<R, CallError<A>> {
        entry.call(arguments)
    }

    fn from_plain<A, R>(entry: Entry<A, R, K>) -> Entry<A, R, K> {
        entry
    }

    fn to_plain<A, R>(entry: &Entry<A, R, K>) -> Entry<A, R, K> {
        entry.clone()
    }
}

impl<K: Kernel> Sealed for Owner<K> {}

impl<K: Kernel> Side for Owner<K> {
    type Kernel = K;
    type Entry<A, R> = Accept<A, R, K>;
    const OWNS: bool = true;

    fn view<A, R>(entry: Entry<A, R, K>, _: &Parts<Self>) -> Accept<A, R, K> {
        Accept(entry, PhantomData)
    }
}

/// Numbers a task's entries in the order declared. Only the task's own body is given the owner's.
#[doc(hidden)]
pub struct Parts<S: Side + ?Sized> {
    task: Arc<raw::Task<S::Kernel>>,
    next: EntryId,
    /// Where the names go, if anybody asks for them.
    pub(crate) names: Option<Vec<(&'static str, Option<usize>)>>,
}

impl<S: Side> Parts<S> {
    pub(crate) fn new(task: &Arc<raw::Task<S::Kernel>>) -> Self {
        Self { task: task.clone(), next: 0, names: None }
    }

    pub fn task(&self) -> Task<S::Kernel> {
        Task(self.task.clone())
    }

    pub fn entry<A, R>(&mut self, name: &'static str, member: Option<usize>) -> S::Entry<A, R> {
        let id = self.next;
        self.next += 1;
        if let Some(names) = &mut self.names {
            names.push((name, member));
        }
        S::Kernel::note(Event::Declared { task: Id::of(&*self.task), entry: id, name, member }, None);
        #[cfg(feature = "history")]
        if let Some(history) = &self.task.settings.history {
            let name = member.map_or_else(|| name.into(), |member| alloc::format!("{name}({member})"));
            history.name_entry(&self.task, id, &name);
        }
        let task = if S::OWNS { Hold::of_owner(&self.task, id) } else { Hold::new(&self.task, id, true) };
        S::view(Entry { task, profile: PhantomData }, self)
    }
}
