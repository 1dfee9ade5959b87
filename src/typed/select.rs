//! The selective accept: its builder, and what `select!` expands to.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::panic::Location;
use core::time::Duration;

use super::context::{Context, Invariant, Line, OwnerOnly, stop};
use crate::kernel::{Event, Id};
use crate::raw::{self, Accepted, Alternative, EntryId, Expiry};
use crate::{Accept, Kernel, Rendezvous, Std, Time};

/// A selective accept whose alternatives are known only at run time. Otherwise use [`select!`](crate::select).
///
/// Add the open alternatives, each of which is given its position, and [`wait`](Self::wait) as often as you like.
///
/// ```
/// rendez::task! { type Doors { entry knock[8]() -> usize; } }
///
/// rendez::scope(|s| {
///     let doors = s.task::<Doors>(|me| {
///         let mut select = rendez::Select::new();
///         for door in &me.knock {
///             select.accept(door);
///         }
///         let end = select.terminate();
///         loop {
///             let selected = select.wait().unwrap();
///             let position = selected.position();
///             if position == end {
///                 return;
///             }
///             let ((), call) = selected.enter(&me.knock[position]);
///             call.reply(position);
///         }
///     });
///     assert_eq!(doors.knock(5), Ok(5));
/// });
/// ```
pub struct Select<K: Kernel = Std> {
    alternatives: Vec<Alternative>,
    owner: PhantomData<(K, OwnerOnly)>,
}

impl<K: Kernel> Select<K> {
    /// A select with no alternative.
    pub fn new() -> Self {
        Self { alternatives: Vec::new(), owner: PhantomData }
    }

    /// Adds an accept alternative.
    pub fn accept<A, R>(&mut self, entry: &Accept<A, R, K>) -> usize {
        self.add(Alternative::Accept(entry.number()))
    }

    /// Adds a delay alternative, counted from each `wait`. One of zero is an else part.
    pub fn delay(&mut self, duration: Duration) -> usize {
        self.add(Alternative::Delay(Expiry::After(duration)))
    }

    /// Adds a delay until alternative.
    pub fn delay_until(&mut self, time: Time) -> usize {
        self.add(Alternative::Delay(time.expiry()))
    }

    /// Adds a terminate alternative. When it is taken the task has completed, and its body should return.
    pub fn terminate(&mut self) -> usize {
        self.add(Alternative::Terminate)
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
    #[track_caller]
    pub fn wait(&self) -> Result<Selected<K>, ProgramError> {
        refuse_delay_with_terminate(&self.alternatives);
        // With no accept alternative, nothing else shows that this is the kernel that a check runs on.
        K::with_local(|_| ());
        select(&self.alternatives)
    }

    fn add(&mut self, alternative: Alternative) -> usize {
        self.alternatives.push(alternative);
        self.alternatives.len() - 1
    }
}

impl<K: Kernel> Default for Select<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Kernel> fmt::Debug for Select<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Select").field(&self.alternatives).finish()
    }
}

#[inline(always)]
#[track_caller]
pub(super) fn select<K: Kernel>(alternatives: &[Alternative]) -> Result<Selected<K>, ProgramError> {
    let line = Location::caller();
    Context::<K>::with_owner(
        #[inline(always)]
        |context| {
            // Only a destructor of a thread-local can hold entries that have outlived their task.
            if !context.in_body.get() && alternatives.iter().any(|it| it.entry().is_some()) {
                stop::<K>(line);
            }
            K::note(Event::Selects(alternatives), Some(line));
            let Ok(selected) = raw::selective(&context.me, alternatives) else { stop::<K>(line) };
            let (position, call) = taken(selected, alternatives, line)?;
            let call = alternatives[position].entry().zip(call.map(|call| context.hold(call)));
            Ok(Selected { position, call, kernel: PhantomData, owner: PhantomData })
        },
    )
}

#[track_caller]
pub(crate) fn refuse_delay_with_terminate(alternatives: &[Alternative]) {
    let delays = alternatives.iter().any(|it| it.expiry().is_some());
    let terminates = alternatives.contains(&Alternative::Terminate);
    assert!(!(delays && terminates), "a select cannot have both a delay and a terminate alternative");
}

/// The position of the alternative that was selected, and its call if it accepts one.
#[inline(always)]
pub(crate) fn taken<K: Kernel>(
    selected: raw::Selected<K>,
    alternatives: &[Alternative],
    line: Line,
) -> Result<(usize, Option<Accepted<K>>), ProgramError> {
    let (position, call) = match selected {
        raw::Selected::Accepted(position, call) => (position, Some(call)),
        raw::Selected::GaveUp(position) => (position, None),
        raw::Selected::Terminate => {
            (alternatives.iter().take_while(|it| **it != Alternative::Terminate).count(), None)
        }
        raw::Selected::ProgramError => return Err(ProgramError),
    };
    let taken = alternatives[position];
    let accepted = taken.entry().zip(call.as_ref().map(Accepted::id));
    K::note(accepted.map_or(Event::Took(taken), |(entry, call)| Event::Accepted { entry, call }), Some(line));
    Ok((position, call))
}

/// The alternative that a [`Select`] took.
///
/// If it is an accept alternative the rendezvous has begun, and dropping this instead of calling
/// [`enter`](Self::enter) gives the caller [`CallError::Raised`](crate::CallError::Raised).
#[must_use = "a selected call has to be entered"]
pub struct Selected<K: Kernel = Std> {
    position: usize,
    /// The entry, and the call's name in the task's context.
    call: Option<(EntryId, Id)>,
    kernel: Invariant<K>,
    owner: OwnerOnly,
}

impl<K: Kernel> Selected<K> {
    /// Which alternative it is, counted from zero in the order in which they were added.
    #[inline]
    pub fn position(&self) -> usize {
        self.position
    }

    /// Starts the accept body, as [`Accept::enter`] does.
    ///
    /// # Panics
    ///
    /// If the alternative is not one that accepts `entry`.
    #[inline]
    #[track_caller]
    pub fn enter<A: Send + 'static, R: Send + 'static>(
        mut self,
        entry: &Accept<A, R, K>,
    ) -> (A, Rendezvous<A, R, K>) {
        let call = self.call.take_if(|(selected, _)| *selected == entry.number());
        let (_, call) = call.expect("the select did not take this entry");
        Rendezvous::begin(call)
    }
}

impl<K: Kernel> Drop for Selected<K> {
    #[inline]
    fn drop(&mut self) {
        if let Some((_, call)) = self.call.take() {
            Context::<K>::with_owner(|context| {
                if let Some(call) = context.release(call) {
                    K::note(Event::Raises, None);
                    call.raise(context.me.task());
                }
            });
        }
    }
}

impl<K: Kernel> fmt::Debug for Selected<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Selected").field("position", &self.position).finish_non_exhaustive()
    }
}

/// A select had no open alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProgramError;

impl fmt::Display for ProgramError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Program_Error: every alternative of the select is closed")
    }
}

impl core::error::Error for ProgramError {}

/// What an accept alternative of `select!` may name.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "only the task that owns an entry can accept it",
    label = "this is not an entry of the `me` that the task's body was given",
    note = "a task that is a future uses `rendez::future::select!`"
)]
pub trait Own {
    type Accept;

    fn own(&self) -> &Self::Accept;
}

impl<A, R, K: Kernel> Own for Accept<A, R, K> {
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

/// One arm of a `select!`, made from `None` if its guard is false. Its accept arms tell the others the kernel.
#[doc(hidden)]
pub struct Arm<K>(Alternative, PhantomData<K>);

impl<K: Kernel> Arm<K> {
    #[inline]
    fn new(alternative: Option<Alternative>) -> Self {
        Self(alternative.unwrap_or(Alternative::Closed), PhantomData)
    }

    #[inline]
    pub fn accept<A, R>(entry: Option<&Accept<A, R, K>>) -> Self {
        Self::new(entry.map(|entry| Alternative::Accept(entry.number())))
    }

    #[inline]
    pub fn delay(duration: Option<Duration>) -> Self {
        Self::new(duration.map(|duration| Alternative::Delay(Expiry::After(duration))))
    }

    #[inline]
    pub fn delay_until(time: Option<Time>) -> Self {
        Self::new(time.map(|time| Alternative::Delay(time.expiry())))
    }

    #[inline]
    pub fn terminate(open: Option<()>) -> Self {
        Self::new(open.map(|()| Alternative::Terminate))
    }

    #[inline]
    pub fn otherwise(open: Option<()>) -> Self {
        Self::new(open.map(|()| Alternative::Else))
    }

    #[inline]
    #[track_caller]
    pub fn select<const N: usize>(arms: [Self; N]) -> Selected<K> {
        match select(&arms.map(|arm| arm.0)) {
            Ok(selected) => selected,
            Err(error) => panic!("{error}"),
        }
    }
}
