//! What can go wrong, and what a caller may then conclude.

use std::fmt;

/// Why a remote call gave no result. The first three are those of a [local call](rendez::CallError).
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum CallError<A> {
    /// The timed, conditional or withdrawn call was not accepted. No body ended it, and none will.
    Cancelled(A),
    /// The task has completed or was aborted. The arguments come back, unless an accept body had taken them.
    TaskingError(Option<A>),
    /// The body ran exactly once, and was left without a result.
    Raised,
    /// The call never left this process.
    NotSent(A, Error),
    /// The task's host turned the call away. No body ended it, and none will.
    Refused(A, Error),
    /// The body ran exactly once, but its result could not be brought here.
    ResultLost(Error),
    /// Contact was lost. The body runs at most once: it may have run, and it may yet.
    Unknown,
}

impl<A> CallError<A> {
    /// The arguments, if it is certain that no body has ended the call. It is then safe to call again.
    pub fn into_arguments(self) -> Option<A> {
        match self {
            Self::Cancelled(arguments) | Self::NotSent(arguments, _) | Self::Refused(arguments, _) => {
                Some(arguments)
            }
            Self::TaskingError(arguments) => arguments,
            Self::Raised | Self::ResultLost(_) | Self::Unknown => None,
        }
    }
}

/// Leaves the arguments out, so that `unwrap` and `?` work whatever they are.
impl<A> fmt::Debug for CallError<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cancelled(_) => f.write_str("Cancelled(..)"),
            Self::TaskingError(Some(_)) => f.write_str("TaskingError(Some(..))"),
            Self::TaskingError(None) => f.write_str("TaskingError(None)"),
            Self::Raised => f.write_str("Raised"),
            Self::NotSent(_, why) => write!(f, "NotSent(.., {why:?})"),
            Self::Refused(_, why) => write!(f, "Refused(.., {why:?})"),
            Self::ResultLost(why) => write!(f, "ResultLost({why:?})"),
            Self::Unknown => f.write_str("Unknown"),
        }
    }
}

impl<A> fmt::Display for CallError<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cancelled(_) => rendez::CallError::Cancelled(()).fmt(f),
            Self::TaskingError(_) => rendez::CallError::<()>::TaskingError(None).fmt(f),
            Self::Raised => rendez::CallError::<()>::Raised.fmt(f),
            Self::NotSent(_, why) => write!(f, "the call was not sent: {why}"),
            Self::Refused(_, why) => write!(f, "the call was refused: {why}"),
            Self::ResultLost(why) => write!(f, "the call was served, but its result is lost: {why}"),
            Self::Unknown => f.write_str("contact was lost, so the call is carried out once or not at all"),
        }
    }
}

impl<A> std::error::Error for CallError<A> {}

/// Why a task cannot be exported or reached. Its text names the task, the entry and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    text: String,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A name, a setting or an entry's type cannot be used.
    Invalid,
    /// The transport cannot listen, or the system has no random numbers.
    Transport,
    /// The task does not answer. If it has been started again, [`bind`](crate::bind) again.
    NoContact,
    /// Its host speaks another version of the protocol.
    ForeignVersion,
    /// It does not export this entry.
    NoSuchEntry,
    /// The two sides have different ideas of the entry's arguments or result.
    Mismatch,
    /// A limit on callers, calls or bytes has been reached. It may help to try later.
    Busy,
    /// The export has been closed.
    Closed,
    /// A value cannot be written or read, or does not fit in a message.
    BadValue,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, text: impl Into<String>) -> Self {
        Self { kind, text: text.into() }
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl std::error::Error for Error {}

/// Text that came from outside, cut short and with its control characters escaped, so that it is safe in a log.
pub(crate) fn tame(text: &str) -> String {
    const MOST_CHARACTERS: usize = 400;
    let mut tamed = String::new();
    for (position, character) in text.chars().enumerate() {
        match character {
            _ if position == MOST_CHARACTERS => return tamed + "...",
            _ if character.is_control() => tamed.extend(character.escape_default()),
            _ => tamed.push(character),
        }
    }
    tamed
}
