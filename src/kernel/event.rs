//! What the typed API tells a checker, so that a failure can be put into words. Other kernels ignore it.

use core::any::Any;

use crate::raw::{Alternative, CallKind, EntryId, Fate};

/// Names a task, a scope or a call by its address, for as long as it exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Id(usize);

impl Id {
    #[inline]
    pub(crate) fn of<T: ?Sized>(value: &T) -> Self {
        Self(core::ptr::from_ref(value).addr())
    }
}

/// Something that the calling task is about to do, or, in the past tense, has just done.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Event<'a> {
    Created {
        task: Id,
        name: &'static str,
        scope: Id,
    },
    Declared {
        task: Id,
        entry: EntryId,
        name: &'static str,
        member: Option<usize>,
    },
    Starts(Id),
    /// This thread is the one that runs that task.
    Became(Id),
    Terminated,
    Calls {
        task: Id,
        entry: EntryId,
        kind: CallKind,
        call: Id,
    },
    Returned(Fate),
    Selects(&'a [Alternative]),
    Accepted {
        entry: EntryId,
        call: Id,
    },
    /// A select took this alternative, which accepts nothing.
    Took(Alternative),
    Replies,
    Raises,
    Requeues {
        task: Id,
        entry: EntryId,
        call: Id,
    },
    Delays,
    Aborts(Id),
    /// The abort has reached this task: the one that it named, or a dependent.
    MadeAbnormal(Id),
    /// An attribute had this value.
    Asked {
        what: &'static str,
        task: Id,
        answer: bool,
    },
    Counted {
        entry: EntryId,
        count: usize,
    },
    AwaitsScope(Id),
    AwaitsEnd(Id),
    /// A future gives up its call, or its accept or select.
    Withdraws(&'static str),
    /// A task has ended with this panic, and nobody will learn of it.
    Unheard(&'a (dyn Any + Send)),
    /// The task stops, as it is abnormal.
    Stops,
    /// An unwinding begins that no panic hook sees.
    Unwinds,
    /// The start of a `catch_unwind` of this crate's.
    Catches,
    /// Its end, and the panic that it caught.
    Caught(Option<&'a (dyn Any + Send)>),
}
