//! A task and its entries, as they are seen from elsewhere.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::time::Duration;

use futures_channel::{mpsc, oneshot};
use rendez::future::{Executor, Timer};
use rendez::{Std, TaskType, Time};

use crate::call::{Call, Patience};
use crate::caller::{Command, Errand, attend};
use crate::counters::SharedTally;
use crate::error::tame;
use crate::link::{Endpoint, fresh_id, max_message};
use crate::profile::describe;
use crate::protocol::{CALL_OVERHEAD, Exported, Hindrance, VERSION};
use crate::transport::{Address, Transport};
use crate::{Counters, Error, ErrorKind, Value};

/// Finds the task that is exported under `name`, and waits up to five seconds for there to be one.
///
/// # Errors
///
/// As [`bind_timeout`].
pub async fn bind<T: TaskType>(transport: &impl Transport, name: &str) -> Result<Remote<T>, Error> {
    bind_timeout(transport, name, Duration::from_secs(5)).await
}

/// As [`bind`], and waits up to `timeout`.
///
/// # Errors
///
/// [`NoContact`](ErrorKind::NoContact) if no such task answers in time. At once, if its host has all the callers that it
/// takes or speaks another version, the name is invalid, or the transport cannot listen.
pub async fn bind_timeout<T: TaskType>(
    transport: &impl Transport,
    name: &str,
    timeout: Duration,
) -> Result<Remote<T>, Error> {
    Ok(Remote { binding: Arc::new(Binding::make(transport, name, timeout).await?), task: PhantomData })
}

/// A binding to one incarnation of a task of type `T`. Clones share it, and it lasts while they or its entries do.
///
/// It finds that task again after a partition. It never goes over to another of the same name, such as the task started
/// again, whose state may differ: for that, [`bind`] again.
pub struct Remote<T> {
    binding: Arc<Binding>,
    task: PhantomData<fn() -> T>,
}

impl<T: TaskType<As<Std> = T>> Remote<T> {
    /// One of the task's entries, as in `.entry(|bank| &bank.transfer)` or `.entry(|bank| &bank.lock[2])`. Keep it:
    /// comparing types takes longer than a call.
    ///
    /// # Errors
    ///
    /// If the task does not export the entry, or has other types for it. No message is needed to tell.
    pub fn entry<A: Value, R: Value>(
        &self,
        pick: impl FnOnce(&T) -> &rendez::Entry<A, R>,
    ) -> Result<Entry<A, R>, Error> {
        let Exported { name, profile } = describe::<T, A, R>(pick)?(0);
        let Binding { name: task, entries, .. } = &*self.binding;
        let Some((theirs, number)) = entries.iter().zip(0..).find(|(entry, _)| entry.name == name) else {
            let others = tame(&Vec::from_iter(entries.iter().map(|entry| &*entry.name)).join(", "));
            return Err(Error::new(
                ErrorKind::NoSuchEntry,
                format!("{task:?} does not export {name}, only {others}"),
            ));
        };
        if theirs.profile != profile {
            let (theirs, ours) = contrast(&theirs.profile, &profile);
            let text = format!("entry {name} of {task:?} is `{theirs}`, but this caller expects `{ours}`");
            return Err(Error::new(ErrorKind::Mismatch, text));
        }
        Ok(Entry { binding: self.binding.clone(), number, profile: PhantomData })
    }
}

/// Both texts, from a little before the place where they part.
fn contrast(one: &str, other: &str) -> (String, String) {
    let common = one.bytes().zip(other.bytes()).take_while(|(one, other)| one == other).count();
    let start = one.floor_char_boundary(common.saturating_sub(200));
    let tail = |text: &str| format!("{}{}", if start > 0 { "..." } else { "" }, tame(&text[start..]));
    (tail(one), tail(other))
}

impl<T> Remote<T> {
    /// What the binding has seen so far.
    pub fn counters(&self) -> Counters {
        self.binding.tally.lock().counters
    }
}

impl<T> Clone for Remote<T> {
    fn clone(&self) -> Self {
        Self { binding: self.binding.clone(), task: PhantomData }
    }
}

impl<T> fmt::Debug for Remote<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Remote").field(&self.binding.name).finish()
    }
}

/// An entry of a remote task, which takes arguments `A` and gives a result `R`.
///
/// Its calls are futures for any executor, and a thread can [`wait`](crate::Wait) for them. Each is made when it is
/// first polled, with the priority of the task that polls it.
pub struct Entry<A, R = ()> {
    pub(crate) binding: Arc<Binding>,
    pub(crate) number: u32,
    profile: PhantomData<fn(A) -> R>,
}

impl<A: Value, R: Value> Entry<A, R> {
    /// A simple call: it waits until the task accepts it and the accept body ends.
    pub fn call(&self, arguments: A) -> Call<'_, A, R> {
        Call::new(self, arguments, Patience::Endless)
    }

    /// A conditional call: it goes ahead only if the task is blocked on this entry when the call arrives.
    pub fn try_call(&self, arguments: A) -> Call<'_, A, R> {
        self.call_timeout(arguments, Duration::ZERO)
    }

    /// A timed call: it waits at most `timeout` for the rendezvous to **start**. Zero makes a conditional call.
    ///
    /// The task's host measures that time, and the caller waits to hear what it has decided. So the call can take longer,
    /// by a round trip, or by a lease if contact is lost.
    pub fn call_timeout(&self, arguments: A, timeout: Duration) -> Call<'_, A, R> {
        Call::new(self, arguments, Patience::For(timeout))
    }

    /// As [`call_timeout`](Self::call_timeout), for the time that is left until `deadline` on the clock of the
    /// transport's executor.
    pub fn call_until(&self, arguments: A, deadline: Time) -> Call<'_, A, R> {
        Call::new(self, arguments, Patience::Until(deadline))
    }
}

impl<A, R> Entry<A, R> {
    pub(crate) fn name(&self) -> String {
        format!("entry {} of {:?}", self.binding.entries[self.number as usize].name, self.binding.name)
    }
}

impl<A, R> Clone for Entry<A, R> {
    fn clone(&self) -> Self {
        Self { binding: self.binding.clone(), ..*self }
    }
}

impl<A, R> fmt::Debug for Entry<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name())
    }
}

/// What the handles of one binding share.
pub(crate) struct Binding {
    pub name: String,
    entries: Vec<Exported>,
    /// The most bytes of arguments.
    pub room: usize,
    pub commands: mpsc::UnboundedSender<Command>,
    pub next_key: AtomicU64,
    pub now: fn() -> Time,
    tally: SharedTally,
}

impl Binding {
    async fn make<N: Transport>(transport: &N, name: &str, patience: Duration) -> Result<Self, Error> {
        let (task, id) = (Address::of_task(name)?, fresh_id()?);
        let endpoint = Endpoint::open(transport, &Address::of_caller(id)).await?;
        let ((sender, commands), (bound, answer)) = (mpsc::unbounded(), oneshot::channel());
        let mut binding = Self {
            name: name.into(),
            entries: Vec::new(),
            room: 0,
            commands: sender,
            next_key: AtomicU64::new(0),
            now: N::Executor::now,
            tally: endpoint.tally.clone(),
        };
        N::Executor::spawn(attend(endpoint, Errand { id, task, patience, bound, commands }));
        let terms =
            answer.await.unwrap_or(Err(Hindrance::NoContact)).map_err(|hindrance| match hindrance {
                Hindrance::NoContact => {
                    binding.silence(format!("no task named {name:?} has answered in {patience:?}"))
                }
                other => binding.explain(other),
            })?;
        binding.entries = terms.entries;
        binding.room = max_message(transport).min(terms.max_message as usize).saturating_sub(CALL_OVERHEAD);
        Ok(binding)
    }

    pub fn explain(&self, hindrance: Hindrance) -> Error {
        let name = &self.name;
        let (kind, text) = match hindrance {
            Hindrance::NoContact | Hindrance::Withdrawn => {
                return self
                    .silence(format!("{name:?} does not answer, and if it has restarted, bind again"));
            }
            Hindrance::TooManyCalls(most) => (
                ErrorKind::Busy,
                format!("{name:?} takes {most} calls at a time from one binding, and all are open"),
            ),
            Hindrance::TooManyCallers => {
                (ErrorKind::Busy, format!("{name:?} has all the callers that it takes"))
            }
            Hindrance::Closed => (ErrorKind::Closed, format!("the export of {name:?} has been closed")),
            Hindrance::ForeignVersion(theirs) => (
                ErrorKind::ForeignVersion,
                format!(
                    "{name:?} speaks version {theirs} of the protocol, and this caller version {VERSION}"
                ),
            ),
        };
        Error::new(kind, text)
    }

    fn silence(&self, text: String) -> Error {
        let cause = self.tally.lock().failure.as_ref().map(|failure| format!(" ({failure})"));
        Error::new(ErrorKind::NoContact, text + &cause.unwrap_or_default())
    }
}
