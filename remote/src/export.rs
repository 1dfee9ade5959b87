//! Offering a task's entries under a name.

use std::collections::HashSet;
use std::fmt;
use std::time::Duration;

use futures_channel::oneshot;
use rendez::future::{Executor, Handle, Threads};
use rendez::{Std, TaskType};

use crate::counters::SharedTally;
use crate::host::{Service, serve};
use crate::link::{Endpoint, fresh_id, max_message};
use crate::port::Port;
use crate::profile::describe;
use crate::protocol::{Exported, Header, Host, Id, LEASES, Limits, Message, REPLY_OVERHEAD, Terms, encode};
use crate::transport::{Address, Transport};
use crate::{Counters, Error, ErrorKind, Value};

type Offer = (Exported, Box<dyn Port>);

/// The least that a transport must carry: a reply with the reason for a refusal.
const LEAST_MESSAGE: usize = 4096;

/// Begins to export a `task`, on a thread or as a future, under a `name` of 1 to 255 bytes. Any text will do.
///
/// Only the entries that you go on to name can be reached.
pub fn export<T, H>(name: &str, task: &H) -> Exporter<T>
where
    T: TaskType<As<Std> = T>,
    H: Handle<Kernel = Std, As<Std> = T>,
{
    Exporter {
        name: name.into(),
        task: task.to_blocking(),
        entries: Ok(Vec::new()),
        lease: Duration::from_secs(10),
        calls_per_caller: 1024,
        limits: Limits { callers: 4096, calls: 16_384, bytes: 64 << 20 },
    }
}

/// An export that has not started: see [`export`].
#[must_use = "it exports nothing until it is started"]
pub struct Exporter<T> {
    name: String,
    task: T,
    entries: Result<Vec<Offer>, Error>,
    lease: Duration,
    calls_per_caller: u16,
    limits: Limits,
}

impl<T: TaskType<As<Std> = T>> Exporter<T> {
    /// Exports an entry, as in `.entry(|bank| &bank.transfer)`.
    pub fn entry<A: Value, R: Value>(self, pick: impl Fn(&T) -> &rendez::Entry<A, R>) -> Self {
        self.family(|task| std::slice::from_ref(pick(task)))
    }

    /// Exports a family of entries, or a range of its members, as in `.family(|bank| &bank.lock)`.
    pub fn family<A: Value, R: Value>(mut self, pick: impl Fn(&T) -> &[rendez::Entry<A, R>]) -> Self {
        let members = pick(&self.task);
        if !members.is_empty() {
            self.entries = self.entries.and_then(|mut entries| {
                let described = describe::<T, A, R>(|task| &pick(task)[0])?;
                for (offset, member) in members.iter().enumerate() {
                    entries.push((described(offset), Box::new(member.to_async::<Threads>())));
                }
                Ok(entries)
            });
        }
        self
    }

    /// Sets how long either side waits for a silent other: from 10 ms to a day, and 10 s unless set.
    ///
    /// After that long, the calls of a caller that has vanished leave the queues, and calls to a task that has vanished
    /// end as [`Unknown`](crate::CallError::Unknown). A call may last any time while both are in contact. Choose a lease
    /// of at least 32 round trips, since a message is sent again after a 32nd of it.
    pub fn with_lease(self, lease: Duration) -> Self {
        Self { lease, ..self }
    }

    /// Sets how many bindings there can be at a time: 4,096 unless set.
    pub fn with_max_callers(mut self, callers: usize) -> Self {
        self.limits.callers = callers;
        self
    }

    /// Sets how many remote calls can be queued or in a body at a time: 16,384 unless set.
    pub fn with_max_calls(mut self, calls: usize) -> Self {
        self.limits.calls = calls;
        self
    }

    /// Sets how many calls one binding can have open at a time: 1,024 unless set.
    pub fn with_max_calls_per_caller(self, calls: u16) -> Self {
        Self { calls_per_caller: calls, ..self }
    }

    /// Sets how many bytes of arguments and unacknowledged results it holds before it refuses calls: 64 MiB unless set.
    pub fn with_max_bytes(mut self, bytes: usize) -> Self {
        self.limits.bytes = bytes;
        self
    }

    /// Starts a new incarnation of the name. Nothing stops a second from starting: each caller binds to just one.
    ///
    /// # Errors
    ///
    /// If the name, a setting or an entry is [`Invalid`](ErrorKind::Invalid), or the transport cannot listen.
    pub async fn start<N: Transport>(self, transport: &N) -> Result<Export, Error> {
        let Self { name, entries, lease, calls_per_caller: slots, limits, task } = self;
        drop(task);
        let (address, max_message) = (Address::of_task(&name)?, max_message(transport));
        let (entries, ports): (Vec<_>, Vec<_>) = entries?.into_iter().unzip();
        let terms = Terms { lease, slots, max_message: max_message as u32, entries };
        check(&terms, limits)
            .map_err(|why| Error::new(ErrorKind::Invalid, format!("cannot export {name:?}: {why}")))?;

        let (host, endpoint) =
            (Host::new(fresh_id()?, terms, limits), Endpoint::open(transport, &address).await?);
        let ((open, closed), (running, ended)) = (oneshot::channel(), oneshot::channel());
        let export = Export { name, tally: endpoint.tally.clone(), open, ended };
        N::Executor::spawn(async move {
            serve(endpoint, Service { host, ports, room: max_message - REPLY_OVERHEAD, lease, closed }).await;
            drop(running);
        });
        Ok(export)
    }
}

fn check(terms: &Terms, limits: Limits) -> Result<(), String> {
    let mut names = HashSet::new();
    let header = Header { caller: Id::ANY, host: Id::ANY, session: 0 };
    let needed = encode(header, &Message::Bound(terms.clone())).len().max(LEAST_MESSAGE);
    if terms.entries.is_empty() {
        Err("no entry is exported".into())
    } else if let Some(twice) = terms.entries.iter().find(|entry| !names.insert(&entry.name)) {
        Err(format!("the entry {} is exported twice", twice.name))
    } else if !LEASES.contains(&terms.lease) {
        Err(format!("a lease is from 10 ms to a day, and this one is {:?}", terms.lease))
    } else if [terms.slots.into(), limits.callers, limits.calls, limits.bytes].contains(&0) {
        Err("a limit of zero would refuse every call".into())
    } else if needed > terms.max_message as usize {
        Err(format!("it needs messages of {needed} bytes, and the most is {}", terms.max_message))
    } else {
        Ok(())
    }
}

impl<T> fmt::Debug for Exporter<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Exporter").field("name", &self.name).finish_non_exhaustive()
    }
}

/// A task that is exported. Like any handle, it keeps a task that has no scope from its terminate alternative.
///
/// Dropping it begins to [`close`](Self::close) it.
#[must_use = "dropping it ends the export"]
pub struct Export {
    name: String,
    tally: SharedTally,
    open: oneshot::Sender<()>,
    ended: oneshot::Receiver<()>,
}

impl Export {
    /// Refuses the remote calls that are queued, and waits until the others have ended and their callers are told.
    pub async fn close(self) {
        drop(self.open);
        _ = self.ended.await;
    }

    /// What it has seen so far.
    pub fn counters(&self) -> Counters {
        self.tally.lock().counters
    }
}

impl fmt::Debug for Export {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Export").field("name", &self.name).finish_non_exhaustive()
    }
}
