//! The panic hook. Inside a check it writes a panic into the journal, and prints nothing: most are caught, and the
//! report tells of one that is not. Elsewhere it calls the hook that was there before.

use std::boxed::Box;
use std::cell::Cell;
use std::io::Write;
use std::panic::{self, PanicHookInfo};
use std::string::ToString;
use std::sync::Once;

use super::Failure;
use super::world::try_world;

/// What is known of a checker, whatever its type.
#[derive(Clone, Copy)]
pub struct Check {
    pub checker: &'static str,
    /// As `Backend::thread`, but it never panics or speaks to the checker.
    pub thread: fn() -> Option<usize>,
    /// Knows the checker's own complaints.
    pub explain: fn(&str) -> Option<Failure>,
}

std::thread_local!(pub static CHECK: Cell<Option<Check>> = const { Cell::new(None) });

type Hook = Box<dyn Fn(&PanicHookInfo<'_>) + Send + Sync>;

pub fn install() {
    static INSTALLED: Once = Once::new();
    // A thread that is panicking may not set a hook. Without ours, reports only lack a panic's line.
    if !std::thread::panicking() {
        INSTALLED.call_once(|| {
            let ordinary = previous_hook();
            panic::set_hook(Box::new(move |panic| {
                if !CHECK.get().is_some_and(|check| record(check, panic)) {
                    ordinary(panic);
                }
            }));
        });
    }
}

/// Shuttle's hook prints a schedule for every panic in the process. It is installed here, so as to come under ours,
/// and is called only for shuttle's own tasks.
#[cfg(feature = "shuttle")]
fn previous_hook() -> Hook {
    let plain = std::sync::Arc::new(panic::take_hook());
    let shared = plain.clone();
    panic::set_hook(Box::new(move |panic| shared(panic)));
    ::shuttle::check_dfs(|| {}, None);
    let shuttles = panic::take_hook();
    Box::new(move |panic| {
        if crate::shuttle::is_running() && CHECK.get().is_none() { shuttles(panic) } else { plain(panic) }
    })
}

#[cfg(not(feature = "shuttle"))]
fn previous_hook() -> Hook {
    panic::take_hook()
}

/// Returns whether the panic needs no printing.
fn record(check: Check, panic: &PanicHookInfo<'_>) -> bool {
    let message = panic.payload_as_str();
    // The process is about to abort, and captured output would go with it.
    if message.is_some_and(|it| it.contains("during cleanup") || it.contains("cannot unwind")) {
        let report = try_world(|world| world.last_words(check.checker));
        let _ = writeln!(std::io::stderr(), "{}", report.unwrap_or_default());
        return false;
    }
    let Some(key) = (check.thread)() else { return true };
    let replaying = try_world(|world| {
        let me = world.number(key);
        world.unwinding.begin(me);
        let place = panic.location().map(|at| (at.file().into(), at.line()));
        world.journal.panicked(me, message.map(ToString::to_string), place);
        world.guide.is_some()
    });
    // A replay is for debugging, so there a panic of the user's gets its backtrace.
    replaying == Some(false) || message.and_then(check.explain).is_some()
}
