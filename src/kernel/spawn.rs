//! What a kernel is told of a thread that it is to start, and how it refuses.

use alloc::boxed::Box;
use core::error::Error;
use core::fmt;

/// How a task would like its thread. See [`Kernel::try_spawn`](super::Kernel::try_spawn).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ThreadOptions<'a> {
    /// The name of the task's type.
    pub name: &'a str,
    /// In bytes, if one was asked for.
    pub stack_size: Option<usize>,
}

/// Why a task was not started. Its body has been dropped, and its callers get Tasking_Error.
#[derive(Debug)]
#[non_exhaustive]
pub enum SpawnError {
    /// The kernel has no thread for it, for this reason. That of [`Std`](super::Std) is an `io::Error`.
    Refused(Box<dyn Error + Send + Sync>),
    /// The scope has ended. Only a clone can outlive it.
    ScopeEnded,
}

impl SpawnError {
    #[cfg(feature = "std")]
    pub(crate) fn refused(reason: std::io::Error) -> Self {
        Self::Refused(Box::new(reason))
    }

    /// For the forms of a start that cannot fail.
    #[track_caller]
    pub(crate) fn or_panic<T>(result: Result<T, Self>) -> T {
        match result {
            Ok(started) => started,
            Err(Self::Refused(reason)) => panic!("the system refused a thread for the task: {reason}"),
            Err(error) => panic!("{error}"),
        }
    }
}

impl fmt::Display for SpawnError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Refused(_) => "the system refused a thread for the task",
            Self::ScopeEnded => "Program_Error: the task's scope has ended",
        })
    }
}

impl Error for SpawnError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        if let Self::Refused(reason) = self { Some(&**reason) } else { None }
    }
}
