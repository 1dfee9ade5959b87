//! A journal in words, in the manner of `rendez explore`.

use std::format;
use std::path::Path;
use std::string::{String, ToString};
use std::vec::Vec;

use super::journal::{Deed, Journal, Line, Task, TaskNumber};
use crate::raw::{Alternative, CallKind, EntryId, Fate};

/// How many of the last steps a report shows.
const SHOWN: usize = 60;

impl Journal {
    /// The name of its type, with a number if there are several.
    fn task_name(&self, number: TaskNumber) -> String {
        let task = &self.tasks[number];
        let Some(kind) = task.kind else { return plain_name(task.thread.unwrap_or_default()) };
        let alike = |tasks: &[Task]| tasks.iter().filter(|it| it.kind == task.kind).count();
        if alike(&self.tasks) == 1 {
            kind.into()
        } else {
            format!("{kind}#{}", alike(&self.tasks[..=number]))
        }
    }

    fn task_of(&self, thread: usize) -> Option<TaskNumber> {
        self.tasks.iter().position(|task| task.thread == Some(thread))
    }

    pub fn thread_name(&self, thread: usize) -> String {
        self.task_of(thread).map_or_else(|| plain_name(thread), |task| self.task_name(task))
    }

    fn entry_name(&self, task: Option<TaskNumber>, entry: EntryId) -> String {
        match task.and_then(|task| self.tasks[task].entries.get(entry)) {
            Some((name, Some(member))) => format!("{name}[{member}]"),
            Some((name, None)) => name.to_string(),
            None => format!("entry {entry}"),
        }
    }

    fn target(&self, task: TaskNumber, entry: EntryId) -> String {
        format!("{}.{}", self.task_name(task), self.entry_name(Some(task), entry))
    }

    /// What a select waits for.
    fn offers(&self, thread: usize, alternatives: &[Alternative]) -> String {
        let entries = alternatives.iter().filter_map(Alternative::entry);
        let entries: Vec<String> =
            entries.map(|entry| self.entry_name(self.task_of(thread), entry)).collect();
        let calls = (!entries.is_empty()).then(|| format!("a call of {}", entries.join(" or ")));
        let other = alternatives.iter().find_map(|alternative| match alternative {
            Alternative::Delay(_) => Some("its delay".into()),
            Alternative::Terminate => Some("the end of its scope".into()),
            _ => None,
        });
        calls
            .into_iter()
            .chain(other)
            .reduce(|calls, other| format!("{calls}, or {other}"))
            .unwrap_or("no call".into())
    }

    fn words(&self, Line { thread, deed, .. }: &Line) -> String {
        let own = |entry: EntryId| self.entry_name(self.task_of(*thread), entry);
        match *deed {
            Deed::Starts(task) => format!("starts {}", self.task_name(task)),
            Deed::Terminates => "terminates".into(),
            Deed::Calls { task, entry, kind } => match kind {
                CallKind::Simple => format!("calls {}", self.target(task, entry)),
                CallKind::Conditional => format!("makes a conditional call to {}", self.target(task, entry)),
                CallKind::Timed(_) => format!("makes a timed call to {}", self.target(task, entry)),
            },
            Deed::Returns(Fate::Cancelled) => "finds its call cancelled".into(),
            Deed::Returns(Fate::Raised) => "finds that the accept body gave no result".into(),
            Deed::Returns(_) => "gets Tasking_Error".into(),
            Deed::Selects(ref alternatives) => {
                let verb = if alternatives.contains(&Alternative::Else) { "looks" } else { "waits" };
                format!("{verb} for {}", self.offers(*thread, alternatives))
            }
            Deed::Accepts { entry, caller } => {
                let caller = caller.map(|caller| format!(" from {}", self.thread_name(caller)));
                format!("accepts {}{}", own(entry), caller.unwrap_or_default())
            }
            Deed::Takes(Alternative::Terminate) => "takes its terminate alternative".into(),
            Deed::Takes(Alternative::Else) => "takes its else part".into(),
            Deed::Takes(_) => "takes its delay alternative".into(),
            Deed::Replies => "replies".into(),
            Deed::Raises => "leaves its accept body without a result".into(),
            Deed::Requeues { task, entry } => format!("requeues the call on {}", self.target(task, entry)),
            Deed::Delays => "begins a delay".into(),
            Deed::Expires => "reaches its expiry".into(),
            Deed::IsLate => "reads the clock a year late".into(),
            Deed::Aborts(task) => format!("aborts {}", self.task_name(task)),
            Deed::Asks { what, task, answer } => {
                format!("finds {} {}{what}", self.task_name(task), if answer { "" } else { "not " })
            }
            Deed::Counts { entry, count } => format!("counts {count} queued on {}", own(entry)),
            Deed::AwaitsScope(_) => "reaches the end of its scope".into(),
            Deed::AwaitsEnd(task) => format!("waits for {} to terminate", self.task_name(task)),
            Deed::Withdraws(what) => format!("withdraws its {what}"),
            Deed::Stops => "stops, as it is aborted or has completed".into(),
            Deed::Panics { message: Some(ref message), .. } => {
                format!("panics: {}", message.trim().replace('\n', "\n       "))
            }
            Deed::Panics { message: None, .. } => "panics".into(),
        }
    }

    /// A numbered line for each of the last steps.
    pub fn schedule(&self) -> Vec<String> {
        let skipped = self.lines.len().saturating_sub(SHOWN);
        let row = |line: &Line| (place(line), self.thread_name(line.thread), self.words(line));
        let rows: Vec<_> = self.lines[skipped..].iter().map(row).collect();
        let places = rows.iter().map(|row| row.0.chars().count()).max().unwrap_or_default();
        let names = rows.iter().map(|row| row.1.chars().count()).max().unwrap_or_default();
        let numbered = (skipped + 1..).zip(rows);
        let lines = numbered
            .map(|(n, (place, name, words))| format!("{n:>3}  {place:places$}  {name:names$}  {words}"));
        (skipped > 0).then(|| format!("  ({skipped} earlier steps)")).into_iter().chain(lines).collect()
    }

    /// A line for each thread that has not ended. Those that are not `asleep` wait in the checker's own types.
    pub fn waits(&self, asleep: impl Fn(usize) -> bool) -> Vec<String> {
        let is_task = |thread| self.task_of(thread).is_some_and(|task| self.tasks[task].kind.is_some());
        // The end of a thread that the user has spawned is not known.
        let is_live = |it: usize| (it == 0 || is_task(it)) && !self.threads[it].has_ended;
        let live = (0..self.threads.len()).filter(|&it| asleep(it) || is_live(it));
        live.map(|thread| {
            let wait = self.threads[thread].wait.as_ref().filter(|_| asleep(thread));
            let what = wait.map_or("outside rendez, as for a lock".into(), |wait| self.awaited(wait));
            format!("  {} waits {what}", self.thread_name(thread))
        })
        .collect()
    }

    fn awaited(&self, wait: &Line) -> String {
        let what = match wait.deed {
            Deed::Calls { task, entry, .. } => {
                let verb =
                    if self.threads[wait.thread].in_rendezvous { "end its accept of" } else { "accept" };
                format!("{} to {verb} {}", self.task_name(task), self.entry_name(Some(task), entry))
            }
            Deed::Selects(ref alternatives) => self.offers(wait.thread, alternatives),
            Deed::AwaitsScope(scope) => {
                let runs = |task: &Task| task.thread.is_some_and(|it| !self.threads[it].has_ended);
                let tasks = (0..self.tasks.len())
                    .filter(|&it| self.tasks[it].scope == Some(scope) && runs(&self.tasks[it]));
                let names =
                    tasks.map(|task| self.task_name(task)).reduce(|all, one| format!("{all} and {one}"));
                format!("{} to terminate", names.unwrap_or("a task that was never activated".into()))
            }
            Deed::AwaitsEnd(task) => format!("{} to terminate", self.task_name(task)),
            _ => "the end of an endless delay".into(),
        };
        format!("for {what}, at {}", place(wait))
    }
}

fn plain_name(thread: usize) -> String {
    if thread == 0 { "main".into() } else { format!("thread {thread}") }
}

fn place(line: &Line) -> String {
    let (file, number) = match (&line.deed, line.at) {
        (Deed::Panics { place: Some((file, number)), .. }, _) => (Path::new(file), *number),
        (_, Some(at)) => (Path::new(at.file()), at.line()),
        _ => return String::new(),
    };
    // A file outside the user's workspace has a long path, which would widen every line.
    let file = file.file_name().filter(|_| file.is_absolute()).unwrap_or(file.as_os_str());
    format!("{}:{number}", file.display())
}
