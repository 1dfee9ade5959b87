//! What `rendez-remote` needs in order to make a call on another's behalf: the names of entries, and priorities.

use alloc::vec::Vec;

use crate::typed::context::Context;
use crate::typed::side::Parts;
use crate::{Entry, Kernel, Priority, Std, TaskType, raw};

/// An entry's name as it was declared, and its index if it is a member of a family.
pub type EntryName = (&'static str, Option<usize>);

/// The name of the entry that `pick` takes from a `T`, unless it gives one of some other task.
pub fn name_of<T: TaskType, A, R>(pick: impl FnOnce(&T::As<Std>) -> &Entry<A, R>) -> Option<EntryName> {
    let stand_in = raw::Task::environment_of_future();
    let mut parts = Parts::new(&stand_in);
    parts.names = Some(Vec::new());
    let entries = T::assemble(&mut parts);
    let entry = pick(&entries);
    core::ptr::eq(&**entry.task, &*stand_in).then(|| parts.names.unwrap_or_default()[entry.number()])
}

/// The priority that a call would have if the running future, or else this thread, made it.
pub fn priority() -> Priority {
    Std::with_polling(|polling| polling.priority_of_task()).unwrap_or_else(|| {
        Context::<Std>::with(|context| context.me.base_priority().max(context.me.inherited_priority()))
    })
}

/// Runs `poll`, which does not unwind. The calls that futures make in it have this `priority`.
pub fn with_priority<R>(priority: Priority, poll: impl FnOnce() -> R) -> R {
    Std::with_polling(|polling| polling.as_task(&mut None, priority, poll))
}
