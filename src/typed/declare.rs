//! Task types: the `task!` macro, and the two sides from which its entries are seen.

use alloc::sync::Arc;
use core::fmt;
use core::marker::PhantomData;

use super::{accept::Accept, task::Task};
use crate::kernel::{Event, Id};
use crate::raw::{self, EntryId};
use crate::{Entry, Kernel, Std};

/// Declares a task type, by its entries.
///
/// ```
/// rendez::task! {
///     /// Keeps values under keys.
///     pub type Store<V> {
///         pub entry put(key: u32, value: V);
///         pub entry get(key: u32) -> Option<V>;
///         /// A family of three entries.
///         pub entry lock[3]();
///         entry retry(key: u32) -> Option<V>;
///     }
/// }
///
/// rendez::scope(|s| {
///     let store = s.task::<Store<char>>(|me| {
///         let mut kept = None;
///         me.put.accept(|(key, value)| kept = Some((key, value)));
///         me.get.accept(|wanted| kept.filter(|(key, _)| *key == wanted).map(|(_, value)| value));
///         me.lock[2].accept(|()| ());
///     });
///     store.put(7, 'x').unwrap();
///     assert_eq!(store.get.call(7), Ok(Some('x')));
///     store.lock(2).unwrap();
/// });
/// ```
///
/// The type is a struct with a field for each entry, or an array for a family, as visible as you declared it. It
/// dereferences to [`Task`], and its last type parameter is the [`Side`] from which it is seen:
///
/// | Type | Who has it | Fields | Also |
/// |---|---|---|---|
/// | `Store<V>`, or `Store<V, K>` on kernel `K` | callers | [`Entry`] | `Clone`, `Send`, `Sync`; a method for each entry's simple call |
/// | `Store<V, Owner>`, or `Store<V, Owner<K>>` | the task's body | [`Accept`] | stays on its thread |
///
/// Arguments and results are `Send + 'static`.
#[macro_export]
macro_rules! task {
    ($(
        $(#[$meta:meta])*
        $vis:vis type $name:ident $(<$($param:ident),+ $(,)?>)? {$(
            $(#[$entry_meta:meta])*
            $entry_vis:vis entry $entry:ident $([$size:expr])? ($($arg:ident: $ty:ty),* $(,)?) $(-> $result:ty)?;
        )*}
    )*) => {$(
        $(#[$meta])*
        #[allow(dead_code, unused_parens)]
        $vis struct $name<$($($param,)+)? TaskSide: $crate::Side = $crate::Std> {
            $(
                $(#[$entry_meta])*
                $entry_vis $entry: $crate::__entry!(@type TaskSide::Entry<($($ty),*), ($($result)?)> $(, $size)?),
            )*
            __task: $crate::Task<TaskSide::Kernel>,
        }

        impl<$($($param: 'static),+)?> $crate::TaskType for $name<$($($param),+)?> {
            type As<TaskSide: $crate::Side> = $name<$($($param,)+)? TaskSide>;
            const NAME: &'static str = ::core::stringify!($name);

            fn assemble<TaskSide: $crate::Side>(parts: &mut $crate::__Parts<TaskSide>) -> Self::As<TaskSide> {
                $name { $($entry: $crate::__entry!(@new parts $entry $(, $size)?),)* __task: parts.task() }
            }
        }

        #[allow(dead_code, unused_parens, clippy::type_complexity, clippy::too_many_arguments)]
        impl<$($($param: ::core::marker::Send + 'static,)+)? TaskKernel: $crate::Kernel>
            $name<$($($param,)+)? TaskKernel>
        {$(
            $crate::__entry! {
                @method $(#[$entry_meta])* $entry_vis $entry $([member, $size])? ($($arg: $ty),*) ($($result)?)
            }
        )*}

        impl<$($($param,)+)? TaskKernel: $crate::Kernel> ::core::clone::Clone for $name<$($($param,)+)? TaskKernel> {
            fn clone(&self) -> Self {
                Self { $($entry: self.$entry.clone(),)* __task: self.__task.clone() }
            }
        }

        impl<$($($param,)+)? TaskSide: $crate::Side> ::core::ops::Deref for $name<$($($param,)+)? TaskSide> {
            type Target = $crate::Task<TaskSide::Kernel>;

            fn deref(&self) -> &Self::Target {
                &self.__task
            }
        }

        impl<$($($param,)+)? TaskSide: $crate::Side> ::core::fmt::Debug for $name<$($($param,)+)? TaskSide> {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_tuple(::core::stringify!($name)).field(&self.__task).finish()
            }
        }
    )*};
    ($($other:tt)*) => {
        ::core::compile_error!(
            "expected `type Name { entry name(argument: Type) -> Type; ... }`: \
             each entry starts with `entry`, has parentheses, names its arguments and ends with `;`"
        );
    };
}

/// The parts of [`task!`] that differ between an entry and a family.
#[doc(hidden)]
#[macro_export]
macro_rules! __entry {
    (@type $entry:ty) => { $entry };
    (@type $entry:ty, $size:expr) => { [$entry; $size] };

    (@new $parts:ident $name:ident) => { $parts.entry(::core::stringify!($name), None) };
    (@new $parts:ident $name:ident, $size:expr) => {
        ::core::array::from_fn(|member| $parts.entry(::core::stringify!($name), Some(member)))
    };

    (@method $(#[$meta:meta])* $vis:vis $name:ident $([$member:ident, $size:expr])? ($($arg:ident: $ty:ty),*) $result:ty) => {
        $(#[$meta])*
        #[inline]
        #[track_caller]
        $vis fn $name(
            &self, $($member: usize,)? $($arg: $ty),*
        ) -> ::core::result::Result<$result, $crate::CallError<($($ty),*)>> {
            self.$name$([$member])?.call(($($arg),*))
        }
    };
}

/// A type that [`task!`](crate::task) has declared.
pub trait TaskType: 'static {
    /// The type as seen from side `S`.
    type As<S: Side>;

    #[doc(hidden)]
    const NAME: &'static str;

    #[doc(hidden)]
    fn assemble<S: Side>(parts: &mut Parts<S>) -> Self::As<S>;
}

/// Whose view of a task's entries this is: a [`Kernel`] stands for its callers', and [`Owner`] for its own.
pub trait Side: sealed::Sealed + 'static {
    /// The kernel that runs the task.
    type Kernel: Kernel;

    /// [`Entry`] or [`Accept`].
    type Entry<A, R>;

    #[doc(hidden)]
    fn view<A, R>(entry: Entry<A, R, Self::Kernel>, proof: &Parts<Self>) -> Self::Entry<A, R>;
}

/// The [`Side`] of a task's own body.
pub struct Owner<K = Std>(PhantomData<K>);

impl<K> fmt::Debug for Owner<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Owner")
    }
}

mod sealed {
    pub trait Sealed {}
    impl<K: crate::Kernel> Sealed for K {}
    impl<K: crate::Kernel> Sealed for super::Owner<K> {}
}

impl<K: Kernel> Side for K {
    type Kernel = K;
    type Entry<A, R> = Entry<A, R, K>;

    fn view<A, R>(entry: Entry<A, R, K>, _: &Parts<Self>) -> Entry<A, R, K> {
        entry
    }
}

impl<K: Kernel> Side for Owner<K> {
    type Kernel = K;
    type Entry<A, R> = Accept<A, R, K>;

    fn view<A, R>(entry: Entry<A, R, K>, _: &Parts<Self>) -> Accept<A, R, K> {
        Accept(entry, PhantomData)
    }
}

/// Numbers a task's entries in the order declared. Only the task's own thread is given the owner's.
#[doc(hidden)]
pub struct Parts<S: Side + ?Sized> {
    task: Arc<raw::Task<S::Kernel>>,
    next: EntryId,
}

impl<S: Side> Parts<S> {
    pub(super) fn new(task: &Arc<raw::Task<S::Kernel>>) -> Self {
        Self { task: task.clone(), next: 0 }
    }

    pub fn task(&self) -> Task<S::Kernel> {
        Task(self.task.clone())
    }

    pub fn entry<A, R>(&mut self, name: &'static str, member: Option<usize>) -> S::Entry<A, R> {
        let id = self.next;
        self.next += 1;
        S::Kernel::note(Event::Declared { task: Id::of(&*self.task), entry: id, name, member }, None);
        #[cfg(feature = "history")]
        if let Some(history) = &self.task.history {
            let name = member.map_or_else(|| name.into(), |member| alloc::format!("{name}({member})"));
            history.name_entry(&self.task, id, &name);
        }
        S::view(Entry { task: self.task.clone(), id, profile: PhantomData }, self)
    }
}
