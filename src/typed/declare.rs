//! The `task!` macro.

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
/// dereferences to [`Task`](crate::Task), and its last type parameter is the [`Side`](crate::Side) from which it is seen:
///
/// | Type | Who has it | Fields | Also |
/// |---|---|---|---|
/// | `Store<V>`, or `Store<V, K>` on kernel `K` | threads that call | [`Entry`](crate::Entry) | `Clone`, `Send`, `Sync`; a method for each entry's simple call |
/// | `Store<V, Owner>`, or `Store<V, Owner<K>>` | the body, on a thread | [`Accept`](crate::Accept) | stays on its thread |
/// | `Store<V, Async<E>>` | futures that call | [`future::Entry`](crate::future::Entry) | as for threads, and the methods give futures |
/// | `Store<V, AsyncOwner<E>>` | the body, as a future | [`future::Accept`](crate::future::Accept) | `Send`, `Sync` |
///
/// Arguments and results are `Send + 'static`.
///
/// # Generics
///
/// A task type can have type parameters with bounds, const parameters and a `where` clause, but no defaults. Its side is
/// the parameter `TaskSide`, so an entry on the same kernel, whichever that is, has the type shown here:
///
/// ```
/// use rendez::{Entry, Tasking, accept, task};
///
/// task! {
///     type Hub<T: Clone + Default, const N: usize> where T: Send {
///         entry subscribe[N](listener: Entry<T, (), TaskSide::Kernel>);
///     }
///     type Listener { entry hear(news: u8); }
/// }
///
/// fn program<K: Tasking>() {
///     K::scope(|s| {
///         let hub = s.task::<Hub<u8, 2>>(|me| {
///             let (listener, call) = me.subscribe[1].enter();
///             call.reply(());
///             listener.call(7).unwrap();
///         });
///         let listener = s.task::<Listener>(|me| accept!(me.hear(news) { assert_eq!(news, 7) }));
///         hub.subscribe(1, listener.hear.clone()).unwrap();
///     });
/// }
/// program::<rendez::Std>();
/// ```
///
/// Bounds are read a token at a time, so if they are very long, give each type a `task!` of its own.
#[macro_export]
macro_rules! task {
    ($($(#[$meta:meta])* $vis:vis type $name:ident $(<$($param:ident),+ $(,)?>)? { $($entries:tt)* })*) => {$(
        $crate::__task!(@emit [$(#[$meta])* $vis $name] [$($($param [$param])+)?] [] { $($entries)* });
    )*};
    ($(#[$meta:meta])* $vis:vis type $name:ident < $($rest:tt)*) => {
        $crate::__task!(@param [$(#[$meta])* $vis $name] [] [] $($rest)*);
    };
    ($(#[$meta:meta])* $vis:vis type $name:ident $($rest:tt)*) => {
        $crate::__task!(@clause [$(#[$meta])* $vis $name] [] [] $($rest)*);
    };
    ($($other:tt)*) => { $crate::__task!(@slip); };
}

/// Reads one task type into `[attributes visibility name] [each parameter's name, and its declaration] [bounds]`, and
/// declares it.
#[doc(hidden)]
#[macro_export]
macro_rules! __task {
    // Before a parameter.
    (@param $head:tt $params:tt $bounds:tt > $($rest:tt)*) => { $crate::__task!(@clause $head $params $bounds $($rest)*); };
    (@param $head:tt $params:tt $bounds:tt , $($rest:tt)*) => { $crate::__task!(@param $head $params $bounds $($rest)*); };
    (@param $head:tt [$($params:tt)*] $bounds:tt const $name:ident : $ty:ident $($rest:tt)*) => {
        $crate::__task!(@param $head [$($params)* $name [const $name: $ty]] $bounds $($rest)*);
    };
    (@param $head:tt [$($params:tt)*] [$($bounds:tt)*] $name:ident : $($rest:tt)*) => {
        $crate::__task!(@bound $head [$($params)* $name [$name]] [$($bounds)* $name:] [] $($rest)*);
    };
    (@param $head:tt [$($params:tt)*] $bounds:tt $name:ident $($rest:tt)*) => {
        $crate::__task!(@param $head [$($params)* $name [$name]] $bounds $($rest)*);
    };

    // In its bounds, with a mark for each `<` that is open.
    (@bound $head:tt $params:tt [$($bounds:tt)*] [] , $($rest:tt)*) => {
        $crate::__task!(@param $head $params [$($bounds)*,] $($rest)*);
    };
    (@bound $head:tt $params:tt [$($bounds:tt)*] [] > $($rest:tt)*) => {
        $crate::__task!(@clause $head $params [$($bounds)*,] $($rest)*);
    };
    (@bound $head:tt $params:tt $bounds:tt [] = $($rest:tt)*) => { $crate::__task!(@param); };
    (@bound $head:tt $params:tt [$($bounds:tt)*] [open $($open:tt)*] > $($rest:tt)*) => {
        $crate::__task!(@bound $head $params [$($bounds)* >] [$($open)*] $($rest)*);
    };
    (@bound $head:tt $params:tt [$($bounds:tt)*] [open $($open:tt)*] >> $($rest:tt)*) => {
        $crate::__task!(@bound $head $params [$($bounds)* >] [$($open)*] > $($rest)*);
    };
    (@bound $head:tt $params:tt [$($bounds:tt)*] [$($open:tt)*] < $($rest:tt)*) => {
        $crate::__task!(@bound $head $params [$($bounds)* <] [open $($open)*] $($rest)*);
    };
    (@bound $head:tt $params:tt [$($bounds:tt)*] [$($open:tt)*] << $($rest:tt)*) => {
        $crate::__task!(@bound $head $params [$($bounds)* <<] [open open $($open)*] $($rest)*);
    };
    (@bound $head:tt $params:tt [$($bounds:tt)*] $open:tt $token:tt $($rest:tt)*) => {
        $crate::__task!(@bound $head $params [$($bounds)* $token] $open $($rest)*);
    };
    (@param $($rest:tt)*) => {
        ::core::compile_error!("a parameter of a task type is `T`, `T: Bounds` or `const N: Type`, with no default");
    };

    // After the parameters.
    (@clause $head:tt $params:tt $bounds:tt where $($rest:tt)*) => { $crate::__task!(@where $head $params $bounds $($rest)*); };
    (@clause $head:tt $params:tt $bounds:tt { $($entries:tt)* } $($rest:tt)*) => {
        $crate::__task!(@emit $head $params $bounds { $($entries)* });
        $crate::task!($($rest)*);
    };
    (@where $head:tt $params:tt $bounds:tt { $($entries:tt)* } $($rest:tt)*) => {
        $crate::__task!(@clause $head $params $bounds { $($entries)* } $($rest)*);
    };
    (@where $head:tt $params:tt [$($bounds:tt)*] $token:tt $($rest:tt)*) => {
        $crate::__task!(@where $head $params [$($bounds)* $token] $($rest)*);
    };

    (@emit [$(#[$meta:meta])* $vis:vis $name:ident] [$($param:ident [$($declared:tt)*])*] [$($bounds:tt)*] {$(
        $(#[$entry_meta:meta])*
        $entry_vis:vis entry $entry:ident $([$size:expr])? ($($arg:ident: $ty:ty),* $(,)?) $(-> $result:ty)?;
    )*}) => {
        $(#[$meta])*
        #[allow(dead_code, unused_parens)]
        $vis struct $name<$($($declared)*,)* TaskSide: $crate::Side = $crate::Std> where $($bounds)* {
            $(
                $(#[$entry_meta])*
                $entry_vis $entry: $crate::__entry!(@type TaskSide::Entry<($($ty),*), ($($result)?)> $(, $size)?),
            )*
            __task: $crate::Task<TaskSide::Kernel>,
        }

        impl<$($($declared)*),*> $crate::TaskType for $name<$($param),*> where Self: 'static, $($bounds)* {
            type As<TaskSide: $crate::Side> = $name<$($param,)* TaskSide>;
            const NAME: &'static str = ::core::stringify!($name);

            fn assemble<TaskSide: $crate::Side>(parts: &mut $crate::__Parts<TaskSide>) -> Self::As<TaskSide> {
                $name { $($entry: $crate::__entry!(@new parts $entry $(, $size)?),)* __task: parts.task() }
            }
        }

        #[allow(dead_code, unused_parens, private_bounds, clippy::type_complexity, clippy::too_many_arguments)]
        impl<$($($declared)*,)* TaskSide: $crate::CallerSide> $name<$($param,)* TaskSide> where $($bounds)* {$(
            $crate::__entry! {
                @method $(#[$entry_meta])* $entry_vis $entry $([member, $size])? ($($arg: $ty),*) ($($result)?)
            }
        )*}

        impl<$($($declared)*,)* TaskSide: $crate::CallerSide> $crate::future::Handle for $name<$($param,)* TaskSide>
        where
            $($bounds)*
        {
            type Kernel = TaskSide::Kernel;
            type As<OtherSide: $crate::CallerSide<Kernel = TaskSide::Kernel>> = $name<$($param,)* OtherSide>;

            fn to_side<OtherSide: $crate::CallerSide<Kernel = TaskSide::Kernel>>(&self) -> Self::As<OtherSide> {
                $name { $($entry: $crate::__entry!(@clone self.$entry $(, $size)?),)* __task: self.__task.clone() }
            }
        }

        impl<$($($declared)*,)* TaskSide: $crate::CallerSide> ::core::clone::Clone for $name<$($param,)* TaskSide>
        where
            $($bounds)*
        {
            fn clone(&self) -> Self {
                $crate::future::Handle::to_side::<TaskSide>(self)
            }
        }

        impl<$($($declared)*,)* TaskSide: $crate::Side> ::core::ops::Deref for $name<$($param,)* TaskSide>
        where
            $($bounds)*
        {
            type Target = $crate::Task<TaskSide::Kernel>;

            fn deref(&self) -> &Self::Target {
                &self.__task
            }
        }

        impl<$($($declared)*,)* TaskSide: $crate::Side> ::core::fmt::Debug for $name<$($param,)* TaskSide>
        where
            $($bounds)*
        {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_tuple(::core::stringify!($name)).field(&self.__task).finish()
            }
        }
    };

    (@$($slip:tt)*) => {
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

    (@clone $entry:expr) => { OtherSide::from_plain(TaskSide::to_plain(&$entry)) };
    (@clone $family:expr, $size:expr) => {
        ::core::array::from_fn(|member| $crate::__entry!(@clone $family[member]))
    };

    (@method $(#[$meta:meta])* $vis:vis $name:ident $([$member:ident, $size:expr])? ($($arg:ident: $ty:ty),*) $result:ty) => {
        $(#[$meta])*
        #[inline]
        #[track_caller]
        $vis fn $name(&self, $($member: usize,)? $($arg: $ty),*) -> TaskSide::Call<'_, ($($ty),*), $result>
        where
            ($($ty),*): ::core::marker::Send + 'static,
            $result: ::core::marker::Send + 'static,
        {
            TaskSide::call(&self.$name$([$member])?, ($($arg),*))
        }
    };
}
