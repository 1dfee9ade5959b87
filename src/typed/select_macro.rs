//! The `select!` macro, and `accept!`, which is a select of one alternative.

/// The selective accept: waits for a call on any of several entries.
///
/// ```
/// use std::time::Duration;
///
/// rendez::task! {
///     type Counter {
///         entry add(amount: u32);
///         entry take() -> u32;
///         entry stop();
///     }
/// }
///
/// rendez::scope(|s| {
///     let counter = s.task::<Counter>(|me| {
///         let mut total = 0;
///         loop {
///             rendez::select! {
///                 accept me.add(amount) { total += amount }
///                 or when total > 0 => accept me.take() { total } => { total = 0 }
///                 or accept me.stop() => { break }
///                 or delay Duration::from_secs(60) => { println!("all quiet") }
///             }
///         }
///     });
///     counter.add(2).unwrap();
///     assert_eq!(counter.take(), Ok(2));
///     counter.stop().unwrap();
/// });
/// ```
///
/// Alternatives are joined by `or`, and each may start with a guard, `when CONDITION =>`.
///
/// | Alternative | Meaning |
/// |---|---|
/// | `accept me.entry(PATTERNS) { BODY }` | The caller waits while the body runs, and gets its value. Without a body it gets `()`. A member of a family is `me.entry[INDEX]`. |
/// | `accept me.entry(PATTERNS) as call { BODY }` | The body ends in a reply or a requeue by `call`, which is the [`Rendezvous`](crate::Rendezvous). |
/// | `delay DURATION => { … }` | Taken if no call comes for that long. |
/// | `delay until TIME => { … }` | Taken if no call comes before that [`Time`](crate::Time). |
/// | `terminate` | Taken when the task's scope has ended and nobody in it can call any more. The task has then completed, and the select does `return`. |
/// | `else { … }` | Last, and without `or`. Taken if no call is queued. |
///
/// An accept may be followed by `=> { … }`, which runs once the caller has been resumed. After `terminate`, such
/// a block runs in place of the `return`. A delay that comes last needs none. The value of the block after `=>`
/// or `else` is that of the select.
///
/// The alternatives become the arms of a `match`, so they can change the same variables, and can use `break`,
/// `continue`, `return` and `?`. Leaving an accept **body** in one of those ways, or by a panic, gives its caller
/// [`CallError::Raised`](crate::CallError::Raised).
///
/// Guards are evaluated once, in order, and an index or a delay only if its guard is true. As in Ada, there
/// must be an accept, and beside the accepts at most one of: delays of one kind, a `terminate`, an `else`. More than 24
/// alternatives need a higher `#![recursion_limit]`.
///
/// # Panics
///
/// If every guard is false and there is no `else`: Ada's Program_Error.
#[macro_export]
macro_rules! select {
    ($(or)?) => { ::core::compile_error!("a select needs at least one `accept` alternative") };
    ($($alternatives:tt)+) => { $crate::__select!(@next [[thread] [] []] or $($alternatives)+) };
}

/// The accept statement, written as an accept alternative of [`select!`] is.
///
/// Its body is a block where that of [`Accept::accept`](crate::Accept::accept) is a closure, so it can requeue,
/// and can use `break`, `return` and `?`.
///
/// ```
/// use rendez::accept;
///
/// rendez::task! { type Adder { entry start(); entry add(a: u32, b: u32) -> u32; } }
///
/// rendez::scope(|s| {
///     let adder = s.task::<Adder>(|me| {
///         accept!(me.start());
///         accept!(me.add(a, b) { a + b });
///     });
///     adder.start().unwrap();
///     assert_eq!(adder.add(1, 2), Ok(3));
/// });
/// ```
#[macro_export]
macro_rules! accept {
    ($($alternative:tt)*) => { $crate::select!(accept $($alternative)*) };
}

/// [`rendez::select!`](crate::select) for a task that is a future. It is written in the same way, and awaits by itself.
/// Its bodies may await too.
///
/// # Dropping it
///
/// While it waits, its entries close and no call is lost: see [`Accept::enter`](crate::future::Accept::enter). In an
/// accept body, the caller gets [`Raised`](crate::CallError::Raised). So race a body that awaits only if that will do.
///
/// A task that waits at `terminate` counts as idle, even if it is racing that select against other futures. If the
/// alternative is taken just as the select is dropped, the next select takes it, or else ends the task as an abort would.
#[doc(hidden)]
#[macro_export]
macro_rules! __select_in_future {
    ($(or)?) => { $crate::select!() };
    ($($alternatives:tt)+) => { $crate::__select!(@next [[future] [] []] or $($alternatives)+) };
}

/// [`rendez::accept!`](crate::accept) for a task that is a future. It awaits by itself, and its body may await.
///
/// # Dropping it
///
/// As [`select!`](crate::future::select).
#[doc(hidden)]
#[macro_export]
macro_rules! __accept_in_future {
    ($($alternative:tt)*) => { $crate::__select_in_future!(accept $($alternative)*) };
}

/// Reads the alternatives of [`select!`] one at a time, into `[[waiter arms] [a mark for each accept] [other kinds]]`.
///
/// The waiter is `thread` or `future`, and an arm is `{ constructor guard operand start after }`.
#[doc(hidden)]
#[macro_export]
macro_rules! __select {
    // Between alternatives.
    (@next [$arms:tt [] $kinds:tt]) => {
        ::core::compile_error!("a select needs at least one `accept` alternative")
    };
    (@next [$arms:tt $accepts:tt [$(delay)*]]) => { $crate::__select!(@name [] (0) $arms) };
    (@next [$arms:tt $accepts:tt [$(until)*]]) => { $crate::__select!(@name [] (0) $arms) };
    (@next [$arms:tt $accepts:tt [$only:tt]]) => { $crate::__select!(@name [] (0) $arms) };
    (@next [$arms:tt $accepts:tt [$(terminate)+]]) => {
        ::core::compile_error!("a select has at most one `terminate` alternative")
    };
    (@next [$arms:tt $accepts:tt [$($(delay)+ $(until)+)+ $(delay)*]]) => { $crate::__select!(@mixed) };
    (@next [$arms:tt $accepts:tt [$($(until)+ $(delay)+)+ $(until)*]]) => { $crate::__select!(@mixed) };
    (@next $read:tt) => {
        ::core::compile_error!("`delay`, `terminate` and `else` exclude each other: a select has one kind at most")
    };
    (@mixed) => { ::core::compile_error!("the delays of a select are all `delay` or all `delay until`") };
    (@next [[$($arms:tt)*] $accepts:tt [$($kinds:tt)*]] else { $($after:tt)* }) => {
        $crate::__select!(@next [[$($arms)* { otherwise (true) (()) () { $($after)* } }] $accepts [$($kinds)* else]])
    };
    (@next $read:tt else $($rest:tt)*) => {
        ::core::compile_error!("write `else { ... }`, as the last part of the select")
    };
    (@next [[$waiter:ident] [] []] or else $($rest:tt)*) => { $crate::select!() };
    (@next $read:tt or else $($rest:tt)*) => { ::core::compile_error!("write `else` without `or` before it") };
    (@next $read:tt or when $guard:expr => $($rest:tt)*) => { $crate::__select!(@head $read ($guard) $($rest)*) };
    (@next $read:tt or when $($rest:tt)*) => { ::core::compile_error!("write a guard as `when CONDITION =>`") };
    (@next $read:tt or $($rest:tt)*) => { $crate::__select!(@head $read (true) $($rest)*) };
    (@next $read:tt $found:tt $($rest:tt)*) => {
        ::core::compile_error!(::core::concat!(
            "expected `or` or `else` after an alternative, found `", ::core::stringify!($found), "`"
        ))
    };

    // An alternative, after its guard.
    (@head [[$waiter:ident $($arms:tt)*] [$($accepts:tt)*] $kinds:tt] $guard:tt
        accept $owner:ident $(. $field:tt)* $([$index:expr])? ($($pattern:pat),* $(,)?) $($rest:tt)*
    ) => {
        $crate::__select!(
            @body [[$waiter $($arms)*] [$($accepts)* accept] $kinds] $guard
            ($crate::__select!(@own $waiter &$owner $(. $field)* $([$index])?)) ($($pattern),*) $($rest)*
        )
    };
    (@head $read:tt $guard:tt accept $($rest:tt)*) => {
        ::core::compile_error!("write `accept me.entry(PATTERNS)`, with the parentheses even if they are empty")
    };
    (@head [$arms:tt $accepts:tt [$($kinds:tt)*]] $guard:tt delay until $time:expr => $($rest:tt)*) => {
        $crate::__select!(
            @after [$arms $accepts [$($kinds)* until]]
            [delay_until $guard (::core::convert::identity::<$crate::Time>($time)) ()] {} => $($rest)*
        )
    };
    (@head [$arms:tt $accepts:tt [$($kinds:tt)*]] $guard:tt delay $duration:expr => $($rest:tt)*) => {
        $crate::__select!(
            @after [$arms $accepts [$($kinds)* delay]]
            [delay $guard (::core::convert::identity::<::core::time::Duration>($duration)) ()] {} => $($rest)*
        )
    };
    (@head $read:tt $guard:tt delay until $time:expr) => { $crate::__select!(@head $read $guard delay until $time => {}) };
    (@head $read:tt $guard:tt delay $duration:expr) => { $crate::__select!(@head $read $guard delay $duration => {}) };
    (@head $read:tt $guard:tt delay $($rest:tt)*) => {
        ::core::compile_error!("write `delay DURATION => { ... }` or `delay until TIME => { ... }`")
    };
    (@head [$arms:tt $accepts:tt [$($kinds:tt)*]] $guard:tt terminate $($rest:tt)*) => {
        $crate::__select!(@after [$arms $accepts [$($kinds)* terminate]] [terminate $guard (()) ()] { return } $($rest)*)
    };
    (@head $read:tt $guard:tt else $($rest:tt)*) => { ::core::compile_error!("`else` cannot have a guard") };
    (@head $read:tt $guard:tt $($rest:tt)*) => {
        ::core::compile_error!("an alternative starts with `accept`, `delay` or `terminate`")
    };

    // An accept's body.
    (@body $read:tt $guard:tt $entry:tt $patterns:tt as $call:ident { $($body:tt)* } $($rest:tt)*) => {
        $crate::__select!(@after $read [accept $guard $entry ($patterns $call { $($body)* })] {} $($rest)*)
    };
    (@body $read:tt $guard:tt $entry:tt $patterns:tt as $($rest:tt)*) => {
        ::core::compile_error!("write `as call { ... }`, with a body that replies or requeues")
    };
    (@body $read:tt $guard:tt $entry:tt $patterns:tt { $($body:tt)* } $($rest:tt)*) => {
        $crate::__select!(@after $read [accept $guard $entry ($patterns { $($body)* })] {} $($rest)*)
    };
    (@body $read:tt $guard:tt $entry:tt $patterns:tt $($rest:tt)*) => {
        $crate::__select!(@after $read [accept $guard $entry ($patterns {})] {} $($rest)*)
    };

    // What runs after it, or a default.
    (@after [[$($arms:tt)*] $($marks:tt)*] [$($arm:tt)*] $default:tt => { $($after:tt)* } $($rest:tt)*) => {
        $crate::__select!(@next [[$($arms)* { $($arm)* { $($after)* } }] $($marks)*] $($rest)*)
    };
    (@after $read:tt $arm:tt $default:tt => $($rest:tt)*) => {
        ::core::compile_error!("what follows `=>` is a block: put it in braces")
    };
    (@after [[$($arms:tt)*] $($marks:tt)*] [$($arm:tt)*] $default:tt $($rest:tt)*) => {
        $crate::__select!(@next [[$($arms)* { $($arm)* $default }] $($marks)*] $($rest)*)
    };

    // Gives each arm a position, and a variable of its own for its operand.
    (@name [$($named:tt)*] $position:tt [$waiter:ident { $($arm:tt)* } $($arms:tt)*]) => {
        $crate::__select!(@name [$($named)* { $position operand $($arm)* }] ($position + 1) [$waiter $($arms)*])
    };
    (@name [$({ $position:tt $operand:ident $new:ident ($guard:expr) ($value:expr) $start:tt $after:tt })*] $count:tt [$waiter:ident]) => {{
        $(let $operand = if $guard { ::core::option::Option::Some($value) } else { ::core::option::Option::None };)*
        let selected = $crate::__select!(@wait $waiter $($new $operand)*);
        match selected.position() {
            $(
                #[allow(unreachable_code)]
                position if position == $position => {
                    $crate::__select!(@start selected $operand $start);
                    $after
                }
            )*
            _ => ::core::unreachable!(),
        }
    }};

    // All that differs between the two waiters.
    (@own thread $entry:expr) => { $crate::__Own::own($entry) };
    (@own future $entry:expr) => { $crate::future::__Own::own($entry) };
    (@wait thread $($new:ident $operand:ident)*) => { $crate::__Arm::select([$($crate::__Arm::$new($operand)),*]) };
    (@wait future $($new:ident $operand:ident)*) => {
        match $crate::future::__Arm::select([$($crate::future::__Arm::$new($operand)),*]).await {
            ::core::result::Result::Ok(selected) => selected,
            ::core::result::Result::Err(error) => ::core::panic!("{error}", error = error),
        }
    };

    (@start $selected:ident $operand:ident ()) => {};
    (@start $selected:ident $operand:ident ($patterns:tt $call:ident $body:tt)) => {{
        #[allow(unused_parens)]
        let ($patterns, $call) = $selected.enter($operand.unwrap());
        #[allow(unused_braces, clippy::diverging_sub_expression)]
        let _: $crate::Ended = $body;
    }};
    (@start $selected:ident $operand:ident ($patterns:tt $body:tt)) => {{
        let (arguments, call) = $selected.enter($operand.unwrap());
        #[allow(unused_braces, unused_parens, clippy::diverging_sub_expression, clippy::unit_arg)]
        call.reply({
            // Moved in here, what is left of them is dropped before the caller is resumed.
            let inside = arguments;
            let $patterns = inside;
            $body
        });
    }};
}
