//! Warns of names that look misspelt. Such a name parts a call from its wait, and so hides their faults.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::task::TaskKey;
use super::{EntryName, Judge};
use crate::verify::mark::Mark;
use crate::verify::spelling::Spelling;
use crate::verify::verdict::Remark;

/// Entries beyond this many are not remembered, as the members of a family may be without number.
const MOST_ENTRIES: usize = 1 << 16;
/// Only this many names, of tasks or of one task's entries, are compared with each other.
const MOST_COMPARED: usize = 256;
const MOST_WARNINGS_OF_A_KIND: usize = 5;
const MOST_LISTED: usize = 6;

/// How each task's entries have been used.
#[derive(Default)]
pub struct Entries(FxHashMap<(TaskKey, EntryName), Use>);

struct Use {
    first_line: u64,
    is_called: bool,
    is_opened: bool,
}

impl Entries {
    pub fn note_called(&mut self, task: TaskKey, entry: &EntryName, now: &Mark) {
        self.note(task, entry, now, |it| it.is_called = true);
    }

    pub fn note_opened(&mut self, task: TaskKey, entry: &EntryName, now: &Mark) {
        self.note(task, entry, now, |it| it.is_opened = true);
    }

    fn note(&mut self, task: TaskKey, entry: &EntryName, now: &Mark, change: impl FnOnce(&mut Use)) {
        let key = (task, entry.clone());
        if self.0.len() < MOST_ENTRIES {
            change(self.0.entry(key).or_insert(Use {
                first_line: now.line,
                is_called: false,
                is_opened: false,
            }));
        } else if let Some(known) = self.0.get_mut(&key) {
            change(known);
        }
    }
}

/// A name among those of all tasks, or of one task's entries.
struct Name<'a> {
    text: &'a str,
    first_line: u64,
    /// Its own side of the history has it: the task has events, or the entry is opened.
    is_owned: bool,
    is_called: bool,
}

impl Judge {
    /// Unless the history `is_whole`, an owner's events may be still to come, and only a likeness says anything.
    pub(super) fn name_warnings(&self, is_whole: bool) -> Vec<Remark> {
        let tasks = self.tasks.iter().map(|task| Name {
            text: &task.name,
            first_line: task.first_line,
            is_owned: task.has_run || task.master.is_some(),
            is_called: task.is_called,
        });
        let tasks: Vec<Name> = tasks.collect();
        let nobody = |name: &str| format!("nobody is named `{name}`: no event belongs to such a task");
        let mut warnings = suspects(&tasks, is_whole, "unknown_task", nobody, "the tasks");

        let mut entries = BTreeMap::<TaskKey, Vec<Name>>::new();
        for ((task, text), &Use { first_line, is_called, is_opened }) in &self.entries.0 {
            entries.entry(*task).or_default().push(Name { text, first_line, is_owned: is_opened, is_called });
        }
        let of_entries = entries.into_iter().flat_map(|(task, mut names)| {
            names.sort_by_key(|name| (name.first_line, name.text));
            let task = self.name(task);
            let never =
                |name: &str| format!("`{name}` is called, but no wait of {task} has an entry of that name");
            // A task that never waits says nothing of how its entries are spelt.
            let waits = names.iter().any(|name| name.is_owned);
            suspects(&names, is_whole && waits, "unknown_entry", never, &format!("{task}'s entries"))
        });
        warnings.extend(of_entries.take(2 * MOST_WARNINGS_OF_A_KIND));
        warnings
    }
}

/// Warns of the names that have no owner, and of pairs so alike that they may be meant as one.
fn suspects(
    names: &[Name],
    is_whole: bool,
    kind: &'static str,
    unknown: impl Fn(&str) -> String,
    group: &str,
) -> Vec<Remark> {
    let owned = || names.iter().filter(|name| name.is_owned);
    let strays =
        names.iter().filter(|name| !name.is_owned).take(MOST_WARNINGS_OF_A_KIND).filter_map(|name| {
            let spelling = Spelling::of(name.text);
            let hint = match owned().find(|other| spelling.is_near(&Spelling::of(other.text))) {
                Some(other) => format!("; did you mean `{}`?", other.text),
                None if !is_whole => return None,
                None if owned().nth(MOST_LISTED).is_some() || owned().next().is_none() => String::new(),
                None => format!("; {group} are `{}`", Vec::from_iter(owned().map(|it| it.text)).join("`, `")),
            };
            Some(Remark { kind, line: Some(name.first_line), message: unknown(name.text) + &hint })
        });
    let compared: Vec<_> = owned().take(MOST_COMPARED).map(|name| (name, Spelling::of(name.text))).collect();
    let pairs = compared
        .iter()
        .enumerate()
        .flat_map(|(place, later)| compared[..place].iter().map(move |it| (it, later)));
    let twins = pairs
        .filter(|((one, first), (other, second))| {
            !(one.is_called && other.is_called) && first.looks_like_a_slip_for(second)
        })
        .map(|((one, _), (other, _))| Remark {
            kind: "similar_names",
            line: Some(other.first_line),
            message: format!("`{}` and `{}` count as two of {group}; is one misspelt?", one.text, other.text),
        });
    strays.chain(twins.take(MOST_WARNINGS_OF_A_KIND)).collect()
}
