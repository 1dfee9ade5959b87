//! The public API under loom. No search here has a preemption bound unless its test gives one.

#[macro_use]
extern crate rendez_deadline;

#[path = "../deadline/watch.rs"]
mod deadline;
mod failures;
mod futures;
mod interplay;
mod invariants;
mod kit;
mod model;
mod readme;
mod replay;
mod schedules;
mod shortcuts;
#[cfg(feature = "shuttle")]
mod shuttle;
mod unwinding;
mod wait;

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::Command;
use std::sync::{Arc, Mutex};

use rendez::loom::{Checker, Coverage};
use rendez::{Entry, Tasking, task};

const SECOND: std::time::Duration = std::time::Duration::from_secs(1);

task! {
    type Server {
        entry ping();
        entry other();
    }
}

/// What `program` returns, over all the executions that `check` makes of it.
fn collect<T: Ord + Send + 'static, R>(
    program: impl Fn() -> T + Send + Sync + 'static,
    check: impl FnOnce(Box<dyn Fn() + Send + Sync>) -> R,
) -> (BTreeSet<T>, R) {
    let seen = Arc::new(Mutex::new(BTreeSet::new()));
    let sink = seen.clone();
    let result = check(Box::new(move || {
        let outcome = program();
        sink.lock().unwrap().insert(outcome);
    }));
    (std::mem::take(&mut seen.lock().unwrap()), result)
}

fn search<T: Ord + Send + 'static>(
    checker: Checker,
    program: impl Fn() -> T + Send + Sync + 'static,
) -> (BTreeSet<T>, Coverage) {
    collect(program, |body| checker.search(body))
}

fn outcomes<T: Ord + Send + 'static>(
    checker: Checker,
    program: impl Fn() -> T + Send + Sync + 'static,
) -> BTreeSet<T> {
    let (seen, coverage) = search(checker, program);
    println!("{coverage}");
    seen
}

fn complaint_of<T>(check: impl FnOnce() -> T) -> String {
    let payload = catch_unwind(AssertUnwindSafe(check)).err().expect("the check passed");
    payload
        .downcast_ref::<&str>()
        .map_or_else(|| payload.downcast_ref::<String>().unwrap().clone(), |it| (*it).into())
}

fn complaint(program: impl Fn() + Send + Sync + 'static) -> String {
    complaint_of(|| rendez::loom::model(program))
}

/// The lines of a report but its first and last, without their numbers and places.
fn words(report: &str) -> Vec<String> {
    let is_word = |word: &&str| !word.contains(".rs:");
    let lines = report.lines().skip_while(|line| !line.starts_with("rendez::")).skip(1);
    let line = |line: &str| {
        let words = line
            .trim_start_matches([' ', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9'])
            .split_whitespace();
        words.filter(is_word).collect::<Vec<_>>().join(" ").trim_end_matches(", at").to_owned()
    };
    lines.take_while(|line| !line.starts_with("Replay: ")).map(line).collect()
}

/// Whether this is the process that [`shell`] has started.
fn is_alone() -> bool {
    std::env::var_os("RENDEZ_ALONE").is_some()
}

/// Runs a shell command for which [`is_alone`] holds. Gives its exit status, and all that it printed.
fn shell(command: &str) -> (Option<i32>, String) {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{command} 2>&1")]).env("RENDEZ_ALONE", "").env("RUST_BACKTRACE", "0");
    let output = shell.output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

/// Runs the present test again, in a process of its own.
fn alone_with(environment: &str) -> (Option<i32>, String) {
    alone_with_flags(environment, "")
}

fn alone_with_flags(environment: &str, flags: &str) -> (Option<i32>, String) {
    let (program, thread) = (std::env::current_exe().unwrap(), std::thread::current());
    shell(&format!("{environment} '{}' {flags} --exact {}", program.display(), thread.name().unwrap()))
}

/// What `check` prints when it fails. It runs in a process of its own, in which this does not return.
fn printed(check: impl FnOnce()) -> String {
    if is_alone() {
        check();
        std::process::exit(0);
    }
    alone_with("").1
}

struct OnDrop<F: FnMut()>(F);

impl<F: FnMut()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        self.0();
    }
}

fn calls_on_drop<K: Tasking>(entry: &Entry<(), (), K>) -> OnDrop<impl FnMut() + use<K>> {
    let entry = entry.clone();
    OnDrop(move || _ = entry.call(()))
}
